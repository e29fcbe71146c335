"""The bound for shared names where several names, or several causes, meet on one path. Each rate is 0.1 a year."""

import pytest

from tests.sections.hazards.paths import X, threat, trip
from tests.support import near

POOR, Y = "lambda_du: 3000 FIT", 30 * X
"""A poorer device, and its λ·T."""
RELAYS = "{name: relay on LT-9, pfd: 0.1}, {name: alarm on LT-9, pfd: 0.1}"
EVENTS = """trees: {T: {gates: {top: {and: [d, e]}}, events: {d: &e {rate: 100 FIT, proof_test: 1 year}, e: *e},
  common_causes: {both: {members: [d, e], beta: 10 %}}}}"""


def test_the_greater_of_two_common_causes_takes_the_item_that_a_barrier_names(readings):
    functions = {
        "F": trip("voting: 2oo2, beta: 5 %, channels: [PT-1, PT-2]"),
        "G": trip("voting: 3oo3, beta: 20 %, channels: [PT-1, PT-2, PT-3]"),
    }
    cause = threat("{name: relay on PT-2, pfd: 0.001}, {function: F}, {function: G}", "fails: [PT-1],")
    assert 1 <= readings(cause, **functions)[1]["shared-device"] / (0.1 * 0.2) < 1.3


def test_a_common_cause_of_events_is_a_share_of_the_rarer_of_the_two_items(readings):
    _, asked = readings(threat("FG"), more=EVENTS, d="lambda_du: 1000 FIT", e=POOR, F=trip("d"), G=trip("e"))
    assert asked["common-cause"] == near(0.1 * (0.1 * 10 * X / 2 + 10 * X * Y / 3), 0.01)


@pytest.mark.parametrize("order", ["{0}, {1}", "{1}, {0}"])
def test_a_barrier_that_a_common_cause_of_events_does_not_reach_keeps_its_credit(readings, order):
    layers = order.format("{name: bund, pfd: 0.01}", "{function: F}, {function: G}")
    _, asked = readings(threat(layers), more=EVENTS, d=POOR, e=POOR, F=trip("d"), G=trip("e"))
    assert asked["common-cause"] == near(0.1 * 0.01 * (0.1 * Y / 2 + Y**2 / 3), 0.02)


def test_a_barrier_that_a_common_cause_of_devices_does_not_reach_keeps_its_credit(readings):
    pair = trip("voting: 1oo2, beta: 10 %, channels: [PT-1, PT-2]")
    _, asked = readings(threat(f"{RELAYS}, {{function: F}}"), F=pair)
    assert asked["shared-device"] == near(0.1 * 0.1 * (0.1 * X / 2 + 0.81 * X**2 / 3), 0.01)


def test_two_trips_fail_with_the_untagged_channel_that_the_cause_leaves_them(readings):
    functions = {name: trip("voting: 1oo2, beta: 0, channels: [d, e]") for name in "FG"}
    _, asked = readings(threat("FG", name="d fails"), d=POOR, e=POOR, **functions)
    assert asked["shared-device"] == near(0.1 * Y / 2, 0.02)


def test_a_tag_defeats_two_trips_once_the_cause_has_taken_its_backup_in_one(readings):
    functions = {"F": trip("voting: 1oo2, beta: 0, channels: [e, PT-1]"), "G": trip("PT-1")}
    _, asked = readings(threat("FG", name="e fails"), **functions)
    assert asked["shared-device"] == near(0.1 * X / 2, 0.01)


def test_two_pairs_of_layers_each_fail_with_their_own_item(readings):
    _, asked = readings(threat(f"{RELAYS}, {{function: F}}, {{function: G}}"), F=trip("d"), G=trip("d"))
    assert asked["shared-device"] == near(0.1 * 0.1 * X / 2, 0.01)


@pytest.mark.parametrize("last", range(3))
def test_a_barrier_that_names_two_items_joins_the_layers_of_both(readings, last):
    """LT-9 defeats the link and the alarm, and at most the relay is left."""
    layers = ["{name: relay on LT-8, pfd: 0.5}", "{name: link of LT-8 and LT-9, pfd: 0.01}"]
    layers.insert(last, "{name: alarm on LT-9, pfd: 0.01}")
    assert 0.5 <= readings(threat(", ".join(layers)))[1]["shared-device"] / (0.1 * 0.01) < 1.001


def test_a_name_that_is_repeated_within_one_layer_adds_nothing(readings):
    _, asked = readings(threat(f"{RELAYS}, {{function: F}}"), F=trip("d", "d"))
    assert asked["shared-device"] == near(0.1 * 0.1 * X, 0.002)


def test_two_trips_share_only_the_item_that_both_name_and_not_their_whole_subsystems(readings):
    functions = {name: trip(f"voting: 2oo2, beta: 0, channels: [d, XV-{n}]") for n, name in enumerate("FG", 1)}
    _, asked = readings(threat("FG"), d="lambda_du: 1000 FIT", e=POOR, **functions)
    assert 1 < asked["shared-device"] / (0.1 * (10 * X / 2 + Y**2 / 3)) < 1.05


def test_a_rare_item_that_joins_a_third_layer_does_not_hide_what_two_barriers_share(readings):
    """LT-9 defeats both barriers, and the valve then the trip."""
    layers = "{name: link of PT-1 and LT-9, pfd: 0.1}, {name: alarm on LT-9, pfd: 0.1}, {function: F}"
    _, asked = readings(threat(layers), d="lambda_du: 1 FIT", e=POOR, F=trip("PT-1", "XV-1"))
    assert asked["shared-device"] == near(0.1 * 0.1 * Y / 2, 0.1)


def test_an_item_that_an_alarm_shares_with_a_trip_is_still_tested_with_the_next_trip(readings):
    """The mean of (λt)² is (λT)²/3, and not the square of λT/2."""
    layers = "{name: alarm on PT-1, pfd: 0.01}, {function: F}, {function: G}"
    _, asked = readings(threat(layers), F=trip("PT-1"), G=trip("XV-1"))
    assert asked["shared-device"] == near(0.1 * X**2 / 3, 0.02)


def test_two_items_of_one_trip_each_defeat_the_two_barriers_that_name_them(readings):
    stated = [f"{{name: {kind} on {tag}, pfd: 0.02}}" for tag in ("PT-1", "XV-1") for kind in ("relay", "alarm")]
    _, asked = readings(threat(", ".join([*stated, "{function: F}"])), d=POOR, e=POOR, F=trip("PT-1", "XV-1"))
    assert Y**2 / 3 < asked["shared-device"] / 0.1 < 1.001 * 0.02**2


def test_the_cause_of_a_group_on_the_path_follows_its_names_into_the_other_layers(readings):
    """In 10 % of the failures of d, e has failed too, and with it both trips."""
    functions = {"F": trip("voting: 1oo2, beta: 10 %, channels: [d, e]"), "G": trip("e")}
    assert readings(threat("FG", name="d fails"), **functions)[1] == {"shared-device": near(0.1 * 0.1, 0.01)}


def test_a_shared_item_meets_the_sharper_peak_of_a_redundant_trip(readings):
    """The mean of λt·(λt)² is (λT)³/4. The constant beside the pair does not flatten that."""
    pair = trip("voting: 1oo2, beta: 0, channels: [XV-1, XV-2]", "name: cable, pfd: 1e-9")
    _, asked = readings(threat("FGJ"), d=POOR, e=POOR, F=trip("d"), G=trip("d"), J=pair)
    assert asked["shared-device"] == near(0.1 * Y**3 / 4, 0.04)
