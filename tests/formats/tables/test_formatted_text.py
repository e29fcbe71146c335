"""Raised and struck text, and number formats, in a workbook. The expected cells are what a spreadsheet shows."""

import io
import struct

import pytest
import xlsxwriter

from silcase.formats.tables.files import read_sheets
from tests.formats.tables import workbooks


def xlsx(plain, marked, style, **options):
    stream = io.BytesIO()
    with xlsxwriter.Workbook(stream, options) as book:
        mark = book.add_format({"font_script": 1} if style == "raised" else {"font_strikeout": True})
        book.add_worksheet().write_rich_string(0, 0, plain, mark, marked)
    return stream.getvalue()


def inline_xlsx(*parts):
    return xlsx(*parts, constant_memory=True)


def ods(plain, marked, style):
    mark = 'style:text-position="super 58%"' if style == "raised" else 'style:text-line-through-style="solid"'
    styles = f'<style:style style:name="T1"><style:text-properties {mark}/></style:style>'
    text = f'<text:p>{plain}<text:span text:style-name="T1">{marked}</text:span></text:p>'
    return workbooks.ods_of(f'<table:table-cell office:value-type="string">{text}</table:table-cell>', styles=styles)


def xls(plain, marked, style, cut=None):
    """With `cut`, the text goes on from that letter in a further record, and in wide letters."""
    biff, text = workbooks.biff, plain + marked
    fonts = [(0, 0), (0, 1) if style == "raised" else (8, 0)]
    head = b"".join(biff(0x31, struct.pack("<HH4xH4xBB", 200, *font, 1, 0) + b"A") for font in fonts)
    strings = struct.pack("<IIHBIB", 2, 2, 1, 4, 2, 65) + b"ph" + struct.pack("<HBH", len(text), 8, 1)
    strings, change = strings + text[:cut].encode(), struct.pack("<HH", len(plain), 1)
    rest = b"" if cut is None else biff(0x3C, b"\1" + text[cut:].encode("utf-16-le") + change)
    head += biff(0xFC, strings + (b"" if rest else change)) + rest
    return workbooks.xls([], before=biff(0xFD, struct.pack("<HHHI", 0, 0, 0, 1)), styles=head)


def xls_in_two_records(*parts):
    return xls(*parts, cut=1)


def xlsb(plain, marked, style):
    fonts = [(0, 0), (0, 1) if style == "raised" else (8, 0)]
    text = b"\1" + struct.pack("<I", len(plain + marked)) + (plain + marked).encode("utf-16-le")
    return workbooks.xlsb(
        [[(0,)]],
        fonts=b"".join(workbooks.brt(43, struct.pack("<HH2xH", 200, *font)) for font in fonts),
        shared=workbooks.brt(19, text + struct.pack("<IHH", 1, len(plain), 1)),
    )


WRITERS = [xlsx, inline_xlsx, ods, xls, xls_in_two_records, xlsb]


@pytest.mark.parametrize("write", WRITERS)
@pytest.mark.parametrize(
    ("plain", "raised", "read"),
    [
        ("5.0E-06", "1", "5.0E-06"),
        ("1E-10", "2", "1E-10"),
        ("350", "1,2", "350"),
        ("10", "3", "10³"),
        ("2x10", "-7", "2x10⁻⁷"),
        ("PT-10", "1", "PT-101"),
    ],
)
def test_raised_digits_do_not_join_the_figure_before_them(write, plain, raised, read):
    assert read_sheets(write(plain, raised, "raised"), "a")[-1].rows[0].cells == (read,)


@pytest.mark.parametrize("write", WRITERS)
@pytest.mark.parametrize(
    ("plain", "struck", "cells"),
    [("5", "2", {(1, 0)}), ("10 ", "100", {(1, 0)}), ("1", "2 months", {(1, 0)}), ("valve ", "old", set())],
)
def test_a_figure_is_struck_if_any_digit_is(write, plain, struck, cells):
    assert read_sheets(write(plain, struck, "struck"), "a")[-1].struck == cells


def test_an_xls_file_tells_its_struck_cells():
    """By [MS-XLS] no font has the number 4, so the fifth is number 5."""
    biff = workbooks.biff
    fonts = b"".join(biff(0x31, struct.pack("<HH10xBB", 200, flags, 1, 0) + b"A") for flags in (0, 0, 0, 0, 8))
    styles = b"".join(biff(0xE0, struct.pack("<H18x", font)) for font in (0, 5))
    number = biff(0x203, struct.pack("<HHHd", 1, 0, 1, 0.01))
    numbers = biff(0xBD, struct.pack("<HHHIHIH", 2, 0, 0, 7 << 2 | 2, 1, 8 << 2 | 2, 1))
    content = workbooks.xls([["a"]], before=number + numbers, styles=fonts + styles)
    assert read_sheets(content, "a")[1].struck == {(2, 0), (3, 1)}


def formatted_xlsx(number, code, _):
    stream = io.BytesIO()
    with xlsxwriter.Workbook(stream) as book:
        book.add_worksheet().write_number(0, 0, number, book.add_format({"num_format": code}))
    return stream.getvalue()


def formatted_xls(number, code, _):
    biff = workbooks.biff
    styles = biff(0x41E, struct.pack("<HHB", 164, len(code), 1) + code.encode("utf-16-le"))
    styles += biff(0xE0, struct.pack("<HH16x", 0, 164))
    return workbooks.xls([], before=biff(0x203, struct.pack("<HHHd", 0, 0, 0, number)), styles=styles)


def formatted_xlsb(number, code, _):
    return workbooks.xlsb([[number]], code=code)


def formatted_ods(number, code, shown):
    kind = "percentage" if code.endswith("%") else "float"
    start = f'<table:table-cell office:value-type="{kind}" office:value="{number}">'
    return workbooks.ods_of(f"{start}<text:p>{shown}</text:p></table:table-cell>")


@pytest.mark.parametrize("write", [formatted_xlsx, formatted_xls, formatted_xlsb, formatted_ods])
@pytest.mark.parametrize(
    ("number", "code", "shown", "read"),
    [
        (2.5, '0" years"', "3 years", "2.5 years"),
        (2.0, '0" yr(s)"', "2 yr(s)", "2 yr"),
        (300.0, '0" [FIT]"', "300 [FIT]", "300 FIT"),
        (8760.0, r"#,##0\ \h", "8,760 h", "8760 h"),
        (3.21e-7, '0.0E+00" /h";-0.0E+00" /h";"-"', "3.2E-07 /h", "3.21e-07 /h"),
        (350.0, 'General" FIT"_)', "350 FIT ", "350 FIT"),
        (0.5, '0.0"%"', "0.5%", "0.5 %"),
        (0.905, "0%", "91%", "90.5%"),
        (1200.0, '0" EUR"', "1200 EUR", "1200"),
        (2.0, '"SIL "0', "SIL 2", "2"),
    ],
)
def test_a_number_keeps_its_digits_and_takes_the_unit_that_its_format_shows(write, number, code, shown, read):
    assert read_sheets(write(number, code, shown), "a")[-1].rows[0].cells == (read,)
