"""Whole scenarios over tagged equipment. Each expected figure is the first term of its closed form."""

import pytest

from tests.support import near

X = 1e-7 * 8760
PLANT = """
devices: {d: {lambda_du: 100 FIT, mttr: 0 h, proof_test: 1 year}}
equipment: {PT-1: &t {device: d}, PT-2: *t, PT-3: *t, XV-1: *t, XV-2: *t}
"""
PAIR = "voting: 1oo2, beta: 10 %, channels: [PT-1, PT-2]"
TRIPLE = "voting: 1oo3, beta: 10 %, channels: [PT-1, PT-2, PT-3]"


def trip(*parts, mode="low demand"):
    subsystems = [f"{{name: s{n}, {each if ':' in each else f'device: {each}'}}}" for n, each in enumerate(parts)]
    return f"{{mode: {mode}, subsystems: [{', '.join(subsystems)}]}}"


def scenario(check, first, last, threat="", keys="", more="", name="cause"):
    barriers = "barriers: [{function: F}]" if first else ""
    functions = f"F: {first}, " * bool(first) + f"G: {last}, {more}"
    hazard = f"{keys} protection: {{function: G}}, threats: [{{name: {name}, rate: 0.1 /year, {threat} {barriers}}}]"
    return check(f"{PLANT}functions: {{{functions}}}\nhazards: {{H: {{{hazard}}}}}")


def asked(item):
    return {each["code"]: each["worse"] for each in item["questions"]}


@pytest.mark.parametrize(
    ("first", "last", "together", "shared"),
    [
        (trip("PT-1", "XV-1"), trip("PT-2", "XV-2"), 4 * X**2 / 3, []),
        (trip("PT-1", "XV-1"), trip("PT-2", "XV-1"), X / 2, ["XV-1"]),
        (trip("PT-1"), trip(PAIR), 0.1 * X / 2 + 0.81 * X**2 / 3, ["PT-1"]),
        (trip(PAIR.replace("10 %", "3 %")), trip(TRIPLE), 0.1 * X / 2, ["PT-1", "PT-2"]),
        (trip("PT-1"), trip("device: PT-2, proof_test: 6 months"), X**2 / 8 * 7 / 6, []),
    ],
)
def test_the_layers_of_a_path_are_solved_together(check, first, last, together, shared):
    result = scenario(check, first, last)
    found, product = result["hazards"]["H"], 0.1 * result["functions"]["F"]["pfd"] * result["functions"]["G"]["pfd"]
    assert (found["risk"], found["lopa_risk"]) == (near(0.1 * together, 0.01), near(product))
    assert (found["threats"]["cause"]["shared"], found["questions"]) == (shared, [])


def test_the_protection_inherits_what_the_shared_item_demands(check):
    """The valve alone gives 0.1·X/2, so all of G must be better by that over 1e-5."""
    result = scenario(check, trip("PT-1", "XV-1"), trip("PT-2", "XV-1"))
    assert result["functions"]["G"]["target_pfd"] == near(X * 1e-5 / (0.1 * X / 2), 0.01)
    assert (result["functions"]["G"]["passed"], result["hazards"]["H"]["passed"]) == (False, False)
    assert "equipment of its own in place of XV-1" in result["hazards"]["H"]["advice"][0]


@pytest.mark.parametrize(
    ("last", "fails", "left"),
    [
        (trip("PT-1"), "PT-1", 1),
        (trip("PT-1"), "PT-2", X / 2),
        (trip(PAIR), "PT-1", 0.1 + 0.9 * X / 2),
        (trip(PAIR), "PT-1, PT-2", 1),
        (trip("voting: 2oo3, beta: 0, channels: [PT-1, PT-2, PT-3]"), "PT-3", X),
        (trip("PT-1", mode="high demand"), "PT-1", 1),
    ],
)
def test_what_the_cause_fails_is_failed_in_every_layer(check, last, fails, left):
    assert scenario(check, "", last, f"fails: [{fails}]")["hazards"]["H"]["risk"] == near(0.1 * left, 0.01)


def test_a_tag_is_one_event_in_a_tree_and_a_function(check):
    tree = "{gates: {g: {or: [a, b]}}, events: {a: {device: XV-1}, b: {device: PT-1}}}"
    hazard = "{protection: {function: G}, threats: [{name: cause, rate: 0.1 /year, barriers: [{tree: t}]}]}"
    found = check(f"{PLANT}trees: {{t: {tree}}}\nfunctions: {{G: {trip('PT-2', 'XV-1')}}}\nhazards: {{H: {hazard}}}")
    assert found["hazards"]["H"]["risk"] == near(0.1 * X / 2, 0.01)


