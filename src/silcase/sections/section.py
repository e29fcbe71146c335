"""What a section of a study must provide. Shared code loops over the sections, and knows only this."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import TYPE_CHECKING, Any, ClassVar, Generic, Protocol, TypeVar

from silcase.core.blocks import Block, Cell, Section, verdict
from silcase.core.findings import Advice, Finding, Key
from silcase.core.questions import Answers, Code, Outcome, Question, is_withheld
from silcase.methods.hardware.model import Device
from silcase.schema.fields import Keys
from silcase.schema.place import Place
from silcase.sections.readings import Rule

if TYPE_CHECKING:
    from xlsxwriter import Workbook

    from silcase.sections.case import At, Case
    from silcase.sections.loading import Loading
    from silcase.sections.study import Results, Study


class Answerable(Protocol):
    @property
    def accepted(self) -> Answers: ...


@dataclass(frozen=True, kw_only=True, repr=False)
class Result(ABC):
    """What the result of any item tells."""

    warnings: tuple[Finding, ...] = ()
    advice: tuple[Advice, ...] = ()
    questions: tuple[Question, ...] = ()
    between_bounds: bool = False
    """Whether it misses its requirement by the upper bounds of its trees, but not by the lower ones."""
    parts_in_doubt: frozenset[str] = frozenset()
    """Where the whole fails: those of its `parts` that are met only on the favourable reading."""
    shown: list[Callable[[], str]] = field(default_factory=list, init=False, compare=False)
    """Gives its HTML, once the library has handed it out. That needs the other results, and so comes after them."""

    @property
    @abstractmethod
    def has_requirement(self) -> bool: ...

    @property
    @abstractmethod
    def shortfalls(self) -> Sequence[Finding]:
        """Why the requirement is missed."""

    @property
    @abstractmethod
    def is_complete(self) -> bool:
        """False if something is missing that could still turn a pass into a failure."""

    @property
    @abstractmethod
    def not_assessed(self) -> Sequence[Finding]: ...

    @property
    @abstractmethod
    def outcome(self) -> Outcome: ...

    @property
    def unknown(self) -> Sequence[Finding]:
        """Gaps on which no verdict depends."""
        return ()

    @property
    def reached_a_limit(self) -> bool:
        """Whether more time or memory would tell more."""
        return self.between_bounds

    @cached_property
    def passed(self) -> bool | None:
        """None with no requirement, and where a missing term or an open question could still make it fail."""
        if self.shortfalls:
            return None if self.between_bounds else False
        return True if self.has_requirement and self.is_complete and not is_withheld(self.questions) else None

    @property
    def parts(self) -> Mapping[str, bool]:
        """The requirements that are shown with verdicts of their own, and whether its figures meet them."""
        return {}

    def verdict_on_part(self, name: str) -> bool | None:
        """Whatever leaves the whole undecided may lie in this part, and so may a missing term."""
        if self.passed is None or name not in self.parts:
            return None
        if not self.parts[name]:
            return False
        return True if self.is_complete and name not in self.parts_in_doubt else None

    def __repr__(self) -> str:
        judged = f"{verdict(self.passed)}, " if self.has_requirement else ""
        return f"<{type(self).__name__}: {judged}{self.outcome.text}>"

    def _repr_html_(self) -> str | None:
        return self.shown[0]() if self.shown else None


class Unjudged(Result):
    """A result that only informs."""

    has_requirement, is_complete = False, True
    shortfalls = not_assessed = ()


Item = TypeVar("Item", bound=Answerable)
Found = TypeVar("Found", bound=Result)
Sections = Mapping["StudySection[Any]", Mapping[str, Any]]
Uses = Mapping[str, Sequence[tuple[Key, Device]]]
"""For each tag, the items that hold it, and how each maintains it."""


def uses_of_tags(sections: Sections) -> Uses:
    uses: dict[str, list[tuple[Key, Device]]] = {}
    for section, items in sections.items():
        for name, item in items.items():
            for device in (each for each in section.devices_in(item) if each.tag):
                uses.setdefault(device.tag, []).append(((section.key, name), device))
    return uses


"""The items of a study, by section and name."""


@dataclass(frozen=True, eq=False)
class StudySection(ABC, Generic[Item]):
    """A top-level key of a study, which maps names to items."""

    key: str
    noun: str
    """What one item is called, within a sentence."""
    title: str
    description: str
    """For editors and forms."""
    leads: bool = False
    """Whether views put it first, since the requirements start there."""

    # By its key, so that a study can be sent to another process.
    def __eq__(self, other: object) -> bool:
        return isinstance(other, StudySection) and self.key == other.key

    def __hash__(self) -> int:
        return hash(self.key)

    @property
    @abstractmethod
    def spec(self) -> type[Keys]:
        """The keys of one item."""

    @abstractmethod
    def read(self, place: Place, loading: Loading) -> Item | None:
        """The item, or None once its faults are recorded at their places."""

    def read_all(self, top: Place, loading: Loading) -> Mapping[str, Item | None]:
        return {name: loading.item(self, place) for name, place in (top / self.key).items()}

    def from_others(self, sections: Sections) -> Mapping[str, Mapping[str, Any]]:
        """For any of its items, the fields that only the whole study can fill."""
        return {}

    def devices_in(self, item: Item) -> Iterable[Device]:
        """Those that it holds itself, and not through another item."""
        return ()

    def tested_alike(self, item: Item) -> Iterable[Collection[str]]:
        """Sets of tags that must keep one test interval."""
        return ()

    def listing(self, study: Study) -> list[Section]:
        """For the end of the report, if its items have no pages of their own."""
        return []

    def remarks(self, name: str, item: Item) -> Iterable[str]:
        """The warnings that arose in reading it."""
        return ()

    def gaps_in_files(self, item: Item) -> Iterable[Finding]:
        """What its files hold that is not assessed."""
        return ()


class AssessedSection(StudySection[Item], Generic[Item, Found]):
    """A section whose items have results."""

    main_figures: ClassVar[Mapping[str, str]] = {}
    """The keys of `data` that the workbench shows when a change moves them, each with its label."""
    restated: ClassVar[Collection[str]] = ()
    """The keys of `data` that `diff` leaves out, as they are prose or only restate others."""
    named: ClassVar[Collection[str]] = ()
    """The keys of `data` under which the study's own names stand."""
    answers_to_users: ClassVar[bool] = False
    """Whether an item's verdict depends on those that rest on it: by a target, or by `doubts_from_users`."""

    @property
    @abstractmethod
    def rules(self) -> Mapping[Code, Rule[Item]]:
        """The open points that an item can have, in the order in which their worse readings apply."""

    @abstractmethod
    def assess(self, item: Item, at: At) -> Found:
        """The item comes as it is on the reading. Of other items it may use only those that it `rests_on`."""

    @abstractmethod
    def data(self, result: Found) -> dict[str, Any]:
        """The item's JSON."""

    @abstractmethod
    def verdict_row(self, result: Found) -> list[Cell] | None:
        """Its verdict, target, what it achieves, its measure, figure, limit and margin, and what limits it."""

    @abstractmethod
    def tables(self, results: Results) -> list[Block]:
        """All its items at a glance."""

    @abstractmethod
    def view(self, name: str, results: Results) -> Section:
        """The item in the report and in the workbench."""

    def views(self, results: Results) -> list[Section]:
        """Of all its items, which may share work."""
        return [self.view(name, results) for name in results.of(self)]

    def rests_on(self, item: Item) -> Iterable[Key]:
        """The items whose figures enter its own."""
        return ()

    def sets_target_of(self, item: Item) -> Iterable[Key]:
        """Those of them that inherit a requirement from it."""
        return ()

    def judged(self, at: At) -> Sequence[Found]:
        """The results that must all pass, the one as written first."""
        return [at.result(self, at.name)]

    def joint_doubts(self, at: At) -> Mapping[Code, str]:
        """Open points that show only beside the results that the item rests on."""
        return {}

    def doubts_from_users(self, at: At) -> Mapping[Code, str]:
        """Open points that the items which rest on this one raise."""
        return {}

    def prepare(self, case: Case, names: Sequence[str]) -> None:
        """A chance to compute together what these items are about to need."""

    def advise(self, case: Case, results: Mapping[str, Found]) -> Mapping[str, Found]:
        """The results with all that is found by trying changes."""
        return results

    def whole_data(self, results: Results) -> dict[str, Any]:
        """Further keys for the top of the JSON."""
        return {}

    def assumed(self, results: Results) -> list[str]:
        """Assumptions that are too weighty to leave to each item's own pages."""
        return []

    def unstated(self, results: Results) -> Mapping[str, tuple[str, ...]]:
        """For its items, the requirements that a report should state, but on which no verdict rests."""
        return {}

    def details(self, results: Results) -> list[Block]:
        """What a terminal shows after the summary, as it has no later pages."""
        return []

    def add_sheets(self, results: Results, workbook: Workbook) -> None:
        """Sheets of its own, beside those that are made from the blocks."""
