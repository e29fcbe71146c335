"""The effects of one failure. Each of its causes may have a graver one than that which stands beside it."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import groupby
from math import prod
from typing import TypeVar

from silcase.formats.tables.proposal import Proposal
from silcase.formats.tables.sheet import Row
from silcase.formats.tables.table import Column, folded
from silcase.formats.tables.worksheet.columns import is_export
from silcase.formats.tables.worksheet.fields import AFTER, EFFECTS
from silcase.formats.tables.worksheet.rates import Rated
from silcase.formats.tables.worksheet.rows import UNNAMED
from silcase.formats.tables.worksheet.spans import carried_down, spanned_rows
from silcase.formats.tables.worksheet.stakes import Stakes, with_severity
from silcase.methods.fmeca.model import CATEGORIES, FailureMode

Numbered = list[tuple[int, FailureMode]]
_Place = TypeVar("_Place")
_OF_A_CAUSE = frozenset(("cause", "occurrence", "detection", "rpn", "rate", "probability", "action", *AFTER))
_TELLS_APART = re.compile(
    r"\bref\.? ?des\b|\bdesignator|^tag(?: no\.?| number)?$|\b(?:mission|flight) phase|\boperat\w+ (?:mode|phase)"
)
"""Failures of one name are not the same in two parts, or in two phases [MIL-STD-1629A]."""
_SEVERAL = re.compile(r"\b(?:all|any|both|and|or|to)\b|[,;/&+…]|\.\.|\d ?[-–] ?\w|^\W*$")


def _by_failure(modes: Sequence[tuple[_Place, FailureMode]]) -> Iterator[list[tuple[_Place, FailureMode]]]:
    runs = groupby(modes, lambda each: folded(f"{each[1].component} | {each[1].function} | {each[1].failure}"))
    return (list(run) for _, run in runs)


def _severity(mode: FailureMode) -> int:
    return (mode.action and mode.action.severity) or mode.severity or 0


def _gravity(mode: FailureMode) -> int:
    return len(CATEGORIES) - CATEGORIES.index(mode.category) if mode.category else 0


def _with_category(mode: FailureMode, gravity: int) -> FailureMode:
    return replace(mode, category=CATEGORIES[-gravity])


def _tell_of_one_failure(stakes: Stakes, rated: Rated) -> None:
    for weigh, meant in ((_severity, with_severity), (_gravity, _with_category)):
        weights = [weigh(mode) for _, mode in rated]
        if min(weights) == (gravest := max(weights)):
            continue
        causes = [folded(mode.cause) for _, mode in rated]
        # A cause that has its own row for the gravest effect has been rated for it.
        covered = {cause for cause, weight in zip(causes, weights, strict=True) if weight == gravest}
        for (row, mode), cause in zip(rated, causes, strict=True):
            if cause and cause not in covered:
                stakes.tell("a cause may also have the gravest effect of its failure", row, mode, meant, gravest)


def _cases(own: Rated, columns: Sequence[Column]) -> list[Rated]:
    """The rows of each part and phase. A column with a cell such as `All` or `R1, R2` tells none apart."""
    cells = ([folded(text) for *_, text in carried_down(own, column, lambda _: None)] for column in columns)
    marks = [texts for texts in cells if not any(map(_SEVERAL.search, texts))]
    cases: dict[tuple[str, ...], list[tuple[Row, FailureMode]]] = {}
    for place, each in enumerate(own):
        cases.setdefault(tuple(texts[place] for texts in marks), []).append(each)
    return [*cases.values()]


def tell_of_graver_effects(stakes: Stakes, rated: Rated) -> None:
    """A failure's effects and its causes are two lists side by side, and the gravest counts for each [AIAG-VDA]."""
    columns = [column for column in stakes.proposal.table.columns if _TELLS_APART.search(folded(column.title))]
    for own in () if is_export(stakes.proposal.table) else _by_failure(rated):
        if len(own) > 1 and own[0][1].failure != UNNAMED:
            for case in _cases(own, columns):
                _tell_of_one_failure(stakes, case)


def _weight_of_cause(mode: FailureMode) -> int:
    return prod(getattr(mode.action, name, None) or getattr(mode, name) or 1 for name in ("occurrence", "detection"))


def _worst_cause(causes: Sequence[FailureMode], *, has_detection: bool) -> FailureMode | None:
    """None unless all are rated, and no action changes what their failure does."""
    for mode in causes:
        is_rated = mode.cause and mode.severity and mode.occurrence and (mode.detection or not has_detection)
        if not is_rated or mode.rate is not None or _severity(mode) != mode.severity or mode.failure == UNNAMED:
            return None
    return max(causes, key=_weight_of_cause, default=None)


def with_further_effects_rated(proposal: Proposal, modes: Numbered) -> Numbered:
    """Where the effects are the longer list, a row holds only an effect and its severity. Any cause may lead to it."""
    bare = {number for number, mode in modes if mode.severity and not mode.occurrence and not mode.cause}
    if not bare or is_export(proposal.table):
        return modes
    rows, columns = spanned_rows(proposal.table), proposal.columns
    effects = [column.index for name, column in columns.items() if name in EFFECTS]
    others = [column.index for name, column in columns.items() if name in _OF_A_CAUSE]
    further = {n for n in bare if any(map(rows[n].cell, effects)) and set(map(rows[n].cell, others)) <= {"", "0"}}
    found = dict(modes)
    for own in _by_failure(modes):
        causes = [mode for number, mode in own if number not in further]
        worst = _worst_cause(causes, has_detection="detection" in columns)
        for number, mode in own:
            if worst and number in further and not (mode.category and worst.action):
                action = worst.action and replace(worst.action, severity=None)
                found[number] = replace(mode, occurrence=worst.occurrence, detection=worst.detection, action=action)
                proposal.warn("a further effect is rated with the worst cause of its failure", rows[number])
    return list(found.items())
