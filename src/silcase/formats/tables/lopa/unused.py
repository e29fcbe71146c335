"""Compares the unused figures of a LOPA worksheet with what is read. One that cannot be compared is in doubt."""

import math
import re
from collections.abc import Callable, Mapping, Sequence
from typing import NamedTuple

from silcase.core.units import HOURS_PER_YEAR, PerHour
from silcase.formats.tables.doubts import UNKNOWN, Doubts
from silcase.formats.tables.lopa.columns import HOW_OFTEN, LAYERS, PATTERNS, gives_reduction
from silcase.formats.tables.lopa.descriptions import belongs_to
from silcase.formats.tables.lopa.results import NAMES_A_CREDIT
from silcase.formats.tables.proposal import Proposal
from silcase.formats.tables.sheet import Row
from silcase.formats.tables.strays import doubt_stray_figures, is_grade
from silcase.formats.tables.table import (
    Column,
    as_name,
    count_in,
    figure_in,
    figures_among,
    folded,
    qualified_figure_in,
)
from silcase.formats.tables.units import Unit, rate_under
from silcase.formats.tables.unread import is_total

_COUNT = re.compile(
    r"(?:number|no\.?|#) of (?!ipl|layer|safeguard|barrier|credit)|\bqty|quantity|multipl|opportunit|\blength"
)
_PEOPLE = re.compile(r"\bpersons\b|\bpeople\b|\bdeaths\b|casualties|\bpob\b|fatalities")
_LIMIT = re.compile(
    r"^(?!.*(?:pfd|rrf|reduction|\bsi[lf]\b)).*(?:target|limit|goal|allow|permiss|\bmax|requir|\b(?:te?f|rtc)\b)"
)
_OF_OTHER_HARM = re.compile(
    r"^(?=.*(?:tmel|tolera|target|limit|\bte?f\b)).*(?:\benv|asset|commercial|financ|business|propert|econom)"
)
_REQUIREMENT = re.compile(
    r"^(?=.*(?:requir|\breq|target|need|necessary)).*(?:pfd|rrf|reduction|\bsi[lf]\b|integrity)|\bgap\b"
    r"|(?:lopa|risk) ratio|^(?!.*(?:achiev|actual|exist|install|pfd|rrf)).*\bsil\b"
)
_LEVEL = re.compile(r"\bsil ?-?([1-4])\b")
_BAND = re.compile(r"(?:(?:rrf|pfd(?:avg)?)\b[ :=]*)?[<>≤≥~≈]?=? ?\d(?:[\d\W]|[ex]|to)*")
_ONE_IN = re.compile(r"(?<![\d.,])1 ?(?:in|of|/|:) ?(?=\d)|(?<=\d) ?: ?1(?![\d.,])")
_POINTER = re.compile(r"\(.*|\b(?:see|notes?|items?|actions?|rec\w*|refs?|rows?|no|sif)\b\D{0,15}[\d.]+|# ?\d+")
_GROUPING = re.compile(r"(?<=\d)(?<!\b0)[ ,](?=\d{3}\b)")
_IN_POWERS = re.compile(r"\borders?\b|\blog(?:10)?\b|decades|credits")
_FREQUENCY = re.compile(rf"{HOW_OFTEN}|mitigated|\b[mi]el\b|\brisk\b(?! reduction)(?<!at risk)")
_BEFORE_THE_LAYERS = re.compile(r"unmitig|initiat|\bie\b|inherent|demand|without (?:any )?(?:ipl|layer|safeguard)")
_TOTAL = re.compile(r"total|overall|combined|product|\bsum\b")
_OF_MODIFIERS = re.compile(r"modif|condition|\bcms?\b|enabl")
_OF_THE_FUNCTION = re.compile(r"\bsi[fl]\b")
_COUNTS_LAYERS = re.compile(r"(?:number|no\.?|#) of (?:ipl|layer|safeguard|barrier)")
_ROUNDING = 0.1
_HIGHEST_SIL, _HIGHEST_POWER = 4, 12


