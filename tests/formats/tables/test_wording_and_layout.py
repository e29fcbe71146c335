"""Figures that a header announces and the cells only word, and parts or consequences that several columns name.

With a test each year, one channel has a PFD of λDU · 4380 h, so SIL 2 ends at about 2280 FIT.
"""

import pytest

TRIP = "\nfunctions: {X: {mode: low demand, target: SIL 2, subsystems: [{name: s, device: D}]}}"
FMEDA = "devices: {D: {type: A, mttr: 8 h, proof_test: 1 year, fmeda: {file: a.csv%s}}}" + TRIP
DEVICES = "device_files: [{file: a.csv%s}]" + TRIP
LOPA = "hazard_files: [{file: a.csv%s}]"
MODES = "Failure mode;Distribution;Effect"


@pytest.fixture
def passed(tmp_path, check):
    def of(study, table, mapping=""):
        (tmp_path / "a.csv").write_text(table, "utf-8")
        return check(study.replace("%s", mapping))["passed"]

    return of


def relay(header, cell):
    """Its λDU is 300 FIT."""
    return f"Component;{header};Base rate (FIT);{MODES}\nRelay;{cell};1000;open;70%;safe\n;;;welds;30%;dangerous"


@pytest.mark.parametrize(("header", "mark"), [("Effect", "DD"), ("Effect;Detected", "dangerous;yes")])
@pytest.mark.parametrize(
    ("coverage", "expected"), [("Low (60%)", None), ("≥ 60 %", None), ("Medium", None), ("High (99%)", True)]
)
def test_a_coverage_in_words_is_not_taken_for_100_percent(passed, header, mark, coverage, expected):
    """40 % of 9000 FIT is 3600 FIT, and 1 % is 90 FIT."""
    table = f"Part;Failure mode;Mode rate (FIT);{header};DC\nU1;stuck;9000;{mark};{coverage}"
    table += f"\nU2;open;100;{'DU' if mark == 'DD' else 'dangerous;no'};-"
    assert (passed(FMEDA, table), passed(FMEDA, table, ", columns: {unused: DC}")) == (expected, True)


@pytest.mark.parametrize(
    ("header", "cell", "expected"),
    [("Detected (%)", "60", None), ("Detected (%)", "100", True), ("Diagnostic effectiveness", "60%", None)],
)
def test_nor_is_a_coverage_under_another_header(passed, header, cell, expected):
    table = f"Part;Failure mode;Mode rate (FIT);Effect;{header}\nU1;stuck;9000;DD;{cell}\nU2;open;100;DU;"
    assert passed(FMEDA, table) is expected


@pytest.mark.parametrize(
    ("header", "cell", "expected"),
    [
        ("Qty", "x8", None),
        ("Qty", "x1", True),
        ("Derating", "×8", None),
        ("Effectiveness", "Low (60%)", None),
        ("Designator", "K1-K8", None),
        ("Designator", "K1", True),
        ("Failure rate (1/h)", "8e-6", None),
        ("Failure rate (1/h)", "1e-6", True),
        ("Total", "8000", None),
        ("Total", "1000", True),
    ],
)
def test_a_column_that_may_raise_the_rate_withholds_a_pass_however_it_is_worded(passed, header, cell, expected):
    assert passed(FMEDA, relay(header, cell)) is expected


@pytest.mark.parametrize(("name", "expected"), [("", None), ("Relay", None), ("〃", None), ("Fuse", True)])
def test_a_quantity_is_not_lost_where_each_mode_has_its_own_base_rate(passed, name, expected):
    """8 · 400 FIT is 3200 FIT."""
    table = f"Component;Qty;Failure mode;Base rate (FIT);Effect\nRelay;8;open;900;safe\n{name};;welds;400;dangerous"
    assert passed(FMEDA, table) is expected


@pytest.mark.parametrize(
    ("header", "first", "second", "expected"),
    [("Qty;Component", "8;R1", ";K1", None), ("Component;Qty", "R1;8", "K1;", True)],
)
def test_a_quantity_beside_a_block_may_be_that_of_all_its_parts(passed, header, first, second, expected):
    """8 · 300 FIT is 2400 FIT."""
    table = f"Block;{header};Base rate (FIT);{MODES}\nOutput;{first};10;open;100%;safe\n;{second};1000;open;70%;safe"
    assert passed(FMEDA, table + "\n;;;;welds;30%;dangerous") is expected


