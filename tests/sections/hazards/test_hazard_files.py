"""Each LOPA worksheet is written here, and its frequencies are multiplied out by hand."""

import pytest

import silcase
from tests.support import near

TOP = "Consequence,Cause,Frequency (/year),"
TRIP = "functions: {trip: {mode: low demand, subsystems: [{name: s, pfd: 2e-3}]}}\n"


@pytest.fixture
def hazards(tmp_path, check):
    def read(text, more=""):
        (tmp_path / "a.csv").write_text(text, "utf-8")
        return check(f"hazard_files: a.csv\n{more}")["hazards"]

    return read


@pytest.mark.parametrize(
    "text",
    [
        TOP + "Alarm,Relief valve,Ignition\nFire,Leak,0.2,0.1,0.01,0.5",
        TOP + "IPL 1,IPL 1 PFD,IPL 2,IPL 2 PFD,Occupancy\nFire,Leak,0.2,Patrol,0.1,Valve,1e-2,50 %",
        TOP + "IPL 1 RRF,IPL 2 RRF,Enabling condition\nFire,Leak,0.2,10,100,0.5",
        TOP + "IPL 1 PFD,IPL 1 RRF,Total PFD,SIF PFD,Non-IPL safeguard\nFire,Leak,0.1,1e-3,1000,1e-3,0.01,0.1",
        TOP + "Dike,Intermediate likelihood\nFire,Leak,0.004,0.01,4e-5\n,Spill,0.006,0.01,6e-5",
        TOP + "BPCS,Relief valve\nFire,Leak,0.1,0.001,0.01",
        TOP + "Relief valve\nFire,BPCS loop fails,0.0876,1.1415525e-3",
        "Impact event,Initiating event,,Protection layers,\n,Description,Frequency (/yr),Alarm,PSV\n"
        "Fire,Leak,0.1,0.1,0.01",
    ],
)
def test_a_worksheet_reads_the_same_in_its_usual_forms(hazards, text):
    assert hazards(text)["Fire"]["risk"] == pytest.approx(1e-4, rel=1e-3)


def test_the_strictest_limit_counts_for_the_sum_and_where_none_is_stated(hazards):
    found = hazards(TOP + "TMEL\nFire,Leak,4e-7,1e-4\nfire,Spill,4e-7,7e-7\nFlood,Rain,2e-6,")
    assert [(each["tolerable_risk"], each["passed"]) for each in found.values()] == [(near(7e-7), False)] * 2


def test_a_scenario_that_sounds_like_a_header_is_kept(hazards):
    assert hazards("Hazard,Cause,Frequency\nHazard A,Cause 1,0.1 /yr\n,Leak,0.2 /yr")["Hazard A"]["risk"] == near(0.3)


def test_a_function_protects_only_the_scenarios_that_name_it(hazards):
    rows = TOP + "SIF\nFire,Leak,0.1,trip\nFire,Spill,0.001,"
    assert hazards(rows + "trip", TRIP)["Fire"]["risk"] == near(0.101 * 2e-3)
    assert hazards(rows, TRIP)["Fire"]["risk"] == near(0.1 * 2e-3 + 0.001)


def test_the_study_adds_to_a_hazard_of_the_worksheet(hazards):
    more = TRIP + "hazards: {Fire: {exposed: staff, protection: {function: trip}}}"
    found = hazards(TOP + "Alarm\nFire,Leak,0.2,0.1", more)["Fire"]
    assert (found["risk"], found["passed"]) == (near(4e-5), True)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("Consequence,Cause,Frequency\nFire,Leak,0.1", "has no unit"),
        (TOP + "Alarm\nFire,Leak,0.1,0", "may mean no credit"),
        (TOP + "IPL credits\nFire,Leak,0.1,2", "not a fraction"),
        (TOP + "Alarm\nFire,Leak,0.1,0.1\nFire,Spill,,0.1", "has no frequency"),
        (TOP + "Alarm\nFire,Leak,0.1,#N/A", "holds the error"),
        (TOP + "Alarm,Dike,Mitigated frequency\nFire,Leak,0.1,0.1,0.01,0.01", "give only 1e-4"),
    ],
)
def test_what_could_earn_false_credit_is_refused(hazards, text, cause):
    with pytest.raises(silcase.InputError, match=cause):
        hazards(text)
