"""A figure that is not used raises nothing only if it agrees with what is read. Each sheet passes as it is read."""

import pytest

from silcase.core.errors import InputError
from silcase.formats.tables.fmeda.table import FMEDA_TABLE
from silcase.formats.tables.mapping import TableMapping, as_keys
from silcase.formats.tables.reading import read_table

LOPA = "Consequence,Cause,Frequency (/year),PSV PFD,TMEL,{}\nFire,Leak,0.01,0.01,1e-3,{}"
"""The risk is 1e-4 a year, a tenth of the limit."""
FMEDA = "Component,Failure rate (FIT),Failure mode,Distribution,Effect,{}\nK1,3000,open,90%,safe,{}\n,,welds,10%,{}"
"""λDU is 300 FIT. SIL 2 at one year allows about 2300."""
DEVICE = "devices: {PT: {type: A, mttr: 8 h, proof_test: 1 year, fmeda: {file: a.csv, columns: {%s}}}}"
TRIP = "\nfunctions: {X: {mode: low demand, target: SIL 2, subsystems: [{name: s, device: PT}]}}"


@pytest.mark.parametrize(
    ("header", "worse", "agreeing"),
    [
        ("Required RRF", "100", "0.1"),
        ("Required RRF", "10-100", "1-10"),
        ("Required RRF", "RRF 100", "see note 2"),
        ("Required RRF", '"1,000"', "< 10"),
        ("Required RRF", "1 in 100", "1 in 1"),
        ("Required RRF", "100:1", "none (action 12)"),
        ("Required RRF", "at least 100", "SIF-101 not needed"),
        ("Required PFD", "1/100", "No. 7"),
        ("Required PFD", "better than 0.01", "OK"),
        ("Required SIL", "needs SIL 2", "not required"),
        ("Total IPLs", "1.5", "1"),
        ("Risk", "5e-3", "12"),
        ("Required SIL", "2*", "<1"),
        ("Required SIL", "1-2", "0 - see action 12"),
        ("Required PFD", "0.01", "10"),
        ("Required PFD", "< 0.01", "> 0.1"),
        ("Required PFD", "1e-2 to 1e-3", "none"),
        ("Gap (orders of magnitude)", "1", "-1"),
        ("Required SIL", "2", "0"),
        ("Target SIL", "SIL 2", "none"),
        ("Risk gap", "0.01", "0.1"),
        ("LOPA ratio", "0.01", "10"),
        ("RRF", "20", "100"),
        ("Pumps installed", "8", ""),
        ("PSV RRF", "10", "100"),
        ("Unmitigated frequency (/year)", "0.4", "0.01"),
        ("Total frequency (/year)", "5e-3", "1e-4"),
        ("Total IPL credits", "1", "2"),
        ("Total tanks", "40", "0"),
        ("Tanks on site", "40", "0"),
        ("Pressure vessels", "40", "0"),
        ("Initiating events", "40", "0"),
        ("Severity (fatalities)", "10", "1"),
    ],
)
def test_a_lopas_further_column_must_agree(passed, header, worse, agreeing):
    found = [passed("hazard_files: [a.csv]", LOPA.format(header, cell)) for cell in (worse, agreeing)]
    assert found == [None, True]


@pytest.mark.parametrize("header", ["Design limit (barg)", "Likelihood category"])
def test_process_data_and_grades_cannot_count(passed, header):
    assert passed("hazard_files: [a.csv]", LOPA.format(header, "4")) is True


@pytest.mark.parametrize(("required", "expected"), [("100", True), ("1000", None)])
def test_a_function_may_give_the_reduction_that_the_sheet_asks_for(passed, required, expected):
    """Its PFD is 1e-6 · 8760 / 2 = 4.4e-3, a factor of 228."""
    study = "devices: {PT: {lambda_du: 1000 FIT, mttr: 8 h, proof_test: 1 year}}\nhazard_files: [a.csv]" + TRIP
    assert passed(study, LOPA.format("SIF,Required RRF", f"X,{required}")) is expected


@pytest.mark.parametrize(
    ("header", "own", "total", "expected"),
    [
        ("Mitigated frequency", "1e-4", "5e-3", None),
        ("Mitigated frequency", "1e-4", "1e-4", True),
        ("Required RRF", "", "50", None),
        ("Required RRF", "", "0.1", True),
    ],
)
def test_so_must_its_row_of_totals(passed, header, own, total, expected):
    assert passed("hazard_files: [a.csv]", f"{LOPA.format(header, own)}\nTotal,,,,,{total}") is expected


@pytest.mark.parametrize(("last", "expected"), [("Dike", True), ("Check valve PFD", None), ("PFD", None)])
def test_a_third_layer_that_equals_the_product_of_two_is_read(passed, last, expected):
    sheet = f"Consequence,Cause,Frequency (/year),BPCS,Alarm,{last},TMEL\nFire,Leak,0.01,0.1,0.1,0.01,1e-5"
    assert passed("hazard_files: [a.csv]", sheet) is expected


