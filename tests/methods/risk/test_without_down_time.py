"""A protection whose failures last until its renewal."""

import math

from silcase.methods.risk.high_demand import Exposure
from silcase.methods.risk.individual import Scenario
from tests.support import near


def test_a_failure_lasts_until_the_renewal_unless_a_down_time_is_given():
    """With δT = 2, demands meet the share 1 − (1 − exp(−δT))/δT of the failures."""
    assert Exposure(Scenario("threat", 2 / 8760), 8760).met == near(1 - (1 - math.exp(-2)) / 2)
