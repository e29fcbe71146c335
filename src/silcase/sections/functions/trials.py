"""Changes to a function that are tried by recomputing it, and all that rests on it, on every reading."""

import math
from bisect import bisect_left
from collections.abc import Iterable, Sequence
from functools import cached_property, lru_cache
from typing import Any

from silcase.core.copies import changed
from silcase.core.errors import LimitError
from silcase.core.findings import Key
from silcase.core.units import HOURS_PER_MONTH, Hours
from silcase.sections.case import At, Case
from silcase.sections.functions.betas_elsewhere import tells_others_of_a_cause
from silcase.sections.functions.figures import KnownFigures
from silcase.sections.functions.kinds.kind import Ladder, Subsystem
from silcase.sections.functions.model import SafetyFunction
from silcase.sections.functions.named_items import names_with_a_cause
from silcase.sections.functions.result import FunctionResult
from silcase.sections.planned import Planned
from silcase.sections.search import first_that_passes

_INTERVALS: tuple[Hours, ...] = (
    *(HOURS_PER_MONTH * months for months in (*range(360, 60, -6), *range(60, 0, -1))),
    336,
    168,
    24,
)
"""From 30 years down to a day, in the steps by which tests are planned."""
_ROUNDING = 1 + 1e-9


@lru_cache(maxsize=256)
def _intervals_within(shortest: Hours, longest: Hours, below: Hours) -> tuple[Hours, ...]:
    return tuple(interval for interval in _INTERVALS if shortest <= interval <= longest and interval < below)


@lru_cache(maxsize=256)
def _as_array(rungs: tuple[float, ...]) -> Any:
    import numpy as np

    return np.array(rungs, dtype=float)


def _layers_by_name(case: Case) -> dict[str, set[Key]]:
    """For each device with no tag, the items that hold it and on which others rest."""
    found: dict[str, set[Key]] = {}
    for key in filter(case.users, case.items):
        for device in case.sections[key[0]].devices_in(case.items[key]):
            if not device.tag:
                found.setdefault(device.name, set()).add(key)
    return found


class Trials:
    def __init__(self, at: At, result: FunctionResult, wanted: Sequence[Key]) -> None:
        """A trial passes if all the `wanted` items do."""
        self.key, self.case, self.result, self.wanted = at.key, at.case, result, wanted
        self.function: SafetyFunction = at.case.items[at.key]
        self.figures = at.case.shared(KnownFigures)
        case, key = at.case, at.key
        self.last_passed = case
        function = self.function
        has_other_uses = function.shared_tags or function.betas_elsewhere or function.worst_upkeeps
        is_plain = result.is_complete and not result.undiagnosed and not has_other_uses
        self._stands_alone = is_plain and not (case.users(key) or case.uses(key) or case.points(key))

    def _states_a_cause_for_others(self, function: SafetyFunction) -> bool:
        """Of tags, or of names that a path may take for items. No trial shows what that costs the others."""
        if tells_others_of_a_cause(self.function, function):
            return True
        names = names_with_a_cause(function.subsystems) - names_with_a_cause(self.function.subsystems)
        return any(self.case.shared(_layers_by_name).get(name, set()) - {self.key} for name in names)

    def having(self, parts: Iterable[Subsystem]) -> SafetyFunction:
        by_name = {part.name: part for part in parts}
        return changed(self.function, subsystems=tuple([by_name.get(p.name, p) for p in self.function.subsystems]))

    def passes(self, function: SafetyFunction, *, moves_only_figure: bool = False) -> bool:
        try:
            if moves_only_figure and self._stands_alone:
                return self._figure_passes(function)
            if not moves_only_figure and self._states_a_cause_for_others(function):
                return False
            if found := (trial := self.case.varied(self.key, function)).keeps(self.key, self.wanted):
                self.last_passed = trial
            return found
        except LimitError:
            return False

    def _figure_passes(self, function: SafetyFunction) -> bool:
        """All that can change where a function has no open point, rests on nothing, and nothing rests on it."""
        found, target = [self.figures.of(part, function) for part in function.subsystems], self.result.figure_target
        figure = min(sum([each.figure for each in found]), function.mode.ceiling)
        return bool(target and target.admits(figure, function.mode)) and not any(each.may_be_too_low for each in found)

    def load_above(self, case: Case) -> float:
        """Of the items that rest on it, as they are written: the greatest ratio of a figure to its limit."""
        above = ((key, case.sections[key[0]]) for key in case.figures_on(self.key)[1:] if key in self.wanted)
        return max([each.load(case.result(key)) for key, each in above if isinstance(each, Planned)], default=0.0)

    @cached_property
    def likely_allowance(self) -> float:
        """Where to start a search: what rests on it grows about in step with its figure."""
        load = self.load_above(self.case) if self.result.passed is not False else 0.0
        return min(self.result.allowance or math.inf, self.result.figure / load if load else math.inf)

    def least_figure(self, parts: Sequence[Subsystem]) -> Any:
        """The worse of two methods fails wherever the quicker one does, so that one narrows a search."""
        names, mode = [part.name for part in parts], self.function.mode
        total = sum([each.figure for name, each in self.result.subsystems.items() if name not in names])
        if self.function.method != "markov":
            total += sum([part.least_figure(mode) for part in parts])
        return total

    def intervals(self, parts: Sequence[Subsystem], below: Hours = math.inf) -> Sequence[Hours]:
        """The proof-test intervals that lie between the partial tests and the missions, the longest first."""
        allowed = (each for tag, each in self.function.longest_intervals if any(tag in part.tags for part in parts))
        longest = min([_INTERVALS[0], *allowed, *(mission for part in parts for mission in part.missions)])
        upkeeps = [device.maintenance for part in parts for device in part.devices if device.maintenance]
        shortest = max([upkeep.partial_test.interval for upkeep in upkeeps if upkeep.partial_test], default=0)
        shortest = max([shortest, *(_ROUNDING * upkeep.test_duration for upkeep in upkeeps)])
        # Each test of a shared tag would also take it away from its other users.
        if any(
            each.tag in self.function.shared_tags and each.maintenance and each.maintenance.outage
            for part in parts
            for each in part.devices
        ):
            return ()
        return _intervals_within(shortest, longest, below)

    def first_interval_in_reach(self, parts: Sequence[Subsystem], intervals: Sequence[Hours]) -> int:
        """A figure grows about in step with its interval."""
        figures = [self.result.subsystems[part.name].figure for part in parts]
        slope = sum(figure / max(part.proof_tests) for figure, part in zip(figures, parts, strict=True))
        room = self.likely_allowance - (self.result.figure - sum(figures))
        return bisect_left(intervals, True, key=lambda interval: slope * interval <= room)


