"""Small workbooks in each format, written record by record. A text that starts with `#` becomes an error cell."""

import io
import struct
import zipfile

import xlsxwriter

CODES = {"#NULL!": 0, "#DIV/0!": 7, "#VALUE!": 15, "#REF!": 23, "#NAME?": 29, "#NUM!": 36, "#N/A": 42}
END, FREE = 0xFFFFFFFE, 0xFFFFFFFF


def _cells(rows):
    return [(row, column, cell) for row, cells in enumerate(rows) for column, cell in enumerate(cells) if cell]


def zipped(parts):
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w") as archive:
        for name, content in parts.items():
            archive.writestr(name, content)
    return stream.getvalue()


def csv(rows):
    return "\n".join(map(";".join, rows)).encode()


def xlsx(rows, merge=""):
    stream = io.BytesIO()
    with xlsxwriter.Workbook(stream) as book:
        sheet = book.add_worksheet("A")
        if merge:
            sheet.merge_range(merge, "")
        for row, column, cell in _cells(rows):
            if cell in CODES:
                sheet.write_formula(row, column, "=1/0", None, cell)
            else:
                sheet.write_string(row, column, cell)
    return stream.getvalue()


def _parts(content):
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


def xlsm(rows):
    parts = _parts(xlsx(rows))
    plain = b"application/vnd.openxmlformats-officedocument.spreadsheetml.sheet.main+xml"
    types = parts["[Content_Types].xml"].replace(plain, b"application/vnd.ms-excel.sheet.macroEnabled.main+xml")
    return zipped(parts | {"[Content_Types].xml": types})


def xlsx_of(row):
    sheet = f"<worksheet><sheetData><row>{row}</row></sheetData></worksheet>"
    return zipped(_parts(xlsx([])) | {"xl/worksheets/sheet1.xml": sheet})


def ods_of(*rows, styles=""):
    table = "".join(f"<table:table-row>{row}</table:table-row>" for row in rows)
    content = f'<office:spreadsheet>{styles}<table:table table:name="A">{table}</table:table></office:spreadsheet>'
    kind = "application/vnd.oasis.opendocument.spreadsheet"
    return zipped({"mimetype": kind, "META-INF/manifest.xml": "<manifest:manifest/>", "content.xml": content})


def ods(rows):
    def cell(text):
        error = 'office:string-value="" calcext:value-type="error"' if text in CODES else ""
        return f'<table:table-cell office:value-type="string" {error}><text:p>{text}</text:p></table:table-cell>'

    return ods_of(*("".join(map(cell, row)) for row in rows))


def biff(kind, data=b""):
    return struct.pack("<HH", kind, len(data)) + data


def biff_start(kind):
    return biff(0x0809, struct.pack("<HH12x", 0x0600, kind))


def xls(rows, *, formulas=False, before=b"", styles=b""):
    """The table is on the second sheet, so that its errors must be matched to it."""
    sheet = biff_start(0x10) + before
    for row, column, cell in _cells(rows):
        place = struct.pack("<HHH", row, column, 0)
        if cell not in CODES:
            sheet += biff(0x0204, place + struct.pack("<HB", len(cell), 1) + cell.encode("utf-16-le"))
        elif formulas:
            sheet += biff(0x0006, place + struct.pack("<BxB3xH6xHBB", 2, CODES[cell], 0xFFFF, 2, 0x1C, CODES[cell]))
        else:
            sheet += biff(0x0205, place + bytes([CODES[cell], 1]))
    end = biff(0x000A)
    empty = biff_start(0x10) + end

    def head(first):
        places = ((first, b"E"), (first + len(empty), b"A"))
        names = (biff(0x0085, struct.pack("<IHBB", at, 0, 1, 0) + name) for at, name in places)
        return biff_start(5) + styles + b"".join(names) + end

    return _compound(head(len(head(0))) + empty + sheet + end)


def xls_of_formulas(rows):
    return xls(rows, formulas=True)


