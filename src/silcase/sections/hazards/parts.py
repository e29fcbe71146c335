"""A layer as parts in series, each with the names by which it could be an item of another layer."""

import re
from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cache, partial

from silcase.core.copies import changed
from silcase.core.sil import PFD_EDGES, best_edge
from silcase.methods.hardware.model import Device
from silcase.methods.trees.subsystem import TreeModel
from silcase.sections.functions.kinds.kind import SAWTOOTH, Figures, Matches, Subsystem
from silcase.sections.functions.kinds.tree import InTree
from silcase.sections.functions.limits import level_of_subsystem
from silcase.sections.functions.model import SafetyFunction
from silcase.sections.functions.result import FunctionResult
from silcase.sections.hazards.model import Layer
from silcase.sections.hazards.solutions import Solutions
from silcase.sections.names import by_key, in_loops, instruments_in, key, mentioned, missing_from_loops

_GENERAL_NAME = re.compile(r".|all|whole|total|loop|function|system|(sensor|valve|actuator|finalelement)s?")
"""Two suppliers' subsystems of such a name can be one item only if their figures agree too."""
_OWN_NUMBER = re.compile(r"SIF[ _-]?\d+", re.IGNORECASE)
"""It looks like an instrument's tag, but SIF-1.1 and SIF-1.2 share no item by it."""


@dataclass(frozen=True)
class Part:
    items: Mapping[str, str]
    """The names of its devices and events, by their keys."""
    figure: Callable[[], float]
    """A function, since that of a tree is slow and seldom needed."""
    subsystem: Subsystem | None = None
    """Where that is of low demand, and so can say more."""
    label: str = ""
    """The name of its subsystem. Those are often general, so it is matched only with items."""
    varies: bool = False
    best_credit: float = 0.0
    owner: str = ""
    """The name of its function or tree."""
    aliases: Collection[str] = ()
    """That name and its title, by which a barrier with a PFD may mean it."""
    mentions: Collection[str] = ()
    """The tags within its name, and those of the loops that it names."""
    uncertain: Collection[tuple[Device, int]] = ()
    """Its devices with an uncertain rate, each with the power of that rate in its figure."""
    order: int = 1
    """The most failures that are needed to defeat it."""
    tags: Collection[str] = ()
    """The keys of those of its items that are tagged, and so are known to be one item or not."""
    kinds: Mapping[str, str] = field(default_factory=dict)
    """Theirs, which another layer may name in place of the tag."""
    guessed: Collection[str] = ()
    """Those of its tags that are only a device's name, which a worse reading took for one item."""
    devices: Sequence[Device] = ()
    """Those of its subsystem, in any mode."""

    def named(self, keys: Collection[str]) -> list[str]:
        names = [name for each, name in self.items.items() if each in keys]
        return names or ([self.label] if self.label and key(self.label) in keys else [])

    def _refers_to(self, other: "Part") -> list[str]:
        by_owner = [] if self.owner else [each for each in other.aliases if key(each) in self.items][:1]
        own = (
            [*(each.partition("\0")[0] for each in self.items), *self.mentions, key(self.label)] if other.kinds else []
        )
        known = {*self.tags} - {*self.guessed}
        by_kind = [name for each, name in other.kinds.items() if each in own and each not in known]
        return other.named([*self.items, *self.mentions]) + by_kind or by_owner

    def shares_with(self, other: "Part") -> list[str]:
        return list({key(name): name for name in self._refers_to(other) + other._refers_to(self)}.values())

    def peak_to_mean(self) -> float:
        return self.subsystem.peak_to_mean(self.figure()) if self.subsystem else SAWTOOTH if self.varies else 1.0

    def _own(self, keys: Collection[str]) -> Matches | None:
        """Tells the subsystem's items of those keys, if it has any."""

        def matches(name: str) -> bool:
            return any(each in keys for each in by_key(name))

        if not (part := self.subsystem):
            return None
        return matches if any(map(matches, [*part.item_names, *part.item_titles, *self.kinds.values()])) else None

    def chance_of(self, name: str) -> float:
        item = self._own([key(name)])
        chance = self.subsystem.chance_of(item) if self.subsystem and item else None
        return self.figure() if chance is None else chance

    def figure_without(self, failed: Collection[str]) -> float:
        """Its PFD once these items have failed."""
        items = self._own(failed)
        return self.subsystem.figure_without(items) if self.subsystem and items else 1.0


