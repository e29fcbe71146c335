"""Devices, channels and voted groups."""

import math
import re
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from functools import lru_cache
from typing import Any, Literal, NamedTuple

from silcase.core.copies import changed
from silcase.core.errors import invalid, quoted
from silcase.core.questions import Instead
from silcase.core.units import Hours, PerHour, tidy
from silcase.methods.hardware.architecture import ElementType
from silcase.methods.hardware.distributions import Spread

MAX_CHANNELS = 64
MAX_UNLIKE_CHANNELS = 12
_LEAST_AVAILABILITY = 1e-15


@dataclass(frozen=True, slots=True)
class PartialTest:
    """A test between proof tests. Its coverage is part of the proof test's own."""

    interval: Hours
    coverage: float


@dataclass(frozen=True)
class Maintenance:
    """Tests and repairs. What proof tests miss stays hidden until the `mission` ends."""

    proof_test: Hours
    mttr: Hours
    mrt: Hours
    test_coverage: float = 1.0
    mission: Hours | None = None
    partial_test: PartialTest | None = None
    coverage_stated: bool = field(default=False, compare=False)
    """False where perfect proof tests are only assumed."""
    test_duration: Hours = 0.0
    """For how long it is out of service at each proof test."""
    interval_set_here: bool = field(default=False, compare=False)
    """Whether `proof_test` is written where the device is used, and so does not follow its tag."""

    def __post_init__(self) -> None:
        if self.mission is None and self.test_coverage < 1:
            raise ValueError("a test coverage below 1 needs a mission time")

    @property
    def outage(self) -> float:
        """The share of time for which it is out of service for its tests."""
        return self.test_duration and self.test_duration / self.proof_test

    @property
    def renewal(self) -> Hours:
        """The longest time for which a failure can stay hidden."""
        return self.reveals[-1][1]

    @property
    def reveals(self) -> tuple[tuple[float, Hours], ...]:
        """The shares of undetected failures, each with the interval of the most frequent test that finds it."""
        if self.test_coverage == 1 and not self.partial_test:
            return ((1.0, self.proof_test),)
        early = self.partial_test.coverage if self.partial_test else 0.0
        shares = [(early, self.partial_test.interval)] if self.partial_test else []
        shares.append((self.test_coverage - early, self.proof_test))
        if self.mission:
            shares.append((1 - self.test_coverage, self.mission))
        return tuple((share, interval) for share, interval in shares if share > 0)

    @property
    def effective_interval(self) -> Hours:
        """T = Σ share · interval: the imperfect proof test of [IEC61508-6], with a partial test added."""
        if self.mission is None and not self.partial_test:
            return self.proof_test
        early, soon = (self.partial_test.coverage, self.partial_test.interval) if self.partial_test else (0.0, 0.0)
        late = (1 - self.test_coverage) * (self.mission or 0.0)
        return early * soon + (self.test_coverage - early) * self.proof_test + late


