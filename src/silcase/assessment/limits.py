"""The highest level that each criterion allows a function."""

from collections.abc import Mapping
from dataclasses import dataclass

from silcase.assessment.links import LinkResult
from silcase.hardware.architecture import highest_sil
from silcase.security import SecurityResult
from silcase.sil import band, sil_name
from silcase.study.model import SafetyFunction, Subsystem
from silcase.units import format_number, format_percent


@dataclass(frozen=True, slots=True)
class Limit:
    sil: int | None
    """None if nothing could be assessed."""
    reason: str
    gap: str = ""
    """What was not assessed."""


def probability_limit(function: SafetyFunction, figure: float, parts: list[tuple[float, str]]) -> Limit:
    mode, level = function.mode, band(figure, function.mode.edges)
    reason = f"the {mode.measure} of {format_number(figure)}{mode.unit and ' /h'} allows {sil_name(level)}"
    if len(parts) > 1 and figure:
        largest, name = max(parts, key=lambda part: part[0])
        reason += f", and {format_percent(largest / sum(part for part, _ in parts))} of it comes from {name}"
    return Limit(level, reason)


def _architecture_of(subsystem: Subsystem, function: SafetyFunction) -> list[tuple[int | None, str]]:
    """Each device is an element with the subsystem's fault tolerance, so the weakest of them decides."""
    if (hft := subsystem.hft) is None:
        return [(None, "")]
    found = []
    for element in subsystem.devices if subsystem.is_of_channels else (subsystem.claims,):
        kind, sff = element.type, element.sff
        level = highest_sil(function.route, function.mode, hft, kind, sff)
        detail = (
            f", type {kind} and an SFF of {format_percent(sff or 0)}"
            if level is not None and function.route == "1H"
            else ""
        )
        found.append((level, f"{subsystem.name} has a fault tolerance of {hft}{detail}"))
    return found


def _weakest(found: list[tuple[int | None, str, str]], ending: str, gap: str) -> Limit:
    """`found` holds a level, its reason and the item. A level known for some items still caps the function."""
    unknown = list(dict.fromkeys(item for level, _, item in found if level is None))
    gap = gap.format(", ".join(unknown)) if unknown else ""
    known = [(level, reason) for level, reason, _ in found if level is not None]
    if not known:
        return Limit(None, "the data for it is missing", gap)
    level, reason = min(known, key=lambda each: each[0])
    return Limit(level, f"{reason}, which allows {sil_name(level)}{ending}", gap)


def architecture_limit(function: SafetyFunction) -> Limit:
    found = [(level, why, part.name) for part in function.subsystems for level, why in _architecture_of(part, function)]
    gap = "the architectural constraints of {} (give `type`; with no devices, also `hft` and `sff`)"
    return _weakest(found, f" on route {function.route}", gap)


def systematic_limit(function: SafetyFunction) -> Limit:
    found: list[tuple[int | None, str, str]] = []
    for part in function.subsystems:
        rated = [(device.sc, device.name) for device in part.devices if device.sc or part.is_of_channels]
        rated += [] if part.is_of_channels else [(part.claims.sc, part.name)]
        found += [(sc, f"{name} has a systematic capability of {sc}", name) for sc, name in rated]
    return _weakest(found, "", "the systematic capability of {} (give `sc`)")


def communication_limit(links: Mapping[str, LinkResult]) -> Limit:
    if not links:
        return Limit(None, "the function has no links")
    levels = []
    for rule, edges in {link.rule: link.edges for link in links.values()}.items():
        total = sum(link.rate for link in links.values() if link.rule == rule)
        levels.append((band(total, edges), total, rule))
    level, total, rule = min(levels)
    partial = [name for name, link in links.items() if link.not_assessed]
    reason = f"link errors at {format_number(total)} /h allow {sil_name(level)} {rule}"
    return Limit(level, reason, f"the whole rate of link {', '.join(partial)}" if partial else "")


def security_limit(function: SafetyFunction, security: SecurityResult | None, sil: int) -> Limit:
    if function.security is None or security is None:
        return Limit(None, "no security category is given", "security (give a category)")
    category = f"category {function.security.category.name}"
    if not security.levels_lost:
        return Limit(sil, f"{category} costs no level with the protection given")
    lowered = f"lowers {sil_name(sil)} to {sil_name(security.reduce(sil))}"
    return Limit(security.reduce(sil), f"{security.protection.name.lower()} protection in {category} {lowered}")
