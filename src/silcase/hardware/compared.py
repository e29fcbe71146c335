"""Channels that compare their results and negate a fault, as railway signalling uses them."""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace

from silcase.hardware.model import Device
from silcase.units import Hours, format_number
from silcase.working import Calculation, Step


@dataclass(frozen=True, slots=True)
class ComparedChannel:
    device: Device
    test_cycle: Hours
    negation: Hours
    remarks: str = ""

    @property
    def down_time(self) -> Hours:
        """t = test cycle/2 + negation: a fault falls, on average, midway between two tests [Railway]."""
        return self.test_cycle / 2 + self.negation


@dataclass(frozen=True, slots=True)
class ComparedGroup:
    channels: tuple[ComparedChannel, ...]

    @property
    def devices(self) -> tuple[Device, ...]:
        return tuple(dict.fromkeys(channel.device for channel in self.channels))

    def with_devices(self, change: Callable[[Device], Device]) -> "ComparedGroup":
        return ComparedGroup(tuple(replace(channel, device=change(channel.device)) for channel in self.channels))


def compared_hazard_rate(group: ComparedGroup) -> Calculation:
    """Rate at which all channels are failed at once: Π(λ·t) · Σ 1/t [EN50129], equations 2 and 3 of [Railway].

    Holds for independent channels with λ·t ≪ 1, t being the mean time to detect and negate a fault.

    >>> channel = ComparedChannel(Device("cpu", 1e-4), test_cycle=1, negation=0)
    >>> f"{compared_hazard_rate(ComparedGroup((channel, channel))).value:.1e}"
    '1.0e-08'
    """
    steps, warnings = [], []
    values: dict[str, float] = {}
    for index, channel in enumerate(group.channels, 1):
        times = {"test cycle": channel.test_cycle, "negation": channel.negation}
        meaning = f"time to detect and negate a fault in {channel.device.name}"
        steps.append(Step(f"t{index}", "{test cycle}/2 + {negation}", times, channel.down_time, "h", meaning))
        values |= {f"λ{index}": channel.device.lambda_d, f"t{index}": channel.down_time}
        if (exposure := channel.device.lambda_d * channel.down_time) > 0.1:
            warnings.append(
                f"λ·t of {channel.device.name} is {format_number(exposure)}: the formula needs it far below 1"
            )
    places = range(1, len(group.channels) + 1)
    formula = "·".join(f"{{λ{i}}}·{{t{i}}}" for i in places) + "·(" + " + ".join(f"1/{{t{i}}}" for i in places) + ")"
    all_failed = math.prod(channel.device.lambda_d * channel.down_time for channel in group.channels)
    rate = all_failed * sum(1 / channel.down_time for channel in group.channels)
    steps.append(Step("THR", formula, values, rate, "/h", "every channel is failed at once"))
    assumptions = (
        "Compared channels fail independently: freedom from common causes must be shown separately.",
        "The cyclic test of a compared channel finds every dangerous fault.",
    )
    return Calculation(rate, "formula of EN 50129", tuple(steps), assumptions * (len(places) > 1), tuple(warnings))