def _compound(stream):
    """Sector 0 is the table of sectors, 1 the directory, and 2 the table of the 64-byte sectors of a short stream."""

    def table(*numbers):
        return struct.pack(f"<{len(numbers)}I", *numbers).ljust(512, b"\xff")

    def entry(name, kind, child, start, size):
        fields = (name.encode("utf-16-le"), 2 * len(name) + 2, kind, 1, FREE, FREE, child, start, size)
        return struct.pack("<64sHBB3I36xIQ", *fields)

    short, sectors = len(stream) < 4096, -(-len(stream) // 512)
    root = entry("Root Entry", 5, 1, 3 if short else END, 512 * sectors if short else 0)
    directory = root + entry("Workbook", 2, FREE, 0 if short else 3, len(stream))
    header = b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1" + struct.pack("<16x5H6x", 0x3E, 3, 0xFFFE, 9, 6)
    header += struct.pack("<10I", 0, 1, 1, 0, 4096, 2, 1, END, 0, 0)
    small = table(*range(1, -(-len(stream) // 64)), END) if short else table()
    chains = table(0xFFFFFFFD, END, END, *range(4, 3 + sectors), END)
    return (
        header.ljust(512, b"\xff") + chains + directory.ljust(512, b"\0") + small + stream.ljust(512 * sectors, b"\0")
    )


def brt(kind, data=b""):
    def number(value):
        return bytes([value]) if value < 128 else bytes([value & 127 | 128, value >> 7])

    return number(kind) + number(len(data)) + data


def _wide(text):
    return struct.pack("<I", len(text)) + text.encode("utf-16-le")


def xlsb(rows, *, formulas=False, merge=(), code="0%", fonts=b"", shared=b""):
    """A float has the format `code`. A tuple gives the number of a shared text."""
    sheet = brt(129) + brt(148, bytes(16)) + brt(145)
    for row, column, cell in _cells(rows):
        sheet += brt(0, struct.pack("<I13x", row))
        place = struct.pack("<II", column, isinstance(cell, float))
        if isinstance(cell, float):
            sheet += brt(5, place + struct.pack("<d", cell))
        elif isinstance(cell, tuple):
            sheet += brt(7, place + struct.pack("<I", *cell))
        elif cell not in CODES:
            sheet += brt(6, place + _wide(cell))
        elif formulas:
            sheet += brt(11, place + struct.pack("<BHIBBI", CODES[cell], 0, 2, 0x1C, CODES[cell], 0))
        else:
            sheet += brt(3, place + bytes([CODES[cell]]))
    sheet += brt(146) + (brt(176, struct.pack("<4I", *merge)) if merge else b"") + brt(130)
    book = brt(131) + brt(143) + brt(156, bytes(8) + _wide("rId1") + _wide("A")) + brt(144) + brt(157) + brt(132)
    styles = brt(615, struct.pack("<I", 1)) + brt(44, struct.pack("<H", 164) + _wide(code)) + brt(616) + fonts
    styles += brt(617, struct.pack("<I", 2)) + brt(47, bytes(16)) + brt(47, struct.pack("<HH12x", 0, 164)) + brt(618)
    links = '<Relationships><Relationship Id="rId1" Target="worksheets/sheet1.bin"/></Relationships>'
    package = '<Relationships><Relationship Id="rId1" Type="http://schemas.openxmlformats.org/officeDocument/2006/'
    package += 'relationships/officeDocument" Target="xl/workbook.bin"/></Relationships>'
    return zipped(
        {
            "_rels/.rels": package,
            "xl/workbook.bin": book,
            "xl/_rels/workbook.bin.rels": links,
            "xl/styles.bin": styles,
            "xl/sharedStrings.bin": brt(159, struct.pack("<II", bool(shared), bool(shared))) + shared + brt(160),
            "xl/worksheets/sheet1.bin": sheet,
        }
    )


def xlsb_of_formulas(rows):
    return xlsb(rows, formulas=True)


WRITERS = (csv, xlsx, xlsm, ods, xls, xls_of_formulas, xlsb, xlsb_of_formulas)
