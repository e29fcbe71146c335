import math

import pytest

from silcase.methods.risk import dependence
from tests.support import near


@pytest.mark.parametrize("peaks", [(), (3,), (1, 4), (2, 2), (2, 2, 2), (2, 3, 4), (2.5, 3)])
def test_layers_that_are_tested_together_fail_as_the_integral_of_their_product(peaks):
    midpoints = [(step + 0.5) / 1000 for step in range(1000)]
    mean = sum(math.prod(peak * u ** (peak - 1) for peak in peaks) for u in midpoints) / 1000
    assert dependence.tested_together(peaks) == near(mean, 1e-5)
