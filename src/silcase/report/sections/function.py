"""A safety function in the report."""

from collections.abc import Mapping
from functools import partial

from silcase.assessment.functions import FunctionResult
from silcase.report.blocks import (
    Block,
    Cell,
    Facts,
    Figure,
    Items,
    Number,
    Reference,
    Section,
    Table,
    Working,
    number,
    percent,
    verdict,
)
from silcase.report.figures.bars import share_chart
from silcase.report.figures.function import block_diagram
from silcase.report.sections.about import about_facts, findings, heading
from silcase.report.sections.subsystem import structure, subsystem_section
from silcase.sil import sil_name
from silcase.study.model import Study
from silcase.units import format_number

_LIMITS = {
    "probability": "Probability of failure",
    "architecture": "Architectural constraints",
    "systematic": "Systematic capability",
    "communication": "Communication",
    "security": "After security",
}


def target_text(result: FunctionResult) -> str:
    target, mode = result.target, result.function.mode
    if target is None:
        return "none"
    numeric = "" if target.figure is None else f", at most {format_number(target.figure)} {mode.unit}".rstrip()
    return (sil_name(target.sil) if target.reachable else "beyond SIL 4") + numeric


def achieved_text(result: FunctionResult) -> str:
    return sil_name(result.sil) if result.complete or not result.sil else f"at most {sil_name(result.sil)}"


def _figure(result: FunctionResult) -> Number:
    mode = result.function.mode
    return Number(
        result.figure, f"{'at least ' * (not result.complete)}{format_number(result.figure)} {mode.unit}".strip()
    )


def function_table(results: Mapping[str, FunctionResult]) -> Table:
    rows: list[list[Cell]] = [
        [
            Reference(name, ("functions", name)),
            verdict(result.passed),
            target_text(result),
            achieved_text(result),
            "" if result.pfd is None else _figure(result),
            "" if result.pfh is None else _figure(result),
        ]
        for name, result in results.items()
    ]
    return Table("Safety functions", ["Function", "Verdict", "Target", "Achieved", "PFD", "PFH"], rows)


def _limit_table(result: FunctionResult) -> Table:
    rows = [
        [_LIMITS[name], sil_name(limit.sil), limit.reason]
        for name, limit in result.limits.items()
        if name != "communication" or result.links
    ]
    return Table("The level that each criterion allows", ["Criterion", "Allows", "Because"], rows)


def _part_table(result: FunctionResult) -> Table:
    mode = result.function.mode
    rows: list[list[Cell]] = [
        [name, part.subsystem.role, structure(part.subsystem), number(part.figure), percent(result.share(part.figure))]
        for name, part in result.subsystems.items()
    ]
    rows += [
        [Reference(name, ("links", name)), "link", "", number(step.result), percent(result.share(step.result))]
        for name, step in result.links.items()
    ]
    rows.append(["Sum", "", "", number(result.figure), ""])
    return Table("Parts", ["Part", "Role", "Structure", f"{mode.measure} {mode.unit}".strip(), "Share"], rows)


def _security_section(result: FunctionResult) -> list[Block]:
    stated, security = result.function.security, result.security
    if stated is None or security is None:
        return []
    evidence = "; ".join(f"{label}: {level.name.lower()}" for label, level in security.evidence)
    rows = [
        ("Category", stated.category.name),
        ("Evidence", evidence or "none"),
        ("Protection", security.protection.name.lower() if security.evidence or security.levels_lost else ""),
        ("Without security", sil_name(result.sil_without_security)),
        ("With security", sil_name(result.sil)),
        ("Remarks", result.function.security_about.remarks),
    ]
    return [Section("Security", [Facts(rows)])]


def function_section(name: str, result: FunctionResult, study: Study) -> Section:
    function, measure = result.function, result.function.mode.measure
    shares = [(label, result.share(part.figure)) for label, part in result.subsystems.items()]
    shares += [(f"link {label}", result.share(step.result)) for label, step in result.links.items()]
    facts: list[tuple[str, Cell]] = [
        ("Mode", function.mode.value),
        ("Target", target_text(result)),
        *(("Required by", Reference(f"hazard {hazard}", ("hazards", hazard))) for hazard in result.protects),
        ("Achieved", achieved_text(result)),
        (measure, _figure(result)),
    ]
    blocks: list[Block] = [
        Facts([*facts, *about_facts(function.about).rows]),
        *findings(result),
        _limit_table(result),
        Figure("Block diagram: the function works when every stage does", partial(block_diagram, result)),
        _part_table(result),
        Figure(f"Each part's share of the {measure}", partial(share_chart, shares)),
        *(subsystem_section(part, function.mode, study) for part in result.subsystems.values()),
        Section("Links", [Working(f"Each link's part in the {measure}", list(result.links.values()))]),
        *_security_section(result),
        Items("Assumptions", result.assumptions),
    ]
    return Section(heading("Function", name, function.about), blocks, ("functions", name), verdict(result.passed))
