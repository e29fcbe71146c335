"""The exact analysis of a CRC at the lengths in use."""

from collections.abc import Callable, Sequence
from dataclasses import replace

from silcase.crc import cache as disk
from silcase.crc.dual import DualWeights
from silcase.crc.limits import check_length, check_max_ber, check_width
from silcase.crc.peak import find_worst
from silcase.crc.polynomial import Polynomial
from silcase.crc.residual import Residual
from silcase.crc.results import CrcAnalysis, LengthResult, Point
from silcase.crc.shape import PROPER_DROP, curve_rates, largest_drop
from silcase.errors import invalid
from silcase.progress import Progress, silent

_COUNTING_SHARE = 0.9
"""The part of a length's progress that counting takes."""


def analyse(
    polynomial: Polynomial,
    lengths: Sequence[int],
    max_ber: float = 1e-2,
    *,
    cache: bool = True,
    progress: Progress = silent,
) -> CrcAnalysis:
    """The residual error probability at each length, and its worst case over them and over 0 < p ≤ max_ber.

    >>> f"{analyse(Polynomial(0x14EAB), [64, 512], cache=False).worst.bound:.4e}"
    '5.4892e-04'
    """
    check_width(polynomial)
    check_max_ber(max_ber)
    distinct = sorted(set(lengths))
    if not distinct:
        raise invalid("no length is given", "give the length of a message in bits, with the CRC")
    for length in distinct:
        check_length(polynomial, length)

    task = f"CRC {polynomial}"
    evaluated: list[LengthResult] = []

    def report(done: float) -> None:
        progress(task, (len(evaluated) + done * _COUNTING_SHARE) / len(distinct))

    for length in distinct:
        report(0)
        dual = dual_weights(polynomial, length, cache=cache, report=report)
        evaluated.append(analyse_length(dual, max_ber, lambda: report(1)))
    progress(task, 1.0)

    worst = max((result.worst for result in evaluated), key=lambda worst: (worst.probability, worst.length))
    bound = max(result.worst.bound for result in evaluated)
    first = {result.hamming_distance: result.length for result in reversed(evaluated)}
    drops = tuple(sorted((length, distance) for distance, length in first.items()))
    return CrcAnalysis(polynomial, max_ber, tuple(evaluated), replace(worst, bound=bound), tuple(distinct), drops)


def dual_weights(
    polynomial: Polynomial, length: int, *, cache: bool = True, report: Callable[[float], None] = lambda done: None
) -> DualWeights:
    """The dual weights, from the cache or else counted, and checked either way."""
    if cache and (stored := disk.read(polynomial, length)):
        return stored
    from silcase.crc.counting import count_dual_weights  # A cached result needs no NumPy.

    dual = count_dual_weights(polynomial, length, report)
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
        approximation=residual.approximation(max_ber),
        drop=drop,
        proper=drop <= PROPER_DROP,
        curve=curve,
    )


def grid_rates(length: int, max_ber: float) -> list[float]:
    """The bit error rates at which [IEC61784-3] asks for R: 2/n, 4/n, 8/n, … below max_ber, and max_ber [Rogov].

    >>> grid_rates(1000, 1e-2)
    [0.002, 0.004, 0.008, 0.01]
    """
    doubling = (2**power / length for power in range(1, length.bit_length()))
    return [*(p for p in doubling if p < max_ber), max_ber]
