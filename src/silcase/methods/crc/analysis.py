"""The analysis of a check at the lengths in use."""

import math
from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import TYPE_CHECKING

from silcase.core.progress import Progress, silent
from silcase.methods.crc import cache as disk
from silcase.methods.crc.check import Check, Countable, only_grows
from silcase.methods.crc.conditional import Conditional
from silcase.methods.crc.dual import DualWeights
from silcase.methods.crc.effort import most_evaluated, obstacle, stand_in
from silcase.methods.crc.lengths import checked_lengths
from silcase.methods.crc.limits import check_max_ber, check_width
from silcase.methods.crc.peak import find_worst
from silcase.methods.crc.polynomial import Polynomial
from silcase.methods.crc.residual import Residual, approximation
from silcase.methods.crc.results import CrcAnalysis, LengthResult, Point, Worst
from silcase.methods.crc.shape import PROPER_DROP, curve_rates, grid_rates, largest_drop
from silcase.methods.crc.workers import Workers, usable_cores

if TYPE_CHECKING:
    from silcase.methods.crc.ranges import RangeSearch
    from silcase.methods.crc.wide.lengths import WideCrc

Known = dict[tuple[Countable, int], DualWeights]
"""Dual weights by check and length, which several analyses may share."""

ALL_EVALUATED = 16
"""Up to so many lengths are all evaluated. Of more, some are, and the rest are bounded."""
_RATIO_TOLERANCE = 1e-4
_COUNTING_SHARE = 0.9
"""The part of the progress that counting takes."""


def analyse(
    check: Check,
    lengths: Sequence[int],
    max_ber: float = 1e-2,
    *,
    cache: bool = True,
    progress: Progress = silent,
    workers: Workers | None = None,
    known: Known | None = None,
    combinations: int | None = None,
) -> CrcAnalysis:
    """The residual error probability at each length, and its worst case over them and over 0 < p ≤ max_ber.

    Of many lengths only some are evaluated, and the bound is proven for all. A polynomial too wide for the workers
    gets upper bounds, with `exact` false. They come from counting so many `combinations` of its check bits.

    >>> f"{analyse(Polynomial(0x14EAB), [64, 512], cache=False).worst.bound:.4e}"
    '5.4892e-04'
    """
    work = _Work(check, lengths, max_ber, cache, progress, workers, known)
    if wide := work.wide(combinations):
        analysis = wide.analysis()
        explained = (replace(result, reason=f"{work.obstacle}; {result.reason}") for result in analysis.evaluated)
        work.finish()
        return replace(analysis, evaluated=tuple(explained))

    results: dict[int, LengthResult] = {}

    def worst_at(dual: DualWeights) -> Worst:
        results[dual.length] = analyse_length(dual, max_ber, work.tick)
        return results[dual.length].worst

    bound = work.bound_exactly(check, worst_at, conditional=False)
    evaluated = tuple(results[length] for length in sorted(results))
    worst = max((result.worst for result in evaluated), key=lambda worst: (worst.probability, worst.length))
    first = {result.hamming_distance: result.length for result in reversed(evaluated)}
    drops = tuple(sorted((length, distance) for distance, length in first.items()))
    work.finish()
    return CrcAnalysis(check, max_ber, evaluated, replace(worst, bound=bound), work.lengths, drops)


def undetected_per_detected(
    check: Check,
    lengths: Sequence[int],
    *,
    cache: bool = True,
    progress: Progress = silent,
    known: Known | None = None,
) -> float:
    """A proven bound on Q = R / (1 − (1−p)^n − R), over the lengths and over 0 < p ≤ 1/2. It may be infinite.

    A limit on detected errors says nothing of how badly each message is hit, so no lower limit on p is assumed.

    >>> f"{undetected_per_detected(Polynomial(0b1011), [7], cache=False):.4f}"  # 15 of 127 patterns pass.
    '0.1339'
    """
    work = _Work(check, lengths, 0.5, cache, progress, None, known)
    if wide := work.wide():
        share = wide.conditional_bound()
    elif not (counted := stand_in(check, work.lengths)):
        share = 1.0
    elif any(1 in work.count(counted, n).low_weights() for n in work.lengths[-1 if only_grows(check) else 0 :]):
        share = 1.0  # A check that misses single errors earns nothing here.
    else:
        share = work.bound_exactly(
            counted,
            lambda dual: find_worst(Conditional(Residual(dual)), 0.5, work.tick, enough=_RATIO_TOLERANCE),
            conditional=True,
        )
    work.finish()
    return math.nextafter(share / math.nextafter(1 - share, 0), math.inf) if share < 1 else math.inf


