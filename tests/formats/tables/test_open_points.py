"""What a table leaves open withholds a pass, and what merely stands beside it does not. Each table passes as read."""

import io
import zipfile

import pytest
import xlsxwriter

import silcase
from silcase.formats.tables.files import read_sheets
from silcase.formats.tables.lopa.table import LOPA_TABLE
from silcase.formats.tables.mapping import TableMapping
from silcase.formats.tables.reading import read_table
from tests.support import near

OF_DEVICES = "worksheet"
TRIP = "functions: {X: {mode: low demand, target: SIL 2, subsystems: [{name: s, device: PT}]}}\n"
HAZARDS = "hazard_files: [{file: a.dat%s}]\n"
FROM_FMEDA = "devices: {PT: {fmeda: {file: a.dat%s}, type: A, mttr: 8 h, proof_test: 1 year}}\n" + TRIP
DEVICES = "device_files: [{file: a.dat%s}]\n" + TRIP
TAGS = "equipment_files: [{file: a.dat%s}]\ndevices: {P: {lambda_du: 900 FIT, mttr: 8 h, proof_test: 1 year}}\n" + TRIP
MODES = "fmeca: {X: {sheet: a.dat%s}}"

LAYERS, LEAK = "Consequence,Cause,Frequency (/year),Alarm,PSV", "\nFire,Leak,0.006,0.1,0.01"
LOPA = LAYERS + LEAK
FOREIGN_LOPA = "Folge,Ursache,Häufigkeit,Schutz\nFire,Spill,0.1,0.1"
PARTS = "Part,Part rate (FIT),Failure mode,Distribution,Effect,DC"
FMEDA = PARTS + "\nK1,2000,open,70 %,safe,\nK1,2000,welds,30 %,dangerous,"
FOREIGN_FMEDA = "Bauteil,Ausfallrate,Ausfallart,Anteil,Wirkung\nK2,9000,klebt,1,gefährlich"
BY_MODE = "Part,Failure mode,Mode rate (FIT),Effect\n"
RATES, PT = "Tag,λDU (FIT),λS (FIT),MTTR (h),T1 (years)", "\nPT,300,900,8,1"
RATINGS = "ID,Failure mode,Severity,Occurrence,Detection"
ACTED = RATINGS + ",Action,New severity,New occurrence,New detection\n"
ASIDES = {
    "Front": "Safety study\nProject,Unit 100,Document,4711\nRevision,2,Date,2024-03-04",
    "Issues": "Rev,Date,Change,By,Checked\n0.1,2024-01-05,Draft,AB,CD\n1,2024-03-04,First issue,AB,CD",
    "IPL library": "Layer,Source,PFD,RRF\nRelief valve,CCPS,0.01,100",
    "Tolerance": "Class,Harm,Limit\nC3,One death,1e-5",
    "Summary": "Item,Kind,Figure,Share\nFire,Leak,6e-6,0.6",
}


def workbook(sheets):
    """A cell that starts with ~ is struck through."""
    stream = io.BytesIO()
    with xlsxwriter.Workbook(stream, {"strings_to_numbers": True}) as book:
        struck = book.add_format({"font_strikeout": True})
        for name, text in sheets.items():
            sheet = book.add_worksheet(name)
            for row, line in enumerate(text.splitlines()):
                for column, cell in enumerate(line.split(",")):
                    sheet.write(row, column, cell.lstrip("~"), struck if cell.startswith("~") else None)
    return stream.getvalue()


@pytest.fixture
def results(tmp_path, check):
    def of(study, table, mapping=""):
        (tmp_path / "a.dat").write_bytes(workbook(table) if isinstance(table, dict) else table.encode())
        found = check(study % (mapping and f", {mapping}"))
        sections = ("hazards", "functions", "fmeca", "populations")
        return {name: item for section in sections for name, item in found.get(section, {}).items()}

    return of


def verdicts(items):
    return {(each["passed"], *(asked["code"] for asked in each["questions"])) for each in items.values()}


