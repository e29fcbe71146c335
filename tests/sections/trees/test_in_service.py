"""The verdict of a function that rests on a tree. The expected values are first-order closed forms."""

from itertools import combinations, pairwise
from math import exp, log

import pytest
from hypothesis import given
from hypothesis import strategies as st

from silcase.methods.trees.blocks import TOP, diagram_gates
from silcase.methods.trees.model import Gate, Logic
from silcase.methods.trees.redundancy import MAX_EVENTS, cut_set_partners, partners
from tests.support import near

YEAR = 8760
X = 3e-6 * YEAR
TESTED = "{rate: 3e-6 /h, proof_test: 1 year}"
BOTH = "gates: {top: {and: [a, b]}}"


@pytest.fixture
def judged(check):
    def function(tree, keys="mode: low demand, target: SIL 3", claims="", before="", others=""):
        parts = f"subsystems: [{{name: s, tree: t, {claims}}}]"
        found = check(f"{before}\ntrees: {{t: {{{tree}}}}}\nfunctions: {{F: {{{keys}, {parts}}}, {others}}}")
        return found["functions"]["F"]

    return function


def asked(function):
    return {each["code"]: each["worse"] for each in function["questions"]}


def like(names, law=TESTED):
    return ", ".join(f"{name}: {law}" for name in names)


def test_rates_that_are_written_in_two_ways_are_alike(judged):
    upkeep = "proof_test: 1 year, mttr: 0 h"
    rates = f"d: {{lambda_d: 3e-5 /h, dc: 90 %, {upkeep}}}, e: {{lambda_du: 3e-6 /h, lambda_dd: 2.7e-5 /h, {upkeep}}}"
    found = judged(f"{BOTH}, events: {{a: {{device: d}}, b: {{device: e}}}}", before=f"devices: {{{rates}}}")
    assert asked(found) == {"common-cause": near(0.1 * X / 2 + (0.9 * X) ** 2 / 3, 0.02)}


def test_a_running_pump_and_its_standby_may_have_a_common_cause(judged):
    events = f"a: {{rate: 3e-6 /h, mttr: 24 h}}, b: {TESTED}"
    found = judged(f"{BOTH}, events: {{{events}}}, mission_time: 20 years", "mode: continuous, target: SIL 3")
    assert asked(found) == {"common-cause": near(3e-7 + 0.81 * 3e-6 * X / 2, 0.02)}


def test_two_groups_of_like_events_that_back_each_other_may_be_one(judged):
    gates = "top: {and: [one, two]}, one: {and: [a, b]}, two: {and: [c, d]}"
    groups = "g: {members: [a, b], beta: 5 %}, h: {members: [c, d], beta: 8 %}"
    found = judged(f"gates: {{{gates}}}, events: {{{like('abcd')}}}, common_causes: {{{groups}}}")
    assert asked(found) == {"common-cause": near(0.08 * X / 2, 0.02)}


def test_an_event_joins_its_group_although_another_group_has_the_same_rate(judged):
    gates = "top: {or: [one, two]}, one: {and: [a, b]}, two: {and: [c, d, e]}"
    groups = "g: {members: [a, b], beta: 2 %}, h: {members: [c, d], beta: 5 %}"
    found = judged(f"gates: {{{gates}}}, events: {{{like('abcde')}}}, common_causes: {{{groups}}}")
    assert asked(found) == {"common-cause": near(0.07 * X / 2 + (0.98 * X) ** 2 / 3, 0.02)}


def test_two_pairs_in_series_have_a_common_cause_each(judged):
    gates = "top: {or: [one, two]}, one: {and: [a, b]}, two: {and: [c, d]}"
    found = judged(f"gates: {{{gates}}}, events: {{{like('abcd')}}}", "mode: low demand, target: 2.5e-3")
    assert asked(found) == {"common-cause": near(2 * (0.1 * X / 2 + (0.9 * X) ** 2 / 3), 0.02)}


