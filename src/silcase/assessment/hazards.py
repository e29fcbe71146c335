"""The risk of a hazard, the requirement that follows from it, and its verdict."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, replace

from silcase.assessment.advice import Advice
from silcase.assessment.credit import barrier_pfds, credit, double_credits, shared_events
from silcase.assessment.function_result import FunctionResult
from silcase.risk import individual
from silcase.risk.individual import Model, Region, Scenario, scenario_risk, total_risk
from silcase.risk.societal import fn_curve, loss_of_life
from silcase.sil import PFD_EDGES, PFH_EDGES, Target, at_most, sil_name
from silcase.study.model import ChannelProtection, Hazard, Threat
from silcase.units import HOURS_PER_YEAR, PerHour, PerYear, format_number
from silcase.working import Step, product_of


@dataclass(frozen=True, slots=True)
class ThreatResult:
    scenario: Scenario
    unprotected_risk: PerYear
    risk: PerYear


@dataclass(frozen=True, slots=True)
class HazardResult:
    hazard: Hazard
    threats: tuple[ThreatResult, ...]
    unprotected_risk: PerYear
    required_pfd: float
    required_pfh: PerHour | None
    """Set in place of the PFD's requirement when the protection is a high-demand function."""
    required_sil: int | None
    protection_pfd: float | None
    risk: PerYear
    loss_of_life: PerYear
    fn_curve: tuple[tuple[float, PerYear], ...]
    steps: tuple[Step, ...]
    assumptions: tuple[str, ...]
    warnings: tuple[str, ...]
    not_assessed: tuple[str, ...]
    complete: bool

    @property
    def risk_reduction(self) -> float:
        return 1 / self.required_pfd

    @property
    def region(self) -> Region:
        return individual.region(self.risk, self.hazard.tolerable_risk)

    @property
    def requirement(self) -> Target:
        """What a protecting function inherits."""
        figure = self.required_pfd if self.required_pfh is None else self.required_pfh
        return Target(4 if self.required_sil is None else self.required_sil, figure, self.required_sil is not None)

    @property
    def worst_threat(self) -> ThreatResult:
        return max(self.threats, key=lambda threat: threat.risk)

    @property
    def worst_toll(self) -> tuple[float, PerYear, PerYear] | None:
        """Where the F-N curve stands highest against its limit line: the deaths, their frequency and its limit."""
        if not (line := self.hazard.societal):
            return None
        points = ((people, frequency, line.at(people)) for people, frequency in self.fn_curve)
        return max(points, key=lambda point: point[1] / point[2])

    @property
    def societal_excess(self) -> float | None:
        """The greatest ratio of the F-N curve to its limit line."""
        return worst[1] / worst[2] if (worst := self.worst_toll) else None

    @property
    def individual_excess(self) -> float:
        return self.risk / self.hazard.tolerable_risk

    @property
    def societal_passed(self) -> bool | None:
        return None if self.societal_excess is None else at_most(self.societal_excess, 1)

    @property
    def shortfalls(self) -> list[str]:
        reasons = []
        if self.region == "intolerable":
            risk, tolerable = format_number(self.risk), format_number(self.hazard.tolerable_risk)
            reasons.append(f"the risk of {risk} /year is above the tolerable {tolerable} /year")
        if self.societal_passed is False:
            reasons.append(f"the F-N curve reaches {format_number(self.societal_excess or 0)} times its limit line")
        return reasons

    @property
    def passed(self) -> bool | None:
        return False if self.shortfalls else self.complete or None

    @property
    def advice(self) -> tuple[Advice, ...]:
        if not self.shortfalls:
            return ()
        factor = max(self.individual_excess, self.societal_excess or 0)
        # A tenth less keeps the rounded figure on the safe side.
        text = f"add an independent layer against every threat, with a PFD of {format_number(0.9 / factor, 2)} or less"
        if self.region == "intolerable" and self.required_sil is not None and self.societal_passed is not False:
            text += f", or bring the protection to {sil_name(self.required_sil)} and its required figure"
        return (Advice(text),)


def _protection(hazard: Hazard, functions: Mapping[str, FunctionResult]) -> tuple[Step, ...]:
    """The working whose last result multiplies the risk."""
    protection = hazard.protection
    if protection is None:
        return ()
    if isinstance(protection, ChannelProtection):
        return individual.channel_protection(protection.rate, protection.detection)
    if protection.function is None:
        given = 1.0 if protection.probability is None else protection.probability
        return (Step("PFD", "{given}", {"given": given}, given, "", "the protection's PFD"),)
    step = credit(protection.function, functions[protection.function])
    if functions[protection.function].function.mode.on_demand:
        return (step,)
    yearly = step.result * HOURS_PER_YEAR
    return step, Step("F", "{credit}·8760", {"credit": step.result}, yearly, "/year", "takes the place of a PFD")


