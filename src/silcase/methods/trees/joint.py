"""Several trees as one, whose top event is that all of theirs occur."""

from collections.abc import Sequence
from dataclasses import replace

from silcase.methods.trees.common_cause import expand
from silcase.methods.trees.laws import Law
from silcase.methods.trees.model import FaultTree, Gate, Logic

_TOP = "\0all"


def conjunction(trees: Sequence[FaultTree]) -> FaultTree:
    """Events with the same name and the same law are one event. The mission is the longest."""
    gates: dict[str, Gate] = {}
    events: dict[tuple[str, Law], str] = {}
    houses: dict[str, bool] = {}
    tops = []
    for number, tree in enumerate(trees):
        logic = expand(tree.logic, by_rate=True)
        names = {name: f"{number}\0{name}" for name in (*logic.gates, *logic.houses)}
        names |= {name: events.setdefault((name, law), f"{number}\0{name}") for name, law in logic.events.items()}
        gates |= {names[name]: replace(g, inputs=tuple(names[i] for i in g.inputs)) for name, g in logic.gates.items()}
        houses |= {names[name]: state for name, state in logic.houses.items()}
        tops.append(names[tree.top])
    logic = Logic(gates | {_TOP: Gate("and", tuple(tops))}, {name: law for (_, law), name in events.items()}, houses)
    return FaultTree(logic, _TOP, max(tree.mission_time for tree in trees))
