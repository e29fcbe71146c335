"""Importing again. Each table is written here, so the expected values are those typed into it."""

import pytest

from silcase import InputError
from silcase.study.report import report_bytes
from silcase.web.actions import Action, import_worksheet, perform, take_import
from silcase.web.importing.attempt import Attempt, Correction, Upload, Wish
from silcase.web.importing.page import attempt_html
from silcase.web.workbench import Workbench

TOP = "ID,Failure mode,S,O,D\n"
LEAK = "fmeca: {pump: {modes: [{id: A, failure: leak, severity: 7, occurrence: 3, detection: 2, %s}]}}"


class Importer:
    def __init__(self, path, study):
        path.write_text(f"format: 1\n{study}\n", "utf-8")
        self.bench = Workbench(path)

    def attempt(self, text, into="fmeca", *corrections):
        self.upload, self.wish = Upload("a.csv", text.encode()), Wish(upload="", into=into, name="pump")
        attempt = Attempt(self.upload, self.wish, self.bench.data)
        for correction in corrections:
            wish = self.wish.model_copy(update={"mapping": attempt.mapping, "correction": Correction(**correction)})
            attempt = Attempt(self.upload, wish, self.bench.data)
        self.wish = self.wish.model_copy(update={"mapping": attempt.mapping, "revision": self.bench.draft.revision})
        return attempt

    def take(self, *arguments, reason=""):
        self.attempt(*arguments)
        take_import(self.bench, self.upload, self.wish.model_copy(update={"reason": reason}))
        return self.bench.data

    def modes(self, text, *corrections):
        return {
            mode.pop("id"): mode for mode in map(dict, self.take(text, "fmeca", *corrections)["fmeca"]["pump"]["modes"])
        }


@pytest.fixture
def into(tmp_path):
    return lambda study="": Importer(tmp_path / "study.yaml", study)


def test_a_row_updates_the_mode_of_its_id_and_leaves_the_rest(into):
    page = into(LEAK % "sign: drips" + "  # ours")
    modes = page.modes(TOP + "A,leak,9,3,2\nB,jam,1,2,3")
    assert (modes["A"]["severity"], modes["A"]["sign"], list(modes)) == ("9", "drips", ["A", "B"])
    assert "# ours" in page.bench.draft.text
    merge = page.attempt(TOP + "B,jam,1,2,3").merge
    assert (merge.tally, merge.absent, merge.edits) == ("1 unchanged", ["A"], [])


@pytest.mark.parametrize(
    ("row", "action"),
    [("A,leak,7,3,2", {"text": "seal", "severity": "1"}), ("A,leak,9,3,2", {"text": "seal"}), ("A,fire,7,3,2", None)],
)
def test_an_action_that_was_added_by_hand_is_credited_only_to_the_same_failure_and_ratings(into, row, action):
    assert into(LEAK % "action: {text: seal, severity: 1}").modes(TOP + row)["A"].get("action") == action


@pytest.mark.parametrize(("cause", "after"), [("Wear", "1"), ("frost", None)])
def test_ratings_after_an_action_do_not_pass_to_another_cause_that_takes_the_id(into, cause, after):
    page = into(LEAK % "cause: wear, action: {text: seal, severity: 1}")
    assert (
        page.modes(f"ID,Failure mode,Cause,S,O,D\nA,leak,{cause},7,3,2")["A"].get("action", {}).get("severity") == after
    )


def test_a_graver_effect_stays_open_for_a_risk_matrix_that_is_set_later(into):
    text = "ID,Failure mode,Effect,Severity,Cause,Likelihood\nA,leak,fire,3,wear,1\nB,leak,puddle,1,frost,3"
    assert list(into().modes(text)) == ["A", "B", "a.csv, check 1"]


def test_rows_with_no_id_are_known_by_their_text_when_they_move(into):
    page = into()
    page.modes("Failure mode,S,O,D\nleak,7,3,2")
    modes = page.modes("Failure mode,S,O,D\njam,1,2,3\nleak,9,3,2")
    assert [(mode["failure"], mode["severity"]) for mode in modes.values()] == [("leak", "9"), ("jam", "1")]


