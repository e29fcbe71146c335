"""Proposes the columns of a worksheet. What stays unclear is asked, or at least said, and never passed over."""

import math

from silcase.formats.tables.proposal import BY_HEADER, Proposal
from silcase.formats.tables.table import Column, Table, is_number
from silcase.formats.tables.units import stated_unit, unit_in
from silcase.formats.tables.worksheet.asides import greatest_rank
from silcase.formats.tables.worksheet.cells import is_grade, level_in, whole_number
from silcase.formats.tables.worksheet.fields import AFTER, EFFECTS, EXPORTED, FIELDS, JUDGEMENTS, PARENTS
from silcase.formats.tables.worksheet.rates import leave_out_applied_ratio
from silcase.formats.tables.worksheet.ratings import take_ratings
from silcase.formats.tables.worksheet.roles import Roles, find_roles, is_numeric, looks_rated
from silcase.formats.tables.worksheet.vocabulary import SCORES, names_legend, words
from silcase.methods.fmeca.model import RATINGS

_NO_WORKSHEET = "it is no table of failure modes"


def is_export(table: Table) -> bool:
    return [column.title for column in table.columns if column.title] == list(EXPORTED)


def _take_texts(proposal: Proposal, roles: Roles) -> None:
    def strength(column: Column) -> tuple[bool, int]:
        return bool(column.values), roles[column].strength

    for name in FIELDS:
        found = [column for column, role in roles.items() if role.field == name]
        found = found or [column for column, role in roles.items() if name == "id" and role.field == "number"]
        if name in SCORES or not found or not proposal.lacks(name):
            continue
        best = [column for column in found if strength(column) == max(map(strength, found))]
        if name in ("component", "failure"):
            best = [column for column in best if not column.mostly(is_number)] or best
        if name == "component":
            has_function = any(role.field == "function" for role in roles.values()) or not proposal.lacks("function")
            if len(best) > 1 and "function" in words(best[-1].title) and not has_function:
                proposal.take("function", best.pop(), BY_HEADER)  # `Item function`, beside `Item`.
            for level, column in zip(reversed((*PARENTS, name)), reversed(best), strict=False):
                if proposal.lacks(level):
                    proposal.take(level, column, BY_HEADER)
            continue
        if name == "failure":
            best = [column for column in best if len(words(column.title)) > 1] or best
        elif len(best) > 1 and best[1].values and name in JUDGEMENTS:
            action = next((column.index for column, role in roles.items() if role.field == "action"), -1)
            if not best[0].index < action < best[1].index:
                proposal.ask(f"both {best[0]} and {best[1]} may be the {name}", **{name: best[0]})
        proposal.take(name, best[0], BY_HEADER)


def _check_scales(proposal: Proposal) -> None:
    columns, settled = proposal.columns, proposal.settled
    severity, probability, rate, category = (
        columns.get(name) for name in ("severity", "probability", "rate", "category")
    )
    is_open = settled.isdisjoint(("severity", "category"))
    beside_levels = (
        is_open and not category and "occurrence" not in columns and probability and probability.mostly(level_in)
    )
    if severity and beside_levels and all(0 < (whole_number(value) or 0) <= 4 for value in severity.values):
        proposal.ask(f"{severity} may hold categories, where 1 is the gravest, or ratings", category=severity)
    if probability and probability.mostly(lambda value: len(value) == 1 and level_in(value)):
        proposal.warn(f"column {probability} is read as levels, with A the most frequent")
    if category and category.mostly(is_number):
        if is_open and not severity and "detection" in columns:
            proposal.ask(f"{category} may hold ratings, or categories where 1 is the gravest", severity=category)
        proposal.warn(f"column {category} is read as categories, with 1 the gravest")
    has_unit = rate and (
        stated_unit(proposal, "rate", "rate", unit_in("rate", rate.title)) or not rate.mostly(is_number)
    )
    if rate and not has_unit and rate.values and "rate" not in settled:
        if "occurrence" in columns or probability:
            proposal.warn(f"column {columns.pop('rate')} is not used: state its unit, such as FIT", hides=math.inf)
        else:
            proposal.ask(f"column {rate} has no unit: state it, such as FIT, or leave the column out", rate=None)


def _stand_in(proposal: Proposal, roles: Roles) -> Column | None:
    """For a missing failure column: one headed like `Risk`, or else the first wordy one before the ratings."""
    texts = [column for column in proposal.free if column in roles and column.values and not is_numeric(column)]
    texts = [column for column in texts if not column.mostly(is_grade)]
    rated = [c.index for c in proposal.table.columns if looks_rated(c) and texts and c.index > texts[0].index]
    before = [column for column in texts if column.index < min(rated, default=math.inf)]
    likely = [column for column in texts if roles[column].field == "risk"] or before
    sizes = {column: sum(map(len, set(column.values))) for column in likely}
    return next((column for column, size in sizes.items() if 2 * size > max(sizes.values())), None)


def _is_scale(proposal: Proposal) -> bool:
    """Whether each row is a step of the scales, such as `Low, 2, 2, 2`."""
    sample = proposal.table.sample
    steps = [[whole_number(proposal.cell(row, name)) for name in RATINGS if name in proposal.columns] for row in sample]
    return names_legend(proposal.table.sheet.name) or (len(steps) > 2 and all(len(set(each)) == 1 for each in steps))


def _without_failure(proposal: Proposal, roles: Roles) -> None:
    """Rated rows are modes whatever names them. Any other table is read only if the user says so."""
    columns, stand_in = proposal.columns, _stand_in(proposal, roles)
    judged = [name for name in JUDGEMENTS if name in columns and columns[name].values]
    rated = sum(name not in RATINGS or is_numeric(columns[name]) for name in judged) > 1
    is_risk = bool(stand_in and roles[stand_in].field == "risk" and len(judged) > 1)
    if (rated or is_risk) and not _is_scale(proposal):
        if stand_in and proposal.lacks("failure"):
            proposal.take("failure", stand_in, "no header names the failure mode, and this is the likeliest text")
            proposal.warn(f"no header names the failure mode, so column {stand_in} is read as it")
    elif "id" not in columns or not any(name in columns for name in AFTER):
        # Ratings that could not be told apart are asked for, and not passed over with their table.
        if not (proposal.table.known and proposal.faults and greatest_rank(proposal.table.sample)):
            proposal.unused = _NO_WORKSHEET
        if proposal.lacks("failure"):
            proposal.ask(
                "no column clearly holds the failure mode",
                failure=stand_in or next((column for column in proposal.free if column.values), None),
            )


def propose_columns(proposal: Proposal) -> None:
    table, columns = proposal.table, proposal.columns
    if is_export(table):
        for column in proposal.free:
            if (name := EXPORTED.get(column.title)) and proposal.lacks(name):
                proposal.take(name, column, BY_HEADER)
        return
    roles = find_roles(proposal)
    _take_texts(proposal, roles)
    take_ratings(proposal, roles)
    _check_scales(proposal)
    leave_out_applied_ratio(proposal)
    if "failure" not in columns:
        _without_failure(proposal, roles)
    elif not table.known and not any(name in columns and looks_rated(columns[name]) for name in RATINGS):
        proposal.unused = _NO_WORKSHEET
    elif not proposal.faults and columns.keys().isdisjoint((*JUDGEMENTS, *AFTER, "cause", *EFFECTS)):
        proposal.unused = "it has no ratings, causes or effects"
    if not table.known and not table.header and columns.keys() & set(RATINGS) - proposal.settled:
        proposal.warn("the table has no header")
