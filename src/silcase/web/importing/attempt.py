"""An uploaded table under one mapping: what it would add to the study, and how a click changes the mapping."""

from contextlib import suppress
from dataclasses import dataclass, field, replace
from pathlib import PurePath
from typing import Any, Literal

from pydantic import BaseModel, NonNegativeInt, ValidationError

from silcase.core.blocks import Block
from silcase.core.errors import InputError, Problem, invalid
from silcase.formats.tables.files import read_sheets
from silcase.formats.tables.mapping import NOTHING, UNUSED, TableMapping, parse_rows
from silcase.formats.tables.proposal import Proposal
from silcase.formats.tables.reading import Reading, TableKind, best_guess, try_mapping
from silcase.formats.tables.refusal import grouped
from silcase.formats.tables.sheet import Sheet
from silcase.formats.yaml.edit import Remove, Set
from silcase.schema.tables import TableFileSpec
from silcase.web.changes import Data, Edits
from silcase.web.importing.merging import Merge
from silcase.web.importing.targets import TARGETS
from silcase.web.shapes import locate


@dataclass(slots=True)
class Upload:
    file: str
    content: bytes
    _sheets: dict[tuple[str, str], list[Sheet]] = field(default_factory=dict)

    def read(self, kind: TableKind[Any], mapping: TableMapping) -> Reading[Any]:
        if (key := (kind.entries, mapping.encoding)) not in self._sheets:
            self._sheets = {key: read_sheets(self.content, self.file, kind.headers.is_exact, mapping.encoding)}
        return try_mapping(self._sheets[key], self.file, kind, mapping)


class Correction(BaseModel):
    do: Literal["column", "first", "last", "value", "unit", "sheet", "rows", "rate_unit", "encoding", "guess", "afresh"]
    field: str = ""
    text: str = ""
    column: NonNegativeInt = 0
    value: str = ""


class Wish(BaseModel):
    """What the page sends."""

    upload: str
    into: Literal["fmeca", "devices", "equipment", "hazards", "fmeda"]
    name: str = ""
    mapping: TableMapping | None = None
    """None for the one that the study keeps."""
    shown: NonNegativeInt | None = None
    """The place of the sheet in view."""
    correction: Correction | None = None
    revision: int = 0
    reason: str = ""
    """Why the table may be imported in spite of its doubts."""


def _without(pairs: Any, key: str, value: Any) -> dict[str, Any]:
    """With the key set, or gone if the value is empty."""
    return {name: each for name, each in {**pairs, key: value}.items() if each}


