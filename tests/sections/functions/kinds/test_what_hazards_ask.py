"""What a subsystem tells the hazards and the worse readings: its peak, its items, and its figure without them."""

from contextlib import nullcontext
from dataclasses import replace

import pytest

import silcase
from silcase.core.questions import Code
from silcase.core.sil import Mode
from silcase.methods.hardware.model import Maintenance
from silcase.methods.trees.laws import Constant, Exponential
from silcase.sections.functions.diagnostics import not_yet_detected
from silcase.sections.functions.kinds.voted.one_item import as_one_item
from silcase.sections.functions.limits import level_of_subsystem
from silcase.sections.functions.tree_builder import TreeBuilder
from silcase.sections.readings import UndecidableError
from tests.calculator import assert_working_holds
from tests.support import near

X = 1e-7 * 8760
HIGH = "high demand"
PAIR = "voting: 1oo2, beta: 5 %, beta_d: 2 %, channels: [A, B]"
REPAIRED = "{from: up, to: down, rate: 1e-6 /h}, {from: down, to: up, time: 8 h}"
STEADY = f"markov: {{states: [up, down], dangerous: down, transitions: [{REPAIRED}]}}"
DEVICES = """
devices:
  d: &d {lambda_du: 100 FIT, mttr: 0 h, proof_test: 1 year}
  e: *d
  weak: {<<: *d, lambda_du: 400 FIT}
  never: {<<: *d, lambda_du: 0 FIT}
  seen: {<<: *d, lambda_dd: 200 FIT}
  late: {<<: *d, lambda_dd: 200 FIT, diagnostic_interval: 10 h}
  quick: {<<: *d, lambda_dd: 200 FIT, diagnostic_interval: 1 s}
  hiding: {lambda_du: 100 FIT, lambda_dd: 100 FIT}
  cyclic: {lambda_d: 1e-5 /h}
  unsure: {<<: *d, lambda_du: {min: 0 FIT, max: 200 FIT}}
  observed: {<<: *d, lambda_du: {failures: 0, time: 1e6 h}}
equipment: {A: &t {device: d}, B: *t, C: *t, S: {device: seen}}
"""


def text(part, mode="low demand", keys="", more=""):
    return f"{DEVICES}{more}\nfunctions: {{F: {{{keys} mode: {mode}, subsystems: [{{name: s, {part}}}]}}}}"


def compared(*devices):
    return f"compared: [{', '.join(f'{{device: {each}, test_cycle: 2 h, negation: 1 h}}' for each in devices)}]"


@pytest.fixture
def function(load):
    return lambda *arguments, **keys: silcase.assess(load(text(*arguments, **keys))).functions["F"]


@pytest.fixture
def part(function):
    return lambda *arguments, **keys: function(*arguments, **keys).function.subsystems[0]


@pytest.mark.parametrize(
    ("keys", "peak"),
    [
        ("voting: 1oo2, beta: 0, device: d", 3),
        # (λT)²/3 = 0.99, so the whole figure comes from two failures.
        (f"voting: 1oo2, beta: 0, device: d, proof_test: {2.97**0.5 / 1e-7:.0f} h", 3),
        (STEADY, 1),
    ],
)
def test_the_peak_over_the_mean(function, keys, peak):
    [found] = function(keys).subsystems.values()
    assert found.subsystem.peak_to_mean(found.figure) == near(peak)


@pytest.mark.parametrize(("keys", "failed"), [(PAIR, ""), (PAIR, "AB"), ("pfd: 1e-3", "s")])
def test_a_subsystem_counts_as_failed_if_no_channel_is_known_to_be_left(part, keys, failed):
    assert part(keys).figure_without(lambda name: name in list(failed)) == 1


@pytest.mark.parametrize(
    ("keys", "chance"),
    [("test_duration: 87.6 h", X / 2 + 0.01), ("proof_test: 3e7 h", 1)],
)
def test_an_item_is_failed_or_out_for_its_test(part, keys, chance):
    assert part(f"voting: 1oo2, beta: 0, channels: [A, B], {keys}").chance_of("A".__eq__) == near(chance)


def test_a_changed_copy_is_written_with_the_change(part):
    pair = part(PAIR)
    assert (pair.written.beta, pair.having(beta=0.5).written.beta) == (0.05, 0.5)


@pytest.mark.parametrize(
    ("keys", "pair", "stated", "raised"),
    [
        (PAIR, "AB", (0.05, 0.02), None),
        (PAIR, "AB", (0.05, 0.04), None),
        (PAIR, "AC", (0.1, 0.1), None),
        (PAIR.replace("1oo2", "2oo2"), "AB", (0.1, 0.1), None),
        (PAIR.replace("B]", "S]"), "AS", (0.05, 0.02), None),
        (PAIR.replace("B]", "S]"), "AS", (0.01, 0.04), (0.05, 0.04)),
    ],
)
def test_a_beta_stated_elsewhere_counts_only_if_it_is_greater_and_can_matter(part, keys, pair, stated, raised):
    found = part(keys).with_common_cause(frozenset(pair), *stated)
    assert (found and (found.group.beta, found.group.beta_d)) == raised


