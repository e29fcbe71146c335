"""Readings of a user's Markov graph in which time spent out of service earns nothing."""

from collections.abc import Collection, Iterable
from dataclasses import replace

from silcase.core.units import PLANT_LIFE
from silcase.methods.hardware.model import MarkovGraph


def _leading_to(goals: Iterable[str], arrows: Iterable[tuple[str, str]]) -> set[str]:
    """The goals, and every state from which the arrows lead to one."""
    sources: dict[str, list[str]] = {}
    for source, target in arrows:
        sources.setdefault(target, []).append(source)
    found = set(goals)
    waiting = list(found)
    while waiting:
        new = set(sources.get(waiting.pop(), ())) - found
        found |= new
        waiting += new
    return found


def _arrows(graph: MarkovGraph) -> list[tuple[str, str]]:
    return [(source, target) for source, target, rate in graph.transitions if rate]


def _failing_without(graph: MarkovGraph, homes: Collection[str]) -> set[str]:
    """The dangerous states, and those that lead to one by way of none of the `homes`."""
    return _leading_to(graph.dangerous, (arrow for arrow in _arrows(graph) if arrow[0] not in homes))


def safe_traps(graph: MarkovGraph) -> set[str]:
    """The safe states from which no transitions lead back to the first state or on to a dangerous one."""
    return set(graph.states) - _leading_to({graph.states[0], *graph.dangerous}, _arrows(graph))


def degraded_states(graph: MarkovGraph) -> set[str]:
    """The safe states after the first that can turn dangerous without returning to it."""
    return _failing_without(graph, graph.states[:1]) - graph.dangerous


def most_tolerated_faults(graph: MarkovGraph) -> int:
    """Each fault after the first leads from one degraded state to another. States side by side count once."""
    degraded = degraded_states(graph)
    deeper = {target for source, target in _arrows(graph) if {source, target} <= degraded}
    return min(len(degraded), 1 + len(deeper))


def without_idle_time(graph: MarkovGraph) -> tuple[set[str], MarkovGraph]:
    """The idle states, and the graph that skips them.

    These are the safe states, traps aside, that can turn dangerous only by way of the first: a trip or a repair. Where
    the first has only one way on, as a start-up has, the same holds for the state after it.
    """
    idle, homes = set[str](), [graph.states[0]]
    while True:
        if found := set(graph.states) - set(homes) - _failing_without(graph, homes) - safe_traps(graph):
            idle, graph = idle | found, skipping(graph, found, homes[-1])
        onward = {target for source, target in _arrows(graph) if source == homes[-1]}
        if len(onward) != 1 or onward & {*homes, *graph.dangerous}:
            return idle, graph
        homes += onward


def skipping(graph: MarkovGraph, states: set[str], home: str | None = None) -> MarkovGraph:
    """The graph in which each of these states returns at once to the first, or to `home`."""
    first = home or graph.states[0]

    def reached(state: str) -> str:
        return first if state in states else state

    return replace(
        graph,
        states=tuple(state for state in graph.states if state not in states),
        transitions=tuple(
            (source, reached(target), rate)
            for source, target, rate in graph.transitions
            if source not in states and source != reached(target)
        ),
        restores=tuple((old, reached(new)) for old, new in graph.restores if old not in states),
    )


def as_a_stop(graph: MarkovGraph, state: str) -> MarkovGraph:
    """The graph in which that state cannot fail. It is skipped if a repair leads back from it, and is else a trap."""
    safe_arrows = (arrow for arrow in _arrows(graph) if arrow[0] not in graph.dangerous)
    if state in _leading_to(graph.states[:1], safe_arrows):
        return skipping(graph, {state})
    return replace(graph, transitions=tuple(each for each in graph.transitions if each[0] != state))


def never_entering(graph: MarkovGraph, states: set[str]) -> MarkovGraph:
    """The graph with no transition into these states. If a fault then never ends, it lasts for the plant's life."""
    kept = tuple(transition for transition in graph.transitions if transition[1] not in states)
    graph = skipping(replace(graph, transitions=kept), states)
    returning = _leading_to(graph.states[:1], [*_arrows(graph), *graph.restores])
    if graph.mission or returning == set(graph.states):
        return graph
    return replace(graph, mission=max(PLANT_LIFE, graph.proof_test or 0))
