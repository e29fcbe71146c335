"""From groups to independent events. A tag is one event wherever it stands, and so is the cause common to a group."""

from collections.abc import Collection, Iterable
from dataclasses import dataclass, field
from typing import Literal, NamedTuple

from silcase.core.copies import changed
from silcase.core.units import Hours, PerHour
from silcase.methods.hardware.model import Device, Maintenance
from silcase.methods.hardware.simplified import switchover_term
from silcase.methods.plant.groups import Group, Series, devices_in, typical_channel
from silcase.methods.trees.laws import Constant, Exponential, Law, Outage, Tested

Formula = int | tuple[int, tuple["Formula", ...]]
"""The number of an event, or a gate that is true when at least so many of its inputs are."""
Role = Literal["own", "common", "outage", "given"]


class Event(NamedTuple):
    law: Law
    role: Role
    name: tuple[object, ...]
    """Its words, which are joined only if they are shown."""
    device: Device | None = None
    """Whose tests end it."""
    group: Group | None = None
    """Whose common cause it is."""


@dataclass(eq=False, slots=True)
class Leaf:
    """Events, of which any one is a failure. They are numbered when a formula first reaches them."""

    events: list[Event]
    numbers: list[int] | None = None


@dataclass(eq=False, slots=True)
class _Cause:
    group: Group
    name: tuple[object, ...]
    items: list["Item"]
    beta: float
    leaf: Leaf | None = None


@dataclass(eq=False, slots=True)
class Item:
    """One physical item, with every place at which it is used."""

    device: Device
    name: tuple[object, ...]
    groups: list[Group | None] = field(default_factory=list)
    """For each use, the redundant group of which it is a direct member."""
    causes: list[_Cause] = field(default_factory=list)
    outages: list[Leaf] = field(default_factory=list)
    formula: Formula | None = None


Draft = Item | Leaf | str | tuple[int, tuple["Draft", ...]]
"""A formula whose items may yet gain causes from other groups. A name stands for a gate of a fault tree."""


def any_of(drafts: Iterable[Draft]) -> Draft:
    inputs = tuple(drafts)
    return inputs[0] if len(inputs) == 1 else (1, inputs)


def all_of(drafts: Iterable[Draft]) -> Draft:
    inputs = tuple(drafts)
    return inputs[0] if len(inputs) == 1 else (len(inputs), inputs)


def given(law: Law, *name: object) -> Leaf:
    return Leaf([Event(law, "given", name)])


def _down(device: Device) -> float:
    return device.time_failed + device.upkeep.outage