@pytest.mark.parametrize(
    ("groups", "rate"),
    [
        ([PAIR], 0.1),
        (["voting: 1oo2, beta: 10 %, channels: [[XV-1, PT-1], [XV-1, PT-2]]"], 0.1 * 2),
        (["beta: 10 %, channels: [{voting: 1oo2, beta: 0, channels: [PT-1, PT-2]}]"], 0.1),
        (["beta: 10 %, channels: [[{voting: 1oo2, beta: 0, channels: [PT-1, XV-1]}, PT-2]]"], 0.1 * 2),
        # The cause with the lower β is the likelier, as it goes by three devices in series.
        ([PAIR, "voting: 1oo2, beta: 8 %, channels: [[PT-1, d, d], [PT-2, d, d]]"], 0.1 + 0.08 * 3),
    ],
)
def test_a_common_cause_that_is_stated_off_the_path_is_a_question(check, groups, rate):
    more = ", ".join(f"K{number}: {trip(group)}" for number, group in enumerate(groups))
    found = scenario(check, trip("PT-1"), trip("PT-2"), keys="tolerable_risk: 1e-6 /year,", more=more)
    assert asked(found["hazards"]["H"]) == {"common-cause": near(0.1 * rate * X / 2, 0.01)}


@pytest.mark.parametrize("group", [PAIR, PAIR.replace("PT-2", "{device: PT-2}")])
def test_tags_with_a_greater_beta_in_another_function_are_a_question(check, group):
    low = trip(group.replace("10 %", "1 %")).replace("{mode", "{target: 1e-5, mode")
    found = check(f"{PLANT}functions: {{F: {low}, K: {trip(TRIPLE)}}}")["functions"]["F"]
    assert asked(found) == {"common-cause": near(0.1 * X / 2, 0.01)}


@pytest.mark.parametrize(
    ("first", "name"),
    [("", "PT-1 freezes"), ("", "pt-1 freezes"), ("", "The d fails low"), (trip("d"), "cause")],
)
def test_a_name_that_may_be_a_tagged_item_is_a_question(check, first, name):
    found = scenario(check, first, trip("PT-1"), keys=f"tolerable_risk: {1e-6 if first else 1e-4} /year,", name=name)
    assert list(asked(found["hazards"]["H"])) == ["shared-device"]


def hazard(check, threat, keys="", before=""):
    return check(f"{before}\nhazards: {{H: {{{keys} threats: [{{name: cause, {threat}}}]}}}}")["hazards"]["H"]


@pytest.mark.parametrize(
    ("cause", "kinds", "risk"),
    [
        ("other", ["bpcs"], 1e-3),
        ("other", ["bpcs", "bpcs", "bpcs"], 1e-4),
        ("other", ["alarm", "other"], 1e-5),
        ("bpcs", ["bpcs", "bpcs"], 8.76e-3),
        ("bpcs", ["alarm", "bpcs"], 8.76e-4),
    ],
)
def test_the_control_system_and_alarms_earn_no_more_than_a_lopa_allows(check, cause, kinds, risk):
    barriers = ", ".join(f"{{name: {'abc'[n]}, kind: {kind}, pfd: 0.01}}" for n, kind in enumerate(kinds))
    assert hazard(check, f"rate: 0.01 /year, kind: {cause}, barriers: [{barriers}]")["risk"] == near(risk)


def test_a_barrier_that_is_named_as_an_alarm_and_has_no_kind_is_a_question(check):
    found = hazard(check, "rate: 5e-4 /year, barriers: [{name: high-level alarm, pfd: 0.01}]")
    assert asked(found) == {"credit": near(5e-5)}


@pytest.mark.parametrize(("also", "frequency", "level"), [("", 1e-3, 3), (", also_for: environment", 1e-4, 2)])
def test_the_strictest_harm_sets_the_required_level(check, also, frequency, level):
    threat = f"rate: 0.1 /year, presence: 1e-3, conditions: [{{name: rain, probability: 0.1 {also}}}]"
    found = hazard(check, threat, "environment: {tolerable_frequency: 5e-5 /year}, protection: {pfd: 0.01},")
    assert (found["risk"], found["harms"]["environment"]["frequency"]) == (near(1e-7), near(frequency))
    assert (found["required_by"], found["required_sil"], found["passed"]) == ("environment", level, False)


def two_hazards(check, population, threat, last="population: crew,"):
    threats = f"threats: [{{name: cause, {threat}}}]"
    hazards = f"hazards: {{A: {{population: crew, {threats}}}, B: {{{last} {threats}}}}}"
    return check(f"populations: {{crew: {{{population}}}}}\n{hazards}")


