"""A threat that takes its rate from an FMECA's worksheet shares the doubts on that worksheet."""

import pytest

NOTE, ANSWER = "All rates x 1000\n", "accepted: {worksheet: The note is out of date.},"


@pytest.mark.parametrize(
    ("note", "on_fmeca", "on_hazard", "passed"),
    [("", "", "", True), (NOTE, "", "", None), (NOTE, ANSWER, "", True), (NOTE, "", ANSWER, True)],
)
def test_a_note_that_multiplies_the_rates_withholds_the_hazard(check, tmp_path, note, on_fmeca, on_hazard, passed):
    """60 FIT behind a PFD of 0.01 is 5.3e-6 a year, against a limit of 1e-5."""
    rows = "id,failure mode,failure rate (FIT),detection,severity\nM1,seizes,60,2,3\nM2,leaks,140,2,3\n"
    (tmp_path / "modes.csv").write_text(note + rows)
    found = check(f"""
        fmeca: {{pump: {{{on_fmeca} sheet: modes.csv}}}}
        hazards: {{H: {{{on_hazard} threats: [{{name: t, mode: pump.M1, barriers: [{{name: b, pfd: 0.01}}]}}]}}}}
    """)
    assert found["hazards"]["H"]["passed"] is passed
