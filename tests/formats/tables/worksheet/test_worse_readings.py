"""Each expected rank is the product of the ratings as the sheet's author means them. Above 125 it is high."""

import pytest
import xlsxwriter

LISTS = "Item,Failure mode,Effect,Severity,Cause,Occurrence,Detection"
PLAIN = "Item,Failure mode,Severity,Occurrence,Detection"
ACTED = PLAIN + ",Action,%s,New severity,New occurrence,New detection\nHose,Leaks,%s,Add a guard,%s,%s"
MATRIX = "risk_matrix: {1: LLM, 2: LMM, 3: LMH}"
IN_MARKDOWN = "# Pump\n\n%s\n\n## Modes\n\n|Failure mode|Severity|Occurrence|Detection|\n|-|-|-|-|\n|Leaks|%d|%d|%d|\n"
PASSES = (True, [])


def withheld(worse):
    return None, [("worksheet", worse)]


@pytest.mark.parametrize(
    ("rows", "expected"),
    [
        ("Hose,Leaks,Fire,9,Wear,2,2\n,,Puddle,3,Chafing,6,5", withheld(9 * 6 * 5)),
        ("Hose,Leaks,Puddle,3,Chafing,6,5\nHose,Leaks,Fire,9,Wear,2,2", withheld(9 * 6 * 5)),
        ("Hose,Leaks,Fire,9,Wear,2,2\n,,Puddle,3,Ageing,2,2\n,,,,Chafing,6,5", withheld(9 * 6 * 5)),
        ("Hose,Leaks,Fire,9,Wear,2,2\n,,Puddle,3,Chafing,3,4", PASSES),
        ("Hose,Leaks,Fire,9,Wear,2,2\nTank,Leaks,Puddle,3,Rust,6,5", PASSES),
        ("Hose,Leaks,Fire,9,Wear,2,2\n,,Puddle,3,Wear,6,5", PASSES),
    ],
)
def test_each_cause_may_have_the_gravest_effect_of_its_failure(asked, rows, expected):
    assert asked(f"{LISTS}\n{rows}") == expected


@pytest.mark.parametrize(
    ("first", "second", "passed"), [("9,2,2", "3,6,5", None), ("9,2,2", "3,2,5", True), ("4,2,2", "3,6,5", True)]
)
def test_the_gravest_effect_counts_as_it_is_after_the_actions(asked, first, second, passed):
    rows = f"\nHose,Leaks,Fire,9,Wear,2,2,Shield,{first}\n,,Puddle,3,Chafing,6,5,Sleeve,{second}"
    assert asked(LISTS + ",Action,New severity,New occurrence,New detection" + rows)[0] is passed


@pytest.mark.parametrize(("likelihood", "passed"), [(3, None), (2, True)])
def test_the_gravest_effect_is_looked_up_in_the_risk_matrix(asked, likelihood, passed):
    table = f"Failure mode,Effect,Severity,Cause,Likelihood\nLeaks,Fire,3,Wear,1\n,Puddle,1,Chafing,{likelihood}"
    assert asked(table, MATRIX)[0] is passed


def test_the_gravest_category_counts_for_each_cause(asked):
    rows = "\nHose,Leaks,Fire,9,Wear,1,2,I,E\n,,Puddle,3,Chafing,3,2,IV,B"
    assert asked(LISTS + ",Severity category,Probability level" + rows) == withheld(None)


@pytest.mark.parametrize(
    ("header", "cell", "passed"),
    [
        ("Status", "On hold", None),
        ("Status", "Deferred", None),
        ("Progress", "Postponed", None),
        ("Remarks", "Deferred to phase 2", None),
        ("Action taken", "On hold pending budget", None),
        ("Implemented?", "No", None),
        ("Action implemented (Y/N)", "N", None),
        ("Implemented?", "Not yet", None),
        ("Implemented?", "Yes", True),
        ("Status", "Planned", True),
        ("Remarks", "Bad batches are put on hold", True),
    ],
)
def test_an_action_that_is_put_off_earns_no_pass(asked, header, cell, passed):
    assert asked(ACTED % (header, "9,6,5", cell, "9,2,2")) == (PASSES if passed else withheld(9 * 6 * 5))
    assert asked(ACTED % (header, "9,3,4", cell, "9,2,2")) == PASSES


@pytest.mark.parametrize(("likelihood", "passed"), [(3, None), (2, True)])
def test_an_action_that_is_put_off_is_looked_up_in_the_risk_matrix(asked, likelihood, passed):
    table = f"Failure mode,Severity,Likelihood,Action,Status,New likelihood\nLeaks,3,{likelihood},Guard,On hold,1"
    assert asked(table, MATRIX)[0] is passed


