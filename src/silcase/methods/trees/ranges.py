"""The least and the greatest value of a law over spans of time in which it has no jump."""

from itertools import product

import numpy as np

from silcase.methods.trees.averaging import Vector
from silcase.methods.trees.computed import PROBABILITY, Computed, operation
from silcase.methods.trees.imperfect_test import ImperfectTest
from silcase.methods.trees.laws import Law, Share, Tested
from silcase.methods.trees.periodic import AnyOf, Clocked, PeriodicTest

_ONE_WAY = {"add", "sub", "mul", "neg", "min", "max", "mean", "exp", "sqrt", "log", "log10", "exponential", "Weibull"}
"""Operations that move in one direction with each argument while the others are held, so extremes lie at corners."""
_ONE_WAY |= {"ite", "lt", "gt", "leq", "geq", "floor", "ceil", PROBABILITY}
_MOST_VARYING = 8


def _of_expression(law: Computed, starts: Vector, ends: Vector) -> tuple[Vector, Vector]:
    """By interval arithmetic. What is not known is infinite."""
    sides = [
        (0 * starts + each,) if isinstance(each, float) else range_of(each, starts, ends) for each in law.arguments
    ]
    is_known = np.all([np.isfinite(end) for side in sides for end in side], axis=0)
    if law.operation == "div":
        is_known &= np.all([side[0] * side[-1] > 0 for side in sides[1:]], axis=0)
    elif law.operation == "pow":
        is_known &= sides[0][0] >= 0
    elif law.operation not in _ONE_WAY:
        is_known[:] = False
    corners = np.full((1, len(starts)), np.nan)
    if len(law.parts) <= _MOST_VARYING:
        with np.errstate(all="ignore"):
            corners = np.array([operation(law.operation)(*corner) for corner in product(*sides)], np.float64)
    is_known &= ~np.isnan(corners).any(axis=0)
    least, most = (0.0, 1.0) if law.operation == PROBABILITY else (-np.inf, np.inf)
    return np.where(is_known, corners.min(axis=0), least), np.where(is_known, corners.max(axis=0), most)


def ceiling_of(law: Law) -> float:
    """What it exceeds at no time, whatever its jumps."""
    match law:
        case Share():
            return float(law.of(np.array([ceiling_of(law.law)]))[0])
        case Clocked():
            return ceiling_of(law.law)
        case Tested(device=device):
            exposure = device.lambda_du * sum(share * interval for share, interval in device.upkeep.reveals)
            return min(float(law.at(np.zeros(1))[0]) + exposure, 1.0)
    return 1.0


def range_of(law: Law, starts: Vector, ends: Vector) -> tuple[Vector, Vector]:
    match law:
        case Computed():
            return _of_expression(law, starts, ends)
        case Share():
            least, most = range_of(law.law, starts, ends)
            return law.of(least), law.of(most)
        case Clocked():
            return range_of(law.law, law.clock.at(starts), law.clock.at(ends))
        case AnyOf():
            found = np.zeros((2, len(starts)))
            for each in law.laws:
                found += (1 - found) * np.array(range_of(each, starts, ends))
            return found[0], found[1]
    first, last = law.at(starts), law.at(ends)
    if not isinstance(law, PeriodicTest | ImperfectTest):
        return np.minimum(first, last), np.maximum(first, last)
    # While a repair ends it falls and then rises, but it never rises faster than the item fails.
    rate = law.failure_rate if isinstance(law, PeriodicTest) else max(law.rate, law.rate_in_test)
    rise = rate * (ends - starts)
    return np.maximum(last - rise, 0), np.minimum(first + rise, 1)
