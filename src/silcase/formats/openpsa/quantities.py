"""Values with their dimension, and whether a factor such as 8760 is the model's own conversion of a unit.

A parameter goes into hours as soon as it is read. A quantity remembers that, so that it can be undone where the model
turns out to convert by itself. Only the place where a value is used can tell, since 8760 may also be a time in hours.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import combinations

from silcase.core.errors import InputError, quoted
from silcase.core.units import HOURS_PER_YEAR
from silcase.formats.openpsa.elements import Element
from silcase.formats.openpsa.varying import Value, as_varying
from silcase.methods.trees.computed import Computed
from silcase.methods.trees.periodic import Clock

YEAR, BILLION = float(HOURS_PER_YEAR), 1e9
MOST_YEARS = 100
"""No mission or test interval lasts longer, so a greater time with no unit is in hours."""

_MOST_KEPT = 10
"""Of factors and of parameters. Parameters that square each other would double them at every step."""


@dataclass(frozen=True, slots=True)
class Unit:
    """The power of time, and the powers of 8760 and 1e9 by which silcase has multiplied the number as written."""

    time: float = 0
    years: float = 0
    billions: float = 0

    @property
    def in_hours(self) -> bool:
        return not self.years and not self.billions

    @property
    def scale(self) -> float:
        return math.pow(YEAR, self.years) * math.pow(BILLION, self.billions)

    def times(self, other: "Unit", power: float) -> "Unit":
        return Unit(
            self.time + power * other.time, self.years + power * other.years, self.billions + power * other.billions
        )


HOURS, YEARS = Unit(1), Unit(1, 1)
TIME_UNITS = {"hours": HOURS, "hours-1": Unit(-1), "years": YEARS, "years-1": Unit(-1, -1), "fit": Unit(-1, 0, -1)}


@dataclass(frozen=True, slots=True)
class Quantity:
    value: Value
    unit: Unit | None = None
    """None if no part of it states a unit."""
    factors: tuple[float, ...] = ()
    """The numbers with no unit that multiply it, a divisor as its reciprocal."""
    whole_years: float = 0
    """How many more of its multipliers than of its divisors are 8760 `hours`."""
    converted: tuple[Element, ...] = ()
    """The parameters in it that silcase has converted."""
    suspect: Element | None = None
    """A product of such a parameter and what looks like a conversion."""
    doubt: InputError | None = None
    """Why its unit cannot be read. A value that nothing uses refuses no model, so it is raised late."""
    has_multiplied_term: bool = False
    """Whether `may_hold_a_time` is true of a part, whose factors a sum does not keep."""
    hides_short_time: bool = False
    """Whether a sum, a remainder or a power in it took a number with no unit for hours, though it could be years."""

    @property
    def may_hold_a_time(self) -> bool:
        """Whether a number with no unit multiplies it that can be a time in hours."""
        return self.has_multiplied_term or any(factor > 1 for factor in self.factors)

    @property
    def known(self) -> Unit:
        return self.unit or Unit()

    @property
    def holds_hours(self) -> bool:
        """Whether one of its factors is too great to be a time in years."""
        return any(factor > MOST_YEARS for factor in self.factors)

    def scaled(self, factor: float) -> "Quantity":
        value = self.value
        if isinstance(value, Clock):
            return replace(self, value=replace(value, speed=value.speed * factor, start=value.start * factor))
        if isinstance(value, float):
            return replace(self, value=value * factor)
        return self if factor == 1 else replace(self, value=Computed("mul", (as_varying(value), float(factor))))


def is_near(number: float, target: float) -> bool:
    """The tolerance lets a year have 52 weeks, 365.25 days or 366 days."""
    return math.isclose(number, target, rel_tol=0.003)


def looks_like_conversion(value: Value) -> bool:
    return isinstance(value, float) and any(is_near(value, each) for each in (YEAR, 1 / YEAR, BILLION, 1 / BILLION))


def plain(value: Value, parts: Sequence[Quantity] = ()) -> Quantity:
    """A value with no unit, worked out from `parts`."""
    size = abs(value) if isinstance(value, float) else 0
    factors: tuple[float, ...] = (size,) if size not in (0, 1) else ()
    if is_near(size, YEAR / BILLION):
        factors = (YEAR, size / YEAR)
    elif is_near(size, BILLION / YEAR):
        factors = (1 / YEAR, size * YEAR)
    if not parts:
        return Quantity(value, None, factors)
    converted = tuple(dict.fromkeys(each for part in parts for each in part.converted))[:_MOST_KEPT]
    doubt = next((part.doubt for part in parts if part.doubt), None)
    multiplied = any(part.may_hold_a_time for part in parts if part.unit)
    short = any(part.hides_short_time for part in parts)
    return Quantity(
        value, None, factors, converted=converted, doubt=doubt, has_multiplied_term=multiplied, hides_short_time=short
    )


def product(value: Value, parts: Sequence[Quantity], powers: Sequence[float]) -> Quantity:
    """The quantity whose `value` is the product of `parts`, each raised to its power."""
    unit, factors, whole_years = None, [], 0.0
    for part, power in zip(parts, powers, strict=True):
        if part.unit:
            unit = (unit or Unit()).times(part.unit, power)
        factors += [factor**power for factor in part.factors if abs(power * math.log10(factor)) < 100]
        whole_years += power * part.whole_years
    if len(factors) > _MOST_KEPT:
        factors = sorted(factors, key=lambda factor: (not looks_like_conversion(factor), -abs(math.log(factor))))
    suspect = next((part.suspect for part in parts if part.suspect), None)
    return replace(
        plain(value, parts), unit=unit, factors=tuple(factors[:_MOST_KEPT]), whole_years=whole_years, suspect=suspect
    )


def without_conversion(factors: tuple[float, ...], conversion: float) -> tuple[float, ...] | None:
    """The other factors, if some of them make the conversion, as 365 and 24 do, or 4380 with the half of λT/2."""
    for size in (1, 2, 3):
        for chosen in combinations(range(len(factors)), size):
            # Each must be a good part of the way, or a small factor could complete another by chance.
            alike = all(math.log(factors[index]) / math.log(conversion) > 0.2 for index in chosen)
            if alike and is_near(math.prod(factors[index] for index in chosen), conversion):
                return tuple(factor for index, factor in enumerate(factors) if index not in chosen)
    if is_near(conversion, YEAR) or is_near(conversion, 1 / YEAR):
        for index, factor in enumerate(factors):
            if is_near(2 * factor, conversion):
                return (*factors[:index], 0.5, *factors[index + 1 :])
    return None


def _is_share_of_a_year(quantity: Quantity, time: float | None) -> bool:
    """Whether a divisor of 8760 is itself a time, as in a rate times 2000 h of operation / 8760."""
    if time is None or quantity.known.time < time:
        return False
    hours = (factor for factor in quantity.factors if MOST_YEARS < factor < YEAR and not is_near(factor, YEAR))
    return quantity.known.time > time or any(hours)


def unconverted(quantity: Quantity, time: float | None) -> Quantity:
    """Undo each conversion that the model makes by itself. `time` is the power of time that is wanted, if known."""
    result = quantity
    while (unit := result.known).billions:
        way = math.copysign(1, unit.billions)
        if (rest := without_conversion(result.factors, BILLION**way)) is None:
            break
        result = replace(result.scaled(BILLION**-way), unit=unit.times(Unit(0, 0, 1), -way), factors=rest)
    while (unit := result.known).years:
        way = math.copysign(1, unit.years)
        rest = without_conversion(result.factors, YEAR**way)
        if rest is not None and not (way < 0 and _is_share_of_a_year(result, time)):
            result = replace(result, unit=unit.times(Unit(0, 1), -way), factors=rest)
        elif way * result.whole_years > 0 and way * (unit.time - (way if time is None else time)) > 0:
            result = replace(result, unit=unit.times(YEARS, -way), whole_years=result.whole_years - way)
        else:
            break
        result = result.scaled(YEAR**-way)
    if result is not quantity and result.known.in_hours:
        # A number with no unit that was added to it has gone through the same conversion, so its unit is clear too.
        doubt = None if isinstance(result.doubt, UnclearTermError) else result.doubt
        return replace(result, converted=(), suspect=None, doubt=doubt)
    return result


class UnclearTermError(InputError):
    """A number with no unit beside one in years or FIT, in a sum. What the model does with the sum may settle it."""


def unclear(element: Element, quantity: Quantity, what: str) -> InputError:
    hint = "give each time and rate a `parameter` with a `unit`, such as `hours` or `years`"
    if not quantity.converted:
        return element.fault(f"the unit is ambiguous: {what}", hint)
    source = quantity.converted[0]
    return element.fault(f"{quoted(source.name)} is in `{source.attributes['unit']}`, and {what}", hint)


def checked(quantity: Quantity, time: float) -> Quantity:
    """With a doubt if it holds a conversion that fits neither its unit nor a time that it lacks."""
    unexplained = math.prod(filter(looks_like_conversion, quantity.factors))
    if quantity.doubt or not quantity.suspect or quantity.known.time != time or is_near(unexplained, 1):
        return quantity
    if unexplained < 1 and _is_share_of_a_year(quantity, time):
        return quantity
    message = f"`{quantity.suspect.tag}` seems to convert a unit, but its factor does not fit the units in it"
    return replace(quantity, doubt=quantity.suspect.fault(message, "correct the factor or the parameter's `unit`"))


def settled(element: Element, quantity: Quantity, time: float = 0) -> Quantity:
    """The quantity in hours, where the power `time` is wanted. Its plain factors must hold any time that it lacks."""
    if quantity.unit is None:
        return quantity
    result = checked(unconverted(quantity, time), time)
    if result.known.years < 0 and result.known.time < time and not result.holds_hours and not result.doubt:
        doubt = unclear(element, result, "the time that goes with it has no unit: it may be in hours or in years")
        result = replace(result, doubt=doubt if result.value != 0 else None)
    return result


def probability(element: Element, quantity: Quantity) -> Quantity:
    result = settled(element, quantity)
    if result.unit == Unit() and {each.attributes["unit"].lower() for each in result.converted} == {"years", "years-1"}:
        # The two conversions cancel.
        result = replace(result, converted=())
    if result.doubt and not quantity.doubt and result.known == TIME_UNITS["years-1"]:
        has_time = any(factor > 1 for factor in result.factors)
        if has_time and isinstance(result.value, float) and result.value * YEAR > 1:
            # In years it would be no probability, which leaves one reading.
            return replace(result, doubt=None)
    return result


def as_written_in(quantity: Quantity, unit: Unit) -> Quantity | None:
    """The quantity in `unit`, if the model's factors bring it there, as 1/8760 brings hours to years."""
    # Its ratio to one `unit`, but for the size, which stays in hours.
    ratio = quantity.known.times(unit, -1)
    start = replace(quantity, unit=ratio if quantity.unit else replace(ratio, time=0))
    found = unconverted(start, 0)
    return replace(found, unit=unit) if found is not start and found.known.in_hours else None


