"""How much likelier layers fail together than their product says, as written and on each worse reading."""

import pytest

from tests.calculator import assert_working_holds
from tests.sections.hazards.paths import X, study, threat, trip
from tests.support import near

HIGH, LAST = "mode: high demand", "protection: {function: P},"
TESTED = "pfd: 1e-3, proof_test: 1 year"
PAIR = "voting: 1oo2, beta: 0, channels: [PT-1, PT-2]"
WEARS = "states: [up, worn], dangerous: worn, transitions: [{from: up, to: worn, rate: 1e-6 /h}]"
CYCLE = "test_cycle: 1 s, negation: 1 s"
UNIFORM = "lambda_du: {min: 0 FIT, max: 2000 FIT}"
"""The mean of its n-th power is 2^n/(n + 1) times the power of its mean."""


@pytest.mark.parametrize(
    ("barrier", "peak"),
    [
        ([TESTED], 2),
        ([f"{TESTED}, hft: 2"], 4),
        (["pfd: 1e-2, proof_test: 1 year, voting: 1oo2, beta: 0"], 3),
        ([TESTED, "pfd: 3e-3"], (2 + 3) / 4),
        (["PT-1"], 2),
        ([PAIR], 3),
        # The common cause adds X·10/200 to the (0.99·X·10)²/3 of two failures.
        ([PAIR.replace("beta: 0", "beta: 1 %")], 2 + 1 / (1 + 0.005 * 3 / (0.99**2 * 10 * X))),
        (["voting: 1oo2, beta: 0, channels: [{voting: 1oo2, beta: 0, channels: [PT-1, PT-2]}, PT-3]"], 4),
        (["tree: t"], 2),
        (
            [f"proof_test: 1 year, markov: {{{WEARS}, restores: {{worn: up}}}}"],
            2,
        ),
        ([f"mission: 1 year, markov: {{{WEARS}}}"], 2),
        (["pfd: 1e-3"], 1),
    ],
)
def test_a_barrier_may_peak_when_a_high_demand_protection_does(readings, barrier, peak):
    """Π p/(Σ (p − 1) + 1), where the protection's single channel has p = 2."""
    more = "trees: {t: {gates: {g: {or: [a]}}, events: {a: {device: PT-1}}}}"
    functions = {"F": trip(*barrier), "P": trip("XV-1", keys=HIGH)}
    risk, asked = readings(threat("F"), keys=LAST, d="lambda_du: 1000 FIT", more=more, **functions)
    assert asked == ({"test-timing": near(risk * 2 * peak / (peak + 1), 2e-3)} if peak > 1 else {})


@pytest.mark.parametrize(
    ("barriers", "last", "factor"),
    [
        ("F", ["voting: 1oo2, beta: 0, channels: [XV-1, XV-2]", "PT-4"], 2 * 3 / 4),
        ("FG", ["XV-1"], (8 / 4) / (4 / 3)),
        ("FG", ["pfh: 1e-7 /h"], None),
        ("", ["XV-1"], None),
    ],
)
def test_the_timing_of_tests_adds_only_what_the_barriers_alone_lack(readings, barriers, last, factor):
    functions = {"F": trip("PT-1"), "G": trip("PT-2"), "P": trip(*last, keys=HIGH)}
    risk, asked = readings(threat(barriers), keys=LAST, **functions)
    assert asked == ({"test-timing": near(risk * factor, 1e-3)} if factor else {})


@pytest.mark.parametrize(
    ("layers", "factor"),
    [
        ([["PT-1"], ["PT-2"]], 4 / 3),
        ([["PT-1"], ["PT-2"], ["PT-3"]], 8 / 4),
        ([[PAIR], ["PT-3"]], 8 / 4),
        ([[f"{PAIR}, proof_test: 3 years", "device: PT-4, proof_test: 1 h"], ["PT-3"]], 8 / 4),
        ([["PT-1"], ["XV-1"]], None),
        ([["PT-1", "XV-1"], ["PT-2", "XV-2"]], 4 / 3),
        ([["PT-1"], ["PT-2"], ["XV-1"], ["XV-2"]], 4 / 3 * 13 / 12),
    ],
)
def test_one_uncertain_rate_in_several_layers_counts_by_the_mean_of_its_power(readings, layers, factor):
    functions = {name: trip(*each) for name, each in zip("FGHJ", layers, strict=False)}
    rates = {"d": UNIFORM, "e": "lambda_du: {min: 500 FIT, max: 1500 FIT}"}
    risk, asked = readings(threat("".join(functions)), **rates, **functions)
    assert asked == ({"uncertain-rate": near(risk * factor, 0.01)} if factor else {})


