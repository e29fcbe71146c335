"""The figures of Markov models: of voted groups, many at once, and of a user's own graph.

Between tests dp/dt = p·Q, and each test is a jump. The PFD is the time average of the dangerous states, and the PFH the
rate of entering them while working [Omeiri].
"""

import math
from collections.abc import Sequence
from functools import lru_cache, partial

import numpy as np

from silcase.core.errors import LimitError, listed
from silcase.core.units import HOURS_PER_YEAR, PLANT_LIFE, Hours
from silcase.core.working import Calculation, Step, sum_of
from silcase.methods.hardware.chain import Chain, Vector, highest_chances, mean_figures, unavailabilities
from silcase.methods.hardware.graphs import as_a_stop, degraded_states, never_entering, safe_traps, skipping
from silcase.methods.hardware.group_chain import GroupModel, group_model, stacked
from silcase.methods.hardware.model import MarkovGraph, VotedGroup, rate_while_working
from silcase.methods.hardware.schedule import Routine, calendar
from silcase.methods.hardware.simplified import latency_term, outage_term, switchover_term
from silcase.methods.hardware.simplified_working import added_steps

METHOD = "multi-phase Markov model"
_WHILE_WORKING = "A Markov model's PFH is its rate of failing, over its mean availability."
_POINTS_BETWEEN_TESTS, _MOST_TESTS_IN_DETAIL = 24, 40
_NOTICEABLE = 0.002
"""A share of the time, or of a figure."""

Curve = tuple[Vector, Vector]
"""Times through one settled cycle, and the chance of a dangerous state at each."""


def _graph_chain(graph: MarkovGraph) -> Chain:
    index = {state: number for number, state in enumerate(graph.states)}
    sources = np.array([index[source] for source, _, _ in graph.transitions], np.intp)
    targets = np.array([index[target] for _, target, _ in graph.transitions], np.intp)
    rates = np.array([rate for _, _, rate in graph.transitions])
    dangerous = np.array([state in graph.dangerous for state in graph.states], dtype=float)
    entry_rates = np.bincount(sources, rates * dangerous[targets] * (1 - dangerous[sources]), len(index)).astype(float)
    restored = np.array([index[dict(graph.restores).get(state, state)] for state in graph.states], np.intp)
    intervals = tuple(filter(None, (graph.proof_test, graph.mission))) or (HOURS_PER_YEAR,)
    phases = [(duration, restored) for duration, _ in calendar((Routine(intervals),)).phases]
    if graph.mission:
        phases[-1] = phases[-1][0], np.zeros(len(index), np.intp)
    return Chain(sources, targets, rates, dangerous, entry_rates, phases)


def _figures(chain: Chain, on_demand: bool, life: Hours = math.inf) -> list[float]:
    failed: list[float] = mean_figures(chain, on_demand=True, life=life).tolist()
    if on_demand:
        return failed
    return list(map(rate_while_working, mean_figures(chain, on_demand=False, life=life).tolist(), failed))


def _worse_reading(graph: MarkovGraph, on_demand: bool) -> tuple[float, MarkovGraph]:
    """A trip may renew the subsystem or leave its hidden faults as they are, and the graph does not say which."""
    traps = safe_traps(graph)
    forms = (skipping(graph, traps), never_entering(graph, traps)) if traps else (graph,)
    return max(((_figures(_graph_chain(each), on_demand)[0], each) for each in forms), key=lambda found: found[0])


@lru_cache(maxsize=256)
def graph_clock(graph: MarkovGraph) -> tuple[float, ...]:
    """The mission and the test interval that its PFD follows. A trip that renews nothing can bring in a mission."""
    read = _worse_reading(graph, True)[1] if safe_traps(graph) else graph
    return tuple(filter(None, (read.mission, read.proof_test)))


@lru_cache(maxsize=1024)
def graph_figure(graph: MarkovGraph, on_demand: bool) -> Calculation:
    span = "over its mission, from its first state" if graph.mission else "in the long run"
    assumptions = [f"A Markov graph is averaged {span}."]
    if traps := safe_traps(graph):
        assumptions.append(
            f"Time spent in {listed(sorted(traps))} earns nothing: the worse counts of returning at once to the first "
            "state, and of never going there."
        )
    if not on_demand:
        assumptions.append(_WHILE_WORKING)
    return Calculation(_worse_reading(graph, on_demand)[0], METHOD, tuple, tuple(assumptions))


