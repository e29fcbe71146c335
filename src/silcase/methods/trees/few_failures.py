"""The cut sets of one or two events, found by trying them. They tell a tree's fault tolerance with no diagram."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from functools import reduce
from itertools import pairwise
from operator import and_, or_, xor

from silcase.methods.trees.model import FaultTree, Gate
from silcase.methods.trees.results import CutSets

MOST_FOR_PAIRS = 5_000
"""Events. In a larger tree, some two are taken to defeat it."""


def _value(gate: Gate, inputs: list[int], always: int) -> int:
    if gate.kind == "not":
        return always ^ inputs[0]
    if gate.kind != "atleast":
        return reduce({"and": and_, "or": or_, "xor": xor}[gate.kind], inputs, always if gate.kind == "and" else 0)
    reached = [always] + [0] * max(gate.count, 0)
    for each in inputs:
        reached[1:] = [more | (fewer & each) for fewer, more in pairwise(reached)]
    return reached[-1]


def as_architecture(tree: FaultTree) -> FaultTree:
    """For counting faults. Common causes are left out, and an event that is certain has already happened."""
    logic = replace(tree.logic, common_causes=())
    certain = {name: True for name, occurs in logic.certain.items() if occurs}
    events = {name: law for name, law in logic.events.items() if name not in certain}
    return replace(tree, logic=replace(logic, events=events, houses={**logic.houses, **certain}), mission_time=0)


def lowest_order(tree: FaultTree, tick: Callable[[], None], *, try_pairs: bool = True) -> CutSets:
    """The lowest order, with a count of 1, and the single points. The highest that it tells means that or more.

    No architecture earns more beyond order 3. Each bit of a value is the case in which one event has failed.
    """
    logic = tree.logic.under(tree.top)
    events, always = list(logic.events), (2 << len(logic.events)) - 1
    names = logic.inputs_first()
    gates = [(name, logic.gates[name]) for name in names if name in logic.gates]
    alone = {name: 1 << bit for bit, name in enumerate(events)} | {
        name: always * on for name, on in logic.houses.items()
    }

    def top(also: Mapping[str, int]) -> int:
        tick()
        values = {**alone, **also}
        for name, gate in gates:
            values[name] = _value(gate, [values[each] for each in gate.inputs], always)
        return values[tree.top]

    if (singles := top({})) >> len(events):
        return CutSets({0: 1}, (), ())
    if singles:
        return CutSets({1: 1}, (), tuple(sorted(name for name in events if singles & alone[name])))
    has_pair = not try_pairs or len(events) > MOST_FOR_PAIRS or any(top({name: always}) for name in events)
    return CutSets({2 if has_pair else 3: 1}, (), ())
