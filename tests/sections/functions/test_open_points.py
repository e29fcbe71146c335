"""The edges of a function's open points: when each arises, and its figure on the worse reading."""

import math

import pytest

from tests.support import near

YEARLY = "mttr: 0 h, proof_test: 1 year"
X = 1e-7 * 8760


def study(device, *parts, keys="", mode="high demand", more=""):
    subsystems = ", ".join(f"{{name: s{place}, {each}}}" for place, each in enumerate(parts or ["device: d"]))
    devices = f"devices: {{d: {{{device}}}, plain: {{lambda_du: 100 FIT, {YEARLY}}}}}"
    return f"{devices}\nfunctions: {{F: {{{keys} mode: {mode}, subsystems: [{subsystems}]}}}}\n{more}"


def hazard(rate, limit="1e-3 /year"):
    return f"hazards: {{H: {{tolerable_risk: {limit}, protection: {{function: F}}, threats: [{{name: t, {rate}}}]}}}}"


def asked(result):
    return {each["code"]: each["worse"] for each in result["functions"]["F"]["questions"]}


@pytest.mark.parametrize(
    ("mode", "interval", "keys", "demands", "counts"),
    [
        ("high demand", "10 h", "", "1e-3 /h", True),
        ("high demand", "10.05 h", "", "1e-3 /h", False),
        ("high demand", "87.6 h", "", "0.1 /year", True),
        ("high demand", "88 h", "", "0.1 /year", False),
        ("high demand", "1 s", "", None, False),
        ("continuous", "1 s", "", "0.1 /year", False),
        ("continuous", "7.9 s", "process_safety_time: 10 s,", None, True),
        ("continuous", "8 s", "process_safety_time: 10 s,", None, False),
        ("continuous", "null", "", None, True),
    ],
)
def test_diagnostics_count_only_if_they_come_soon_enough(check, mode, interval, keys, demands, counts):
    device = f"lambda_du: 10 FIT, lambda_dd: 90 FIT, diagnostic_interval: {interval}, response_time: 2 s"
    more = hazard(f"rate: {demands}") if demands else ""
    found = check(study(device, keys=keys, mode=mode, more=more))["functions"]["F"]
    assert found["pfh"] == near(1e-8 if counts else 1e-7)
    assert any("count as undetected" in each for each in found["assumptions"]) != counts


def test_slow_diagnostics_strike_only_their_own_device(check):
    text = """
    devices:
      slow: {lambda_du: 10 FIT, lambda_dd: 90 FIT, diagnostic_interval: 1 h, lambda_s: 100 FIT}
      quick: {lambda_du: 1 FIT, lambda_dd: 9 FIT}
    functions:
      F: {mode: continuous, subsystems: [{name: s, voting: 1oo1, channels: [[slow, quick]]}, {name: t, device: quick}]}
    """
    found = check(text)["functions"]["F"]
    assert (found["pfh"], found["subsystems"]["s"]["sff"]) == near((102e-9, 0.5))


def test_a_demand_can_meet_a_failure_that_the_diagnostics_have_yet_to_find(check):
    """δ·λDD·interval/2, of the one device that has an interval. The PFH is held to the best edge of SIL 3."""
    text = f"""
    devices:
      late: {{lambda_du: 1e-15 /h, lambda_dd: 1000 FIT, diagnostic_interval: 10 h, {YEARLY}}}
      prompt: {{lambda_du: 1e-15 /h, lambda_dd: 5000 FIT, mttr: 100 h, proof_test: 1 year}}
    functions:
      F: {{mode: high demand, subsystems: [{{name: s, voting: 1oo1, channels: [[late, prompt]]}}]}}
    {hazard("rate: 2 /year")}
    """
    found = check(text)
    usual = 1e-8 * 8760 * (1 - math.exp(-2))
    assert found["hazards"]["H"]["risk"] == near(2 * 1e-6 * 10 / 2 + usual, 1e-3)