@pytest.mark.parametrize(
    ("header", "cell", "occurrence"),
    [
        ("MTBF (h)", "1000", 7),
        ("MTBF", '"10,000"', 5),
        ("MTTF (years)", "2", 4),
        ("Mean time between failures", "6 months", 6),
        ("MTBF (h)", '"1,000,000"', 0),
        ("MTBF (h)", "500 000", 0),
        ("MTBF (million hours)", "2", 0),
        ("MTBF (years)", "10", 0),
        ("MTBF (h)", "n/a", 0),
    ],
)
def test_a_mean_time_between_failures_may_give_a_higher_occurrence(asked, header, cell, occurrence):
    """The occurrences 4 to 7 begin at 2e-5, 8e-5, 2e-4 and 8e-4 per hour."""
    table = f"{PLAIN},{header}\nHose,Leaks,8,2,5,{cell}"
    assert asked(table) == (withheld(8 * occurrence * 5) if occurrence else PASSES)
    assert asked(table, "columns: {unused: F}") == PASSES


@pytest.mark.parametrize(
    ("note", "expected"),
    [
        ("Scale: 1 (low) to 5 (high)", withheld(8 * 6 * 4)),
        ("Ratings 1-4", withheld(10 * 8 * 5)),
        ("Scores: 1 = none; 2 = minor; 3 = major; 4 = fatal", withheld(10 * 8 * 5)),
        ("All are rated on a 5-point scale", withheld(8 * 6 * 4)),
        ("Severity 1-5; occurrence 1-3; detection 1-3", withheld(8 * 10 * 7)),
        ("Severity 1-10; occurrence 1-10; detection 1-3", PASSES),
        ("Ratings: 1-4 low; 5-7 medium; 8-10 high", PASSES),
        ("Scale: 1 (low) to 10 (high)", PASSES),
        ("Covers pumps 1-4", PASSES),
    ],
)
def test_a_scale_that_is_stated_in_a_note_is_stretched_to_ten(asked, note, expected):
    table = f"{note}\n\n{PLAIN}\nHose,Leaks,4,3,2"
    assert asked(table) == asked(IN_MARKDOWN % (note, 4, 3, 2)) == expected
    assert asked(table, "scales: {maximum: 10}") == PASSES


@pytest.mark.parametrize(("steps", "expected"), [(4, withheld(10 * 8 * 5)), (10, PASSES)])
def test_a_legend_shows_where_the_scale_ends(asked, steps, expected):
    legend = "|Rating|Meaning|\n|-|-|\n" + "".join(f"|{step}|Some words|\n" for step in range(1, steps + 1))
    assert asked(IN_MARKDOWN % (legend, 4, 3, 2)) == expected


def test_a_limit_in_a_paragraph_of_markdown_counts(asked):
    assert asked(IN_MARKDOWN % ("Any RPN above 100\nrequires an action.", 8, 5, 3)) == withheld(None)


@pytest.mark.parametrize(
    "table",
    [
        "RPN threshold: 100\n\nFailure mode,Severity,Detection,Failure rate (FPMH)\nLeaks,8,3,100",
        "RPN threshold: 100\n\n" + ACTED % ("Status", "8,5,3", "Rejected", "8,2,2"),
        "RPN threshold: 100\n\n" + PLAIN + ",Safety severity\nHose,Leaks,3,5,3,8",
        "Ratings 1-5\n\n" + ACTED % ("Status", "5,5,4", "Rejected", "5,1,1"),
        "Ratings 1-5\n\n" + LISTS + "\nHose,Leaks,Fire,5,Wear,1,1\n,,Puddle,1,Chafing,4,3",
        PLAIN + ",Safety severity" + "\nHose,Leaks,1,3,3,5" * 5,
        "Failure mode,Severity,Occurrence,Detection,Failure rate (FPMH),Safety severity\nLeaks,3,2,5,100,9",
    ],
)
def test_two_doubts_are_taken_together(asked, table):
    assert asked(table)[0] is None


@pytest.mark.parametrize(
    ("note", "passed"),
    [
        ("Action is required if RPN > 100", None),
        ("Corrective action required for RPN >= 120", None),
        ("Critical RPN: 100", None),
        ("RPN must be below 120", None),
        ("RPN shall not exceed 100", None),
        ("|RPN|Class|\n|-|-|\n|1-100|Tolerable|\n|>100|Unacceptable|", None),
        ("|Class|RPN range|\n|-|-|\n|Tolerable|1-100|\n|Action required|101-1000|", None),
        ("RPN shall not exceed 120", True),
        ("Acceptable (RPN < 50): 9 modes", True),
        ("|RPN|Class|\n|-|-|\n|50-125|No action required|\n|>125|Unacceptable|", True),
    ],
)
def test_a_limit_counts_in_its_usual_wordings(asked, note, passed):
    assert asked(IN_MARKDOWN % (note, 8, 5, 3))[0] is passed


