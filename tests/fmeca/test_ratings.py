from silcase.fmeca.model import Scales
from silcase.fmeca.ratings import action_priority, level_of, occurrence_of


def test_the_action_priority_never_falls_as_a_rating_rises():
    def priority(*ratings):
        return "LMH".index(action_priority(*ratings))

    for s, o, d in ((s, o, d) for s in range(1, 10) for o in range(1, 10) for d in range(1, 10)):
        assert priority(s, o, d) <= min(priority(s + 1, o, d), priority(s, o + 1, d), priority(s, o, d + 1))
    # Cells of the AIAG-VDA table.
    assert [priority(9, 4, 1), priority(9, 2, 7), priority(7, 3, 4), priority(3, 8, 5), priority(6, 9, 5)] == [
        1,
        2,
        0,
        1,
        2,
    ]


def test_a_value_on_an_edge_takes_the_graver_side():
    assert [occurrence_of(rate, Scales()) for rate in (1.9e-7, 2e-7, 1e-4, 1)] == [1, 2, 5, 10]
    assert [level_of(p, Scales()) for p in (0.21, 0.2, 0.1, 0.01, 0.001, 0.0009)] == list("ABBCDE")
