"""A test plan as JSON and as a document."""

from typing import Any

from silcase.core.blocks import Block, Cell, Document, Facts, Items, Number, Paragraph, Record, Table, number
from silcase.core.units import HOURS_PER_MONTH, HOURS_PER_YEAR, Hours, format_bound, format_number
from silcase.sections.equipment.section import EQUIPMENT
from silcase.study.planning.plan import Plan
from silcase.study.summary import MARGIN_RULE, failures, headline, not_assessed, questions, verdict_table

_PREMISES = (
    "Each tag is first tested one interval after a common start, and then at that interval exactly. The channels of "
    "a `staggered` group still take turns. A plan uses up the margins, and layers that are tested on one day fail "
    "together more often. So check the study again before you change any interval, even to a shorter one.",
    "Proof tests find every fault, where no `test_coverage` is stated. State it before you lengthen an interval.",
)


def plan_data(plan: Plan) -> dict[str, Any]:
    unmet = (key for key, result in plan.confirmation.items.items() if result.has_requirement and not result.passed)
    return {
        "intervals": plan.intervals,
        "intervals_today": {tag: each.today for tag, each in plan.entries.items()},
        "cost_per_year": plan.cost_per_year,
        "cost_today": plan.cost_today,
        "least_cost": plan.least_cost,
        "passed": plan.passed,
        "not_passed": [".".join(key) for key in unmet],
    }


def _months(interval: Hours) -> Number:
    return Number(interval / HOURS_PER_MONTH, format_number(interval / HOURS_PER_MONTH))


def _schedule(plan: Plan) -> Table:
    tags = plan.confirmation.study.of(EQUIPMENT)
    rows: list[list[Cell]] = [
        [
            name,
            tags[name].device.name,
            _months(each.today),
            _months(each.interval),
            number(each.cost, digits=6),
            number(each.cost * HOURS_PER_YEAR / each.interval, digits=4),
            each.note,
        ]
        for name, each in plan.entries.items()
    ]
    headers = ["Tag", "Device", "Today", "Planned", "Cost of a test", "Cost a year", "Held by"]
    return Table("Proof tests, with intervals in months", headers, rows, "Test plan")


def _costs(plan: Plan) -> Facts:
    cost, change = plan.cost_per_year, plan.cost_per_year / plan.cost_today - 1
    against = f", {format_number(100 * abs(change), 2)} % {'more' if change > 0 else 'less'}" if change else ""
    above = format_bound(100 * (cost / plan.least_cost - 1), 2) if plan.least_cost > 0 else "unknown"
    return Facts(
        [
            ("Cost a year today", number(plan.cost_today, digits=5)),
            ("Cost a year as planned", f"{format_number(cost, 5)}{against}"),
            ("Above the best plan by", f"at most {above} %, by a first-order model in which months need not be whole"),
        ]
    )


def plan_blocks(plan: Plan) -> list[Block]:
    found = plan.confirmation
    return [
        Paragraph("The study was assessed again with the planned intervals:"),
        headline(found),
        _costs(plan),
        failures(found),
        questions(found),
        _schedule(plan),
        Items("Assumed", _PREMISES),
        not_assessed(found),
    ]


def plan_document(plan: Plan) -> Document:
    study, verdicts = plan.confirmation.study, verdict_table(plan.confirmation)
    record = Record([(file.name, file.sha256) for file in study.files], study.edition.revision)
    margins: list[Block] = [verdicts, MARGIN_RULE] if verdicts.rows else []
    return Document(f"Test plan: {study.title}", [*plan_blocks(plan), *margins], [], record)
