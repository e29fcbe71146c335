"""A common cause that is written as an event is found only by the tests of the items that it fails."""

import pytest

import silcase

YEAR = 8760


def plan(third, **tree):
    gates = {"top": {"or": ["both", "c"]}, "both": {"and": ["a", "b"]}}
    events = {"a": {"device": "XV-1"}, "b": {"device": "XV-2"}, "c": third}
    study = {
        "devices": {
            "valve": {"lambda_du": "2000 FIT", "mttr": "0 h", "proof_test": "1 year"},
            "other": {"lambda_du": "200 FIT", "mttr": "0 h", "proof_test": "1 year"},
        },
        "equipment": {"XV-1": {"device": "valve"}, "XV-2": {"device": "valve"}, "PT-1": {"device": "other"}},
        "trees": {"t": {"gates": gates, "events": events, **tree}},
        "functions": {"f": {"mode": "low demand", "target": "SIL 2", "subsystems": [{"name": "s", "tree": "t"}]}},
    }
    found = silcase.plan(silcase.load(study))
    assert found.passed
    return found.intervals["XV-1"], found.intervals["XV-2"]


@pytest.mark.parametrize("cause", [{"rate": "200 FIT", "proof_test": "1 year"}, {"device": "other"}])
def test_the_plan_still_passes_if_the_cause_waits_for_the_valves_tests(cause):
    first, second = plan(cause, accepted={"common-cause": "It is event c."})
    assert 2e-6 * first * 2e-6 * second / 3 + 2e-7 * max(first, second) / 2 < 1e-2


def test_intervals_grow_where_the_cause_is_a_group():
    groups = {"valves": {"members": ["a", "b"], "beta": "10 %"}}
    assert min(plan({"device": "other"}, common_causes=groups)) > YEAR


def test_intervals_grow_where_the_event_is_an_item_of_its_own():
    assert min(plan({"device": "PT-1"}, accepted={"common-cause": "They have none."})) > YEAR
