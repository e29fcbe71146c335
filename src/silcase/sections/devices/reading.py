"""A device's rates, in any of the ways in which they may be given."""

from dataclasses import replace
from functools import partial
from typing import Annotated, Any

from pydantic import Discriminator, Tag

from silcase.core.copies import changed
from silcase.core.errors import InputError, invalid, quoted, worded
from silcase.core.findings import Finding
from silcase.core.questions import Code
from silcase.core.units import (
    Doubted,
    PerHour,
    format_number,
    format_percent,
    parse_number,
)
from silcase.formats.tables.account import Account
from silcase.formats.tables.doubts import Doubts
from silcase.methods.hardware.architecture import ElementType
from silcase.methods.hardware.distributions import LogNormal, Spread, Uniform
from silcase.methods.hardware.field_data import FieldData
from silcase.methods.hardware.model import Device
from silcase.methods.hardware.rates import from_any_two
from silcase.schema.accepted import Answered
from silcase.schema.doubted import doubted_numbers, with_worse_numbers
from silcase.schema.field_data import FieldDataSpec, ObservedRate, origin_of, plain_or_keys, rate_of
from silcase.schema.fields import Described, Duration, Fraction, Keys, PositiveRate, Rate, choice, scalar
from silcase.schema.includes import Includes
from silcase.schema.place import Place
from silcase.schema.tables import TableFile, TableFileSpec, table_file
from silcase.sections.devices.doubts import with_table_doubts
from silcase.sections.devices.fmeda import fmeda_note, fmeda_rates, read_fmeda
from silcase.sections.devices.maintenance import MaintenanceSpec, about_with_tests, maintenance_keys
from silcase.sections.devices.model import DeviceType

RATE_KEYS = ("lambda_du", "lambda_dd", "lambda_d", "dc", "lambda_s", "lambda_sd", "lambda_su")
_SYMBOLS = {"lambda_du": "λDU", "lambda_dd": "λDD", "lambda_d": "λD", "lambda_s": "λS"}


def _parse_error_factor(text: str) -> float:
    if not 1 <= (factor := parse_number(text)) <= 100:
        raise invalid(
            f"{quoted(text)} is not an error factor from 1 to 100", "it is the 95th percentile over the median"
        )
    return factor


class _SpreadSpec(Keys):
    median: PositiveRate | None = None
    """The median of a log-normal rate."""
    error_factor: Annotated[float, scalar(_parse_error_factor, "3")] | None = None
    """Its 95th percentile over its median."""
    min: Rate | None = None
    """The lowest value of a uniform rate."""
    max: PositiveRate | None = None
    """Its highest value."""


class DistributionSpec(FieldDataSpec, _SpreadSpec):
    def distribution(self) -> LogNormal | Uniform | FieldData:
        if self.model_fields_set and self.model_fields_set <= FieldDataSpec.model_fields.keys():
            return self.field_data()
        if len(self.model_fields_set) == 2:
            if self.median and self.error_factor:
                return LogNormal(self.median, self.error_factor)
            if self.min is not None and self.max and self.min <= self.max:
                return Uniform(self.min, self.max)
        raise invalid(
            worded("is not a distribution", in_forms="the distribution is incomplete, or mixes two kinds"),
            "give `median` and `error_factor`, or `min` and a higher `max`, or `failures` and `time`",
        )


UncertainRate = Annotated[
    Annotated[Rate, Tag("<text>")] | Annotated[DistributionSpec, Tag("<keys>")],
    Discriminator(plain_or_keys),
]
TypeOfElement = Annotated[ElementType, choice({"A": "A", "B": "B"}, {"type A": "A", "type B": "B"})]
Capability = Annotated[
    int,
    choice({str(sc): sc for sc in range(1, 5)}, {f"{word} {sc}": sc for sc in range(1, 5) for word in ("SC", "SIL")}),
]


class RatesSpec(Keys):
    lambda_du: UncertainRate | None = None
    """Rate of dangerous undetected failures. Give any two of λDU, λDD, λD and the coverage."""
    lambda_dd: UncertainRate | None = None
    """Rate of dangerous failures that diagnostics detect."""
    lambda_d: UncertainRate | None = None
    """Rate of all dangerous failures."""
    dc: Fraction | None = None
    """Diagnostic coverage: the detected share of dangerous failures."""
    lambda_s: ObservedRate | None = None
    """Rate of safe failures, for the safe failure fraction and for spurious trips."""
    lambda_sd: Rate | None = None
    """Its detected part, in place of lambda_s."""
    lambda_su: Rate | None = None
    """Its undetected part, in place of lambda_s."""
    type: TypeOfElement | None = None
    """A if all its failure modes are well known, B if it is complex. Route 1H needs it."""
    sc: Capability | None = None
    """Systematic capability: the highest SIL for which it was developed or proven."""