BESIDE_A_RARE_EVENT = """
trees:
  t:
    gates: {g: {or: [rare, both]}, both: {and: [a, b]}}
    events: {rare: {rate: 1e-15 /h, mttr: 1 h}, a: {device: PT-1}, b: {device: PT-2}}
    mission_time: 3 years
    accepted: {common-cause: None.}
"""


def test_a_rare_single_failure_in_a_tree_does_not_hide_the_power_of_an_uncertain_rate(readings):
    functions = {"F": trip("tree: t, proof_test: 3 years"), "G": trip("PT-3")}
    risk, asked = readings(threat("FG"), d=UNIFORM, more=BESIDE_A_RARE_EVENT, **functions)
    assert asked == {"uncertain-rate": near(risk * 8 / 4, 0.01)}


def test_a_rare_single_failure_in_a_tree_does_not_hide_how_sharply_a_protection_peaks(readings):
    functions = {"F": trip("PT-3"), "P": trip("tree: t", keys=HIGH)}
    risk, asked = readings(threat("F"), keys=LAST, more=BESIDE_A_RARE_EVENT, **functions)
    assert asked == {"test-timing": near(risk * 2 * 3 / 4, 0.01)}


def test_a_layer_that_is_held_to_its_level_fails_by_that_limit_beside_its_own_figure(readings):
    """Its limit is a constant event, which brings it from 0.006 to the 0.01 of SIL 1."""
    functions = {"F": trip("name: x, pfd: 0.006, proof_test: 1 year, sc: 1"), "G": trip(f"name: y, {TESTED}")}
    risk, asked = readings(threat("FG"), **functions)
    limit = (0.01 - 0.006) / (1 - 0.006)
    assert (risk, asked) == (near(0.1 * 0.01 * 1e-3), {"credit": near(1e-4 * (limit + (1 - limit) * 0.008), 1e-6)})


@pytest.mark.parametrize(
    ("first", "second"),
    [
        (["PT-1"], ["PT-1"]),
        (["channels: [[PT-1, XV-1]]"], ["PT-1", "XV-2"]),
        (["tree: t"], ["PT-1"]),
    ],
)
def test_a_shared_tag_fails_both_layers_as_often_as_its_level_allows(readings, first, second):
    """It is held to 0.01. Each layer's own limit adds the square of a little less."""
    more = "trees: {t: {gates: {g: {or: [a]}}, events: {a: {device: PT-1}}}}"
    functions = {"F": trip(*first), "G": trip(*second)}
    risk, asked = readings(threat("FG"), d="lambda_du: 100 FIT, sc: 1", more=more, **functions)
    assert (risk, asked) == (near(0.1 * X / 2, 3e-3), {"credit": near(0.1 * (0.01 + 0.8e-4), 2e-3)})


@pytest.mark.parametrize("first", [PAIR, "tree: t"])
def test_a_tag_that_defeats_only_one_layer_is_not_held_to_its_level_in_both(readings, first):
    more = "trees: {t: {gates: {g: {and: [a, b]}}, events: {a: {device: PT-1}, b: {probability: 1e-3}}}}"
    for functions in ({"F": trip(first), "G": trip("PT-1")}, {"G": trip(first), "F": trip("PT-1")}):
        _, asked = readings(threat("FG"), d="lambda_du: 100 FIT, sc: 1", more=more, **functions)
        assert asked["credit"] == near(0.1 * 0.01**2, 0.02)


def test_one_attack_on_a_shared_tag_defeats_both_functions(readings):
    keys = "mode: low demand, security: {category: III, level: low}"
    functions = {"F": trip("PT-1", keys=keys), "G": trip("PT-1", keys=keys)}
    assert readings(threat("FG"), **functions)[1] == {"credit": near(0.1 * (0.01 + 0.9e-4), 2e-3)}


