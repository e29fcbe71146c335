"""What the proof tests of compared channels add to their hazard rate."""

import pytest

from silcase.methods.hardware.compared import ComparedChannel, ComparedGroup, rate_under_test
from silcase.methods.hardware.model import Device, Maintenance
from tests.support import near


@pytest.mark.parametrize("upkeep", [None, Maintenance(8000, 0, 0)])
def test_only_a_channel_that_is_out_for_its_test_adds_a_rate(upkeep):
    """The other channel fails during the test: λ·duration/T."""
    devices = Device("a", 0, 1e-5, Maintenance(8000, 0, 0, test_duration=8)), Device("b", 0, 3e-5, upkeep)
    group = ComparedGroup(tuple(ComparedChannel(each, 1e-3, 0) for each in devices))
    assert rate_under_test(group) == near(3e-5 * 8 / 8000, 1e-3)
