"""Open points in the other ways in which people write them."""

import math

import pytest

from tests.study.open_points import LT, VALVE
from tests.support import near

DEVICES = f"devices: {{PT-101: &d {{{VALVE}}}, XV-1: *d, XV-2: *d}}\n"
TRIP = "functions: {PSHH: {mode: low demand, subsystems: [{name: s, device: PT-101}]}}\n"


def asked(result, section="hazards"):
    (item,) = result[section].values()
    return {each["code"]: each["worse"] for each in item["questions"] if not each["accepted"]}


def hazard(barrier, threat="cause", keys="protection: {function: PSHH}", rate="0.1 /year"):
    return f"hazards: {{H: {{{keys}, threats: [{{name: {threat}, rate: {rate}, barriers: [{barrier}]}}]}}}}"


@pytest.mark.parametrize(
    ("barrier", "threat", "least"),
    [
        ("{name: PSHH, pfd: 0.01}", "cause", 0.1 * LT / 2),
        ("{name: alarm from pt-101, pfd: 0.01}", "cause", 0.1 * LT / 2),
        ("{name: relief valve, pfd: 0.01}", "PT-101 fails low", 0.1 * 0.01),
        ("{name: relief valve, pfd: 0.01}", "failure of pt 101", 0.1 * 0.01),
        ("{name: relief valve, pfd: 0.01}", "PIC-101 opens the inlet", 0.1 * 0.01),
        ("{name: check of PI-101, pfd: 0.01}", "cause", 0.1 * LT / 2),
    ],
)
def test_a_name_within_another_layer_or_the_threat_may_be_the_same_item(check, barrier, threat, least):
    assert least * 0.999 <= asked(check(DEVICES + TRIP + hazard(barrier, threat)))["shared-device"] < 1.02 * least


@pytest.mark.parametrize(("alarm", "passed"), [("LAH-101", None), ("LAH-102", True), ("PAH-101", True)])
def test_an_alarm_may_read_the_transmitter_of_the_loop_that_fails(check, alarm, passed):
    study = hazard(f"{{name: {alarm}, pfd: 0.1, kind: alarm}}", "LIC-101 fails", keys="tolerable_risk: 0.02 /year")
    assert check(study)["passed"] is passed


def test_a_tag_that_is_no_device_and_a_threat_named_like_its_trip_raise_nothing(check):
    assert check(DEVICES + TRIP + hazard("{name: relief of V-1, pfd: 0.01}", "V-1 overfills"))["passed"] is True
    assert check(DEVICES + TRIP + hazard("{name: relief, pfd: 0.01}", "PSHH"))["passed"] is True


@pytest.mark.parametrize(("name", "passed"), [("Safety PLC", None), ("sensors", True)])
def test_a_suppliers_subsystem_may_be_one_item_under_two_figures(check, name, passed):
    parts = ", ".join(
        f"{each}: {{mode: low demand, subsystems: [{{name: {name}, pfd: {pfd}}}]}}"
        for each, pfd in (("PSHH", 5e-4), ("LSHH", 6e-4))
    )
    assert check(f"functions: {{{parts}}}\n" + hazard("{function: LSHH}"))["passed"] is passed


def test_a_reason_for_a_hazards_own_point_does_not_answer_its_functions(check):
    text = DEVICES.replace("1000 FIT", "1e-6 FIT") + TRIP
    threats = "[{name: crash, rate: 1e-7 /year}, {name: cause, rate: 0.05 /year, barriers: [{function: PSHH}]}]"
    result = check(text + f"hazards: {{H: {{accepted: {{unit: Crashes are that rare.}}, threats: {threats}}}}}")
    assert asked(result) == {"unit": near(0.05 * LT / 2, 1e-3)}


def with_tree(gates, events, target="SIL 3", more=""):
    function = f"functions: {{F: {{mode: low demand, target: {target}, subsystems: [{{name: s, tree: t}}]}}}}"
    return f"{DEVICES}trees: {{t: {{top: top, gates: {{{gates}}}, events: {{{events}}}{more}}}}}\n{function}"