@pytest.mark.parametrize(
    ("study", "table", "mapping"),
    [
        (HAZARDS, {"A": LOPA, "B": FOREIGN_LOPA}, ""),
        (HAZARDS, {"A": LOPA, "B": "Folge,Ursache,Häufigkeit\nFire,Spill,2"}, ""),
        (HAZARDS, f"{FOREIGN_LOPA}\n{LOPA}", ""),
        (HAZARDS, {"A": f"{FOREIGN_LOPA}\n{LOPA}"}, "sheet: A"),
        (HAZARDS, LOPA + "\n,Spill,0.1,,", "rows: 2..2"),
        (HAZARDS, LOPA + "\nFlood,Rain,TBD,,", "rows: 2..2"),
        (HAZARDS, f"{LOPA}\n{LAYERS}\nFire,Spill,0.1,,", "rows: 2..2"),
        (HAZARDS, LOPA + "\nToxic cloud,,,0.1,", ""),
        (HAZARDS, LOPA + "\nSee 1.1,Spill,0.006,0.1,0.01", ""),
        (HAZARDS, f"{LAYERS},Target (/yr){LEAK},1e-6", ""),
        (HAZARDS, "Tolerable frequency:,0.000001\n" + LOPA, ""),
        (HAZARDS, LOPA + "\nNote: the tolerable frequency is 1E-06 a year", ""),
        (HAZARDS, f"{LAYERS},Number of pumps{LEAK},4", ""),
        (HAZARDS, f"{LAYERS},Persons exposed{LEAK},4", ""),
        (HAZARDS, f"{LAYERS},TMEL,RRF\nFire,Leak,0.1,0.1,0.01,1e-5,10", ""),
        (HAZARDS, f"{LAYERS},PFD needed\nFire,Leak,0.1,0.1,0.01,0.1", ""),
        (HAZARDS, f"{LAYERS},Recommended IPL\nFire,Leak,0.1,0.1,0.01,0.01", ""),
        (HAZARDS, f"{LAYERS},IPL 3,IPL 3 PFD\nFire,Leak,0.1,0.1,0.01,Trip (proposed),0.01", ""),
        (HAZARDS, f"{LAYERS},Operator response time (h)\nFire,Leak,0.02,0.1,0.01,0.25", ""),
        (HAZARDS, f"{LAYERS},Independent?{LEAK},No", ""),
        (HAZARDS, "Consequence,Cause,Frequency (/year),IPL 1,IPL 2,TMEL\nFire,Leak,1,1,1,5", ""),
        (HAZARDS, f"{LAYERS},Tolerable (years)\nFire,Leak,0.1,0.1,1,100000", ""),
        (HAZARDS, {"A": LOPA.replace("0.01", "~0.01")}, ""),
        (HAZARDS, LAYERS + "\nFire,Leak,0.00,0.1,", ""),
        (HAZARDS, f"Hazard scenario,{LAYERS}\nA,Fire,Leak,0.006,0.1,0.01\nB,Fire,Spill,0.006,0.1,0.01", ""),
        (MODES, RATINGS + "\n1,Bursts,1 - Catastrophic,7,7\n2,Drips,9 - Minor,2,2", ""),
        (MODES, {"A": RATINGS + "\n1,Bursts,1,7,7", "Scale": "Rating,Severity\n1,Catastrophic\n10,Negligible"}, ""),
        (MODES, {"A": ACTED + "1,Bursts,9,7,7,~Add trip,~9,~2,~2"}, ""),
        (HAZARDS, LOPA + "\nPage 2\n,Spill,0.006,0.1,0.01", ""),
        (MODES, f"{RATINGS}\n1,Drips,6,2,2\n{RATINGS}\n2,Bursts,9,9,9", "rows: 2..2"),
        (MODES, {"A": RATINGS + "\n1,Drips,6,2,2\n2,Hums,6,2,2", "B": RATINGS + "\n3,Bursts,9,9,9"}, "rows: 3.."),
        (
            MODES,
            {
                "A": "ID,Failure mode,Severity,Failure rate (1/h),Detection\n1,Drips,6,1e-9,2",
                "B": "Nr,Fel,Allvar,Intensitet,Uppt\nX,Brister,9,1e-3,9",
            },
            "",
        ),
        (FROM_FMEDA, FMEDA.replace("DC", "DC,λDU") + ",600\nTotal,,,,,,9000", ""),
        (FROM_FMEDA, {"A": FMEDA, "B": FOREIGN_FMEDA}, ""),
        (FROM_FMEDA, FMEDA + "\nK2,9000,welds,100 %,dangerous,", "rows: 2..3"),
        (FROM_FMEDA, FMEDA + "\nK2,TBD,welds,100 %,dangerous,", "rows: 2..3"),
        (FROM_FMEDA, FMEDA.replace("DC", "DC,Stress factor") + ",8", ""),
        (FROM_FMEDA, FMEDA.replace("DC", "DC,Number") + ",8", ""),
        (FROM_FMEDA, BY_MODE + "K1,open,500,safe\nK1,open,500,safe\nK1,welds,500,dangerous", ""),
        (FROM_FMEDA, {"A": BY_MODE + "~K1,~open,~900,~safe\nK2,welds,500,dangerous"}, ""),
        (
            FROM_FMEDA,
            {
                "A": BY_MODE + "K1,open,2000,safe\nK1,welds,100,dangerous",
                "B": BY_MODE + "K1,open,100,safe\nK1,welds,500,dangerous",
            },
            "",
        ),
        (FROM_FMEDA, "Part,Failure mode,Mode rate (FIT),λS (FIT),λDU (FIT)\nK1,x,9000,900,\nK2,x,10,0,10", ""),
        (FROM_FMEDA, {"A": PARTS + "\nK1,9000,welds,1,dangerous,~0.99"}, ""),
        (FROM_FMEDA, BY_MODE.replace("FIT", "1/h") + "K1,open,0.00001,safe\nK1,welds,0.00000,dangerous", ""),
        (FROM_FMEDA, "Part,Failure mode,λS (FIT),λSPF (FIT),λRF (FIT)\nK1,x,900,10,9000", "columns: {lambda_du: D}"),
        (DEVICES, f"{RATES},Max SIL{PT},1", ""),
        (DEVICES, f"{RATES},Complexity{PT},B", ""),
        (DEVICES, f"{RATES},Lifetime (years){PT},0.5", ""),
        (DEVICES, f"{RATES},SFF{PT},40 %", ""),
        (DEVICES, {"A": RATES + PT.replace("300", "~300")}, ""),
        (DEVICES, RATES.replace("FIT", "1/h") + "\nPT,0.00000,0.00001,8,1", ""),
        (TAGS, "Tag,Device,Periodicity (months)\nPT,P,48", ""),
        (TAGS, {"A": "Tag,Device\nPT,P", "B": "Tag,Proof test (months)\nPT,48"}, ""),
        (TAGS, f"{RATES},Max SIL{PT},1", ""),
        (FROM_FMEDA, FMEDA + "\nK2,,,,,", ""),
        (FROM_FMEDA, FMEDA.replace("DC", "Qty") + "\nOptocoupler,,,,,2", ""),
        (FROM_FMEDA, FMEDA.replace("DC", "DC,Dangerous (%)").replace("safe,", "safe,,50") + ",100", ""),
        (FROM_FMEDA, FMEDA.replace("DC", "DC,Safe (%)").replace("safe,", "safe,,50") + ",0", ""),
        (FROM_FMEDA, FMEDA.replace("DC", "DC,λD") + ",9000", ""),
        (FROM_FMEDA, FMEDA.replace("K1", "K1-K8"), ""),
        (FROM_FMEDA, FMEDA.replace("K1", '"K1, K2, K3, K4"'), ""),
        (FROM_FMEDA, PARTS.replace("DC", "Qty") + "\nK1,2000,welds,30 %,dangerous,\nK1,2000,open,70 %,safe,8", ""),
        # Without the safe mode the SFF is 40 %. With it both safe and dangerous, it would still be 62 %.
        (FROM_FMEDA, {"A": BY_MODE + "K1,open,400,safe\nK1,drift,590,~safe\nK1,welds,10,dangerous"}, ""),
        (DEVICES, f"{RATES},Type\nPA,300,900,8,1,B\nPB,300,900,8,1,{PT},", ""),
        (DEVICES, f"{RATES},SC\nPA,300,900,8,1,1{PT},", ""),
        (DEVICES, f"{RATES},PTC,Mission (years)\nPA,300,900,8,1,60 %,20{PT},,", ""),
        (TAGS, "Tag,Device,Proof test (months)\nPA,P,48\nPT,P,", ""),
        (DEVICES, RATES + PT + "\nNote: the proof test coverage is 70 % for all devices", ""),
        (DEVICES, "All devices are type B\n" + RATES + PT, ""),
        (FROM_FMEDA, FMEDA.replace("K1", "Relay (8x)"), ""),
        (FROM_FMEDA, FMEDA.replace("DC\n", "DC\nInput channel (x8)\n"), ""),
        (FROM_FMEDA, PARTS + ",Safety mechanism\nK1,9000,welds,1,dangerous,99 %,none", ""),
        (FROM_FMEDA, PARTS + ",Diagnostic\nK1,9000,welds,1,dangerous,99 %,Readback (planned)", ""),
        (HAZARDS, LAYERS + "\n1.1 Fire,Leak,0.006,0.1,0.01\n1.2 Fire,Spill,0.006,0.1,0.01", ""),
        (HAZARDS, "Consequence,Cause,Frequency (/year),Generic PFD,Claimed PFD\nFire,Leak,0.006,0.01,0.1", ""),
        (MODES, ACTED.strip() + ",Status\n1,Bursts,9,7,7,Add trip,6,2,2,Rejected", ""),
        (MODES, "Rates x 1000\nID,Failure mode,Severity,Failure rate (FIT),Detection\n1,Drips,6,1,2", ""),
        (HAZARDS, f"{LAYERS},Frequency after IPLs (/year)\nFire,Leak,0.1,0.1,0.01,1e-4", ""),
        (HAZARDS, f"{LAYERS},Likelihood with all safeguards\nFire,Leak,0.1,0.1,0.01,1e-4", ""),
        (HAZARDS, f"{LAYERS},Enabled frequency\nFire,Leak,0.05,0.1,0.01,0.05", ""),
        (HAZARDS, f"{LAYERS},Fatalities per year\nFire,Leak,0.1,0.1,0.01,1e-4", ""),
        (HAZARDS, f"{LAYERS},Immediate ignition,Delayed ignition\nFire,Leak,0.5,0.1,0.01,0.1,0.1", ""),
        (HAZARDS, f"{LAYERS},Ignition,Occupancy,Conditional modifiers\nFire,Leak,2,0.1,0.01,0.1,0.1,0.01", ""),
        (HAZARDS, "Consequence,Cause,Frequency (/year),IPL 1 PFD,IPL 1 credit\nFire,Leak,5e-4,0.1,0.1", ""),
        (HAZARDS, f"{LAYERS},Risk after mitigation\nFire,Leak,0.1,0.1,0.01,1e-4", ""),
        (HAZARDS, f"{LAYERS},Mitigation effectiveness\nFire,Leak,0.02,0.1,0.01,30 %", ""),
        (HAZARDS, f"{LAYERS},Length (km){LEAK},50", ""),
        (FROM_FMEDA, PARTS + ",Diagnostic method\nK1,9000,welds,1,dangerous,99 %,Annual proof test", ""),
        (FROM_FMEDA, FMEDA.replace("DC", "DC,Proof test coverage") + ",50 %", ""),
        (HAZARDS, "All frequencies x 10\n" + LOPA, ""),
        (HAZARDS, LOPA + "\nFrequencies are per month", "rows: 2..2"),
    ],
)
def test_what_could_overturn_a_pass_is_asked(results, study, table, mapping):
    code = "worksheet" if study in (HAZARDS, MODES) else OF_DEVICES
    assert verdicts(results(study, table, mapping)) == {(None, code)}