class Plant:
    """Add every group first, and only then ask for formulas."""

    def __init__(self, failed: Collection[str] = (), *, detected_apart: bool = False) -> None:
        """The `failed` tags are known to have failed. A rate needs detected failures as events of their own."""
        self.events: list[Event] = []
        self._failed, self._detected_apart = failed, detected_apart
        self._tagged: dict[str, Item] = {}
        self._causes: dict[frozenset[Item], _Cause] = {}
        self._outages: dict[frozenset[Item], Leaf] = {}
        self._switchovers: dict[frozenset[Item], tuple[Leaf, float]] = {}

    def add(self, group: Group, *name: object) -> Draft:
        """That the group has failed."""
        items: list[Item] = []
        draft = self._group(group, name, items)
        if group.switchover is None:
            return draft
        # Groups of the very same items have one switchover, which is the worst that is stated.
        chance, rate = (switchover_term(group.flattened, on_demand) for on_demand in (True, False))
        leaf, worst = self._switchovers.get(struck := frozenset(items), (Leaf([]), -1.0))
        if chance > worst:
            leaf.events = given(Constant(min(chance, 1.0), rate), *name, "switchover").events
            self._switchovers[struck] = leaf, chance
        return any_of([draft, leaf])

    def members(self, group: Group, *name: object) -> list[Draft]:
        """That each channel of the group has failed."""
        return self._channels(group, name, [])

    def _group(self, group: Group, name: tuple[object, ...], above: list[Item]) -> Draft:
        channels = self._channels(group, name, above)
        return channels[0] if len(channels) == 1 else (group.voting.fault_tolerance + 1, tuple(channels))

    def _channels(self, group: Group, name: tuple[object, ...], above: list[Item]) -> list[Draft]:
        below: list[Item] = []
        channels = [self._series(each, group, name, place, below) for place, each in enumerate(group.channels, 1)]
        if group.has_cause:
            self._note_cause(group, name, below)
        above += below
        return channels

    def _series(self, series: Series, group: Group, name: tuple[object, ...], place: int, below: list[Item]) -> Draft:
        drafts: list[Draft] = []
        out_together: dict[Hours, list[Item]] = {}
        for member in series:
            if isinstance(member, Group):
                drafts.append(self._group(member, (*name, "channel", place), below))
                continue
            item = self._item(member, (*name, member.name, place))
            item.groups.append(group if group.voting.fault_tolerance else None)
            drafts.append(item)
            below.append(item)
            if member.maintenance and member.maintenance.test_duration:
                out_together.setdefault(member.maintenance.proof_test, []).append(item)
        for items in out_together.values():
            self._note_outage(items)
        return any_of(drafts)

    def _item(self, device: Device, name: tuple[object, ...]) -> Item:
        if not device.tag:
            return Item(device, name)
        if not (item := self._tagged.get(device.tag)):
            item = self._tagged[device.tag] = Item(device, (device.tag,))
        elif not item.device.maintenance or (device.maintenance and _down(device) > _down(item.device)):
            # Where a subsystem maintains a tag in its own way, the worse way counts.
            item.device = device
        return item

    def _note_cause(self, group: Group, name: tuple[object, ...], items: list[Item]) -> None:
        """Groups of the very same items have one cause, which is the worst that is stated."""
        if not (cause := self._causes.get(struck := frozenset(items))):
            cause = self._causes[struck] = _Cause(group, name, items, group.share_taking_all)
            for item in dict.fromkeys(items):
                item.causes.append(cause)
        elif group.weight_of_cause > cause.group.weight_of_cause:
            cause.group = group
        cause.beta = max(cause.beta, group.share_taking_all)

    def _note_outage(self, items: list[Item]) -> None:
        device = max((item.device for item in items), key=lambda each: each.upkeep.outage)
        event = Event(Outage(min(device.upkeep.outage, 1.0)), "outage", (*items[0].name, "under test"), device)
        if leaf := self._outages.get(struck := frozenset(items)):
            leaf.events = [event]
            return
        self._outages[struck] = leaf = Leaf([event])
        for item in items:
            item.outages.append(leaf)

    def _failing(
        self, device: Device, rates: tuple[PerHour, PerHour], role: Role, name: tuple[object, ...]
    ) -> list[Event]:
        if not (upkeep := device.maintenance):
            return [Event(Exponential(rates[0]), role, name, device)]
        upkeep = changed(upkeep, test_duration=0.0) if upkeep.test_duration else upkeep
        parts = [(rates[0], 0.0), (0.0, rates[1])] if self._detected_apart and all(rates) else [rates]
        return [
            Event(Tested(changed(device, lambda_du=hidden, lambda_dd=shown, maintenance=upkeep)), role, name, device)
            for hidden, shown in parts
        ]

    def _common(self, cause: _Cause) -> Leaf:
        group, name = cause.group, (*cause.name, "common cause")
        known = [item for item in cause.items if item.device.tag in self._failed]
        cause.leaf = Leaf([Event(Constant(cause.beta), "given", name)] if known else [])
        # With no redundancy in it, it cannot raise the group's figure, and matters only where the items serve again.
        if any(each.voting.fault_tolerance for each in group.groups) or any(
            len(item.groups) > 1 for item in cause.items
        ):
            rates: dict[Maintenance | None, tuple[Device, list[float]]] = {}
            for detected, beta in enumerate((group.beta, group.beta_d)):
                for rate, device in typical_channel(group, bool(detected)) if beta else ():
                    rates.setdefault(device.maintenance, (device, [0.0, 0.0]))[1][detected] += beta * rate
            for device, (hidden, shown) in rates.values():
                events = self._failing(device, (hidden, shown), "common", name)
                cause.leaf.events += [Event(*each[:4], group) for each in events]
        return cause.leaf

    def _own_rate(self, item: Item, detected: bool) -> PerHour:
        """A direct member keeps 1 − β. If it also serves alone, its common cause must make up for the rest."""
        rate = item.device.lambda_dd if detected else item.device.lambda_du
        if not rate or not (groups := list(filter(None, item.groups))):
            return rate
        lost = [min(group.beta_d if detected else group.beta, group.most_lost) for group in groups]
        if len(groups) < len(item.groups):
            typical = [sum([part for part, _ in typical_channel(group, detected)]) for group in groups]
            lost = [beta * min(each / rate, 1.0) for beta, each in zip(lost, typical, strict=True)]
        return rate * (1 - min(lost))

    def _numbers(self, leaf: Leaf) -> list[int]:
        if leaf.numbers is None:
            leaf.numbers = list(range(len(self.events), len(self.events) + len(leaf.events)))
            self.events += leaf.events
        return leaf.numbers

    def _of_item(self, item: Item) -> Formula:
        if item.device.tag in self._failed:
            return self.formula(given(Constant(1.0), *item.name))
        own = self._failing(item.device, (self._own_rate(item, False), self._own_rate(item, True)), "own", item.name)
        leaves = [*(cause.leaf or self._common(cause) for cause in item.causes), Leaf(own), *item.outages]
        numbers = tuple([number for leaf in leaves for number in self._numbers(leaf)])
        return numbers[0] if len(numbers) == 1 else (1, numbers)

    def formula(self, draft: Draft) -> Formula:
        """Events are numbered in the order in which they are met, so that like designs have the same formula."""
        if isinstance(draft, tuple):
            return draft[0], tuple(map(self.formula, draft[1]))
        if isinstance(draft, Leaf):
            return self._numbers(draft)[0]
        if isinstance(draft, str):
            raise TypeError(f"{draft} is a gate of a fault tree")
        if draft.formula is None:
            draft.formula = self._of_item(draft)
        return draft.formula


def shares_an_item(group: Group) -> bool:
    """Whether one tag stands in several of its channels."""
    tags = [tag for series in group.channels for tag in {device.tag for device in devices_in(series)} if tag]
    return len(tags) > len(set(tags))
