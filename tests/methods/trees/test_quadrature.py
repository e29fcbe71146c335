"""Time averages and peaks, against integrals in closed form."""

import math

import numpy as np
import pytest

from silcase.core.errors import LimitError
from silcase.methods.trees import averaging
from silcase.methods.trees.laws import Exponential
from silcase.methods.trees.periodic import PeriodicTest
from tests.support import near


def every(interval, rate=1e-3):
    return PeriodicTest(rate, interval, interval)


def mean(x):
    return 1 + math.expm1(-x) / x


@pytest.mark.parametrize(
    ("law", "mission", "average", "peak"),
    [
        (every(100), 300, mean(0.1), 1 - math.exp(-0.1)),
        (every(100), 150, (100 * mean(0.1) + 50 * mean(0.05)) / 150, 1 - math.exp(-0.1)),
        (every(1), 2500, mean(1e-3), 1 - math.exp(-1e-3)),
        (every(100, 50), 300, mean(5000), 1),
        (Exponential(1e-12, 1), 1e4, 1e-12 * mean(1e4), 1e-12),
        (Exponential(1), 0.5, mean(0.5), 1 - math.exp(-0.5)),
    ],
)
def test_the_average_and_the_peak_of_a_law(law, mission, average, peak):
    found = averaging.course(law.at, [law], mission)
    assert (found.average, found.maximum) == (near(average, 1e-8), near(peak, 1e-7))
    times, values = np.array(found.curve).T
    assert (values.max(), values.tolist()) == (found.maximum, near(law.at(times).tolist()))
    assert (np.diff(times) >= 0).all()


def test_each_column_is_refined_until_it_is_right():
    def columns(times):
        return np.column_stack([0 * times + 1, 1e-20 * np.exp(-times), np.sqrt(times)])

    assert averaging.averages(columns, [], 100).tolist() == near([1, 1e-22, 20 / 3], 1e-8)


def test_what_is_still_rough_after_the_last_halving_counts(monkeypatch):
    monkeypatch.setattr(averaging, "_MOST_HALVINGS", 1)
    assert averaging.averages(np.sqrt, [], 100).tolist() == near([20 / 3], 1e-3)


def test_a_short_stretch_between_two_tests_counts():
    """The figure is 1 for a thousandth of an hour, and 0 otherwise."""
    found = averaging.averages(lambda times: 1.0 * ((times > 600) & (times < 600.001)), map(every, (600, 600.001)), 1e3)
    assert found.tolist() == near([1e-6], 1e-4)


def test_a_mission_may_hold_as_many_tests_as_the_limit_and_no_more(monkeypatch):
    monkeypatch.setattr(averaging, "MAX_TESTS", 15)
    laws = [every(10), every(10, 1e-4), every(20)]
    assert len(averaging.smooth_spans(laws, 100)[0]) == 10
    with pytest.raises(LimitError):
        averaging.smooth_spans(laws, 101)


def test_a_figure_is_the_same_when_it_is_worked_out_a_few_times_at_once(monkeypatch):
    monkeypatch.setattr(averaging, "_VALUES_AT_ONCE", 3)
    at, times = averaging.over_time(lambda q: q.prod(axis=1), [Exponential(0.1)] * 2, lambda: None), np.arange(10.0)
    assert at(times).tolist() == near((np.expm1(-0.1 * times) ** 2).tolist())
