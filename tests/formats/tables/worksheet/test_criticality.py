"""Each expected group is that of the matrix in the manual, for the classes as their author means them."""

import pytest

RATED = "Item,Failure mode,Severity,Occurrence,Detection,"
BOTH = RATED + "Severity class,Probability level"
WITHHELD = (None, ["worksheet"])
PASSES = (True, [])


@pytest.mark.parametrize(
    ("rows", "expected"),
    [
        ("Brake,Fails,10,4,2,IV - Catastrophic,C", WITHHELD),
        ("Brake,Fails,10,4,2,4 (Catastrophic),C", WITHHELD),
        ("Brake,Fails,10,4,2,IV,C\n\nNote: IV = catastrophic; I = insignificant", WITHHELD),
        ("Brake,Fails,10,4,2,IV,C\nDoor,Sticks,4,3,2,II,D", WITHHELD),
        ("Brake,Fails,8,7,2,II,E (Almost certain)", WITHHELD),
        ("Brake,Fails,8,7,2,II,E\n\nNote: A = improbable; E = frequent", WITHHELD),
        ("Brake,Fails,8,7,2,II,E\nLamp,Out,2,1,2,IV,A", WITHHELD),
        ("Brake,Fails,10,6,2,IV - Catastrophic,E - Frequent", WITHHELD),
        ("Brake,Fails,10,1,2,IV - Catastrophic,E", PASSES),
        ("Brake,Fails,10,1,2,I,E\nLamp,Out,2,7,2,IV,A\n\nNote: I = catastrophic; A = frequent", PASSES),
    ],
)
def test_a_pass_must_hold_where_the_classes_count_up_to_the_worst(codes_asked, rows, expected):
    assert codes_asked(f"{BOTH}\n{rows}") == expected


def test_classes_that_are_restated_are_judged_as_they_are_meant(codes_asked):
    table = BOTH + "\nBrake,Fails,10,4,2,IV,C\nDoor,Sticks,4,3,2,II,D"
    assert codes_asked(table, "values: {category: {IV: I, II: III}}")[0] is False


@pytest.mark.parametrize(
    "headers", ["Hazard category,Hazard probability", "Category,Level", "Criticality category,Frequency", "Cat.,Level"]
)
@pytest.mark.parametrize(("level", "expected"), [("B", WITHHELD), ("E", PASSES)])
def test_a_category_or_a_level_counts_under_any_header(codes_asked, headers, level, expected):
    assert codes_asked(f"{RATED}{headers}\nBrake,Fails,10,6,2,I,{level}") == expected


def test_a_category_and_a_level_may_share_a_cell(codes_asked):
    table = RATED + "Hazard risk index\nBrake,Fails,10,6,2,I-B"
    assert (codes_asked(table), codes_asked(table, "columns: {unused: F}")) == (WITHHELD, PASSES)


@pytest.mark.parametrize(
    ("cells", "expected"),
    [
        ("I,,", WITHHELD),
        ("I,TBD,", WITHHELD),
        (",B,", WITHHELD),
        ("IV,,", PASSES),
        ("-,B,", PASSES),
        ("I,,Duplicate it", PASSES),
    ],
)
def test_half_a_cell_of_the_matrix_may_be_in_group_a(codes_asked, cells, expected):
    assert codes_asked(f"{BOTH},Action\nLamp,Out,2,6,2,IV,B,\nBrake,Fails,10,6,2,{cells}") == expected


@pytest.mark.parametrize(("hours", "expected"), [(20000, WITHHELD), (100, PASSES)])
def test_a_column_of_operating_times_gives_the_level(codes_asked, hours, expected):
    """5e-6 /h gives 0.095 and 0.0005, and category I is in group A from 0.001."""
    header = "Item,Failure mode,Severity,Detection,Severity class,Failure rate (FIT),Operating time (h)"
    assert codes_asked(f"{header}\nBrake,Fails,10,2,I,5000,{hours}") == expected


@pytest.mark.parametrize(
    ("header", "cell"),
    [("MTBF (h)", "200000"), ("Probability per flight hour", "5e-6"), ("Annual probability", "0.04")],
)
@pytest.mark.parametrize(("time", "expected"), [("1 year", WITHHELD), ("100 h", PASSES)])
def test_an_unused_rate_gives_a_level_over_the_operating_time_of_the_study(codes_asked, header, cell, time, expected):
    """About 0.04 in a year, and 0.0005 in 100 h."""
    assert (
        codes_asked(f"{RATED}Severity class,{header}\nBrake,Fails,10,3,2,I,{cell}", f"operating_time: {time}")
        == expected
    )


def test_the_gravest_category_counts_for_a_cause_whose_rate_gives_its_level(codes_asked):
    header = "Item,Failure mode,Effect,Severity,Severity class,Cause,Failure rate (FIT),Detection"
    rows = "\nHose,Leaks,Fire,9,I,Wear,10,2\n,,Puddle,3,IV,Chafing,5000,2"
    assert codes_asked(header + rows, "operating_time: 1 year") == WITHHELD


@pytest.mark.parametrize("text", ["No recommendation", "N/A - RPN below limit"])
def test_words_that_decline_an_action_do_not_answer_group_a(codes_asked, text):
    assert codes_asked(f"{BOTH},Recommended action\nBrake,Fails,10,6,2,I,B,{text}") == WITHHELD
