"""The unit of a column's figures, which a header, a title or the mapping may state, and their decimal mark."""

import re
from collections.abc import Callable, Sequence
from contextlib import suppress
from math import isclose
from typing import Literal, NamedTuple, get_args

from silcase.core.errors import InputError, invalid, quoted
from silcase.core.units import (
    HOURS_PER_YEAR,
    is_bare_number,
    parse_duration,
    parse_failure_rate,
    parse_fraction,
    parse_number,
    parse_rate,
    tidy,
)
from silcase.formats.tables.doubts import Doubts
from silcase.formats.tables.mapping import TableMapping
from silcase.formats.tables.proposal import Proposal
from silcase.formats.tables.sheet import Row, Sheet
from silcase.formats.tables.table import is_number

Quantity = Literal["rate", "duration", "fraction"]
PARSERS: dict[Quantity, Callable[[str], float]] = {
    "rate": parse_failure_rate,
    "duration": parse_duration,
    "fraction": parse_fraction,
}
_MOST_WORDS = 6
_EXAMPLES = {"rate": "`FIT` or `/h`", "duration": "`h` or `years`", "fraction": "`%` or `fraction`"}

_POINT_AND_THREE = re.compile(r"([1-9]\d{0,2})\.(\d{3})(?![\d.,]| ?[eEx×*·])")
_FACTOR = re.compile(r"(?:[x×*·] ?)?(?:1?e|10\^?)-0?(?P<power>[1-9]\d?) ?(?P<unit>.*)")
_SCALE = re.compile(r"\de-?\d|\be-\d|10\^|10-\d|\d000|%|million|thousand|billion|mio|mln|млн")
PARTS = re.compile(r"[()\[\]{}<>,;=:]|\bin\b")
_START = re.compile(r"(?<![^\s(\[_])[^\s_]|[/%]|(?<=/)(?=fit|fpmh)")
_NO_UNIT = ("", "-", "0-1", "0..1", "0...1", "a/b", "a or b", "1-4", "fraction")
_STATES_RATES = re.compile(
    r"(?:\brates?|λ|lambdas?|frequenc(?:y|ies))\b(?: values| data)?(?: are)?(?: given| stated)?(.+)"
)
_ONE_RATE = r"(?:\brate|\bfrequency|\blambda|λ\w{0,2})\b"
_ANOTHER_RATE = re.compile(
    r"\b(?:tolera|target|accept|allow|permi|requir|max|(?<!low )(?<!high )demand|spurious|nuisance|mitigated)\w*"
    r" (?:\w+ )?(?:rate|frequenc|λ)"
)
_WITH_ITS_FIGURE = re.compile(rf"{_ONE_RATE}(?:(?!\b(?:in|per|units?|values|data)\b|\bx ?\d)[^(\[/×*·\d])*\d(?! ?/)")


class Unit(NamedTuple):
    text: str = ""
    """What to write after a bare number."""
    scaled: bool = False
    """Whether the header has a power of ten, which may or may not be meant for a cell with its own unit."""
    assumed: bool = False
    """Whether that power stood alone, and was taken to be per hour."""


def _rate_unit(text: str) -> Unit | None:
    factor = _FACTOR.fullmatch(text)
    unit = re.sub(r"^1 ?/", "/", (factor["unit"] or "/h") if factor else text)
    if not re.match(r"/|[^\W\d]", unit) or re.match(r"[ex] ?[\d+-]", unit):
        return None
    per_hour = parse_rate(f"1 {unit}")
    if not factor:
        return Unit(unit)
    hours = {1: "1", 8760: "8760"}.get(round(1 / per_hour)) if 1e-5 < per_hour <= 1 else None
    return Unit(f"/{hours}e{factor['power']} h", True, not factor["unit"]) if hours else None


def one_unit(quantity: Quantity | None, text: str) -> Unit | None:
    with suppress(InputError):
        if quantity == "rate":
            return _rate_unit(text)
        if quantity == "duration" and (word := text.strip("/ .")).isalpha():
            parse_duration(f"1 {word}")
            return Unit(word)
    return Unit("%") if quantity == "fraction" and text in ("%", "percent", "per cent") else None