@pytest.mark.parametrize(
    ("study", "table", "mapping"),
    [
        (HAZARDS, {"A": LOPA, **ASIDES}, ""),
        (HAZARDS, {"A": LOPA, "B": FOREIGN_LOPA}, "sheet: A"),
        (HAZARDS, f"{ASIDES['Front']}\n{LOPA}", ""),
        (HAZARDS, LOPA + "\nTotal,,0.006\nApproved by,AB\n\nLegend\nPSV,Relief valve,0.01", "rows: 2..2"),
        (HAZARDS, "Tolerable frequency:,1e-5\n" + LOPA, ""),
        (HAZARDS, f"{LAYERS},Frequency modifier,Ignition likelihood{LEAK},0.5,0.1", ""),
        (HAZARDS, f"{LAYERS},Frequency after IPLs{LEAK},6e-6", "columns: {unused: F}"),
        (HAZARDS, f"{LAYERS},Ignition,Occupancy,Conditional modifier{LEAK},0.1,0.1,0.5", ""),
        (HAZARDS, f"{LAYERS},SIS PFD{LEAK},0.1", ""),
        (HAZARDS, f"{LAYERS},Personnel at risk,Relief valve unavailability{LEAK},0.5,0.1", ""),
        (FROM_FMEDA, FMEDA.replace("DC", "DC,Proof test coverage") + ",100 %", ""),
        (FROM_FMEDA, FMEDA.replace("DC", "DC,Proof test coverage") + ",50 %", "columns: {unused: G}"),
        (HAZARDS, f"No.,Severity,Number of IPLs,Required RRF,SIL,{LAYERS}\n7,4,2,0.6,0,{LEAK[1:]}", ""),
        (HAZARDS, f"{LAYERS},Number of pumps{LEAK},4", "columns: {unused: F}"),
        (HAZARDS, f"{LAYERS},RRF\nFire,Leak,0.05,0.1,0.01,10", "columns: {layer_3: RRF}"),
        (HAZARDS, "Consequence,Cause,Frequency (/year),PFD\nFire,Leak,0.006,0.001", ""),
        (HAZARDS, f"{LAYERS},Dike,Dike independent?{LEAK},,No", "columns: {layer_3: Dike}"),
        (HAZARDS, {"A": LOPA + "\n~Fire,~Spill,~0.001,~0.1,~0.01"}, ""),
        (MODES, {"A": RATINGS + "\n1,Drips,1,7,7", "Scale": "Rating,Severity\n10,Catastrophic\n1,Negligible"}, ""),
        (MODES, RATINGS + "\n1,Bursts,1 - Catastrophic,2,6", "values: {severity: {1 - Catastrophic: 10}}"),
        (MODES, {"A": RATINGS + "\n1,Drips,6,2,2\n~2,~Leaks,~6,~3,~3"}, ""),
        (FROM_FMEDA, {"A": FMEDA, **ASIDES, "BOM": "Ref,Kind,Count\nK1,Relay,1"}, ""),
        (FROM_FMEDA, {"A": FMEDA, "B": FOREIGN_FMEDA}, "sheet: A"),
        (FROM_FMEDA, {"A": FMEDA, "B": FMEDA}, ""),
        (FROM_FMEDA, FMEDA.replace("DC", "DC,λDU") + ",600\nTotal,,,,,,600", ""),
        (HAZARDS, f"{LAYERS},Action status{LEAK},Not started\nTotal,,,0.1,0.01", ""),
        (HAZARDS, LAYERS + "\nFire\n,Leak,0.006,0.1,0.01\nFlood\n,Rain,0.006,0.1,0.01", ""),
        (MODES, {"A": RATINGS + "\n1,Drips,6,2,2", "B": "Rating,Occurrence\n10,Frequent\n1,Almost impossible"}, ""),
        (FROM_FMEDA, FMEDA + "\nTotal,2000\nK2,10,welds,100 %,dangerous,", "rows: 2..3"),
        (FROM_FMEDA, BY_MODE + "Relay,open,500,safe\nRelay,open,500,safe\nRelay,welds,500,dangerous", ""),
        (FROM_FMEDA, BY_MODE + "K1,open,900,safe\nK1,welds,0.00,dangerous", ""),
        (DEVICES, f"{RATES},SFF,Rev,Weight (kg),MTBF (years){PT},75 %,B,3,90", ""),
        (DEVICES, f"{RATES},Max SIL{PT},\nXV,300,900,8,1,1", ""),
        (DEVICES, f"{RATES},Max SIL{PT},2", "columns: {sc: F}"),
        (DEVICES, {"A": RATES + PT, **ASIDES}, ""),
        (TAGS, {"A": "Tag,Device,SIL\nPT,P,2", "B": "Tag,Range (bar)\nPT,48"}, ""),
        (FROM_FMEDA, FMEDA.replace("DC\n", "DC\nOutput stage\nK1 Relay\n") + "\nSIL2 is claimed\nPage 1", ""),
        (FROM_FMEDA, FMEDA.replace("DC", "Qty") + "\nK2,,,,,0", ""),
        (FROM_FMEDA, FMEDA.replace("DC", "Safety related") + "\nTP1,,,,,no", ""),
        (FROM_FMEDA, FMEDA.replace("DC", "DC,Dangerous (%),λD").replace("safe,", "safe,,0%,0") + ",100%,600", ""),
        (FROM_FMEDA, FMEDA.replace("K1", "Connector X8"), ""),
        (FROM_FMEDA, PARTS + ",Safety mechanism\nK1,9000,welds,1,dangerous,99 %,Readback", ""),
        (HAZARDS, LAYERS + "\n1.1 Fire,Leak,0.006,0.1,0.01\n1.2 Flood,Rain,0.006,0.1,0.01", ""),
        (MODES, ACTED.strip() + ",Status\n1,Bursts,9,7,7,Add trip,6,2,2,Done\n2,Hums,2,2,2,Pad,2,1,1,Rejected", ""),
        (FROM_FMEDA, FMEDA.replace("K1", "K1-K8"), "columns: {quantity: none}"),
        (DEVICES, f"{RATES},Type,PTC,Mission (years)\nPA,300,900,8,1,B,60 %,20{PT},-,n/a,", ""),
        (DEVICES, f"{RATES},Type,PTC\nPA,300,900,8,1,A,100 %{PT},,", ""),
        (DEVICES, "A proof test coverage of 100 % is assumed\n" + RATES + PT, ""),
        (DEVICES, "Proof test coverage: 70 %\n" + RATES + PT, "columns: {test_coverage: none}"),
        (TAGS, {"A": RATES + "\n~PT-9,~300,~900,~8,~1" + PT}, ""),
    ],
)
def test_what_cannot_or_is_settled_is_not(results, study, table, mapping):
    assert verdicts(results(study, table, mapping)) == {(True,)}


