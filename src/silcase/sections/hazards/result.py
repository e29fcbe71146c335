"""What is known of a hazard: its risk, its requirement and its verdict."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from silcase.core.findings import Finding, sentences
from silcase.core.questions import Outcome
from silcase.core.sil import PFD_EDGES, PFH_EDGES, Target
from silcase.core.units import PerHour, PerYear
from silcase.core.working import Step
from silcase.methods.risk import individual
from silcase.methods.risk.individual import Scenario
from silcase.sections.hazards.layers import Defences, Path
from silcase.sections.hazards.model import HARMS, Hazard
from silcase.sections.populations.judged import RiskResult


@dataclass(frozen=True, slots=True)
class ThreatResult:
    scenario: Scenario
    unprotected_risk: PerYear
    risk: PerYear
    lopa_risk: PerYear
    """By the plain product of the layers' credits."""
    group_risk: PerYear
    """How often it kills its number of `people`."""
    path: Path


@dataclass(frozen=True, repr=False)
class HazardResult(RiskResult):
    defences: Defences
    threats: tuple[ThreatResult, ...]
    unprotected_risk: PerYear
    required_pfd: float
    required_pfh: PerHour | None
    """Set in place of the PFD's requirement when the protection is a high-demand function."""
    protection_pfd: float | None
    steps: tuple[Step, ...]
    assumptions: tuple[str, ...]
    gaps: tuple[Finding, ...]
    complete: bool
    in_high_demand: "HazardResult | None" = None
    """On the worse reading of its protection's mode. Neither form is always the worse."""
    harms: Mapping[str, "HazardResult"] = field(default_factory=dict)
    """To the environment and to assets. Their `risk` is a frequency."""
    required_by: str = "people"

    @property
    def hazard(self) -> Hazard:
        return self.defences.hazard

    criteria = hazard

    @property
    def accidents(self) -> list[tuple[float, PerYear]]:
        return [(each.path.threat.people, each.group_risk) for each in self.threats]

    @property
    def fatal_accidents(self) -> PerYear:
        """Each threat kills somebody at least as often as it kills one person, and as it kills its whole group."""
        return sum(max(each.risk, each.group_risk) for each in self.threats)

    @property
    def is_complete(self) -> bool:
        return self.complete

    @property
    def not_assessed(self) -> tuple[Finding, ...]:
        return self.gaps

    @property
    def lopa_risk(self) -> PerYear:
        return sum(threat.lopa_risk for threat in self.threats)

    @property
    def risk_reduction(self) -> float:
        return 1 / self.required_pfd

    @property
    def required_figure(self) -> float:
        return self.required_pfd if self.required_pfh is None else self.required_pfh

    @property
    def required_sil(self) -> int | None:
        return individual.required_sil(self.required_figure, PFD_EDGES if self.required_pfh is None else PFH_EDGES)

    @property
    def requirement(self) -> Target:
        """What a protecting function inherits."""
        level = self.required_sil
        return Target(4 if level is None else level, self.required_figure, level is not None)

    @property
    def worst_threat(self) -> ThreatResult:
        return max(self.threats, key=lambda threat: threat.risk)

    @property
    def excess(self) -> float:
        return max([super().excess, *(each.excess for each in self.harms.values())])

    @property
    def parts(self) -> Mapping[str, bool]:
        return {**super().parts, **{name: not each.shortfalls for name, each in self.harms.items()}}

    @property
    def shortfalls(self) -> list[Finding]:
        wording = "harm to {what} comes {frequency:number} times a year, above the tolerable {limit:number}"
        return super().shortfalls + [
            Finding("harm", wording, what=HARMS[name], frequency=each.risk, limit=each.hazard.tolerable_risk)
            for name, each in self.harms.items()
            if each.shortfalls
        ]

    @property
    def outcome(self) -> Outcome:
        if super().shortfalls or not (harmful := [each for each in self.harms.values() if each.shortfalls]):
            return super().outcome
        return Outcome("frequency", harmful[0].risk, " and ".join(sentences(self.shortfalls)))
