"""How the probability of a basic event moves with time. At the instant of a test, it is the value just before."""

from __future__ import annotations

import math
from collections.abc import Iterable
from dataclasses import dataclass
from itertools import pairwise
from typing import TYPE_CHECKING, Protocol

from silcase.core.units import Hours, PerHour, format_duration, format_number
from silcase.methods.hardware.model import Device

# A study with no tree should not wait for NumPy, so it is imported where it is used.
if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import NDArray

    Vector = NDArray[np.float64]


MAX_TESTS = 100_000
"""In one mission."""
_NEARLY_ALWAYS = 1 - 1e-9


class Law(Protocol):
    def at(self, times: Vector) -> Vector:
        """The probability of being failed at each time."""

    def jumps(self, mission: Hours) -> list[Hours]:
        """The times up to `mission` at which that is not smooth."""

    @property
    def failure_rate(self) -> PerHour:
        """The rate of failing while working. 0 for an event that only enables others, and infinite if unknown."""

    @property
    def text(self) -> str:
        """The law and its figures, for the report."""


def earlier_tests(times: Vector, interval: Hours) -> Vector:
    import numpy as np

    tests: Vector = np.maximum(np.ceil(times / interval - 1e-12) - 1, 0)
    return tests


def restarts(intervals: Iterable[Hours], mission: Hours) -> list[Hours]:
    """0, each test and the mission's end. The longest interval comes first, and each restarts those after it.

    >>> restarts([5, 2], mission=8)
    [0.0, 2.0, 4.0, 5.0, 7.0, 8]
    """
    edges = [0.0, mission]
    for interval in intervals:
        spans = pairwise(edges)
        edges = [start + k * interval for start, end in spans for k in range(math.ceil((end - start) / interval))]
        edges.append(mission)
    return edges


@dataclass(frozen=True, slots=True)
class Constant:
    probability: float
    failure_rate: PerHour = 0.0

    def __reduce__(self) -> tuple[object, ...]:
        """As for a gate."""
        return type(self), (self.probability, self.failure_rate)

    def at(self, times: Vector) -> Vector:
        return 0 * times + self.probability

    def jumps(self, mission: Hours) -> list[Hours]:
        return []

    @property
    def text(self) -> str:
        return f"probability {format_number(self.probability, 4)}"


@dataclass(frozen=True, slots=True)
class Outage(Constant):
    """The share of time for which a channel is out of service for its tests."""


@dataclass(frozen=True, slots=True)
class Unstated:
    """The law of an event that has no figures. A tree with one has only its cut sets."""

    failure_rate = 0.0
    text = "no probability"

    def at(self, times: Vector) -> Vector:
        raise ValueError("an event has no probability")

    def jumps(self, mission: Hours) -> list[Hours]:
        return []


@dataclass(frozen=True, slots=True)
class Exponential:
    """q = λ/(λ+μ) · (1 − e^(−(λ+μ)t)), which with no repair is 1 − e^(−λt)."""

    failure_rate: PerHour
    repair_rate: PerHour = 0.0
    to_90_percent: float = 1.0
    """What raises a rate from field data to a confidence of 90 %."""
    is_settled: bool = False
    """On a worse reading: whether a repaired event has its long-run value λ/(λ+μ) from the start."""

    def at(self, times: Vector) -> Vector:
        import numpy as np

        both = self.failure_rate + self.repair_rate
        if self.is_settled:
            return 0 * times + self.failure_rate / both
        return -np.expm1(-both * times) * (self.failure_rate / both if both else 0.0)

    def jumps(self, mission: Hours) -> list[Hours]:
        return []

    @property
    def text(self) -> str:
        repair = f"repaired in {format_duration(1 / self.repair_rate)}" if self.repair_rate else "not repaired"
        return f"{format_number(self.failure_rate, 4)} /h, {repair}"


@dataclass(frozen=True, slots=True)
class Tested:
    """q = 1 − exp(−Σ λ·age) / (1 + λDU·MRT + λDD·MTTR), each share of λDU ageing since the test that reveals it.

    The share of time for which it is out for its tests counts as one more cause.
    """

    device: Device

    def at(self, times: Vector) -> Vector:
        import numpy as np

        device, upkeep = self.device, self.device.upkeep
        exposure = 0 * times + math.log1p(device.lambda_du * upkeep.mrt + device.lambda_dd * upkeep.mttr)
        exposure -= math.log1p(-min(upkeep.outage, _NEARLY_ALWAYS))
        age = times
        for share, interval in reversed(upkeep.reveals):
            age = age - interval * earlier_tests(age, interval)
            exposure += share * device.lambda_du * age
        return -np.expm1(-exposure)

    def jumps(self, mission: Hours) -> list[Hours]:
        return restarts((interval for _, interval in reversed(self.device.upkeep.reveals)), mission)

    @property
    def failure_rate(self) -> PerHour:
        return self.device.lambda_d

    @property
    def text(self) -> str:
        device = self.device
        tests = ", ".join(f"{format_number(100 * c)} % every {format_duration(t)}" for c, t in device.upkeep.reveals)
        rates = f"λDU {format_number(device.lambda_du, 4)} /h, λDD {format_number(device.lambda_dd, 4)} /h"
        repairs = f"MTTR {device.upkeep.mttr:g} h, MRT {device.upkeep.mrt:g} h"
        repairs += (
            f", out for {format_duration(device.upkeep.test_duration)} at each test" if device.upkeep.outage else ""
        )
        return f"{device.label and device.label + ': '}{rates}; tests find {tests}; {repairs}"


@dataclass(frozen=True, slots=True)
class Share:
    """The part of another law that one combination of a common-cause group takes."""

    law: Law
    share: float
    common: bool = False
    """Whether the combination has more than one member."""
    of_rate: bool = False
    """Whether it is a share of the rate, 1 − (1 − q)^share, which is never less than that of the probability."""

    def of(self, whole: Vector) -> Vector:
        import numpy as np

        # The cause of many members in series is likelier than one of them, and is always a multiple of its rate.
        if not (self.of_rate or (self.common and self.share > 1)):
            return self.share * whole
        by_rate = -np.expm1(self.share * np.log1p(-np.minimum(whole, 1 - 1e-15)))
        return np.maximum(by_rate, min(self.share, 1.0) * whole)

    def at(self, times: Vector) -> Vector:
        return self.of(self.law.at(times))

    def jumps(self, mission: Hours) -> list[Hours]:
        return self.law.jumps(mission)

    @property
    def failure_rate(self) -> PerHour:
        return self.share * self.law.failure_rate

    @property
    def text(self) -> str:
        return f"{format_number(self.share, 4)} of: {self.law.text}"


def usual_chance(law: Law) -> float:
    """Roughly its mean in the long run, by which to tell the one of like events that stays failed the longest."""
    match law:
        case Tested(device=device):
            return device.time_failed + device.upkeep.outage
        case Exponential(failure_rate=rate, repair_rate=repair):
            return rate / repair if repair else math.inf
        case Constant(probability=probability):
            return probability
    return 0.0


def is_constant(law: Law) -> bool:
    return isinstance(law.law if isinstance(law, Share) else law, Constant)


def can_occur(law: Law) -> bool:
    """False only for an event that is known to be impossible."""
    match law:
        case Constant():
            return law.probability > 0
        case Exponential() | Tested():
            return law.failure_rate > 0
    return True
