"""The values of expressions and parameters, in hours and per hour."""

import math
from collections import ChainMap
from collections.abc import Iterable, Mapping, MutableMapping
from contextlib import suppress
from copy import copy
from dataclasses import dataclass, field, replace
from functools import partial

from silcase.core.errors import InputError, LimitError, did_you_mean, quoted
from silcase.core.units import Hours, PerHour, parse_number
from silcase.formats.openpsa import unit_doubts
from silcase.formats.openpsa.arithmetic import OPERATIONS, mean_as_specified
from silcase.formats.openpsa.definitions import Definition, Definitions
from silcase.formats.openpsa.dimensions import operate
from silcase.formats.openpsa.elements import Element
from silcase.formats.openpsa.quantities import HOURS, TIME_UNITS, Quantity, declared, plain, probability
from silcase.formats.openpsa.varying import BUILT_INS, Value, as_varying, built_in, combine
from silcase.methods.trees.computed import PROBABILITY, Computed, extremes_of
from silcase.methods.trees.laws import Constant, Law, Unstated
from silcase.methods.trees.periodic import Clock

_UNITS = ("", "bool", "int", "float", "demands", *TIME_UNITS)
_LEAVES = ("float", "int", "bool", "system-mission-time", "test-initiating-event", "test-functional-event")
_PAIRS = {"switch": "case", "histogram": "bin"}

_ROUNDING = 1e-12


@dataclass(frozen=True, slots=True)
class Situation:
    """What an instruction can test."""

    initiators: frozenset[str] = frozenset()
    """The initiating event and its groups."""
    states: Mapping[str, str] = field(default_factory=dict)
    """Of the functional events so far."""


class _NoValueError(InputError):
    """It counts only where the value is used, which it is not on the side of an `ite` that is not taken."""


