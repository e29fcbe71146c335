"""The results of a study's items under any reading of its open points, and under trial changes."""

from collections import ChainMap
from collections.abc import Callable, Collection, Hashable, Iterable, Mapping, Sequence
from copy import copy
from dataclasses import dataclass, field
from typing import Any, NamedTuple, TypeVar

from silcase.core.errors import LimitError
from silcase.core.findings import Key
from silcase.core.progress import Progress, silent
from silcase.core.questions import Code
from silcase.methods.trees.model import Limits
from silcase.sections.readings import (
    AS_WRITTEN,
    OpenPoints,
    Point,
    Reading,
    UndecidableError,
    doubts_of,
    read,
    with_and_without,
)
from silcase.sections.section import AssessedSection, Found, Result
from silcase.sections.study import Study

T = TypeVar("T")
Answered = dict[Point, str | None]
"""Open points, each with the reason for which it is accepted, if it is."""


@dataclass(frozen=True, slots=True)
class Settings:
    cache: bool = True
    progress: Progress = silent
    limits: Limits = field(default_factory=Limits)


class At(NamedTuple):
    """An item of a case, on one reading."""

    case: "Case"
    key: Key
    reading: Reading = AS_WRITTEN

    @property
    def name(self) -> str:
        return self.key[1]

    @property
    def codes(self) -> frozenset[Code]:
        """Those of its own points that are read in the worse way."""
        return frozenset(point.code for point in self.reading if point[:2] == self.key)

    def result(self, section: AssessedSection[Any, Found], name: str) -> Found:
        found: Found = self.case.result((section.key, name), self.reading)
        return found


def unanswered(points: Answered) -> Reading:
    return frozenset(point for point, reason in points.items() if reason is None)