def test_a_gate_that_hangs_loose_may_be_a_cause_but_one_above_the_top_is_none(check):
    events = "a: {probability: 5e-4}, b: {probability: 0.1}, c: {probability: 0.2}"
    loose = check(with_tree("top: {or: [a]}, valves: {and: [b, c]}", events))
    assert asked(loose, "functions") == {"unused-event": near(1 - (1 - 5e-4) * 0.98)}
    assert check(with_tree("top: {or: [a]}, plant: {and: [top, b, c]}", events))["passed"] is True


@pytest.mark.parametrize(
    "events",
    [
        "a: &e {rate: 1000 FIT, proof_test: 1 year}, b: *e",
        "a: {device: XV-1}, b: {device: XV-2}",
        "a: {device: XV-1, proof_test: 6 months}, b: {device: XV-1}",
    ],
)
def test_redundant_events_with_the_same_rates_may_have_a_common_cause(check, events):
    result = check(with_tree("top: {and: [a, b]}", events, "SIL 4"))
    assert asked(result, "functions") == {"common-cause": near(0.1 * LT / 2 + (0.9 * LT) ** 2 / 3, 0.01)}


def test_a_reading_that_lowers_the_figure_hides_no_other(check):
    """A common cause of 10 % would take 4.4e-4 off the two valves in series."""
    events = "a: {device: XV-1}, b: {device: XV-2}, line: {rate: 16 FIT}, on: {house: true}"
    result = check(with_tree("top: {and: [any, on]}, any: {or: [a, b, line]}", events, "SIL 2"))
    assert asked(result, "functions") == {"mission": near(LT + 16e-9 * 8760 * 10, 0.01)}


def test_an_event_with_a_common_cause_in_only_one_of_two_barrier_trees_is_still_shared(check):
    trees = """trees:
      one: {gates: {g: {and: [a, b]}}, events: {a: &e {probability: 1e-2}, b: *e},
            common_causes: {c: {members: [a, b], beta: 10 %}}}
      two: {gates: {g: {or: [a]}}, events: {a: *e}}
"""
    result = check(trees + hazard("{tree: one}, {tree: two}", keys="exposed: public"))
    assert result["hazards"]["H"]["risk"] == near(0.1 * (1e-3 + 0.999 * 9e-3**2))


def test_one_channel_may_never_be_renewed_and_two_may_claim_no_more_than_sil_4(check):
    exposure = 1e-7 * 8760 * 20
    one = check(hazard("", keys="protection: {rate: 1e-7 /h}", rate="0.01 /year"))
    assert asked(one) == {"mission": near(0.01 * (1 - (1 - math.exp(-exposure)) / exposure), 1e-6)}
    two = check(hazard("", keys="protection: {rate: 3e-5 /h, channels: 2, detection: 10 s}", rate="50 /year"))
    assert asked(two)["credit"] == near(50 * 1e-5)


@pytest.mark.parametrize(("limit", "passed"), [("1e-5 /h", None), ("0.0876 /year", True), ("1e-9 /h", False)])
def test_a_lax_limit_per_hour_may_have_been_meant_per_year(check, limit, passed):
    assert check(hazard("", keys=f"tolerable_risk: {limit}", rate="0.05 /year"))["passed"] is passed


def test_one_uncertain_rate_in_two_layers_counts_by_the_mean_of_its_square(check):
    """For a uniform rate from 0, E[λ²] is 4/3 of the square of the mean. So is the gain from testing together."""
    text = DEVICES.replace("1000 FIT", "{min: 0 FIT, max: 2000 FIT}") + TRIP.replace("PSHH: ", "PSHH: &f ")
    keys = "protection: {function: PSHH}, tolerable_risk: 3e-6 /year, accepted: {shared-device: Two of one model.}"
    result = check(text.replace("]}}\n", "]}, LSHH: *f}\n") + hazard("{function: LSHH}", keys=keys))
    assert asked(result)["uncertain-rate"] == near(0.1 * (LT / 2) ** 2 * (4 / 3) ** 2, 0.01)


