"""How much likelier it is that all layers of a path fail than the product of their credits says."""

import math
from collections.abc import Sequence

from silcase.core.sil import Mode
from silcase.core.units import HOURS_PER_YEAR, PerYear
from silcase.methods.hardware.distributions import LogNormal, Uniform
from silcase.methods.hardware.model import Device
from silcase.methods.plant.events import any_of
from silcase.methods.risk.dependence import tested_together
from silcase.sections.functions.tree_builder import TreeBuilder
from silcase.sections.hazards.layers import Credited, Defences, Path
from silcase.sections.hazards.model import Threat
from silcase.sections.hazards.shared_names import doubtful, if_names_are_items, shared_items, struck_by
from silcase.sections.hazards.together import all_failing, causes_beyond, chance


def shared_uncertainty(layers: Sequence[Credited]) -> dict[str, float]:
    """For each device with an uncertain rate in several layers: E[λ^Σr]/Π E[λ^r], r being its power in each."""
    uses: dict[str, list[tuple[Device, int]]] = {}
    for layer in layers if len(layers) > 1 else ():
        own = sorted((use for part in layer.parts for use in part.uncertain), key=lambda use: use[1])
        for name, use in {use[0].name: use for use in own}.items():
            uses.setdefault(name, []).append(use)

    def growth(rate: LogNormal | Uniform, powers: list[int]) -> float:
        apart = math.prod((rate.power_mean(power) / rate.mean) ** power for power in powers)
        return (rate.power_mean(sum(powers)) / rate.mean) ** sum(powers) / apart

    return {
        name: max(growth(spread.distribution, [order for _, order in found]) for spread in found[0][0].spreads)
        for name, found in uses.items()
        if len(found) > 1
    }


def _reach(tags: frozenset[str], defences: Defences) -> frozenset[str]:
    """Those tags, and the ones that a common cause stated elsewhere joins to them."""
    return tags.union(*(each.tags for each in defences.causes_that_count if not tags.isdisjoint(each.tags)))


def _falls_with(layer: Credited, protection: Credited, defences: Defences) -> bool:
    """A barrier earns nothing if its failure may be that of the high-demand protection too."""
    if not protection.tags.isdisjoint(_reach(layer.tags, defences)):
        return True
    return defences.names_are_items and bool(doubtful(layer, protection))


def _peaks(layers: Sequence[Credited]) -> list[float]:
    return sorted(layer.peak_to_mean for layer in layers if layer.varies)


def _timing_of_one(factors: Sequence[Credited], layers: Sequence[Credited], defences: Defences) -> float:
    """The most by which any one barrier and a high-demand protection are failed together more than apart."""
    if not (defences.tested_together and layers[-1].by_rate):
        return 1.0
    return max(tested_together(_peaks([each, layers[-1]])) for each in factors)


def dependence(threat: Threat, layers: Sequence[Credited], defences: Defences) -> float:
    """It is exact as the study is written, and a bound on a worse reading."""
    factors = [layer for layer in layers if not layer.by_rate]
    if not (product := math.prod([layer.credit for layer in factors])):
        return 1.0
    timing = 1.0
    if len(factors) < len(layers):
        factors = [each for each in factors if not _falls_with(each, layers[-1], defences)]
        if defences.tested_together:
            timing = tested_together(_peaks([*factors, layers[-1]])) / tested_together(_peaks(factors))
    joint = all_failing(factors, threat.fails, defences) * timing
    if defences.rates_drawn_together:
        # A term of the product has one device from each layer, and a shared draw takes two of them.
        joint *= math.prod(sorted(shared_uncertainty(layers).values(), reverse=True)[: len(layers) // 2])
    if defences.names_are_items and any(shared_items(threat, factors)):
        alone = [all_failing([each], threat.fails, defences) for each in factors]
        excess, worse = if_names_are_items(threat, factors, alone)
        # Each further way to fail has one independent factor less, unless the cause leaves a layer some channels.
        is_weakened = any(before < after < 1 for before, after in zip(alone, worse, strict=True))
        bound = joint + excess * timing * tested_together(_peaks(factors)[0 if is_weakened else 1 :])
        joint = max(min(bound, min(worse) * _timing_of_one(factors, layers, defences)), joint)
    return max(min(joint, 1.0) / product, 1.0)


def defeated_by_cause(path: Path, defences: Defences) -> float:
    """The chance that a high-demand protection is failed by the very cause that demands it."""
    if not (last := path.protection) or not last.function or last.function.is_too_slow:
        return 1.0
    if defences.names_are_items and any(struck_by(path.threat, part) for part in last.parts):
        return 1.0
    reached = _reach(frozenset(path.threat.fails), defences)
    if not (parts := [part for part in last.function.function.subsystems if not reached.isdisjoint(part.tags)]):
        return 0.0
    if not all(part.is_tested and part.has_structure for part in parts):
        return 1.0
    builder = TreeBuilder(Mode.LOW_DEMAND, path.threat.fails)
    draft = any_of([part.failure(builder, 1.0, part.name) for part in parts])
    for cause in causes_beyond([last], path.threat.fails, defences):
        builder.plant.add(cause.group, cause.owner)
    return chance(builder, draft, defences)


def demands_on(name: str, defences: Defences) -> PerYear:
    """How often a hazard calls on a function. Conditions are left out, as they may come after it."""
    demands = 0.0
    for path in defences.paths:
        names = [*(barrier.function for barrier in path.threat.barriers), defences.hazard.protecting_function]
        if name in names:
            before = [each for each in path.barriers[: names.index(name)] if each.credit < 1]
            passing = math.prod(layer.credit for layer in before) * dependence(path.threat, before, defences)
            demands += path.threat.counted_rate * HOURS_PER_YEAR * passing
    return demands
