"""The risk of a hazard, and the requirement that follows from it."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace

from silcase.core.copies import changed
from silcase.core.findings import Finding
from silcase.core.units import HOURS_PER_YEAR, PerYear
from silcase.core.working import Step, numbered, product_of, sum_of_products
from silcase.methods.risk import individual
from silcase.methods.risk.high_demand import Exposure, required_pfh
from silcase.methods.risk.individual import Scenario, scenario_risk, total_risk
from silcase.methods.risk.societal import loss_of_life
from silcase.sections.functions.diagnostics import not_yet_detected
from silcase.sections.hazards.credit import BEST_CREDIT, credit_of_protection, limits_by_kind, repeated_functions
from silcase.sections.hazards.dependence import defeated_by_cause, dependence
from silcase.sections.hazards.down_time import long_down_time
from silcase.sections.hazards.layers import Defences, Path
from silcase.sections.hazards.model import ChannelProtection, Harm, Hazard, Layer, Threat
from silcase.sections.hazards.result import HazardResult, ThreatResult


def _protection(defences: Defences) -> tuple[Step, ...]:
    """The working whose last result is the protection's PFD, or its failures in a year."""
    protection = defences.hazard.protection
    if protection is None:
        return ()
    if isinstance(protection, ChannelProtection):
        return protection.steps
    step = credit_of_protection(protection, defences.hazard, defences.functions)
    if not defences.high_demand_protection:
        return (step,)
    yearly = step.result * HOURS_PER_YEAR
    return step, Step("F", "{credit}·8760", {"credit": step.result}, yearly, "/year", "failures of the protection")


def _held_by_kind(threat: Threat, defences: Defences) -> Iterator[Finding]:
    if threat.counted_rate > threat.rate:
        wording = "{threat} is a failure of the control system, and so counts at {rate:number} /h"
        yield Finding("bpcs", wording, threat=threat.name, rate=threat.counted_rate)
    for barrier, least in zip(threat.barriers, limits_by_kind(threat), strict=True):
        if least > (defences.functions[barrier.function].figure if barrier.function else barrier.probability or 0.0):
            wording = "{layer} is credited with {least:number}, the most for its kind"
            spent = "{layer} earns nothing against {threat}: the control system counts twice at most, with the cause"
            yield Finding("bpcs", spent if least == 1 else wording, layer=barrier.name, least=least, threat=threat.name)


def _warnings(defences: Defences) -> list[Finding]:
    hazard = defences.hazard
    stated = [*(barrier for threat in hazard.threats for barrier in threat.barriers), hazard.protection]
    given = {each.name: each.probability for each in stated if isinstance(each, Layer) and not each.tree}
    capped = "{layer} is credited with {credit:number}, as no single layer may claim {pfd:number}"
    twice = "function {function} is credited twice against {threat}: it counts only once"
    warnings = [
        Finding("credit", capped, layer=name, credit=BEST_CREDIT, pfd=pfd)
        for name, pfd in given.items()
        if pfd is not None and pfd < BEST_CREDIT
    ]
    for threat in hazard.threats:
        warnings += [
            Finding("twice", twice, function=name, threat=threat.name) for name in repeated_functions(threat, hazard)
        ]
        warnings += _held_by_kind(threat, defences)
    return warnings


def _assumptions(defences: Defences) -> Iterator[str]:
    yield (
        "Protection layers and conditions are independent of one another and of the initiating event, "
        "but for the tags that they share."
    )
    if any(sum(each.is_solved for each in path.layers) > 1 for path in defences.paths):
        yield "The functions and trees of a path are solved together, with all their tests counted from one day."
    if held := defences.high_demand_protection:
        unknown = "" if held.function.renewal else " Its time to renewal is unknown, so a demand meets every failure."
        yield f"A high-demand protection counts by its rate, in the worse of two forms.{unknown}"


def _bare_risk(scenario: Scenario, defences: Defences) -> Step:
    if not defences.layers_first:
        return scenario_risk(scenario, defences.hazard.model)
    if defences.hazard.model == "frequency" or not isinstance(defences.hazard.protection, ChannelProtection):
        return scenario_risk(scenario, "frequency")
    # A channel's figure is its chance of failing within a year, so the threats of that year count once.
    reaching = replace(scenario, rate=scenario.demands / HOURS_PER_YEAR, barriers=(), conditions=(), dependence=1.0)
    return scenario_risk(reaching, "probability")


class _Solved:
    """One path, with how far its layers depend on each other before the protection and with it."""

    def __init__(self, path: Path, defences: Defences, factor: float) -> None:
        threat, self._defences, self._factor = path.threat, defences, factor
        barriers, conditions = (tuple([each.credit for each in layers]) for layers in (path.barriers, path.conditions))
        before = dependence(threat, path.before_protection, defences)
        self.scenario = Scenario(
            threat.name, threat.counted_rate, barriers, conditions, threat.presence, threat.fatality, before
        )
        self.whole = max(dependence(threat, path.layers, defences), before) if path.protection else before
        held = defences.high_demand_protection
        self._defeated = min(defeated_by_cause(path, defences) + not_yet_detected(held.function), 1.0) if held else 0.0
        self._renewal, self._down_time = (held.function.renewal, long_down_time(held)) if held else (None, 0.0)
        self.path, self.bare, self.added = path, _bare_risk(self.scenario, defences), self.whole / before
        self.risk = self._risk(self.scenario)

    def exposure(self, scenario: Scenario) -> Exposure:
        noticed = scenario.presence * self.path.threat.witnessed if self._defences.demands_unnoticed else 1.0
        whole = replace(scenario, dependence=self.whole)
        return Exposure(whole, self._renewal, self._defeated, self._down_time, noticed)

    def _risk(self, scenario: Scenario) -> PerYear:
        if self._defences.high_demand_protection:
            return self.exposure(scenario).risk(self._factor)
        return (
            (self.bare if scenario is self.scenario else _bare_risk(scenario, self._defences)).result
            * self._factor
            * self.added
        )

    def result(self) -> ThreatResult:
        scenario, threat, risk = self.scenario, self.path.threat, self.risk
        product = risk / self.whole
        if self._defences.high_demand_protection:
            apart = Exposure(replace(scenario, dependence=1.0), self._renewal, down_time=self._down_time)
            product = apart.risk(self._factor)
        of_group = (
            risk if threat.occupancy is None else self._risk(replace(scenario, presence=threat.occupancy, fatality=1.0))
        )
        return ThreatResult(scenario, self.bare.result, risk, product, of_group, self.path)