@pytest.mark.parametrize(
    ("note", "passed"),
    [
        ("All rates x 1000", None),
        ("Values ×1000", None),
        ("Multiply all rates by 3 for offshore use", None),
        ("In severe service the rates must be multiplied by a factor of 2", None),
        ("Note: failure rates are in units of 1e-6/h", None),
        ("Rates in failures per million hours.", None),
        ("All values x 10^-6", None),
        ("Rates in FPMH", None),
        ("Unit: 1/h", None),
        ("All rates in FIT", True),
        ("All values x 10^-9", True),
        ("Rates in FIT (1 FIT = 1 x 10^-9 per hour)", True),
        ("Failure rates in failures per 10^9 hours", True),
        ("Failure rates from SN 29500 at 40 °C", True),
        ("The rates hold for up to 10 operations per hour", True),
        ("Data for a demand rate below once per year", True),
        ("Data sheet of the 4 x 24 V output module", True),
        ("Failure rates of model X200", True),
        ("Total failure rate: 2000 FIT", True),
    ],
)
def test_a_note_withholds_a_pass_only_if_it_raises_the_rates(results, note, passed):
    for study, table in ((FROM_FMEDA, FMEDA), (DEVICES, RATES + PT)):
        for text in (f"{note}\n{table}", f"{table}\n{note}"):
            assert results(study, text)["X"]["passed"] is passed