@pytest.mark.parametrize(
    ("header", "worse", "agreeing"),
    [
        ("Location", ("K1-K8", ""), ("K1", "")),
        ("SFF", ("45%", ""), ("90%", "")),
        ("SFF", ("> 45%", ""), ("≥ 90%", "")),
        ("Total relays", ("8", ""), ("0", "")),
        ("PMHF (1/h)", ("", "2.5e-6"), ("", "3e-7")),
        ("Low alarm application", ("dangerous", "safe"), ("safe", "dangerous")),
        ("λS (FIT)", ("500", ""), ("2700", "")),
    ],
)
def test_an_fmedas_further_column_must_agree(passed, header, worse, agreeing):
    tables = (FMEDA.format(header, first, f"dangerous,{second}") for first, second in (worse, agreeing))
    assert [passed(DEVICE % "" + TRIP, table) for table in tables] == [None, True]


@pytest.mark.parametrize(
    ("header", "mapping", "expected"),
    [
        ("Failure rate per contact (FIT)", "", None),
        ("Failure rate per contact (FIT)", "quantity: none", True),
        ("Failure rate per component (FIT)", "", True),
        ("Failure rate/FIT", "", True),
    ],
)
def test_a_rate_per_piece_of_a_part_is_in_doubt(passed, header, mapping, expected):
    table = FMEDA.replace("Failure rate (FIT)", header).format("Notes", "", "dangerous,")
    assert passed(DEVICE % mapping + TRIP, table) is expected


@pytest.mark.parametrize(("rate", "expected"), [(9000, None), (1000, True)])
def test_the_modes_must_make_up_the_rate_of_their_part(passed, rate, expected):
    table = f"Part,Part rate (FIT),Failure mode,Mode rate (FIT),Effect\nK1,{rate},open,700,safe\n,,welds,300,dangerous"
    assert passed(DEVICE % "" + TRIP, table) is expected


@pytest.mark.parametrize(
    ("header", "cell", "expected"),
    [
        ("RRF", "20", None),
        ("RRF", "760", True),
        ("PFD", "2.0E-02 (1 yr)", None),
        ("PFD", "1.3E-02 (10 years)", True),
        ("PFD", "> 2.5e-2", None),
        ("PFD", "> 1e-3", True),
        ("PFD", "2.5e-2*", None),
        ("PFD", "2.5E-02 1)", None),
        ("PFD", "2.5e-2 @ 1 year", None),
        ("PFD", "1.3e-2 @ 10 years", True),
        ("PFD", "1) see manual", True),
        ("PFH", "≈ 5e-6", None),
        ("RRF", "< 20", None),
        ("Install year", "2019", True),
        ("MTTF dangerous (years)", "5", None),
    ],
)
def test_a_suppliers_figure_is_compared_however_it_is_written(passed, header, cell, expected):
    """300 FIT give a PFD of 1.3e-3 at one year."""
    table = f"Tag,λDU (FIT),λS (FIT),MTTR (h),T1 (years),{header}\nPT,300,900,8,1,{cell}"
    assert passed("device_files: [a.csv]" + TRIP, table) is expected


@pytest.mark.parametrize(("pfd", "expected"), [("2.5e-2", None), ("1.3e-3", True)])
def test_so_is_that_of_a_tag_whose_rates_stand_elsewhere(passed, pfd, expected):
    """SIL 2 needs a PFD below 1e-2."""
    study = "equipment_files: [a.csv]" + TRIP
    library = "devices: {P30: {lambda_du: 300 FIT, mttr: 8 h}}\n"
    assert passed(library + study, f"Tag,Device,T1 (years),PFD\nPT,P30,1,{pfd}") is expected
    table = f"Tag,Model,λDU (FIT),MTTR (h),T1 (years),PFD\nLT,P30,300,8,1,1.3e-3\nPT,P30,,8,1,{pfd}"
    assert passed(study, table) is expected


@pytest.mark.parametrize(("model", "expected"), [("P30", None), ("P40", True)])
def test_a_certificate_holds_for_every_tag_of_its_model(passed, model, expected):
    table = f"Tag,Model,λDU (FIT),MTTR (h),T1 (years),SIL certificate\nLT,P30,300,8,1,SIL 1\nPT,{model},300,8,1,"
    assert passed("equipment_files: [a.csv]" + TRIP, table) is expected


def test_a_scenario_that_needs_risk_reduction_cannot_have_no_risk(passed):
    sheet = LOPA.replace("Leak,0.01", "Leak,0").format("Required RRF", "100")
    assert passed("hazard_files: [a.csv]", sheet) is None


def test_of_two_columns_of_rates_the_higher_is_offered():
    table = FMEDA.format("λ at 85 °C (FIT)", "24000", "dangerous,")
    with pytest.raises(InputError) as refusal:
        read_table(table.encode(), "a.csv", FMEDA_TABLE, TableMapping(), as_keys("a.csv"))
    assert 'part_rate: "λ at 85 °C (FIT)"' in "".join(each.hint for each in refusal.value.problems)
