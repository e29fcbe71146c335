"""Common causes that a tree states between events with no tag, which other layers can have only by name."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import combinations

from silcase.core.sil import at_most
from silcase.methods.trees.common_cause import shares
from silcase.methods.trees.laws import Law, Share, Tested, usual_chance
from silcase.methods.trees.model import Gate
from silcase.methods.trees.subsystem import TreeModel
from silcase.sections.functions.kinds.kind import Subsystem
from silcase.sections.functions.kinds.tree import InTree
from silcase.sections.hazards.model import EventCause, Hazard, Threat
from silcase.sections.hazards.names import by_key, key, mentioned


def _has_tag(law: Law) -> bool:
    return isinstance(law, Tested) and bool(law.device.tag)


def causes_in(model: TreeModel) -> Iterator[EventCause]:
    logic = model.tree.logic
    for group in logic.common_causes:
        has_tags = any(_has_tag(logic.events[name]) for name in group.members)
        if not has_tags and (share := 1 - shares(group)[1]) > 0:
            yield EventCause(model.name, group.members, share)


def left_out(model: TreeModel, members: Iterable[str], share: float) -> tuple[list[str], float] | None:
    """The tree's redundant events of those names, with as much of their common cause as it does not have itself."""
    logic, keys = model.tree.logic, set(map(key, members))
    names = [name for name in logic.redundant if name in logic.events and not keys.isdisjoint(by_key(name))]
    names = [name for name in names if not _has_tag(logic.events[name])]
    own = max((1 - shares(each)[1] for each in logic.common_causes if set(names) <= set(each.members)), default=0.0)
    return (names, share - own) if len(names) > 1 and not at_most(share, own) else None


def with_cause(model: TreeModel, names: Sequence[str], share: float) -> TreeModel:
    """One more event fails them all. They keep their names and figures, since other trees may share them."""
    logic, cause = model.tree.logic, "\0".join(["cause of", *sorted(names)])
    struck = {name: f"{name}\0or {cause}" for name in names}
    gates = {
        name: replace(gate, inputs=tuple(struck.get(each, each) for each in gate.inputs))
        for name, gate in logic.gates.items()
    }
    gates |= {gate: Gate("or", (name, cause)) for name, gate in struck.items()}
    worst = max((logic.events[name] for name in names), key=usual_chance)
    law = Share(worst, share, common=True, of_rate=worst.failure_rate > 0)
    logic = replace(logic, gates=gates, events={**logic.events, cause: law})
    return replace(model, tree=replace(model.tree, logic=logic))


def trees_in(parts: Iterable[Subsystem]) -> list[TreeModel]:
    return [part.model for part in parts if isinstance(part, InTree)]


def _keys_in(texts: Iterable[str]) -> set[str]:
    return {each for text in texts if text for each in (key(text), *mentioned(text))}


class EventCauses:
    def __init__(self, owners: Mapping[str, Sequence[Subsystem]]) -> None:
        self._owners, self._by_key = owners, dict[str, dict[EventCause, None]]()
        for cause in (each for parts in owners.values() for tree in trees_in(parts) for each in causes_in(tree)):
            for each in by_key(*cause.members):
                self._by_key.setdefault(each, {})[cause] = None

    def _against(self, threat: Threat, hazard: Hazard) -> Iterator[EventCause]:
        sources, on_path = [threat.words | _keys_in(threat.fails)], set[str]()
        for layer in filter(None, (*threat.barriers, *threat.conditions, hazard.last_layer)):
            owner = f"tree {layer.tree.name}" if layer.tree else f"function {layer.function}" if layer.function else ""
            parts = self._owners.get(owner, ())
            on_path |= {tree.name for tree in trees_in(parts)}
            sources.append(
                _keys_in([*layer.names, *(name for part in parts for name in (part.name, *part.item_names))])
            )
        known = sorted(each for keys in sources for each in keys if each in self._by_key)
        for cause in dict.fromkeys(cause for each in known for cause in self._by_key[each]):
            found = filter(None, (keys.intersection(by_key(*cause.members)) for keys in sources))
            joins_two = any(one.isdisjoint(other) for one, other in combinations(found, 2))
            within = (left_out(each.tree, cause.members, cause.share) for each in threat.barriers if each.tree)
            if cause.tree not in on_path and (joins_two or any(within)):
                yield cause

    def of(self, hazard: Hazard) -> tuple[EventCause, ...]:
        """Those off a path whose members two of its layers name, or its threat and a layer, or one barrier's tree."""
        threats = hazard.threats if self._by_key else ()
        return tuple(dict.fromkeys(cause for threat in threats for cause in self._against(threat, hazard)))