def test_a_held_layer_stays_held_beside_two_that_share_a_tag(hazard):
    functions = {"F": trip("pfd: 1e-4, sc: 1"), "G": trip("PT-1"), "J": trip("PT-1")}
    assert hazard(threat("GFJ"), **functions).risk == near(0.1 * 0.01 * X / 2, 1e-3)


def test_a_held_layer_stays_held_beside_one_that_the_cause_weakens(hazard):
    functions = {"F": trip("pfd: 1e-4, sc: 1"), "G": trip(PAIR)}
    assert hazard(threat("FG", "fails: [PT-1],"), **functions).risk == near(0.1 * 0.01 * X / 2, 1e-3)


def test_a_condition_and_a_stated_barrier_multiply_the_layers_that_are_solved(hazard):
    barriers, condition = (
        "{function: F}, {name: relief, pfd: 0.2}, {function: G}",
        "conditions: [{name: c, probability: 0.5}],",
    )
    found = hazard(threat(barriers, condition), F=trip("PT-1"), G=trip("PT-1"))
    assert found.risk == near(0.1 * 0.2 * 0.5 * X / 2, 1e-3)


def test_an_impossible_condition_leaves_no_risk(hazard):
    found = hazard(threat("FG", "conditions: [{name: c, probability: 0}],"), F=trip("PT-1"), G=trip("PT-1"))
    assert (found.risk, found.passed) == (0, True)


def test_a_poor_layer_is_still_solved_with_the_cause(hazard):
    found = hazard(threat("F", "fails: [PT-1],"), keys=LAST, F=trip("PT-1", "pfd: 0.99"), P=trip("PT-1", "pfd: 0.99"))
    assert (found.unprotected_risk, found.risk) == near((0.1, 0.1))


LINK = "links: {L: {standard: EN 50159, network: closed, crc_bits: 1, failure_rate: 2e-7 /h, accepted: {crc: Yes.}}}"
"""It errs at 1e-7 /h, as the device d fails."""
LINKED = "mode: low demand, links: [L]"


def test_a_link_grows_between_the_tests_of_its_function(hazard):
    found = hazard(threat("FG"), more=LINK, F=trip("PT-1", keys=LINKED), G=trip("PT-2"))
    assert found.risk == near(0.1 * 2 * X**2 / 3, 2e-3)


@pytest.mark.parametrize(("keys", "edge"), [("", 1e-3), (", security: {category: II, level: low}", 1e-2)])
def test_a_link_in_two_functions_may_fail_both_as_often_as_its_level_allows(readings, keys, edge):
    functions = {name: trip(tag, keys=LINKED + keys) for name, tag in (("F", "PT-1"), ("G", "PT-2"))}
    assert readings(threat("FG"), more=LINK, **functions)[1]["shared-device"] == near(0.1 * (edge + edge**2), 0.01)


@pytest.mark.parametrize(
    ("last", "fails", "defeated"),
    [
        (["XV-1", PAIR.replace("beta: 0", "beta: 10 %")], "PT-1", 0.1 + 0.81 * X / 2),
        ([PAIR], "PT-1", X / 2),
        ([PAIR, "PT-3"], "PT-1, PT-3", 1),
        (["PT-1"], "PT-2", 0),
        (
            [
                PAIR,
                f"compared: [{{device: PT-3, {CYCLE}}}, {{device: XV-1, {CYCLE}}}]",
            ],
            "PT-1, PT-3",
            1,
        ),
    ],
)
def test_the_cause_passes_a_high_demand_protection_as_far_as_it_defeats_it(hazard, last, fails, defeated):
    """The cause is so frequent that the protection's own failures, at most X a year, add next to nothing."""
    found = hazard(threat(keys=f"fails: [{fails}],", rate="1e4 /year"), keys=LAST, P=trip(*last, keys=HIGH))
    assert found.risk == near(1e4 * defeated or X, 2e-3)


def test_a_barrier_that_shares_a_tag_with_a_high_demand_protection_earns_nothing(hazard):
    functions = {"F": trip("PT-1"), "G": trip("pfd: 0.1"), "P": trip("PT-1", keys=HIGH)}
    assert hazard(threat("FG"), keys=LAST, **functions).risk == near(
        hazard(threat("G"), keys=LAST, **functions).risk, 0.05
    )


