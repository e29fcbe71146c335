import json
from contextlib import contextmanager

import yaml
from playwright.sync_api import expect

from tests.study.open_points import OPEN_POINTS
from tests.support import EXAMPLES, near
from tests.web.using import choose, fill, new, press, settle

MARKUP = "<i id=x>\"'&amp; {{7*7}} </textarea><script>1</script>, #: żółć Щ"
PRINTED = (EXAMPLES / "reactor-printed.yaml").read_text("utf-8")
DEVICES = (EXAMPLES / "reactor-devices.yaml").read_text("utf-8")


def test_the_reactor_trip_is_built_from_nothing_fails_is_fixed_and_saved(page, serve, run):
    server = serve("")
    page.goto(server.url)
    for name, rate, coverage in [("TS", "3e-6", 66), ("PS", "3e-7", 54), ("PLC", "1e-6", 90), ("SVA", "8e-7", 24)]:
        new(page, "device", name)
        fill(page, ["devices", name], lambda_du=f"{rate} /h", dc=f"{coverage} %", mttr="8 h", proof_test="8760 h")
    new(page, "function", "trip")
    fill(page, ["functions", "trip"], mode="low demand", target="SIL 3", method="simplified")
    parts = [("TS", "2oo3", "3 %"), ("PS", "2oo3", "3 %"), ("PLC", "1oo1", ""), ("SVA", "1oo2", "2 %")]
    for index, (device, voting, beta) in enumerate(parts):
        if index < 3:
            choose(page, "choose…")
        else:
            press(page, "Add subsystem")
        fill(page, ["functions", "trip", "subsystems", index], name=device, device=device, voting=voting, beta=beta)
    expect(page.locator("#headline")).to_contain_text("FAIL")
    # The paper's device data give 5.647e-3 by the equations of IEC 61508-6.
    expect(page.locator("#results")).to_contain_text("5.65e-3")

    choose(page, "PLC")
    fill(page, ["functions", "trip", "subsystems", 2], voting="1oo2")
    expect(page.locator("[aria-invalid] + .faults")).to_contain_text("is redundant and has no “Common cause β”")
    expect(page.locator("#headline")).to_contain_text("NO VERDICT")
    fill(page, ["functions", "trip", "subsystems", 2], beta="2 %")
    press(page, "Try: proof-test TS every")
    expect(page.locator("#headline")).to_contain_text("PASS")
    assert server.path.read_text() == ""

    press(page, "Save")
    expect(page.locator("#saved")).to_have_text("saved")
    status, output, _ = run("check", server.path, "--json")
    found = json.loads(output)["functions"]["trip"]
    assert (status, found["sil"]) == (0, 3)
    assert float(page.locator("#results tr", has_text="Sum").locator(".n").inner_text()) == near(found["pfd"], 5e-3)


def test_a_change_shows_its_effect_is_undone_and_saves_one_line_by_keyboard(page, serve):
    server = serve(DEVICES)
    page.goto(f"{server.url}/devices?name=safety-plc")
    page.get_by_label("Proof test").focus()
    page.keyboard.press("Control+a")
    page.keyboard.type("1 month")
    page.keyboard.press("Tab")
    expect(page.locator("#effect tr", has_text="PFD")).to_contain_text("5.647e-3")
    expect(page.get_by_label("MTTR")).to_be_focused()
    page.keyboard.press("Control+z")
    expect(page.get_by_label("Proof test")).to_have_value("8760 h")
    page.keyboard.press("Control+y")
    page.keyboard.press("Control+s")
    expect(page.locator("#notice")).to_contain_text("Saved")
    assert server.path.read_text("utf-8") == DEVICES.replace(
        "90 %, mttr: 8 h, proof_test: 8760 h", "90 %, mttr: 8 h, proof_test: 1 month"
    )


def test_a_shared_item_is_changed_alone_only_after_asking(page, serve):
    server = serve(PRINTED)
    page.goto(f"{server.url}/functions?name=single-plc")
    choose(page, "PFD")
    page.get_by_label("PFD").first.fill("1e-3")
    page.keyboard.press("Enter")
    expect(page.get_by_role("dialog")).to_contain_text("two-plcs")
    press(page, "Change only this one")
    press(page, "Save")
    functions = yaml.load(server.path.read_text("utf-8").replace("1e-3", "0.001"), yaml.SafeLoader)["functions"]
    assert [functions[name]["subsystems"][0]["pfd"] for name in ("single-plc", "two-plcs")] == [1e-3, 2.93e-5]


