"""Paths whose layers differ in kind: what holds for one of them must not be lost beside the others."""

import math
from dataclasses import replace

import pytest

import silcase
from silcase.core.errors import LimitError
from silcase.methods.plant import averages
from silcase.methods.risk.high_demand import Exposure, required_pfh
from silcase.methods.risk.individual import Scenario
from silcase.sections.hazards.dependence import defeated_by_cause, demands_on, dependence
from silcase.sections.hazards.together import causes_beyond, shared_limits
from tests.calculator import assert_working_holds
from tests.sections.hazards.paths import X, threat, trip
from tests.support import near

HIGH, LAST = "mode: high demand", "protection: {function: P},"
PAIR = "voting: 1oo2, beta: 10 %, channels: [PT-1, PT-2]"
LATE = "process_safety_time: 1 s"
RELIEF = "{name: relief, pfd: 0.1}"
CYCLE = "test_cycle: 1 s, negation: 1 s"
OUTAGE = 87.6 / 8760


def tree(events, gate="or: [a]", keys=""):
    return f"trees: {{t: {{{keys} gates: {{g: {{{gate}}}}}, events: {{{events}}}}}}}"


def test_the_working_holds_where_the_protection_depends_on_only_one_path(hazard):
    threats = threat("F"), threat(RELIEF, name="other", rate="1e-3 /year")
    found = hazard(*threats, keys=LAST, F=trip("PT-1"), P=trip("PT-2"))
    assert found.risk == near(0.1 * X**2 / 3 + 1e-4 * X / 2, 1e-3)
    assert_working_holds(found.steps)
    assert_working_holds(hazard(threats[0], keys=LAST, F=trip("PT-1"), P=trip("PT-2")).steps)


@pytest.mark.parametrize(("barriers", "keys"), [("FGP", ""), ("FG", LAST)])
def test_a_layer_that_earns_nothing_does_not_hide_that_two_others_are_tested_together(hazard, barriers, keys):
    late = trip("device: XV-1, response_time: 2 s", keys=f"mode: low demand, {LATE}")
    found = hazard(threat(barriers), keys=keys, F=trip("PT-1"), G=trip("PT-2"), P=late)
    assert found.risk == near(0.1 * X**2 / 3, 1e-3)
    assert [each.layer.function for each in found.defences.paths[0].layers] == ["F", "G"]


def test_nor_does_it_lower_the_demands_on_the_protection(hazard):
    late = trip("device: XV-1, response_time: 2 s", keys=f"mode: low demand, {LATE}")
    found = hazard(threat("FGJ"), keys=LAST, F=trip("PT-1"), G=trip("PT-2"), J=late, P=trip("XV-2"))
    assert demands_on("P", found.defences) == near(0.1 * X**2 / 3, 1e-3)


def test_two_stated_layers_of_one_name_fail_together_as_often_as_the_better_one(readings):
    assert readings(threat("{name: relief, pfd: 0.01}, {name: Relief, pfd: 0.1}")) == (
        near(1e-4),
        {"shared-device": near(1e-3)},
    )


@pytest.mark.parametrize(
    ("parts", "keys"),
    [
        (["device: XV-1, response_time: 2 s"], LATE),
        (["voting: 1oo2, beta: 0, channels: [PT-1, PT-3]", "channels: [[U-1, U-2]]"], ""),
        (
            [f"compared: [{{device: PT-1, {CYCLE}}}, {{device: PT-3, {CYCLE}}}]"],
            "",
        ),
    ],
    ids=["too slow", "one part untested", "compared"],
)
def test_a_protection_that_cannot_be_solved_with_the_cause_is_defeated_by_it(load, parts, keys):
    text = f"""
    devices: {{d: {{lambda_du: 100 FIT, mttr: 0 h, proof_test: 1 year}}, u: {{lambda_du: 100 FIT}}}}
    equipment: {{PT-1: &t {{device: d}}, PT-3: *t, XV-1: *t, U-1: &u {{device: u}}, U-2: *u}}
    functions: {{P: {trip(*parts, keys=f"{HIGH}, {keys}".strip(", "))}}}
    hazards: {{H: {{{LAST} threats: [{threat(keys="fails: [PT-1, U-1],")}]}}}}
    """
    found = silcase.assess(load(text)).hazards["H"]
    assert (defeated_by_cause(found.defences.paths[0], found.defences), found.risk) == (1, near(0.1))


def test_late_diagnostics_add_nothing_to_a_protection_that_is_already_defeated(hazard):
    rates = "lambda_du: 100 FIT, lambda_dd: 1e-5 /h, diagnostic_interval: 10 h"
    found = hazard(threat(keys="fails: [PT-1],"), keys=LAST, d=rates, P=trip("PT-1", keys=HIGH))
    assert found.risk == near(0.1, 1e-12)


def test_a_shared_tag_whose_figure_is_within_its_level_has_no_excess(hazard):
    found = hazard(threat("FG"), F=trip("PT-1", "XV-1"), G=trip("PT-1", "XV-2"))
    assert list(shared_limits(found.defences.paths[0].layers)) == []


