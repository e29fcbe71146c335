"""The highest level that each criterion allows a function."""

from collections.abc import Iterator, Mapping
from typing import NamedTuple

from silcase.core.findings import Finding
from silcase.core.sil import Mode, at_most, band
from silcase.core.units import Hours, format_duration
from silcase.methods.hardware.architecture import Route, has_diagnostics_for_2h, highest_sil
from silcase.methods.security import SecurityResult
from silcase.sections.functions.kinds.kind import Element, Subsystem
from silcase.sections.functions.model import SafetyFunction
from silcase.sections.links.result import LinkResult

_NO_DATA = Finding("no-data", "the data for it is missing")


class Limit(NamedTuple):
    sil: int | None
    """None if nothing could be assessed."""
    reason: Finding
    gap: Finding | None = None
    """What was not assessed."""
    at_best: int = 4
    """The most that it could allow, however good the figure and the missing data."""


_NO_LINKS = Limit(None, Finding("communication", "the function has no links"))
_NO_SECURITY = Limit(
    None, Finding("security", "no security category is given"), Finding("no-security", "security (give a category)")
)


def probability_limit(mode: Mode, figure: float, parts: list[tuple[float, str]]) -> Limit:
    level, (largest, name) = band(figure, mode.edges), max(parts, key=lambda part: part[0])
    wording = "the PFD of {figure:number}" if mode.on_demand else "the PFH of {figure:number} /h"
    wording += " allows {level:sil}"
    if len(parts) == 1 or not figure:
        return Limit(level, Finding("probability", wording, figure=figure, level=level))
    wording, share = wording + ", and {share:percent} of it comes from {part}", largest / sum(p for p, _ in parts)
    return Limit(level, Finding("probability", wording, figure=figure, level=level, share=share, part=name))


class _Allowed(NamedTuple):
    """The level that one element allows."""

    sil: int
    part: Subsystem
    element: Element
    assessed: bool
    """If not, the level is the best that the missing data could give."""
    shown: bool
    """If not, so much is missing that the level counts only where it lowers the function's."""


def _architecture_of(part: Subsystem, route: Route, mode: Mode) -> Iterator[_Allowed]:
    """Each device is an element with the subsystem's fault tolerance, so the weakest of them decides."""
    route, stated, most = part.route or route, part.hft is not None, part.most_tolerance
    for element in part.elements(mode):
        kind, sff, coverage = element
        best = 2 if most is None else most, kind or "A", 1.0 if sff is None else sff, element.best_coverage
        level, known = highest_sil(route, mode, *best), True
        if route == "1H":
            known = kind is not None and sff is not None
        elif route == "2H":
            known = kind == "A" or not level or (coverage is not None and has_diagnostics_for_2h(coverage))
        yield _Allowed(level, part, element, known and stated, stated and (route != "1H" or sff is not None))


def _architecture_reason(weakest: _Allowed, route: Route) -> Finding:
    part, (kind, sff, _) = weakest.part, weakest.element
    wording = "{part} has a fault tolerance of " + ("2 or more at best" if part.most_tolerance is None else "{hft}")
    if (part.route or route) == "1H":
        wording += ", type {type}" if kind else ", type A at best"
        wording += " and an SFF of 100 % at best" if sff is None else " and an SFF of {sff:percent}"
    elif not weakest.sil:
        wording += ", type B and a diagnostic coverage of at most {coverage:percent}"
    wording += ", which allows {level:sil} on route {route}"
    figures = {"hft": part.most_tolerance, "type": kind, "sff": sff, "coverage": weakest.element.best_coverage}
    return Finding("architecture", wording, part=part.name, level=weakest.sil, route=route, **figures)