class Case:
    def __init__(self, study: Study, settings: Settings) -> None:
        self.settings, self.done = settings, 0.0
        self.sections = {each.key: each for each in study.sections if isinstance(each, AssessedSection)}
        self._own_items: dict[Key, Any] = {
            (key, name): item for key, section in self.sections.items() for name, item in study.of(section).items()
        }
        self.items: Mapping[Key, Any] = self._own_items
        self._uses = {key: list(self.sections[key[0]].rests_on(item)) for key, item in self.items.items()}
        self._users: dict[Key, list[Key]] = {}
        for key, uses in self._uses.items():
            for used in uses:
                self._users.setdefault(used, []).append(key)
        self._known: dict[Key, dict[Hashable, Any]] = {}
        self._raised: dict[Key, Mapping[Code, str]] = {}
        self._shared: dict[object, Any] = {}
        self._original: Case | None = None
        self._affected: Collection[Key] = ()

    def shared(self, make: Callable[["Case"], T]) -> T:
        """What all items and trials of this case have in common, such as solved trees. It is made once."""
        if make not in self._shared:
            self._shared[make] = make(self._original or self)
        found: T = self._shared[make]
        return found

    def share(self, make: Callable[["Case"], T], made: T) -> None:
        self._shared[make] = made

    def tell(self, task: str) -> None:
        self.settings.progress(task, self.done)

    def uses(self, key: Key) -> Sequence[Key]:
        return self._uses.get(key, ())

    def users(self, key: Key) -> Sequence[Key]:
        return self._users.get(key, ())

    def setting_target(self, key: Key) -> list[Key]:
        """The items from which this one inherits a requirement."""
        return [user for user in self.users(key) if key in self.sections[user[0]].sets_target_of(self.items[user])]

    def figures_on(self, key: Key) -> list[Key]:
        """The item, and all whose figure it can move."""
        return list(dict.fromkeys([key, *(each for user in self.users(key) for each in self.figures_on(user))]))

    def resting_on(self, key: Key) -> list[Key]:
        """Those, and all whose inherited target it can move."""
        found = self.figures_on(key)
        heirs = (heir for each in found for heir in self.sections[each[0]].sets_target_of(self.items[each]))
        return list(dict.fromkeys([*found, *heirs]))

    def take_over(self, earlier: "Case") -> set[Key]:
        """Keep what an earlier case knew of all that rests on no changed item. Gives the changed items."""
        changed = {key for key, item in self.items.items() if earlier.items.get(key) is not item}
        changed |= earlier.items.keys() - self.items.keys()
        self._known = {key: dict(known) for key, known in earlier._known.items()}
        for moved in (each for key in changed for each in self.figures_on(key)):
            self._known.pop(moved, None)
        return changed

    def varied(self, key: Key, item: object) -> "Case":
        """The case with one item changed. What does not rest on that item is not computed again."""
        trial = copy(self)
        trial.items = ChainMap({key: item}, self.items)  # type: ignore[arg-type]
        trial._known, trial._raised, trial._original, trial._affected = {}, {}, self, self.figures_on(key)
        return trial

    def change(self, items: Mapping[Key, Any]) -> Callable[[], None]:
        """Put these in place of its own, which must rest on the same items. It gives the way back."""
        moved = {each for key in items for each in self.figures_on(key)}
        before, raised = {key: self.items[key] for key in items}, self._raised
        known = {key: self._known.pop(key, {}) for key in moved}
        self._own_items |= items
        self._raised = {}

        def undo() -> None:
            self._own_items |= before
            self._known |= known
            self._raised = raised

        return undo

    def _remembered(self, key: Key, what: Hashable, compute: Callable[["Case"], T]) -> T:
        case = self._original if self._original and key not in self._affected else self
        known = case._known.setdefault(key, {})
        if what not in known:
            known[what] = compute(case)
        found: T = known[what]
        return found

    def as_read(self, key: Key, reading: Reading) -> Any:
        if not reading or not (codes := At(self, key, reading).codes):
            return self.items[key]
        rules = self.sections[key[0]].rules
        return self._remembered(key, ("item", codes), lambda case: read(rules, case.items[key], codes)[0])

    def _below(self, key: Key, reading: Reading) -> Reading:
        """The part of a reading that can move the item's figures."""
        own = frozenset(point for point in reading if point[:2] == key)
        return own.union(*(self._below(used, reading) for used in self.uses(key)))

    def result(self, key: Key, reading: Reading = AS_WRITTEN) -> Any:
        """With the item's own requirement only."""
        reading, section = reading and self._below(key, reading), self.sections[key[0]]
        return self._remembered(
            key, reading, lambda case: section.assess(case.as_read(key, reading), At(case, key, reading))
        )

    def results(self, key: Key, reading: Reading = AS_WRITTEN) -> Sequence[Result]:
        return self.sections[key[0]].judged(At(self, key, reading))

    def _holds(self, key: Key, reading: Reading) -> bool:
        try:
            return all(result.passed for result in self.results(key, reading))
        except (UndecidableError, LimitError):
            return False

    def forms_of(self, reading: Reading) -> list[Reading]:
        """All that a pass must survive, if these points are open."""
        return with_and_without(reading, lambda point: point.code in self._by_rules(point[:2]).hiding)

    def worse_results(self, key: Key) -> list[Any]:
        """On every reading that a pass must survive. None at all if one of them has no figure."""
        try:
            return [each for form in self.forms_of(unanswered(self.points(key))) for each in self.results(key, form)]
        except (UndecidableError, LimitError):
            return []

    def overturning(self, key: Key, reading: Reading) -> Reading | None:
        """The reading, or a part of it, on which the item does not pass."""
        return next((each for each in self.forms_of(reading) if not self._holds(key, each)), None)

    def survives(self, key: Key, reading: Reading) -> bool:
        return self.overturning(key, reading) is None

    def _withstands(self, key: Key) -> bool:
        return not (reading := unanswered(self.points(key))) or self.survives(key, reading)

    def passes(self, key: Key) -> bool:
        return self._holds(key, AS_WRITTEN) and self._withstands(key)

    def keeps(self, key: Key, wanted: Collection[Key]) -> bool:
        """Whether these items pass in this trial of a change to `key`, and no new open point arises."""
        used = (used for each in self.figures_on(key) for used in self.uses(each))
        original, near = self._original or self, {each for each in used if self.sections[each[0]].answers_to_users}
        # The open points take longest to find, so every item is first tried as it is written.
        return (
            all(self._holds(each, AS_WRITTEN) for each in wanted)
            and all(map(self._withstands, wanted))
            and all(self._raised_on(each).keys() <= original._raised_on(each).keys() for each in near)
        )

    def passing_on(self, key: Key) -> list[Key]:
        """The items that rest on this one, and have a pass to lose."""
        return list(filter(self.passes, self.resting_on(key)))

    def _by_rules(self, key: Key) -> OpenPoints:
        return self._remembered(key, "rules", lambda case: doubts_of(case.sections[key[0]].rules, case.items[key]))

    def own_doubts(self, key: Key) -> Mapping[Code, str]:
        def compute(case: Case) -> Mapping[Code, str]:
            section, found = case.sections[key[0]], case._by_rules(key).texts
            joint = section.joint_doubts(At(case, key, frozenset(Point(*key, code) for code in found)))
            more = {code: text for code, text in joint.items() if text not in found.get(code, "")}
            return found | {code: f"{found[code]}; {text}" if code in found else text for code, text in more.items()}

        return self._remembered(key, "doubts", compute)

    def _raised_on(self, key: Key) -> Mapping[Code, str]:
        if key not in self._users:
            return {}
        if key not in self._raised:
            self._raised[key] = self.sections[key[0]].doubts_from_users(At(self, key))
        return self._raised[key]

    def doubts(self, key: Key) -> Mapping[Code, str]:
        """The item's open points, in words."""
        return {**self.own_doubts(key), **(self._original or self)._raised_on(key)}

    def points_below(self, key: Key, doubts: Callable[[Key], Iterable[Code]]) -> Answered:
        """Each with the answer of the item that has it."""
        points: Answered = {Point(*key, code): self.items[key].accepted.get(code) for code in doubts(key)}
        for used in self.uses(key):
            points |= self.points_below(used, doubts)
        return points

    def _answered(self, key: Key, points: Answered) -> Answered:
        """A reason is about the item's own point. Only where it has none of that code is it about those below."""
        accepted, own = self.items[key].accepted, {point.code for point in points if point[:2] == key}
        return {
            point: reason or (None if point.code in own else accepted.get(point.code))
            for point, reason in points.items()
        }

    def points(self, key: Key) -> Answered:
        """Every open point that can move the item's verdict."""
        points = self.points_below(key, self.doubts)
        for above in self.setting_target(key):
            for point, reason in self._answered(above, self.points_below(above, self.doubts)).items():
                points[point] = points.get(point, reason) and reason
        return points and self._answered(key, points)