@dataclass(frozen=True)
class Device:
    """A device as one subsystem uses it. Maintenance may be unknown where no formula needs it."""

    name: str
    lambda_du: PerHour
    lambda_dd: PerHour = 0.0
    maintenance: Maintenance | None = None
    lambda_s: PerHour | None = None
    type: ElementType | None = None
    sc: int | None = None
    spreads: tuple[Spread, ...] = ()
    """The uncertain rates, which stand above by their means."""
    only_total_stated: bool = field(default=False, compare=False)
    """Whether the study gives λD alone, and so does not say that any failure escapes a test."""
    overridden: tuple[tuple[str, str], ...] = field(default=(), compare=False)
    """Each maintenance key that is set otherwise where the device is used, with the device's own value."""
    tag: str = ""
    """The one physical item that it is, if the study says so. `name` is then that of its kind."""
    unlike_its_kind: bool = field(default=False, compare=False)
    """Whether its tag sets a key otherwise than its kind does."""
    response_time: Hours | None = None
    diagnostic_interval: Hours | None = None
    """The MTTR of its maintenance includes it."""
    useful_life: Hours | None = None
    in_service: Hours = 0.0
    """The mission or the test interval of one that may lack `maintenance`: beside a useful life, or if compared."""
    unused_upkeep: Maintenance | None = field(default=None, compare=False)
    """Of a tag with no `maintenance`: what its subsystem still says of it, which its other users must heed."""
    unseen: tuple[float, float] = (0.0, 0.0)
    """The shares of λDD and λS that are only the margin of field data."""
    to_90_percent: float = 1.0
    """What raises rates from field data to a confidence of 90 %."""
    title: str = field(default="", compare=False)
    """That of its kind, which may name the one instrument that is meant."""
    instead: Instead | None = None
    """What the table that it comes from leaves open."""

    @property
    def label(self) -> str:
        return self.tag or self.name

    @property
    def sff(self) -> float:
        """Safe failure fraction, (λS + λDD)/(λS + λD) [IEC61508-2]. Safe failures that are not given earn no credit."""
        harmless = (self.lambda_s or 0.0) * (1 - self.unseen[1]) + self.lambda_dd * (1 - self.unseen[0])
        return harmless / (harmless + self.lambda_du) if harmless else 0.0

    @property
    def is_assumed_perfectly_tested(self) -> bool:
        return bool(self.maintenance and not self.maintenance.coverage_stated and self.lambda_du)

    @property
    def is_rated(self) -> bool:
        """Whether the study says enough of it for its safe failure fraction to count."""
        return self.type is not None or self.lambda_s is not None

    @property
    def diagnostic_coverage(self) -> float:
        detected = self.lambda_dd * (1 - self.unseen[0])
        return detected / (detected + self.lambda_du) if detected else 0.0

    @property
    def time_failed(self) -> float:
        """λDU·(T/2 + MRT) + λDD·MTTR: its PFD alone, to first order."""
        upkeep = self.upkeep
        return self.lambda_du * (upkeep.effective_interval / 2 + upkeep.mrt) + self.lambda_dd * upkeep.mttr

    @property
    def lambda_d(self) -> PerHour:
        return self.lambda_du + self.lambda_dd

    def maintained(self, **keys: Any) -> "Device":
        return changed(self, maintenance=changed(self.maintenance, **keys)) if self.maintenance else self

    @property
    def upkeep(self) -> Maintenance:
        """The maintenance, for a formula that cannot do without it."""
        if self.maintenance is None:
            raise ValueError(f"device {self.name} needs a proof-test interval and a repair time")
        return self.maintenance


@dataclass(frozen=True)
class Channel:
    """Devices in series: the channel has failed when any of them has."""

    devices: tuple[Device, ...]

    @property
    def name(self) -> str:
        return " + ".join(device.name for device in self.devices)

    @property
    def lambda_du(self) -> PerHour:
        return sum(device.lambda_du for device in self.devices)

    @property
    def lambda_dd(self) -> PerHour:
        return sum(device.lambda_dd for device in self.devices)

    @property
    def outage(self) -> float:
        """The share of time for which it is out for its tests. Devices with one interval are tested together."""
        longest: dict[object, Maintenance] = {}
        for upkeep in (device.maintenance for device in self.devices):
            if upkeep and upkeep.test_duration:
                # In a trial the interval is an array.
                key = upkeep.proof_test if isinstance(upkeep.proof_test, float | int) else id(upkeep.proof_test)
                longest[key] = max(longest.get(key, upkeep), upkeep, key=lambda each: each.test_duration)
        return sum([upkeep.outage for upkeep in longest.values()])


@dataclass(frozen=True, slots=True)
class Voting:
    """M out of N: the group acts when `needed` of its `channels` do."""

    needed: int
    channels: int
    diagnostic_switchover: bool = False

    @property
    def fault_tolerance(self) -> int:
        return self.channels - self.needed

    def __str__(self) -> str:
        return f"{self.needed}oo{self.channels}{'D' * self.diagnostic_switchover}"


