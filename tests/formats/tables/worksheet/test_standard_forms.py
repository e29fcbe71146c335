"""The forms of the standards, as their authors fill them in. A rank above 125 is high."""

import pytest

from silcase.formats.tables.worksheet.reader import read_worksheet

WITHHELD = (None, ["worksheet"])
PASSES = (True, [])


def modes_of(table):
    return read_worksheet(table.encode(), "a.csv").modes


@pytest.mark.parametrize("header", ["FAILURE EFFECT PROBABILITY (β)", "Failure effect probability (beta)"])
def test_the_failure_effect_probability_is_no_occurrence(header):
    modes = modes_of(f"Item,Failure mode,Severity,Detection,{header}\nPump,Stops,9,6,1\nPump,Leaks,4,3,0.5")
    assert [(mode.occurrence, mode.effect_probability) for mode in modes] == [(None, 1), (None, 0.5)]


def test_a_title_block_that_touches_the_header_is_no_part_of_it():
    table = (
        "Product: PCDU,,System: EPS,,Subsystem: LCL\n"
        "ID,Item/block,Function,Failure mode,Failure cause,Failure effects a. Local,Compensating provisions,S,O\n"
        "1.1,Switch,Feed the load,Open,Wear,No power,Second switch,2,2"
    )
    assert [mode.component for mode in modes_of(table)] == ["Switch"]


@pytest.mark.parametrize(
    ("header", "cell", "expected"),
    [
        ("Status", "Decision pending", WITHHELD),
        ("Status", "Closed - not required", WITHHELD),
        ("Status", "Closed without action", WITHHELD),
        ("Status", "Completed - rejected", WITHHELD),
        ("State", "Hold", WITHHELD),
        ("Actions taken", "Not done", WITHHELD),
        ("Actions taken", "Not approved by management", WITHHELD),
        ("Actions taken", "Dropped due to cost", WITHHELD),
        ("Comments", "Not feasible", WITHHELD),
        ("Verification result", "Failed", WITHHELD),
        ("Verification", "Fail-safe test passed", PASSES),
        ("Status", "Implementation pending", PASSES),
        ("Status", "Completed - camera rejects bad parts", PASSES),
        ("Action taken / status", "Auto-reject installed", PASSES),
        ("Status", "Closed; no action outstanding", PASSES),
        ("Safe state", "Hold last value", PASSES),
    ],
)
def test_a_rank_of_288_needs_an_action_that_stands(codes_asked, header, cell, expected):
    table = f"Failure mode,S,O,D,Action,{header},New S,New O,New D\nCrack,8,6,6,Add a camera,{cell},8,3,3"
    assert codes_asked(table) == expected


VDA = "Failure mode,S,O,D,DFMEA AP,Preventive action,Detection action,Status,New S,New O,New D\n"


@pytest.mark.parametrize(
    ("row", "expected"),
    [
        ("Wears,8,4,5,M,None,Test to failure,Completed,8,4,1", PASSES),
        ("Wears,8,4,5,M,None,None,Completed,8,4,1", WITHHELD),
        ("Wears,8,4,5,M,None,Test to failure,Not implemented,8,4,1", WITHHELD),
    ],
)
def test_a_detection_action_needs_no_preventive_one(codes_asked, row, expected):
    assert codes_asked(VDA + row) == expected


@pytest.mark.parametrize(
    ("row", "expected"),
    [
        ("Cracks,10,4,3,H,None,None,,,,", WITHHELD),
        ("Cracks,10,4,3,H,Thicker ring,,Not implemented,,,", WITHHELD),
        ("Cracks,10,4,3,H,,Test to failure,Completed,,,", PASSES),
        ("Cracks,10,2,3,L,None,None,,,,", PASSES),
    ],
)
def test_a_priority_that_the_sheet_calls_high_needs_an_action_whatever_the_rank(codes_asked, row, expected):
    assert (codes_asked(VDA + row), codes_asked(VDA + row, "columns: {unused: E}")) == (expected, PASSES)


@pytest.mark.parametrize(
    ("header", "first", "second", "expected"),
    [
        ("Ref Des", "R1", "R2", PASSES),
        ("Mission phase", "Ground", "Flight", PASSES),
        ("Mission phase", "All", "Flight", WITHHELD),
        ("Mission phase", "Flight", "", WITHHELD),
        ("Designator", "R1-R4", "R2", WITHHELD),
    ],
)
def test_a_cause_cannot_have_the_effect_of_another_part_or_phase(codes_asked, header, first, second, expected):
    """With the graver effect the first cause would rank 9·4·5 = 180."""
    rows = f"{first},Resistor,Open,Overload,Lamp off,2,4,5\n{second},Resistor,Open,Crack,No trip,9,2,3"
    assert codes_asked(f"{header},Item,Failure mode,Cause,Effect,S,O,D\n{rows}") == expected


@pytest.mark.parametrize(
    ("legend", "expected"),
    [
        ("Catastrophic,IV\nInsignificant,I", WITHHELD),
        ("Note: catastrophic = IV; insignificant = I", WITHHELD),
        ("Catastrophic,I\nCritical,II\nMarginal,III\nMinor,IV", PASSES),
    ],
)
def test_a_legend_may_give_the_word_before_its_class(codes_asked, legend, expected):
    table = "ID,Item,Failure mode,Severity class,Probability level,S,O,D\n1,Pump,Stops,IV,C,8,3,3\n\nLegend\n"
    assert codes_asked(table + legend) == expected


@pytest.mark.parametrize(("occurrence", "expected"), [(5, WITHHELD), (4, PASSES)])
def test_a_note_may_say_that_a_rank_needs_an_action(codes_asked, occurrence, expected):
    assert codes_asked(f"Any RPN > 100 needs a mitigation\nFailure mode,S,O,D\nOverheats,6,{occurrence},4") == expected