def declared(element: Element, quantity: Quantity, unit: Unit) -> Quantity:
    """The value of a parameter that states its unit."""
    own = () if unit.in_hours else (element,)
    if quantity.unit is None:
        is_year = unit == HOURS and isinstance(quantity.value, float) and is_near(quantity.value, YEAR)
        value = quantity.scaled(unit.scale).value
        return Quantity(
            value, unit, whole_years=int(is_year), converted=own or quantity.converted, doubt=quantity.doubt
        )
    inner = unconverted(quantity, unit.time)
    if inner.unit == unit and not unit.in_hours:
        result = checked(inner, unit.time)
        result = replace(result, converted=(), doubt=None) if isinstance(result.doubt, UnclearTermError) else result
    elif not unit.in_hours and (found := as_written_in(inner, unit)):
        result = found
    else:
        result = settled(element, inner, unit.time)
        # As in a rate per hour times the hours of operation in a year, which the parameter then calls `years-1`.
        counts_a_year = inner.known.in_hours and inner.holds_hours and unit.years < 0
        if inner.known.time != unit.time or counts_a_year:
            result = result.scaled(unit.scale)
    whole_years = result.whole_years if unit.in_hours and not result.factors else 0
    return Quantity(result.value, unit, (), whole_years, own or result.converted, doubt=result.doubt)