def _warnings(hazard: Hazard, functions: Mapping[str, FunctionResult], demands: Mapping[str, PerYear]) -> list[str]:
    warnings = [text for threat in hazard.threats for text in double_credits(threat, hazard, functions)]
    warnings += [
        f"low-demand function {name} is demanded {format_number(demands[name])} times a year: "
        "above one demand a year, treat it as high demand"
        for name in hazard.functions
        if functions[name].function.mode.on_demand and not at_most(demands[name], 1)
    ]
    if hazard.model == "probability" and any(threat.rate * HOURS_PER_YEAR > 1 for threat in hazard.threats):
        warnings.append("a threat comes more than once a year, and the probability model counts it once at most")
    return warnings


def _frequent_threats(scenarios: list[Scenario], factor: float, tolerable: PerYear) -> list[str]:
    """The frequency form caps a threat at one a year and only then applies its barriers, which flatters it."""
    passed = [replace(each, rate=each.rate * math.prod(each.barriers), barriers=()) for each in scenarios]
    safer = factor * sum(scenario_risk(each, "probability").result for each in passed)
    text = f"the risk, which is {format_number(safer)} /year with the barriers applied to the threats' rates"
    return [] if at_most(safer, tolerable) else [f"{text} (give each rate as it is after its barriers)"]


def _scenario(threat: Threat, hazard: Hazard, functions: Mapping[str, FunctionResult]) -> Scenario:
    conditions = tuple(each.probability for each in threat.conditions if each.probability is not None)
    barriers = barrier_pfds(threat, hazard, functions)
    return Scenario(threat.name, threat.rate, barriers, conditions, threat.presence, threat.fatality)


def _risks(scenarios: list[Scenario], model: Model, letter: str) -> list[Step]:
    return [replace(scenario_risk(each, model), symbol=f"{letter}{index}") for index, each in enumerate(scenarios, 1)]


def _gaps(hazard: Hazard, functions: Mapping[str, FunctionResult]) -> list[str]:
    gaps = [f"the whole figure of function {name}" for name in hazard.functions if not functions[name].complete]
    return gaps + [
        f"the risk of {threat.name}, whose layers share event {', '.join(shared)} (join them in one tree)"
        for threat in hazard.threats
        if (shared := shared_events(threat, hazard, functions))
    ]


def assess_hazard(
    hazard: Hazard, functions: Mapping[str, FunctionResult], demands: Mapping[str, PerYear]
) -> HazardResult:
    scenarios = [_scenario(threat, hazard, functions) for threat in hazard.threats]
    bare = _risks(scenarios, hazard.model, "R")
    unprotected = total_risk("unprotected", bare, "risk with no protection")
    required = individual.required_pfd(hazard.tolerable_risk, unprotected.result)
    steps = [*bare, unprotected, required]
    assumptions = ["Barriers, conditions and the protection are independent of one another and of the threat."]

    exposed, exposure, required_pfh, level = (
        bare,
        unprotected,
        None,
        individual.required_sil(required.result, PFD_EDGES),
    )
    if (name := hazard.protecting_function) and not functions[name].function.mode.on_demand:
        exposed = _risks(scenarios, "probability", "P")
        exposure = total_risk("exposure", exposed, "each threat by its probability in a year")
        rate = individual.required_pfh(hazard.tolerable_risk, exposure.result)
        required_pfh, level = rate.result, individual.required_sil(rate.result, PFH_EDGES)
        steps += [*exposed, exposure, rate]
        assumptions.append("A high-demand protection counts by its rate, times each threat's probability in a year.")

    protection = _protection(hazard, functions)
    factor = protection[-1].result if protection else 1.0
    risk = exposure.result * factor
    if protection:
        values = {exposure.symbol: exposure.result, protection[-1].symbol: factor}
        steps += [*protection, Step("risk", product_of(values), values, risk, "/year", "risk with the protection")]

    accidents = [(threat.people, step.result * factor) for threat, step in zip(hazard.threats, exposed, strict=True)]
    loss = loss_of_life(accidents)
    warnings = _warnings(hazard, functions, demands)
    if level is None:
        warnings.append("the risk needs more than SIL 4: no single function suffices, so add independent layers")
    gaps = _gaps(hazard, functions)
    if required_pfh is not None and at_most(risk, hazard.tolerable_risk):
        gaps += _frequent_threats(scenarios, factor, hazard.tolerable_risk)
    crowded = hazard.societal is None and any(threat.people > 1 for threat in hazard.threats)
    return HazardResult(
        hazard=hazard,
        threats=tuple(
            ThreatResult(scenario, step.result, frequency)
            for scenario, step, (_, frequency) in zip(scenarios, bare, accidents, strict=True)
        ),
        unprotected_risk=unprotected.result,
        required_pfd=required.result,
        required_pfh=required_pfh,
        required_sil=level,
        protection_pfd=factor if protection else None,
        risk=risk,
        loss_of_life=loss.result,
        fn_curve=fn_curve(accidents),
        steps=(*steps, loss),
        assumptions=tuple(assumptions),
        warnings=tuple(warnings),
        not_assessed=(*gaps, *["societal risk (give a limit line)"] * crowded),
        complete=not gaps,
    )
