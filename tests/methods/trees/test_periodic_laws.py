"""The laws of Open-PSA against a chain that is stepped from test to test, and against their definitions."""

import math
from dataclasses import replace

import numpy as np
import pytest
from scipy.linalg import expm

from silcase.methods.trees.common_cause import shares
from silcase.methods.trees.computed import Computed
from silcase.methods.trees.imperfect_test import ImperfectTest
from silcase.methods.trees.laws import Constant, Exponential
from silcase.methods.trees.model import CommonCause, FaultTree, Gate, Logic
from silcase.methods.trees.periodic import (
    AnyOf,
    Clock,
    Clocked,
    FailedAtStart,
    Growing,
    PeriodicTest,
    Weibull,
    ages,
    cycle,
    failing_at_each_demand,
    followed_for,
    has_constant_part,
)
from silcase.methods.trees.subsystem import TreeModel
from tests.support import near

FLAWED = ImperfectTest(2e-3, 5e-3, 1e-2, 100, 30, 0.05, 10, 0, 0.8, 0.1)
IDEAL = ImperfectTest(2e-3, 0, 1e-2, 100, 30, 0, 0, 1, 1, 0)
PLAIN = PeriodicTest(2e-3, 100, 30, 1e-2)
TIMES = np.array([5, 30, 30.5, 35, 40, 40.5, 90, 130, 137, 250, 380, 536, 777])


def stepped(law, time):
    """The states are working, failed, in repair, and working or failed under test."""
    rates = np.zeros((5, 5))
    rates[0, 1], rates[3, 4] = law.rate, law.rate_in_test
    rates[2, :2] = law.repair_rate * (1 - law.bad_restart), law.repair_rate * law.bad_restart
    rates -= np.diag(rates.sum(axis=1))
    begin, end = np.eye(5), np.eye(5)
    begin[:2] = [0, 0, 0, 1 - law.broken_by_test, law.broken_by_test], [0, 0, 0, 0, 1]
    end[3:] = [1 - law.bad_restart, law.bad_restart, 0, 0, 0], [0, 1 - law.coverage, law.coverage, 0, 0]
    state, now = np.eye(5)[0], 0
    for start in range(law.first, 1000, law.interval):
        for at, jump in ((start, begin), (start + law.duration, end)):
            if at < time:
                state, now = state @ expm(rates * (at - now)) @ jump, at
    return state @ expm(rates * (time - now)) @ [0, 1, 1, not law.available_in_test, 1]


@pytest.mark.parametrize("law", [FLAWED, replace(FLAWED, available_in_test=1, repair_rate=2e-3)])
def test_an_imperfect_test_follows_its_chain(law):
    assert law.at(TIMES) == near([stepped(law, time) for time in TIMES])


@pytest.mark.parametrize(("repair", "chain"), [(1e-2, 1e-2), (2e-3, 2e-3), (0.0, 0.0), (None, 1e9)])
def test_a_periodic_test_is_one_with_no_flaw(repair, chain):
    expected = [stepped(replace(IDEAL, repair_rate=chain), time) for time in TIMES]
    assert replace(PLAIN, repair_rate=repair).at(TIMES) == near(expected, 1e-4 if repair is None else 1e-9)


FAST = Clocked(PLAIN, Clock(speed=2, start=50, resets=(100,)))


@pytest.mark.parametrize(
    ("law", "time", "chance"),
    [
        (Weibull(100, 3, 20, 0), 70, -math.expm1(-(0.5**3))),
        (Weibull(100, 3, 20, 0), 10, 0),
        (Clocked(Exponential(1e-3), FAST.clock), 130, -math.expm1(-0.11)),
        (AnyOf((Constant(0.5), Constant(0.2))), 0, 0.6),
        (Growing(0.1, 3, 100), 150, 0.3 * 0.5**2),
        (Growing(0.5, 3, 100), 150, 0.5),
    ],
)
def test_a_law_follows_its_definition(law, time, chance):
    assert law.at(np.array([time], float)) == near([chance])


