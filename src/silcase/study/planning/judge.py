"""Tries intervals on the study itself, on every reading."""

import math
from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from typing import Any

from silcase.core.errors import LimitError
from silcase.core.findings import Key
from silcase.core.units import HOURS_PER_YEAR, Hours
from silcase.methods.hardware.model import Device
from silcase.sections.case import Case, unanswered
from silcase.sections.functions.section import FUNCTIONS
from silcase.sections.functions.users import demand_rates
from silcase.sections.planned import Planned
from silcase.sections.readings import AS_WRITTEN, UndecidableError
from silcase.sections.section import Uses
from silcase.sections.study import Study


def retested(case: Case, keys: Iterable[Key], intervals: Mapping[str, Hours]) -> dict[Key, Any]:
    def change(device: Device) -> Device:
        upkeep, interval = device.maintenance, intervals.get(device.tag)
        if not upkeep or not interval or interval == upkeep.proof_test:
            return device
        return device.maintained(proof_test=interval)

    sections = ((key, case.sections[key[0]]) for key in keys)
    return {key: each.retested(case.items[key], change) for key, each in sections if isinstance(each, Planned)}


def prepare(case: Case, keys: Collection[Key]) -> None:
    for name, section in case.sections.items():
        section.prepare(case, [key[1] for key in keys if key[0] == name])


def passes(case: Case, key: Key) -> bool:
    try:
        return case.passes(key)
    except (LimitError, UndecidableError):
        return False


def often_demanded(study: Study) -> set[Key]:
    """The functions whose mode can come into doubt, if the layers before them let more through."""
    return {(FUNCTIONS.key, name) for name, rate in demand_rates(study.sections).items() if rate * HOURS_PER_YEAR > 1}


def verdicts_on(case: Case, key: Key, often: Collection[Key]) -> list[Key]:
    """The items whose verdict it can move, also by the demands that it lets through.

    A doubt on a function's mode reaches every hazard that credits it, and the functions behind it there.
    """
    moved = case.figures_on(key)
    reached, beside = set(moved), dict[Key, None]()
    for each in moved:
        for used in (used for used in case.uses(each) if case.sections[used[0]].answers_to_users):
            if used in often and used not in beside:
                moved += [other for other in case.figures_on(used) if other not in reached]
                reached.update(moved)
            beside[used] = None
    return list(dict.fromkeys([*moved, *beside]))


class StudyJudge:
    """It changes the case that it is given."""

    def __init__(
        self, case: Case, uses: Uses, variables: Sequence[Sequence[str]], today: Sequence[Hours], often: Collection[Key]
    ) -> None:
        self.case, self._tags, self._intervals = case, variables, list(today)
        self._holders = [list(dict.fromkeys(key for tag in tags for key, _ in uses[tag])) for tags in variables]
        self._verdicts = [
            list(dict.fromkeys(each for key in keys for each in verdicts_on(case, key, often)))
            for keys in self._holders
        ]
        self.moving: dict[Key, list[int]] = {}
        """For each item, the variables that can move its verdict."""
        for variable, keys in enumerate(self._verdicts):
            for key in keys:
                self.moving.setdefault(key, []).append(variable)
        self._wanted: dict[Key, int] = {}
        self._sketched: Sequence[Key] = ()
        self._passing: set[Key] = set()

    def want(self, sketched: Sequence[Key], others: Sequence[Key]) -> None:
        self._sketched, self._wanted = sketched, {key: place for place, key in enumerate([*sketched, *others])}

    def passes(self, key: Key) -> bool:
        if key not in self._passing and passes(self.case, key):
            self._passing.add(key)
        return key in self._passing

    def _change(self, intervals: Mapping[int, Hours]) -> tuple[list[Key], Callable[[], None]]:
        """It gives the items whose verdict may have moved, and the way back."""
        new = {variable: each for variable, each in intervals.items() if each != self._intervals[variable]}
        holders = list(dict.fromkeys(key for variable in new for key in self._holders[variable]))
        by_tag = {tag: interval for variable, interval in new.items() for tag in self._tags[variable]}
        undo = self.case.change(retested(self.case, holders, by_tag))
        prepare(self.case, holders)
        return list(dict.fromkeys(key for variable in new for key in self._verdicts[variable])), undo

    def _note(self, intervals: Mapping[int, Hours]) -> None:
        for variable, interval in intervals.items():
            self._intervals[variable] = interval

    def take(self, intervals: Mapping[int, Hours]) -> None:
        self._passing.difference_update(self._change(intervals)[0])
        self._note(intervals)

    def accepts(self, intervals: Mapping[int, Hours]) -> bool:
        moved, undo = self._change(intervals)
        if all(passes(self.case, key) for key in moved if key in self._wanted):
            self._note(intervals)
            return True
        undo()
        return False

    def _loads(self, key: Key) -> tuple[float, float]:
        case, section = self.case, self.case.sections[key[0]]
        assert isinstance(section, Planned)
        try:
            readings = dict.fromkeys([AS_WRITTEN, *case.forms_of(unanswered(case.points_below(key, case.own_doubts)))])
            loads = [section.load(case.result(key, reading)) for reading in readings]
        except (LimitError, UndecidableError):
            return math.nan, math.nan
        return loads[0], max(loads)

    def loads(self) -> list[tuple[float, float]]:
        return list(map(self._loads, self._sketched))

    def failing(self) -> dict[int, list[int]]:
        return {place: self.moving[key] for key, place in self._wanted.items() if not self.passes(key)}
