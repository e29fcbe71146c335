"""The bands of IEC 61508-1, and the 1 % of them that communication may use."""

import pytest

from silcase.core.sil import COMMUNICATION_EDGES, PFH_EDGES, band


@pytest.mark.parametrize("level", [1, 2, 3, 4])
@pytest.mark.parametrize(("edges", "top"), [(PFH_EDGES, 1e-4), (COMMUNICATION_EDGES, 1e-6)])
def test_each_level_begins_just_below_its_power_of_ten(edges, top, level):
    assert [band(share * top / 10**level, edges) for share in (1, 0.999)] == [level - 1, level]
