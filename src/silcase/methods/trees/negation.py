"""A tree with negation, rewritten so that the failure of certain events cannot keep its top event away."""

from collections.abc import Collection
from dataclasses import replace

from silcase.methods.trees.model import Gate, Logic

_NEVER = Gate("or", ())


def prevented_by_none(logic: Logic, events: Collection[str]) -> Logic:
    """Each gate occurs at least whenever it did, and no failure of these events can end it.

    They count as working under an odd number of `not` gates, and an `xor` above them becomes an `or`.

    >>> gates = {"top": Gate("and", ("a", "no b")), "no b": Gate("not", ("b",))}
    >>> found = prevented_by_none(Logic(gates, {}), ["a", "b"]).gates
    >>> found[found["no b"].inputs[0]]
    Gate(kind='or', inputs=(), count=0)
    """
    negated, gates = set(logic.negated), dict(logic.gates)
    if negated.isdisjoint(events):
        return logic
    # For each name that rests on the events, a gate that occurs only if it does, and that their failure cannot begin.
    surely: dict[str, str] = {}
    for name in logic.inputs_first():
        gate = logic.gates.get(name, _NEVER)
        if name not in events and surely.keys().isdisjoint(gate.inputs):
            continue
        lower = replace(gate, inputs=tuple(surely.get(each, each) for each in gate.inputs))
        if gate.kind == "not":
            gates[name], lower = lower, gate
        elif gate.kind == "xor":
            gates[name], lower = Gate("or", gate.inputs), _NEVER
        surely[name] = f"{name}\0surely {len(logic.gates)}"
        if name in negated:
            gates[surely[name]] = lower
    return replace(logic, gates=gates)
