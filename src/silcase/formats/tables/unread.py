"""Where the rows of a table add up, one that is not read flatters the sum. This finds those that may be entries."""

import math
import re
from collections.abc import Callable, Collection, Iterator, Sequence
from typing import Any, NamedTuple

from silcase.core.errors import listed, quoted
from silcase.formats.tables.finding import find_tables
from silcase.formats.tables.mapping import TableMapping
from silcase.formats.tables.proposal import Proposal
from silcase.formats.tables.reading import Reading
from silcase.formats.tables.sheet import Row, Sheet
from silcase.formats.tables.table import NOT_GIVEN, Headers, figure_in, folded

_ASIDE = re.compile(
    r"\b(?:legende?|key|cover(?: sheet| page)?|deckblatt|revisions?|history|change ?log|summary|results?|totals?"
    r"|criteria|matrix|look-?ups?|lists?|library|references?|instructions|read ?me|notes)(?: tables?| data)?\W*$"
)
_TOTAL = re.compile(r"(?:grand |sub-?)?(?:totals?|summe|sum|σ|gesamt)\b(?! (?:loss|failure|power))")
_ONLY_TOTAL = re.compile(r"(?:grand |sub)?(?:totals?|sum|Σ)\W*(?:\(.*\))?", re.IGNORECASE)
_LONGEST_HEADING = 30
_WORD = re.compile(r"[^\W\d_]")


class Look(NamedTuple):
    """How an entry of one kind of table is known where no header is understood."""

    headers: Headers
    entries: str
    names: Sequence[str]
    """The fields that say what an entry is."""
    rates: Sequence[str]
    anywhere: Callable[[Sequence[str], Sequence[float]], bool]
    """Whether a row with these texts and figures may be one, in whatever order its columns are."""


def _is_text(cell: str) -> bool:
    is_label = cell.endswith(":") or cell.lower() in NOT_GIVEN
    return not is_label and figure_in(cell) is None and _WORD.search(cell) is not None


def _is_aside(title: str) -> bool:
    return len(title) <= _LONGEST_HEADING and _ASIDE.search(folded(title)) is not None


def is_total(row: Row) -> bool:
    first = next(filter(None, row.cells))
    return len(first) <= _LONGEST_HEADING and _TOTAL.match(folded(first)) is not None


def is_surely_total(row: Row) -> bool:
    """`Total rupture` may be an entry."""
    return _ONLY_TOTAL.fullmatch(next(filter(None, row.cells))) is not None


def _without_asides(rows: Sequence[Row]) -> Iterator[Row]:
    """A legend or a revision table reaches from its heading to the next blank row."""
    in_aside, last = False, 0
    for row in rows:
        first, *others = filter(None, row.cells)
        in_aside = (not others and _is_aside(first)) or (in_aside and row.number == last + 1)
        last = row.number
        if not in_aside and not is_total(row):
            yield row


def _fills(row: Row, proposal: Proposal, look: Look) -> bool:
    """Whether it has an entry's names and rate in the columns where this table has them."""
    named = [proposal.cell(row, name) for name in look.names if name in proposal.columns]
    has_rate = any(figure_in(proposal.cell(row, name)) for name in look.rates)
    return has_rate and bool(named) and all(map(_is_text, named))


def _may_be_entry(row: Row, like: Proposal, known: Collection[str], look: Look) -> bool:
    """A cover sheet or a table of criteria has a figure here and there, so one alone needs a name that is `known`."""
    figures = [figure for cell in row.cells if (figure := figure_in(cell)) is not None]
    texts = [cell for cell in row.cells if _is_text(cell)]
    if figures and look.anywhere(texts, figures):
        return True
    return (len(figures) > 1 or folded(like.cell(row, look.names[0])) in known) and _fills(row, like, look)


def cut_off(proposal: Proposal, look: Look) -> list[Row]:
    """The entries outside the stated rows, finished or not. A range settles none, as it does not grow with a table."""

    def is_entry(row: Row) -> bool:
        named = sum(_is_text(proposal.cell(row, name)) for name in look.names)
        figures = [name for name in proposal.columns if figure_in(proposal.cell(row, name)) is not None]
        is_signed = folded(next(filter(None, row.cells))).endswith((":", " by"))
        return not is_signed and (named > 1 or bool(named and set(figures) - set(look.names)))

    return list(filter(is_entry, _without_asides(proposal.table.outside)))


def _unread(reading: Reading[Any], sheet: Sheet) -> list[Row]:
    tables = [each.table for each in reading.used if each.table.sheet is sheet]
    seen = {row.number for table in tables for row in (*table.header, *table.body, *table.outside)}
    return [row for row in sheet.rows if row.number not in seen]


def require_whole(reading: Reading[Any], look: Look) -> None:
    """To name a sheet settles all the others, but nothing within it."""
    first, named = reading.used[0], reading.mapping.sheet
    known = {folded(each.cell(row, look.names[0])) for each in reading.used for row in each.table.body}
    for each in reading.used:
        if outside := each.table.outside:
            each.warn(f"the rows outside the stated ones do not count: {listed([str(row.number) for row in outside])}")
    for sheet in [first.table.sheet] if named else reading.sheets:
        reason = reading.why_unused(sheet)
        tables = find_tables(sheet, look.headers, reading.mapping) if sheet.hidden and not named else ()
        unread = () if reason and _is_aside(sheet.name) else _without_asides(_unread(reading, sheet))
        if any(table.known and table.body for table in tables):
            hint, guess = "show it, delete it, or name the sheet to read", TableMapping(first.table.sheet.name)
            first.fault(f"the hidden sheet {quoted(sheet.name)} holds {look.entries} too", hint, guess=guess)
        elif rows := [str(row.number) for row in unread if _may_be_entry(row, first, known, look)]:
            told = f"row {listed(rows)} may hold {look.entries} but is not read, as {reason or 'no header is known'}"
            reading.warnings[sheet.about(told)] = math.inf
        elif sheet.rows and reason:
            reading.warnings[sheet.about(f"not read, as {reason}")] = 0
