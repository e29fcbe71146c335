"""The further laws of the Open-PSA format: periodic tests, wear, and laws that are made of other laws."""

from __future__ import annotations

import math
from dataclasses import dataclass, replace
from itertools import pairwise
from typing import TYPE_CHECKING

from silcase.core.units import Hours, PerHour, format_duration, format_number
from silcase.methods.trees.computed import PROBABILITY, Computed, Time
from silcase.methods.trees.imperfect_test import ImperfectTest
from silcase.methods.trees.laws import Constant, Exponential, Law, Share, Tested, earlier_tests, restarts

if TYPE_CHECKING:
    from silcase.methods.hardware.chain import Vector


@dataclass(frozen=True, slots=True)
class PeriodicTest:
    """Tests at `first`, then one each `interval`, find every failure. With no `repair_rate`, repair takes no time.

    At an age t after a test, q = 1 − e^(−λt) + q₀ · (μe^(−μt) − λe^(−λt))/(μ − λ), q₀ being its value at that test.
    """

    failure_rate: PerHour
    interval: Hours
    first: Hours
    repair_rate: PerHour | None = None

    def at(self, times: Vector) -> Vector:
        import numpy as np

        periods = earlier_tests(times - self.first, self.interval)
        tested = times > self.first * (1 + 1e-12)
        age = np.where(tested, times - self.first - periods * self.interval, times)
        fresh: Vector = -np.expm1(-self.failure_rate * age)
        if self.repair_rate is None or not self.failure_rate:
            return fresh
        if not self.repair_rate:
            return Exponential(self.failure_rate).at(times)
        # From test to test, q₀ nears its fixed point geometrically.
        kept = float(self._carried(np.array([self.interval]), self.repair_rate)[0])
        series = (1 - kept**periods) / (1 - kept) if kept < 1 else periods
        at_first, each = (-math.expm1(-self.failure_rate * time) for time in (self.first, self.interval))
        at_test = at_first * kept**periods + each * series
        return np.clip(fresh + tested * at_test * self._carried(age, self.repair_rate), 0, 1)

    def _carried(self, age: Vector, repair_rate: PerHour) -> Vector:
        import numpy as np

        slower, gap = min(self.failure_rate, repair_rate), abs(repair_rate - self.failure_rate)
        overlap = np.exp(-slower * age) * (-np.expm1(-gap * age) / gap if gap else age)
        carried: Vector = np.exp(-repair_rate * age) - self.failure_rate * overlap
        return carried

    def jumps(self, mission: Hours) -> list[Hours]:
        return [self.first + k * self.interval for k in range(math.ceil(max(mission - self.first, 0) / self.interval))]

    @property
    def text(self) -> str:
        text = f"{format_number(self.failure_rate, 4)} /h, tested every {format_duration(self.interval)}"
        if self.first not in (0, self.interval):
            text += f" from {format_duration(self.first)}"
        if self.repair_rate is None:
            return text
        return text + (
            f", repaired in {format_duration(1 / self.repair_rate)}" if self.repair_rate else ", not repaired"
        )


@dataclass(frozen=True, slots=True)
class FailedAtStart:
    """Open-PSA's GLM: `law`, already failed at time 0 with the probability γ, which adds γ · e^(−(λ+μ)t)."""

    probability: float
    law: Exponential

    def at(self, times: Vector) -> Vector:
        import numpy as np

        fading = self.probability * np.exp(-(self.law.failure_rate + self.law.repair_rate) * times)
        return np.minimum(self.law.at(times) + fading, 1.0)

    def jumps(self, mission: Hours) -> list[Hours]:
        return []

    @property
    def failure_rate(self) -> PerHour:
        return self.law.failure_rate

    @property
    def text(self) -> str:
        return f"{self.law.text}; probability {format_number(self.probability, 4)} at the start"


@dataclass(frozen=True, slots=True)
class Weibull:
    """q = 1 − exp(−((t − delay)/scale)^shape). Its rate moves with time, and `failure_rate` stands in for it."""

    scale: Hours
    shape: float
    delay: Hours
    failure_rate: PerHour

    def at(self, times: Vector) -> Vector:
        import numpy as np

        return -np.expm1(-((np.maximum(times - self.delay, 0) / self.scale) ** self.shape))

    def jumps(self, mission: Hours) -> list[Hours]:
        return [self.delay] if self.delay < mission else []

    @property
    def text(self) -> str:
        delay = f", from {format_duration(self.delay)}" if self.delay else ""
        return f"Weibull, scale {format_duration(self.scale)}, shape {format_number(self.shape, 4)}{delay}"


