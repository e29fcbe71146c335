"""Laws near certainty, past their first cycle, or with a step deep inside."""

import numpy as np
import pytest

from silcase.methods.trees.computed import Computed, Time
from silcase.methods.trees.laws import Constant, Exponential, Share
from silcase.methods.trees.periodic import Charted, FailedAtStart
from tests.support import near

START = np.array([0.0])


@pytest.mark.parametrize(
    ("share", "common", "chance"), [(1.5, True, 1 - 0.5**1.5), (0.2, True, 0.1), (1.5, False, 0.75)]
)
def test_only_the_cause_of_many_members_in_series_is_a_multiple_of_the_rate(share, common, chance):
    assert Share(Constant(0.5), share, common).at(START)[0] == near(chance)


@pytest.mark.parametrize("share", [1.0, 3.0])
def test_a_multiple_of_a_certain_event_is_certain(share):
    assert Share(Constant(1.0), share, common=True, of_rate=True).at(START)[0] == near(1)


def test_a_settled_event_has_its_long_run_value_at_time_zero():
    assert Exponential(1.0, 3.0, is_settled=True).at(START)[0] == near(0.25)


def test_an_event_that_is_surely_failed_at_the_start_is_no_more_than_certain():
    assert FailedAtStart(1.0, Exponential(1.0, 3.0, is_settled=True)).at(START)[0] == 1


def test_a_chart_starts_over_with_each_of_its_cycles():
    chart = Charted(0.1, (0.0, 4.0, 10.0), (0.0, 0.1, 0.4), (10.0, 4.0))
    assert chart.at(np.array([2.0, 12.0, 27.0])) == near([0.05, 0.05, 0.25])
    assert sorted(set(chart.jumps(30))) == [0, 4, 10, 14, 20, 24, 30]


def test_a_step_in_any_one_argument_is_a_step_of_the_whole():
    assert Computed("sub", (Time(), Computed("floor", (Time(),)))).has_steps
    assert not Computed("exp", (Computed("neg", (Time(),)),)).has_steps
