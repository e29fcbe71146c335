"""The errors and struck cells of an xls file: records [MS-XLS] in a compound file [MS-CFB]. Damage raises an error."""

import struct
from collections.abc import Iterator, Sequence

from silcase.formats.tables.workbook.findings import Survey, error_named

_BOF, _EOF, _BOUND_SHEET, _BOOL_ERR, _FORMULA = 0x0809, 0x000A, 0x0085, 0x0205, 0x0006
_FONT, _STYLE, _NUMBERS = 0x0031, 0x00E0, 0x00BD
_VALUES = (_FORMULA, 0x00D6, 0x00FD, 0x0203, 0x0204, 0x027E)
_STRUCK_OUT, _SKIPPED_FONT = 0x08, 4
_FIRST_MARK = 0xFFFFFFFA
"""From here on a sector's number is a mark, such as the end of a chain."""
_SMALL_STREAM, _SMALL_SECTOR, _ENTRY = 4096, 64, 128


def survey_xls(content: bytes) -> list[Survey]:
    """One for each sheet, in the workbook's order. Names are left to calamine, which knows their code pages."""
    stream = _workbook_stream(content)
    starts = [int.from_bytes(data[:4], "little") for kind, data in _records(stream, 0) if kind == _BOUND_SHEET]
    struck = _struck_styles(stream)
    return [_survey_sheet(stream, start, struck) for start in starts]


def _struck_styles(stream: bytes) -> set[int]:
    fonts = [bool(data[2] & _STRUCK_OUT) for kind, data in _records(stream, 0) if kind == _FONT]
    struck = {place + (place >= _SKIPPED_FONT) for place, is_struck in enumerate(fonts) if is_struck}
    used = (int.from_bytes(data[:2], "little") for kind, data in _records(stream, 0) if kind == _STYLE)
    return {style for style, font in enumerate(used) if font in struck}


def _cells_in(styles: set[int], kind: int, data: bytes) -> list[tuple[int, int]]:
    """One record may hold several neighbouring numbers, each with its style."""
    row, first = struct.unpack_from("<HH", data)
    places = enumerate(range(4, len(data) - 2, 6) if kind == _NUMBERS else [4], first)
    return [(row + 1, column) for column, at in places if int.from_bytes(data[at : at + 2], "little") in styles]


def _survey_sheet(stream: bytes, start: int, struck: set[int]) -> Survey:
    found = Survey()
    for kind, data in _records(stream, start):
        if struck and kind in (*_VALUES, _NUMBERS):
            found.struck += _cells_in(struck, kind, data)
        if kind == _BOOL_ERR and data[7]:
            code = data[6]
        elif kind == _FORMULA and data[6] == 2 and data[12:14] == b"\xff\xff":
            code = data[8]
        else:
            continue
        row, column = struct.unpack_from("<HH", data)
        found.errors[row + 1, column] = error_named(code)
    return found


def _records(stream: bytes, place: int) -> Iterator[tuple[int, bytes]]:
    """Those of the part that starts here, but not of a chart within it, whose cached values look like cells."""
    depth = 0
    while place + 4 <= len(stream):
        kind, size = struct.unpack_from("<HH", stream, place)
        depth += (kind == _BOF) - (kind == _EOF)
        if kind == _EOF and depth <= 0:
            return
        if depth <= 1:
            yield kind, stream[place + 4 : place + 4 + size]
        place += 4 + size


def _numbers(data: bytes) -> tuple[int, ...]:
    return struct.unpack_from(f"<{len(data) // 4}I", data)


def _chain(area: bytes, size: int, table: Sequence[int], sector: int) -> bytes:
    parts: dict[int, bytes] = {}
    while sector < _FIRST_MARK and sector not in parts:
        parts[sector] = area[sector * size : (sector + 1) * size]
        sector = table[sector]
    return b"".join(parts.values())


def _sector_table(content: bytes, area: bytes, size: int) -> tuple[int, ...]:
    """For each sector, the next of its stream. The header lists 109 parts of this table, and a chain the rest."""
    listed, (more,) = list(_numbers(content[76:512])), struct.unpack_from("<I", content, 68)
    seen = set()
    while more < _FIRST_MARK and more not in seen:
        seen.add(more)
        *further, more = _numbers(area[more * size : (more + 1) * size])
        listed += further
    return _numbers(b"".join(area[each * size : (each + 1) * size] for each in listed if each < _FIRST_MARK))


def _workbook_stream(content: bytes) -> bytes:
    size = 1 << struct.unpack_from("<H", content, 30)[0]
    directory_start, _, _, small_table_start = struct.unpack_from("<4I", content, 48)
    area = content[size:]
    table = _sector_table(content, area, size)
    directory = _chain(area, size, table, directory_start)
    entries = [struct.unpack_from("<64s52xII", directory, at) for at in range(0, len(directory) - _ENTRY + 1, _ENTRY)]
    # Of two with one name, as when a workbook is embedded in another, calamine reads the first.
    streams = {name.decode("utf-16-le", "replace").partition("\0")[0]: place for name, *place in reversed(entries)}
    start, length = next(streams[name] for name in ("Workbook", "Book", "WORKBOOK", "BOOK") if name in streams)
    if length >= _SMALL_STREAM:
        return _chain(area, size, table, start)[:length]
    small_table = _numbers(_chain(area, size, table, small_table_start))
    return _chain(_chain(area, size, table, entries[0][1]), _SMALL_SECTOR, small_table, start)[:length]
