"""Bounds that are passed up through the gates of a module.

They are loose only where inputs share variables. So the module is split into cases on such variables, always the case
that leaves most in doubt.
"""

import heapq
import math
from collections.abc import Sequence
from itertools import accumulate
from typing import NamedTuple

import numpy as np

from silcase.methods.trees.engine.bounds_kernels import (
    CONSTANT,
    DOWN,
    FALLING,
    RISING,
    TINY,
    UP,
    WORD_BITS,
    choose,
    enclose,
)
from silcase.methods.trees.engine.budget import Array, Budget
from silcase.methods.trees.engine.compiler import RUNNER
from silcase.methods.trees.engine.graph import Graph
from silcase.methods.trees.engine.modules import Module

MOST_WORDS = 32
"""Beyond these, variables share bits, which can only make inputs seem dependent."""

Interval = tuple[float, float]
Sides = tuple[Interval, Interval]
"""For a node being true, and for its being false."""


class _Case(NamedTuple):
    minus_doubt: float
    fixed: tuple[int, ...]
    """The literals that are true in this case."""
    weight: Interval
    sides: Sides
    """For this case and the root's value together."""
    next_variable: int


def _product(first: Interval, second: Interval) -> Interval:
    return first[0] * second[0] * DOWN, first[1] * second[1] * UP + TINY


def _sum(intervals: Sequence[Interval]) -> Interval:
    lower, upper = map(math.fsum, zip(*intervals, strict=True))
    return lower * DOWN, min(1.0, upper * UP)


class Cases:
    def __init__(self, graph: Graph, module: Module, at_rest: Sequence[int]) -> None:
        self._first = len(module.variables)
        number = {node: index for index, node in enumerate(module.variables + module.gates)}
        inputs = [graph.inputs[gate] for gate in module.gates]
        self._starts = np.array([0] * self._first + [0, *accumulate(map(len, inputs))])
        self._inputs = np.array([2 * number[one >> 1] + (one & 1) for each in inputs for one in each])
        trends = [(FALLING, RISING) if at_rest[node] else (RISING, FALLING) for node in number]
        self._trend = np.array(trends).ravel()
        words = min(MOST_WORDS, self._first // WORD_BITS + 1)
        self._under = np.zeros(words * len(number), np.int64)
        for node in range(self._first):
            self._under[node * words + node // WORD_BITS % words] = 1 << node % WORD_BITS
        self._scratch = np.zeros(len(number)), np.zeros(len(number), np.int64)
        self._chosen = np.zeros(1, np.int64)
        self.work = 200 + len(self._inputs) * (4 + words) // 50
        """Of one split, in the time that a pair of nodes takes in a truncated diagram."""

    def _case(self, ends: Array, fixed: tuple[int, ...], weight: Interval, budget: Budget) -> _Case:
        (lower, upper), trend = ends.copy(), self._trend.copy()
        true = np.array(fixed, np.int64)
        false = true ^ 1
        lower[true] = upper[true] = 1
        lower[false] = upper[false] = 0
        trend[true] = trend[false] = CONSTANT
        gates = self._starts, self._inputs
        RUNNER.call(budget, enclose, *gates, lower, upper, trend, self._under, self._first)
        RUNNER.call(budget, choose, *gates, upper, trend, *self._scratch, self._first, self._chosen)
        variable = self._chosen.item()
        root, negation = (_product(weight, (lower.item(at), upper.item(at))) for at in (-2, -1))
        doubt = min(root[1] - root[0], negation[1] - negation[0]) if variable >= 0 else -1
        return _Case(-doubt, fixed, weight, (root, negation), variable)

    def sides(self, variables: Sequence[Sides], splits: int, budget: Budget) -> tuple[Sides, bool]:
        """The root's bounds from those of the variables, and whether no more splits could improve them."""
        given, ends = [interval for sides in variables for interval in sides], np.zeros((2, len(self._trend)))
        ends[:, : len(given)] = np.array(given).T
        cases = [self._case(ends, (), (1.0, 1.0), budget)]
        for _ in range(splits):
            if cases[0].next_variable < 0:
                break
            case = heapq.heappop(cases)
            for literal in (2 * case.next_variable, 2 * case.next_variable + 1):
                weight = _product(case.weight, given[literal])
                heapq.heappush(cases, self._case(ends, (*case.fixed, literal), weight, budget))
        true, false = (_sum([case.sides[side] for case in cases]) for side in range(2))
        return (true, false), cases[0].next_variable < 0