def test_a_cause_does_not_count_on_a_path_that_has_only_one_of_its_tags(hazard):
    threats = threat("FGJ"), threat("G", name="other")
    defences = hazard(*threats, F=trip(PAIR), G=trip("PT-1"), J=trip("PT-2")).defences
    assert [each.tags for each in defences.causes_that_count] == [("PT-1", "PT-2")]
    assert causes_beyond(defences.paths[1].layers, (), defences) == []


def test_a_cause_that_a_barrier_tree_states_counts_once(hazard):
    causes = "common_causes: {both: {members: [a, b], beta: 10 %}},"
    more = tree("a: {device: PT-1}, b: {device: PT-2}", "and: [a, b]", causes)
    barriers = "{tree: t}, {function: F}, {function: G}"
    found = hazard(threat(barriers), more=more, F=trip("PT-1"), G=trip("PT-2"))
    assert found.risk == near(0.1 * (0.1 * X / 2 + (0.9 * X) ** 2 / 3), 1e-3)


def test_a_lone_tree_meets_the_outage_of_a_channel_at_its_peak(hazard):
    more = tree("a: {device: XV-1}, b: {device: PT-1}, c: {device: XV-2}", "and: [a, b, c]")
    found = hazard(threat("{tree: t}", "fails: [XV-1],"), d="lambda_du: 100 FIT, test_duration: 87.6 h", more=more)
    assert found.risk == near(0.1 * (OUTAGE * X + (1 - OUTAGE) * X**2 / 3), 0.01)


def test_trees_of_different_missions_are_solved_over_the_longer_one(hazard):
    more = """trees:
      t: {mission_time: 1 year, gates: {g: {or: [a]}}, events: {a: {rate: 1e-8 /h}}}
      u: {mission_time: 10 years, gates: {g: {or: [b]}}, events: {b: {rate: 1e-8 /h}}}"""
    found = hazard(threat("FG"), more=more, F=trip("tree: t"), G=trip("tree: u"))
    assert found.risk == near(0.1 * (1e-8 * 87600) ** 2 / 3, 1e-3)


def test_a_plant_that_is_too_large_for_the_quick_way_gets_the_same_figure_as_a_tree(hazard, monkeypatch):
    def too_large(*_):
        raise LimitError("too large")

    monkeypatch.setattr(averages, "mean_chance", too_large)
    assert hazard(threat("FG"), F=trip("PT-1"), G=trip("PT-2")).risk == near(0.1 * X**2 / 3, 1e-3)


def test_each_path_holds_the_same_two_functions_to_its_own_limits(readings):
    """The limit is a constant event, which brings F from 0.006 to the 0.01 of SIL 1, or the 0.1 of its kind."""
    functions = {
        "F": trip("name: x, pfd: 0.006, proof_test: 1 year, sc: 1"),
        "G": trip("name: y, pfd: 1e-3, proof_test: 1 year"),
    }
    threats = threat("FG"), threat("{function: F, kind: bpcs}, {function: G}", name="other")
    limits = [(credit - 0.006) / (1 - 0.006) for credit in (0.01, 0.1)]
    expected = 1e-4 * sum(limit + (1 - limit) * 0.008 for limit in limits)
    assert readings(*threats, **functions)[1] == {"credit": near(expected, 1e-6)}


def test_a_cause_that_names_the_instrument_within_a_devices_name_fails_only_that_channel(load):
    text = f"""
    devices:
      PT-101 transmitter: &d {{lambda_du: 100 FIT, mttr: 0 h, proof_test: 1 year}}
      switch: *d
    functions: {{F: {trip("voting: 1oo2, beta: 0, channels: [PT-101 transmitter, switch]")}}}
    hazards: {{H: {{tolerable_risk: 1e-5 /year, threats: [{threat("F", name="PT-101 drifts")}]}}}}
    """
    [question] = silcase.assess(load(text)).hazards["H"].questions
    assert (question.code, question.worse.value) == ("shared-device", near(0.1 * (1e-5 + X / 2), 1e-3))


def test_the_doubt_on_a_barrier_tree_counts_beside_a_stated_barrier(readings):
    more = tree("a: {probability: 0.01}, stray: {probability: 0.5}")
    assert readings(threat(f"{{tree: t}}, {RELIEF}"), more=more)[1] == {"unused-event": near(0.01 * (1 - 0.99 * 0.5))}


def test_a_tree_of_unlimited_devices_earns_its_whole_figure_beyond_sil_4(readings):
    assert readings(threat("{tree: t}"), more=tree("a: {probability: 1e-7}")) == (near(1e-8), {})


def test_a_tree_that_never_fails_is_still_held_to_the_level_of_its_devices(hazard):
    keys = {"keys": "tolerable_risk: 1e-4 /year,", "d": "lambda_du: 0 FIT, sc: 1"}
    found = hazard(threat("{tree: t}"), more=tree("a: {device: d}"), **keys)
    assert (found.risk, [(each.code, each.worse.value) for each in found.questions]) == (0, [("credit", near(1e-3))])


