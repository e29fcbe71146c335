"""Expressions of the mission time, as laws. One that is not exactly a known law is kept as it is written."""

import math
from dataclasses import dataclass, replace

from silcase.core.units import Hours
from silcase.formats.openpsa.arithmetic import OPERATIONS
from silcase.formats.openpsa.elements import Element
from silcase.methods.trees.computed import Computed, Time
from silcase.methods.trees.imperfect_test import ImperfectTest
from silcase.methods.trees.laws import MAX_TESTS, Constant, Exponential, Law, Share
from silcase.methods.trees.periodic import AnyOf, Clock, Clocked, FailedAtStart, PeriodicTest, Weibull, followed_for

MAX_PARTS = 100
SMALLEST, LARGEST = 1e-100, 1e15
BUILT_INS = {"exponential": (2,), "glm": (4,), "weibull": (4,), "periodic-test": (4, 5, 11)}
_OF_ANY_ARGUMENTS = {"exponential": "exponential", "glm": "GLM", "weibull": "Weibull"}


@dataclass(frozen=True, slots=True)
class Survival:
    """1 − q of a law."""

    law: Law


Value = float | Clock | Survival | Law


def as_varying(value: Clock | Survival | Law) -> Law:
    """As an argument of an expression."""
    if isinstance(value, Survival):
        return Computed("sub", (1.0, value.law))
    if not isinstance(value, Clock):
        return value
    time = Clocked(Time(), Clock(resets=value.resets)) if value.resets else Time()
    scaled = Computed("mul", (value.speed, time))
    return Computed("add", (value.start, scaled)) if value.start else scaled


def _computed(element: Element, operation: str, values: list[Value]) -> Value:
    result = Computed(operation, tuple(each if isinstance(each, float) else as_varying(each) for each in values))
    return _within_limit(element, result)


def _within_limit(element: Element, value: Value) -> Value:
    if _parts(value) > MAX_PARTS:
        raise element.fault(f"`{element.tag}` is past the limit of {MAX_PARTS} terms in one event", "use gates")
    return value


def built_in(element: Element, values: list[Value], mission: Hours) -> Value:
    tag = element.tag
    if len(values) not in BUILT_INS[tag]:
        counts = " or ".join(map(str, BUILT_INS[tag]))
        raise element.fault(f"`{tag}` has {len(values)} arguments", f"give it {counts}, the last being the time")
    *given, time = values
    numbers = [value for value in given if isinstance(value, float)]
    clock = Clock(0.0, time) if isinstance(time, float) else time
    is_usual = len(numbers) == len(given) and isinstance(clock, Clock) and min(clock.speed, clock.start) >= 0
    if tag in _OF_ANY_ARGUMENTS and not is_usual and not all(isinstance(value, float) for value in values):
        return _computed(element, _OF_ANY_ARGUMENTS[tag], values)
    if len(numbers) < len(given) or not isinstance(clock, Clock):
        hint = "only its last argument may change with time, as a multiple of `system-mission-time` plus a constant"
        raise element.fault(f"`{tag}` with these arguments is not supported", hint)
    for number in (*numbers, clock.speed, clock.start):
        if number and not SMALLEST <= number <= LARGEST:
            raise element.fault(f"`{tag}` has the argument {number:g}", "give it 0, or a value from 1e-100 to 1e15")
    if tag == "exponential" and not clock.speed:
        return -math.expm1(-numbers[0] * clock.start)
    end = clock.start + clock.speed * mission
    law: Law
    if tag == "exponential":
        law = Exponential(numbers[0])
    elif tag == "glm":
        if numbers[0] > 1:
            raise element.fault(f"`GLM` starts with the probability {numbers[0]:g}", "give it a value from 0 to 1")
        running = Exponential(numbers[1], numbers[2])
        law = FailedAtStart(numbers[0], running) if numbers[0] else running
    else:
        law = (_weibull if tag == "weibull" else _periodic_test)(element, numbers, end)
    return law if clock == Clock() else Clocked(law, clock)


def _weibull(element: Element, numbers: list[float], end: Hours) -> Law:
    scale, shape, delay = numbers
    if not scale or not shape:
        raise element.fault("`Weibull` has a scale or shape of 0", "give both a value above 0")
    return followed_for(end, Weibull(scale, shape, delay, 0.0))


