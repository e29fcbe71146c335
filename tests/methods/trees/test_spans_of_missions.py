"""Over which times a tree is averaged, and which of its laws have another reading at their start or end."""

import pytest

from silcase.methods.trees.laws import Constant, Exponential, Share
from silcase.methods.trees.mission_end import already_in_service, may_be_a_mean
from silcase.methods.trees.periodic import PeriodicTest
from tests.methods.trees.test_subsystem import every, model, solved

MONTH, YEAR = 730, 8760
DRIFTING = (every(57 * MONTH), every(60 * MONTH))


@pytest.mark.parametrize("more", [(), (Exponential(1e-6, 0.1),), (Constant(0.1),)])
def test_tests_that_drift_are_averaged_over_a_plants_life_and_until_they_meet(more):
    assert model(*DRIFTING, *more).long_runs == (20 * YEAR, 95 * YEAR)


def test_a_plants_life_is_lengthened_to_whole_cycles_of_the_rarest_test():
    assert model(every(6 * YEAR), every(7 * YEAR)).long_runs == (21 * YEAR, 42 * YEAR)


def test_an_event_that_is_never_repaired_ties_the_tree_to_its_mission():
    assert model(*DRIFTING, Exponential(1e-6)).long_runs == ()


def test_a_very_frequent_test_limits_the_long_run():
    assert max(model(every(41 * MONTH), every(30 * MONTH), every(1)).long_runs) == 41 * MONTH


def test_a_tree_that_cannot_fail_has_no_peak():
    assert solved(Constant(0.0)).peak_to_mean == 1


@pytest.mark.parametrize("first", [0, YEAR])
def test_a_test_that_is_not_staggered_is_already_in_service(first):
    law = PeriodicTest(1e-6, YEAR, first)
    assert already_in_service(YEAR, law) == law


@pytest.mark.parametrize(("repair", "settled"), [(1, False), (49.5, False), (50.5, True), (5000, True)])
def test_a_repair_counts_as_slow_from_half_a_percent_of_the_mission(repair, settled):
    assert already_in_service(10_000, Exponential(1e-6, 1 / repair)).is_settled is settled


@pytest.mark.parametrize(
    ("law", "share", "may"),
    [(Exponential(1e-6), 0.5, True), (Exponential(1e-6), 0.1, False), (Exponential(1e-6, 0.1), 0.5, False)],
)
def test_only_half_of_a_law_that_is_never_repaired_may_be_its_mean(law, share, may):
    assert may_be_a_mean(Share(law, share)) is may