@pytest.mark.parametrize(("interval", "codes"), [("1 h", ["diagnostics"]), ("null", [])])
def test_a_redundant_group_with_slow_diagnostics_may_trip_nothing(check, interval, codes):
    device = f"lambda_du: 10 FIT, lambda_dd: 9000 FIT, diagnostic_interval: {interval}, mttr: 1 h, proof_test: 1 year"
    parts = "device: d, voting: 1oo2, beta: 10 %", "device: plain"
    result = check(study(device, *parts, keys="target: SIL 2,"))
    assert asked(result) == dict.fromkeys(codes, near(0.1 * 9010e-9 + 1e-7, 0.01))


@pytest.mark.parametrize(
    ("route", "rate", "worse"),
    [
        ("2H", "{min: 0 FIT, max: 1000 FIT}", 900e-9),
        ("2H", "{failures: 0, time: 2.4e6 h}", 2.302585 / 2.4e6),
        ("2H", "{failures: 0, time: 4e6 h, confidence: 90 %}", None),
        ("2H", "500 FIT", None),
        ("1H", "{min: 0 FIT, max: 1000 FIT}", None),
    ],
)
def test_route_2h_asks_for_the_90th_percentile_of_a_rate(check, route, rate, worse):
    keys = f"route: {route}, target: 3.1e-3,"
    result = check(study(f"lambda_du: {rate}, {YEARLY}", "device: d", "device: plain", keys=keys, mode="low demand"))
    assert asked(result) == ({"uncertain-rate": near((worse + 1e-7) * 4380, 1e-3)} if worse else {})
    assert result["passed"] is (None if worse else True)


@pytest.mark.parametrize(
    ("route", "role", "kind", "detected", "passed"),
    [
        ("61511", "logic", "B", 59, None),
        ("61511", "logic", "B", 60, True),
        ("61511", "logic", "A", 59, True),
        ("61511", "sensor", "B", 59, True),
        ("1H", "logic", "B", 59, True),
    ],
)
def test_programmable_logic_needs_diagnostics_on_route_61511(check, route, role, kind, detected, passed):
    device = f"type: {kind}, lambda_d: 100 FIT, dc: {detected} %, lambda_s: 900 FIT, {YEARLY}"
    parts = f"role: {role}, voting: 1oo1, channels: [[d, plain]]", "device: plain"
    result = check(study(device, *parts, keys=f"route: {route}, target: SIL 1,", mode="low demand"))
    assert (result["passed"], list(asked(result))) == (passed, [] if passed else ["credit"])


def test_one_voted_subsystem_is_enough_to_doubt_the_simplified_equations(check):
    device = "lambda_du: 200 FIT, lambda_dd: 1e-5 /h, mttr: 8 h, proof_test: 1 year"
    parts = "device: d, voting: 1oo2, beta: 0", "pfh: 1e-9 /h"
    assert list(asked(check(study(device, *parts, keys="method: simplified, target: SIL 4,")))) == ["method"]


def test_each_test_of_a_single_channel_may_count_as_a_failure_outside_low_demand(check):
    device = f"lambda_du: 100 FIT, test_duration: 1 h, {YEARLY}"
    parts = "voting: 1oo1, channels: [[d, plain]]", "device: plain"
    assert asked(check(study(device, *parts, keys="target: SIL 1,"))) == {"bypass": near(3e-7 + 1 / 8760, 1e-3)}
    assert check(study(device, *parts, keys="target: SIL 2,", mode="low demand"))["passed"] is True


def test_the_test_of_a_redundant_channel_counts_where_the_other_has_failed(check):
    """Two tests a year, each of which finds the other channel failed with the chance λT/2."""
    device = f"lambda_du: 100 FIT, test_duration: 4 h, type: A, sc: 4, lambda_s: 900 FIT, {YEARLY}"
    result = check(study(device, "device: d, voting: 1oo2, beta: 0", keys="target: SIL 4,"))
    assert asked(result) == {"bypass": near(2 / 8760 * X / 2, 0.01)}
    assert check(study(device, "device: d, voting: 1oo2, beta: 0", keys="target: SIL 2,"))["passed"] is True


