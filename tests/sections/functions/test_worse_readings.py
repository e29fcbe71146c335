"""The figure on the worse reading of a function's open points, from the closed form beside each."""

import pytest

from tests.support import near

X = 1e-7 * 8760
YEARLY = "mttr: 0 h, proof_test: 1 year"
UNIFORM = f"lambda_du: {{min: 0 FIT, max: 200 FIT}}, {YEARLY}"
"""E[λ^r] is 2^r/(r + 1) times the mean to that power."""


def asked(check, subsystem, target, device=f"lambda_du: 100 FIT, {YEARLY}", mode="low demand", more=""):
    function = f"{{mode: {mode}, target: {target}, subsystems: [{{name: s, {subsystem}}}]}}"
    found = check(f"devices: {{d: &d {{{device}}}, e: *d}}\n{more}\nfunctions: {{F: {function}}}")["functions"]["F"]
    assert found["passed"] is not False
    return {each["code"]: each["worse"] for each in found["questions"]}


def test_an_uncertain_rate_raises_the_independent_term_and_not_the_common_cause(check):
    common, independent = 1e-3 * X / 2, X**2 / 3
    found = asked(check, "device: d, voting: 1oo2, beta: 1e-3", 1.02 * (common + independent), UNIFORM)
    assert found == {"uncertain-rate": near(common + 4 / 3 * independent, 0.01)}


def test_the_power_of_an_uncertain_rate_is_the_number_of_failures_needed(check):
    found = asked(check, "device: d, voting: 2oo3, beta: 0", 1.02 * X**2, UNIFORM)
    assert found == {"uncertain-rate": near(4 / 3 * X**2, 0.01)}


def test_an_uncertain_rate_in_two_events_of_a_tree_counts_by_the_mean_of_its_square(check):
    tree = "gates: {g: {and: [a, b]}}, events: {a: {device: d}, b: {device: d}}, accepted: {common-cause: Apart.}"
    found = asked(check, "tree: t", 1.02 * X**2 / 3, UNIFORM, more=f"trees: {{t: {{{tree}}}}}")
    assert found == {"uncertain-rate": near(4 / 3 * X**2 / 3, 0.01)}


def compared(*names):
    return "compared: [" + ", ".join(f"{{device: {name}, test_cycle: 2 s, negation: 1 s}}" for name in names) + "]"


def test_undetected_faults_of_compared_channels_with_no_proof_test_may_stay_for_20_years(check):
    """THR = (λ·t)²·2/t, with t = 10 years."""
    found = asked(check, compared("d", "e"), "SIL 4", "lambda_du: 1000 FIT, lambda_dd: 0 FIT", "continuous")
    assert found == {"mission": near(2 * 1e-12 * 87_600, 1e-3)}


@pytest.mark.parametrize(("on_subsystem", "on_device"), [(", mission: 30 years", ""), ("", ", mission: 30 years")])
def test_undetected_faults_of_compared_channels_may_stay_for_a_longer_mission(check, on_subsystem, on_device):
    """THR = λ²·T: 7.0e-10 /h over 20 years, and 1.05e-9 /h over 30."""
    device = f"lambda_du: 63.2 FIT{on_device}"
    found = asked(check, compared("d", "d") + on_subsystem, "1e-9 /h", device, "continuous")
    assert found == {"mission": near(63.2e-9**2 * 30 * 8760, 1e-3)}


def test_three_compared_channels_may_be_tested_together(check):
    """THR = 3·λ·(λT/2)² apart, and 3·λ·(λT)²/3 together."""
    found = asked(
        check, compared("d", "d", "d"), f"{0.8e-7 * X**2} /h", mode="continuous, accepted: {majority: All agree.}"
    )
    assert found["test-timing"] == near(1e-7 * X**2, 0.01)
    assert asked(check, compared("d", "d"), f"{1.02e-7 * X} /h", mode="continuous") == {}


@pytest.mark.parametrize(
    ("cycle", "negation", "expected"), [(24, 0, {"test-timing": near(1e-12 * 24**2, 1e-6)}), (0, 12, {})]
)
def test_the_cyclic_tests_of_three_compared_channels_may_fall_together(check, cycle, negation, expected):
    """All three fail within one cycle T with a chance of (λT)³, so THR = λ³·T². The formula gives 4.32e-10 /h."""
    channels = ", ".join([f"{{device: d, test_cycle: {cycle} h, negation: {negation} h}}"] * 3)
    mode = "continuous, accepted: {majority: All agree.}"
    found = asked(check, f"compared: [{channels}]", "5e-10 /h", "lambda_d: 1e-4 /h", mode)
    assert {code: worse for code, worse in found.items() if code != "majority"} == expected


