"""The open points of a hazard."""

from dataclasses import replace
from functools import partial

from silcase.core.errors import listed
from silcase.core.questions import Code
from silcase.core.sil import PFD_EDGES, best_edge, sil_name
from silcase.core.units import PLANT_LIFE
from silcase.methods.risk.high_demand import share_met_by_a_demand
from silcase.sections.functions.upkeep_elsewhere import at_worst, said_against
from silcase.sections.hazards.credit import BEST_CREDIT
from silcase.sections.hazards.dependence import shared_uncertainty
from silcase.sections.hazards.layers import Defences
from silcase.sections.hazards.model import ChannelProtection, Hazard, Layer
from silcase.sections.hazards.named_kinds import with_kinds_as_named
from silcase.sections.hazards.parts import level_of_tree
from silcase.sections.hazards.planning import devices_in, retested
from silcase.sections.hazards.shared_names import shared_items
from silcase.sections.hazards.together import is_held, shared_limits
from silcase.sections.hazards.worksheet_doubt import with_unread_rows
from silcase.sections.names import key
from silcase.sections.readings import NUMBER_RULES, Rule, both
from silcase.sections.trees.causes_by_name import left_out, with_cause
from silcase.sections.trees.doubts import TREE_CODES, shared_draws, worse_tree


def _barrier_trees(code: Code, hazard: Hazard) -> tuple[str, Hazard] | None:
    if not any(each.tree for threat in hazard.threats for each in threat.barriers):
        return None
    texts: dict[str, None] = {}

    def worse(layer: Layer) -> Layer:
        if not layer.tree or not (found := worse_tree(code, layer.tree)):
            return layer
        texts[found[0]] = None
        return replace(layer, tree=found[1])

    threats = tuple(replace(threat, barriers=tuple(map(worse, threat.barriers))) for threat in hazard.threats)
    return ("; ".join(texts), replace(hazard, threats=threats)) if texts else None


def _causes_elsewhere(hazard: Hazard) -> tuple[str, Hazard] | None:
    """A barrier's tree may repeat events without the common cause that they have off the path."""
    off_path = (each for each in hazard.stated_causes if not each.on_path)
    causes = {(each.members, each.share) for each in hazard.event_causes}
    causes |= {(each.members, each.group.share_taking_all) for each in off_path}
    texts: dict[str, None] = {}

    def worse(layer: Layer) -> Layer:
        if not (tree := layer.tree):
            return layer
        found = filter(None, (left_out(tree, *each) for each in sorted(causes, key=lambda each: each[::-1])))
        for names, share in {tuple(names): share for names, share in found}.items():
            texts[f"tree {tree.name} leaves out a common cause that {listed(names)} have elsewhere"] = None
            tree = with_cause(tree, names, share)
        return layer if tree is layer.tree else replace(layer, tree=tree)

    if not causes or not hazard.trees:
        return None
    threats = tuple(replace(threat, barriers=tuple(map(worse, threat.barriers))) for threat in hazard.threats)
    return ("; ".join(texts), replace(hazard, threats=threats)) if texts else None


def _occupancy(hazard: Hazard) -> tuple[str, Hazard] | None:
    names = [each.name for each in hazard.threats if each.occupancy is None and each.presence * each.fatality < 1]
    if not (hazard.societal or hazard.counts_for_a_line or hazard.may_count_for_a_line) or not names:
        return None
    threats = tuple(replace(each, occupancy=1.0) if each.name in names else each for each in hazard.threats)
    text = f"the F-N curve of {listed(names)} takes the presence and fatality of one person for those of the group"
    return text, replace(hazard, threats=threats)


def _renewal(hazard: Hazard) -> tuple[str, Hazard] | None:
    if not isinstance(channel := hazard.protection, ChannelProtection):
        return None
    # The mean of 1 − exp(−λt) over the plant's life has the form of g.
    rate = channel.rate if channel.detection is None else 2 * channel.rate**2 * channel.detection
    never_tested = replace(channel, floor=max(channel.floor, share_met_by_a_demand(rate * PLANT_LIFE)))
    return "the protection is taken to be as new after each year", replace(hazard, protection=never_tested)


def _maintenance(hazard: Hazard) -> tuple[str, Hazard] | None:
    text = said_against(known, devices_in(hazard)) if (known := dict(hazard.worst_upkeeps)) else ""
    return (text, retested(hazard, partial(at_worst, known))) if text else None


def _named_tags(hazard: Hazard) -> tuple[str, Hazard] | None:
    """A tag that a threat only names may take others with it."""
    if not (joined := {key(tag): tag for cause in hazard.stated_causes for tag in cause.tags}):
        return None
    named = [
        sorted({joined[each] for each in threat.words if each in joined} - {*threat.fails}) for threat in hazard.threats
    ]
    pairs = list(zip(hazard.threats, named, strict=True))
    texts = [f"{threat.name} names {listed(tags)}, which it may fail" for threat, tags in pairs if tags]
    threats = tuple(replace(threat, fails=(*threat.fails, *tags)) for threat, tags in pairs)
    return ("; ".join(texts), replace(hazard, threats=threats)) if texts else None


