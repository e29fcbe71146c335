"""A fault tree in the making, to which each subsystem adds its part."""

import math
from collections.abc import Collection, Iterator
from dataclasses import replace
from functools import reduce

from silcase.core.copies import changed
from silcase.core.errors import LimitError
from silcase.core.sil import Mode
from silcase.core.units import Hours
from silcase.methods.hardware.model import Voting
from silcase.methods.plant.events import Draft, Formula, Item, Plant, given
from silcase.methods.plant.groups import Group
from silcase.methods.trees.common_cause import shares
from silcase.methods.trees.laws import Constant, Exponential, Law, Tested
from silcase.methods.trees.model import CommonCause, FaultTree, Gate, GateKind, Logic

_MOST_WRITTEN_OUT = 300


def _tag_of(law: Law) -> str:
    return law.device.tag if isinstance(law, Tested) else ""


def _tagged_causes(logic: Logic) -> list[CommonCause]:
    return [each for each in logic.common_causes if any(_tag_of(logic.events[name]) for name in each.members)]


def _with_devices_as_members(logic: Logic, cause: CommonCause) -> Logic:
    """A plant holds only devices. A worse reading may have joined other events to them, and each gets one in series."""
    laws = {name: logic.events[name] for name in cause.members}
    if not (others := {name: law for name, law in laws.items() if not isinstance(law, Tested)}):
        return logic
    device = next(Tested(changed(law.device, tag="")) for law in laws.values() if isinstance(law, Tested))
    gates, events = dict(logic.gates), dict(logic.events)
    for name in others:
        gates[name] = Gate("or", (f"{name}\0own", f"{name}\0device"))
        events |= {f"{name}\0own": events.pop(name), f"{name}\0device": device}
    members = tuple(f"{name}\0device" if name in others else name for name in cause.members)
    causes = tuple(replace(each, members=members) if each is cause else each for each in logic.common_causes)
    return replace(logic, gates=gates, events=events, common_causes=causes)


def tagged_groups(logic: Logic) -> Iterator[Group]:
    """A tree's common causes that strike tags. Whatever strikes more than one member is taken to strike all."""
    for cause in _tagged_causes(logic):
        channels = tuple((law.device,) for law in map(logic.events.get, cause.members) if isinstance(law, Tested))
        parts, count = shares(cause), len(cause.members)
        beta, own = sum(math.comb(count, size) * share for size, share in parts.items() if size > 1), 1 - parts[1]
        yield Group(Voting(1, len(channels)), channels, beta, beta, factor=beta / own if own else 1.0, most_lost=own)


