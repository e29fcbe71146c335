"""The terms that safety manuals add: outages, late diagnostics and the margin of field data, by their formulas."""

import math

import numpy as np
import pytest

from silcase.methods.hardware.markov import group_figures
from silcase.methods.hardware.model import Channel, Device, Maintenance, VotedGroup, Voting
from silcase.methods.hardware.simplified import Terms, largest, latency_term, weighted, while_one_is_out
from tests.support import near

YEAR = 8760


def device(name="d", hidden=1e-7, shown=0.0, duration=0.0, **keys):
    return Device(name, hidden, shown, Maintenance(YEAR, 0.0, 0.0, test_duration=duration), **keys)


def group(needed, count, *series, **keys):
    return VotedGroup(Voting(needed, count), (Channel(series),) * count, **keys)


@pytest.mark.parametrize(("unseen", "safe", "detected"), [({}, 4, 2), ({"unseen": (0.25, 0.5)}, 2, 1.5)])
def test_the_margin_of_field_data_earns_nothing(unseen, safe, detected):
    found = Device("d", 1.0, 2.0, lambda_s=4.0, **unseen)
    expected = (safe + detected) / (safe + detected + 1), detected / (detected + 1)
    assert (found.sff, found.diagnostic_coverage) == near(expected)


def test_a_device_is_failed_until_its_test_and_through_each_repair():
    assert Device("d", 2.0, 3.0, Maintenance(100, 5, 7)).time_failed == 2 * (50 + 7) + 3 * 5


def test_a_channel_is_out_for_the_longest_of_the_tests_that_fall_together():
    series = device("a", hidden=0.0), device("b", hidden=0.0, duration=2), device("c", hidden=0.0, duration=8)
    assert Terms(group(1, 1, *series), on_demand=True).total() == near(8 / YEAR)


def test_the_weakest_channels_that_defeat_the_vote_set_its_common_cause():
    channels = tuple(Channel((device(hidden=rate),)) for rate in (1.0, 4.0, 9.0))
    assert VotedGroup(Voting(2, 3), channels, cause_in_worst=True).common_rates == (near(6), 0)


def test_a_device_that_stands_twice_in_a_channel_is_listed_once():
    assert group(1, 1, twice := device(), twice).devices == (twice,)


def test_times_are_weighted_by_rate_and_may_be_arrays():
    assert (weighted([1, 3], [4.0, 8.0]), list(largest([2.0, np.array([1.0, 3.0])]))) == (7, [2, 3])


@pytest.mark.parametrize(
    ("count", "on_detected", "on_demand", "added"),
    [(2, "continue", False, 2e-6), (3, "continue", False, 0.1 * 4e-6), (2, "trip", False, 0), (2, "continue", True, 0)],
)
def test_detected_failures_count_during_a_test_where_nothing_acts_on_them(count, on_detected, on_demand, added):
    found = group(1, count, device(hidden=0.0, shown=2e-6), beta_d=0.1, on_detected=on_detected)
    assert while_one_is_out(found, found.channels[0], on_demand) == near(added)


LATE = device("late", hidden=0.0, shown=2e-6, diagnostic_interval=10)


@pytest.mark.parametrize(
    ("on_detected", "on_demand", "added"), [("trip", True, 1e-5), ("trip", False, 0), ("continue", True, 0)]
)
def test_a_trip_waits_for_half_the_diagnostic_interval(on_detected, on_demand, added):
    assert latency_term(group(1, 1, LATE, device(), on_detected=on_detected), on_demand) == near(added)


@pytest.mark.parametrize(
    ("found", "on_demand", "figure"),
    [
        (group(1, 1, LATE, device(hidden=0.0, duration=0.99 * YEAR), on_detected="trip"), True, 0.99 + 1e-5),
        (group(2, 2, device(hidden=0.0, duration=0.6 * YEAR)), True, 1),
        # While one is out, the other fails at λ. Otherwise both must, at λ²T.
        (group(1, 2, device(hidden=1e-9, duration=87.6)), False, 2 * 0.01 * 1e-9 + 1e-18 * YEAR),
    ],
)
def test_a_markov_figure_adds_the_outages_and_the_wait_for_diagnostics(found, on_demand, figure):
    assert group_figures([found], on_demand)[0].value == near(figure, 1e-6)


def test_models_that_are_solved_together_keep_their_own_figures():
    rates = 1e-7, 1e-6, 1e-5, 3e-5, 1e-4
    figures = [each.value for each in group_figures([group(1, 1, device(hidden=rate)) for rate in rates], True)]
    assert figures == near([1 + math.expm1(-rate * YEAR) / (rate * YEAR) for rate in rates], 1e-6)


def test_each_of_them_is_followed_until_it_has_settled():
    """λ/(λ + μ), with a repair that takes ten test intervals."""
    rates, upkeep = (1e-2, 1e-3, 1e-6, 1e-7, 1e-8), Maintenance(YEAR, 10 * YEAR, 0.0)
    figures = group_figures([group(1, 1, Device("d", 0.0, rate, upkeep)) for rate in rates], True)
    assert [each.value for each in figures] == near([rate / (rate + 0.1 / YEAR) for rate in rates], 1e-6)