def test_the_people_of_a_consequence_hold_for_its_rows_below():
    table = f"{LAYERS},People{LEAK},5\n,Spill,0.1,,,\nFlood,Rain,0.1,,,"
    hazards, _ = read_table(table.encode(), "a.csv", LOPA_TABLE, TableMapping(), str)
    assert [threat.get("people") for each in hazards for threat in each.keys["threats"]] == ["5", "5", None]


def test_a_row_that_is_cut_off_counts_against_its_own_hazard_and_those_that_rest_on_it(results):
    more = "populations: {staff: {exposed: staff}}\nhazards: {Fire: {population: staff}, Flood: {population: staff}}"
    found = results(HAZARDS + more, f"{LAYERS}\nFlood,Rain,1e-3,0.1,0.01{LEAK}\n,Spill,0.1,,", "rows: 2..3")
    assert {name: each["passed"] for name, each in found.items()} == {"Flood": True, "Fire": None, "staff": None}


def test_the_worse_figure_of_an_fmeda_has_the_rows_that_are_cut_off(results):
    study = FROM_FMEDA.replace("low demand", "high demand")
    found = results(study, FMEDA + "\nK2,9000,welds,100 %,dangerous,", "rows: 2..3")["X"]
    assert (found["pfh"], found["questions"][0]["worse"]) == (near(600e-9, 0.01), near(9600e-9, 0.01))


