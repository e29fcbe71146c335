"""Text that gives no figure is not assessed until the study says that a person has read it. Rates are illustrative."""

import re

import pytest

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


def test_a_figure_may_change_and_a_column_may_be_named_as_unused(gaps):
    study, header, row = TABLES["lopa"]
    table = f"{header},Team view\n{row},as built"
    (checked,) = re.findall("checked: [0-9a-f]{8}", gaps(study, table)[0])
    assert gaps(study, table.replace("0.01", "0.02"), checked) == []
    assert gaps(study, table, "columns: {unused: F}") == []


def test_a_note_below_the_table_of_a_workbook_is_listed(gaps):
    study, header, row = TABLES["lopa"]
    assert len(gaps(study, workbooks.xlsx([header.split(","), row.split(","), [], ["Ask the vendor"]]))) == 1
