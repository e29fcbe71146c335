"""The workbook within an xls file, which is a compound file [MS-CFB]. Damage raises an error."""

import struct
from collections.abc import Sequence

_FIRST_MARK = 0xFFFFFFFA
"""From here on a sector's number is a mark, such as the end of a chain."""
_SMALL_STREAM, _SMALL_SECTOR, _ENTRY = 4096, 64, 128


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


def workbook_stream(content: bytes) -> bytes:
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
