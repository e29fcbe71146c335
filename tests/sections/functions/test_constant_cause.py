"""A common cause that is written as a probability holds only for the tests for which it was worked out."""

import pytest

import silcase

YEAR, RATE, BETA = 8760, 2e-6, 0.1
BESIDE = {"top": {"or": ["both", "c"]}, "both": {"and": ["a", "b"]}}
UNDER_EACH = {"top": {"and": ["x", "y"]}, "x": {"or": ["a", "c"]}, "y": {"or": ["b", "c"]}}
IN_ONE_CHANNEL = {"top": {"and": ["x", "b"]}, "x": {"or": ["a", "c"]}}
NO_REDUNDANCY = {"top": {"or": ["a", "b", "c"]}}
ANSWERED = {"accepted": {"common-cause": "It is event c."}}


def study(gates, target="SIL 2", **tree):
    events = {"a": {"device": "XV-1"}, "b": {"device": "XV-2"}, "c": {"probability": BETA * RATE * YEAR / 2}}
    return silcase.load(
        {
            "devices": {"valve": {"lambda_du": f"{RATE} /h", "mttr": "0 h", "proof_test": "1 year"}},
            "equipment": {"XV-1": {"device": "valve"}, "XV-2": {"device": "valve"}},
            "trees": {"t": {"gates": gates, "events": events, **tree}},
            "functions": {"f": {"mode": "low demand", "target": target, "subsystems": [{"name": "s", "tree": "t"}]}},
        }
    )


@pytest.mark.parametrize("gates", [BESIDE, UNDER_EACH])
def test_the_plan_still_passes_if_the_cause_grows_with_the_intervals(gates):
    plan = silcase.plan(study(gates, **ANSWERED))
    first, second = plan.intervals.values()
    assert plan.passed
    assert RATE**2 * first * second / 4 + BETA * RATE * min(first, second) / 2 < 1e-2
    assert "event c of tree t" in plan.entries["XV-1"].note


@pytest.mark.parametrize("gates", [BESIDE, UNDER_EACH])
def test_no_longest_interval_and_no_lowest_coverage_rest_on_a_constant_cause(gates):
    found = silcase.assess(study(gates, **ANSWERED)).functions["f"]
    assert (found.passed, found.longest_proof_test, found.lowest_test_coverage) == (True, None, None)


def test_shorter_tests_are_still_advised():
    found = silcase.assess(study(BESIDE, 9e-4, **ANSWERED)).functions["f"]
    assert [each.text for each in found.advice] == ["proof-test s every 5 months"]  # (λT)²/3 < 2.4e-5 up to 5.8 months


@pytest.mark.parametrize(
    ("gates", "tree"),
    [
        (BESIDE, {"common_causes": {"valves": {"members": ["a", "b"], "beta": BETA}}}),
        (IN_ONE_CHANNEL, {}),
        (NO_REDUNDANCY, {}),
    ],
)
def test_a_probability_that_cannot_be_their_cause_holds_nothing_back(gates, tree):
    loaded = study(gates, "SIL 1", **tree)
    assert silcase.assess(loaded).functions["f"].longest_proof_test > YEAR
    assert min(silcase.plan(loaded).intervals.values()) > YEAR
