"""A table of text cells, whatever file it came from."""

import re
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from silcase.core.errors import InputError, invalid, quoted

MAX_CELLS = 5_000_000
MAX_ROWS = 500_000
MAX_COLUMNS = 300
"""Headers further right are not looked at."""
MEND_ERROR = "correct the formula and calculate the sheet again, or type the value over it"
UNCALCULATED = "#UNCALCULATED!"
"""Stands for a formula with no stored result. A spreadsheet shows a number there, so its message is another."""

# Most errors end in ! or ? in every language. The others are mostly translations of #N/A.
_ERROR = re.compile(
    r"#[¡¿]?[^\W\d_][\w/ .]{0,30}[!?]|#\w/\w"
    r"|#(?:NV|NA|ERROR|GETTING_DATA|SAKNAS|YOK|HIÁNYZIK|NENÍ_K_DISPOZICI|NEDOSTUPNÝ)"
)
_NUMBERED_ERROR = re.compile(r"(?:Err|Fehler|Błąd|Erro|Ошибка|Помилка) ?: ?[57]\d\d")
"""As LibreOffice writes those that have no name."""


class Row(NamedTuple):
    number: int
    """The row of a workbook, or the line of a text file on which the row starts. From 1."""
    cells: tuple[str, ...]

    def cell(self, column: int) -> str:
        return self.cells[column] if column < len(self.cells) else ""


class Merge(NamedTuple):
    """Rows count as `Row.number` does and columns from 0. Both ends belong to the range."""

    top: int
    left: int
    bottom: int
    right: int


@dataclass(frozen=True)
class Sheet:
    name: str
    """Empty for a CSV file. A table in Markdown is a sheet that has the name of its heading."""
    rows: tuple[Row, ...]
    """Only those that hold something. A date reads `2024-03-04`, and an error like `#REF!`: neither is a number."""
    merged: tuple[Merge, ...] = ()
    hidden: bool = False
    encoding: str = ""
    """Empty for a workbook, as is the separator."""
    separator: str = ""
    has_header: bool = False
    """Whether the format itself marks the first row as the header."""
    struck: frozenset[tuple[int, int]] = frozenset()
    """Row and column of each cell that is struck through."""
    prose: tuple[str, ...] = ()
    """The headings and paragraphs of a Markdown file, which its first table holds."""
    comments: tuple[str, ...] = ()
    """The comments and text boxes of a workbook. In Markdown, the small tables of sections that were read as rows."""
    hidden_columns: frozenset[int] = frozenset()

    def about(self, message: str) -> str:
        return f"sheet {quoted(self.name)}: {message}" if self.name else message

    @cached_property
    def merges_from(self) -> dict[int, list[Merge]]:
        """The merged ranges by their top row."""
        found: dict[int, list[Merge]] = {}
        for merge in self.merged:
            found.setdefault(merge.top, []).append(merge)
        return found


def is_error(text: str) -> bool:
    """Whether a cell shows a spreadsheet's error. A CSV file has only this text, in the language of its writer.

    >>> [is_error(text) for text in ("#REF!", "#N/A", "#ДЕЛ/0!", "Err:502", "N/A", "#1", "# checked?")]
    [True, True, True, True, False, False, False]
    """
    if text.startswith("#"):
        return text.isupper() and _ERROR.fullmatch(text) is not None
    return _NUMBERED_ERROR.fullmatch(text) is not None


def error_cell(text: str, row: int, column: int) -> InputError:
    cell = f"cell {column_letter(column)}{row}"
    if text == UNCALCULATED:
        return invalid(f"{cell} holds a formula that was never calculated", "calculate the sheet again, and save it")
    return invalid(f"{cell} holds the error {quoted(text)}", MEND_ERROR)


def column_letter(column: int) -> str:
    """A column's name in a spreadsheet.

    >>> column_letter(0), column_letter(26)
    ('A', 'AA')
    """
    higher, last = divmod(column, 26)
    return (column_letter(higher - 1) if higher else "") + chr(ord("A") + last)


def column_index(letters: str) -> int:
    index = 0
    for letter in letters.upper():
        index = 26 * index + ord(letter) - ord("A") + 1
    return index - 1
