"""What the severity of a consequence says: how many die, and which of the sheet's limits applies."""

import re
from collections.abc import Iterable

from silcase.formats.tables.proposal import Proposal
from silcase.formats.tables.sheet import Row
from silcase.formats.tables.table import DITTO, NOT_GIVEN, Column, folded

_SEVERITY = re.compile(
    r"^(?!.*(?:cause|initiat|\bie\b|ipl|layer|safeguard|barrier|freq|likel|\bsil\b|area|equipment|action|\brisk\b))"
    r"(?:.*(?:\bsev|categ|\bcat\b|class|(?:consequence|impact|harm) (?:level|rank|rating))|[sc]$)"
)
_NUMBERS = {"multiple": 2, "several": 2, "two": 2, "three": 3, "four": 4, "five": 5, "ten": 10}
_DEATHS = re.compile(
    rf"(?<![\w.])(\d{{1,4}}|{'|'.join(_NUMBERS)})(?:\+| or more)? (?:[a-z-]+ )?(?:fatalities|deaths|killed)\b"
)
_OPEN_ENDED = re.compile(r"multiple|several|more|[>≥+]")


def severity_columns(proposal: Proposal) -> list[Column]:
    used = set(proposal.columns.values())
    return [each for each in proposal.table.filled if each not in used and _SEVERITY.search(folded(each.title))]


def severity_of(row: Row, columns: Iterable[Column]) -> tuple[str, ...]:
    """Empty if the row states none of its own."""
    cells = tuple("" if (text := folded(row.cell(each.index))) in NOT_GIVEN | DITTO else text for each in columns)
    return cells if any(cells) else ()


def deaths_in(texts: Iterable[str]) -> tuple[int, bool]:
    """The most deaths that they name, and whether there may be more.

    >>> [deaths_in([text]) for text in ("3 fatalities", "4: 2-10 deaths", "5 - Multiple fatalities", "Fatality")]
    [(3, False), (10, False), (2, True), (0, False)]
    """
    found = ((each[1], text) for text in map(folded, texts) for each in _DEATHS.finditer(text))
    return max(((_NUMBERS.get(n) or int(n), bool(_OPEN_ENDED.search(text))) for n, text in found), default=(0, False))
