"""The time average of a formula whose events are all tested for the first time one interval after a common start."""

import math
from collections.abc import Callable, Sequence
from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np

from silcase.core.errors import LimitError
from silcase.core.units import HOURS_PER_YEAR, PLANT_LIFE, Hours, PerHour
from silcase.methods.hardware.model import rate_while_working
from silcase.methods.hardware.schedule import MAX_PHASES, long_run
from silcase.methods.plant.diagram import diagram_of, onsets_of
from silcase.methods.plant.events import Event, Formula
from silcase.methods.trees.averaging import NODES, WEIGHTS, Vector
from silcase.methods.trees.laws import MAX_TESTS, Constant, Outage, Tested, restarts
from silcase.methods.trees.periodic import Charted, Growing

_MOST_CYCLES = 30

_Clock = tuple[Hours, ...]
"""The interval of a test, after those of the rarer tests that restart it."""


class _Grid(NamedTuple):
    ages: dict[_Clock, Vector]
    """The time since the last test of each clock, at the nodes of every span between tests."""
    weights: Vector
    """A row for each time over which the average is taken."""
    times: Vector
    """Those of the nodes, each moved just inside its span so that it is read on its own side of a test."""

    def mean(self, values: Any) -> float:
        return float(values if isinstance(values, float) else max((self.weights @ values).tolist()))


def _ends(cycles: Sequence[Hours], spacing: Hours) -> list[Hours]:
    """Until all tests fall together again. If that takes longer than the plant's life, each test in a second life.

    Tests that drift apart can be better then than in the long run, so that counts too. The mean `spacing` of all tests
    limits the work. Of tests that come more often than yearly, the first stands for all.
    """
    longest = max(cycles)
    in_life = math.ceil(PLANT_LIFE / longest)
    most = max(min(in_life, MAX_TESTS), min(_MOST_CYCLES, int(MAX_PHASES * spacing / longest)))
    ends = (longest * count for count in range(1, most + 1))
    common = next((end for end in ends if all(abs(math.remainder(end, each)) < 1e-9 * end for each in cycles)), None)
    if common and common <= longest * in_life:
        return [common]
    past_life = {each * math.ceil(max(PLANT_LIFE, longest) / each) for each in cycles}
    for each in cycles if MAX_PHASES * spacing > 2 * PLANT_LIFE else ():
        counts = range(math.ceil(PLANT_LIFE / each), int(2 * PLANT_LIFE / each) + 1) if each >= HOURS_PER_YEAR else ()
        past_life.update(each * count for count in counts)
    long_runs = (
        [common] if common else [long_run(longest * count, cycles, spacing) for count in (in_life, max(most, in_life))]
    )
    return sorted({*past_life, *long_runs})


@lru_cache(maxsize=512)
def _grid(clocks: frozenset[_Clock]) -> _Grid:
    ends = _ends([clock[0] for clock in clocks], 1 / sum(1 / clock[-1] for clock in clocks))
    if sum(ends[-1] / clock[-1] for clock in clocks) > MAX_TESTS:
        raise LimitError(f"its tests repeat only after more than the limit of {MAX_TESTS:,} of them")
    tests = {clock: np.array(restarts(clock, ends[-1])) for clock in clocks}
    edges = np.unique(np.concatenate(list(tests.values())))
    middles, lengths = (edges[:-1] + edges[1:]) / 2, np.diff(edges)
    times = middles[:, None] + lengths[:, None] * NODES / 2
    ages = {c: (times - at[np.searchsorted(at, middles, "right") - 1, None]).ravel().clip(0) for c, at in tests.items()}
    weights = np.array([np.outer(lengths * (middles < end), WEIGHTS).ravel() / end for end in ends])
    return _Grid(ages, weights, (times + 1e-6 * (middles[:, None] - times)).ravel())


def _hidden(law: Tested) -> list[tuple[PerHour, _Clock]]:
    device, shares = law.device, []
    clock: _Clock = ()
    for share, interval in reversed(device.upkeep.reveals if device.lambda_du else ()):
        clock = (*clock, interval)
        shares.append((share * device.lambda_du, clock))
    return shares


def _states(events: Sequence[Event]) -> tuple[list[Any], _Grid]:
    """The chance of each event through time, by the laws of `trees.laws`. No channel is out for its test."""
    hidden = [_hidden(event.law) if isinstance(event.law, Tested) else [] for event in events]
    clocks = {clock for shares in hidden for _, clock in shares}
    clocks.update([(event.law.interval,) for event in events if isinstance(event.law, Growing)])
    clocks.update([event.law.resets for event in events if isinstance(event.law, Charted)])
    grid, states = _grid(frozenset(clocks or [(PLANT_LIFE,)])), list[Any]()
    for (law, role, *_), shares in zip(events, hidden, strict=True):
        if isinstance(law, Tested):
            device, upkeep = law.device, law.device.upkeep
            exposure: Any = -math.log1p(device.lambda_du * upkeep.mrt + device.lambda_dd * upkeep.mttr)
            for rate, clock in shares:
                exposure = exposure - rate * grid.ages[clock]
            states.append(-np.expm1(exposure) if shares else -math.expm1(exposure))
        elif isinstance(law, Growing):
            states.append(law.at_age(grid.ages[law.interval,]))
        elif isinstance(law, Charted):
            states.append(law.at(grid.times))
        elif isinstance(law, Constant):
            states.append(0.0 if role == "outage" else float(law.probability))
        else:
            raise TypeError(f"{law.text} does not repeat with tests")
    return states, grid


def _with_outages(figure: Callable[[list[Any]], Any], states: list[Any], events: Sequence[Event], grid: _Grid) -> float:
    """One channel at a time is out for its test.

    Like channels take turns, so each meets the others at their mean. Otherwise it may meet them just before their test.
    """
    usual = figure(states)
    total = grid.mean(usual)
    if outages := [(n, e.law.probability) for n, e in enumerate(events) if isinstance(e.law, Outage)]:
        devices = (each.device for each in events if each.role != "common" and not isinstance(each.law, Constant))
        alike = len({each and (each.lambda_du, each.maintenance) for each in devices}) == 1
        for number, share in outages:
            added = figure([*states[:number], 1.0, *states[number + 1 :]]) - usual
            total += share * max(grid.mean(added) if alike else float(np.max(added)), 0.0)
    return total


def mean_chance(formula: Formula, events: Sequence[Event]) -> float:
    diagram, (states, grid) = diagram_of(formula), _states(events)
    return min(_with_outages(lambda each: diagram.chances(each)[0], states, events, grid), 1.0)


def tripping(events: Sequence[Event]) -> frozenset[int]:
    """The detected failures, of a plant that keeps them apart."""
    return frozenset(n for n, e in enumerate(events) if isinstance(e.law, Tested) and not e.law.device.lambda_du)


def mean_rate(formula: Formula, events: Sequence[Event], *, trips: bool) -> PerHour:
    """The mean of Σ λ·(1 − q)·P(the event is critical), over the mean availability.

    With `trips`, a failure does not count if detected failures alone then defeat the group: that is a shutdown.
    """
    onsets = onsets_of(formula, len(events), tripping(events) if trips else frozenset())
    states, grid = _states(events)

    def rate(now: list[Any]) -> Any:
        terms = zip(events, now, onsets.chances(now), strict=True)
        return sum([event.law.failure_rate * (1 - failed) * critical for event, failed, critical in terms], 0.0)

    return rate_while_working(
        _with_outages(rate, states, events, grid), grid.mean(diagram_of(formula).chances(states)[0])
    )
