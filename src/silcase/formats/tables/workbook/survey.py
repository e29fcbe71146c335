"""What calamine does not tell about a zipped workbook: its size, error cells, formats and some merges."""

import io
import posixpath
import re
import zipfile
from collections.abc import Iterator, Mapping
from xml.etree import ElementTree

from silcase.core.errors import invalid
from silcase.formats.tables.sheet import UNCALCULATED, column_index, is_error
from silcase.formats.tables.workbook import xlsb
from silcase.formats.tables.workbook.comments import comments_of
from silcase.formats.tables.workbook.findings import UNKNOWN_ERROR, Survey, check_extent, protected
from silcase.formats.tables.workbook.ods import survey_ods
from silcase.formats.tables.workbook.runs import Run
from silcase.formats.tables.workbook.styles import Font, Style, notable_styles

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
_HIDDEN_COLUMN = re.compile(
    rb"""<(?:\w+:)?col(?=[^<>]*\shidden=["'][1t])(?=[^<>]*\smin=["'](?P<first>\d+))[^<>]*\smax=["'](?P<last>\d+)"""
)
_MARKED_RUN = re.compile(rb"superscript|<(?:\w+:)?strike\b")


def survey(content: bytes) -> dict[str, Survey]:
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        if sum(entry.file_size for entry in archive.infolist()) > MAX_UNPACKED_BYTES:
            raise invalid(f"unpacks to more than the limit of {MAX_UNPACKED_BYTES // 10**6} MB", "split the file")
        names = set(archive.namelist())
        if "META-INF/manifest.xml" in names and b"encryption-data" in archive.read("META-INF/manifest.xml"):
            raise protected()
        if "content.xml" in names:
            return survey_ods(archive.read("content.xml"))
        if "xl/workbook.bin" in names:
            return _survey_xlsb(archive)
        styles = _xlsx_styles(ElementTree.fromstring(_optional(archive, "xl/styles.xml") or "<none/>"))
        parts = {name: part for name, part in _xlsx_parts(archive).items() if part in names}
        shared = _marked_strings(_optional(archive, "xl/sharedStrings.xml"))
        return {
            name: _commented(_survey_xlsx(archive.read(part), styles, shared), archive, part)
            for name, part in parts.items()
        }


def _commented(found: Survey, archive: zipfile.ZipFile, part: str) -> Survey:
    found.comments += comments_of(archive, part)
    return found


def _optional(archive: zipfile.ZipFile, name: str) -> bytes:
    return archive.read(name) if name in archive.namelist() else b""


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


def _xlsx_styles(styles: ElementTree.Element) -> dict[int, Style]:
    codes = {int(each.get("numFmtId", 0)): each.get("formatCode", "") for each in styles.iterfind("{*}numFmts/*")}
    fonts = [Font(struck=_is_on(font.find("{*}strike"))) for font in styles.iterfind("{*}fonts/*")]
    used = ((int(each.get("numFmtId", 0)), int(each.get("fontId", 0))) for each in styles.iterfind("{*}cellXfs/*"))
    return notable_styles(used, codes, fonts)


def _linked_parts(xml: bytes) -> dict[str, str]:
    targets = {
        link.get("Id", ""): posixpath.join("/xl", link.get("Target", "")) for link in ElementTree.fromstring(xml)
    }
    return {link: posixpath.normpath(target).lstrip("/") for link, target in targets.items()}


def _survey_xlsb(archive: zipfile.ZipFile) -> dict[str, Survey]:
    parts = _linked_parts(archive.read("xl/_rels/workbook.bin.rels"))
    formats = _optional(archive, "xl/styles.bin")
    styles = xlsb.styles_in(formats)
    shared = xlsb.marked_strings(_optional(archive, "xl/sharedStrings.bin"), xlsb.fonts_in(formats))
    links = xlsb.sheet_links(archive.read("xl/workbook.bin"))
    return {
        name: _commented(xlsb.survey_sheet(archive.read(parts[link]), styles, shared), archive, parts[link])
        for name, link in links.items()
    }


def _xlsx_parts(archive: zipfile.ZipFile) -> dict[str, str]:
    parts = _linked_parts(archive.read("xl/_rels/workbook.xml.rels"))
    return {
        sheet.get("name", ""): parts.get(value, "")
        for sheet in ElementTree.fromstring(archive.read("xl/workbook.xml")).iterfind(".//{*}sheet")
        for key, value in sheet.items()
        if key.endswith("}id")
    }


def _survey_xlsx(xml: bytes, styles: Mapping[int, Style], shared: Mapping[str, list[Run]]) -> Survey:
    rows, letters = 0, {b"A"}
    for cell in _PLACE.finditer(xml):
        only_formatted = xml[xml.find(b">", cell.end()) - 1] == ord("/")
        if not only_formatted:
            rows = max(rows, int(cell[2]))
            letters.add(cell[1])
    check_extent(rows, 1 + max(column_index(name.decode()) for name in letters))
    found = Survey()
    for column in _HIDDEN_COLUMN.finditer(xml):
        found.hide(int(column["first"]) - 1, int(column["last"]) - 1)
    for cell in _STYLED.finditer(xml) if styles else ():
        if (style := styles.get(int(cell[1]))) and (at := _PLACE.match(cell[0])):
            found.add_style((int(at[2]), column_index(at[1].decode())), style)
    for each in _elements(xml, "c") if shared or _MARKED_RUN.search(xml) else ():
        runs = shared.get(each.findtext("{*}v", "")) if each.get("t") == "s" else _marked_runs(each)
        if runs and (place := re.fullmatch(r"([A-Z]+)(\d+)", each.get("r", ""))):
            found.add_runs((int(place[2]), column_index(place[1])), runs)
    return found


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
