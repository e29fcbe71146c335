"""The states of a voted group and the transitions between them, apart from their rates.

Channels that are alike are lumped: a state says only how many of each kind are in each condition. Condition 0 is
working. Groups of one shape share one `StateSpace`, which is why it holds no rates.
"""

import math
from collections.abc import Iterator
from functools import lru_cache
from itertools import combinations_with_replacement, product
from typing import NamedTuple

import numpy as np

from silcase.core.errors import LimitError
from silcase.methods.hardware.chain import Indices, Vector, sums_by_index

MAX_STATES = 70_000
PASSING = -1
"""The condition of a detected failure that is repaired in no time."""

State = tuple[tuple[int, ...], ...]
"""For each kind of channel, the sorted conditions of its channels."""


class KindShape(NamedTuple):
    channels: int
    conditions: int
    failures: tuple[int, ...]
    """The condition that each way of failing leads to."""
    repairs: tuple[int, ...]
    """The conditions that end at a constant rate."""
    reveals: tuple[tuple[int, int, int], ...]
    """A hidden condition, the routine that tests it, and the condition that follows, which may be hidden too."""
    piles: tuple[tuple[int, int, int], ...]
    """A hidden condition, that of a further fault, and the condition that both make together."""
    announced: frozenset[int]
    """The conditions that count toward a shutdown."""


class Shape(NamedTuple):
    """Rates are numbered kind by kind, failures and then repairs, and last come the common causes."""

    kinds: tuple[KindShape, ...]
    common_causes: tuple[tuple[int, ...], ...]
    """For each, the condition that it puts the working channels of each kind in."""
    fault_tolerance: int


def _changed(state: State, kind: int, old: int, new: int) -> State:
    conditions = list(state[kind])
    conditions[conditions.index(old)] = new
    return (*state[:kind], tuple(sorted(conditions)), *state[kind + 1 :])


def _revealed(kind: KindShape, tested: frozenset[int]) -> dict[int, int]:
    """Where each tested condition ends. One that leads to another is listed after it."""
    ends: dict[int, int] = {}
    for old, routine, new in kind.reveals:
        if routine in tested:
            ends[old] = ends.get(new, new)
    return ends


class StateSpace:
    def __init__(self, shape: Shape) -> None:
        size = math.prod(math.comb(kind.channels + kind.conditions - 1, kind.channels) for kind in shape.kinds)
        if size > MAX_STATES:
            raise LimitError(f"the Markov model would have {size:,} states, past the limit of {MAX_STATES:,}")
        self.shape = shape
        each = (combinations_with_replacement(range(kind.conditions), kind.channels) for kind in shape.kinds)
        self.states: list[State] = list(product(*each))
        self._index = {state: index for index, state in enumerate(self.states)}
        self._jumps: dict[frozenset[int], Indices] = {}
        self._piles = [{(old, fault): new for old, fault, new in kind.piles} for kind in shape.kinds]
        dangerous = [self._is_dangerous(state) for state in self.states]
        moves, entries = [], []
        for source, state in enumerate(self.states):
            for rate, ways, reached in self._transitions(state):
                if (target := self._index.get(reached)) is not None:
                    entering = dangerous[target]
                else:
                    entering = self._is_dangerous(reached)
                    target = self._index[tuple(tuple(sorted(max(c, 0) for c in kind)) for kind in reached)]
                moves += [(source, target, rate, ways)] * (target != source)
                entries += [(source, rate, ways)] * (entering and not dangerous[source])
        self.dangerous = np.array(dangerous, dtype=float)
        self.sources, self.targets, self.rate_of, self.ways = np.array(moves, np.intp).reshape(-1, 4).T.copy()
        self._entries = np.array(entries, np.intp).reshape(-1, 3).T.copy()

    def _is_dangerous(self, state: State) -> bool:
        """Too many channels have failed, and announced failures alone have not shut the process down.

        A group that its other failures defeat alone stays dangerous through a shutdown, so it is not counted twice.
        """
        failed = sum(condition != 0 for kind in state for condition in kind)
        announced = sum(c in kind.announced for kind, found in zip(self.shape.kinds, state, strict=True) for c in found)
        tolerance = self.shape.fault_tolerance
        return failed > tolerance and (announced <= tolerance or failed - announced > tolerance)

    def _struck(self, kind: int, old: int, fault: int) -> int:
        return self._piles[kind].get((old, fault), old) if old else fault

    def _transitions(self, state: State) -> Iterator[tuple[int, int, State]]:
        rate = 0
        for index, (kind, found) in enumerate(zip(self.shape.kinds, state, strict=True)):
            for fault in kind.failures:
                for old in dict.fromkeys(found):
                    if (new := self._struck(index, old, fault)) != old:
                        yield rate, found.count(old), _changed(state, index, old, new)
                rate += 1
            for old in kind.repairs:
                if old in found:
                    yield rate, found.count(old), _changed(state, index, old, 0)
                rate += 1
        for offset, faults in enumerate(self.shape.common_causes):
            after = (sorted(self._struck(kind, old, fault) for old in state[kind]) for kind, fault in enumerate(faults))
            yield rate + offset, 1, tuple(map(tuple, after))

    def transition_rates(self, rates: Vector) -> Vector:
        """From the numbered rates of each group, in rows."""
        return rates[:, self.rate_of] * self.ways

    def entry_rates(self, rates: Vector) -> Vector:
        sources, rate_of, ways = self._entries
        return sums_by_index(sources, rates[:, rate_of] * ways, len(self.states))

    def jump(self, tested: frozenset[int]) -> Indices:
        """The state that each one is in after these routines have tested."""
        if tested not in self._jumps:
            found = [_revealed(kind, tested) for kind in self.shape.kinds]
            after = (
                tuple(tuple(sorted(moves.get(c, c) for c in kind)) for kind, moves in zip(state, found, strict=True))
                for state in self.states
            )
            self._jumps[tested] = np.array([self._index[state] for state in after], np.intp)
        return self._jumps[tested]


state_space = lru_cache(maxsize=64)(StateSpace)