OFTEN = "hazards: {H: {tolerable_risk: 0.5 /year, threats: [{name: t, rate: 2 /year, barriers: [{function: F}]}]}}"


@pytest.mark.parametrize(
    ("subsystem", "pfh"),
    [
        ("pfd: 5e-4, proof_test: 1000 h", 2 * 5e-4 / 1000),
        ("pfd: 5e-4, proof_test: 1000 h, hft: 1", 3 * 5e-4 / 1000),
        ("pfd: 5e-4", None),
        ("device: d, on_detected: continue", 1.1e-6),
        ("device: d", 2e-7),
    ],
)
def test_a_function_that_is_demanded_too_often_is_judged_by_its_pfh(check, subsystem, pfh):
    """With r hidden faults needed, PFD = (λT)^r/(r + 1) and PFH = (λT)^r/T. Detected failures trip by default."""
    found = asked(check, subsystem, "SIL 3", f"lambda_du: 200 FIT, lambda_dd: 900 FIT, {YEARLY}", more=OFTEN)
    assert found == {"demand-mode": pfh and near(pfh, 0.01)}


def test_an_answer_on_a_hazard_serves_the_hazard_and_not_the_function_that_has_the_point(check):
    result = check("""
        devices: {d: {lambda_du: 1e-6 FIT, mttr: 0 h, proof_test: 1 year}}
        functions: {F: {mode: low demand, subsystems: [{name: s, device: d}]}}
        hazards: {H: {accepted: {unit: So it is.}, threats: [{name: t, rate: 0.1 /year}], protection: {function: F}}}
    """)
    assert (result["hazards"]["H"]["passed"], result["functions"]["F"]["passed"]) == (True, None)


def test_the_markov_reading_holds_beside_a_suppliers_figure(check):
    """An undetected failure and then any failure of the other channel: λDU·T·λD, after Omeiri and others."""
    group = "device: d, voting: 1oo2, beta: 0}, {name: other, pfh: 0 /h"
    device = "lambda_du: 200 FIT, lambda_dd: 1e-5 /h, mttr: 8 h, proof_test: 1 year"
    found = asked(check, group, "SIL 4", device, "high demand, method: simplified")
    assert found == {"method": near(2 * X * 1.02e-5, 0.05)}


@pytest.mark.parametrize(("event", "pfh"), [("device: d", near(1e-7, 0.01)), ("probability: 5e-4", None)])
def test_a_tree_that_is_demanded_too_often_has_a_pfh_only_if_its_events_have_rates(check, event, pfh):
    tree = f"\ntrees: {{t: {{gates: {{g: {{or: [a, b]}}}}, events: {{a: {{{event}}}, b: {{house: false}}}}}}}}"
    device = f"lambda_du: 100.5 FIT, {YEARLY}"
    assert asked(check, "tree: t", "SIL 3", device, more=OFTEN + tree) == {"demand-mode": pfh}


def hazard_asked(check, keys, threat, more=""):
    found = check(f"{more}\nhazards: {{H: {{{keys}, threats: [{{name: cause, {threat}}}]}}}}")["hazards"]["H"]
    assert found["passed"] is not False
    return {each["code"]: each["worse"] for each in found["questions"]}


def barrier_tree(events, device="lambda_du: 10 FIT"):
    return f"devices: {{d: {{{device}, {YEARLY}}}}}\ntrees: {{t: {{gates: {{g: {{or: [a]}}}}, events: {{{events}}}}}}}"


def test_an_unused_event_of_a_barrier_tree_may_defeat_the_barrier(check):
    tree = barrier_tree("a: {probability: 1e-3}, b: {probability: 0.1}")
    found = hazard_asked(check, "exposed: public", "rate: 5e-3 /year, barriers: [{tree: t}]", tree)
    assert found == {"unused-event": near(5e-3 * (1 - 0.999 * 0.9))}


def test_a_barrier_tree_and_a_channel_both_age_for_20_years(check):
    """The mean of each is about λ·10 years."""
    tree = barrier_tree("a: {rate: 100 FIT}")
    keys = "tolerable_risk: 1e-6 /year, protection: {rate: 100 FIT}"
    found = hazard_asked(check, keys, "rate: 0.5 /year, barriers: [{tree: t}]", tree)
    assert found == {"mission": near(0.5 * (10 * X) ** 2, 0.02)}


