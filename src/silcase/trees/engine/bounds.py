"""Proven bounds on the probability of a tree that is too large to solve."""

from collections.abc import Mapping

from silcase.trees.engine.budget import Budget
from silcase.trees.engine.graph import build_graph
from silcase.trees.model import Gate, Limits


def probability_bounds(
    gates: Mapping[str, Gate], top: str, houses: Mapping[str, bool], q: Mapping[str, float]
) -> tuple[float, float]:
    graph = build_graph(gates, top, houses, Budget(Limits(), lambda: None))
    upper = {0: 0.0, 1: 1.0}
    for node, name in enumerate(graph.events, 1):
        upper[2 * node], upper[2 * node + 1] = q[name], 1 - q[name]
    for gate in graph.gates():
        upper[2 * gate] = min(upper[literal] for literal in graph.inputs[gate])
        upper[2 * gate + 1] = min(1.0, sum(upper[literal ^ 1] for literal in graph.inputs[gate]))
    return 1 - upper[graph.top ^ 1], upper[graph.top]
