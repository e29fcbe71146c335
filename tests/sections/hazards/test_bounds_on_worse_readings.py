"""A worse reading is never below the study that states what it supposes."""

import math

import pytest

from tests.sections.hazards.paths import X, threat, trip
from tests.support import near

LAST, P = "protection: {function: P},", trip("XV-2", keys="mode: high demand")
ALARM, BY_ITS_SENSOR = "{name: LT-101 high level, pfd: 0.1}", {"name": "LT-101 fails low"}
SINGLES = {"F": trip("PT-1"), "G": trip("PT-2")}
TRIPS = "{function: F}, {function: G}"


def test_a_graph_that_levels_off_meets_a_high_demand_protection_by_its_curve(readings):
    """The mean of (1 − e^(−3u))·2u, over that of 1 − e^(−3u)."""
    arrows = "[{from: up, to: stuck, rate: 1e-6 /h}, {from: stuck, to: up, rate: 3 /year}]"
    graph = f"markov: {{states: [up, stuck], dangerous: stuck, transitions: {arrows}, restores: {{stuck: up}}}}"
    risk, asked = readings(threat("F"), keys=LAST, F=trip(f"name: pump, proof_test: 1 year, {graph}"), P=P)
    factor = (1 - 2 * (1 - 4 * math.exp(-3)) / 9) / (1 - (1 - math.exp(-3)) / 3)
    assert asked == {"test-timing": near(risk * factor, 3e-3)}


def test_a_tag_in_two_barriers_peaks_with_a_high_demand_protection_beside_their_constant_parts(readings):
    functions = {name: trip("PT-1", f"name: part {name}, pfd: 5e-3") for name in "FG"}
    risk, asked = readings(threat("FG"), keys=LAST, P=P, **functions)
    assert asked == {"test-timing": near(risk * (X / 2 * 4 / 3 + 25e-6) / (X / 2 + 25e-6), 2e-3)}


def test_what_the_cause_leaves_of_a_protection_peaks_although_its_renewal_is_unknown(readings):
    last = trip("voting: 1oo2, beta: 0, channels: [PT-2, PT-3]", "pfh: 1e-12 /h", keys="mode: high demand")
    cause, barrier = threat("F", "fails: [PT-2],", rate="1 /year"), trip("name: relief, pfd: 0.3, proof_test: 1 year")
    _, asked = readings(cause, keys=LAST, F=barrier, P=last)
    assert 1 <= asked["test-timing"] / (0.3 * X / 2 * 4 / 3) < 1.2


def test_a_name_in_two_layers_peaks_with_a_third_beside_their_constant_parts(readings):
    functions = {name: trip("d", f"name: part {name}, pfd: 5e-3") for name in "FG"}
    _, asked = readings(threat("FGJ"), J=trip("XV-1"), **functions)
    assert 1 <= asked["shared-device"] / (0.1 * (X**2 / 3 + 25e-6 * X / 2)) < 1.03


def test_two_trips_are_still_tested_together_where_the_cause_may_defeat_a_stated_barrier(readings):
    _, asked = readings(threat(f"{ALARM}, {TRIPS}", **BY_ITS_SENSOR), **SINGLES)
    assert asked == {"shared-device": near(0.1 * X**2 / 3, 2e-3)}


def test_two_trips_are_still_tested_together_where_two_stated_barriers_may_be_one(readings):
    _, asked = readings(threat(f"{ALARM}, {{name: LT-101 closes the inlet, pfd: 0.1}}, {TRIPS}"), **SINGLES)
    assert 0.998 < asked["shared-device"] / (0.1 * 0.1 * X**2 / 3) < 1.11


@pytest.mark.parametrize(
    ("keys", "together"),
    [
        ({"J": trip("voting: 1oo2, beta: 10 %, channels: [PT-1, PT-2]")}, 0.1 * X / 2 + 0.81 * X**2 / 3),
        # The mean of the rate's square is 4/3 of the square of its mean.
        ({"d": "lambda_du: {min: 0 FIT, max: 200 FIT}"}, 4 / 3 * X**2 / 3),
    ],
)
def test_two_trips_still_depend_on_each_other_where_the_cause_may_defeat_a_stated_barrier(readings, keys, together):
    _, asked = readings(threat(f"{ALARM}, {TRIPS}", **BY_ITS_SENSOR), **SINGLES, **keys)
    assert 0.995 < asked["shared-device"] / (0.1 * together) < 4 / 3
