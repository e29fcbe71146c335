"""The errors and formats in the records of an xls file [MS-XLS]. Damage raises an error."""

import io
import struct
from collections.abc import Iterator, Mapping, Sequence
from itertools import dropwhile, takewhile

from silcase.formats.tables.workbook.compound import workbook_stream
from silcase.formats.tables.workbook.findings import Survey, error_named
from silcase.formats.tables.workbook.runs import Run, marked_runs
from silcase.formats.tables.workbook.styles import Font, Style, notable_styles

_BOF, _EOF, _BOUND_SHEET, _BOOL_ERR, _FORMULA = 0x0809, 0x000A, 0x0085, 0x0205, 0x0006
_FONT, _STYLE, _FORMAT, _NUMBERS = 0x0031, 0x00E0, 0x041E, 0x00BD
_STRINGS, _CONTINUE, _SHARED_TEXT = 0x00FC, 0x003C, 0x00FD
_COLUMNS, _HIDDEN = 0x007D, 0x01
_TEXT_BOX = 0x01B6
"""A comment is one too. Its text follows in further records."""
_VALUES = (_FORMULA, _NUMBERS, _SHARED_TEXT, 0x00D6, 0x0203, 0x0204, 0x027E)
_STRUCK_OUT, _RAISED, _SKIPPED_FONT = 0x08, 1, 4
_IS_WIDE, _HAS_PHONETICS, _HAS_RUNS = 0x01, 0x04, 0x08
_EXCEL_97 = b"\x00\x06"

_Record = tuple[int, bytes]


def survey_xls(content: bytes) -> list[Survey]:
    """One for each sheet, in the workbook's order. Names are left to calamine, which knows their code pages."""
    stream = workbook_stream(content)
    records = list(_records(stream, 0))
    fonts = _fonts(records)
    styles, shared = _styles(records, fonts), _marked_strings(records, fonts)
    starts = [int.from_bytes(data[:4], "little") for kind, data in records if kind == _BOUND_SHEET]
    return [_survey_sheet(stream, start, styles, shared) for start in starts]


def _fonts(records: Sequence[_Record]) -> list[Font]:
    marks = (struct.unpack_from("<2xH4xH", data) for kind, data in records if kind == _FONT)
    fonts = [Font(script == _RAISED, bool(flags & _STRUCK_OUT)) for flags, script in marks]
    fonts.insert(_SKIPPED_FONT, Font())
    return fonts


def _styles(records: Sequence[_Record], fonts: Sequence[Font]) -> dict[int, Style]:
    def code(data: bytes) -> str:
        if records[0][1][:2] != _EXCEL_97:
            return data[3:].decode("latin-1")
        return data[5:].decode("utf-16-le" if data[4] & _IS_WIDE else "latin-1", "replace")

    codes = {int.from_bytes(data[:2], "little"): code(data) for kind, data in records if kind == _FORMAT}
    used = (struct.unpack_from("<HH", data) for kind, data in records if kind == _STYLE)
    return notable_styles(((number, font) for font, number in used), codes, fonts)


class _Strings:
    """The shared texts, which may run on from one record into the next."""

    def __init__(self, parts: Sequence[bytes]) -> None:
        self.stream, self.size = io.BytesIO(b"".join(parts)), sum(map(len, parts))
        self.parts, self.end = iter(parts), 0

    def number(self, size: int) -> int:
        return int.from_bytes(self.stream.read(size), "little")

    def text(self, length: int, flags: int) -> bytes:
        """In UTF-16. Each record in which a text goes on says anew how wide its letters are."""
        text = b""
        while self.end < self.stream.tell():
            self.end += len(next(self.parts))
        while length:
            if self.stream.tell() >= self.end:
                self.end += len(next(self.parts))
                flags = self.number(1)
            width = 1 + (flags & _IS_WIDE)
            piece = self.stream.read(min(length * width, self.end - self.stream.tell()))
            text += piece if width == 2 else piece.decode("latin-1").encode("utf-16-le")
            length -= len(piece) // width
        return text

    def __iter__(self) -> Iterator[tuple[bytes, list[tuple[int, int]]]]:
        """Each text, with the places at which its font changes."""
        self.stream.seek(4)
        for _ in range(self.number(4)):
            if self.stream.tell() >= self.size:
                return
            length, flags = self.number(2), self.number(1)
            count = self.number(2) if flags & _HAS_RUNS else 0
            phonetics = self.number(4) if flags & _HAS_PHONETICS else 0
            yield self.text(length, flags), [(self.number(2), self.number(2)) for _ in range(count)]
            self.stream.seek(phonetics, io.SEEK_CUR)


def _marked_strings(records: Sequence[_Record], fonts: Sequence[Font]) -> dict[int, list[Run]]:
    if not any(map(any, fonts)):
        return {}
    onwards = dropwhile(lambda record: record[0] != _STRINGS, records)
    strings = _Strings([data for _, data in takewhile(lambda record: record[0] in (_STRINGS, _CONTINUE), onwards)])
    return {number: runs for number, each in enumerate(strings) if (runs := marked_runs(*each, fonts))}


def _styled_cells(kind: int, data: bytes) -> Iterator[tuple[tuple[int, int], int]]:
    """One record may hold several neighbouring numbers, each with its style."""
    row, first = struct.unpack_from("<HH", data)
    for column, at in enumerate(range(4, len(data) - 2, 6) if kind == _NUMBERS else [4], first):
        yield (row + 1, column), int.from_bytes(data[at : at + 2], "little")


def _survey_sheet(stream: bytes, start: int, styles: Mapping[int, Style], shared: Mapping[int, list[Run]]) -> Survey:
    found, letters = Survey(), 0
    for kind, data in _records(stream, start):
        if kind == _CONTINUE and letters > 0:
            found.comments.append(data[1:].decode("utf-16-le" if data[0] & _IS_WIDE else "latin-1", "replace"))
            letters -= (len(data) - 1) // (1 + (data[0] & _IS_WIDE))
        elif kind == _COLUMNS and data[8] & _HIDDEN:
            found.hide(*struct.unpack_from("<HH", data))
        elif kind == _TEXT_BOX:
            letters = int.from_bytes(data[10:12], "little")
        for place, style in _styled_cells(kind, data) if kind in (*_VALUES, _BOOL_ERR) else ():
            if kind == _BOOL_ERR and data[7]:
                found.errors[place] = error_named(data[6])
            elif kind == _FORMULA and data[6] == 2 and data[12:14] == b"\xff\xff":
                found.errors[place] = error_named(data[8])
            elif kind == _SHARED_TEXT and (runs := shared.get(int.from_bytes(data[6:10], "little"))):
                found.add_runs(place, runs)
            if style in styles:
                found.add_style(place, styles[style])
    return found


def _records(stream: bytes, place: int) -> Iterator[_Record]:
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
