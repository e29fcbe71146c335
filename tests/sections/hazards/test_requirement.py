"""What each layer earns, and what the hazard then asks of its protection."""

import math

import pytest

from tests.calculator import assert_working_holds
from tests.sections.hazards.paths import X, threat, trip
from tests.support import near

SINGLES = {"F": trip("PT-1"), "G": trip("PT-2"), "P": trip("PT-3")}
HIGH = "mode: high demand"
LAST = "protection: {function: P},"


def test_barriers_that_are_tested_together_raise_what_a_stated_protection_must_reach(hazard):
    found = hazard(threat("FG"), keys="tolerable_risk: 1e-9 /year, protection: {pfd: 0.01},", **SINGLES)
    bare = 0.1 * X**2 / 3
    assert (found.unprotected_risk, found.risk, found.lopa_risk) == near((bare, bare / 100, bare * 0.75 / 100), 2e-3)
    assert (found.required_pfd, found.risk_reduction) == near((1e-9 / bare, bare / 1e-9), 2e-3)


def test_a_protection_that_is_tested_with_the_barriers_must_make_up_for_that_too(hazard):
    found = hazard(threat("FG"), keys=f"tolerable_risk: 1e-11 /year, {LAST}", **SINGLES)
    risk = 0.1 * X**3 / 4
    assert (found.risk, found.lopa_risk, found.required_pfd) == near((risk, risk / 2, 1e-11 * X / 2 / risk), 3e-3)


def test_one_path_with_a_dependence_is_enough_to_raise_the_requirement(hazard):
    threats = threat("F"), threat(name="other", rate="1e-5 /year")
    found = hazard(*threats, keys=f"tolerable_risk: 1e-8 /year, {LAST}", **SINGLES)
    risk = 0.1 * X**2 / 3 + 1e-5 * X / 2
    assert (found.risk, found.required_pfd) == near((risk, 1e-8 * X / 2 / risk), 2e-3)
    assert found.worst_threat.scenario.name == "cause"


@pytest.mark.parametrize(("limit", "required"), [(4.5e-5, 1), (4.3e-5, 4.3e-5 / (0.1 * X / 2) * 0.75)])
def test_a_risk_that_is_tolerable_without_its_protection_asks_nothing_of_it(hazard, limit, required):
    found = hazard(threat("F"), keys=f"tolerable_risk: {limit} /year, {LAST}", **SINGLES)
    assert found.required_pfd == near(required, 2e-3)


def test_the_plain_product_before_a_high_demand_protection_leaves_the_dependence_out(hazard):
    """With no known renewal, a demand meets every failure, and the rare demands are the risk."""
    found = hazard(threat("FG"), keys=LAST, **SINGLES | {"P": trip("pfh: 1e-6 /h", keys=HIGH)})
    assert (found.risk, found.lopa_risk) == near((0.1 * X**2 / 3, 0.1 * X**2 / 4), 2e-3)
    assert [step.result for step in found.steps if step.symbol == "risk"] == [near(found.risk)]


def test_a_barrier_that_acts_too_late_earns_nothing(hazard):
    late = trip("pfd: 1e-3, response_time: 2 s", keys="mode: low demand, process_safety_time: 1 s")
    assert hazard(threat("F"), F=late).risk == near(0.1)


@pytest.mark.parametrize(
    ("kinds", "pfd"), [(["other"], 0.1), (["bpcs"], 0.1), (["other", "bpcs, bpcs"], 1), (["bpcs, bpcs", "alarm"], 1)]
)
def test_a_protection_in_the_control_system_earns_what_its_strictest_path_leaves(hazard, kinds, pfd):
    paths = [", ".join(f"{{name: {'ab'[n]}, pfd: 0.1, kind: {k}}}" for n, k in enumerate(e.split(", "))) for e in kinds]
    threats = [threat(each, name=f"cause {'ab'[n]}") for n, each in enumerate(paths)]
    assert hazard(*threats, keys="protection: {pfd: 1e-3, kind: bpcs},").protection_pfd == pfd


def test_a_tree_that_cannot_fail_leaves_no_risk_unless_the_cause_fails_its_tag(hazard):
    keys = {"d": "lambda_du: 0 FIT", "more": "trees: {t: {gates: {g: {or: [a]}}, events: {a: {device: PT-1}}}}"}
    assert hazard(threat("{tree: t}"), **keys).risk == 0
    assert hazard(threat("{tree: t}", "fails: [PT-1],"), **keys).risk == near(0.1)


@pytest.mark.parametrize(
    ("people", "keys", "listed"),
    [
        (1, "", False),
        (2, "", True),
        (2, "societal: {people: 1, frequency: 1 /year},", False),
        (2, "population: town,", False),
    ],
)
def test_one_threat_to_several_people_needs_a_limit_line_somewhere(hazard, people, keys, listed):
    town = "populations: {town: {societal: {people: 1, frequency: 1 /year}}}"
    found = hazard(threat(), threat(keys=f"people: {people},", name="other"), keys=keys, more=town)
    assert bool(found.not_assessed) == listed


def test_the_load_of_a_hazard_is_that_of_its_worst_harm(hazard):
    keys = "tolerable_risk: 1e-4 /year, assets: {tolerable_frequency: 1e-4 /year},"
    found = hazard(threat(keys="presence: 0.1, fatality: 0.5,", rate="1e-3 /year"), keys=keys)
    assert (found.individual_excess, found.excess, found.required_pfd) == near((0.5, 10, 0.1))
    assert (found.passed, found.outcome.measure, found.outcome.value) == (False, "frequency", near(1e-3))
    found = hazard(threat(keys="presence: 0.5,", rate="1e-3 /year"), keys=keys)
    assert (found.outcome.measure, found.outcome.value) == ("risk", near(5e-4))


