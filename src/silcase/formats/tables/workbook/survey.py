"""What calamine does not tell about a zipped workbook: its size, error cells, formats and some merges."""

import io
import posixpath
import re
import zipfile
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from itertools import product
from xml.etree import ElementTree
from xml.parsers import expat

from silcase.core.errors import invalid
from silcase.formats.tables.sheet import MAX_COLUMNS, UNCALCULATED, Merge, column_index, is_error
from silcase.formats.tables.workbook import xlsb as workbook_xlsb
from silcase.formats.tables.workbook.findings import UNKNOWN_ERROR, Survey, check_extent, percent_formats, protected
from silcase.formats.tables.workbook.runs import Run

MAX_UNPACKED_BYTES = 200_000_000

_PLACE = re.compile(rb"""<(?:\w+:)?c\s[^<>]*?\br=["']([A-Z]{1,3})(\d+)""")
_STYLED = re.compile(rb"""<(?:\w+:)?c\s[^<>]*?\bs=["'](\d+)["'][^<>]*(?<!/)>""")
_TYPE = re.compile(rb"""\st\s*=\s*["'](\w*)["']""")
_ERROR = re.compile(
    rb"""<(?P<prefix>(?:\w+:)?)c(?P<attributes>(?:\s[^<>]*?)?\st\s*=\s*["']e["'][^<>]*?)"""
    rb"(?:/>|>.*?</(?P=prefix)c\s*>)",
    re.DOTALL,
)
_UNCALCULATED = re.compile(
    rb"<(?P<prefix>(?:\w+:)?)c(?P<attributes>(?:\s[^<>]*)?)(?<!/)>\s*<(?P=prefix)f\b[^<>]*(?:/>|>[^<>]*</(?P=prefix)f>)"
    rb"\s*(?:<(?P=prefix)v\s*/>|<(?P=prefix)v></(?P=prefix)v>)?\s*</(?P=prefix)c>"
)
_CALCULATED_ON_OPENING = re.compile(rb"""fullCalcOnLoad=["'](?:1|true)""")
_STORED_RESULT = re.compile(rb"(</(?:\w+:)?f>|<(?:\w+:)?f\b[^<>]*/>)\s*<(?:\w+:)?v>([^<>]*)</(?:\w+:)?v>")
_ERROR_NAME = re.compile(rb"<(?:\w+:)?v(?:\s[^<>]*)?>(#[^<>&]*)<")
_MARKED_RUN = re.compile(rb"superscript|<(?:\w+:)?strike\b")
_ODS_CELLS = ("table:table-cell", "table:covered-table-cell")


def survey(content: bytes) -> dict[str, Survey]:
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        if sum(entry.file_size for entry in archive.infolist()) > MAX_UNPACKED_BYTES:
            raise invalid(f"unpacks to more than the limit of {MAX_UNPACKED_BYTES // 10**6} MB", "split the file")
        names = set(archive.namelist())
        if "META-INF/manifest.xml" in names and b"encryption-data" in archive.read("META-INF/manifest.xml"):
            raise protected()
        if "content.xml" in names:
            return _OdsWalk().run(archive.read("content.xml"))
        if "xl/workbook.bin" in names:
            return _survey_xlsb(archive)
        styles = ElementTree.fromstring(archive.read("xl/styles.xml") if "xl/styles.xml" in names else "<none/>")
        percent, struck = _percent_styles(styles), _struck_styles(styles)
        parts = {name: part for name, part in _xlsx_parts(archive).items() if part in names}
        shared = _marked_strings(archive.read("xl/sharedStrings.xml") if "xl/sharedStrings.xml" in names else b"")
        return {name: _survey_xlsx(archive.read(part), percent, struck, shared) for name, part in parts.items()}


def _elements(xml: bytes, name: str) -> Iterator[ElementTree.Element]:
    for _, element in ElementTree.iterparse(io.BytesIO(xml)):
        if element.tag.rpartition("}")[2] == name:
            yield element
            element.clear()


def _is_on(mark: ElementTree.Element | None) -> bool:
    return mark is not None and mark.get("val") not in ("0", "false")


def _marked_runs(string: ElementTree.Element) -> list[Run]:
    """Empty unless one is raised or struck through."""
    runs = [
        Run(
            run.findtext("{*}t", ""),
            run.find("{*}rPr/{*}vertAlign[@val='superscript']") is not None,
            _is_on(run.find("{*}rPr/{*}strike")),
        )
        for run in string.iterfind(".//{*}r")
    ]
    return runs if any(run.raised or run.struck for run in runs) else []


def _marked_strings(xml: bytes) -> dict[str, list[Run]]:
    strings = _elements(xml, "si") if _MARKED_RUN.search(xml) else ()
    return {str(index): runs for index, string in enumerate(strings) if (runs := _marked_runs(string))}