class Read(NamedTuple):
    """What was read from the row of one scenario."""

    row: Row
    hazard: str
    rate: PerHour
    credits: Mapping[str, float]
    """The chances below 1, by their fields."""
    tolerable: PerHour | None

    @property
    def mitigated(self) -> PerHour:
        return self.rate * math.prod(self.credits.values())

    @property
    def modifiers(self) -> float:
        return math.prod(chance for name, chance in self.credits.items() if name not in LAYERS)


def _at_most(stated: float, found: float) -> bool:
    return stated <= (1 + _ROUNDING) * found


def _close(stated: float, found: float) -> bool:
    return math.isclose(stated, found, rel_tol=_ROUNDING)


def _factor_asked(text: str) -> float | None:
    """The reduction that is asked for in words, as a ratio or as a band, of which the end that asks for less counts.

    >>> [_factor_asked(text) for text in ("RRF of 100", "1 in 1,000", "10-100", "1e-3 to 1e-2", "see note 2", "-2")]
    [100.0, 1000.0, 10.0, 100.0, None, None]
    """
    said = _ONE_IN.sub("", _GROUPING.sub("", _POINTER.sub("", folded(text)))).strip()
    factors = [max(each, 1 / each) for each in map(figure_in, figures_among(said)) if each]
    return None if said.startswith("-") else (min if _BAND.fullmatch(said) else max)(factors, default=None)


_Rule = Callable[[Column, Read, float], bool]
"""Whether the figure of a cell is accounted for: it agrees, cannot count, or has been given a doubt of its own."""


