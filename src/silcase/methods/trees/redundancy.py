"""Which events can stand in one cut set, as far as the gates tell without solving the tree."""

from collections.abc import Iterator, Sequence
from graphlib import TopologicalSorter
from itertools import accumulate
from operator import or_

from silcase.methods.trees.model import Logic


def partners(logic: Logic, names: Sequence[str]) -> list[int]:
    """For each of these events, those under another input of a gate that needs several. Bit i stands for `names[i]`.

    >>> from silcase.methods.trees.model import Gate
    >>> gates = {"top": Gate("or", ("both", "c")), "both": Gate("and", ("a", "b"))}
    >>> partners(Logic(gates, {}), ["a", "b", "c"])
    [2, 1, 0]
    """
    order = TopologicalSorter({name: gate.inputs for name, gate in logic.gates.items()}).static_order()
    gates = [(name, logic.gates[name]) for name in order if name in logic.gates]
    negated = set(logic.below(*(name for name, gate in gates if gate.kind in ("not", "xor"))))
    under, beside = {name: 1 << bit for bit, name in enumerate(names)}, dict[str, int]()
    for name, gate in gates:
        under[name] = 0
        for each in gate.inputs:
            under[name] |= under.get(each, 0)
    for name, gate in reversed(gates):
        needs_several = gate.kind == "and" or gate.count > 1 or name in negated
        held = [under.get(each, 0) if needs_several else 0 for each in gate.inputs]
        before, after = ([0, *accumulate(side, or_)] for side in (held, held[::-1]))
        for place, each in enumerate(gate.inputs):
            beside[each] = beside.get(each, 0) | beside.get(name, 0) | before[place] | after[len(held) - 1 - place]
    return [beside.get(name, 0) & ~under[name] for name in names]


def bits(mask: int) -> Iterator[int]:
    while mask:
        yield (lowest := mask & -mask).bit_length() - 1
        mask ^= lowest
