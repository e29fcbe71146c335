"""A table of text cells, whatever file it came from."""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

MAX_CELLS = 5_000_000
MAX_ROWS = 500_000
MAX_COLUMNS = 300
"""Headers further right are not looked at."""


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
    """Empty for a text file."""
    rows: tuple[Row, ...]
    """Only those that hold something. A date reads `2024-03-04` and an error starts with `#`: neither is a number."""
    merged: tuple[Merge, ...] = ()
    hidden: bool = False
    encoding: str = ""
    """Empty for a workbook, as is the separator."""
    separator: str = ""

    @cached_property
    def merges_from(self) -> dict[int, list[Merge]]:
        """The merged ranges by their top row."""
        found: dict[int, list[Merge]] = {}
        for merge in self.merged:
            found.setdefault(merge.top, []).append(merge)
        return found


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