class DeviceSpec(Described, Answered, MaintenanceSpec, RatesSpec):
    """A kind of equipment, with its failure rates and its maintenance."""

    response_time: Duration | None = None
    """Time that it takes to act, such as a valve's stroke time."""
    fmeda: TableFile | None = None
    """A table of its parts and their failure modes, in place of the rates."""


def _from_two(du: float | None, dd: float | None, d: float | None, dc: float | None) -> tuple[PerHour, PerHour]:
    if found := from_any_two(du, dd, d, dc):
        return found
    if du is not None:
        raise invalid("`dc: 100 %` with `lambda_du` leaves the detected rate unknown", "give `lambda_dd` instead")
    raise invalid("the rate of undetected failures is unknown", "give `lambda_du`, or `lambda_d` with `dc`")


def dangerous_rates(du: float | None, dd: float | None, d: float | None, dc: float | None) -> tuple[PerHour, PerHour]:
    """λDU and λDD from any two of the four figures. More than two must agree, within their likely rounding."""
    undetected, detected = _from_two(du, dd, d, dc)
    if min(undetected, detected) < 0:
        raise invalid("`lambda_d` is less than one of its parts", "lambda_d is lambda_du + lambda_dd")
    total = undetected + detected
    rates_agree = all(
        given is None or abs(given - found) <= 0.02 * total for given, found in ((d, total), (dd, detected))
    )
    if not rates_agree or (dc is not None and abs(dc * total - detected) > 0.0101 * total):
        raise invalid(
            f"the rates disagree: λDU = {format_number(undetected)} /h and λDD = {format_number(detected)} /h "
            f"give λD = {format_number(total)} /h and DC = {format_percent(detected / total if total else 0)}",
            "keep only two of lambda_du, lambda_dd, lambda_d and dc",
        )
    return undetected, detected


def _spreads(name: str, given: dict[str, Any]) -> tuple[Spread, ...]:
    uncertain = {key: value for key, value in given.items() if not isinstance(value, float)}
    if not uncertain:
        return ()
    rates = set(given) - {"dc"}
    if len(given) > 2 or ("lambda_d" in rates and len(rates) > 1):
        raise invalid(
            "an uncertain rate could contradict the other figures given",
            "give lambda_du with lambda_dd, or one rate with dc",
        )
    alone = len(rates) == 1
    return tuple(
        Spread(name, key, value, alone or key == "lambda_du", alone or key == "lambda_dd")
        for key, value in uncertain.items()
        if not isinstance(value, FieldData)
    )


def _with_field_data(device: Device, spec: DeviceSpec, given: dict[str, Any]) -> Device:
    counted = {key: value for key, value in given.items() if isinstance(value, FieldData)}
    # Where λDU follows from λDD, the margin raises both alike.
    detected = counted["lambda_dd"].unseen_share if "lambda_dd" in counted and "lambda_du" in given else 0.0
    safe = spec.lambda_s.field_data().unseen_share if isinstance(spec.lambda_s, FieldDataSpec) else 0.0
    to_90 = max([1.0, *(data.upper_bound(0.9) / data.rate for data in counted.values())])
    return changed(device, unseen=(detected, safe), to_90_percent=to_90)


def _point_value(given: float | FieldData | LogNormal | Uniform) -> float:
    return given if isinstance(given, float) else given.rate if isinstance(given, FieldData) else given.mean


def _device(name: str, spec: DeviceSpec) -> Device:
    keys = ("lambda_du", "lambda_dd", "lambda_d", "dc")
    stated = {key: getattr(spec, key) for key in spec.given(*keys)}
    given = {
        key: value.distribution() if isinstance(value, DistributionSpec) else value for key, value in stated.items()
    }
    means = {key: _point_value(value) for key, value in given.items()}
    spreads = _spreads(name, given)
    safe = None if spec.lambda_s is None else rate_of(spec.lambda_s)
    if spec.given("lambda_sd", "lambda_su"):
        parts = (spec.lambda_sd or 0.0) + (spec.lambda_su or 0.0)
        whole = len(spec.given("lambda_sd", "lambda_su")) == 2
        if safe is not None and (parts > 1.02 * safe or (whole and parts < 0.98 * safe)):
            raise invalid(
                "`lambda_s` is not the sum of `lambda_sd` and `lambda_su`", "keep either the sum or its parts"
            )
        safe = parts if safe is None else safe
    undetected, detected = dangerous_rates(*map(means.get, keys))
    only_total = list(stated) == ["lambda_d"]
    device = Device(name, float(undetected), float(detected), None, safe, spec.type, spec.sc, spreads, only_total)
    return _with_field_data(changed(device, response_time=spec.response_time), spec, given)


def _implied_undetected(spec: DeviceSpec, device: Device) -> PerHour:
    """The rates can agree within their rounding and still leave the small undetected one in doubt."""
    if not isinstance(total := spec.lambda_d, float):
        total = device.lambda_d
    implied = [total * (1 - spec.dc)] if spec.dc is not None else []
    implied += [total - spec.lambda_dd] if isinstance(spec.lambda_dd, float) else []
    most = max(implied, default=0.0)
    return most if most > device.lambda_du + 1e-9 * total else device.lambda_du