def _struck_styles(styles: ElementTree.Element) -> set[bytes]:
    marks = enumerate(font.find("{*}strike") for font in styles.iterfind("{*}fonts/*"))
    fonts = {str(index) for index, mark in marks if _is_on(mark)}
    formats = enumerate(styles.iterfind("{*}cellXfs/*"))
    return {str(index).encode() for index, style in formats if style.get("fontId") in fonts}


def _percent_styles(styles: ElementTree.Element) -> set[bytes]:
    own = {each.get("numFmtId", ""): each.get("formatCode", "") for each in styles.iterfind("{*}numFmts/*")}
    scaling = percent_formats(own)
    formats = enumerate(styles.iterfind("{*}cellXfs/*"))
    return {str(index).encode() for index, style in formats if style.get("numFmtId") in scaling}


def _linked_parts(xml: bytes) -> dict[str, str]:
    targets = {
        link.get("Id", ""): posixpath.join("/xl", link.get("Target", "")) for link in ElementTree.fromstring(xml)
    }
    return {link: posixpath.normpath(target).lstrip("/") for link, target in targets.items()}


def _survey_xlsb(archive: zipfile.ZipFile) -> dict[str, Survey]:
    parts = _linked_parts(archive.read("xl/_rels/workbook.bin.rels"))
    styles = workbook_xlsb.percent_styles(
        archive.read("xl/styles.bin") if "xl/styles.bin" in archive.namelist() else b""
    )
    links = workbook_xlsb.sheet_links(archive.read("xl/workbook.bin"))
    return {name: workbook_xlsb.survey_sheet(archive.read(parts[link]), styles) for name, link in links.items()}


def _xlsx_parts(archive: zipfile.ZipFile) -> dict[str, str]:
    parts = _linked_parts(archive.read("xl/_rels/workbook.xml.rels"))
    return {
        sheet.get("name", ""): parts.get(value, "")
        for sheet in ElementTree.fromstring(archive.read("xl/workbook.xml")).iterfind(".//{*}sheet")
        for key, value in sheet.items()
        if key.endswith("}id")
    }


def _survey_xlsx(xml: bytes, percent: set[bytes], struck: set[bytes], shared: Mapping[str, list[Run]]) -> Survey:
    rows, letters = 0, {b"A"}
    for cell in _PLACE.finditer(xml):
        only_formatted = xml[xml.find(b">", cell.end()) - 1] == ord("/")
        if not only_formatted:
            rows = max(rows, int(cell[2]))
            letters.add(cell[1])
    check_extent(rows, 1 + max(column_index(name.decode()) for name in letters))
    found = Survey(percentages=_places(xml, percent), struck=_places(xml, struck))
    for each in _elements(xml, "c") if shared or _MARKED_RUN.search(xml) else ():
        runs = shared.get(each.findtext("{*}v", "")) if each.get("t") == "s" else _marked_runs(each)
        if runs and (place := re.fullmatch(r"([A-Z]+)(\d+)", each.get("r", ""))):
            found.add_runs((int(place[2]), column_index(place[1])), runs)
    return found


def _places(xml: bytes, styles: set[bytes]) -> list[tuple[int, int]]:
    places = (_PLACE.match(cell[0]) for cell in (_STYLED.finditer(xml) if styles else ()) if cell[1] in styles)
    return [(int(place[2]), column_index(place[1].decode())) for place in places if place]


