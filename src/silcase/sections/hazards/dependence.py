"""How much likelier it is that all layers of a path fail than the product of their credits says."""

import math
from collections.abc import Sequence
from functools import cache

from silcase.core.sil import Mode
from silcase.core.units import HOURS_PER_YEAR, PerYear
from silcase.methods.hardware.distributions import LogNormal, Uniform
from silcase.methods.hardware.model import Device
from silcase.methods.plant.events import any_of
from silcase.methods.risk.dependence import raised_by
from silcase.sections.functions.tree_builder import TreeBuilder
from silcase.sections.hazards.layers import Credited, Defences, Path
from silcase.sections.hazards.model import Threat
from silcase.sections.hazards.names_as_items import CausesOnPath, NamesAsItems
from silcase.sections.hazards.shared_names import doubtful, is_in_doubt, shared_items, struck_by
from silcase.sections.hazards.together import all_failing, causes_beyond, chance, met_by

_MOST_LEFT_OUT = 6
"""Each further doubtful layer would double the work."""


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


def _falls_with(layer: Credited, protection: Credited, threat: Threat, defences: Defences) -> bool:
    """A barrier earns nothing if its failure may be that of the high-demand protection too."""
    if not protection.tags.isdisjoint(defences.reach(layer.tags)):
        return True
    if not defences.names_are_items:
        return False
    causes = CausesOnPath(threat, defences)
    joined = (causes.by_name(ours, theirs) for ours in layer.parts for theirs in protection.parts)
    return bool(doubtful(layer, protection)) or any(joined)


def _peaks(layers: Sequence[Credited]) -> list[float]:
    return [layer.peak_to_mean for layer in layers if layer.varies]


def _sharpest(layers: Sequence[Credited]) -> list[float]:
    return [layer.sharpest_peak for layer in layers]


def _drawn_together(layers: Sequence[Credited], defences: Defences) -> float:
    """A term of the product has one device from each layer, and a shared draw takes two of them."""
    if not defences.rates_drawn_together:
        return 1.0
    return math.prod(sorted(shared_uncertainty(layers).values(), reverse=True)[: len(layers) // 2])


def _with_names_as_items(
    threat: Threat, factors: Sequence[Credited], others: Sequence[Credited], defences: Defences
) -> float:
    """A bound on the chance that all `factors` fail. They still depend on the `others` of the path.

    All of them fail no more often than some of them, so each doubtful layer is also tried left out.
    """
    items = NamesAsItems(threat, factors, defences)
    last = _sharpest([each for each in others if each.by_rate and defences.tested_together])

    @cache
    def bound(places: frozenset[int]) -> float:
        kept = [factors[place] for place in sorted(places)]
        doubted = [place for place in places if is_in_doubt(factors[place], threat, kept)]
        drawn = _drawn_together([*kept, *others], defences)
        found = items.all_failing(places) * drawn * raised_by(last, _sharpest(kept))
        fewer = (bound(places - {place}) for place in doubted if len(doubted) <= _MOST_LEFT_OUT)
        return min([found, *fewer])

    singly = max(raised_by(last, [each.sharpest_peak]) for each in factors)
    return min(bound(frozenset(range(len(factors)))), min(items.worse) * singly)


def dependence(threat: Threat, layers: Sequence[Credited], defences: Defences) -> float:
    """It is exact as the study is written, and a bound on a worse reading."""
    factors = [layer for layer in layers if not layer.by_rate]
    if not (product := math.prod([layer.credit for layer in factors])):
        return 1.0
    timing, others = 1.0, []
    if len(factors) < len(layers):
        last = layers[-1]
        others = [*(each for each in factors if _falls_with(each, last, threat, defences)), last]
        factors = [each for each in factors if not any(each is other for other in others)]
        if defences.tested_together:
            # The peaks cover any timing of the tests, and the solution any shape of the barriers' curve.
            timing = max(raised_by(_peaks([last]), _peaks(factors)), met_by(last, factors, threat.fails, defences))
    joint = all_failing(factors, threat.fails, defences) * timing * _drawn_together(layers, defences)
    if defences.names_are_items and factors and (defences.causes_reach_names or any(shared_items(threat, layers))):
        joint = max(_with_names_as_items(threat, factors, others, defences), joint)
    return max(min(joint, 1.0) / product, 1.0)


def defeated_by_cause(path: Path, defences: Defences) -> float:
    """The chance that a high-demand protection is failed by the very cause that demands it."""
    if not (last := path.protection) or not last.function or last.function.is_too_slow:
        return 1.0
    if defences.names_are_items and any(struck_by(path.threat, part) for part in last.parts):
        return 1.0
    by_name = sum(map(CausesOnPath(path.threat, defences).added_to, last.parts)) if defences.names_are_items else 0.0
    reached = defences.reach(frozenset(path.threat.fails))
    if not (parts := [part for part in last.function.function.subsystems if not reached.isdisjoint(part.tags)]):
        return min(by_name, 1.0)
    if not all(part.is_tested and part.has_structure for part in parts):
        return 1.0
    builder = TreeBuilder(Mode.LOW_DEMAND, path.threat.fails)
    draft = any_of([part.failure(builder, 1.0, part.name) for part in parts])
    for cause in causes_beyond([last], path.threat.fails, defences):
        builder.plant.add(cause.group, cause.owner)
    return min(chance(builder, draft, defences) + by_name, 1.0)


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
