"""A solved tree over time. Where a limit stops an answer, it gives bounds in its place."""

from __future__ import annotations

import math
from collections.abc import Callable, Collection
from contextlib import suppress
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import TYPE_CHECKING, Literal

import numpy as np

from silcase.core.errors import LimitError
from silcase.core.units import Hours
from silcase.methods.trees.averaging import Course, Vector, averages, course, over_time, states, tests_in
from silcase.methods.trees.bounded_average import Cells, Figure
from silcase.methods.trees.bounded_frequency import frequency_bounds
from silcase.methods.trees.common_cause import expand
from silcase.methods.trees.engine.diagram import Diagram
from silcase.methods.trees.laws import Law, is_constant
from silcase.methods.trees.model import Limits, Logic
from silcase.methods.trees.results import Bounds

if TYPE_CHECKING:
    from silcase.methods.trees.engine.bounds import Enclosure

PRECISION_AT_A_LIMIT = 1e-3
LEAST_NARROWING_SECONDS = 2

Measure = Literal["probability", "frequency"]


@dataclass(frozen=True, slots=True)
class _NothingKnown:
    """The last resort, where the limits do not allow even one pass through the gates."""

    events: tuple[str, ...]

    def restart_clock(self) -> None:
        """It has none."""

    def bounds(self, q: Vector) -> Vector:
        return np.tile([0.0, 1.0], (len(q), 1))


@dataclass(slots=True)
class _Stops:
    """What the limits did to the averages of one diagram. Each reading and trial would wait for them again."""

    least_tests: dict[Measure, tuple[float, str]] = field(default_factory=dict)
    """The fewest tests in a mission that was too much work, and the limit."""
    found: dict[tuple[Measure, Hours, tuple[Law, ...]], tuple[Bounds, float]] = field(default_factory=dict)
    stand_in: Solved | None = None
    """For a diagram that cannot be evaluated even once."""


