"""What the analysis of a tree finds."""

from collections.abc import Mapping
from dataclasses import dataclass

from silcase.errors import LimitError
from silcase.trees.model import EventTree, FaultTree, Logic
from silcase.units import PerHour, format_bound

RAISE_THE_LIMITS = "raise the limits with --max-memory and --max-time"


@dataclass(frozen=True, slots=True)
class CutSets:
    """The minimal sets of failed events. Where there is negation, the working events are dropped."""

    by_order: Mapping[int, int]
    most_likely: tuple[tuple[tuple[str, ...], float], ...]
    """The first few with their probabilities, the likeliest first."""
    single_points: tuple[str, ...]

    @property
    def count(self) -> int:
        return sum(self.by_order.values())


@dataclass(frozen=True, slots=True)
class Importance:
    """At the mission's end. A ratio is infinite where only its divisor is 0, and None where both parts are."""

    probability: float
    birnbaum: float
    fussell_vesely: float | None
    raw: float | None
    rrw: float | None


@dataclass(frozen=True, slots=True)
class TreeResult:
    tree: FaultTree
    expanded: Logic
    """The logic with its common causes written out as events."""
    probability: float
    """At the mission's end."""
    average: float
    maximum: float
    curve: tuple[tuple[float, float], ...]
    """Times and probabilities. Empty if nothing depends on time."""
    cut_sets: CutSets | None
    importance: Mapping[str, Importance]
    """Empty, as `cut_sets` is None, if only the probability was asked for."""


@dataclass(frozen=True, slots=True)
class SequenceResult:
    probability: float
    """At the mission's end."""
    average: float
    rate: PerHour | None


@dataclass(frozen=True, slots=True)
class EventTreeResult:
    tree: EventTree
    sequences: Mapping[str, SequenceResult]
    path_probabilities: tuple[float, ...]
    warnings: tuple[str, ...]


class TreeLimitError(LimitError):
    """A limit was reached. The bounds on the probability at the mission's end are proven."""

    def __init__(self, reason: str, lower: float, upper: float) -> None:
        super().__init__(reason, lower, upper)
        self.reason, self.lower, self.upper = reason, lower, upper

    def __str__(self) -> str:
        between = f"{format_bound(self.lower, 6, up=False)} and {format_bound(self.upper, 6)}"
        return f"{self.reason}. Its probability is proven to lie between {between}"
