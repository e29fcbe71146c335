"""A figure that is not used raises nothing only if it agrees with what is read. Each sheet passes as it is read."""

import pytest

LOPA = "Consequence,Cause,Frequency (/year),PSV PFD,TMEL,{}\nFire,Leak,0.01,0.01,1e-3,{}"
"""The risk is 1e-4 a year, a tenth of the limit."""
FMEDA = "Component,Failure rate (FIT),Failure mode,Distribution,Effect,{}\nK1,3000,open,90%,safe,{}\n,,welds,10%,{}"
"""λDU is 300 FIT. SIL 2 at one year allows about 2300."""
DEVICE = "devices: {PT: {type: A, mttr: 8 h, proof_test: 1 year, fmeda: {file: a.csv, columns: {%s}}}}"
TRIP = "\nfunctions: {X: {mode: low demand, target: SIL 2, subsystems: [{name: s, device: PT}]}}"


@pytest.fixture
def passed(tmp_path, check):
    def of(study, table):
        (tmp_path / "a.csv").write_text(table, "utf-8")
        return check(study)["passed"]

    return of


@pytest.mark.parametrize(
    ("header", "worse", "agreeing"),
    [
        ("Required RRF", "100", "0.1"),
        ("Required PFD", "0.01", "10"),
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
        ("MTTF dangerous (years)", "5", None),
    ],
)
def test_a_suppliers_figure_is_compared_however_it_is_written(passed, header, cell, expected):
    """300 FIT give a PFD of 1.3e-3 at one year."""
    table = f"Tag,λDU (FIT),λS (FIT),MTTR (h),T1 (years),{header}\nPT,300,900,8,1,{cell}"
    assert passed("device_files: [a.csv]" + TRIP, table) is expected
