"""A bound on the chance that layers all fail, if each doubtful name means one item."""

import math
from collections.abc import Collection, Iterator, Sequence
from functools import cache
from itertools import combinations
from typing import NamedTuple

from silcase.methods.risk.dependence import raised_by
from silcase.sections.functions.tree_builder import tagged_groups
from silcase.sections.hazards.event_causes import trees_in
from silcase.sections.hazards.layers import Credited, Defences
from silcase.sections.hazards.model import Threat
from silcase.sections.hazards.parts import Part
from silcase.sections.hazards.shared_names import named_by, settled_names, struck_by
from silcase.sections.hazards.together import all_failing
from silcase.sections.names import by_key, key
from silcase.sections.trees.causes_by_name import causes_in

_Places = frozenset[int]
_Member = tuple[int, Part]
"""A part, with the place of its layer."""


class _Way(NamedTuple):
    """A way for layers to fail that the study as written does not have."""

    places: _Places
    chance: float
    peak_to_mean: float


class _Cause(NamedTuple):
    """A common cause, with the keys of the items that it strikes."""

    members: frozenset[str]
    share: float
    chance: float


def _causes_on_path(threat: Threat, defences: Defences) -> Iterator[_Cause]:
    functions = (defences.functions[name].function for name in defences.hazard.functions_against(threat))
    groups = [group for each in functions for part in each.subsystems for group in part.groups]
    groups += [group for each in threat.barriers if each.tree for group in tagged_groups(each.tree.tree.logic)]
    groups += [each.group for each in defences.causes_that_count]
    for group in (each for outer in groups for each in outer.groups if each.has_cause):
        share, any_failed = group.share_taking_all, sum(each.time_failed for each in group.devices if each.maintenance)
        yield _Cause(frozenset(key(each.label) for each in group.devices), share, share * any_failed)


def _causes_of_events(threat: Threat, defences: Defences) -> list[_Cause]:
    """Their chance follows from the parts that they strike."""
    functions = (defences.functions[name].function for name in defences.hazard.functions_against(threat))
    trees = [tree for each in functions for tree in trees_in(each.subsystems)]
    trees += [each.tree for each in threat.barriers if each.tree]
    causes = [cause for tree in trees for cause in causes_in(tree)]
    causes += defences.hazard.event_causes if defences.causes_follow else ()
    return list(dict.fromkeys(_Cause(frozenset(by_key(*each.members)), each.share, 0.0) for each in causes))


def _named(part: Part) -> set[str]:
    return {*part.items, *part.mentions}


def _only_named(part: Part) -> set[str]:
    """What it names but holds as no device, so that no common cause is solved into it."""
    held = (each for device in part.devices for each in by_key(device.label, device.name))
    return _named(part).difference(held)


class CausesOnPath:
    """The common causes that count against a threat, as they reach the items that a part names."""

    def __init__(self, threat: Threat, defences: Defences) -> None:
        self._failed, self._causes = named_by(threat), list(_causes_on_path(threat, defences))
        self._of_events = _causes_of_events(threat, defences)

    def _share(self, causes: Sequence[_Cause], keys: Collection[str]) -> float:
        struck = (each for each in causes if not each.members.isdisjoint(self._failed))
        return max((each.share for each in struck if not each.members.isdisjoint(keys)), default=0.0)

    def taken_along(self, keys: Collection[str]) -> float:
        """The share of such threats whose common cause takes one of these items too."""
        return self._share([*self._causes, *self._of_events], keys)

    def added_to(self, part: Part) -> float:
        """The same for those of its items into which that cause is not solved."""
        return max(self._share(self._causes, _only_named(part)), self._share(self._of_events, _named(part)))

    def _between_events(self, one: Part, other: Part) -> Iterator[_Cause]:
        """Parts that have a member in common are joined by its name, and that covers its common cause."""
        for cause in self._of_events:
            ours, theirs = (cause.members & _named(each) for each in (one, other))
            if ours and theirs and ours.isdisjoint(theirs):
                failed = min(sum(map(one.chance_of, sorted(ours))), sum(map(other.chance_of, sorted(theirs))))
                yield cause._replace(chance=cause.share * failed)

    def _between_devices(self, one: Part, other: Part) -> list[_Cause]:
        ours, theirs = (_only_named(each).union(each.tags) if self._causes else set() for each in (one, other))
        return [each for each in self._causes if each.members & ours and each.members & theirs]

    def joining(self, one: Part, other: Part) -> list[_Cause]:
        return [*self._between_devices(one, other), *self._between_events(one, other)]

    def by_name(self, one: Part, other: Part) -> list[_Cause]:
        """Those that join them through an item which one of them only names."""
        named = (
            each for each in self._between_devices(one, other) if each.members & (_only_named(one) | _only_named(other))
        )
        return [*named, *self._between_events(one, other)]


