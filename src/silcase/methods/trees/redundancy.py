"""Which events stand in one minimal cut set, and so back each other up."""

from collections import Counter
from collections.abc import Iterator, Sequence
from functools import lru_cache
from itertools import accumulate
from operator import or_

from silcase.core.errors import LimitError
from silcase.methods.trees.model import Gate, Logic

MAX_EVENTS = 600
"""The search for cut sets recurses once for each."""
_MAX_STEPS = 50_000
_NO_SET, _EMPTY_SET = 0, 1


def partners(logic: Logic, names: Sequence[str]) -> list[int]:
    """For each of these events, those under another input of a gate that needs several. Bit i stands for `names[i]`.

    >>> gates = {"top": Gate("or", ("both", "c")), "both": Gate("and", ("a", "b"))}
    >>> partners(Logic(gates, {}), ["a", "b", "c"])
    [2, 1, 0]
    """
    order = logic.inputs_first()
    gates = [(name, logic.gates[name]) for name in order if name in logic.gates]
    negated = set(logic.negated)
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


class _CutSets:
    """Families of minimal sets, as a zero-suppressed diagram. A node parts them by whether they hold its event."""

    def __init__(self) -> None:
        self.nodes = [(MAX_EVENTS, _NO_SET, _NO_SET), (MAX_EVENTS, _EMPTY_SET, _NO_SET)]
        self._unique: dict[tuple[int, int, int], int] = {}
        self._known: dict[tuple[str, int, int], int] = {}

    def node(self, event: int, without: int, having: int) -> int:
        if having and (event, without, having) not in self._unique:
            self._unique[event, without, having] = len(self.nodes)
            self.nodes.append((event, without, having))
        return self._unique[event, without, having] if having else without

    def _split(self, one: int, other: int) -> tuple[int, ...]:
        """Their first event, and for each of the two its sets without it and with it."""
        if len(self._known) > _MAX_STEPS:
            raise LimitError("too many cut sets")
        event = min(self.nodes[one][0], self.nodes[other][0])
        first, second = (self.nodes[n][1:] if self.nodes[n][0] == event else (n, _NO_SET) for n in (one, other))
        return event, *first, *second

    def _unabsorbed(self, sets: int, by: int) -> int:
        """Those that hold no set of `by`."""
        if _NO_SET in (sets, by) or by in (sets, _EMPTY_SET):
            return _NO_SET if by else sets
        if (key := ("unabsorbed", sets, by)) not in self._known:
            event, without, having, by_without, by_having = self._split(sets, by)
            having = self._unabsorbed(self._unabsorbed(having, by_having), by_without)
            self._known[key] = self.node(event, self._unabsorbed(without, by_without), having)
        return self._known[key]

    def join(self, kind: str, one: int, other: int) -> int:
        """By `and` or by `or`."""
        one, other = sorted((one, other))
        if one <= _EMPTY_SET or one == other:
            return other if one == (_EMPTY_SET if kind == "and" else _NO_SET) else one
        if (key := (kind, one, other)) not in self._known:
            event, a_without, a_having, b_without, b_having = self._split(one, other)
            if kind == "and":
                a_having, b_having = self.join("or", a_having, a_without), self.join("or", b_having, b_without)
            without = self.join(kind, a_without, b_without)
            self._known[key] = self.node(event, without, self._unabsorbed(self.join(kind, a_having, b_having), without))
        return self._known[key]

    def at_least(self, count: int, inputs: Sequence[int]) -> int:
        reached = [_EMPTY_SET] + [_NO_SET] * count
        for left, each in reversed(list(enumerate(inputs))):
            for wanted in range(count, max(count - left - 1, 0), -1):
                reached[wanted] = self.join("or", reached[wanted], self.join("and", each, reached[wanted - 1]))
        return reached[count]

    def together(self, root: int) -> dict[int, int]:
        """For each event, the bits of the others in its sets."""
        below = [0, 0]
        for event, without, having in self.nodes[2:]:
            below.append(1 << event | below[without] | below[having])
        above, found = {root: 0}, dict[int, int]()
        for number in range(root, _EMPTY_SET, -1):
            if number in above:
                event, without, having = self.nodes[number]
                found[event] = found.get(event, 0) | above[number] | below[having]
                above[without] = above.get(without, 0) | above[number]
                above[having] = above.get(having, 0) | above[number] | 1 << event
        return found


def _from_the_top(logic: Logic, top: str) -> Iterator[str]:
    """Depth first, but each name after all gates that use it. That keeps the stages of a block diagram apart."""
    inputs = {name: logic.gates[name].inputs for name in logic.below(top) if name in logic.gates}
    users, waiting = Counter(each for names in inputs.values() for each in names), [top]
    while waiting:
        yield (name := waiting.pop())
        for each in reversed(inputs.get(name, ())):
            users[each] -= 1
            if not users[each]:
                waiting.append(each)


@lru_cache(maxsize=256)
def _in_cut_sets(
    top: str, gates: tuple[tuple[str, Gate], ...], houses: tuple[tuple[str, bool], ...], names: tuple[str, ...]
) -> tuple[int, ...] | None:
    """Each reading and each trial asks again for the same structure. None if it is too large."""
    logic, sets = Logic(dict(gates), {}, dict(houses)), _CutSets()
    order = list(_from_the_top(logic, top))
    events = [name for name in order if name not in logic.gates and name not in logic.houses]
    if len(events) > MAX_EVENTS:
        return None
    numbers = {name: number for number, name in enumerate(events)}
    found = {name: sets.node(number, _NO_SET, _EMPTY_SET) for name, number in numbers.items()}
    found |= {name: _EMPTY_SET if occurs else _NO_SET for name, occurs in logic.switches.items()}
    try:
        for name in reversed(order):
            if name not in found and (gate := logic.gates.get(name)):
                count = {"or": 1, "and": len(gate.inputs)}.get(gate.kind, max(gate.count, 0))
                found[name] = sets.at_least(count, [found[each] for each in gate.inputs])
    except LimitError:
        return None
    together, bit = sets.together(found[top]), {name: 1 << place for place, name in enumerate(names)}
    others = (bits(together.get(numbers.get(name, -1), 0)) for name in names)
    return tuple(sum(bit.get(events[number], 0) for number in each) for each in others)


def cut_set_partners(logic: Logic, top: str, names: Sequence[str]) -> Sequence[int] | None:
    """As `partners`, but only those in one minimal cut set. None for a tree with negation, or a large one.

    In a block diagram, every block stands under each of the branches before it, yet backs none of them up:

    >>> gates = {"top": Gate("and", ("x", "y")), "x": Gate("or", ("a", "c")), "y": Gate("or", ("b", "c"))}
    >>> cut_set_partners(Logic(gates, {}), "top", ["a", "b", "c"])
    (2, 1, 0)
    """
    structure = top, tuple(logic.gates.items()), tuple(logic.houses.items())
    return None if logic.has_negation else _in_cut_sets(*structure, tuple(names))


def bits(mask: int) -> Iterator[int]:
    while mask:
        yield (lowest := mask & -mask).bit_length() - 1
        mask ^= lowest