class TreeBuilder:
    def __init__(self, mode: Mode, failed: Collection[str] = (), *, detected_apart: bool = False) -> None:
        """The `failed` tags are known to have failed."""
        self.mode, self.plant = mode, Plant(failed, detected_apart=detected_apart)
        self.gates: dict[str, Gate] = {}
        self.events: dict[str, Law] = {}
        self.houses: dict[str, bool] = {}
        self.labels: dict[str, str] = {}
        self.groups: list[CommonCause] = []
        self.notes: list[str] = []
        self.missions: list[Hours] = []
        """Of the trees that were copied into it."""
        self._taken: set[str] = set()
        self._drafts: dict[str, Draft] = {}
        self._written: dict[Item | int, str] = {}

    def new(self, wanted: str) -> str:
        name, count = wanted, 1
        while name in self._taken:
            count += 1
            name = f"{wanted} {count}"
        self._taken.add(name)
        return name

    def event(self, wanted: str, law: Law) -> str:
        self.events[name := self.new(wanted)] = law
        return name

    def gate(self, wanted: str, kind: GateKind, inputs: list[str], count: int = 0) -> str:
        if len(inputs) == 1:
            return inputs[0]
        self.gates[name := self.new(wanted)] = Gate(kind, tuple(inputs), count)
        return name

    def unrepaired(self, rate: float) -> Law:
        self.notes.append("A part that is known only by its PFH fails at that rate, and is not repaired.")
        return Exponential(rate)

    def named(self, wanted: str, draft: Draft) -> str:
        """A gate for a part of the plant. It is filled in last, since later parts may share its items."""
        self._drafts[name := self.new(wanted)] = draft
        return name

    def with_causes_in_plant(self, tree: FaultTree, prefix: str, tags: dict[tuple[str, Law], str]) -> FaultTree:
        """The plant takes over each common cause that strikes a tag, so that it does so wherever the tag stands.

        Its other members get `tags` too, which trees that share their events must share.
        """
        known = {
            name: Tested(changed(law.device, tag=tags[name, law]))
            for name, law in tree.logic.events.items()
            if isinstance(law, Tested) and (name, law) in tags
        }
        logic = replace(tree.logic, events={**tree.logic.events, **known})
        logic = reduce(_with_devices_as_members, _tagged_causes(logic), logic)
        if not (causes := _tagged_causes(logic)):
            return replace(tree, logic=logic)
        members = {name: logic.events[name] for cause in causes for name in cause.members}
        tagged = {
            name: Tested(changed(law.device, tag=law.device.tag or tags.setdefault((name, law), f"{prefix} {name}")))
            for name, law in members.items()
            if isinstance(law, Tested)
        }
        logic = replace(logic, events={**logic.events, **tagged})
        for group in tagged_groups(logic):
            self.plant.add(group, prefix)
        return replace(
            tree, logic=replace(logic, common_causes=tuple(c for c in logic.common_causes if c not in causes))
        )

    def copy(self, tree: FaultTree, prefix: str) -> str:
        logic = self.with_causes_in_plant(tree, prefix, {}).logic.under(tree.top)
        names = {name: self.new(f"{prefix} {name}") for name in (*logic.gates, *logic.events, *logic.houses)}
        for name, gate in logic.gates.items():
            self.gates[names[name]] = replace(gate, inputs=tuple(names[each] for each in gate.inputs))
        for name, law in logic.events.items():
            if isinstance(law, Tested) and law.device.tag:
                self._drafts[names[name]] = self.plant.add(Group(Voting(1, 1), ((law.device,),)))
            else:
                self.events[names[name]] = law
        self.houses |= {names[name]: state for name, state in logic.houses.items()}
        self.labels |= {names[name]: words for name, words in logic.labels.items()}
        for group in logic.common_causes:
            members = tuple(names[each] for each in group.members)
            self.groups.append(replace(group, name=f"{prefix} {group.name}", members=members))
        self.missions.append(tree.mission_time)
        if len(self.missions) > 1:
            self.notes.append("Subsystems that are fault trees share no events but tags, even where their names agree.")
        return names[tree.top]

    def _of_formula(self, formula: Formula, wanted: str) -> str:
        if not isinstance(formula, int):
            return self.gate(wanted, "or", [self._of_formula(each, wanted) for each in formula[1]])
        if formula not in self._written:
            event = self.plant.events[formula]
            self._written[formula] = self.event(" ".join(map(str, event.name)), event.law)
        return self._written[formula]

    def _of_draft(self, draft: Draft, wanted: str) -> str:
        if isinstance(draft, str):
            return draft
        if isinstance(draft, tuple):
            name = self.new(wanted)
            self.gates[name] = self._gate_of(draft, name)
            return name
        if not isinstance(draft, Item):
            return self._of_formula(self.plant.formula(draft), wanted)
        if draft not in self._written:
            self._written[draft] = self._of_formula(
                self.plant.formula(draft), " ".join(map(str, (*draft.name, "failed")))
            )
        return self._written[draft]

    def _gate_of(self, draft: Draft, name: str) -> Gate:
        count, parts = draft if isinstance(draft, tuple) else (1, (draft,))
        inputs = [self._of_draft(each, f"{name} {place}") for place, each in enumerate(parts, 1)]
        if count in (1, len(inputs)):
            return Gate("or" if count == 1 else "and", tuple(dict.fromkeys(inputs)))
        # One item may be the whole of two channels, and a vote takes each input once.
        for place, each in enumerate(inputs):
            if each in inputs[:place]:
                inputs[place] = self.new(f"{name} {place + 1}")
                self.gates[inputs[place]] = Gate("or", (each,))
        return Gate("atleast", tuple(inputs), count)

    def in_plant(self, draft: Draft) -> Formula:
        """With the gates of fault trees written out, and without their common causes that strike no tag."""
        leaves = {name: given(law, name) for name, law in self.events.items()}
        leaves |= {name: given(Constant(float(state)), name) for name, state in self.houses.items()}
        budget = iter(range(_MOST_WRITTEN_OUT))

        def written_out(draft: Draft) -> Draft:
            if next(budget, None) is None:
                raise LimitError("the tree is too large to be written out")
            if isinstance(draft, tuple):
                return draft[0], tuple(map(written_out, draft[1]))
            if not isinstance(draft, str):
                return draft
            if not (gate := self.gates.get(draft)):
                return leaves.get(draft) or written_out(self._drafts[draft])
            if not (count := {"or": 1, "and": len(gate.inputs), "atleast": gate.count}.get(gate.kind)):
                raise LimitError("a plant has no negation")
            return written_out((count, gate.inputs))

        return self.plant.formula(written_out(draft) if self.missions else draft)

    def logic(self) -> Logic:
        """Once every part has been added."""
        for name, draft in self._drafts.items():
            self.gates[name] = self._gate_of(draft, name)
        return Logic(self.gates, self.events, self.houses, tuple(self.groups), self.labels)
