"""Orders for the variables of a module. None suits every tree, so several are tried."""

from collections import Counter
from collections.abc import Callable, Iterator
from functools import reduce
from operator import or_

from silcase.methods.trees.engine.budget import Budget
from silcase.methods.trees.engine.graph import Graph
from silcase.methods.trees.engine.modules import Module
from silcase.methods.trees.engine.narrowing import Narrowing

MOST_FOR_OVERLAP = 5_000
"""Nodes in a module. Ordering by overlap takes a time that grows with their square."""


class _Walks:
    """Depth-first walks, which list the variables as they meet them and differ in the input that they take next."""

    def __init__(self, graph: Graph, module: Module, budget: Budget) -> None:
        self._module, self._budget = module, budget
        self._inputs = {gate: [one >> 1 for one in graph.inputs[gate]] for gate in budget.watch(module.gates)}
        self._uses = Counter(node for inputs in self._inputs.values() for node in inputs)
        self._height = dict.fromkeys(module.variables, 0)
        for gate, inputs in budget.watch(self._inputs.items()):
            self._height[gate] = 1 + max([self._height[node] for node in inputs])

    def _by_rank(self, rank: Callable[[int], tuple[int, ...]]) -> list[int]:
        order, seen, waiting = [], set(), [self._module.root]
        while waiting:
            self._budget.check()
            if (node := waiting.pop()) not in seen:
                seen.add(node)
                if node in self._inputs:
                    waiting += sorted(self._inputs[node], key=rank)[::-1]
                else:
                    order.append(node)
        return order

    def tallest_first(self) -> list[int]:
        return self._by_rank(lambda node: (-self._height[node], -self._uses[node]))

    def shortest_first(self) -> list[int]:
        """This builds chains in linear time."""
        return self._by_rank(lambda node: (self._height[node], 0))

    def as_written(self) -> list[int]:
        """This builds wide votes in linear time."""
        return self._by_rank(lambda _: (0, 0))

    def most_shared_first(self) -> list[int]:
        """Repeated variables, and then the gates that most others use, such as the support systems of a plant."""
        uses = self._uses
        return self._by_rank(lambda node: (node in self._inputs or uses[node] < 2, -uses[node], -self._height[node]))

    def narrowed(self, *orders: list[int]) -> list[int]:
        return Narrowing(self._module.variables, self._inputs, self._budget).best_from(orders)

    def most_overlap_first(self) -> list[int]:
        """Take the input with the least share of its variables still to be placed."""
        under = {node: 1 << bit for bit, node in enumerate(self._module.variables)}
        for gate, inputs in self._inputs.items():
            under[gate] = reduce(or_, [under[node] for node in inputs])
        order, unplaced, trail = [], under[self._module.root], [[self._module.root]]

        def rank(node: int) -> tuple[float, bool, int, int]:
            size = under[node].bit_count()
            return (under[node] & unplaced).bit_count() / size, node not in self._inputs, size, -self._uses[node]

        while trail:
            self._budget.check()
            if not (choices := [node for node in trail.pop() if under[node] & unplaced]):
                continue
            trail.append(choices)
            if (node := min(choices, key=rank)) in self._inputs:
                trail.append(self._inputs[node])
            else:
                order.append(node)
                unplaced ^= under[node]
        return order


def orders_for_bounds(graph: Graph, module: Module, budget: Budget) -> list[list[int]]:
    return [_Walks(graph, module, budget).most_shared_first(), *(order for order, _ in orders(graph, module, budget))]


def orders(graph: Graph, module: Module, budget: Budget) -> Iterator[tuple[list[int], int]]:
    """Each order with its laps of head start in a race, going by how often it wins on published trees."""
    walks = _Walks(graph, module, budget)
    if len(module.variables) + len(module.gates) <= MOST_FOR_OVERLAP:
        yield (tallest := walks.tallest_first()), 0
        yield (shortest := walks.shortest_first()), 0
        yield (overlapping := walks.most_overlap_first()), 0
        yield walks.as_written(), 0
        yield walks.narrowed(tallest, overlapping, shortest, walks.most_shared_first()), 5
    else:
        yield from ((walk(), 3) for walk in (walks.tallest_first, walks.shortest_first, walks.as_written))
