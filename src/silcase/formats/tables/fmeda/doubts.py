"""What an FMEDA leaves open: figures that are not read, and modes that may not belong to it."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from silcase.formats.tables.doubts import Doubts
from silcase.formats.tables.fmeda.columns import PATTERNS, RATES, effect_in
from silcase.formats.tables.proposal import Proposal
from silcase.formats.tables.sheet import Row
from silcase.formats.tables.table import as_name, figure_in
from silcase.formats.tables.unread import Look
from silcase.methods.hardware.fmeda import Fmeda, PartMode

_COUNT = re.compile(r"^(?:number|nos|units)\W*$|instances|menge|stück|\bstk\b|nombre|cantidad|ilość|количество")
_FACTOR = re.compile(r"factor|faktor|multipl|π|\bpi\b")
_DESIGNATOR = re.compile(r"[a-z]{1,4}\d+")


class ModesOfRow(NamedTuple):
    proposal: Proposal
    row: Row
    modes: Sequence[PartMode]


def _may_be_mode(texts: Sequence[str], figures: Sequence[float]) -> bool:
    has_share = len(figures) > 1 and (len(texts) > 2 or any(0 < each < 1 for each in figures))
    return len(texts) > 1 and (has_share or any(len(text) > 1 and effect_in(text) for text in texts[1:]))


LOOK = Look(PATTERNS.headers, "an FMEDA", ("part", "failure"), RATES, _may_be_mode)


def doubt_unused_columns(proposal: Proposal) -> None:
    spare = {column: PATTERNS.field_of(column.title) for column in proposal.spare(re.compile(""))}
    # Beside a base rate that is not used, the factors only show how the rate in use came about.
    factors = [] if {"rate", "part_rate"} & set(spare.values()) else proposal.spare(_FACTOR)
    counts = [column for column in proposal.spare(_COUNT, "quantity") if column.index]
    for column in (*counts, *factors):
        if any((figure_in(row.cell(column.index)) or 0) > 1 for row in proposal.table.body):
            proposal.doubt(f"column {column} is not used, and may multiply the rates")
    if "lambda_du" in proposal.columns and "effect" not in proposal.columns:
        for column in (column for column, field in spare.items() if field == "lambda_du"):
            if re.search(r"residual|rf\b|spf", column.title, re.IGNORECASE) and any(map(figure_in, column.values)):
                proposal.doubt(f"column {column} is not used, and may add to λDU")


def _worst_first(read: ModesOfRow) -> tuple[float, float]:
    return -sum(mode.undetected for mode in read.modes), sum(mode.rate for mode in read.modes)


def doubt_idle_modes(rows: Sequence[ModesOfRow], whole: Fmeda) -> None:
    """A row that is struck through, or repeats another, can only raise λDU. But it may lend the device its SFF."""
    seen, idle = set(), []
    for read in sorted(rows, key=_worst_first):
        part, failure = as_name(read.modes[0].part), as_name(read.modes[0].failure)
        if (part, failure) in seen or read.proposal.struck(read.row) & {"part", "failure"}:
            idle.append(read)
        elif failure and _DESIGNATOR.fullmatch(part):  # Many parts may be called `Resistor`, but only one `R1`.
            seen.add((part, failure))
    left_out = {id(mode) for read in idle for mode in read.modes}
    sff = Fmeda(tuple(mode for mode in whole.modes if id(mode) not in left_out)).sff or 0.0
    if sff < (whole.sff or 0.0) - 1e-9:
        for read in sorted(idle, key=lambda read: read.row.number):
            read.proposal.doubt("modes that are repeated or struck through raise the SFF", read.row, Doubts(sff=sff))