def _periodic_test(element: Element, numbers: list[float], end: Hours) -> Law:
    law: PeriodicTest | ImperfectTest
    if len(numbers) < 10:
        rate, *repairs, interval, first = numbers
        law = PeriodicTest(rate, interval, first, *repairs)
    else:
        law = ImperfectTest(*numbers)
        if max(law.broken_by_test, law.coverage, law.bad_restart) > 1 or law.available_in_test not in (0, 1):
            hint = "give its 6th, 9th and 10th arguments a value from 0 to 1, and its 8th 0 or 1"
            raise element.fault("`periodic-test` has a probability or a truth value out of range", hint)
        if law.duration > law.interval:
            raise element.fault("`periodic-test` lasts longer than its interval", "check its 4th and 7th arguments")
        if (law.broken_by_test, law.duration, law.coverage, law.bad_restart) == (0, 0, 1, 0):
            law = PeriodicTest(law.rate, law.interval, law.first, law.repair_rate)
    _check_interval(element, law.interval, end)
    return law


def _check_interval(element: Element, interval: Hours, end: Hours) -> None:
    if not interval or end / interval > MAX_TESTS:
        message = f"`{element.tag}` every {interval:g} h is past the limit of {MAX_TESTS} tests in a mission"
        raise element.fault(message, "lengthen the interval, or use `GLM`")


def combine(element: Element, values: list[Value], mission: Hours) -> Value:
    """An operation of which some argument changes with time."""
    tag = {"switch": "ite", "uniform-deviate": "mean"}.get(element.tag, element.tag)
    result: Value | None = values[0]
    if tag in ("add", "sub", "mul", "div"):
        for value in values[1:]:
            result = None if result is None else _of_two(tag, result, value)
    elif tag != "normal-deviate" and (tag, len(values)) != ("lognormal-deviate", 3):
        result = _of_others(tag, values)
    if isinstance(result, Clock) and result.resets:
        _check_interval(element, result.resets[-1], mission)
    if result is None and (tag.endswith("deviate") or tag == "histogram"):
        raise element.fault(f"`{tag}` of values that change with time is not supported", "multiply by the time outside")
    return _computed(element, tag, values) if result is None else _within_limit(element, result)


def _parts(value: Value) -> int:
    if isinstance(value, Survival | Share):
        return 1 + _parts(value.law)
    if isinstance(value, Computed):
        return 1 + sum(map(_parts, value.parts))
    return sum(map(_parts, value.laws)) if isinstance(value, AnyOf) else 1


def _of_others(tag: str, values: list[Value]) -> Value | None:
    match tag, values:
        case "neg", [Clock() as clock]:
            return _of_two("mul", clock, -1.0)
        case "mod", [Clock(speed, 0, ()), float(period)] if speed > 0 and period > 0:
            return Clock(speed, 0.0, (period / speed,))
        case "exp", [Clock(speed, 0, ())] if -LARGEST <= speed <= 0:
            return Survival(Exponential(-speed))
        case "log", [Survival(law)]:
            return _logarithm(law)
        case "max", [Survival(law), float(floor)] if logarithm := _logarithm(law):
            return values[0] if floor <= math.exp(logarithm.speed * logarithm.resets[-1]) else None
    return None


def _logarithm(law: Law) -> Clock | None:
    """ln(1 − q) of a tested event is −λ times the time since its test, which is how the writer says that time."""
    law, clock = (law.law, law.clock) if isinstance(law, Clocked) else (law, Clock())
    plain = math.isclose(clock.speed, 1) and not clock.start and len(clock.resets) < 2
    if plain and isinstance(law, PeriodicTest) and law.repair_rate is None and law.first in (0, law.interval):
        return Clock(-law.failure_rate, 0.0, (*clock.resets, law.interval))
    return None


def _of_two(tag: str, left: Value, right: Value) -> Value | None:
    if isinstance(left, float) and isinstance(right, float):
        return OPERATIONS[tag][2](left, right)
    if tag in ("add", "mul") and isinstance(left, float):
        left, right = right, left
    if tag == "div" and isinstance(right, float):
        tag, right = "mul", 1 / right
    match tag, left, right:
        case "mul", Clock() as clock, float(factor):
            return replace(clock, speed=clock.speed * factor, start=clock.start * factor)
        case "add" | "sub", Clock() as clock, float(shift):
            return replace(clock, start=clock.start + (shift if tag == "add" else -shift))
        case "sub", 1.0, Survival(law):
            return law
        case "sub", 1.0, other if not isinstance(other, float | Clock | Survival | Computed):
            return Survival(other)
        case "mul", Survival(law), Survival(second):
            return Survival(AnyOf((*_causes(law), *_causes(second))))
        case "mul", Survival(law), float(factor) if 0 <= factor <= 1:
            return Survival(AnyOf((*_causes(law), Constant(1 - factor))))
        case "mul", other, float(factor) if 0 <= factor <= 1 and not isinstance(
            other, float | Clock | Survival | Computed
        ):
            return Share(other, factor)
    return None


def _causes(law: Law) -> tuple[Law, ...]:
    return law.laws if isinstance(law, AnyOf) else (law,)