def test_next_months_file_needs_no_clicks_though_it_has_grown_and_its_columns_have_moved(into):
    page, fields = into(), ("failure", "severity", "occurrence", "detection")
    clicks = [{"do": "column", "column": place, "value": name} for place, name in enumerate(fields)]
    page.modes("Hva,Aaa,Bbb,Ccc\nleak,7,3,2", *clicks, {"do": "last", "value": "2"})
    modes = page.modes("Hva,Ccc,Bbb,Aaa\nleak,2,3,7\njam,1,2,9")
    assert [mode["severity"] for mode in modes.values()] == ["7", "9"]


def test_a_doubt_about_the_file_leaves_the_verdict_open_until_it_is_settled(into):
    page, text = into(), TOP + "A,leak,1,3,2\nB,jam,9,9,9"
    assert list(page.modes(text, {"do": "last", "value": "2"})) == ["A", "a.csv, check 1"]
    assert list(page.modes(text, {"do": "afresh"})) == ["A", "B"]


def test_a_devices_rates_are_replaced_together(into):
    page = into("devices: {PT: {lambda_d: 1 FIT, dc: 99 %, mttr: 8 h, proof_test: 1 h, accepted: {unit: old}}}")
    device = page.take("Tag,λDU (FIT),T1 (years)\nPT,300,\nXV,1,1", "devices")["devices"]["PT"]
    assert device == {"mttr": "8 h", "lambda_du": "300 fit", "source": "a.csv, row 2"}


def test_an_fmeda_an_instrument_list_and_a_lopa_become_items(into):
    page = into()
    page.take("Part,Failure mode,Rate (FIT),Effect\nK1,welds,60,dangerous", "fmeda")
    page.take("Tag,Model,λDU\nPT-1,P30,3e-7", "equipment", {"do": "guess"})
    data = page.take("Consequence,Cause,Frequency (/year)\nFire,Leak,0.1", "hazards")
    assert [device["lambda_du"] for device in data["devices"].values()] == ["6e-08 /h", "3e-7 /h"]
    assert (data["equipment"]["PT-1"]["device"], list(data["hazards"]), page.bench.problems) == ("P30", ["Fire"], ())


def test_the_mapping_of_a_named_file_can_be_edited_in_the_form(into):
    bench = into("device_files: [{file: a.csv}]").bench
    perform(bench, Action(do="set", path=("device_files", 0, "rate_unit"), value="FIT", revision=bench.draft.revision))
    assert bench.data["device_files"] == [{"file": "a.csv", "rate_unit": "FIT"}]


def test_cells_stay_text_on_the_page(into):
    html = attempt_html(into().attempt(TOP.replace("ID", "<i>") + '"><b id=x>,<script>,<u>,3,2'))
    assert "&lt;script&gt;" in html
    assert not any(tag in html for tag in ("<script", "<b id", "<u>", "<i>"))


def test_a_worksheet_can_be_imported_in_one_step(into):
    bench = into().bench
    given = {"name": "pump", "columns": "failure=A", "revision": str(bench.draft.revision)}
    import_worksheet(bench, b"Hva,S,O,D\nleak,7,3,2", given)
    assert bench.data["fmeca"]["pump"]["modes"][0]["failure"] == "leak"


LOPA = "Consequence,Cause,Frequency (/year),Alarm,PSV,Number of pumps\nFire,Leak,0.006,0.1,0.01,4"
RATES = "Tag,λDU (FIT),λS (FIT),MTTR (h),T1 (years),%s\npump,300,900,8,1,%s"
TRIP = "functions: {X: {mode: low demand, target: SIL 2, subsystems: [{name: s, device: pump}]}}"


def assessed(bench):
    bench.computation.wait(60)
    return bench.assessment


