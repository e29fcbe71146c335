"""Common causes between events with no tag, which another tree can have only by their names."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace

from silcase.core.sil import at_most
from silcase.methods.trees.common_cause import share_in_common
from silcase.methods.trees.laws import Law, Share, Tested
from silcase.methods.trees.model import Gate
from silcase.methods.trees.subsystem import TreeModel
from silcase.sections.names import by_key, key
from silcase.sections.trees.doubts import worst_law


@dataclass(frozen=True, slots=True)
class EventCause:
    """A common cause that a tree states between events with no tag."""

    tree: str
    members: tuple[str, ...]
    share: float
    """Of a member's failures, those that take another member too."""


def _has_tag(law: Law) -> bool:
    return isinstance(law, Tested) and bool(law.device.tag)


def causes_in(model: TreeModel) -> Iterator[EventCause]:
    logic = model.tree.logic
    for group in logic.common_causes:
        has_tags = any(_has_tag(logic.events[name]) for name in group.members)
        if not has_tags and (share := share_in_common(group)) > 0:
            yield EventCause(model.name, group.members, share)


def left_out(model: TreeModel, members: Iterable[str], share: float) -> tuple[list[str], float] | None:
    """The tree's redundant events of those names, with as much of their common cause as it does not have itself."""
    logic, keys = model.tree.logic, set(map(key, members))
    names = [name for name in logic.redundant if name in logic.events and not keys.isdisjoint(by_key(name))]
    names = [name for name in names if not _has_tag(logic.events[name])]
    own = max((share_in_common(each) for each in logic.common_causes if set(names) <= set(each.members)), default=0.0)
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
    worst = worst_law((logic.events[name] for name in names), model.mission)
    law = Share(worst, share, common=True, of_rate=worst.failure_rate > 0)
    logic = replace(logic, gates=gates, events={**logic.events, cause: law})
    return replace(model, tree=replace(model.tree, logic=logic))
