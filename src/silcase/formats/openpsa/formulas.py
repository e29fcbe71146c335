"""Formulas as gates. A nested formula becomes a gate of its own, named after the gate that holds it."""

from collections import Counter

from silcase.core.errors import quoted
from silcase.formats.openpsa.definitions import Definitions
from silcase.formats.openpsa.elements import Element
from silcase.formats.openpsa.vocabulary import CONNECTIVES, REFERENCES
from silcase.methods.trees.model import Gate

_INPUTS = {"not": 1, "iff": 2, "imply": 2}


class Formulas:
    def __init__(self, definitions: Definitions) -> None:
        self.definitions, self.findings = definitions, definitions.findings
        self.gates: dict[str, Gate] = {}
        self.houses: dict[str, bool] = {}
        self._made: Counter[str] = Counter()
        self.named: set[str] = set()
        """The gates and events that some formula of the model names."""
        self._shared: dict[object, str] = {}

    def new_name(self, stem: str) -> str:
        while True:
            self._made[stem] += 1
            if not self.definitions.has_event(name := f"{stem}/{self._made[stem]}"):
                return name

    def define(self, name: str, formula: Element, scope: str) -> None:
        waiting = [(name, formula)]
        while waiting:
            gate, element = waiting.pop()
            if element.tag not in CONNECTIVES:
                self.gates[gate] = Gate("or", (self._leaf(element, scope),))
                continue
            inputs = []
            for child in element.children:
                if child.tag in CONNECTIVES:
                    inputs.append(self.new_name(name))
                    waiting.append((inputs[-1], child))
                else:
                    inputs.append(self._leaf(child, scope))
            with self.findings:
                self.gates[gate] = self._gate(element, tuple(inputs), name)

    def name_of(self, formula: Element, stem: str) -> str:
        """The name in the logic of a formula that an event tree collects."""
        if formula.tag not in CONNECTIVES:
            return self._leaf(formula, "")
        self.define(name := self.new_name(stem), formula, "")
        return name

    def negation(self, name: str, stem: str) -> str:
        return self.made_gate(Gate("not", (name,)), stem)

    def truth(self, value: bool) -> str:
        """A name for a constant, the same each time."""
        if value not in self._shared:
            self._shared[value] = self._constant(value)
        return self._shared[value]

    def made_gate(self, gate: Gate, stem: str) -> str:
        if gate not in self._shared:
            self._shared[gate] = self.new_name(stem)
            self.gates[self._shared[gate]] = gate
        return self._shared[gate]

    def _constant(self, value: bool) -> str:
        name = self.new_name("true" if value else "false")
        self.houses[name] = value
        return name

    def _leaf(self, element: Element, scope: str) -> str:
        with self.findings:
            if element.tag == "constant":
                return self._constant(element.truth())
            if element.tag not in REFERENCES:
                raise element.misplaced("a formula: an event, a gate, or `and`, `or`, `atleast` and so on")
            if element.children:
                element.take(0, 0)
            if (kind := element.attributes.get("type", element.tag).lower()) not in REFERENCES:
                raise element.fault(
                    f"{quoted(kind)} is not a type of event", "write `gate`, `basic-event` or `house-event`"
                )
            self.named.add(name := self.definitions.find(kind, element, scope).name)
            return name
        return self._constant(False)

    def _gate(self, element: Element, inputs: tuple[str, ...], owner: str) -> Gate:
        tag = element.tag
        element.take(_INPUTS.get(tag, 1), _INPUTS.get(tag), "input")
        if len(set(inputs)) < len(inputs):
            message = f"`{tag}` in {quoted(owner)} has the input {quoted(Counter(inputs).most_common(1)[0][0])} twice"
            if tag not in ("and", "or", "nand", "nor"):
                raise element.fault(message, "name each input once: here a repeat would change the result")
            self.findings.warn(element, f"{message}, which counts once")
            inputs = tuple(dict.fromkeys(inputs))
        match tag:
            case "and" | "or" | "not" | "xor":
                return Gate(tag, inputs)
            case "nand":
                return Gate("not", (self.made_gate(Gate("and", inputs), owner),))
            case "nor":
                return Gate("not", (self.made_gate(Gate("or", inputs), owner),))
            case "iff":
                return Gate("not", (self.made_gate(Gate("xor", inputs), owner),))
            case "imply":
                return Gate("or", (self.negation(inputs[0], owner), inputs[1]))
        least = element.whole("min", 0, len(inputs))
        enough = Gate("atleast", inputs, least) if least else Gate("or", (self._constant(True),))
        if tag == "atleast" or (most := element.whole("max", least, 10**9)) >= len(inputs):
            return enough
        too_many = self.made_gate(Gate("atleast", inputs, most + 1), owner)
        return Gate("and", (self.made_gate(enough, owner), self.negation(too_many, owner)))
