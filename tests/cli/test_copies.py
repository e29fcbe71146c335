"""What a command gives to be put into a study does not pass where the table that it came from would not."""

import pytest

RATINGS = "ID,Failure mode,Severity,Occurrence,Detection\n"


@pytest.mark.parametrize(
    ("kind", "table", "doubt"),
    [
        ("hazards", "Consequence,Cause,Frequency (/year),PSV,Number of pumps\nFire,Leak,6e-4,0.01,4", "pumps"),
        ("devices", "Tag,λDU (FIT),λS (FIT),SFF\nPT,300,900,40 %", "lower SFF"),
    ],
)
def test_a_pasted_item_that_is_in_doubt_is_refused(run, errors, tmp_path, kind, table, doubt):
    (tmp_path / "a.csv").write_text(table, "utf-8")
    status, printed, told = run("table", kind, tmp_path / "a.csv")
    assert (status, doubt in printed, doubt in told) == (0, True, True)
    assert "unsettled" in errors(printed)


def test_the_clean_worksheet_keeps_the_verdict_open_for_a_row_that_was_left_out(run, check, tmp_path):
    (tmp_path / "a.csv").write_text(f"{RATINGS}1,Drips,6,2,2\n2,Bursts,9,9,9", "utf-8")
    assert run("fmeca", tmp_path / "a.csv", "--rows", "2..2", "--report", tmp_path / "clean.xlsx")[0] == 0
    assert check("fmeca: {X: {sheet: clean.xlsx}}")["passed"] is None
