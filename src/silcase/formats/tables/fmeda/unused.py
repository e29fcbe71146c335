"""Compares the unused figures of an FMEDA with what is read. One that cannot be compared is in doubt."""

import math
import re
from collections.abc import Callable, Sequence

from silcase.core.units import PerHour, tidy
from silcase.formats.tables.fmeda.columns import BY_TEST, FLAGS, PATTERNS, RATES
from silcase.formats.tables.fmeda.doubts import DIVIDES, TEST_COVERAGE, ModesOfRow, gives_coverage
from silcase.formats.tables.proposal import Proposal
from silcase.formats.tables.strays import doubt_stray_figures, is_grade
from silcase.formats.tables.table import Column, as_name, count_in, figure_in, folded, qualified_figure_in
from silcase.formats.tables.units import Unit, rate_under, unit_in
from silcase.methods.hardware.fmeda import Fmeda, PartMode

_COUNT = re.compile(r"^(?:number|nos|units)\W*$|instances|menge|stück|\bstk\b|nombre|cantidad|ilość|количество")
_FACTOR = re.compile(r"factor|faktor|multipl(?!e.?point)|π|\bpi\b")
_RATE = re.compile(r"\brate\b|\bfits?\b|λ|lambda|fpmh|\bpmhf\b|\bpfh|^total(?: ?[(\[][^%]*)?$")
_UNDETECTED = re.compile(r"^(?!.*(?:latent|safe\b)).*(?:single.?point|spf\b|rf\b|residual|undetected|du\b|pmhf|pfh)")
_OF_A_KIND = re.compile(r"transient|soft.?error|\bse[ru]\b|package")
"""These faults of a chip add to the permanent faults of its die."""
_FRACTION = re.compile(r"\b(?:sff|spfm)\b|safe failure fraction")
_CANNOT_COUNT = re.compile(r"\b(?:lfm|contribution|occurrence|rpn)\b|% of total")
_AGREEMENT, _SFF_ROUNDING = 0.05, 0.005

_Rule = Callable[[Column, ModesOfRow], bool]
"""Whether a cell is accounted for: it agrees, cannot count, or has been given a doubt of its own."""


def _undetected(modes: Sequence[PartMode]) -> PerHour:
    return sum(mode.undetected for mode in modes)


def _is_rate(column: Column) -> bool:
    is_named = _RATE.search(tidy(column.title)) or PATTERNS.field_of(column.title) == "lambda_du"
    return bool(is_named or unit_in("rate", column.title))


def _kind_of(column: Column) -> str:
    """Empty for the usual kind of fault."""
    return found[0] if (found := _OF_A_KIND.search(folded(column.title))) else ""


def _of_other_kinds(proposal: Proposal) -> list[Column]:
    """The unused rates of faults that add to those that are read, unless these are the total of several kinds."""
    used = next(proposal.columns[name] for name in RATES if name in proposal.columns)
    rates = list(filter(_is_rate, proposal.spare()))
    is_total = re.search(r"total|\bsum\b", folded(used.title)) and not _kind_of(used)
    if is_total and any(re.search(r"permanent|\bdie\b", folded(each.title)) for each in rates):
        return []
    return [each for each in rates if _kind_of(each) != _kind_of(used)]


