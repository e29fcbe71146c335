"""Sums a safety function from its subsystems and links, and applies each limit to its level."""

from dataclasses import replace

from silcase.core.copies import changed
from silcase.core.findings import Finding
from silcase.core.questions import Code
from silcase.core.working import Step
from silcase.methods.links.railway import Transmission
from silcase.methods.security import assess_security
from silcase.sections.case import At
from silcase.sections.functions.diagnostics import without_slow_diagnostics
from silcase.sections.functions.doubts import out_for_too_long
from silcase.sections.functions.figures import KnownFigures
from silcase.sections.functions.limits import (
    architecture_limit,
    communication_limit,
    probability_limit,
    response_limit,
    security_limit,
    systematic_limit,
)
from silcase.sections.functions.model import SafetyFunction
from silcase.sections.functions.result import FunctionResult
from silcase.sections.links.result import OPEN_NETWORK, LinkResult
from silcase.sections.links.section import LINKS
from silcase.sections.readings import UndecidableError


def _link_part(function: SafetyFunction, name: str, link: LinkResult) -> Step:
    """PFH = λ. In low demand an error lasts until the rarest proof test, as a hidden failure does: PFD = λ·T/2."""
    if not function.mode.on_demand:
        return Step("PFH", "{λ}", {"λ": link.rate}, link.rate, "/h", f"link {name}")
    interval = function.longest_proof_test
    if interval is None:
        raise ValueError("a link's part in a PFD needs a proof-test interval")
    return Step("PFD", "{λ}·{T}/2", {"λ": link.rate, "T": interval}, link.rate * interval / 2, "", f"link {name}")


def _with_outages(function: SafetyFunction, part: Step, link: LinkResult) -> Step:
    """Each critical failure of the link fails the function, until the outage ends."""
    model = link.link.model
    assert isinstance(model, Transmission)
    formula, values, more = "{λ_crit}", {"λ_crit": model.critical_rate}, model.critical_rate
    if function.mode.on_demand:
        outage = model.outage or 0.0
        formula, values, more = formula + "·{outage}", values | {"outage": outage}, more * outage
    return part._replace(
        formula=f"{part.formula} + {formula}", values={**part.values, **values}, result=part.result + more
    )


def _responds_in_part(function: SafetyFunction) -> bool:
    """A sum that lacks a term can still grow past its limit."""
    least, whole = function.response_times
    return least > 0 and not whole


def assess_function(function: SafetyFunction, at: At) -> FunctionResult:
    """The figure is the sum over subsystems and links, and the level the least that any limit allows."""
    if function.unknown_because:
        raise UndecidableError(function.unknown_because)
    function, undiagnosed = without_slow_diagnostics(function)
    known, links = at.case.shared(KnownFigures), {name: at.result(LINKS, name) for name in function.links}
    found = [known.of(part, function) for part in function.subsystems]
    function = changed(function, subsystems=tuple([each.subsystem for each in found]))
    link_parts = {name: _link_part(function, name, link) for name, link in links.items()}
    if at.reading and Code.OUTAGE in at.codes:
        for name in out_for_too_long(function, {name: each.link for name, each in links.items()}):
            link_parts[name] = _with_outages(function, link_parts[name], links[name])
    parts = [(each.figure, each.subsystem.name) for each in found]
    parts += [(step.result, f"link {name}") for name, step in link_parts.items()]
    figure = min(sum([part for part, _ in parts]), function.mode.ceiling)

    by_figure = probability_limit(function.mode, figure, parts)
    limits = {
        "probability": by_figure,
        "architecture": architecture_limit(function, by_figure.sil or 0),
        "systematic": systematic_limit(function),
        "communication": communication_limit(links),
    }
    if function.process_safety_time:
        limits["response"] = response_limit(function.process_safety_time, function)
    open_links = [name for name, link in links.items() if link.link.on_open_network]
    security = assess_security(function.security, open_links) if function.security else None
    before_security = min([limit.sil for limit in limits.values() if limit.sil is not None])
    limits["security"] = security_limit(security, before_security)

    warnings = [
        warning.within(each.subsystem.name)
        for each in found
        for calculation in each.calculations.values()
        for warning in calculation.warnings
    ]
    warnings += security.warnings if security else [OPEN_NETWORK.within(f"link {name}") for name in open_links]
    gaps = [limit.gap for limit in limits.values() if limit.gap]
    gaps += [
        Finding("no-markov", "the Markov figure of {part} ({reason})", part=each.subsystem.name, reason=each.missing)
        for each in found
        if each.missing
    ]
    complete = not any(each.may_be_too_low for each in found) and not any(link.not_assessed for link in links.values())
    subsystems = {each.subsystem.name: each for each in found}
    result = FunctionResult(
        function,
        function.target,
        figure,
        subsystems,
        link_parts,
        security,
        limits,
        complete,
        tuple(gaps),
        undiagnosed,
        undecided=bool(function.process_safety_time) and _responds_in_part(function),
        warnings=tuple(warnings),
    )
    if (most := function.requirements.tolerable_spurious_rate) is None or (result.spurious_rate or 0.0) <= most:
        return result
    wording = "it trips spuriously at {rate:number} /h, above the tolerable {most:number} /h"
    return replace(result, warnings=(*warnings, Finding("spurious", wording, rate=result.spurious_rate, most=most)))
