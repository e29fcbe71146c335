"""Sums a safety function from its subsystems and links, and applies each limit to its level."""

from collections.abc import Iterator, Mapping

from silcase.assessment.function_result import FunctionResult
from silcase.assessment.limits import (
    architecture_limit,
    communication_limit,
    probability_limit,
    security_limit,
    systematic_limit,
)
from silcase.assessment.links import OPEN_NETWORK, LinkResult
from silcase.assessment.subsystems import SubsystemResult, assess_subsystem
from silcase.hardware.model import VotedGroup
from silcase.security import assess_security
from silcase.study.model import SafetyFunction
from silcase.working import Step


def _link_part(function: SafetyFunction, name: str, link: LinkResult) -> Step:
    """PFH = λ. In low demand an error lasts until the rarest proof test, as a hidden failure does: PFD = λ·T/2."""
    if not function.mode.on_demand:
        return Step("PFH", "{λ}", {"λ": link.rate}, link.rate, "/h", f"link {name}")
    interval = function.longest_proof_test
    if interval is None:
        raise ValueError("a link's part in a PFD needs a proof-test interval")
    return Step("PFD", "{λ}·{T}/2", {"λ": link.rate, "T": interval}, link.rate * interval / 2, "", f"link {name}")


def _may_be_too_low(function: SafetyFunction, result: SubsystemResult) -> bool:
    """Whether only the simplified PFH is known, for a group with the detected failures that it omits [Omeiri]."""
    group = result.subsystem.model
    if function.mode.on_demand or not isinstance(group, VotedGroup) or "markov" in result.calculations:
        return False
    detected = any(device.lambda_dd for device in group.devices)
    return detected and (group.voting.fault_tolerance > 0 or group.on_detected == "continue")


def _warnings(function: SafetyFunction, subsystems: Mapping[str, SubsystemResult]) -> Iterator[str]:
    for name, result in subsystems.items():
        yield from (f"{name}: {text}" for calculation in result.calculations.values() for text in calculation.warnings)
        if _may_be_too_low(function, result):
            yield f"{name}: the simplified PFH can be far too low where failures are detected: use `method: worst`"


def assess_function(
    function: SafetyFunction, all_links: Mapping[str, LinkResult], like: FunctionResult | None = None
) -> FunctionResult:
    """The figure is the sum over subsystems and links, and the level the least that any limit allows.

    `like` is the result of a variant of the function, whose unchanged subsystems are not computed again.
    """
    known = {id(result.subsystem): result for result in like.subsystems.values()} if like else {}
    subsystems = {
        part.name: known.get(id(part)) or assess_subsystem(part, function.mode, function.method)
        for part in function.subsystems
    }
    links = {name: all_links[name] for name in function.links}
    link_parts = {name: _link_part(function, name, link) for name, link in links.items()}
    parts = [(result.figure, name) for name, result in subsystems.items()]
    parts += [(step.result, f"link {name}") for name, step in link_parts.items()]
    figure = min(sum(part for part, _ in parts), function.mode.ceiling)

    limits = {
        "probability": probability_limit(function, figure, parts),
        "architecture": architecture_limit(function),
        "systematic": systematic_limit(function),
        "communication": communication_limit(links),
    }
    security = assess_security(function.security) if function.security else None
    before_security = min(limit.sil for limit in limits.values() if limit.sil is not None)
    limits["security"] = security_limit(function, security, before_security)

    warnings = [*_warnings(function, subsystems), *(security.warnings if security else ())]
    if not security:
        warnings += [f"link {name}: {OPEN_NETWORK}" for name, link in links.items() if link.link.on_open_network]
    unsolved = [result for result in subsystems.values() if result.missing]
    gaps = [limit.gap for limit in limits.values() if limit.gap]
    gaps += [f"the Markov figure of {result.subsystem.name} ({result.missing})" for result in unsolved]
    too_low = any(_may_be_too_low(function, result) for result in unsolved)
    complete = not too_low and not any(link.not_assessed for link in links.values())
    return FunctionResult(
        function,
        function.target,
        figure,
        subsystems,
        link_parts,
        security,
        limits,
        complete,
        tuple(warnings),
        tuple(gaps),
    )
