"""The time average of a figure that jumps at tests and is smooth between them."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass

import numpy as np
from numpy.polynomial.legendre import Legendre
from numpy.typing import NDArray

from silcase.core.errors import LimitError
from silcase.core.units import Hours
from silcase.methods.trees.laws import MAX_TESTS, Law
from silcase.methods.trees.periodic import intervals

Vector = NDArray[np.float64]

_TOLERANCE = 1e-9
_MOST_HALVINGS = 30
_CURVE_STRETCHES = 400
_VALUES_AT_ONCE = 2_000_000
_SPANS_AT_ONCE = 1_000
# Lobatto's rule has a node at each end, so it cannot miss a short repair that follows a test.
# The roots are all real, but NumPy 2.5 and later give them a complex type.
NODES = np.concatenate([[-1.0], Legendre.basis(6).deriv().roots().real, [1.0]])
WEIGHTS = 1 / (42 * Legendre.basis(6)(NODES) ** 2)


@dataclass(frozen=True, slots=True)
class Course:
    average: float
    maximum: float
    curve: tuple[tuple[Hours, float], ...]
    limit: str = ""
    """The limit that kept it from being found, if any. The figures are then bounds."""


def extremes(values: Vector, cuts: NDArray[np.intp]) -> NDArray[np.intp]:
    """The indices of the highest and the lowest point between these cuts, which thin a curve and lose no peak."""
    starts = np.unique([0, *cuts[cuts < len(values)].tolist()])
    places, sizes = np.arange(len(values)), np.diff(starts, append=len(values))
    peaks = (np.repeat(pick.reduceat(values, starts), sizes) for pick in (np.minimum, np.maximum))
    return np.unique([np.minimum.reduceat(np.where(values == each, places, places[-1]), starts) for each in peaks])


def _thinned(times: Vector, values: Vector, mission: Hours) -> tuple[tuple[Hours, float], ...]:
    order = np.argsort(times, kind="stable")
    times, values = times[order], values[order]
    kept = extremes(values, np.searchsorted(times, np.linspace(0, mission, _CURVE_STRETCHES + 1)[1:-1]))
    return tuple(zip(times[kept].tolist(), values[kept].tolist(), strict=True))


def states(laws: Sequence[Law], times: Vector) -> Vector:
    """The probability of each event (columns) at each time (rows)."""
    found = np.empty((len(times), len(laws)))
    for column, law in enumerate(laws):
        found[:, column] = law.at(times)
    return found


def over_time(
    figure: Callable[[Vector], Vector], laws: Sequence[Law], tick: Callable[[], None]
) -> Callable[[Vector], Vector]:
    """A figure of the events' probabilities as one of time, worked out for a few times at once."""

    def at(times: Vector) -> Vector:
        parts = []
        for part in np.array_split(times, 1 + len(times) * len(laws) // _VALUES_AT_ONCE):
            tick()
            parts.append(figure(states(laws, part)))
        return np.concatenate(parts)

    return at


def course(figure: Callable[[Vector], Vector], laws: Iterable[Law], mission: Hours) -> Course:
    seen: list[tuple[Vector, Vector]] = []

    def noted(times: Vector) -> Vector:
        seen.append((times, values := figure(times)))
        return values

    [average] = averages(noted, laws, mission).tolist()
    times, values = map(np.concatenate, zip(*seen, strict=True))
    return Course(average, float(values.max()), _thinned(times, values, mission))


def tests_in(laws: Iterable[Law], mission: Hours) -> float:
    return sum(mission / interval for interval in set().union(*map(intervals, laws)))


def smooth_spans(laws: Iterable[Law], mission: Hours) -> tuple[Vector, Vector]:
    """The start and the end of each stretch between the jumps of these laws."""
    distinct = set(laws)
    if tests_in(distinct, mission) > MAX_TESTS:
        raise LimitError(f"the mission holds more than the limit of {MAX_TESTS:,} tests: shorten it")
    jumps = np.unique([0.0, mission, *(time for law in distinct for time in law.jumps(mission) if time < mission)])
    # The ends are moved just inside each span, so that each is read on its own side of a jump.
    inside = mission * 1e-11
    wide = np.diff(jumps) > 4 * inside
    return jumps[:-1][wide] + inside, jumps[1:][wide] - inside


def averages(figures: Callable[[Vector], Vector], laws: Iterable[Law], mission: Hours) -> Vector:
    """Of each column, by adaptive quadrature between the jumps: a span is halved until that changes no part."""
    starts, ends = smooth_spans(laws, mission)
    length, edges = float((ends - starts).sum()), len(starts) + 1

    def integrals(starts: Vector, ends: Vector) -> Vector:
        parts = []
        for first in range(0, len(starts), _SPANS_AT_ONCE):
            start, width = (each[first : first + _SPANS_AT_ONCE, None] for each in (starts, ends - starts))
            values = figures((start + width * (NODES + 1) / 2).ravel())
            parts.append(WEIGHTS @ values.reshape(len(start), len(NODES), -1) * width)
        return np.concatenate(parts)

    whole = integrals(starts, ends)
    total = 0 * whole[0]
    for _ in range(_MOST_HALVINGS):
        middles = (starts + ends) / 2
        starts, ends = np.concatenate([starts, middles]), np.concatenate([middles, ends])
        halves = integrals(starts, ends)
        both = halves.reshape(2, *whole.shape).sum(axis=0)
        rough = np.tile((np.abs(both - whole) > _TOLERANCE * (total + both.sum(axis=0)) / edges).any(axis=1), 2)
        total += halves[~rough].sum(axis=0)
        starts, ends, whole = starts[rough], ends[rough], halves[rough]
        if not len(whole):
            break
    return np.asarray((total + whole.sum(axis=0)) / length)
