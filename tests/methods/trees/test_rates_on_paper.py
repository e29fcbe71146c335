"""The rate by which like events are known, and the shares that a common cause takes of them."""

import math

import numpy as np
import pytest

from silcase.methods.hardware.model import Device, Maintenance
from silcase.methods.trees import laws
from silcase.methods.trees.common_cause import expand, shares
from silcase.methods.trees.computed import PROBABILITY, Computed, Time
from silcase.methods.trees.imperfect_test import ImperfectTest
from silcase.methods.trees.laws import Constant, Exponential, Share, usual_chance
from silcase.methods.trees.model import CommonCause, Logic
from silcase.methods.trees.periodic import AnyOf, Clock, Clocked, FailedAtStart, Weibull, nominal_rate
from silcase.methods.trees.ranges import ceiling_of
from tests.support import near

AGEING, AGE = Exponential(2e-6), Computed("mod", (Time(), 730.0))
YEARLY = laws.Tested(Device("d", 2e-6, 0.0, Maintenance(8760, 0, 0, test_duration=8.76)))


@pytest.mark.parametrize(
    ("law", "rate"),
    [
        (ImperfectTest(2e-6, 5e-3, 0.05, 300, 100, 0.01, 10, 0, 0.8, 0.02), 2e-6),
        (Weibull(5e5, 3, 100, 0), 2e-6),
        (FailedAtStart(0.3, AGEING), 2e-6),
        (Clocked(AGEING, Clock(3.0)), 6e-6),
        (Share(AGEING, 0.1), 2e-7),
        (Share(Computed("sin", (Time(),)), 0.0), 0.0),
        (AnyOf((AGEING, AGEING, Constant(0.1))), 4e-6),
        (Computed(PROBABILITY, (Computed("sub", (1.0, Computed("exp", (Computed("mul", (-2e-6, AGE)),)))),)), 2e-6),
        (Computed("add", (AGEING, 0.1, AGEING)), 4e-6),
        (Computed("div", (AGE, -5e5)), 2e-6),
        (Computed("exponential", (2e-6, Computed("mul", (3.0, AGE)))), 6e-6),
        (Computed("GLM", (0.1, 2e-6, 0.5, AGE)), 2e-6),
        (Computed("Weibull", (5e5, 3.0, 0.0, AGE)), 2e-6),
        (Computed("mul", (0.0, Computed("sin", (AGE,)))), 0.0),
        (Computed("div", (1.0, AGE)), math.inf),
        (Computed("mul", (AGE, AGE)), math.inf),
    ],
)
def test_the_rate_on_paper_is_the_factor_on_time(law, rate):
    assert nominal_rate(law) == near(rate)


@pytest.mark.parametrize(
    ("law", "chance"),
    [(YEARLY, 2e-6 * 4380 + 1e-3), (Exponential(2e-6, 0.1), 2e-5), (AGEING, math.inf), (Constant(0.1), 0.1)],
)
def test_the_usual_chance_is_the_mean_to_first_order(law, chance):
    assert usual_chance(law) == near(chance)


@pytest.mark.parametrize(("in_series", "common"), [((), 0.3), ((2,), 0.6), ((4,), 1.2)])
def test_each_member_in_series_adds_its_beta_even_beyond_the_rate_of_one(in_series, common):
    assert shares(CommonCause("g", tuple("abcde"), "beta", (0.3,), *in_series)) == {1: near(0.7), 5: near(common)}


@pytest.mark.parametrize(
    ("law", "keys", "expected"),
    [
        (Exponential(1e-3), {}, 0.1 * (1 - math.exp(-1))),
        (Exponential(1e-3), {"by_rate": True}, 1 - math.exp(-0.1)),
        (Exponential(0.03), {"by_rate": True}, 1 - math.exp(-3)),
        (Constant(0.5), {"by_rate": True}, 0.05),
    ],
)
def test_a_common_cause_takes_a_share_of_the_rate_only_if_asked_and_if_there_is_one(law, keys, expected):
    group = CommonCause("g", ("a", "b"), "beta", (0.1,))
    events = expand(Logic({}, {"a": law, "b": law}, common_causes=(group,)), **keys).events
    assert events["[a, b]"].at(np.array([1000.0]))[0] == near(expected, 1e-4)
    assert [name for name, each in events.items() if each.common] == ["[a, b]"]


@pytest.mark.parametrize(("share", "expected"), [(1.0, 1.0), (0.1, 1 - 10**-1.5)])
def test_a_share_of_the_rate_of_a_certain_failure_is_a_probability(share, expected):
    """Such a failure counts as 1 − 1e-15."""
    assert ceiling_of(Share(AGEING, share, of_rate=True)) == near(expected, 1e-4)


def test_a_share_is_of_the_probability_and_of_one_member_unless_stated():
    assert (ceiling_of(Share(AGEING, 0.1)), Share(AGEING, 0.1).common) == (0.1, False)


def test_a_common_cause_lasts_as_long_as_in_the_slowest_member():
    members = {"a": Exponential(2e-6, 0.1), "b": YEARLY}
    events = expand(Logic({}, members, common_causes=(CommonCause("g", ("a", "b"), "beta", (0.1,)),))).events
    assert events["[a, b]"].law == YEARLY