def parts_of(text: str) -> list[str]:
    return [part.strip() for part in PARTS.split(tidy(text[:200]).strip("*†:' ")) if part.strip() not in _NO_UNIT]


def _is_about_one_rate(line: str) -> bool:
    """Whether it is about another rate than the table's, or gives a figure, which must not be taken for a unit.

    >>> [_is_about_one_rate(each) for each in ("total λ: 1e-6/h", "demand rate per year", "failure rates: 1e-9/h")]
    [True, True, False]
    """
    return bool(_ANOTHER_RATE.search(line) or _WITH_ITS_FIGURE.search(line))


def unit_within(quantity: Quantity | None, title: str) -> str:
    """The part of a title over several columns that gives a unit to one of this quantity.

    >>> unit_within("rate", "Failure rates (FIT)"), unit_within("duration", "Failure rates (FIT)")
    ('fit', '')
    """
    if quantity == "rate" and re.search("[:=]", title) and _is_about_one_rate(tidy(title[:200])):
        return ""
    parts = [
        part for part in parts_of(title) if one_unit(quantity, part) or (quantity == "rate" and _SCALE.search(part))
    ]
    return ", ".join(re.sub(r"^(?:failure )?rates? ", "", part) for part in parts)


def read_unit(quantity: Quantity | None, *texts: str) -> Unit | None:
    """The unit that the rows of a header give together, or None if they hold anything else.

    >>> read_unit("rate", "(×10⁻⁶)", "[1/h]").text, read_unit("rate", "FIT = 1e-9/h").text
    ('/1e6 h', 'fit')
    """
    if not (parts := [part for text in texts for part in parts_of(text)]):
        return Unit()
    if whole := one_unit(quantity, " ".join(parts)):
        return whole
    units = [unit for part in parts if (unit := one_unit(quantity, part))]
    if len(units) == len(parts):
        parse = parse_rate if quantity == "rate" else parse_duration
        sizes = [1.0 if quantity == "fraction" else parse(f"1 {unit.text}") for unit in units]
        if isclose(min(sizes), max(sizes)):
            return min(units, key=lambda unit: unit.scaled)
    return None


def unit_in(quantity: Quantity, header: str) -> Unit | None:
    """The unit with which a header ends, whatever it begins with.

    >>> [unit and unit.text for unit in (unit_in("rate", h) for h in ("λ (FIT)", "λ (x10^-6/h)", "Rate"))]
    ['fit', '/1e6 h', None]
    """
    text = tidy(header[:200])
    for start in _START.finditer(text):
        # A factor that was not understood must not be dropped from the unit.
        if has_scale(text[: start.start()]):
            break
        if (unit := read_unit(quantity, text[start.start() :])) and unit.text and not unit.assumed:
            return unit
    return None


def _named_in(header: str) -> Unit | None:
    """The first unit of rates or power of ten anywhere in a header. It is too little to read the column by.

    >>> [unit and unit.text for unit in map(_named_in, ("λ (FPMH) at 40 °C", "λ (x10^-6)", "λ at 40 °C"))]
    ['fpmh', '/1e6 h', None]
    """
    text = tidy(header[:200])
    ends = [found.end() for found in re.finditer(r"\w+", text)]
    for start in (found.start() for found in _START.finditer(text)):
        for end in reversed([each for each in ends if each > start][:_MOST_WORDS]):
            if (unit := read_unit("rate", text[start:end])) and unit.text:
                return unit
    return None


def _per_year(power: Unit) -> Unit:
    """A power of ten that stood alone."""
    return Unit(power.text.replace("/1e", "/8760e"), scaled=True)


def _beside_header(proposal: Proposal, name: str, general: Unit) -> Unit:
    """What is said of all rates must not override a unit or a power of ten that is somewhere in a column's header."""
    column, size = proposal.columns[name], _size("rate", general)
    if not (named := _named_in(column.title)) or isclose(_size("rate", named), size):
        return general
    if named.assumed and isclose(size, 1):
        return named._replace(assumed=False)
    if named.assumed and isclose(size * HOURS_PER_YEAR, 1):
        return _per_year(named)
    proposal.doubt(f"column {column} is read in {quoted(general.text)}, and its header names another unit")
    return general