def test_the_onsets_of_tests_limit_no_level(part):
    _, onsets = part(f"{PAIR}, test_duration: 1 h", HIGH).with_test_onsets()
    assert level_of_subsystem(onsets, "2H", Mode.HIGH_DEMAND) == 4


@pytest.mark.parametrize("third", ["d", "never"])
def test_a_shared_draw_never_lowers_the_common_cause(part, third):
    written = part(f"voting: 1oo3, beta: 10 %, channels: [unsure, unsure, {third}]")
    _, [worse] = written.worse(Code.UNCERTAIN_RATE)
    assert worse.group.beta * worse.group.common_rates[0] >= 0.1 * written.group.common_rates[0]


def test_route_2h_takes_field_data_at_90_percent(function):
    """With no failure, χ²(c, 2)/2 = −ln(1 − c)."""
    [question] = function("device: observed", keys="route: 2H, target: 6e-3,").questions
    assert question.worse.value == near(23.02585 * X / 2, 1e-5)


def test_the_first_device_of_a_name_keeps_that_name_as_its_tag(part):
    names, group = as_one_item(part("voting: 1oo2, beta: 0, channels: [[d, d, e], [d, weak]]").written)
    assert (names, group.tags) == (["d"], ["d", "d (2)", "d"])


@pytest.mark.parametrize(
    ("keys", "expected"),
    [("channels: [[late, quick]]", 2e-7 * 5), (compared("late", "seen"), 0)],
)
def test_only_late_diagnostics_leave_a_detected_failure_waiting(function, keys, expected):
    """For half their interval. That of compared channels is part of their test cycle."""
    more = "hazards: {H: {protection: {function: F}, threats: [{name: c, rate: 2 /year}]}}"
    found = function(keys, HIGH, "process_safety_time: 1 min,", more)
    assert not_yet_detected(found.function) == near(expected)


@pytest.mark.parametrize(
    ("code", "keys", "mode", "route"),
    [
        ("uncertain-rate", "device: d", "low demand", "2H"),
        ("credit", "device: d, role: logic", "low demand", "61511"),
        ("credit", f"hft: 0, {STEADY}", "low demand", "1H"),
        ("restart", STEADY, "low demand", "1H"),
        ("unit", "voting: 1oo2, device: d, beta: 0 %", "low demand", "1H"),
        ("common-cause", "voting: 1oo2, beta: 5 %, channels: [d, weak]", "low demand", "1H"),
        ("common-cause", "voting: 2oo3, beta: 0, channels: [d, e, weak]", "low demand", "1H"),
        ("common-cause", "voting: 2oo3, beta: 5 %, device: d", "low demand", "1H"),
        ("common-cause", "voting: 1oo2, beta: 5 %, channels: [d, {device: weak}]", "low demand", "1H"),
        ("common-cause", "voting: 2oo2, channels: [d, {device: weak}]", "low demand", "1H"),
        ("common-cause", "voting: 2oo3, beta: 5 %, channels: [A, B, {device: C}]", "low demand", "1H"),
        ("shared-device", "voting: 2oo2, channels: [[d, e], d]", "low demand", "1H"),
        ("majority", compared("d", "weak"), HIGH, "1H"),
    ],
)
def test_an_answer_is_stale_where_its_point_does_not_arise(function, code, keys, mode, route):
    found = function(keys, mode, f"route: '{route}', accepted: {{{code}: It was checked.}},")
    assert "stale-answer" in [each.code for each in found.warnings]


def test_the_reason_for_a_level_names_the_greatest_part(function):
    reason = function("pfd: 1e-3}, {name: a, pfd: 3e-3").limits["probability"].reason
    assert "75 % of it comes from a" in str(reason)


@pytest.mark.parametrize("pfd", [0.1, 0.6])
def test_the_working_caps_a_sum_at_certainty(function, pfd):
    assert_working_holds(function(f"pfd: {pfd}}}, {{name: t, pfd: {pfd}").steps)


def channels(names):
    return f"voting: {len(names)}oo{len(names)}, channels: [{', '.join(names)}]"


def within_groups(count):
    return f"channels: [[{', '.join(['{voting: 50oo50, device: d}'] * 4 + ['e'] * (count - 200))}]]"


@pytest.mark.parametrize("keys", [channels(["d"] * 13), channels(["d"] * 11 + ["weak"]), within_groups(200)])
def test_a_group_at_its_limit_is_read(load, keys):
    load(text(keys))


@pytest.mark.parametrize(
    ("keys", "limit"), [(channels(["d"] * 12 + ["weak"]), "12 unlike channels"), (within_groups(201), "200 devices")]
)
def test_a_group_past_its_limit_is_refused(errors, keys, limit):
    assert f"past the limit of {limit}" in errors(text(keys))


MODEL = """<opsa-mef><define-fault-tree name="t">
<define-gate name="g"><or><basic-event name="a"/><basic-event name="b"/></or></define-gate>
<define-basic-event name="a"><float value="1e-3"/></define-basic-event>
<define-basic-event name="b"><periodic-test>
<float value="1e-6"/><float value="8760"/><float value="100"/><system-mission-time/>
</periodic-test></define-basic-event>
</define-fault-tree></opsa-mef>"""


