"""With severity 9 and detection 5, 3 or 5 FPMH have the RPN 90, and 30 FPMH or more are high."""

import pytest

TOP = "Item,Failure mode,Severity,Detection,"


@pytest.fixture
def read(tmp_path, check):
    def of(table, keys=""):
        (tmp_path / "a.csv").write_text(TOP + table, encoding="utf-8")
        return check(f"fmeca: {{X: {{sheet: a.csv, {keys}}}}}")["fmeca"]["X"]

    return of


@pytest.mark.parametrize("header", ["Failure mode rate", "Mode failure rate"])
def test_the_rate_of_a_mode_is_not_multiplied_by_its_ratio_again(read, header):
    found = read(f"Mode ratio,{header} (FPMH)\nPump,Leaks,9,5,0.1,30")
    assert (found["passed"], found["max_rpn"]) == (False, 9 * 4 * 5)


@pytest.mark.parametrize(
    "table",
    [
        "Qty,Failure rate (FPMH)\nHose,Leaks,9,5,24,5",
        "Environment factor,Failure rate (FPMH)\nHose,Leaks,9,5,12,5",
        "Part λ (FPMH),Mode ratio,Failure rate (FPMH)\nPump,Leaks,9,5,300,0.1,30",
        "Mode ratio,Failure rate (FPMH)\nPump,Leaks,9,5,0.1,30\nPump,Stops,3,2,0.9,270",
        "Occurrence,Mode ratio,Failure rate (FPMH)\nPump,Stops,3,2,5,0.5,300\n,Leaks,9,5,2,0.5,",
    ],
)
def test_a_rate_that_may_be_higher_withholds_the_pass(read, table):
    found = read(table)
    assert (found["passed"], [each["code"] for each in found["questions"]]) == (None, ["worksheet"])


@pytest.mark.parametrize(
    ("table", "keys"),
    [
        ("Qty,Failure rate (FPMH)\nHose,Leaks,9,5,1,5", ""),
        ("Qty,Failure rate (FPMH)\nHose,Leaks,9,5,24,5", "columns: {unused: Qty}"),
        ("Qty,Each,Failure rate (FPMH)\nHose,Leaks,9,5,20,0.25,5", ""),
        ("Mode ratio,Failure rate (FPMH)\nPump,Leaks,9,5,0.1,30\nPump,Stops,3,2,0.9,30", ""),
    ],
)
def test_a_rate_that_is_clear_passes(read, table, keys):
    assert read(table, keys)["passed"]