@pytest.mark.parametrize(("sc", "credit"), [(2, 1e-3), (3, 1e-4)])
def test_a_barrier_tree_may_earn_only_the_best_edge_of_its_devices(check, sc, credit):
    tree = barrier_tree("a: {device: d}", f"lambda_du: 10 FIT, sc: {sc}")
    found = hazard_asked(check, "exposed: public", "rate: 0.2 /year, barriers: [{tree: t}]", tree)
    assert found == {"credit": near(0.2 * credit)}


def test_that_edge_never_lowers_the_figure_of_a_barrier_tree(check):
    """The tree gives x/2 − x²/6 for x = λT, which is worse than the 1e-2 that it may claim."""
    tree = barrier_tree("a: {device: d}", "lambda_du: 10000 FIT, sc: 1")
    keys = "model: probability, tolerable_risk: 0.05 /year"
    found = hazard_asked(check, keys, "rate: 2 /year, barriers: [{tree: t}]", tree)
    assert found == {"frequent-threat": near(2 * (50 * X - (100 * X) ** 2 / 6), 1e-3)}


@pytest.mark.parametrize(
    ("keys", "worse"),
    [("fatality: 0.1", {"occupancy": near(5e-5)}), ("fatality: 0.1, occupancy: 0.1", {})],
)
def test_a_fatality_below_one_may_not_hold_for_the_group(check, keys, worse):
    line = "societal: {people: 10, frequency: 1e-5 /year}"
    assert hazard_asked(check, line, f"rate: 5e-5 /year, people: 10, {keys}") == worse


def test_a_barrier_tree_is_held_to_the_architecture_of_its_rated_devices(check):
    """One channel of type A with an SFF below 60 % allows SIL 1 (IEC 61508-2), whose best edge is 1e-2."""
    events = "a: {device: d}, b: {rate: 1 FIT, proof_test: 1 year}"
    tree = barrier_tree(events, "lambda_du: 10 FIT, type: A, lambda_s: 1 FIT").replace("[a]", "[a, b]")
    found = hazard_asked(check, "exposed: public", "rate: 0.1 /year, barriers: [{tree: t}]", tree)
    assert found == {"credit": near(0.1 * 1e-2)}


@pytest.mark.parametrize(
    ("uncertain", "at_90_percent"),
    [
        ("lambda_d: {min: 0 FIT, max: 2000 FIT}, dc: 99 %, proof_test: 1 year", 18e-9 * 8760),
        ("lambda_du: {min: 0 FIT, max: 400 FIT}, proof_test: 1 month", 360e-9 * 730),
    ],
)
def test_an_uncertain_device_does_not_lower_the_common_cause_of_another_in_its_channel(check, uncertain, at_90_percent):
    """On route 2H the common cause alone is β·Σ λDU·T/2, with the uncertain rate at its 90th percentile."""
    common = 0.3 * (X + at_90_percent) / 2
    devices = f"devices: {{valve: {{lambda_du: 100 FIT, {YEARLY}}}, drive: {{{uncertain}, mttr: 0 h}}}}"
    part = "{name: s, voting: 1oo2, beta: 30 %, channels: [[drive, valve], [drive, valve]]}"
    function = f"{{mode: low demand, route: 2H, target: {common}, subsystems: [{part}]}}"
    (question,) = check(f"{devices}\nfunctions: {{F: {function}}}")["functions"]["F"]["questions"]
    assert question["code"] == "uncertain-rate"
    assert common < question["worse"] < 1.1 * common


SCORES = "voting: 2oo3, beta: {x: 25, y: 25}"
"""A score of 50 gives field devices a β of 5 %, and IEC 61508-6 table D.5 multiplies it by 1.5 for 2oo3."""


@pytest.mark.parametrize(
    ("part", "device"),
    [
        (f"{SCORES}, device: d", f"lambda_du: 100 FIT, {YEARLY}"),
        (f"{SCORES}, device: d", UNIFORM),
        (f"{SCORES}, pfd: {X / 2}", UNIFORM),
        (f"channels: [{{{SCORES}, device: d}}]", f"lambda_du: 100 FIT, {YEARLY}"),
    ],
)
def test_a_beta_from_scores_may_need_the_factor_for_its_voting(check, part, device):
    found = asked(check, part, 0.06 * X / 2, device)
    assert found == {"common-cause": near(0.075 * X / 2 + (0.925 * X) ** 2, 0.01)}