def test_risks_that_are_each_tolerable_add_up_on_a_population(check):
    result = two_hazards(check, "exposed: staff", "rate: 6e-5 /year")
    assert [each["passed"] for each in result["hazards"].values()] == [True, True]
    assert (result["populations"]["crew"]["risk"], result["passed"]) == (near(1.2e-4), False)


@pytest.mark.parametrize(("occupancy", "passed"), [("occupancy: 0.4", True), ("occupancy: 0.6", False), ("", None)])
def test_the_accidents_of_all_its_hazards_make_its_f_n_curve(check, occupancy, passed):
    line = "societal: {people: 10, frequency: 1e-5 /year}"
    result = two_hazards(check, line, f"rate: 1e-5 /year, people: 10, presence: 0.1, {occupancy}")
    assert result["populations"]["crew"]["passed"] is passed


def test_a_hazard_that_names_no_population_is_not_assessed_for_it(check):
    result = two_hazards(check, "", "rate: 6e-6 /year", last="")
    assert "population crew: the risk of hazard B (give its `population`)" in result["not_assessed"]


def test_one_or_more_die_at_least_as_often_as_one_person_does(check):
    found = hazard(
        check,
        "rate: 9e-5 /year, people: 10, occupancy: 0.001",
        "exposed: staff, societal: {people: 10, frequency: 1e-6 /year},",
    )
    assert found["societal_passed"] is False


@pytest.mark.parametrize(
    ("name", "barrier", "part"),
    [
        ("PLC output frozen high", "{name: PLC, pfd: 0.1}", "pfd: 1e-3"),
        ("level transmitter fails low", "{name: level transmitter, pfd: 0.1}", "pfd: 1e-3"),
        ("cause", "{name: G, pfd: 0.1}", "pfd: 1e-3"),
    ],
)
def test_words_that_name_one_item_twice_are_a_question(check, name, barrier, part):
    found = scenario(
        check, "", trip(part), f"barriers: [{barrier}], kind: other", "tolerable_risk: 2e-5 /year,", name=name
    )
    assert list(asked(found["hazards"]["H"])) == ["shared-device"]


def test_a_protection_has_no_verdict_while_a_layer_before_it_is_incomplete(check):
    first = trip("PT-1").replace("{mode", "{links: [bus], mode")
    link = "\nlinks: {bus: {crc: CRC-16/ARC, length: 32 bit, messages: 1e-3 /h}}"
    hazard = "{protection: {function: G}, threats: [{name: cause, rate: 0.1 /year, barriers: [{function: F}]}]}"
    result = check(f"{PLANT}functions: {{F: {first}, G: {trip('PT-2')}}}\nhazards: {{H: {hazard}}}{link}")
    assert (result["hazards"]["H"]["passed"], result["functions"]["G"]["passed"]) == (None, None)


@pytest.mark.parametrize(
    ("barrier", "part", "left"),
    [
        ("{name: the operator reads PT-1, pfd: 0.1}", "{name: s, device: XV-1}", X / 2),
        ("{name: dike, pfd: 0.1}", "{name: PT-1, pfd: 4e-4}", 0.1),
        ("{name: dike, pfd: 0.1}", "{name: s, device: d}", 0.1),
    ],
)
def test_a_failed_tag_that_a_layer_only_names_is_a_question(check, barrier, part, left):
    found = scenario(check, "", f"{{mode: low demand, subsystems: [{part}]}}", f"fails: [PT-1], barriers: [{barrier}]")
    assert asked(found["hazards"]["H"]) == {"shared-device": near(0.1 * left, 0.01)}


@pytest.mark.parametrize(
    ("first", "last"),
    [(trip(PAIR), trip("PT-2", mode="high demand")), (trip(PAIR, "pfd: 1"), trip("PT-2"))],
)
def test_a_common_cause_of_a_barrier_that_earns_nothing_still_strikes_the_protection(check, first, last):
    assert scenario(check, first, last, "fails: [PT-1],")["hazards"]["H"]["risk"] == near(0.1 * 0.1, 0.02)


def test_a_tree_takes_the_common_cause_that_a_function_states_for_its_tags(check):
    plant = PLANT.replace("PT-2: *t", "PT-2: {device: e}").replace(
        "{d: {", "{e: &e {lambda_du: 400 FIT, mttr: 0 h, proof_test: 1 year}, d: {"
    )
    tree = "trees: {t: {gates: {g: {and: [a, b]}}, events: {a: {device: PT-1}, b: {device: PT-2}}}}"
    functions = f"functions: {{K: {trip(PAIR)}, F: {trip('tree: t').replace('{mode', '{target: 1e-5, mode')}}}"
    threat = "{name: cause, rate: 0.5 /year, barriers: [{tree: t}]}"
    result = check(f"{plant}{tree}\n{functions}\nhazards: {{H: {{threats: [{threat}]}}}}")
    assert asked(result["hazards"]["H"]) == {"common-cause": near(0.5 * (0.1 * X + 0.81 * 4 * X**2 / 3), 0.01)}
    assert asked(result["functions"]["F"])["common-cause"] > 0.1 * X


