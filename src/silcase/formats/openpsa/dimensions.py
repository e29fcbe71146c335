"""How each operation brings its arguments to one unit, and which unit its result has."""

import math
from collections.abc import Callable, Sequence
from dataclasses import replace

from silcase.formats.openpsa.elements import Element
from silcase.formats.openpsa.quantities import (
    HOURS,
    MOST_YEARS,
    YEAR,
    YEARS,
    Quantity,
    UnclearTermError,
    Unit,
    as_written_in,
    checked,
    looks_like_conversion,
    plain,
    product,
    settled,
    unclear,
    unconverted,
    without_conversion,
)
from silcase.formats.openpsa.varying import BUILT_INS, Value

Evaluate = Callable[[list[Value]], Value]

_SUMS = ("add", "sub", "min", "max", "mean", "mod", "uniform-deviate")
_COMPARISONS = ("eq", "df", "lt", "gt", "leq", "geq")
_POWERS_OF_TIME = {
    ("exponential", 2): (-1,),
    ("glm", 4): (0, -1, -1),
    ("weibull", 4): (1, 0, 1),
    ("periodic-test", 4): (-1, 1, 1),
    ("periodic-test", 5): (-1, -1, 1, 1),
    ("periodic-test", 11): (-1, -1, -1, 1, 1, 0, 1, 0, 0, 0),
}
"""Of each argument before the time, by the law and its number of arguments."""
_LEAST_PER_YEAR = 1e-4
"""A smaller rate with no unit is per hour."""
_HOURS_IN = (YEAR, 730.0, 168.0, 24.0)
"""A year, a month, a week and a day."""


def operate(element: Element, parts: list[Quantity], evaluate: Evaluate) -> Quantity:
    """The result of the operation `element`, of which `evaluate` does the arithmetic."""
    tag = element.tag

    def of(arguments: Sequence[Quantity]) -> Value:
        return evaluate([each.value for each in arguments])

    if tag in ("mul", "div", "gamma-deviate"):
        return _product(element, parts, of)
    if tag in ("neg", "abs", "normal-deviate") or (tag == "lognormal-deviate" and len(parts) == 3):
        return replace(parts[0], value=of(parts))
    if tag in _SUMS:
        return _sum(element, parts, of)
    if tag == "histogram":
        bounds, common = _in_one_unit(element, [parts[0], *parts[1::2]])
        parts = [bounds[0], *(each for pair in zip(bounds[1:], parts[2::2], strict=True) for each in pair)]
        return replace(common, value=of(parts))
    if tag in ("ite", "switch"):
        sides, common = _in_one_unit(element, parts[1:])
        return replace(common, value=of([parts[0], *sides]), doubt=parts[0].doubt or common.doubt)
    if tag in _COMPARISONS:
        terms, common = _in_one_unit(element, parts)
        # Nothing that is done with a truth value can settle the units that were compared.
        doubt = common.doubt and unclear(element, common, "what it is compared with has no clear unit")
        return replace(plain(of(terms), terms), doubt=doubt)
    if tag in ("pow", "sqrt") and parts[0].unit:
        parts = [unconverted(parts[0], None), *(settled(element, part) for part in parts[1:])]
        power = parts[1].value if tag == "pow" else 0.5
        return product(of(parts), parts, [power if isinstance(power, float) else 0, 0][: len(parts)])
    if tag in ("ceil", "floor") and parts[0].unit:
        part = unconverted(parts[0], None)
        scale = part.known.scale if part.known.time and abs(part.known.years) + abs(part.known.billions) == 1 else 1
        return replace(part, value=of([part.scaled(1 / scale)])).scaled(scale)
    if tag in BUILT_INS:
        parts = _law_arguments(element, parts)
    elif tag in ("log", "log10", "not", "and", "or"):
        parts = [unconverted(part, None) for part in parts]
    else:
        parts = [settled(element, part) for part in parts]
    result = plain(of(parts), parts)
    if tag == "pow" and _is_short(parts[0]) and parts[1].value in (2, 3, 4) and result.holds_hours:
        return replace(result, hides_short_time=True)
    return result


def _product(element: Element, parts: list[Quantity], of: Callable[[Sequence[Quantity]], Value]) -> Quantity:
    powers = [-1 if index and element.tag == "div" else 1 for index in range(len(parts))]
    if sum(bool(part.known.years) for part in parts) > 1:
        # Their years may cancel, after which nothing would show which of them the model has converted.
        parts = [unconverted(part, part.known.years) if part.known.years else part for part in parts]
    result = product(of(parts), parts, powers)
    is_suspect = result.converted and any(looks_like_conversion(part.value) for part in parts)
    return replace(result, suspect=element) if is_suspect else result


def _sum(element: Element, parts: list[Quantity], of: Callable[[Sequence[Quantity]], Value]) -> Quantity:
    terms, common = _in_one_unit(element, parts)
    result = replace(common, value=of(terms))
    # Beside a long time, a small number is a repair time in hours. Otherwise it may be a test interval in years.
    is_brief = element.tag == "mod" or (isinstance(result.value, float) and result.value <= MOST_YEARS)
    if common.unit == HOURS and is_brief and any(map(_is_short, terms)):
        result = replace(result, hides_short_time=True)
    if not common.known.in_hours:
        return result
    # A conversion that the terms share, as in t₁/8760 + t₂/8760, is that of their sum.
    stated = [term for term in terms if term.unit]
    for conversion in (1 / YEAR, YEAR) if stated else (1 / YEAR,):
        found = [without_conversion(term.factors, conversion) is not None for term in stated or terms]
        if all(found) if stated else any(found):
            return replace(result, factors=(conversion,))
    return result if stated else plain(result.value, terms)


