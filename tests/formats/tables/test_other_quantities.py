"""A column whose header names another quantity earns no pass. Rates are illustrative."""

import pytest

FMEDA = """
devices: {R: {mttr: 8 h, proof_test: 1 year, type: A, sc: 3, fmeda: a.csv}}
functions: {X: {mode: low demand, target: SIL 2, subsystems: [{name: s, device: R}]}}
"""


@pytest.mark.parametrize(
    ("header", "cell", "passed"),
    [
        ("Bund PFD", "0.1", True),
        ("Occupancy (fraction of year)", "0.1", True),
        ("PSV test interval", "0.5", None),
        ("Alarm test (years)", "0.5", None),
        ("Bund λDU", "2e-6", None),
        ("Gas alarm coverage", "30%", None),
        ("Personnel absent", "0.1", None),
        ("Final PFD", "0.01", None),
    ],
)
def test_a_lopa_credit_must_be_a_chance_of_failure(tmp_path, check, header, cell, passed):
    """Without it the risk is 0.1 · 0.01 = 1e-3 a year, and with 1 − 0.3 or 1 − 0.1 it is above the limit too."""
    table = f"Consequence,Cause,Frequency (/yr),PSV PFD,{header},TMEL\nFire,Leak,0.1,0.01,{cell},6e-4"
    (tmp_path / "a.csv").write_text(table, encoding="utf-8")
    assert check("hazard_files: [a.csv]")["passed"] is passed


@pytest.mark.parametrize(("header", "passed"), [("TMEL (per year)", True), ("TMEL (per plant life)", None)])
def test_a_limit_must_be_per_time(tmp_path, check, header, passed):
    """Over 25 years, 1e-3 a year is 2.5e-2."""
    (tmp_path / "a.csv").write_text(f"Consequence,Cause,Frequency (/yr),PSV PFD,{header}\nFire,Leak,0.1,0.01,0.01")
    assert check("hazard_files: [a.csv]")["passed"] is passed


@pytest.mark.parametrize(
    ("header", "cell", "passed"),
    [
        ("DC", "90%", True),
        ("Self-test coverage", "90%", True),
        ("Detected? (Y/N)", "Yes", True),
        ("Detectable by on-line diagnostics", "Yes", True),
        ("Test coverage", "90%", None),
        ("Operator coverage", "90%", None),
        ("Detected during maintenance", "Yes", None),
        ("Detected on demand", "Yes", None),
        ("Detected in test", "Yes", None),
    ],
)
def test_an_fmeda_detection_must_be_a_diagnostic(tmp_path, check, header, cell, passed):
    """With none, the PFD is 6e-6 · 8760 / 2 = 2.6e-2."""
    table = (
        f"Component,Failure rate (FIT),Failure mode,Distribution,Effect,{header}\nK1,6000,welds,100%,dangerous,{cell}"
    )
    (tmp_path / "a.csv").write_text(table)
    assert check(FMEDA)["passed"] is passed
