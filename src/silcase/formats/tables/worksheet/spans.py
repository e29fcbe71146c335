"""Cells that hold for several rows, in the columns that are only searched for doubts."""

from collections.abc import Callable, Iterable, Iterator
from itertools import groupby

from silcase.formats.tables.sheet import Row
from silcase.formats.tables.table import DITTO, Column, Table
from silcase.methods.fmeca.model import FailureMode


def spanned_rows(table: Table) -> dict[int, Row]:
    """The body by row number, with what each merged cell and each ditto mark stands for."""
    rows, lent, above = {}, table.lent(), Row(0, ())
    for row in table.body:
        own = lent.get(row.number, {})
        if not DITTO.isdisjoint(map(str.lower, row.cells)):
            own = own | {index: above.cell(index) for index, cell in enumerate(row.cells) if cell.lower() in DITTO}
        if own:
            width = max(len(row.cells), max(own) + 1)
            row = Row(row.number, tuple(own.get(index) or row.cell(index) for index in range(width)))
        rows[row.number] = above = row
    return rows


def carried_down(
    rated: Iterable[tuple[Row, FailureMode]], column: Column, owner: Callable[[FailureMode], object]
) -> Iterator[tuple[Row, FailureMode, str]]:
    """Each mode with its cell in the column. A blank is the cell above, while the `owner` stays the same."""
    for _, rows in groupby(rated, lambda each: owner(each[1])):
        text = ""
        for row, mode in rows:
            yield row, mode, (text := row.cell(column.index) or text)
