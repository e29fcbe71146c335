"""Common causes that one function or tree states between tags, where other layers have them too."""

from collections.abc import Iterable, Iterator, Mapping, Sequence

from silcase.core.copies import changed
from silcase.core.units import PLANT_LIFE
from silcase.methods.hardware.model import Device, Maintenance
from silcase.methods.plant.groups import Group
from silcase.sections.functions.model import SafetyFunction
from silcase.sections.functions.tree_builder import tagged_groups
from silcase.sections.hazards.model import Hazard, StatedCause, Threat
from silcase.sections.hazards.names import key
from silcase.sections.trees.model import TreeItem


def is_covered(cause: StatedCause, groups: Iterable[Group]) -> bool:
    return any(
        each.betas_of_two[0] >= cause.group.betas_of_two[0] and set(each.tags).issuperset(cause.tags) for each in groups
    )


def _worst_of(causes: Sequence[StatedCause]) -> Sequence[StatedCause]:
    if len(causes) == 1:
        return causes
    greatest = max(causes, key=lambda each: (each.group.beta, each.group.weight_of_cause))
    likeliest = max([greatest, *causes], key=lambda each: each.group.weight_of_cause)
    return [greatest] if likeliest is greatest else [greatest, likeliest]


class StatedCauses:
    def __init__(self, functions: Mapping[str, SafetyFunction], trees: Mapping[str, TreeItem]) -> None:
        self._groups = {
            f"function {name}": [g for part in each.subsystems if part.tags for g in part.groups]
            for name, each in functions.items()
        }
        self._groups |= {f"tree {name}": list(tagged_groups(each.tree.logic)) for name, each in trees.items()}
        self._tags = {f"function {name}": set(each.tags) for name, each in functions.items()}
        self._tags |= {f"tree {name}": {d.tag for d in each.in_service(name).devices} for name, each in trees.items()}
        held = (device for each in functions.values() for part in each.subsystems for device in part.devices)
        tested = sorted((each for each in held if each.tag and each.maintenance), key=lambda each: each.time_failed)
        self._upkeeps = {each.tag: each.maintenance for each in tested}
        self._by_tag: dict[str, list[tuple[str, Group]]] = {}
        for owner, group in ((owner, group) for owner, groups in self._groups.items() for group in groups):
            for tag in set(group.tags) if group.has_cause else ():
                self._by_tag.setdefault(tag, []).append((owner, group))
        self._by_key = {key(tag): tag for tag in self._by_tag}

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
        near = {id(group): (owner, group) for tag in sorted(used) for owner, group in self._by_tag.get(tag, ())}
        for owner, group in near.values():
            others = failed.union(*(self._tags[each] for each in owners if each != owner))
            if len(joined := others.intersection(group.tags)) < 2:
                continue
            cause = StatedCause(owner, self._for_others(group), tuple(sorted(joined)), owner in owners)
            if cause.on_path or not is_covered(cause, (each for name in owners for each in self._groups[name])):
                yield cause

    def of(self, hazard: Hazard) -> tuple[StatedCause, ...]:
        """A plant repeats its groups, so of those that join the same tags only the worst are kept.

        The greatest β is worst where the threat fails one of the tags, and the likeliest cause otherwise.
        """
        alike: dict[tuple[tuple[str, ...], bool], list[StatedCause]] = {}
        for cause in (cause for threat in hazard.threats for cause in self._against(threat, hazard)):
            alike.setdefault((cause.tags, cause.on_path), []).append(cause)
        return tuple(cause for causes in alike.values() for cause in _worst_of(causes))
