"""Diagnostics that run too seldom to find a failure before a demand does [IEC61508-2]."""

from collections.abc import Callable

from silcase.core.copies import changed
from silcase.core.sil import Mode, at_most
from silcase.core.units import HOURS_PER_YEAR, Hours
from silcase.methods.hardware.model import Device
from silcase.methods.hardware.simplified import while_undiagnosed
from silcase.sections.functions.kinds.kind import Subsystem
from silcase.sections.functions.model import SafetyFunction

_TESTS_FOR_EACH_DEMAND = 100


def _may_come_late(function: SafetyFunction, device: Device) -> bool:
    """The function must still have time to act on what they find."""
    if not (interval := device.diagnostic_interval) or not device.lambda_dd:
        return False
    return at_most(function.process_safety_time or 0.0, interval + function.response_times[0])


def _is_slow(function: SafetyFunction, device: Device) -> bool:
    if not _may_come_late(function, device):
        return False
    if function.mode is Mode.CONTINUOUS or function.demands is None:
        return True
    # High demand means more than once a year, whatever hazards the study lists.
    demands = max(function.demands, 1 / HOURS_PER_YEAR)
    return not at_most(_TESTS_FOR_EACH_DEMAND * (device.diagnostic_interval or 0.0) * demands, 1)


def wait_for_diagnostics(function: SafetyFunction) -> Hours:
    """The longest interval of those that earn credit by fitting into the process safety time."""
    devices = () if function.mode.on_demand else (each for part in function.subsystems for each in part.devices)
    in_time = (each for each in devices if each.lambda_dd and not _may_come_late(function, each))
    return max((each.diagnostic_interval or 0.0 for each in in_time), default=0.0)


def not_yet_detected(function: SafetyFunction) -> float:
    """The chance that a demand finds it failed, by failures that its PFH leaves out as detected."""

    def latent(device: Device) -> Device:
        return while_undiagnosed(device if _may_come_late(function, device) else changed(device, lambda_dd=0.0))

    parts = (part for part in function.subsystems if any(_may_come_late(function, each) for each in part.devices))
    return sum(part.with_devices(latent).chance_by_devices for part in parts)


def slow_devices(function: SafetyFunction, part: Subsystem) -> list[Device]:
    return [] if function.mode.on_demand else [device for device in part.devices if _is_slow(function, device)]


def _undetected(function: SafetyFunction) -> Callable[[Device], Device]:
    return lambda each: changed(each, lambda_du=each.lambda_d, lambda_dd=0.0) if _is_slow(function, each) else each


def as_credited(function: SafetyFunction, part: Subsystem) -> Subsystem:
    """With no redundancy, the failures that slow diagnostics find count as undetected."""
    return part.with_devices(_undetected(function)) if slow_devices(function, part) and not part.hft else part


def without_slow_diagnostics(function: SafetyFunction) -> tuple[SafetyFunction, tuple[str, ...]]:
    """With each subsystem as it is credited. It also gives the devices that this strikes."""
    if function.mode.on_demand:
        return function, ()
    slow = [slow_devices(function, part) if not part.hft else [] for part in function.subsystems]
    if not any(slow):
        return function, ()
    parts = tuple(as_credited(function, part) for part in function.subsystems)
    return changed(function, subsystems=parts), tuple(dict.fromkeys(each.label for found in slow for each in found))