class _Comparison:
    def __init__(self, proposal: Proposal, whole: Fmeda, unit: Unit) -> None:
        self.proposal, self.whole, self.unit = proposal, whole, unit
        self.parts: dict[str, list[PartMode]] = {}
        for mode in whole.modes:
            self.parts.setdefault(as_name(mode.part), []).append(mode)
        self.factors = proposal.spare(_FACTOR)
        self.bases = [each for each in proposal.spare() if PATTERNS.field_of(each.title) in ("rate", "part_rate")]
        self.further = _of_other_kinds(proposal)
        self.is_rate_named = any(
            name in proposal.settled and name in proposal.columns for name in ("part_rate", "mode_rate")
        )

    def rule_for(self, column: Column) -> _Rule | None:
        title, field, settled = folded(column.title), PATTERNS.field_of(column.title), self.proposal.settled
        is_count = field == "quantity" or (column.index and _COUNT.search(title))
        # These are compared by doubts of their own, or give a credit that is not taken.
        is_judged = DIVIDES.search(title) or TEST_COVERAGE.search(title) or gives_coverage(column)
        is_idle = field in ("latent_coverage", "safe_coverage") or _CANNOT_COUNT.search(title) or is_grade(column)
        rules: list[tuple[object, _Rule]] = [
            (is_count, lambda *cell: "quantity" in settled or self._count(*cell)),
            (column in self.factors, self._factor),
            (column in self.further, self._further),
            (_FRACTION.search(title), self._fraction),
            (field in settled or is_judged or is_idle, lambda *_: True),
            (_is_rate(column), self._rate),
            (field in FLAGS or BY_TEST.search(title), lambda _, read: figure_in(read.row.cell(column.index)) == 1),
            ("total" in title, lambda _, read: self._is_all(column, read)),
        ]
        return next((rule for applies, rule in rules if applies), None)

    def _part(self, read: ModesOfRow) -> Sequence[PartMode]:
        return self.parts.get(as_name(read.modes[0].part), ()) if read.modes else ()

    def _most(self, read: ModesOfRow) -> PerHour:
        """The rate of the row's part."""
        return (1 + _AGREEMENT) * (read.whole or sum(mode.rate for mode in self._part(read)))

    def _stated(self, column: Column, read: ModesOfRow) -> PerHour | None:
        return rate_under(column.title, read.row.cell(column.index), self.unit)

    def _doubt(self, column: Column, read: ModesOfRow, what: str) -> bool:
        self.proposal.doubt(f"column {column} is not used, and {what}", read.row)
        return True

    def _is_all(self, column: Column, read: ModesOfRow) -> bool:
        """As the sum of a part's shares is."""
        text = read.row.cell(column.index)
        return "%" in column.title + text and figure_in(text) in (1, 100)

    def _count(self, column: Column, read: ModesOfRow) -> bool:
        text = read.row.cell(column.index)
        count = count_in(text) if PATTERNS.field_of(column.title) == "quantity" else qualified_figure_in(text) or 0
        return count <= 1 or self._doubt(column, read, "may multiply the rates")

    def _factor(self, column: Column, read: ModesOfRow) -> bool:
        """Beside a base rate that is not used, the factors may show how the rate in use came about."""
        factors = {each: qualified_figure_in(read.row.cell(each.index)) or 1.0 for each in self.factors}
        bases = filter(None, (self._stated(each, read) for each in self.bases))
        if factors[column] <= 1 or any(base * math.prod(factors.values()) <= self._most(read) for base in bases):
            return True
        return self._doubt(column, read, "may multiply the rates")

    def _rate(self, column: Column, read: ModesOfRow) -> bool:
        """A higher one may count stress or quantity. An undetected one may be of the mode, its part or the device."""
        if (stated := self._stated(column, read)) is None:
            return self._is_all(column, read)
        if _UNDETECTED.search(tidy(column.title)):
            sums = (_undetected(self._part(read)), self.whole.lambda_du)
            agrees = stated <= (1 + _AGREEMENT) * _undetected(read.modes)
            agrees = agrees or any(math.isclose(stated, each, rel_tol=_AGREEMENT) for each in sums)
        else:
            agrees = self.is_rate_named or stated <= self._most(read)
        return agrees or self._doubt(column, read, "gives a higher rate")

    def _further(self, column: Column, read: ModesOfRow) -> bool:
        return bool(self._stated(column, read)) and self._doubt(column, read, "may add faults of another kind")

    def _fraction(self, column: Column, read: ModesOfRow) -> bool:
        """It may be that of the mode, of its part or of the device."""
        share = figure_in(read.row.cell(column.index).lstrip(">≥= ")) or 0.0
        most = (share / 100 if share > 1 else share) + _SFF_ROUNDING
        own = (Fmeda(tuple(modes)).sff or 0.0 for modes in (read.modes, self._part(read)))
        return most >= (self.whole.sff or 0.0) or any(abs(most - each) <= 2 * _SFF_ROUNDING for each in own)


def doubt_unused_figures(proposal: Proposal, rows: Sequence[ModesOfRow], whole: Fmeda, unit: Unit) -> None:
    """`unit` is that of the rates that are read. A row with no mode is judged with the next that has one."""
    comparison, judged = _Comparison(proposal, whole, unit), set()
    notes = {number for number, why in proposal.left_out if "total" in why}
    body, ahead = [], list(reversed(rows))
    for row in proposal.table.body:
        while ahead and ahead[-1].row.number < row.number:
            ahead.pop()
        if ahead and row.number not in notes:
            body.append(ahead[-1]._replace(row=row) if ahead[-1].row.number != row.number else ahead[-1])
    compared = {read.row.number for read in body}
    for column in proposal.spare():
        if rule := comparison.rule_for(column):
            judged |= {(column, r.row.number) for r in body if r.row.cell(column.index) and rule(column, r)}
            # The totals and the notes below are compared as a whole.
            judged |= {(column, row.number) for row in proposal.table.body if row.number not in compared}
    named = ((row, "") for row in proposal.table.body)
    doubt_stray_figures(proposal, named, lambda column, row: (column, row.number) in judged)
    if "lambda_du" in proposal.columns and "effect" not in proposal.columns:
        for column in proposal.spare(re.compile(r"residual|rf\b|spf")):
            if PATTERNS.field_of(column.title) == "lambda_du" and any(map(figure_in, column.values)):
                proposal.doubt(f"column {column} is not used, and may add to λDU")