@pytest.mark.parametrize(("rate", "asked"), [(74, []), (76, ["demand-mode"])])
def test_barriers_that_are_tested_together_let_more_demands_through(check, rate, asked):
    """4/3 of 0.1², in all from two threats."""
    keys = "mode: low demand, accepted: {demand-mode: It is tested often enough.}"
    functions = {name: trip(f"name: part {name}, pfd: 0.1, proof_test: 1 year", keys=keys) for name in "FG"}
    threats = [threat("FG", name=name, rate=f"{rate / 2} /year") for name in ("one", "other")]
    last = trip("pfd: 1e-4", keys="mode: low demand, target: SIL 1")
    result = check(study(*threats, keys=f"tolerable_risk: 1e-3 /year, {LAST}", P=last, **functions))
    assert [each["code"] for each in result["functions"]["P"]["questions"] if not each["accepted"]] == asked


@pytest.mark.parametrize(
    ("first", "second", "shared"),
    [
        ("name: sensors, pfd: 1e-3", "name: Sensors, pfd: 1e-3", True),
        ("name: sensors, pfd: 1e-3", "name: sensors, pfd: 2e-3", False),
        ("name: solver, pfd: 1e-3", "name: solver, pfd: 2e-3", True),
        ("name: solver, device: PT-1", "name: solver, device: PT-2", False),
        ("name: at LT-101, device: d", "name: by LT-101, device: e", True),
        ("name: at LT-101, device: PT-1", "name: by LT-101, device: e", False),
        ("name: at LT-101, channels: [[PT-1, d]]", "name: by LT-101, device: e", True),
        ("name: e, device: d", "name: other, device: e", True),
        ("name: other, device: e", "name: e, device: d", True),
        ("name: e, device: PT-1", "name: other, device: e", False),
        ("name: one, device: PT-1", "name: other, device: d", True),
        ("name: one, device: PT-1", "name: d, pfd: 1e-3", True),
    ],
)
def test_only_a_name_that_may_mean_one_item_is_asked_about(readings, first, second, shared):
    assert ("shared-device" in readings(threat("FG"), F=trip(first), G=trip(second))[1]) == shared


@pytest.mark.parametrize(("name", "shared"), [("F", True), ("relief", False)])
def test_a_stated_barrier_may_mean_the_function_of_its_name(readings, name, shared):
    _, asked = readings(threat(f"{{name: {name}, pfd: 0.01}}"), keys="protection: {function: F},", F=trip("PT-1"))
    assert ("shared-device" in asked) == shared


@pytest.mark.parametrize("first", ["channels: [[d, XV-1]]", "tree: t"])
def test_of_two_channels_only_the_device_that_both_name_may_be_one_item(readings, first):
    """That is X/2, and not the X of either channel. Its level holds it to no more."""
    more = "trees: {t: {gates: {g: {or: [a, b]}}, events: {a: {device: d}, b: {device: XV-1}}}}"
    functions = {"F": trip(first), "G": trip("channels: [[d, XV-2]]")}
    assert readings(threat("FG"), more=more, **functions)[1] == {"shared-device": near(0.1 * X / 2, 0.01)}


@pytest.mark.parametrize(
    ("group", "left"),
    [
        ("voting: 1oo2, beta: 10 %, device: d", 0.1 + X / 2),
        ("voting: 2oo3, beta: 0, device: d", X),
        ("voting: 2oo2, device: d", 1),
        ("voting: 1oo2, beta: 0, channels: [d, e]", X / 2),
        ("voting: 1oo2, beta: 0, channels: [[XV-1, d], e]", X / 2),
        ("voting: 1oo2, beta: 0, channels: [PT-1, PT-2]", 1),
        ("voting: 1oo2, beta: 0, channels: [{voting: 2oo2, device: d}, e]", 1),
        ("name: d, voting: 1oo2, beta: 0, device: e", 1),
    ],
)
def test_a_cause_that_names_a_device_may_leave_only_the_other_channels(readings, group, left):
    _, asked = readings(threat("F", name="d fails"), F=trip(group))
    assert asked == {"shared-device": near(0.1 * left, 0.03)}


