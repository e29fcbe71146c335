"""Words beside a figure may show that it earns no credit, or that it is not all. Each sheet passes as it is read."""

import pytest

TRIP = "\nfunctions: {X: {mode: low demand, target: SIL 2, subsystems: [{name: s, device: PT}]}}"
FMEDA = "devices: {PT: {type: A, mttr: 8 h, proof_test: 1 year, fmeda: {file: a.csv, columns: {%s}}}}" + TRIP
"""By λDU·T/2, SIL 2 at one year allows about 2280 FIT."""
LOPA = "hazard_files: [a.csv]"


@pytest.mark.parametrize(
    ("consequence", "verdict"),
    [
        *((text, False) for text in ("As above.", "(as above)", "Ditto.")),
        *((text, None) for text in ("As per above", "Same as scenario 1a", "Same consequence as above", "Refer 1.1")),
        *((text, True) for text in ("Seepage from tank 2", "Asphyxiation of 2 people")),
    ],
)
def test_a_consequence_that_points_to_another_is_no_hazard_of_its_own(passed, consequence, verdict):
    """Each cause gives 1e-3 a year, and both 2e-3."""
    rows = "Fire,Wrong tank,0.1,0.01,1.5e-3", f"{consequence},Wrong ullage,0.1,0.01,1.5e-3"
    assert passed(LOPA, "Consequence,Cause,Frequency (/yr),IPL PFD,TMEL", *rows) is verdict


@pytest.mark.parametrize(("second", "verdict"), [("Tank fire", None), ("Pump fire", True)])
def test_scenarios_with_one_description_may_add_up(passed, second, verdict):
    rows = "1a,Tank fire,Wrong tank,0.1,0.01,1.5e-3", f"1b,{second},Wrong ullage,0.1,0.01,1.5e-3"
    assert passed(LOPA, "Scenario No,Scenario description,Cause,Frequency (/yr),IPL PFD,TMEL", *rows) is verdict


def test_a_further_consequence_of_one_cause_is_not_dropped_for_having_no_layer(passed):
    """Its risk is 0.1 a year."""
    rows = "Outlet blocked,0.1,Flange leak,2,0.01,1e-2", ",,Rupture,5,,"
    assert passed(LOPA, "Cause,Frequency (/yr),Consequence,Severity,PSV PFD,TMEL", *rows) is None


@pytest.mark.parametrize(
    ("header", "cells", "verdict"),
    [
        ("Recommendation,PFD", "Install a trip,0.1", None),
        ("Safeguards (non-IPLs),PFD", "Rounds,0.1", None),
        ("Safeguards (not IPLs),Safeguard PFD", "Rounds,0.1", None),
        ("New IPL PFD", "0.1", None),
        ("IPL 2,IPL 2 PFD", "New trip (action 12),0.1", None),
        ("IPL 2,IPL 2 PFD", "Renewed trip,0.1", True),
        ("Dike,IPL status", "0.1,Out of service", None),
        ("Dike,IPL status", "0.1,In service", True),
        ("Dike,Valid IPL?", "0.1,Invalid", None),
        ("Dike,Valid IPL?", "0.1,✗", None),
        ("Dike,Valid IPL?", "0.1,No - shared sensor", None),
        ("Dike,IPL in service", "0.1,No", None),
        ("Dike,Common cause with IE?", "0.1,Yes", None),
        ("Dike,Common cause with IE?", "0.1,No", True),
        ("Dike,Free of common cause?", "0.1,Yes", True),
        ("Probability of personnel escape", "0.1", None),
        ("Personnel unable to escape", "0.1", True),
        ("Probability of no ignition", "0.1", None),
        ("Enabling condition,EC probability", "Filling,0.1", True),
    ],
)
def test_a_credit_that_the_sheet_denies_withholds_a_pass(passed, header, cells, verdict):
    """The risk is 1e-4 a year with the credit, and 9e-4 or more without it."""
    rows = f"Consequence,Cause,Frequency (/yr),IPL 1,PFD,{header},TMEL", f"Fire,Leak,0.1,PSV,0.01,{cells},2e-4"
    assert passed(LOPA, *rows) is verdict


@pytest.mark.parametrize(
    ("header", "cells", "named", "verdict"),
    [
        ("Component failure rate (FIT),Transient failure rate (FIT)", "20000,18000", "", None),
        ("Component failure rate (FIT),Transient failure rate (FIT)", "20000,0", "", True),
        ("Die FIT,Package FIT", "20000,8000", "part_rate: C", None),
        ("Permanent FIT,Transient FIT", "8000,20000", "part_rate: D", None),
        ("Total FIT,Permanent FIT,Transient FIT", "20000,8000,12000", "part_rate: C", True),
    ],
)
def test_the_kinds_of_fault_of_a_chip_add_up(passed, header, cells, named, verdict):
    """A tenth of the sum is undetected."""
    rows = f"Component,Failure mode,{header},Distribution,Effect,DC", f"CPU,wrong,{cells},100%,dangerous,90%"
    assert passed(FMEDA % named, *rows) is verdict


@pytest.mark.parametrize(
    ("header", "cells", "verdict"),
    [
        ("Safety mechanism,SM implemented (Y/N),DC", "Watchdog,N,99%", None),
        ("Safety mechanism,SM implemented (Y/N),DC", "Watchdog,Y,99%", True),
        ("Diagnostic used in application,DC", "0,99%", None),
        ("Diagnostic,Enabled?,DC", "Watchdog,No,99%", None),
        ("Target DC", "99%", None),
        ("DC safe,DCd", "99%,0%", False),
        ("Safe coverage,Dangerous coverage", "50%,99%", True),
    ],
)
def test_a_coverage_counts_only_if_dangerous_failures_are_detected(passed, header, cells, verdict):
    """λDU is 50 FIT with the coverage, and 5000 FIT without it."""
    rows = f"Component,Failure mode,Mode rate (FIT),Effect,{header}", f"U1,short,5000,dangerous,{cells}"
    assert passed(FMEDA % "", *rows) is verdict


@pytest.mark.parametrize("key", ["device_files", "equipment_files"])
@pytest.mark.parametrize(
    ("header", "cell", "verdict"),
    [
        ("Remarks", "PTC 60 %", None),
        ("Remarks", "SC 1", None),
        ("Remarks", "SC 3", True),
        ("Description", "Transmitter; SIL 1 capable", None),
        ("Restrictions", "useful life 5 years", None),
        ("Route", "2H", True),
    ],
)
def test_a_remark_on_a_devices_row_may_give_a_key(passed, key, header, cell, verdict):
    rows = f"Tag,λS (FIT),λDU (FIT),Type,MTTR (h),T1 (years),{header}", f"PT,3000,1000,A,8,1,{cell}"
    assert passed(f"{key}: [a.csv]{TRIP}", *rows) is verdict
