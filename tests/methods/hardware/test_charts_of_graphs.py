"""The curve by which a Markov graph is solved together with other layers."""

import math

import numpy as np
import pytest

from silcase.methods.hardware.markov import graph_chart, graph_clock
from silcase.methods.hardware.model import MarkovGraph
from tests.support import near

YEAR, RATE = 8760.0, 1e-5


def graph(*transitions, **keys):
    states = tuple(dict.fromkeys(state for each in transitions for state in each[:2]))
    return MarkovGraph(states, transitions, frozenset(each for each in states if "failed" in each), **keys)


def chart(*transitions, **keys):
    return tuple(map(np.array, graph_chart(graph(*transitions, **keys))))


def mean(times, chances):
    return np.diff(times) @ (chances[1:] + chances[:-1]) / 2 / times[-1]


def hidden_mean(exposure):
    return 1 + math.expm1(-exposure) / exposure


@pytest.mark.parametrize("exposure", [1, 3])
def test_straight_lines_under_a_curve_that_flattens_are_raised_to_its_mean(exposure):
    times, chances = chart(("ok", "failed", exposure / YEAR), mission=YEAR)
    assert mean(times, chances) == near(hidden_mean(exposure), 1e-8)


def test_a_curve_that_steepens_is_not_lowered_to_its_mean():
    times, chances = chart(("ok", "worn", RATE), ("worn", "failed", RATE), mission=YEAR)
    assert (times[-1], chances.max()) == near((YEAR, 1 - math.exp(-RATE * YEAR) * (1 + RATE * YEAR)), 1e-8)


def test_no_chance_is_raised_above_one():
    assert chart(("ok", "failed", 30 / YEAR), mission=YEAR)[1].max() == 1


def test_a_graph_that_never_fails_has_a_flat_chart():
    assert not chart(("ok", "failed", 0.0), mission=YEAR)[1].any()


@pytest.mark.parametrize("years", [1, 12])
def test_the_chart_follows_the_curve_between_each_two_tests_of_a_mission(years):
    renewed = {"restores": (("worn", "ok"), ("failed", "ok")), "proof_test": YEAR, "mission": years * YEAR}
    times, chances = chart(("ok", "worn", RATE), ("worn", "failed", RATE), **renewed)
    ages = np.linspace(0.4, 0.99, 20) * YEAR
    expected = 1 - np.exp(-RATE * ages) * (1 + RATE * ages)
    assert np.interp((years - 1) * YEAR + ages, times, chances) == near(expected, 0.005)


def test_what_is_repaired_within_hours_is_at_its_level_straight_after_each_test():
    renewed = {"restores": (("failed", "ok"),), "proof_test": YEAR, "mission": 2 * YEAR}
    times, chances = chart(("ok", "failed", RATE), ("failed", "ok", 1.0), **renewed)
    assert np.interp([1, YEAR + 1], times, chances) == near([RATE / (1 + RATE)] * 2, 1e-6)


def test_the_clock_is_that_of_the_reading_with_the_worse_pfd_although_the_other_fails_more_often():
    """If a trip renews nothing, the wear stays for the plant's life. Its failures are rarer, but last far longer."""
    new = (("ok", "briefly failed", 1e-4), ("briefly failed", "ok", 1.0), ("ok", "worn", 1e-4))
    worn = (("worn", "failed", 1e-6), ("failed", "worn", 1e-3), ("worn", "tripped", 1e-2))
    assert graph_clock(graph(*new, *worn)) == (20 * YEAR,)