@pytest.mark.parametrize(
    ("first", "expected"), [("K2;;;;", None), ("K1;;;;", True), ("Relays;;;;", True), ("K2;2000;;;", False)]
)
def test_a_part_with_no_modes_does_not_vanish_into_its_block(passed, first, expected):
    """K1 has 600 FIT. With no modes, all 2000 FIT of K2 are dangerous."""
    table = f"Block;Component;Base rate (FIT);{MODES}\nOutput;{first}\nOutput;K1;2000;open;70%;safe"
    assert passed(FMEDA, table + "\n;;;welds;30%;dangerous") is expected


@pytest.mark.parametrize(
    ("note", "expected"),
    [("SFF: 45 %", None), ("Safe failure fraction (SFF);0.45", None), ("SFF: 70 %", True), ("Target SFF: 45 %", True)],
)
def test_an_fmeda_is_held_to_the_sff_that_it_states(passed, note, expected):
    """Below 60 %, one channel of type A allows SIL 1 [IEC61508-2, table 2]."""
    assert passed(FMEDA, f"{note}\n\n{relay('Designator', 'K1')}") is expected


@pytest.mark.parametrize(
    ("header", "cell", "expected"),
    [
        ("Proof test (/year)", "0.25", None),
        ("Proof test (1/year)", "0.25", None),
        ("Proof tests per year", "0.25", None),
        ("Proof tests per year", "1", True),
        ("T1/year", "0.25", True),
        ("Proof test interval / years", "0.25", True),
    ],
)
def test_tests_per_year_are_not_taken_for_years(passed, header, cell, expected):
    """A test in four years gives 1000 FIT a PFD of 0.0175."""
    table = f"Name;λDU (FIT);λS (FIT);MTTR (h);{header}\nD;1000;3000;8;{cell}"
    assert passed(DEVICES, table, ", columns: {proof_test: E}") is expected
    assert passed(DEVICES, table, ", columns: {proof_test: E}, units: {proof_test: years}") is True


@pytest.mark.parametrize(
    ("header", "expected"), [("Junction box", True), ("I/O channel", True), ("Channel count", None)]
)
def test_the_wiring_of_an_instrument_withholds_nothing(passed, header, expected):
    table = f"Name;λDU (FIT);λS (FIT);MTTR (h);T1 (years);{header}\nD;1000;3000;8;1;12"
    assert passed(DEVICES, table) is expected


@pytest.mark.parametrize(
    ("header", "cell", "expected"),
    [
        ("No. of hoses", "40 hoses", None),
        ("No. of hoses", "1 hose", True),
        ("Enabling factor", "x40", None),
        ("Corporate limit", "<1e-5", None),
    ],
)
def test_a_count_or_a_limit_of_a_lopa_counts_however_it_is_worded(passed, header, cell, expected):
    """The risk is 1e-4 a year as it is read."""
    table = f"Consequence;Cause;Frequency (/year);PSV PFD;TMEL;{header}\nFire;Leak;0.01;0.01;1e-3;{cell}"
    assert passed(LOPA, table) is expected


@pytest.mark.parametrize(
    ("header", "expected"),
    [
        ("Frequency (per km per year)", None),
        ("Frequency (/km/yr)", None),
        ("Frequency per hose (1/year)", None),
        ("Frequency per year (1/yr)", True),
        ("Frequency/likelihood (events/year)", True),
        ("Frequency / likelihood (per year)", True),
    ],
)
def test_a_frequency_per_length_or_item_is_not_that_of_the_whole(passed, header, expected):
    table = f"Consequence;Cause;{header};PSV PFD;TMEL\nFire;Leak;0.01;0.01;1e-3"
    assert (passed(LOPA, table), passed(LOPA, table, ", columns: {frequency: C}")) == (expected, True)


@pytest.mark.parametrize(("second", "expected"), [("", None), ("〃", None), ("Spill", True), ("-", True)])
def test_a_blank_in_a_second_column_of_consequences_is_the_one_above(passed, second, expected):
    """Each gives 7e-4 a year, and the two together 1.4e-3."""
    table = "Hazard;Consequence;Cause;Frequency (/year);PSV PFD;TMEL\nHigh level;Fire;Leak;0.07;0.01;1e-3"
    assert passed(LOPA, f"{table}\nHigh pressure;{second};Rupture;0.07;0.01;1e-3") is expected


@pytest.mark.parametrize("mark", ["do.", "-do-"])
def test_an_abbreviated_ditto_is_no_hazard_of_its_own(passed, mark):
    table = "Consequence;Cause;Frequency (/year);PSV PFD;TMEL\nFire;Leak;0.07;0.01;1e-3"
    assert passed(LOPA, f"{table}\n{mark};Rupture;0.07;0.01;1e-3") is False
