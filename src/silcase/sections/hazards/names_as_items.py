"""A bound on the chance that layers all fail, if each doubtful name means one item."""

from collections.abc import Iterator, Sequence
from functools import cache
from itertools import combinations
from typing import NamedTuple

from silcase.methods.risk.dependence import raised_by
from silcase.sections.hazards.layers import Credited, Defences
from silcase.sections.hazards.model import Threat
from silcase.sections.hazards.names import key
from silcase.sections.hazards.parts import Part
from silcase.sections.hazards.shared_names import named_by, settled_names, struck_by
from silcase.sections.hazards.together import all_failing

_Places = frozenset[int]
_Member = tuple[int, Part]
"""A part, with the place of its layer."""


class _Way(NamedTuple):
    """A way for layers to fail that the study as written does not have."""

    places: _Places
    chance: float
    peak_to_mean: float


def _taken_along(threat: Threat, defences: Defences) -> dict[str, float]:
    """For each item that has a common cause with what the threat may fail, the share of such threats that take it."""
    parts = (part for each in defences.functions.values() for part in each.function.subsystems)
    groups = [group for part in parts for group in part.groups]
    groups += [each.group for each in defences.causes_that_count]
    groups += [group for path in defences.paths for each in path.barriers if each.tree for group in each.groups]
    failed, shares = named_by(threat), dict[str, float]()
    for group in (each for outer in groups for each in outer.groups if each.has_cause):
        if not failed.isdisjoint(members := {key(device.label) for device in group.devices}):
            shares |= {each: max(shares.get(each, 0.0), group.share_taking_all) for each in members}
    return shares


class NamesAsItems:
    """To the exact solution as written, each further way to fail adds its chance times that of the other layers."""

    def __init__(self, threat: Threat, layers: Sequence[Credited], defences: Defences) -> None:
        self._threat, self._layers, self._taken = threat, layers, _taken_along(threat, defences)
        self._joined = [set(map(key, each.tags)) for each in defences.causes_that_count]
        self._failed = named_by(threat)
        self._exact = cache(lambda places: all_failing([layers[n] for n in sorted(places)], threat.fails, defences))
        self._alone = [self._exact(frozenset([place])) for place in range(len(layers))]
        self.worse = [
            min(alone + sum(self._added_by_cause(layer, part) for part in layer.parts), 1.0)
            for layer, alone in zip(layers, self._alone, strict=True)
        ]
        """The chance of each layer, given the cause."""

    def _taken_with_cause(self, part: Part) -> float:
        return max((self._taken.get(each, 0.0) for each in (*part.items, *part.mentions)), default=0.0)

    def _added_by_cause(self, layer: Credited, part: Part) -> float:
        if struck_by(self._threat, part):
            return part.figure_without(self._failed)
        return 0.0 if layer.is_solved else self._taken_with_cause(part)

    def _given_the_cause(self, part: Part) -> float:
        if struck_by(self._threat, part) or not self._failed.isdisjoint(part.tags):
            return part.figure_without(self._failed)
        return part.figure() + self._taken_with_cause(part)

    def _touch(self, one: Part, other: Part) -> bool:
        by_cause = any(not tags.isdisjoint(one.tags) and not tags.isdisjoint(other.tags) for tags in self._joined)
        return by_cause or bool(one.shares_with(other))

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
        for (first, one), (second, other) in (pair for pair in combinations(cluster, 2) if pair[0][0] != pair[1][0]):
            solved = () if is_struck else settled_names(self._layers[first], self._layers[second], one, other)
            names = [name for name in one.shares_with(other) if name not in solved]
            if is_struck and not names and self._touch(one, other):
                items[f"{first}\0{second}"] = self._given_the_cause(one)
            for name in names:
                items[key(name)] = max(items.get(key(name), 0.0), one.chance_of(name), other.chance_of(name))
        if not items:
            return 0.0
        places = {place for place, _ in cluster}
        by_layer = sorted(sum(self._given_the_cause(part) for place, part in cluster if place == n) for n in places)
        any_item = sum(items.values()) + max(self._taken.get(each, 0.0) for each in items)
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