def test_a_barrier_and_a_high_demand_protection_may_be_tested_together(check):
    functions = """functions:
      PSHH: {mode: high demand, subsystems: [{name: plc, pfh: 1.5e-7 /h, proof_test: 4 years}]}
      LSHH: {mode: low demand, subsystems: [{name: s, device: XV-1, proof_test: 8 years}]}
"""
    result = check(DEVICES + functions + hazard("{function: LSHH}"))
    assert asked(result) == {"test-timing": near(4 / 3 * result["hazards"]["H"]["risk"], 1e-2)}


def with_subsystem(devices, keys, subsystem):
    return f"devices: {{{devices}}}\nfunctions: {{F: {{{keys}, subsystems: [{{name: s, {subsystem}}}]}}}}"


def test_a_reliable_third_channel_does_not_dilute_the_common_cause_of_two(check):
    devices = f"weak: {{{VALVE}}}, strong: {{lambda_du: 1 FIT, mttr: 0 h, proof_test: 1 year}}"
    text = with_subsystem(
        devices, "mode: low demand, target: 2e-4", "voting: 2oo3, beta: 0.1, channels: [a, b, strong]"
    )
    result = check(text.replace("weak: ", "a: &w ").replace(", strong: {", ", b: *w, strong: {"))
    assert asked(result, "functions") == {"common-cause": near(0.1 * LT / 2 + (0.9 * LT) ** 2 / 3, 0.01)}


def test_a_like_event_that_was_left_out_of_a_group_joins_it(check):
    events, group = "a: {device: XV-1}, b: {device: XV-1}, c: {device: XV-1}", "g: {members: [a, b], beta: 5 %}"
    result = check(with_tree("top: {and: [a, b, c]}", events, "SIL 4", f", common_causes: {{{group}}}"))
    assert asked(result, "functions") == {"common-cause": near(0.05 * LT / 2, 0.01)}


def test_repaired_events_with_one_rate_may_have_a_common_cause(check):
    text = with_tree("top: {and: [a, b]}", "a: &e {rate: 5e-6 /h, mttr: 8 h}, b: *e").replace("low", "high")
    assert asked(check(text), "functions") == {"common-cause": near(5e-7, 0.01)}


def test_a_graph_with_no_degraded_state_shows_no_fault_tolerance(check):
    graph = "{states: [ok, du], dangerous: du, transitions: [{from: ok, to: du, rate: 100 FIT}], restores: {du: ok}}"
    claims = f"hft: 1, type: B, sff: 95 %, proof_test: 1 year, markov: {graph}"
    assert list(asked(check(with_subsystem("", "mode: low demand, target: SIL 3", claims)), "functions")) == ["credit"]


@pytest.mark.parametrize(("reaction", "level"), [("trip", 2), ("continue", 0)])
def test_a_detected_failure_that_nothing_acts_on_is_not_safe(check, reaction, level):
    device = "d: {lambda_du: 10 FIT, lambda_dd: 300 FIT, type: B, mttr: 8 h, proof_test: 1 year}"
    result = check(with_subsystem(device, "mode: continuous", f"device: d, on_detected: {reaction}"))
    assert result["functions"]["F"]["sil_by"]["architecture"] == level


def from_file(check, folder, law, more="", mode="low demand", target="SIL 2"):
    (folder / "t.xml").write_text(
        '<opsa-mef><define-fault-tree name="t"><define-gate name="top"><or><basic-event name="a"/></or></define-gate>'
        f'<define-basic-event name="a">{law}</define-basic-event>{more}</define-fault-tree></opsa-mef>'
    )
    keys = f"mode: {mode}, target: {target}"
    return asked(check("trees: {t: {file: t.xml}}\n" + with_subsystem("", keys, "tree: t")), "functions")


def law(tag, *numbers):
    return f"<{tag}>" + "".join(f'<float value="{each}"/>' for each in numbers) + f"<system-mission-time/></{tag}>"


