"""What the structure of a tree tells with no probabilities, against truth tables and small cases."""

from dataclasses import replace
from itertools import combinations

import numpy as np
import pytest

from silcase.methods.trees import few_failures
from silcase.methods.trees.few_failures import as_architecture, lowest_order
from silcase.methods.trees.joint import conjunction
from silcase.methods.trees.laws import Constant, Exponential
from silcase.methods.trees.model import CommonCause, FaultTree, Gate, Logic
from silcase.methods.trees.redundancy import cut_set_partners, partners
from tests.methods.trees import slow
from tests.support import near

AGEING = Exponential(1e-6)
EVENTS = "abcd"


def logic(**gates):
    """Each gate is written as its kind, or its count, and its inputs."""
    split = {name: text.split() for name, text in gates.items()}
    built = {
        name: Gate("atleast", tuple(inputs), int(kind)) if kind.isdigit() else Gate(kind, tuple(inputs))
        for name, (kind, *inputs) in split.items()
    }
    return Logic(built, {**dict.fromkeys(EVENTS, AGEING), "p": Constant(0.1)}, slow.HOUSES)


COHERENT = [
    logic(top="or a b"),
    logic(top="and a b"),
    logic(top="1 a b c"),
    logic(top="2 a b c"),
    logic(top="3 a b c d"),
    logic(top="0 a b"),
    logic(top="3 a b"),
    logic(top="and"),
    logic(g="or", top="or g a"),
    logic(top="and a on"),
    logic(top="and a b off"),
    logic(g="0 c", top="and a b g"),
    logic(top="or a on"),
    logic(top="2 a b on off"),
    logic(g="and a b", top="or g a c"),
    logic(g="and a b", h="and c d", top="or g h"),
    logic(g="or a b", h="or c d", top="and g h"),
    logic(g="or a c", h="or b c", top="and g h d"),
]
NEGATED = [logic(top="not a"), logic(top="xor a b"), logic(g="not a", top="and g b c"), logic(top="xor a b on")]


def cut_sets(each):
    return slow.minimal(slow.failing_states(each.gates, "top", EVENTS))


def pairs(masks):
    return {one + other for one, mask in zip(EVENTS, masks, strict=True) for other in bits_of(mask)}


def bits_of(mask):
    assert 0 <= mask < 2 ** len(EVENTS)
    return [name for bit, name in enumerate(EVENTS) if mask >> bit & 1]


def both_ways(texts):
    return {way for text in texts for way in (text, text[::-1])}


@pytest.mark.parametrize("tree", COHERENT + NEGATED)
def test_the_lowest_order_and_the_single_points_are_those_of_the_truth_table(tree):
    sets, found = cut_sets(tree), lowest_order(FaultTree(tree, "top"), lambda: None)
    assert found.by_order == {min([3, *map(len, sets)]): 1}
    assert list(found.single_points) == sorted(name for each in sets if len(each) == 1 for name in each)


@pytest.mark.parametrize(("most", "try_pairs", "order"), [(3, True, 3), (2, True, 2), (3, False, 2)])
def test_where_pairs_are_not_tried_some_two_events_are_taken_to_defeat_a_tree(monkeypatch, most, try_pairs, order):
    monkeypatch.setattr(few_failures, "MOST_FOR_PAIRS", most)
    tree = FaultTree(logic(top="and a b c"), "top")
    assert lowest_order(tree, lambda: None, try_pairs=try_pairs).by_order == {order: 1}


@pytest.mark.parametrize(("probability", "order"), [(1.0, 1), (0.5, 2), (0.0, 2)])
def test_only_a_certain_event_counts_as_a_fault_that_is_already_there(probability, order):
    tree = replace(logic(top="and a p"), events={"a": AGEING, "p": Constant(probability)})
    assert lowest_order(as_architecture(FaultTree(tree, "top")), lambda: None).by_order == {order: 1}


@pytest.mark.parametrize("tree", COHERENT)
def test_partners_by_cut_sets_are_those_of_the_truth_table(tree):
    expected = both_ways(one + other for each in cut_sets(tree) for one, other in combinations(each, 2))
    assert pairs(cut_set_partners(tree, "top", EVENTS)) == expected


@pytest.mark.parametrize(
    ("tree", "expected"),
    [
        (logic(top="or a b"), ""),
        (logic(top="1 a b c"), ""),
        (logic(top="2 a b c"), "ab ac bc"),
        (logic(top="and b p c on"), "bc"),
        (logic(g="or p b", h="or c on", top="and g h"), "bc"),
        (logic(g="and a b", h="and c d", top="or g h"), "ab cd"),
        (logic(g="or a b", h="or c d", top="and g h"), "ac ad bc bd"),
        (logic(g="or a c", h="or b c", top="and g h"), "ab ac bc"),
        (logic(g="or a b", h="not g", top="or h c"), "ab"),
        (logic(top="xor c d"), "cd"),
    ],
)
def test_partners_by_gates_stand_under_different_inputs_of_one_that_needs_several(tree, expected):
    assert pairs(partners(tree, EVENTS)) == both_ways(expected.split())


@pytest.mark.parametrize(
    ("tree", "most"),
    [
        (logic(top="or a b c"), 1),
        (logic(top="and a b p on"), 2),
        (logic(top="2 a b c d"), 2),
        (logic(g="and a b c", top="or d g"), 3),
        (logic(g="and a b", top="2 p c g"), 3),
        (logic(top="or p"), 0),
    ],
)
def test_the_most_faults_of_a_cut_set_are_those_that_change_with_time(tree, most):
    assert (tree.most_faults("top"), tree.most_faults("on")) == (most, 0)


def test_trees_that_are_joined_keep_their_house_events_and_the_longest_mission():
    trees = [FaultTree(logic(top="and a on"), "top", 100.0), FaultTree(logic(top="or b off"), "top", 300.0)]
    joined = conjunction(trees)
    assert (joined.mission_time, lowest_order(joined, lambda: None).by_order) == (300.0, {2: 1})


def test_only_the_events_that_are_asked_for_count_as_partners():
    assert cut_set_partners(logic(top="and a b c"), "top", "ab") == (2, 1)


def test_what_stands_below_a_gate_that_needs_several_is_redundant():
    assert set(logic(g="or a b", h="and g c", top="or h d").redundant) == set("abcgh")


def test_trees_that_are_joined_share_out_the_rate_of_a_common_cause():
    tree = replace(logic(top="and a b"), common_causes=(CommonCause("g", ("a", "b"), "beta", (0.1,)),))
    events = conjunction([FaultTree(tree, "top")]).logic.events
    [common] = (law for name, law in events.items() if name.endswith("[a, b]"))
    assert common.at(np.array([1e6]))[0] == near(1 - np.exp(-0.1))