def test_an_interval_cannot_replace_the_one_test_of_a_model_file(errors, tmp_path):
    (tmp_path / "t.xml").write_text(MODEL, encoding="utf-8")
    more = "trees: {t: {file: t.xml, mission_time: 10 years}}"
    assert "cannot replace the tests" in errors(text("tree: t, proof_test: 1 month", more=more))


@pytest.mark.parametrize(("keys", "expected"), [("", []), (", proof_test: 2 years", [17520])])
def test_a_tree_with_no_devices_has_only_the_test_that_its_subsystem_states(part, keys, expected):
    more = "trees: {t: {gates: {g: {or: [a]}}, events: {a: {probability: 1e-3}}}}"
    assert part(f"tree: t{keys}", more=more).proof_tests == expected


def test_hidden_faults_of_compared_channels_last_for_half_the_plants_life(part):
    _, [worse] = part(compared("hiding", "seen"), HIGH).worse(Code.MISSION)
    assert worse.group.channels[0].device.upkeep == Maintenance(20 * 8760, 0, 0)


def test_of_two_items_with_two_votes_each_the_weaker_outvotes_the_rest(part):
    _, [merged] = part(compared("weak", "d", "weak", "d"), HIGH).worse(Code.SHARED_DEVICE)
    _, [outvoted] = merged.worse(Code.MAJORITY)
    assert [each.name for each in outvoted.devices] == ["weak"]


@pytest.mark.parametrize(
    ("keys", "mode", "laws"),
    [
        ("pfd: 1e-3", "low demand", [Constant(1e-3)]),
        ("pfh: 1e-7 /h", HIGH, [Exponential(1e-7)]),
        (compared("cyclic"), HIGH, [Exponential(1e-5, 1 / (2 / 2 + 1))]),
    ],
)
def test_an_exported_subsystem_keeps_its_figures(function, keys, mode, laws):
    [found] = function(keys, mode).subsystems.values()
    found.subsystem.exported(builder := TreeBuilder(Mode(mode)), "s", lambda: found.figure)
    assert list(builder.events.values()) == laws


@pytest.mark.parametrize(("keys", "tags"), [("[d, weak]", ["d"]), ("[A, B]", ["A", "B"])])
def test_a_change_by_tag_reaches_the_one_channel_that_it_means(part, keys, tags):
    def tagged(device):
        return replace(device, tag="d") if device.label == "d" else device

    assert part(f"voting: 1oo2, beta: 0, channels: {keys}").with_tags(tagged).tags == tags


def test_a_shared_draw_leaves_the_share_of_failures_that_take_the_whole_group(part):
    _, [worse] = part("voting: 1oo2, beta: 10 %, device: unsure").worse(Code.UNCERTAIN_RATE)
    assert worse.written.share_taking_all == 0.1


def test_a_tree_counts_by_its_devices_while_their_diagnostics_are_due(part):
    more = "trees: {t: {gates: {g: {or: [a]}}, events: {a: {device: d}}}}"
    assert part("tree: t", more=more).chance_by_devices == near(X / 2)


@pytest.mark.parametrize(
    ("mode", "keys", "figures"),
    [("low demand", "", [X / 2]), (HIGH, "", [1e-7]), (HIGH, "on_detected: continue,", [2e-7, 1e-7])],
)
def test_the_ways_to_fail_of_a_nested_group_have_the_measure_of_its_function(function, mode, keys, figures):
    [found] = function(f"{keys} channels: [{{device: seen}}]", mode).subsystems.values()
    *rows, _ = found.subsystem.blocks(found, Mode(mode))[1].rows
    assert [each[2].value for each in rows] == near(figures, 1e-3)


@pytest.mark.parametrize("accepted", ["", "accepted: {model-file: It is a state at the start.},"])
def test_a_pfh_cannot_leave_out_a_chance_at_each_demand_unless_that_is_answered(part, tmp_path, accepted):
    law = '<GLM><float value="1e-3"/><float value="1e-6"/><float value="0.1"/><system-mission-time/></GLM>'
    model = MODEL.replace('<float value="1e-3"/>', law)
    (tmp_path / "t.xml").write_text(model, encoding="utf-8")
    found = part("tree: t", more=f"trees: {{t: {{{accepted} file: t.xml, mission_time: 10 years}}}}")
    with nullcontext() if accepted else pytest.raises(UndecidableError):
        assert found.by_rate() is found


def test_a_change_that_reaches_no_device_leaves_the_very_same_group(part):
    pair = part("voting: 1oo2, beta: 0, device: d")
    assert pair.with_tags(lambda device: device) is pair


def test_a_majority_tolerates_one_faulty_channel_however_many_there_are(part):
    written = part(compared("d", "e", "weak"), HIGH)
    _, [worse] = written.worse(Code.MAJORITY)
    assert (written.hft, worse.hft) == (2, 1)