LINE = "societal: {people: 1, frequency: 1e-3 /year, slope: -1},"


@pytest.mark.parametrize(
    ("code", "cause", "keys", "functions"),
    [
        ("occupancy", threat(RELIEF, "presence: 0.5,"), "", {}),
        ("occupancy", threat(RELIEF), LINE, {}),
        ("credit", threat("F"), "", {"F": trip("pfd: 1e-3, sc: 1")}),
        ("test-timing", threat(RELIEF), LAST, {"P": trip("XV-1", keys=HIGH)}),
        ("test-timing", threat("F"), LAST, {"F": trip("PT-1"), "P": trip("XV-1", "pfh: 1e-7 /h", keys=HIGH)}),
    ],
)
def test_an_answer_is_stale_where_its_point_does_not_arise(hazard, code, cause, keys, functions):
    found = hazard(cause, keys=f"{keys} accepted: {{{code}: It was checked.}},", **functions)
    assert "stale-answer" in [each.code for each in found.warnings]


LINK = "links: {L: {crc: 0x11021, length: 64 bit, messages: %s /h}}"


def parts_of(found):
    return found.defences.paths[0].barriers[0].parts


def test_a_part_is_held_to_its_own_level_and_not_to_that_of_its_function(hazard):
    function = trip("name: x, pfd: 1e-4, sc: 3", "name: y, pfd: 0.05")
    assert [each.best_credit for each in parts_of(hazard(threat("F"), F=function))] == [1e-4, 1e-5]


@pytest.mark.parametrize(("messages", "edge"), [(1e3, 0.1), (1e-9, 1e-5)])
def test_a_link_varies_with_the_tests_and_is_held_to_its_level_under_the_one_percent_rule(hazard, messages, edge):
    function = trip("pfd: 0.05, proof_test: 1 h", keys="mode: low demand, links: [L]")
    link = parts_of(hazard(threat("F"), more=LINK % f"{messages:.1e}", F=function))[-1]
    assert (link.varies, link.best_credit) == (True, edge)


def test_an_instrument_in_a_layers_name_may_be_any_part_unless_one_has_it_as_its_tag(hazard):
    found = hazard(threat("{name: PT-1 and LT-101 trip, function: F}"), F=trip("PT-1", "XV-1"))
    expected = [({"LT-101", "PT-1"}, []), ({"LT-101", "XV-1"}, [])]
    assert [(set(each.items.values()), list(each.guessed)) for each in parts_of(found)] == expected


NAMED = {"F": trip("voting: 1oo2, beta: 0, device: d"), "G": trip("d"), "J": trip("d"), "K": trip("XV-2")}


@pytest.mark.parametrize(
    ("barriers", "timed", "chance"),
    [
        ("FG", False, (10 * X) ** 2 / 3),
        ("FG", True, (10 * X) ** 2 / 3 * 6 / 4),
        ("GF", True, (10 * X) ** 2 / 3 * 6 / 4),
        ("GJK", True, (10 * X / 2) ** 2 * 8 / 4),
    ],
)
def test_layers_that_may_be_one_item_peak_with_a_high_demand_protection(hazard, barriers, timed, chance):
    """No likelier than the best of them. Π p/(Σ (p − 1) + 1) has p = 3 for the pair, and 2 for a single channel."""
    functions = {name: NAMED[name] for name in barriers} | {"P": trip("XV-1", keys=HIGH)}
    found = hazard(threat(barriers), keys=LAST, d="lambda_du: 1000 FIT", e="lambda_du: 1000 FIT", **functions)
    worse = replace(found.defences, names_are_items=True, tested_together=timed)
    [path] = worse.paths
    product = math.prod(each.credit for each in path.barriers)
    assert product * dependence(path.threat, path.layers, worse) == near(chance, 0.02)


LOOPS = "{name: one, pfd: 0.1, kind: bpcs}, {name: two, pfd: 0.1, kind: bpcs}"


@pytest.mark.parametrize(
    ("barriers", "last", "figure"),
    [("", "function: P", 1e-5 * 8760), (LOOPS, "function: P", 8760), ("", "rate: 1e-7 /h", 0.1)],
)
def test_a_protection_in_the_control_system_is_held_to_its_limit(hazard, barriers, last, figure):
    found = hazard(threat(barriers), keys=f"protection: {{{last}, kind: bpcs}},", P=trip("XV-1", keys=HIGH))
    assert found.protection_pfd == near(figure)


def test_a_limit_line_falls_with_a_slope_of_one_unless_it_says_otherwise(hazard):
    found = hazard(threat(RELIEF), keys="societal: {people: 1, frequency: 1e-3 /year},")
    assert found.defences.hazard.societal.at(100) == near(1e-5)


def test_the_working_of_a_required_rate_takes_off_what_no_rate_can_prevent():
    exposure = Exposure(Scenario("overspeed", rate=1 / 8760), renewal=None, defeated=5e-6)
    step = required_pfh(1e-5, [exposure])
    assert step.result == near(5e-6 / 8760, 1e-4)
    assert_working_holds([step])
