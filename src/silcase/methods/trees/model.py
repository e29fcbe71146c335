"""The logic of fault trees and event trees. Gates, events and house events share one set of names."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from graphlib import TopologicalSorter
from typing import Literal, TypeVar

from silcase.core.units import HOURS_PER_YEAR, Hours, PerHour
from silcase.methods.trees.laws import Constant, Law, Unstated, is_constant

T = TypeVar("T")
GateKind = Literal["and", "or", "not", "xor", "atleast"]
CommonCauseModel = Literal["beta", "mgl", "alpha", "phi"]


@dataclass(frozen=True, slots=True)
class Gate:
    """`xor` is true for an odd number of true inputs, and `atleast` for `count` or more."""

    kind: GateKind
    inputs: tuple[str, ...]
    count: int = 0

    def __reduce__(self) -> tuple[object, ...]:
        """A model goes to other processes, and the default for a class with slots is several times slower."""
        return Gate, (self.kind, self.inputs, self.count)


@dataclass(frozen=True, slots=True)
class CommonCause:
    """Events that can fail together. Each member's own law is its total, which the model shares out.

    `factors` are β; or β, γ, δ, … for `mgl`; or α1 to αn for `alpha`; or φ1 to φn for `phi`. Any that
    are left off the end are 0.
    """

    name: str
    members: tuple[str, ...]
    model: CommonCauseModel
    factors: tuple[float, ...]
    in_series: int = 1
    """For β on a worse reading: how many members may make up one channel. Each of them adds a common cause."""


@dataclass(frozen=True, slots=True, eq=False)
class Logic:
    gates: Mapping[str, Gate]
    events: Mapping[str, Law]
    houses: Mapping[str, bool] = field(default_factory=dict)
    common_causes: tuple[CommonCause, ...] = ()
    labels: Mapping[str, str] = field(default_factory=dict)
    """Words for any of the names."""

    @property
    def redundant(self) -> list[str]:
        """All that lies below a gate other than an `or`."""
        return list(self.below(*(name for name, gate in self.gates.items() if gate.kind != "or")))

    @property
    def negated(self) -> list[str]:
        """Each `not` and `xor` gate, and all that lies below them."""
        return list(self.below(*(name for name, gate in self.gates.items() if gate.kind in ("not", "xor"))))

    def inputs_first(self) -> Iterable[str]:
        """Each gate and each input, with every gate after its inputs."""
        return TopologicalSorter({name: gate.inputs for name, gate in self.gates.items()}).static_order()

    def most_faults(self, top: str) -> int:
        """No minimal cut set has more events that change with time."""
        sizes = {name: int(not is_constant(law)) for name, law in self.events.items()}
        for name in self.inputs_first():
            if gate := self.gates.get(name):
                inputs = sorted((sizes.get(each, 0) for each in gate.inputs), reverse=True)
                sizes[name] = sum(inputs[: {"or": 1, "atleast": gate.count}.get(gate.kind)])
        return sizes.get(top, 0)

    def below(self, *tops: str) -> Iterator[str]:
        """The tops and every name under them, each once, depth first."""
        seen, waiting = set(), list(reversed(tops))
        while waiting:
            if (name := waiting.pop()) not in seen:
                seen.add(name)
                yield name
                waiting += reversed(self.gates[name].inputs) if name in self.gates else ()

    @property
    def certain(self) -> dict[str, bool]:
        """The events of probability 0 or 1, each with whether it occurs."""
        grouped = {member for group in self.common_causes for member in group.members}
        return {
            name: law.probability == 1
            for name, law in self.events.items()
            if isinstance(law, Constant) and law.probability in (0, 1) and not law.failure_rate and name not in grouped
        }

    def unstated(self, *tops: str) -> list[str]:
        """The events under the tops that have no probability."""
        lacking = {name for name, law in self.events.items() if isinstance(law, Unstated)}
        return [name for name in self.below(*tops) if name in lacking] if lacking else []

    def under(self, *tops: str) -> "Logic":
        """Only what the tops depend on. A common-cause group stays whole, since its size sets the shares."""
        names = set(self.below(*tops))
        groups = tuple(group for group in self.common_causes if not names.isdisjoint(group.members))
        names.update(member for group in groups for member in group.members)

        def kept(items: Mapping[str, T]) -> dict[str, T]:
            return {name: item for name, item in items.items() if name in names}

        return Logic(kept(self.gates), kept(self.events), kept(self.houses), groups, kept(self.labels))

    @property
    def switches(self) -> dict[str, bool]:
        """The house events, and each negated gate that rests on them alone, with whether it occurs."""
        found, negated = dict(self.houses), set(self.negated)
        for name in filter(negated.__contains__, self.inputs_first() if negated else ()):
            if (gate := self.gates.get(name)) and all(each in found for each in gate.inputs):
                on = sum(found[each] for each in gate.inputs)
                rules = {"not": not on, "xor": on % 2 == 1, "and": on == len(gate.inputs), "or": on > 0}
                found[name] = rules.get(gate.kind, on >= gate.count)
        return found

    @property
    def has_negation(self) -> bool:
        """Whether a basic event is negated. A negated house event is only one more switch."""
        negations = {name for name, gate in self.gates.items() if gate.kind in ("not", "xor")}
        return bool(negations and negations - self.switches.keys())

    def occurs(self, top: str, failed: Iterable[str]) -> bool:
        """Whether `top` occurs with just these events failed. It holds where there is no negation."""
        users: dict[str, list[str]] = {}
        lacking, switches = {}, self.switches
        for name, gate in self.gates.items():
            if name not in switches:
                lacking[name] = {"and": len(gate.inputs), "or": 1}.get(gate.kind, gate.count)
                for each in gate.inputs:
                    users.setdefault(each, []).append(name)
        true = [*failed, *(name for name, on in switches.items() if on), *(g for g in lacking if not lacking[g])]
        for name in true:
            for user in users.get(name, ()):
                lacking[user] -= 1
                true += [user] * (not lacking[user])
        return top in true


@dataclass(frozen=True, slots=True, eq=False)
class FaultTree:
    logic: Logic
    top: str
    mission_time: Hours = HOURS_PER_YEAR
    arrows: Mapping[str, tuple[str, ...]] = field(default_factory=dict)
    """The block diagram from which the gates were made, if any, running from `in` to `out`."""


@dataclass(frozen=True, slots=True)
class Path:
    """One way through an event tree. Its probability is `factor` times that of all its `conditions` together."""

    sequence: str
    branches: tuple[tuple[str, str], ...]
    """Each barrier that is asked, with its state, such as `works` or `fails`."""
    conditions: tuple[str, ...] = ()
    """Names in the logic."""
    factor: float = 1.0
    share: int = 0
    """Paths to one sequence are joined by "or" if they have the same share, and so the same factor. Shares add up."""


@dataclass(frozen=True, slots=True, eq=False)
class EventTree:
    initiator: str
    rate: PerHour | None
    logic: Logic
    paths: tuple[Path, ...]
    mission_time: Hours = HOURS_PER_YEAR
    warnings: tuple[str, ...] = ()
    starts: tuple[Path, ...] = (Path("", ()),)
    """What holds before the first fork. Its probability is what the paths should add up to."""


@dataclass(frozen=True, slots=True)
class Limits:
    """For each tree."""

    memory_bytes: float = 4e9
    seconds: float = 300
    precision: float | None = None
    """If given, a large tree is answered by bounds as soon as they differ by no more than this share."""


def barrier_columns(paths: Sequence[Path]) -> list[str]:
    """Barriers in an order that every path follows. One that is asked in different orders gets several columns."""
    heads: list[str] = []
    orders = dict.fromkeys(tuple(barrier for barrier, _ in path.branches) for path in paths)
    for order in sorted(orders, key=len, reverse=True):
        place = 0
        for barrier in order:
            if barrier not in heads[place:]:
                heads.insert(place, barrier)
            place = heads.index(barrier, place) + 1
    return heads


def find_loop(following: Mapping[str, tuple[str, ...]]) -> list[str]:
    """A way from some name back to itself, or an empty list.

    >>> find_loop({"a": ("b",), "b": ("c", "a")})
    ['a', 'b', 'a']
    """
    done: set[str] = set()
    for start in following:
        trail = {} if start in done else {start: iter(following[start])}
        while trail:
            last = next(reversed(trail))
            if (name := next(trail[last], None)) is None:
                done.add(trail.popitem()[0])
            elif name in trail:
                return [*list(trail)[list(trail).index(name) :], name]
            elif name in following and name not in done:
                trail[name] = iter(following[name])
    return []


def reachable(start: str, following: Mapping[str, Iterable[str]]) -> set[str]:
    found, waiting = {start}, [start]
    while waiting:
        new = set(following.get(waiting.pop(), ())) - found
        found |= new
        waiting += new
    return found
