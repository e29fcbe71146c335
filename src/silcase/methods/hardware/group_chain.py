"""The multi-phase Markov model of a voted group, generated from its description."""

from collections import Counter
from collections.abc import Hashable, Iterator, Sequence
from functools import lru_cache
from itertools import accumulate, combinations, pairwise
from typing import NamedTuple

import numpy as np

from silcase.core.units import HOURS_PER_YEAR, Hours, PerHour
from silcase.methods.hardware.chain import Chain
from silcase.methods.hardware.model import Maintenance, Sketch, VotedGroup
from silcase.methods.hardware.schedule import Calendar, Routine, calendar
from silcase.methods.hardware.states import PASSING, KindShape, Shape, State, StateSpace, state_space

_MOST_ENTRIES_AT_ONCE = 60_000
"""Of the matrices that are multiplied together. More would not stay in the processor's cache."""


_Ways = list[tuple[int, list[tuple[int, float]]]]
"""Conditions, the longest-lasting first, each with the devices that lead to it and their shares of their rates."""
_Upkeep = tuple[Maintenance, bool, bool]
"""A device's maintenance, and whether it has undetected and detected failures."""


class _Kind(NamedTuple):
    """A kind of channel, apart from its failure rates."""

    shape: KindShape
    undetected: _Ways
    detected: _Ways
    repair_rates: list[PerHour]
    labels: list[str]


def _piled_up(
    faults: Sequence[tuple[int, Routine]], labels: list[str]
) -> tuple[list[tuple[int, Routine, int]], list[tuple[int, int, int]]]:
    """Several hidden faults in one channel, from the condition and the tests of each, the most rarely tested first.

    A fault stands for those that it outlasts. With any other it makes a further condition, in which all faults that are
    tested more often are taken to be there too. It gives those conditions, with their tests and the condition that
    follows, and the `piles` of a shape.
    """
    with_rest, further = [condition for condition, _ in faults], []
    for place, (condition, tests) in reversed(list(enumerate(faults))):
        if not all(tests.outlasts(other) for _, other in faults[place + 1 :]):
            with_rest[place] = len(labels)
            labels.append(f"{labels[condition]}+")
            further.append((with_rest[place], tests, with_rest[place + 1]))
    piles = []
    for (rare, (first, tests)), (often, (second, other)) in combinations(enumerate(faults), 2):
        both = first if tests.outlasts(other) else with_rest[rare]
        piles += [(first, second, both), (second, first, both)]
        if with_rest[often] != second:
            piles.append((with_rest[often], first, with_rest[rare]))
    return further, piles


def _kind(devices: Sequence[_Upkeep], count: int, shift: float, trips: bool, routines: dict[Routine, int]) -> _Kind:
    hidden: dict[tuple[tuple[Hours, ...], Hours, Hours], list[tuple[int, float]]] = {}
    shown: dict[Hours, list[tuple[int, float]]] = {}
    for device, (upkeep, has_undetected, has_detected) in enumerate(devices):
        reveals = upkeep.reveals
        for place, (share, _) in enumerate(reveals if has_undetected else ()):
            key = tuple(interval for _, interval in reveals[place:]), shift * upkeep.proof_test, upkeep.mrt
            hidden.setdefault(key, []).append((device, share))
        if has_detected:
            shown.setdefault(upkeep.mttr, []).append((device, 1.0))

    labels = ["OK"]
    repairs: dict[tuple[Hours, bool], int] = {}

    def repair(time: Hours, announced: bool) -> int:
        """Repairs that take equally long, and count alike toward a shutdown, are one condition."""
        if (time, announced) not in repairs:
            repairs[time, announced] = len(labels)
            labels.append("DD" if announced else "repair")
        return repairs[time, announced]

    undetected: _Ways = []
    faults, reveals_to = [], []
    for (intervals, offset, mrt), shares in sorted(hidden.items(), reverse=True):
        condition = len(labels)
        labels.append("DU" if len(hidden) == 1 else f"DU{len(undetected) + 1}")
        undetected.append((condition, shares))
        faults.append((condition, tests := Routine(intervals, offset)))
        reveals_to.append((condition, tests, repair(mrt, False) if mrt else 0))
    further, piles = _piled_up(faults, labels)
    detected = [(repair(mttr, trips) if mttr else PASSING, each) for mttr, each in sorted(shown.items(), reverse=True)]
    shape = KindShape(
        count,
        len(labels),
        tuple(condition for condition, _ in undetected + detected),
        tuple(repairs.values()),
        tuple((old, routines.setdefault(tests, len(routines)), new) for old, tests, new in reveals_to + further),
        tuple(piles),
        frozenset(condition for condition, _ in detected if trips),
    )
    return _Kind(shape, undetected, detected, [1 / time for time, _ in repairs], labels)


@lru_cache(maxsize=4096)
def _layout(
    channels: tuple[tuple[tuple[_Upkeep, ...], int], ...], trips: bool, staggered: bool
) -> tuple[list[_Kind], tuple[KindShape, ...], Calendar]:
    """A plant has many devices, and few ways of testing them."""
    routines: dict[Routine, int] = {}
    shifts = (place / len(channels) if staggered else 0.0 for place in range(len(channels)))
    kinds = [_kind(*channel, shift, trips, routines) for channel, shift in zip(channels, shifts, strict=True)]
    return kinds, tuple(kind.shape for kind in kinds), calendar(tuple(routines) or (Routine((HOURS_PER_YEAR,)),))


def _rates(ways: _Ways, rates: Sequence[PerHour]) -> list[tuple[int, PerHour]]:
    found = []
    for condition, shares in ways:
        total = 0.0
        for device, share in shares:
            total += share * rates[device]
        found.append((condition, total))
    return found


