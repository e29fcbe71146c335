"""The common cause that like events get on a worse reading, and the laws of events as they are written."""

import math

import pytest

from silcase.core.questions import Code
from silcase.methods.hardware.model import Device, Maintenance
from silcase.methods.trees import laws
from silcase.methods.trees.laws import Exponential
from silcase.methods.trees.model import CommonCause, FaultTree, Gate, Logic
from silcase.methods.trees.subsystem import TreeModel
from silcase.sections.trees.doubts import worse_tree
from silcase.sections.trees.section import TREES
from tests.support import near


def every(hours, rate=1e-6):
    return laws.Tested(Device("d", rate, 0.0, Maintenance(hours, 0, 0)))


def worse(gates, *groups, **events):
    """Each gate is written as its kind and its inputs. The events are alike, unless they are given."""
    built = {name: Gate(text.split()[0], tuple(text.split()[1:])) for name, text in gates.items()}
    below = {name: every(8760) for gate in built.values() for name in gate.inputs if name not in built}
    logic = Logic(built, below | events, common_causes=groups)
    return worse_tree(Code.COMMON_CAUSE, TreeModel("t", FaultTree(logic, "top")))[1].tree.logic


def group(members, model="beta", factors=(0.05,)):
    return CommonCause(members, tuple(members), model, factors)


@pytest.mark.parametrize(
    ("gates", "groups", "expected"),
    [
        ({"top": "and g c", "g": "or a b"}, (), {"abc": 2}),
        ({"top": "or a g", "g": "and b c"}, (group("ab"),), {"abc": 2}),
        ({"top": "or g h", "g": "and a b", "h": "and c d x"}, (group("dx"),), {"ab": 1, "cdx": 1}),
    ],
)
def test_a_group_joins_like_events_and_counts_the_most_in_series(gates, groups, expected):
    found = worse(gates, *groups, x=every(8760, 2e-6)).common_causes
    assert {"".join(sorted(each.members)): each.in_series for each in found} == expected


def test_like_events_in_series_that_only_groups_join_have_one_cause():
    stated = group("ab"), group("bc")
    assert [each.in_series for each in worse({"top": "or a b c"}, *stated).common_causes] == [1]


@pytest.mark.parametrize(("stated", "beta"), [(0.05, 0.1), (0.3, 0.3)])
def test_a_group_of_another_model_gives_its_whole_common_share_and_at_least_10_percent(stated, beta):
    [found] = worse({"top": "and a b c"}, group("ab", "mgl", (stated,))).common_causes
    assert found.factors == near((beta,))


def test_the_members_are_all_tested_as_rarely_as_the_slowest():
    assert set(worse({"top": "and a b"}, a=every(730)).events.values()) == {every(8760)}


@pytest.mark.parametrize(
    ("keys", "law"),
    [
        ("rate: 1e-6 /h", Exponential(1e-6)),
        ("rate: 1e-6 /h, mttr: 8 h", Exponential(1e-6, 0.125)),
        ("rate: {failures: 0, time: 1e6 h, confidence: 95 %}", Exponential(near(-math.log(0.05) / 1e6))),
        ("rate: 1e-6 /h, proof_test: 1 year", laws.Tested(Device("", 1e-6, 0.0, Maintenance(8760, 0, 0)))),
    ],
)
def test_a_rate_that_needs_no_raising_to_90_percent_stays_as_it_is(load, keys, law):
    events = f"a: &a {{{keys}}}, b: *a"
    text = f"gates: {{g: {{and: [a, b]}}}}, events: {{{events}}}, common_causes: {{c: {{members: [a, b], mgl: [0.1]}}}}"
    assert load(f"trees: {{t: {{{text}}}}}").sections[TREES]["t"].tree.logic.events["a"] == law


def test_an_empty_list_of_greek_letters_is_no_beta_of_zero(errors):
    tree = "gates: {g: {and: [a, b]}}, events: {a: {probability: 0.1}, b: {probability: 0.1}}"
    assert "mgl" in errors(f"trees: {{t: {{{tree}, common_causes: {{c: {{members: [a, b], mgl: []}}}}}}}}")
