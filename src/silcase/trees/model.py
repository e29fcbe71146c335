"""The logic of fault trees and event trees. Gates, events and house events share one set of names."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from typing import Literal

from silcase.trees.laws import Law
from silcase.units import HOURS_PER_YEAR, Hours, PerHour

GateKind = Literal["and", "or", "not", "xor", "atleast"]


@dataclass(frozen=True, slots=True)
class Gate:
    """`xor` is true for an odd number of true inputs, and `atleast` for `count` or more."""

    kind: GateKind
    inputs: tuple[str, ...]
    count: int = 0


@dataclass(frozen=True, slots=True)
class CommonCause:
    """Events that can fail together. Each member's own law is its total, which the model shares out.

    `factors` are β; or β, γ, δ, … for `mgl`; or α1 to αn for `alpha`.
    """

    name: str
    members: tuple[str, ...]
    model: Literal["beta", "mgl", "alpha"]
    factors: tuple[float, ...]


@dataclass(frozen=True, slots=True, eq=False)
class Logic:
    gates: Mapping[str, Gate]
    events: Mapping[str, Law]
    houses: Mapping[str, bool] = field(default_factory=dict)
    common_causes: tuple[CommonCause, ...] = ()
    labels: Mapping[str, str] = field(default_factory=dict)
    """Words for any of the names."""

    def below(self, *tops: str) -> Iterator[str]:
        """The tops and every name under them, each once, depth first."""
        seen, waiting = set(), list(reversed(tops))
        while waiting:
            if (name := waiting.pop()) not in seen:
                seen.add(name)
                yield name
                waiting += reversed(self.gates[name].inputs) if name in self.gates else ()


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


@dataclass(frozen=True, slots=True, eq=False)
class EventTree:
    initiator: str
    rate: PerHour | None
    logic: Logic
    paths: tuple[Path, ...]
    mission_time: Hours = HOURS_PER_YEAR


@dataclass(frozen=True, slots=True)
class Limits:
    """For each tree."""

    memory_bytes: float = 4e9
    seconds: float = 300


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