@pytest.mark.parametrize(
    "part",
    [
        "voting: 1oo2, beta: 0, channels: [d, rare]",
        "channels: [[sound, {voting: 1oo2, beta: 0, channels: [d, rare]}]]",
        "tree: pair",
    ],
)
def test_a_test_meets_the_hidden_faults_of_the_other_channel_however_the_pair_is_written(check, part):
    """The ten yearly tests find the other channel 1 to 10 years old, and at worst each finds it 10 years old."""
    tree = "trees: {pair: {gates: {top: {and: [a, b]}}, events: {a: {device: d}, b: {device: rare}}}}"
    others = f"rare: {{lambda_du: 240 FIT, mttr: 0 h, proof_test: 10 years}}, sound: {{lambda_du: 1 FIT, {YEARLY}}}"
    text = study(f"lambda_du: 100 FIT, test_duration: 4 h, {YEARLY}", part, keys="target: SIL 2,", more=tree)
    result = check(text.replace("devices: {", f"devices: {{{others}, "))
    assert result["passed"] is None
    assert 5.5 * 240e-9 < asked(result)["bypass"] < 10.1 * 240e-9


def test_a_graph_whose_tests_restore_nothing_has_no_longest_interval(check):
    """Its transition of half a year stands for the yearly test. At 14 months λT/2 is past the target."""
    moves = "[{from: ok, to: du, rate: 2e-6 /h}, {from: du, to: ok, time: 4380 h}]"
    part = f"proof_test: 1 year, markov: {{states: [ok, du], transitions: {moves}, dangerous: [du]}}"
    found = check(study("lambda_du: 1 FIT", part, keys="target: SIL 2,", mode="low demand"))["functions"]["F"]
    assert (found["passed"], found["longest_proof_test"]) == (True, None)


@pytest.mark.parametrize(
    ("route", "claims", "target", "passed"),
    [
        ("61511", "", 3, None),
        ("61511", "", 2, True),
        ("1H", "type: B, sff: 70 %,", 2, None),
        ("1H", "type: B, sff: 70 %,", 1, True),
        ("1H", "", 3, True),
    ],
)
def test_a_graph_earns_no_fault_tolerance_by_stating_none(check, route, claims, target, passed):
    """One fault defeats it. HFT 0 allows SIL 2 on route 61511, and SIL 1 for type B with an SFF of 70 %."""
    graph = "states: [ok, du], transitions: [{from: ok, to: du, rate: 100 FIT}], dangerous: [du], restores: {du: ok}"
    part, keys = f"{claims} proof_test: 1 year, markov: {{{graph}}}", f"route: {route}, target: SIL {target},"
    result = check(study("lambda_du: 1 FIT", part, keys=keys, mode="low demand"))
    assert (result["passed"], list(asked(result))) == (passed, [] if passed else ["credit"])


@pytest.mark.parametrize(("sff", "passed"), [(59, None), (60, True)])
def test_a_suppliers_logic_needs_diagnostics_on_route_61511_too(check, sff, passed):
    """Safe failures only add to the SFF, so the diagnostic coverage is no higher than it."""
    part = f"role: logic, pfd: 1e-3, hft: 0, type: B, sff: {sff} %"
    result = check(study("lambda_du: 1 FIT", part, keys="route: 61511, target: SIL 2,", mode="low demand"))
    assert (result["passed"], list(asked(result))) == (passed, [] if passed else ["credit"])


@pytest.mark.parametrize("channels", ["[K1, K2]", "[K2, K1]"])
def test_a_tag_that_outlives_its_rates_is_not_hidden_by_a_like_one_that_does_not(check, channels):
    tags = "equipment: {K1: {device: d, mission: 10 years}, K2: {device: d, mission: 20 years}}"
    part = f"voting: 2oo2, channels: {channels}"
    result = check(study("lambda_du: 10 FIT, useful_life: 15 years", part, keys="target: SIL 2,", more=tags))
    assert asked(result) == {"useful-life": None}


@pytest.mark.parametrize(("missed", "passed"), [("100 FIT", False), ("50 FIT", True)])
def test_no_interval_is_advised_for_the_event_that_stands_for_what_tests_miss(check, missed, passed):
    """Σ λT/2 is 3.9e-3 + 8.8e-3 or 4.4e-3. One interval for both events would have the tests find every fault."""
    events = f"found: {{rate: 900 FIT, proof_test: 1 year}}, missed: {{rate: {missed}, proof_test: 20 years}}"
    tree = f"trees: {{valve: {{gates: {{top: {{or: [found, missed]}}}}, events: {{{events}}}}}}}"
    text = study("lambda_du: 1 FIT", "tree: valve", keys="target: SIL 2,", mode="low demand", more=tree)
    found = check(text)["functions"]["F"]
    assert (found["passed"], found["fixes"], found["longest_proof_test"]) == (passed, [], None)


