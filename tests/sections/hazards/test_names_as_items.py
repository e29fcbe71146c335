"""The bound for shared names, where the cause or a tag also joins the layers. Each rate is 0.1 a year."""

import pytest

from tests.sections.hazards.paths import X, threat, trip
from tests.support import near

ALARM = "{name: operator reads PT-2, pfd: 0.1}"
TRIPS = "{function: F}, {function: G}"


def pair(channels, beta=0.0):
    return f"voting: 1oo2, beta: {beta}, channels: [{channels}]"


@pytest.mark.parametrize("beta", [0, 0.05])
def test_an_alarm_fails_with_the_transmitter_that_the_cause_leaves_to_a_trip(readings, beta):
    """PT-2 alone then defeats both."""
    cause = threat(f"{ALARM}, {{function: F}}", "fails: [PT-1],")
    _, asked = readings(cause, F=trip(pair("PT-1, PT-2", beta)))
    assert 0.999 < asked["shared-device"] / (0.1 * (beta + (1 - beta) * X / 2)) < 1.11


def test_a_stated_barrier_is_taken_by_the_common_cause_of_the_item_that_it_names(readings):
    """The trip needs both transmitters, so the cause defeats it."""
    cause = threat("{name: relay on PT-2, pfd: 0.01}, {function: F}", "fails: [PT-1],")
    _, asked = readings(cause, F=trip("voting: 2oo2, beta: 5 %, channels: [PT-1, PT-2]"))
    assert asked["shared-device"] == near(0.1 * (0.05 + 0.95 * 0.01), 0.01)


def test_two_trips_fail_with_the_one_channel_that_the_cause_leaves_them(readings):
    functions = {name: trip(pair("PT-1, PT-2")) for name in "FG"}
    _, asked = readings(threat("FG", name="PT-1 fails low"), **functions)
    assert 0.999 < asked["shared-device"] / (0.1 * X / 2) < 1.03


def test_a_shared_tag_does_not_hide_a_shared_name_in_the_same_subsystem(readings):
    """If e is one item, the two trips are one, with the PFD (λT)²/3."""
    rates = {"d": "lambda_du: 3000 FIT", "e": "lambda_du: 3000 FIT"}
    _, asked = readings(threat("FG"), **rates, **{name: trip(pair("PT-1, e")) for name in "FG"})
    assert asked["shared-device"] == near(0.1 * (30 * X) ** 2 / 3, 0.03)


def test_a_name_reaches_the_layer_that_has_a_common_cause_with_its_item(readings):
    """The common cause of PT-1 and PT-2 defeats all three layers."""
    functions = {"F": trip("PT-1"), "G": trip("PT-2"), "J": trip(pair("PT-1, PT-2", 0.1))}
    _, asked = readings(threat(f"{ALARM}, {TRIPS}"), **functions)
    assert asked["shared-device"] == near(0.1 * (0.1 * X / 2 + 0.81 * X**2 / 3), 0.01)


def test_an_alarm_in_doubt_costs_no_more_than_leaving_it_out(readings):
    """Both trips fail only with both transmitters, although each layer names PT-2."""
    rate = "lambda_du: 3000 FIT"
    _, asked = readings(threat(f"{ALARM}, {TRIPS}"), d=rate, F=trip("PT-2"), G=trip(pair("PT-1, PT-2")))
    assert asked["shared-device"] == near(0.1 * (30 * X) ** 2 / 3, 0.03)


def test_the_cause_takes_an_event_that_only_names_another_member_of_its_group(readings):
    tree = "trees: {T: {gates: {top: {or: [PT-2, relay]}}, events: {PT-2: &p {probability: 1e-4}, relay: *p}}}"
    group = trip("voting: 2oo3, beta: 10 %, channels: [PT-1, PT-2, PT-3]")
    _, asked = readings(threat("{tree: T}, {function: F}", "fails: [PT-1],"), more=tree, F=group)
    assert asked["shared-device"] == near(0.1 * 0.1, 0.02)


