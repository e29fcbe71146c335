"""A subsystem given as the user's own Markov graph."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, Annotated, Any, Self

from pydantic import Field

from silcase.core.blocks import Block, Cell, number
from silcase.core.errors import listed
from silcase.core.questions import Code
from silcase.core.sil import Mode
from silcase.core.units import Hours, format_duration, format_number
from silcase.core.working import Calculation
from silcase.methods.hardware.graphs import most_tolerated_faults, without_idle_time
from silcase.methods.hardware.model import MarkovGraph, Sketch
from silcase.methods.plant.events import Draft, given
from silcase.methods.trees.model import reachable
from silcase.methods.trees.periodic import Charted
from silcase.schema.fields import Interval, Keys, Name, Rate, Several
from silcase.schema.place import REMOVE_IT, Place
from silcase.sections.functions.kinds.kind import CLAIM_KEYS, Context, Figures, Form, Subsystem, Worse
from silcase.sections.functions.kinds.markov_view import drawing, method_note, transition_table

if TYPE_CHECKING:
    from silcase.methods.hardware.markov import Curve
    from silcase.sections.functions.tree_builder import TreeBuilder

MAX_GRAPH_STATES = 500


class TransitionSpec(Keys):
    origin: Name = Field(alias="from", description="The state that is left.")
    to: Name
    """The state that is entered."""
    rate: Rate | None = None
    """The rate of the transition."""
    time: Interval | None = None
    """Its mean time, such as a repair time, in place of the rate."""


class GraphSpec(Keys):
    states: Annotated[list[Name], Field(min_length=2, max_length=MAX_GRAPH_STATES)]
    """The states. The subsystem starts in the first."""
    transitions: Annotated[list[TransitionSpec], Field(min_length=1)]
    """The ways from one state to another."""
    dangerous: Annotated[Several[Name], Field(min_length=1)]
    """The states in which the subsystem would not act."""
    restores: dict[str, Name] = Field(default_factory=dict)
    """For each state that a proof test reveals, the state that follows."""


def _reachable(start: str, arrows: list[tuple[str, str]]) -> set[str]:
    following: dict[str, list[str]] = {}
    for source, target in arrows:
        following.setdefault(source, []).append(target)
    return reachable(start, following)


def _check_paths(graph: MarkovGraph, place: Place) -> None:
    first = graph.states[0]
    arrows = [(source, target) for source, target, rate in graph.transitions if rate] + list(graph.restores)
    reached, returning = _reachable(first, arrows), _reachable(first, [arrow[::-1] for arrow in arrows])
    if first in graph.dangerous:
        (place / "dangerous").fault(
            "holds the first state, in which the subsystem starts", "list a working state first"
        )
    if never := sorted(graph.dangerous - reached):
        (place / "dangerous").fault(f"no transitions lead to {listed(never)}", "add the missing transition")
    if not graph.mission and (traps := sorted(reached - returning)):
        place.fault(
            f"nothing leads back from {listed(traps)}, so the long-run figure would mean nothing",
            "add a repair or a `restores` entry, or give the subsystem a `mission`",
        )
    if any(new in graph.dangerous and old not in graph.dangerous for old, new in graph.restores):
        (place / "restores").fault("a proof test may not turn a sound state into a dangerous one", "remove that entry")


def build_graph(spec: GraphSpec, place: Place, proof_test: Hours | None, mission: Hours | None) -> MarkovGraph | None:
    faults, states = len(place.problems), dict.fromkeys(spec.states)
    (place / "states").unique(spec.states, "name each state once")
    for index, arrow in enumerate(spec.transitions):
        at = place / "transitions" / index
        at.one_of(arrow, "rate", "time")
        (at / "from").refer(arrow.origin, states, "state")
        (at / "to").refer(arrow.to, states, "state")
        if arrow.origin == arrow.to:
            at.fault("leads from a state to itself", REMOVE_IT)
    for index, state in enumerate(spec.dangerous):
        (place / "dangerous" / index).refer(state, states, "state")
    for old, new in spec.restores.items():
        (place / "restores" / old).refer(old, states, "state")
        (place / "restores" / old).refer(new, states, "state")
    if spec.restores and not proof_test:
        (place / "restores").fault(
            "needs the time between proof tests", "add `proof_test` to the subsystem", at_key=True
        )
    if proof_test and mission and mission < proof_test:
        place.fault("has a mission that is shorter than its proof_test", "give a longer mission")
    if len(place.problems) > faults:
        return None
    transitions = tuple(
        (each.origin, each.to, 1 / each.time if each.time else each.rate or 0.0) for each in spec.transitions
    )
    graph = MarkovGraph(
        tuple(states), transitions, frozenset(spec.dangerous), tuple(spec.restores.items()), proof_test, mission
    )
    _check_paths(graph, place)
    return graph


class GraphKeys(Keys):
    markov: GraphSpec | None = None
    """A Markov graph of your own, in place of devices."""


@dataclass(frozen=True)
class Graph(Subsystem):
    graph: MarkovGraph

    @classmethod
    def form(cls) -> Form:
        takes = ("proof_test", "mission", *CLAIM_KEYS)
        return Form("Markov graph", GraphKeys, ("markov",), takes, "beside a Markov graph")

    @classmethod
    def read(cls, spec: Any, place: Place, context: Context, **common: Any) -> Self | None:
        graph = build_graph(spec.markov, place / "markov", spec.proof_test, spec.mission)
        return cls(graph, **common) if graph else None

    def calculate(self, mode: Mode) -> Calculation:
        from silcase.methods.hardware.markov import graph_figure

        return graph_figure(self.graph, mode.on_demand)

    @property
    def proof_tests(self) -> list[Hours]:
        return [self.graph.proof_test] if self.graph.proof_test else []

    @property
    def renewal(self) -> Hours | None:
        graph = self.graph
        mended = {old for old, new in graph.restores if new == graph.states[0]}
        return graph.proof_test if mended >= set(graph.states[1:]) else graph.mission

    @property
    def is_tested(self) -> bool:
        """With no `restores`, a transition's time may stand for the test, and would not follow the interval."""
        return bool(self.graph.restores)

    @property
    def missions(self) -> list[Hours]:
        return [self.graph.mission] if self.graph.mission else []

    def maintained(self, **keys: Any) -> Self:
        return replace(self, graph=replace(self.graph, **keys))

    def _restart(self) -> Worse:
        from silcase.methods.hardware.markov import without_quiet_time

        idle, graph = without_idle_time(self.graph)
        quiet, graph = without_quiet_time(graph)
        if not (names := sorted({*idle, *quiet})):
            return None
        there = "seldom fails" if quiet else "cannot fail"
        return f"{self.name} earns credit for time in {listed(names)}, where it {there}", (replace(self, graph=graph),)

    def worse(self, code: Code) -> Worse:
        credited = 2 if self.hft is None else self.hft  # No route gives credit for more than 2.
        match code:
            case Code.RESTART:
                return self._restart()
            case Code.CREDIT if credited > (most := most_tolerated_faults(self.graph)):
                text = f"the states of {self.name} show a fault tolerance of {most} at most"
                return text, (replace(self, claims=replace(self.claims, hft=most)),)
        return None

    def by_rate(self) -> Subsystem:
        return self

    @property
    def varies(self) -> bool:
        from silcase.methods.hardware.markov import graph_clock

        return bool(graph_clock(self.graph))

    def peak_to_mean(self, mean: float) -> float:
        return max(float(self.curves_of([self], 24)[0][1].max()) / mean, 1.0) if mean and self.varies else 1.0

    def failure(self, builder: TreeBuilder, figure: float, *name: object) -> Draft:
        """By its own curve, since what its tests miss grows through the mission, as it may in other layers."""
        from silcase.methods.hardware.markov import graph_chart, graph_clock

        if not (clock := graph_clock(self.graph)):
            return super().failure(builder, figure, *name)
        return given(Charted(figure, *graph_chart(self.graph), clock), *name)

    def has_curve(self, figures: Figures) -> bool:
        return True

    @classmethod
    def curves_of(cls, parts: Sequence[Self], points: int) -> Sequence[Curve]:
        from silcase.methods.hardware.markov import graph_curve

        return [graph_curve(part.graph, points) for part in parts]

    def facts(self) -> list[tuple[str, Cell]]:
        mission = format_duration(self.graph.mission) if self.graph.mission else ""
        dangerous = ", ".join(sorted(self.graph.dangerous))
        return [("Dangerous states", dangerous), self.test_fact(), ("Mission", mission), *self.claimed_facts()]

    def blocks(self, figures: Figures, mode: Mode) -> list[Block]:
        graph, moves = self.graph, self.graph.transitions
        sketch = Sketch(
            graph.states, tuple((*e[:2], format_number(e[2])) for e in moves), graph.dangerous, graph.restores
        )
        table = transition_table(sketch, [(old, new, number(rate, "/h", 4)) for old, new, rate in moves])
        return [table, *drawing(sketch), method_note(mode)]
