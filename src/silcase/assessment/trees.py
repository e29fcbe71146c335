"""Solving a study's trees, and handing them to the functions and hazards that use them."""

from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import replace

from silcase.errors import LimitError, listed, quoted
from silcase.progress import Progress
from silcase.study.model import Hazard, Layer, SafetyFunction, Study, Subsystem
from silcase.trees.laws import Share
from silcase.trees.model import Limits
from silcase.trees.results import RAISE_THE_LIMITS, EventTreeResult, TreeResult
from silcase.trees.subsystem import TreeModel


@contextmanager
def _solving(kind: str, name: str, done: float, progress: Progress) -> Iterator[Callable[[], None]]:
    try:
        yield lambda: progress(f"Solving {kind} {name}", done)
    except LimitError as error:
        raise LimitError(f"{kind} {quoted(name)}: {error}\n  hint: {RAISE_THE_LIMITS}") from None


class SolvedTrees:
    def __init__(self, study: Study, limits: Limits, progress: Progress) -> None:
        self.trees: dict[str, TreeResult] = {}
        self.event_trees: dict[str, EventTreeResult] = {}
        self._in_service: dict[str, TreeModel] = {}
        if not study.trees and not study.event_trees:
            return
        from silcase.trees.analysis import describe, solve
        from silcase.trees.common_cause import expand
        from silcase.trees.event_trees import analyse_event_tree

        used = {name for function in study.functions.values() for name in function.trees}
        used |= {each.tree.name for h in study.hazards.values() for t in h.threats for each in t.barriers if each.tree}
        for done, (name, item) in enumerate(study.trees.items()):
            with _solving("tree", name, done / len(study.trees), progress) as tick:
                solved = solve(expand(item.tree.logic), item.tree.top, item.tree.mission_time, limits, tick)
                self.trees[name] = describe(item.tree, solved)
            if name in used:
                self._in_service[name] = TreeModel(name, item.tree, solved=solved)
        for done, (name, events) in enumerate(study.event_trees.items()):
            with _solving("event tree", name, done / len(study.event_trees), progress) as tick:
                self.event_trees[name] = analyse_event_tree(events.tree, limits, tick)

    def _subsystem(self, part: Subsystem) -> Subsystem:
        if not isinstance(model := part.model, TreeModel):
            return part
        result = self.trees[model.name]
        laws = result.expanded.events
        alone = [
            name
            for name in (result.cut_sets.single_points if result.cut_sets else ())
            if not (isinstance(law := laws[name], Share) and law.common)
        ]
        doubt = f"a fault tolerance of {part.claims.hft} is claimed, and {listed(alone)} alone can defeat the tree"
        warnings = (doubt,) if alone and part.claims.hft else ()
        return replace(part, model=replace(model, solved=self._in_service[model.name].solved, warnings=warnings))

    def in_function(self, function: SafetyFunction) -> SafetyFunction:
        return (
            replace(function, subsystems=tuple(map(self._subsystem, function.subsystems))) if self.trees else function
        )

    def _barrier(self, layer: Layer) -> Layer:
        if layer.tree is None:
            return layer
        figure = self._in_service[layer.tree.name].figure(on_demand=True)
        notes = "\n".join(filter(None, (layer.about.notes, *figure.assumptions)))
        return replace(layer, probability=figure.value, about=replace(layer.about, notes=notes))

    def in_hazards(self, hazards: Mapping[str, Hazard]) -> dict[str, Hazard]:
        return {
            name: replace(
                hazard,
                threats=tuple(replace(t, barriers=tuple(map(self._barrier, t.barriers))) for t in hazard.threats),
            )
            for name, hazard in hazards.items()
        }
