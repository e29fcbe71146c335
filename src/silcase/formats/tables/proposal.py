"""Step 2 of reading any table: which column gives which field, and why. The user's word comes first."""

import math
import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from typing import NamedTuple, TypeVar

from silcase.core.errors import InputError, Position, Problem, listed, quoted
from silcase.formats.tables.doubts import UNKNOWN, Doubts, together
from silcase.formats.tables.mapping import NOTHING, UNUSED, TableMapping
from silcase.formats.tables.sheet import Row, column_index, error_cell, is_error
from silcase.formats.tables.table import NOT_GIVEN, Column, Table, as_name, folded

T = TypeVar("T")
NAMED, BY_HEADER = "you named it", "its header"
_LISTED_ROWS = 12
_ANY_WORDS = re.compile("")


class Fault(NamedTuple):
    problem: Problem
    guess: TableMapping | None = None
    """What would get past it, if anything but a change to the file can."""
    column: Column | None = None
    """Of a fault in a cell."""


@dataclass(eq=False)
class Proposal:
    """It also gathers what is noticed while it is applied."""

    file: str
    table: Table
    mapping: TableMapping
    columns: dict[str, Column] = field(default_factory=dict)
    evidence: dict[str, str] = field(default_factory=dict)
    """For each field, what speaks for its column."""
    unused: str = ""
    """Why the table is not read, if another one is."""
    faults: list[Fault] = field(default_factory=list)
    left_out: list[tuple[int, str]] = field(default_factory=list)
    settled: set[str] = field(default_factory=set)
    """The fields of which the user has said where they are, or that there are none."""
    unclear: set[str] = field(default_factory=set)
    """Those for which the user has named a header that several columns have."""
    unexplained: dict[str, dict[str, str]] = field(default_factory=dict)
    """For a field, the texts of which the user may say what they stand for, each with the best guess."""
    _ignored: set[int] = field(default_factory=set)
    """The columns that the user has named as unused."""
    _notices: dict[str, tuple[float, list[str]]] = field(default_factory=dict)
    _doubts: dict[str, dict[str, list[tuple[Row | None, Doubts]]]] = field(default_factory=dict)
    _values: dict[str, dict[str, str]] = field(default_factory=dict)

    def __post_init__(self) -> None:
        for name, own in self.mapping.values.items():
            self._values[name] = {folded(old): "" if new.lower() == NOTHING else new for old, new in own.items()}
        for name, header in self.mapping.columns.items():
            if name == UNUSED:
                whole = self.headed(header)
                self._ignored = {c.index for c in whole or (c for part in header.split(",") for c in self._named(part))}
            elif len(found := self._named(header)) > 1:
                self.ask(f"{quoted(header)} heads both {found[0]} and {found[1]}", **{name: found[0]})
                self.unclear.add(name)
            elif found and found[0] in self.columns.values():
                self.fault(f"column {found[0]} is named twice", "give each field its own column")
            elif found:
                self.take(name, found[0], NAMED)
            if name in self.columns or header.lower() == NOTHING:
                self.settled.add(name)

    def again(self) -> "Proposal":
        """The same columns, with nothing noticed yet."""
        fresh = Proposal(self.file, self.table, self.mapping)
        fresh.columns = self.columns
        return fresh

    def headed(self, header: str) -> list[Column]:
        columns, wanted = self.table.columns, folded(header)
        whole = [column for column in columns if column.titles and folded(column.title) == wanted]
        return whole or [column for column in columns if column.titles and folded(column.titles[-1]) == wanted]

    def _named(self, header: str) -> list[Column]:
        """A header wins over a letter of the same spelling."""
        header = header.strip()
        if found := self.headed(header):
            return found
        letters = header.removeprefix("$")
        is_letter = letters.isascii() and letters.isalpha() and len(letters) < 3
        return [column for column in self.table.columns if is_letter and column.index == column_index(letters)]

    def name_of(self, column: Column) -> str:
        """How a mapping names a column: by its header, which survives a change of order, or else by its letter."""
        plain = len(column.title) <= 40 and column.title.isprintable() and column.title.lower() != NOTHING
        by_header = plain and self.headed(column.title) == [column]
        if by_header and (len(column.title) > 2 or self._named(column.letter) != [column]):
            return column.title
        # The letter D would find a column that is headed D. No header is likely to be spelt `$D`.
        return column.letter if self._named(column.letter) == [column] else f"${column.letter}"

    @property
    def free(self) -> list[Column]:
        taken = {column.index for column in self.columns.values()} | self._ignored
        return [column for column in self.table.columns if column.index not in taken]

    def spare(
        self, words: re.Pattern[str] = _ANY_WORDS, name: str = "", *, even_if_taken: bool = False
    ) -> list[Column]:
        """The columns with these words that are not used, unless the user has spoken of them or of the field `name`."""
        if name in self.settled or (name in self.columns and not even_if_taken):
            return []
        titles = {column: folded(column.title) for column in self.free if column in self.table.filled}
        return [column for column, title in titles.items() if words.search(title) and not re.match(r"#(?! of)", title)]

    def struck(self, row: Row) -> set[str]:
        """The fields whose cells are struck through."""
        struck = self.table.sheet.struck
        return (
            {name for name, c in self.columns.items() if (row.number, c.index) in struck and row.cell(c.index)}
            if struck
            else set()
        )

    def lacks(self, name: str) -> bool:
        return name not in self.columns and name not in self.settled

    def take(self, name: str, column: Column, evidence: str) -> None:
        self.columns[name], self.evidence[name] = column, evidence

    def drop_if_uncalculated(self, name: str) -> None:
        """For a field that only checks the others: with no results there is nothing to compare."""
        if name in self.columns and name not in self.settled and self.columns[name].is_uncalculated:
            del self.columns[name], self.evidence[name]

    def guess(self, **columns: Column | None) -> TableMapping:
        return TableMapping(columns={name: self.name_of(each) if each else NOTHING for name, each in columns.items()})

    def ask(self, message: str, **columns: Column | None) -> None:
        """A doubt about the columns, with the best guess."""
        self.fault(message, "name the column that is meant, or `none` if there is none", guess=self.guess(**columns))

    def fault(
        self, message: str, hint: str, row: Row | None = None, name: str = "", guess: TableMapping | None = None
    ) -> None:
        self.faults.append(self.located(message, hint, row, name)._replace(guess=guess))

    def located(self, message: str, hint: str, row: Row | None, name: str) -> Fault:
        column, sheet = self.columns.get(name), self.table.sheet.name
        key = ", ".join(
            filter(None, (sheet and f"sheet {quoted(sheet)}", f"{name}, column {column}" if column else ""))
        )
        where = Position(self.file, row.number if row else self.table.line, column.index + 1 if row and column else 0)
        return Fault(Problem(message, hint, where, key), None, column if row else None)

    def leave_out(self, column: Column) -> TableMapping:
        name = self.name_of(column)
        return TableMapping(columns={UNUSED: f"${column.letter}" if "," in name else name})

    def warn_of_unused_columns(self, also_used: Sequence[Column] = ()) -> None:
        used = [*self.columns.values(), *also_used]
        if unused := [f"column {column}" for column in self.table.filled if column not in used]:
            self.warn(f"not used: {listed(unused, 30)}")

    def is_shifted(self, row: Row) -> bool:
        """Records the fault of a row in which a comma may have split a cell."""
        shifted = self.table.sheet.separator == "," and len(row.cells) > self.table.width
        if shifted:
            message = f"this row has {len(row.cells)} cells, and the header has {self.table.width}"
            self.fault(message, "write decimals with a point, and quote text with a comma", row)
        return shifted

    def restated(self, name: str, text: str) -> str:
        """A cell as the mapping says to read it."""
        return own.get(folded(text), text) if (own := self._values.get(name)) else text

    def cell(self, row: Row, name: str) -> str:
        """Empty if it is marked as not given."""
        text = self.restated(name, row.cell(self.columns[name].index)) if name in self.columns else ""
        return "" if text.lower() in NOT_GIVEN else text

    def parsed(self, row: Row, name: str, text: str, parse: Callable[[str], T], instead: str = "") -> T | None:
        """A cell's value, or None once its fault is recorded. `instead` is the best guess at what it stands for."""
        try:
            if is_error(text):
                raise error_cell(text, row.number, self.columns[name].index)
            return parse(text)
        except InputError as error:
            guess = TableMapping(values={name: {folded(text): instead}}) if instead else None
            if instead:
                self.unexplained.setdefault(name, {})[folded(text)] = instead
            self.fault(error.problems[0].message, error.problems[0].hint, row, name, guess)
            return None

    def warn(self, message: str, row: Row | None = None, detail: str = "", hides: float = 0) -> None:
        """`hides` is the greatest figure that may have been passed over, and 0 if nothing can have been."""
        most, rows = self._notices.get(message, (0, []))
        if row:
            rows.append(f"{row.number}{detail}")
        self._notices[message] = max(most, hides), rows

    def doubt(self, message: str, row: Row | None = None, worst: Doubts = UNKNOWN, about: str = "") -> None:
        """A warning that could overturn a pass of the entry that it is `about`, or else of any."""
        self.warn(message, row, hides=worst.rate or math.inf)
        self.note_doubt(message, row, worst, about)

    def note_doubt(self, message: str, row: Row | None, worst: Doubts, about: str) -> None:
        self._doubts.setdefault(as_name(about), {}).setdefault(message, []).append((row, worst))

    def doubts_about(self, name: str) -> Iterator[Doubts]:
        for about in dict.fromkeys(("", as_name(name))):
            for message, found in self._doubts.get(about, {}).items():
                text = self._told(message, [str(row.number) for row, _ in found if row])
                yield replace(together(worst for _, worst in found), texts=(text,))

    def _told(self, message: str, rows: list[str]) -> str:
        where = f": {'rows' if len(rows) > 1 else 'row'} {listed(rows, _LISTED_ROWS)}" if rows else ""
        return self.table.sheet.about(message + where)

    @property
    def warnings(self) -> Iterator[tuple[str, float]]:
        return ((self._told(message, rows), hides) for message, (hides, rows) in self._notices.items())
