"""A function's probability of failure on demand through time."""

from collections.abc import Sequence

import numpy as np

from silcase.methods.hardware.chain import Vector
from silcase.methods.hardware.markov import Curve
from silcase.methods.trees.averaging import extremes
from silcase.sections.functions.kinds.kind import Subsystem
from silcase.sections.functions.result import FunctionResult

_POINTS, _MOST_POINTS = 24, 1200


def pfds_over_time(results: Sequence[FunctionResult]) -> list[Vector]:
    """For each function, the sum of its subsystems' Markov models. Parts that have none add their average."""
    alike: dict[type[Subsystem], list[Subsystem]] = {}
    for part in (part for result in results for part in result.subsystems.values() if part.subsystem.has_curve(part)):
        alike.setdefault(type(part.subsystem), []).append(part.subsystem)
    curves = {
        id(p): curve
        for kind, parts in alike.items()
        for p, curve in zip(parts, kind.curves_of(parts, _POINTS), strict=True)
    }
    return [
        _summed(
            [curves[id(part)] for part in result.function.subsystems if id(part) in curves],
            result.links_figure + sum(p.figure for p in result.subsystems.values() if id(p.subsystem) not in curves),
        )
        for result in results
    ]


def _summed(curves: Sequence[Curve], constant: float) -> Vector:
    horizon = max(times[-1] * (2 if len(times) <= _POINTS + 2 else 1) for times, _ in curves)
    # A test is a jump, so the curve is read just before and just after each time.
    marks = [(np.arange(0, horizon, max(times[-1], horizon / 400))[:, None] + times).ravel() for times, _ in curves]
    grid = np.unique(np.round(np.concatenate(marks), 6))
    grid = np.clip((grid[grid <= horizon][:, None] + [-1e-5, 1e-5]).ravel(), 1e-5, horizon - 1e-5)
    total = np.minimum(
        constant + np.sum([np.interp(grid % times[-1], times, values) for times, values in curves], axis=0), 1
    )
    if len(grid) > _MOST_POINTS:
        kept = extremes(total, np.linspace(0, len(grid), _MOST_POINTS // 2, endpoint=False, dtype=np.intp))
        grid, total = grid[kept], total[kept]
    return np.column_stack([grid, total])