def test_an_editors_change_appears_and_a_conflicting_save_keeps_both(page, serve):
    server = serve(DEVICES)
    page.goto(f"{server.url}/devices?name=TS")
    server.path.write_text(DEVICES.replace("3e-6", "4e-6"), "utf-8")
    expect(page.get_by_label("λDU")).to_have_value("4e-6 /h")

    fill(page, ["devices", "TS"], mttr="99 h")
    theirs = DEVICES.replace("3e-6", "5e-6").replace("mttr: 8 h", "mttr: 9 h", 1)
    server.path.write_text(theirs, "utf-8")
    press(page, "Save")
    expect(page.locator("#notice")).to_contain_text("Not saved")
    assert server.path.read_text("utf-8") == theirs
    assert "99 h" in server.path.with_name("study.unsaved-1.yaml").read_text("utf-8")
    press(page, "Load the file's version")
    expect(page.get_by_label("λDU")).to_have_value("5e-6 /h")


def test_a_template_is_renamed_with_its_references_and_a_worksheet_is_imported(page, serve, tmp_path):
    server = serve()
    page.goto(server.url)
    press(page, "A process trip")
    page.locator("#nav").get_by_role("link", name="valve").click()
    page.get_by_label("Name", exact=True).fill("XV-1")
    page.keyboard.press("Enter")
    expect(page).to_have_url(f"{server.url}/devices?name=XV-1")
    expect(page.locator("#headline")).to_contain_text("PASS")

    (tmp_path / "w.csv").write_text("Failure mode;Severity;Occurrence;Xyz\nleaks;9;5;4\nsticks;2;2;2\n")
    new(page, "FMECA", "pump")
    page.get_by_text("Import a worksheet").click()
    page.locator("input[type=file]").set_input_files(tmp_path / "w.csv")
    expect(page.locator("#problems")).to_contain_text("no column clearly holds the detection")
    page.get_by_label("What column D holds").select_option("detection")
    expect(page.locator("#result")).to_contain_text("180")
    page.get_by_role("button", name="Import", exact=True).click()
    expect(page.locator("table.grid")).to_contain_text("180 high")
    fill(page, ["fmeca", "pump", "modes", 0], detection="1")
    expect(page.locator("table.grid")).to_contain_text("45 low")
    press(page, "Remove failure mode 2")
    press(page, "Save")
    saved = yaml.safe_load(server.path.read_text("utf-8"))
    assert [mode["failure"] for mode in saved["fmeca"]["pump"]["modes"]] == ["leaks"]
    assert saved["functions"]["SIF-1"]["subsystems"][2]["device"] == "XV-1"


def test_long_crc_work_shows_progress_leaves_the_form_usable_and_is_cancelled(page, serve):
    link = "{crc: 0x1f4acfb13, length: {from: 64 bit, to: 100000 bit}, messages: 1 /s}"
    server = serve(f"format: 1\nlinks: {{bus: {link}}}\n")
    page.goto(f"{server.url}/links?name=bus")
    expect(page.get_by_role("progressbar")).to_be_visible()
    fill(page, ["links", "bus"], window="3")
    expect(page.locator("#saved")).to_have_text("unsaved changes")
    press(page, "Cancel")
    expect(page.locator("#stopped")).to_contain_text("Cancelled")


def test_markup_in_every_text_field_stays_text(page, serve):
    about = dict.fromkeys(["title", "source", "notes"], MARKUP)
    name = {"name": MARKUP, **about}
    texts = dict.fromkeys(
        ["id", "component", "function", "failure", "sign", "detected_by", "cause", "cause_group"], MARKUP
    )
    mode = texts | about | {"occurrence": 9, "detection": 9, "severity": 9, "action": {"text": MARKUP}}
    items = {
        "devices": {"lambda_du": "1e-5 /h", "mttr": "8 h", "proof_test": "1 year"},
        "links": {"standard": "EN 50159", "crc_bits": 32, "equipment": [name | {"mtbf": "1e5 h"}]},
        "functions": {
            "mode": "low demand",
            "target": "SIL 2",
            "subsystems": [name | {"device": MARKUP}],
            "links": [MARKUP],
        },
        "hazards": {"threats": [name | {"rate": "1 /year", "barriers": [name | {"pfd": 0.1}]}]},
        "trees": {"gates": {f"g{MARKUP}": about | {"or": [MARKUP]}}, "events": {MARKUP: about | {"device": MARKUP}}},
        "event_trees": {
            "initiator": name,
            "barriers": {MARKUP: {"tree": MARKUP}},
            "sequences": {MARKUP: {MARKUP: "fails"}},
        },
        "fmeca": {
            "path": [MARKUP],
            "modes": [mode | {"effects": dict.fromkeys(["local", "intermediate", "final"], MARKUP)}],
        },
    }
    study = {"format": 1, **about, "author": MARKUP} | {key: {MARKUP: about | item} for key, item in items.items()}
    server = serve(yaml.safe_dump(study, allow_unicode=True, width=1000))
    page.goto(server.url)
    fill(page, [], revision=MARKUP, approval=MARKUP)
    for index in range(1 + len(items)):
        page.locator("#nav .item:not([data-leave])").nth(index).click()
        settle(page)
        expect(page.locator("#results:not([aria-busy])")).to_contain_text(MARKUP)
        assert page.locator("body i, body script").count() == 0
        assert page.get_by_label("Notes").first.input_value() == MARKUP
    for section in ("functions", "hazards"):
        page.locator(f"#nav-{section} .heading").click()
        settle(page)
        expect(page.locator("#grid tbody")).to_contain_text(MARKUP)
        assert page.locator("body i, body script").count() == 0
    press(page, "Save")
    assert yaml.safe_load(server.path.read_text("utf-8"))["approval"] == MARKUP