class _Work:
    """One pass over the lengths, with its counting and its progress."""

    def __init__(
        self,
        check: Check,
        lengths: Sequence[int],
        max_ber: float,
        cache: bool,
        progress: Progress,
        workers: Workers | None,
        known: Known | None,
    ) -> None:
        check_width(check)
        check_max_ber(max_ber)
        self.lengths = checked_lengths(check, lengths)
        self.obstacle = obstacle(check, self.lengths, workers.size if workers else usable_cores())
        self._check, self._max_ber, self._cache, self._progress = check, max_ber, cache, progress
        self._workers, self._known = workers, {} if known is None else known
        self._search: RangeSearch | None = None
        self._counted, self._shown = 0, 0.0

    def wide(self, combinations: int | None = None) -> "WideCrc | None":
        """The bounds that take the place of an exact result that is out of reach."""
        if not (self.obstacle and isinstance(self._check, Polynomial)):
            return None
        from silcase.methods.crc.wide.lengths import WideCrc
        from silcase.methods.crc.wide.weights import Effort

        effort = Effort(combinations=combinations, more_combinations=combinations) if combinations else Effort()
        return WideCrc(self._check, self.lengths, self._max_ber, self.count, self.tick, effort)

    def bound_exactly(
        self, counted: Countable, worst_at: Callable[[DualWeights], Worst], *, conditional: bool
    ) -> float:
        """A bound over all the lengths, from the worst case at those that have to be evaluated."""
        bounds = []

        def evaluate(length: int) -> tuple[DualWeights, float]:
            worst = worst_at(dual := self.count(counted, length))
            bounds.append(worst.bound)
            return dual, worst.probability

        if len(self.lengths) <= ALL_EVALUATED or not only_grows(self._check):
            for length in self.lengths:
                evaluate(length)
            return max(bounds)
        from silcase.methods.crc.ranges import RangeSearch  # Cached single lengths need no NumPy.

        most = most_evaluated(self._check)
        self._search = RangeSearch(self.lengths, self._max_ber, evaluate, self.tick, conditional=conditional, most=most)
        between = self._search.run()
        return max(min(between, 1.0), *bounds)

    def count(self, check: Countable, length: int) -> DualWeights:
        self.tick()
        if (check, length) not in self._known:
            self._known[check, length] = dual_weights(
                check, length, cache=self._cache, report=self.tick, workers=self._workers
            )
        self._counted += 1
        return self._known[check, length]

    def tick(self, counted: float = 0.0) -> None:
        work = self._counted + counted
        if self._search:
            # How many lengths a range needs is not known beforehand, so the first half is only approached.
            done = (work / (work + ALL_EVALUATED) + self._search.settled) / 2
        elif self.obstacle:
            done = work / (work + min(len(self.lengths), ALL_EVALUATED) / 2)
        else:
            done = min(1.0, work / len(self.lengths)) * _COUNTING_SHARE
        self._shown = max(self._shown, done)
        self._progress(f"CRC {self._check}", self._shown)

    def finish(self) -> None:
        self._progress(f"CRC {self._check}", 1.0)


def dual_weights(
    check: Countable,
    length: int,
    *,
    cache: bool = True,
    report: Callable[[float], None] = lambda done: None,
    workers: Workers | None = None,
) -> DualWeights:
    """The dual weights, from the cache or else counted, and checked either way."""
    if cache and (stored := disk.read(check, length)):
        return stored
    from silcase.methods.crc.counting import count_dual_weights  # A cached result needs no NumPy.

    dual = count_dual_weights(check, length, report, workers)
    dual.low_weights()
    if cache:
        disk.write(dual)
    return dual


def analyse_length(dual: DualWeights, max_ber: float, tick: Callable[[], None] = lambda: None) -> LengthResult:
    """All the figures of one length. `tick` is called often, and may raise to cancel."""
    residual = Residual(dual)

    def points(rates: Sequence[float]) -> tuple[Point, ...]:
        found = []
        for p in rates:
            tick()
            found.append((p, residual.at(p)))
        return tuple(found)

    worst = find_worst(residual, max_ber, tick)
    grid = points(grid_rates(dual.length, max_ber))
    curve = points(sorted({*curve_rates(residual, max_ber), worst.p, max_ber}))
    # The search stops within its tolerance of the peak, so another point may lie a little nearer.
    for p, probability in (*grid, *curve):
        if p <= max_ber and probability > worst.probability:
            worst = replace(worst, probability=probability, p=p)
    drop = largest_drop(residual, tick)
    return LengthResult(
        length=dual.length,
        hamming_distance=residual.distance,
        weights=residual.weights,
        worst=worst,
        grid=grid,
        at_max_ber=residual.at(max_ber),
        approximation=approximation(residual.width, dual.length, residual.distance, max_ber),
        drop=drop,
        proper=drop <= PROPER_DROP,
        curve=curve,
    )
