"""The values of expressions and parameters, in hours and per hour."""

import math
from collections import ChainMap
from collections.abc import Mapping, MutableMapping

from silcase.errors import InputError, did_you_mean, quoted
from silcase.formats.openpsa.arithmetic import OPERATIONS
from silcase.formats.openpsa.definitions import Definitions
from silcase.formats.openpsa.elements import Element
from silcase.formats.openpsa.varying import BUILT_INS, Survival, Value, built_in, combine
from silcase.trees.laws import Constant, Law
from silcase.trees.periodic import Clock
from silcase.units import HOURS_PER_YEAR, Hours, PerHour, parse_number

_CONVERTED = {"years": float(HOURS_PER_YEAR), "years-1": 1 / HOURS_PER_YEAR, "fit": 1e-9}
_UNITS = dict.fromkeys(("", "bool", "int", "float", "hours", "hours-1", "demands"), 1.0) | _CONVERTED
_LEAVES = ("float", "int", "bool", "system-mission-time", "test-initiating-event", "test-functional-event")
_PAIRS = {"switch": "case", "histogram": "bin"}

States = Mapping[str, str]
"""The state of each functional event so far on a path, and under "" the initiating event."""


class Expressions:
    def __init__(self, definitions: Definitions, mission: Hours) -> None:
        self.definitions, self.findings, self.mission = definitions, definitions.findings, mission
        self.deviates: list[Element] = []
        self.steps_on_paths = 0
        self._known: dict[Element, Value | None] = {}
        self._converted: set[Element] = set()

    def value(self, top: Element, scope: str, states: States | None = None) -> Value:
        """An error with no problem in it means that the fault is already noted."""
        # What is worked out on one path of an event tree does not hold on the next.
        on_path: dict[Element, Value | None] = {}
        known: MutableMapping[Element, Value | None] = self._known if states is None else ChainMap(on_path, self._known)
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
                    known[element] = self._apply(element, arguments, values, states) if whole else None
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
        self.steps_on_paths += len(on_path)
        if (result := known[top]) is None:
            raise InputError
        return result

    def law(self, element: Element, scope: str, owner: str) -> Law:
        return as_law(self.value(element, scope), element, owner)

    def fraction(self, element: Element, scope: str, owner: str) -> float:
        if not isinstance(value := self.value(element, scope), float):
            raise element.fault(f"{owner} changes with time, which is not supported", "give it a constant value")
        return _fraction(value, element, owner)

    def rate(self, element: Element) -> PerHour:
        value = self.value(element, "")
        unit = _unit(self.definitions.find("parameter", element).element) if element.tag == "parameter" else ""
        if unit not in ("hours-1", "years-1", "fit") or not isinstance(value, float) or value < 0:
            hint = "use a `parameter` of 0 or more, with the unit `hours-1` or `years-1`"
            raise element.fault("the initiating event's frequency is not a rate with a unit", hint)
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

    def _apply(self, element: Element, arguments: list[Element], values: list[Value], states: States | None) -> Value:
        tag = element.tag
        if tag in _LEAVES:
            return _leaf(element, states)
        if tag not in BUILT_INS and self._converted.intersection(arguments):
            self._converted.add(element)
            if tag in ("mul", "div") and any(map(_looks_like_conversion, values)):
                message = f"`{tag}` seems to convert a parameter's unit, which silcase has already converted"
                raise element.fault(message, "remove either this factor or the parameter's `unit`")
        if tag == "define-parameter" and _unit(element) in _CONVERTED:
            return self._in_hours(element, values[0])
        if tag in ("parameter", "define-parameter"):
            return values[0]
        if tag in ("ite", "switch"):
            return _chosen(element, [values[2], *values[:2]] if tag == "ite" else values)
        if tag.endswith("deviate") or tag == "histogram":
            self.deviates.append(element)
        try:
            if tag in BUILT_INS:
                return built_in(element, values, self.mission)
            if not all(isinstance(value, float) for value in values):
                return combine(element, values)
            if math.isfinite(result := float(OPERATIONS[tag][2](*values))):
                return result
        except InputError:
            raise
        except (ValueError, ArithmeticError):
            pass
        shown = ", ".join(f"{value:g}" if isinstance(value, float) else "time" for value in values[:8])
        raise element.fault(f"`{tag}` of {shown} has no finite value", "check its arguments and their order")

    def _in_hours(self, element: Element, value: Value) -> float:
        unit = _unit(element)
        if not isinstance(value, float) or element in self._converted:
            message = f"{quoted(element.name)} in `{unit}` is worked out from values that are already in hours"
            raise element.fault(message, "remove its `unit`")
        self._converted.add(element)
        self.findings.warn(element, f"{quoted(element.name)} is converted from `{unit}` to hours, which SCRAM omits")
        return value * _UNITS[unit]


def as_law(value: Value, element: Element, owner: str) -> Law:
    if isinstance(value, Clock | Survival):
        hint = "use `exponential`, `GLM`, `Weibull` or `periodic-test`"
        raise element.fault(f"{owner} changes with time in a way that is not supported", hint)
    return Constant(_fraction(value, element, owner)) if isinstance(value, float) else value


def _fraction(value: float, element: Element, owner: str) -> float:
    if not 0 <= value <= 1:
        raise element.fault(f"{owner} is {value!r}, which is not between 0 and 1", "write a value from 0 to 1")
    return abs(value)


def _unit(element: Element) -> str:
    if (unit := element.attributes.get("unit", "").lower()) not in _UNITS:
        raise element.fault(f"{quoted(unit)} is not a unit of the format", did_you_mean(unit, filter(None, _UNITS)))
    return unit


def _looks_like_conversion(value: Value) -> bool:
    factors = (HOURS_PER_YEAR, 1 / HOURS_PER_YEAR, 1e9, 1e-9)
    return isinstance(value, float) and any(math.isclose(value, factor, rel_tol=0.003) for factor in factors)


def _chosen(element: Element, values: list[Value]) -> Value:
    """`values` are the default, and then each condition with its value."""
    if not all(isinstance(condition, float) for condition in values[1::2]):
        message = f"`{element.tag}` with a condition that changes with time is not supported"
        raise element.fault(message, "use a constant condition")
    return next((value for condition, value in zip(values[1::2], values[2::2], strict=True) if condition), values[0])


def _leaf(element: Element, states: States | None) -> Value:
    if element.tag in ("float", "int"):
        return _number(element)
    if element.tag == "bool":
        return float(element.truth())
    if element.tag == "system-mission-time":
        if _unit(element) not in ("", "hours"):
            raise element.fault(f"`system-mission-time` in `{_unit(element)}` is not supported", "use `hours`")
        return Clock()
    if states is None:
        raise element.fault(f"`{element.tag}` is supported only in an instruction", "move it into the event tree")
    if element.tag == "test-initiating-event":
        return float(states.get("") == element.name)
    return float(states.get(element.name) == element.attributes["state"])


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