def test_a_protection_by_its_rate_may_never_be_renewed(readings):
    """The mean of 1 − exp(−λt) over 20 years."""
    x = 20 * 8760e-6
    risk, asked = readings(threat(), keys="protection: {rate: 1e-6 /h},")
    assert (risk, asked) == (near(0.1 * -math.expm1(-8760e-6)), {"mission": near(0.1 * (1 + math.expm1(-x) / x))})


def test_two_compared_channels_that_are_never_renewed_fail_at_their_joint_rate(readings):
    x = 2 * 1e-5**2 * 100 * 20 * 8760
    _, asked = readings(threat(), keys="protection: {rate: 1e-5 /h, channels: 2, detection: 100 h},")
    assert asked == {"mission": near(0.1 * (x / 2 - x**2 / 6), 1e-5)}


def test_a_protection_by_its_rate_is_held_to_sil_4(readings):
    keys = "protection: {rate: 1e-9 /h}, accepted: {mission: It is replaced every year.},"
    assert readings(threat(), keys=keys)[1] == {"credit": near(1e-6)}
    keys = "protection: {rate: 1e-11 /h},"
    assert readings(threat(), keys=keys)[1]["credit"] == near(1e-6)
    assert "credit" not in readings(threat(), keys="protection: {rate: 1.2e-9 /h},")[1]


@pytest.mark.parametrize(
    ("name", "keys", "barriers", "worse"),
    [
        ("BPCS fails", "", "{name: relief, pfd: 0.01}", 0.0876 * 0.01),
        ("BPCS fails", "kind: other,", "{name: relief, pfd: 0.01}", None),
        ("alarm fails", "", "{name: relief, pfd: 0.01}", None),
        ("leak", "", "{name: relief, pfd: 0.01}, {name: high alarm, pfd: 0.05}", 1e-3 * 0.01 * 0.1),
        ("leak", "", "{name: high alarm, pfd: 0.1}", None),
        ("leak", "", "{name: high alarm, pfd: 0.05, kind: other}", None),
        ("leak", "", "{name: a, pfd: 0.1, kind: bpcs}, {name: b, pfd: 0.1, kind: bpcs}, {name: DCS, pfd: 0.5}", 1e-5),
        ("leak", "", "{name: high alarm, function: F}", 1e-3 * 0.1),
    ],
)
def test_a_name_may_show_the_control_system_or_an_alarm(readings, name, keys, barriers, worse):
    threats = threat(barriers, keys, name, "1e-3 /year"), threat("F", name="other", rate="1e-15 /h")
    assert readings(*threats, F=trip("pfd: 0.01"))[1] == ({"credit": near(worse, 1e-5)} if worse else {})


@pytest.mark.parametrize(
    ("last", "worse"),
    [
        ("title: high alarm, pfd: 0.01", 0.01),
        ("title: high alarm, pfd: 0.1", None),
        ("title: high alarm, pfd: 0.01, kind: other", None),
        ("title: relief, pfd: 0.01", None),
    ],
)
def test_the_name_of_the_protection_may_show_an_alarm(readings, last, worse):
    assert readings(threat(), keys=f"protection: {{{last}}},")[1] == ({"credit": near(worse)} if worse else {})


@pytest.mark.parametrize(("sc", "worse"), [(2, 1e-4), (3, None)])
def test_a_barrier_tree_is_held_to_the_capability_of_its_device(readings, sc, worse):
    more = "trees: {t: {gates: {g: {or: [a]}}, events: {a: {device: d}}}}"
    risk, asked = readings(threat("{tree: t}"), d=f"lambda_du: 100 FIT, sc: {sc}", more=more)
    assert (risk, asked) == (near(0.1 * X / 2, 1e-3), {"credit": near(worse)} if worse else {})


@pytest.mark.parametrize(
    ("keys", "worse"),
    [
        ("presence: 0.5,", 2e-5),
        ("fatality: 0.5,", 2e-5),
        ("presence: 0.995, fatality: 0.5,", 2e-5),
        ("occupancy: 0.5,", None),
    ],
)
def test_only_a_threat_with_no_occupancy_may_kill_its_whole_group_every_time(hazard, keys, worse):
    """The other threat adds 1e-6 a year on either reading."""
    threats = (
        threat(keys=f"{keys} people: 10,", rate="2e-5 /year"),
        threat(keys="presence: 0.1, occupancy: 0.1, people: 10,", name="other", rate="1e-5 /year"),
    )
    found = hazard(*threats, keys="exposed: staff, societal: {people: 10, frequency: 1.5e-5 /year},")
    assert {each.code: each.worse.value for each in found.questions} == ({"occupancy": near(2.1e-5)} if worse else {})


@pytest.mark.parametrize(
    "last", [LAST, "protection: {rate: 1e-6 /h, channels: 2, detection: 1 h},", "protection: {function: Q},"]
)
def test_the_working_of_a_hazard_gives_its_risk(hazard, last):
    functions = SINGLES | {"Q": trip("PT-3", keys=HIGH)}
    found = hazard(threat("F"), threat(keys="fails: [PT-4],", name="other", rate="1e-4 /year"), keys=last, **functions)
    assert_working_holds(found.steps)
    assert [step.result for step in found.steps if step.symbol == "risk"] == [near(found.risk)]
