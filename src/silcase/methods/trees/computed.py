"""Any expression of time as a law, for those that are none of the known laws."""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import cache, reduce
from typing import TYPE_CHECKING

from silcase.core.errors import LimitError
from silcase.core.units import Hours, format_number
from silcase.methods.trees.laws import MAX_TESTS, Law

if TYPE_CHECKING:
    from silcase.methods.trees.laws import Vector

PROBABILITY = "probability"
"""The operation that holds a value within 0 and 1. Where there is no value, it gives 1."""
_STEPPED = ("eq", "df", "lt", "gt", "leq", "geq", "floor", "ceil", "mod", "not", "and", "or")
_SAMPLES = 4096
_HALVINGS = 40


@cache
def _operations() -> dict[str, Callable[..., Vector]]:
    """By their names in Open-PSA."""
    import numpy as np

    def folded(function: Callable[..., Vector]) -> Callable[..., Vector]:
        return lambda *values: reduce(function, values)

    def repaired(at_start: Vector, rate: Vector, repair: Vector, time: Vector) -> Vector:
        both = rate + repair
        steady = np.where(both == 0, 0, rate / both)
        return np.asarray(at_start * np.exp(-both * time) - steady * np.expm1(-both * time))

    same = ("abs", "cos", "cosh", "exp", "log", "log10", "sin", "sinh", "tan", "tanh", "sqrt", "ceil", "floor")
    renamed = {"acos": "arccos", "asin": "arcsin", "atan": "arctan", "neg": "negative", "mod": "fmod", "pow": "power"}
    renamed |= {"eq": "equal", "df": "not_equal", "lt": "less", "gt": "greater", "leq": "less_equal"}
    renamed |= {"geq": "greater_equal", "not": "logical_not", "ite": "where"}
    of_many = {"add": "add", "sub": "subtract", "mul": "multiply", "div": "divide", "min": "minimum", "max": "maximum"}
    return {
        **{name: getattr(np, renamed.get(name, name)) for name in (*same, *renamed)},
        **{name: folded(getattr(np, function)) for name, function in of_many.items()},
        "and": lambda *values: np.all(values, axis=0),
        "or": lambda *values: np.any(values, axis=0),
        "mean": lambda *values: np.mean(values, axis=0),
        "exponential": lambda rate, time: -np.expm1(-rate * time),
        "GLM": repaired,
        "Weibull": lambda scale, shape, delay, time: -np.expm1(-((np.maximum(time - delay, 0) / scale) ** shape)),
        PROBABILITY: lambda value: np.clip(np.nan_to_num(value, nan=1.0), 0, 1),
    }


def operation(name: str) -> Callable[..., Vector]:
    return _operations()[name]


@dataclass(frozen=True, slots=True)
class Time:
    """The time itself, as an argument."""

    failure_rate = math.inf
    text = "t"

    def at(self, times: Vector) -> Vector:
        return times

    def jumps(self, mission: Hours) -> list[Hours]:
        return []


@dataclass(frozen=True, slots=True)
class Computed:
    """An operation on numbers and on values that change with time. A probability tells no rate, so it has no bound."""

    operation: str
    arguments: tuple[float | Law, ...]

    failure_rate = math.inf

    def _values(self, times: Vector) -> list[Vector]:
        return [0 * times + each if isinstance(each, float) else each.at(times) for each in self.arguments]

    def at(self, times: Vector) -> Vector:
        import numpy as np

        # The side of an `ite` that is not taken may have no value.
        with np.errstate(all="ignore"):
            return np.asarray(operation(self.operation)(*self._values(times)), np.float64)

    @property
    def parts(self) -> tuple[Law, ...]:
        return tuple(each for each in self.arguments if not isinstance(each, float))

    @property
    def has_steps(self) -> bool:
        return self.operation in _STEPPED or any(isinstance(each, Computed) and each.has_steps for each in self.parts)

    def _step(self, times: Vector) -> Vector:
        """A number that changes just where this operation jumps."""
        import numpy as np

        stepping = Computed("div", self.arguments) if self.operation == "mod" else self
        return np.trunc(np.nan_to_num(stepping.at(times)))

    def jumps(self, mission: Hours) -> list[Hours]:
        """Each comparison is searched by itself, so that even a narrow window between two of them is found."""
        import numpy as np

        inner = sorted({time for part in self.parts for time in part.jumps(mission)})
        if self.operation not in _STEPPED:
            return inner
        edges = np.array(inner)
        beside = np.concatenate([edges - mission * 1e-11, edges + mission * 1e-11]).clip(0, mission)
        times = np.union1d(np.linspace(0, mission, _SAMPLES), beside)
        starts, ends = times[:-1], times[1:]
        for _ in range(_HALVINGS):
            changing = self._step(starts) != self._step(ends)
            starts, ends = starts[changing], ends[changing]
            if len(starts) > MAX_TESTS:
                raise LimitError(f"an expression jumps more than the limit of {MAX_TESTS:,} times in the mission")
            middles = (starts + ends) / 2
            starts, ends = np.concatenate([starts, middles]), np.concatenate([middles, ends])
        return sorted({*inner, *ends.tolist()})

    @property
    def text(self) -> str:
        inner = ", ".join(format_number(each, 4) if isinstance(each, float) else each.text for each in self.arguments)
        return inner if self.operation == PROBABILITY else f"{self.operation}({inner})"


def extremes_of(law: Law, mission: Hours) -> tuple[float, float]:
    """The least and the greatest value on a fine grid and beside each jump. Both are NaN if a value is."""
    import numpy as np

    jumps = np.array(law.jumps(mission))
    times = np.concatenate([np.linspace(0, mission, _SAMPLES), jumps - mission * 1e-11, jumps + mission * 1e-11])
    # A mean such as (1 − e^−x)/x has no value at 0 itself.
    values = law.at(times.clip(mission * 1e-11, mission))
    return float(values.min()), float(values.max())
