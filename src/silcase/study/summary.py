"""The head of every view of a study: first what fails and why, then every verdict, then what is unknown."""

from collections.abc import Sequence

from silcase.core.blocks import Block, Cell, Items, Note, Paragraph, Reference, Table
from silcase.core.errors import listed
from silcase.core.findings import Finding, Key, sentences
from silcase.core.questions import Code, Question
from silcase.study.assessment import Assessment

MARGIN_RULE = Note(
    "The margin is the limit divided by the figure, rounded down. Below 1 the limit is exceeded, and a figure on the "
    "very edge of a SIL band has the lower level. There is none where another criterion fails whatever the figure."
)


def headline(assessment: Assessment) -> Paragraph:
    verdicts = assessment.verdicts
    stated = f"{len(verdicts)} requirement{'s' * (len(verdicts) != 1)}"
    if not verdicts:
        return Paragraph("NO VERDICT: the study states no requirement.", "caution")
    if False in verdicts:
        return Paragraph(f"FAIL: {verdicts.count(False)} of {stated} not met.", "bad")
    if None in verdicts:
        return Paragraph(f"NO VERDICT: {verdicts.count(None)} of {stated} cannot be decided on this data.", "caution")
    caveat = ", as far as assessed" if assessment.not_assessed else ""
    return Paragraph(f"PASS: {len(verdicts)} of {stated} met{caveat}.", "good")


def verdict_table(assessment: Assessment) -> Table:
    rows: list[list[Cell]] = []
    for section, results in assessment.sections.items():
        for name, result in results.items():
            if row := section.verdict_row(result):
                item = Reference(f"{section.noun[0].upper()}{section.noun[1:]} {name}", (section.key, name))
                rows.append([item, *row])
    headers = ["Item", "Verdict", "Target", "Achieved", "Measure", "Figure", "Limit", "Margin", "Limited by"]
    return Table("Verdicts", headers, rows)


def _grouped(keys: Sequence[Key], assessment: Assessment) -> list[str]:
    """`function A, function B` is shortened to `function A, B`."""
    nouns, before = assessment.study.nouns, ["", *(section for section, _ in keys)]
    return [name if key == last else f"{nouns[key]} {name}" for (key, name), last in zip(keys, before, strict=False)]


def _gaps(assessment: Assessment, *, in_full: bool, with_hints: bool = True) -> Items:
    gaps: dict[Finding, list[Key]] = {}
    minor = [(key, result.unknown) for key, result in assessment.items.items()] if in_full else []
    for key, found in (*((key, result.not_assessed) for key, result in assessment.items.items()), *minor):
        for gap in found:
            gaps.setdefault(gap if with_hints else gap.for_readers, []).append(key)
    join = ", ".join if in_full else listed
    lines = [f"{gap.text(in_full=in_full)}: {join(_grouped(keys, assessment))}" for gap, keys in gaps.items()]
    lines += [(gap if with_hints else gap.for_readers).text(in_full=in_full) for gap in assessment.study.gaps]
    return Items("Not assessed", lines, "caution")


def not_assessed(assessment: Assessment, *, with_hints: bool = True) -> Items:
    """Every gap, with every item and every failure mode that it concerns."""
    return _gaps(assessment, in_full=True, with_hints=with_hints)


def failures(assessment: Assessment) -> Items:
    nouns, lines = assessment.study.nouns, []
    for (section, name), result in assessment.items.items():
        if result.passed is False:
            reasons = f"{nouns[section]} {name}: {'; '.join(sentences(result.shortfalls))}"
            lines.append("\n".join([reasons, *(f"→ {each.text}" for each in result.advice)]))
    return Items("What fails, why, and (→) each change that alone would fix it", lines, "bad")


def questions(assessment: Assessment, *, with_hints: bool = True) -> Items:
    """Items that wait for the same answer share a line, which gives the worse figure of the first."""
    waiting: dict[tuple[Code, str], tuple[Question, list[Key]]] = {}
    for key, question in assessment.open_questions:
        waiting.setdefault((question.code, question.point), (question, []))[1].append(key)
    lines = [
        listed(_grouped(keys, assessment)) + (f" ({each.code}): {each.text}" if with_hints else f": {each.for_readers}")
        for each, keys in waiting.values()
    ]
    return Items("Questions: each of these passes only on the favourable reading", lines, "caution")


def answers(assessment: Assessment) -> Items:
    lines = [
        f"{section.noun} {name}, on {code.replace('-', ' ')}: {reason}"
        for section, items in assessment.study.sections.items()
        for name, item in items.items()
        for code, reason in item.accepted.items()
    ]
    return Items("Accepted, with the reason given", lines)


def unstated(assessment: Assessment) -> Items:
    lacking: dict[tuple[str, ...], list[Key]] = {}
    for section in assessment.sections:
        for name, missing in section.unstated(assessment).items():
            lacking.setdefault(missing, []).append((section.key, name))
    lines = [f"{listed(_grouped(keys, assessment))}: {', '.join(each)}" for each, keys in lacking.items() if each]
    return Items("Safety requirements that are not stated, and change no verdict", lines)


def warnings(assessment: Assessment) -> Items:
    return Items("Warnings", assessment.warnings, "caution")


def assumed(assessment: Assessment) -> Items:
    return Items("Assumed", [line for section in assessment.sections for line in section.assumed(assessment)])


def figure_tables(assessment: Assessment) -> list[Block]:
    return [table for section in assessment.sections for table in section.tables(assessment)]


def summary(assessment: Assessment) -> list[Block]:
    """For a screen, where long lists of names are cut short."""
    head = [headline(assessment), failures(assessment), questions(assessment), *figure_tables(assessment)]
    return [*head, answers(assessment), assumed(assessment), warnings(assessment), _gaps(assessment, in_full=False)]


def terminal_summary(assessment: Assessment) -> list[Block]:
    return [*summary(assessment), *(block for each in assessment.sections for block in each.details(assessment))]
