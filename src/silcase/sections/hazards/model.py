"""A hazard after loading."""

from dataclasses import dataclass, field
from typing import Literal

from silcase.core.about import About
from silcase.core.questions import Answers
from silcase.core.units import Hours, PerHour, PerYear
from silcase.core.working import Step
from silcase.formats.tables.doubts import Doubts
from silcase.methods.plant.groups import Group
from silcase.methods.risk.credit_limits import LEAST_BPCS_RATE
from silcase.methods.risk.individual import Model, channel_protection
from silcase.methods.risk.societal import LimitLine
from silcase.methods.trees.subsystem import TreeModel
from silcase.sections.functions.model import WorstUpkeep
from silcase.sections.names import by_key, in_loops, key, mentioned, said_to_fail
from silcase.sections.trees.causes_by_name import EventCause

Kind = Literal["bpcs", "alarm", "other"]
HARMS = {"environment": "the environment", "assets": "assets"}
"""What can be harmed beside people, by its key."""


@dataclass(frozen=True, slots=True)
class Layer:
    """A barrier, a condition or a protection: a given probability, or a function or a tree of the study."""

    name: str
    probability: float | None = None
    function: str | None = None
    about: About = field(default_factory=About)
    tree: TreeModel | None = None
    kind: Kind | None = None
    also_for: tuple[str, ...] = ()
    """For a condition, the harms that need it as harm to people does."""
    aliases: tuple[str, ...] = ()
    """The name and the title of its function or tree."""
    made_of: tuple[str, ...] = ()
    """The names of its function's subsystems and devices."""

    @property
    def names(self) -> tuple[str, ...]:
        """The name may be only a number, with the equipment in a title."""
        return tuple(dict.fromkeys(filter(None, (self.name, self.about.title, *self.aliases))))

    @property
    def counted_kind(self) -> Kind | None:
        """A layer that claims nothing leaves its place in the control system to another."""
        return None if self.probability == 1 else self.kind


@dataclass(frozen=True, slots=True)
class ChannelProtection:
    """One channel or, with a detection time, two that are compared."""

    rate: PerHour
    detection: Hours | None = None
    about: About = field(default_factory=About)
    floor: float = 0.0
    """The best figure with which it is credited, for its kind or on a worse reading."""
    kind: Kind | None = None

    @property
    def as_layer(self) -> Layer:
        """Its title may name an item or a kind, as that of any protection may."""
        return Layer(self.about.title or "protection", self.figure, kind=self.kind)

    @property
    def name(self) -> str:
        return "one channel" if self.detection is None else "two channels"

    @property
    def steps(self) -> tuple[Step, ...]:
        *before, last = channel_protection(self.rate, self.detection)
        held = Step("PFD", "{floor}", {"floor": self.floor}, self.floor)
        return (*before, last) if last.result >= self.floor else (*before, last, held)

    @property
    def figure(self) -> float:
        return self.steps[-1].result


@dataclass(frozen=True, slots=True)
class Threat:
    name: str
    rate: PerHour
    barriers: tuple[Layer, ...] = ()
    conditions: tuple[Layer, ...] = ()
    presence: float = 1.0
    fatality: float = 1.0
    people: float = 1.0
    about: About = field(default_factory=About)
    occupancy: float | None = None
    """The chance that an accident kills `people`, if it is not presence · fatality."""
    component: str = ""
    """What fails, if the threat is a failure mode."""
    fails: tuple[str, ...] = ()
    """The tags that are failed once it has happened."""
    kind: Kind | None = None
    failed_kinds: tuple[str, ...] = ()
    """The devices of those tags."""
    failure: str = ""
    """How its component fails."""
    witnessed: float = 1.0
    """For a harm that happens whoever is there: the chance that somebody is there to notice it."""

    @property
    def least_presence(self) -> float:
        return min(self.presence, self.occupancy or 1.0)

    @property
    def names(self) -> tuple[str, ...]:
        return tuple(filter(None, (self.name, self.about.title, self.component, self.failure)))

    @property
    def words(self) -> set[str]:
        """The keys of what its name, its title and its failure mode may name, and the loops of what it `fails`."""
        known = tuple(by_key(*self.fails))
        named = (each for name in self.names for each in (key(name), *mentioned(name, known)))
        said = (each for name in self.names for each in said_to_fail(name))
        return {*named, *said, *in_loops("; ".join(self.fails), known)}

    @property
    def counted_rate(self) -> PerHour:
        return max(self.rate, LEAST_BPCS_RATE) if self.kind == "bpcs" else self.rate


@dataclass(frozen=True, slots=True)
class Harm:
    name: str
    tolerable_frequency: PerYear
    about: About = field(default_factory=About)


@dataclass(frozen=True, slots=True)
class StatedCause:
    """A common cause that a function or a tree states, and that joins tags of other layers or of the cause here."""

    owner: str
    group: Group
    tags: tuple[str, ...]
    on_path: bool
    """If so it is no open point of its own: it counts wherever layers are solved without its owner."""
    names: tuple[str, ...] = ()
    """Those of its `members` that are only the names of devices, and so are items on the worse reading alone."""
    only_named: tuple[str, ...] = ()
    """Its further tags that a layer names but does not hold, as an alarm with a PFD may name its transmitter."""

    @property
    def members(self) -> tuple[str, ...]:
        return *self.tags, *self.only_named


@dataclass(frozen=True, slots=True)
class Hazard:
    threats: tuple[Threat, ...]
    tolerable_risk: PerYear
    criterion: str
    """Where the tolerable risk comes from."""
    model: Model = "frequency"
    protection: Layer | ChannelProtection | None = None
    societal: LimitLine | None = None
    about: About = field(default_factory=About)
    societal_about: About = field(default_factory=About)
    accepted: Answers = field(default_factory=dict)
    harms: tuple[Harm, ...] = ()
    populations: tuple[str, ...] = ()
    counts_for_a_line: bool = False
    """Whether one of its populations has an F-N limit line."""
    may_count_for_a_line: bool = False
    """Whether it names no population, and one of the study's has such a line."""
    exposed: str = ""
    """Staff or the public, if the study says which."""
    stated_causes: tuple[StatedCause, ...] = ()
    event_causes: tuple[EventCause, ...] = ()
    """Of trees that are off its paths."""
    worst_upkeeps: tuple[tuple[str, WorstUpkeep], ...] = ()
    """Of the tags in its trees that have several users."""
    table_doubts: Doubts = field(default_factory=Doubts)
    """What its LOPA worksheet leaves open, or the worksheet of a threat's failure mode."""

    @property
    def last_layer(self) -> Layer | None:
        return self.protection.as_layer if isinstance(self.protection, ChannelProtection) else self.protection

    @property
    def protecting_function(self) -> str | None:
        return self.protection.function if isinstance(self.protection, Layer) else None

    @property
    def functions(self) -> list[str]:
        return self.functions_against(*self.threats)

    @property
    def trees(self) -> list[str]:
        return list(dict.fromkeys(each.tree.name for threat in self.threats for each in threat.barriers if each.tree))

    def functions_against(self, *threats: Threat) -> list[str]:
        """Every function that is credited, as a barrier or as the protection."""
        barriers = [barrier.function for threat in threats for barrier in threat.barriers]
        return list(filter(None, dict.fromkeys([*barriers, self.protecting_function])))