class Expressions:
    def __init__(self, definitions: Definitions, mission: Hours) -> None:
        self.definitions, self.findings, self.mission = definitions, definitions.findings, mission
        self.deviates: list[Element] = []
        self._steps = [0]
        self._known: dict[Element, Quantity | None] = {}

    @property
    def steps_on_paths(self) -> int:
        return self._steps[0]

    def with_parameters(self, values: Mapping[Element, Quantity]) -> "Expressions":
        """The same with other values for some parameters. The two count their steps together."""
        other = copy(self)
        other._known = dict(values)
        return other

    def for_parameter(self, parameter: Element, given: Element, situation: Situation) -> Quantity:
        """Another value for a parameter, in the unit that it is defined with."""
        return self._apply(parameter, [self.quantity(given, "", situation)], situation)

    def value(self, top: Element, scope: str, situation: Situation | None = None) -> Value:
        """A value with no dimension, such as a probability or a condition."""
        return self._used(probability(top, self.quantity(top, scope, situation)))

    def quantity(self, top: Element, scope: str, situation: Situation | None = None) -> Quantity:
        """An error with no problem in it means that the fault is already noted."""
        # What is worked out on one path of an event tree does not hold on the next.
        on_path: dict[Element, Quantity | None] = {}
        known: MutableMapping[Element, Quantity | None]
        known = self._known if situation is None else ChainMap(on_path, self._known)
        opened: dict[Element, tuple[list[Element], str]] = {}
        waiting = [(top, scope, False)]
        while waiting:
            element, scope, ready = waiting.pop()
            if element in known:
                continue
            try:
                if ready:
                    arguments = opened.pop(element)[0]
                    values = [value for each in arguments if (value := known[each]) is not None]
                    whole = len(values) == len(arguments)
                    known[element] = self._apply(element, values, situation) if whole else None
                elif element in opened:
                    loop = [each.name for each in opened if each.tag == "define-parameter"]
                    way = " → ".join([*loop[loop.index(element.name) :][:20], element.name])
                    raise element.fault(f"parameters form a loop: {way}", "give one of them a value")
                else:
                    arguments, inner = opened[element] = self._arguments(element, scope)
                    waiting += [(element, scope, True), *((each, inner, False) for each in reversed(arguments))]
            except InputError as error:
                known[element] = None
                self.findings.add(error)
        self._steps[0] += len(on_path)
        if (result := known[top]) is None:
            raise InputError
        return result

    def law(self, element: Element, scope: str, owner: str, situation: Situation | None = None) -> Law:
        quantity = probability(element, self.quantity(element, scope, situation))
        self._doubt(element, (f"in {owner}, {text}" for text in unit_doubts.of_probability(quantity)))
        return self.as_law(self._used(quantity), element, owner)

    def _doubt(self, element: Element, texts: Iterable[str]) -> None:
        for text in texts:
            self.findings.warn(element, text, guess=True)

    def event_law(self, event: Definition) -> Law:
        if not (given := event.element.take(0, 1, "expression")):
            return Unstated()
        return self.law(given[0], event.scope, f"the probability of `{event.name}`")

    def as_law(self, value: Value, element: Element, owner: str) -> Law:
        if isinstance(value, float):
            return Constant(_fraction(value, element, owner))
        if not isinstance(law := as_varying(value), Computed):
            return law
        for extreme in self.extremes(law, element):
            if not -_ROUNDING <= extreme <= 1 + _ROUNDING:
                found = "has no value at some time" if math.isnan(extreme) else f"reaches {extreme:.6g}"
                hint = "keep it from 0 to 1, as `exponential` does for a rate and a time"
                raise element.fault(f"{owner} {found} within the mission of {self.mission:g} h", hint)
        return Computed(PROBABILITY, (law,))

    def extremes(self, law: Law, element: Element) -> tuple[float, float]:
        try:
            return extremes_of(law, self.mission)
        except LimitError as error:
            raise element.fault(str(error), "shorten the mission") from None

    def fraction(self, element: Element, scope: str, owner: str) -> float:
        if not isinstance(value := self.value(element, scope), float):
            raise element.fault(f"{owner} changes with time, which is not supported", "give it a constant value")
        return _fraction(value, element, owner)

    def rate(self, element: Element) -> PerHour | None:
        """None unless it is a parameter with the unit of a rate."""
        unit = _unit(self.definitions.find("parameter", element).element) if element.tag == "parameter" else ""
        if unit not in ("hours-1", "years-1", "fit"):
            return None
        if not isinstance(value := self._used(self.quantity(element, "")), float) or value < 0:
            raise element.fault("the initiating event's frequency is no constant of 0 or more", "make it one")
        return value

    def _arguments(self, element: Element, scope: str) -> tuple[list[Element], str]:
        tag = element.tag
        if tag in _LEAVES:
            return element.take(0, 0), scope
        if tag == "parameter":
            element.take(0, 0)
            parameter = self.definitions.find("parameter", element, scope)
            if _unit(element) not in ("", defined := _unit(parameter.element)):
                message = (
                    f"{quoted(element.name)} is used in `{_unit(element)}`, but defined in `{defined or 'no unit'}`"
                )
                raise element.fault(message, "give both the same unit")
            return [parameter.element], parameter.scope
        if tag == "define-parameter":
            return element.take(1, 1, "expression"), scope
        if tag in _PAIRS:
            parts = element.take(1 + (tag == "histogram"))
            single, pairs = (parts[-1], parts[:-1]) if tag == "switch" else (parts[0], parts[1:])
            if stray := [pair for pair in pairs if pair.tag != _PAIRS[tag]]:
                raise stray[0].misplaced(f"a `{_PAIRS[tag]}`")
            arguments = [single, *(each for pair in pairs for each in pair.take(2, 2))]
        elif tag in OPERATIONS:
            arguments = element.take(*OPERATIONS[tag][:2])
        elif tag in BUILT_INS or tag == "ite":
            arguments = element.take(3, 3) if tag == "ite" else element.children
        else:
            raise element.misplaced('an expression, such as `<float value="0.01"/>`')
        if stray := [each for each in arguments if each.tag == "define-parameter"]:
            raise stray[0].misplaced("an expression")
        return arguments, scope

    def _used(self, quantity: Quantity) -> Value:
        if quantity.doubt:
            raise InputError(*quantity.doubt.problems)
        for each in quantity.converted:
            message = f"{quoted(each.name)} is converted from `{_unit(each)}` to hours, which SCRAM omits"
            self.findings.warn(each, message)
        return quantity.value

    def _apply(self, element: Element, parts: list[Quantity], situation: Situation | None) -> Quantity:
        tag = element.tag
        if tag in _LEAVES:
            value = _leaf(element, situation)
            return Quantity(value, HOURS) if isinstance(value, Clock) else plain(value)
        if tag in ("ite", "switch"):
            return self._chosen(element, [parts[2], *parts[:2]] if tag == "ite" else parts)
        if lacking := [part for part in parts if isinstance(part.doubt, _NoValueError)]:
            return lacking[0]
        if tag == "define-parameter" and (unit := TIME_UNITS.get(_unit(element))):
            if not unit.in_hours and not isinstance(parts[0].value, float | Clock | Computed):
                message = f"{quoted(element.name)} is a probability, which cannot be in `{_unit(element)}`"
                raise element.fault(message, "remove its `unit`")
            self._doubt(element, unit_doubts.of_parameter(element, _unit(element), parts[0]))
            self._doubt(element, unit_doubts.of_divisors(parts[0], unit.time))
            return declared(element, parts[0], unit)
        if tag in ("parameter", "define-parameter"):
            return parts[0]
        if tag.endswith("deviate") or tag == "histogram":
            self.deviates.append(element)
        try:
            result = operate(element, parts, partial(self._evaluate, element))
        except InputError as error:
            return Quantity(0.0, doubt=_NoValueError(*error.problems))
        if tag in BUILT_INS:
            self._doubt(element, unit_doubts.of_law(element, parts, result))
        elif tag == "exp":
            self._doubt(element, unit_doubts.of_exposure(parts[0]))
        elif not result.factors or tag in ("add", "sub"):
            # Their factors end here.
            self._doubt(element, (text for part in parts for text in unit_doubts.of_divisors(part)))
        if tag in ("mul", "div"):
            self._doubt(element, unit_doubts.of_mean(result))
        if tag == "periodic-test" and isinstance(parts[-1].value, float):
            told = "`periodic-test` is read at one fixed time, which may be soon after a test, and gives no average"
            self._doubt(element, [told])
        self._tell_differences(element, [part.value for part in parts if isinstance(part.value, float)], result.value)
        return result

    def _tell_differences(self, element: Element, numbers: list[float], value: Value) -> None:
        if element.tag == "histogram":
            with suppress(ArithmeticError):
                message = (
                    f"`histogram` is read as SCRAM does, with a weight for each bin, and has the mean {value:.6g}. The "
                    f"specification has a value for each bin, which gives {mean_as_specified(*numbers):.6g}"
                )
                self.findings.warn(element, message, guess=True)
        elif element.tag == "periodic-test" and len(numbers) >= 10 and numbers[9]:
            message = "a restart can fail after a test too, as the specification says. SCRAM omits that, and gives less"
            self.findings.warn(element, message)

    def _chosen(self, element: Element, parts: list[Quantity]) -> Quantity:
        """`parts` are the default, and then each condition with its value."""
        result = parts[0]
        for condition, part in zip(parts[-2::-2], parts[:0:-2], strict=True):
            if condition.doubt:
                result = replace(part, doubt=condition.doubt)
            elif isinstance(condition.value, float):
                result = part if condition.value else result
            elif lacking := [each for each in (part, result) if isinstance(each.doubt, _NoValueError)]:
                result = lacking[0]
            else:
                result = operate(element, [condition, part, result], partial(self._evaluate, element))
        return result

    def _evaluate(self, element: Element, values: list[Value]) -> Value:
        tag = element.tag
        try:
            if tag in BUILT_INS:
                return built_in(element, values, self.mission)
            if not all(isinstance(value, float) for value in values):
                return combine(element, values, self.mission)
            if math.isfinite(result := float(OPERATIONS[tag][2](*values))):
                return result
        except InputError:
            raise
        except (ValueError, ArithmeticError):
            pass
        shown = ", ".join(f"{value:g}" if isinstance(value, float) else "time" for value in values[:8])
        raise element.fault(f"`{tag}` of {shown} has no finite value", "check its arguments and their order")


