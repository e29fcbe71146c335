"""A hazard in the report: the LOPA worksheet, and the trail from its risk to the level achieved."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from functools import partial
from itertools import combinations
from typing import Any

from silcase.core.blocks import (
    Block,
    Cell,
    Facts,
    Figure,
    Items,
    Note,
    Reference,
    Section,
    Table,
    Working,
    number,
    verdict,
)
from silcase.core.errors import LimitError, listed
from silcase.core.sil import sil_name
from silcase.core.units import HOURS_PER_YEAR, format_number
from silcase.sections.functions.cut_set_view import cut_set_blocks
from silcase.sections.functions.result import FunctionResult
from silcase.sections.functions.view import achieved_text
from silcase.sections.hazards.figures import bow_tie, risk_scale
from silcase.sections.hazards.layers import Path
from silcase.sections.hazards.model import HARMS, Layer, Threat
from silcase.sections.hazards.result import HazardResult, ThreatResult
from silcase.sections.hazards.shared_names import surely_shared
from silcase.sections.hazards.together import built
from silcase.sections.populations.view import risk_data, risk_row, societal_section
from silcase.sections.views import about_facts, against, findings, heading

_NOTABLE = 1.001


def _required(result: HazardResult) -> str:
    level = "beyond SIL 4" if result.required_sil is None else sil_name(result.required_sil)
    if result.required_pfh is not None:
        return f"{level}, PFH {format_number(result.required_pfh)} /h"
    return f"{level}, PFD {format_number(result.required_pfd)}" if result.required_pfd < 1 else "nothing"


def _protection(result: HazardResult, functions: Mapping[str, FunctionResult]) -> Cell:
    if name := result.hazard.protecting_function:
        return Reference(f"{name}: {achieved_text(functions[name])}", ("functions", name))
    return result.hazard.protection.name if result.hazard.protection else "none"


def hazard_table(results: Mapping[str, HazardResult], functions: Mapping[str, FunctionResult]) -> Table:
    rows: list[list[Cell]] = [
        [
            Reference(name, ("hazards", name)),
            verdict(result.passed),
            number(result.unprotected_risk),
            _required(result),
            _protection(result, functions),
            number(result.risk),
            result.region,
        ]
        for name, result in results.items()
    ]
    headers = ["Hazard", "Verdict", "Intermediate", "Requires", "Last layer", "Risk", "Region"]
    return Table("Hazards, with risks per year", headers, rows)


def _layers(layers: Sequence[Layer], probabilities: Sequence[float]) -> str:
    return "\n".join(f"{layer.name}: {format_number(p)}" for layer, p in zip(layers, probabilities, strict=True))


def worksheet(name: str, result: HazardResult) -> Table:
    rows: list[list[Cell]] = [
        [
            threat.name,
            number(threat.counted_rate * HOURS_PER_YEAR),
            _layers(threat.barriers, found.scenario.barriers),
            _layers(threat.conditions, found.scenario.conditions),
            *(number(factor) if factor != 1 else "" for factor in (threat.presence, threat.fatality, threat.people)),
            number(threat.occupancy),
            number(found.unprotected_risk),
            number(found.risk),
        ]
        for threat, found in zip(result.hazard.threats, result.threats, strict=True)
    ]
    if len(rows) > 1:
        rows.append(["Sum", *[""] * 7, number(result.unprotected_risk), number(result.risk)])
    headers = [
        "Initiating event",
        "Frequency",
        "Protection layers",
        "Conditions",
        "Presence",
        "Fatality",
        "People",
        "Occupancy",
    ]
    headers += ["Intermediate", "Risk"]
    return Table(f"LOPA worksheet of {name}, per year", headers, rows, "LOPA")


def _remarks(result: HazardResult) -> list[str]:
    hazard = result.hazard
    items: list[Threat | Layer] = []
    for threat in hazard.threats:
        items += [threat, *threat.barriers, *threat.conditions]
    described = [(item.name, item.about) for item in items] + [("limit line", hazard.societal_about)]
    described += [(hazard.protection.name, hazard.protection.about)] if hazard.protection else []
    return list(dict.fromkeys(f"{name}: {about.remarks}" for name, about in described if about.remarks))


def shared_on(path: Path) -> list[str]:
    """The items that the cause fails in a layer, or that two layers have."""
    struck = [tag for tag in path.threat.fails if any(tag in layer.tags for layer in path.layers)]
    return list(
        dict.fromkeys([*struck, *(name for pair in combinations(path.layers, 2) for name in surely_shared(*pair))])
    )


def _why(path: Path) -> str:
    shared = shared_on(path)
    failed, common = (
        [tag for tag in shared if tag in path.threat.fails],
        [tag for tag in shared if tag not in path.threat.fails],
    )
    reasons = [f"the cause fails {listed(failed)}"] if failed else []
    reasons += [f"layers share {listed(common)}"] if common else []
    return "; ".join(reasons) or "layers are at their worst together, just before their tests"


def _differs(threat: ThreatResult) -> bool:
    return threat.risk > _NOTABLE * threat.lopa_risk


def together_table(name: str, result: HazardResult) -> Table:
    rows: list[list[Cell]] = [
        [
            each.scenario.name,
            number(each.lopa_risk),
            number(each.risk),
            number(each.risk / each.lopa_risk),
            _why(each.path),
        ]
        for each in filter(_differs, result.threats)
    ]
    headers = ["Initiating event", "LOPA product", "Solved together", "Ratio", "Because"]
    return Table(f"Where the layers of {name} are not independent, per year", headers, rows, "Dependent layers")


def _ways_to_fail(result: HazardResult) -> Iterator[Block]:
    """Once for each set of layers and failed tags. A tree has its own pages."""
    shown = set()
    for path in (each.path for each in result.threats if _differs(each)):
        layers = [each for each in path.layers if each.is_solved]
        if not layers or (titles := (*(each.title for each in layers), *path.threat.fails)) in shown:
            continue
        shown.add(titles)
        builder, draft = built(layers, path.threat.fails, result.defences)
        if not builder.missions:
            from silcase.methods.plant.averages import mean_chance

            title = (
                f"The likeliest ways for {listed([each.title for each in layers])} to fail, after {path.threat.name}"
            )
            with suppress(LimitError):
                yield from cut_set_blocks(
                    title, "Chance", builder.plant.formula(draft), builder.plant.events, mean_chance
                )


def _harms(result: HazardResult) -> Iterator[Block]:
    for harm in result.hazard.harms:
        found = result.harms[harm.name]
        facts: list[tuple[str, Cell]] = [
            ("Intermediate frequency", number(found.unprotected_risk, "/year")),
            ("Tolerable frequency", number(harm.tolerable_frequency, "/year")),
            ("Which requires", _required(found)),
            ("Frequency", number(found.risk, "/year")),
            *about_facts(harm.about).rows,
        ]
        blocks: list[Block] = [Facts(facts), Note("Only the conditions that are said to hold for this harm count.")]
        yield Section(f"Harm to {HARMS[harm.name]}", blocks, badge=verdict(result.verdict_on_part(harm.name)))


def hazard_section(name: str, result: HazardResult, functions: Mapping[str, FunctionResult]) -> Section:
    hazard = result.hazard
    trail: list[tuple[str, Cell]] = [
        ("Intermediate risk", number(result.unprotected_risk, "/year")),
        ("Tolerable risk", f"{format_number(hazard.tolerable_risk)} /year, {hazard.criterion}"),
        ("Risk reduction factor needed", number(result.risk_reduction)),
        ("Which requires", _required(result)),
        ("Set by harm to", HARMS.get(result.required_by, result.required_by) if result.harms else ""),
        ("Last layer", _protection(result, functions)),
        ("Credited with", number(result.protection_pfd, "" if result.required_pfh is None else "/year")),
        ("Risk", f"{format_number(result.risk)} /year, {result.region}"),
        ("By the LOPA product", number(result.lopa_risk, "/year") if any(map(_differs, result.threats)) else ""),
        *(("Adds to", Reference(f"population {each}", ("populations", each))) for each in hazard.populations),
        ("Loss of life", number(result.loss_of_life, "/year")),
    ]
    working: list[Block] = [
        *_ways_to_fail(result),
        Working(f"Working by the {hazard.model} model", result.steps),
        *(Working(f"Working for harm to {HARMS[harm]}", each.steps[:-1]) for harm, each in result.harms.items()),
        Note("f is an initiating event's frequency per year. B1, B2, … are its layers and C1, C2, … its conditions."),
    ]
    blocks: list[Block] = [
        Facts([*trail, *about_facts(hazard.about).rows]),
        *findings(result),
        Figure("Individual risk per year, before and after the last layer", partial(risk_scale, result)),
        Figure(
            "Bow-tie: initiating events and their protection layers, then what leads to harm",
            partial(bow_tie, name, result),
        ),
        worksheet(name, result),
        together_table(name, result),
        Items("Sources and notes", _remarks(result)),
        Items("Assumptions", result.assumptions),
        *societal_section(result),
        *_harms(result),
        Section("Working", working, in_appendix=True),
    ]
    return Section(heading("Hazard", name, hazard.about), blocks, ("hazards", name), verdict(result.passed))


def hazard_row(result: HazardResult) -> list[Cell]:
    """The row shows whichever of its limits leaves the smallest margin."""
    name, worst = max(result.harms.items(), key=lambda each: each[1].excess, default=("", None))
    if worst is None or worst.excess < result.excess:
        return risk_row(result, f"initiating event: {result.worst_threat.scenario.name}")
    figures = against(worst.risk, worst.hazard.tolerable_risk, "/year", result.complete)
    region = "intolerable" if worst.shortfalls else "tolerable"
    return [
        f"harm to {HARMS[name]}",
        region,
        "frequency",
        *figures,
        f"initiating event: {worst.worst_threat.scenario.name}",
    ]


def _harm_data(name: str, whole: HazardResult) -> dict[str, Any]:
    result = whole.harms[name]
    return {
        "tolerable_frequency": result.hazard.tolerable_risk,
        "unprotected_frequency": result.unprotected_risk,
        "frequency": result.risk,
        "required_sil": result.required_sil,
        "passed": whole.verdict_on_part(name),
    }


def hazard_data(result: HazardResult) -> dict[str, Any]:
    return {
        "tolerable_risk": result.hazard.tolerable_risk,
        "unprotected_risk": result.unprotected_risk,
        "required_pfd": result.required_pfd,
        "required_pfh": result.required_pfh,
        "risk_reduction": result.risk_reduction,
        "required_sil": result.required_sil,
        "protection_pfd": result.protection_pfd,
        "required_by": result.required_by,
        "lopa_risk": result.lopa_risk,
        **risk_data(result),
        "harms": {name: _harm_data(name, result) for name in result.harms},
        "threats": {
            each.scenario.name: {
                "unprotected_risk": each.unprotected_risk,
                "risk": each.risk,
                "lopa_risk": each.lopa_risk,
                "shared": shared_on(each.path),
            }
            for each in result.threats
        },
        "assumptions": list(result.assumptions),
    }
