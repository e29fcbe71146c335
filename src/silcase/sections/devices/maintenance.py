"""The keys for tests and repairs, and a device as a subsystem uses it: the subsystem's keys win."""

from dataclasses import replace
from typing import Any

from silcase.core.about import About
from silcase.core.copies import changed
from silcase.core.errors import invalid, quoted
from silcase.core.units import PLANT_LIFE, Hours, format_duration, format_percent
from silcase.methods.hardware.model import Device, Maintenance, PartialTest
from silcase.schema.fields import Described, Duration, Fraction, Interval, Keys
from silcase.sections.devices.model import DeviceType

_OF_TESTS = ("mttr", "mrt", "proof_test", "test_coverage", "mission", "partial_test", "test_duration")
_OF_DEVICE = ("diagnostic_interval", "useful_life")
MAINTENANCE_KEYS = (*_OF_TESTS, *_OF_DEVICE)


_AT_ONCE: Hours = 1 / 3600


class PartialTestSpec(Described):
    interval: Interval
    """Time between partial tests."""
    coverage: Fraction
    """Share of undetected failures that a partial test reveals. It is part of the proof test's coverage."""


class MaintenanceSpec(Keys):
    proof_test: Interval | None = None
    """Time between proof tests."""
    mttr: Duration | None = None
    """Mean time to restore after a detected failure."""
    mrt: Duration | None = None
    """Mean time to repair after a test reveals a failure. By default the same as mttr."""
    test_coverage: Fraction | None = None
    """Share of undetected failures that a proof test reveals. By default 100 %; less needs a mission."""
    mission: Interval | None = None
    """Time until the device is replaced or overhauled, which ends the failures that tests miss."""
    partial_test: PartialTestSpec | None = None
    """A test between proof tests, such as a partial stroke."""
    test_duration: Duration | None = None
    """Time for which a channel is out of service at each proof test, while the process runs."""
    diagnostic_interval: Duration | None = None
    """Time between the automatic tests that find the detected failures. It adds to the mttr."""
    useful_life: Interval | None = None
    """Time for which the failure rates hold."""


def maintenance_keys(spec: MaintenanceSpec) -> dict[str, Any]:
    return {key: getattr(spec, key) for key in spec.given(*MAINTENANCE_KEYS)}


def about_with_tests(about: About, spec: MaintenanceSpec) -> About:
    """A partial test has no place of its own in the report, so its remarks join its owner's."""
    remarks = spec.partial_test.about.remarks if spec.partial_test else ""
    return replace(about, notes=f"{about.notes}\nPartial test: {remarks}".strip()) if remarks else about


def _maintenance(name: str, keys: dict[str, Any], set_here: bool = False) -> Maintenance:
    device, where = f"device {quoted(name)}", "on the device or here"
    if missing := [key for key in ("proof_test", "mttr") if key not in keys]:
        example = ", ".join({"proof_test": "`proof_test: 1 year`", "mttr": "`mttr: 8 h`"}[key] for key in missing)
        raise invalid(f"{device} has no {' and no '.join(missing)}", f"add for example {example} {where}")
    interval, coverage, mission = keys["proof_test"], keys.get("test_coverage", 1.0), keys.get("mission")
    if coverage < 1 and mission is None:
        raise invalid(
            f"{device} has a test_coverage of {format_percent(coverage)} and no mission",
            f"add `mission`, the time until it is replaced or overhauled, {where}",
        )
    if mission is not None and mission < interval:
        raise invalid(
            f"the mission of {device}, {format_duration(mission)}, is shorter than its proof_test",
            f"give a mission of {format_duration(interval)} or more",
        )
    between = keys.get("partial_test")
    if between and between.interval > interval:
        raise invalid(
            f"the partial_test of {device}, every {format_duration(between.interval)}, is rarer than its proof_test",
            f"give an interval below {format_duration(interval)}",
        )
    if between and between.coverage > coverage:
        raise invalid(
            f"the partial_test of {device} covers {format_percent(between.coverage)}, more than its proof test",
            f"give a coverage of at most {format_percent(coverage)}",
        )
    if (duration := keys.get("test_duration", 0.0)) >= interval:
        raise invalid(
            f"the test_duration of {device}, {format_duration(duration)}, is no shorter than its proof_test",
            "give the time for which one test keeps it out of service",
        )
    partial_test = PartialTest(between.interval, between.coverage) if between else None
    repairs = keys["mttr"] + keys.get("diagnostic_interval", 0.0), keys.get("mrt", keys["mttr"])
    return Maintenance(interval, *repairs, coverage, mission, partial_test, "test_coverage" in keys, duration, set_here)


def _written(key: str, value: Any) -> str:
    if key == "partial_test":
        return f"{format_percent(value.coverage)} every {format_duration(value.interval)}"
    return format_percent(value) if key == "test_coverage" else format_duration(value)