@contextmanager
def slow_answers(page):
    """The server's answers are held back, so all that is done meanwhile is done on the old page."""
    held = []
    page.route("**/action", lambda route: held.append(route) if held is not None else route.continue_())
    yield
    waiting, held = held, None
    for route in waiting:
        route.continue_()
    settle(page)


def test_typing_straight_after_a_renaming_reaches_the_renamed_item_and_the_report(page, serve):
    server = serve(DEVICES)
    page.goto(f"{server.url}/devices?name=TS")
    with slow_answers(page):
        page.get_by_label("Name", exact=True).fill("TT")
        page.get_by_label("λDU").fill("4e-6 /h")
        page.keyboard.press("Tab")
        page.keyboard.press("Tab")
        page.keyboard.type("70 %")
        page.get_by_label("Source").fill("a data")
        expect(page.locator("#headline")).to_have_css("opacity", "0")
    page.keyboard.type(" sheet")
    with page.expect_download() as report:
        page.get_by_role("link", name="HTML").click()
    assert "a data sheet" in report.value.path().read_text("utf-8")
    press(page, "Save")
    devices = yaml.safe_load(server.path.read_text("utf-8"))["devices"]
    assert ("TS" in devices, devices["TT"]["lambda_du"], devices["TT"]["dc"]) == (False, "4e-6 /h", "70 %")


def test_an_edit_straight_after_a_removal_stays_with_its_row(page, serve):
    modes = [{"id": name, "failure": "leaks"} for name in "ABCD"]
    server = serve(yaml.safe_dump({"format": 1, "fmeca": {"f": {"modes": modes}}}))
    page.goto(f"{server.url}/fmeca?name=f")
    with slow_answers(page):
        page.get_by_label("Remove failure mode 1").click()
        page.get_by_label("Remove failure mode 1").click()
        page.get_by_label("Cause of failure mode 2").fill("of B")
        page.get_by_label("Cause of failure mode 3").fill("of C")
    expect(page.get_by_label("Cause of failure mode 2")).to_be_focused()
    page.keyboard.press("Enter")
    press(page, "Save")
    saved = yaml.safe_load(server.path.read_text("utf-8"))["fmeca"]["f"]["modes"]
    assert {mode["id"]: mode.get("cause") for mode in saved} == {"B": "of B", "C": "of C", "D": None}


def test_the_cursor_stays_in_a_field_that_changes_its_place(page, serve):
    server = serve("format: 1\nlinks: {bus: {messages: 1 /s}}\n")
    page.goto(f"{server.url}/links?name=bus")
    with slow_answers(page):
        page.get_by_label("Standard").select_option("EN 50159")
        page.get_by_label("Messages").focus()
    expect(page.get_by_label("Network")).to_be_visible()
    expect(page.get_by_label("Messages")).to_be_focused()


def test_a_question_is_answered_in_the_page_and_the_reason_is_saved(page, serve):
    server = serve("format: 1\n" + OPEN_POINTS["shared-device"].study())
    page.goto(server.url)
    expect(page.locator("#headline")).to_contain_text("NO VERDICT")
    expect(page.locator("#nav-hazards small")).to_have_text("question")
    page.get_by_label("shared-device holds for X").fill(MARKUP)
    press(page, "Accept")
    expect(page.locator("#headline")).to_contain_text("PASS")
    expect(page.locator("#effect")).to_contain_text("question shared-device")
    expect(page.locator("#results")).to_contain_text(MARKUP)
    press(page, "Save")
    assert yaml.safe_load(server.path.read_text("utf-8"))["hazards"]["X"]["accepted"] == {"shared-device": MARKUP}


def test_a_table_in_doubt_is_imported_once_a_reason_is_given(page, serve, tmp_path):
    server = serve("format: 1\n")
    (tmp_path / "a.csv").write_text("Consequence,Cause,Frequency (/year),PSV,Number of pumps\nFire,Leak,6e-4,0.01,4")
    page.goto(f"{server.url}/import?into=hazards")
    page.locator("input[type=file]").set_input_files(tmp_path / "a.csv")
    expect(page.locator("#doubts")).to_contain_text("Number of pumps")
    press(page, "Import with this reason")
    expect(page.locator("#refusal")).to_contain_text("Not imported")
    page.get_by_label("Your reason").fill("The frequency is that of all four.")
    page.get_by_role("button", name="Import with this reason").click()
    expect(page).to_have_url(f"{server.url}/hazards?name=Fire")
    press(page, "Save")
    assert "that of all four" in yaml.safe_load(server.path.read_text("utf-8"))["hazards"]["Fire"]["source"]
