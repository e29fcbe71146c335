"""A line above a table gives the unit of its rates only if it is about them all."""

import pytest

from tests.support import near

LOPA = "Consequence,Initiating event,Frequency,IPL 1 PFD\nFire,overfill,0.1,0.1\n"
DEVICES = "Name,λDU\nvalve,0.5\n"
VALVE = "device_files: [t.csv]\nfunctions: {F: {mode: high demand, subsystems: [{name: s, device: valve}]}}"


@pytest.mark.parametrize(
    "line",
    [
        "Tolerable frequency: 1e-5 /year",
        "Target frequency 1e-5 per year",
        "Tolerable frequencies: 1e-5 /year",
        "Frequency of the top event = 1e-4 /year",
    ],
)
def test_a_limit_above_a_lopa_is_not_the_unit_of_its_frequencies(errors, tmp_path, line):
    (tmp_path / "t.csv").write_text(f"{line}\n{LOPA}", "utf-8")
    assert "`0.1` has no unit" in errors("hazard_files: [t.csv]")


@pytest.mark.parametrize("line", ["Total failure rate 2500 FIT", "Demand rate per year", "λ = 1e-9 /h"])
def test_one_rate_above_a_device_table_is_not_the_unit_of_the_others(errors, tmp_path, line):
    (tmp_path / "t.csv").write_text(f"{line}\n\n{DEVICES}", "utf-8")
    assert "`0.5` has no unit" in errors(VALVE)


@pytest.mark.parametrize(
    "line",
    [
        "Project 4711: all rates in 1e-6/h",
        "Failure rates: 1e-6/h",
        "Table 3 Failure rate (1e-6/h)",
        "Failure rate x 1e-6/h",
        "Low demand failure rates per million hours",
    ],
)
def test_a_line_about_all_rates_is_their_unit(check, tmp_path, line):
    (tmp_path / "t.csv").write_text(f"{line}\n\n{DEVICES}", "utf-8")
    assert check(VALVE)["functions"]["F"]["pfh"] == near(5e-7)


@pytest.mark.parametrize(("limit", "passed"), [("0.1", False), ("20", True)])
def test_a_power_of_ten_in_a_header_applies_to_the_unit_of_the_line(check, tmp_path, limit, passed):
    """The risk is 0.01 a year."""
    table = LOPA.replace("PFD", "PFD,Tolerable frequency (x10^-3)").replace("0.1\n", f"0.1,{limit}\n")
    (tmp_path / "t.csv").write_text(f"All frequencies per year\n{table}", "utf-8")
    assert check("hazard_files: [t.csv]")["passed"] is passed


@pytest.mark.parametrize(("named", "unit"), [("(x10^-6)", "/1e6 h"), ("(FPMH) at 40 °C", "fpmh")])
def test_a_unit_within_a_header_is_the_guess_and_is_not_overridden(check, errors, tmp_path, named, unit):
    """5e-6 /h misses SIL 2, and 5 FIT meets it."""
    table = f"Part,Failure mode,Mode rate {named},Effect\nK1,welds,5,dangerous\nK1,open,50,safe"
    (tmp_path / "t.csv").write_text(table, "utf-8")
    study = "devices: {v: {fmeda: {file: t.csv%s}}}\n"
    study += "functions: {F: {mode: high demand, target: SIL 2, subsystems: [{name: s, device: v}]}}"
    assert f"mode_rate: {unit}" in errors(study % "")
    assert check(study % ", rate_unit: FIT")["passed"] is None
    assert check(study % f", units: {{mode_rate: {unit}}}")["functions"]["F"]["pfh"] == near(5e-6)
