"""From a fault tree to its probability, its course in time, its cut sets and the importance of its events."""

from __future__ import annotations

import math
from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from typing import TYPE_CHECKING

import numpy as np

from silcase.core.errors import LimitError
from silcase.methods.trees.averaging import Vector, states
from silcase.methods.trees.common_cause import expand
from silcase.methods.trees.engine.diagram import Diagram, compile_logic
from silcase.methods.trees.engine.race import WorkLimitError
from silcase.methods.trees.laws import Unstated
from silcase.methods.trees.model import FaultTree, Limits
from silcase.methods.trees.results import Bounds, Importance, TreeFigures
from silcase.methods.trees.solved import Solved

if TYPE_CHECKING:
    from silcase.methods.trees.engine.spreading import Crew

LIKELIEST_CUT_SETS = 20
EXACT_WORK = 20e6
"""The steps that a module may take before an easier question is asked of it, where there is one."""
SHARE_WORK = 10_000
"""The steps for the cut-set shares of a module, for each second of the time limit."""


def _nothing() -> None:
    """The tick of a caller that shows no progress."""


def solve(
    tree: FaultTree,
    limits: Limits,
    tick: Callable[[], None],
    *,
    probability_only: bool = False,
    crew: Crew | None = None,
) -> Solved:
    """Exactly if the limits allow, and else with bounds that are narrowed for the mission's end.

    Events of probability 0 or 1 often switch off most of a plant model. But they have importances and stand in cut
    sets, so they are fixed only if those are not wanted, or if the diagram is large without that.
    """
    logic, top = expand(tree.logic.under(tree.top)), tree.top
    certain, has_figures = logic.certain, not logic.unstated(top)
    if certain and not probability_only:
        with suppress(LimitError):
            diagram = compile_logic(logic.gates, top, logic.houses, limits, tick, EXACT_WORK, crew)
            return Solved(diagram, logic, top, tick, limits)
    houses, fixed = {**logic.houses, **certain}, frozenset(certain.items())
    work = EXACT_WORK if limits.precision and has_figures else math.inf
    try:
        return Solved(
            compile_logic(logic.gates, top, houses, limits, tick, work, crew), logic, top, tick, limits, fixed
        )
    except LimitError as error:
        if not has_figures:
            raise
        reason = "" if isinstance(error, WorkLimitError) else str(error)
    # Out here the unfinished diagram has been freed.
    return Solved.unbounded(logic, top, tick, limits, fixed).enclosed(tree.mission_time, reason)


def _ratio(above: float, below: float) -> float | None:
    return above / below if below else math.copysign(math.inf, above) if above else None


def _importance(diagram: Diagram, q: Vector, top: float) -> dict[str, Importance]:
    """With P1 and P0 the top probability given the event and given its absence:

    Birnbaum = P1 − P0, Fussell-Vesely = q·Birnbaum/P, RAW = P1/P, RRW = P/P0.
    """
    columns = (each[0].tolist() for each in (q, *diagram.sensitivities(q)))
    return {
        name: Importance(p, birnbaum, _ratio(p * birnbaum, top), _ratio(failed, top), _ratio(top, working))
        for name, p, failed, working, birnbaum in zip(diagram.events, *columns, strict=True)
    }


def _with_shares(result: TreeFigures, diagram: Diagram, q: Vector, seconds: float) -> TreeFigures:
    weight = np.array([abs(found.probability * found.birnbaum) for found in result.importance.values()])
    chances, top = diagram.cut_set_chances(q, weight, SHARE_WORK * seconds).tolist(), result.probability or 0.0
    importance = {
        name: replace(found, cut_set_share=None if math.isnan(chance) else _ratio(chance, top))
        for (name, found), chance in zip(result.importance.items(), chances, strict=True)
    }
    lacking = sum(map(math.isnan, chances))
    told = f"the cut-set shares of {lacking} events take more work than --max-time allows them, and are left out"
    return replace(result, importance=importance, warnings=result.warnings + (told,) * bool(lacking))


def _with_average_bounds(result: TreeFigures, solved: Solved) -> TreeFigures:
    with suppress(LimitError):
        average = Bounds(*(side.unavailability(result.tree.mission_time).average for side in solved.sides))
        result = replace(result, average_bounds=average, average=average.value)
    return result


def _bounded(result: TreeFigures, solved: Solved) -> TreeFigures:
    bounds = Bounds(0.0, 1.0)
    with suppress(LimitError):
        bounds = Bounds(*(side.probability(result.tree.mission_time) for side in solved.sides))
    return _with_average_bounds(replace(result, bounds=bounds, probability=bounds.value), solved)


def describe(tree: FaultTree, solved: Solved, *, probability_only: bool = False) -> TreeFigures:
    """Each figure that is found before a limit is kept."""
    result, diagram, mission = TreeFigures(tree, limit=solved.limit), solved.diagram, tree.mission_time
    if not isinstance(diagram, Diagram):
        return _bounded(result, solved)
    if solved.fixed and not probability_only:
        told = f"it is large, so its {len(solved.fixed)} events of probability 0 or 1 are taken as house events"
        result = replace(result, warnings=(f"{told}: they stand in no cut set and have no importance",))
    task = "finding the probability"
    try:
        if any(isinstance(law, Unstated) for law in solved.laws):
            task = "counting the cut sets"
            return (
                result if probability_only else replace(result, cut_sets=diagram.shortest_cut_sets(LIKELIEST_CUT_SETS))
            )
        diagram.restart_clock()
        result, task = replace(result, probability=(top := solved.probability(mission))), "averaging over time"
        if (found := solved.unavailability(mission)).limit:
            result = replace(result, bounds=Bounds(top, top), limit=f"{task}: {found.limit}")
            return _with_average_bounds(result, solved)
        result = replace(result, average=found.average, maximum=max(top, found.maximum), curve=found.curve)
        if probability_only:
            return result
        q, task = states(solved.laws, np.array([mission])), "finding the importances"
        result, task = replace(result, importance=_importance(diagram, q, top)), "counting the cut sets"
        result, task = (
            replace(result, cut_sets=diagram.cut_sets(q[0], LIKELIEST_CUT_SETS)),
            "finding the cut-set shares",
        )
        return _with_shares(result, diagram, q[0], solved.limits.seconds)
    except LimitError as error:
        result = replace(result, limit=f"{task}: {error}")
        if result.probability is not None:
            return replace(result, bounds=Bounds(result.probability, result.probability))
        return result if tree.logic.unstated(tree.top) else _bounded(result, solved.enclosed(mission, str(error)))
    finally:
        diagram.forget_cut_sets()


def unsolved(tree: FaultTree, error: LimitError) -> TreeFigures:
    return TreeFigures(tree, bounds=None if tree.logic.unstated(tree.top) else Bounds(0.0, 1.0), limit=str(error))


def analyse_tree(
    tree: FaultTree,
    limits: Limits | None = None,
    tick: Callable[[], None] = _nothing,
    *,
    probability_only: bool = False,
    crew: Crew | None = None,
) -> TreeFigures:
    try:
        solved = solve(tree, limits or Limits(), tick, probability_only=probability_only, crew=crew)
    except LimitError as error:
        return unsolved(tree, error)
    return describe(tree, solved, probability_only=probability_only)