def test_like_blocks_in_series_get_no_common_cause_that_offsets_that_of_a_pair(judged):
    diagram = "in: [c], c: [d], d: [e], e: [f], f: [a, b], a: [out], b: [out]"
    events = f"{like('ab')}, {like('cdef', '{rate: 5e-7 /h, proof_test: 1 year}')}"
    found = judged(f"diagram: {{{diagram}}}, events: {{{events}}}", "mode: low demand, target: SIL 2")
    assert asked(found) == {"common-cause": near(2e-6 * YEAR / 2 + 0.1 * X / 2 + (0.9 * X) ** 2 / 3, 0.02)}


STAGES = "in: [a, b], a: [c, d], b: [c, d], c: [out], d: [out]"


@pytest.mark.parametrize(("groups", "betas"), [("", (0.1, 0.1)), ("g: {members: [a, b], beta: 2 %}", (0.02, 0.1))])
def test_each_redundant_stage_of_a_block_diagram_has_its_own_common_cause(judged, groups, betas):
    tree = f"diagram: {{{STAGES}}}, events: {{{like('abcd')}}}, common_causes: {{{groups}}}"
    found = judged(tree, "mode: low demand, target: 1.8e-3")
    assert asked(found) == {"common-cause": near(sum(b * X / 2 + ((1 - b) * X) ** 2 / 3 for b in betas), 0.02)}


@pytest.mark.parametrize(
    "structure",
    [
        "diagram: {in: [a, b], a: [c], b: [c], c: [out]}",
        "diagram: {in: [a, b], a: [b, c], b: [a, c], c: [out]}",
        "gates: {top: {and: [one, two]}, one: {or: [a, c]}, two: {or: [b, c]}}",
    ],
)
def test_a_like_part_that_both_channels_need_does_not_offset_their_common_cause(judged, structure):
    found = judged(f"{structure}, events: {{{like('abc')}}}", "mode: low demand, target: 1.4e-2")
    assert asked(found) == {"common-cause": near(X / 2 + 0.1 * X / 2 + (0.9 * X) ** 2 / 3, 0.02)}


