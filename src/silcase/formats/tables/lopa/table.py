"""Applies a proposal to the rows of a LOPA worksheet. The scenarios of one consequence are one hazard."""

import math
import re
from collections.abc import Collection
from dataclasses import dataclass
from functools import partial
from typing import Any

from silcase.core.errors import invalid, quoted
from silcase.core.units import HOURS_PER_YEAR, format_number, parse_fraction, parse_number, parse_rate
from silcase.formats.tables.doubts import Doubts
from silcase.formats.tables.entries import Entries, Entry, with_doubts
from silcase.formats.tables.lopa.columns import (
    CONDITIONS,
    CREDITS,
    FIELDS,
    LAYERS,
    PATTERNS,
    gives_reduction,
    propose_lopa,
)
from silcase.formats.tables.lopa.descriptions import further_descriptions
from silcase.formats.tables.lopa.doubts import LOOK, RowDoubts, doubt_limits_in_text
from silcase.formats.tables.lopa.qualifiers import doubt_qualifiers
from silcase.formats.tables.lopa.results import Results
from silcase.formats.tables.lopa.severity import deaths_in, severity_columns, severity_of
from silcase.formats.tables.lopa.unused import Read, doubt_unused_figures
from silcase.formats.tables.mapping import NOTHING
from silcase.formats.tables.notes import doubt_notes_on_rates
from silcase.formats.tables.proposal import Proposal
from silcase.formats.tables.reading import Reading, TableKind
from silcase.formats.tables.sheet import UNCALCULATED, Row, is_error
from silcase.formats.tables.table import DITTO, NOT_GIVEN, as_name, figure_in
from silcase.formats.tables.units import Figures, Unit, has_scale, stated_unit, unit_in
from silcase.formats.tables.unread import cut_off, is_surely_total, is_total, require_whole
from silcase.methods.risk.credit_limits import kind_in

_CONTINUED = re.compile(r"(?:^|\s*[(\[,–-]\s*)cont(?:inued|['’]?d)?\.?[)\]]?$|\scont(?:inued|['’]d)$", re.IGNORECASE)
"""Not `Loss of cont.`, which is containment."""
_ALL, _VERY_MANY = 100, 1000
_ROUNDING = 1.1
"""A stored frequency has few digits."""


def _chance(text: str, *, as_reduction: bool = False) -> str:
    if as_reduction:
        if (factor := parse_number(text)) < 1:
            raise invalid(f"{quoted(text)} is not a risk reduction factor", "write 1 or more")
        return repr(1 / factor)
    if not parse_fraction(text):
        raise invalid(f"{quoted(text)} may mean no credit, or a layer that never fails", "leave it blank, or write `1`")
    return text


def _named(text: str, above: str) -> str:
    text = _CONTINUED.sub("", text)
    return above if not text or not DITTO.isdisjoint((text.lower(), text.lower().strip("()[]. "))) else text


@dataclass(frozen=True, slots=True)
class _Scenario:
    proposal: Proposal
    row: Row
    hazard: str
    threat: dict[str, Any]
    tolerable: str | None
    function: str
    severity: tuple[str, ...]


