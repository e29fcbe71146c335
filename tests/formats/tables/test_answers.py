"""A sheet's own status, yes and no, verdict and severity. Each sheet passes if only its figures are read."""

import pytest

TRIP = "\nfunctions: {X: {mode: low demand, target: SIL 2, subsystems: [{name: s, device: PT}]}}"
FMEDA = "devices: {PT: {type: A, mttr: 8 h, proof_test: 1 year, fmeda: a.csv}}" + TRIP
LOPA = "hazard_files: [a.csv]\n"
TOP = "Consequence,Cause,Frequency (/yr)"


@pytest.mark.parametrize(
    ("header", "cells", "verdict"),
    [
        *(("IPL status", text, None) for text in ("Deferred", "Awaiting MOC", "Partly", "-", "Installed (not tested)")),
        *(("IPL status", text, True) for text in ("Existing", "In service", "Installed and tested")),
        ("Independent?", '"Yes, once the tap is moved"', None),
        ("Independent?", "Yes (own tap)", True),
        ("Sized for this case?", "No", None),
        ("Other safeguards in place", "Rounds", True),
        ("Fouling?", "Yes", None),
        ("Not independent", "X", None),
        ("Common cause?", "Possibly", None),
        ("Safety critical?", "Yes", True),
        ("Existing / New", "New", None),
        ("Existing / New", "Existing", True),
        ("IPL type", "Safeguard (non-IPL)", None),
        ("Justification", "No common parts", True),
        ("Recommendation,Status", "Update the drawing,Open", True),
        ("IPL 2,IPL 2 PFD,IPLs independent?", ",,No", None),
        ("IPL 2,IPL 2 PFD,IPL 2 valid?", ",,No", True),
        ("Valid?,Audited?,Tested?,IPL 2,IPL 2 PFD,Valid?,Audited?,Tested?", "Y,Y,N,,,,,", None),
        ("Valid?,Audited?,Tested?,IPL 2,IPL 2 PFD,Valid?,Audited?,Tested?", "Y,Y,Y,Rounds,,N,N,N", True),
        ("IPL common cause factor", "0.2", None),
        ("Relief PFD (clean service),Relief PFD (dirty service)", "0.01,0.1", None),
        ("IPL PFD (current),IPL PFD (after upgrade)", "0.1,0.01", None),
        ("IPL PFD (dike),IPL PFD (relief)", "0.1,0.01", True),
        ("Risk acceptable?", "No", None),
        ("Risk acceptable?", "Yes", True),
        ("SIF required?", "Yes", None),
        ("SIF required?", "No", True),
        ("Residual risk", "Intolerable", None),
        ("Initial risk", "Intolerable", True),
        *((text, "Yes", None) for text in ("Common cause exists?", "Bypass in place?", "Gap exists?")),
        *((text, "No", True) for text in ("Common cause exists?", "Bypass in place?", "Gap exists?", "MOC required?")),
        *((text, "No", None) for text in ("Common cause excluded?", "Independent and not shared?")),
        *((text, "Yes", True) for text in ("Common cause excluded?", "Human error?", "ALARP demonstrated")),
        ("Meets target without SIF?", "No", None),
        ("Risk acceptable?", "Yes (with recommendations)", None),
        ("Independent?", "Yes - shares its transmitter", None),
        ("Independent?", "Yes - not shared", True),
        ("IPL status", "Installed (bypassed)", None),
        ("IPL status", "Issued for design", None),
        ("Study status", "Issued for design", True),
        ("IPL 1 last test result", "Fail", None),
        ("IPL 1 last test result", "Pass", True),
        ("Comments", "PSV is undersized", None),
        ("Comments", "Not independent of the cause", None),
        ("Comments", "The alarm is not independent", True),
        ("Recommendation,Status", "Install the PSV,Open", None),
        ("Recommendation,Status", "Install the PSV,Closed", True),
    ],
)
def test_a_layer_counts_only_if_the_sheet_affirms_it(passed, header, cells, verdict):
    """The risk is 1e-3 a year with the layer, and 0.1 without it."""
    assert passed(LOPA, f"{TOP},IPL 1,IPL 1 PFD,{header},TMEL", f"Fire,Leak,0.1,PSV,0.01,{cells},2e-3") is verdict


@pytest.mark.parametrize(
    ("header", "first", "second"),
    [
        ("IPL 1 PFD,IPL 2 PFD,IPLs independent?", "0.01,,No", "0.1,0.1,Yes"),
        ("IPL 1 PFD,Valid?,Audited?,IPL 2 PFD,Valid?,Audited?", "0.01,Y,N,,,", "0.1,Y,Y,0.1,Y,Y"),
    ],
)
def test_a_denial_need_not_stand_next_to_its_layer(passed, header, first, second):
    """The first risk is 0.1 a year without its only layer."""
    rows = f"Fire,Leak,0.1,{first},2e-3", f"Spill,Hose,0.1,{second},2e-3"
    assert passed(LOPA, f"{TOP},{header},TMEL", *rows) is None


def test_a_function_may_close_the_gap_that_the_sheet_admits(passed):
    """1e-3 a year falls to 1e-5."""
    study = LOPA + "hazards: {Fire: {protection: {pfd: 0.01}}}"
    assert passed(study, f"{TOP},PSV PFD,TMEL,Risk acceptable?", "Fire,Leak,0.1,0.01,1e-4,No") is True


@pytest.mark.parametrize(
    ("second", "verdict"),
    [("Rupture,5", None), ("Rupture,", None), ("Leak,5", None), ("Spill,2", True), ("Leak,", True)],
)
def test_a_limit_is_borrowed_only_from_the_same_severity(passed, second, verdict):
    """Each row gives 1e-3 a year, which no matrix tolerates at its highest severity."""
    rows = "Leak,2,Outlet blocked,0.1,0.01,1e-2", f"{second},Runaway,0.1,0.01,"
    assert passed(LOPA, "Consequence,Severity,Cause,Frequency (/yr),PSV PFD,TMEL", *rows) is verdict