def test_an_open_psa_model_has_open_points_too(check, tmp_path):
    small = '<float value="1e-4"/>'
    spare = '<define-basic-event name="b"><float value="0.5"/></define-basic-event>'
    assert from_file(check, tmp_path, small) == {}
    assert from_file(check, tmp_path, small, spare) == {"unused-event": near(1 - 0.5 * (1 - 1e-4))}
    assert list(from_file(check, tmp_path, small, '<define-house-event name="bypass"/>')) == ["model-file"]
    rate = '<define-parameter name="r" unit="years-1"><float value="%s"/></define-parameter>'
    yearly = '<exponential><parameter name="r"/><system-mission-time/></exponential>'
    assert [list(from_file(check, tmp_path, yearly, rate % each)) for each in (4e-6, 4e-4)] == [["model-file"], []]
    early_test = law("periodic-test", 3.5e-6, 8760, 4380)
    assert from_file(check, tmp_path, early_test) == {"mission": near(3.5e-6 * 8760 / 2, 0.04)}
    # The rate of a Weibull law of shape 2 is 2t/scale².
    wear = from_file(check, tmp_path, law("Weibull", 1e6, 2, 0), mode="continuous", target="SIL 3")
    assert wear == {"mission": near(2 * 175200 / 1e12, 1e-6)}


@pytest.mark.parametrize(("text", "passed"), [("None", False), ("TBD", False), ("n/a", False), ("Add a guard", True)])
def test_a_placeholder_is_no_action(check, text, passed):
    ratings = "occurrence: 2, detection: 2, severity: 9, category: I, probability: A"
    assert (
        check(f"fmeca: {{X: {{modes: [{{id: a, failure: f, {ratings}, action: {{text: {text}}}}}]}}}}")["passed"]
        is passed
    )


def test_an_action_that_repeats_a_rating_does_not_undo_the_rate(check):
    mode = "id: a, failure: f, rate: 1e-3 /h, occurrence: 2, detection: 4, severity: 9"
    result = check(f"fmeca: {{X: {{modes: [{{{mode}, action: {{occurrence: 2, detection: 3}}}}]}}}}")
    assert result["fmeca"]["X"]["modes"][0]["after"]["rpn"] == 7 * 3 * 9


@pytest.mark.parametrize(
    ("threat", "barriers"),
    [
        ("LT-101 fails low", "{name: LT-101 high alarm, pfd: 0.1}, {name: relief, pfd: 5e-4}"),
        ("cause", "{name: LT-101 alarm, pfd: 0.1}, {name: LT101 trip, pfd: 0.1}, {name: relief, pfd: 5e-3}"),
    ],
)
def test_an_instrument_that_two_names_mention_may_be_one_item(check, threat, barriers):
    assert 5e-5 <= asked(check(hazard(barriers, threat, "exposed: public")))["shared-device"] <= 5.5e-5 * (1 + 1e-9)


TWO = "functions: {A: &f {mode: low demand, %s, subsystems: [{name: s, device: PT-101}]}, B: {<<: *f, %s}}\n"
OTHER = "subsystems: [{name: s, device: XV-1}]"
RADIO = "links: {radio: {standard: EN 50159, crc_bits: %d, failure_rate: %s}}\n"


def test_one_attack_on_a_shared_link_defeats_both_functions(check):
    functions = TWO % ("links: radio, security: {category: II, eal: 1}", OTHER)
    text = DEVICES + RADIO % (64, "1 FIT") + functions + hazard("{function: A}, {function: B}", keys="exposed: staff")
    assert asked(check(text))["shared-device"] == near(0.1 * 1e-2, 0.02)


def test_two_barrier_trees_earn_no_more_than_the_capability_of_the_device_that_they_share(check):
    devices = "devices: {plc: {lambda_du: 1 FIT, sc: 2, mttr: 0 h, proof_test: 1 year}}\n"
    tree = "{gates: {g: {or: [plc, %s]}}, events: {plc: {device: plc}, %s: {probability: 2e-3}}}"
    trees = f"trees: {{one: {tree % ('a', 'a')}, two: {tree % ('b', 'b')}}}\n"
    result = check(devices + trees + hazard("{tree: one}, {tree: two}", keys="exposed: public"))
    assert asked(result)["shared-device"] == near(0.1 * 1e-3, 0.02)


