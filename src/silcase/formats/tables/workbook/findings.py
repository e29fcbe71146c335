"""What a survey finds in a sheet of any format, and the refusals that all formats share."""

from collections.abc import Sequence
from dataclasses import dataclass, field

from silcase.core.errors import InputError, invalid
from silcase.formats.tables.sheet import MAX_CELLS, MAX_COLUMNS, MAX_ROWS, Merge
from silcase.formats.tables.workbook.runs import Run, as_shown, is_struck
from silcase.formats.tables.workbook.styles import Style

UNKNOWN_ERROR = "#ERROR"
"""Stands for an error with no usual name, and for a formula that was never calculated."""

_ERROR_CODES = {0: "#NULL!", 7: "#DIV/0!", 15: "#VALUE!", 23: "#REF!", 29: "#NAME?", 36: "#NUM!", 42: "#N/A"}


@dataclass(slots=True)
class Survey:
    errors: dict[tuple[int, int], str] = field(default_factory=dict)
    """By row and column, each error that calamine would give as a blank or as 0."""
    merged: list[Merge] = field(default_factory=list)
    styles: dict[tuple[int, int], Style] = field(default_factory=dict)
    """Each cell whose number is shown as a percentage, or with a unit."""
    struck: list[tuple[int, int]] = field(default_factory=list)
    texts: dict[tuple[int, int], str] = field(default_factory=dict)
    """Each text that calamine would give otherwise than it is shown."""
    comments: list[str] = field(default_factory=list)
    hidden_columns: set[int] = field(default_factory=set)

    def hide(self, first: int, last: int) -> None:
        self.hidden_columns.update(range(first, min(last + 1, MAX_COLUMNS)))

    def add_style(self, place: tuple[int, int], style: Style) -> None:
        if style.struck:
            self.struck.append(place)
        if style.is_percentage or style.unit:
            self.styles[place] = style

    def add_runs(self, place: tuple[int, int], runs: Sequence[Run]) -> None:
        if is_struck(runs):
            self.struck.append(place)
        if (shown := as_shown(runs)) != "".join(run.text for run in runs).strip():
            self.texts[place] = shown


def error_named(code: int) -> str:
    """The error that xls and xlsb store as this byte."""
    return _ERROR_CODES.get(code, UNKNOWN_ERROR)


def too_many_cells() -> InputError:
    return invalid(
        f"spans more than the limit of {MAX_CELLS} cells or {MAX_ROWS} rows",
        "delete stray cells far below or beside the table, or split the file",
    )


def protected() -> InputError:
    return invalid("is protected by a password", "save a copy with no password")


def check_extent(rows: int, columns: int) -> None:
    if rows > MAX_ROWS or rows * columns > MAX_CELLS:
        raise too_many_cells()
