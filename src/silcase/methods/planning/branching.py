"""Where a dear test has few intervals to choose from, the relaxed plan is far from any real one."""

import heapq
from collections.abc import Sequence
from itertools import count
from typing import NamedTuple

import numpy as np

from silcase.methods.planning.circuit import Circuit, Vector
from silcase.methods.planning.relaxation import Relaxed, relaxed

_WORTH_A_BRANCH = 0.01
"""Of the whole cost."""


class Branch(NamedTuple):
    bounds: tuple[Vector, Vector]
    found: Relaxed


def rounded_down(options: Sequence[Vector], intervals: Vector) -> Vector:
    """The optimiser stops a little short of a bound, which must not cost a whole step."""
    pairs = zip(options, intervals * 1.002, strict=True)
    return np.array([each[max(each.searchsorted(interval, "right") - 1, 0)] for each, interval in pairs])


def best_branch(
    circuit: Circuit, factors: Vector, costs: Vector, options: Sequence[Vector], start: Relaxed, splits: int
) -> Branch:
    """By branch and bound, cut short after so many splits. No other branch has a lower `least_cost`."""
    order, waiting = count(), list[tuple[float, int, Branch]]()

    def add(lowest: Vector, highest: Vector, above: Relaxed, least: float) -> None:
        found = relaxed(circuit, factors, costs, (lowest, highest), above)
        found = found._replace(least_cost=max(found.least_cost, least))
        heapq.heappush(waiting, (found.least_cost, next(order), Branch((lowest, highest), found)))

    add(np.array([each[0] for each in options]), np.array([each[-1] for each in options]), start, 0.0)
    for _ in range(splits):
        (lowest, highest), found = waiting[0][2]
        below = rounded_down(options, found.intervals)
        losses = np.where(below < highest, costs * (1 / below - 1 / found.intervals), 0.0)
        # A bound from prices that have not settled can be below 0.
        if losses[place := int(losses.argmax())] <= _WORTH_A_BRANCH * max(found.least_cost, 0.0):
            break
        heapq.heappop(waiting)
        shorter, longer = highest.copy(), lowest.copy()
        shorter[place], longer[place] = below[place], options[place][options[place].searchsorted(below[place]) + 1]
        add(lowest, shorter, found, found.least_cost)
        add(longer, highest, found, found.least_cost)
    return waiting[0][2]