@pytest.mark.parametrize(
    "users",
    [
        "functions: {X: {mode: high demand, target: SIL 1, subsystems: [{name: s, device: PT}]}}",
        "functions: {X: {mode: low demand, target: SIL 1,"
        " subsystems: [{name: s, device: PT, voting: 2oo3, beta: 5 %%}]}}",
        "trees: {T: {gates: {top: {or: [a]}}, events: {a: {device: PT}}}}\n"
        "hazards: {X: {threats: [{name: leak, rate: 1e-3 /year, barriers: [{tree: T}]}]}}",
    ],
)
def test_the_doubt_of_a_device_reaches_each_kind_of_user(results, users):
    found = results(FROM_FMEDA.replace(TRIP, users), {"A": FMEDA, "B": FOREIGN_FMEDA})
    assert verdicts(found) == {(None, OF_DEVICES)}


def test_an_answer_restores_the_pass(results):
    answer = "hazards: {Fire: {accepted: {worksheet: Sheet B is another plant.}}}"
    assert results(HAZARDS + answer, {"A": LOPA, "B": FOREIGN_LOPA})["Fire"]["passed"]
    answered = FROM_FMEDA.replace("type: A", f"type: A, accepted: {{{OF_DEVICES}: Sheet B is another board.}}")
    assert results(answered, {"A": FMEDA, "B": FOREIGN_FMEDA})["X"]["passed"]


