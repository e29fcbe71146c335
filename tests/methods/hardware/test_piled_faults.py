"""Several hidden faults in one channel, against the time average of independent faults that each age by themselves."""

import math

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from silcase.methods.hardware.model import Channel, Device, Maintenance, PartialTest, VotedGroup, parse_voting
from silcase.methods.hardware.schedule import Routine, calendar
from tests.methods.hardware.one_model import markov_figure
from tests.support import near


def exposure(devices, times):
    """Σ λ·age. Each rarer test restarts the count of the more frequent ones."""
    total = 0
    for device in devices:
        upkeep = device.maintenance
        early = upkeep.partial_test or PartialTest(upkeep.proof_test, 0)
        renewed = times % (upkeep.mission or math.inf)
        tested = renewed % upkeep.proof_test
        ages = early.coverage * (tested % early.interval) + (upkeep.test_coverage - early.coverage) * tested
        total = total + device.lambda_du * (ages + (1 - upkeep.test_coverage) * renewed)
    return total


def exact(devices, channels, beta, cycle):
    """The PFD of 1 out of N, by the midpoint rule."""
    aged = exposure(devices, (np.arange(cycle * 8) + 0.5) / 8)
    return np.mean(1 - np.exp(-beta * aged) * (1 - (1 - np.exp(-(1 - beta) * aged)) ** channels))


def modelled(devices, channels, beta):
    group = VotedGroup(parse_voting(f"1oo{channels}"), (Channel(tuple(devices)),) * channels, beta=beta)
    return markov_figure(group, True).value


def every(interval, *more, rate=1e-3):
    return Device("d", rate, 0, Maintenance(interval, 0, 0, *more))


@pytest.mark.parametrize(("channels", "beta"), [(1, 0), (2, 0), (2, 0.2), (3, 1)])
@pytest.mark.parametrize(
    "devices",
    [
        [every(100, 0.7, 600)],
        [every(250, 0.8, 600, PartialTest(40, 0.5))],
        [every(100), every(300)],
        [every(70, 0.9, 600), every(140, 0.6, 600)],
    ],
)
def test_a_fault_that_is_found_soon_does_not_keep_out_one_that_is_found_late(devices, channels, beta):
    assert modelled(devices, channels, beta) == near(exact(devices, channels, beta, 600), 1e-5)


@settings(max_examples=30)
@given(st.lists(st.sampled_from([20, 30, 40, 60, 100, 150, 200, 300]), min_size=2, max_size=4), st.integers(1, 2))
def test_devices_in_series_are_never_too_low_whenever_they_are_tested(intervals, channels):
    devices, beta = [every(each, rate=3e-4) for each in intervals], 0.1 * (channels - 1)
    expected = exact(devices, channels, beta, 600)
    assert expected * (1 - 1e-4) <= modelled(devices, channels, beta) <= expected * 1.06


ROUTINES = st.builds(
    Routine, st.sets(st.integers(1, 12), min_size=1, max_size=3).map(sorted).map(tuple), st.integers(0, 1)
)


@given(ROUTINES, ROUTINES)
def test_a_routine_outlasts_only_one_that_tests_whenever_it_does(one, other):
    assert not one.outlasts(other) or all(1 in tested for _, tested in calendar((one, other)).phases if 0 in tested)


@pytest.mark.parametrize(("years", "is_marked"), [(3, True), (4, False)])
def test_the_report_explains_the_state_of_faults_that_are_found_on_different_days(run, tmp_path, years, is_marked):
    (tmp_path / "s.yaml").write_text(
        "format: 1\ndevices: {a: &d {lambda_du: 900 FIT, mttr: 0 h, proof_test: 2 years},"
        f" b: {{<<: *d, proof_test: {years} years}}}}\n"
        "functions: {F: {mode: low demand, subsystems: [{name: s, channels: [[a, b]]}]}}"
    )
    run("check", tmp_path / "s.yaml", "--report", tmp_path / "s.html")
    report = (tmp_path / "s.html").read_text("utf-8")
    assert ("DU1+" in report, "is marked +" in report) == (is_marked, is_marked)
