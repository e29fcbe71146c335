import pytest

from silcase.core.findings import sentences
from silcase.methods.fmeca.analysis import analyse_fmeca, rank_systems
from silcase.methods.fmeca.model import Action, FailureMode, Fmeca, Scales
from silcase.sections.fmeca.model import FmecaItem
from silcase.sections.fmeca.result import FmecaResult
from tests.support import near

# Table 3 of Shcherbak et al., for categories I to IV. It prints C for A-III, milder than B-III: the manual takes A.
TABLE_3 = {"A": "A A A C", "B": "A A B C", "C": "A B B D", "D": "A B B D", "E": "B C C D"}


def mode(name="m", ratings=(1, 1, 1), **keys):
    occurrence, detection, severity = ratings
    return FailureMode(name, "fails", occurrence=occurrence, detection=detection, severity=severity, **keys)


def verdict_of(result):
    return FmecaResult(FmecaItem(result.fmeca), result).passed


def analyse(*modes, **keys):
    return analyse_fmeca(Fmeca(modes, **keys))


@pytest.mark.parametrize("level", TABLE_3)
def test_the_matrix_is_table_3_and_only_group_a_fails_for_lack_of_an_action(level):
    for category, group in zip(("I", "II", "III", "IV"), TABLE_3[level].split(), strict=True):
        result = analyse(mode(probability=level, category=category))
        assert (result.modes[0].group, verdict_of(result)) == (group, group != "A")
        assert result.matrix == {(level, category): 1}


@pytest.mark.parametrize(
    ("action", "passed"),
    [(Action(), False), (Action("redesign"), True), (Action(severity=1), True), (Action(severity=2), False)],
)
def test_an_empty_action_does_not_answer_group_a(action, passed):
    assert verdict_of(analyse(mode(ratings=(1, 1, 2), probability="A", category="I", action=action))) is passed


def test_a_mode_needs_a_level_and_a_category_for_the_matrix():
    result = analyse(mode("a", probability="A"), mode("b", category="I"), mode("c", probability="E", category="I"))
    assert [each.group for each in result.modes] == [None, None, "B"]
    assert result.matrix == {("E", "I"): 1}
    assert [gap.values["modes"] for gap in result.not_assessed] == [("a", "b")]


@pytest.mark.parametrize(
    ("action", "final", "recommended", "passed"),
    [
        (None, 210, None, False),
        (Action("no new ratings"), 210, False, False),
        (Action(occurrence=2), 2 * 6 * 7, True, True),
        (Action(detection=2), 5 * 2 * 7, True, True),
        (Action(severity=2), 5 * 6 * 2, True, True),
        # 125 is not above the threshold, but neither is it below.
        (Action(detection=5, severity=5), 125, False, True),
    ],
)
def test_the_rank_after_the_action_decides(action, final, recommended, passed):
    result = analyse(mode(ratings=(5, 6, 7), action=action))
    assert (result.modes[0].final.rpn, result.modes[0].recommended, verdict_of(result)) == (final, recommended, passed)


@pytest.mark.parametrize("ratings", [(None, 1, 1), (1, None, 1), (1, 1, None)])
def test_a_missing_rating_leaves_the_verdict_open_unless_another_mode_fails(ratings):
    result = analyse(mode("open", ratings), mode())
    assert verdict_of(result) is None
    assert "rank of open" in str(result.not_assessed[0])
    assert verdict_of(analyse(mode("open", ratings), mode(ratings=(9, 9, 9)))) is False


def test_an_analysis_with_no_modes_has_no_verdict():
    assert (verdict_of(analyse()), analyse().greatest_rank, analyse().worst_final) == (None, 0, None)


@pytest.mark.parametrize(("stated", "counted", "warned"), [(None, 5, False), (2, 5, True), (7, 7, False)])
def test_the_higher_of_a_stated_occurrence_and_that_of_the_modes_share_of_the_rate_counts(stated, counted, warned):
    result = analyse(mode(ratings=(stated, 1, 1), rate=1e-3, mode_ratio=0.1))
    assert result.modes[0].occurrence == counted
    assert any(warning.code == "higher-occurrence" for warning in result.warnings) is warned


@pytest.mark.parametrize(("stated", "level"), [(None, "B"), ("E", "B"), (1e-4, "B"), ("A", "A"), (0.5, "A")])
def test_the_likelier_of_a_stated_probability_and_that_of_the_rate_counts(stated, level):
    # λt = 0.21, but 1 − exp(−λt) = 0.189.
    assert analyse(mode(rate=2.1e-4, probability=stated), operating_time=1000).modes[0].level == level


def test_criticality_numbers_are_those_of_mil_std_1629a_summed_by_component():
    result = analyse(
        mode("a", component="pump", category="II", rate=1e-5, mode_ratio=0.3, effect_probability=0.5),
        mode("b", component="pump", category="II", rate=2e-5),
        mode("c", category="II", rate=4e-5),
        mode("d", component="pump", category="IV", rate=1e-5),
        mode("no category", rate=1e-5),
        mode("no rate", category="I"),
        operating_time=100,
    )
    assert result.item_criticality == {"II": near({"c": 4e-3, "pump": 1.5e-4 + 2e-3}), "IV": near({"pump": 1e-3})}
    assert list(result.item_criticality["II"]) == ["c", "pump"]


def test_modes_are_ranked_by_their_weighted_rank():
    result = analyse(
        mode("open", (None, 1, 1)),
        mode("middle", (4, 5, 5)),
        mode("weighted", (5, 5, 2)),
        mode("answered", (5, 5, 10), action=Action(occurrence=1)),
        scales=Scales(severity_weights={2: 3}),
    )
    assert [each.mode.id for each in result.by_rank] == ["answered", "weighted", "middle", "open"]
    assert result.cumulative_shares == near([250 / 500, 400 / 500, 1])
    assert (result.high_modes, result.greatest_rank, result.still_high) == (2, 250, ["weighted"])
    assert result.worst_final[0] == "weighted"
    assert sentences(result.warnings[:2]) == ["high rank and no action: weighted", "middle rank and no action: middle"]


def test_systems_are_ranked_level_by_level_by_their_high_modes_and_then_their_greatest_rank():
    results = {
        "a": analyse(mode(ratings=(2, 8, 8)), path=("air", "radar")),
        "b": analyse(mode(ratings=(10, 10, 10)), path=("air", "radio")),
        "c": analyse(*(mode(name, (2, 9, 9)) for name in "xyz")),
        "d": analyse(),
    }
    assert rank_systems(results) == [
        (("c",), 3, 162),
        (("air",), 2, 1000),
        (("d",), 0, 0),
        (("air", "radio"), 1, 1000),
        (("air", "radar"), 1, 128),
    ]
