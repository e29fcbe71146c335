"""A supplier's PFD or PFH beside the rates is not used, but it may show that λDU is higher than its cell says."""

import re
from collections.abc import Iterator, Mapping
from contextlib import suppress

from silcase.core.errors import InputError
from silcase.core.units import (
    HOURS_PER_YEAR,
    Hours,
    PerHour,
    is_bare_number,
    parse_duration,
    parse_fraction,
    parse_rate,
    tidy,
)
from silcase.formats.tables.devices.headers import QUANTITIES, RATES
from silcase.formats.tables.doubts import Doubts
from silcase.formats.tables.proposal import Proposal
from silcase.formats.tables.sheet import Row
from silcase.formats.tables.table import figure_in, figures_among
from silcase.formats.tables.units import PARSERS, Unit, unit_in
from silcase.methods.hardware.rates import from_any_two

_OF_THE_DEVICE = re.compile(
    r"^(?!.*(?:target|requir|budget|allow|limit|share|loop|\bsif\b|([2-9])oo\1)).*(?<![a-z])(?:pf[dh]|rrf)"
)
_TIME = re.compile(r"(?<![\w.,^-])(?:\d+(?:[.,]\d+)?|\d{1,3},\d{3}) ?-?[a-z]+")
_POWER = re.compile(r"(?:(?<![a-z])e|10\^?)-0?(\d+)")
_ESTIMATE = re.compile(r"^(?:[~≈]|ca\.|approx\.?) ?", re.IGNORECASE)
_DIGITS = re.compile(r"[\d.,]+")
_SHORTEST_INTERVAL: Hours = 168
_USUAL_REPAIR: Hours = 8
_GREATEST_PFH: PerHour = 1e-2
_LEAST_PFD = 1e-5
"""Under a header that names both, a smaller figure is the PFH."""
_AGREEMENT = 0.02


def _rounding(text: str) -> float:
    """Half of the last digit, as a share of the figure.

    >>> [_rounding(text) for text in ("2e-4", "1,0E-04", "500 fit", "0")]
    [0.25, 0.05, 0.001, 0.0]
    """
    digits = _DIGITS.match(text)
    whole = int(re.sub(r"\D", "", digits[0]) or 0) if digits else 0
    return 0.5 / whole if whole else 0.0


def _interval_in(title: str) -> Hours | None:
    """Of a header such as `PFD (T1 = 1 year, MTTR = 8 h)`."""
    found = []
    for text in _TIME.findall(title):
        with suppress(InputError):
            found.append(parse_duration(re.sub(r",(?=\d{3})", "", text).replace("-", " ")))
    return min((each for each in found if each >= _SHORTEST_INTERVAL), default=None)


def _figure_and_remark(cell: str, worse: str) -> tuple[str, str]:
    """A footnote or an interval may follow the figure. A bound counts only with one of the signs in `worse`.

    >>> [_figure_and_remark(cell, ">") for cell in ("> 5e-6 /h", "2e-2 @ 1 year", "2e-2*", "< 0.1")]
    [('5e-6 /h', ''), ('2e-2', '@ 1 year'), ('2e-2', '*'), ('', '')]
    """
    cell = _ESTIMATE.sub("", cell).lstrip(f"{worse}= ")
    text, _, remark = (each.strip() for each in cell.partition("("))
    if figure_in(text) is not None:
        return text, remark
    first = next(iter(figures_among(cell)), "")
    # A whole number may begin a footnote, a vote or a date.
    if tidy(cell).startswith(first) and first and (not first.isdigit() or not cell[len(first) :].strip("*†‡ ")):
        return first, tidy(cell).removeprefix(first).strip()
    return "", ""


def _dangerous(given: Mapping[str, float]) -> tuple[PerHour, PerHour]:
    """λDU and λDD. One that the row leaves open is 0."""
    found = from_any_two(*map(given.get, ("lambda_du", "lambda_dd", "lambda_d", "dc")))
    return found or (given.get("lambda_du", 0.0), given.get("lambda_dd", 0.0))


def _by_pfd(pfd: float, interval: Hours, given: Mapping[str, float]) -> PerHour:
    """λDU from PFD = λDU·(PTC·T1/2 + (1 − PTC)·T2/2 + MRT) + λDD·MTTR, as for one channel [IEC61508-6].

    >>> f"{_by_pfd(4.388e-3, 8760, {'lambda_du': 1e-7, 'mttr': 8}):.3e}"
    '1.000e-06'
    """
    repair, coverage = given.get("mttr", _USUAL_REPAIR), given.get("test_coverage", 1.0)
    hidden = coverage * interval + (1 - coverage) * max(given.get("mission", 0.0), interval)
    return (pfd - _dangerous(given)[1] * repair) / (hidden / 2 + given.get("mrt", repair))


class StatedFigures:
    """The columns of one table that hold a PFD, its inverse or a PFH. `unit` is that of its rates."""

    def __init__(self, proposal: Proposal, unit: Unit) -> None:
        self.proposal, self.unit = proposal, unit
        self.titles = {column: tidy(column.title) for column in proposal.spare(_OF_THE_DEVICE)}
        self.intervals = {column: _interval_in(title) for column, title in self.titles.items()}

    def _implied(self, row: Row, given: Mapping[str, float]) -> Iterator[tuple[str, PerHour, float]]:
        """Each column with the λDU that it implies, and the rounding of its cell."""
        for column, title in self.titles.items():
            text, remark = _figure_and_remark(row.cell(column.index), "<≤" if "rrf" in title else ">≥")
            if not (figure := figure_in(text)):
                continue
            power = _POWER.search(title)
            figure *= 10.0 ** -int(power[1]) if power else 1
            with suppress(InputError):
                if "pfh" in title and ("pfd" not in title or figure < _LEAST_PFD):
                    yield str(column), self._pfh(text, title, figure), _rounding(text)
                else:
                    stated = _interval_in(tidy(remark)) or self.intervals[column]
                    interval = stated or given.get("proof_test") or HOURS_PER_YEAR
                    pfd = parse_fraction(f"{text} %") if "%" in title and is_bare_number(text) else figure
                    pfd = 1 / pfd if "rrf" in title and pfd > 1 else pfd
                    yield str(column), _by_pfd(pfd, interval, given), _rounding(text)

    def _pfh(self, text: str, title: str, figure: float) -> PerHour:
        """With no unit it is per hour, or, if it is too great for that, in the unit of the rates."""
        if not is_bare_number(text):
            return parse_rate(text)
        if unit := unit_in("rate", title):
            return parse_rate(f"{text} {unit.text}")
        return figure if figure < _GREATEST_PFH else parse_rate(f"{text} {self.unit.text}")

    def compare(self, row: Row, cells: Mapping[str, str]) -> None:
        """`cells` are the row's, as a study would hold them."""
        if not self.titles:
            return
        given = {key: PARSERS[QUANTITIES[key]](text) for key, text in cells.items() if key in QUANTITIES}
        written = cells.get("lambda_du") or cells.get("lambda_d", "")
        most = _dangerous(given)[0] * (1 + _rounding(written) + _AGREEMENT)
        for column, implied, rounding in self._implied(row, given):
            message = f"column {column} implies a higher λDU than the rates give"
            if cells.keys().isdisjoint(RATES):
                # The rates stand elsewhere and may well agree, so this is no warning.
                least = Doubts(undetected=implied * (1 - rounding) / (1 + _AGREEMENT))
                self.proposal.note_doubt(message, row, least, cells["name"])
            elif implied * (1 - rounding) > most:
                self.proposal.doubt(message, row, Doubts(undetected=implied), cells["name"])
