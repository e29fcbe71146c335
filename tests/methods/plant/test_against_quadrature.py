"""Plants against their structure functions, integrated span by span from the definition of a tested event."""

import math
from itertools import pairwise

import numpy as np
import pytest

from silcase.methods.hardware.model import Device, Maintenance, Voting
from silcase.methods.plant.averages import mean_chance, mean_rate
from silcase.methods.plant.cut_sets import likeliest_cut_sets
from silcase.methods.plant.events import Event, Plant, all_of
from silcase.methods.plant.groups import Group
from silcase.methods.plant.nested import formula_of
from silcase.methods.trees.laws import Constant, Exponential
from tests.support import near

YEAR, RATE = 8760, 1e-6


def device(tag="", rate=RATE, years=1, **keys):
    return Device("d", rate, 0.0, Maintenance(years * YEAR, 0.0, 0.0, **keys), tag=tag)


def vote(needed, *members, **keys):
    return Group(Voting(needed, len(members)), tuple((each,) for each in members), **keys)


def q(time, rate=RATE, years=1):
    return -np.expm1(-rate * (time % (years * YEAR)))


def mean(chance, years=1):
    """Every test falls on a whole year."""
    nodes, weights = np.polynomial.legendre.leggauss(6)
    spans = pairwise(range(years + 1))
    return sum(weights @ chance(YEAR * (start + end + nodes) / 2) for start, end in spans) / 2 / years


@pytest.mark.parametrize(
    ("first", "second", "ends"),
    [
        (7, 4, [20, 21, 24, 28, 32, 35, 36, 40]),
        (30, 7, [21, 28, 30, 35, 210]),
        (21, 20, [20, 21, 40, 420]),
        (3, 2, [6]),
    ],
)
def test_the_average_runs_until_the_tests_meet_or_for_the_worse_of_their_whole_cycles(first, second, ends):
    expected = max(mean(lambda t: q(t, years=first) * q(t, years=second), end) for end in ends)
    assert mean_chance(*formula_of(vote(1, device(years=first), device(years=second)))) == near(expected, 1e-6)


def test_what_a_test_misses_is_averaged_over_the_whole_mission():
    imperfect = device(test_coverage=0.9, mission=10 * YEAR)
    expected = mean(lambda t: 1 - (1 - q(t, 0.9 * RATE)) * (1 - q(t, 0.1 * RATE, 10)), 10)
    assert mean_chance(*formula_of(vote(1, imperfect))) == near(expected, 1e-6)


def test_unlike_members_each_keep_all_but_beta_of_their_own_rate():
    def chance(t):
        common = q(t, 0.1 * 2e-5)
        return common + (1 - common) * q(t, 0.9e-5) * q(t, 0.9 * 4e-5)

    pair = vote(1, device(rate=1e-5), device(rate=4e-5), beta=0.1)
    assert mean_chance(*formula_of(pair)) == near(mean(chance), 1e-6)


def test_the_cause_of_a_group_with_no_redundancy_counts_where_only_some_of_its_tags_serve_again():
    plant, (a, b, c) = Plant(), map(device, "ABC")
    plant.add(vote(3, a, b, c, beta=0.1))
    both = all_of([plant.add(vote(1, a)), plant.add(vote(1, b))])
    expected = mean(lambda t: q(t, 0.1 * RATE) + (1 - q(t, 0.1 * RATE)) * q(t) ** 2)
    assert mean_chance(plant.formula(both), plant.events) == near(expected, 1e-6)


def test_like_channels_take_turns_for_their_tests_beside_one_that_has_failed():
    plant = Plant(["A"])
    top = plant.add(vote(1, *(device(tag, test_duration=87.6) for tag in "ABC")))
    expected = mean(lambda t: q(t) ** 2 + 2 * 0.01 * (q(t) - q(t) ** 2))
    assert mean_chance(plant.formula(top), plant.events) == near(expected, 1e-6)