def _at_low_confidence(spec: DeviceSpec) -> dict[str, Doubted]:
    stated = {key: getattr(spec, key) for key in ("lambda_du", "lambda_dd", "lambda_d")}
    rates = {key: rate_of(value) for key, value in stated.items() if getattr(value, "failures", None) is not None}
    return {key: rate for key, rate in rates.items() if isinstance(rate, Doubted)}


def _doubting(device: Device, worse: Device, code: Code, reason: str) -> Device:
    return replace(
        device,
        lambda_du=Doubted.of(device.lambda_du, worse.lambda_du, code, reason),
        lambda_dd=Doubted.of(device.lambda_dd, worse.lambda_dd, code, reason),
        lambda_s=device.lambda_s and Doubted.of(device.lambda_s, worse.lambda_s or 0.0, code, reason),
    )


def _with_rates_in_doubt(spec: DeviceSpec, device: Device) -> Device:
    device = changed(device, lambda_s=device.lambda_s and float(device.lambda_s))
    if Code.RATES in spec.accepted:
        return device
    if (implied := _implied_undetected(spec, device)) > device.lambda_du:
        rates = f"{format_number(implied)} /h, not the stated {format_number(device.lambda_du)} /h"
        reason = f"the other figures of device {device.name} imply a λDU of {rates}"
        return _doubting(device, replace(device, lambda_du=implied), Code.RATES, reason)
    if low := _at_low_confidence(spec):
        worse = _device(device.name, spec.model_copy(update={key: rate.worse for key, rate in low.items()}))
        return _doubting(device, worse, Code.RATES, f"{next(iter(low.values())).reason} (device {device.name})")
    return device


def _per_hour(spec: DeviceSpec, device: Device) -> Device:
    """The device with each doubted rate taken per hour. If they then contradict, none counts as detected."""
    meant = with_worse_numbers(spec, Code.UNIT)
    try:
        return _with_rates_in_doubt(meant, _device(device.name, meant))
    except InputError:
        worst = max(number.worse for number in doubted_numbers(spec, Code.UNIT))
        return replace(device, lambda_du=with_worse_numbers(device.lambda_du, Code.RATES) + worst)


def _with_doubts(spec: DeviceSpec, device: Device) -> Device:
    """The device with a worse value beside each rate, if its figures can be read in another way."""
    device, dangerous = _with_rates_in_doubt(spec, device), (spec.lambda_du, spec.lambda_dd, spec.lambda_d)
    if (doubted := doubted_numbers(dangerous, Code.UNIT)) and Code.UNIT not in spec.accepted:
        return _doubting(device, _per_hour(spec, device), Code.UNIT, f"{doubted[0].reason} (device {device.name})")
    return device


def _warnings(spec: DeviceSpec, device: Device) -> tuple[str, ...]:
    if (most := _implied_undetected(spec, device)) <= 1.5 * device.lambda_du:
        return ()
    used, other = format_number(device.lambda_du), format_number(most)
    return (f"device {device.name}: the stated λDU of {used} /h is used, and its other figures imply {other} /h",)


def _from_fmeda(spec: DeviceSpec, table: TableFileSpec, includes: Includes) -> tuple[DeviceSpec, Account, Doubts]:
    sheet, account = read_fmeda(table, includes)
    notes = f"{spec.notes}\n{fmeda_note(table.file, sheet.fmeda)}".strip()
    doubts = sheet.doubts_beside(lambda key: getattr(spec, key, None))
    return spec.model_copy(update={**fmeda_rates(sheet), "notes": notes}), account, doubts


def read_device(name: str, place: Place, includes: Includes) -> DeviceType | None:
    spec, told, doubts, gaps = place.read(DeviceSpec), list[str](), Doubts(), tuple[Finding, ...]()
    if spec and spec.fmeda:
        place.refuse(spec, RATE_KEYS, "beside `fmeda`")
        table = table_file(spec.fmeda)
        if not (found := (place / "fmeda").attempt(partial(_from_fmeda, spec, table, includes))):
            return None
        spec, account, doubts = found
        told = [f"{table.file}: {warning}" for warning in account.warnings]
        gaps = account.unread.gaps(table.file, table.checked)
    if not spec or not (device := place.attempt(partial(_device, name, spec))):
        return None
    about = about_with_tests(spec.about, spec)
    if origins := [text for key, symbol in _SYMBOLS.items() if (text := origin_of(getattr(spec, key), symbol))]:
        about = replace(about, notes="\n".join(filter(None, (about.notes, *origins))))
    warnings = (*told, *_warnings(spec, device))
    device = _with_doubts(spec, replace(device, title=about.title) if about.title else device)
    if doubts and Code.WORKSHEET not in spec.accepted:
        device = with_table_doubts(device, doubts)
    return DeviceType(device, maintenance_keys(spec), about, warnings, spec.accepted, gaps=gaps)