def called(layer: Layer, owner: str, parts: Sequence[Part]) -> list[Part]:
    """The parts of a function or a tree. An instrument that only the layer's names show may be any of them."""
    named = instruments_in("; ".join(_OWN_NUMBER.sub("", each) if each == owner else each for each in layer.names))
    held = [device.tag for part in parts for device in part.devices if device.tag]
    shown = {each: name for each, name in named.items() if not any(each in part.tags for part in parts)}
    shown |= missing_from_loops(held)
    aliases = tuple(filter(None, (owner, *layer.aliases)))
    loops = in_loops("; ".join([*layer.names, *held]), [each for part in parts for each in part.tags])
    return [
        changed(part, owner=owner, aliases=aliases, items={**shown, **part.items}, mentions={*loops, *part.mentions})
        for part in parts
    ]


def given_part(names: Sequence[str], probability: float) -> Part:
    items = {**instruments_in("; ".join(names)), **by_key(*names)}
    return Part(items, lambda: probability, mentions=frozenset().union(*map(mentioned, names)))


def _part(subsystem: Subsystem, figure: Callable[[], float], level: int) -> Part:
    devices, items = subsystem.devices, by_key(*subsystem.item_names)
    # A name that a worse reading took for one item may still be any tag of its kind, or the instrument in a title.
    tagged = [device for device in devices if device.label != device.name]
    # The tag of an item that has none of its own is often in the name of its subsystem, or in a title.
    is_settled = bool(devices) and len(tagged) == len(devices)
    texts = [*(() if is_settled else (subsystem.name, subsystem.about.title)), *subsystem.item_titles]
    texts += [device.title for device in devices if device.label == device.name]
    tags = by_key(*[device.tag for device in devices if device.tag]).keys()
    # The name of an event or of a device with no tag may be that of a whole loop.
    whole = [name for name in subsystem.item_names if key(name) not in tags]
    return Part(
        {**instruments_in("; ".join([*texts, *whole])), **items},
        figure,
        subsystem,
        "" if is_settled else subsystem.name,
        subsystem.varies,
        best_edge(level, PFD_EDGES),
        mentions=in_loops("; ".join([*texts, *whole]), tags),
        uncertain=[(device, subsystem.power_of(device)) for device in devices if device.spreads],
        order=subsystem.most_faults,
        tags=tags,
        kinds={key(device.name): device.name for device in tagged},
        guessed=by_key(*[device.tag for device in devices if device.tag == device.name]).keys(),
        devices=devices,
    )


def level_of_tree(model: TreeModel) -> int:
    """Of a tree that serves as a barrier, on route 1H."""
    return level_of_subsystem(InTree(model, name=model.name))


def tree_part(model: TreeModel) -> Part:
    return _part(InTree(model, name=""), cache(lambda: model.figure(on_demand=True).value), level_of_tree(model))


def _subsystem_part(found: Figures, function: SafetyFunction, attacked: int) -> Part:
    subsystem, name = found.subsystem, found.subsystem.name
    level = min(level_of_subsystem(subsystem, function.route, function.mode), attacked)
    part = _part(subsystem, lambda: found.figure, level)
    if not subsystem.item_names:
        own = f"{key(name)}\0{found.figure if _GENERAL_NAME.fullmatch(key(name)) else ''}"
        part = changed(part, items={**part.items, own: name}, mentions={*part.mentions, *mentioned(name)})
    return part if function.mode.on_demand else changed(part, subsystem=None)


def function_parts(result: FunctionResult, solutions: Solutions) -> list[Part]:
    # One attack on an item defeats every function that uses it.
    function, attacked = result.function, result.sil if result.sil < result.sil_without_security else 4
    parts = [
        solutions.of(
            [each], (function.route, function.mode, attacked), partial(_subsystem_part, each, function, attacked)
        )
        for each in result.subsystems.values()
    ]
    # What holds a link to its level, such as an attack, defeats every function that uses it.
    level = result.sil if result.sil < result.sil_without_security else result.limits["communication"].sil
    floor = best_edge(level or 0, PFD_EDGES)
    links = result.links.items()
    return parts + [
        Part(by_key(name), partial(float, step.result), varies=True, best_credit=floor) for name, step in links
    ]
