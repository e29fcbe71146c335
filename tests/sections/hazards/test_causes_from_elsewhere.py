"""Common causes that are stated off a path, and what they do to its layers. Each rate is 0.1 a year."""

from types import SimpleNamespace

import pytest

from silcase.methods.hardware.model import Device, Voting
from silcase.methods.plant.groups import Group
from silcase.sections.hazards.stated_causes import is_covered
from tests.sections.hazards.paths import X, threat, trip
from tests.support import near

POOR, Y = "lambda_du: 3000 FIT", 30 * X
"""A poorer device, and its λ·T."""
PAIR = "voting: 1oo2, beta: 10 %, channels: [PT-1, PT-2]"
HIGH, LAST = "mode: high demand", "protection: {function: P},"
BOTH = "gates: {top: {and: [LT-8, LT-9]}}, events: {LT-8: {probability: 0.01}, LT-9: {probability: 0.01}}"
WITH_CAUSE = f"T: {{{BOTH}, common_causes: {{both: {{members: [LT-8, LT-9], beta: 10 %}}}}}}"
LESSER = "{members: [LT-8, LT-9, LT-99], beta: 2 %}"


def group(tags, beta, beta_d):
    return Group(Voting(1, 2), tuple((Device("d", 1e-6, tag=tag),) for tag in tags), beta=beta, beta_d=beta_d)


@pytest.mark.parametrize(
    ("tags", "beta", "beta_d", "covers"),
    [("AB", 0.1, 0.05, True), ("AB", 0.2, 0.05, True), ("AB", 0.08, 0.2, False), ("AC", 0.2, 0.2, False)],
)
def test_a_group_covers_a_cause_only_with_all_its_tags_and_at_least_its_beta(tags, beta, beta_d, covers):
    assert is_covered(SimpleNamespace(group=group("AB", 0.1, 0.05)), "AB", [group(tags, beta, beta_d)]) is covers


def test_each_group_of_a_function_off_the_path_joins_its_tags(readings):
    groups = trip(PAIR, PAIR.replace("PT", "XV"))
    _, asked = readings(threat("FG"), F=trip("PT-1", "XV-1"), G=trip("PT-2", "XV-2"), J=groups)
    assert asked["common-cause"] == near(0.1 * (2 * 0.1 * X / 2 + 4 * X**2 / 3), 0.01)


@pytest.mark.parametrize("part", ["name: relay on PT-2, pfd: 0.01", "name: relay on PT-2, device: e", "tree: t"])
def test_a_cause_off_the_path_reaches_a_function_that_only_names_its_tag(readings, part):
    tree = "trees: {t: {gates: {g: {or: [a, PT-2]}}, events: {a: {device: XV-1}, PT-2: {probability: 0.002}}}}"
    _, asked = readings(threat("FG"), d=POOR, e=POOR, more=tree, F=trip("PT-1"), G=trip(part), J=trip(PAIR))
    assert asked["common-cause"] >= 0.1 * 0.1 * Y / 2


def test_a_cause_of_events_joins_two_layers_although_a_third_names_the_same_event_as_one_of_them(hazard):
    layers = "{name: relay on LT-8, pfd: 0.1}, {name: alarm on LT-8, pfd: 0.1}, {name: vent on LT-9, pfd: 0.1}"
    [cause] = hazard(threat(layers), more=f"trees: {{{WITH_CAUSE}}}").hazard.event_causes
    assert (cause.tree, cause.members, cause.share) == ("T", ("LT-8", "LT-9"), near(0.1))


def test_a_cause_that_one_barriers_tree_leaves_out_counts_beside_another_tree(readings):
    other = "V: {gates: {top: {or: [a]}}, events: {a: {probability: 0.1}}}"
    _, asked = readings(threat("{tree: U}, {tree: V}"), more=f"trees: {{{WITH_CAUSE}, U: {{{BOTH}}}, {other}}}")
    assert asked["common-cause"] == near(0.1 * 0.1 * (0.1 * 0.01 + 0.01**2), 0.01)


def test_the_cause_of_a_tree_on_the_path_is_not_taken_for_one_from_elsewhere(hazard):
    layers = "{tree: T}, {name: relay on LT-8, pfd: 0.1}, {name: vent on LT-9, pfd: 0.1}"
    assert hazard(threat(layers), more=f"trees: {{{WITH_CAUSE}}}").hazard.event_causes == ()


@pytest.mark.parametrize("more", [[], ["voting: 1oo2, beta: 0, channels: [PT-1, XV-1]"]])
def test_a_threat_takes_the_high_demand_protection_that_names_another_member_of_its_group(readings, more):
    protection = trip("name: relay on PT-2, pfh: 1e-8 /h", *more, keys=HIGH)
    _, asked = readings(threat("", "fails: [PT-1],"), keys=LAST, P=protection, J=trip(PAIR))
    assert max(asked.values()) == near(0.1 * 0.1, 0.02)


def test_a_barrier_falls_with_a_high_demand_protection_by_a_cause_in_any_one_of_its_subsystems(readings):
    cause = threat("{name: relay on PT-2, pfd: 0.01}, {function: F}")
    _, asked = readings(cause, keys=LAST, F=trip(PAIR), P=trip("PT-1", "XV-1", keys=HIGH))
    assert asked["shared-device"] >= 0.1 * 0.1 * X / 2


def test_the_greater_of_two_causes_counts_for_the_events_that_a_barriers_tree_repeats(readings):
    events = "events: {LT-8: &p {probability: 0.01}, LT-9: *p, LT-99: *p}"
    three = f"V: {{gates: {{top: {{and: [LT-8, LT-9, LT-99]}}}}, {events}, common_causes: {{all: {LESSER}}}}}"
    _, asked = readings(threat("{tree: U}"), more=f"trees: {{{WITH_CAUSE}, U: {{{BOTH}}}, {three}}}")
    assert asked["common-cause"] == near(0.1 * (0.1 * 0.01 + 0.01**2), 0.01)


def test_a_cause_off_the_path_takes_a_barrier_and_a_high_demand_protection_together(readings):
    _, asked = readings(threat("F"), keys=LAST, F=trip("PT-1"), P=trip("PT-2", keys=HIGH), J=trip(PAIR))
    assert asked["common-cause"] >= 0.1 * 0.1 * X / 2


def test_a_cause_reaches_a_name_although_another_cause_of_the_hazard_joins_only_tags(readings):
    threats = threat("{name: alarm on PT-2, pfd: 0.01}, {function: F}"), threat("GK", name="rare", rate="1e-6 /year")
    functions = {"F": trip("PT-1"), "G": trip("XV-1"), "K": trip("XV-2"), "J": trip(PAIR, PAIR.replace("PT", "XV"))}
    assert readings(*threats, **functions)[1]["common-cause"] >= 0.1 * 0.1 * X / 2


def test_the_cause_of_a_barriers_tree_takes_a_trip_that_has_one_of_its_tags(hazard):
    tree = """trees: {t: {gates: {g: {and: [a, b]}}, events: {a: {device: PT-1}, b: {device: PT-2}},
      common_causes: {both: {members: [a, b], beta: 10 %}}}}"""
    found = hazard(threat("{tree: t}, {function: F}"), more=tree, F=trip("PT-1"))
    assert found.risk == near(0.1 * (0.1 * X / 2 + 0.81 * X**2 / 3), 0.01)