@pytest.mark.parametrize(
    ("to_trip", "role", "passed"),
    [
        ("energise", "logic", None),
        ("energize", "logic", None),
        ("energise", "support", True),
        ("de-energise", "logic", True),
    ],
)
def test_a_function_that_needs_power_to_trip_needs_a_subsystem_for_it(check, to_trip, role, passed):
    keys = f"target: SIL 1, requirements: {{to_trip: {to_trip}}},"
    assert check(study("lambda_du: 1 FIT", "device: d", f"role: {role}, device: plain", keys=keys))["passed"] is passed


@pytest.mark.parametrize(
    ("part", "pfh"),
    [
        ("pfd: 1e-3, proof_test: 1000 h", 2e-6),
        ("pfd: 1e-3, proof_test: 1000 h, hft: 1", 3e-6),
        ("pfd: 1e-3, pfh: 7e-6 /h", 7e-6),
        ("pfd: 1e-2, proof_test: 1000 h, voting: 1oo2, beta: 10 %", 2e-6 + 2 * (0.9 * 2e-5) ** 2 * 500),
        ("pfd: 1e-3", None),
        ("device: d", 2e-6),
        ("device: d, on_detected: continue", 5e-6),
    ],
)
def test_a_function_that_is_demanded_too_often_must_keep_its_level_by_its_pfh(check, part, pfh):
    device = "lambda_du: 2000 FIT, lambda_dd: 3000 FIT, mttr: 1 h, proof_test: 1000 h"
    threats = "threats: [{name: t, rate: 2 /year, presence: 1e-6, barriers: [{function: F}]}]"
    result = check(study(device, part, keys="target: SIL 2,", mode="low demand", more=f"hazards: {{H: {{{threats}}}}}"))
    assert asked(result) == {"demand-mode": pfh and near(pfh, 1e-3)}


@pytest.mark.parametrize("method", ["simplified", "markov", "worst"])
def test_in_high_demand_the_simplified_equations_alone_never_decide(check, method):
    """An undetected failure, and then any failure of the other channel: 2·(λDU·T/2)·λD."""
    device = "lambda_du: 200 FIT, lambda_dd: 1e-5 /h, mttr: 8 h, proof_test: 1 year"
    threats = "threats: [{name: t, rate: 2 /year, presence: 1e-6, barriers: [{function: F}]}]"
    keys = f"target: SIL 4, method: {method}, accepted: {{method: It holds.}},"
    part, more = "device: d, voting: 1oo2, beta: 0", f"hazards: {{H: {{{threats}}}}}"
    result = check(study(device, part, keys=keys, mode="low demand", more=more))
    assert (result["passed"], asked(result)["demand-mode"]) == (None, near(2 * X * 1.02e-5, 0.05))


def test_one_subsystem_with_an_open_point_is_enough(check):
    device = "lambda_du: 1e-15 /h, lambda_dd: 1e-5 /h, mttr: 8 h, proof_test: 1 year"
    result = check(study(device, "device: d, voting: 1oo2D, beta: 0", "device: plain", keys="target: 2e-7 /h,"))
    assert asked(result) == {"switchover": near(1e-7 + 2 * 0.02 * 1e-5, 1e-3)}


def test_the_markov_method_is_not_held_to_the_simplified_equations(check):
    """They would give a PFD of 1.02e-2, and a PFH of 3.5e-6 /h. The exact PFD is 0.9 %."""
    device, part = f"lambda_du: 2e-5 /h, {YEARLY}", "device: d, voting: 1oo2, beta: 0"
    keys = {"keys": "method: markov, target: SIL 2,", "mode": "low demand"}
    assert check(study(device, part, **keys))["passed"] is True
    threats = "threats: [{name: t, rate: 2 /year, presence: 1e-6, barriers: [{function: F}]}]"
    result = check(study(device, part, more=f"hazards: {{H: {{{threats}}}}}", **keys))
    assert asked(result) == {"demand-mode": near(math.expm1(-200 * X) ** 2 / 8760 / (1 - 0.009), 1e-3)}


