"""The FMECA worksheets that teams already have, as a kind of table."""

import math
from functools import partial
from typing import NamedTuple

from silcase.core.units import Hours
from silcase.formats.tables.account import Account
from silcase.formats.tables.mapping import Spelling, TableMapping, as_command
from silcase.formats.tables.reading import Reading, TableKind, read_table
from silcase.formats.tables.worksheet.actions import tell_of_logged_actions
from silcase.formats.tables.worksheet.asides import greatest_rank
from silcase.formats.tables.worksheet.columns import is_export, propose_columns
from silcase.formats.tables.worksheet.criteria import tell_of_own_criteria
from silcase.formats.tables.worksheet.direction import tell_of_reversed_scales
from silcase.formats.tables.worksheet.effects import with_further_effects_rated
from silcase.formats.tables.worksheet.exported_scales import differing_scales, holds_scales
from silcase.formats.tables.worksheet.fields import FIELDS
from silcase.formats.tables.worksheet.joining import Part, joined
from silcase.formats.tables.worksheet.rows import RowReader
from silcase.formats.tables.worksheet.vocabulary import HEADERS
from silcase.methods.fmeca.model import FailureMode, Scales

Modes = tuple[FailureMode, ...]
_MOST_RESTATED = 12


class Worksheet(NamedTuple):
    modes: Modes
    """Their ids differ."""
    account: Account
    """What a warning could hide is an RPN."""


def _tell_of_the_unread(reading: Reading[Modes], scales: Scales) -> None:
    """Whatever looks like a rated mode and was not read may be the worst one."""
    unread = {sheet.name for sheet in reading.sheets if reading.why_unused(sheet)}
    for sheet in filter(holds_scales, reading.sheets):
        if differing := " and ".join(dict.fromkeys(differing_scales(sheet, scales, unread))):
            message = f"its {differing} are not those in use: to apply them, set them in a study"
            reading.warnings[sheet.about(message)] = math.inf
    passed_over = [(each.table.sheet, each.table.body, each.unused) for each in reading.proposals if each.unused]
    if not reading.mapping.sheet:
        passed_over += [(sheet, sheet.rows, reading.why_unused(sheet)) for sheet in reading.sheets if sheet.hidden]
    for each in reading.proposals:
        passed_over.append((each.table.sheet, each.table.above, "they stand above the header"))
    for sheet in reading.chosen if reading.mapping.rows else ():
        tables = (each.table for each in reading.proposals if each.table.sheet is sheet)
        seen = {row.number for t in tables for row in (*t.above, *t.header, *t.body, *t.outside)}
        passed_over.append((sheet, [row for row in sheet.rows if row.number not in seen], "other rows are stated"))
    factors = 3 if any("detection" in each.columns for each in reading.used) else 2
    # Where a rate stands for the occurrence, a mode shows one rating less.
    by_rate = factors == 3 and any("rate" in each.columns and "occurrence" not in each.columns for each in reading.used)
    for sheet, rows, reason in passed_over:
        most = scales.maximum * greatest_rank(rows, 2) if by_rate else greatest_rank(rows, factors)
        if most and not holds_scales(sheet):
            message = f"rows {rows[0].number} to {rows[-1].number} may hold ratings but are not read, as {reason}"
            reading.warnings[sheet.about(message)] = 0 if "summary" in reason else most


def _guess_the_sound_rows(reading: Reading[Modes]) -> None:
    """Where many different cells are faulty from some row on, the rest seems to have other columns."""
    faulty = [each for each in reading.used if each.faults]
    if len({fault.guess for each in faulty for fault in each.faults}) > _MOST_RESTATED:
        sheet = faulty[0].table.sheet
        first = min(fault.problem.position.line for fault in faulty[0].faults if fault.problem.position)
        tables = (each.table for each in reading.used if each.table.sheet is sheet)
        if len(sound := [row.number for table in tables for row in table.body if row.number < first]) > _MOST_RESTATED:
            above = TableMapping(sheet.name, f"{sound[0]}..{sound[-1]}")
            for each in faulty:
                each.faults[:] = [fault._replace(guess=above) for fault in each.faults]


def _apply(scales: Scales, time: Hours | None, reading: Reading[Modes]) -> Modes | None:
    exported = any(is_export(each.table) for each in reading.used)
    for each in reading.used:
        if exported and holds_scales(each.table.sheet):
            each.unused = "it holds the scales of an export"
    readers = [RowReader(each, scales) for each in reading.used]
    parts = [Part(each.proposal, with_further_effects_rated(each.proposal, each.read())) for each in readers]
    modes = joined(parts)
    given_up = tell_of_logged_actions(reading, modes, scales).union(*(each.actions.given_up for each in readers))
    tell_of_own_criteria(reading, [part for part in parts if not part.proposal.unused], scales, time, given_up)
    _tell_of_the_unread(reading, scales)
    tell_of_reversed_scales(reading)
    _guess_the_sound_rows(reading)
    return modes or None


def worksheet_kind(scales: Scales, operating_time: Hours | None = None) -> TableKind[Modes]:
    """`scales` are those by which the modes will be judged."""
    return TableKind(
        "failure modes",
        FIELDS,
        HEADERS,
        propose_columns,
        partial(_apply, scales, operating_time),
        {"effect": "final_effect"},
    )


def read_worksheet(
    content: bytes,
    file: str,
    mapping: TableMapping | None = None,
    scales: Scales | None = None,
    spell: Spelling | None = None,
    *,
    operating_time: Hours | None = None,
) -> Worksheet:
    kind, spell = worksheet_kind(scales or Scales(), operating_time), spell or as_command("fmeca", file)
    return Worksheet(*read_table(content, file, kind, mapping or TableMapping(), spell))
