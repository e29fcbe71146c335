"""Reads a table of any kind in three steps: find the tables, propose a mapping for each, and apply it."""

from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any, Generic, TypeVar

from silcase.core.errors import InputError, Position, Problem, did_you_mean, invalid, quoted
from silcase.formats.tables.account import Account, SheetUse
from silcase.formats.tables.doubts import Doubts, together
from silcase.formats.tables.files import read_sheets
from silcase.formats.tables.finding import find_tables
from silcase.formats.tables.mapping import NOTHING, UNUSED, Spelling, TableMapping
from silcase.formats.tables.proposal import Fault, Proposal
from silcase.formats.tables.refusal import grid_text, grouped
from silcase.formats.tables.sheet import Sheet
from silcase.formats.tables.table import Headers, folded
from silcase.formats.tables.unread_text import unread_text
from silcase.formats.text import GUESSED_ENCODINGS

T = TypeVar("T")
_MOST_GUESSES = 5


@dataclass(eq=False)
class Reading(Generic[T]):
    file: str
    mapping: TableMapping
    sheets: Sequence[Sheet]
    proposals: list[Proposal]
    faults: list[Fault] = field(default_factory=list)
    warnings: dict[str, float] = field(default_factory=dict)
    result: T | None = None
    """None if there are faults."""

    @property
    def used(self) -> list[Proposal]:
        return [each for each in self.proposals if not each.unused]

    @property
    def chosen(self) -> list[Sheet]:
        """The one that is named, or else all that are visible."""
        return _chosen(self.sheets, self.mapping.sheet, self.file)

    def why_unused(self, sheet: Sheet) -> str:
        if reasons := [each.unused for each in self.proposals if each.table.sheet is sheet]:
            return reasons[0] if all(reasons) else ""
        if self.mapping.sheet and not _is_named(sheet, self.mapping.sheet):
            return "another sheet was named"
        return "it is hidden" if sheet.hidden else "it has none of the stated rows" if sheet.rows else "it is empty"

    def doubts_about(self, name: str = "") -> Doubts:
        """All that is open about one entry, once every row has been read."""
        of_the_file = (Doubts((text,), hides) for text, hides in self.warnings.items() if hides)
        return together([*of_the_file, *(found for each in self.used for found in each.doubts_about(name))])

    @property
    def account(self) -> Account:
        uses: dict[int, SheetUse] = {}
        for each in self.used:
            sheet, table = each.table.sheet, each.table
            if id(sheet) in uses:
                uses[id(sheet)].left_out.extend((row.number, "it is another header") for row in table.header)
            use = uses.setdefault(id(sheet), SheetUse(sheet.name, {}, {}, []))
            use.left_out.extend((row.number, "it stands above the header") for row in table.above)
            use.left_out.extend((row.number, "it lies outside the stated rows") for row in table.outside)
            use.left_out.extend(each.left_out)
            use.left_out.sort()
            use.evidence.update(each.evidence)
            for name, column in each.columns.items():
                if str(column) not in (known := use.columns.get(name, "")):
                    use.columns[name] = f"{known}, {column}".removeprefix(", ")
        unused = [(sheet.name, reason) for sheet in self.sheets if (reason := self.why_unused(sheet))]
        warnings = {text: hides for each in self.used for text, hides in each.warnings}
        unread = unread_text(self.used, self.sheets)
        return Account(self.file, list(uses.values()), unused, warnings | self.warnings, unread)


@dataclass(frozen=True, slots=True)
class TableKind(Generic[T]):
    entries: str
    """What its rows are, such as `failure modes`."""
    fields: Collection[str]
    headers: Headers
    propose: Callable[[Proposal], None]
    """Takes the columns that the user has not named. It asks where it is in doubt, and says if the table is another."""
    apply: Callable[[Reading[T]], T | None]
    """Gives None if the tables hold no entry."""
    other_names: Mapping[str, str] = field(default_factory=dict)
    """By which a user may call a field."""


def _is_named(sheet: Sheet, name: str) -> bool:
    return folded(sheet.name) == folded(name)


def _chosen(sheets: Sequence[Sheet], name: str, file: str) -> list[Sheet]:
    if not name:
        return [sheet for sheet in sheets if not sheet.hidden]
    found = [sheet for sheet in sheets if sheet.name == name] or [sheet for sheet in sheets if _is_named(sheet, name)]
    if not found:
        hint = did_you_mean(name, [sheet.name for sheet in sheets if sheet.name]) or "name no sheet for a CSV file"
        raise invalid(f"has no sheet {quoted(name)}", hint, Position(file))
    return found


