"""An error cell is never a blank. The expected cells are those written into each workbook."""

import struct

import pytest

from silcase.formats.tables.files import read_sheets
from silcase.formats.tables.sheet import Merge, is_error
from tests.formats.tables.workbooks import CODES, WRITERS, biff, biff_start, ods_of, xls, xlsb, xlsx_of


def cells(content):
    rows = read_sheets(content, "book")[-1].rows
    return {(row.number, column): cell for row in rows for column, cell in enumerate(row.cells) if cell}


@pytest.mark.parametrize("write", WRITERS)
def test_each_error_keeps_its_name_and_place(write):
    expected = {(1, 0): "a", (1, 1): "b"} | {(2, column): error for column, error in enumerate(CODES, 1)}
    assert cells(write([["a", "b"], ["", *CODES]])) == expected


def test_an_error_is_found_in_a_long_xls_stream():
    assert cells(xls([*[["some text"]] * 300, ["", "#REF!"]]))[301, 1] == "#REF!"


def test_neither_a_chart_nor_a_truth_value_in_xls_is_an_error():
    chart = biff_start(0x20) + biff(0x0205, struct.pack("<3H2B", 0, 0, 0, 42, 1)) + biff(0x000A)
    truth = biff(0x0205, struct.pack("<3H2B", 0, 2, 0, 0, 0))
    found = cells(xls([["a", "#REF!"]], before=chart + truth))
    assert found == {(1, 0): "a", (1, 1): "#REF!", (1, 2): "False"}


@pytest.mark.parametrize(
    ("cell", "shown"),
    [
        ('<c t="e"><v>#REF!</v></c>', "#REF!"),
        ("<c t='e' r='B1'>\n<f>A1</f>\n<v>#N/A</v>\n</c>", "#N/A"),
        ('<c r="B1" t="e"><v>#SPILL!</v></c>', "#SPILL!"),
        ('<c r="B1" t="e"/>', "#ERROR"),
        ('<c r="B1"><f>A1</f><v/></c>', "#UNCALCULATED!"),
        ('<c s="0" r="B1"><f t="shared" si="0"/></c>', "#UNCALCULATED!"),
        ('<c r="B1" t="str"><f>""</f><v></v></c>', None),
        ('<c r="B1"><f>A1</f><v>1</v></c>', "1"),
    ],
)
def test_an_error_or_a_formula_with_no_value_is_found_however_xlsx_spells_it(cell, shown):
    found = cells(xlsx_of(f"<c><v>1</v></c>{cell}<c><v>3</v></c>"))
    assert (found.get((1, 1)), found[1, 2]) == (shown, "3")


@pytest.mark.parametrize(
    ("attributes", "inside", "shown"),
    [
        ('office:value-type="float" office:value="0"', "<text:p>#DIV/0!</text:p>", "#DIV/0!"),
        ('office:value-type="percentage" office:value="0"', "<text:p>Err:502</text:p>", "#ERROR"),
        ('office:value-type="error"', "", "#ERROR"),
        ('table:formula="of:=NA()"', "<text:p>#N/A</text:p>", "#N/A"),
        ("", "<office:annotation><text:p>a</text:p></office:annotation><text:p>#N/A</text:p>", "#N/A"),
        ('office:value-type="float" office:value="5"', "<text:p>###</text:p>", "5"),
    ],
)
def test_an_error_is_found_however_ods_spells_it(attributes, inside, shown):
    cell = f'<table:table-cell table:number-columns-repeated="2" {attributes}>{inside}</table:table-cell>'
    assert cells(ods_of(cell)) == {(1, 0): shown, (1, 1): shown}


def test_xlsb_keeps_its_merges_and_percentages():
    (sheet,) = read_sheets(xlsb([["a", 0.9], ["b"]], merge=(0, 1, 1, 1)), "book")
    assert (sheet.rows[0].cells, sheet.merged) == (("a", "90%"), (Merge(1, 1, 2, 1),))


@pytest.mark.parametrize("text", ["#BEZUG!", "#NV", "#¡REF!", "#¿NOMBRE?", "#N/D", "#DZIEL/0!", "#Н/Д", "#ССЫЛКА!"])
def test_an_error_is_known_in_other_languages(text):
    assert is_error(text)