class _Rows:
    def __init__(self, proposal: Proposal) -> None:
        self.proposal = proposal
        self.frequency = Figures(proposal, "frequency", "rate")
        self.tolerable = self._beside("tolerable_risk", Unit("/year"))
        self.stored = self._beside(
            "mitigated_frequency", self.frequency.unit if self.frequency.unit.text else Unit("/year")
        )
        self.results = Results(proposal)
        self.hazard, self.doubts = "", RowDoubts(proposal, self.results.doubted)
        self.described = further_descriptions(proposal, LAYERS)
        self.figures: list[Read] = []
        self.severities = severity_columns(proposal)
        self.people: dict[str, str] = {}
        self.named_beside = ""
        """The last consequence that stood on a row with its initiating event."""

    def _beside(self, name: str, default: Unit) -> Figures | None:
        """A limit with no unit is taken per year, which is the stricter reading."""
        if not (column := self.proposal.columns.get(name)):
            return None
        own = unit_in("rate", column.title)
        if own or name in self.proposal.mapping.units or has_scale(column.title):
            return Figures(self.proposal, name, "rate")
        return Figures(self.proposal, name, "rate", stated_unit(self.proposal, name, "rate", None) or default)

    def _text(self, row: Row, name: str) -> str:
        return " ".join((self.proposal.parsed(row, name, self.proposal.cell(row, name), str) or "").split())

    def _title(self, row: Row, name: str) -> str:
        cells = (" ".join(row.cell(column.index).split()) for column in self.described.get(name, ()))
        return ", ".join(cell for cell in cells if cell.lower() not in NOT_GIVEN and not is_error(cell) and cell)

    def _probability(self, row: Row, name: str) -> str | None:
        if (text := self.proposal.cell(row, name)).lower() in ("", "none", "no"):
            return None
        column = self.proposal.columns[name]
        as_reduction = name in LAYERS and gives_reduction(column)
        if as_reduction and "%" in column.title and (percent := figure_in(text) or 0) >= 1:
            if percent < _ALL:
                return f"{_ALL - percent:.10g} %"
            self.proposal.warn(f"a risk reduction of 100 % or more in column {column} earns no credit")
            return None
        return self.proposal.parsed(row, name, text, partial(_chance, as_reduction=as_reduction), NOTHING)

    def _deaths(self, row: Row) -> int:
        """Those that the severity or the consequence names, if they are several."""
        deaths, is_least = deaths_in((*severity_of(row, self.severities), self.hazard))
        if deaths < 2 or ("people" in self.proposal.settled and "people" not in self.proposal.columns):
            return 0
        if is_least:
            message = "the number of deaths has no upper end, and is read as its least"
            self.proposal.doubt(message, row, Doubts(people=max(deaths, _VERY_MANY)), about=self.hazard)
        return deaths

    def _people(self, row: Row) -> str:
        """They belong to the consequence, and so are often written on its first row only."""
        column, hazard = self.proposal.columns.get("people"), as_name(self.hazard)
        if column and row.cell(column.index):
            self.people[hazard] = self._text(row, "people")
        elif deaths := self._deaths(row):
            self.people[hazard] = str(deaths)
        elif (figure_in(self.people.get(hazard, "")) or 0) > 1:
            self.proposal.warn("a blank number of people was taken from above, for the same consequence", row)
        else:
            return ""
        return self.people[hazard]

    def _series(self, row: Row, names: tuple[str, ...], key: str) -> list[dict[str, str]]:
        found = []
        for name in names:
            if (chance := self._probability(row, name)) and parse_fraction(chance) < 1:
                title = self.proposal.columns[name].title or name
                own = self._text(row, f"{name}_name") or title
                # Of the two kinds, the control system is held to more.
                kind = (names is LAYERS and kind_in(f"{title} {own}")) or ""
                keys = {"name": own, key: chance, "kind": kind, "title": self._title(row, name)}
                found.append({each: value for each, value in keys.items() if value})
        return found

    def _compare(self, row: Row, threat: dict[str, Any]) -> None:
        """More credit than the sheet itself takes means that a column was misread."""
        if not self.stored or not (stored := self.stored.value(row)):
            return
        chances = [
            each.get("pfd") or each["probability"] for key in ("barriers", "conditions") for each in threat.get(key, ())
        ]
        chances += [threat[key] for key in ("presence", "fatality") if key in threat]
        found = parse_rate(threat["rate"]) * math.prod(map(parse_fraction, chances))
        if stored > _ROUNDING * found:
            yearly = [format_number(rate * HOURS_PER_YEAR) for rate in (stored, found)]
            message = f"the sheet has {yearly[0]} a year here, and the columns that are read give only {yearly[1]}"
            guess = self.proposal.guess(**dict.fromkeys(self._suspects(row, stored / found)))
            self.proposal.fault(message, "correct the row, or leave out a column", row, "mitigated_frequency", guess)
        elif found > _ROUNDING * stored:
            self.proposal.warn("the stored frequency takes credit that the columns do not give, and is not used", row)

    def _suspects(self, row: Row, excess: float) -> list[str]:
        """The modifiers, which sheets often apply later, if they explain the excess. If not, every credit."""
        modifiers = [name for name in (*CONDITIONS, "presence", "fatality") if name in self.proposal.columns]
        credit = math.prod(parse_fraction(self._probability(row, name) or "1") for name in modifiers)
        if math.isclose(credit * excess, 1, rel_tol=0.1):
            return ["mitigated_frequency"]
        return [*modifiers, *(name for name in LAYERS if name in self.proposal.columns), "mitigated_frequency"]

    def _follow(self, row: Row) -> None:
        """Where consequences stand beside their causes, a text alone in that column may be a note or a page mark."""
        if _named(self.proposal.cell(row, "hazard"), ""):
            self.named_beside = self.hazard
        elif self.named_beside and as_name(self.named_beside) != as_name(self.hazard):
            for each in (self.named_beside, self.hazard):
                message = f"a scenario is put under {quoted(self.hazard)}, and may belong to the consequence above"
                self.proposal.doubt(message, row if each == self.hazard else None, about=each)

    def _scenario(self, row: Row) -> _Scenario | None:
        proposal, faults = self.proposal, len(self.proposal.faults)
        above, self.hazard = self.hazard, _named(self._text(row, "hazard"), self.hazard)
        name, frequency = self._text(row, "threat"), proposal.cell(row, "frequency")
        if not name and (not frequency or (frequency == UNCALCULATED and is_surely_total(row))):
            proposal.left_out.append((row.number, "it has no initiating event"))
            if any(proposal.cell(row, each) for each in ("tolerable_risk", "people")):
                proposal.fault("this row has a limit but no initiating event", "put it beside a scenario", row)
            has_layers = any(figure_in(proposal.cell(row, each)) for each in CREDITS)
            # A consequence that stands left of the causes may head those below it.
            is_further = proposal.columns["threat"].index < proposal.columns["hazard"].index
            is_graded = is_further and any(row.cell(each.index) for each in self.severities if each in proposal.spare())
            if (has_layers or is_graded) and as_name(above) != as_name(self.hazard) and not is_total(row):
                proposal.doubt("a consequence with no initiating event may follow the one above", row)
            return None
        self._follow(row)
        rate = self.frequency.text(row)
        if not (self.hazard and rate) and len(proposal.faults) == faults:
            lacking = "frequency" if self.hazard else "hazard"
            proposal.fault(f"this scenario has no {lacking}", "fill it in, or state the rows to read", row, lacking)
        threat = {
            "name": name or f"row {row.number}",
            "title": self._title(row, "threat"),
            "rate": rate,
            "kind": "bpcs" if kind_in(name) == "bpcs" else None,
            "barriers": self._series(row, LAYERS, "pfd"),
            "conditions": self._series(row, CONDITIONS, "probability"),
            **{key: self._probability(row, key) for key in ("presence", "fatality")},
            "people": self._people(row),
            "notes": self._text(row, "notes"),
        }
        threat = {key: value for key, value in threat.items() if value}
        if len(proposal.faults) == faults:
            self._compare(row, threat)
        tolerable, function = self.tolerable.text(row) if self.tolerable else None, self._text(row, "function")
        if len(proposal.faults) == faults:
            chances = {each: parse_fraction(self._probability(row, each) or "1") for each in CREDITS}
            credited = {each: chance for each, chance in chances.items() if chance < 1}
            limit = parse_rate(tolerable) if tolerable else None
            self.figures.append(Read(row, self.hazard, parse_rate(rate) if rate else 0.0, credited, limit))
            self.doubts.look_at(row, self.hazard, list(credited), tolerable)
            for text in self.results.doubts(credited):
                proposal.doubt(text, row, about=self.hazard)
            self.frequency.doubt_if_rounded_away(row, self.hazard)
        function = "" if function.lower() in ("none", "no") else function
        return _Scenario(proposal, row, self.hazard, threat, tolerable, function, severity_of(row, self.severities))

    def read(self) -> list[_Scenario]:
        self.proposal.warn_of_unused_columns([each for own in self.described.values() for each in own])
        rows = () if self.proposal.faults else self.proposal.table.filled_rows()
        scenarios = [found for row in rows if not self.proposal.is_shifted(row) and (found := self._scenario(row))]
        doubt_unused_figures(self.proposal, self.figures, self.frequency.unit)
        doubt_qualifiers(self.proposal, self.figures)
        doubt_notes_on_rates(self.proposal, [self.frequency.unit])
        return scenarios


