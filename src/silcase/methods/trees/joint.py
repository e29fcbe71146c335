"""Several trees as one, whose top event is that all of theirs occur."""

from collections.abc import Sequence
from dataclasses import replace

from silcase.methods.trees.common_cause import expand
from silcase.methods.trees.laws import Law, Share
from silcase.methods.trees.model import FaultTree, Gate, Logic

_TOP = "\0all"


def _written_out(logic: Logic) -> Logic:
    """A cause gets the same name in whichever order its members are listed."""
    groups = tuple(replace(each, members=tuple(sorted(each.members))) for each in logic.common_causes)
    return expand(replace(logic, common_causes=groups), by_rate=True)


def _share(law: Law) -> float:
    return law.share if isinstance(law, Share) else 1.0


def conjunction(trees: Sequence[FaultTree]) -> FaultTree:
    """Events with the same name and the same law are one event. The mission is the longest.

    A common cause that one tree states strikes its members in all. Of two shares for one cause, the greater counts.
    """
    gates: dict[str, Gate] = {}
    events: dict[str, Law] = {}
    houses: dict[str, bool] = {}
    shared: dict[tuple[str, Law], str] = {}
    tops = []
    for number, tree in enumerate(trees):
        logic, written = _written_out(tree.logic), tree.logic.events
        causes = {name: law.law for name, law in logic.events.items() if name not in written and isinstance(law, Share)}
        names = {name: f"{number}\0{name}" for name in (*logic.gates, *logic.houses, *logic.events)}
        names |= {name: shared.setdefault((name, law), names[name]) for name, law in {**written, **causes}.items()}
        for name, gate in logic.gates.items():
            inputs = tuple(names[each] for each in gate.inputs)
            if earlier := gates.get(names[name]):
                inputs = tuple(dict.fromkeys(earlier.inputs + inputs))
            gates[names[name]] = replace(gate, inputs=inputs)
        events |= {
            names[name]: max(events.get(names[name], law), law, key=_share) for name, law in logic.events.items()
        }
        houses |= {names[name]: state for name, state in logic.houses.items()}
        tops.append(names[tree.top])
    events = {name: law for name, law in events.items() if name not in gates}
    logic = Logic(gates | {_TOP: Gate("and", tuple(tops))}, events, houses)
    return FaultTree(logic, _TOP, max(tree.mission_time for tree in trees))
