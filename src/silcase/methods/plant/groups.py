"""Voted groups whose channels may hold further groups, and may share tagged items."""

from collections import Counter
from collections.abc import Callable, Collection, Iterator, Sequence
from dataclasses import dataclass
from itertools import combinations, product
from typing import Literal

from silcase.core.copies import changed
from silcase.core.sil import settled
from silcase.core.units import Hours, PerHour
from silcase.methods.hardware.model import Channel, Device, Maintenance, VotedGroup, Voting, geometric_mean

MAX_DEVICES = 200
"""In one group with all that lies below it."""

Series = tuple["Device | Group", ...]
Shares = list[tuple[PerHour, Device]]
"""Parts of a rate, each with the device whose tests and repairs end it."""


@dataclass(frozen=True)
class Group:
    voting: Voting
    channels: tuple[Series, ...]
    beta: float = 0.0
    beta_d: float = 0.0
    on_detected: Literal["continue", "trip"] = "continue"
    """It and `switchover` count only in the outermost group."""
    switchover: float | None = None
    on_detected_stated: bool = False
    cause_in_worst: bool = False
    """Whether the common cause goes by only as many channels as defeat the vote, those with the highest rates."""
    factor: float = 1.0
    """For its voting, by which `beta` and `beta_d` differ from those of any two of its channels."""
    most_lost: float = 1.0
    """The greatest share of a member's own rate that the common cause takes over."""
    unscaled_beta: float = 0.0
    """What `beta` was, where a worse reading raised the rates and lowered it to keep the rate of the cause."""

    @property
    def share_taking_all(self) -> float:
        """Of the failures of one member."""
        return min(max(self.beta, self.unscaled_beta), 1.0)

    @property
    def betas_of_two(self) -> tuple[float, float]:
        """Rounded, so that groups which state one β agree whatever their factors."""
        return settled(self.beta / self.factor), settled(self.beta_d / self.factor)

    @property
    def has_cause(self) -> bool:
        """Also one channel may have a common cause, of the devices and groups in it."""
        return bool(self.beta or self.beta_d) and (len(self.channels) > 1 or len(list(self.devices)) > 1)

    @property
    def weight_of_cause(self) -> float:
        """Its rate times the time for which it stays hidden, by which two causes of the same items compare."""
        return self.beta * sum(rate * each.upkeep.effective_interval for rate, each in typical_channel(self, False))

    @property
    def devices(self) -> Iterator[Device]:
        """As often as each is written."""
        return (device for series in self.channels for device in devices_in(series))

    @property
    def groups(self) -> Iterator["Group"]:
        """Itself, and all below it."""
        yield self
        for series in self.channels:
            yield from (group for member in series if isinstance(member, Group) for group in member.groups)

    @property
    def tags(self) -> list[str]:
        return [device.tag for device in self.devices if device.tag]

    @property
    def tags_apart(self) -> set[frozenset[str]]:
        """The pairs of tags that stand in different channels."""
        channels = [{device.tag for device in devices_in(series)} - {""} for series in self.channels]
        return {frozenset(pair) for each in combinations(channels, 2) for pair in product(*each) if pair[0] != pair[1]}

    def with_members(self, change: Callable[["Device | Group"], "Device | Group"]) -> "Group":
        return changed(self, channels=tuple([tuple(map(change, series)) for series in self.channels]))

    def with_devices(self, change: Callable[[Device], Device]) -> "Group":
        return self.with_members(lambda each: each.with_devices(change) if isinstance(each, Group) else change(each))

    def with_groups(self, change: Callable[["Group"], "Group"]) -> "Group":
        """The innermost are changed first."""
        return change(self.with_members(lambda each: each.with_groups(change) if isinstance(each, Group) else each))

    def is_defeated_by(self, tags: Collection[str]) -> bool:
        def failed(member: Device | Group) -> bool:
            return member.is_defeated_by(tags) if isinstance(member, Group) else member.tag in tags

        return sum(any(map(failed, series)) for series in self.channels) > self.voting.fault_tolerance

    @property
    def response_times(self) -> tuple[Hours, bool]:
        """That of the slowest channel, as far as its devices state one, and whether all do."""

        def time(member: Device | Group) -> Hours:
            return member.response_times[0] if isinstance(member, Group) else member.response_time or 0.0

        slowest = max(sum(map(time, series)) for series in self.channels)
        return slowest, all(device.response_time is not None for device in self.devices)

    @property
    def flattened(self) -> VotedGroup:
        """With all devices of a channel in series, which can only raise its rates."""
        channels = tuple(Channel(tuple(devices_in(series))) for series in self.channels)
        return VotedGroup(self.voting, channels, switchover=self.switchover)


def devices_in(series: Series) -> Iterator[Device]:
    for member in series:
        if isinstance(member, Group):
            yield from member.devices
        else:
            yield member


def _lasting(upkeep: Maintenance | None, detected: bool) -> Hours:
    if upkeep is None:
        return 0.0
    return upkeep.mttr if detected else upkeep.effective_interval / 2 + upkeep.mrt


def channel_rates(series: Series, detected: bool) -> Shares:
    """A group within counts as one of its channels, or as all of them if it has no redundancy."""
    shares: Shares = []
    for member in series:
        if not isinstance(member, Group):
            shares.append((member.lambda_dd if detected else member.lambda_du, member))
        elif member.voting.fault_tolerance:
            shares += typical_channel(member, detected)
        else:
            shares += [share for inner in member.channels for share in channel_rates(inner, detected)]
    return shares


def typical_channel(group: Group, detected: bool) -> Shares:
    """The geometric mean of the channels' rates, shared among the devices of the slowest to be restored.

    β of it is the group's common cause.
    """
    channels = [channel_rates(series, detected) for series in group.channels]
    rates = [sum([rate for rate, _ in shares]) for shares in channels]
    if not (mean := geometric_mean(sorted(rates)[group.voting.needed - 1 if group.cause_in_worst else 0 :])):
        return []
    times = [
        total and sum([rate * _lasting(device.maintenance, detected) for rate, device in shares]) / total
        for shares, total in zip(channels, rates, strict=True)
    ]
    slowest = max(range(len(times)), key=lambda place: (times[place], rates[place]))
    return [(rate * mean / rates[slowest], device) for rate, device in channels[slowest] if rate]


def doubtful_names(channels: Sequence[Sequence[Device]]) -> list[str]:
    """Where channels are not all written alike: the devices with no tag that several of them name."""
    if len({frozenset([device.label for device in channel]) for channel in channels}) == 1:
        return []
    counts = Counter(name for channel in channels for name in sorted({each.name for each in channel if not each.tag}))
    return [name for name, count in counts.items() if count > 1]
