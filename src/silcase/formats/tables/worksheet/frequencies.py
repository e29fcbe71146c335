"""Notices a mean time between failures, or a number of failures a year, that gives a higher occurrence than is read."""

import re
from contextlib import suppress
from dataclasses import replace
from functools import partial
from math import ceil

from silcase.core.errors import InputError
from silcase.core.units import HOURS_PER_YEAR, Hours, parse_duration, tidy
from silcase.formats.tables.table import figure_in, figures_among, folded
from silcase.formats.tables.units import Unit, one_unit, rate_under, unit_in
from silcase.formats.tables.worksheet.rates import Rated
from silcase.formats.tables.worksheet.spans import carried_down
from silcase.formats.tables.worksheet.stakes import Stakes
from silcase.methods.fmeca.model import FailureMode, Scales
from silcase.methods.fmeca.ratings import occurrence_of

_MEAN_TIME = re.compile(r"\bm\.?t\.?[bt]\.?f|mean time (?:between|to) (?:\w+ )?fail")
_FAILURES = re.compile(r"\b(?:failures|faults|breakdowns|occurrences|events|incidents)\b")
_CHANCE_IN_A_TIME = re.compile(
    r"^(?=.*\b(?:prob|freq|likel))(?!.*\b(?:target|allow|limit|requir|objective|tolera|accept|max))"
    r".*(?:(per (?:\w+ )?hour|/ ?fh\b)|annual|yearly|per year)"
)
_NO_TIME = re.compile(r"\b(?:cycles?|km|miles|operations|demands|starts|source|ref\w*)\b")
_GROUPED = re.compile(r"(?<![\d.,])[1-9]\d{0,2}(?:[, ']\d{3})+(?![\d,])|(?<![\d.,])[1-9]\d{0,2}(?:\.\d{3}){2,}")
_MULTIPLES = {"k": 1e3, "kh": 1e3, "thousand": 1e3, "thousands": 1e3, "mh": 1e6, "million": 1e6, "millions": 1e6}


def _figures(text: str) -> list[float]:
    plain = _GROUPED.sub(lambda found: re.sub(r"\D", "", found[0]), tidy(text))
    return [figure for each in figures_among(plain) if (figure := figure_in(each))]


def hours_in(header: str, text: str) -> Hours | None:
    """The shortest time in a cell. With no unit it is in hours.

    >>> [hours_in("MTBF (years)", text) for text in ("2", "1-2", "10,000 h", "50k h", "3000 cycles", "n/a")]
    [17520.0, 8760.0, 10000.0, 50000.0, None, None]
    """
    for source in (text, header, "h"):
        if not (figures := _figures(text)) or _NO_TIME.search(tidy(source)):
            return None
        words = re.findall(r"[^\W\d]+", tidy(source))
        units = [unit.text for word in words if (unit := one_unit("duration", word))]
        if units or not _MULTIPLES.keys().isdisjoint(words):
            times = max(_MULTIPLES.get(word, 1) for word in (*words, *re.findall(r"[^\W\d]+", tidy(text))))
            with suppress(InputError):
                return min(figures) * times * parse_duration(f"1 {units[-1] if units else 'h'}")
    return None


def _at_rate(scales: Scales, mode: FailureMode, rate: float) -> FailureMode:
    """On a scale that has no edges of its own, a rate takes the same place as on the scale to 10."""
    top, steps = len(scales.risk_matrix.get(1, "")) or scales.maximum, len(scales.occurrence_edges) + 1
    if top == steps:
        return replace(mode, rate=max(rate, mode.rate or 0))
    occurrence = max(ceil(occurrence_of(rate * mode.mode_ratio, scales) * top / steps), mode.occurrence or 0)
    is_repeated = mode.action and mode.action.occurrence == mode.occurrence
    action = replace(mode.action, occurrence=None) if mode.action and is_repeated else mode.action
    return replace(mode, occurrence=occurrence, action=action)


def _rate(header: str, text: str) -> float | None:
    if _MEAN_TIME.search(folded(header)):
        return 1 / hours if (hours := hours_in(header, text)) else None
    if (chance := _CHANCE_IN_A_TIME.search(folded(header))) and 0 < (figure := figure_in(text) or 0) < 1:
        return figure if chance[1] else figure / HOURS_PER_YEAR
    return rate_under(header, text, Unit())


def tell_of_higher_occurrences(stakes: Stakes, rated: Rated) -> None:
    proposal, at_rate = stakes.proposal, partial(_at_rate, stakes.scales)
    counts = [column for column in proposal.spare(_FAILURES, "rate") if unit_in("rate", column.title)]
    for column in dict.fromkeys((*proposal.spare(_MEAN_TIME), *counts, *proposal.spare(_CHANCE_IN_A_TIME, "rate"))):
        for row, mode, text in carried_down(rated, column, lambda mode: mode.component or mode.failure):
            if text and (rate := _rate(column.title, text)):
                stakes.tell(f"column {column} is not used, and gives a higher occurrence", row, mode, at_rate, rate)