def test_a_layer_that_the_cause_fails_leaves_the_whole_figure_of_the_other(hazard):
    assert hazard(threat("FG", "fails: [PT-1],"), F=trip("PT-1"), G=trip("pfd: 0.1")).risk == near(0.01)


def test_layers_together_fail_no_more_often_than_a_staggered_pair_alone(hazard):
    pair = trip(f"{PAIR}, staggered: true", keys="mode: low demand, method: markov")
    found = hazard(threat("GF"), d="lambda_du: 1000 FIT", F=pair, G=trip("name: poor, pfd: 0.9"))
    assert found.risk == near(0.1 * 5 / 24 * (10 * X) ** 2, 0.01)


def test_an_attack_on_one_function_does_not_hold_the_other_to_its_level(readings):
    attacked = trip("PT-1", keys="mode: low demand, security: {category: III, level: low}")
    risk, asked = readings(threat("FG"), F=attacked, G=trip("PT-1"))
    assert max([risk, *asked.values()]) == near(0.1 * X / 2, 0.01)


@pytest.mark.parametrize("keys", [("mode: low demand", LINKED), (LINKED, "mode: low demand")])
def test_a_shared_pair_within_its_level_raises_no_question(readings, keys):
    """Its PFD of 2.6e-5 is within the band of SIL 4. The link of one function is no tag."""
    part = f"{PAIR}, proof_test: 10 years"
    functions = {name: trip(part, keys=each) for name, each in zip("FG", keys, strict=True)}
    more = LINK.replace("2e-7 /h", "2e-12 /h")
    assert readings(threat("FG"), more=more, **functions) == (near(0.1 * (10 * X) ** 2 / 3, 0.01), {})


def test_a_link_peaks_at_twice_its_mean(readings):
    functions = {"F": trip("pfd: 1e-9, proof_test: 3 years", keys=LINKED), "P": trip("XV-1", keys=HIGH)}
    risk, asked = readings(threat("F"), keys=LAST, more=LINK, **functions)
    assert asked == {"test-timing": near(risk * 4 / 3, 1e-3)}


@pytest.mark.parametrize(("mission", "years"), [(1, 2), (2, 1), (2, 3)])
def test_a_tree_is_as_new_after_its_mission_whatever_the_tests_beside_it(hazard, mission, years):
    """Two sawteeth fail together by λ²·(T1·T2/4 + gcd²/12)."""
    more = (
        f"trees: {{t: {{mission_time: {mission} years, gates: {{g: {{or: [a]}}}}, events: {{a: {{rate: 100 FIT}}}}}}}}"
    )
    found = hazard(threat("{tree: t}, {function: G}"), more=more, G=trip(f"device: PT-1, proof_test: {years} years"))
    assert found.risk == near(0.1 * X**2 * (mission * years / 4 + 1 / 12), 3e-3)


@pytest.mark.parametrize(("barriers", "keys", "left"), [("FG", "", X / 2), ("G", "fails: [PT-1],", 1)])
def test_a_common_cause_of_another_function_may_strike_two_tags_of_the_path(readings, barriers, keys, left):
    functions = {"F": trip("PT-1"), "G": trip("PT-2"), "K": trip(PAIR.replace("beta: 0", "beta: 20 %"))}
    assert readings(threat(barriers, keys), **functions)[1] == {"common-cause": near(0.1 * 0.2 * left, 5e-3)}


@pytest.mark.parametrize("first", ["PT-1", "tree: t"])
def test_the_test_of_one_layer_may_meet_an_unlike_one_at_its_peak(hazard, first):
    more = "trees: {t: {gates: {g: {or: [a]}}, events: {a: {device: PT-1}}}}"
    found = hazard(threat("FG"), e="lambda_du: 1e-15 /h, test_duration: 10 h", more=more, F=trip(first), G=trip("XV-1"))
    assert found.risk == near(0.1 * 10 / 8760 * X, 0.025)


def test_a_shared_tag_is_held_to_its_level_even_where_neither_function_is(readings):
    functions = {name: trip("PT-1", f"name: part {name}, pfd: 0.02") for name in "FG"}
    _, asked = readings(threat("FG"), d="lambda_du: 100 FIT, sc: 1", **functions)
    assert asked == {"credit": near(0.1 * (0.01 + 0.99 * 0.02**2), 1e-3)}