def test_a_demand_may_come_before_the_diagnostics_of_a_high_demand_protection(check):
    """3 a year meet 2e-6 /h for half a day. One channel is credited with 1e-8 /h at best."""
    device = "{lambda_du: 0 FIT, lambda_dd: 2000 FIT, diagnostic_interval: 1 day}"
    before = f"devices: {{d: {device}}}\nfunctions: {{G: {trip('d', mode='high demand')}}}"
    assert hazard(check, "rate: 3 /year", "protection: {function: G},", before)["risk"] == near(
        3 * 2.4e-5 + 8.76e-5, 0.01
    )


def test_an_outage_meets_a_tree_as_it_meets_a_function(check):
    """At worst the other layer is then failed with the chance λT."""
    tree = "trees: {t: {gates: {g: {or: [a]}}, events: {a: {device: PT-1}}}}"
    before = f"{PLANT}{tree}\nfunctions: {{F: {trip('PT-1')}, G: {trip('device: XV-1, test_duration: 48 h')}}}"
    for barrier in ("function: F", "tree: t"):
        found = hazard(check, f"rate: 1 /year, barriers: [{{{barrier}}}]", "protection: {function: G},", before)
        assert found["risk"] == near(X**2 / 3 + 48 / 8760 * X, 0.005)


def test_an_outage_meets_a_tree_that_is_tested_monthly_at_its_peak_too(check):
    tree = "trees: {t: {gates: {g: {or: [a]}}, events: {a: {device: d, proof_test: 1 month}}}}"
    before = f"{PLANT}{tree}\nfunctions: {{G: {trip('device: XV-1, test_duration: 48 h')}}}"
    found = hazard(check, "rate: 1 /year, barriers: [{tree: t}]", "protection: {function: G},", before)
    assert found["risk"] == near(X / 2 * X / 24 * (1 + 1 / 36) + 48 / 8760 * X / 12, 0.005)


OUT = "test_duration: 8 h"


@pytest.mark.parametrize(
    ("gate", "other", "expected"),
    [
        ("and: [a, b]", "{device: d}", X**2 / 3 + 8 / 8760 * X),
        ("and: [a, b]", f"{{device: d, {OUT}}}", X**2 / 3 + 8 / 8760 * X + (8 / 8760) ** 2),
        ("and: [a, b]", "{probability: 0.1}", 0.1 * (X / 2 + 8 / 8760)),
        ("or: [a, b]", "{device: d}", X + 8 / 8760),
    ],
)
def test_an_outage_within_a_tree_meets_an_unlike_event_at_its_peak(check, gate, other, expected):
    """Like events take turns, and a tree lets both be out at once."""
    tree = f"trees: {{t: {{gates: {{g: {{{gate}}}}}, events: {{a: {{device: d, {OUT}}}, b: {other}}}}}}}"
    assert check(f"{PLANT}{tree}\nfunctions: {{F: {trip('tree: t')}}}")["functions"]["F"]["pfd"] == near(
        expected, 0.005
    )


def test_no_longest_interval_is_offered_for_a_tree_that_is_also_a_barrier(check):
    tree = "trees: {t: {gates: {g: {or: [a]}}, events: {a: {device: PT-1}}}}"
    study = f"{PLANT}{tree}\nfunctions: {{F: {trip('tree: t').replace('{mode', '{target: SIL 2, mode')}}}"
    barrier = "\nhazards: {H: {threats: [{name: cause, rate: 0.02 /year, barriers: [{tree: t}]}]}}"
    assert [bool(check(each)["functions"]["F"]["longest_proof_test"]) for each in (study, study + barrier)] == [
        True,
        False,
    ]


def test_no_lowest_coverage_is_offered_for_a_tag_whose_users_add_up(check):
    hazards = ", ".join(
        f"H{name}: {{population: crew, protection: {{function: {name}}}, threats: [{{name: t, rate: 0.01 /year}}]}}"
        for name in "FG"
    )
    for other, is_offered in (("XV-2", True), ("XV-1", False)):
        functions = f"functions: {{F: {trip('XV-1')}, G: {trip(other)}}}"
        found = check(f"{PLANT}{functions}\npopulations: {{crew: {{}}}}\nhazards: {{{hazards}}}")["functions"]["F"]
        assert (found["lowest_test_coverage"] is not None) == is_offered