def _hazard(scenarios: list[_Scenario], strictest: str) -> Entry:
    """A function that stands in every scenario is the hazard's protection, and any other is a barrier."""
    first, keys = scenarios[0], dict[str, Any]()
    if limits := [each.tolerable for each in scenarios if each.tolerable]:
        keys["tolerable_risk"] = min(limits, key=parse_rate)
    elif strictest:
        keys["tolerable_risk"] = strictest
        first.proposal.warn("a hazard with no tolerable frequency gets the strictest of the others", first.row)
    if first.function and all(each.function == first.function for each in scenarios):
        keys["protection"] = {"function": first.function}
    threats: dict[str, dict[str, Any]] = {}
    for each in scenarios:
        threat = dict(each.threat)
        if each.function and "protection" not in keys:
            threat["barriers"] = [*threat.get("barriers", ()), {"function": each.function}]
        while threat["name"] in threats:
            threat["name"] += f" (row {each.row.number})"
        threats[threat["name"]] = threat
    return Entry("hazards", first.hazard, keys | {"threats": list(threats.values())}, first.proposal, first.row)


def _doubt_borrowed_limits(hazards: Collection[list[_Scenario]]) -> None:
    """A limit belongs to a severity. A row with none may borrow one only from a row of the same severity."""
    limits: dict[tuple[str, ...], float] = {}
    for each in (each for own in hazards for each in own if each.tolerable):
        limits[each.severity] = min(parse_rate(each.tolerable or ""), limits.get(each.severity, math.inf))
    for own in hazards if limits else ():
        stated = [parse_rate(each.tolerable) for each in own if each.tolerable]
        is_graded = any(each.severity for each in own)
        for each in (each for each in own if not each.tolerable and (each.severity or not (stated or is_graded))):
            if not each.severity or each.severity not in limits:
                message = "a tolerable frequency is blank, and no row of the same severity gives one"
                each.proposal.doubt(message, each.row, about=each.hazard)
            elif stated and limits[each.severity] < min(stated):
                worst = Doubts(tolerable_risk=limits[each.severity] * HOURS_PER_YEAR)
                message = "a tolerable frequency is blank, and its severity has a stricter one elsewhere"
                each.proposal.doubt(message, each.row, worst, about=each.hazard)


