"""Common causes that one function or tree states between tags, where other layers have them too."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace

from silcase.core.copies import changed
from silcase.core.units import PLANT_LIFE
from silcase.methods.hardware.model import Device, Maintenance
from silcase.methods.plant.groups import Group
from silcase.sections.functions.kinds.kind import Subsystem
from silcase.sections.functions.kinds.tree import InTree
from silcase.sections.functions.model import SafetyFunction
from silcase.sections.functions.named_items import names_with_a_cause, subsystem_with_items
from silcase.sections.hazards.event_causes import EventCauses
from silcase.sections.hazards.model import Hazard, StatedCause, Threat
from silcase.sections.names import key, keys_in
from silcase.sections.trees.model import TreeItem


def is_covered(cause: StatedCause, tags: Sequence[str], groups: Iterable[Group]) -> bool:
    """Whether one of the groups has at least that cause between those of its tags."""
    return any(
        each.betas_of_two[0] >= cause.group.betas_of_two[0] and set(each.tags).issuperset(tags) for each in groups
    )


def _words_of(part: Subsystem) -> list[str]:
    """Those that may name an item which it does not hold as a tag."""
    if part.devices and len(part.tags) == len(part.devices) == len(part.item_names):
        return []
    return [part.name, part.about.title, *part.item_names, *part.item_titles, *(each.title for each in part.devices)]


def _worst_of(causes: Sequence[StatedCause]) -> Sequence[StatedCause]:
    if len(causes) == 1:
        return causes
    greatest = max(causes, key=lambda each: (each.group.beta, each.group.weight_of_cause))
    likeliest = max([greatest, *causes], key=lambda each: each.group.weight_of_cause)
    return [greatest] if likeliest is greatest else [greatest, likeliest]


class _Index:
    def __init__(self, owners: Mapping[str, Sequence[Subsystem]]) -> None:
        self._groups = {
            owner: [group for part in parts if part.tags for group in part.groups] for owner, parts in owners.items()
        }
        self._tags = {owner: {tag for part in parts for tag in part.tags} for owner, parts in owners.items()}
        held = (device for parts in owners.values() for part in parts for device in part.devices)
        tested = sorted((each for each in held if each.tag and each.maintenance), key=lambda each: each.time_failed)
        self._upkeeps = {each.tag: each.maintenance for each in tested}
        first_owners: dict[Group, str] = {}
        for owner, group in ((owner, each) for owner, groups in self._groups.items() for each in groups):
            first_owners.setdefault(group, owner)
        self._by_tag: dict[str, list[tuple[str, Group]]] = {}
        for group, owner in first_owners.items():
            for tag in set(group.tags) if group.has_cause else ():
                self._by_tag.setdefault(tag, []).append((owner, group))
        self._by_key = {key(tag): tag for tag in self._by_tag}
        self._named = {
            owner: self._named_in(text for part in parts for text in _words_of(part)) for owner, parts in owners.items()
        }

    def _named_in(self, texts: Iterable[str]) -> set[str]:
        keys = keys_in(texts if self._by_key else ())
        return {self._by_key[each] for each in keys if each in self._by_key}

    def _for_others(self, group: Group) -> Group:
        """Other layers may need only two of its tags to fail, and their tests where its owner needs none."""

        def tested(device: Device) -> Device:
            upkeep = self._upkeeps.get(device.tag) or Maintenance(PLANT_LIFE, 0.0, 0.0)
            return device if device.maintenance else changed(device, maintenance=upkeep)

        beta, beta_d = (min(each, 1.0) for each in group.betas_of_two)
        group = changed(group, beta=beta, beta_d=beta_d, factor=1.0) if group.factor < 1 else group
        return group.with_devices(tested)

    def _against(self, threat: Threat, hazard: Hazard) -> Iterator[StatedCause]:
        owners = [f"function {name}" for name in hazard.functions_against(threat)]
        owners += [f"tree {each.tree.name}" for each in threat.barriers if each.tree]
        failed = {*threat.fails, *(self._by_key[each] for each in threat.words if each in self._by_key)}
        used = failed.union(*(self._tags[owner] for owner in owners))
        layers = filter(None, (*threat.barriers, *threat.conditions, hazard.last_layer))
        named = self._named_in(name for layer in layers for name in layer.names)
        named = named.union(*(self._named[owner] for owner in owners)) - used
        stated = (each for tag in sorted(used | named) for each in self._by_tag.get(tag, ()))
        near = {id(each[1]): each for each in stated if each[0] not in owners}
        own = [(owner, group) for owner in dict.fromkeys(owners) for group in self._groups[owner] if group.has_cause]
        for owner, group in (*own, *near.values()):
            others = failed.union(*(self._tags[each] for each in owners if each != owner))
            joined = tuple(sorted(others.intersection(group.tags)))
            # A layer that names a member of a group on the path shares that name, and so is in doubt already.
            further = () if owner in owners else tuple(sorted(named.intersection(group.tags)))
            if len(joined) + len(further) < 2:
                continue
            cause = StatedCause(owner, self._for_others(group), joined, owner in owners, only_named=further)
            on_path = (each for name in owners for each in self._groups[name])
            if cause.on_path or not is_covered(cause, cause.members, on_path):
                yield cause

    def of(self, hazard: Hazard) -> tuple[StatedCause, ...]:
        """A plant repeats its groups, so of those that join the same tags only the worst are kept.

        The greatest β is worst where the threat fails one of the tags, and the likeliest cause otherwise.
        """
        alike: dict[tuple[tuple[str, ...], tuple[str, ...], bool], list[StatedCause]] = {}
        for cause in (cause for threat in hazard.threats for cause in self._against(threat, hazard)):
            alike.setdefault((cause.tags, cause.only_named, cause.on_path), []).append(cause)
        return tuple(cause for causes in alike.values() for cause in _worst_of(causes))


class StatedCauses:
    def __init__(self, functions: Mapping[str, SafetyFunction], trees: Mapping[str, TreeItem]) -> None:
        owners = {f"function {name}": each.subsystems for name, each in functions.items()}
        owners |= {f"tree {name}": (InTree(each.in_service(name), name=name),) for name, each in trees.items()}
        parts = [part for each in owners.values() for part in each]
        self._names = names = names_with_a_cause(parts)
        named = {owner: [subsystem_with_items(part, names) for part in each] for owner, each in owners.items() if names}
        self._of_tags = _Index(owners) if any(part.tags for part in parts) else None
        self._of_names = _Index(named) if names else None
        self.of_events = EventCauses(owners).of

    def of(self, hazard: Hazard) -> tuple[StatedCause, ...]:
        of_tags, of_names = (each.of(hazard) if each else () for each in (self._of_tags, self._of_names))
        named = (replace(each, names=tuple(tag for tag in each.members if tag in self._names)) for each in of_names)
        return *of_tags, *(each for each in named if each.names)
