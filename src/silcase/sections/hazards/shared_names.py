"""Names that may mean one item in two layers, or in a threat and a layer, and a bound on what that would cost."""

from collections.abc import Callable, Collection, Iterator, Sequence
from dataclasses import replace
from itertools import combinations

from silcase.core.errors import listed
from silcase.methods.risk.dependence import tested_together, with_common_items
from silcase.methods.trees.laws import Tested
from silcase.methods.trees.subsystem import TreeModel
from silcase.sections.hazards.layers import Credited
from silcase.sections.hazards.model import Threat
from silcase.sections.hazards.names import by_key, instruments_in, key
from silcase.sections.hazards.parts import Part

_Names = Callable[[Credited, Credited, Part, Part], list[str]]
_Exact = Callable[[Sequence[Credited]], float]
_Common = dict[frozenset[int], float]


def _causes(threat: Threat) -> set[str]:
    """The keys of what the threat `fails`, of their kinds, and of what its words name."""
    return {*threat.words, *map(key, (*threat.fails, *threat.failed_kinds))}


def struck_by(threat: Threat, part: Part) -> list[str]:
    """A failed tag that the part holds as a tag is no guess. Nor is which item of that kind the threat means."""
    causes = _causes(threat) - {each for each in map(key, threat.fails) if each in part.tags}
    kinds = {each: name for each, name in part.kinds.items() if name not in threat.failed_kinds}
    others = {
        **instruments_in(part.owner),
        **kinds,
        **{key(tag): tag for tag in threat.fails if key(tag) in part.mentions},
    }
    return part.named(causes) or [name for each, name in others.items() if each in causes]


def _identities(model: TreeModel) -> dict[str, object]:
    """What must agree for two trees' events to be solved as one: the law, and any group of common causes."""
    logic = model.tree.logic
    groups = {name: replace(each, name="") for each in logic.common_causes for name in each.members}
    return {name: (law, groups.get(name)) for name, law in logic.events.items()}


def _names(model: TreeModel, events: Collection[str]) -> set[str]:
    laws = [model.tree.logic.events[name] for name in events]
    titles = "; ".join(model.tree.logic.labels.get(name, "") for name in events)
    devices = (law.device.label for law in laws if isinstance(law, Tested))
    return {*by_key(*events, *devices), *instruments_in(titles)}


def _is_limited(model: TreeModel, event: str) -> bool:
    law = model.tree.logic.events[event]
    return isinstance(law, Tested) and not law.device.tag and (law.device.sc or 4) < 4


def _settled(one: Credited, other: Credited, a: Part, b: Part) -> set[str]:
    """The keys that need no guess: tags in both, and the events that barrier trees are solved together by."""
    keys = {each for each in a.tags if each in b.tags}
    if one.tree and other.tree:
        ours, theirs = _identities(one.tree), _identities(other.tree)
        # That does not cover the systematic faults of a device whose level is limited.
        same = {name for name, law in ours.items() if theirs.get(name) == law and not _is_limited(one.tree, name)}
        keys |= _names(one.tree, same) - (
            _names(one.tree, ours.keys() - same) & _names(other.tree, theirs.keys() - same)
        )
    return keys


def _all_names(one: Credited, other: Credited, a: Part, b: Part) -> list[str]:
    return a.shares_with(b)


def _settled_names(one: Credited, other: Credited, a: Part, b: Part) -> list[str]:
    names = a.shares_with(b)
    settled = _settled(one, other, a, b) if names else ()
    return [name for name in names if key(name) in settled]


def _in_common(one: Credited, other: Credited, among: _Names) -> set[str]:
    return {name for a in one.parts for b in other.parts for name in among(one, other, a, b)}


def doubtful(one: Credited, other: Credited) -> list[str]:
    names = _in_common(one, other, _all_names)
    return sorted(names and names - _in_common(one, other, _settled_names))


def surely_shared(one: Credited, other: Credited) -> list[str]:
    return sorted(_in_common(one, other, _settled_names) if one.tree and other.tree else one.tags & other.tags)