@pytest.mark.parametrize(("severity", "verdict"), [("3 fatalities", False), ("2-3 deaths", False), ("Fatality", True)])
def test_the_deaths_in_a_severity_count_against_a_societal_limit(passed, severity, verdict):
    """The line allows 2.5e-3 a year for one death, and 8.3e-4 for three. The accident comes at 1e-3."""
    study = LOPA + "hazards: {Fire: {societal: {people: 1, frequency: 2.5e-3 /year, slope: -1}}}"
    assert passed(study, f"{TOP},PSV PFD,TMEL,Severity", f"Fire,Leak,0.1,0.01,2e-3,{severity}") is verdict


@pytest.mark.parametrize(
    ("header", "cells", "verdict"),
    [
        *(("Safety mechanism,DC", f"{text},99%", None) for text in ("Power-on self test", "POST", "Visual inspection")),
        *(("Safety mechanism,DC", f"{text},99%", True) for text in ("Power-on reset", "CRC at boot and cyclic")),
        ("Diagnostic,Execution,DC", "CRC,Once per shift,99%", None),
        ("Diagnostic,Execution,DC", "CRC,Continuous,99%", True),
        ("Diagnostic,SM status,DC", "CRC,Deferred,99%", None),
        ("Diagnostic,SM status,DC", "CRC,Implemented,99%", True),
        ("Diagnostic,Trips the output?,DC", "CRC,No,99%", None),
        ("Safety mechanism disabled?,DC", "Yes,99%", None),
        ("Covered by SM?,DC", "Yes,99%", True),
        ("Safety mechanism,Diagnostic used in application,DC", "Watchdog,0,99%", None),
        ("Detectability,DC", "Undetected,99%", None),
        ("Max DC", "99%", None),
        ("Revealed by proof test,DC", "No,99%", None),
        ("Revealed by proof test,DC", "Yes,99%", True),
        *(("Diagnostic,DC", f"{text},99%", None) for text in ("Watchdog (disabled)", "Not used")),
        ("Diagnostic,Execution,DC", "CRC,Periodic proof test,99%", None),
        ("Fault mask enabled,DC", "Yes,99%", None),
        ("SM availability,DC", "Next revision,99%", None),
        ("SMD,Derated,DC", "N,Y,99%", True),
        ("Start-up test coverage", "99%", False),
    ],
)
def test_a_diagnostic_counts_only_if_it_runs_in_operation(passed, header, cells, verdict):
    """λDU is 50 FIT with the coverage and 5000 FIT without. By λDU·T/2, SIL 2 allows about 2280 FIT."""
    rows = f"Component,Failure mode,Mode rate (FIT),Effect,{header}", f"U1,short,5000,dangerous,{cells}"
    assert passed(FMEDA, *rows) is verdict


@pytest.mark.parametrize("key", ["device_files", "equipment_files"])
@pytest.mark.parametrize(
    ("header", "cell", "verdict"),
    [
        *(("Status", "Bypassed", None), ("Status", "New", True), ("Status", "In service", True)),
        *(("Line monitoring", "No", None), ("Suitable for SIS?", "No", None), ("ATEX", "No", True)),
        *(("MOS active", "Yes", None), ("MOS active", "No", True), ("Bypass status", "Active", None)),
        *(("MOS", "HS-101", True), ("Heat traced", "No", True), ("Fire safe", "Yes", True), ("PST", "No", None)),
        *(("Test overdue", "No", True), ("Test overdue", "Yes", None), ("HART diagnostics monitored", "No", None)),
        *(("Operating mode", "Inhibited", None), ("Remarks", "Multiply by 3 for severe service", None)),
    ],
)
def test_a_devices_row_may_take_its_rates_back(passed, key, header, cell, verdict):
    """With its detected failures undetected, the PFD is 0.026."""
    rows = f"Tag,λDD (FIT),λDU (FIT),Type,MTTR (h),T1 (years),{header}", f"PT,5000,1000,A,8,1,{cell}"
    assert passed(f"{key}: [a.csv]{TRIP}", *rows) is verdict


@pytest.mark.parametrize(("severity", "verdict"), [("2 fatalities", True), ("Multiple fatalities", None)])
def test_deaths_with_no_upper_end_leave_a_societal_limit_open(passed, severity, verdict):
    """The accident comes at 1e-3 a year, which the line allows for up to ten deaths."""
    sheet = f"{TOP},PSV PFD,TMEL,Severity", f"Fire,Leak,0.1,0.01,2e-3,{severity}"
    assert (
        passed(LOPA + "hazards: {Fire: {societal: {people: 1, frequency: 1e-2 /year, slope: -1}}}", *sheet) is verdict
    )
    assert passed(LOPA, *sheet) is True


def test_a_limit_may_stand_before_the_safeguard_and_its_pfd(passed):
    """0.1 a year times 0.01 is below 2e-3."""
    assert passed(LOPA, f"{TOP},TMEL,Safeguard,IPL?,PFD,Session", "Fire,Leak,0.1,2e-3,PSV,Yes,0.01,3") is True


def test_a_part_with_one_mode_has_one_rate(passed):
    """λDU is 50 FIT, and SIL 2 allows about 2280 FIT."""
    rows = "Block,Failure rate (FIT),Failure mode,Distribution,Effect,DC", "CPU,5000,stuck,100%,dangerous,99%"
    assert passed(FMEDA, *rows) is True
