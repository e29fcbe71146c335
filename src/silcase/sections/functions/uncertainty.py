"""How far a function's figure can lie from its point value, given what is uncertain in its failure rates."""

import hashlib
from collections.abc import Iterable, Mapping
from dataclasses import replace
from functools import lru_cache, partial

import numpy as np

from silcase.methods.hardware.chain import Vector
from silcase.methods.hardware.distributions import Spread
from silcase.methods.hardware.model import Device
from silcase.sections.case import Case
from silcase.sections.functions.diagnostics import as_credited
from silcase.sections.functions.figures import KnownFigures
from silcase.sections.functions.kinds.kind import Subsystem
from silcase.sections.functions.model import SafetyFunction
from silcase.sections.functions.result import FunctionResult, Swing, Uncertainty

SAMPLES = 2000
_GRID_POINTS = 41
_AT_ONCE = 100


@lru_cache(maxsize=256)
def _draws(spread: Spread) -> Vector:
    """A Latin hypercube, ordered by the device's name: so a device has the same draws wherever it is used."""
    seed = int.from_bytes(hashlib.sha256(f"{spread.device}\0{spread.key}".encode()).digest()[:4])
    # NumPy promises that RandomState's stream never changes.
    return np.array(
        [spread.factor((stratum + 0.5) / SAMPLES) for stratum in np.random.RandomState(seed).permutation(SAMPLES)]
    )


def _drawn(factors: Mapping[Spread, float], device: Device) -> Device:
    for spread in device.spreads:
        factor = float(factors.get(spread, 1.0))
        undetected, detected = factor**spread.scales_undetected, factor**spread.scales_detected
        device = replace(device, lambda_du=device.lambda_du * undetected, lambda_dd=device.lambda_dd * detected)
    return device


def _figures(
    function: SafetyFunction, part: Subsystem, draws: Iterable[Mapping[Spread, float]], case: Case
) -> list[float]:
    drawn = [as_credited(function, part.with_devices(partial(_drawn, factors))) for factors in draws]
    known, figures = case.shared(KnownFigures), []
    for start in range(0, len(drawn), _AT_ONCE):
        case.tell(f"Sampling {part.name}")
        with known.for_trials():
            known.compute((each, function) for each in drawn[start : start + _AT_ONCE])
            figures += [known.of(each, function).figure for each in drawn[start : start + _AT_ONCE]]
    return figures


def _sampled(function: SafetyFunction, subsystem: Subsystem, case: Case) -> Vector:
    spreads = subsystem.spreads
    draws = np.array([_draws(spread) for spread in spreads]).T
    # With one uncertain rate the figure is a smooth curve, nearly straight on logarithmic axes.
    points = np.geomspace(draws.min(), draws.max(), _GRID_POINTS)[:, None] if len(spreads) == 1 else draws
    figures = _figures(function, subsystem, (dict(zip(spreads, each, strict=True)) for each in points), case)
    if len(spreads) > 1:
        return np.array(figures)
    return np.asarray(np.exp(np.interp(np.log(draws[:, 0]), np.log(points[:, 0]), np.log(np.maximum(figures, 1e-300)))))


def uncertainty_of(function: SafetyFunction, result: FunctionResult, case: Case) -> Uncertainty:
    """The function is as written, since slow diagnostics join two rates of which only one may be drawn."""
    uncertain = [part for part in function.subsystems if part.spreads]
    fixed = sum(part.figure for part in result.subsystems.values() if not part.subsystem.spreads)
    fixed += result.links_figure
    ceiling = function.mode.ceiling
    samples = np.minimum(fixed + np.sum([_sampled(function, part, case) for part in uncertain], axis=0), ceiling)

    def at(spread: Spread, share: float) -> float:
        return min(
            ceiling,
            fixed + sum(_figures(function, part, [{spread: spread.factor(share)}], case)[0] for part in uncertain),
        )

    spreads = dict.fromkeys(spread for part in uncertain for spread in part.spreads)
    swings = [Swing(f"{spread.device} {spread.key}", at(spread, 0.05), at(spread, 0.95)) for spread in spreads]
    confidence = float(np.mean(samples < result.allowance)) if result.target and result.complete else None
    low, middle, high = map(float, np.percentile(samples, [5, 50, 95]))
    ordered = tuple(sorted(swings, key=lambda swing: -abs(swing.high - swing.low)))
    return Uncertainty(float(samples.mean()), low, middle, high, confidence, SAMPLES, ordered)
