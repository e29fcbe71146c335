"""Text that gives no figure is not assessed until the study says that a person has read it. Rates are illustrative."""

import re
import struct

import pytest

from silcase.formats.tables.files import read_sheets
from silcase.formats.tables.workbook import xlsb
from silcase.formats.tables.workbook.writing import workbook_bytes
from tests.formats.tables import workbooks

TRIP = "\nfunctions: {X: {mode: low demand, target: SIL 1, subsystems: [{name: s, device: PT}]}}"
TABLES = {
    "lopa": (
        "hazard_files: [{file: a.csv, KEYS}]",
        "Consequence,Cause,Frequency (/yr),PSV PFD,TMEL",
        "Fire,Leak,0.1,0.01,1e-2",
    ),
    "devices": (
        "device_files: [{file: a.csv, KEYS}]" + TRIP,
        "Name,Ldu (FIT),MTTR (h),Proof test interval (h)",
        "PT,100,8,8760",
    ),
    "fmeda": (
        "devices: {PT: {mttr: 8 h, proof_test: 1 year, fmeda: {file: a.csv, KEYS}}}" + TRIP,
        "Component,Failure rate (FIT),Failure mode,Distribution,Effect",
        "K1,300,welds,100%,dangerous",
    ),
    "fmeca": ("fmeca: {X: {sheet: a.csv, KEYS}}", "Failure mode,Severity,Occurrence,Detection", "Leaks,7,2,2"),
}
FORMS = {
    "column": "{header},Team view\n{row},{text}",
    "remark": "{header},Remarks\n{row},{text}",
    "title": "{text}\n\n{header}\n{row}",
}


@pytest.fixture
def gaps(tmp_path, check):
    def of(study, table, keys=""):
        (tmp_path / "a.csv").write_bytes(table if isinstance(table, bytes) else table.encode())
        result = check(study.replace("KEYS", keys))
        assert result["passed"] is True
        return [text for text in result["not_assessed"] if text.startswith("a.csv")]

    return of


@pytest.mark.parametrize("kind", TABLES)
def test_a_table_with_no_other_text_has_no_gap(gaps, kind):
    study, header, row = TABLES[kind]
    assert gaps(study, f"{header}\n{row}") == []


@pytest.mark.parametrize("form", FORMS)
@pytest.mark.parametrize("kind", TABLES)
def test_the_checksum_holds_until_that_text_changes(gaps, kind, form):
    study, header, row = TABLES[kind]
    first, changed = (FORMS[form].format(header=header, row=row, text=text) for text in ("as built", "water only"))
    (gap,) = gaps(study, first)
    assert ("row 1" if form == "title" else "column") in gap
    (checked,) = re.findall("checked: [0-9a-f]{8}", gap)
    assert gaps(study, first, checked) == []
    assert gaps(study, first.replace("\n", "\r\n").replace(",", ";"), checked) == []
    assert "has changed since it was checked" in gaps(study, changed, checked)[0]


def test_a_figure_may_change_and_a_column_that_is_named_as_unused_is_still_listed(gaps):
    study, header, row = TABLES["lopa"]
    table = f"{header},Team view\n{row},as built"
    (checked,) = re.findall("checked: [0-9a-f]{8}", gaps(study, table)[0])
    assert gaps(study, table.replace("0.01", "0.02"), checked) == []
    assert gaps(study, table, "columns: {unused: F}") == gaps(study, table)


def test_a_note_below_the_table_of_a_workbook_is_listed(gaps):
    study, header, row = TABLES["lopa"]
    assert len(gaps(study, workbooks.xlsx([header.split(","), row.split(","), [], ["Ask the vendor"]]))) == 1


LOPA, HEADER, ROW = TABLES["lopa"]
CELLS = [HEADER.split(","), ROW.split(",")]


def _checked(gap):
    return re.findall("checked: [0-9a-f]{8}", gap)[0]