class Attempt:
    def __init__(self, upload: Upload, wish: Wish, data: Data) -> None:
        self.upload, self.data, self.target = upload, data, TARGETS[wish.into]
        self.name = wish.name.strip() or PurePath(upload.file).stem if self.target.named else ""
        self.key = f"{wish.into} {self.name}".strip()
        self.kind, self._shown = self.target.kind(data, self.name), wish.shown
        self.reason = wish.reason.strip()
        kept = self._kept() if wish.mapping is None else None
        self.is_kept = kept is not None
        self._try(wish.mapping or kept or TableMapping())
        if wish.correction:
            self._try(self._corrected(wish.correction))

    def _kept(self) -> TableMapping | None:
        """The table may have grown since, so the last row is kept only if what follows it cannot be read."""
        try:
            mapping = TableFileSpec.model_validate(locate(self.data, ("imports", self.key))[2]).mapping
        except ValidationError:
            return None
        with suppress(InputError):
            to_the_end = replace(mapping, rows=f"{parse_rows(mapping.rows).start}..")
            if not self.upload.read(self.kind, to_the_end).faults:
                return to_the_end
        return mapping

    def _try(self, mapping: TableMapping) -> None:
        self.mapping = mapping
        self.reading: Reading[Any] | None = None
        self.merge: Merge | None = None
        self.blocks: list[Block] = []
        try:
            self.reading = self.upload.read(self.kind, mapping)
            self.problems: list[Problem] = grouped(self.reading.faults, self.upload.file)
            if self.reading.result is not None:
                self.merge, self.blocks = self.target.preview(
                    self.data, self.name, self.reading.result, self.reading.account, self.reason
                )
        except InputError as error:
            self.problems = list(error.problems)

    @property
    def sheet(self) -> Sheet | None:
        """The one in view: by default one with a fault, or the one that gives most."""
        if not self.reading or not (sheets := self.reading.sheets):
            return None
        if self._shown is not None and self._shown < len(sheets):
            return sheets[self._shown]
        used = self.reading.used
        first = max(used, key=lambda each: (bool(each.faults), len(each.table.body) - len(each.left_out)), default=None)
        return first.table.sheet if first else sheets[0]

    @property
    def proposals(self) -> list[Proposal]:
        """Of the sheet in view, those that are read first."""
        sheet, every = self.sheet, self.reading.proposals if self.reading else []
        return sorted((each for each in every if each.table.sheet is sheet), key=lambda each: bool(each.unused))

    @property
    def unexplained(self) -> dict[str, dict[str, str]]:
        found: dict[str, dict[str, str]] = {}
        for each in self.reading.used if self.reading else ():
            for name, texts in each.unexplained.items():
                found.setdefault(name, {}).update(texts)
        return found

    @property
    def guess(self) -> TableMapping | None:
        if self.reading and self.reading.faults:
            return best_guess(self.reading, self.kind)
        words = {
            name: {text: new for text, new in own.items() if new != NOTHING} for name, own in self.unexplained.items()
        }
        return self.mapping | TableMapping(values=words) if any(words.values()) else None

    def _with_column(self, index: int, name: str) -> TableMapping:
        proposal = next(iter(self.proposals), None)
        if not proposal or index >= len(proposal.table.columns):
            return self.mapping
        column, mapping = proposal.table.columns[index], self.mapping
        own = proposal.leave_out(column).columns[UNUSED]
        unused = [each for each in mapping.columns.get(UNUSED, "").split(",") if each and each != own]
        columns = {key: header for key, header in mapping.columns.items() if proposal.columns.get(key) is not column}
        columns = _without(columns, UNUSED, ",".join(unused if name else [*unused, own]))
        columns |= {name: proposal.name_of(column)} if name else {}
        return replace(mapping, columns=columns, sheet=proposal.table.sheet.name if proposal.unused else mapping.sheet)

    def _with_row(self, end: str, number: str) -> TableMapping:
        """Rows are counted within one sheet."""
        first, _, last = self.mapping.rows.partition("..")
        first = first or str(next((each.table.body[0].number for each in self.proposals if each.table.body), 1))
        rows = f"{number}..{last}" if end == "first" else f"{first}..{number}"
        return replace(self.mapping, rows=rows, sheet=self.sheet.name if self.sheet else "")

    def _corrected(self, asked: Correction) -> TableMapping:
        mapping, value = self.mapping, asked.value.strip()
        match asked.do:
            case "column":
                return self._with_column(asked.column, value)
            case "first" | "last":
                return self._with_row(asked.do, value)
            case "value":
                texts = _without(mapping.values.get(asked.field, {}), asked.text, value)
                return replace(mapping, values=_without(mapping.values, asked.field, texts))
            case "unit":
                return replace(mapping, units=_without(mapping.units, asked.field, value))
            case "guess":
                return self.guess or mapping
            case "afresh":
                return TableMapping()
        return TableMapping(**_without(mapping.data, asked.do, value))

    @property
    def edits(self) -> Edits:
        """The rows, and the mapping for the next time."""
        if not self.merge:
            raise InputError(*self.problems) if self.problems else invalid("There is nothing to import.")
        if self.merge.doubts and not self.reason:
            raise invalid("Not imported: the table has open points.", "settle them, or give your reason under them")
        path, _, held = locate(self.data, ("imports", self.key))
        if self.mapping.data:
            return [*self.merge.edits, Set(path, {"file": self.upload.file, **self.mapping.data})]
        return [*self.merge.edits, *([Remove(path)] if held else [])]
