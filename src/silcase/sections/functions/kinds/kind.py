"""What a kind of subsystem must provide. The rest of a function's assessment knows only this."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, ClassVar, Literal, NamedTuple, Self

from silcase.core.about import About
from silcase.core.blocks import Block, Cell, number, percent
from silcase.core.copies import changed
from silcase.core.errors import LimitError
from silcase.core.findings import Key
from silcase.core.questions import Code
from silcase.core.sil import Mode
from silcase.core.units import Hours, PerHour, format_duration, format_number
from silcase.core.working import Calculation, Step
from silcase.methods.hardware.architecture import ElementType, Route
from silcase.methods.hardware.distributions import Spread
from silcase.methods.hardware.model import Device
from silcase.methods.plant.events import Draft, given
from silcase.methods.plant.groups import Group
from silcase.methods.trees.laws import Constant
from silcase.methods.trees.periodic import Growing
from silcase.schema.fields import Keys
from silcase.schema.place import Place
from silcase.sections.case import Case
from silcase.sections.equipment.section import DevicesAndTags
from silcase.sections.loading import Loading
from silcase.sections.trees.doubts import at_90_percent

if TYPE_CHECKING:
    from silcase.methods.hardware.markov import Curve
    from silcase.sections.functions.tree_builder import TreeBuilder

Method = Literal["worst", "simplified", "markov"]
Matches = Callable[[str], bool]
"""Whether a name may mean the item in question."""
Worse = tuple[str, "tuple[Subsystem, ...]"] | None
"""If a subsystem has an open point: the words for it, and what stands in its place on the worse reading."""

CLAIM_KEYS = ("hft", "sff", "type", "sc", "spurious_rate")
SAWTOOTH = 2.0
"""The peak over the mean of a figure that grows evenly between tests."""


@dataclass(frozen=True, slots=True)
class Claims:
    """What is stated of a subsystem that has no channels from which to work it out."""

    hft: int | None = None
    sff: float | None = None
    type: ElementType | None = None
    sc: int | None = None
    spurious_rate: PerHour | None = None


class Form(NamedTuple):
    title: str
    keys: type[Keys]
    """Its own keys."""
    marks: tuple[str, ...]
    """Any of these makes a subsystem one of this kind."""
    takes: Collection[str]
    """The keys of maintenance and of claims that it uses."""
    elsewhere: str
    """Ends the error for a key that it does not use: `has no meaning …`."""


class Context(NamedTuple):
    """What reading a subsystem may need."""

    mode: Mode
    method: Method
    loading: Loading
    devices: DevicesAndTags


class Element(NamedTuple):
    """What is known of it for the architectural constraints."""

    type: ElementType | None
    sff: float | None
    coverage: float | None

    @property
    def best_coverage(self) -> float:
        """The diagnostic coverage is never above the safe failure fraction."""
        return next((share for share in (self.coverage, self.sff) if share is not None), 1.0)


class Stage(NamedTuple):
    """How a block diagram shows a subsystem: the names and groups in each channel, and what joins the channels."""

    channels: Sequence[Sequence[str | Stage]]
    voter: str = ""


@dataclass(frozen=True, slots=True)
class Ladder:
    """Ever larger changes of one kind, of which the smallest that is enough is wanted."""

    rungs: Sequence[Any]
    changed: Callable[[Any], Sequence[Subsystem]]
    advice: Callable[[Any], tuple[str, Mapping[str, Mapping[str, Any]]]] = lambda _: ("", {})
    """The words for a rung, and for each subsystem that it changes the keys to write."""
    at_once: Callable[[Any], Sequence[Subsystem]] | None = None
    """Given an array of all rungs, subsystems whose `least_figure` is at most that of each rung's."""
    moves_only_figure: bool = True
    """If not, as with another voting, a larger change may do worse, so each rung is tried in turn."""
    guess: Callable[[], int] = int
    """Where to start looking, if nothing better is known."""


class Figures(NamedTuple):
    """The PFD or PFH of one subsystem."""

    subsystem: Subsystem
    calculations: dict[str, Calculation]
    """By `simplified` and by `markov`, or under `only` where there is no choice of method."""
    figure: float
    """The worst of them, which the verdict takes."""
    missing: str = ""
    """Why a method that was asked for could not be used."""
    may_be_too_low: bool = False
    """Whether that could have raised the figure."""

    def figure_by(self, method: str) -> float | None:
        found = self.calculations.get(method) or self.calculations.get("only")
        return found.value if found else None


