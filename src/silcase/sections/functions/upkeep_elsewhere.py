"""A tag is one item, so what any of its users says against it holds for all of them.

A test interval is left out of that: where users state several, the schedule has them all.
"""

from collections.abc import Iterable, Mapping, Sequence
from functools import partial

from silcase.core.copies import changed
from silcase.core.errors import listed
from silcase.core.sil import at_most
from silcase.methods.hardware.model import Device
from silcase.sections.functions.model import SafetyFunction, WorstUpkeep
from silcase.sections.section import Uses


def _worst(devices: Sequence[Device]) -> WorstUpkeep:
    upkeeps = [each.upkeep for each in devices]
    durations = {each.proof_test: each.test_duration for each in sorted(upkeeps, key=lambda each: each.test_duration)}
    return WorstUpkeep(
        min(each.test_coverage for each in upkeeps),
        max(each.mission or 0.0 for each in upkeeps),
        max(each.mttr for each in upkeeps),
        max(each.mrt for each in upkeeps),
        max(durations.values()),
        sum(duration / interval for interval, duration in durations.items()) if len(durations) > 1 else 0.0,
        min(filter(None, (each.useful_life for each in devices)), default=None),
    )


def worst_upkeeps(uses: Uses) -> dict[str, WorstUpkeep]:
    """Of each tag that has several users."""
    tested = {tag: [device for _, device in each if device.maintenance] for tag, each in uses.items()}
    return {tag: _worst(devices) for tag, devices in tested.items() if len(devices) > 1}


def _at_worst(device: Device, worst: WorstUpkeep) -> Device:
    own, keys = device.upkeep, {}
    if not at_most(duration := max(worst.test_duration, worst.outage * own.proof_test), own.test_duration):
        keys["test_duration"] = duration
    keys |= {key: getattr(worst, key) for key in ("mttr", "mrt") if getattr(worst, key) > getattr(own, key)}
    is_imperfect = min(worst.test_coverage, own.test_coverage) < 1
    if worst.test_coverage < own.test_coverage or (is_imperfect and worst.mission > (own.mission or 0.0)):
        least = own.partial_test.coverage if own.partial_test else 0.0
        keys["test_coverage"] = max(min(worst.test_coverage, own.test_coverage), least)
        keys["mission"] = max(worst.mission, own.mission or 0.0, own.proof_test)
    worse = device.maintained(**keys) if keys else device
    is_shorter = worst.useful_life and worst.useful_life != device.useful_life
    return changed(worse, useful_life=worst.useful_life) if is_shorter else worse


def at_worst(known: Mapping[str, WorstUpkeep], device: Device) -> Device:
    """The very same object if nothing worse is said of it."""
    return _at_worst(device, known[device.tag]) if device.tag in known and device.maintenance else device


def said_against(known: Mapping[str, WorstUpkeep], devices: Iterable[Device]) -> str:
    tags = list(dict.fromkeys(each.tag for each in devices if at_worst(known, each) is not each))
    return f"another user of {listed(tags)} states worse maintenance for it" if tags else ""


def with_worst_upkeep(function: SafetyFunction) -> tuple[str, SafetyFunction] | None:
    known, parts = dict(function.worst_upkeeps), function.subsystems
    if not known or not (text := said_against(known, (each for part in parts for each in part.held_devices))):
        return None
    return text, changed(function, subsystems=tuple(part.with_tags(partial(at_worst, known)) for part in parts))