def _fraction(value: float, element: Element, owner: str) -> float:
    if not 0 <= value <= 1:
        raise element.fault(f"{owner} is {value!r}, which is not between 0 and 1", "write a value from 0 to 1")
    return abs(value)


def _unit(element: Element) -> str:
    if (unit := element.attributes.get("unit", "").lower()) not in _UNITS:
        raise element.fault(f"{quoted(unit)} is not a unit of the format", did_you_mean(unit, filter(None, _UNITS)))
    return unit


def _leaf(element: Element, situation: Situation | None) -> Value:
    if element.tag in ("float", "int"):
        return _number(element)
    if element.tag == "bool":
        return float(element.truth())
    if element.tag == "system-mission-time":
        if _unit(element) not in ("", "hours"):
            raise element.fault(f"`system-mission-time` in `{_unit(element)}` is not supported", "use `hours`")
        return Clock()
    if situation is None:
        raise element.fault(f"`{element.tag}` is supported only in an instruction", "move it into the event tree")
    if element.tag == "test-initiating-event":
        return float(element.name in situation.initiators)
    return float(situation.states.get(element.name) == element.attributes["state"])


def _number(element: Element) -> float:
    text = element.attributes["value"]
    try:
        value = float(text)
    except ValueError:
        try:
            value = parse_number(text)
        except InputError as error:
            raise element.fault(error.problems[0].message, error.problems[0].hint) from None
    if not math.isfinite(value):
        raise element.fault(f"{quoted(text)} is not a finite number", "write it like `0.01` or `1e-6`")
    if element.tag == "int" and not value.is_integer():
        raise element.fault(f"{quoted(text)} is not a whole number", "use `float` in place of `int`")
    return value