def has_scale(text: str) -> bool:
    return _SCALE.search(tidy(text)) is not None


def is_unit(text: str) -> bool:
    """Whether a cell only gives the unit of the header above it."""
    return bool(parts_of(text)) and any(read_unit(quantity, text) for quantity in get_args(Quantity))


def table_rate_unit(proposal: Proposal) -> Unit | None:
    """The unit of all rates that have none of their own: by the mapping, or by a line such as `All rates in FIT`."""
    if stated := proposal.mapping.rate_unit:
        if not (unit := read_unit("rate", stated)) or not unit.text or unit.assumed:
            raise invalid(f"{quoted(stated)} is not a unit of rates", "write it like `FIT`, `/h` or `/1e6 h`")
        return unit
    lines = (tidy(" ".join(filter(None, row.cells))[:200]).rstrip(".") for row in proposal.table.above)
    said = (_STATES_RATES.search(line) for line in lines if not _is_about_one_rate(line))
    units = {unit for found in said if found and (unit := unit_in("rate", found[1]))}
    return units.pop() if len(units) == 1 else None


def point_may_group(sheet: Sheet, figures: Sequence[str]) -> bool:
    """Whether `1.234` may be a thousand times what it seems: beside decimal commas, or with no comma as separator."""
    if any(re.match(r"[\d.]*,\d", cell) for cell in figures):
        return True
    shows_decimal_point = any(re.match(r"\d*\.\d", cell) and not _POINT_AND_THREE.match(cell) for cell in figures)
    return sheet.separator not in ("", ",") and not shows_decimal_point


def with_unit(text: str, unit: Unit, *, may_group: bool) -> str:
    """A cell as a study would hold it. Its own unit wins."""
    if may_group and (digits := _POINT_AND_THREE.match(text)):
        message = f"{quoted(text)} is ambiguous: in this table the point may mark decimals or thousands"
        raise invalid(message, f"write `{digits[1]}{digits[2]}` or `{digits[0]}e0`")
    if is_bare_number(text):
        return f"{text} {unit.text}".strip()
    if unit.scaled and re.match(r"[+-]?[.,]?\d", text):
        message = f"{quoted(text)} has a unit, and it is unclear whether the header's power of ten applies to it"
        raise invalid(message, "write the bare number, or take the power out of the header")
    return text


def rate_under(header: str, text: str, usual: Unit) -> float | None:
    """A cell that only serves for doubts, in its own unit, its header's or the usual one. None if it is no rate."""
    with suppress(InputError):
        return parse_rate(with_unit(text, unit_in("rate", header) or usual, may_group=False))
    return None


def _size(quantity: Quantity, unit: Unit) -> float:
    return PARSERS[quantity](f"1 {unit.text}")


def stated_unit(proposal: Proposal, name: str, quantity: Quantity, own: Unit | None) -> Unit | None:
    """By the mapping for this field, by its header, which gave `own`, or by what is said of all rates."""
    general = table_rate_unit(proposal) if quantity == "rate" else None
    stated, unit = proposal.mapping.rate_unit if general else "", general
    if name in proposal.mapping.units:
        if not (unit := read_unit(quantity, stated := proposal.mapping.units[name])) or unit.assumed:
            raise invalid(f"{quoted(stated)} is not a unit of {name}", f"write it like {_EXAMPLES[quantity]}")
        if quantity == "fraction":
            return unit
    if not own or not own.text:
        return _beside_header(proposal, name, general) if general and name not in proposal.mapping.units else unit
    if stated and unit and unit.text and not isclose(_size(quantity, own), _size(quantity, unit)):
        if own.assumed and _size(quantity, unit) == 1:
            return own
        message = f"its header states the unit {quoted(own.text)}, and the mapping {quoted(stated)}"
        proposal.fault(message, "correct one of them, or state no unit in the mapping", name=name)
    return own


def _likely_unit(quantity: Quantity, name: str, most: float) -> str:
    """Only ever offered as a guess."""
    if quantity == "rate":
        return "/year" if name.endswith("frequency") else "/h" if most < 1e-3 else "FIT"
    if quantity == "fraction":
        return "%" if most > 1 else "fraction"
    if name in ("response_time", "diagnostic_interval"):
        return "s"
    return "h" if most > 100 or name in ("mttr", "mrt", "test_duration") else "years" if most < 12 else "months"