HAZARD_RULES: dict[Code, Rule[Hazard]] = {
    **NUMBER_RULES,
    Code.MAINTENANCE: _maintenance,
    **{code: partial(_barrier_trees, code) for code in TREE_CODES},
    Code.MISSION: both(partial(_barrier_trees, Code.MISSION), _renewal),
    Code.COMMON_CAUSE: both(partial(_barrier_trees, Code.COMMON_CAUSE), _causes_elsewhere),
    Code.CREDIT: with_kinds_as_named,
    Code.SHARED_DEVICE: _named_tags,
    Code.OCCUPANCY: _occupancy,
    Code.WORKSHEET: both(NUMBER_RULES[Code.WORKSHEET], with_unread_rows),
}


def _credit(defences: Defences) -> tuple[str, Defences] | None:
    texts: dict[str, None] = {}

    def held(layer: Layer) -> Layer:
        if not layer.tree or (level := level_of_tree(layer.tree)) == 4:
            return layer
        if (layer.probability or 0) >= (edge := best_edge(level, PFD_EDGES)):
            return layer
        texts[f"the devices of tree {layer.tree.name} allow {sil_name(level)}, and it is credited with more"] = None
        return replace(layer, probability=edge)

    hazard = defences.hazard
    if not hazard.trees and not isinstance(hazard.protection, ChannelProtection):
        return None
    threats = tuple(replace(threat, barriers=tuple(map(held, threat.barriers))) for threat in hazard.threats)
    if isinstance(last := hazard.protection, ChannelProtection) and last.figure < BEST_CREDIT:
        texts["the protection is credited with more than SIL 4 allows"] = None
        last = replace(last, floor=BEST_CREDIT)
    worse = replace(defences, hazard=replace(hazard, threats=threats, protection=last))
    return ("; ".join(texts), worse) if texts else None


def _levels(defences: Defences) -> tuple[str, Defences] | None:
    """A limit on a level stands for faults that the rates leave out, and those too can fall together."""
    texts: dict[str, None] = {}
    for solved in ([each for each in path.layers if each.is_solved] for path in defences.paths):
        for limit in shared_limits(solved):
            texts[f"two layers rely on {listed(limit.tags)}, whose figure is better than its level allows"] = None
        for layer in filter(is_held, solved) if len(solved) > 1 else ():
            texts[f"{layer.title} is held to its credit, but solved with the other layers by its better figure"] = None
    return ("; ".join(texts), replace(defences, levels_shared=True)) if texts else None


def _common_cause(defences: Defences) -> tuple[str, Defences] | None:
    stated = [each for each in defences.hazard.stated_causes if not each.on_path]
    if names := frozenset(name for each in stated for name in each.names):
        defences = defences.with_items(names)
    texts = [
        f"{listed(each.members)} are taken as independent, but have a common cause in {each.owner}" for each in stated
    ]
    texts += [
        f"{listed(each.members)} are taken as independent, but have a common cause in tree {each.tree}"
        for each in defences.hazard.event_causes
    ]
    return ("; ".join(dict.fromkeys(texts)), replace(defences, causes_follow=True)) if texts else None


def _uncertain_rate(defences: Defences) -> tuple[str, Defences] | None:
    names = list(dict.fromkeys(name for path in defences.paths for name in shared_uncertainty(path.layers)))
    return (shared_draws(names), replace(defences, rates_drawn_together=True)) if names else None


def _shared_device(defences: Defences) -> tuple[str, Defences] | None:
    texts = [
        f"against {path.threat.name}, {text}"
        for path in defences.paths
        for text in shared_items(path.threat, path.layers)
    ]
    named = dict.fromkeys((tag, each.owner) for each in defences.hazard.stated_causes for tag in each.only_named)
    texts += [f"a layer names {tag}, which may be the item of that name in {owner}" for tag, owner in named]
    texts += [
        f"{listed(each.members)} of tree {each.tree} may be the items that are named here"
        for each in defences.hazard.event_causes
    ]
    return ("; ".join(texts), replace(defences, names_are_items=True)) if texts else None


def _test_timing(defences: Defences) -> tuple[str, Defences] | None:
    """A high-demand protection is not solved together with the barriers."""
    if not defences.high_demand_protection:
        return None
    tested = ([each for each in path.layers if each.varies] for path in defences.paths)
    names = list(
        dict.fromkeys(each.title for layers in tested if len(layers) > 1 and layers[-1].by_rate for each in layers)
    )
    text = f"the averages of {listed(names)} are multiplied, although each is at its worst just before a test"
    return (text, replace(defences, tested_together=True)) if names else None


def _frequent_threat(defences: Defences) -> tuple[str, Defences] | None:
    if defences.hazard.model != "probability" or defences.high_demand_protection:
        return None
    return "each threat is capped at one a year before its layers act", replace(defences, layers_first=True)


def _unnoticed_demand(defences: Defences) -> tuple[str, Defences] | None:
    threats = defences.hazard.threats if defences.high_demand_protection else ()
    if not (names := [each.name for each in threats if each.least_presence < 1]):
        return None
    text = f"against {listed(names)}, a demand is taken to reveal a failed protection even if nobody is there"
    return text, replace(defences, demands_unnoticed=True)


DEFENCE_RULES: dict[Code, Rule[Defences]] = {
    Code.CREDIT: both(_credit, _levels),
    Code.UNCERTAIN_RATE: _uncertain_rate,
    Code.SHARED_DEVICE: _shared_device,
    # After that, since it may take a name for a tag, which is then no longer in doubt.
    Code.COMMON_CAUSE: _common_cause,
    Code.TEST_TIMING: _test_timing,
    Code.FREQUENT_THREAT: _frequent_threat,
    Code.UNNOTICED_DEMAND: _unnoticed_demand,
}
