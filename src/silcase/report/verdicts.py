"""One table of every verdict, with the limit that it was judged against and the margin to that limit."""

import math

from silcase.assessment.fmeca import FmecaVerdict
from silcase.assessment.functions import FunctionResult
from silcase.assessment.hazards import HazardResult
from silcase.assessment.links import LinkResult
from silcase.assessment.study import Assessment
from silcase.report.blocks import Cell, Note, Number, Reference, Table, margin, number, verdict
from silcase.report.sections.function import achieved_text, limited_by, target_text
from silcase.report.sections.link import largest_term
from silcase.sil import sil_name

MARGIN_RULE = Note(
    "The margin is the limit divided by the figure, rounded down. Below 1 the limit is exceeded, and a figure on the "
    "very edge of a SIL band has the lower level. There is none where another criterion fails whatever the figure."
)


def _figure(value: float, unit: str, complete: bool, digits: int = 3) -> Number:
    return Number(value, "at least " * (not complete) + str(number(value, unit, digits)))


def _against(figure: float, limit: float, unit: str, complete: bool, digits: int = 3) -> list[Cell]:
    """The figure, its limit and the margin. A figure that lacks a term can only grow, and its margin only shrink."""
    return [_figure(figure, unit, complete, digits), number(limit, unit, digits), margin(limit, figure, complete)]


def _function(result: FunctionResult) -> list[Cell]:
    mode, target = result.function.mode, result.target
    figures: list[Cell] = [_figure(result.figure, mode.unit, result.complete), "", ""]
    cause = limited_by(result)
    if target and math.isfinite(stated := target.allowance(mode)):
        # With no allowance, another criterion fails whatever the figure, so no margin may be shown.
        figures = [figures[0], number(stated, mode.unit), "none"]
        if result.allowance:
            figures = _against(result.figure, result.allowance, mode.unit, result.complete)
            cause += "; the limit allows for the levels lost to security" * (result.allowance < stated)
    return [target_text(result), achieved_text(result), mode.measure, *figures, cause]


def _link(result: LinkResult) -> list[Cell]:
    target, complete = result.link.target_sil, not result.not_assessed
    figures: list[Cell] = [_figure(result.rate, "/h", complete), "", ""]
    if target:
        figures = _against(result.rate, result.edges[target - 1], "/h", complete)
    cause = f"{term} errors" if (term := largest_term(result)) else "equipment failures"
    return [sil_name(target) if target else "none", sil_name(result.sil), "errors", *figures, cause]


def _hazard(result: HazardResult) -> list[Cell]:
    """The row shows whichever of the individual and the societal risk has the smaller margin."""
    hazard, line = result.hazard, result.hazard.societal
    if line and (result.societal_excess or 0) > result.risk / hazard.tolerable_risk:
        people, frequency = max(result.fn_curve, key=lambda point: point[1] / line.at(point[0]))
        figures = _against(frequency, line.at(people), "/year", result.complete)
        side = "below" if result.societal_passed else "above"
        return ["F-N limit line", f"{side} the line", "frequency", *figures, f"accidents with N ≥ {number(people)}"]
    worst = max(result.threats, key=lambda threat: threat.risk).scenario.name
    figures = _against(result.risk, hazard.tolerable_risk, "/year", result.complete)
    return ["tolerable risk", result.region, "risk", *figures, f"threat: {worst}"]


def _fmeca(result: FmecaVerdict) -> list[Cell]:
    modes, high = result.analysis.modes, result.analysis.fmeca.scales.high
    finals = [(each.final, each.mode.id) for each in modes if each.final]
    if not finals:
        return ["no high rank", "not assessed", "rank", "", number(high, digits=6), "", ""]
    worst, name = max(finals, key=lambda each: each[0].weighted_rpn)
    still_high = sum(rank.criticality == "high" for rank, _ in finals)
    figures = _against(worst.weighted_rpn, high, "", len(finals) == len(modes), 6)
    return ["no high rank", f"{still_high:,} high after action", "rank", *figures, f"mode {name}"]


def verdict_table(assessment: Assessment) -> Table:
    def start(kind: str, section: str, name: str, passed: bool | None) -> list[Cell]:
        # A link with no target of its own is judged within the functions that use it.
        judged = section != "links" or assessment.links[name].link.target_sil
        return [Reference(f"{kind} {name}", (section, name)), verdict(passed) if judged else ""]

    rows = [start("Hazard", "hazards", name, r.passed) + _hazard(r) for name, r in assessment.hazards.items()]
    rows += [start("Function", "functions", name, r.passed) + _function(r) for name, r in assessment.functions.items()]
    rows += [start("Link", "links", name, r.passed) + _link(r) for name, r in assessment.links.items()]
    rows += [start("FMECA", "fmeca", name, r.passed) + _fmeca(r) for name, r in assessment.fmeca.items()]
    headers = ["Item", "Verdict", "Target", "Achieved", "Measure", "Figure", "Limit", "Margin", "Limited by"]
    return Table("Verdicts", headers, rows)