def test_two_layers_that_share_a_solver_share_its_switchover(check):
    """2·(1 − K)·λDD for the mean down time, which is the MTTR here."""
    solver = trip("voting: 1oo2D, beta: 0, switchover: 90 %, channels: [K-1, K-2]")
    before = "devices: {cpu: {lambda_du: 0 FIT, lambda_dd: 1e-5 /h, mttr: 10 h, proof_test: 1 year}}\n"
    before += f"equipment: {{K-1: {{device: cpu}}, K-2: {{device: cpu}}}}\nfunctions: {{F: {solver}, G: {solver}}}"
    found = hazard(check, "rate: 0.1 /year, barriers: [{function: F}]", "protection: {function: G},", before)
    assert found["risk"] == near(0.1 * 2 * 0.1 * 1e-4, 0.01)


@pytest.mark.parametrize("barrier", ["{function: F}", "{name: interlock in the PLC, pfd: 0.01}"])
def test_the_kind_of_a_tag_may_be_what_another_layer_names(check, barrier):
    before = PLANT.replace("{d:", "{PLC:").replace("device: d", "device: PLC")
    before += f"functions: {{F: {{mode: low demand, subsystems: [{{name: PLC, pfd: 0.01}}]}}, G: {trip('PT-1')}}}"
    found = hazard(check, f"rate: 0.1 /year, barriers: [{barrier}]", "protection: {function: G},", before)
    assert list(asked(found)) == ["shared-device"]


def test_multiple_greek_letters_on_tags_count_every_multiple_failure(check):
    """Two or more of three fail at (3·β·(1 − γ)/2 + β·γ)·λ."""
    events = ", ".join(f"e{n}: {{device: PT-{n}}}" for n in (1, 2, 3))
    causes = "common_causes: {c: {members: [e1, e2, e3], mgl: [0.1, 0.27]}}"
    tree = f"{{gates: {{g: {{atleast: 2, of: [e1, e2, e3]}}}}, events: {{{events}}}, {causes}}}"
    found = hazard(
        check, "rate: 1 /year, barriers: [{tree: t}, {tree: u}]", "", f"{PLANT}trees: {{t: &v {tree}, u: *v}}"
    )
    assert found["risk"] == near(0.1365 * X / 2 + 0.81 * X**2, 0.01)


@pytest.mark.parametrize(
    "other", [trip(f"{TRIPLE}, beta_model: iec"), trip(PAIR.replace("1oo2", "2oo2"), mode="high demand")]
)
def test_two_tags_of_another_group_have_the_beta_of_a_pair(check, other):
    found = scenario(check, trip("PT-1"), trip("PT-2"), keys="tolerable_risk: 1e-6 /year,", more=f"K: {other}")
    assert asked(found["hazards"]["H"]) == {"common-cause": near(0.1 * 0.1 * X / 2, 0.01)}


def test_a_tag_that_a_threat_only_names_may_take_its_group(check):
    found = scenario(check, "", trip("PT-2"), keys="exposed: staff,", more=f"K: {trip(PAIR)}", name="PT-1 fails low")
    assert asked(found["hazards"]["H"]) == dict.fromkeys(("common-cause", "shared-device"), near(0.01, 0.01))


def test_an_outage_meets_an_unlike_layer_just_before_its_test(check):
    before = PLANT.replace("{d: {", "{e: {lambda_du: 1e-6 /h, mttr: 0 h, proof_test: 1 year}, d: {")
    before += f"functions: {{F: {trip('device: e, test_duration: 8 h')}, G: {trip('device: d, test_duration: 8 h')}}}"
    found = hazard(check, "rate: 1 /year, barriers: [{function: F}]", "protection: {function: G},", before)
    assert found["risk"] == near(10 * X**2 / 3 + 8 / 8760 * 11 * X, 0.02)


def test_an_alarm_earns_no_more_as_the_last_layer(check):
    stated = hazard(check, "rate: 1e-3 /year", "protection: {pfd: 5e-3, kind: alarm},")
    named = hazard(check, "rate: 1e-3 /year", "protection: {pfd: 5e-3, title: The operator answers an alarm},")
    assert (stated["risk"], asked(named)) == (near(1e-4), {"credit": near(1e-4)})


