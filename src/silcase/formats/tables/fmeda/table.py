"""An FMEDA as a whole: the modes of all its tables, and what stays open beside them."""

from collections.abc import Callable, Collection
from contextlib import suppress
from dataclasses import dataclass, replace

from silcase.core.errors import InputError, listed
from silcase.core.units import parse_rate
from silcase.formats.tables.devices.doubts import keys_in_notes
from silcase.formats.tables.doubts import UNKNOWN, Doubts, together
from silcase.formats.tables.fmeda.columns import (
    FIELDS,
    PATTERNS,
    RATES,
    propose_fmeda,
)
from silcase.formats.tables.fmeda.diagnostics import doubt_diagnostics
from silcase.formats.tables.fmeda.doubts import (
    LOOK,
    designator,
    doubt_idle_modes,
    doubt_other_effects,
    doubt_stated_sff,
    doubt_test_coverage,
    doubt_unused_divisions,
    doubt_worded_coverages,
    times_in,
    totals_in_notes,
)
from silcase.formats.tables.fmeda.rows import AGREEMENT, Rows
from silcase.formats.tables.fmeda.unused import doubt_unused_figures
from silcase.formats.tables.notes import doubt_notes_on_rates
from silcase.formats.tables.proposal import Proposal
from silcase.formats.tables.reading import Reading, TableKind
from silcase.formats.tables.strays import is_per_item
from silcase.formats.tables.unread import cut_off, require_whole
from silcase.methods.hardware.fmeda import Fmeda


@dataclass(frozen=True, slots=True)
class FmedaSheet:
    fmeda: Fmeda
    doubt: str
    """Why the unit of its rates may be wrong, if it may."""
    worse: Fmeda
    """With those rates taken per hour."""
    table_doubts: Doubts
    noted: tuple[tuple[str, Doubts], ...]
    """The keys of a device that its notes give, each with the doubt that arises if the study leaves it out."""

    def doubts_beside(self, stated: Callable[[str], object]) -> Doubts:
        """All that is open for a device. `stated` gives its value of a key, or None."""
        noted = (worst for key, worst in self.noted if not worst.rate or stated(key) is None)
        return together([self.table_doubts, *noted])


def _doubt_the_unused(rows: Rows, whole: Fmeda, rated: Collection[str]) -> None:
    """`rated` are the designators that have modes in any table of the file."""
    proposal, units = rows.proposal, [rows.figures[name].unit for name in RATES if name in rows.figures]
    doubt_notes_on_rates(proposal, units)
    rows.disputed += doubt_unused_divisions(proposal, rows.by_row, units[0])
    rows.disputed += doubt_other_effects(proposal, rows.by_row)
    rows.disputed += doubt_diagnostics(proposal, rows.by_row)
    rows.disputed += doubt_worded_coverages(proposal, rows.by_row)
    doubt_unused_figures(proposal, rows.by_row, whole, units[0])
    for name in filter(proposal.columns.__contains__, RATES) if "quantity" not in proposal.settled else ():
        if is_per_item(proposal.columns[name].title):
            proposal.doubt(f"column {proposal.columns[name]} may give the rate of only one piece of each part")
    doubt_test_coverage(proposal, rows.by_row)
    for row in dict.fromkeys(row for row, own in rows.unrated if own and own not in rated):
        proposal.doubt("a part is listed with no rate", row)
    for part in rows.parts:
        if not part.modes and part.rate is None and part.related is not False and part.quantity:
            # A name alone is a heading, unless it is a designator.
            own = designator(part.name)
            if own not in rated if own else part.is_counted or part.related:
                proposal.doubt("a part is listed with no rate", part.row)
            elif times_in(part.name) > 1 and proposal.lacks("quantity"):
                proposal.doubt("the count in a heading is not applied to the parts below it", part.row)


def _compare_totals(rows: Rows, whole: Fmeda) -> None:
    """A higher λDU than the modes give shows that the sheet counts something that is not read."""
    doubt_stated_sff(rows.proposal, whole)
    totals = dict(totals_in_notes(rows.proposal))
    for row in rows.totals if "lambda_du" in rows.figures else ():
        with suppress(InputError):
            totals[row] = parse_rate(rows.figures["lambda_du"].written(rows.proposal.cell(row, "lambda_du")))
    for row, stored in totals.items():
        if stored > (1 + AGREEMENT) * whole.lambda_du:
            worst = Doubts(rate=stored - whole.lambda_du)
            rows.proposal.doubt("the stored total of λDU is higher than the modes give", row, worst)


def _doubt_the_cut_off(proposal: Proposal) -> None:
    """If those rows can be read, they tell what they would add."""
    if rows := cut_off(proposal, LOOK):
        reader = Rows(proposal.again(), as_doubted=True)
        added = Fmeda(tuple(reader.read(rows))).lambda_du
        if added or reader.proposal.faults:
            told = f"modes lie outside the stated rows: row {listed([str(row.number) for row in rows])}"
            proposal.doubt(told, worst=UNKNOWN if reader.proposal.faults else Doubts(rate=added))


def _with_disputed(doubts: Doubts, fmeda: Fmeda, disputed: float) -> Doubts:
    """A rate that turns out dangerous and undetected also ceases to count towards the SFF."""
    if not disputed or not (whole := fmeda.lambda_s + fmeda.lambda_dd + fmeda.lambda_du):
        return doubts
    return replace(doubts, sff=min(doubts.sff, max(0.0, 1 - (fmeda.lambda_du + disputed) / whole)))


def _apply(reading: Reading[FmedaSheet]) -> FmedaSheet | None:
    readers = [Rows(each) for each in reading.used]
    marked = any(name in each.columns for each in reading.used for name in ("second_fault", "latent_coverage"))
    fmeda = worse = Fmeda(tuple(mode for each in readers for mode in each.read()), marked)
    for each in reading.used:
        each.warn_of_unused_columns()
        _doubt_the_cut_off(each)
    rated = {designator(mode.part) for mode in fmeda.modes}.union(*(each.rated for each in readers))
    for reader in readers:
        _compare_totals(reader, fmeda)
        _doubt_the_unused(reader, fmeda, rated)
    doubt_idle_modes([found for each in readers for found in each.by_row], fmeda)
    require_whole(reading, LOOK)
    if len(names := {each.table.sheet.name for each in reading.used}) > 1:
        reading.warnings[f"the modes of {len(names)} sheets are added up: if they are variants, name one"] = 0
    if doubt := next((each.doubt for each in readers if each.doubt), ""):
        again = (Rows(each.again(), as_doubted=True) for each in reading.used)
        worse = Fmeda(tuple(mode for each in again for mode in each.read()), marked)
    doubts = _with_disputed(reading.doubts_about(), fmeda, sum(each.disputed for each in readers))
    noted = tuple((key, worst) for each in reading.used for _, key, worst in keys_in_notes(each))
    return FmedaSheet(fmeda, doubt, worse, doubts, noted) if fmeda.modes else None


FMEDA_TABLE = TableKind("failure modes of parts", FIELDS, PATTERNS.headers, propose_fmeda, _apply)