def architecture_limit(function: SafetyFunction, reached: int) -> Limit:
    """A level known for some subsystems still caps the function. `reached` is the level of its figure."""
    found = [each for part in function.subsystems for each in _architecture_of(part, function.route, function.mode)]
    gap, at_best = None, min([each.sil for each in found])
    if unknown := tuple(dict.fromkeys([each.part.name for each in found if not each.assessed])):
        needs = "`type`; with no devices, also `hft` and `sff`"
        if function.route == "2H":
            needs = "`type`, and `hft` where there are no devices; type B needs a device that shows its coverage"
        wording = "the architectural constraints of {parts:all} (give {needs})"
        gap = Finding("no-architecture", wording, parts=unknown, needs=needs)
    if not (known := [each for each in found if each.shown or each.sil < reached]):
        return Limit(None, _NO_DATA, gap, at_best)
    weakest = min(known, key=lambda each: each.sil)
    return Limit(weakest.sil, _architecture_reason(weakest, function.route), gap, at_best)


def systematic_limit(function: SafetyFunction) -> Limit:
    found = [each for part in function.subsystems for each in part.capabilities]
    unknown = tuple(dict.fromkeys([name for name, sc in found if not sc]))
    wording = "the systematic capability of {items:all} (give `sc`)"
    gap = Finding("no-capability", wording, items=unknown) if unknown else None
    if not (known := [(sc, name) for name, sc in found if sc]):
        return Limit(None, _NO_DATA, gap)
    sc, name = min(known, key=lambda each: each[0])
    wording = "{item} has a systematic capability of {sc}, which allows {sc:sil}"
    return Limit(sc, Finding("systematic", wording, item=name, sc=sc), gap)


def level_of_subsystem(part: Subsystem, route: Route = "1H", mode: Mode = Mode.LOW_DEMAND) -> int:
    """The most that its architecture and its systematic capability allow."""
    levels = [each.sil for each in _architecture_of(part, route, mode)]
    return min(*levels, *(sc or 4 for _, sc in part.capabilities))


def required_tolerance(part: Subsystem, function: SafetyFunction, level: int) -> int | None:
    """The least fault tolerance at which the route allows this level, or None if none does.

    Missing data is taken at its best, as it is in the limit itself.
    """
    best = [(e.type or "A", 1.0 if e.sff is None else e.sff, e.best_coverage) for e in part.elements(function.mode)]
    enough = (
        hft for hft in range(3) if all(highest_sil(function.route, function.mode, hft, *e) >= level for e in best)
    )
    return next(enough, None)


def response_limit(allowed: Hours, function: SafetyFunction) -> Limit:
    """A function that acts too late protects nothing."""
    time, whole = function.response_times
    values = {"time": format_duration(time), "allowed": format_duration(allowed)}
    if at_most(allowed, time):
        wording = "the response time of {time} is not within the process safety time of {allowed}"
        return Limit(0, Finding("too-slow", wording, **values))
    if whole:
        return Limit(
            4, Finding("response", "it responds in {time}, and the process safety time is {allowed}", **values)
        )
    unknown = tuple(part.name for part in function.subsystems if not part.response_times[1])
    wording = "the response time of {parts:all} (give `response_time`)"
    return Limit(None, _NO_DATA, Finding("no-response-time", wording, parts=unknown))


def communication_limit(links: Mapping[str, LinkResult]) -> Limit:
    if not links:
        return _NO_LINKS
    levels = []
    for rule, edges in {link.rule: link.edges for link in links.values()}.items():
        total = sum(link.rate for link in links.values() if link.rule == rule)
        levels.append((band(total, edges), total, rule))
    level, total, rule = min(levels)
    wording = "link errors at {rate:number} /h allow {level:sil} {rule}"
    partly = tuple(name for name, link in links.items() if link.not_assessed)
    gap = Finding("partial-link", "the whole rate of link {links:all}", links=partly) if partly else None
    return Limit(level, Finding("communication", wording, rate=total, level=level, rule=rule), gap)


def security_limit(security: SecurityResult | None, sil: int) -> Limit:
    if security is None:
        return _NO_SECURITY
    wording = "category {category} costs no level with the protection given"
    if security.levels_lost:
        wording = "{protection} protection in category {category} lowers {before:sil} to {after:sil}"
    names = {"category": security.category.name, "protection": security.protection.name.lower()}
    return Limit(security.reduce(sil), Finding("security", wording, before=sil, after=security.reduce(sil), **names))
