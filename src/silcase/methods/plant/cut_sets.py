"""The likeliest ways in which a formula becomes true, by which its figure can be checked by hand."""

import math
from collections.abc import Callable, Sequence
from typing import NamedTuple

from silcase.methods.plant.diagram import Diagram, diagram_of
from silcase.methods.plant.events import Event, Formula
from silcase.methods.trees.laws import Constant, Tested
from silcase.methods.trees.periodic import Charted, Growing

_MOST_KEPT = 60


class CutSet(NamedTuple):
    events: list[Event]
    figure: float


def mean_of(event: Event) -> float:
    """To first order."""
    match event.law:
        case Tested(device):
            return device.time_failed
        case Growing(mean) | Charted(mean) | Constant(mean):
            return mean
    return 1.0


def _is_true(diagram: Diagram, node: int, events: Sequence[int]) -> bool:
    while node > 1:
        event, without, having = diagram.nodes[node - 2]
        node = having if event in events else without
    return bool(node)


def likeliest_cut_sets(
    formula: Formula, events: Sequence[Event], figure: Callable[[Formula, Sequence[Event]], float], most: int
) -> list[CutSet]:
    """Each with the `figure` that it has alone. The formula must have no negation."""
    diagram, means = diagram_of(formula), list(map(mean_of, events))
    found: list[list[tuple[int, ...]]] = [[], [()]]
    for event, without, having in diagram.nodes:
        needing = [(event, *rest) for rest in found[having] if not _is_true(diagram, without, rest)]
        found.append(
            sorted([*found[without], *needing], key=lambda cut: -math.prod(means[e] for e in cut))[:_MOST_KEPT]
        )
    cuts = ([events[number] for number in cut] for cut in found[diagram.roots[0]])
    figured = [CutSet(cut, figure((len(cut), tuple(range(len(cut)))), cut)) for cut in cuts]
    return sorted((each for each in figured if each.figure), key=lambda each: -each.figure)[:most]
