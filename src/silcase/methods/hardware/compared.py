"""Channels that compare their results and negate a fault, as railway signalling uses them."""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial
from itertools import combinations

from silcase.core.findings import Finding
from silcase.core.units import Hours, PerHour
from silcase.core.working import Calculation, Step
from silcase.methods.hardware.model import Device


@dataclass(frozen=True, slots=True)
class ComparedChannel:
    device: Device
    test_cycle: Hours
    negation: Hours
    remarks: str = ""

    @property
    def has_hidden_faults(self) -> bool:
        """Whether the study says that some faults escape the cyclic test."""
        return self.device.lambda_du > 0 and not self.device.only_total_stated

    @property
    def waits_for_proof_test(self) -> bool:
        return self.has_hidden_faults and self.device.maintenance is not None

    @property
    def waits_for_a_test(self) -> bool:
        """Whether its chance of being failed rises from one test to the next, be they cyclic or proof tests."""
        return bool(self.test_cycle or self.device.diagnostic_interval) or self.waits_for_proof_test

    @property
    def down_time(self) -> Hours:
        return self.down_time_step("t").result

    def down_time_step(self, symbol: str) -> Step:
        """t = test cycle/2 + negation: a fault falls, on average, midway between two tests [Railway].

        Where the cyclic test finds λDD only, t = [λDD·(test cycle/2 + negation) + λDU·T/2]/λD. The cycle is
        no shorter than the device's diagnostic interval.
        """
        device, cycle = self.device, max(self.test_cycle, self.device.diagnostic_interval or 0.0)
        cyclic, values = cycle / 2 + self.negation, {"test cycle": cycle, "negation": self.negation}
        formula, time = "{test cycle}/2 + {negation}", cyclic
        # A proof test that comes sooner than the cyclic test earns nothing.
        if self.waits_for_proof_test and (interval := device.upkeep.effective_interval) / 2 > cyclic:
            values |= {"λDD": device.lambda_dd, "λDU": device.lambda_du, "T": interval, "λD": device.lambda_d}
            formula = f"({{λDD}}·({formula}) + {{λDU}}·{{T}}/2)/{{λD}}"
            time = (device.lambda_dd * cyclic + device.lambda_du * interval / 2) / device.lambda_d
        return Step(symbol, formula, values, time, "h", f"time to detect and negate a fault in {device.name}")


@dataclass(frozen=True, slots=True)
class ComparedGroup:
    channels: tuple[ComparedChannel, ...]
    tested_together: bool = False
    """Whether faults grow likelier in all channels at once, which the formula of [EN50129] leaves out."""
    by_majority: bool = False
    """Whether two faulty channels can outvote the others."""
    beta: float = 0.0
    beta_d: float = 0.0
    """On a worse reading: the shares of undetected and of detected faults that strike all channels at once."""

    @property
    def fault_tolerance(self) -> int:
        return 1 if self.by_majority else len(self.channels) - 1

    @property
    def devices(self) -> tuple[Device, ...]:
        return tuple(dict.fromkeys(channel.device for channel in self.channels))

    def with_devices(self, change: Callable[[Device], Device]) -> "ComparedGroup":
        return replace(self, channels=tuple(replace(each, device=change(each.device)) for each in self.channels))


def compared_hazard_rate(group: ComparedGroup) -> Calculation:
    """Rate at which all channels are failed at once: Π(λ·t) · Σ 1/t [EN50129], equations 2 and 3 of [Railway].

    Holds for independent channels with λ·t ≪ 1, t being the mean time to detect and negate a fault. For n channels
    that are tested together it is up to 2^(n−1)/n times as high: the mean of (2u)^(n−1) for u from 0 to 1.

    >>> channel = ComparedChannel(Device("cpu", 1e-4), test_cycle=1, negation=0)
    >>> f"{compared_hazard_rate(ComparedGroup((channel, channel))).value:.1e}"
    '1.0e-08'
    """
    if group.beta or group.beta_d:
        apart = compared_hazard_rate(replace(group, beta=0.0, beta_d=0.0))
        common = max(group.beta * each.lambda_du + group.beta_d * each.lambda_dd for each in group.devices)
        return apart._replace(value=apart.value + common, working=tuple)
    if group.by_majority:
        pairs = (compared_hazard_rate(ComparedGroup(pair)).value for pair in combinations(group.channels, 2))
        return Calculation(sum(pairs), "formula of EN 50129")
    steps, warnings = [], []
    values: dict[str, float] = {}
    for index, channel in enumerate(group.channels, 1):
        steps.append(channel.down_time_step(f"t{index}"))
        values |= {f"λ{index}": channel.device.lambda_d, f"t{index}": channel.down_time}
        if (exposure := channel.device.lambda_d * channel.down_time) > 0.1:
            wording = "λ·t of {device} is {exposure:number}: the formula needs it far below 1"
            warnings.append(Finding("inexact", wording, device=channel.device.name, exposure=exposure))
    count = len(group.channels)
    places = range(1, count + 1)
    formula = "·".join(f"{{λ{i}}}·{{t{i}}}" for i in places) + "·(" + " + ".join(f"1/{{t{i}}}" for i in places) + ")"
    all_failed = math.prod(channel.device.lambda_d * channel.down_time for channel in group.channels)
    rate = all_failed * sum(1 / channel.down_time for channel in group.channels)
    if group.tested_together:
        formula, rate = f"{formula}·2^{count - 1}/{count}", rate * 2 ** (count - 1) / count
    steps.append(Step("THR", formula, values, rate, "/h", "every channel is failed at once"))
    assumptions = ["Compared channels fail independently: freedom from common causes must be shown separately."]
    if not all(channel.waits_for_proof_test for channel in group.channels):
        assumptions.append("The cyclic test of a compared channel finds every dangerous fault.")
    return Calculation(
        rate, "formula of EN 50129", partial(tuple, steps), tuple(assumptions if count > 1 else ()), tuple(warnings)
    )


def rate_under_test(group: ComparedGroup) -> PerHour:
    """What proof tests add if the other channels work on meanwhile: each is a fault with λ = 1/T and t = its duration.

    A channel whose faults wait for a proof test is met at its peak, which is twice its mean.

    >>> from silcase.methods.hardware.model import Maintenance
    >>> cpu = Device("cpu", 0, 1e-5, Maintenance(8000, 0, 0, test_duration=8))
    >>> f"{rate_under_test(ComparedGroup((ComparedChannel(cpu, 1e-3, 0),) * 2)):.1e}"  # 2·λ·duration/T
    '2.0e-08'
    """
    total = 0.0
    for place, channel in enumerate(group.channels):
        if (upkeep := channel.device.maintenance) and upkeep.test_duration:
            out = ComparedChannel(Device(channel.device.name, 1 / upkeep.proof_test), 0.0, upkeep.test_duration)
            for others in combinations(group.channels[:place] + group.channels[place + 1 :], group.fault_tolerance):
                peak = 2 ** sum(each.waits_for_proof_test for each in others)
                total += peak * compared_hazard_rate(ComparedGroup((out, *others))).value
    return total
