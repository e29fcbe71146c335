"""One BDD for each module, all in one array.

Each module stands in its parent as a variable that is false while nothing has failed, which may be its negation.
A module's levels come after its parent's, and its nodes before its parent's.
"""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import groupby

import numpy as np

from silcase.trees.engine.budget import Array, Budget
from silcase.trees.engine.graph import Graph
from silcase.trees.engine.modules import Module, find_modules
from silcase.trees.engine.node_kernels import VARIABLE, conjoin
from silcase.trees.engine.ordering import orders
from silcase.trees.engine.race import race
from silcase.trees.engine.table import STRIDE, Table

SMALL_MODULE = 12
"""With no more variables than this, any order will do."""
NONE = -1


@dataclass(frozen=True, slots=True)
class Forest:
    """All arrays but `nodes` go by level. Level 0 stands for the top, and no node has it."""

    nodes: Array
    negated: bool
    """Whether the top is the negation of level 0, and so true with nothing failed."""
    event: Array
    """The level's event, or NONE for a module."""
    root: Array
    """The literal of the level's module."""
    parent: Array
    """The level that stands for the module which this level belongs to."""
    end: Array
    """The level after the last of the module which this level belongs to."""
    monotone: Array
    """Whether the module which this level belongs to is free of negation."""


def _values_at_rest(graph: Graph, budget: Budget) -> list[int]:
    """Each node's value while nothing has failed."""
    rest = [0] * len(graph.inputs)
    for gate in budget.watch(graph.gates()):
        rest[gate] = int(all(rest[literal >> 1] ^ (literal & 1) for literal in graph.inputs[gate]))
    return rest


def _is_monotone(graph: Graph, module: Module, rest: Sequence[int]) -> bool:
    """It is if each gate is, or is the negation of, an and or an or of things that are false at rest."""
    return all(len({rest[one >> 1] ^ (one & 1) for one in graph.inputs[gate]}) == 1 for gate in module.gates)


class _Program:
    """The operations that build some modules' BDDs, with their variables in given orders."""

    def __init__(
        self,
        graph: Graph,
        plan: Sequence[tuple[Module, list[int]]],
        first: Mapping[int, int],
        rest: Sequence[int],
        budget: Budget,
    ) -> None:
        self.plan = plan
        self.results: dict[int, int] = {}
        operations, last_use = [0, 0], [0]
        for module, order in plan:
            literals, highest = {}, {}
            for level, node in enumerate(order, first[module.root]):
                literals[node], highest[node] = len(operations) + rest[node], level
                operations += VARIABLE, level
                last_use.append(0)
            for gate in budget.watch(module.gates):
                # Working upwards from the lowest input leaves what is already built untouched.
                inputs = sorted(graph.inputs[gate], key=lambda literal: -highest[literal >> 1])
                result, *others = [literals[literal >> 1] ^ (literal & 1) for literal in inputs]
                for other in others:
                    last_use[result >> 1] = last_use[other >> 1] = len(last_use)
                    operations += result, other
                    result = 2 * len(last_use)
                    last_use.append(0)
                literals[gate], highest[gate] = result, highest[inputs[-1] >> 1]
            self.results[module.root] = literals[module.root] >> 1
        kept = np.array(last_use, np.int32)
        kept[list(self.results.values())] = len(last_use)
        levels = max(len(order) for _, order in plan)
        self.table = Table(conjoin, (np.array(operations, np.int32),), kept, levels, budget)


def _programs(
    graph: Graph, modules: list[Module], first: Mapping[int, int], rest: Sequence[int], budget: Budget
) -> Iterator[_Program]:
    def is_easy(module: Module) -> bool:
        return len(module.variables) <= SMALL_MODULE or len(module.gates) == 1

    for easy, run in groupby(modules, is_easy):
        if easy:
            program = _Program(graph, [(module, module.variables) for module in run], first, rest, budget)
            program.table.advance(np.inf)
            yield program
            continue
        for module in run:
            yield race(
                _Program(graph, [(module, order)], first, rest, budget) for order in orders(graph, module, budget)
            )


def _joined(parts: list[Array], budget: Budget) -> Array:
    """The nodes of several tables in one, with a single terminal."""
    if len(parts) == 1:
        return parts[0]
    nodes, used = budget.zeros(4 + sum(len(part) - 4 for part in parts)), 4
    nodes[:4] = parts[0][:4]
    for part in parts:
        for start in budget.watch(range(4, len(part), STRIDE)):
            piece = part[start : start + STRIDE]
            children = piece.reshape(-1, 4)[:, 1:3]
            children += (children > 1) * np.int32((used - 4) // 2)
            nodes[used + start - 4 : used + start - 4 + len(piece)] = piece
        used += len(part) - 4
    return nodes


def build_forest(graph: Graph, budget: Budget) -> Forest:
    modules, rest = find_modules(graph, budget), _values_at_rest(graph, budget)
    first, levels = {}, 1
    for module in reversed(modules):
        first[module.root] = levels
        levels += len(module.variables)
    parts, offset = [], 0
    standing, roots = [graph.top >> 1] * levels, {}
    for program in _programs(graph, modules, first, rest, budget):
        parts.append(program.table.finish())
        for module, order in budget.watch(program.plan):
            standing[first[module.root] : first[module.root] + len(order)] = order
            literal = int(program.table.values[program.results[module.root]]) & ~1
            roots[module.root] = literal and literal + offset
        offset += (len(parts[-1]) - 4) // 2
    level_of = {node: level for level, node in enumerate(standing)}
    parent, end, monotone = np.zeros((3, levels), np.int32)
    for module in budget.watch(modules):
        span = slice(first[module.root], first[module.root] + len(module.variables))
        parent[span], end[span], monotone[span] = level_of[module.root], span.stop, _is_monotone(graph, module, rest)
    return Forest(
        nodes=_joined(parts, budget) if parts else np.zeros(4, np.int32),
        negated=bool(rest[graph.top >> 1] ^ (graph.top & 1)),
        event=np.array([NONE if node in roots else node - 1 for node in standing], np.int32),
        root=np.array([roots.get(node, 0) for node in standing], np.int32),
        parent=parent,
        end=end,
        monotone=monotone,
    )
