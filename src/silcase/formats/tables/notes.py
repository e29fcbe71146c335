"""The free text above, among and below a table's rows. It may say that the figures are not what their headers say."""

import re
from collections.abc import Collection, Iterator
from math import isclose

from silcase.core.units import parse_rate, tidy
from silcase.formats.tables.proposal import Proposal
from silcase.formats.tables.sheet import Row
from silcase.formats.tables.units import Unit, read_unit

_LONGEST_NOTE, _MOST_WORDS_OF_A_UNIT = 500, 5
_FIGURES = r"(?:\b(?:rates|frequencies|values|figures|numbers|data|lambdas?|failure rate|units?(?= ?:))\b|λ\w{0,2})"
_FILLER = (
    r"[\s:=(\[]|\b(?:are|is|all|given|stated|shown|expressed|listed|quoted|here|above|below|in|this|the|table|sheet"
    r"|units?|of|failures|events|values|data)\b"
)
_SAID_OF_FIGURES = re.compile(rf"{_FIGURES}(?:{_FILLER})*(?P<said>[^()\[\];]*)")
_FACTOR = r"(?!1(?![\d.,e]))\d[\d.,]*(?![\d.,]|\^?-\d|e-)"
"""Neither 1, nor a negative power of ten, which is a unit."""
_IS_FACTOR = re.compile(rf"(?:[x×*]|times) ?{_FACTOR}|thousands\b")
MULTIPLIES = re.compile(rf"\b(?:multipl|scal|increas)\w+\b[^.;]{{0,40}}?\b(?:by|with)(?: a factor(?: of)?)? {_FACTOR}")


def notes_of(proposal: Proposal) -> Iterator[tuple[Row, str]]:
    """Each row that gave no entry, with its text."""
    table, left_out = proposal.table, {number for number, _ in proposal.left_out}
    for row in (*table.above, *(row for row in table.body if row.number in left_out), *table.outside):
        yield row, tidy(" ".join(filter(None, row.cells))[:_LONGEST_NOTE])


def _size(unit: Unit) -> float:
    return parse_rate(f"1 {unit.text}")


def _leading_unit(text: str) -> Unit | None:
    words = re.split(r"[.,](?: |$)", text)[0].split()[:_MOST_WORDS_OF_A_UNIT]
    units = (read_unit("rate", " ".join(words[:count])) for count in range(len(words), 0, -1))
    return next((unit for unit in units if unit and unit.text), None)


def _raises_rates(text: str, in_use: Collection[float]) -> bool:
    """`in_use` are the sizes of the columns' units.

    >>> [_raises_rates(text, [1e-9]) for text in ("all rates x 1000", "rates per million hours", "rates in fit")]
    [True, True, False]
    """
    matches = (_SAID_OF_FIGURES.match(text, subject.start()) for subject in re.finditer(_FIGURES, text))
    said = [found["said"] for found in matches if found]
    if any(map(_IS_FACTOR.match, said)) or (said and MULTIPLIES.search(text)):
        return True
    named = [_size(unit) for unit in map(_leading_unit, said) if unit]
    return any(min(in_use, default=one) < one and not any(isclose(one, each) for each in in_use) for one in named)


def doubt_notes_on_rates(proposal: Proposal, units: Collection[Unit]) -> None:
    in_use = [_size(unit) for unit in units if unit.text]
    for row, text in notes_of(proposal) if units else ():
        if _raises_rates(text, in_use):
            proposal.doubt("a note gives the rates a factor or a greater unit, which is not applied", row)