def test_what_a_function_says_against_a_tag_holds_for_a_barrier_tree(check):
    tree = "trees: {t: {gates: {g: {or: [a]}}, events: {a: {device: PT-1}}}}"
    before = f"{PLANT}{tree}\nfunctions: {{F: {trip('device: PT-1, test_duration: 8 h')}}}"
    found = hazard(check, "rate: 0.02 /year, barriers: [{tree: t}]", "", before)
    assert asked(found) == {"maintenance": near(0.02 * (X / 2 + 8 / 8760), 0.01)}


@pytest.mark.parametrize("rate", ["100 FIT", "{median: 10 FIT, error_factor: 10}"])
@pytest.mark.parametrize(
    ("threat", "code"), [("name: PT-1 fails low", "shared-device"), ("name: t, fails: [PT-1]", "unit")]
)
def test_an_uncertain_rate_leaves_the_share_of_failures_that_take_the_group(check, rate, threat, code):
    """On the worse reading the threat comes 0.01 times a year, and β of those times it has taken both tags."""
    often = "0.01 /year" if code == "shared-device" else f"{0.01 / 8760} FIT"
    found = check(
        f"{PLANT.replace('100 FIT', rate)}functions: {{F: {trip(PAIR)}}}\n"
        f"hazards: {{H: {{tolerable_risk: 7e-4 /year, protection: {{function: F}}, "
        f"threats: [{{{threat}, rate: {often}}}]}}}}"
    )
    assert asked(found["hazards"]["H"]) == {code: near(0.01 * 0.1, 0.01)}


@pytest.mark.parametrize(
    ("threat", "keys"),
    [
        ("barriers: [{function: dcs-interlock}]", ""),
        ("conditions: [{name: nobody answers the alarm, probability: 5e-3}]", ""),
        ("", "protection: {function: dcs-interlock},"),
        ("", "protection: {rate: 10 FIT, title: DCS interlock},"),
    ],
)
def test_the_control_system_and_an_alarm_are_asked_about_wherever_they_stand(check, threat, keys):
    before = f"{PLANT}functions: {{dcs-interlock: {trip('PT-1')}}}"
    assert asked(hazard(check, f"{threat}{', ' * bool(threat)}rate: 1e-3 /year", keys, before)) == {
        "credit": near(1e-4)
    }


@pytest.mark.parametrize("figure", ["pfd: 1e-3", "rate: 10 FIT"])
def test_the_title_of_a_protection_may_name_what_the_threat_fails(check, figure):
    found = hazard(check, "rate: 1e-3 /year, fails: [PT-1]", f"protection: {{{figure}, title: PT-1 trip}},", PLANT)
    assert asked(found) == {"shared-device": near(1e-3)}


NAMED = "devices: {PT-1: &d {lambda_du: 100 FIT, mttr: 0 h, proof_test: 1 year}, PT-2: *d}\n"
ONE = "trees: {one: {gates: {g: {or: [e]}}, events: {e: {device: PT-1}}}}\n"


@pytest.mark.parametrize("plant", [PLANT, NAMED], ids=["tags", "names"])
@pytest.mark.parametrize(
    ("threat", "worse"),
    [
        ("name: t, barriers: [{function: F}]", {"common-cause": 0.1 * X / 2 + 0.81 * X**2 / 3}),
        ("name: t, barriers: [{tree: one}]", {"common-cause": 0.1 * X / 2 + 0.81 * X**2 / 3}),
        ("name: PT-1 fails low", {"common-cause": 0.1, "shared-device": 0.1}),
    ],
)
def test_a_common_cause_off_the_path_is_asked_about_with_or_without_tags(check, plant, threat, worse):
    limit = "1e-2" if "shared-device" in worse else "1e-6"
    functions = f"functions: {{F: {trip('PT-1')}, G: {trip('PT-2')}, K: {trip(PAIR)}}}\n"
    keys = f"tolerable_risk: {limit} /year, protection: {{function: G}}, threats: [{{{threat}, rate: 0.5 /year}}]"
    found = check(f"{plant}{ONE}{functions}hazards: {{H: {{{keys}}}}}")["hazards"]["H"]
    assert asked(found) == {code: near(0.5 * each, 0.01) for code, each in worse.items()}


def test_an_answer_on_the_common_cause_of_names_leaves_a_shared_name_open(check):
    functions = f"functions: {{F: {trip('PT-1')}, G: {trip('PT-1', 'PT-2')}, K: {trip(PAIR)}}}"
    keys = "tolerable_risk: 1e-6 /year, protection: {function: G}, accepted: {common-cause: Apart.},"
    found = hazard(check, "rate: 0.5 /year, barriers: [{function: F}]", keys, NAMED + functions)
    assert (found["passed"], "shared-device" in asked(found)) == (None, True)


