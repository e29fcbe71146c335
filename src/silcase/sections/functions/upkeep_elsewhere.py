"""A tag is one item, so what any of its users says against it holds for all of them.

A test interval is left out of that: where users state several, the schedule has them all.
"""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from functools import partial
from typing import Any

from silcase.core.copies import changed
from silcase.core.errors import listed
from silcase.core.sil import at_most
from silcase.methods.hardware.model import Device, Maintenance
from silcase.sections.functions.model import SafetyFunction, WorstUpkeep
from silcase.sections.section import Uses


def _worst(devices: Sequence[Device]) -> WorstUpkeep:
    stated = [(each, upkeep) for each in devices if (upkeep := each.maintenance or each.unused_upkeep)]
    upkeeps, tests = [upkeep for _, upkeep in stated], [each.maintenance for each in devices if each.maintenance]
    durations = {each.proof_test: each.test_duration for each in sorted(tests, key=lambda each: each.test_duration)}
    untested = (each.in_service for each in devices if not each.maintenance)
    slowest = max(each.diagnostic_interval or 0.0 for each in devices)
    # An MTTR includes its own user's diagnostic interval, and another user may state a longer one.
    repairs = (upkeep.mttr + (slowest - (each.diagnostic_interval or 0.0)) for each, upkeep in stated)
    return WorstUpkeep(
        min((each.test_coverage for each in upkeeps), default=1.0),
        max([*(each.mission or 0.0 for each in upkeeps), *untested]),
        max(repairs, default=0.0),
        max((each.mrt for each in upkeeps), default=0.0),
        max(durations.values(), default=0.0),
        sum(duration / interval for interval, duration in durations.items()) if len(durations) > 1 else 0.0,
        min(filter(None, (each.useful_life for each in devices)), default=None),
        slowest,
        min((each.partial_test.coverage for each in upkeeps if each.partial_test), default=1.0),
        max((each for each in upkeeps if each.outage), key=lambda each: each.outage, default=None),
    )


def worst_upkeeps(uses: Uses) -> dict[str, WorstUpkeep]:
    """Of each tag that has several users."""
    return {tag: _worst([device for _, device in each]) for tag, each in uses.items() if len(each) > 1}


def _is_outlived(worst: WorstUpkeep) -> bool:
    return bool(worst.useful_life and not at_most(worst.mission, worst.useful_life))


def _maintained_at_worst(own: Maintenance, worst: WorstUpkeep) -> Maintenance:
    keys: dict[str, Any] = {}
    if not at_most(duration := max(worst.test_duration, worst.outage * own.proof_test), own.test_duration):
        keys["test_duration"] = duration
    keys |= {key: getattr(worst, key) for key in ("mttr", "mrt") if getattr(worst, key) > getattr(own, key)}
    if (between := own.partial_test) and worst.partial_coverage < between.coverage:
        keys["partial_test"] = between = replace(between, coverage=worst.partial_coverage)
    mission_counts = min(worst.test_coverage, own.test_coverage) < 1 or _is_outlived(worst)
    if worst.test_coverage < own.test_coverage or (mission_counts and worst.mission > (own.mission or 0.0)):
        keys["test_coverage"] = max(min(worst.test_coverage, own.test_coverage), between.coverage if between else 0.0)
        keys["mission"] = max(worst.mission, own.mission or 0.0, own.proof_test)
    return changed(own, **keys) if keys else own


def _at_worst(device: Device, worst: WorstUpkeep) -> Device:
    fields: dict[str, Any] = {}
    upkeep = device.maintenance or worst.with_outage
    if device.only_total_stated and worst.test_coverage < 1:
        # Some faults escape its tests, just as if the compared channel said so itself.
        fields["only_total_stated"], upkeep = False, upkeep or device.unused_upkeep
    if upkeep and (worse := _maintained_at_worst(upkeep, worst)) is not device.maintenance:
        fields["maintenance"] = worse
    if not upkeep and _is_outlived(worst) and worst.mission > device.in_service:
        fields["in_service"] = worst.mission
    if worst.useful_life and worst.useful_life != device.useful_life:
        fields["useful_life"] = worst.useful_life
    # A compared channel's cyclic test finds all of a λD that stands alone.
    if (device.lambda_dd or device.only_total_stated) and worst.diagnostic_interval > (
        device.diagnostic_interval or 0.0
    ):
        fields["diagnostic_interval"] = worst.diagnostic_interval
    return changed(device, **fields) if fields else device


def at_worst(known: Mapping[str, WorstUpkeep], device: Device) -> Device:
    """The very same object if nothing worse is said of it."""
    return _at_worst(device, known[device.tag]) if device.tag in known else device


def said_against(known: Mapping[str, WorstUpkeep], devices: Iterable[Device]) -> str:
    tags = list(dict.fromkeys(each.tag for each in devices if at_worst(known, each) is not each))
    return f"another user of {listed(tags)} states worse maintenance for it" if tags else ""


def with_worst_upkeep(function: SafetyFunction) -> tuple[str, SafetyFunction] | None:
    known, parts = dict(function.worst_upkeeps), function.subsystems
    if not known or not (text := said_against(known, (each for part in parts for each in part.held_devices))):
        return None
    return text, changed(function, subsystems=tuple(part.with_tags(partial(at_worst, known)) for part in parts))
