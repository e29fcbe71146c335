"""A column of figures that is not used may say anything, so it is in doubt unless it is known to be harmless."""

import re
from collections.abc import Callable, Iterable

from silcase.formats.tables.proposal import Proposal
from silcase.formats.tables.sheet import Row
from silcase.formats.tables.table import Column, folded, qualified_figure_in

_NAMES_A_THING = (
    r"^\W*(?:no|nr|n°|num|sn|sl|pos|ref|row|step|case|unit|type|value|version|ver|issue)\W*$|№"
    r"|^(?:i/?o )?(?:channel|card|module|junction box|jb)$"
    r"|\b(?:no|nr|number|id|code|ref)\W*$|\w ?#$|^scenario$"
    r"|\b(?:index|serial|item|rev|revision|page|sheet|node|drawing|dwg|p ?& ?id"
    r"|doc|document|report|certificate|order|article|firmware|hardware|software|loop|line|area|plant|site|zone|rack"
    r"|slot|cabinet|terminal|address|station|priority|session)\b"
)
_OF_THE_OFFICE = re.compile(
    r"\b(?:date|dated|due|issued|built|(?<!s )installed|price|cost|costs|eur|usd|gbp|stock|lead time)\b|[€$£]"
    r"|^(?:install\w* )?year\b"
)
_OF_THE_PROCESS = (
    r"\b(?:range|span|lrv|urv|set ?point|trip point|size|dn|weight|mass|voltage|current|power|pressure|temperature"
    r"|temp|flow|accuracy|diameter|package|footprint|material)\b|°[cf]"
    r"|[(\[] ?(?:m?barg?|psig?|[km]?pa|[cm]m|in|kg|m?[va]|k?w|k?ohms?) ?[)\]]"
)
_IN_PROCESS_UNITS = re.compile(r"[(\[] ?(?:m?barg?|psig?|[km]?pa|°[cf]) ?[)\]]$")
_HARMLESS = re.compile(f"{_NAMES_A_THING}|{_OF_THE_PROCESS}")
_COUNTS = re.compile(r"\b(?:per|each|total|count)\b|^[^(\[]*\w\w[^\Wsu]s(?: (?:in|on|at) .*| ?[(\[].*)?$")
"""Such as `Pressure vessels` or `Tanks on site`."""
_GRADE = re.compile(r"categ|class|level|sever|criticality$|\btype|rank|\brating|\bscore|^(?:initial |residual )?risk$")
_HIGHEST_GRADE = 100
_DIVISOR = re.compile(r"(?:\b(?:per|each)\b|/)[ (]*((?:[^\W\d]+(?: and | ?[-·*×] ?)?)+)")
_OF_A_WHOLE_ENTRY = re.compile(
    r"h|hrs?|hours?|y|yrs?|years?|a|annum|days?|weeks?|months?|million|billion|fits?|fpmh|and|e|x|operating|calendar"
    r"|failure|mode|fm|part|component|piece|scenario|cause|event|initiating|likelihood|probability|frequency|rate|λ"
    r"|iec|iso|sn|mil|hdbk|oreda|ccps"
)
_OF_SAFETY = re.compile(r"factor|multipl|fail|fault|test|\brate|λ|\b(?:sil|hft|pf[dh]|fit)\b|life|cycle|demand|limit")
_WITH_A_TIME = re.compile(r"[<>≤≥]?=? ?\d[\d.,]* ?(?:m?s|min|h|hrs?|hours?|days?|weeks?|months?|y|yrs?|years?|a)$")


def _is_harmless(column: Column) -> bool:
    """Running numbers in the first column need no header."""
    title = folded(column.title)
    if _OF_SAFETY.search(title.replace("limit", "") if _IN_PROCESS_UNITS.search(title) else title):
        return False
    if _OF_THE_OFFICE.search(title) or (not column.index and not title):
        return True
    return bool(_HARMLESS.search(title)) and not _COUNTS.search(title)


def is_grade(column: Column) -> bool:
    """Whole numbers under a header such as `Severity` only sort the rows."""
    figures = filter(None, map(qualified_figure_in, column.values))
    is_named = bool(_GRADE.search(title := folded(column.title))) and not _COUNTS.search(title)
    return is_named and all(each in range(_HIGHEST_GRADE + 1) for each in figures)


def is_per_item(header: str) -> bool:
    """Whether a rate is divided by anything but a time, or what its row stands for.

    >>> [is_per_item(each) for each in ("λ (FIT/contact)", "Frequency (/km-yr)", "Rate/FIT", "Rate per mode (1/h)")]
    [True, True, False, False]
    """
    words = (word for found in _DIVISOR.findall(folded(header)) for word in re.findall(r"\w+", found))
    return not all(map(_OF_A_WHOLE_ENTRY.fullmatch, words))


def doubt_stray_figures(
    proposal: Proposal, rows: Iterable[tuple[Row, str]], is_judged: Callable[[Column, Row], bool]
) -> None:
    """Each row comes with the name of its entry. `is_judged` tells the cells that other rules have accounted for."""
    strays = [each for each in proposal.spare() if not _is_harmless(each)]
    for row, name in rows if strays else ():
        for column in strays:
            text = row.cell(column.index)
            if (qualified_figure_in(text) or _WITH_A_TIME.match(text.lower())) and not is_judged(column, row):
                message = f"column {column} holds figures that are not used, and is not named as `unused`"
                proposal.doubt(message, row, about=name)