@dataclass(frozen=True)
class Solved:
    """A decision diagram, or failing that bounds, with the laws of its events."""

    diagram: Diagram | Enclosure | _NothingKnown
    logic: Logic
    """With its common causes written out."""
    top: str
    tick: Callable[[], None]
    limits: Limits
    fixed: frozenset[tuple[str, bool]] = frozenset()
    """The events of probability 0 or 1, if they were taken as house events."""
    limit: str = ""
    """The limit that was reached, if any."""
    favourable: bool = False
    """Whether, of two bounds, it gives the lower."""
    _stops: _Stops = field(default_factory=_Stops)

    @classmethod
    def unbounded(
        cls, logic: Logic, top: str, tick: Callable[[], None], limits: Limits, fixed: frozenset[tuple[str, bool]]
    ) -> Solved:
        return cls(_NothingKnown(tuple(logic.events)), logic, top, tick, limits, fixed)

    @property
    def is_exact(self) -> bool:
        return isinstance(self.diagram, Diagram)

    @property
    def has_bounded_averages(self) -> bool:
        """So far, with any laws."""
        return bool(self._stops.found)

    @property
    def sides(self) -> list[Solved]:
        """Counting with its lower bounds, and with its upper ones."""
        return [replace(self, favourable=side) for side in (True, False)]

    @cached_property
    def laws(self) -> tuple[Law, ...]:
        return tuple(self.logic.events[name] for name in self.diagram.events)

    @property
    def _seconds_after_a_limit(self) -> float:
        return max(self.limits.seconds / 4, LEAST_NARROWING_SECONDS)

    def with_laws(self, logic: Logic) -> Solved:
        """For a logic of the same structure, with the whole time limit anew."""
        if self.fixed and not self.fixed <= logic.certain.items():
            raise ValueError("an event that was taken as a house event has another law")
        self.diagram.restart_clock()
        return replace(self, logic=expand(logic))

    def enclosed(self, time: Hours, reason: str) -> Solved:
        """With bounds in place of a diagram, narrowed for that time. `reason` is the limit that was reached, if any."""
        from silcase.methods.trees.engine.bounds import Enclosure

        logic, limits = self.logic, self.limits
        try:
            enclosure = Enclosure(logic.gates, self.top, {**logic.houses, **dict(self.fixed)}, limits, self.tick)
            [q] = states([logic.events[name] for name in enclosure.events], np.array([time]))
            seconds = self._seconds_after_a_limit if reason else limits.seconds
            stopped = enclosure.narrow(q, limits.precision or PRECISION_AT_A_LIMIT, seconds)[1]
        except LimitError as error:
            return replace(self, diagram=_NothingKnown(tuple(logic.events)), limit=reason or str(error))
        return replace(self, diagram=enclosure, limit=stopped and (reason or stopped) if limits.precision else reason)

    def _bounds(self, measure: Measure, q: Vector) -> Vector:
        """The lower and the upper bound (columns) for each row of event probabilities."""
        diagram = self.diagram
        if not isinstance(diagram, Diagram):
            if measure == "probability":
                return diagram.bounds(q)
            return np.column_stack(frequency_bounds(diagram.bounds, q, self._rates))
        exact = (
            diagram.probability(q) if measure == "probability" else diagram.sensitivities(q)[2] * (1 - q) @ self._rates
        )
        return np.column_stack([exact, exact])

    @cached_property
    def _rates(self) -> Vector:
        return np.array([law.failure_rate for law in self.laws])

    def _at(self, measure: Measure) -> Callable[[Vector], Vector]:
        return over_time(lambda q: self._bounds(measure, q)[:, int(not self.favourable)], self.laws, self.tick)

    def probability(self, time: Hours) -> float:
        return float(self._at("probability")(np.array([time]))[0])

    def _by_boxes(self, measure: Measure, mission: Hours, limit: str) -> tuple[Bounds, float]:
        def bounds(q: Vector) -> Vector:
            self.tick()
            self.diagram.restart_clock()
            return self._bounds(measure, q)

        ceiling = 1.0 if measure == "probability" else float(self._rates.sum())
        negated = set(self.logic.negated)
        two_way = np.array([measure == "frequency" or name in negated for name in self.diagram.events], np.bool_)
        figure, cells = Figure(bounds, ceiling, two_way), Cells(self.laws, mission)
        with suppress(LimitError):
            return cells.average(figure, self.limits.precision or PRECISION_AT_A_LIMIT, self._seconds_after_a_limit)
        if not self.is_exact:
            return Bounds(0.0, ceiling), ceiling
        # Bounds have a little time and memory of their own, however low the limits are.
        stand_in = self._stops.stand_in = self._stops.stand_in or self.enclosed(mission, limit)
        return replace(self, diagram=stand_in.diagram)._by_boxes(measure, mission, limit)

    def _course(self, measure: Measure, mission: Hours) -> Course:
        stops, tests = self._stops, tests_in(set(self.laws), mission)
        too_many, limit = stops.least_tests.get(measure, (math.inf, ""))
        if tests < too_many:
            try:
                if mission and not all(map(is_constant, self.laws)):
                    return course(self._at(measure), self.laws, mission)
                value = float(self._at(measure)(np.array([mission]))[0])
                return Course(value, value, ())
            except LimitError as error:
                stops.least_tests[measure] = tests, (limit := str(error))
        if (key := (measure, mission, self.laws)) not in stops.found:
            stops.found[key] = self._by_boxes(measure, mission, limit)
            self.diagram.restart_clock()
        average, peak = stops.found[key]
        if self.favourable:
            # From below, all that is known of the peak is that it reaches the average.
            return Course(average.lower, average.lower, (), limit)
        return Course(average.upper, peak, (), limit)

    def unavailability(self, mission: Hours) -> Course:
        return self._course("probability", mission)

    def with_each_failed(self, names: Collection[str], mission: Hours) -> dict[str, Course]:
        """The unavailability while each of these events is failed, all from one pass. None is given at a limit."""
        if not isinstance(diagram := self.diagram, Diagram):
            return {}
        columns = {name: place for place, name in enumerate(diagram.events) if name in names}
        at = over_time(lambda q: diagram.sensitivities(q)[0][:, list(columns.values())], self.laws, self.tick)
        peaks = np.zeros(len(columns))

        def noted(times: Vector) -> Vector:
            np.maximum(peaks, (values := at(times)).max(axis=0), out=peaks)
            return values

        with suppress(LimitError):
            means = averages(noted, self.laws, mission).tolist() if columns else []
            return {
                name: Course(mean, peak, ()) for name, mean, peak in zip(columns, means, peaks.tolist(), strict=True)
            }
        return {}

    def frequency(self, mission: Hours) -> Course:
        """How often the top event begins: Σ Birnbaum · λ · (1 − q). It holds where there is no negation."""
        return self._course("frequency", mission)
