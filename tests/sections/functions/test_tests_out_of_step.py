"""A tree whose tests seldom fall together counts every cycle whole."""

import math

import pytest

import silcase

MONTH = 730


def study(valve, transmitter, header=None, hazards=None, **tree):
    events = {"a": {"device": "XV-1"}, "b": {"device": "PT-1"}, "c": header or {"probability": 0}}
    return silcase.load(
        {
            "devices": {
                "valve": {"lambda_du": "600 FIT", "mttr": "0 h", "proof_test": f"{valve} months"},
                "transmitter": {"lambda_du": "300 FIT", "mttr": "0 h", "proof_test": f"{transmitter} months"},
            },
            "equipment": {"XV-1": {"device": "valve"}, "PT-1": {"device": "transmitter"}},
            "trees": {"t": {"gates": {"top": {"or": list(events)}}, "events": events, **tree}},
            "functions": {"f": {"mode": "low demand", "target": "SIL 2", "subsystems": [{"name": "s", "tree": "t"}]}},
            "hazards": hazards or {},
        }
    )


def in_series(valve_hours, transmitter_hours):
    """Each works for the share (1 − e^−λT)/λT of its cycle."""
    exposures = 6e-7 * valve_hours, 3e-7 * transmitter_hours
    return 1 - math.prod(-math.expm1(-each) / each for each in exposures)


@pytest.mark.parametrize(("valve", "transmitter"), [(30, 41), (23, 37), (67, 100)])
@pytest.mark.parametrize(
    "keys", [{}, {"mission_time": "1 year"}, {"mission_time": "1 year", "header": {"rate": "1 FIT", "mttr": "1 h"}}]
)
def test_the_pfd_is_that_of_whole_cycles_of_each_event(valve, transmitter, keys):
    found = silcase.assess(study(valve, transmitter, **keys)).functions["f"]
    assert found.pfd == pytest.approx(in_series(valve * MONTH, transmitter * MONTH), rel=0.005)


def test_so_is_that_of_a_barrier():
    threat = {"name": "upset", "rate": "0.01 /year", "barriers": [{"tree": "t"}]}
    hazards = {"h": {"tolerable_risk": "1e-4 /year", "threats": [threat]}}
    found = silcase.assess(study(30, 41, hazards=hazards)).hazards["h"]
    assert found.risk == pytest.approx(0.01 * in_series(30 * MONTH, 41 * MONTH), rel=0.005)
    assert found.passed is False


def test_an_event_that_is_never_repaired_ages_only_for_the_mission():
    found = silcase.assess(study(30, 41, {"rate": "1e-6 /h"}, mission_time="41 months")).functions["f"]
    assert found.pfd < in_series(30 * MONTH, 41 * MONTH) + 1e-6 * 41 * MONTH / 2


def test_a_plan_gains_nothing_by_intervals_that_seldom_meet():
    plan = silcase.plan(study(12, 12))
    assert plan.passed
    assert in_series(plan.intervals["XV-1"], plan.intervals["PT-1"]) < 1.005e-2