def _missing_columns(reading: Reading[Any]) -> Iterator[Fault]:
    for name, header in reading.mapping.columns.items():
        if name != UNUSED and header.lower() != NOTHING and not any(name in each.columns for each in reading.used):
            titles = [column.title for column in reading.used[0].table.columns if column.title]
            where = Position(reading.file, reading.used[0].table.line)
            yield Fault(Problem(f"has no column {quoted(header)}", did_you_mean(header, titles), where))


def try_mapping(sheets: Sequence[Sheet], file: str, kind: TableKind[T], mapping: TableMapping) -> Reading[T]:
    """The tables as they read under a mapping, with their faults if they have any."""
    mapping = replace(
        mapping, columns={kind.other_names.get(name, name): each for name, each in mapping.columns.items()}
    )
    for name in (*mapping.columns, *mapping.values, *mapping.units):
        if name not in (*kind.fields, UNUSED):
            raise invalid(f"{quoted(name)} is no field of {kind.entries}", did_you_mean(name, kind.fields, most=40))
    tables = [
        table for sheet in _chosen(sheets, mapping.sheet, file) for table in find_tables(sheet, kind.headers, mapping)
    ]
    reading = Reading[T](file, mapping, sheets, [Proposal(file, table, mapping) for table in tables])
    for each in reading.proposals:
        if each.table.body:
            kind.propose(each)
        else:
            each.unused = "it has a header and no rows"
    if not reading.used and (filled := [each for each in reading.proposals if each.table.body]):
        likeliest = max(filled, key=lambda each: (each.table.known, len(each.columns), len(each.table.sample)))
        likeliest.unused = ""
        if len(filled) > 1 and not mapping.sheet:
            own = TableMapping(likeliest.table.sheet.name)
            likeliest.faults = [fault._replace(guess=fault.guess and fault.guess | own) for fault in likeliest.faults]
    reading.faults = [fault for each in reading.used for fault in each.faults]
    if reading.used and not any(each.unclear for each in reading.used):
        reading.faults = [*_missing_columns(reading)] or reading.faults
    if reading.used and not reading.faults:
        result = kind.apply(reading)
        reading.faults = [fault for each in reading.used for fault in each.faults]
        reading.result = None if reading.faults else result
    if reading.result is None and not reading.faults:
        reasons = [sheet.about(reading.why_unused(sheet) or "no row gives one") for sheet in sheets[:12]]
        message = f"holds no {kind.entries}: {'; '.join(reasons) or 'it has no table'}"
        reading.faults = [Fault(Problem(message, "write one on each row, below a header", Position(file)))]
    if sheets and sheets[0].encoding in GUESSED_ENCODINGS and not mapping.encoding:
        told = (
            f"the file is not UTF-8 and was read as {sheets[0].encoding}: if its letters are wrong, state the encoding"
        )
        reading.warnings[told] = 0
    return reading


def best_guess(refused: Reading[T], kind: TableKind[T]) -> TableMapping | None:
    """A mapping that has been tried and gives a result, found by taking the guess of each fault."""
    reading, mapping = refused, refused.mapping
    for _ in range(_MOST_GUESSES):
        for guess in dict.fromkeys(fault.guess for fault in reading.faults if fault.guess):
            mapping |= guess
        if mapping == reading.mapping:
            return None
        if not (reading := try_mapping(refused.sheets, refused.file, kind, mapping)).faults:
            return mapping
    return None


def read_table(
    content: bytes, file: str, kind: TableKind[T], mapping: TableMapping, spell: Spelling
) -> tuple[T, Account]:
    """A refusal ends with the top of the table and the best guess, which `spell` writes as the user would give it."""
    reading = try_mapping(read_sheets(content, file, kind.headers.is_exact, mapping.encoding), file, kind, mapping)
    if reading.result is not None:
        return reading.result, reading.account
    *problems, last = grouped(reading.faults, file)
    guess = best_guess(reading, kind)
    shown = next((each for each in reading.used if each.faults), next(iter(reading.used), None))
    lines = [last.hint]
    if shown and (guess or not all(fault.column for fault in reading.faults)):
        lines += ["The table begins:", *grid_text(shown.table)]
    if guess:
        lines += ["This is the best guess. Check it against the table:", f"  {spell(guess)}"]
    raise InputError(*problems, replace(last, hint="\n  ".join(lines)))
