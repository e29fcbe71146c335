"""A growing table of decision-diagram nodes, with its garbage collection."""

import math
from collections.abc import Iterator

import numpy as np

from silcase.methods.trees.engine.budget import Array, Budget
from silcase.methods.trees.engine.compiler import RUNNER, Kernel
from silcase.methods.trees.engine.node_kernels import DEPTH, POSITION, UNKNOWN, USED, WORK, compact, mark, rehash

TERMINAL_LEVEL = 2**31 - 1
FIRST_NODES = 1 << 12
MOST_NODES = 1 << 30
ROOMY_NODES = 1 << 18
"""A smaller table grows whenever it is full, since collecting would save little memory."""
BYTES_PER_NODE = 26
"""16 for the node, and at most 4 for the buckets and 6 for the memo."""
STRIDE = 1 << 20


class Table:
    """Runs a kernel that fills in `values`. Value i is kept until the operation `last_use[i]` is finished."""

    def __init__(self, kernel: Kernel, arguments: tuple[Array, ...], last_use: Array, levels: int, budget: Budget):
        self._kernel, self._arguments, self._last_use, self._budget = kernel, arguments, last_use, budget
        self.values = budget.zeros(len(last_use))
        self._stack = budget.zeros(4 * (levels + 2))
        self._state = np.zeros(4, np.int64)
        # Value 0 is the terminal, like node 0.
        self._state[USED] = self._state[POSITION] = 1
        self._nodes = np.array([TERMINAL_LEVEL, 0, 0, 0], np.int32)
        self._resize(FIRST_NODES)

    @property
    def work(self) -> int:
        return int(self._state[WORK])

    @property
    def progress(self) -> float:
        return int(self._state[POSITION]) / len(self.values)

    def advance(self, work: float) -> bool:
        """Go on until the total work reaches `work`, and tell whether the values are complete."""
        while self.progress < 1 and self.work < work:
            if 4 * self._state[USED] == len(self._nodes):
                self._make_room()
            arrays = self._nodes, self._buckets, self._memo, self._stack, self._state, self.values
            steps = math.ceil(min(RUNNER.steps, work - self.work))
            RUNNER.call(self._budget, self._kernel, steps, *arrays, *self._arguments)
        return self.progress == 1

    def finish(self) -> Array:
        """The nodes of the values whose last use lies beyond the end."""
        self._collect()
        del self._buckets, self._memo
        return self._budget.resized(self._nodes, 4 * int(self._state[USED]))

    def _roots(self) -> Iterator[Array]:
        yield self._stack[: self._state[DEPTH]]
        for start in self._budget.watch(range(0, self._state[POSITION], STRIDE)):
            part = slice(start, min(start + STRIDE, self._state[POSITION]))
            self.values[part][self._last_use[part] < self._state[POSITION]] = UNKNOWN
            yield self.values[part]

    def _collect(self) -> None:
        links, used = self._nodes[3::4], int(self._state[USED])
        links[0] = -1
        for roots in self._roots():
            links[roots[roots > 1] >> 1] = -1
        RUNNER.sweep(self._budget, mark, used, self._nodes, used)
        self._state[USED] = 0
        RUNNER.sweep(self._budget, compact, used, self._nodes, self._state)
        for roots in self._roots():
            live = roots[roots > 1]
            roots[roots > 1] = 2 * links[live >> 1] + (live & 1)

    def _make_room(self) -> None:
        self._collect()
        del self._buckets, self._memo
        used, size = int(self._state[USED]), len(self._nodes) // 4
        wanted = 4 * size if size < ROOMY_NODES else 2 * size if 3 * used > size else size
        # Only the live nodes are held while the new table is made.
        self._nodes = self._budget.resized(self._nodes, 4 * used)
        free = self._budget.free_bytes
        size = int(min(wanted, MOST_NODES, free / 16, (free + 16 * used) / BYTES_PER_NODE))
        if size < 1.15 * used:
            raise self._budget.memory_error()
        self._resize(size)

    def _resize(self, size: int) -> None:
        nodes = self._budget.zeros(4 * size)
        for start in self._budget.watch(range(0, len(self._nodes), STRIDE)):
            stop = min(start + STRIDE, len(self._nodes))
            nodes[start:stop] = self._nodes[start:stop]
        self._nodes = nodes
        slots = 1 << (size.bit_length() - 1)
        self._buckets, self._memo = self._budget.zeros(slots), self._budget.zeros(3 * (slots // 2))
        RUNNER.sweep(self._budget, rehash, int(self._state[USED]), self._nodes, self._buckets)
