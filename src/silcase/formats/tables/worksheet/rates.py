"""Notices a mode's rate that may be higher than it is read. It gives the occurrence, and may be a threat's rate."""

import re
from collections.abc import Sequence
from itertools import groupby, pairwise
from math import inf, isclose

from silcase.formats.tables.proposal import Proposal
from silcase.formats.tables.sheet import Row
from silcase.formats.tables.table import figure_in, folded, qualified_figure_in
from silcase.formats.tables.worksheet.spans import carried_down
from silcase.methods.fmeca.model import FailureMode

Rated = Sequence[tuple[Row, FailureMode]]

_OF_THE_MODE = re.compile(r"\bmod(?:e|al)\b|(?:λ|lambda)[ _]?f?m\b")
_MULTIPLIER = re.compile(
    r"\b(?:qty|quantity|pcs|pieces|anzahl|menge|quantité|cantidad|length|multiplier|factor)\b|π"
    r"|^(?:count|n)\W*$|^(?:number|no\.?|#) of (?!fail|occur|event)"
)
_ROUNDING = 0.05


def leave_out_applied_ratio(proposal: Proposal) -> None:
    """The rate of a mode is α·λ already [MIL-STD-1629A]."""
    columns = proposal.columns
    titles = columns["rate"].titles if "rate" in columns else ()
    if titles and _OF_THE_MODE.search(folded(titles[-1])) and "mode_ratio" in columns.keys() - proposal.settled:
        del proposal.evidence["mode_ratio"]
        proposal.warn(f"column {columns.pop('mode_ratio')} is not used, as the rate is that of the mode")


def _is_applied(proposal: Proposal, row: Row, factor: float) -> bool:
    """Whether the factor leads from an unused figure to the rate that is read."""
    rate = figure_in(proposal.cell(row, "rate")) or 0
    others = filter(None, (figure_in(row.cell(column.index)) for column in proposal.free))
    return any(other != factor and isclose(other * factor, rate, rel_tol=_ROUNDING) for other in others)


def _tell_of_multipliers(proposal: Proposal, rated: Rated) -> None:
    for column in proposal.spare(_MULTIPLIER):
        for row, mode, text in carried_down(rated, column, lambda mode: mode.component or mode.failure):
            factor = qualified_figure_in(text) or 0
            if mode.rate and factor > 1 and not _is_applied(proposal, row, factor):
                proposal.warn(f"column {column} is not used, and may multiply the rate", row, hides=inf)


def _are_in_proportion(one: FailureMode, other: FailureMode) -> bool:
    """Two modes of a part have the part's rate, unless it has been shared out by their ratios."""
    if not one.rate or not other.rate or one.rate == other.rate:
        return False
    return isclose(one.rate * other.mode_ratio, other.rate * one.mode_ratio, rel_tol=_ROUNDING)


def _tell_of_ratios(proposal: Proposal, part: Rated) -> None:
    """`part` holds the modes of one component."""
    is_shared_out = any(_are_in_proportion(one, other) for (_, one), (_, other) in pairwise(part))
    has_rate = any(mode.rate for _, mode in part)
    for row, mode in part:
        if mode.rate is None and has_rate and proposal.cell(row, "mode_ratio"):
            proposal.warn("a mode has a ratio and no rate, which may be that of its part", row, hides=inf)
        elif mode.rate and mode.mode_ratio < 1 and "mode_ratio" not in proposal.settled:
            follows = mode.mode_ratio < 1 - 2 * _ROUNDING and _is_applied(proposal, row, mode.mode_ratio)
            if is_shared_out or follows:
                proposal.warn("the rate seems to include the mode ratio, which is applied again", row, hides=inf)


def tell_of_higher_rates(proposal: Proposal, rated: Rated) -> None:
    if "rate" in proposal.columns:
        _tell_of_multipliers(proposal, rated)
        for _, part in groupby(rated if "mode_ratio" in proposal.columns else (), lambda each: each[1].component):
            _tell_of_ratios(proposal, list(part))
