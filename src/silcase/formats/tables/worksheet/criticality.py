"""Notices a mode that may stand in a worse cell of the criticality matrix than it is read."""

import re
from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from itertools import combinations
from math import expm1, inf

from silcase.formats.tables.proposal import Proposal
from silcase.formats.tables.table import NOT_GIVEN, Column, folded
from silcase.formats.tables.worksheet.cells import category_in, level_in
from silcase.formats.tables.worksheet.columns import is_export
from silcase.formats.tables.worksheet.frequencies import hours_in
from silcase.formats.tables.worksheet.rates import Rated
from silcase.formats.tables.worksheet.spans import carried_down
from silcase.formats.tables.worksheet.stakes import Stakes
from silcase.methods.fmeca.model import CATEGORIES, LEVELS, FailureMode, Scales
from silcase.methods.fmeca.ratings import level_of


def _labelled(*steps: tuple[str, str]) -> re.Pattern[str]:
    """Each step is some marks and their words, in either order, as in `IV - Catastrophic` and `Catastrophic (IV)`."""
    forms = (
        rf"(?<![\w/])(?:{marks}) ?[-–—=:(|] ?(?i:{words})\b|\b(?i:{words}) ?\((?:{marks})\)"
        rf"|(?:^|[,;:] )(?i:{words}) ?[-–—=:|] ?(?:{marks})(?=$|[|,;.])"
        for marks, words in steps
    )
    return re.compile("|".join(forms))


_GRAVE, _MILD = "catastrophic|critical", "insignificant|negligible|minor|marginal"
_OFTEN = "frequent|(?:almost )?certain|(?:very |highly )?(?:likely|probable)"
_SELDOM = "(?:very |extremely |highly )?(?:rare|unlikely|remote|improbable)"
_IN_REVERSE = {
    "category": _labelled(("III|IV", _GRAVE), ("II?", _MILD)),
    "probability": _labelled(("[DE]", _OFTEN), ("[AB]", _SELDOM)),
}
_NUMBERED_IN_REVERSE = _labelled(("[34]", _GRAVE), ("[12]", _MILD))
"""Not in a legend, which may be that of the severity ratings."""
_STEPS = {"category": CATEGORIES, "probability": LEVELS}
_RATING_BESIDE = {"category": "severity", "probability": "occurrence"}
_HEADERS = {
    "category": re.compile(r"\b(?:cat|class|sev|critical|hazard|risk|level|rac|hri)"),
    "probability": re.compile(r"\b(?:prob|likel|freq|occ|hazard|risk|level|rac|hri)"),
}
_CELL = re.compile(r"(I{1,3}|IV)[-/ ]?([A-E])")
_TIME = re.compile(r"\b(?:operat\w+|mission|exposure) (?:time|hours|duration)|^(?:t|time)\b ?[(\[]")

Steps = dict[str, str]
"""A mode's category and its level, by field."""


def _category(text: str) -> str | None:
    """A word alone, such as `Critical`, may class the risk or the characteristic."""
    return found[1] if (found := _CELL.fullmatch(text)) else category_in(text) if re.search(r"\bI", text) else None


def _level(text: str) -> str | None:
    return found[2] if (found := _CELL.fullmatch(text)) else level_in(text)


_READERS: dict[str, Callable[[str], str | None]] = {"category": _category, "probability": _level}


def _rises_with_its_rating(name: str, modes: Iterable[FailureMode]) -> bool:
    """The first step is the worst, so it should stand beside the highest ratings."""
    found = {(getattr(mode, name), getattr(mode, _RATING_BESIDE[name])) for mode in modes}
    points = [(_STEPS[name].index(step), rating) for step, rating in found if step in _STEPS[name] and rating]
    return sum((a - c) * (b - d) for (a, b), (c, d) in combinations(points, 2)) > 0


