"""The keys by which a study names a table, and says how to read it."""

from typing import Annotated

from pydantic import BeforeValidator, Discriminator, Field, Tag

from silcase.formats.tables.mapping import TableMapping, parse_rows
from silcase.schema.field_data import plain_or_keys
from silcase.schema.fields import Keys, Name, Several, scalar


def _rows(text: str) -> str:
    parse_rows(text)
    return text


class MappingSpec(Keys):
    rows: Annotated[str, scalar(_rows, "4..20")] = ""
    """The rows below the header, as A..B or A.. for all from A. By default they are found."""
    columns: dict[str, Name] = Field(default_factory=dict)
    """For a field whose column is unclear, the column's header or letter, or none."""
    values: dict[str, dict[str, Name]] = Field(default_factory=dict)
    """For a field, what each of its words stands for."""
    units: dict[str, Name] = Field(default_factory=dict)
    """For a field whose header has no unit, the unit."""
    rate_unit: Name = ""
    """The unit of all rates that have none, such as FIT."""
    encoding: Name = ""
    """The code page of a text file, such as cp1251. By default it is found."""
    checked: Name = ""
    """The checksum that silcase gives for the text that it does not read, once you have read that text yourself."""

    def mapping_of(self, sheet: str | None) -> TableMapping:
        keys = {key: getattr(self, key) for key in MappingSpec.model_fields if key != "checked"}
        return TableMapping(sheet or "", **keys)


class _FileKeys(Keys):
    file: Name
    """A CSV file, a workbook or a Markdown text."""
    sheet: Name = ""
    """The one sheet to read. By default all that hold such a table."""


class TableFileSpec(MappingSpec, _FileKeys):
    """A table, with whatever must be said to read it."""

    @property
    def mapping(self) -> TableMapping:
        return self.mapping_of(self.sheet)


TableFile = Annotated[
    Annotated[Name, Tag("<text>")] | Annotated[TableFileSpec, Tag("<keys>")], Discriminator(plain_or_keys)
]
TableFiles = Annotated[Several[TableFile], BeforeValidator(lambda given: [given] if isinstance(given, dict) else given)]


def table_file(given: str | TableFileSpec) -> TableFileSpec:
    return TableFileSpec(file=given) if isinstance(given, str) else given
