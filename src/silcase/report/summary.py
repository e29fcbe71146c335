"""The head of every view of a study: first what fails and why, then every verdict, then what is unknown."""

from dataclasses import replace

from silcase.assessment.study import Assessment
from silcase.errors import listed
from silcase.report.blocks import Block, Items, Paragraph
from silcase.report.sections.fmeca import critical_table
from silcase.report.sections.fmeca_summary import fmeca_table, importance_table, reading
from silcase.report.sections.function import function_table
from silcase.report.sections.hazard import hazard_table, worksheet
from silcase.report.sections.link import link_table, replacement_table
from silcase.report.sections.tree import sequence_table, tree_table


def headline(assessment: Assessment) -> Paragraph:
    verdicts = assessment.verdicts
    stated = f"{len(verdicts)} requirement{'s' * (len(verdicts) != 1)}"
    if not verdicts:
        return Paragraph("NO VERDICT: the study states no requirement.", "caution")
    if False in verdicts:
        return Paragraph(f"FAIL: {verdicts.count(False)} of {stated} not met.", "bad")
    if None in verdicts:
        return Paragraph(f"NO VERDICT: {verdicts.count(None)} of {stated} cannot be decided on this data.", "caution")
    caveat = ", as far as assessed" if assessment.gaps else ""
    return Paragraph(f"PASS: {len(verdicts)} of {stated} met{caveat}.", "good")


def _some(names: list[str]) -> str:
    """`function A, function B` is shortened to `function A, B`."""
    kinds = ["", *(name.partition(" ")[0] for name in names)]
    names = [name.removeprefix(kind + " ") for name, kind in zip(names, kinds, strict=False)]
    return listed(names)


def terminal_summary(assessment: Assessment) -> list[Block]:
    """A terminal has no later pages, so the worksheets and comparisons follow the summary."""
    worksheets: list[Block] = [worksheet(name, result) for name, result in assessment.hazards.items()]
    for name, result in assessment.fmeca.items():
        critical = critical_table(result.analysis)
        worksheets += [replace(critical, title=f"FMECA {name}. {critical.title}"), reading(result.item.worksheet)]
    return [
        *summary(assessment),
        *worksheets,
        *(replacement_table(name, assessment.links) for name in assessment.links),
    ]


def summary(assessment: Assessment) -> list[Block]:
    failures = [
        "\n".join([f"{item}: {'; '.join(reasons)}", *(f"→ {each.text}" for each in advice)])
        for item, reasons, advice in assessment.failures
    ]
    return [
        headline(assessment),
        Items("What fails, why, and (→) each change that alone would fix it", failures, "bad"),
        hazard_table(assessment.hazards, assessment.functions),
        function_table(assessment.functions),
        link_table(assessment.links),
        tree_table(assessment.trees),
        sequence_table(assessment.event_trees),
        fmeca_table(assessment.fmeca),
        importance_table(assessment.importance),
        Items("Warnings", assessment.warnings, "caution"),
        Items("Not assessed", [f"{gap}: {_some(items)}" for gap, items in assessment.gaps.items()], "caution"),
    ]