def test_a_common_cause_still_joins_two_layers_where_the_layer_that_states_it_is_left_out(readings):
    functions = {"F": trip("PT-1"), "G": trip(pair("PT-1, PT-2", 0.1))}
    _, asked = readings(threat(f"{{name: relay on PT-2, pfd: 0.01}}, {TRIPS}"), **functions)
    assert 1 < asked["shared-device"] / (0.1 * 0.1 * X / 2) < 1.3


@pytest.mark.parametrize(("ours", "theirs", "name"), [("PT-1", "PT-2", "operator reads PT-2"), ("d", "e", "e")])
def test_a_common_cause_off_the_path_reaches_the_item_that_an_alarm_names(readings, ours, theirs, name):
    """The cause of 10 % fails both layers, and the rest of the trip's failures leave the alarm its 0.1."""
    alarm, channels = f"{{name: {name}, pfd: 0.1}}", f"{ours}, {theirs}"
    _, asked = readings(threat(f"{alarm}, {{function: F}}"), F=trip(ours), G=trip(pair(channels, 0.1)))
    assert 1 <= asked["common-cause"] / (0.1 * X / 2 * (0.1 + 0.9 * 0.1)) < 1.8


def test_a_threat_takes_an_alarm_and_a_trip_by_a_common_cause_off_the_path(readings):
    vote = trip("voting: 2oo3, beta: 5 %, channels: [PT-1, PT-2, PT-3]")
    _, asked = readings(threat(f"{ALARM}, {{function: F}}", "fails: [PT-1],"), F=trip("PT-3"), G=vote)
    assert 1 <= asked["common-cause"] / (0.1 * 0.05) < 1.25


def test_a_barrier_that_names_an_item_falls_with_a_high_demand_protection_by_their_common_cause(readings):
    """Demands are rare, so the risk is their rate times the chance that the common cause is present."""
    functions = {"F": trip(pair("PT-1, PT-2", 0.1)), "G": trip("PT-1", keys="mode: high demand")}
    cause = threat("{name: relay on PT-2, pfd: 0.01}, {function: F}")
    _, asked = readings(cause, keys="protection: {function: G},", **functions)
    assert asked["shared-device"] >= 0.1 * 0.1 * X / 2


def voted_events(*names):
    events = ", ".join(f"{name}: {{rate: 100 FIT, proof_test: 1 year}}" for name in names)
    group = f"common_causes: {{all: {{members: [{', '.join(names)}], beta: 10 %}}}}"
    return f"trees: {{T: {{gates: {{top: {{atleast: 2, of: [{', '.join(names)}]}}}}, events: {{{events}}}, {group}}}}}"


@pytest.mark.parametrize(("tree", "code"), [(", {tree: T}", "shared-device"), ("", "common-cause")])
def test_the_common_cause_of_a_trees_events_takes_the_layers_that_name_them(readings, tree, code):
    """A tenth of the threats fail all three transmitters, and so every layer, whether the tree is one or not."""
    layers = f"{{name: relay on LT-8, pfd: 0.01}}, {{name: trip on LT-9, pfd: 0.01}}{tree}"
    _, asked = readings(threat(layers, name="LT-7 fails low"), more=voted_events("LT-7", "LT-8", "LT-9"))
    assert 1 <= asked[code] / (0.1 * 0.1) < 1.25


def test_the_common_cause_of_events_off_the_path_joins_two_trips_that_have_their_names(readings):
    _, asked = readings(threat("FG"), more=voted_events("d", "e"), F=trip("d"), G=trip("e"))
    assert asked["common-cause"] >= 0.1 * 0.1 * X / 2


def test_a_common_cause_of_events_that_only_one_layer_names_asks_nothing(readings):
    assert readings(threat("FG"), more=voted_events("d", "pump"), F=trip("d"), G=trip("e"))[1] == {}