def test_the_widest_of_a_devices_uncertain_rates_sets_the_factor(readings):
    rates = f"{UNIFORM}, lambda_dd: {{min: 900 FIT, max: 1100 FIT}}"
    risk, asked = readings(threat("FG"), d=rates, F=trip("PT-1"), G=trip("PT-2"))
    assert asked == {"uncertain-rate": near(risk * 4 / 3, 1e-3)}


def test_a_tree_beside_a_stated_barrier_has_its_own_open_points(readings):
    more = "trees: {t: {gates: {g: {or: [a]}}, events: {a: {rate: 100 FIT}}}}"
    _, asked = readings(threat("{name: relief, pfd: 0.1}, {tree: t}"), more=more)
    assert asked == {"mission": near(0.01 * 20 * X / 2, 0.01)}


@pytest.mark.parametrize("barriers", ["FG", "GF"])
@pytest.mark.parametrize(
    ("part", "other", "together"),
    [
        ("device: PT-1", "proof_test: 2 years", X),
        ("device: PT-1", "test_duration: 10 h", X / 2 + 10 / 8760),
        (PAIR.replace("beta: 0", "beta: 50 %"), "proof_test: 2 years", 0.5 * X),
    ],
)
def test_tags_that_two_layers_maintain_differently_count_in_the_worse_way(hazard, barriers, part, other, together):
    assert hazard(threat(barriers), F=trip(part), G=trip(f"{part}, {other}")).risk == near(0.1 * together, 5e-3)


@pytest.mark.parametrize("barriers", ["FG", "GF"])
def test_the_greater_beta_of_a_failed_tags_groups_takes_both(hazard, barriers):
    functions = {name: trip(PAIR.replace("beta: 0", f"beta: {beta}")) for name, beta in (("F", 0.1), ("G", 0.4))}
    assert hazard(threat(barriers, "fails: [PT-1],"), **functions).risk == near(0.1 * 0.4, 2e-3)


def test_one_tested_event_makes_a_tree_peak(readings):
    more = "trees: {t: {gates: {g: {and: [a, b]}}, events: {a: {device: PT-1}, b: {probability: 0.5}}}}"
    risk, asked = readings(threat("{tree: t}"), keys=LAST, more=more, P=trip("XV-1", keys=HIGH))
    assert asked == {"test-timing": near(risk * 4 / 3, 1e-3)}


def test_a_demand_can_meet_an_undiagnosed_failure_of_a_trees_device(hazard):
    """δ·λDD·interval/2."""
    more = "trees: {t: {gates: {g: {or: [a]}}, events: {a: {device: d}}}}"
    rates = [f"lambda_du: 1 FIT, lambda_dd: 100 FIT, diagnostic_interval: {hours} h" for hours in (20, 40)]
    early, late = (
        hazard(threat(rate="2 /year"), keys=LAST, d=d, more=more, P=trip("tree: t", keys=HIGH)) for d in rates
    )
    assert late.risk - early.risk == near(2 * 1e-7 * 10, 5e-3)
    assert_working_holds(late.steps)


def test_an_item_in_two_layers_is_still_tested_together_with_a_third(readings):
    _, asked = readings(threat("FGJ"), F=trip("d"), G=trip("d"), J=trip("XV-1"))
    assert asked == {"shared-device": near(0.1 * X**2 / 3, 5e-3)}


def test_two_trees_are_not_both_renewed_after_the_shorter_mission(hazard):
    """Sawteeth of one and two years fail together by 7/12·(λT)²."""
    trees = (
        f"{name}: {{mission_time: {years * 8760} h, gates: {{g: {{or: [{name}]}}}}, events: {{{name}: {{{law}}}}}}}"
        for name, years, law in (("ta", 1, "rate: 100 FIT"), ("tb", 2, "rate: 100 FIT"))
    )
    found = hazard(threat("FG"), more=f"trees: {{{', '.join(trees)}}}", F=trip("tree: ta"), G=trip("tree: tb"))
    assert found.risk > 0.1 * 0.58 * X**2