class Search:
    """For the first rung of a ladder that passes. It is begun here and ended by `found`.

    In between, the figures of the `likeliest` rungs of many searches can be computed together.
    """

    def __init__(self, trials: Trials, ladder: Ladder) -> None:
        self.trials, self.ladder, self._start = trials, ladder, 0
        self._rungs = self._in_reach() if ladder.rungs else ()
        self.likeliest = ladder.changed(self._rungs[self._start]) if self._rungs else ()

    def _in_reach(self) -> Sequence[Any]:
        trials, ladder, rungs = self.trials, self.ladder, self.ladder.rungs
        target = trials.result.figure_target if ladder.moves_only_figure else trials.result.target
        if trials.result.target and not target:
            return ()
        most = _ROUNDING * target.allowance(trials.function.mode) if target else math.inf
        # A sum of probabilities is capped at 1.
        most = most if most < trials.function.mode.ceiling else math.inf
        if not ladder.moves_only_figure:
            return [rung for rung in rungs if trials.least_figure(ladder.changed(rung)) <= most]
        first, is_close = 0, False
        if ladder.at_once and trials.function.method != "markov":
            array = _as_array(tuple(rungs))
            least = trials.least_figure(quick := ladder.at_once(array)) + 0 * array
            fits = least <= most
            first, is_close = int(fits.argmax()), all(part.follows_method for part in quick)
            if not fits[first]:
                return ()
            if is_close and trials.likely_allowance < most / _ROUNDING:
                self._start = max(int((least <= trials.likely_allowance).argmax()) - first, 0)
        if not is_close:
            self._start = max(min(ladder.guess(), len(rungs) - 1) - first, 0)
        return rungs[first:]

    def passes(self, rung: Any) -> bool:
        parts = self.likeliest if rung is self._rungs[self._start] else self.ladder.changed(rung)
        return self.trials.passes(self.trials.having(parts), moves_only_figure=self.ladder.moves_only_figure)

    def found(self) -> Any:
        """The rung, or None if none passes."""
        if self.ladder.moves_only_figure:
            return first_that_passes(self._rungs, self.passes, self._start)
        return next(filter(self.passes, self._rungs), None)