@dataclass(frozen=True, kw_only=True)
class Subsystem(ABC):
    name: str
    role: str = ""
    about: About = About()  # noqa: RUF009 - it is frozen
    claims: Claims = Claims()
    response_time: Hours | None = None
    """As stated for the whole of it."""
    route: Route | None = None
    """On a worse reading, the route that it is held to in place of its function's."""

    follows_method: ClassVar[bool] = False
    """Whether the function's `method` chooses how it is computed."""
    has_structure: ClassVar[bool] = False
    """Whether its `failure` follows from its devices, and not from its figure."""

    @classmethod
    @abstractmethod
    def form(cls) -> Form:
        """How a study writes it."""

    @classmethod
    @abstractmethod
    def read(cls, spec: Any, place: Place, context: Context, **common: Any) -> Subsystem | None:
        """The subsystem with the `common` fields, or None once its faults are recorded."""

    @abstractmethod
    def calculate(self, mode: Mode) -> Calculation:
        """Its PFD or its PFH."""

    @property
    @abstractmethod
    def proof_tests(self) -> Sequence[Hours]: ...

    @property
    @abstractmethod
    def renewal(self) -> Hours | None:
        """The longest time for which a failure can stay hidden, or None if that is unknown."""

    @abstractmethod
    def worse(self, code: Code) -> Worse:
        """Its open point of that code, if it has one."""

    @abstractmethod
    def by_rate(self) -> Subsystem:
        """The same equipment, to be judged by its PFH. Raises `UndecidableError` if the study gives too little."""

    @abstractmethod
    def facts(self) -> list[tuple[str, Cell]]:
        """Its inputs, for the report."""

    @classmethod
    def figures_of(
        cls, parts: Sequence[Self], mode: Mode, method: Method, case: Case
    ) -> Sequence[Figures | LimitError]:
        """Of many subsystems of this kind, which it may compute together."""
        return [Figures(part, {"only": (only := part.calculate(mode))}, only.value) for part in parts]

    def least_figure(self, mode: Mode) -> Any:
        """One that is quick to find, and that the figure is never below, unless the method is `markov`."""
        return 0.0

    @property
    def rests_on(self) -> Sequence[Key]:
        return ()

    @property
    def devices(self) -> tuple[Device, ...]:
        return ()

    @property
    def held_devices(self) -> tuple[Device, ...]:
        """Also those that count only on a worse reading."""
        return self.devices

    def with_devices(self, change: Callable[[Device], Device]) -> Self:
        return self

    def with_tags(self, change: Callable[[Device], Device]) -> Self:
        """For a change that goes by the tag, and so may part like channels."""
        return self.with_devices(change)

    @property
    def tags(self) -> list[str]:
        return [device.tag for device in self.devices if device.tag]

    @property
    def groups(self) -> Iterable[Group]:
        """Those whose common causes may strike its tags."""
        return ()

    @property
    def redundant_pairs(self) -> Collection[frozenset[str]]:
        """Of tags of which one can stand in for the other."""
        return ()

    def with_common_cause(self, pair: frozenset[str], beta: float, beta_d: float) -> Self | None:
        """As it is if items of those tags or names have at least that common cause. None if that changes nothing."""
        return None

    @property
    def chance_by_devices(self) -> float:
        """A quick bound on its PFD from its devices alone, whatever its mode."""
        return sum(each.time_failed for each in self.devices if each.maintenance) if self.has_structure else 0.0

    @property
    def rate_of_test_onsets(self) -> PerHour:
        """Tests add Σ duration/T · P(the others are failed) to a PFD. Each is a failure that begins with the test."""
        shortest = min(filter(None, (each.upkeep.test_duration for each in self.devices if each.maintenance)))
        never_out = self.with_devices(lambda device: device.maintained(test_duration=0.0))
        added = self.calculate(Mode.LOW_DEMAND).value - never_out.calculate(Mode.LOW_DEMAND).value
        return max(added, 0.0) / shortest

    def with_test_onsets(self) -> tuple[Subsystem, ...]:
        """As it is if taking a channel out for its test counts as a failure of that channel.

        A rate of 1/T will not do where a figure lets redundant channels fail only while they work.
        """

        def failing(device: Device) -> Device:
            upkeep = device.maintenance
            return (
                changed(device, lambda_du=device.lambda_du + 1 / upkeep.proof_test)
                if upkeep and upkeep.outage
                else device
            )

        return (self.with_devices(failing),)

    def is_defeated_by(self, tags: Collection[str]) -> bool:
        return any(tag in tags for tag in self.tags)

    def failure(self, builder: TreeBuilder, figure: float, *name: object) -> Draft:
        """That it has failed on demand, to be solved together with other layers."""
        if not self.varies:
            return given(Constant(figure), *name)
        return given(Growing(figure, self.peak_to_mean(figure), max(self.proof_tests or self.missions)), *name)

    @property
    def response_times(self) -> tuple[Hours, bool]:
        """The least time that it takes to act, and whether that is the whole."""
        times = [self.response_time, *(device.response_time for device in self.devices)]
        return max(each or 0.0 for each in times), self.response_time is not None

    def without_trip(self) -> Self | None:
        """As it is if no detected failure shuts the process down, where its figure relies on that."""
        return None

    @property
    def spreads(self) -> list[Spread]:
        return list(dict.fromkeys(spread for device in self.devices for spread in device.spreads))

    def at_90_percent(self) -> Self:
        """With each uncertain rate at that confidence. It is the very same object if it has none."""
        is_uncertain = any(device.spreads or device.to_90_percent > 1 for device in self.devices)
        return self.with_devices(at_90_percent) if is_uncertain else self

    @property
    def is_tested(self) -> bool:
        """Whether its figure follows a change of `proof_test`."""
        return any(device.maintenance for device in self.devices)

    @property
    def takes_one_interval(self) -> bool:
        """Whether advice may set one `proof_test` for all of it."""
        return self.is_tested

    @property
    def holds_for_worse_tests(self) -> bool:
        """Whether its figure grows as it should with a longer interval or a lower coverage."""
        return True

    @property
    def missions(self) -> list[Hours]:
        """No proof test may be rarer than these."""
        times = ((each.maintenance and each.maintenance.mission, each.useful_life) for each in self.devices)
        return [time for pair in times for time in pair if time]

    def maintained(self, **keys: Any) -> Self:
        """As it is with these keys of maintenance written on it."""
        return self.with_devices(lambda device: device.maintained(**keys))

    def fixes(self, mode: Mode) -> Iterable[Ladder]:
        """What to try for a function that fails, beside more frequent tests."""
        return ()

    @property
    def hft(self) -> int | None:
        return self.claims.hft

    @property
    def sff(self) -> float | None:
        """A claim is lowered to what its rated devices show."""
        shown = [device.sff for device in self.devices if device.is_rated]
        return None if self.claims.sff is None else min([self.claims.sff, *shown])

    @property
    def most_tolerance(self) -> int | None:
        """The fault tolerance or, where none is stated, the most that it can have."""
        return self.hft

    @property
    def most_faults(self) -> int:
        """No combination that defeats it needs more."""
        return (self.most_tolerance or 0) + 1

    def power_of(self, device: Device) -> int:
        """The highest to which the rate of that kind stands in its figure."""
        return self.most_faults

    def elements(self, mode: Mode) -> list[Element]:
        claims, rated = self.claims, (each for each in self.devices if each.is_rated)
        shown = [Element(each.type or claims.type, each.sff, each.diagnostic_coverage) for each in rated]
        return [Element(claims.type, claims.sff, None), *shown]

    @property
    def capabilities(self) -> list[tuple[str, int | None]]:
        """Each thing that needs a systematic capability, with the one that is stated."""
        return [*((each.label, each.sc) for each in self.devices if each.sc), (self.name, self.claims.sc)]

    @property
    def spurious(self) -> Step | None:
        """The working for its rate of spurious trips, where that is not stated."""
        return None

    @property
    def item_names(self) -> Sequence[str]:
        """Those by which another layer could mean the same equipment."""
        return [device.label for device in self.devices]

    @property
    def item_titles(self) -> Sequence[str]:
        """What is said of its items that have no tag, and may hold one."""
        return ()

    @property
    def varies(self) -> bool:
        """Whether its PFD grows between tests."""
        return bool(self.proof_tests)

    def peak_to_mean(self, mean: float) -> float:
        return SAWTOOTH if self.varies else 1.0

    def chance_of(self, item: Matches) -> float | None:
        """That one of its items is failed, if it can tell."""
        return None

    def figure_without(self, failed: Matches) -> float:
        """Its PFD once those of its items have failed."""
        return 1.0

    @classmethod
    def curves_of(cls, parts: Sequence[Self], points: int) -> Sequence[Curve]:
        """The PFD through time of subsystems of this kind, each of which `has_curve`."""
        return []

    def has_curve(self, figures: Figures) -> bool:
        return False

    @property
    def structure(self) -> str:
        return self.form().title

    @property
    def stage(self) -> Stage | None:
        """None for a single box with its kind."""
        return None

    def blocks(self, figures: Figures, mode: Mode) -> list[Block]:
        """What the report shows after its working."""
        return []

    def exported(self, builder: TreeBuilder, name: str, figure: Callable[[], float]) -> str:
        """Add it to a fault tree for other tools, and give the name of its gate or event."""
        builder.notes.append(
            f"The {self.form().title} {self.name} is one event with its figure, {format_number(figure())}."
        )
        return builder.event(name, Constant(figure()) if builder.mode.on_demand else builder.unrepaired(figure()))

    def claimed_facts(self) -> list[tuple[str, Cell]]:
        return [
            ("Type", self.claims.type or ""),
            ("Safe failure fraction", percent(self.claims.sff)),
            ("Systematic capability", number(self.claims.sc)),
            ("Spurious trips", number(self.claims.spurious_rate, "/h")),
        ]

    def test_fact(self) -> tuple[str, Cell]:
        return "Proof test", ", ".join(map(format_duration, dict.fromkeys(self.proof_tests)))
