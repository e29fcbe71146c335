"""What a hazard may credit to a safety function, and the warnings that go with crediting one."""

import math
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping
from itertools import combinations

from silcase.assessment.function_result import FunctionResult
from silcase.errors import listed
from silcase.sil import best_edge, sil_name
from silcase.study.model import Hazard, Layer, SafetyFunction, Threat
from silcase.trees.laws import Law
from silcase.trees.subsystem import TreeModel
from silcase.units import HOURS_PER_YEAR, PerYear
from silcase.working import Step


def credit(name: str, result: FunctionResult) -> Step:
    """The function's figure, but never better than the best edge of the level that it may claim."""
    mode = result.function.mode
    best = best_edge(result.sil, mode.edges)
    meaning = f"credit for {name}, which may claim {sil_name(result.sil)}"
    values = {mode.measure: result.figure, "edge": best}
    return Step("credit", f"max({{{mode.measure}}}, {{edge}})", values, max(result.figure, best), mode.unit, meaning)


def barrier_pfds(threat: Threat, hazard: Hazard, functions: Mapping[str, FunctionResult]) -> tuple[float, ...]:
    """A function that stands on a path twice fails as one, so it is credited once."""
    credited, pfds = {hazard.protecting_function}, []
    for barrier in threat.barriers:
        if barrier.probability is not None:
            pfds.append(barrier.probability)
        elif barrier.function:
            repeated = barrier.function in credited
            pfds.append(1.0 if repeated else credit(barrier.function, functions[barrier.function]).result)
            credited.add(barrier.function)
    return tuple(pfds)


def _tree_parts(model: TreeModel) -> set[str]:
    devices = {f"device {device.name}" for device in model.devices if device.name}
    return devices | {f"event {name}" for name in model.tree.logic.events}


def _parts(function: SafetyFunction) -> set[str]:
    parts = {f"link {name}" for name in function.links}
    for subsystem in function.subsystems:
        if isinstance(subsystem.model, TreeModel):
            parts |= _tree_parts(subsystem.model)
        else:
            parts |= {f"device {device.name}" for device in subsystem.devices} or {f"subsystem {subsystem.name}"}
    return parts


def _events(models: Iterable[object]) -> set[tuple[str, Law]]:
    return {event for model in models if isinstance(model, TreeModel) for event in model.tree.logic.events.items()}


def shared_events(threat: Threat, hazard: Hazard, functions: Mapping[str, FunctionResult]) -> list[str]:
    """The events that a function's tree has in common with another layer, which a product would count twice."""
    used = [functions[name].function for name in hazard.functions_against(threat)]
    counted = {name for function in used for name in function.trees}
    layers = [_events(part.model for part in function.subsystems) for function in used]
    layers.append(_events(layer.tree for layer in threat.barriers if layer.tree and layer.tree.name not in counted))
    return sorted({name for one, other in combinations(layers, 2) for name, _ in one & other})


def double_credits(threat: Threat, hazard: Hazard, functions: Mapping[str, FunctionResult]) -> Iterator[str]:
    layers = [*threat.barriers, *([hazard.protection] if isinstance(hazard.protection, Layer) else [])]
    used = Counter(layer.function for layer in layers if layer.function)
    for name in (name for name, count in used.items() if count > 1):
        yield f"function {name} is credited twice against {threat.name}: it counts only once"
    for name, count in Counter(each.name.casefold() for each in layers if not each.function and not each.tree).items():
        if count > 1:
            yield f"barrier {name} is credited twice against {threat.name}: check that the two are independent"
    parts = [(name, _parts(functions[name].function)) for name in used]
    trees = [(f"tree {layer.tree.name}", _tree_parts(layer.tree)) for layer in layers if layer.tree]
    for first, second in combinations(parts + trees, 2):
        if shared := sorted(first[1] & second[1]):
            effect = (
                "the trees are solved together, so an event with the same name and figures counts once"
                if first in trees
                else "the risk is too low unless the two are independent"
            )
            where = f"in {first[0]} and in {second[0]}"
            yield f"{listed(shared)} is credited twice against {threat.name}, {where}: {effect}"


def demand_rates(hazards: Mapping[str, Hazard], functions: Mapping[str, FunctionResult]) -> dict[str, PerYear]:
    """How often each function is called on, over all hazards. Conditions are left out, as they may come after it."""
    demands: dict[str, PerYear] = {}
    for hazard in hazards.values():
        for threat in hazard.threats:
            pfds = barrier_pfds(threat, hazard, functions)
            path = [*(barrier.function for barrier in threat.barriers), hazard.protecting_function]
            for name in filter(None, dict.fromkeys(path)):
                reaching = threat.rate * HOURS_PER_YEAR * math.prod(pfds[: path.index(name)])
                demands[name] = demands.get(name, 0.0) + reaching
    return demands
