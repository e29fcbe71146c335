"""The instructions that set a house event, gate, basic event or parameter, and formulas as they are under those."""

from collections.abc import Iterable
from dataclasses import dataclass, field, replace

from silcase.core.errors import quoted
from silcase.formats.openpsa.common_causes import read_group
from silcase.formats.openpsa.definitions import Definition
from silcase.formats.openpsa.elements import Element
from silcase.formats.openpsa.expressions import Expressions, Situation
from silcase.formats.openpsa.formulas import Formulas
from silcase.formats.openpsa.quantities import Quantity
from silcase.methods.trees.laws import Law
from silcase.methods.trees.model import CommonCause, Gate, Logic

SETTERS = ("set-house-event", "set-gate", "set-basic-event", "set-parameter")
_DIRECTIONS = ("forward", "backward", "both")

Settings = frozenset[tuple[Definition, str | Law | Quantity]]
"""What is set, with its value. That of a gate or a house event is a name in the logic."""
NOTHING_SET: Settings = frozenset()


def with_setting(settings: Settings, target: Definition, value: str | Law | Quantity) -> Settings:
    return frozenset({**dict(settings), target: value}.items())


def of_figures(settings: Settings) -> Settings:
    """Those that change a probability, and not just the logic."""
    return frozenset(entry for entry in settings if not isinstance(entry[1], str))


def direction(instruction: Element) -> str:
    if (given := instruction.attributes.get("direction", "forward").lower()) not in _DIRECTIONS:
        raise instruction.fault(f"{quoted(given)} is not a direction", "write `forward`, `backward` or `both`")
    return given


@dataclass(slots=True)
class _Variant:
    expressions: Expressions
    replaced: dict[str, str | Law]
    has_parameters: bool
    copies: dict[str, str] = field(default_factory=dict)


class Variants:
    """Adds copies of gates, events and groups to the logic. What a setting leaves as it is stays shared."""

    def __init__(
        self, formulas: Formulas, expressions: Expressions, events: dict[str, Law], groups: list[CommonCause]
    ) -> None:
        self.formulas, self.expressions, self.events, self.groups = formulas, expressions, events, groups
        self.definitions = definitions = formulas.definitions
        self.steps = 0
        self._variants: dict[Settings, _Variant] = {}
        self._formulas: dict[Element, str] = {}
        self._written = {each.name: each for each in definitions.all("basic-event")}
        by_name = {each.name: each for each in definitions.all("ccf-group")}
        self._groups = {member: (by_name[group.name], group) for group in groups for member in group.members}
        self._copies: dict[object, str] = {}
        self._originals: dict[str, str] = {}

    def setting(
        self, instruction: Element, settings: Settings, situation: Situation
    ) -> tuple[Definition, str | Law | Quantity]:
        """What an instruction sets, and to what."""
        target = self.definitions.find(instruction.tag.removeprefix("set-"), instruction)
        [given] = instruction.take(1, 1, "value")
        if target.kind == "house-event":
            return target, self.formulas.truth(given.truth())
        if target.kind == "gate":
            if instruction not in self._formulas:
                self._formulas[instruction] = self.formulas.name_of(given, target.name)
            return target, self._formulas[instruction]
        expressions = self.expressions_under(settings)
        if target.kind == "parameter":
            return target, expressions.for_parameter(target.element, given, situation)
        if target.name in self._groups:
            message = f"{quoted(target.name)} is in a common-cause group, whose members have one probability"
            raise instruction.fault(message, "set a parameter of the group's distribution")
        owner = f"the probability of {quoted(target.name)}"
        return target, expressions.law(given, "", owner, situation)

    def _variant(self, settings: Settings) -> _Variant:
        if settings not in self._variants:
            parameters = {target.element: value for target, value in settings if isinstance(value, Quantity)}
            replaced = {target.name: value for target, value in settings if not isinstance(value, Quantity)}
            expressions = self.expressions.with_parameters(parameters) if parameters else self.expressions
            self._variants[settings] = _Variant(expressions, replaced, bool(parameters))
        return self._variants[settings]

    def expressions_under(self, settings: Settings) -> Expressions:
        return self._variant(of_figures(settings)).expressions

    def name_under(self, top: str, settings: Settings, user: Element) -> str:
        """A name for `top` as it is under the settings."""
        if not settings:
            return top
        variant, gates = self._variant(settings), self.formulas.gates
        copies, opened, waiting = variant.copies, set(), [(top, False)]
        while waiting:
            name, ready = waiting.pop()
            self.steps += 1
            if name in copies:
                continue
            value = variant.replaced.get(name)
            inputs = (value,) if isinstance(value, str) else gates[name].inputs if name in gates else None
            if inputs is None:
                copies[name] = name if name in self.formulas.houses else self._event(name, variant)
            elif ready:
                new = tuple(copies[each] for each in inputs)
                if isinstance(value, str) or new == inputs:
                    copies[name] = name if value is None else new[0]
                else:
                    copies[name] = self.formulas.made_gate(Gate(gates[name].kind, new, gates[name].count), name)
            elif name in opened:
                raise user.fault(f"`set-gate` makes {quoted(name)} its own input", "set it to a formula without itself")
            else:
                opened.add(name)
                waiting += [(name, True), *((each, False) for each in inputs)]
        return copies[top]

    def _copy(self, name: str, figures: object, law: Law) -> str:
        if (name, figures) not in self._copies:
            self._copies[name, figures] = copy = self.formulas.new_name(name)
            self.events[copy], self._originals[copy] = law, name
        return self._copies[name, figures]

    def _event(self, name: str, variant: _Variant) -> str:
        if name in self._groups and variant.has_parameters:
            definition, written = self._groups[name]
            if (figures := read_group(definition, variant.expressions)) == (written, self.events[name]):
                return name
            if (name, figures) not in self._copies:
                members = tuple(self._copy(member, figures, figures[1]) for member in written.members)
                self.groups.append(replace(figures[0], name=self.formulas.new_name(written.name), members=members))
            return self._copies[name, figures]
        if (law := variant.replaced.get(name)) is None and variant.has_parameters:
            law = variant.expressions.event_law(self._written[name])
        return name if law is None or isinstance(law, str) or law == self.events[name] else self._copy(name, law, law)

    def check_each_event_once(self, conditions: Iterable[str], user: Element) -> None:
        """Two copies of an event would count as independent, which flatters a path that needs both to fail."""
        seen: dict[object, object] = {}
        for name in Logic(self.formulas.gates, {}).below(*conditions) if self._originals else ():
            self.steps += 1
            original = self._originals.get(name, name)
            home = next((group for group in self.groups if name in group.members), name)
            if seen.setdefault(self._groups[original][0] if original in self._groups else original, home) != home:
                message = f"{quoted(original)} is collected with two different figures on one path"
                raise user.fault(message, 'set its figure before the first use, or with `direction="both"`')
