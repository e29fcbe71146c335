"""A pass must also hold by what a worksheet itself says of its scales, its limits and its actions."""

import pytest

RATINGS = "ID,Failure mode,Severity,Occurrence,Detection"
MIDDLE = "\n1,Leaks,8,5,3"
GROUPED = RATINGS + ",Severity category,Probability level,Action,Status\n1,Leaks,10,4,3,"
ACTED = RATINGS + ",Recommended action,Action taken,New severity,New occurrence,New detection,Remarks\n1,Leaks,9,6,5,"


def ranged(*tops):
    return "ID,Failure mode,Severity (1-{}),Occurrence (1 to {}),Detection (1–{})".format(*tops)


@pytest.mark.parametrize(
    ("table", "worse"),
    [
        (ranged(5, 5, 5) + "\n1,Leaks,5,5,5", 10 * 10 * 10),
        (ranged(3, 3, 3) + "\n1,Leaks,3,2,2" * 4, 10 * 7 * 7),
        (ranged(10, 5, 3) + MIDDLE, 8 * 10 * 10),
        (RATINGS + ",Safety severity\n1,Leaks,3,5,5,10\n2,Sticks,4,2,2,4", 10 * 5 * 5),
        ("RPN threshold: 100\n\n" + RATINGS + MIDDLE, None),
        ("Maximum acceptable RPN,80\n\n" + RATINGS + MIDDLE, None),
        (RATINGS + MIDDLE + "\n\nNote: RPN >= 120 requires an action", None),
        (RATINGS + ",Risk acceptable?" + MIDDLE + ",No", None),
        (RATINGS + ",Assessment" + MIDDLE + ",Unacceptable", None),
        ("ID,Failure mode,Severity,Occurrence,Detection\n1,Leaks,1 - Critical,6,6\n2,Drips,4 - Minor,2,2", None),
        (GROUPED + "I,B,Add a seal,Rejected", None),
        (GROUPED + "I,B,Risk accepted by the owner,", None),
        (GROUPED + "I,B,None at this time,", None),
        (ACTED + "Add a seal,Rejected - too costly,9,2,2,", 9 * 6 * 5),
        (ACTED + "Add a seal,Not implemented,9,2,2,", 9 * 6 * 5),
        (ACTED + "Add a seal,,9,2,2,Action cancelled", 9 * 6 * 5),
        (ACTED + "None,,9,2,2,", 9 * 6 * 5),
    ],
)
def test_what_the_sheet_says_against_a_pass_withholds_it(asked, table, worse):
    assert asked(table) == (None, [("worksheet", worse)])


@pytest.mark.parametrize(
    ("table", "keys"),
    [
        (ranged(10, 10, 10) + MIDDLE, ""),
        (ranged(5, 5, 5) + "\n1,Leaks,3,2,2", ""),
        (ranged(5, 5, 5) + "\n1,Leaks,4,3,3", "scales: {maximum: 5}, thresholds: {middle: 20, high: 40}"),
        (RATINGS + ",Safety severity\n1,Leaks,3,2,5,10\n2,Sticks,4,2,2,4", ""),
        ("RPN threshold: 120\n\n" + RATINGS + MIDDLE, ""),
        (RATINGS + MIDDLE + "\n\nNote: RPN > 60 is to be watched", ""),
        (RATINGS + ",Risk acceptable?" + MIDDLE + ",Yes", ""),
        (RATINGS + ",Acceptable?,Action,New severity,New occurrence,New detection" + MIDDLE + ",No,Seal,8,2,2", ""),
        (GROUPED + "IV,E,No corrective action required,", ""),
        (GROUPED + "I,B,Acceptance test of each seal,Done", ""),
        (ACTED + "Reject bad seals,Rejected parts are locked away,9,2,2,", ""),
        (ACTED.replace("9,6,5", "9,2,2") + "None,,9,2,2,", ""),
    ],
)
def test_a_sheet_that_meets_its_own_criteria_passes(asked, table, keys):
    assert asked(table, keys) == (True, [])


def test_a_scale_to_five_is_asked_about_once(asked):
    assert asked(ranged(5, 5, 5) + "\n1,Leaks,4,3,3" * 5) == (None, [("scale", 8 * 6 * 6)])


@pytest.mark.parametrize("text", ["Risk accepted", "No corrective action required", "Accept", "No measures taken."])
def test_a_mode_in_group_a_fails_with_an_action_that_is_none_in_a_sheet_and_in_a_study(asked, check, text):
    mode = "id: M, failure: f, severity: 10, occurrence: 4, detection: 3, category: I, probability: B"
    assert check(f"fmeca: {{X: {{modes: [{{{mode}, action: {{text: {text}}}}}]}}}}")["passed"] is False
    assert asked(f"{GROUPED}I,B,{text},") == (False, [])


REVISED = RATINGS + ",Recommended action,%s,New severity,New occurrence,New detection\n1,Leaks,9,6,5,%s,9,2,2"


@pytest.mark.parametrize(
    ("header", "cells", "passed"),
    [
        ("Status", "Add a seal,Not approved", None),
        ("Status", "Add a seal,Closed - no action", None),
        ("Status", "Add a seal,Risk accepted", None),
        ("Action taken", "Add a seal,None", None),
        ("Accepted (Y/N)", "Add a seal,N", None),
        ("Owner", "N/A,Ann", None),
        ("Owner", ",Ann", None),
        ("Status", "Add a seal,Open", True),
        ("Risk accepted", "Add a seal,No", True),
        ("Action taken", ",Seal added", True),
        ("Safeguards", ",Drip tray", True),
    ],
)
def test_lower_ratings_need_an_action_that_stands(asked, header, cells, passed):
    assert asked(REVISED % (header, cells)) == (passed, [] if passed else [("worksheet", 9 * 6 * 5)])


@pytest.mark.parametrize(("after", "passed"), [("10,4,3", False), ("10,3,3", True)])
def test_ratings_that_are_only_repeated_do_not_answer_group_a(asked, after, passed):
    top = RATINGS + ",Severity category,Probability level,New severity,New occurrence,New detection"
    assert asked(f"{top}\n1,Leaks,10,4,3,I,B,{after}")[0] is passed


@pytest.mark.parametrize(
    ("table", "passed"),
    [
        (RATINGS + "\n1,Leaks,2 - Critical,8,6\n2,Drips,4 - Minor,2,2", None),
        (RATINGS + "\n1,Leaks,8,6,1 - Almost impossible", None),
        (RATINGS + "\n1,Leaks,8,6,2 - Remote\n2,Drips,2,2,10 - Almost certain", None),
        (RATINGS.replace("Detection", "Detectability") + "\n1,Leaks,8,6,1 - Very low", None),
        (RATINGS.replace("Severity", "Severity (1 = high; 10 = low)") + "\n1,Leaks,2,8,6", None),
        (RATINGS + "\n1,Leaks,8 - Critical,2 - Remote,1 - Almost certain\n2,Drips,2 - Minor,7 - High,8 - Remote", True),
    ],
)
def test_labels_show_a_reversed_scale(asked, table, passed):
    assert asked(table)[0] is passed


def test_a_rating_of_the_harm_to_people_is_a_severity(asked):
    assert asked(RATINGS + ",Safety\n1,Leaks,3,6,5,9") == (None, [("worksheet", 9 * 6 * 5)])
