"""What a hazard may credit to a layer, and how often it calls on each function."""

from collections import Counter
from collections.abc import Mapping
from dataclasses import replace

from silcase.core.sil import PFD_EDGES, best_edge, sil_name
from silcase.core.working import Step
from silcase.methods.risk.credit_limits import LEAST_BPCS_RATE, best_credits
from silcase.sections.functions.result import FunctionResult
from silcase.sections.hazards.model import ChannelProtection, Hazard, Layer, Threat
from silcase.sections.trees.section import TREES
from silcase.sections.trees.solving import SolvedTrees

BEST_CREDIT = best_edge(4, PFD_EDGES)
_NEXT_TO_NEVER = 1e-30


def credit(name: str, result: FunctionResult, least: float = 0.0) -> Step:
    """The function's figure, but never better than the best edge of the level that it may claim, or than `least`."""
    mode = result.function.mode
    if result.is_too_slow:
        return Step("credit", "1", {}, 1.0, mode.unit, f"none for {name}, which acts too late")
    level = min(result.sil, (result.in_high_demand or result).sil)
    best = max(best_edge(level, mode.edges), least)
    meaning = f"credit for {name}, which may claim {'what its kind allows' if best == least else sil_name(level)}"
    values = {mode.measure: result.figure, "edge": best}
    return Step("credit", f"max({{{mode.measure}}}, {{edge}})", values, max(result.figure, best), mode.unit, meaning)


def given_credit(layer: Layer, least: float = 0.0) -> Step:
    """A stated PFD, but never better than SIL 4 allows."""
    given = 1.0 if layer.probability is None else layer.probability
    edge, meaning = (
        max(BEST_CREDIT, least),
        f"the stated PFD, and no better than {'its kind allows' if least else 'SIL 4'}",
    )
    return Step("PFD", "max({given}, {edge})", {"given": given, "edge": edge}, max(given, edge), "", meaning)


def limit_of_last(hazard: Hazard) -> float:
    """A protection has one figure against all threats, so the strictest path counts."""
    if not (kind := hazard.protection and hazard.protection.kind):
        return 0.0
    paths = (best_credits(each.kind, [*(b.counted_kind for b in each.barriers), kind]) for each in hazard.threats)
    return max(limits[-1] for limits in paths)


def with_channel_held(hazard: Hazard) -> Hazard:
    """A protection that is given by its rate, within the limit of its kind."""
    if isinstance(last := hazard.protection, ChannelProtection) and (least := limit_of_last(hazard)) > last.floor:
        return replace(hazard, protection=replace(last, floor=least))
    return hazard


def credit_of_protection(last: Layer, hazard: Hazard, functions: Mapping[str, FunctionResult]) -> Step:
    least = limit_of_last(hazard)
    if not last.function:
        return given_credit(last, least)
    result = functions[last.function]
    is_by_rate = not result.function.mode.on_demand
    return credit(last.function, result, LEAST_BPCS_RATE if is_by_rate and 0 < least < 1 else least)


def limits_by_kind(threat: Threat) -> list[float]:
    return best_credits(threat.kind, [barrier.counted_kind for barrier in threat.barriers])


def barrier_pfds(threat: Threat, hazard: Hazard, functions: Mapping[str, FunctionResult]) -> tuple[float, ...]:
    """A function that stands on a path twice fails as one, so it is credited once."""
    credited, pfds = {hazard.protecting_function}, []
    for barrier in threat.barriers:
        if barrier.function:
            repeated = barrier.function in credited
            pfds.append(1.0 if repeated else credit(barrier.function, functions[barrier.function]).result)
            credited.add(barrier.function)
        else:
            pfds.append(barrier.probability or 0.0 if barrier.tree else given_credit(barrier).result)
    return tuple(map(max, pfds, limits_by_kind(threat)))


def with_trees_solved(hazard: Hazard, functions: Mapping[str, FunctionResult], trees: SolvedTrees) -> Hazard:
    """A tree gives nothing more if it stands earlier on the path, or is part of a function there."""

    def solved(threat: Threat) -> Threat:
        used = (key for name in hazard.functions_against(threat) for key in functions[name].function.rests_on)
        counted, barriers = {name for section, name in used if section == TREES.key}, []
        for layer in threat.barriers:
            if (tree := layer.tree) and tree.name in counted:
                layer = replace(layer, probability=1.0)
            elif tree:
                figure = trees.on_demand(tree)
                about = replace(layer.about, notes="\n".join(filter(None, (layer.about.notes, *figure.assumptions))))
                tree = trees.with_tolerance(tree) if any(each.is_rated for each in tree.devices) else trees.solved(tree)
                # The cause may fail a tag whose own rate is 0, and the ratio of the two figures must exist.
                chance = figure.value or (_NEXT_TO_NEVER if threat.fails else 0.0)
                layer = replace(layer, probability=chance, about=about, tree=tree)
                counted.add(tree.name)
            barriers.append(layer)
        return replace(threat, barriers=tuple(barriers))

    return replace(hazard, threats=tuple(map(solved, hazard.threats))) if hazard.trees else hazard


def repeated_functions(threat: Threat, hazard: Hazard) -> list[str]:
    uses = Counter(filter(None, [*(barrier.function for barrier in threat.barriers), hazard.protecting_function]))
    return [name for name, count in uses.items() if count > 1]
