"""Whether another reading of a mode could overturn a pass."""

from collections.abc import Callable, Collection, Hashable, Mapping
from dataclasses import dataclass, field, replace
from math import ceil, inf, prod
from operator import attrgetter
from typing import Any, TypeVar

from silcase.core.units import Hours
from silcase.formats.tables.proposal import Proposal
from silcase.formats.tables.sheet import Row
from silcase.methods.fmeca.analysis import analyse_fmeca
from silcase.methods.fmeca.model import RATINGS, Action, FailureMode, Fmeca, Scales
from silcase.methods.fmeca.ratings import occurrence_of

_Rated = TypeVar("_Rated", FailureMode, Action)
_Figure = TypeVar("_Figure", bound=Hashable)
_RATINGS_OF = attrgetter(*RATINGS)
_FIGURES_OF = attrgetter(*RATINGS, "category", "probability", "rate", "mode_ratio")


def final_ratings(mode: FailureMode, scales: Scales) -> dict[str, int]:
    """After any action, and with the occurrence that a rate gives."""
    final = {name: getattr(mode.action, name, None) or getattr(mode, name) for name in RATINGS}
    if mode.mode_rate is not None and final["occurrence"] == mode.occurrence:
        final["occurrence"] = max(mode.occurrence or 0, occurrence_of(mode.mode_rate, scales))
    return {name: rating for name, rating in final.items() if rating}


def stretched(mode: FailureMode, tops: Mapping[str, int]) -> FailureMode:
    """`tops` are the ends of scales that are moved to 10."""

    def moved(rated: _Rated) -> _Rated:
        own = {name: getattr(rated, name) for name in tops}
        ratings: dict[str, Any] = {name: min(ceil(10 * each / tops[name]), 10) for name, each in own.items() if each}
        return replace(rated, **ratings)

    return replace(moved(mode), action=mode.action and moved(mode.action))


def with_severity(mode: FailureMode, severity: int) -> FailureMode:
    """One that its action does not lower."""
    return replace(mode, severity=severity, action=mode.action and replace(mode.action, severity=None))


def failing_rank(mode: FailureMode, scales: Scales, time: Hours | None = None) -> float:
    """Its RPN if that is high, infinite if it fails in a matrix, and otherwise 0."""
    if not mode.category and not scales.risk_matrix and not scales.severity_weights:
        ratings = final_ratings(mode, scales)
        return rank if len(ratings) == len(RATINGS) and (rank := prod(ratings.values())) > scales.high else 0
    found = analyse_fmeca(Fmeca((mode,), scales=scales, operating_time=time))
    if found.high_risks or found.unanswered_in_group_a:
        return inf
    return found.final_ranks[0][1].rpn if found.still_high else 0


@dataclass(frozen=True, slots=True)
class Stakes:
    """All by which the modes of one table may be judged."""

    proposal: Proposal
    scales: Scales
    limit: float = inf
    """The highest RPN that the worksheet's notes allow."""
    tops: Mapping[str, int] = field(default_factory=dict)
    """Where a rating's scale may end, if below 10."""
    operating_time: Hours | None = None
    given_up: Collection[str] = ()
    """The texts of the actions that may not count."""
    _known: dict[Hashable, float] = field(default_factory=dict)

    def _bare(self, mode: FailureMode) -> FailureMode:
        return replace(mode, action=None) if mode.action and mode.action.text in self.given_up else mode

    def is_in_group_a(self, mode: FailureMode) -> bool:
        """And has no action that is sure to count."""
        alone = Fmeca((self._bare(mode),), scales=self.scales, operating_time=self.operating_time)
        return bool(mode.category and analyse_fmeca(alone).unanswered_in_group_a)

    def _hidden_by(self, mode: FailureMode) -> float:
        if not mode.detection and not self.scales.risk_matrix:
            return inf  # An import may get its risk matrix later.
        rank = failing_rank(mode, self.scales, self.operating_time)
        if not rank and self.tops:
            rank = failing_rank(stretched(mode, self.tops), self.scales)
        return rank or (inf if prod(final_ratings(mode, self.scales).values()) > self.limit else 0)

    def _judged(self, mode: FailureMode) -> Hashable:
        rate = mode.mode_rate if mode.category and self.operating_time else None
        return mode.category, rate, *final_ratings(mode, self.scales).items()

    def tell(
        self,
        message: str,
        row: Row,
        mode: FailureMode,
        meant: Callable[[FailureMode, _Figure], FailureMode],
        figure: _Figure,
    ) -> None:
        """Warns only if the mode would fail as it may be `meant` with that figure, and is worse than it is read."""
        # A long worksheet has many modes, and few different sets of figures.
        action = mode.action if mode.action and mode.action.text not in self.given_up else None
        key = meant, figure, _FIGURES_OF(mode), action and (_RATINGS_OF(action), mode.category and mode.has_action)
        if (hides := self._known.get(key)) is None:
            worse = meant(read := self._bare(mode), figure)
            hides = self._known[key] = self._hidden_by(worse) if self._judged(worse) != self._judged(read) else 0
        if hides:
            self.proposal.warn(message, row, hides=hides)