@dataclass(frozen=True, slots=True)
class Clock:
    """The time `start` + `speed` · t, where t goes back to 0 at each of the `resets`, the longest first."""

    speed: float = 1.0
    start: Hours = 0.0
    resets: tuple[Hours, ...] = ()

    def at(self, times: Vector) -> Vector:
        for interval in self.resets:
            times = times - interval * earlier_tests(times, interval)
        return self.start + self.speed * times


@dataclass(frozen=True, slots=True)
class Clocked:
    """A law that follows another clock than the mission's."""

    law: Law
    clock: Clock

    def at(self, times: Vector) -> Vector:
        return self.law.at(self.clock.at(times))

    def jumps(self, mission: Hours) -> list[Hours]:
        speed, start = self.clock.speed, self.clock.start
        edges = restarts(self.clock.resets, mission)
        for a, b in pairwise(edges.copy() if speed else ()):
            edges += [a + (time - start) / speed for time in self.law.jumps(start + speed * (b - a)) if time > start]
        return sorted(edges)

    @property
    def failure_rate(self) -> PerHour:
        return self.clock.speed and self.clock.speed * self.law.failure_rate

    @property
    def text(self) -> str:
        clock = self.clock
        terms = [format_duration(clock.start)] * bool(clock.start) + [f"{clock.speed:.4g} · t"] * bool(clock.speed)
        resets = "".join(f", restarted every {format_duration(interval)}" for interval in clock.resets)
        reading = f"{' + '.join(terms) or 0}{resets}"
        return reading if isinstance(self.law, Time) else f"{self.law.text}, at the time {reading}"


@dataclass(frozen=True, slots=True)
class Held(Clocked):
    """A law on a clock that stands still. Its equipment still fails at its rate."""

    @property
    def failure_rate(self) -> PerHour:
        return self.law.failure_rate


@dataclass(frozen=True, slots=True)
class AnyOf:
    """Independent causes of one event: q = 1 − Π(1 − qᵢ)."""

    laws: tuple[Law, ...]

    def at(self, times: Vector) -> Vector:
        failed = 0 * times
        for law in self.laws:
            failed = failed + (1 - failed) * law.at(times)
        return failed

    def jumps(self, mission: Hours) -> list[Hours]:
        return sorted({time for law in self.laws for time in law.jumps(mission)})

    @property
    def failure_rate(self) -> PerHour:
        return sum(law.failure_rate for law in self.laws)

    @property
    def text(self) -> str:
        return "any of: " + "; ".join(law.text for law in self.laws)


@dataclass(frozen=True, slots=True)
class Growing:
    """A figure known only by its mean and its peak: q = peak·u^(peak/mean − 1), u running to 1 at each test."""

    mean: float
    peak_to_mean: float
    interval: Hours
    failure_rate: PerHour = 0.0

    def at_age(self, ages: Vector) -> Vector:
        # A peak above 1 would be cut off, and the mean with it.
        ratio = min(self.peak_to_mean, 1 / self.mean) if self.mean else 1.0
        return self.mean * ratio * (ages / self.interval) ** (ratio - 1)

    def at(self, times: Vector) -> Vector:
        return self.at_age(times - self.interval * earlier_tests(times, self.interval))

    def jumps(self, mission: Hours) -> list[Hours]:
        return restarts([self.interval], mission)

    @property
    def text(self) -> str:
        return f"{format_number(self.mean, 4)} on average, tested every {format_duration(self.interval)}"


@dataclass(frozen=True, slots=True)
class Charted:
    """A figure known at some times through its cycle, and straight between them. A time that repeats is a test."""

    mean: float
    times: tuple[Hours, ...]
    chances: tuple[float, ...]
    resets: tuple[Hours, ...]
    """Its cycle, and the interval of any tests within that."""
    failure_rate: PerHour = 0.0

    def at(self, times: Vector) -> Vector:
        import numpy as np

        return np.interp(Clock(resets=self.resets[:1]).at(times), self.times, self.chances)

    def jumps(self, mission: Hours) -> list[Hours]:
        return [start + time for start in restarts(self.resets[:1], mission)[:-1] for time in self.times]

    @property
    def text(self) -> str:
        return f"{format_number(self.mean, 4)} on average, over {format_duration(self.resets[0])}"


def intervals(law: Law) -> set[Hours]:
    """The intervals of all tests in a law."""
    match law:
        case Tested():
            return {interval for _, interval in law.device.upkeep.reveals}
        case PeriodicTest() | ImperfectTest() | Growing():
            return {law.interval}
        case Charted():
            return set(law.resets)
        case Clocked(clock=clock):
            return {*clock.resets, *(each / clock.speed for each in intervals(law.law) if clock.speed)}
        case Share():
            return intervals(law.law)
        case AnyOf(laws=laws) | Computed(parts=laws):
            return {each for inner in laws for each in intervals(inner)}
    return set()


