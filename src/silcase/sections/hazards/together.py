"""The functions and trees of a path, solved as one: the time average of all of them being failed."""

import math
from collections.abc import Collection, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from itertools import combinations
from typing import NamedTuple

from silcase.core.errors import LimitError
from silcase.core.sil import Mode, at_most
from silcase.core.units import HOURS_PER_YEAR, Hours
from silcase.methods.plant.events import Draft, Leaf, all_of, any_of, given
from silcase.methods.trees.joint import conjunction
from silcase.methods.trees.laws import Constant, Law
from silcase.methods.trees.model import FaultTree, Logic
from silcase.methods.trees.periodic import Clock, Clocked, Growing, ages
from silcase.methods.trees.subsystem import TreeModel, whole_cycles
from silcase.sections.functions.kinds.kind import SAWTOOTH
from silcase.sections.functions.kinds.tree import InTree
from silcase.sections.functions.result import FunctionResult
from silcase.sections.functions.tree_builder import TreeBuilder
from silcase.sections.hazards.layers import Credited, Defences
from silcase.sections.hazards.model import StatedCause
from silcase.sections.hazards.parts import Part
from silcase.sections.hazards.stated_causes import is_covered

_Lives = Mapping[TreeModel, Hours]
"""The time after which each of these trees is as new. Any other is followed for the longest mission of its path."""
_SHORTEST_LIFE: Hours = HOURS_PER_YEAR / 12
_FAR_LONGER = 4
"""More frequent renewals would only multiply the work, where the tree is also followed for a far longer mission."""


class SharedLimit(NamedTuple):
    """Tags that alone defeat two layers, and whose figure is better than the level of their subsystem allows."""

    layers: tuple[Credited, Credited]
    tags: list[str]
    excess: float


def is_held(layer: Credited) -> bool:
    """Whether it is credited with less than its figure."""
    return not at_most(layer.credit, layer.figure)


def _shared_limit(one: Part, other: Part) -> tuple[list[str], float]:
    if not one.subsystem or not other.subsystem:
        return [], 0.0
    tags = [tag for tag in one.subsystem.tags if tag in other.subsystem.tags]
    if not tags or not one.subsystem.is_defeated_by(tags) or not other.subsystem.is_defeated_by(tags):
        return [], 0.0
    chance = min(one.figure(), other.figure(), sum(map(one.chance_of, tags)))
    return tags, min(one.best_credit, other.best_credit) - chance


def shared_limits(layers: Sequence[Credited]) -> Iterator[SharedLimit]:
    for one, other in (pair for pair in combinations(layers, 2) if not pair[0].tags.isdisjoint(pair[1].tags)):
        found = (_shared_limit(ours, theirs) for ours in one.parts for theirs in other.parts)
        yield from (SharedLimit((one, other), tags, excess) for tags, excess in found if excess > 0)


def _renewed(logic: Logic, every: Hours) -> Logic:
    clock = Clock(resets=(every,))
    return replace(
        logic, events={name: Clocked(law, clock) if ages(law) else law for name, law in logic.events.items()}
    )


def _in_service(model: TreeModel, lives: _Lives) -> TreeModel:
    if not (life := lives.get(model)):
        return model
    return replace(model, tree=replace(model.tree, logic=_renewed(model.tree.logic, life)))


def _own_lives(layers: Sequence[Credited]) -> list[_Lives]:
    """The missions of the trees that age, as stated and in whole cycles of tests, unless all are the longest."""
    parts = (part.subsystem for each in layers if each.function for part in each.function.subsystems.values())
    trees = [*(each.tree for each in layers if each.tree), *(each.model for each in parts if isinstance(each, InTree))]
    whole = {each: each.mission for each in trees}
    shortest = min(_SHORTEST_LIFE, max(whole.values(), default=0.0) / _FAR_LONGER)
    ageing = {each: life for each, life in whole.items() if each.ageing and life >= shortest}
    stated = {each: max(each.tree.mission_time, shortest) for each in ageing}
    forms = [stated] if stated == ageing else [stated, ageing]
    return [lives for lives in forms if any(life < max(whole.values()) for life in lives.values())]


def _function(builder: TreeBuilder, name: str, result: FunctionResult, lives: _Lives) -> list[Draft]:
    drafts = []
    for label, (part, _, figure, *_) in result.subsystems.items():
        in_service = replace(part, model=_in_service(part.model, lives)) if lives and isinstance(part, InTree) else part
        drafts.append(in_service.failure(builder, figure, f"{name}:", label))
    for link, step in result.links.items():
        law = Growing(min(step.result, 1.0), SAWTOOTH, result.function.longest_proof_test or 0.0)
        drafts.append(given(law, f"{name}: link", link))
    return drafts


def _barrier_trees(builder: TreeBuilder, models: Sequence[TreeModel]) -> Sequence[str]:
    """Their events of one name and one law are one event."""
    tags: dict[tuple[str, Law], str] = {}
    trees, known = [replace(each.tree, mission_time=each.mission) for each in models], -1
    # A tag that an event gets in a later tree must reach the earlier ones too.
    while known < len(tags):
        known = len(tags)
        trees = [builder.with_causes_in_plant(tree, each.name, tags) for tree, each in zip(trees, models, strict=True)]
    return builder.gates[builder.copy(conjunction(trees), "barriers")].inputs if trees else ()


def _beyond_the_figures(layers: Sequence[Credited]) -> dict[int, list[Draft]]:
    """What a limit on a level stands for, as events of each layer by its `id`."""
    events: dict[int, list[Draft]] = {id(each): [] for each in layers}
    for layer in filter(is_held, layers):
        events[id(layer)].append(
            given(Constant((layer.credit - layer.figure) / (1 - layer.figure)), layer.title, "limit")
        )
    for limit in shared_limits(layers):
        common: Leaf = given(Constant(limit.excess), *limit.tags, "limit")
        for layer in limit.layers:
            events[id(layer)].append(common)
    return events


