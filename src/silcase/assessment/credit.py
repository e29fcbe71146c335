"""What a hazard may credit to a safety function, and the warnings that go with crediting one."""

import math
from collections import Counter
from collections.abc import Iterator, Mapping
from itertools import combinations

from silcase.assessment.functions import FunctionResult
from silcase.errors import listed
from silcase.sil import sil_name
from silcase.study.model import Hazard, Layer, SafetyFunction, Threat
from silcase.trees.subsystem import TreeModel
from silcase.units import HOURS_PER_YEAR, PerYear
from silcase.working import Step


def credit(name: str, result: FunctionResult) -> Step:
    """The function's figure, but never better than the best edge of the level that it may claim."""
    mode = result.function.mode
    best = float(f"{mode.edges[0] / 10**result.sil:.0e}")
    meaning = f"credit for {name}, which may claim {sil_name(result.sil)}"
    values = {mode.measure: result.figure, "edge": best}
    return Step("credit", f"max({{{mode.measure}}}, {{edge}})", values, max(result.figure, best), mode.unit, meaning)


def barrier_pfds(threat: Threat, hazard: Hazard, functions: Mapping[str, FunctionResult]) -> tuple[float, ...]:
    """A function or a tree that stands on a path twice fails as one, so it is credited once."""
    credited, pfds = {hazard.protecting_function}, []
    trees = {name for function in hazard.functions_against(threat) for name in functions[function].function.trees}
    for barrier in threat.barriers:
        if barrier.tree and barrier.probability is not None:
            pfds.append(1.0 if barrier.tree.name in trees else barrier.probability)
            trees.add(barrier.tree.name)
        elif barrier.probability is not None:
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
        model = subsystem.model
        parts |= _tree_parts(model) if isinstance(model, TreeModel) else {f"device {d.name}" for d in subsystem.devices}
    return parts


def double_credits(threat: Threat, hazard: Hazard, functions: Mapping[str, FunctionResult]) -> Iterator[str]:
    layers = [*threat.barriers, *([hazard.protection] if isinstance(hazard.protection, Layer) else [])]
    used = Counter(layer.function for layer in layers if layer.function)
    for name in (name for name, count in used.items() if count > 1):
        yield f"function {name} is credited twice against {threat.name}: it counts only once"
    for name, count in Counter(
        layer.name.casefold() for layer in layers if not layer.function and not layer.tree
    ).items():
        if count > 1:
            yield f"barrier {name} is credited twice against {threat.name}: check that the two are independent"
    parts = [(name, _parts(functions[name].function)) for name in used]
    parts += [(f"tree {layer.tree.name}", _tree_parts(layer.tree)) for layer in layers if layer.tree]
    for (first, one), (second, other) in combinations(parts, 2):
        if first == second:
            yield f"{first} is credited twice against {threat.name}: it counts only once"
        elif shared := sorted(one & other):
            yield (
                f"{listed(shared)} is credited twice against {threat.name}, in {first} and in {second}: "
                "the risk is too low unless the two are independent"
            )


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
