"""Over which times a figure is averaged where tests seldom fall together."""

from itertools import combinations

import numpy as np
import pytest

from silcase.methods.hardware.chain import Chain, mean_figures
from silcase.methods.hardware.schedule import MAX_PHASES, long_run
from tests.support import near

RATE = 1e-9


def renewed_after(durations, rows=1):
    phases = [(each, np.zeros(2, np.intp)) for each in durations]
    rates, entry = np.full((rows, 1), RATE), np.array([RATE, 0.0])
    return Chain(np.array([0]), np.array([1]), rates, np.array([0.0, 1.0]), entry, phases)


def mean(durations):
    return RATE * sum(each**2 for each in durations) / 2 / sum(durations)


@pytest.mark.parametrize(
    ("counted", "later"),
    [([8, 1, 1], [1] * 40), ([1] * 10 + [8], [1] * 40), ([1] * 19 + [9], [1] * 99), ([1] * 20 + [9] + [1] * 99, [])],
)
def test_the_worst_mean_counts_from_once_to_twice_the_life_or_else_that_of_the_cycle(counted, later):
    assert mean_figures(renewed_after(counted + later), True, life=10)[0] == near(mean(counted), 1e-6)


def test_a_chain_with_a_short_cycle_does_not_end_the_life_of_one_that_is_solved_with_it():
    long, short = [8, 2] + [1] * 20, [0.25] * 22
    chain = renewed_after(np.array([long, short]).T, rows=2)
    assert mean_figures(chain, True, life=10).tolist() == near([mean([8, 2]), mean(short)], 1e-6)


def missed(end, interval):
    """The share by which the mean age until then is below half the interval."""
    whole, rest = divmod(end, interval)
    return 1 - (whole * interval**2 + rest**2) / end / interval


def test_a_long_run_ends_with_the_first_rare_test_that_misses_half_a_percent_at_most():
    for short, long in combinations([7, 12, 19.5, 30, 41, 57.3, 59, 60, 100, 101, 150.7, 151], 2):
        ends = (long * count for count in range(1, 60))
        assert long_run(long, [short, long], short) == near(next(end for end in ends if missed(end, short) <= 0.005))


@pytest.mark.parametrize(("room", "end"), [(0, 41), (81, 41), (82, 82), (122, 82), (123, 123), (450, 328), (451, 451)])
def test_a_long_run_ends_at_the_best_time_that_the_limit_of_work_allows(room, end):
    assert end == min(range(41, max(room, 41) + 1, 41), key=lambda each: missed(each, 30))
    assert long_run(41, [30, 41], (room + 1e-6) / MAX_PHASES) == end
