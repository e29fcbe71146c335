"""A population in the report, and what it has in common with a hazard there."""

from collections.abc import Mapping
from functools import partial
from typing import Any

from silcase.core.blocks import Block, Cell, Facts, Figure, Reference, Section, Table, number, percent, verdict
from silcase.core.drawing.bars import share_chart
from silcase.core.findings import sentences
from silcase.core.sil import at_most
from silcase.core.units import format_number
from silcase.sections.populations.figures import fn_plot
from silcase.sections.populations.judged import RiskResult
from silcase.sections.populations.result import PopulationResult
from silcase.sections.study import Study
from silcase.sections.views import about_facts, against, findings, heading, questions_data

_MOST_BARS = 15


def societal_section(result: RiskResult) -> list[Block]:
    line, curve = result.criteria.societal, result.fn_curve
    if not curve or (not line and len(curve) == 1 and curve[0][0] == 1):
        return []
    fatal = result.fatal_accidents
    points = curve if at_most(fatal, curve[0][1]) else ((1.0, fatal), *(each for each in curve if each[0] > 1))
    rows = [
        [number(people), number(frequency), number(line.at(people) if line else None)] for people, frequency in points
    ]
    table = Table("Accidents with N or more deaths", ["N", "Frequency /year", "Limit /year"], rows, "F-N curves")
    caption = "The F-N curve, which must stay below its limit line"
    plot = [Figure(caption, partial(fn_plot, points, line))] if result.risk else []
    badge = verdict(result.verdict_on_part("societal")) if line else None
    return [Section("Societal risk", [*plot, table], badge=badge)]


def risk_row(result: RiskResult, cause: str) -> list[Cell]:
    """The row shows whichever of the individual and the societal risk has the smaller margin."""
    if (worst := result.worst_toll) and (result.societal_excess or 0) > result.individual_excess:
        people, frequency, limit = worst
        figures = against(frequency, limit, "/year", result.is_complete)
        side = "below" if result.societal_passed else "above"
        return ["F-N limit line", f"{side} the line", "frequency", *figures, f"accidents with N ≥ {number(people)}"]
    figures = against(result.risk, result.criteria.tolerable_risk, "/year", result.is_complete)
    return ["tolerable risk", result.region, "risk", *figures, cause]


def risk_data(result: RiskResult) -> dict[str, Any]:
    return {
        "risk": result.risk,
        "region": result.region,
        "loss_of_life": result.loss_of_life,
        "fn_curve": [{"people": people, "frequency": frequency} for people, frequency in result.fn_curve],
        "societal_passed": result.verdict_on_part("societal"),
        "passed": result.passed,
        "questions": questions_data(result.questions),
        "shortfalls": sentences(result.shortfalls),
        "advice": [advice.text for advice in result.advice],
    }


def population_table(results: Mapping[str, PopulationResult]) -> Table:
    rows: list[list[Cell]] = [
        [
            Reference(name, ("populations", name)),
            verdict(result.passed),
            number(len(result.burdens)),
            number(result.risk),
            number(result.population.tolerable_risk),
            result.region if result.burdens else "",
        ]
        for name, result in results.items()
    ]
    headers = ["Population", "Verdict", "Hazards", "Risk", "Tolerable", "Region"]
    return Table("Populations, with risks per year", headers, rows)


def population_section(name: str, result: PopulationResult, study: Study) -> Section:
    population = result.population
    ranked = sorted(result.burdens.items(), key=lambda each: -each[1].risk)
    shares = [(key[1], each.risk / result.risk if result.risk else 0.0) for key, each in ranked]
    rows: list[list[Cell]] = [
        [study.reference(key), number(each.risk), percent(share)]
        for (key, each), (_, share) in zip(ranked, shares, strict=True)
    ]
    facts: list[tuple[str, Cell]] = [
        ("Tolerable risk", f"{format_number(population.tolerable_risk)} /year, {population.criterion}"),
        ("Risk", f"{format_number(result.risk)} /year, {result.region}" if rows else ""),
        ("Loss of life", number(result.loss_of_life, "/year") if rows else ""),
        ("Limit line", population.societal_about.remarks),
    ]
    chart = Figure("The greatest shares of the risk", partial(share_chart, shares[:_MOST_BARS]))
    blocks: list[Block] = [
        Facts([*facts, *about_facts(population.about).rows]),
        *findings(result),
        Table(
            "The risks that add up", ["From", "Risk /year", "Share"], rows and [*rows, ["Sum", number(result.risk), ""]]
        ),
        *([chart] if len(shares) > 1 and result.risk else []),
        *societal_section(result),
    ]
    return Section(heading("Population", name, population.about), blocks, ("populations", name), verdict(result.passed))
