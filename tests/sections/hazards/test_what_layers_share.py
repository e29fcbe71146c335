"""Causes, events and limits that join the layers of a path."""

from dataclasses import replace

import pytest

from silcase.methods.trees.laws import Constant
from silcase.sections.hazards.dependence import defeated_by_cause
from silcase.sections.hazards.shared_names import surely_shared
from silcase.sections.hazards.together import all_failing
from tests.sections.hazards.paths import X, threat, trip
from tests.support import near

PAIR = "voting: 1oo2, beta: 10 %, channels: [PT-1, PT-2]"


@pytest.mark.parametrize(("names_are_items", "chance"), [(True, 0.1), (False, 0)])
def test_a_cause_takes_a_protection_that_names_a_member_only_if_names_are_items(hazard, names_are_items, chance):
    last = trip("name: relay on PT-2, pfh: 1e-8 /h", keys="mode: high demand")
    found = hazard(threat("", "fails: [PT-1],"), keys="protection: {function: P},", P=last, J=trip(PAIR))
    defences = replace(found.defences, names_are_items=names_are_items, causes_follow=True)
    assert defeated_by_cause(defences.paths[0], defences) == near(chance)


def test_two_trees_surely_share_an_event_of_one_name_and_one_law(hazard):
    tree = "{gates: {g: {or: [power]}}, events: {power: {probability: 0.01}}}"
    found = hazard(threat("{tree: a}, {tree: b}"), more=f"trees: {{a: {tree}, b: {tree}}}")
    assert surely_shared(*found.defences.paths[0].barriers) == ["power"]


def test_the_same_functions_fail_together_by_the_credit_to_which_each_path_holds_them(hazard):
    defences = replace(hazard(threat("FG"), F=trip("PT-1"), G=trip("PT-2")).defences, levels_shared=True)
    first, second = defences.paths[0].barriers
    for credit in (0.1, 0.01):
        found = all_failing([replace(first, credit=credit), second], (), defences)
        assert found == near(credit * X / 2 + X**2 / 12, 0.01)


def test_an_event_that_is_joined_to_the_cause_of_a_tag_fails_with_it_and_keeps_its_own_chance(hazard):
    """A device like PT-1 stands in series with the constant. The trip on PT-1 is failed whenever the tree is."""
    tree = """trees: {t: {gates: {g: {and: [a, b]}}, events: {a: {device: PT-1}, b: {device: PT-2}},
      common_causes: {both: {members: [a, b], beta: 10 %}}}}"""
    defences = hazard(threat("{tree: t}, {function: F}"), more=tree, F=trip("PT-1")).defences
    first, second = defences.paths[0].barriers
    model = first.tree
    logic = replace(model.tree.logic, events={**model.tree.logic.events, "b": Constant(0.01)})
    layer = replace(first.layer, tree=replace(model, tree=replace(model.tree, logic=logic)))
    found = all_failing([replace(first, layer=layer), second], (), defences)
    assert found == near(0.1 * X / 2 + 0.9 * X / 2 * 0.01 + 0.81 * X**2 / 3, 0.01)