@pytest.mark.parametrize(("count", "outage", "expected"), [(1, 0.99, 0.99), (2, 0.6, 1)])
def test_outages_add_up_to_certainty_and_no_further(count, outage, expected):
    members = [device(rate=0.0, test_duration=outage * YEAR)] * count
    assert mean_chance(*formula_of(vote(count, *members))) == near(expected)


def test_an_outage_never_lowers_a_rate():
    formula, events = formula_of(vote(1, device(test_duration=876)), detected_apart=True)
    assert mean_rate(formula, events, trips=False) == near(RATE, 1e-6)


def test_a_switchover_that_nearly_always_fails_counts_in_full():
    """2·(1 − K)·λDD·MTTR"""
    seen = Device("d", 0.0, 0.99 / 16, Maintenance(YEAR, 8.0, 8.0))
    _, events = formula_of(Group(Voting(1, 2, True), ((seen,), (seen,)), switchover=0.0))
    assert events[-1].law.probability == near(0.99)


def test_a_device_with_no_test_fails_at_its_undetected_rate_for_good():
    _, events = formula_of(vote(1, Device("d", 1e-6, 5e-6)))
    assert [each.law for each in events] == [Exponential(1e-6)]


def test_both_betas_of_any_two_channels_are_free_of_the_factor_for_the_voting():
    assert vote(2, *[device()] * 3, beta=0.15, beta_d=0.06, factor=1.5).betas_of_two == (0.1, 0.04)


def test_a_device_with_no_response_time_adds_nothing_to_its_channel():
    series = (Device("valve", RATE, response_time=2.0), Device("relay", RATE))
    assert Group(Voting(1, 1), (series,)).response_times == (2.0, False)


def cut_sets(formula, chances, most=3):
    events = [Event(Constant(chance), "given", (number,)) for number, chance in enumerate(chances)]
    found = likeliest_cut_sets(formula, events, lambda _, cut: math.prod(each.law.probability for each in cut), most)
    return [sorted(each.name[0] for each in cut.events) for cut in found]


@pytest.mark.parametrize(
    ("formula", "expected"),
    [
        ((2, (0, 1, 2)), [[1, 2], [0, 2], [0, 1]]),
        ((1, (0, 1, 2)), [[2], [1], [0]]),
        ((1, ((2, (0, 1)), 2)), [[2], [0, 1]]),
        ((2, ((1, (0, 1)), (1, (0, 2)))), [[0], [1, 2]]),
    ],
)
def test_only_minimal_cut_sets_are_listed(formula, expected):
    assert cut_sets(formula, [0.1, 0.2, 0.3], most=9) == expected


def test_the_likeliest_of_a_hundred_cut_sets_are_kept():
    assert cut_sets((1, tuple(range(100))), [1e-4 * (1 + number) for number in range(100)]) == [[99], [98], [97]]


@pytest.mark.parametrize(("count", "has_cause"), [(1, False), (2, True)])
def test_one_channel_has_a_common_cause_only_if_it_holds_several_devices(count, has_cause):
    assert Group(Voting(1, 1), ((device(),) * count,), beta=0.1).has_cause is has_cause


def test_a_pair_whose_failures_are_all_common_fails_as_one_channel_does():
    assert mean_chance(*formula_of(vote(1, device(), device(), beta=1.0))) == near(mean(q), 1e-9)


@pytest.mark.parametrize("betas", [(0.1, 0.02), (0.02, 0.1)])
def test_a_failed_tag_takes_its_group_by_the_greatest_beta_that_is_stated(betas):
    plant, pair = Plant(["A"]), [device(tag, rate=0.0) for tag in "AB"]
    top, _ = (plant.add(vote(1, *pair, beta=beta)) for beta in betas)
    assert mean_chance(plant.formula(top), plant.events) == near(0.1)


def test_both_kinds_of_failure_share_one_repair():
    """q = 1 − exp(−λDU·t)/(1 + λDU·MRT + λDD·MTTR)"""
    slow = Device("d", 1e-5, 1e-3, Maintenance(YEAR, 100.0, 1000.0))
    assert mean_chance(*formula_of(vote(1, slow))) == near(mean(lambda t: 1 - (1 - q(t, 1e-5)) / 1.11), 1e-6)
