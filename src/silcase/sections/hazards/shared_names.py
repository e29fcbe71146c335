"""Names that may mean one item in two layers, or in a threat and a layer."""

from collections.abc import Callable, Collection, Iterator, Sequence
from dataclasses import replace
from itertools import combinations

from silcase.core.errors import listed
from silcase.methods.trees.laws import Tested
from silcase.methods.trees.subsystem import TreeModel
from silcase.sections.hazards.layers import Credited
from silcase.sections.hazards.model import Threat
from silcase.sections.hazards.parts import Part
from silcase.sections.names import by_key, instruments_in, key

_Names = Callable[[Credited, Credited, Part, Part], list[str]]


def named_by(threat: Threat) -> set[str]:
    """The keys of what the threat `fails`, of their kinds, and of what its words name."""
    return {*threat.words, *map(key, (*threat.fails, *threat.failed_kinds))}


def struck_by(threat: Threat, part: Part) -> list[str]:
    """A failed tag that the part holds as a tag is no guess. Nor is which item of that kind the threat means."""
    causes = named_by(threat) - {each for each in map(key, threat.fails) if each in part.tags}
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
    names = [*events, *(law.device.label for law in laws if isinstance(law, Tested))]
    return {*by_key(*names), *instruments_in("; ".join([titles, *names]))}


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


def settled_names(one: Credited, other: Credited, a: Part, b: Part) -> list[str]:
    names = a.shares_with(b)
    settled = _settled(one, other, a, b) if names else ()
    return [name for name in names if key(name) in settled]


def _in_common(one: Credited, other: Credited, among: _Names) -> set[str]:
    return {name for a in one.parts for b in other.parts for name in among(one, other, a, b)}


def doubtful(one: Credited, other: Credited) -> list[str]:
    names = _in_common(one, other, _all_names)
    return sorted(names and names - _in_common(one, other, settled_names))


def surely_shared(one: Credited, other: Credited) -> list[str]:
    return sorted(_in_common(one, other, settled_names) if one.tree and other.tree else one.tags & other.tags)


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