@pytest.mark.parametrize("mark", ["Same as above", "ditto", "〃", "Fire (cont.)", "Fire - continued", "(cont'd)"])
def test_a_ditto_mark_is_the_consequence_above(results, mark):
    found = results(HAZARDS, LOPA + f"\n{mark},Spill,0.006,0.1,0.01")
    assert [(each["risk"], each["passed"]) for each in found.values()] == [(near(2 * 6e-6), False)]


def test_the_zero_that_stands_for_a_formula_never_calculated_is_no_rate(results):
    with pytest.raises(silcase.InputError, match="calculate the sheet again"):
        results(DEVICES, {"A": RATES + PT.replace("300", "=9000*1")})
    assert results(MODES, {"A": RATINGS + ",RPN\n1,Drips,6,2,2,=C2*D2*E2"})["X"]["passed"]


@pytest.mark.parametrize(
    ("study", "table"),
    [
        (HAZARDS, f"{LAYERS},Mitigated frequency{LEAK},=C2*D2*E2"),
        (HAZARDS, LOPA + "\nTotal,,=C2"),
        (FROM_FMEDA, FMEDA.replace("DC", "DC,λDU") + ",=B3*D3"),
        (FROM_FMEDA, FMEDA.replace("DC", "DC,Mode rate (FIT)") + ",=B3*D3"),
    ],
)
def test_a_formula_that_only_checks_the_others_need_not_be_calculated(results, study, table):
    assert verdicts(results(study, {"A": table})) == {(True,)}


@pytest.mark.parametrize(
    ("study", "table"),
    [
        (HAZARDS, LOPA + "\nTotal rupture,,=C2"),
        (FROM_FMEDA, "Part,Failure mode,λS (FIT),λDU (FIT)\nK1,x,900,=C2"),
        (FROM_FMEDA, BY_MODE + "K1,welds,=9000,dangerous"),
    ],
)
def test_a_formula_that_is_needed_must_be(results, study, table):
    with pytest.raises(silcase.InputError, match="holds a formula that was never calculated"):
        results(study, {"A": table})


def test_a_struck_cell_is_seen_in_ods():
    spaces = " ".join(
        f'xmlns:{name}="urn:oasis:names:tc:opendocument:xmlns:{name}:1.0"'
        for name in ("office", "table", "style", "text")
    )
    cell = '<table:table-cell %s office:value-type="float" office:value="1"><text:p>1</text:p></table:table-cell>'
    cells = cell % "" + cell % 'table:style-name="c"'
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w") as archive:
        archive.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        archive.writestr("META-INF/manifest.xml", "<manifest/>")
        archive.writestr(
            "content.xml",
            f'<office:document-content {spaces}><office:automatic-styles><style:style style:name="c">'
            '<style:text-properties style:text-line-through-style="solid"/></style:style></office:automatic-styles>'
            '<office:body><office:spreadsheet><table:table table:name="A">'
            f"<table:table-row>{cells}</table:table-row>"
            "</table:table></office:spreadsheet></office:body></office:document-content>",
        )
    assert read_sheets(stream.getvalue(), "a.ods")[0].struck == {(1, 1)}


def test_the_figure_of_a_rows_function_is_not_credited_beside_it(results):
    study = "devices: {PT: {lambda_du: 500 FIT, mttr: 8 h, proof_test: 1 year}}\n" + TRIP + HAZARDS
    found = results(study, f"{LAYERS},SIF,SIS PFD\nFire,Leak,0.1,,0.1,X,0.01")
    assert verdicts({"Fire": found["Fire"]}) == {(None, "worksheet")}


