"""The bounds on an average hold for every law, against dense sampling."""

import numpy as np
import pytest

from silcase.methods.trees.analysis import analyse_tree, solve
from silcase.methods.trees.averaging import smooth_spans
from silcase.methods.trees.bounded_average import Cells, Figure
from silcase.methods.trees.computed import PROBABILITY, Computed, Time
from silcase.methods.trees.imperfect_test import ImperfectTest
from silcase.methods.trees.laws import Constant, Exponential, Share
from silcase.methods.trees.model import FaultTree, Gate, Limits, Logic
from silcase.methods.trees.periodic import AnyOf, Clock, Clocked, FailedAtStart, PeriodicTest, Weibull
from silcase.methods.trees.ranges import range_of

MISSION = 1000.0
REPAIRED = PeriodicTest(1e-3, 300, 120, 0.05)
LAWS = [
    Exponential(1e-3, 0.01),
    REPAIRED,
    Share(REPAIRED, 0.1),
    ImperfectTest(1e-3, 5e-3, 0.05, 300, 100, 0.01, 10, 0, 0.8, 0.02),
    Clocked(REPAIRED, Clock(2.0, 50.0, (400.0,))),
    AnyOf((FailedAtStart(0.3, Exponential(1e-4, 0.01)), Weibull(2000, 3, 100, 0), Constant(0.01))),
    Computed(PROBABILITY, (Computed("div", (Time(), Computed("add", (Time(), 5000.0)))),)),
    Computed(PROBABILITY, (Computed("ite", (Computed("lt", (Time(), 400.0)), 0.3, REPAIRED)),)),
    Computed(PROBABILITY, (Computed("abs", (Computed("sin", (Time(),)),)),)),
]


@pytest.mark.parametrize("law", LAWS)
def test_a_law_stays_within_its_range(law):
    starts, ends = smooth_spans([law], MISSION)
    least, most = range_of(law, starts, ends)
    for share in np.linspace(0, 1, 101):
        values = law.at(starts + share * (ends - starts))
        assert ((least - 1e-12 <= values) & (values <= most + 1e-12)).all()


@pytest.mark.parametrize("law", LAWS[:-1])
@pytest.mark.parametrize("negated", [False, True])
def test_the_bounds_hold_the_average_closely(law, negated):
    def top(q):
        return q[:, 0] * (1 - q[:, 1] if negated else q[:, 1])

    laws, times = [law, Exponential(1e-3)], (np.arange(200_000) + 0.5) * MISSION / 200_000
    values = top(np.column_stack([each.at(times) for each in laws]))
    figure = Figure(lambda q: np.column_stack([top(q), top(q)]), 1.0, np.array([False, negated]))
    (lower, upper), peak = Cells(laws, MISSION).average(figure, 0.05, np.inf)
    assert lower < values.mean() < upper < 1.051 * lower
    assert peak >= values.max()


def test_an_expression_that_jumps_too_often_counts_from_0_to_1():
    sawtooth = Computed(PROBABILITY, (Computed("mod", (Time(), 0.001)),))
    logic = Logic({"top": Gate("and", ("a", "b"))}, {"a": sawtooth, "b": Constant(0.1)})
    assert analyse_tree(FaultTree(logic, "top", MISSION)).average_bounds == pytest.approx((0, 0.1))


def test_the_favourable_side_does_not_overstate_the_peak():
    """Layers that are tested together count with their peaks, also where a study is judged by its lower bounds."""
    often = PeriodicTest(1e-3, 0.001, 0.001, 10.0)
    logic = Logic({"top": Gate("or", ("a", "b"))}, {"a": often, "b": Constant(0.01)})
    solved = solve(FaultTree(logic, "top", MISSION), Limits(), lambda: None)
    lower, upper = (side.unavailability(MISSION) for side in solved.sides)
    assert lower.limit
    # The event a is failed for about λ/μ = 1e-4 of the time.
    assert lower.average <= lower.maximum < 0.0102
    assert upper.maximum > 0.01