@lru_cache(maxsize=1024)
def without_quiet_time(graph: MarkovGraph) -> tuple[tuple[str, ...], MarkovGraph]:
    """The quiet states, and the graph in which they earn nothing.

    Such a state can turn dangerous, but so seldom that the time spent in it lowers the figures. A shutdown that a
    further fault may cancel is one.
    """
    quiet: list[str] = []
    chances = dict(zip(graph.states, highest_chances(_graph_chain(graph)).tolist(), strict=True))
    for state in sorted(chances, key=chances.__getitem__, reverse=True):
        if chances[state] > _NOTICEABLE and state in degraded_states(graph):
            without = skipping(graph, {state})
            pairs = ([_worse_reading(each, on_demand)[0] for each in (graph, without)] for on_demand in (True, False))
            if all(after > before * (1 + _NOTICEABLE) for before, after in pairs):
                quiet, graph = [*quiet, state], as_a_stop(graph, state)
    return tuple(quiet), graph


def graph_curve(graph: MarkovGraph, points: int) -> Curve:
    times, values = unavailabilities(_graph_chain(_worse_reading(graph, True)[1]), points)
    return times[0], values[0]


@lru_cache(maxsize=256)
def graph_chart(graph: MarkovGraph) -> tuple[tuple[float, ...], tuple[float, ...]]:
    """The times and chances of its curve, raised so that straight lines between them give at least its PFD."""
    clock = graph_clock(graph)
    tests = math.ceil(clock[0] / clock[-1])
    times, chances = graph_curve(graph, _POINTS_BETWEEN_TESTS * min(tests, _MOST_TESTS_IN_DETAIL))
    # What is repaired within hours is back at its level long before a coarse quadrature would notice.
    starts = np.flatnonzero(np.diff(times, prepend=0.0) == 0)
    chances[starts] = np.maximum(chances[starts], chances[starts + 1])
    mean = float(np.diff(times) @ (chances[1:] + chances[:-1])) / 2 / times[-1]
    factor = max(graph_figure(graph, True).value / mean, 1.0) if mean else 1.0
    return tuple(times.tolist()), tuple(np.minimum(factor * chances, 1.0).tolist())


def group_curves(groups: Sequence[VotedGroup], points: int) -> list[Curve]:
    found: dict[int, Curve] = {}
    for indices, chain in stacked(list(map(group_model, groups))):
        found |= zip(indices, zip(*unavailabilities(chain, points), strict=True), strict=True)
    return [found[index] for index in range(len(groups))]


def _steps(group: VotedGroup, on_demand: bool, figure: float) -> list[Step]:
    added = list(added_steps(group, on_demand))
    if latent := latency_term(group, on_demand):
        meaning = "detected failures, by the simplified equations, for half their diagnostic interval"
        added.append(Step("latent", "{latent}", {"latent": latent}, latent, "", meaning))
    terms, unit = {"model": figure} | {step.symbol: step.result for step in added}, "" if on_demand else "/h"
    return [*added, Step("PFD" if on_demand else "PFH", sum_of(terms), terms, sum(terms.values()), unit)]


def _calculation(group: VotedGroup, on_demand: bool, figure: float, rounded: bool) -> Calculation:
    assumptions = [
        "The process is shut down when detected failures alone defeat a group."
        if group.on_detected == "trip"
        else "The process runs on while a detected failure is repaired."
    ]
    if rounded:
        assumptions.append("Test intervals with no short common multiple are rounded up in the Markov model.")
    if not on_demand:
        assumptions.append(_WHILE_WORKING)
    added = switchover_term(group, on_demand) + outage_term(group, on_demand) + latency_term(group, on_demand)
    working = partial(_steps, group, on_demand, figure) if added else tuple
    return Calculation(min(figure + added, 1.0) if on_demand else figure + added, METHOD, working, tuple(assumptions))


def group_figures(groups: Sequence[VotedGroup], on_demand: bool) -> list[Calculation | LimitError]:
    """Models of one shape are solved together, which is many times as fast. One that is too large gives its error."""
    found: dict[int, Calculation | LimitError] = {}
    models: dict[int, GroupModel] = {}
    for place, group in enumerate(groups):
        try:
            models[place] = group_model(group)
        except LimitError as error:
            found[place] = error
    places = list(models)
    for indices, chain in stacked(list(models.values())):
        solved = [places[index] for index in indices]
        try:
            for place, figure in zip(solved, _figures(chain, on_demand, PLANT_LIFE), strict=True):
                found[place] = _calculation(groups[place], on_demand, figure, models[place].tests.rounded)
        except LimitError as error:
            found |= dict.fromkeys(solved, error)
    return [found[place] for place in range(len(groups))]
