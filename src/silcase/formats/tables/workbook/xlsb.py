"""The error cells, merges and formats of an xlsb file [MS-XLSB]. Damage raises an exception."""

import struct
from collections.abc import Iterator, Mapping, Sequence

from silcase.formats.tables.sheet import Merge
from silcase.formats.tables.workbook.findings import Survey, check_extent, error_named
from silcase.formats.tables.workbook.runs import Run, marked_runs
from silcase.formats.tables.workbook.styles import Font, Style, notable_styles

_ROW, _FORMAT, _STYLE, _SHEET, _MERGE, _BEGIN_CELL_STYLES, _END_CELL_STYLES = 0, 44, 47, 156, 176, 617, 618
_VALUES, _ERRORS, _SHARED_TEXT, _STRING, _FONT = range(2, 12), (3, 11), 7, 19, 43
_COMMENT, _COLUMNS, _HIDDEN = 637, 60, 0x01
_STRUCK_OUT, _RAISED, _HAS_RUNS = 0x08, 1, 0x01


def sheet_links(workbook: bytes) -> dict[str, str]:
    """By each sheet's name, the id of the link to its part."""
    links = {}
    for kind, data in _records(workbook):
        if kind == _SHEET and data[8:12] != b"\xff\xff\xff\xff":
            link, end = _text(data, 8)
            links[_text(data, end)[0]] = link
    return links


def fonts_in(styles: bytes) -> list[Font]:
    fonts = (struct.unpack_from("<2xH2xH", data) for kind, data in _records(styles) if kind == _FONT)
    return [Font(script == _RAISED, bool(flags & _STRUCK_OUT)) for flags, script in fonts]


def styles_in(styles: bytes) -> dict[int, Style]:
    codes, used, of_cells = {}, [], False
    for kind, data in _records(styles):
        if kind == _FORMAT:
            codes[int.from_bytes(data[:2], "little")] = _text(data, 2)[0]
        elif kind in (_BEGIN_CELL_STYLES, _END_CELL_STYLES):
            of_cells = kind == _BEGIN_CELL_STYLES
        elif kind == _STYLE and of_cells:
            used.append(struct.unpack_from("<2xHH", data))
    return notable_styles(used, codes, fonts_in(styles))


def marked_strings(strings: bytes, fonts: Sequence[Font]) -> dict[int, list[Run]]:
    marked = {}
    for number, data in enumerate(data for kind, data in _records(strings) if kind == _STRING):
        if data[0] & _HAS_RUNS:
            end = _text(data, 1)[1]
            changes = data[end + 4 :][: 4 * int.from_bytes(data[end : end + 4], "little")]
            if runs := marked_runs(data[5:end], list(struct.iter_unpack("<HH", changes)), fonts):
                marked[number] = runs
    return marked


def comments_in(part: bytes) -> list[str]:
    return [_text(data, 1)[0] for kind, data in _records(part) if kind == _COMMENT]


def survey_sheet(sheet: bytes, styles: Mapping[int, Style], shared: Mapping[int, list[Run]]) -> Survey:
    found = Survey()
    row = height = width = 0
    for kind, data in _records(sheet):
        if kind == _ROW:
            row = int.from_bytes(data[:4], "little") + 1
        elif kind in _VALUES:
            column = int.from_bytes(data[:4], "little")
            height, width = max(height, row), max(width, column + 1)
            if kind in _ERRORS:
                found.errors[row, column] = error_named(data[8])
            elif style := styles.get(int.from_bytes(data[4:7], "little")):
                found.add_style((row, column), style)
            if kind == _SHARED_TEXT and (runs := shared.get(int.from_bytes(data[8:12], "little"))):
                found.add_runs((row, column), runs)
        elif kind == _COLUMNS and data[16] & _HIDDEN:
            found.hide(*struct.unpack_from("<II", data))
        elif kind == _MERGE:
            top, bottom, left, right = struct.unpack_from("<4I", data)
            found.merged.append(Merge(top + 1, left, bottom + 1, right))
    check_extent(height, width)
    return found


def _records(part: bytes) -> Iterator[tuple[int, bytes]]:
    place = 0
    while place < len(part):
        kind, place = _number(part, place)
        size, place = _number(part, place)
        yield kind, part[place : place + size]
        place += size


def _number(part: bytes, place: int) -> tuple[int, int]:
    """Seven bits a byte, the lowest first, and the place after them."""
    value = 0
    for index, byte in enumerate(part[place : place + 4]):
        value |= (byte & 0x7F) << 7 * index
        if byte < 0x80:
            return value, place + index + 1
    raise ValueError


def _text(data: bytes, place: int) -> tuple[str, int]:
    end = place + 4 + 2 * int.from_bytes(data[place : place + 4], "little")
    return data[place + 4 : end].decode("utf-16-le", "replace"), end
