import math
from dataclasses import replace

import pytest

from silcase.methods.hardware.model import Device, Maintenance
from silcase.methods.trees import laws
from silcase.methods.trees.analysis import solve
from silcase.methods.trees.laws import Constant, Exponential
from silcase.methods.trees.model import FaultTree, Gate, Limits, Logic
from silcase.methods.trees.subsystem import TreeModel, whole_cycles
from tests.support import near


def every(hours, rate=1e-4):
    return laws.Tested(Device("d", rate, 0, Maintenance(hours, 0, 0)))


def model(*events, kind="or", mission=8760, **keys):
    named = {f"e{index}": law for index, law in enumerate(events)}
    return TreeModel("t", FaultTree(Logic({"top": Gate(kind, tuple(named))}, named), "top", mission), **keys)


def solved(*events, **keys):
    found = model(*events, **keys)
    return replace(found, solved=solve(found.tree, Limits(), lambda: None))


def hidden_mean(exposure):
    """The mean of 1 − e^(−λt) over an interval, with λT given."""
    return 1 + math.expm1(-exposure) / exposure


@pytest.mark.parametrize(
    ("intervals", "least", "end"),
    [
        ((), 50, 50),
        ((10,), 0, 10),
        ((10,), 30, 30),
        ((10,), 31, 40),
        ((0.1,), 0.1 * 3, 0.3),
        ((4, 6), 13, 24),
        ((4, 6), 11, 12),
        ((21, 22), 0, 22),
        ((4e4 / 3, 2e4), 1, 4e4),
        ((20, 21), 1, 420),
        ((21, 22), 1, 22),
        ((1e6, 1e6 + 0.5), 1, 1e6 + 0.5),
        ((4e5, 6e5 + 1), 1, 6e5 + 1),
    ],
)
def test_whole_cycles_end_where_all_tests_fall_together_or_else_with_the_rarest(intervals, least, end):
    assert whole_cycles(model(Constant(0.1), *map(every, intervals)).tree.logic, least) == near(end)


def test_the_mission_covers_the_stated_proof_test():
    assert [model(Exponential(1e-6), mission=0.5, proof_test=t).mission for t in (None, 0.25, 900)] == [0.5, 0.5, 900]


def test_a_failure_stays_hidden_until_the_rarest_test_or_for_the_whole_mission():
    found = model(every(100), every(400)), model(every(100), Exponential(1e-6), mission=1000), model(Constant(0.1))
    assert [each.renewal for each in found] == [400, 1000, None]


def test_a_rate_needs_an_event_with_a_rate_in_every_cut_set_and_no_negation():
    assert model(every(100), Constant(0.1), kind="and").gives_a_rate
    assert model(every(100), Constant(0)).gives_a_rate
    assert not model(every(100), Constant(0.1)).gives_a_rate
    assert not model(every(100), every(200), kind="xor").gives_a_rate


@pytest.mark.parametrize("mission", [500, 4000, 6000])
def test_a_mission_that_ends_between_tests_does_not_flatter_the_closed_form(mission):
    found = solved(every(4000), mission=mission)
    assert (found.figure(True).value, found.figure(False).value) == near((hidden_mean(0.4), 1e-4), 1e-6)


def test_the_pfh_of_two_channels_is_the_closed_form_over_the_time_spent_working():
    # Both have failed by the test with the chance (1 − e^(−λT))², and are down for the mean of (1 − e^(−λt))².
    down = 2 * hidden_mean(0.4) - hidden_mean(0.8)
    found = solved(every(4000), every(4000), kind="and")
    assert found.figure(False).value == near((1 - math.exp(-0.4)) ** 2 / 4000 / (1 - down), 1e-6)


def test_a_change_of_devices_changes_the_figure_without_solving_again():
    found = solved(every(4000), Constant(0.5), kind="and").with_devices(lambda each: replace(each, lambda_du=2e-4))
    assert [device.lambda_du for device in found.devices] == [2e-4]
    assert found.figure(True).value == near(0.5 * hidden_mean(0.8), 1e-6)


def test_n_tested_channels_peak_at_n_plus_one_times_their_mean():
    peaks = [solved(*[every(100, 1e-9)] * count, kind="and", mission=100).peak_to_mean for count in (1, 2)]
    assert peaks == near([2, 3], 1e-5)
    assert solved(Constant(0)).peak_to_mean == 1


def test_a_mission_is_open_to_question_unless_the_study_states_it():
    assert not model(Exponential(1e-6)).mission_stated


def test_two_channels_whose_tests_seldom_meet_peak_when_they_do():
    """Each is then at twice its mean, and in the long run their ages are independent."""
    pair = solved(every(3000, 1e-9), every(4100, 1e-9), kind="and", mission=4100)
    assert pair.peak_to_mean == near(4, 0.05)
