"""The text of a file that gives no figure. No search of it is complete, so a person must read it and say so."""

from __future__ import annotations

import hashlib
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING

from silcase.core.errors import listed, quoted
from silcase.core.findings import Finding

if TYPE_CHECKING:
    from silcase.formats.tables.proposal import Proposal
    from silcase.formats.tables.sheet import Sheet

_REMARKS = ("notes", "remarks")
_DIGITS = 8


@dataclass(frozen=True, slots=True)
class UnreadText:
    places: tuple[str, ...] = ()
    checksum: str = ""
    """It changes with that text, and with nothing else in the file."""

    def gaps(self, file: str, checked: str) -> tuple[Finding, ...]:
        """`checked` is the checksum that the study gives."""
        if not self.places or checked.lower() == self.checksum:
            return ()
        state = "has changed since it was checked" if checked else "gives no figure"
        wording = "{file} has text that {state}, in {places:some} (state `checked: {checksum}` once you have read it)"
        return (Finding("unread-text", wording, file=file, places=self.places, state=state, checksum=self.checksum),)


def _within(proposal: Proposal) -> Iterator[tuple[str, list[str]]]:
    table, left_out = proposal.table, {number for number, _ in proposal.left_out}
    remarks = [proposal.columns[name] for name in _REMARKS if name in proposal.columns]
    for column in (*proposal.free, *remarks):
        yield f"column {column}", [row.cell(column.index) for row in table.body]
    rows = [*table.above, *(row for row in table.body if row.number in left_out), *table.outside]
    yield f"row {listed([str(row.number) for row in rows])}", [cell for row in rows for cell in row.cells]


def _beside(sheet: Sheet, used: Sequence[Proposal]) -> list[str]:
    """All that is in no table that was read."""
    tables = [each.table for each in used if each.table.sheet is sheet]
    seen = {row.number for table in tables for row in (*table.above, *table.header, *table.body, *table.outside)}
    return [*sheet.prose, *(cell for row in sheet.rows if row.number not in seen for cell in row.cells)]


def unread_text(used: Sequence[Proposal], sheets: Sequence[Sheet]) -> UnreadText:
    found = [(each.table.sheet.about(place), cells) for each in used for place, cells in _within(each)]
    for sheet in sheets:
        whole = f"sheet {quoted(sheet.name)}" if sheet.name else "the file"
        is_read = any(each.table.sheet is sheet for each in used)
        found.append((f"the rest of {whole}" if is_read else whole, _beside(sheet, used)))
    filled = [(place, texts) for place, cells in found if (texts := list(filter(None, cells)))]
    checksum = hashlib.sha256(repr([texts for _, texts in filled]).encode(errors="backslashreplace")).hexdigest()
    return UnreadText(tuple(dict.fromkeys(place for place, _ in filled)), checksum[:_DIGITS])
