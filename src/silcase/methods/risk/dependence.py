"""Upper bounds on the chance that all layers fail, where they are not independent."""

import math
from collections.abc import Sequence


def tested_together(peaks: Sequence[float]) -> float:
    """The mean of a product of layers, over the product of their means: Π p/(Σ (p − 1) + 1).

    Each p is a layer's peak over its mean, so that it grows as p·u^(p−1) while u runs from 0 to 1 between tests. No
    other timing of the tests, and no mixture of powers with the same peak, gives more.

    >>> tested_together([2, 2]) == 4 / 3
    True
    """
    return math.prod(peaks) / (sum(peaks) - len(peaks) + 1)


def raised_by(further: Sequence[float], peaks: Sequence[float]) -> float:
    """By how much that factor grows with some further layers.

    >>> raised_by([2], [2, 2])
    1.5
    """
    return tested_together([*peaks, *further]) / tested_together(peaks)
