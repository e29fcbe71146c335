"""The figure, the level and the verdict of a safety function."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace

from silcase.assessment.advice import Advice
from silcase.assessment.limits import (
    Limit,
    architecture_limit,
    communication_limit,
    probability_limit,
    security_limit,
    systematic_limit,
)
from silcase.assessment.links import OPEN_NETWORK, LinkResult
from silcase.assessment.subsystems import SubsystemResult, assess_subsystem
from silcase.hardware.model import VotedGroup
from silcase.security import SecurityResult, assess_security
from silcase.sil import Target
from silcase.study.model import SafetyFunction
from silcase.units import Hours, PerHour, format_number
from silcase.working import Step


@dataclass(frozen=True, slots=True)
class Swing:
    """The function's figure with one rate at its 5th and at its 95th percentile."""

    name: str
    low: float
    high: float


@dataclass(frozen=True, slots=True)
class Uncertainty:
    mean: float
    p05: float
    p50: float
    p95: float
    confidence: float | None
    """The chance that the target is met."""
    samples: int
    tornado: tuple[Swing, ...]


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
    longest_proof_test: Hours | None = None
    """For a function that passes: the longest common interval at which it still does."""
    uncertainty: Uncertainty | None = None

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

    @property
    def margin(self) -> float | None:
        """The factor by which the figure may grow before the target is lost."""
        if not self.target or not self.figure or not self.complete:
            return None
        allowance = self.allowance
        return allowance / self.figure if allowance else None

    @property
    def allowance(self) -> float:
        """The figure below which the function passes: 0 if another limit stops it whatever its figure."""
        if self.target is None or not self.target.reachable:
            return 0.0
        needed = self.target.sil + (self.security.levels_lost if self.security and self.target.sil else 0)
        others = [limit.sil for name, limit in self.limits.items() if name not in ("probability", "security")]
        if any(level < needed for level in (4, *others) if level is not None):
            return 0.0
        return replace(self.target, sil=needed).allowance(self.function.mode)

    def figure_by(self, method: str) -> float | None:
        """The figure if every subsystem is computed by `simplified`, or by `markov`."""
        parts = [result.figure_by(method) for result in self.subsystems.values()]
        if None in parts:
            return None
        total = sum(filter(None, parts)) + sum(step.result for step in self.links.values())
        return float(min(total, 1.0) if self.function.mode.on_demand else total)

    @property
    def spurious_rate(self) -> PerHour | None:
        rates = [result.spurious_rate for result in self.subsystems.values()]
        return None if None in rates else float(sum(filter(None, rates)))

    @property
    def spurious_mttf(self) -> Hours | None:
        rate = self.spurious_rate
        return 1 / rate if rate else None

    def share(self, part: float) -> float:
        total = sum(result.figure for result in self.subsystems.values()) + sum(s.result for s in self.links.values())
        return part / total if total else 0.0

    @property
    def assumptions(self) -> tuple[str, ...]:
        calculations = [each for result in self.subsystems.values() for each in result.calculations.values()]
        found = [text for calculation in calculations for text in calculation.assumptions]
        if self.function.route != "1H":
            found.append(
                f"Route {self.function.route} needs evidence from field use and diagnostics, shown separately."
            )
        if self.uncertainty:
            found.append("An uncertain rate enters the figure by its mean, and devices of one name share one draw.")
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


def _warnings(function: SafetyFunction, subsystems: Mapping[str, SubsystemResult]) -> Iterator[str]:
    for name, result in subsystems.items():
        yield from (f"{name}: {text}" for calculation in result.calculations.values() for text in calculation.warnings)
        group = result.subsystem.model
        if (
            isinstance(group, VotedGroup)
            and "markov" not in result.calculations
            and _equations_fall_short(function, group)
        ):
            yield f"{name}: the simplified PFH can be far too low where failures are detected: use `method: worst`"


def _equations_fall_short(function: SafetyFunction, group: VotedGroup) -> bool:
    if function.mode.on_demand or not any(device.lambda_dd for device in group.devices):
        return False
    return group.voting.fault_tolerance > 0 or group.on_detected == "continue"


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
    total = sum(part for part, _ in parts)
    figure = min(total, 1.0) if function.mode.on_demand else total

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
    too_low = any(
        isinstance(result.subsystem.model, VotedGroup) and _equations_fall_short(function, result.subsystem.model)
        for result in unsolved
    )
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