def _protected_risk(solved: Sequence[_Solved], bare: Sequence[Step], protection: Step, risk: PerYear) -> Step:
    if all(each.added == 1 for each in solved):
        values = {"intermediate": math.fsum(step.result for step in bare), protection.symbol: protection.result}
        return Step("risk", product_of(values), values, risk, "/year", "risk with the last layer")
    risks, factors = {step.symbol: step.result for step in bare}, numbered("D", (each.added for each in solved))
    formula = f"({sum_of_products(risks, factors)})·{{{protection.symbol}}}"
    meaning = "risk with the last layer; each D is its dependence on the cause and the other layers"
    return Step("risk", formula, risks | factors | {protection.symbol: protection.result}, risk, "/year", meaning)


def _to_people(defences: Defences) -> HazardResult:
    hazard, protection = defences.hazard, _protection(defences)
    factor = protection[-1].result if protection else 1.0
    forms = ([_Solved(path, form, factor) for path in form.paths] for form in defences.forms)
    solved = [max(each, key=lambda found: found.risk or found.result().group_risk) for each in zip(*forms, strict=True)]
    threats = tuple([each.result() for each in solved])
    bare = [each.bare._replace(symbol=f"R{index}") for index, each in enumerate(solved, 1)]
    unprotected, risk = total_risk("intermediate", bare, "risk before the last layer"), sum([t.risk for t in threats])
    required = individual.required_pfd(hazard.tolerable_risk, unprotected.result)
    steps, rate = [*bare, unprotected, required, *protection], None

    if defences.high_demand_protection:
        exposures = [each.exposure(each.scenario) for each in solved]
        workings = [exposure.steps(index, factor) for index, exposure in enumerate(exposures, 1)]
        rate = required_pfh(hazard.tolerable_risk, exposures)
        steps += [step for working in workings for step in working]
        steps += [total_risk("risk", [working[-1] for working in workings], "risk with the last layer"), rate]
    elif protection:
        steps.append(_protected_risk(solved, bare, protection[-1], risk))
        if required.result < 1 and any(each.added > 1 for each in solved):
            steps.remove(required)
            steps.append(required := individual.required_with_dependence(hazard.tolerable_risk, risk, factor))

    accidents = [(each.path.threat.people, each.group_risk) for each in threats]
    loss = loss_of_life(accidents)
    gaps = [
        Finding("partial-function", "the whole figure of function {function}", function=name)
        for name in hazard.functions
        if not defences.functions[name].is_complete
    ]
    crowded = not (hazard.societal or hazard.counts_for_a_line) and any(each.people > 1 for each in hazard.threats)
    return HazardResult(
        defences=defences,
        threats=threats,
        unprotected_risk=unprotected.result,
        required_pfd=required.result,
        required_pfh=rate.result if rate else None,
        protection_pfd=factor if protection else None,
        risk=risk,
        steps=(*steps, loss),
        assumptions=tuple(_assumptions(defences)),
        gaps=(*gaps, *([Finding("no-limit-line", "societal risk (give a limit line)")] if crowded else [])),
        complete=not gaps,
    )


def _as_harm(harm: Harm, hazard: Hazard) -> Hazard:
    """It happens whoever is there, and with only the conditions that are said to hold for it."""

    def reaching(threat: Threat) -> Threat:
        conditions = tuple(each for each in threat.conditions if harm.name in each.also_for)
        threat = replace(threat, conditions=conditions, witnessed=threat.least_presence)
        return replace(threat, presence=1.0, fatality=1.0, people=1.0, occupancy=None)

    threats = tuple(map(reaching, hazard.threats))
    return replace(hazard, threats=threats, tolerable_risk=harm.tolerable_frequency, model="frequency", societal=None)


def assess_hazard(defences: Defences) -> HazardResult:
    """The strictest of its harms sets what it requires."""
    hazard, result = defences.hazard, _to_people(defences)
    if hazard.harms:
        harms = {each.name: _to_people(replace(defences, hazard=_as_harm(each, hazard))) for each in hazard.harms}
        name, strictest = min([("people", result), *harms.items()], key=lambda each: each[1].required_figure)
        required = {"required_pfd": strictest.required_pfd, "required_pfh": strictest.required_pfh}
        result = changed(result, harms=harms, required_by=name, **required)
    warnings = _warnings(defences)
    if result.required_sil is None:
        wording = "the risk needs more than SIL 4: no single function suffices, so add independent layers"
        warnings.append(Finding("beyond-sil-4", wording))
    return changed(result, warnings=tuple(warnings))
