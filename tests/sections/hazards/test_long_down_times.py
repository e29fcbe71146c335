"""A high-demand protection whose failures last longer than half a test interval. All rates are illustrative."""

import math

import pytest

STUDY = """
devices: {{relay: {{lambda_du: 20 FIT, lambda_dd: 900 FIT, proof_test: 1 day, mttr: 72 h}}}}
functions:
  trip: {{mode: high demand, subsystems: [{{name: all, {subsystem}}}]}}
hazards:
  H:
    threats: [{{name: surge, rate: {rate} /year, barriers: [{{name: relief, pfd: 0.01}}]}}]
    protection: {{function: trip}}
"""
LEFT_FAILED_BY_A_TEST = """proof_test: 1 year, markov: {
    states: [tested, running, failed], dangerous: [failed], restores: {running: tested, failed: tested},
    transitions: [{from: tested, to: running, time: 1 h}, {from: tested, to: failed, rate: 1e-3 /h},
        {from: running, to: failed, rate: 0.01 FIT}]}"""
FAILING_EVENLY = """proof_test: 1 year, markov: {
    states: [running, failed], dangerous: [failed], restores: {failed: running},
    transitions: [{from: running, to: failed, rate: 200 FIT}]}"""


@pytest.fixture
def risk(check):
    return lambda subsystem, rate: check(STUDY.format(subsystem=subsystem, rate=rate))["hazards"]["H"]["risk"]


@pytest.mark.parametrize("demands", [0.1, 1, 4])
def test_a_failure_at_a_test_waits_a_whole_interval_for_a_demand(risk, demands):
    """One test in 1001 leaves it failed, and the chance of a demand within the year is 1 − e^−δ."""
    assert risk(LEFT_FAILED_BY_A_TEST, 100 * demands) == pytest.approx(-math.expm1(-demands) / 1001, rel=2e-3)


def test_a_graph_that_fails_evenly_waits_half_an_interval(risk):
    assert risk(FAILING_EVENLY, 400) == pytest.approx(200e-9 * 8760 * (1 - (1 - math.exp(-4)) / 4), rel=1e-3)


def test_a_demand_meets_a_repair_that_outlasts_the_tests(risk):
    """Ten demands a year race with the repair, and come first with δ/(δ + μ)."""
    exact = 900e-9 * 8760 * 10 / (10 + 8760 / 72) + 20e-9 * 8760 * 10 / 365 / 2
    assert exact <= risk("device: relay, on_detected: continue", 1000) < 1.1 * exact


def test_a_repair_after_a_trip_meets_no_demand(risk):
    """Only λDU counts, with δT/2."""
    assert risk("device: relay", 1000) == pytest.approx(20e-9 * 8760 * 10 / 365 / 2, rel=0.02)
