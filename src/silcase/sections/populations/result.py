"""The sum of the risks on a population, and its verdict."""

import math
from collections.abc import Mapping
from dataclasses import dataclass

from silcase.core.findings import Finding, Key
from silcase.core.units import PerYear
from silcase.sections.populations.judged import Criteria, RiskResult
from silcase.sections.populations.model import Burden, Population


@dataclass(frozen=True, repr=False)
class PopulationResult(RiskResult):
    population: Population
    burdens: Mapping[Key, Burden]

    @property
    def criteria(self) -> Criteria:
        return self.population

    @property
    def accidents(self) -> list[tuple[float, PerYear]]:
        return [accident for each in self.burdens.values() for accident in each.accidents]

    @property
    def fatal_accidents(self) -> PerYear:
        return math.fsum(each.fatal_accidents for each in self.burdens.values())

    @property
    def is_complete(self) -> bool:
        return bool(self.burdens) and all(each.complete for each in self.burdens.values())

    @property
    def not_assessed(self) -> list[Finding]:
        gaps = [] if self.burdens else [Finding("no-hazard", "its risk (name it as the `population` of a hazard)")]
        if partial := tuple(name for (_, name), each in self.burdens.items() if not each.complete):
            gaps.append(Finding("partial-hazard", "the whole risk of hazard {names:some}", names=partial))
        if strays := self.population.strays:
            gaps.append(
                Finding("no-population", "the risk of hazard {names:some} (give its `population`)", names=strays)
            )
        if not self.population.societal and any(people > 1 for people, _ in self.accidents):
            gaps.append(Finding("no-limit-line", "societal risk (give a limit line)"))
        return gaps


def summed(population: Population, burdens: Mapping[Key, Burden]) -> PopulationResult:
    """Σ over all that threatens a person [Belov]."""
    return PopulationResult(population, burdens, risk=math.fsum([each.risk for each in burdens.values()]))