@dataclass(frozen=True)
class VotedGroup:
    voting: Voting
    channels: tuple[Channel, ...]
    beta: float = 0.0
    beta_d: float = 0.0
    on_detected: Literal["continue", "trip"] = "continue"
    staggered: bool = False
    """Whether the channels' tests are spread evenly over the interval."""
    switchover: float | None = None
    """K of 1oo2D: the chance that the sound channel takes over from one whose failure is detected."""
    on_detected_stated: bool = field(default=False, compare=False)
    cause_in_worst: bool = False
    """Whether the common cause goes by only as many channels as defeat the vote, those with the highest rates."""

    @property
    def common_rates(self) -> tuple[PerHour, PerHour]:
        """The λDU and λDD of which β and βD are shares."""
        if len(devices := self.channels[0].devices) == 1 and len(self.kinds) == 1:
            return devices[0].lambda_du, devices[0].lambda_dd
        spared = self.voting.needed - 1 if self.cause_in_worst else 0
        undetected, detected = zip(*((each.lambda_du, each.lambda_dd) for each in self.channels), strict=True)
        return geometric_mean(sorted(undetected)[spared:]), geometric_mean(sorted(detected)[spared:])

    @property
    def kinds(self) -> list[tuple[Channel, int]]:
        """Each kind of channel, with how many there are. Like channels are one object: see `lumped`."""
        if len(set(map(id, self.channels))) == 1:
            return [(self.channels[0], len(self.channels))]
        counts: dict[int, int] = {}
        for channel in self.channels:
            counts[id(channel)] = counts.get(id(channel), 0) + 1
        return [(channel, counts.pop(id(channel))) for channel in self.channels if id(channel) in counts]

    @property
    def has_outages(self) -> bool:
        return any(each.maintenance and each.maintenance.test_duration for each in self.devices)

    @property
    def betas_in_effect(self) -> tuple[float, float]:
        """β and βD, or 0 for a group with no redundancy, whose figure they would only lower."""
        return (self.beta, self.beta_d) if self.voting.fault_tolerance else (0.0, 0.0)

    @property
    def devices(self) -> tuple[Device, ...]:
        """Each device once."""
        if len(first := self.channels[0].devices) == 1 and len(set(map(id, self.channels))) == 1:
            return first
        # Two tags of one kind may be maintained differently. An array in a trial cannot be hashed.
        found = {(each.name, id(each.maintenance)): each for channel in self.channels for each in channel.devices}
        return tuple(found.values())

    def with_devices(self, change: Callable[[Device], Device]) -> "VotedGroup":
        kinds = {id(each): Channel(tuple(map(change, each.devices))) for each, _ in self.kinds}
        return changed(self, channels=tuple(map(kinds.__getitem__, map(id, self.channels))))


@dataclass(frozen=True, slots=True)
class MarkovGraph:
    """It starts in its first state, and returns there when a mission ends."""

    states: tuple[str, ...]
    transitions: tuple[tuple[str, str, PerHour], ...]
    dangerous: frozenset[str]
    restores: tuple[tuple[str, str], ...] = ()
    """The jumps that a proof test makes."""
    proof_test: Hours | None = None
    mission: Hours | None = None


class Sketch(NamedTuple):
    """A Markov model to be shown, with its rates as text."""

    states: tuple[str, ...]
    transitions: tuple[tuple[str, str, str], ...]
    dangerous: frozenset[str]
    restores: tuple[tuple[str, str], ...]


def geometric_mean(rates: list[PerHour]) -> PerHour:
    """(Π λ)^(1/N): the rate on which the common cause of unlike channels is based."""
    if min(rates) in (0, max(rates)):
        return min(rates)
    return math.exp(math.fsum(map(math.log, rates)) / len(rates))


def rate_while_working(mean_rate: PerHour, unavailability: float) -> PerHour:
    """The mean rate of failing over the mean availability.

    What has failed cannot fail again, which must not count in its favour.

    >>> rate_while_working(1e-6, unavailability=0.5)
    2e-06
    """
    return mean_rate / max(1 - unavailability, _LEAST_AVAILABILITY)


@lru_cache(maxsize=256)
def parse_voting(text: str) -> Voting:
    """A voting in any of its usual spellings.

    >>> str(parse_voting("2 out of 3")), str(parse_voting("1OO2d"))
    ('2oo3', '1oo2D')
    """
    # The letters are often typed as zeros, or in Cyrillic.
    compact = re.sub(r"^([1-9])[0oо]{2}([1-9]d?)$", r"\1oo\2", re.sub(r"[\s-]", "", tidy(text)))
    match = re.fullmatch(r"(\d{1,9})(?:oo|outof|of)(\d{1,9})(d?)", compact, re.ASCII)
    if not match:
        raise invalid(f"{quoted(text)} is not a voting", "write it like `1oo2` or `2oo3`, with the letter o")
    voting = Voting(int(match[1]), int(match[2]), bool(match[3]))
    if not 1 <= voting.needed <= voting.channels:
        raise invalid(f"{quoted(text)} is not a voting: M out of N needs 1 ≤ M ≤ N", "write it like `2oo3`")
    if voting.channels > MAX_CHANNELS:
        raise invalid(f"{quoted(text)} is past the limit of {MAX_CHANNELS} channels", "split the group")
    if voting.diagnostic_switchover and (voting.needed, voting.channels) != (1, 2):
        raise invalid(f"{quoted(text)} is not a known voting: only 1oo2D has a D", "leave out the D")
    return voting


def lumped(channels: Iterable[Channel]) -> tuple[Channel, ...]:
    """The channels, with those that are equal as one object, by which a group knows them to be of one kind."""
    kinds: dict[Channel, Channel] = {}
    return tuple(kinds.setdefault(channel, channel) for channel in channels)
