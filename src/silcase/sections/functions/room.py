"""How much room a function has: its longest test interval, and the lowest coverage of its tests."""

import math
from collections.abc import Collection, Sequence
from dataclasses import replace
from functools import partial
from typing import Any

from silcase.core.units import PLANT_LIFE, Hours
from silcase.methods.hardware.model import Device
from silcase.methods.hardware.simplified import largest
from silcase.sections.case import At, Case
from silcase.sections.functions.kinds.kind import Ladder, Subsystem
from silcase.sections.functions.result import FunctionResult
from silcase.sections.functions.trials import Search, Trials
from silcase.sections.functions.users import Demanding

_COVERAGES = tuple(percent / 100 for percent in range(101))


def _covered(coverage: Any, device: Device) -> Device:
    if not device.is_assumed_perfectly_tested:
        return device
    upkeep, life = device.upkeep, device.useful_life or PLANT_LIFE
    coverage = largest([coverage, upkeep.partial_test.coverage]) if upkeep.partial_test else coverage
    return device.maintained(test_coverage=coverage, mission=upkeep.mission or max(life, upkeep.proof_test))


def _coverages(trials: Trials) -> Ladder:
    result = trials.result
    parts = [part for part in trials.function.subsystems if part.name in result.perfectly_tested]

    def covered(coverage: Any) -> list[Subsystem]:
        return [part.with_devices(partial(_covered, coverage)) for part in parts]

    def guess() -> int:
        """A figure grows about in step with the mean time for which a fault stays hidden."""
        growth = sum(result.subsystems[part.name].figure * (PLANT_LIFE / max(part.proof_tests) - 1) for part in parts)
        missed = (trials.likely_allowance - result.figure) / growth if growth > 0 else 1.0
        return round(100 * (1 - min(max(missed, 0), 1)))

    return Ladder(
        _COVERAGES, lambda coverage: parts if coverage == 1 else covered(coverage), at_once=covered, guess=guess
    )


def _intervals(trials: Trials, parts: Sequence[Subsystem]) -> Ladder:
    def tested(hours: Any) -> list[Subsystem]:
        return [part.maintained(proof_test=hours) for part in parts]

    rungs = trials.intervals(parts)
    return Ladder(rungs, tested, at_once=tested, guess=partial(trials.first_interval_in_reach, parts, rungs))


def _intervals_beside(at: At) -> set[Hours]:
    """Those of the other layers on its paths."""
    case = at.case
    beside = {used for user in case.users(at.key) for used in case.uses(user)} - {at.key}
    devices = (device for key in beside for device in case.sections[key[0]].devices_in(case.items[key]))
    found = {device.maintenance.proof_test for device in devices if device.maintenance}
    functions = (case.items[key] for key in beside if key[0] == at.key[0])
    return found.union(*(part.proof_tests for each in functions for part in each.subsystems))


def _may_be_worse(shorter: Hours, longer: Hours, others: Collection[Hours]) -> bool:
    """Two layers fail together by 1 + g²/(3·T1·T2) times the product of their means, g being the gcd of T1 and T2.

    Redundant layers peak more sharply, so the 3 is left out.
    """
    return any(shorter + math.gcd(round(shorter), round(each)) ** 2 / each > longer for each in others)


def _with_all_shorter(search: Search, at: At) -> Hours | None:
    """A shorter interval can be the worse one, if its tests fall on the days of another layer's."""
    longest: Hours | None = search.found()
    trials, case = search.trials, at.case
    if not longest or not (others := _intervals_beside(at)):
        return longest
    is_plain = not any(trials.last_passed.points(key) for key in case.users(at.key))
    peak = max(part.peak_to_mean(trials.result.figure) for part in trials.result.function.subsystems)
    if is_plain and trials.load_above(trials.last_passed) * peak < 1:
        return longest
    reach = max(others)
    for rung in [each for each in search.ladder.rungs if each < longest]:
        if longest is None:
            longest = rung if search.passes(rung) else None
        elif rung + reach <= longest:
            break
        elif _may_be_worse(rung, longest, others) and not search.passes(rung):
            longest = None
    return longest


def _adds_up_with_other_users(at: At) -> bool:
    """A tag has one coverage. A trial that changed it for this function alone would flatter what rests on both."""
    case, function = at.case, at.case.items[at.key]
    devices = (each for part in function.subsystems for each in part.devices) if function.shared_tags else ()
    if not (tags := function.shared_tags & {each.tag for each in devices if each.is_assumed_perfectly_tested}):
        return False
    seen, waiting = {at.key, *case.uses(at.key)}, case.figures_on(at.key)[1:]
    for key in waiting:
        if any(each.tag in tags for each in case.sections[key[0]].devices_in(case.items[key])):
            return True
        waiting += (new := [each for each in case.uses(key) if each not in seen])
        seen.update(new)
    return False


def _items_with_a_cause_on_a_path(case: Case) -> set[str]:
    """Of the devices whose common cause may strike a path, for as long as the group that states it is not tested."""
    items = ((case.sections[key[0]], item) for key, item in case.items.items())
    held = (section.devices_in(item) for section, item in items if isinstance(section, Demanding))
    return {each.tag for devices in held for each in devices if each.tag}


def _reaches_others(part: Subsystem, at: At) -> bool:
    """Whether a longer interval would: through a tree, a tag, or a common cause that it states."""
    case = at.case
    if any(len(case.users(key)) > 1 for key in part.rests_on):
        return True
    if not case.items[at.key].shared_tags.isdisjoint(part.tags):
        return True
    names = case.shared(_items_with_a_cause_on_a_path)
    return bool(names) and len(part.devices) > 1 and any(each.label in names for each in part.devices)


class Room:
    def __init__(self, at: At, result: FunctionResult) -> None:
        self._at, self._result, self._interval, self._coverage = at, result, None, None
        function = at.case.items[at.key]
        free = [part for part in function.subsystems if part.holds_for_worse_tests]
        self._tested = [part for part in free if part.takes_one_interval and not _reaches_others(part, at)]
        passing = at.case.passing_on(at.key)
        if result.passed and self._tested:
            # Of another function only a pass is kept. One that fails already says nothing of this interval.
            trials = Trials(at, result, list(dict.fromkeys([*at.case.figures_on(at.key), *passing])))
            self._interval = Search(trials, _intervals(trials, self._tested))
        all_follow = {part.name for part in free}.issuperset(result.perfectly_tested)
        if result.perfectly_tested and all_follow and passing and not _adds_up_with_other_users(at):
            trials = Trials(at, result, passing)
            self._coverage = Search(trials, _coverages(trials))
        self.searches = [search for search in (self._interval, self._coverage) if search]

    def advised(self) -> FunctionResult:
        longest = _with_all_shorter(self._interval, self._at) if self._interval else None
        lowest = self._coverage.found() if self._coverage else None
        covers = tuple(part.name for part in self._tested) if longest else ()
        return replace(self._result, longest_proof_test=longest, interval_covers=covers, lowest_test_coverage=lowest)