def _doubt(quantity: Quantity, unit: Unit | None, text: str, number: float) -> tuple[str, str] | None:
    """Why a bare number cannot be read as it is, and how to mend its cell."""
    if quantity != "fraction":
        return None if unit and unit.text else (f"{quoted(text)} has no unit", "state it in the header")
    if unit and unit.text and 0 < number <= 1:
        message = f"{quoted(text)} under a `%` header is ambiguous: a spreadsheet stores {100 * number:g} % so"
        return message, f"write `{100 * number:g} %` or `{number:g} %` in the cell"
    is_percent = not (unit and unit.text) and 1 < number <= 100
    return (f"{quoted(text)} is not a fraction between 0 and 1", f"write `{number:g} %`") if is_percent else None


class Figures:
    """The cells of one column of figures. A unit that is missing is asked for once, when this is made."""

    def __init__(self, proposal: Proposal, name: str, quantity: Quantity, own: Unit | None = None) -> None:
        self.proposal, self.name, self.quantity = proposal, name, quantity
        column = proposal.columns[name]
        unit = stated_unit(proposal, name, quantity, own or unit_in(quantity, column.title))
        self.unit = unit or Unit()
        figures = [value for each in proposal.columns.values() for value in each.values[:200] if is_number(value)]
        self.may_group = point_may_group(proposal.table.sheet, figures)
        self.is_unclear = False
        if (quantity == "fraction" and name not in proposal.mapping.units) or not self.unit.text:
            self._ask_for_unit(unit)
        if self.unit.assumed:
            proposal.warn(f"column {column} names no unit of time, and is taken to be per hour")

    def _ask_for_unit(self, unit: Unit | None) -> None:
        proposal, bare = self.proposal, {}
        for row in proposal.table.body:
            if (text := proposal.cell(row, self.name)) not in bare:
                with suppress(InputError):
                    bare[text] = row, parse_number(text)
        for text, (row, number) in bare.items():
            if doubt := _doubt(self.quantity, unit, text, number):
                likely = _likely_unit(self.quantity, self.name, max(number for _, number in bare.values()))
                others = (unit_in("rate", column.title) for column in proposal.columns.values())
                beside = next((each.text for each in others if each and self.quantity == "rate"), "")
                is_first = self.quantity == "rate" and not beside and not proposal.mapping.units
                earlier = (fault.guess.rate_unit for fault in proposal.faults if fault.guess)
                general = TableMapping(rate_unit=next(filter(None, earlier), likely))
                guess = general if is_first else TableMapping(units={self.name: beside or likely})
                if self.quantity == "rate" and (named := _named_in(proposal.columns[self.name].title)):
                    is_yearly = named.assumed and self.name.endswith(("frequency", "risk"))
                    guess = TableMapping(units={self.name: (_per_year(named) if is_yearly else named).text})
                proposal.fault(doubt[0], f"{doubt[1]}, or give the unit of the column", row, self.name, guess)
                self.is_unclear = True
                return

    def written(self, text: str) -> str:
        """As a study would hold it. Raises `InputError` if it is no such figure."""
        PARSERS[self.quantity](whole := with_unit(text, self.unit, may_group=self.may_group))
        return whole

    def text(self, row: Row) -> str | None:
        """None for a blank cell, and once a fault is recorded."""
        text = "" if self.is_unclear else self.proposal.cell(row, self.name)
        return self.proposal.parsed(row, self.name, text, self.written) if text else None

    def doubt_if_rounded_away(self, row: Row, about: str = "") -> None:
        """A spreadsheet saves a CSV file as it is shown, so a small rate may have become `0.00`."""
        if re.fullmatch(r"0[.,]00+", text := self.proposal.cell(row, self.name)) and self.unit.text:
            most = Doubts(rate=parse_rate(f"5e-{len(text) - 1} {self.unit.text}"))
            message = f"a zero in column {self.proposal.columns[self.name]} may be a rate that was rounded away"
            self.proposal.doubt(message, row, most, about)

    def value(self, row: Row) -> float | None:
        return PARSERS[self.quantity](text) if (text := self.text(row)) else None