@pytest.mark.parametrize(
    ("target", "study", "table", "doubt"),
    [
        ("hazards", "", LOPA, "Number of pumps"),
        ("devices", TRIP, RATES % ("Max SIL", 1), "Max SIL"),
        ("devices", TRIP, RATES % ("SFF", "40 %"), "lower SFF"),
        ("equipment", TRIP, RATES % ("SFF", "40 %"), "lower SFF"),
        (
            "fmeda",
            TRIP + "\ndevices: {pump: {mttr: 8 h, proof_test: 1 year}}",
            "Part,Failure mode,Rate (FIT),Effect,Stress factor\nK1,welds,60,dangerous,8",
            "Stress factor",
        ),
    ],
)
def test_a_table_in_doubt_enters_only_with_a_reason_which_the_report_prints(into, target, study, table, doubt):
    page = into(study)
    assert doubt in attempt_html(page.attempt(table, target)).partition('id="doubts"')[2].partition("</ul>")[0]
    with pytest.raises(InputError, match="open points"):
        page.take(table, target, reason=" ")
    assert not page.bench.draft.unsaved
    page.take(table, target, reason="Checked against sheet 7.")
    report = report_bytes(assessed(page.bench), ".html").decode()
    assert (doubt in report, "Checked against sheet 7." in report) == (True, True)


@pytest.mark.parametrize("target", ["devices", "equipment"])
def test_a_stated_sff_that_agrees_with_the_rates_needs_no_reason(into, target):
    """900 of 1200 FIT are safe."""
    assert "pump" in into().take(RATES % ("SFF", "75 %"), target)[target]


def test_the_source_follows_the_doubts_though_the_rows_stay_the_same(into):
    page, settled = into(), {"do": "column", "column": 5, "value": ""}
    page.take(LOPA.replace(",Number of pumps", "").removesuffix(",4"), "hazards")
    assert "Only one runs" in page.take(LOPA, "hazards", reason="Only one runs")["hazards"]["Fire"]["source"]
    assert page.take(LOPA, "hazards", settled)["hazards"]["Fire"]["source"] == "a.csv, row 2"


@pytest.mark.parametrize("unit", ["FIT", "/year", "per 1e6 h"])
def test_a_hazard_still_asks_about_the_unit_of_an_imported_mode(into, unit):
    page = into("hazards: {H: {tolerable_risk: 1e-5 /year, threats: [{name: t, mode: pump.A}]}}")
    page.take(f"ID,Failure mode,Severity,Failure rate,Detection\nA,leak,2,1e-6 {unit},2")
    found = assessed(page.bench).hazards["H"]
    assert (found.passed, [each.code for each in found.questions]) == (None, ["unit"])


def test_a_note_of_an_fmeda_needs_a_reason_unless_the_device_gives_that_key(into):
    table = "Proof test coverage: 70 %\n\nPart,Failure mode,Rate (FIT),Effect\nK1,welds,60,dangerous"
    with pytest.raises(InputError, match="open points"):
        into().take(table, "fmeda")
    assert not into("devices: {pump: {lambda_du: 1 FIT, test_coverage: 70 %}}").attempt(table, "fmeda").merge.doubts


def test_a_worksheet_is_doubted_by_the_thresholds_of_the_study(into):
    """With its safety severity the mode has 9·3·3 = 81, which is high only above 60."""
    table = "ID,Failure mode,Severity,Occurrence,Detection,Safety severity\nA,leak,4,3,3,9"
    strict = LEAK.replace("modes:", "thresholds: {middle: 40, high: 60}, modes:")
    assert list(into(LEAK % "").modes(table)) == ["A"]
    assert list(into(strict % "").modes(table)) == ["A", "a.csv, check 1"]


def test_a_doubt_about_one_sheet_outlives_the_import_of_another_from_the_same_file(into):
    page, last = into(), {"do": "last", "value": "2"}
    page.modes(TOP + "A,leak,1,3,2\nB,jam,9,9,9", last)
    assert list(page.modes(TOP + "C,wear,1,2,2")) == ["A", "C", "a.csv, check 1"]
    assert len(page.modes(TOP + "A,leak,1,3,2\nB,jam,9,9,9", last)) == 3


@pytest.mark.parametrize(("rate", "ratio"), [("30", None), ("300", "0.1")])
def test_a_mode_ratio_stays_only_with_its_rate(into, rate, ratio):
    page, top = into(), "ID,Failure mode,Severity,Detection,Failure rate (FPMH)"
    page.modes(top + ",Mode ratio\nA,leak,9,5,300,0.1")
    assert page.modes(f"{top}\nA,leak,9,5,{rate}")["A"].get("mode_ratio") == ratio


