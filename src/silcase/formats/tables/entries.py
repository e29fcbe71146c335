"""Items of a study that come from a table, as the plain data that the study itself would hold."""

from dataclasses import dataclass, field, replace
from typing import Any

from silcase.core.errors import InputError, quoted
from silcase.formats.tables.doubts import Doubts
from silcase.formats.tables.proposal import Fault, Proposal
from silcase.formats.tables.reading import Reading
from silcase.formats.tables.refusal import grouped
from silcase.formats.tables.sheet import Row

MAX_ENTRIES = 50_000


@dataclass(frozen=True, slots=True)
class Entry:
    section: str
    name: str
    keys: dict[str, Any]
    proposal: Proposal
    row: Row
    doubts: Doubts = field(default_factory=Doubts)

    @property
    def where(self) -> str:
        sheet = self.proposal.table.sheet.name
        return f"sheet {sheet}, row {self.row.number}" if sheet else f"row {self.row.number}"

    def cited(self, file: str) -> dict[str, Any]:
        """Its keys, with the file and the row in its source."""
        return self.keys | {"source": "; ".join(filter(None, (self.keys.get("source"), f"{file}, {self.where}")))}

    def fault(self, message: str, hint: str, field: str = "") -> Fault:
        return self.proposal.located(message, hint, self.row, field)


Entries = list[Entry]


def with_doubts(entries: Entries, reading: Reading[Entries]) -> Entries:
    found = ((each, reading.doubts_about(each.name)) for each in entries)
    return [replace(each, doubts=doubts) if doubts else each for each, doubts in found]


def by_section(entries: Entries, file: str) -> dict[str, dict[str, dict[str, Any]]]:
    """The part of a study that they make up. Raises `InputError` if a name is repeated."""
    first: dict[tuple[str, str], Entry] = {}
    faults = [
        entry.fault(f"{quoted(entry.name)} is also defined in {other.where}", "rename or remove one of them", "name")
        for entry in entries
        if (other := first.setdefault((entry.section, entry.name), entry)) is not entry
    ]
    if faults:
        raise InputError(*grouped(faults, file))
    sections: dict[str, dict[str, dict[str, Any]]] = {}
    for entry in entries:
        sections.setdefault(entry.section, {})[entry.name] = entry.cited(file)
    return sections