@pytest.mark.parametrize("stages", [2, MAX_EVENTS // 2])
def test_a_block_backs_up_only_its_own_stage(stages):
    names = [(f"a{stage}", f"b{stage}") for stage in range(stages)]
    arrows = {block: after for before, after in pairwise([("in",), *names, ("out",)]) for block in before}
    found = cut_set_partners(Logic(diagram_gates(arrows), {}), TOP, list(arrows)[1:])
    assert list(found) == [1 << (place ^ 1) for place in range(2 * stages)]


@pytest.mark.parametrize(("size", "count"), [(MAX_EVENTS, MAX_EVENTS // 2), (MAX_EVENTS + 1, 2)])
def test_the_inputs_of_a_vote_too_large_for_its_cut_sets_back_each_other_up(size, count):
    names = tuple(map(str, range(size)))
    logic = Logic({"top": Gate("atleast", names, count)}, {})
    assert cut_set_partners(logic, "top", names) is None
    assert {each.bit_count() for each in partners(logic, names)} == {size - 1}


@pytest.mark.parametrize("groups", ["", "g: {members: [a, b], beta: 2 %}"])
def test_stages_whose_cut_sets_are_unknown_get_no_less_common_cause(judged, monkeypatch, groups):
    monkeypatch.setattr("silcase.sections.trees.doubts.cut_set_partners", lambda *_: None)
    tree = f"diagram: {{{STAGES}}}, events: {{{like('abcd')}}}, common_causes: {{{groups}}}"
    found = judged(tree, "mode: low demand, target: 1.8e-3")
    assert asked(found) == {"common-cause": near(3 * 0.1 * X / 2 + 2 * (0.9 * X) ** 2 / 3, 0.02)}


@given(st.data())
def test_the_events_of_every_minimal_cut_set_are_partners(data):
    events, gates = list("abcde"), {}
    for name in "ghij":
        inputs = data.draw(st.lists(st.sampled_from([*events, *gates, "on"]), min_size=1, max_size=3, unique=True))
        count = data.draw(st.integers(1, len(inputs)))
        kind = {len(inputs): "and", 1: "or"}.get(count, "atleast")
        gates[name] = Gate(kind, tuple(inputs), count if kind == "atleast" else 0)
    logic = Logic(gates, {}, {"on": data.draw(st.booleans())})
    found = dict(zip(events, partners(logic, events), strict=True))
    cuts = [set(each) for size in range(6) for each in combinations(events, size) if logic.occurs("j", each)]
    minimal = [each for each in cuts if not any(other < each for other in cuts)]
    for one, exact in zip(events, cut_set_partners(logic, "j", events), strict=True):
        others = {other for cut in minimal if one in cut for other in cut - {one}}
        assert exact == exact & found[one] == sum(1 << events.index(other) for other in others)


@pytest.mark.parametrize("members", ["a, b", "b, a"])
def test_a_common_cause_lasts_as_long_as_in_the_tag_that_is_tested_worst(judged, members):
    before = "devices: {d: {lambda_du: 1e-6 /h, proof_test: 1 year, mttr: 0 h}}\n"
    before += "equipment: {PT-1: {device: d}, PT-2: {device: d}}"
    other = "G: {mode: low demand, subsystems: [{name: s, device: PT-2, test_coverage: 80 %, mission: 15 years}]}"
    tree = f"{BOTH}, events: {{a: {{device: PT-1}}, b: {{device: PT-2}}}}"
    found = judged(f"{tree}, common_causes: {{g: {{members: [{members}], beta: 10 %}}}}", before=before, others=other)
    assert asked(found) == {"maintenance": near(1e-7 * YEAR * (0.8 + 0.2 * 15) / 2, 0.05)}


@pytest.mark.parametrize("hft", [0, 1])
def test_slow_diagnostics_of_a_single_point_earn_nothing_whatever_tolerance_is_claimed(judged, hft):
    """Type B with no fault tolerance allows no SIL below an SFF of 60 %: table 3 of IEC 61508-2."""
    plc = "lambda_du: 5 FIT, lambda_dd: 600 FIT, type: B, proof_test: 1 year, mttr: 8 h, diagnostic_interval: 1 month"
    events = f"{like('ab', '{rate: 50 FIT, proof_test: 1 year}')}, c: {{device: plc}}"
    tree = f"gates: {{top: {{or: [both, c]}}, both: {{and: [a, b]}}}}, events: {{{events}}}"
    claims = f"hft: {hft}, type: B, sff: 92 %"
    found = judged(tree, "mode: continuous, target: SIL 2", claims, f"devices: {{plc: {{{plc}}}}}")
    assert (found["passed"], found["sil_by"]["architecture"]) == (False, 0)


@pytest.mark.parametrize("other", ["probability: 1", "house: true"])
def test_a_channel_that_is_certain_to_be_out_gives_no_fault_tolerance(judged, other):
    """Type A with an SFF of 66 % and no fault tolerance allows SIL 2: table 2 of IEC 61508-2."""
    events = f"a: {{rate: 100 FIT, proof_test: 1 year}}, b: {{{other}}}"
    found = judged(f"{BOTH}, events: {{{events}}}", claims="hft: 1, type: A, sff: 66 %")
    assert (found["passed"], found["sil_by"]["architecture"]) == (False, 2)


@pytest.mark.parametrize("factor", ["beta: 0.1 %", "mgl: [0.1 %]"])
def test_a_tiny_beta_in_per_cent_may_have_been_meant_as_a_fraction(judged, factor):
    found = judged(f"{BOTH}, events: {{{like('ab')}}}, common_causes: {{g: {{members: [a, b], {factor}}}}}")
    assert asked(found) == {"unit": near(0.1 * X / 2 + (0.9 * X) ** 2 / 3, 0.02)}


def test_route_2h_takes_the_field_data_of_a_tested_event_at_90_percent(judged):
    """With no failure in the time T, that bound is ln(10)/T."""
    tree = "gates: {top: {or: [a]}}, events: {a: {rate: {failures: 0, time: 6e5 h}, proof_test: 1 year}}"
    found = judged(tree, "mode: low demand, target: SIL 2, route: 2H")
    assert asked(found) == {"uncertain-rate": near(log(10) / 6e5 * YEAR / 2, 0.02)}


@pytest.mark.parametrize(
    ("rate", "chance", "mission"), [(1e-4, 0.01, 20), (50 / YEAR, 5e-4, 1), (1e-5, 0.9, 20), (1e-5, 1, 20)]
)
def test_an_initiating_event_with_a_probability_beside_it_keeps_its_whole_rate(judged, rate, chance, mission):
    events = f"a: {{rate: {rate:.12e} /h}}, b: {{probability: {chance}}}"
    found = judged(f"{BOTH}, events: {{{events}}}, mission_time: {mission} years", "mode: continuous, target: SIL 3")
    assert (found["pfh"], found["passed"]) == (near(rate * chance, 1e-6), False)


def test_such_an_event_does_not_raise_the_rate_of_one_in_series_with_it(judged):
    events = "a: {rate: 50 /year}, b: {probability: 1e-5}, c: {rate: 1e-7 /h}"
    tree = f"gates: {{top: {{or: [both, c]}}, both: {{and: [a, b]}}}}, events: {{{events}}}"
    assert judged(tree, "mode: continuous")["pfh"] == near(50 / YEAR * 1e-5 + 1e-7, 1e-3)


def test_a_common_cause_takes_its_share_of_the_rate(judged):
    """The mean of 1 − e^(−βλt)·(1 − (1 − e^(−(1−β)λt))³), expanded. A share of the probability gives 9.8e-3."""
    events = like("abc", "{rate: 2.15e-5 /h, proof_test: 1 year}")
    groups = "common_causes: {g: {members: [a, b, c], beta: 10 %}}"
    found = judged(
        f"gates: {{top: {{and: [a, b, c]}}}}, events: {{{events}}}, {groups}", "mode: low demand, target: SIL 2"
    )
    one, two, three = ((1 - exp(-x)) / x for x in (share * 2.15e-5 * YEAR for share in (1, 1.9, 2.8)))
    assert (found["pfd"], found["passed"]) == (near(1 - 3 * one + 3 * two - three, 1e-8), False)


@pytest.mark.parametrize(("gate", "worse"), [("atleast: 2, of: [a, b]", X / 2), ("or: [a]", None)])
def test_a_member_of_a_group_that_no_gate_names_may_have_been_forgotten(judged, gate, worse):
    groups = "common_causes: {g: {members: [a, b, c], beta: 5 %}}"
    tree = f"gates: {{top: {{{gate}}}}}, events: {{{like('abc')}}}, {groups}"
    found = judged(tree, f"mode: low demand, target: {1e-3 if worse else 0.02}")
    assert asked(found) == ({"unused-event": near(worse, 0.02)} if worse else {})


def test_each_like_part_of_a_channel_adds_to_the_assumed_common_cause(judged):
    """As in a voted group, β is a share of the whole channel's rate."""
    gates = "gates: {top: {and: [A, B]}, A: {or: [a, b, c]}, B: {or: [d, e, f]}}"
    found = judged(f"{gates}, events: {{{like('abcdef', '{rate: 1e-6 /h, proof_test: 1 year}')}}}")
    assert asked(found) == {"common-cause": near(0.1 * X / 2 + (0.9 * X) ** 2 / 3, 0.02)}


@pytest.mark.parametrize("upkeep", ["", ", mttr: 8 h"])
def test_route_2h_takes_the_field_data_of_an_untested_event_at_90_percent(judged, upkeep):
    """With no failure in T, the bound at a confidence c is −ln(1 − c)/T."""
    tree = f"gates: {{top: {{or: [a]}}}}, events: {{a: {{rate: {{failures: 0, time: 2e6 h}}{upkeep}}}}}"
    found = judged(f"{tree}, mission_time: 1 year", "mode: high demand, route: 2H, target: 1e-6 /h")
    assert (found["pfh"], asked(found)) == (near(-log(0.3) / 2e6), {"uncertain-rate": near(-log(0.1) / 2e6)})


def test_the_cause_of_long_channels_is_beta_of_all_their_parts(judged):
    one, two = ([f"{side}{place}" for place in range(16)] for side in "ab")
    gates = f"top: {{and: [one, two]}}, one: {{or: [{', '.join(one)}]}}, two: {{or: [{', '.join(two)}]}}"
    found = judged(f"gates: {{{gates}}}, events: {{{like(one + two, '{rate: 1.5e-7 /h, proof_test: 1 year}')}}}")
    channel = 16 * 1.5e-7 * YEAR
    assert asked(found) == {"common-cause": near(0.1 * channel / 2 + (0.9 * channel) ** 2 / 3, 0.02)}


VALVES = """
devices:
  solenoid: {lambda_du: 1.5e-6 /h, proof_test: 1 year, mttr: 0 h}
  valve: {lambda_du: 2e-6 /h, proof_test: 1 year, mttr: 0 h}
equipment: {S1: {device: solenoid}, S2: {device: solenoid}, X1: {device: valve}, X2: {device: valve}}
"""
VOTED = "G: {mode: low demand, subsystems: [{name: s, voting: 1oo2, beta: 10 %, channels: [[S1, X1], [S2, X2]]}]}"
LANES = "diagram: {in: [s1, s2], s1: [x1], s2: [x2], x1: [out], x2: [out]}"
LANES += ", events: {s1: {device: S1}, s2: {device: S2}, x1: {device: X1}, x2: {device: X2}}"


@pytest.mark.parametrize(
    "groups",
    ["", "s: {members: [s1, s2], beta: 10 %}", "s: {members: [s1, s2], beta: 2 %}, x: {members: [x1, x2], beta: 2 %}"],
)
def test_a_cause_from_elsewhere_is_beta_of_all_parts_of_a_channel(judged, groups):
    """No less than the voted group has, and no more than if each solenoid were as bad as a valve."""
    found = judged(
        f"{LANES}, common_causes: {{{groups}}}", "mode: low demand, target: 1.5e-3", before=VALVES, others=VOTED
    )
    least, most = (0.1 * rate * YEAR / 2 + (0.9 * rate * YEAR) ** 2 / 3 for rate in (3.5e-6, 4e-6))
    assert 0.99 * least < asked(found)["common-cause"] < most


def test_a_group_for_each_part_of_the_channels_states_their_whole_cause(judged):
    groups = "s: {members: [s1, s2], beta: 10 %}, x: {members: [x1, x2], beta: 10 %}"
    found = judged(
        f"{LANES}, common_causes: {{{groups}}}", "mode: low demand, target: 1.8e-3", before=VALVES, others=VOTED
    )
    assert asked(found) == {}


def test_a_cause_from_elsewhere_does_not_improve_blocks_in_series(judged):
    diagram = "in: [a, b], a: [x1], b: [x1], x1: [x2], x2: [out]"
    events = f"x1: {{device: X1}}, x2: {{device: X2}}, {like('ab', '{rate: 1e-6 /h, proof_test: 1 year}')}"
    tree = f"diagram: {{{diagram}}}, events: {{{events}}}"
    found = judged(tree, "mode: low demand, target: 1.75e-2", before=VALVES, others=VOTED)
    assert asked(found) == {"common-cause": near(4.1e-6 * YEAR / 2, 0.015)}