class NamesAsItems:
    """To the exact solution as written, each further way to fail adds its chance times that of the other layers."""

    def __init__(self, threat: Threat, layers: Sequence[Credited], defences: Defences) -> None:
        self._threat, self._layers, self._failed = threat, layers, named_by(threat)
        self._causes = CausesOnPath(threat, defences)
        self._exact = cache(lambda places: all_failing([layers[n] for n in sorted(places)], threat.fails, defences))
        self._alone = [self._exact(frozenset([place])) for place in range(len(layers))]
        self.worse = [
            min(alone + sum(self._added_by_cause(part) for part in layer.parts), 1.0)
            for layer, alone in zip(layers, self._alone, strict=True)
        ]
        """The chance of each layer, given the cause."""

    def _added_by_cause(self, part: Part) -> float:
        if struck_by(self._threat, part):
            return part.figure_without(self._failed)
        return self._causes.added_to(part)

    def _given_the_cause(self, part: Part) -> float:
        if struck_by(self._threat, part) or not self._failed.isdisjoint(part.tags):
            return part.figure_without(self._failed)
        return part.figure() + self._causes.taken_along(_named(part))

    def _touch(self, one: Part, other: Part) -> bool:
        return bool(one.shares_with(other) or self._causes.joining(one, other))

    def _clusters(self, places: _Places) -> list[list[_Member]]:
        """Parts of different clusters are independent."""
        clusters: list[list[_Member]] = []
        for member in ((n, part) for n in sorted(places) for part in self._layers[n].parts):
            touching = [each for each in clusters if any(self._touch(member[1], part) for _, part in each)]
            clusters = [each for each in clusters if not any(each is other for other in touching)]
            clusters.append([member, *(other for each in touching for other in each)])
        return clusters

    def _common(self, cluster: Sequence[_Member]) -> float:
        """That items of these parts defeat several layers in a way that is not solved already."""
        is_struck, items = any(struck_by(self._threat, part) for _, part in cluster), dict[str, float]()
        causes = set[_Cause]()
        for (first, one), (second, other) in (pair for pair in combinations(cluster, 2) if pair[0][0] != pair[1][0]):
            solved = () if is_struck else settled_names(self._layers[first], self._layers[second], one, other)
            names = [name for name in one.shares_with(other) if name not in solved]
            if not names:
                causes.update(self._causes.joining(one, other) if is_struck else self._causes.by_name(one, other))
            for name in names:
                items[key(name)] = max(items.get(key(name), 0.0), one.chance_of(name), other.chance_of(name))
        if not items and not causes:
            return 0.0
        places = {place for place, _ in cluster}
        by_layer = sorted(sum(self._given_the_cause(part) for place, part in cluster if place == n) for n in places)
        any_item = math.fsum([*items.values(), *(each.chance for each in causes)])
        any_item += self._causes.taken_along({*items}.union(*(each.members for each in causes)))
        # A stated PFD claims no level of its own for the item.
        floor = min(filter(None, (part.best_credit for _, part in cluster)), default=0.0)
        return max(min(sum(by_layer[:-1]), any_item), floor)

    def _peaks(self, places: _Places) -> list[float]:
        return [self._layers[place].sharpest_peak for place in places]

    def _ways(self, places: _Places) -> Iterator[_Way]:
        for cluster in self._clusters(places):
            if chance := self._common(cluster):
                yield _Way(struck := frozenset(place for place, _ in cluster), chance, max(self._peaks(struck)))
        for place in sorted(places):
            if added := self.worse[place] - self._alone[place]:
                yield _Way(frozenset([place]), added, self._layers[place].sharpest_peak)

    def all_failing(self, places: _Places) -> float:
        """Of the layers at these places."""
        standing = frozenset(place for place in places if self.worse[place] < 1)
        ways = list(self._ways(standing))

        @cache
        def failing(left: _Places, count: int) -> float:
            """By the first `count` ways. One that has a single layer left to share is in that layer's own figure."""
            if not count:
                return self._exact(left)
            way, without = ways[count - 1], failing(left, count - 1)
            if len(way.places & left) < min(len(way.places), 2):
                return without
            rest = left - way.places
            return without + way.chance * raised_by([way.peak_to_mean], self._peaks(rest)) * failing(rest, count - 1)

        return failing(standing, len(ways))