@pytest.mark.parametrize(
    ("law", "jumps"),
    [
        (FLAWED, [30, 40, 130, 140]),
        (PLAIN, [30, 130]),
        (Weibull(100, 3, 20, 0), [20]),
        (Weibull(100, 3, 300, 0), []),
        (FAST, [0, 40, 90, 100, 140, 190, 200]),
    ],
)
def test_the_breaks_within_a_mission(law, jumps):
    assert law.jumps(200) == jumps


@pytest.mark.parametrize(
    ("keys", "rate"),
    [
        ({}, 2e-3),
        ({"available_in_test": 0}, 2e-3),
        ({"duration": 1, "rate_in_test": 5e-3}, 5e-3),
        ({"duration": 1, "available_in_test": 0}, math.inf),
        ({"broken_by_test": 0.1}, math.inf),
        ({"bad_restart": 0.1}, math.inf),
    ],
)
def test_no_rate_bounds_a_test_that_itself_does_harm(keys, rate):
    assert replace(IDEAL, **keys).failure_rate == rate


def test_the_cycle_is_the_longest_interval_on_the_missions_own_clock():
    assert [cycle(Clocked(PLAIN, Clock(speed=4, resets=resets))) for resets in ((), (60,))] == [25, 60]


AGEING = Exponential(1e-3)


@pytest.mark.parametrize(
    ("law", "expected"),
    [
        (Exponential(0), False),
        (PLAIN, True),
        (replace(PLAIN, first=0), False),
        (replace(PLAIN, first=0, repair_rate=0), True),
        (Clocked(AGEING, Clock()), True),
        (Clocked(AGEING, Clock(speed=0)), False),
        (Clocked(AGEING, Clock(resets=(9,))), False),
        (Clocked(Constant(0.1), Clock()), False),
        (AnyOf((Constant(0.1), AGEING)), True),
    ],
)
def test_a_law_ages_if_no_test_ends_it_or_the_first_is_out_of_step(law, expected):
    assert ages(law) is expected


@pytest.mark.parametrize("chance", [0, 0.1])
def test_one_constant_cause_gives_a_constant_part(chance):
    assert has_constant_part(AnyOf((Constant(chance), AGEING))) is bool(chance)


MISSING = replace(IDEAL, coverage=0.5)


@pytest.mark.parametrize(
    ("law", "followed"),
    [
        (Weibull(100, 2, 150, 0), Weibull(100, 2, 150, 2 * 0.5**2 / 50)),
        (Weibull(100, 2, 300, 9), Weibull(100, 2, 300, 0)),
        (replace(MISSING, first=100), replace(MISSING, first=0)),
        (MISSING, MISSING),
        (replace(IDEAL, first=100), Clocked(replace(IDEAL, first=100), Clock(start=100))),
        (replace(PLAIN, first=0), Clocked(replace(PLAIN, first=0), Clock(start=100))),
        (PLAIN, PLAIN),
    ],
)
def test_a_law_in_a_mission_that_repeats(law, followed):
    assert followed_for(200, law) == followed


def test_a_formula_passes_each_change_on_to_its_laws_and_keeps_its_numbers():
    repaired = Exponential(1e-3, 0.1)
    formula = Computed("mul", (0.5, FailedAtStart(0.1, repaired), Weibull(100, 1, 0, 0)))
    assert failing_at_each_demand(formula).arguments[:2] == (0.5, AnyOf((Constant(0.1), repaired)))
    assert followed_for(200, formula).arguments[::2] == (0.5, Weibull(100, 1, 0, 0.01))


def test_phi_factors_are_the_shares_from_one_member_up():
    assert shares(CommonCause("pumps", ("a", "b"), "phi", (0.9, 0.1))) == {1: 0.9, 2: 0.1}


@pytest.mark.parametrize(("law", "gives_a_rate"), [(IDEAL, True), (FLAWED, False)])
def test_a_tree_has_a_rate_only_if_each_event_has_a_bounded_one(law, gives_a_rate):
    tree = FaultTree(Logic({"top": Gate("or", ("a",))}, {"a": law}), "top")
    assert TreeModel("t", tree).gives_a_rate is gives_a_rate
