"""Whether another reading of a mode could overturn a pass."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from math import ceil, inf, prod
from typing import Any, TypeVar

from silcase.formats.tables.proposal import Proposal
from silcase.formats.tables.sheet import Row
from silcase.methods.fmeca.analysis import analyse_fmeca
from silcase.methods.fmeca.model import RATINGS, Action, FailureMode, Fmeca, Scales
from silcase.methods.fmeca.ratings import occurrence_of

_Rated = TypeVar("_Rated", FailureMode, Action)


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


def failing_rank(mode: FailureMode, scales: Scales) -> float:
    """Its RPN if that is high, infinite if it fails in a matrix, and otherwise 0."""
    if not mode.category and not scales.risk_matrix and not scales.severity_weights:
        ratings = final_ratings(mode, scales)
        return rank if len(ratings) == len(RATINGS) and (rank := prod(ratings.values())) > scales.high else 0
    found = analyse_fmeca(Fmeca((mode,), scales=scales))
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

    def _hidden_by(self, mode: FailureMode) -> float:
        if not mode.detection and not self.scales.risk_matrix:
            return inf  # An import may get its risk matrix later.
        rank = failing_rank(mode, self.scales)
        if not rank and self.tops:
            rank = failing_rank(stretched(mode, self.tops), self.scales)
        return rank or (inf if prod(final_ratings(mode, self.scales).values()) > self.limit else 0)

    def tell(self, message: str, row: Row, worse: FailureMode, read: FailureMode) -> None:
        """Warns only if the mode would fail as it may be meant, and that is worse than it is read."""
        one, other = ((mode.category, final_ratings(mode, self.scales)) for mode in (worse, read))
        if one != other and (hides := self._hidden_by(worse)):
            self.proposal.warn(message, row, hides=hides)