def cycle(law: Law) -> Hours | None:
    """The time after which its tests start over."""
    return max(intervals(law), default=None)


def ages(law: Law) -> bool:
    """Whether its average can depend on how long it is followed: no test ends it, or its first is out of step."""
    match law:
        case Exponential():
            return law.failure_rate > 0
        case PeriodicTest():
            return law.repair_rate == 0 or law.first not in (0, law.interval)
        case Clocked(clock=clock):
            return bool(clock.speed) and not clock.resets and ages(law.law)
        case Share() | FailedAtStart():
            return ages(law.law)
        case AnyOf(laws=laws) | Computed(parts=laws):
            return any(map(ages, laws))
    return isinstance(law, Weibull | ImperfectTest | Time)


def _factor_on_rate(law: Computed) -> float | None:
    """By which an operation multiplies the rate of its one varying argument, as in 1 − exp(−λ·mod(t + offset, T))."""
    match law.operation, law.arguments:
        case "mod" | "sub" | "neg" | "exp" | "min" | "max", _:
            return 1.0
        case "mul", arguments:
            return abs(math.prod(each for each in arguments if isinstance(each, float)))
        case "div", (_, float(divisor)) if divisor:
            return 1 / abs(divisor)
        case ("exponential", (float(rate), _)) | ("GLM", (float(), float(rate), float(), _)):
            return rate
        case "Weibull", (float(scale), float(), float(), _) if scale:
            return 1 / scale
    return None


def nominal_rate(law: Law) -> PerHour:
    """The rate that its equipment has on paper, whatever its age, tests and repairs. Infinite if the law tells none."""
    match law:
        case ImperfectTest():
            return law.rate
        case Weibull():
            return 1 / law.scale
        case Time():
            return 1.0
        case FailedAtStart() | Held():
            return nominal_rate(law.law)
        case Clocked(clock=Clock(speed=factor)) | Share(share=factor):
            return factor and factor * nominal_rate(law.law)
        case AnyOf(laws=laws):
            return sum(map(nominal_rate, laws))
        case Computed() if law.operation in (PROBABILITY, "add"):
            return sum(map(nominal_rate, law.parts))
        case Computed(parts=[part]) if (scale := _factor_on_rate(law)) is not None:
            return scale and scale * nominal_rate(part)
    return law.failure_rate


def has_constant_part(law: Law) -> bool:
    """Whether it can be failed by a chance that its rate does not cover."""
    match law:
        case Constant() | FailedAtStart():
            return law.probability > 0
        case Share() | Clocked():
            return has_constant_part(law.law)
        case AnyOf():
            return any(map(has_constant_part, law.laws))
    return False


def failing_at_each_demand(law: Law) -> Law:
    """The law with each γ as a chance that every demand meets, where GLM lets one repair remove it for good."""
    match law:
        case FailedAtStart() if law.law.repair_rate:
            return AnyOf((Constant(law.probability), law.law))
        case Share() | Clocked():
            return replace(law, law=failing_at_each_demand(law.law))
        case AnyOf():
            return AnyOf(tuple(map(failing_at_each_demand, law.laws)))
        case Computed():
            parts = (each if isinstance(each, float) else failing_at_each_demand(each) for each in law.arguments)
            return replace(law, arguments=tuple(parts))
    return law


def followed_for(mission: Hours, law: Law) -> Law:
    """The law in a mission that repeats.

    Each Weibull rate is at its highest in that time. A falling one starts at infinity: there, its mean.
    A test that falls at the mission's end takes its toll after it, so that is counted at the start.
    """
    match law:
        case Weibull():
            age = max(mission - law.delay, 0)
            return replace(law, failure_rate=max(law.shape, 1) * (age / law.scale) ** law.shape / age if age else 0.0)
        case ImperfectTest() if law.coverage < 1 and law.first == law.interval:
            # What its tests miss must not age for a cycle longer than the mission.
            return replace(law, first=0.0)
        case PeriodicTest() | ImperfectTest() if law.repair_rate and law.first in (0, law.interval):
            is_renewed = isinstance(law, PeriodicTest) or law.coverage == 1
            return Clocked(law, Clock(start=law.interval)) if is_renewed else law
        case Clocked(clock=clock):
            return replace(law, law=followed_for(clock.start + clock.speed * min((mission, *clock.resets)), law.law))
        case Share():
            return replace(law, law=followed_for(mission, law.law))
        case AnyOf():
            return AnyOf(tuple(followed_for(mission, each) for each in law.laws))
        case Computed():
            parts = (each if isinstance(each, float) else followed_for(mission, each) for each in law.arguments)
            return replace(law, arguments=tuple(parts))
    return law