@pytest.mark.parametrize(("header", "cells"), [("RPN (limit 100)", "120"), ("RPN,RPN limit", "120,100")])
def test_a_limit_in_a_column_counts(asked, header, cells):
    assert asked(f"{PLAIN},{header}\nHose,Leaks,8,5,3,{cells}") == withheld(None)


def test_an_improvement_is_no_scale(asked):
    assert asked(IN_MARKDOWN % ("Detection was reduced from 3 to 1.", 8, 5, 2)) == PASSES


@pytest.mark.parametrize(("count", "expected"), [("6", withheld(8 * 6 * 5)), ("0.05", PASSES)])
def test_failures_a_year_may_give_a_higher_occurrence(asked, count, expected):
    """Six a year are 6.8e-4 per hour, which is the occurrence 6."""
    assert asked(f"{PLAIN},Failures per year\nHose,Leaks,8,2,5,{count}") == expected


@pytest.mark.parametrize(
    "table",
    [
        ACTED % ("Status", "9,6,5", "Not effective", "9,2,2"),
        ACTED % ("Effective?", "9,6,5", "No", "9,2,2"),
        ACTED % ("Status", "9,6,5", "Done", "9,2,2") + "\n,,,,,Add an alarm,Rejected,,,",
        ACTED % ("Status", "3,2,2", "Rejected", "3,1,1") + "\nHose,Bursts,9,6,5,ditto,ditto,9,2,2",
        LISTS + ",Safety severity\nHose,Leaks,Fire,3,Wear,2,2,9\n,,,,Chafing,6,5,",
    ],
)
def test_what_stands_against_a_mode_may_span_several_rows(asked, table):
    assert asked(table) == withheld(9 * 6 * 5)


def test_a_status_that_is_merged_holds_for_each_of_its_rows(tmp_path, check):
    with xlsxwriter.Workbook(tmp_path / "a.xlsx") as book:
        sheet = book.add_worksheet()
        sheet.merge_range("G2:G3", "Rejected")
        table = ACTED % ("Status", "3,2,2", "Rejected", "3,1,1") + "\nHose,Bursts,9,6,5,Add a guard,,9,2,2"
        for number, line in enumerate(table.splitlines()):
            sheet.write_row(number, 0, line.split(","))
    assert check("fmeca: {X: {sheet: a.xlsx}}")["fmeca"]["X"]["passed"] is None


@pytest.mark.parametrize(
    ("logged", "passed"), [("F1|Guard|Rejected", None), ("A1|Add a guard|On hold", None), ("F1|Guard|Done", True)]
)
def test_an_action_may_be_given_up_in_a_list_of_its_own(asked, logged, passed):
    modes = "|ID|Failure mode|Severity|Occurrence|Detection|Action|New occurrence|\n|-|-|-|-|-|-|-|\n"
    log = f"# Actions\n\n|ID|Action|Status|\n|-|-|-|\n|{logged}|"
    assert asked(f"{modes}|F1|Leaks|9|6|5|Add a guard|2|\n\n{log}")[0] is passed


@pytest.mark.parametrize(("status", "expected"), [("On hold", withheld(9 * 6 * 5)), ("Done", PASSES)])
def test_the_gravest_effect_counts_without_an_action_that_is_put_off(asked, status, expected):
    rows = f"\nHose,Leaks,Fire,9,Wear,2,2,,,,,\n,,Puddle,3,Chafing,6,5,Sleeve,{status},3,2,2"
    assert asked(LISTS + ",Action,Status,New severity,New occurrence,New detection" + rows) == expected


@pytest.mark.parametrize(
    ("rows", "passed"),
    [
        ("Hose,Leaks,Fire,9,Wear,4,3\n,,Puddle,3,,,", True),
        ("Hose,Leaks,Puddle,3,Wear,4,3\n,,Fire,9,,,", True),
        ("Hose,Leaks,Puddle,3,Wear,2,2\n,,Stain,2,Chafing,4,4\n,,Fire,9,,,", False),
        ("Hose,Leaks,Puddle,3,Wear,4,3\n,,Fire,9,,TBD,", None),
        ("Hose,Leaks,Puddle,3,Wear,4,3\n,,Fire,9,Chafing,,", None),
        ("Hose,Leaks,Puddle,3,Wear,4,3\n,Bursts,Fire,9,,,", None),
    ],
)
def test_a_further_effect_has_the_worst_cause_of_its_failure(asked, rows, passed):
    assert asked(f"{LISTS}\n{rows}")[0] is passed