def test_no_longest_interval_is_offered_for_a_group_whose_common_cause_may_strike_a_path(check):
    """The risk on the worse reading, 0.1·β·λT/2, is tolerable only while K is tested about once a year."""
    voted = trip(PAIR).replace("mode:", "target: SIL 2, mode:")
    before = f"{NAMED}functions: {{F: {trip('PT-1')}, G: {trip('PT-2')}, K: {voted}}}\n"
    threats = "threats: [{name: t, rate: 0.1 /year, barriers: [{function: F}]}]"
    results = [check(before), check(f"{before}hazards: {{H: {{protection: {{function: G}}, {threats}}}}}")]
    assert results[1]["hazards"]["H"]["passed"] is True
    assert [bool(each["functions"]["K"]["longest_proof_test"]) for each in results] == [True, False]


@pytest.mark.parametrize(
    ("more", "keys"),
    [
        (", {name: DCS trip, pfd: 0.1}]", ""),
        (", {name: DCS alarm, kind: alarm, pfd: 0.1}]", ""),
        ("], conditions: [{name: the DCS does not trip, probability: 0.1}]", ""),
        ("]", "protection: {title: DCS trip, pfd: 0.1},"),
        ("]", "protection: {kind: bpcs, pfd: 0.1},"),
        ("]", "protection: {kind: bpcs, rate: 10 FIT},"),
        ("]", "protection: {kind: bpcs, function: F},"),
    ],
)
def test_a_third_use_of_the_control_system_is_asked_about_wherever_it_stands(check, more, keys):
    threat = (
        f"title: The level control loop fails, rate: 0.1 /year, barriers: [{{name: BPCS interlock, pfd: 0.1}}{more}"
    )
    before = f"{PLANT}functions: {{F: {trip('PT-1')}}}"
    found = hazard(check, threat, f"tolerable_risk: 2e-3 /year, {keys}", before)
    assert asked(found) == {"credit": near(0.1 * 0.1)}


@pytest.mark.parametrize(
    "name", ["Basic process control system", "pressure control loop", "alarms", "level_alarm", "IPL 1, title: BPCS2"]
)
def test_a_kind_shows_however_its_name_is_spelt(check, name):
    assert asked(hazard(check, f"rate: 5e-4 /year, barriers: [{{name: {name}, pfd: 0.01}}]")) == {"credit": near(5e-5)}


def test_a_layer_that_claims_nothing_is_no_use_of_the_control_system(check):
    barriers = "{name: loop, kind: bpcs, pfd: 1}, {name: interlock, kind: bpcs, pfd: 0.1}"
    assert hazard(check, f"rate: 0.1 /year, kind: bpcs, barriers: [{barriers}]")["risk"] == near(0.01)


@pytest.mark.parametrize(("last", "pfd"), [("function: gas-alarm-trip", X / 2), ("rate: 1 FIT, title: alarm", X / 100)])
def test_the_kind_of_any_protection_settles_the_question(check, last, pfd):
    before = f"{PLANT}functions: {{gas-alarm-trip: {trip('PT-1')}}}"
    other, alarm = (
        hazard(check, "rate: 0.01 /year", f"protection: {{{last}, kind: {kind}}},", before)
        for kind in ("other", "alarm")
    )
    assert (other["risk"], other["passed"]) == (near(0.01 * pfd, 0.01), True)
    assert (alarm["risk"], alarm["passed"]) == (near(0.01 * 0.1), False)
    assert not any("bring the protection" in each for each in alarm["advice"])


@pytest.mark.parametrize(
    ("threat", "last", "worse"),
    [
        ("title: PT-1 fails low", "", 0.01),
        ("barriers: [{name: IPL 1, title: The operator closes XV-1, pfd: 0.1}]", "", 0.01 * X / 2),
        ("barriers: [{name: The operator closes XV-9, pfd: 0.1}]", ", title: Trip of XV-9", 0.01 * X),
        ("barriers: [{name: a, title: PSV-7, pfd: 0.1}, {name: b, title: PSV-7, pfd: 0.1}]", "", 1e-3 * X),
    ],
)
def test_a_title_names_an_item_as_a_name_does(check, threat, last, worse):
    keys = f"tolerable_risk: LIMIT /year, protection: {{function: F{last}}},".replace("LIMIT", f"{0.9 * worse:.3g}")
    found = hazard(check, f"rate: 0.01 /year, {threat}", keys, f"{PLANT}functions: {{F: {trip('PT-1', 'XV-1')}}}")
    # The worse figure is a bound.
    assert 0.99 * worse < asked(found)["shared-device"] < 1.3 * worse


