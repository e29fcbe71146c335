"""Orders for the variables of a module. None suits every tree, so several are tried."""

from collections.abc import Callable, Iterator

from silcase.trees.engine.budget import Budget
from silcase.trees.engine.graph import Graph
from silcase.trees.engine.modules import Module


def _depth_first(graph: Graph, module: Module, rank: Callable[[int], float], budget: Budget) -> list[int]:
    """The variables as a walk meets them that takes each gate's inputs by rising rank."""
    variables, order, seen, waiting = set(module.variables), [], set(), [module.root]
    while waiting:
        if (node := waiting.pop()) in seen:
            continue
        seen.add(node)
        if node in variables:
            order.append(node)
        else:
            budget.check()
            waiting += sorted([literal >> 1 for literal in graph.inputs[node]], key=rank)[::-1]
    return order


def orders(graph: Graph, module: Module, budget: Budget) -> Iterator[list[int]]:
    size = dict.fromkeys(module.variables, 1.0)
    for gate in budget.watch(module.gates):
        size[gate] = sum([size[literal >> 1] for literal in graph.inputs[gate]])
    yield _depth_first(graph, module, size.__getitem__, budget)
    yield _depth_first(graph, module, lambda node: -size[node], budget)
    yield _depth_first(graph, module, lambda _: 0, budget)