@pytest.mark.parametrize(
    ("kind", "old", "new", "place"),
    [
        ("lopa", "Leak", "Hose bursts (each of 12)", "in column B (Cause)"),
        ("lopa", "PSV PFD", "PSV PFD once resized", "in the header of column D"),
        ("lopa", "Frequency", "Final frequency", "in the header of column C"),
        ("lopa", "TMEL", "TMEL,NB: the PSV was removed", "in the header of column F"),
        ("lopa", "PSV PFD,TMEL\nFire,Leak,0.1,", "IPL 1,IPL 1 PFD,TMEL\nFire,Leak,0.1,None,", "in column D (IPL 1)"),
        ("devices", "\nPT,100,8,8760", ",Description\nPT,100,8,8760,Clean service", "in column E (Description)"),
        ("fmeda", "welds", "welds (each of 8 poles)", "in column C (Failure mode)"),
        ("fmeca", "7,2,2", "7,2,2 (once the camera is bought)", "in column D (Detection)"),
    ],
)
def test_a_remark_within_a_cell_or_a_header_that_is_read_is_listed(gaps, kind, old, new, place):
    study, header, row = TABLES[kind]
    assert place in gaps(study, f"{header}\n{row}".replace(old, new))[0]


def test_a_remark_must_be_checked_again_on_another_row_or_beside_a_new_credit(gaps):
    table = HEADER + ",Remarks\nFire,Leak,0.1,0.01,1e-2,{}\nFire,Spill,0.001,{},1e-2,{}"
    checked = _checked(gaps(LOPA, table.format("", "", "water only"))[0])
    assert gaps(LOPA, table.format("water only", "", ""), checked)
    assert gaps(LOPA, table.format("", "0.01", "water only"), checked)


def test_a_paragraph_is_listed_however_long_and_whichever_table_is_named(gaps):
    table = f"{HEADER}\n-,-,-,-,-\n{ROW}".replace(",", "|")
    text = f"# Old\n{table}\n\n# New\n{table}\n\n{'word ' * 500}"
    study = LOPA.replace("KEYS", "sheet: New, KEYS")
    (gap,) = gaps(study, text)
    assert "in sheet `Old`; its headings and paragraphs" in gap
    assert gaps(study, text + "water only", _checked(gap))


def _xlsx(change):
    def fill(book):
        sheet = book.add_worksheet("LOPA")
        for number, cells in enumerate(CELLS):
            sheet.write_row(number, 0, cells)
        change(book, sheet)

    return workbook_bytes(fill)


@pytest.mark.parametrize(
    ("change", "place"),
    [
        (lambda _, sheet: sheet.write_comment("D2", "removed"), "comments or text boxes"),
        (lambda _, sheet: sheet.insert_textbox("B5", "removed"), "comments or text boxes"),
        (lambda _, sheet: sheet.set_column(3, 3, options={"hidden": True}), "the hidden column D (PSV PFD)"),
        (lambda book, sheet: sheet.write("D1", "PSV PFD", book.add_format({"font_strikeout": True})), "header of"),
        (lambda book, _: book.add_worksheet("Basis").write("A1", "water only"), "sheet `Basis`"),
    ],
)
def test_what_a_workbook_holds_beside_the_named_table_is_listed(gaps, change, place):
    assert place in gaps(LOPA.replace("KEYS", "sheet: LOPA"), _xlsx(change))[0]


def test_the_other_formats_give_their_comments_and_hidden_columns():
    note = workbooks.biff(0x01B6, struct.pack("<10xH6x", 7)) + workbooks.biff(0x003C, b"\0removed")
    hidden = workbooks.biff(0x007D, struct.pack("<HH4xH2x", 3, 3, 1))
    sheet = read_sheets(workbooks.xls(CELLS, before=note + workbooks.biff(0x003C, bytes(16)) + hidden), "a")[-1]
    assert (sheet.comments, sheet.hidden_columns) == (("removed",), {3})
    cell = '<table:table-cell office:value-type="string">{}<text:p>a</text:p></table:table-cell>'
    ods = workbooks.ods_of(cell.format("<office:annotation><text:p>removed</text:p></office:annotation>"))
    assert read_sheets(ods, "a")[0].comments == ("removed",)
    assert xlsb.comments_in(workbooks.brt(637, b"\0\2\0\0\0n\0o\0")) == ["no"]
