"""The layers that stand against each threat of a hazard."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property, partial

from silcase.core.units import Hours
from silcase.methods.plant.groups import Group
from silcase.methods.trees.subsystem import TreeModel
from silcase.sections.functions.kinds.kind import SAWTOOTH
from silcase.sections.functions.named_items import function_with_items, tree_with_items
from silcase.sections.functions.result import FunctionResult
from silcase.sections.functions.tree_builder import tagged_groups
from silcase.sections.hazards.credit import barrier_pfds, credit_of_protection
from silcase.sections.hazards.model import Hazard, Layer, StatedCause, Threat
from silcase.sections.hazards.parts import Part, called, function_parts, given_part, tree_part
from silcase.sections.hazards.solutions import Solutions


@dataclass(frozen=True)
class Credited:
    layer: Layer
    credit: float
    """Its factor in the product."""
    solutions: Solutions
    function: FunctionResult | None = None
    is_struck: bool = False
    """For a high-demand protection: whether a threat may fail one of its tags."""

    @property
    def tree(self) -> TreeModel | None:
        return self.layer.tree

    @property
    def title(self) -> str:
        if self.layer.function:
            return f"function {self.layer.function}"
        return f"tree {self.tree.name}" if self.tree else f"layer {self.layer.name}"

    @property
    def by_rate(self) -> bool:
        """Whether it is a high-demand protection, which is no factor."""
        return bool(self.function and not self.function.function.mode.on_demand)

    @property
    def is_solved(self) -> bool:
        """Whether the study says what it is made of."""
        return bool(self.function or self.tree) and not self.by_rate

    @cached_property
    def parts(self) -> Sequence[Part]:
        layer, names = self.layer, self.layer.names
        if (function := self.function) and (name := layer.function):
            return self.solutions.of(
                [function], names, lambda: called(layer, name, function_parts(function, self.solutions))
            )
        return called(layer, self.tree.name, [tree_part(self.tree)]) if self.tree else [given_part(names, self.credit)]

    @property
    def tags(self) -> frozenset[str]:
        if self.function:
            return self.function.tags
        return frozenset(device.tag for device in self.tree.devices if device.tag) if self.tree else frozenset()

    @property
    def groups(self) -> list[Group]:
        if self.function:
            return [group for part in self.function.function.subsystems if part.tags for group in part.groups]
        return list(tagged_groups(self.tree.tree.logic)) if self.tree else []

    @property
    def figure(self) -> float:
        """Before any limit on its credit."""
        return self.function.figure if self.function else self.parts[0].figure()

    @property
    def renewal(self) -> Hours | None:
        """Of its function. What a threat leaves of a subsystem follows its tests, even if another has none."""
        if not self.function:
            return None
        function = self.function.function
        known = (part.renewal for part in function.subsystems if self.is_struck and part.tags)
        return function.renewal or max(filter(None, known), default=None)

    @property
    def varies(self) -> bool:
        """For a high-demand protection: whether its hidden failures are known to end at tests."""
        return bool(self.renewal) if self.by_rate else any(part.varies for part in self.parts)

    @property
    def peak_to_mean(self) -> float:
        if self.by_rate:
            return 1.0 + max(part.order for part in self.parts)
        total = sum(part.figure() for part in self.parts)
        return sum(part.figure() * part.peak_to_mean() for part in self.parts) / total if total else 1.0

    @property
    def sharpest_peak(self) -> float:
        """The same for any one of its items, which a constant beside it does not flatten."""
        if not self.varies:
            return 1.0
        if self.by_rate:
            return self.peak_to_mean
        return max(SAWTOOTH, *(part.peak_to_mean() for part in self.parts))


@dataclass(frozen=True)
class Path:
    """A threat, with what must fail for it to do harm."""

    threat: Threat
    barriers: Sequence[Credited]
    conditions: Sequence[Credited]
    protection: Credited | None

    @property
    def before_protection(self) -> list[Credited]:
        return [each for each in (*self.barriers, *self.conditions) if each.credit < 1]

    @cached_property
    def layers(self) -> list[Credited]:
        """Those that earn anything."""
        last = self.protection
        return [*self.before_protection, last] if last and last.credit < 1 else self.before_protection


@dataclass(frozen=True)
class Defences:
    """A hazard with the results of its functions. The flags are its worse readings."""

    hazard: Hazard
    functions: Mapping[str, FunctionResult]
    solutions: Solutions
    names_are_items: bool = False
    tested_together: bool = False
    layers_first: bool = False
    rates_drawn_together: bool = False
    causes_follow: bool = False
    levels_shared: bool = False
    demands_unnoticed: bool = False

    @property
    def high_demand_protection(self) -> FunctionResult | None:
        name = self.hazard.protecting_function
        return self.functions[name] if name and not self.functions[name].function.mode.on_demand else None

    @property
    def causes_that_count(self) -> list[StatedCause]:
        return [each for each in self.hazard.stated_causes if (not each.names if each.on_path else self.causes_follow)]

    @property
    def causes_reach_names(self) -> bool:
        """Whether a common cause off the path counts for items that the layers have only by name."""
        hazard = self.hazard
        return self.causes_follow and bool(hazard.event_causes or any(each.only_named for each in hazard.stated_causes))

    def with_items(self, names: frozenset[str]) -> "Defences":
        """With these names of devices as tags."""

        def barrier(layer: Layer) -> Layer:
            return replace(layer, tree=tree_with_items(layer.tree, names)) if layer.tree else layer

        threats = tuple(replace(each, barriers=tuple(map(barrier, each.barriers))) for each in self.hazard.threats)
        functions = {
            name: self.solutions.of([each], names, partial(function_with_items, each, names))
            for name, each in self.functions.items()
        }
        return replace(self, hazard=replace(self.hazard, threats=threats), functions=functions)

    @property
    def forms(self) -> list["Defences"]:
        """The worst of these counts. The bound for shared names does not follow a group's cause into other layers."""
        causes = self.hazard.stated_causes
        names = frozenset(name for each in causes if each.on_path for name in each.names)
        if not (self.names_are_items and names):
            return [self]
        of_tags = tuple(replace(each, names=()) if each.on_path else each for each in causes)
        return [self, replace(self, hazard=replace(self.hazard, stated_causes=of_tags)).with_items(names)]

    def reach(self, tags: frozenset[str]) -> frozenset[str]:
        """Those tags, and the ones that a common cause stated elsewhere joins to them."""
        return tags.union(*(each.tags for each in self.causes_that_count if not tags.isdisjoint(each.tags)))

    @property
    def _struck(self) -> frozenset[str]:
        return self.reach(frozenset(tag for threat in self.hazard.threats for tag in threat.fails))

    def _credited(self, layer: Layer, factor: float) -> Credited:
        return Credited(layer, factor, self.solutions, self.functions[layer.function] if layer.function else None)

    @cached_property
    def paths(self) -> list[Path]:
        hazard, protection = self.hazard, None
        if isinstance(last := hazard.protection, Layer):
            protection = self._credited(last, credit_of_protection(last, hazard, self.functions).result)
            if protection.by_rate:
                protection = replace(protection, is_struck=not protection.tags.isdisjoint(self._struck))
        elif last:
            protection = self._credited(last.as_layer, last.figure)
        return [
            Path(
                threat,
                list(map(self._credited, threat.barriers, barrier_pfds(threat, hazard, self.functions))),
                [self._credited(each, each.probability or 0.0) for each in threat.conditions],
                protection,
            )
            for threat in hazard.threats
        ]
