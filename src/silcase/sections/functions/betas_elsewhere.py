"""Redundant tags or events whose common cause another function or tree states, perhaps as greater."""

from collections.abc import Iterator, Mapping

from silcase.core.copies import changed
from silcase.core.errors import listed
from silcase.core.units import format_percent
from silcase.sections.functions.model import BetaElsewhere, SafetyFunction
from silcase.sections.functions.tree_builder import tagged_groups
from silcase.sections.names import by_key, key
from silcase.sections.trees.causes_by_name import causes_in, left_out
from silcase.sections.trees.model import TreeItem
from silcase.sections.trees.section import TREES


def _of_events(
    functions: Mapping[str, SafetyFunction], trees: Mapping[str, TreeItem]
) -> dict[str, list[BetaElsewhere]]:
    """For each tree of a function, the greatest causes that others state for the names of its events."""
    used = {name for each in functions.values() for section, name in each.rests_on if section == TREES.key}
    if not used:
        return {}
    models = {name: item.in_service(name) for name, item in trees.items()}
    causes = [(each.share, each.members, f"tree {n}") for n, model in models.items() for each in causes_in(model)]
    owners = [(f"tree {n}", [*tagged_groups(model.tree.logic)]) for n, model in models.items()]
    owners += [(f"function {n}", [*part.groups]) for n, each in functions.items() for part in each.subsystems]
    for owner, groups in owners:
        stated = (each for outer in groups for each in outer.groups if each.has_cause)
        causes += [(each.share_taking_all, tuple(device.label for device in each.devices), owner) for each in stated]
    by_member: dict[str, list[tuple[float, tuple[str, ...], str]]] = {}
    for cause in causes:
        for member in set(map(key, cause[1])):
            by_member.setdefault(member, []).append(cause)

    def greatest(name: str) -> list[BetaElsewhere]:
        found = {}
        near = {cause for each in by_key(*models[name].tree.logic.events) for cause in by_member.get(each, ())}
        for share, members, owner in sorted(near):
            if (
                owner != f"tree {name}"
                and len(set(members)) > 1
                and (missing := left_out(models[name], members, share))
            ):
                found[frozenset(missing[0])] = BetaElsewhere(frozenset(members), share, 0.0, owner)
        return list(found.values())

    return {name: greatest(name) for name in used & models.keys()}


def betas_elsewhere(
    functions: Mapping[str, SafetyFunction], trees: Mapping[str, TreeItem]
) -> dict[str, tuple[BetaElsewhere, ...]]:
    """Also those that are no greater, since advice may lower a function's own."""
    voted = [(f"function {n}", part) for n, each in functions.items() for part in each.subsystems if len(part.tags) > 1]
    groups = [((owner, part.name), group) for owner, part in voted for group in part.groups]
    groups += [((f"tree {n}", ""), group) for n, each in trees.items() for group in tagged_groups(each.tree.logic)]
    stated: dict[frozenset[str], dict[tuple[float, float], list[tuple[str, str]]]] = {}
    for place, group in groups:
        for pair in group.tags_apart if group.beta or group.beta_d else ():
            stated.setdefault(pair, {}).setdefault(group.betas_of_two, []).append(place)

    of_events = _of_events(functions, trees)

    def beside(name: str, function: SafetyFunction) -> Iterator[BetaElsewhere]:
        yield from (
            each for section, tree in function.rests_on if section == TREES.key for each in of_events.get(tree, ())
        )
        for part in function.subsystems:
            for pair in sorted(part.redundant_pairs, key=sorted):
                for betas, places in stated.get(pair, {}).items():
                    if other := next((each for each in places if each != (f"function {name}", part.name)), None):
                        yield BetaElsewhere(pair, *betas, other[0])

    return {name: found for name, each in functions.items() if (found := tuple(dict.fromkeys(beside(name, each))))}


def with_greater_betas(function: SafetyFunction) -> tuple[str, SafetyFunction] | None:
    parts, texts = function.subsystems, []
    for each in sorted(function.betas_elsewhere, key=lambda each: -each.beta):
        if any(raised := [part.with_common_cause(each.tags, each.beta, each.beta_d) for part in parts]):
            parts = tuple(new or old for new, old in zip(raised, parts, strict=True))
            tags, beta = listed(sorted(each.tags)), format_percent(each.beta)
            texts.append(f"{tags} have a greater common cause in {each.owner}, where β is {beta}")
    return ("; ".join(texts), changed(function, subsystems=parts)) if texts else None


def _betas_of_pairs(function: SafetyFunction) -> Iterator[tuple[frozenset[str], float]]:
    groups = (group for part in function.subsystems if len(part.tags) > 1 for group in part.groups)
    return ((pair, group.betas_of_two[0]) for group in groups if group.beta for pair in group.tags_apart)


def tells_others_of_a_cause(before: SafetyFunction, after: SafetyFunction) -> bool:
    """Whether a change states a new β for tags that others use. That could cost them a pass, which no trial shows."""
    if not before.shared_tags:
        return False
    known = [*_betas_of_pairs(before), *((each.tags, each.beta) for each in before.betas_elsewhere)]
    shared = ((pair, beta) for pair, beta in _betas_of_pairs(after) if not before.shared_tags.isdisjoint(pair))
    return any(not any(pair == tags and beta <= stated for tags, stated in known) for pair, beta in shared)
