"""Solving a study's trees, and handing them to the functions and hazards that use them."""

from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import replace

from silcase.errors import LimitError, listed, quoted
from silcase.progress import Progress
from silcase.study.model import Hazard, SafetyFunction, Study, Subsystem, Threat
from silcase.trees.joint import conjunction
from silcase.trees.laws import Share
from silcase.trees.model import FaultTree, Limits
from silcase.trees.results import RAISE_THE_LIMITS, EventTreeResult, TreeResult
from silcase.trees.subsystem import TreeModel
from silcase.working import Calculation


def _shown_tolerance(result: TreeResult) -> tuple[int, tuple[str, ...]] | None:
    """The faults that the cut sets let the tree survive, with a set that ends that. Common causes are no such fault."""
    if not (sets := result.cut_sets) or not sets.by_order:
        return None
    laws = result.expanded.events
    if alone := [name for name in sets.single_points if not (isinstance(law := laws[name], Share) and law.common)]:
        return 0, tuple(alone)
    return None if result.tree.logic.common_causes else (max(min(sets.by_order) - 1, 0), ())


class SolvedTrees:
    def __init__(self, study: Study, limits: Limits, progress: Progress) -> None:
        self._study, self._limits, self._progress = study, limits, progress
        self.trees: dict[str, TreeResult] = {}
        self.event_trees: dict[str, EventTreeResult] = {}
        self._in_service: dict[str, TreeModel] = {}
        self._barrier_figures: dict[tuple[str, ...], Calculation] = {}
        if not study.trees and not study.event_trees:
            return
        from silcase.trees.analysis import describe
        from silcase.trees.event_trees import analyse_event_tree

        used = {name for function in study.functions.values() for name in function.trees}
        used |= {each.tree.name for h in study.hazards.values() for t in h.threats for each in t.barriers if each.tree}
        for name, item in study.trees.items():
            model = self._solved(name, item.tree)
            with self._solving(f"tree {quoted(name)}"):
                self.trees[name] = describe(item.tree, model.diagram)
            # A diagram can be large, so only those that are needed again are kept.
            if name in used:
                self._in_service[name] = model
        for name, events in study.event_trees.items():
            with self._solving(f"event tree {quoted(name)}") as tick:
                self.event_trees[name] = analyse_event_tree(events.tree, limits, tick)

    @contextmanager
    def _solving(self, what: str) -> Iterator[Callable[[], None]]:
        done = (len(self.trees) + len(self.event_trees)) / (len(self._study.trees) + len(self._study.event_trees))
        try:
            yield lambda: self._progress(f"Solving {what}", done)
        except LimitError as error:
            raise LimitError(f"{what}: {error}\n  hint: {RAISE_THE_LIMITS}") from None

    def _solved(self, name: str, tree: FaultTree) -> TreeModel:
        from silcase.trees.analysis import solve

        with self._solving(f"tree {quoted(name)}") as tick:
            return TreeModel(name, tree, solved=solve(tree, self._limits, tick))

    def _subsystem(self, part: Subsystem) -> Subsystem:
        if not isinstance(model := part.model, TreeModel):
            return part
        model, claimed = replace(model, solved=self._in_service[model.name].solved), part.claims.hft
        if not claimed or not (shown := _shown_tolerance(self.trees[model.name])) or claimed <= shown[0]:
            return replace(part, model=model)
        cause = f"{listed(shown[1])} alone" if shown[1] else f"{shown[0] + 1} failures"
        doubt = f"{cause} can defeat the tree, so its fault tolerance is taken as {shown[0]}, not {claimed}"
        return replace(part, model=replace(model, warnings=(doubt,)), claims=replace(part.claims, hft=shown[0]))

    def in_function(self, function: SafetyFunction) -> SafetyFunction:
        return (
            replace(function, subsystems=tuple(map(self._subsystem, function.subsystems))) if self.trees else function
        )

    def _together(self, names: tuple[str, ...]) -> Calculation:
        if names not in self._barrier_figures:
            if len(names) == 1:
                model = self._in_service[names[0]]
            else:
                model = self._solved(" and ".join(names), conjunction([self._study.trees[n].tree for n in names]))
            self._barrier_figures[names] = model.figure(on_demand=True)
        return self._barrier_figures[names]

    def _threat(self, threat: Threat, counted: set[str]) -> Threat:
        """Each tree gets its chance of failing given that those before it have, so that their product is exact.

        The trees in `counted` are part of a function on the same path, and give nothing more.
        """
        barriers, before, reached = [], tuple[str, ...](), 1.0
        for layer in threat.barriers:
            if layer.tree and (layer.tree.name in counted or layer.tree.name in before or not reached):
                layer = replace(layer, probability=1.0)
            elif layer.tree:
                figure = self._together((*before, layer.tree.name))
                given = [f"Its figure is the chance of failing once {', '.join(before)} did."] if before else []
                notes = "\n".join(filter(None, (layer.about.notes, *figure.assumptions, *given)))
                chance = min(figure.value / reached, 1.0)
                before, reached = (*before, layer.tree.name), reached * chance
                layer = replace(layer, probability=chance, about=replace(layer.about, notes=notes))
            barriers.append(layer)
        return replace(threat, barriers=tuple(barriers))

    def in_hazards(self, hazards: Mapping[str, Hazard]) -> dict[str, Hazard]:
        def solved(hazard: Hazard, threat: Threat) -> Threat:
            functions = (self._study.functions[name] for name in hazard.functions_against(threat))
            return self._threat(threat, {name for function in functions for name in function.trees})

        return {
            name: replace(hazard, threats=tuple(solved(hazard, threat) for threat in hazard.threats))
            for name, hazard in hazards.items()
        }