def _overridden(own: dict[str, Any], overrides: dict[str, Any]) -> tuple[tuple[str, str], ...]:
    return tuple([(key, _written(key, own[key])) for key, value in overrides.items() if own.get(key, value) != value])


def _with_own_keys(device: Device, keys: dict[str, Any]) -> Device:
    own = {key: keys[key] for key in _OF_DEVICE if key in keys}
    if "useful_life" in own:
        own["in_service"] = max(keys.get("mission", 0.0), keys.get("proof_test", 0.0))
    return changed(device, **own) if own else device


def _without_upkeep(device: Device, keys: dict[str, Any], overrides: dict[str, Any]) -> Device:
    """No formula needs the maintenance here. Each key that the subsystem leaves out is taken at its best."""
    if not device.tag or not (overrides or device.only_total_stated):
        return device
    coverage, repair = overrides.get("test_coverage", 1.0), overrides.get("mttr", 0.0)
    mission = keys.get("mission", PLANT_LIFE) if coverage < 1 else overrides.get("mission")
    between = overrides.get("partial_test")
    repairs = repair + keys.get("diagnostic_interval", 0.0), overrides.get("mrt", repair)
    partial_test = between and PartialTest(between.interval, between.coverage)
    said = Maintenance(keys.get("proof_test", _AT_ONCE), *repairs, coverage, mission, partial_test)
    return changed(device, unused_upkeep=said)


def maintained(kind: DeviceType, overrides: dict[str, Any], *, needed: bool) -> Device:
    """The device as a subsystem uses it: the subsystem's maintenance keys win."""
    keys = kind.maintenance | overrides
    device = _with_own_keys(kind.device, keys)
    if device.only_total_stated:
        # There is no cyclic test here to find it.
        device = changed(device, only_total_stated=False)
    if "mrt" in keys and not device.lambda_dd and device.lambda_s is None:
        # Only detected and safe failures would use the MTTR.
        keys.setdefault("mttr", keys["mrt"])
    if not needed and not ("proof_test" in keys and "mttr" in keys) and not keys.get("test_duration"):
        return _without_upkeep(device, keys, overrides)
    upkeep = _maintenance(device.label, keys, "proof_test" in overrides)
    return changed(device, maintenance=upkeep, overridden=_overridden(kind.maintenance, overrides))


def compared_device(kind: DeviceType, overrides: dict[str, Any]) -> Device:
    """A compared channel needs only its proof tests. What they miss stays for the mission, or for the plant's life."""
    keys = kind.maintenance | overrides
    device, interval = _with_own_keys(kind.device, keys), keys.get("proof_test")
    if device.only_total_stated and keys.get("test_coverage", 1.0) < 1:
        # The study says that some faults escape its tests, whichever of them it means.
        device, interval = replace(device, only_total_stated=False), interval or _AT_ONCE
    if device.only_total_stated and not (interval and keys.get("test_duration")):
        return _without_upkeep(device, keys, overrides)
    if not interval:
        device = changed(device, in_service=keys["mission"]) if "mission" in keys else device
        return _without_upkeep(device, keys, overrides)
    mission, repair = keys.get("mission"), keys.get("mttr", 0.0)
    if (coverage := keys.get("test_coverage", 1.0)) < 1 or mission:
        mission = max(mission or PLANT_LIFE, interval)
    # With λD alone, the tests count only for their duration, so nothing is assumed of their coverage.
    is_stated = "test_coverage" in keys or device.only_total_stated
    repairs = repair + keys.get("diagnostic_interval", 0.0), keys.get("mrt", repair)
    upkeep = Maintenance(interval, *repairs, coverage, mission, None, is_stated)
    upkeep = replace(upkeep, interval_set_here="proof_test" in overrides, test_duration=keys.get("test_duration", 0.0))
    return replace(device, maintenance=upkeep, overridden=_overridden(kind.maintenance, overrides))


def tested_every(interval: Hours, device: Device) -> Device:
    upkeep = device.upkeep
    _maintenance(device.label, {key: getattr(upkeep, key) for key in _OF_TESTS} | {"proof_test": interval})
    own = dict(_overridden({"proof_test": upkeep.proof_test}, {"proof_test": interval})) | dict(device.overridden)
    upkeep = replace(upkeep, proof_test=interval, interval_set_here=True)
    return replace(device, maintenance=upkeep, overridden=tuple(own.items()))


def tested_at_most_every(interval: Hours, device: Device) -> Device:
    """With no objection to a mission or a partial test that the interval does not fit: they give way."""
    mission, between = device.upkeep.mission, device.upkeep.partial_test
    between = between if between and between.interval <= interval else None
    return device.maintained(proof_test=interval, mission=mission and max(mission, interval), partial_test=between)
