"""An order of variables that is searched for, by a measure that takes far less work than a diagram does."""

import math
import random
from collections.abc import Mapping, Sequence
from functools import lru_cache
from itertools import accumulate

import numpy as np

from silcase.methods.trees.engine.budget import Array, Budget
from silcase.methods.trees.engine.compiler import RUNNER
from silcase.methods.trees.engine.narrowing_kernels import try_moves

GROWTH = 1.22
"""About how much wider a diagram gets for each further gate that is open. It would be 2 if no two states agreed."""
MOVES = 4_000
MOST_INPUTS_READ = 10_000_000
"""In all moves together, each of which reads every input of every gate."""
PULLS = 30


@lru_cache(maxsize=1)
def _draws() -> Array:
    """The same on every computer and in every release of Python."""
    draw = random.Random(0).random
    return np.array([draw() for _ in range(3 * MOVES)]).reshape(-1, 3)


def _moves(variables: int, count: int) -> Array:
    """Short runs are the likeliest."""
    draws = _draws()[:count]
    first, lengths = draws[:, 0] * (variables - 1), 1 + (variables - 1) * draws[:, 1:] * draws[:, 1:] * draws[:, 1:]
    places = np.cumsum(np.column_stack([first, lengths]).astype(np.int32), axis=1, dtype=np.int32)
    return np.minimum(places, np.array([variables, variables - 1, variables], np.int32)).ravel()


class Narrowing:
    def __init__(self, variables: Sequence[int], inputs: Mapping[int, Sequence[int]], budget: Budget) -> None:
        """`inputs` has the gates, each after its inputs."""
        self._variables, self._budget = variables, budget
        self._number = {node: index for index, node in enumerate([*variables, *inputs])}
        self._starts = np.array([0, *accumulate(map(len, inputs.values()))], np.int32)
        self._inputs = np.array([self._number[node] for each in inputs.values() for node in each], np.int32)
        self._weights = np.cumprod(np.full(min(len(inputs), 3_000) + 1, GROWTH))
        self._weights = np.pad(self._weights, (0, len(inputs)), "edge")

    def _places(self, order: Sequence[int]) -> Array:
        return np.argsort([self._number[node] for node in order]).astype(np.int32)

    def _pulled_together(self, place: Array) -> Array:
        """Each node goes to the centre of the gates that it belongs to, again and again [Aloul]."""
        count, sizes = len(place), np.diff(self._starts)
        gates = np.arange(len(sizes))
        members: Array = np.append(self._inputs, count + gates)
        of_gate: Array = np.append(gates.repeat(sizes), gates)
        position = place.tolist()
        for inputs in np.split(self._inputs, self._starts[1:-1]):
            position.append(sum([position[node] for node in inputs.tolist()]) / len(inputs))
        ranks, memberships = np.array(position), np.bincount(members)
        for _ in self._budget.watch(range(PULLS)):
            centres = np.bincount(of_gate, ranks[members]) / (sizes + 1)
            ranks = (np.bincount(members, centres[of_gate]) / memberships).argsort(kind="stable").argsort()
        return ranks[:count].argsort().argsort().astype(np.int32)

    def _tried(self, place: Array, moves: Array) -> float:
        """Leaves the best order in `place`, and gives its strain. The first move should change nothing."""
        least, nodes = np.array([math.inf]), len(self._number)
        scratch = (np.zeros(size, np.int32) for size in (nodes, nodes, 2 * len(place)))
        arrays = moves, place, least, self._starts, self._inputs, *scratch, self._weights
        RUNNER.sweep(self._budget, try_moves, len(moves) // 3, *arrays, each=len(self._inputs) // 10)
        return float(least[0])

    def best_from(self, orders: Sequence[Sequence[int]]) -> list[int]:
        stay, starts = np.zeros(3, np.int32), [self._places(order) for order in orders]
        place = min([*starts, self._pulled_together(starts[0])], key=lambda each: self._tried(each, stay))
        self._tried(place, np.append(stay, _moves(len(place), MOST_INPUTS_READ // len(self._inputs))))
        return [self._variables[index] for index in place.argsort().tolist()]
