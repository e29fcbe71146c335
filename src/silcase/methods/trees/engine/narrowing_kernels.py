"""Kernels that search for an order of variables in which few gates are open at once.

Nodes are numbered within the module, variables first. `place` has each variable's place in the order.
"""

from silcase.methods.trees.engine.budget import Array


def _strain(starts: Array, inputs: Array, ends: Array, needed: Array, changes: Array, weights: Array) -> float:
    """Σ weights[w] over the places, w being the lesser of two counts of what a diagram must remember there.

    One is of the gates that have some of their inputs, and the other of the nodes whose value a gate has yet to use.
    `ends` begins with the variables' places, and gets for each gate the place of its last variable.
    """
    variables = len(changes) // 2
    for at in range(len(changes)):
        changes[at] = 0
    for node in range(len(ends)):
        needed[node] = 0
    for gate in range(len(starts) - 1):
        first, last = variables, 0
        for at in range(starts[gate], starts[gate + 1]):
            first, last = min(first, ends[inputs[at]]), max(last, ends[inputs[at]])
        for at in range(starts[gate], starts[gate + 1]):
            needed[inputs[at]] = max(needed[inputs[at]], last)
        ends[variables + gate] = last
        changes[2 * first] += 1
        changes[2 * last] -= 1
    for node in range(len(ends) - 1):
        changes[2 * ends[node] + 1] += 1
        changes[2 * needed[node] + 1] -= 1
    gates, nodes, total = 0, 0, 0.0
    for at in range(variables):
        gates, nodes = gates + changes[2 * at], nodes + changes[2 * at + 1]
        total += weights[min(gates, nodes)]
    return total


def try_moves(
    start: int,
    stop: int,
    moves: Array,
    place: Array,
    least: Array,
    starts: Array,
    inputs: Array,
    ends: Array,
    needed: Array,
    changes: Array,
    weights: Array,
) -> None:
    """A move is three places, and swaps the two runs between them. It is kept if it lowers the `least` strain."""
    for move in range(start, stop):
        first, middle, end = moves[3 * move], moves[3 * move + 1], moves[3 * move + 2]
        for variable in range(len(place)):
            at = place[variable]
            shift = end - middle if at < middle else first - middle
            ends[variable] = at + shift if first <= at < end else at
        strain = _strain(starts, inputs, ends, needed, changes, weights)
        if strain < least[0]:
            least[0] = strain
            for variable in range(len(place)):
                place[variable] = ends[variable]