@pytest.mark.parametrize(
    "keys", [f"{SCORES}, beta_model: none", "voting: 2oo3, beta: 5 %", SCORES.replace("2oo", "1oo")]
)
def test_a_stated_model_or_beta_and_a_factor_below_one_are_no_question(check, keys):
    assert asked(check, f"device: d, {keys}", 0.06 * X / 2) == {}


@pytest.mark.parametrize(("keys", "level"), [("voting: 1oo1", 2), ("voting: 2oo2", 2), ("voting: 1oo1, hft: 1", 3)])
def test_one_channel_of_a_supplier_tolerates_no_fault_unless_that_is_stated(check, keys, level):
    """IEC 61508-2 table 3: type B with an SFF of 92 % allows SIL 2 with no fault tolerance."""
    part = f"{{name: s, pfd: 2e-4, type: B, sff: 92 %, {keys}}}"
    assert check(f"functions: {{F: {{mode: low demand, subsystems: [{part}]}}}}")["functions"]["F"]["sil"] == level


@pytest.mark.parametrize(("interval", "passed"), [("", None), (", proof_test: 5 years", True)])
def test_voted_figures_of_a_supplier_give_no_pfh_without_their_interval(check, interval, passed):
    """PFH = β·λ + λ²·T, which is 4.5e-7 /h for 5 years and has no bound without T."""
    part = f"{{name: s, voting: 1oo2, beta: 2 %, pfd: 6e-2, pfh: 3e-6 /h{interval}}}"
    threat = "{name: t, rate: 2 /year, fatality: 1e-4, barriers: [{function: F}]}"
    function = f"{{mode: low demand, target: SIL 2, subsystems: [{part}]}}"
    found = check(f"functions: {{F: {function}}}\nhazards: {{h: {{threats: [{threat}]}}}}")
    assert found["functions"]["F"]["passed"] is passed


@pytest.mark.parametrize(("allowed", "pfh"), [("2 s", 2e-6), ("2.1 s", 2e-8)])
def test_diagnostics_and_response_together_must_be_shorter_than_the_process_safety_time(check, allowed, pfh):
    """The PFH is λD with no credit for them, and λDU with it."""
    device = "{lambda_d: 2e-6 /h, dc: 99 %, diagnostic_interval: 1 s, response_time: 1 s}"
    function = f"{{mode: continuous, process_safety_time: {allowed}, subsystems: [{{name: s, device: d}}]}}"
    assert check(f"devices: {{d: {device}}}\nfunctions: {{F: {function}}}")["functions"]["F"]["pfh"] == near(pfh)


@pytest.mark.parametrize(("after_hidden", "codes"), [("down", ["credit"]), ("shown", [])])
def test_two_kinds_of_first_fault_in_a_graph_are_one_tolerated_fault(check, after_hidden, codes):
    """IEC 61508-2 table 3: type B with an SFF of 80 % needs a fault tolerance of 2 for SIL 3."""
    arrows = [("up", "shown"), ("up", "hidden"), ("shown", "down"), ("hidden", after_hidden)]
    moves = ", ".join(f"{{from: {old}, to: {new}, rate: 1e-6 /h}}" for old, new in arrows)
    graph = f"{{states: [up, shown, hidden, down], dangerous: down, transitions: [{moves}]}}"
    assert list(asked(check, f"type: B, sff: 80 %, mission: 1 year, markov: {graph}", "SIL 3")) == codes


def test_an_uncertain_rate_of_detected_failures_stays_uncertain_where_diagnostics_are_slow(check):
    """PFH = λDU + λDD, which is uniform from 100 FIT to 1300 FIT, and below 1000 FIT in three cases of four."""
    device = "{lambda_du: 100 FIT, lambda_dd: {min: 0 FIT, max: 1200 FIT}, diagnostic_interval: 1 day}"
    function = "{mode: continuous, target: SIL 2, subsystems: [{name: s, device: d}]}"
    found = check(f"devices: {{d: {device}}}\nfunctions: {{F: {function}}}")["functions"]["F"]["uncertainty"]
    assert (found["confidence"], found["p95"]) == (near(0.75, 0.01), near(1240e-9, 0.01))