def _is_reversed(proposal: Proposal, name: str, rated: Rated, asides: Iterable[str]) -> bool:
    """Some standards count the classes up to the worst."""
    if not (column := proposal.columns.get(name)) or name in proposal.mapping.values:
        return False
    own = {column.title, *column.values}
    return (
        any(map(_IN_REVERSE[name].search, (*own, *asides)))
        or (name == "category" and any(map(_NUMBERED_IN_REVERSE.search, own)))
        or (name not in proposal.settled and _rises_with_its_rating(name, (mode for _, mode in rated)))
    )


class _Cells:
    """The worst step that each mode of one table may have, and the reasons."""

    def __init__(self, rated: Rated, scales: Scales) -> None:
        self.rated, self.scales = rated, scales
        self.worse: dict[int, Steps] = {}
        self.reasons: dict[int, dict[str, None]] = {}

    def step(self, number: int, mode: FailureMode, name: str) -> str | None:
        read = getattr(mode, name)
        return self.worse.get(number, {}).get(name) or (level_of(read, self.scales) if type(read) is float else read)

    def offer(self, number: int, mode: FailureMode, name: str, step: str | None, reason: str) -> None:
        known = self.step(number, mode, name)
        if step and (not known or _STEPS[name].index(step) < _STEPS[name].index(known)):
            self.worse.setdefault(number, {})[name] = step
            self.reasons.setdefault(number, {})[reason] = None

    def reverse(self, name: str, proposal: Proposal) -> None:
        steps, column = _STEPS[name], proposal.columns[name]
        reason = f"in column {column} the worst seems to be {steps[-1]}, and it is read as the best"
        proposal.warn(f"{reason}: restate its values")
        for row, mode in self.rated:
            if (read := getattr(mode, name)) in steps:
                self.offer(row.number, mode, name, steps[-1 - steps.index(read)], reason)

    def read_steps(self, name: str, column: Column) -> None:
        for row, mode, text in carried_down(self.rated, column, lambda mode: (mode.component, mode.failure)):
            self.offer(row.number, mode, name, _READERS[name](text), f"column {column} is not used")

    def read_times(self, column: Column) -> None:
        for row, mode, text in carried_down(self.rated, column, lambda _: None):
            if mode.mode_rate and (hours := hours_in(column.title, text)):
                level = level_of(-expm1(-mode.mode_rate * hours), self.scales)
                self.offer(row.number, mode, "probability", level, f"column {column} is not used")

    def fill_blanks(self, name: str, column: Column) -> None:
        """A dash says that there is none, and a rate stands for the level."""
        for row, mode in self.rated:
            is_open = not (text := folded(row.cell(column.index))) or text not in NOT_GIVEN
            has_other = mode.category or mode.probability is not None
            if is_open and has_other and getattr(mode, name) is None and (name == "category" or mode.rate is None):
                self.offer(row.number, mode, name, _STEPS[name][0], f"column {column} is not filled in")


def _placed(mode: FailureMode, category: str | None, level: str | None) -> FailureMode:
    return replace(mode, category=category, probability=level)


def tell_of_worse_groups(stakes: Stakes, rated: Rated, asides: Sequence[str]) -> None:
    """`asides` are the notes and the legends of the file."""
    proposal, cells = stakes.proposal, _Cells(rated, stakes.scales)
    if is_export(proposal.table):
        return
    filled = {name: column for name in _STEPS if (column := proposal.columns.get(name)) and column.values}
    for name in _STEPS:
        if _is_reversed(proposal, name, rated, asides):
            cells.reverse(name, proposal)
        for column in proposal.spare(_HEADERS[name], name, even_if_taken=name not in filled):
            if column.mostly(_READERS[name]):
                cells.read_steps(name, column)
        if len(filled) == len(_STEPS):
            cells.fill_blanks(name, filled[name])
    for column in proposal.spare(_TIME) if "rate" in proposal.columns else ():
        cells.read_times(column)
    for row, mode in (each for each in rated if each[0].number in cells.worse):
        steps = [cells.step(row.number, mode, name) for name in _STEPS]
        if stakes.is_in_group_a(_placed(mode, *steps)) and not stakes.is_in_group_a(mode):
            message = f"{' and '.join(cells.reasons[row.number])}, so a mode with no action may be in matrix group A"
            proposal.warn(message, row, hides=inf)