@pytest.mark.parametrize("barrier", ["function: F", "tree: T"])
def test_the_title_of_a_subsystem_or_an_event_may_hold_its_tag(check, barrier):
    before = f"functions: {{F: {trip('title: Transmitter LT-101, pfd: 1e-4')}}}\n"
    before += "trees: {T: {gates: {top: {or: [e]}}, events: {e: {title: LT-101 is stuck, probability: 1e-4}}}}"
    found = hazard(check, f"title: LT-101 fails low, rate: 0.01 /year, barriers: [{{{barrier}}}]", "", before)
    assert asked(found) == {"shared-device": near(0.01)}


@pytest.mark.parametrize(("first", "second", "worse"), [("e", "f", {"shared-device": 0.01}), ("e", "e", {})])
def test_events_with_one_tag_in_their_titles_may_be_one(check, first, second, worse):
    def tree(event, own):
        events = f"{event}: {{title: PT-101 is stuck, probability: 0.01}}, {own}: {{probability: 1e-4}}"
        return f"{{gates: {{top: {{or: [{event}, {own}]}}}}, events: {{{events}}}}}"

    before = f"trees: {{T: {tree(first, 'a')}, U: {tree(second, 'b')}}}"
    limit = f"tolerable_risk: {5e-3 if worse else 0.0101} /year,"
    found = hazard(check, "rate: 1 /year, barriers: [{tree: T}, {tree: U}]", limit, before)
    assert asked(found) == {code: near(figure, 0.03) for code, figure in worse.items()}
    assert worse or found["passed"]


def titled(title):
    function = trip("PT-1", "XV-1").replace("{", f"{{title: {title}, ", 1)
    tree = f"{{title: {title}, gates: {{top: {{or: [e]}}}}, events: {{e: {{probability: {X}}}}}}}"
    return f"{PLANT}functions: {{F: {function}, dcs-trip: {trip('PT-2')}}}\ntrees: {{T: {tree}}}"


@pytest.mark.parametrize("layer", ["function: F", "tree: T"])
@pytest.mark.parametrize(
    ("title", "beside", "worse"),
    [
        ("DCS interlock", "", {"credit": 0.01 * 0.1}),
        ("LT-101 closes the inlet", "", {"shared-device": 0.01}),
        ("High level trip", "{name: High level trip, pfd: 0.01}", {"shared-device": 0.01 * X}),
    ],
)
def test_the_title_of_a_function_or_a_tree_is_that_of_its_layer(check, layer, title, beside, worse):
    threat = f"title: LT-101 fails low, rate: 0.01 /year, barriers: [{{{layer}}}, {beside}]"
    found = hazard(check, threat, "tolerable_risk: 1e-6 /year," if beside else "", titled(title))
    assert asked(found) == {code: near(figure, 0.02) for code, figure in worse.items()}


@pytest.mark.parametrize(
    ("threat", "keys"),
    [("barriers: [{name: IPL 1, function: dcs-trip}]", ""), ("", "protection: {function: F},")],
)
def test_a_functions_own_words_show_its_kind_wherever_it_stands(check, threat, keys):
    found = hazard(check, f"rate: 0.01 /year, {threat}", keys, titled("Level alarm"))
    assert asked(found) == {"credit": near(0.01 * 0.1)}


def test_a_title_that_repeats_a_functions_tags_asks_nothing(check):
    first, last = (trip(each, "XV-1").replace("{", f"{{title: {each} closes XV-1, ", 1) for each in ("PT-1", "PT-2"))
    found = scenario(check, first, last, keys=f"tolerable_risk: {0.1 * X / 2 * 1.01} /year,")["hazards"]["H"]
    assert (found["passed"], found["questions"]) == (True, [])


def test_the_title_of_a_device_and_the_words_of_a_failure_mode_may_hold_a_tag(check):
    before = "devices: {d: {title: Transmitter LT-101, lambda_du: 100 FIT, mttr: 0 h, proof_test: 1 year}}\n"
    before += f"functions: {{F: {trip('d')}}}\n"
    before += "fmeca: {A: {modes: [{id: M, failure: LT-101 fails low, rate: 0.01 /year, severity: 6, detection: 1}]}}"
    found = hazard(check, "mode: A.M, barriers: [{function: F}]", "", before)
    assert asked(found) == {"shared-device": near(0.01)}


def test_a_function_that_runs_in_the_control_system_and_has_no_kind_is_a_question(check):
    last = "{mode: low demand, subsystems: [{name: sensor, device: PT-1}, {name: DCS, pfd: 1e-3}]}"
    found = scenario(check, "", last, keys="tolerable_risk: 1e-3 /year,")
    assert asked(found["hazards"]["H"]) == {"credit": near(0.1 * 0.1)}
