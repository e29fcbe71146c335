"""The figure, the level and the verdict of a safety function."""

from collections.abc import Mapping
from dataclasses import dataclass

from silcase.assessment.advice import Advice
from silcase.assessment.links import OPEN_NETWORK, LinkResult
from silcase.assessment.subsystems import SubsystemResult, assess_subsystem
from silcase.security import SecurityResult, assess_security
from silcase.sil import Target, band, sil_name
from silcase.study.model import SafetyFunction
from silcase.units import format_number, format_percent
from silcase.working import Step


@dataclass(frozen=True, slots=True)
class Limit:
    """The highest level that one criterion allows, or None if it was not assessed."""

    sil: int | None
    reason: str


@dataclass(frozen=True, slots=True)
class FunctionResult:
    function: SafetyFunction
    target: Target | None
    figure: float
    """The PFD or the PFH, as the mode demands."""
    subsystems: Mapping[str, SubsystemResult]
    links: Mapping[str, Step]
    """Each link's part in the figure."""
    security: SecurityResult | None
    limits: Mapping[str, Limit]
    complete: bool
    """False if a term is missing from the figure, which is then only a lower bound."""
    warnings: tuple[str, ...]
    gaps: tuple[str, ...]
    advice: tuple[Advice, ...] = ()
    protects: tuple[str, ...] = ()
    """The hazards whose requirement the target includes."""

    @property
    def pfd(self) -> float | None:
        return self.figure if self.function.mode.on_demand else None

    @property
    def pfh(self) -> float | None:
        return None if self.function.mode.on_demand else self.figure

    @property
    def sil(self) -> int:
        return min(limit.sil for limit in self.limits.values() if limit.sil is not None)

    @property
    def sil_without_security(self) -> int:
        return min(limit.sil for name, limit in self.limits.items() if limit.sil is not None and name != "security")

    @property
    def shortfalls(self) -> list[str]:
        """Why the target is missed: each limit that would miss it alone."""
        if self.target is None:
            return []
        mode, wanted = self.function.mode, self.target.sil
        low = [name for name, limit in self.limits.items() if limit.sil is not None and limit.sil < wanted]
        if self.sil == self.sil_without_security:
            low = [name for name in low if name != "security"]
        reasons = [self.limits[name].reason for name in low]
        if "probability" not in low and not self.target.admits(self.figure, mode):
            shown = (format_number(value, 4) for value in (self.figure, self.target.allowance(mode)))
            reasons.insert(0, "the {} of {} is above the target of {}".format(mode.measure, *shown))
        if not self.target.reachable:
            reasons.insert(0, "its hazard demands more than any single function may claim")
        return reasons

    @property
    def passed(self) -> bool | None:
        """None with no target, and where a missing term could still turn a pass into a failure."""
        if self.shortfalls:
            return False
        return True if self.target and self.complete else None

    @property
    def not_assessed(self) -> tuple[str, ...]:
        return self.gaps if self.target else ("the verdict (give a target)", *self.gaps)

    def share(self, part: float) -> float:
        total = sum(result.figure for result in self.subsystems.values()) + sum(s.result for s in self.links.values())
        return part / total if total else 0.0

    @property
    def assumptions(self) -> tuple[str, ...]:
        found = [text for result in self.subsystems.values() for text in result.calculation.assumptions]
        if self.links and self.function.mode.on_demand:
            found.append("An undetected error on a link stays in effect until the function's rarest proof test.")
        return tuple(dict.fromkeys([*found, *(self.security.assumptions if self.security else ())]))


def _link_part(function: SafetyFunction, name: str, link: LinkResult) -> Step:
    if not function.mode.on_demand:
        return Step("PFH", "{λ}", {"λ": link.rate}, link.rate, "/h", f"link {name}")
    interval = function.longest_proof_test
    if interval is None:
        raise ValueError("a link's part in a PFD needs a proof-test interval")
    return Step("PFD", "{λ}·{T}/2", {"λ": link.rate, "T": interval}, link.rate * interval / 2, "", f"link {name}")


def _probability_limit(function: SafetyFunction, figure: float, parts: list[tuple[float, str]]) -> Limit:
    mode, level = function.mode, band(figure, function.mode.edges)
    reason = f"the {mode.measure} of {format_number(figure)}{mode.unit and ' /h'} allows {sil_name(level)}"
    if len(parts) > 1 and figure:
        largest, name = max(parts, key=lambda part: part[0])
        reason += f", and {format_percent(largest / sum(part for part, _ in parts))} of it comes from {name}"
    return Limit(level, reason)


def _communication_limit(links: Mapping[str, LinkResult]) -> Limit:
    if not links:
        return Limit(None, "the function has no links")
    levels = []
    for rule, edges in {link.rule: link.edges for link in links.values()}.items():
        total = sum(link.rate for link in links.values() if link.rule == rule)
        levels.append((band(total, edges), total, rule))
    level, total, rule = min(levels)
    return Limit(level, f"link errors at {format_number(total)} /h allow {sil_name(level)} {rule}")


def _security_limit(function: SafetyFunction, security: SecurityResult | None, sil: int) -> Limit:
    if function.security is None or security is None:
        return Limit(None, "no security category is given")
    exposure = f"{security.protection.name.lower()} protection in category {function.security.category.name}"
    if not security.levels_lost:
        return Limit(sil, f"category {function.security.category.name} costs no level with the protection given")
    return Limit(security.reduce(sil), f"{exposure} lowers {sil_name(sil)} to {sil_name(security.reduce(sil))}")


def assess_function(function: SafetyFunction, all_links: Mapping[str, LinkResult]) -> FunctionResult:
    """The figure is the sum over subsystems and links, and the level the least that any limit allows."""
    subsystems = {part.name: assess_subsystem(part, function.mode) for part in function.subsystems}
    links = {name: all_links[name] for name in function.links}
    link_parts = {name: _link_part(function, name, link) for name, link in links.items()}
    parts = [(result.figure, name) for name, result in subsystems.items()]
    parts += [(step.result, f"link {name}") for name, step in link_parts.items()]
    total = sum(part for part, _ in parts)
    figure = min(total, 1.0) if function.mode.on_demand else total

    limits = {
        "probability": _probability_limit(function, figure, parts),
        "architecture": Limit(None, "architectural constraints are not computed"),
        "systematic": Limit(None, "systematic capability is not computed"),
        "communication": _communication_limit(links),
    }
    security = assess_security(function.security) if function.security else None
    before_security = min(limit.sil for limit in limits.values() if limit.sil is not None)
    limits["security"] = _security_limit(function, security, before_security)

    warnings = [f"{name}: {text}" for name, result in subsystems.items() for text in result.calculation.warnings]
    warnings += security.warnings if security else ()
    if not security:
        warnings += [f"link {name}: {OPEN_NETWORK}" for name, link in links.items() if link.link.on_open_network]
    not_assessed = ["architectural constraints", "systematic capability"]
    not_assessed += [] if security else ["security (give a category)"]
    not_assessed += [f"the whole rate of link {name}" for name, link in links.items() if link.not_assessed]
    complete = not any(link.not_assessed for link in links.values())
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
        tuple(not_assessed),
    )
