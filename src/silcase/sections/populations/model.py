"""A population after loading, and what a section must tell it."""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from silcase.core.about import About
from silcase.core.findings import Key
from silcase.core.questions import Answers
from silcase.core.units import PerYear
from silcase.methods.plant.sketching import PlantSketch
from silcase.methods.risk.societal import LimitLine
from silcase.sections.case import At
from silcase.sections.populations.judged import SketchedBurden


@dataclass(frozen=True, slots=True)
class Population:
    tolerable_risk: PerYear
    criterion: str
    societal: LimitLine | None = None
    about: About = field(default_factory=About)
    societal_about: About = field(default_factory=About)
    accepted: Answers = field(default_factory=dict)
    exposed: str = ""
    """Staff or the public, if the study says which."""
    members: tuple[Key, ...] = ()
    """The items that threaten it."""
    strays: tuple[str, ...] = ()
    """The names of those that do not say whom they threaten."""
    possible_members: tuple[Key, ...] = ()
    """Those of them that are not said to expose other people."""


class Burden(NamedTuple):
    """What one item adds."""

    risk: PerYear
    accidents: Sequence[tuple[float, PerYear]]
    """Death tolls, each with its frequency."""
    fatal_accidents: PerYear
    complete: bool


class Threatening(ABC):
    """A section whose items put people at risk."""

    @abstractmethod
    def populations_of(self, item: Any) -> Sequence[str]: ...

    @abstractmethod
    def exposed_by(self, item: Any) -> str:
        """Staff or the public, if the item says which."""

    @abstractmethod
    def burden(self, at: At) -> Burden: ...

    @abstractmethod
    def sketched_burden(self, at: At, sketch: PlantSketch) -> SketchedBurden:
        """The same to first order, for a test plan."""
