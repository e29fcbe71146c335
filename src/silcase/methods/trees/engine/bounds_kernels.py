"""Bounds for one module with some of its variables fixed, in one pass over its gates.

Nodes are numbered within the module, variables first. `lower`, `upper` and `trend` go by literal.
"""

from silcase.methods.trees.engine.budget import Array

CONSTANT, RISING, FALLING, MIXED = range(4)
"""Trends: how a literal changes as events fail."""
WORD_BITS = 63
DOWN, UP, TINY = 1 - 2**-50, 1 + 2**-50, 1e-300
"""Each step is rounded outwards by more than its rounding error or underflow."""


def enclose(starts: Array, inputs: Array, lower: Array, upper: Array, trend: Array, under: Array, first: int) -> None:
    """Bound each gate. `under` has a set of bits for each node: the free variables that it may depend on.

    Inputs with no variable in common are independent. Inputs with the same trend are positively correlated (Harris's
    inequality). Of any others, only Fréchet's inequalities are known.
    """
    words = 2 * len(under) // len(lower)
    for gate in range(first, len(starts) - 1):
        true_low = true_high = 1.0
        false_low = false_high = 0.0
        direction = CONSTANT
        for word in range(words):
            under[gate * words + word] = 0
        for at in range(starts[gate], starts[gate + 1]):
            one = inputs[at]
            if trend[one] == CONSTANT:
                if upper[one] == 0:
                    true_low, true_high, false_low, false_high, direction = 0.0, 0.0, 1.0, 1.0, CONSTANT
                    break
                continue
            shared, mine, its = 0, gate * words, (one >> 1) * words
            for word in range(words):
                shared |= under[mine + word] & under[its + word]
                under[mine + word] |= under[its + word]
            direction |= trend[one]
            if shared:
                true_high, false_low = min(true_high, upper[one]), max(false_low, lower[one ^ 1])
            else:
                true_high = min(1.0, true_high * upper[one] * UP + TINY)
                false_low = (false_low + (1 - false_low) * lower[one ^ 1]) * DOWN
            if shared and direction == MIXED:
                true_low = max(0.0, true_low - upper[one ^ 1], lower[one] - false_high) * DOWN
                false_high = min(1.0, (false_high + upper[one ^ 1]) * UP)
            else:
                true_low *= lower[one] * DOWN
                false_high = min(1.0, (false_high + (1 - false_high) * upper[one ^ 1]) * UP + TINY)
        lower[2 * gate], upper[2 * gate] = true_low, true_high
        lower[2 * gate + 1], upper[2 * gate + 1] = false_low, false_high
        trend[2 * gate], trend[2 * gate + 1] = direction, (direction >> 1) | (direction & 1) << 1


def choose(
    starts: Array, inputs: Array, upper: Array, trend: Array, sway: Array, paths: Array, first: int, chosen: Array
) -> None:
    """The repeated variable that seems to sway the root most, or −1 if the bounds cannot be improved."""
    root = len(sway) - 1
    for node in range(root):
        sway[node], paths[node] = 0.0, 0
    sway[root], paths[root] = 1.0, 1
    for gate in range(root, first - 1, -1):
        if paths[gate] and trend[2 * gate] != CONSTANT:
            for at in range(starts[gate], starts[gate + 1]):
                one = inputs[at]
                if trend[one] != CONSTANT:
                    sway[one >> 1] += sway[gate] * upper[2 * gate] / upper[one]
                    paths[one >> 1] = min(2, paths[one >> 1] + paths[gate])
    best, most = -1, -1.0
    for node in range(first):
        score = sway[node] * upper[2 * node] * upper[2 * node + 1]
        if paths[node] > 1 and score > most:
            best, most = node, score
    chosen[0] = best