def test_new_rates_for_one_tag_leave_those_of_the_tags_that_were_like_it(into):
    page, top = into(), "Tag,λDU (FIT),MTTR (h),T1 (years)\n"
    page.take(top + "XV-1,3000,8,1\nXV-2,3000,8,1", "equipment")
    for _ in range(2):
        data = page.take(top + "XV-1,500,8,1", "equipment")
        rates = [data["devices"][tag["device"]]["lambda_du"] for tag in data["equipment"].values()]
        assert (rates, len(data["devices"])) == (["500 fit", "3000 fit"], 2)


def test_a_blank_cell_takes_a_test_coverage_away_only_with_a_reason(into):
    page = into("devices: {XV: {lambda_du: 1000 FIT, test_coverage: 70 %, mission: 20 years}}")
    table = "Tag,λDU (FIT),PTC (%)\nXV,1000,\nPT,300,90"
    with pytest.raises(InputError, match="open points"):
        page.take(table, "devices")
    assert "test_coverage" not in page.take(table, "devices", reason="It is stripped at each test")["devices"]["XV"]


@pytest.mark.parametrize(("pfd", "is_in_doubt"), [("1.3e-3", False), ("4.4e-3", True)])
def test_the_pfd_of_a_tag_is_compared_with_the_rates_of_the_studys_device(into, pfd, is_in_doubt):
    """300 FIT give λDU·T1/2 = 1.3e-3."""
    page = into("devices: {P30: {lambda_du: 300 FIT, mttr: 8 h, proof_test: 1 year}}")
    assert bool(page.attempt(f"Tag,Device,PFDavg\nPT-1,P30,{pfd}", "equipment").merge.doubts) is is_in_doubt


def test_an_action_that_was_added_does_not_answer_group_a_for_another_cause(into):
    page = into(LEAK % "cause: wear, category: I, probability: B, action: {text: harder seal}")
    page.modes("ID,Failure mode,Cause,S,O,D\nA,leak,frost,7,3,2")
    assert assessed(page.bench).fmeca["pump"].passed is False


FIRE = "hazards: {Fire: {tolerable_risk: 1e-3 /year, threats: [%s]}}"
SEAL = "Consequence,Initiating event,Frequency (/year),Dike PFD\nFire,Seal leaks,0.005,0.1"


@pytest.mark.parametrize(
    ("threats", "lost"),
    [
        ("{name: Seal leaks, rate: 0.005 /year}, {name: Hose bursts, rate: 0.1 /year}", "threat `Hose bursts`"),
        ("{name: Seal leaks, rate: 0.005 /year, people: 4}", "`people` of threat `Seal leaks`"),
        ("{name: Seal leaks, rate: 0.005 /year, barriers: [{name: Dike PFD, pfd: 0.1, kind: bpcs}]}", "`kind`"),
    ],
)
def test_a_lopa_takes_away_a_threat_or_a_key_of_one_only_with_a_reason(into, threats, lost):
    page = into(FIRE % threats)
    with pytest.raises(InputError, match="open points"):
        page.take(SEAL, "hazards")
    assert lost in page.take(SEAL, "hazards", reason="Removed")["hazards"]["Fire"]["source"]


def test_a_lopa_with_new_figures_and_more_threats_needs_no_reason(into):
    page = into(FIRE % "{name: seal leaks, rate: 0.1 /year, presence: 0.5, barriers: [{name: Wall, pfd: 0.1}]}")
    assert not page.attempt(SEAL + "\nFire,Hose bursts,0.1,0.1", "hazards").merge.doubts


@pytest.mark.parametrize(("model", "is_in_doubt"), [("X1", True), ("p30", False)])
def test_another_model_keeps_the_capability_of_the_old_one_only_with_a_reason(into, model, is_in_doubt):
    page = into("devices: {PT: {title: P30, lambda_du: 30 FIT, sc: 3}}")
    assert bool(page.attempt(f"Tag,Model,λDU (FIT)\nPT,{model},40", "devices").merge.doubts) is is_in_doubt
