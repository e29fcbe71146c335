"""One BDD for each module, all in one array.

Each module stands in its parent as a variable that is false while nothing has failed, which may be its negation.
A module's levels come after its parent's, and its nodes before its parent's.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from itertools import groupby
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from silcase.methods.trees.engine.budget import Array, Budget
from silcase.methods.trees.engine.graph import Graph
from silcase.methods.trees.engine.modules import Module, find_modules
from silcase.methods.trees.engine.ordering import orders
from silcase.methods.trees.engine.program import Layout, Plan, Program
from silcase.methods.trees.engine.race import alone, race
from silcase.methods.trees.engine.table import STRIDE, Table
from silcase.methods.trees.model import Limits

if TYPE_CHECKING:
    from silcase.methods.trees.engine.spreading import Crew

LARGE_MODULE = 150
"""With this many gates, a module may be worth sending to another process."""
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
    outputs: Array | None = None
    """If there are several tops, the literal of each. Level 0 then means nothing."""


class _Built(NamedTuple):
    plan: Plan
    nodes: Array
    literals: dict[int, int]
    """Of the program's results."""


def _is_monotone(graph: Graph, module: Module, rest: Sequence[int]) -> bool:
    """It is if each gate is, or is the negation of, an and or an or of things that are false at rest."""
    return all(len({rest[one >> 1] ^ (one & 1) for one in graph.inputs[gate]}) == 1 for gate in module.gates)


def _finished(program: Program, table: Table) -> _Built:
    nodes = table.finish()
    literals = {key: int(table.values[result >> 1]) ^ (result & 1) for key, result in program.results.items()}
    return _Built(program.plan, nodes, literals)


def _raced(layout: Layout, work: float, module: Module, budget: Budget) -> _Built:
    choices = orders(layout.graph, module, budget)
    return _finished(*race(((Program(layout, [(module, order)], budget), ahead) for order, ahead in choices), work))


def _raced_apart(layout: Layout, work: float, limits: Limits, module: Module, tick: Callable[[], None]) -> _Built:
    return _raced(layout, work, module, Budget(limits, tick))


def _built(layout: Layout, modules: list[Module], work: float, crew: Crew | None, budget: Budget) -> Iterator[_Built]:
    def is_easy(module: Module) -> bool:
        return len(module.variables) <= SMALL_MODULE or len(module.gates) == 1

    large, ready = [module for module in modules if len(module.gates) >= LARGE_MODULE and not is_easy(module)], {}
    if crew and len(large) > 1:
        found = crew.map(partial(_raced_apart, layout, work, budget.limits), large, budget.check)
        ready = {module.root: built for module, built in zip(large, found, strict=True)}
    for easy, run in groupby(modules, is_easy):
        if easy:
            yield _finished(*alone(Program(layout, [(module, module.variables) for module in run], budget)))
        else:
            yield from (ready.get(module.root) or _raced(layout, work, module, budget) for module in run)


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


def build_forest(graph: Graph, budget: Budget, work: float = math.inf, crew: Crew | None = None) -> Forest:
    """No module may take more steps than `work`."""
    tops, bundle = graph.tops, 0
    if len(tops) > 1 and max(tops) > 1:
        bundle = len(graph.inputs)
        graph.inputs.append(tuple(dict.fromkeys(top & ~1 for top in tops if top > 1)))
        graph.tops = [2 * bundle]
    top, modules, rest = graph.tops[0], find_modules(graph, budget), graph.values_at_rest(budget)
    first, levels = {}, 1
    for module in reversed(modules):
        first[module.root] = levels
        levels += len(module.variables)
    parts, offset = [], 0
    standing, results = [top >> 1] * levels, dict[int, int]()
    for built in _built(Layout(graph, rest, first, bundle), modules, work, crew, budget):
        parts.append(built.nodes)
        for module, order in budget.watch(built.plan):
            standing[first[module.root] : first[module.root] + len(order)] = order
        results |= {key: literal + offset if literal > 1 else literal for key, literal in built.literals.items()}
        offset += (len(parts[-1]) - 4) // 2
    roots = {module.root: results[module.root] & ~1 for module in modules}
    level_of = {node: level for level, node in enumerate(standing)}
    parent, end, monotone = np.zeros((3, levels), np.int32)
    for module in budget.watch(modules):
        span = slice(first[module.root], first[module.root] + len(module.variables))
        parent[span], end[span], monotone[span] = level_of[module.root], span.stop, _is_monotone(graph, module, rest)
    return Forest(
        nodes=_joined(parts, budget) if parts else np.zeros(4, np.int32),
        negated=bool(rest[top >> 1] ^ (top & 1)),
        event=np.array([NONE if node in roots else node - 1 for node in standing], np.int32),
        root=np.array([roots.get(node, 0) for node in standing], np.int32),
        parent=parent,
        end=end,
        monotone=monotone,
        outputs=np.array([results.get(~(one >> 1), 0) ^ (one & 1) for one in tops]) if len(tops) > 1 else None,
    )
