"""Notices a cause that may have a graver effect than the one beside it."""

from dataclasses import replace
from itertools import groupby

from silcase.formats.tables.table import folded
from silcase.formats.tables.worksheet.columns import is_export
from silcase.formats.tables.worksheet.rates import Rated
from silcase.formats.tables.worksheet.rows import UNNAMED
from silcase.formats.tables.worksheet.stakes import Stakes
from silcase.methods.fmeca.model import CATEGORIES, FailureMode


def _failure(mode: FailureMode) -> tuple[str, ...]:
    return folded(mode.component), folded(mode.function), folded(mode.failure)


def _severity(mode: FailureMode) -> int:
    return (mode.action and mode.action.severity) or mode.severity or 0


def _gravity(mode: FailureMode) -> int:
    return len(CATEGORIES) - CATEGORIES.index(mode.category) if mode.category else 0


def _tell_of_one_failure(stakes: Stakes, rated: Rated) -> None:
    modes = [mode for _, mode in rated]
    for weigh in (_severity, _gravity):
        gravest = max(modes, key=weigh)
        # A cause that has its own row for the gravest effect has been rated for it.
        covered = {folded(mode.cause) for mode in modes if weigh(mode) == weigh(gravest)}
        for row, mode in rated:
            if mode.cause and folded(mode.cause) not in covered:
                action = mode.action and replace(mode.action, severity=None)
                by_severity = replace(mode, severity=_severity(gravest), action=action)
                worse = by_severity if weigh is _severity else replace(mode, category=gravest.category)
                stakes.tell("a cause may also have the gravest effect of its failure", row, worse, mode)


def tell_of_graver_effects(stakes: Stakes, rated: Rated) -> None:
    """A failure's effects and its causes are two lists side by side, and the gravest counts for each [AIAG-VDA]."""
    for (*_, failure), rows in groupby(rated, lambda each: _failure(each[1])):
        if len(own := list(rows)) > 1 and failure != UNNAMED and not is_export(stakes.proposal.table):
            _tell_of_one_failure(stakes, own)