def _in_one_unit(element: Element, parts: list[Quantity]) -> tuple[list[Quantity], Quantity]:
    """The terms of a sum or a comparison, and a quantity that has their common unit."""
    time = next((part.known.time for part in parts if part.unit and not part.factors), None)
    terms = [unconverted(part, time) for part in parts]
    stated = [term for term in terms if term.unit]
    if len({term.known.time for term in stated}) > 1:
        # The terms can agree only if plain factors hold the time that some of them lack.
        time = min((term.known.time for term in stated), key=abs)
        terms = [settled(element, term, time) for term in terms]
        return terms, replace(plain(0.0, terms), unit=Unit(time))
    terms = [checked(term, term.known.time) if time is not None else term for term in terms]
    in_hours = Unit(stated[0].known.time) if stated else None
    others = {term.known for term in stated if not term.known.in_hours}
    if len(others) != 1 or any(term.known.years < 0 and term.holds_hours for term in stated):
        return terms, replace(plain(0.0, terms), unit=in_hours)
    (unit,) = others
    terms = [term if term.unit == unit else as_written_in(term, unit) or term for term in terms]
    apart = [term for term in terms if term.unit != unit and term.value != 0]
    common = replace(plain(0.0, terms), unit=unit)
    if not apart:
        return terms, common
    if not unit.time or any(term.unit or _is_in_hours(term.value, unit) for term in apart):
        return terms, replace(common, unit=in_hours)
    doubt = unclear(element, common, f"`{element.tag}` joins it to a number with no unit, which may be in hours or not")
    terms = [term if term.unit else term.scaled(unit.scale) for term in terms]
    return terms, replace(common, doubt=common.doubt or UnclearTermError(*doubt.problems))


def _is_in_hours(value: Value, beside: Unit) -> bool:
    """Whether a number with no unit is of a size that is not credible in the unit `beside` it."""
    if not isinstance(value, float):
        return True
    if beside.billions:
        return abs(value) <= 1
    return abs(value) > MOST_YEARS if beside.time > 0 else abs(value) < _LEAST_PER_YEAR


def _law_arguments(element: Element, parts: list[Quantity]) -> list[Quantity]:
    """All in hours or all in years. An argument with no unit has that of the law's time."""
    if (powers := _POWERS_OF_TIME.get((element.tag, len(parts)))) is None:
        return parts
    clock = unconverted(parts[-1], 1)
    given = [
        unconverted(part, power) if power else settled(element, part)
        for part, power in zip(parts, powers, strict=False)
    ]
    if clock.known.in_hours and all(part.known.in_hours for part in given):
        return [*(checked(part, power) for part, power in zip(given, powers, strict=True)), checked(clock, 1)]
    timed = [(part, power) for part, power in zip(given, powers, strict=True) if power and part.value != 0]
    if _runs_in_years(clock, timed):
        given = [_in_years(part, power) if power else part for part, power in zip(given, powers, strict=True)]
        return [*given, _as_written(clock)]
    if clock.unit == YEARS:
        given = [
            (as_written_in(part, Unit(power, power)) if power else None) or part
            for part, power in zip(given, powers, strict=True)
        ]
        times = [part for part, power in zip(given, powers, strict=True) if power > 0 and part.unit is None]
    else:
        times = [clock] if clock.known.time != 1 and any(part.known.years * power > 0 for part, power in timed) else []
    clock = checked(clock, 1)
    if any(part.value != 0 for part in times) and not any(map(_is_long, times)):
        what = f"a time of this `{element.tag}` has no unit: it may be in hours or in years"
        clock = replace(clock, doubt=unclear(element, plain(0.0, [*given, clock]), what))
    return [*(checked(part, power) for part, power in zip(given, powers, strict=True)), clock]


def _is_long(time: Quantity) -> bool:
    return isinstance(time.value, float) and time.value > MOST_YEARS


def _is_short(time: Quantity) -> bool:
    return time.unit is None and isinstance(time.value, float) and 0 < time.value <= MOST_YEARS


def _runs_in_years(clock: Quantity, timed: list[tuple[Quantity, int]]) -> bool:
    if clock.unit == YEARS:
        stated = [part.known.years == power or as_written_in(part, Unit(power, power)) for part, power in timed]
        bare = [(part, power) for (part, power), found in zip(timed, stated, strict=True) if not found]
        return any(stated) and not any(part.unit or (power > 0 and _is_long(part)) for part, power in bare)
    for part, power in timed if clock.known.in_hours else ():
        # The conversion may be split between the two, as in a rate / 365 and a time / 24.
        own = tuple(factor for factor in part.factors if not looks_like_conversion(factor))
        ratio = product(1.0, [replace(part, factors=own, whole_years=0), clock], [-power, 1])
        divisors = tuple(factor for factor in ratio.factors if factor < 1)
        if part.known.years == power and not unconverted(replace(ratio, factors=divisors), 0).known.years:
            return True
    return False


def _as_written(quantity: Quantity) -> Quantity:
    doubt = None if isinstance(quantity.doubt, UnclearTermError) else quantity.doubt
    converted = quantity.converted if quantity.known.billions else ()
    return replace(quantity.scaled(math.pow(YEAR, -quantity.known.years)), converted=converted, doubt=doubt)


def _in_years(part: Quantity, power: int) -> Quantity:
    """A time or rate in hours is converted, unless the model does that: to years, or to days on the way."""
    steps = (without_conversion(part.factors, hours**-power) for hours in _HOURS_IN)
    converts = part.whole_years * power < 0 or any(rest is not None for rest in steps)
    if part.unit is None or part.known.years or converts:
        return _as_written(part)
    return part.scaled(YEAR**-power)
