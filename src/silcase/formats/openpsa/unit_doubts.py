"""Expressions that can be read, but whose units or factors suggest that a far higher probability was meant."""

from collections.abc import Iterator, Sequence
from contextlib import suppress

from silcase.core.errors import InputError, quoted
from silcase.core.units import Doubted, parse_failure_rate
from silcase.formats.openpsa.elements import Element
from silcase.formats.openpsa.quantities import (
    BILLION,
    MOST_YEARS,
    TIME_UNITS,
    YEAR,
    Quantity,
    is_near,
    looks_like_conversion,
    product,
    unconverted,
    without_conversion,
)
from silcase.formats.openpsa.varying import as_varying
from silcase.methods.trees.computed import Computed
from silcase.methods.trees.periodic import Clock, ages

_PLACES: dict[tuple[str, int], tuple[int, int | None, int | None]] = {
    ("exponential", 2): (0, None, None),
    ("glm", 4): (1, 2, None),
    ("periodic-test", 4): (0, None, 1),
    ("periodic-test", 5): (0, 1, 2),
    ("periodic-test", 11): (0, 2, 3),
}
"""Of the failure rate, the repair rate and the test interval, by the law and its number of arguments."""
_PARTS_OF_A_YEAR = (12, 52, 360, 365, 730)
"""Months, weeks and days, the last with the half of λT/2."""
_LEAST_SHARE_OF_YEARLY, _LEAST_SHARE_OF_FIT = 1 / 4000, 1e-5
"""A smaller factor is hardly a β or what diagnostics miss. It may be a year of 8000 h, or 1e9 merged with a number."""


def of_parameter(parameter: Element, unit: str, given: Quantity) -> Iterator[str]:
    """Its number is doubted as one in a study would be, and so is a conversion to hours that its unit denies."""
    written = {"years-1": "/year", "fit": "FIT"}.get(unit)
    if written and given.unit is None and isinstance(given.value, float):
        with suppress(InputError):
            if isinstance(parse_failure_rate(f"{given.value!r} {written}"), Doubted):
                yield f"{quoted(parameter.name)} is {given.value:g} in `{unit}`, so low that it may be meant per hour"
    if given.unit is None and unit in ("years", "years-1") and parameter.children[0].tag not in ("float", "int"):
        rest = without_conversion(given.factors, TIME_UNITS[unit].scale)
        # A rate times 2000 / 8760 is one for 2000 hours of operation a year.
        if rest is not None and not (unit == "years-1" and any(MOST_YEARS < each < YEAR for each in rest)):
            yield f"{quoted(parameter.name)} is converted from `{unit}`, but its own factor of 8760 may do that already"


def of_divisors(quantity: Quantity, time: float = 0) -> Iterator[str]:
    """A rate that silcase converts, although the model may do so too. `time` is the power of time that is wanted."""
    found = unconverted(quantity, time)
    unit = found.known
    least = _LEAST_SHARE_OF_YEARLY if unit.years < 0 else _LEAST_SHARE_OF_FIT if unit.billions < 0 else 0
    # In a rate · 180 / 365, the 180 that is read in hours may be days.
    lacks_its_time = unit.years < 0 and unit.time < time and found.holds_hours
    for factor in found.factors:
        counts_days = lacks_its_time and any(is_near(1 / factor, each) for each in _PARTS_OF_A_YEAR)
        if counts_days or (factor < least and not looks_like_conversion(factor)):
            yield f"a rate is converted to hours, but its division by {1 / factor:g} may be meant as that conversion"


def of_exposure(quantity: Quantity) -> Iterator[str]:
    """A rate times a time, which the model scales down although their units agree."""
    yield from of_divisors(quantity)
    found = unconverted(quantity, 0)
    # A greater factor is the conversion back, or hours of operation in a year.
    if not found.unit or found.known.years or found.known.time > 0 or found.holds_hours:
        return
    for conversion in (YEAR, BILLION):
        if without_conversion(found.factors, 1 / conversion) is not None:
            yield f"the division by {conversion:g} is taken as written, but the rate's unit needs no such conversion"


def _is_converted_from_years(quantity: Quantity) -> bool:
    return any(each.attributes["unit"].lower().startswith("years") for each in quantity.converted)


def of_probability(quantity: Quantity) -> Iterator[str]:
    yield from of_exposure(quantity)
    if quantity.hides_short_time and _is_converted_from_years(quantity):
        yield f"a time of {MOST_YEARS} or less has no unit and is read in hours, but other values are in years"
    if quantity.known.time < 0 and quantity.value != 0 and not quantity.may_hold_a_time:
        yield "a rate with no time is taken as a probability, which is that of failing within one hour"


def of_mean(quantity: Quantity) -> Iterator[str]:
    """λ·t/2 and (λ·t)²/3 are means already, if the mission time t stands for the test interval."""
    if not isinstance(value := quantity.value, Clock | Computed) or not ages(as_varying(value)):
        return
    for divisor in (2, 3):
        if any(is_near(divisor * factor, 1) for factor in unconverted(quantity, None).factors):
            yield f"the mission time is divided by {divisor}, which may give a mean already, but is averaged again"


def _bare(parts: Sequence[Quantity], place: int | None) -> float:
    """The argument, if it is a number with no unit, and else 0."""
    part = None if place is None else parts[place]
    return part.value if part and part.unit is None and isinstance(part.value, float) else 0.0


def of_law(law: Element, parts: Sequence[Quantity], result: Quantity) -> Iterator[str]:
    if law.tag == "weibull" and parts[0].unit:
        yield from of_exposure(product(1.0, [parts[0], parts[-1]], [-1, 1]))
    if (places := _PLACES.get((law.tag, len(parts)))) is None:
        return
    rate, repair, interval = parts[places[0]], _bare(parts, places[1]), _bare(parts, places[2])
    if rate.unit and not any(part.known.years for part in parts if part is not rate):
        yield from of_exposure(product(1.0, [rate, parts[-1]], [1, 1]))
    else:
        yield from of_divisors(rate, -1)
    if _is_converted_from_years(result):
        if 0 < interval <= MOST_YEARS:
            yield f"the test interval {interval:g} has no unit and is read in hours, but other arguments are in years"
        if repair >= 1:
            yield f"the repair rate {repair:g} has no unit and is read per hour, but other arguments are in years"
