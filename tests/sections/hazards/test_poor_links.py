"""A link that is nearly always failed, beside a layer with the same tests."""

import pytest

from tests.sections.hazards.paths import X, threat, trip
from tests.support import near


@pytest.mark.parametrize("mean", [0.9, 0.99])
def test_a_link_keeps_its_mean_where_its_peak_is_held_to_one(hazard, mean):
    """Its PFD is u^(1/m − 1) at the share u of the interval, and that of the other layer X·u."""
    keys = f"standard: EN 50159, network: closed, crc_bits: 1, failure_rate: {4 * mean / 8760:e} /h"
    first = trip("PT-1", keys="mode: low demand, links: [L]")
    found = hazard(threat("FG"), more=f"links: {{L: {{{keys}}}}}", F=first, G=trip("PT-2"))
    assert found.risk == near(0.1 * X * mean / (1 + mean), 1e-3)