def _are(names: Sequence[str]) -> str:
    return f"{listed(names)} {'is' if len(names) == 1 else 'are'}"


def shared_items(threat: Threat, layers: Sequence[Credited]) -> Iterator[str]:
    for layer in layers:
        if names := sorted({name for part in layer.parts for name in struck_by(threat, part)}):
            yield f"{_are(names)} both the cause and part of {layer.title}"
    for one, other in combinations(layers, 2):
        if names := doubtful(one, other):
            yield f"{_are(names)} credited twice, in {one.title} and in {other.title}"


def is_in_doubt(layer: Credited, threat: Threat, layers: Sequence[Credited]) -> bool:
    others = (each for each in layers if each is not layer)
    return any(struck_by(threat, part) for part in layer.parts) or any(
        doubtful(layer, each) or doubtful(each, layer) for each in others
    )


def _common(layers: Sequence[Credited], among: _Names) -> _Common:
    """For each set of layers, a bound on the chance that items which they share defeat more than one of them."""

    def names(first: tuple[int, Part], second: tuple[int, Part]) -> list[str]:
        return among(layers[first[0]], layers[second[0]], first[1], second[1])

    clusters: list[list[tuple[int, Part]]] = []
    for member in ((index, part) for index, layer in enumerate(layers) for part in layer.parts):
        touching = [each for each in clusters if any(names(member, other) for other in each)]
        clusters = [each for each in clusters if not any(each is other for other in touching)]
        clusters.append([member, *(other for each in touching for other in each)])
    common: _Common = {}
    for cluster in clusters:
        if len(struck := frozenset(index for index, _ in cluster)) < 2:
            continue
        by_layer = sorted(sum(part.figure() for index, part in cluster if index == each) for each in struck)
        items: dict[str, float] = {}
        for one, other in combinations(cluster, 2):
            for name in names(one, other) if one[0] != other[0] else ():
                items[key(name)] = max(items.get(key(name), 0.0), one[1].chance_of(name), other[1].chance_of(name))
        # A stated PFD claims no level of its own for the item.
        floor = min(filter(None, (part.best_credit for _, part in cluster)), default=0.0)
        common[struck] = common.get(struck, 0.0) + max(min(sum(by_layer[:-1]), sum(items.values())), floor)
    return common


def _beyond_names(layers: Sequence[Credited], alone: Sequence[float], exact: _Exact) -> _Common:
    """What else makes sets of layers fail together as written, such as a common cause, as if it were a shared item."""
    solved, found = [index for index, each in enumerate(layers) if each.tags or each.tree], _Common()
    for chosen in (each for size in range(2, len(solved) + 1) for each in combinations(solved, size)):
        some = [layers[index] for index in chosen]
        within = {frozenset(map(chosen.index, each)): chance for each, chance in found.items() if each <= {*chosen}}
        known = with_common_items([alone[index] for index in chosen], _added(_common(some, _settled_names), within))
        if (missing := exact(some) - known * tested_together([each.sharpest_peak for each in some])) > 0:
            found[frozenset(chosen)] = missing
    return found


def _added(one: _Common, other: _Common) -> _Common:
    return {each: one.get(each, 0.0) + other.get(each, 0.0) for each in one | other}


def if_names_are_items(
    threat: Threat, layers: Sequence[Credited], alone: Sequence[float], exact: _Exact
) -> tuple[float, list[float]]:
    """A bound on what that adds to the chance of all failing, and each layer's chance given the cause.

    `alone` is each layer's chance as the study is written, and `exact` gives that of several.
    """
    failed = _causes(threat)
    worse = [
        min(chance + sum(part.figure_without(failed) for part in layer.parts if struck_by(threat, part)), 1.0)
        for layer, chance in zip(layers, alone, strict=True)
    ]
    stated = _beyond_names(layers, alone, exact)
    before = with_common_items(alone, _added(_common(layers, _settled_names), stated))
    return max(with_common_items(worse, _added(_common(layers, _all_names), stated)) - before, 0.0), worse