def test_diagnostics_that_fit_within_the_process_safety_time_add_nothing_to_the_risk(check):
    def risk(interval):
        text = f"""
        devices:
          late: {{lambda_du: 10 FIT, lambda_dd: 1000 FIT, diagnostic_interval: 10 h, {YEARLY}}}
          prompt: {{lambda_du: 10 FIT, lambda_dd: 9000 FIT, diagnostic_interval: {interval}, {YEARLY}}}
        functions:
          F: {{mode: high demand, process_safety_time: 5 h, subsystems: [{{name: s, channels: [[late, prompt]]}}]}}
        {hazard("rate: 2 /year")}
        """
        return check(text)["hazards"]["H"]["risk"]

    assert risk("6 h") - risk("4 h") == near(2 * 9e-6 * 6 / 2, 1e-3)


@pytest.mark.parametrize(
    ("mode", "detected", "passed"), [("high demand", 100, None), ("high demand", 0, True), ("low demand", 100, True)]
)
def test_a_pfh_that_lacks_its_markov_figure_cannot_pass_if_detected_failures_could_raise_it(
    check, mode, detected, passed
):
    tests = "proof_test: 1 year, test_coverage: 0.9, mission: 9 years"
    device = f"lambda_du: 100 FIT, lambda_dd: {detected} FIT, mttr: 8 h, {tests}"
    parts = "device: d, voting: 1oo12, beta: 1 %, staggered: true", "device: plain"
    result = check(study(device, *parts, keys="target: SIL 1,", mode=mode))
    assert (result["passed"], "the Markov figure of s0" in str(result["not_assessed"])) == (passed, True)


@pytest.mark.parametrize(
    "parts",
    [
        "devices: {d: {lambda_du: RATE}}",
        "devices: {d: {lambda_d: RATE, dc: 0}}",
        "trees: {t: {gates: {g: {or: [a]}}, events: {a: {rate: RATE, mttr: 1 h}}, mission_time: 1 year}}",
    ],
)
def test_field_data_below_a_confidence_of_70_percent_must_also_pass_at_70(check, parts):
    """With no failure in T, the bound at a confidence c is −ln(1 − c)/T."""
    study = parts.replace("RATE", "{failures: 0, time: 1e6 h, confidence: 60 %}")
    part = "tree: t" if "trees" in parts else "device: d"
    found = check(f"{study}\nfunctions: {{F: {{mode: high demand, target: SIL 2, subsystems: [{{name: s, {part}}}]}}}}")
    [question] = found["functions"]["F"]["questions"]
    assert (found["passed"], question["code"], question["worse"]) == (None, "rates", near(1.20397e-6, 1e-4))


@pytest.mark.parametrize(
    ("role", "passed"),
    [
        ("name: s, role: logic", None),
        ("name: Safety PLC", None),
        ("name: PLC input, role: sensor", True),
        ("name: s", True),
    ],
)
def test_route_61511_knows_logic_by_its_role_or_else_by_its_name(check, role, passed):
    found = check(f"""
        devices: {{d: {{lambda_d: 1000 FIT, dc: 30 %, type: B, mttr: 8 h, proof_test: 1 year}}}}
        functions: {{F: {{mode: low demand, route: 61511, target: SIL 2, subsystems: [{{{role}, device: d}}]}}}}
    """)
    assert found["passed"] is passed


@pytest.mark.parametrize(("interval", "passed"), [("40 ms", True), ("60 ms", None), ("1 s", False)])
def test_a_detected_failure_must_also_wait_for_a_message(check, interval, passed):
    """Of 250 ms, the response takes 100 and the wait for a message 100."""
    found = check(f"""
        devices: {{d: {{lambda_du: 10 FIT, lambda_dd: 2e-5 /h, response_time: 100 ms,
                      diagnostic_interval: {interval}}}}}
        links:
          L: {{crc: 0x107, length: 16 bit, addressing: explicit, storing_elements: 0, masquerading_devices: 0,
              other_measures: 1e-12, window: 1, messages: 10 /s}}
        functions:
          F: {{mode: continuous, target: SIL 1, process_safety_time: 250 ms, links: [L],
              subsystems: [{{name: s, device: d}}]}}
    """)
    assert found["passed"] is passed
