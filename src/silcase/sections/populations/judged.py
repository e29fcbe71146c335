"""A risk to people against its two limits: that for one person, and the F-N line."""

from abc import abstractmethod
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import groupby
from typing import NamedTuple, Protocol

from silcase.core.findings import Finding, sentences
from silcase.core.questions import Outcome
from silcase.core.sil import at_most
from silcase.core.units import PerYear, format_number
from silcase.methods.planning.sketch import Node, Sketch
from silcase.methods.risk import individual, societal
from silcase.sections.section import Result


class Criteria(Protocol):
    @property
    def tolerable_risk(self) -> PerYear: ...

    @property
    def societal(self) -> societal.LimitLine | None: ...


class SketchedBurden(NamedTuple):
    risk: Node
    accidents: Sequence[tuple[float, Node]]


def sketched_excess(criteria: Criteria, burdens: Sequence[SketchedBurden], sketch: Sketch) -> Node:
    risk, limit = sketch.total([each.risk for each in burdens]), criteria.tolerable_risk
    if not (line := criteria.societal):
        return sketch.scaled(risk, 1 / limit)
    ratios, so_far = [sketch.scaled(risk, 1 / min(limit, line.at(1)))], sketch.zero
    accidents = sorted((accident for each in burdens for accident in each.accidents), reverse=True)
    for people, alike in groupby(accidents, key=lambda accident: accident[0]):
        so_far = sketch.total([so_far, *(frequency for _, frequency in alike)])
        ratios.append(sketch.scaled(so_far, 1 / line.at(people)))
    return sketch.largest(ratios)


@dataclass(frozen=True, kw_only=True, repr=False)
class RiskResult(Result):
    risk: PerYear

    has_requirement = True

    @property
    @abstractmethod
    def criteria(self) -> Criteria: ...

    @property
    @abstractmethod
    def accidents(self) -> Sequence[tuple[float, PerYear]]:
        """Death tolls, each with its frequency."""

    @property
    @abstractmethod
    def fatal_accidents(self) -> PerYear:
        """How often anybody dies."""

    @property
    def fn_curve(self) -> tuple[tuple[float, PerYear], ...]:
        return societal.fn_curve(self.accidents)

    @property
    def loss_of_life(self) -> PerYear:
        return sum(people * frequency for people, frequency in self.accidents)

    @property
    def region(self) -> individual.Region:
        return individual.region(self.risk, self.criteria.tolerable_risk)

    @property
    def worst_toll(self) -> tuple[float, PerYear, PerYear] | None:
        """Where the F-N curve stands highest against its limit line: the deaths, their frequency and its limit."""
        return line.worst_point(self.fn_curve, self.fatal_accidents) if (line := self.criteria.societal) else None

    @property
    def societal_excess(self) -> float | None:
        """The greatest ratio of the F-N curve to its limit line."""
        return worst[1] / worst[2] if (worst := self.worst_toll) else None

    @property
    def individual_excess(self) -> float:
        return self.risk / self.criteria.tolerable_risk

    @property
    def excess(self) -> float:
        """The greatest ratio of any of its figures to its limit."""
        return max(self.individual_excess, self.societal_excess or 0)

    @property
    def societal_passed(self) -> bool | None:
        return None if (excess := self.societal_excess) is None else at_most(excess, 1)

    @property
    def parts(self) -> Mapping[str, bool]:
        return {} if self.societal_passed is None else {"societal": self.societal_passed}

    @property
    def shortfalls(self) -> list[Finding]:
        reasons = []
        if not at_most(self.risk, limit := self.criteria.tolerable_risk):
            wording = "the risk of {risk:number} /year is above the tolerable {limit:number} /year"
            reasons.append(Finding("risk", wording, risk=self.risk, limit=limit))
        if self.societal_passed is False:
            wording = "the F-N curve reaches {excess:number} times its limit line"
            reasons.append(Finding("societal-risk", wording, excess=self.societal_excess))
        return reasons

    @property
    def outcome(self) -> Outcome:
        if self.region != "intolerable" and (worst := self.worst_toll) and not self.societal_passed:
            people, frequency, limit = map(format_number, worst)
            text = f"{people} or more people die {frequency} times a year, where the limit line allows {limit}"
            return Outcome("frequency", worst[1], text)
        told = sentences(self.shortfalls) or [f"the risk is {format_number(self.risk)} /year"]
        return Outcome("risk", self.risk, " and ".join(told))
