"""What a table says beside the columns that are read. Each study passes as the table is read."""

import pytest
import xlsxwriter

RATES, PT = "Tag,λDU (FIT),λS (FIT),MTTR (h),T1 (years)", "\nPT,300,900,8,1"
FMEDA = "Part,Failure mode,Mode rate (FIT),Effect{}\nK1,open,900,safe{}\nK1,welds,300,dangerous{}"
TRIP = "\nfunctions: {X: {mode: low demand, target: SIL 2, subsystems: [{name: s, device: PT}]}}"
STUDIES = {
    "devices": "device_files: [{file: a.csv%s}]" + TRIP,
    "tags": "equipment_files: [{file: a.csv%s}]" + TRIP,
    "fmeda": "devices: {PT: {mttr: 8 h, proof_test: 1 year, fmeda: {file: a.csv%s}}}" + TRIP,
    "lopa": "hazard_files: [{file: a.csv%s}]",
}


def with_column(kind, header, cell):
    if kind == "fmeda":
        return FMEDA.format(f",{header}", f",{cell}", f",{cell}")
    if kind == "lopa":
        return f"Consequence,Cause,Frequency (/year),PSV,{header}\nX,Leak,0.0006,0.01,{cell}"
    return f"{RATES},{header}{PT},{cell}"


@pytest.fixture
def passed(tmp_path, check):
    def of(study, table, mapping=""):
        (tmp_path / "a.csv").write_text(table, "utf-8")
        return check(STUDIES.get(study, study).replace("%s", mapping))["passed"]

    return of


@pytest.mark.parametrize("kind", STUDIES)
@pytest.mark.parametrize(("header", "cell"), [("Derating", "3"), ("Zuschlag", "40 %"), ("Wear-out", "5 years")])
def test_unknown_figures_withhold_a_pass_until_they_are_named_as_unused(passed, kind, header, cell):
    table = with_column(kind, header, cell)
    assert (passed(kind, table), passed(kind, table, f", columns: {{unused: {header}}}")) == (None, True)


@pytest.mark.parametrize("kind", STUDIES)
@pytest.mark.parametrize(
    ("header", "cell"),
    [
        ("Price (EUR)", "1200"),
        ("Drawing no.", "4711"),
        ("Max. (bar)", "16"),
        ("Rev", "3"),
        ("Package", "0603"),
        ("Checked by", "AB"),
        ("Derating", "0"),
        ("# Derating", "3"),
    ],
)
def test_figures_that_cannot_count_withhold_nothing(passed, kind, header, cell):
    assert passed(kind, with_column(kind, header, cell)) is True


@pytest.mark.parametrize(
    ("header", "cell", "expected"),
    [
        ("SIL (HFT=0)", "1", None),
        ("SIL (HFT=0)", "2", True),
        ("SIL (HFT=1)", "3", True),
        ("Required SIL", "1", True),
        ("Certificate", "SIL 1 by report 23", None),
        ("Certificate", "SIL 2 by report 13", True),
        ("Min. HFT", "1", None),
        ("HFT", "0", True),
        ("Temperature factor", "2", None),
        ("Residual (FIT)", "9000", None),
        ("MTTFd (years)", "2", None),
        ("PFDavg", "2e-2", None),
        ("PFDavg", "1.3e-3", True),
        ("Element", "complex", None),
    ],
)
def test_a_suppliers_further_claim_is_asked_only_if_it_could_lose_the_pass(passed, header, cell, expected):
    """The SFF is 75 %, so as type B one channel allows SIL 1."""
    assert passed("devices", with_column("devices", header, cell)) is expected


@pytest.mark.parametrize("kind", ["devices", "fmeda"])
@pytest.mark.parametrize(
    ("note", "expected"),
    [
        ("Suitable up to SIL 1", None),
        ("Suitable up to SIL 2", True),
        ("Type B element", None),
        ("Proof test coverage: 50 %", None),
        ("Maximum proof test interval: 6 months", None),
    ],
)
def test_so_is_one_in_a_note(passed, kind, note, expected):
    table = FMEDA.format("", "", "") if kind == "fmeda" else RATES + PT
    assert passed(kind, f"{note}\n\n{table}") is expected


def test_a_key_on_the_device_settles_the_note_of_its_fmeda(passed):
    study = STUDIES["fmeda"].replace("mttr", "test_coverage: 90 %, mission: 10 years, mttr")
    assert passed(study, "Proof test coverage: 90 %\n\n" + FMEDA.format("", "", "")) is True


@pytest.mark.parametrize(("target", "expected"), [("SIL 1", True), ("SIL 2", None)])
def test_a_blank_below_type_b_is_type_b_at_worst(passed, target, expected):
    table = f"{RATES},Type\nPA,300,900,8,1,B{PT},"
    assert passed(STUDIES["devices"].replace("SIL 2", target), table) is expected


@pytest.mark.parametrize("channels", ["PT-1, PT-2", "PT-2, PT-1"])
def test_a_tag_in_doubt_is_not_lumped_with_a_sound_one_of_its_kind(passed, channels):
    study = f"""
        devices: {{P: {{lambda_du: 900 FIT, mttr: 8 h, proof_test: 1 year}}}}
        equipment_files: [a.csv]
        functions:
          X: {{mode: low demand, target: SIL 3,
              subsystems: [{{name: s, voting: 1oo2, beta: 5 %, channels: [{channels}]}}]}}
    """
    assert passed(study, "Tag,Device,Derating\nPT-1,P,\nPT-2,P,3") is None


def test_the_service_of_a_tag_is_not_its_service_life(passed):
    assert passed("tags", with_column("tags", "Service", "Separator inlet")) is True


@pytest.mark.parametrize(
    ("header", "safe", "dangerous"),
    [
        (["Mode rate (FIT)", "Effect"], [310, "safe"], [100, "dangerous"]),
        (["λS (FIT)", "λDU (FIT)"], [310, 0], [0, 100]),
    ],
)
def test_a_safe_mode_that_is_merged_over_three_rows_does_not_lend_its_sff(check, tmp_path, header, safe, dangerous):
    """310/410 is 76 %, which allows type B only SIL 1. Counted three times it is 90.3 %."""
    with xlsxwriter.Workbook(tmp_path / "a.xlsx") as book:
        sheet = book.add_worksheet()
        sheet.write_row(0, 0, ["Part", "Failure mode", *header, "Output"])
        for column, cell in enumerate(["Regulator", "no output", *safe]):
            sheet.merge_range(1, column, 3, column, cell)
        sheet.write_column(1, 4, "ABC")
        sheet.write_row(4, 0, ["CPU", "hangs", *dangerous, "A"])
    study = "devices: {PT: {type: %s, mttr: 8 h, proof_test: 1 year, fmeda: a.xlsx}}" + TRIP
    assert (check(study % "B")["passed"], check(study % "A")["passed"]) == (None, True)
