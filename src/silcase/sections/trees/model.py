"""A tree after loading, and its result."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from silcase.core.about import About
from silcase.core.errors import listed, quoted
from silcase.core.questions import Answers, Outcome
from silcase.core.units import Hours, format_number
from silcase.methods.trees.laws import Unstated
from silcase.methods.trees.model import FaultTree
from silcase.methods.trees.results import Bounds, TreeFigures
from silcase.methods.trees.subsystem import LooseEnds, TreeModel
from silcase.schema.place import Place
from silcase.sections.section import Unjudged


@dataclass(frozen=True, slots=True)
class TreeItem:
    tree: FaultTree
    about: About = field(default_factory=About)
    remarks: Mapping[str, str] = field(default_factory=dict)
    """The sources and notes of its gates, events and groups."""
    warnings: tuple[str, ...] = ()
    accepted: Answers = field(default_factory=dict)
    mission_stated: bool = False
    loose: LooseEnds | None = None
    guesses: tuple[str, ...] = ()
    written_mission: Hours = 0.0

    def in_service(self, name: str, proof_test: Hours | None = None) -> TreeModel:
        return TreeModel(
            name,
            self.tree,
            proof_test,
            mission_stated=self.mission_stated,
            loose=self.loose,
            written_laws=(self.loose or self.tree).logic.events,
            guesses=self.guesses,
            written_mission=self.written_mission,
            accepted=self.accepted,
        )


def tree_with_figures(name: str, trees: Mapping[str, TreeItem | None], place: Place) -> TreeItem | None:
    """The tree that a subsystem or a barrier names, which is of no use there with only its cut sets."""
    item = place.refer(name, trees, "tree")
    if item and (lacking := [name for name, law in item.tree.logic.events.items() if isinstance(law, Unstated)]):
        place.fault(f"tree {quoted(name)} has no probability for {listed(lacking)}", "give each event its figures")
        return None
    return item


@dataclass(frozen=True, repr=False)
class TreeResult(Unjudged):
    item: TreeItem
    figures: TreeFigures

    @property
    def probability(self) -> float | None:
        """At the mission's end. None if an event has no probability, or if there are only `bounds`."""
        return self.figures.probability

    @property
    def average(self) -> float | None:
        return self.figures.average

    @property
    def bounds(self) -> Bounds | None:
        """The `lower` and the `upper` bound on the probability, if a limit or the precision ended the work."""
        return self.figures.bounds

    @property
    def reached_a_limit(self) -> bool:
        return bool(self.figures.limit)

    @property
    def likeliest_cut_sets(self) -> list[tuple[tuple[str, ...], float | None]]:
        """The events and the probability of each."""
        return list(self.figures.cut_sets.most_likely) if self.figures.cut_sets else []

    @property
    def outcome(self) -> Outcome:
        unknown = self.bounds.text(3) if self.bounds else "not known"
        shown = unknown if self.probability is None else format_number(self.probability)
        return Outcome("probability", self.probability, f"the probability is {shown}")
