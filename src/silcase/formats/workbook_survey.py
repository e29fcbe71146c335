"""What calamine does not tell about a zipped workbook: its size, error cells, percentages, and merges in ods."""

import io
import posixpath
import re
import zipfile
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, field
from xml.etree import ElementTree
from xml.parsers import expat

from silcase.errors import InputError, invalid
from silcase.formats.sheet import MAX_CELLS, MAX_ROWS, Merge, column_index

MAX_UNPACKED_BYTES = 200_000_000

_PLACE = re.compile(rb"""<(?:\w+:)?c\s[^<>]*?\br=["']([A-Z]{1,3})(\d+)""")
_ERROR = re.compile(rb"""<(?:\w+:)?c\s[^<>]*?\bt=["']e["'][^<>]*>""")
_STYLED = re.compile(rb"""<(?:\w+:)?c\s[^<>]*?\bs=["'](\d+)["'][^<>]*(?<!/)>""")
_UNCALCULATED = re.compile(rb'<c r="\w+"(?: s="\d+")?(?: t="n")?><f[^<>]*>[^<>]*</f>(?:<v ?/>|<v></v>)?</c>')


@dataclass(slots=True)
class Survey:
    errors: list[tuple[int, int]] = field(default_factory=list)
    """Row and column of each cell that calamine would give as blank though it is an error or was never calculated."""
    merged: list[Merge] = field(default_factory=list)
    percentages: list[tuple[int, int]] = field(default_factory=list)
    """Row and column of each cell that shows a hundred times the number that it holds."""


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


def survey(content: bytes) -> dict[str, Survey]:
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        if sum(entry.file_size for entry in archive.infolist()) > MAX_UNPACKED_BYTES:
            raise invalid(f"unpacks to more than the limit of {MAX_UNPACKED_BYTES // 10**6} MB", "split the file")
        names = set(archive.namelist())
        if "META-INF/manifest.xml" in names and b"encryption-data" in archive.read("META-INF/manifest.xml"):
            raise protected()
        if "content.xml" in names:
            return _OdsWalk().run(archive.read("content.xml"))
        styles = _percent_styles(archive.read("xl/styles.xml")) if "xl/styles.xml" in names else set()
        parts = {name: part for name, part in _xlsx_parts(archive).items() if part in names}
        return {name: _survey_xlsx(archive.read(part), styles) for name, part in parts.items()}


def _percent_styles(xml: bytes) -> set[bytes]:
    styles = ElementTree.fromstring(xml)
    codes = {"9": "0%", "10": "0.00%"}
    codes |= {each.get("numFmtId", ""): each.get("formatCode", "") for each in styles.iterfind("{*}numFmts/*")}
    # A sign in quotes or after a backslash is only printed, and does not scale the number.
    scaling = {number for number, code in codes.items() if "%" in re.sub(r'"[^"]*"|[\\_*].|\[[^]]*]', "", code)}
    formats = enumerate(styles.iterfind("{*}cellXfs/*"))
    return {str(index).encode() for index, style in formats if style.get("numFmtId") in scaling}


def _xlsx_parts(archive: zipfile.ZipFile) -> dict[str, str]:
    links = ElementTree.fromstring(archive.read("xl/_rels/workbook.xml.rels"))
    targets = {link.get("Id"): posixpath.join("/xl", link.get("Target", "")) for link in links}
    return {
        sheet.get("name", ""): posixpath.normpath(targets.get(value, "")).lstrip("/")
        for sheet in ElementTree.fromstring(archive.read("xl/workbook.xml")).iterfind(".//{*}sheet")
        for key, value in sheet.items()
        if key.endswith("}id")
    }


def _survey_xlsx(xml: bytes, percent_styles: set[bytes]) -> Survey:
    rows, letters = 0, {b"A"}
    for cell in _PLACE.finditer(xml):
        only_formatted = xml[xml.find(b">", cell.end()) - 1] == ord("/")
        if not only_formatted:
            rows = max(rows, int(cell[2]))
            letters.add(cell[1])
    check_extent(rows, 1 + max(column_index(name.decode()) for name in letters))
    errors = _places(cell for pattern in (_ERROR, _UNCALCULATED) for cell in pattern.finditer(xml))
    styled = _STYLED.finditer(xml) if percent_styles else ()
    return Survey(errors, percentages=_places(cell for cell in styled if cell[1] in percent_styles))


def _places(cells: Iterable[re.Match[bytes]]) -> list[tuple[int, int]]:
    places = (_PLACE.match(cell[0]) for cell in cells)
    return [(int(place[2]), column_index(place[1].decode())) for place in places if place]


class _OdsWalk:
    def __init__(self) -> None:
        self.sheets: dict[str, Survey] = defaultdict(Survey)
        self.name = ""
        self.first_row = self.last_row = self.column = self.width = 0

    def run(self, xml: bytes) -> dict[str, Survey]:
        parser = expat.ParserCreate()
        parser.StartElementHandler = self._enter
        parser.Parse(xml, True)
        return self.sheets

    def _enter(self, tag: str, attributes: dict[str, str]) -> None:
        if tag == "table:table":
            self.name, self.last_row, self.width = attributes.get("table:name", ""), 0, 0
        elif tag == "table:table-row":
            self.first_row, self.column = self.last_row + 1, 0
            self.last_row += int(attributes.get("table:number-rows-repeated", 1))
        elif tag in ("table:table-cell", "table:covered-table-cell"):
            self._cell(attributes)

    def _cell(self, attributes: dict[str, str]) -> None:
        left = self.column
        self.column += int(attributes.get("table:number-columns-repeated", 1))
        is_error = attributes.get("calcext:value-type") == "error"
        if is_error or "office:value-type" in attributes:
            self.width = max(self.width, self.column)
            check_extent(self.last_row, self.width)
        if is_error or attributes.get("office:value-type") == "percentage":
            rows, sheet = range(self.first_row, self.last_row + 1), self.sheets[self.name]
            marked = sheet.errors if is_error else sheet.percentages
            marked += [(row, column) for row in rows for column in range(left, self.column)]
        down, across = (int(attributes.get(f"table:number-{way}-spanned", 1)) - 1 for way in ("rows", "columns"))
        if down or across:
            self.sheets[self.name].merged.append(Merge(self.first_row, left, self.first_row + down, left + across))
