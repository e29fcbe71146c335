"""The laws that a tree gets on a worse reading: of like events, and of uncertain rates."""

import pytest

from silcase.methods.hardware.model import Device
from silcase.methods.trees.laws import Exponential
from silcase.methods.trees.periodic import PeriodicTest
from silcase.sections.trees.doubts import _likeness, at_90_percent, worst_law

KEPT, REPAIRED, SLOWLY = (Exponential(1e-6, repair) for repair in (0.0, 0.1, 0.01))
MONTHLY, YEARLY = (PeriodicTest(1e-6, interval, interval) for interval in (730, 8760))


@pytest.mark.parametrize(
    ("one", "other", "alike"),
    [
        (MONTHLY, YEARLY, True),
        (REPAIRED, SLOWLY, True),
        (KEPT, REPAIRED, True),
        (KEPT, YEARLY, True),
        (KEPT, Exponential(2e-6), False),
    ],
)
def test_events_of_one_rate_are_alike_however_their_failures_end(one, other, alike):
    assert (_likeness(one) == _likeness(other)) is alike


@pytest.mark.parametrize(
    ("laws", "worst"),
    [([Exponential(2e-6, 0.1), SLOWLY], Exponential(2e-6, 0.01)), ([MONTHLY, YEARLY], YEARLY), ([YEARLY] * 2, YEARLY)],
)
def test_their_common_cause_has_the_highest_rate_and_lasts_longest(laws, worst):
    assert worst_law(laws, 8760) == worst


def test_a_rate_that_is_certain_is_its_own_90th_percentile():
    assert at_90_percent(Device("d", 1e-6)).lambda_du == 1e-6