@pytest.mark.parametrize(
    ("headers", "cells", "verdict"),
    [
        ("Frequency (/year),IPL 1 type,IPL 1 name,IPL 1 PFD", "5e-4,BPCS,Inlet closes,0.01", (None, "credit")),
        ("Frequency (/year),IPL 1,Type,PFD", "5e-4,Inlet closes,Alarm,0.01", (None, "credit")),
        ("Frequency (/year),IPL 1 tag,IPL 1 name,IPL 1 PFD", "5e-4,LT-101,Trip,0.01", (None, "shared-device")),
        ("Frequency (/year),IPL 1 PFD,IPL 1 name,IPL 2 PFD", "5e-3,0.01,Level alarm,0.1", (False,)),
        ("Frequency (/year),IPL 1 PFD,IPL 1 name", "5e-4,0.01,LT-101 trip", (None, "shared-device")),
        ("Type,Frequency (/year),PSV", "BPCS,5e-4,0.01", (None, "credit")),
        ("Frequency (/year),Cause type,PSV", "5e-4,BPCS,0.01", (None, "credit")),
        ("Frequency (/year),IPL 1 tag,IPL 1 type,IPL 1 PFD", "5e-4,PSV-7,Relief,0.01", (True,)),
    ],
)
def test_every_column_that_describes_a_cause_or_a_layer_counts(results, headers, cells, verdict):
    """Each comes to 5e-6 a year as written, and to 5e-5 or more by what the columns say."""
    assert verdicts(results(HAZARDS, f"Consequence,Cause,{headers}\nFire,LT-101 fails,{cells}")) == {verdict}


@pytest.mark.parametrize(
    ("header", "cell"),
    [("Proof test coverage", "100 %"), ("Detected by proof test", "yes"), ("Partial stroke coverage", "90 %")],
)
def test_what_only_a_test_finds_is_undetected(results, header, cell):
    found = results(FROM_FMEDA, f"{PARTS},{header}\nK1,9000,welds,1,dangerous,,{cell}")["X"]
    assert (found["pfd"], found["passed"]) == (near(9e-6 * (8760 / 2 + 8), 0.01), False)


@pytest.mark.parametrize(
    ("limit", "mapping", "passed"),
    [
        ("1e-4", "", None),
        ("5e-4", ", columns: {tolerable_risk: F}", None),
        ("2e-3", ", columns: {tolerable_risk: F}", True),
        ("5e-4", ", columns: {tolerable_risk: F, unused: G}", True),
    ],
)
def test_a_limit_for_the_environment_must_hold_whoever_is_there(check, tmp_path, limit, mapping, passed):
    """The release comes 1e-3 times a year, and finds somebody there in one case of a hundred."""
    header = "Consequence,Cause,Frequency (/year),PSV,Occupancy,TMEL safety,TMEL environment"
    (tmp_path / "a.dat").write_text(f"{header}\nFire,Leak,0.1,0.01,0.01,1e-4,{limit}")
    assert check(HAZARDS % mapping)["hazards"]["Fire"]["passed"] is passed


@pytest.mark.parametrize(
    ("study", "table", "passed"),
    [
        # An SFF of 75 % gives SIL 2 to type A, and SIL 1 to type B or below 60 % (IEC 61508-2, tables 2 and 3).
        (DEVICES, RATES + ",Type" + PT + ",Transmitter (type B)", None),
        (DEVICES, RATES + ",Subsystem" + PT + ",Type B", None),
        (DEVICES, RATES + ",Complexity" + PT + ",complex", None),
        (DEVICES, RATES + ",Sensor" + PT + ",Type B thermocouple", True),
        (DEVICES, RATES + ",SFF" + PT + ",< 60 %", None),
        (DEVICES, RATES + ",SFF" + PT + ",0-60 %", None),
        (DEVICES, RATES + ",SFF" + PT + ",60-90 %", True),
        # The modes give 600 FIT, and SIL 2 ends at 2,280 FIT.
        (FROM_FMEDA, FMEDA + "\n\nTotal λDU: 6000 FIT", None),
        (FROM_FMEDA, "λDU (FIT):,6000\n\n" + FMEDA, None),
        (FROM_FMEDA, "λDU (FIT):,600\nλDU budget (FIT):,6000\n\n" + FMEDA, True),
        (FROM_FMEDA, PARTS + ",Safety mechanism\nK1,9000,welds,100 %,dangerous,99 %,-", None),
        (FROM_FMEDA, PARTS + ",Diagnostic implemented?\nK1,9000,welds,100 %,dangerous,99 %,no", None),
        (FROM_FMEDA, PARTS + ",Diagnostic implemented?\nK1,9000,welds,100 %,dangerous,99 %,yes", True),
        (FROM_FMEDA, PARTS + ",Safe fraction\nK1,9000,opens,100 %,safe,,50 %\nK2,90,welds,100 %,dangerous,,", None),
    ],
)
def test_a_type_a_band_or_a_total_that_is_not_read_may_withhold_the_pass(results, study, table, passed):
    assert results(study, table)["X"]["passed"] is passed
