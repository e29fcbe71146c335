"""The text of a file that gives no figure. No search of it is complete, so a person must read it and say so."""

import hashlib
import json
from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import compress, groupby, zip_longest

from silcase.core.errors import quoted
from silcase.formats.tables.account import UnreadText
from silcase.formats.tables.plain import is_figure, is_plain, is_plain_header
from silcase.formats.tables.proposal import Proposal
from silcase.formats.tables.sheet import Row, Sheet, column_letter

_DIGITS = 8
_Found = Iterator[tuple[str, list[object]]]
"""Places, each with what the checksum takes from it."""


def _spans(numbers: Iterable[int]) -> str:
    """All of them, as a reader must miss none.

    >>> _spans([1, 2, 3, 7])
    '1-3, 7'
    """
    runs = ([number for _, number in run] for _, run in groupby(enumerate(sorted(numbers)), lambda at: at[1] - at[0]))
    return ", ".join(f"{run[0]}-{run[-1]}" if run[1:] else str(run[0]) for run in runs)


def _whole(sheet: Sheet, rows: Iterable[Row]) -> list[object]:
    return [
        [(index, cell, (row.number, index) in sheet.struck) for index, cell in enumerate(row.cells) if cell]
        for row in rows
    ]


def _in_entries(rows: Sequence[Row], fields: Mapping[int, str], sheet: Sheet) -> tuple[list[int], str]:
    """The columns with such text, and the rows that have any, with a mark in place of each figure that is read.

    A remark says something else on another entry, or beside a credit that was blank when it was checked.
    """
    struck = (
        [(place, index) for place, row in enumerate(rows) for index in _struck_in(row, sheet)] if sheet.struck else []
    )
    found, marked, flags = {index for _, index in struck}, [], []
    for index, cells in enumerate(zip_longest(*(row.cells for row in rows), fillvalue="")):
        texts = set(cells) - {""}
        figures = dict.fromkeys(filter(is_figure, texts), "#") if index in fields else {}
        marked.append(map(figures.get, cells, cells))
        if unread := {text for text in texts if index not in fields or not is_plain(fields[index], text)}:
            found.add(index)
            flags.append(map(unread.__contains__, cells))
    lines = list(map("\x1f".join, zip(*marked, strict=True)))
    with_text = compress(lines, map(any, zip(*flags, strict=True)))
    return sorted(found), "\x1e".join([*with_text, *(f"{index} {lines[place]}" for place, index in struck)])


def _struck_in(row: Row, sheet: Sheet) -> Iterator[int]:
    return (index for index, cell in enumerate(row.cells) if cell and (row.number, index) in sheet.struck)


def _within(proposal: Proposal) -> _Found:
    table, left_out = proposal.table, {number for number, _ in proposal.left_out}
    struck, fields = table.sheet.struck, {column.index: name for name, column in proposal.columns.items()}
    columns, lines = _in_entries([row for row in table.body if row.number not in left_out], fields, table.sheet)
    texts = {index: list[object]((fields.get(index),)) for index in columns}
    if columns:
        texts[columns[0]] += [sorted(fields.items()), hashlib.sha256(lines.encode(errors="replace")).hexdigest()]
    titles = [(row, index, cell) for row in table.header for index, cell in enumerate(row.cells) if cell]
    headers: dict[int, list[object]] = {}
    for row, index, title in titles:
        if (is_struck := (row.number, index) in struck) or index in texts or not is_plain_header(title):
            (texts if index in texts else headers).setdefault(index, []).append((title, is_struck))
    # Who hides a column may mean to withdraw it, and it is read all the same.
    hidden = {index: list[object]((fields[index],)) for index in table.sheet.hidden_columns if index in fields}
    for kind, found in {"column": texts, "the header of column": headers, "the hidden column": hidden}.items():
        names = (str(table.columns[i]) if i < len(table.columns) else column_letter(i) for i in sorted(found))
        yield f"{kind} {', '.join(names)}", [found[index] for index in sorted(found)]
    rows = [*table.above, *(row for row in table.body if row.number in left_out), *table.outside]
    yield f"row {_spans(row.number for row in rows)}", _whole(table.sheet, rows)


def _on(sheet: Sheet, used: Sequence[Proposal]) -> _Found:
    """`used` are its tables that were read."""
    for each in used:
        yield from _within(each)
    tables = [each.table for each in used]
    seen = {row.number for table in tables for row in (*table.above, *table.header, *table.body, *table.outside)}
    rest = [row for row in sheet.rows if row.number not in seen]
    yield f"row {_spans(row.number for row in rest)}", _whole(sheet, rest)
    yield "the tables of the sections" if sheet.encoding else "comments or text boxes", [*sheet.comments]


def unread_text(used: Sequence[Proposal], sheets: Sequence[Sheet]) -> UnreadText:
    places, texts = [], list[object]()
    for sheet in sheets:
        own = [each for each in used if each.table.sheet is sheet]
        if found := [(place, cells) for place, cells in _on(sheet, own) if cells]:
            name = f"{'hidden ' if sheet.hidden else ''}sheet {quoted(sheet.name)}"
            parts = "; ".join(dict.fromkeys(place for place, _ in found))
            places.append(parts if not sheet.name or len(sheets) == 1 else f"{name}: {parts}" if own else name)
            texts += [cells for _, cells in found]
    if prose := [text for sheet in sheets for text in sheet.prose]:
        places.append("its headings and paragraphs")
    checksum = hashlib.sha256(json.dumps([*texts, *prose]).encode()).hexdigest()
    return UnreadText(tuple(places), checksum[:_DIGITS])