class _Comparison:
    def __init__(self, proposal: Proposal, rows: Sequence[Read], unit: Unit) -> None:
        self.proposal, self.unit = proposal, unit if unit.text else Unit("/year")
        self.layers = {column: name for name, column in proposal.columns.items() if name in LAYERS}
        hazards: dict[str, list[Read]] = {}
        for read in rows:
            hazards.setdefault(as_name(read.hazard), []).append(read)
        self.initiating = {name: sum(each.rate for each in own) for name, own in hazards.items()}
        self.mitigated = {name: sum(each.mitigated for each in own) for name, own in hazards.items()}
        self.limits = {
            name: min((each.tolerable for each in own if each.tolerable), default=0.0) for name, own in hazards.items()
        }

    def rule_for(self, column: Column) -> _Rule | None:
        proposal, title, field = self.proposal, folded(column.title), PATTERNS.field_of(column.title)
        is_sum = bool(_TOTAL.search(title))
        rules: list[tuple[object, _Rule]] = [
            (_COUNT.search(title) or column in proposal.spare(_PEOPLE, "people"), self._count),
            (_OF_OTHER_HARM.search(title), self._limit_of_other_harm),
            (_REQUIREMENT.search(title), self._requirement),
            (field in proposal.settled or is_grade(column) or _COUNTS_LAYERS.search(title), lambda *_: True),
            (field == "tolerable_risk" or _LIMIT.search(title), self._limit),
            (field != "layer" and _FREQUENCY.search(title), self._frequency),
            (_OF_THE_FUNCTION.search(title) and re.search("pfd|rrf|integrity|sil", title), lambda *_: True),
            (is_sum and _OF_MODIFIERS.search(title), lambda _, read, figure: _at_most(figure, read.modifiers)),
            (is_sum and re.search("pfd|rrf|reduction|credit|ipl|layer", title), self._total_credit),
            (gives_reduction(column) and "%" not in title, self._reduction),
            # A credit that is not taken can only lower the risk.
            (field in ("layer", "condition", "presence", "fatality") or "non" in title.split("-"), self._chance),
        ]
        return next((rule for applies, rule in rules if applies), None)

    def _doubt(self, column: Column, read: Read, what: str, worst: Doubts = UNKNOWN) -> bool:
        self.proposal.doubt(f"column {column} is not used, and {what}", read.row, worst, about=read.hazard)
        return True

    def _chance(self, _: Column, __: Read, figure: float) -> bool:
        return figure <= 1

    def _count(self, column: Column, read: Read, figure: float) -> bool:
        return figure <= 1 or self._doubt(column, read, "may multiply the frequency or the harm")

    def _limit(self, column: Column, read: Read, figure: float) -> bool:
        if "tolerable_risk" in self.proposal.settled and figure < 1:
            return True
        return figure < 1 and self._doubt(column, read, "may be the tolerable frequency", Doubts(tolerable_risk=figure))

    def _limit_of_other_harm(self, column: Column, read: Read, figure: float) -> bool:
        """Such harm comes whoever is there, so its limit is that much stricter for the risk to people."""
        what = "may limit a harm for which the modifiers do not count"
        return figure < 1 and self._doubt(column, read, what, Doubts(tolerable_risk=figure * read.modifiers))

    def _frequency(self, column: Column, read: Read, _: float) -> bool:
        """It may be the row's own, or the sum of its hazard."""
        title, hazard = folded(column.title), as_name(read.hazard)
        is_early = self._is_early(column)
        if is_early and "frequency" in self.proposal.settled:
            return True
        own, whole = (read.rate, self.initiating[hazard]) if is_early else (read.mitigated, self.mitigated[hazard])
        if (stated := self._stated(column, read.row)) is None:
            return False
        may_be_sum = _TOTAL.search(title) or "demand" in title
        agrees = _at_most(stated, whole if may_be_sum else own) or _close(stated, whole)
        return agrees or self._doubt(column, read, "gives a higher frequency")

    def _is_early(self, column: Column) -> bool:
        last = max((each.index for each in self.layers), default=-1)
        return bool(_BEFORE_THE_LAYERS.search(folded(column.title))) or column.index < last

    def _stated(self, column: Column, row: Row) -> PerHour | None:
        return rate_under(column.title, row.cell(column.index).lstrip("<>≤≥~≈= "), self.unit)

    def look_at_sum(self, column: Column, rule: _Rule | None, read: Read) -> None:
        if column is self.proposal.columns.get("mitigated_frequency"):
            rule = self._frequency
        if rule and rule == self._requirement and (figure := self.figure(rule, column, read.row)):
            self._requirement(column, read, figure)
        elif rule == self._frequency and is_total(read.row) and (stated := self._stated(column, read.row)):
            sums = self.initiating if self._is_early(column) else self.mitigated
            if not _at_most(stated, sum(sums.values())):
                self.proposal.doubt(f"the total in column {column} is higher than the rows give", read.row)

    def _taken(self, column: Column, read: Read) -> float:
        """The PFD of the layers before a column, or else of all."""
        before = [each for each in self.layers if each.index < column.index] or self.layers
        return math.prod(read.credits.get(self.layers[each], 1.0) for each in before)

    def _total_credit(self, column: Column, read: Read, figure: float) -> bool:
        """One credit is a power of ten. `Total IPLs` may also count the layers."""
        title = folded(column.title)
        is_power = figure >= 1 and not re.search("pfd|rrf|reduction", title)
        if is_power and "credit" not in title and figure == sum(name in LAYERS for name in read.credits):
            return True
        agrees = _at_most(0.1**figure if is_power else min(figure, 1 / figure), self._taken(column, read))
        return agrees or self._doubt(column, read, "takes less credit than the layers give")

    def _reduction(self, column: Column, read: Read, figure: float) -> bool:
        """A factor beside PFDs restates one of them or all, is a further layer, or else is what is still needed."""
        if own := belongs_to(column, self.layers):
            agrees = _at_most(1 / figure, read.credits.get(self.layers[own], 1.0))
            return agrees or self._doubt(column, read, f"takes less credit than column {own}")
        beside = [name for each, name in self.layers.items() if abs(each.index - column.index) == 1]
        restated = (self._taken(column, read), *(read.credits.get(name, 1.0) for name in beside))
        if NAMES_A_CREDIT.search(folded(column.title)) or any(_close(1 / figure, each) for each in restated):
            return True
        return self._needs(column, read, figure)

    def _requirement(self, column: Column, read: Read, figure: float) -> bool:
        title, text = folded(column.title), folded(read.row.cell(column.index))
        # Such as a SIL or an RRF of `< 1`, which the least of requirements meets.
        if text.startswith((">", "≥") if "pfd" in title else ("<", "≤")) and re.search(r"pfd|rrf|\bsil\b", title):
            return True
        if _LEVEL.search(text) or (re.search(r"\bsil\b|integrity", title) and figure in range(1, _HIGHEST_SIL + 1)):
            return self._needs(column, read, 10**figure)
        if _IN_POWERS.search(title):
            return self._needs(column, read, 10 ** min(figure, _HIGHEST_POWER))
        if re.search("pfd|rrf|reduction", title):
            return self._needs(column, read, 1 / figure if "pfd" in title else figure)
        # A gap may be the risk over the limit, or the limit over the risk.
        hazard, factor = as_name(read.hazard), max(figure, 1 / figure)
        limit = read.tolerable or self.limits[hazard]
        is_margin = any(_close(factor * risk, limit) for risk in (read.mitigated, self.mitigated[hazard]))
        return is_margin or self._needs(column, read, factor)

    def _needs(self, column: Column, read: Read, factor: float) -> bool:
        """The sheet asks for this further risk reduction, which a function of the study may give."""
        hazard = as_name(read.hazard)
        risk, limit = self.mitigated[hazard], self.limits[hazard]
        if factor <= 1 or (limit and _at_most(factor, risk / limit)):
            return True
        worst = Doubts(tolerable_risk=risk / factor * HOURS_PER_YEAR) if risk else UNKNOWN
        return self._doubt(column, read, "asks for more risk reduction than the other columns do", worst)

    def figure(self, rule: _Rule, column: Column, row: Row) -> float | None:
        """Counts and requirements are also found among words."""
        text = row.cell(column.index)
        if rule == self._count:
            return count_in(text)
        if rule != self._requirement:
            return qualified_figure_in(text)
        if level := _LEVEL.search(folded(text)):
            return float(level[1])
        if figure := qualified_figure_in(text.split("(", maxsplit=1)[0].strip()):
            return figure
        factor = _factor_asked(text)
        return 1 / factor if factor and "pfd" in folded(column.title) else factor


