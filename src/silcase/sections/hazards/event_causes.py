"""Common causes that a tree states between events with no tag, which other layers can have only by name."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import combinations

from silcase.methods.trees.subsystem import TreeModel
from silcase.sections.functions.kinds.kind import Subsystem
from silcase.sections.functions.kinds.tree import InTree
from silcase.sections.hazards.model import Hazard, Threat
from silcase.sections.names import by_key, keys_in
from silcase.sections.trees.causes_by_name import EventCause, causes_in, left_out


def trees_in(parts: Iterable[Subsystem]) -> list[TreeModel]:
    return [part.model for part in parts if isinstance(part, InTree)]


class EventCauses:
    def __init__(self, owners: Mapping[str, Sequence[Subsystem]]) -> None:
        self._owners, self._by_key = owners, dict[str, dict[EventCause, None]]()
        for cause in (each for parts in owners.values() for tree in trees_in(parts) for each in causes_in(tree)):
            for each in by_key(*cause.members):
                self._by_key.setdefault(each, {})[cause] = None

    def _against(self, threat: Threat, hazard: Hazard) -> Iterator[EventCause]:
        sources, on_path = [threat.words | keys_in(threat.fails)], set[str]()
        for layer in filter(None, (*threat.barriers, *threat.conditions, hazard.last_layer)):
            owner = f"tree {layer.tree.name}" if layer.tree else f"function {layer.function}" if layer.function else ""
            parts = self._owners.get(owner, ())
            on_path |= {tree.name for tree in trees_in(parts)}
            sources.append(keys_in([*layer.names, *(name for part in parts for name in (part.name, *part.item_names))]))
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
