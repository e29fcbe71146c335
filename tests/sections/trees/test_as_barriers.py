"""Two barrier trees that share events with a common cause. The expected values are first-order closed forms."""

import pytest

from tests.support import near

X = 1e-6 * 8760
TESTED = "{rate: 1e-6 /h, proof_test: 1 year}"
PUMPS = """
devices: {pump: {lambda_du: 1e-6 /h, proof_test: 1 year, mttr: 0 h}}
equipment: {P-1: {device: pump}}
"""


@pytest.fixture
def judged(check):
    def hazard(one, two):
        threats = "[{name: leak, rate: 0.1 /year, barriers: [{tree: one}, {tree: two}]}]"
        hazards = f"hazards: {{h: {{tolerable_risk: 2e-5 /year, threats: {threats}}}}}"
        return check(f"{PUMPS}trees: {{one: {{{one}}}, two: {{{two}}}}}\n{hazards}")["hazards"]["h"]

    return hazard


def worse_risk(hazard):
    return next(each["worse"] for each in hazard["questions"] if each["code"] == "common-cause")


def test_a_shared_event_with_no_tag_counts_once_in_a_group_with_a_tag(judged):
    shared = "a: {device: P-1}, b: {device: pump}"
    one, two = (
        f"gates: {{top: {{or: [{own}, both]}}, both: {{and: [a, b]}}}},"
        f" events: {{{shared}, {own}: {{probability: 1e-4}}}},"
        " common_causes: {g: {members: [a, b], beta: 2 %}}"
        for own in "xy"
    )
    assert judged(one, two)["risk"] == near(0.1 * (0.02 * X / 2 + (0.98 * X) ** 2 / 3), 0.02)


def test_an_assumed_cause_strikes_both_trees_although_they_vote_differently(judged):
    events = f"events: {{a: {TESTED}, b: {TESTED}, c: {TESTED}}}"
    vote, lanes = "top: {atleast: 2, of: [a, b, c]}", "top: {and: [x, c]}, x: {or: [a, b]}"
    assert worse_risk(judged(f"gates: {{{vote}}}, {events}", f"gates: {{{lanes}}}, {events}")) > 0.1 * 0.1 * X / 2


def test_the_assumed_cause_of_a_tag_and_a_repaired_event_strikes_the_tag_in_the_other_tree(judged):
    events = "a: {device: P-1}, b: {rate: 1e-6 /h, mttr: 24 h}"
    one = f"gates: {{top: {{and: [a, b]}}}}, events: {{{events}}}, mission_time: 20 years"
    two = "gates: {top: {or: [a, y]}}, events: {a: {device: P-1}, y: {probability: 1e-3}}"
    assert worse_risk(judged(one, two)) == near(0.1 * 0.1 * X / 2, 0.06)


@pytest.mark.parametrize("order", [1, -1])
@pytest.mark.parametrize(("a", "b"), [(TESTED, TESTED), ("{device: pump}", "{device: P-1}")])
def test_a_shared_event_counts_once_although_only_one_tree_has_its_group(judged, order, a, b):
    group = "common_causes: {g: {members: [a, b], beta: 5 %}}"
    pair = f"gates: {{top: {{and: [a, b]}}}}, events: {{a: {a}, b: {b}}}, {group}"
    single = f"gates: {{top: {{or: [a, y]}}}}, events: {{a: {a}, y: {{probability: 1e-3}}}}"
    assert judged(*[pair, single][::order])["risk"] == near(0.1 * (0.05 * X / 2 + (0.95 * X) ** 2 / 3), 0.02)


@pytest.mark.parametrize(("members", "beta"), [("b, a", 0.05), ("a, b", 0.1)])
def test_a_group_that_two_trees_write_differently_is_one_cause_with_the_greater_beta(judged, members, beta):
    pair = f"gates: {{top: {{and: [a, b]}}}}, events: {{a: {TESTED}, b: {TESTED}}}, common_causes: "
    one, two = pair + "{g: {members: [a, b], beta: 0.05}}", pair + f"{{g: {{members: [{members}], beta: {beta}}}}}"
    assert judged(one, two)["risk"] == near(0.1 * (beta * X / 2 + (0.95 * X) ** 2 / 3), 0.02)