def with_errors_as_text(content: bytes) -> bytes:
    """A surveyed workbook in which each error of an xlsx sheet is a text.

    Calamine gives a blank for an error that it knows, and refuses the whole sheet for one that it does not.
    """
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        names = dict.fromkeys(archive.namelist())
        if "xl/workbook.xml" not in names:
            return content
        changed, is_due = {}, _CALCULATED_ON_OPENING.search(archive.read("xl/workbook.xml"))
        for part in names.keys() & _xlsx_parts(archive).values():
            xml = archive.read(part)
            known = _without_placeholders(xml) if is_due else xml
            if (written := _UNCALCULATED.sub(_as_text, _ERROR.sub(_as_text, known))) != xml:
                changed[part] = written
        if not changed:
            return content
        stream = io.BytesIO()
        with zipfile.ZipFile(stream, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as copy:
            for name in names:
                copy.writestr(name, changed.get(name) or archive.read(name))
        return stream.getvalue()


def _without_placeholders(xml: bytes) -> bytes:
    """A program that cannot calculate stores 0 for every formula, and leaves the work to whoever opens the file."""
    is_blind = all(found[2] == b"0" for found in _STORED_RESULT.finditer(xml))
    return _STORED_RESULT.sub(rb"\1", xml) if is_blind else xml


def _as_text(cell: re.Match[bytes]) -> bytes:
    if (kind := _TYPE.search(cell["attributes"])) and kind[1] not in (b"e", b"n"):
        # A formula may well give an empty text.
        return cell[0]
    name, unnamed = _ERROR_NAME.search(cell[0]), UNKNOWN_ERROR if kind and kind[1] == b"e" else UNCALCULATED
    text = name[1] if name and is_error(name[1].decode(errors="replace")) else unnamed.encode()
    prefix, attributes = cell["prefix"], _TYPE.sub(b"", cell["attributes"])
    return b'<%bc%b t="str"><%bv>%b</%bv></%bc>' % (prefix, attributes, prefix, text, prefix, prefix)


class _OdsWalk:
    def __init__(self) -> None:
        self.sheets: dict[str, Survey] = defaultdict(Survey)
        self.name = ""
        self.first_row = self.last_row = self.left = self.column = self.width = 0
        self.shown: list[Run] = []
        self.spans = [""]
        """The styles of the parts of a text that are open."""
        self.marked_as_error = self.in_comment = False
        self.style = ""
        self.struck_styles: set[str] = set()
        self.raised_styles: set[str] = set()
        self.column_styles: list[str] = []

    def run(self, xml: bytes) -> dict[str, Survey]:
        parser = expat.ParserCreate()
        parser.StartElementHandler = self._enter
        parser.EndElementHandler = self._leave
        parser.CharacterDataHandler = self._text
        parser.Parse(xml, True)
        return self.sheets

    def _enter(self, tag: str, attributes: dict[str, str]) -> None:
        if tag == "table:table":
            self.name, self.last_row, self.width = attributes.get("table:name", ""), 0, 0
            self.column_styles = []
        elif tag == "table:table-column":
            count = min(int(attributes.get("table:number-columns-repeated", 1)), MAX_COLUMNS - len(self.column_styles))
            self.column_styles += [attributes.get("table:default-cell-style-name", "")] * count
        elif tag == "style:style":
            self.style = attributes.get("style:name", "")
        elif tag == "style:text-properties":
            self._text_style(attributes)
        elif tag == "text:span":
            self.spans.append(attributes.get("text:style-name", ""))
        elif tag in ("text:s", "text:p") and self.shown:
            self._text(" " if tag == "text:s" else "\n")
        elif tag == "table:table-row":
            self.first_row, self.column = self.last_row + 1, 0
            self.last_row += int(attributes.get("table:number-rows-repeated", 1))
        elif tag == "office:annotation":
            self.in_comment = True
        elif tag in _ODS_CELLS:
            self._cell(attributes)

    def _text_style(self, attributes: dict[str, str]) -> None:
        line = attributes.get("style:text-line-through-style") or attributes.get("style:text-line-through-type")
        if line not in (None, "none"):
            self.struck_styles.add(self.style)
        if re.match("super|[1-9]", attributes.get("style:text-position", "")):
            self.raised_styles.add(self.style)

    def _text(self, text: str) -> None:
        if not self.in_comment:
            self.shown.append(Run(text, self.spans[-1] in self.raised_styles, self.spans[-1] in self.struck_styles))

    def _leave(self, tag: str) -> None:
        if tag == "office:annotation":
            self.in_comment = False
        elif tag == "text:span":
            self.spans.pop()
        elif tag in _ODS_CELLS:
            self._end_cell()

    def _end_cell(self) -> None:
        # Some programs store an error as the number 0, so that only the text shows it.
        if is_error(shown := "".join(run.text for run in self.shown).strip()) or self.marked_as_error:
            name = shown if is_error(shown) and shown.startswith("#") else UNKNOWN_ERROR
            self.sheets[self.name].errors |= dict.fromkeys(self._filled(), name)
        elif any(run.raised or run.struck for run in self.shown):
            for place in self._filled():
                self.sheets[self.name].add_runs(place, self.shown)

    def _filled(self) -> Iterable[tuple[int, int]]:
        """Every place of the present cell, which may be repeated down and across."""
        self.width = max(self.width, self.column)
        check_extent(self.last_row, self.width)
        return product(range(self.first_row, self.last_row + 1), range(self.left, self.column))

    def _cell(self, attributes: dict[str, str]) -> None:
        left = self.left = self.column
        self.column += int(attributes.get("table:number-columns-repeated", 1))
        kind = attributes.get("office:value-type")
        self.shown, self.marked_as_error = [], "error" in (kind, attributes.get("calcext:value-type"))
        if kind:
            places = self._filled()
            style = attributes.get("table:style-name") or "".join(self.column_styles[left : left + 1])
            if style in self.struck_styles:
                self.sheets[self.name].struck += self._filled()
            if kind == "percentage":
                self.sheets[self.name].percentages += places
        down, across = (int(attributes.get(f"table:number-{way}-spanned", 1)) - 1 for way in ("rows", "columns"))
        if down or across:
            self.sheets[self.name].merged.append(Merge(self.first_row, left, self.first_row + down, left + across))
