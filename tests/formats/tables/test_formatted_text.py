"""Raised and struck text in a workbook. The expected cells are what a spreadsheet shows."""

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


@pytest.mark.parametrize("write", [xlsx, inline_xlsx, ods])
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
    assert read_sheets(write(plain, raised, "raised"), "a")[0].rows[0].cells == (read,)


@pytest.mark.parametrize("write", [xlsx, inline_xlsx, ods])
@pytest.mark.parametrize(("plain", "struck", "cells"), [("5", "2", {(1, 0)}), ("valve ", "old", set())])
def test_a_figure_is_struck_if_any_digit_is(write, plain, struck, cells):
    assert read_sheets(write(plain, struck, "struck"), "a")[0].struck == cells


def test_an_xls_file_tells_its_struck_cells():
    """By [MS-XLS] no font has the number 4, so the fifth is number 5."""
    biff = workbooks.biff
    fonts = b"".join(biff(0x31, struct.pack("<HH10xBB", 200, flags, 1, 0) + b"A") for flags in (0, 0, 0, 0, 8))
    styles = b"".join(biff(0xE0, struct.pack("<H18x", font)) for font in (0, 5))
    number = biff(0x203, struct.pack("<HHHd", 1, 0, 1, 0.01))
    numbers = biff(0xBD, struct.pack("<HHHIHIH", 2, 0, 0, 7 << 2 | 2, 1, 8 << 2 | 2, 1))
    content = workbooks.xls([["a"]], before=number + numbers, styles=fonts + styles)
    assert read_sheets(content, "a")[1].struck == {(2, 0), (3, 1)}