@pytest.mark.parametrize("order", ["AB", "BA"])
def test_a_functions_reason_for_its_link_does_not_serve_the_hazard(check, order):
    text = DEVICES + RADIO % (16, "1e-4 /h") + TWO % ("links: radio", OTHER + ", accepted: {crc: It is proper.}")
    threats = ", ".join(f"{{name: {name}, rate: 1.1e-3 /year, barriers: [{{function: {name}}}]}}" for name in order)
    assert list(asked(check(text + f"hazards: {{H: {{threats: [{threats}]}}}}"))) == ["crc"]


def test_a_barrier_that_the_threat_may_defeat_spares_a_later_trip_no_demands(check):
    functions = TWO % ("route: 61511", OTHER + ", target: SIL 2")
    text = (
        DEVICES
        + functions
        + hazard("{function: A}, {function: B}", "PT-101 fails", "tolerable_risk: 0.1 /year", "2 /year")
    )
    assert [each["code"] for each in check(text)["functions"]["B"]["questions"]] == ["demand-mode"]


def test_failed_equipment_may_corrupt_more_than_one_bit_in_a_hundred(check):
    link = "links: {L: {standard: EN 50159, target: SIL 4, crc: CRC-16/ARC, length: 32 bit, failure_rate: 1e-4 /h%s}}"
    assert asked(check(link % ""), "links") == {"crc": check(link % ", max_ber: 0.5")["links"]["L"]["rate"]}


def test_an_instrument_in_the_title_of_a_function_barrier_may_be_the_cause(check):
    text = DEVICES + TRIP + hazard("{name: LT-7 trip, function: PSHH}", "LT-7 fails low", "tolerable_risk: 1e-3 /year")
    assert asked(check(text)) == {"shared-device": near(0.1)}
    assert check(text.replace("LT-7", "HX-7"))["passed"] is True


def test_two_compared_channels_stay_failed_once_both_are(check):
    result = check(hazard("", keys="protection: {rate: 1e-4 /h, channels: 2, detection: 1 h}", rate="0.05 /year"))
    assert asked(result) == {"mission": near(0.05 * 2e-8 * 175200 / 2, 0.01)}


def test_a_coverage_of_compared_channels_counts_though_only_their_whole_rate_is_given(check):
    channels = "compared: [&c {device: d, test_cycle: 1 s, negation: 0 s}, *c], test_coverage: 90 %, mission: 10 years"
    result = check(with_subsystem("d: {lambda_d: 1e-6 /h}", "mode: continuous", channels))
    assert result["functions"]["F"]["pfh"] == near(2 * 1e-6**2 * 0.1 * 87600 / 2, 1e-3)


def test_a_suppliers_stated_pfh_counts_where_demands_are_frequent(check):
    text = with_subsystem("", "mode: low demand, target: SIL 2", "pfd: 9e-4, pfh: 1.2e-6 /h, proof_test: 1 year")
    result = check(text + "\n" + hazard("{function: F}", keys="tolerable_risk: 0.1 /year", rate="4 /year"))
    assert asked(result, "functions") == {"demand-mode": 1.2e-6}


@pytest.mark.parametrize(
    ("device", "keys", "subsystem", "code", "worse"),
    [
        (VALVE, "target: SIL 4", "voting: 1oo2, beta: 0.05 %", "unit", 0.05 * LT / 2 + (0.95 * LT) ** 2 / 3),
        (
            VALVE.replace("1000 FIT", "{min: 0 FIT, max: 2000 FIT}"),
            "target: 5e-3, route: 2H",
            "",
            "uncertain-rate",
            0.9 * LT,
        ),
        (VALVE + ", type: B", "target: SIL 2, route: 61511", "role: logic", "credit", LT / 2),
    ],
)
def test_a_claim_that_its_route_or_its_spelling_puts_in_doubt(check, device, keys, subsystem, code, worse):
    result = check(with_subsystem(f"d: {{{device}}}", f"mode: low demand, {keys}", f"device: d, {subsystem}"))
    assert asked(result, "functions") == {code: near(worse, 1e-3)}
