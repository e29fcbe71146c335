"""A column of figures that is not used may say anything, so it is in doubt unless it is known to be harmless."""

import re
from collections.abc import Collection, Iterable

from silcase.formats.tables.proposal import Proposal
from silcase.formats.tables.sheet import Row
from silcase.formats.tables.table import Column, folded, qualified_figure_in

_NAMES_A_THING = (
    r"^\W*(?:no|nr|n°|num|sn|sl|pos|ref|row|step|case|unit|type|value|version|ver|issue)\W*$|№"
    r"|^(?:i/?o )?(?:channel|card|module|junction box|jb)$"
    r"|\b(?:no|nr|number|id|code|ref)\W*$|\b(?:index|serial|item|rev|revision|page|sheet|node|drawing|dwg|p ?& ?id"
    r"|doc|document|report|certificate|order|article|firmware|hardware|software|loop|line|area|plant|site|zone|rack"
    r"|slot|cabinet|terminal|address|station|priority)\b"
)
_OF_THE_OFFICE = (
    r"\b(?:date|dated|due|issued|built|installed|price|cost|costs|eur|usd|gbp|stock|lead time)\b|[€$£]|^year\b"
)
_OF_THE_PROCESS = (
    r"\b(?:range|span|lrv|urv|set ?point|trip point|size|dn|weight|mass|voltage|current|power|pressure|temperature"
    r"|temp|flow|accuracy|diameter)\b|°[cf]|[(\[] ?(?:m?barg?|psig?|[km]?pa|[cm]m|in|kg|m?[va]|k?w|k?ohms?) ?[)\]]"
)
_HARMLESS = re.compile(f"{_NAMES_A_THING}|{_OF_THE_OFFICE}|{_OF_THE_PROCESS}")
_OF_SAFETY = re.compile(r"factor|multipl|fail|fault|test|\brate|λ|\b(?:sil|hft|pf[dh]|fit)\b|life|cycle|demand|limit")
_WITH_A_TIME = re.compile(r"[<>≤≥]?=? ?\d[\d.,]* ?(?:m?s|min|h|hrs?|hours?|days?|weeks?|months?|y|yrs?|years?|a)$")


def _is_harmless(column: Column) -> bool:
    """Running numbers in the first column need no header."""
    title = folded(column.title)
    if _OF_SAFETY.search(title):
        return False
    return bool(_HARMLESS.search(title)) or (not column.index and not title)


def doubt_stray_figures(proposal: Proposal, rows: Iterable[tuple[Row, str]], understood: Collection[Column]) -> None:
    """Each row comes with the name of its entry. The `understood` columns have been judged by rules of their own."""
    strays = [each for each in proposal.spare() if each not in understood and not _is_harmless(each)]
    for row, name in rows if strays else ():
        for column in strays:
            if qualified_figure_in(text := row.cell(column.index)) or _WITH_A_TIME.match(text.lower()):
                message = f"column {column} holds figures that are not used, and is not named as `unused`"
                proposal.doubt(message, row, about=name)
