"""Two channels whose tests seldom fall together. Times are in months, and the rate is so low that q = λ·age."""

from itertools import pairwise

import pytest

from silcase.methods.hardware.model import Device, Maintenance, Voting
from silcase.methods.plant.averages import mean_chance
from silcase.methods.plant.groups import Group
from silcase.methods.plant.nested import formula_of
from tests.support import near

MONTH, RATE = 730, 1e-12


def figure(*intervals):
    channels = tuple((Device("d", RATE, 0.0, Maintenance(each * MONTH, 0.0, 0.0)),) for each in intervals)
    return mean_chance(*formula_of(Group(Voting(1, 2), channels))) / (RATE * MONTH) ** 2


def means(first, second, last):
    """The mean of the product of the two ages, from a common start until each test."""
    tests = sorted({*range(0, last + 1, first), *range(0, last + 1, second)})
    total, found = 0.0, {}
    for start, end in pairwise(tests):
        a, b, span = start % first, start % second, end - start
        total += a * b * span + (a + b) * span**2 / 2 + span**3 / 3
        found[end] = total / end
    return found


@pytest.mark.parametrize("first", [9, 12, 18, 25, 36, 48, 60, 80, 96, 120, 160, 240])
def test_tests_that_meet_within_a_plants_life_are_averaged_until_they_do(first):
    for second in (each for each in range(2, first) if (240 // first * first) % each == 0):
        end = 240 // first * first
        assert figure(first, second) == near(means(first, second, end)[end], 1e-6)


@pytest.mark.parametrize("first", [12, 13, 24, 31, 47, 60, 77, 96, 120, 160])
def test_the_worst_mean_until_a_test_between_20_and_40_years_counts_or_else_the_long_run(first):
    for second in (each for each in (23, 29, 37, 53, 59, 61, 79, 97, 113, 127, 157, 239) if each != first):
        found = means(first, second, first * second + 480)
        in_second_life = max(mean for end, mean in found.items() if 240 <= end <= 480)
        long_run, worked_out = found[first * second], figure(first, second)
        assert max(in_second_life * (1 - 1e-6), 0.985 * long_run) < worked_out
        assert worked_out < max(in_second_life * (1 + 1e-6), 1.04 * long_run)


@pytest.mark.parametrize(("first", "second"), [(61, 29), (130, 59), (300, 119)])
def test_tests_that_meet_only_after_centuries_lose_under_one_percent_of_their_long_run(first, second):
    assert figure(first, second) > 0.992 * means(first, second, first * second)[first * second]