def _doubt_sums(comparison: _Comparison, rows: Sequence[Read]) -> None:
    """A row with no scenario may hold the sum of the hazard above it or of all, and what that sum requires."""
    proposal = comparison.proposal
    stored = [column for name, column in proposal.columns.items() if name == "mitigated_frequency"]
    rules = {column: comparison.rule_for(column) for column in (*proposal.spare(), *stored)}
    scenarios, above = {read.row.number: read for read in rows}, None
    for row in proposal.table.body:
        above = scenarios.get(row.number, above)
        if above and row.number not in scenarios:
            for column, rule in rules.items():
                comparison.look_at_sum(column, rule, above._replace(row=row))


def doubt_unused_figures(proposal: Proposal, rows: Sequence[Read], unit: Unit) -> None:
    """`unit` is that of the initiating frequency."""
    comparison, judged = _Comparison(proposal, rows, unit), set()
    for column in proposal.spare():
        if rule := comparison.rule_for(column):
            for read in rows:
                figure = comparison.figure(rule, column, read.row)
                if figure and rule(column, read, figure):
                    judged.add((column, read.row.number))
    _doubt_sums(comparison, rows)
    named = ((read.row, read.hazard) for read in rows)
    doubt_stray_figures(proposal, named, lambda column, row: (column, row.number) in judged)