def _common_causes(rate: PerHour, ways: list[list[tuple[int, PerHour]]]) -> list[tuple[tuple[int, ...], PerHour]]:
    """Share a common cause among the ways of failing, pairing the longest-lasting of every kind: the worst pairing."""
    if not rate:
        return []
    # A kind of channel that cannot fail in this way stays in its first condition, which is sound.
    ways = [kind if any(part for _, part in kind) else [(0, 1.0)] for kind in ways]
    if len(ways) == 1:
        total = sum([part for _, part in ways[0]])
        return [((condition,), rate * part / total) for condition, part in ways[0]]
    ends = [
        [round(end / sum(part for _, part in kind), 12) for end in accumulate(part for _, part in kind)]
        for kind in ways
    ]
    return [
        (
            tuple(kind[sum(end < high for end in edges)][0] for kind, edges in zip(ways, ends, strict=True)),
            rate * (high - low),
        )
        for low, high in pairwise(sorted({0.0, *(end for edges in ends for end in edges)}))
    ]


class ModelShape(NamedTuple):
    """All of a model but its rates and its times."""

    space: StateSpace
    labels: tuple[tuple[str, ...], ...]
    """For each kind of channel, the names of its conditions."""
    tests: tuple[frozenset[int], ...]

    @property
    def symbols(self) -> list[str]:
        """For the rates, in their order: λ for a channel's own failures, μ for repairs, and c for common causes."""
        shape = self.space.shape
        letters = "".join("λ" * len(kind.failures) + "μ" * len(kind.repairs) for kind in shape.kinds)
        letters += "c" * len(shape.common_causes)
        return [f"{letter}{letters[: place + 1].count(letter)}" for place, letter in enumerate(letters)]

    def _name(self, state: State) -> str:
        parts = (Counter(labels[c] for c in found) for labels, found in zip(self.labels, state, strict=True))
        return " | ".join(
            ", ".join(f"{count} {name}".removeprefix("1 ") for name, count in part.items()) for part in parts
        )

    def sketch(self) -> Sketch:
        """With what all tests together restore."""
        space, symbols = self.space, self.symbols
        names = list(map(self._name, space.states))
        names = [name if names.count(name) == 1 else f"{name} ({number})" for number, name in enumerate(names)]
        terms: dict[tuple[str, str], list[str]] = {}
        for source, target, rate, ways in zip(space.sources, space.targets, space.rate_of, space.ways, strict=True):
            terms.setdefault((names[source], names[target]), []).append(f"{ways if ways > 1 else ''}{symbols[rate]}")
        jumps = ((old, new) for tested in self.tests for old, new in enumerate(space.jump(tested)) if old != new)
        return Sketch(
            tuple(names),
            tuple((*ends, "+".join(rates)) for ends, rates in terms.items()),
            frozenset(name for name, flag in zip(names, space.dangerous, strict=True) if flag),
            tuple(dict.fromkeys((names[old], names[new]) for old, new in jumps)),
        )


class GroupModel(NamedTuple):
    space: StateSpace
    tests: Calendar
    rates: list[PerHour]
    """In the order in which the shape numbers them."""
    kinds: list[_Kind]

    @property
    def shape(self) -> "ModelShape":
        tests = tuple(dict.fromkeys(tested for _, tested in self.tests.pattern))
        return ModelShape(self.space, tuple(tuple(kind.labels) for kind in self.kinds), tests)


def group_model(group: VotedGroup) -> GroupModel:
    """Raises LimitError if it would be too large."""
    channels = [(channel, 1) for channel in group.channels] if group.staggered else group.kinds
    upkeeps = [
        (tuple([(each.upkeep, each.lambda_du > 0, each.lambda_dd > 0) for each in channel.devices]), count)
        for channel, count in channels
    ]
    kinds, shapes, tests = _layout(tuple(upkeeps), group.on_detected == "trip", group.staggered)
    (beta, beta_d), rates, hidden, shown = group.betas_in_effect, list[PerHour](), [], []
    for kind, (channel, _) in zip(kinds, channels, strict=True):
        hidden.append(_rates(kind.undetected, [each.lambda_du for each in channel.devices]))
        shown.append(_rates(kind.detected, [each.lambda_dd for each in channel.devices]))
        rates += [(1 - beta) * rate for _, rate in hidden[-1]]
        rates += [(1 - beta_d) * rate for _, rate in shown[-1]]
        rates += kind.repair_rates
    struck: tuple[tuple[int, ...], ...] = ()
    if beta or beta_d:
        undetected, detected = group.common_rates
        for conditions, rate in _common_causes(beta * undetected, hidden) + _common_causes(beta_d * detected, shown):
            struck += (conditions,)
            rates.append(rate)
    return GroupModel(state_space(Shape(shapes, struck, group.voting.fault_tolerance)), tests, rates, kinds)


def stacked(models: Sequence[GroupModel]) -> Iterator[tuple[list[int], Chain]]:
    """The models as few chains, each of which stands for several of one shape. With each, the indices of those."""
    alike: dict[Hashable, list[int]] = {}
    for index, model in enumerate(models):
        alike.setdefault((model.space, model.tests.pattern), []).append(index)
    for indices in alike.values():
        space, tests = models[indices[0]][:2]
        most = max(1, _MOST_ENTRIES_AT_ONCE // len(space.states) ** 2)
        for part in (indices[start : start + most] for start in range(0, len(indices), most)):
            rates = np.array([models[index].rates for index in part])
            durations = np.array([models[index].tests.durations for index in part]).T
            phases = [(durations[length], space.jump(tested)) for length, tested in tests.pattern]
            moves = space.sources, space.targets, space.transition_rates(rates)
            yield part, Chain(*moves, space.dangerous, space.entry_rates(rates), phases)
