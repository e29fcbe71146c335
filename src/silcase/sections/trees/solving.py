"""Solving a study's trees, and handing them to the functions and hazards that use them."""

from collections.abc import Callable, Hashable
from copy import copy
from dataclasses import replace
from functools import partial
from typing import TYPE_CHECKING

from silcase.core.errors import LimitError, quoted
from silcase.core.working import Calculation
from silcase.methods.trees.few_failures import as_architecture, lowest_order
from silcase.methods.trees.model import FaultTree
from silcase.methods.trees.results import RAISE_THE_LIMITS, CutSets, TreeFigures
from silcase.methods.trees.subsystem import TreeModel
from silcase.sections.case import Case

if TYPE_CHECKING:
    from silcase.methods.trees.solved import Solved


def _structure(tree: FaultTree) -> Hashable:
    """All that its decision diagram depends on."""
    logic = tree.logic
    groups = tuple((group.members, group.model, len(group.factors)) for group in logic.common_causes)
    return tree.top, tuple(logic.gates.items()), tuple(logic.houses.items()), groups, tuple(logic.certain.items())


def _content(model: TreeModel) -> tuple[object, ...]:
    tree = model.tree
    missions = tree.mission_time, *model.other_missions
    return model.name, _structure(tree), tuple(tree.logic.events.items()), tree.logic.common_causes, missions


class SolvedTrees:
    """Solves each structure once, however often and with whatever figures it is used."""

    def __init__(self, case: Case) -> None:
        self._tell, self._limits = case.tell, case.settings.limits
        self._diagrams: dict[Hashable, Solved] = {}
        self._cut_sets: dict[Hashable, CutSets] = {}
        self._figures: dict[Hashable, Calculation] = {}
        self._favourable = False

    def at_lower_bounds(self) -> "SolvedTrees | None":
        """The same trees, each counting with its lower bound. None if all that serve something are exact."""
        if all(each.is_exact and not each.has_bounded_averages for each in self._diagrams.values()):
            return None
        other = copy(self)
        other._diagrams, other._figures, other._favourable = dict(self._diagrams), {}, True
        return other

    def tick(self, what: str) -> Callable[[], None]:
        return partial(self._tell, f"Solving {what}")

    def _solved(self, model: TreeModel, *, keep: bool) -> "Solved":
        """A diagram can be large, so only one that is needed again is kept."""
        from silcase.methods.trees.analysis import solve

        if not (known := self._diagrams.get(structure := _structure(model.tree))):
            known = solve(model.tree, self._limits, self.tick(f"tree {quoted(model.name)}"))
            if keep:
                self._diagrams[structure] = known
        return replace(known, favourable=True) if self._favourable else known

    def solved(self, model: TreeModel) -> TreeModel:
        try:
            return replace(model, solved=self._solved(model, keep=True))
        except LimitError as error:
            raise LimitError(f"tree {quoted(model.name)}: {error}\n  hint: {RAISE_THE_LIMITS}") from None

    def described(self, model: TreeModel, *, keep: bool) -> TreeFigures:
        from silcase.methods.trees.analysis import describe, unsolved

        try:
            solved = self._solved(model, keep=keep).with_laws(model.tree.logic)
        except LimitError as error:
            return unsolved(model.tree, error)
        result = describe(model.tree, solved)
        if result.cut_sets and not solved.fixed:
            self._cut_sets[_structure(model.tree)] = result.cut_sets
        return result

    def independent_cut_sets(self, model: TreeModel) -> CutSets:
        tree = as_architecture(model.tree)
        # Where the whole tree has no diagram within the limits, it is not tried again without its groups.
        if (structure := _structure(tree)) not in self._cut_sets and self._is_solved_whole(model):
            self.described(replace(model, tree=tree), keep=False)
        if structure not in self._cut_sets:
            self._cut_sets[structure] = lowest_order(tree, self.tick(f"tree {quoted(model.name)}"))
        return self._cut_sets[structure]

    def _is_solved_whole(self, model: TreeModel) -> bool:
        return (solved := self.solved(model).diagram).is_exact and not solved.fixed

    def with_tolerance(self, model: TreeModel) -> TreeModel:
        sets = self.independent_cut_sets(model)
        return replace(self.solved(model), tolerance=max(min(sets.by_order) - 1, 0) if sets.by_order else None)

    def on_demand(self, model: TreeModel) -> Calculation:
        """The average chance that its top event is present."""
        if (content := _content(model)) not in self._figures:
            self._figures[content] = self.solved(model).figure(on_demand=True)
        return self._figures[content]
