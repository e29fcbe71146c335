"""A module's diagram with its least likely parts dropped, which bounds its probability from both sides."""

import heapq
from collections import Counter
from collections.abc import Sequence
from itertools import count
from typing import NamedTuple

import numpy as np

from silcase.methods.trees.engine.budget import Array, Budget
from silcase.methods.trees.engine.compiler import RUNNER
from silcase.methods.trees.engine.graph import Graph
from silcase.methods.trees.engine.modules import Module
from silcase.methods.trees.engine.race import WorkLimitError
from silcase.methods.trees.engine.table import MOST_NODES, TERMINAL_LEVEL
from silcase.methods.trees.engine.truncation_kernels import (
    LEVEL,
    MADE,
    OPENED,
    TERMINALS,
    UNKNOWN,
    close_pairs,
    open_pairs,
    weigh,
)

FIRST_PAIRS = 1 << 10
WHOLLY_DROPPED = 0.003
"""The share of the cut-off below which both diagrams of a pair are dropped."""
SMALL = 40
"""Two diagrams of so few nodes are joined with no cut-off."""
NEAR_THE_ROOT = 5
"""Within so many gates of the root, it is enough that one is small. There the probability is often far below the
cut-off that suits the gates further down."""
_TERMINAL_NODES = (TERMINAL_LEVEL, 0, 0) * TERMINALS


class Truncated(NamedTuple):
    """Wherever it is not unknown it has the module's value, whatever the probabilities are."""

    nodes: Array
    root: int

    @property
    def is_whole(self) -> bool:
        """Whether nothing was dropped that matters."""
        return self.root != UNKNOWN and not (self.nodes.reshape(-1, 3)[:, 1:] == UNKNOWN).any()

    @property
    def is_small(self) -> bool:
        return len(self.nodes) <= 3 * SMALL

    def negated_if(self, sign: int) -> "Truncated":
        return self if self.root == UNKNOWN else Truncated(self.nodes, self.root ^ sign)

    def chances(self, odds: Array, unknown: float, budget: Budget) -> tuple[float, float]:
        """That it is true and that it is false, with what was dropped counted `unknown` times towards both."""
        chance = budget.zeros(2 * len(self.nodes) // 3, np.float64)
        chance[1:4] = 1, unknown, unknown
        RUNNER.sweep(budget, weigh, len(self.nodes) // 3, self.nodes, odds, chance)
        return chance.item(self.root), chance.item(self.root ^ 1)


class Builder:
    """`odds` has for each variable in `order` the chance that it is false, and that it is true."""

    def __init__(self, order: Sequence[int], odds: Array, most_work: float, budget: Budget) -> None:
        self._order, self._odds, self._budget = order, np.append(odds, [0.0, 0.0]), budget
        self.work, self._most_work = 0, most_work
        self._pairs, self._opened = budget.zeros(6 * FIRST_PAIRS), budget.zeros(FIRST_PAIRS)
        self._reach = budget.zeros(FIRST_PAIRS, np.float64)

    def _make_room(self) -> None:
        if (size := len(self._reach) * 5 // 4) > MOST_NODES // 4:
            raise self._budget.memory_error()
        for array, length in ((self._pairs, 6 * size), (self._opened, size), (self._reach, size)):
            self._budget.resized(array, length)

    def _open(self, one: Truncated, other: Truncated) -> int:
        """Gives the number of pairs."""
        size = min(2 * len(self._reach), 4 * (len(one.nodes) + len(other.nodes)))
        buckets, waiting = self._budget.zeros(1 << size.bit_length()), np.zeros(len(self._order), np.int32)
        level = min(one.nodes.item(3 * (one.root >> 1)), other.nodes.item(3 * (other.root >> 1)), len(waiting) - 1)
        self._pairs[6 * TERMINALS : 6 * TERMINALS + 6] = one.root, other.root, 0, 0, 0, 0
        self._reach[TERMINALS], waiting[level] = 1, TERMINALS
        state = np.zeros(3, np.int64)
        state[MADE], state[OPENED], state[LEVEL] = TERMINALS + 1, TERMINALS, level
        arrays = one.nodes, other.nodes, self._odds, self._pairs, self._reach, buckets, waiting, self._opened, state
        while state[OPENED] < state[MADE]:
            if state[MADE] + 2 > len(self._reach):
                self._make_room()
            if self.work + state[MADE] > self._most_work:
                raise WorkLimitError
            RUNNER.call(self._budget, open_pairs, RUNNER.steps, *arrays)
        return int(state[MADE])

    def _both(self, one: Truncated, other: Truncated, cutoff: float) -> Truncated:
        cutoff = 0 if one.is_small and other.is_small else cutoff
        self._odds[-2:] = cutoff, cutoff * WHOLLY_DROPPED
        if cutoff and not one.is_small and not other.is_small:
            # The first is kept longer, so it should be the one that is false more often.
            one, other = sorted((one, other), key=lambda each: -each.chances(self._odds, 0, self._budget)[1])
        self.work += (made := self._open(one, other))
        widest = int(np.bincount(self._pairs[6 * TERMINALS + 5 : 6 * made : 6]).max())
        nodes, slots = self._budget.zeros(3 * made), self._budget.zeros(2 << widest.bit_length())
        nodes[: 3 * TERMINALS], used = _TERMINAL_NODES, np.array([TERMINALS], np.int64)
        RUNNER.sweep(self._budget, close_pairs, made - TERMINALS, self._pairs, self._opened[:made], nodes, slots, used)
        return Truncated(self._budget.resized(nodes, 3 * int(used[0])), int(self._pairs[6 * TERMINALS]))

    def _all(self, inputs: Sequence[Truncated], cutoff: float) -> Truncated:
        """The smallest first, since each step copies both of its operands."""
        arrival = count()
        queue = [(len(each.nodes), next(arrival), each) for each in inputs]
        heapq.heapify(queue)
        while len(queue) > 1:
            both = self._both(heapq.heappop(queue)[2], heapq.heappop(queue)[2], cutoff)
            heapq.heappush(queue, (len(both.nodes), next(arrival), both))
        return queue[0][2]

    def _small_ones_last(self, inputs: Sequence[Truncated], cutoff: float) -> Truncated:
        small, large = [each for each in inputs if each.is_small], [each for each in inputs if not each.is_small]
        if not small or not large:
            return self._all(inputs, cutoff)
        last = self._all(small, cutoff)
        return self._both(self._all(large, cutoff), last, 0 if last.is_small else cutoff)

    def build(self, graph: Graph, module: Module, cutoff: float) -> Truncated:
        depth = Counter[int]()
        for gate in reversed(module.gates):
            for literal in graph.inputs[gate]:
                depth[literal >> 1] = max(depth[literal >> 1], depth[gate] + 1)
        built = {
            node: Truncated(np.array([*_TERMINAL_NODES, level, 0, 1], np.int32), 2 * TERMINALS)
            for level, node in enumerate(self._order)
        }
        uses = Counter(literal >> 1 for gate in module.gates for literal in graph.inputs[gate])
        for gate in self._budget.watch(module.gates):
            join = self._small_ones_last if depth[gate] < NEAR_THE_ROOT else self._all
            built[gate] = join([built[one >> 1].negated_if(one & 1) for one in graph.inputs[gate]], cutoff)
            for literal in graph.inputs[gate]:
                uses[literal >> 1] -= 1
                if not uses[literal >> 1]:
                    del built[literal >> 1]
        return built[module.root]