def built(
    layers: Sequence[Credited], failed: Collection[str], defences: Defences, lives: _Lives | None = None
) -> tuple[TreeBuilder, Draft]:
    """That all these layers have failed."""
    builder, lives = TreeBuilder(Mode.LOW_DEMAND, failed), lives or {}
    tops = iter(_barrier_trees(builder, [_in_service(each.tree, lives) for each in layers if each.tree]))
    added = _beyond_the_figures(layers) if defences.levels_shared else {}
    drafts = []
    for each in layers:
        own = _function(builder, each.layer.function or "", each.function, lives) if each.function else [next(tops)]
        drafts.append(any_of([*own, *added.get(id(each), ())]))
    for cause in causes_beyond(layers, failed, defences):
        builder.plant.add(cause.group, cause.owner)
    return builder, all_of(drafts)


def causes_beyond(layers: Sequence[Credited], failed: Collection[str], defences: Defences) -> list[StatedCause]:
    """The common causes that count between these layers and failed tags, and that none of the layers states."""
    stated = defences.causes_that_count
    tags = set(failed).union(*(each.tags for each in layers)) if stated else set()
    near = (each for each in stated if len(tags.intersection(each.tags)) > 1)
    return [each for each in near if not is_covered(each, each.tags, (group for one in layers for group in one.groups))]


def chance(builder: TreeBuilder, draft: Draft, defences: Defences) -> float:
    """Plants alone have a quick way of their own. Fault trees, and plants too large for that, go to the tree engine."""
    from silcase.methods.plant.averages import mean_chance

    if not builder.missions:
        with suppress(LimitError):
            return mean_chance(builder.plant.formula(draft), builder.plant.events)
    top = builder.named("all layers", draft)
    logic, renewal = builder.logic().under(top), max(builder.missions, default=0.0)
    mission = whole_cycles(logic, renewal) if renewal else whole_cycles(logic)
    if renewal and mission > renewal:
        # A tree is as new after its mission, however long the tests of the other layers take to repeat.
        logic = _renewed(logic, renewal)
    return defences.solutions.trees.on_demand(TreeModel("of all layers", FaultTree(logic, top, mission))).value


def _at_worst(layers: Sequence[Credited], failed: Collection[str], defences: Defences, *beside: Draft) -> float:
    """Following all trees for the longest mission need not be the worst.

    A tree's own mission may end with another layer's test, or just before a test that is out of step.
    """
    forms = (built(layers, failed, defences, lives) for lives in ({}, *_own_lives(layers)))
    return max(chance(builder, all_of([draft, *beside]), defences) for builder, draft in forms)


def _remembered(
    layers: Sequence[Credited], failed: Collection[str], defences: Defences, beside: Growing | None = None
) -> float:
    detail = (*failed, *(each.credit for each in layers)) if defences.levels_shared else tuple(failed)
    sources = [*(each.function or each.tree for each in layers), *causes_beyond(layers, failed, defences)]
    events = [given(beside, "protection")] if beside else []
    return defences.solutions.of(sources, (detail, beside), lambda: _at_worst(layers, failed, defences, *events))


def met_by(last: Credited, layers: Sequence[Credited], failed: Collection[str], defences: Defences) -> float:
    """How much likelier they are all failed while a high-demand protection is, if all tests count from one day."""
    solved = [each for each in layers if each.is_solved]
    if last.renewal and any(each.varies for each in solved):
        growing = Growing(1 / last.peak_to_mean, last.peak_to_mean, last.renewal)
        with suppress(LimitError):
            if apart := _remembered(solved, failed, defences) * growing.mean:
                return _remembered(solved, failed, defences, growing) / apart
    return 1.0


def _exact(layers: Sequence[Credited], failed: Collection[str], defences: Defences) -> float:
    credits = [each.credit for each in layers]
    stated = causes_beyond(layers, failed, defences)
    is_struck = bool(stated) or any(not each.tags.isdisjoint(failed) for each in layers)
    if len(layers) < 2 and not is_struck:
        return math.prod(credits)
    found = _remembered(layers, failed, defences)
    # A layer's own figure may earn what this model leaves out, such as staggered tests. But it knows nothing of a
    # common cause that reaches its tags from elsewhere.
    apart = [] if is_struck else [each[0].credit for each in _joined(layers) if len(each) == 1]
    return max(min([found, *apart]), math.prod(credits))


def _joined(layers: Sequence[Credited]) -> list[list[Credited]]:
    """The sets of layers that have items in common."""
    sets: list[tuple[set[str], list[Credited]]] = []
    for layer in layers:
        items = {*layer.tags, *(f"\0{name}" for name in (layer.tree.tree.logic.events if layer.tree else ()))}
        touching = [each for each in sets if not items.isdisjoint(each[0])]
        sets = [each for each in sets if items.isdisjoint(each[0])]
        sets.append((items.union(*(each[0] for each in touching)), [*(m for each in touching for m in each[1]), layer]))
    return [members for _, members in sets]


def all_failing(layers: Sequence[Credited], failed: Collection[str], defences: Defences) -> float:
    """Given the `failed` tags. It is never below the product of their credits.

    A layer that is held to its credit stays so where the other layers depend on each other or on the cause.
    """
    solved = [each for each in layers if each.is_solved]
    joint = _exact(solved, failed, defences)
    if len(solved) > 1 and any(map(is_held, solved)) and len(apart := _joined(solved)) > 1:
        joint = max(joint, math.prod([_exact(each, failed, defences) for each in apart]))
    return joint * math.prod([each.credit for each in layers if not each.is_solved])