def test_slow_diagnostics_stay_in_doubt_where_the_simplified_equations_are_accepted(check):
    """With no trip, PFH = βD·λDD + β·λDU = 5.05e-7 /h, and the independent terms add 3 %."""
    device = "lambda_du: 100 FIT, lambda_dd: 1e-5 /h, proof_test: 1 year, mttr: 8 h, diagnostic_interval: 1 day"
    mode = "continuous, method: simplified, accepted: {method: A rule of the company.}"
    found = asked(check, "device: d, voting: 1oo2, beta: 5 %", "SIL 3", device, mode)
    assert found == {"diagnostics": near(1.03 * 5.05e-7, 0.01)}


@pytest.mark.parametrize(
    ("rates", "channels", "added"),
    [
        ("lambda_d: 1e-5 /h", 1, 1 / 8760),
        ("lambda_d: 1e-5 /h", 2, 2 * 1e-5 * 8 / 8760),
        ("lambda_du: 1 FIT, lambda_dd: 1e-5 /h", 2, 2 * (1e-9 + 2 * 1e-5 * 8 / 8760)),
    ],
)
def test_a_compared_channel_that_is_out_for_its_test_leaves_the_other_alone(check, rates, channels, added):
    """Each test meets the hidden faults of the other, λDU·T, and its new ones, λ·duration, doubled as a bound."""
    device, usual = f"{rates}, proof_test: 1 year, test_duration: 8 h", 1e-5 if channels == 1 else 0.0
    found = asked(check, compared(*"d" * channels), f"{usual + 1e-9} /h", device, "continuous")
    assert found == {"bypass": near(usual + added, 0.01)}
    assert asked(check, compared(*"d" * channels), f"{usual + 1.1 * added} /h", device, "continuous") == {}


def beside(subsystem):
    """Another function, which uses the tags A and B."""
    function = f"{{mode: high demand, subsystems: [{{name: s, {subsystem}}}]}}"
    return f"equipment: {{A: {{device: d}}, B: {{device: d}}}}\nfunctions:\n  G: {function}\n"


def asked_beside(check, other, subsystem, target, device, mode="low demand"):
    function = f"{{mode: {mode}, target: {target}, subsystems: [{{name: s, {subsystem}}}]}}"
    found = check(f"devices: {{d: {{{device}}}}}\n{beside(other)}  F: {function}")["functions"]["F"]
    return {each["code"]: each["worse"] for each in found["questions"]}


@pytest.mark.parametrize("rates", ["lambda_d: 1e-5 /h", "lambda_du: 0 /h, lambda_dd: 1e-5 /h"])
def test_compared_channels_heed_the_diagnostic_interval_that_another_user_states(check, rates):
    """THR = 2·λ²·t, with t = 12 h."""
    other = "voting: 2oo2, channels: [A, B], diagnostic_interval: 1 day"
    found = asked_beside(check, other, compared("A", "B"), "1e-9 /h", rates, "continuous")
    assert found == {"maintenance": near(2 * 1e-10 * 12, 1e-3)}


@pytest.mark.parametrize("upkeep", ["", ", proof_test: 1 year, mttr: 8 h"])
def test_the_longest_diagnostic_interval_of_a_tag_adds_to_its_longest_repair(check, upkeep):
    """PFD = λDD·(MTTR + diagnostic interval)"""
    other, own = f"device: A, diagnostic_interval: 900 h{upkeep}", "device: A, proof_test: 1 year, mttr: 200 h"
    found = asked_beside(check, other, own, "SIL 3", "lambda_du: 0 /h, lambda_dd: 1e-6 /h")
    assert found == {"maintenance": near(1e-6 * 1100, 0.01)}


@pytest.mark.parametrize(
    ("said", "hidden_for"),
    [
        ("test_coverage: 70 %, mission: 10 years", (0.7 + 0.3 * 10) * 8760 / 2),
        ("test_coverage: 70 %", (0.7 + 0.3 * 20) * 8760 / 2),
        ("mttr: 1 year", 8760 / 2 + 8760),
    ],
)
def test_a_user_that_needs_no_maintenance_still_speaks_against_a_tag(check, said, hidden_for):
    """PFD = λDU·(T/2 + MRT), with T = c·proof test + (1 − c)·mission."""
    found = asked_beside(check, f"device: A, {said}", f"device: A, {YEARLY}", "SIL 3", "lambda_du: 100 FIT")
    assert found == {"maintenance": near(1e-7 * hidden_for, 0.01)}
