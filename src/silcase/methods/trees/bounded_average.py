"""Proven bounds on a time average, from far fewer evaluations of a tree than its quadrature takes.

The mission is cut into short cells, in each of which every event's probability has a known range. Cells that are alike,
such as those of one age in different test cycles, share a box that holds all their ranges, and the figure is bounded
at two corners of each box. The boxes that leave most doubt are halved, for as long as there is time.
"""

import time
from collections.abc import Callable, Collection, Sequence
from contextlib import suppress
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from silcase.core.errors import LimitError
from silcase.core.units import Hours
from silcase.methods.trees.averaging import Vector, smooth_spans, tests_in
from silcase.methods.trees.laws import MAX_TESTS, Law, is_constant
from silcase.methods.trees.ranges import ceiling_of, range_of
from silcase.methods.trees.results import Bounds

Indices = NDArray[np.intp]

MOST_BOXES = 1024
_MOST_CELLS, _MOST_VALUES = 50_000, 1_000_000
_ROUNDING = 1e-9


@dataclass(frozen=True, slots=True)
class Figure:
    """A sum over the states of the events, each weighted by its probability and by a constant that is not negative."""

    bounds: Callable[[Vector], Vector]
    """The lower and the upper bound (columns) for each row of event probabilities."""
    ceiling: float
    two_way: NDArray[np.bool_]
    """For each event, whether it can lower the figure by growing likelier."""

    def within(self, least: Vector, most: Vector) -> list[Bounds]:
        """In each box (rows). No state is over Π (1 − least)/(1 − most) times likelier in it than at its top corner."""
        lower, upper = self.bounds(least)[:, 0], self.bounds(most)[:, 1]
        moving = self.two_way & (least < most)
        ratio = np.divide(1 - most, 1 - least, out=np.ones_like(most), where=moving).prod(axis=1)
        upper = np.divide(upper, ratio, out=np.full_like(upper, self.ceiling), where=upper < ratio * self.ceiling)
        return list(map(Bounds, (lower * ratio).tolist(), upper.tolist()))


class _Box(NamedTuple):
    cells: Indices
    share: float
    bounds: Bounds

    @property
    def doubt(self) -> float:
        """What halving it could remove."""
        return self.share * (self.bounds.upper - self.bounds.lower) if len(self.cells) > 1 else 0.0


def _total(boxes: Sequence[_Box]) -> Bounds:
    return Bounds.total(box.bounds.times(box.share) for box in boxes)


def _can_be_followed(law: Law, mission: Hours) -> bool:
    """An expression may jump too often even with no test."""
    try:
        law.jumps(mission)
    except LimitError:
        return False
    return True


def _unfollowed(laws: Collection[Law], mission: Hours) -> set[Law]:
    """Those that must be left out for the jumps of the others to be within the limit."""
    kept = sorted(laws, key=lambda law: tests_in([law], mission))
    while tests_in(kept, mission) > MAX_TESTS:
        kept.pop()
    return set(laws).difference(law for law in kept if _can_be_followed(law, mission))


class Cells:
    """The range of each law (columns) in each cell (rows). A law that many events have is kept once."""

    def __init__(self, laws: Sequence[Law], mission: Hours) -> None:
        places = {law: place for place, law in enumerate(dict.fromkeys(laws))}
        self._columns = np.array([places[law] for law in laws], np.intp)
        unfollowed = _unfollowed(places, mission)
        if not mission or all(map(is_constant, places)):
            starts = ends = np.array([mission])
            widths = np.ones(1)
        else:
            first, last = smooth_spans(places.keys() - unfollowed, mission)
            steps = np.linspace(0, 1, 1 + min(max(_MOST_CELLS // len(first), 1), MOST_BOXES))
            edges = first[:, None] + (last - first)[:, None] * steps
            starts, ends = edges[:, :-1].ravel(), edges[:, 1:].ravel()
            widths = ends - starts
        # Neighbours are merged where they would take too much memory.
        rows = np.arange(0, len(starts), 1 + len(starts) * len(places) // _MOST_VALUES)
        self._shares = np.add.reduceat(widths, rows) / widths.sum()
        self._least, self._most = np.empty((2, len(rows), len(places)))
        for law, place in places.items():
            if law in unfollowed:
                self._least[:, place], self._most[:, place] = 0, ceiling_of(law)
                continue
            least, most = np.clip(range_of(law, starts, ends), 0, 1)
            self._least[:, place] = np.minimum.reduceat(least, rows)
            self._most[:, place] = np.maximum.reduceat(most, rows)
        self._peaks = np.maximum(self._most.max(axis=0), np.finfo(float).tiny)

    def _boxes(self, groups: Sequence[Indices], figure: Figure) -> list[_Box]:
        least = np.array([self._least[cells].min(axis=0) for cells in groups])[:, self._columns]
        most = np.array([self._most[cells].max(axis=0) for cells in groups])[:, self._columns]
        shares = [float(self._shares[cells].sum()) for cells in groups]
        return list(map(_Box, groups, shares, figure.within(least, most)))

    def _halves(self, cells: Indices) -> list[Indices]:
        """Along the law in which the cells differ most."""
        values = self._most[cells] / self._peaks
        order = np.argsort(values[:, values.std(axis=0).argmax()], kind="stable")
        return np.array_split(cells[order], 2)

    def average(self, figure: Figure, precision: float, seconds: float) -> tuple[Bounds, float]:
        """Bounds on the average, and an upper one on the peak. Only a limit in the first evaluation is raised."""
        boxes, deadline = self._boxes([np.arange(len(self._shares))], figure), time.monotonic() + seconds
        with suppress(LimitError):
            while len(boxes) < MOST_BOXES and not _total(boxes).is_within(precision) and time.monotonic() < deadline:
                boxes.sort(key=lambda box: -box.doubt)
                # A turn is short beside all before it, so the last does not overrun the time by much.
                if not (halved := [box for box in boxes[: 1 + len(boxes) // 8] if box.doubt > 0]):
                    break
                boxes[: len(halved)] = self._boxes([half for box in halved for half in self._halves(box.cells)], figure)
        lower, upper = _total(boxes)
        found = Bounds(lower * (1 - _ROUNDING), min(upper * (1 + _ROUNDING), figure.ceiling))
        return found, max(found.upper, *(box.bounds.upper for box in boxes))