def _doubt_the_cut_off(proposal: Proposal, read: Collection[str]) -> None:
    """A scenario counts against the hazard that it names. If that is not read, it may share a population with any."""
    table, hazard = proposal.table, ""
    scenarios = {row.number for row in cut_off(proposal, LOOK)}
    for row in sorted((*table.body, *table.outside)) if scenarios else ():
        hazard = _named(proposal.cell(row, "hazard"), hazard)
        if row.number in scenarios:
            about = hazard if as_name(hazard) in read else ""
            proposal.doubt("scenarios lie outside the stated rows", row, about=about)


def _apply(reading: Reading[Entries]) -> Entries | None:
    hazards: dict[str, list[_Scenario]] = {}
    for proposal in reading.used:
        for scenario in _Rows(proposal).read():
            hazards.setdefault(as_name(scenario.hazard), []).append(scenario)
    for proposal in reading.used:
        _doubt_the_cut_off(proposal, hazards)
        doubt_limits_in_text(proposal)
    _doubt_borrowed_limits(hazards.values())
    require_whole(reading, LOOK)
    stated = [each.tolerable for own in hazards.values() for each in own if each.tolerable]
    strictest = min(stated, key=parse_rate, default="")
    entries = [_hazard(own, strictest) for own in hazards.values()]
    return with_doubts(entries, reading) or None


LOPA_TABLE = TableKind("scenarios", FIELDS, PATTERNS.headers, propose_lopa, _apply)
