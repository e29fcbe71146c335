"""A device on the worse reading of the table that it comes from."""

import math
from typing import Any

from silcase.core.copies import changed
from silcase.core.questions import Code, Instead
from silcase.core.units import Doubted, PerHour
from silcase.formats.tables.doubts import Doubts
from silcase.methods.hardware.model import Device
from silcase.sections.devices.model import DeviceType

_EARNS_NOTHING: PerHour = 1.0


def _worse(rate: float | None) -> float:
    return _worse(rate.worse) if isinstance(rate, Doubted) else rate or 0.0


def _rates(device: Device, doubts: Doubts) -> tuple[PerHour, PerHour]:
    """λDU and λS. A lower SFF is first put down to the safe failures, on which no PFD depends."""
    undetected = min(max(_worse(device.lambda_du), doubts.undetected) + doubts.rate, _EARNS_NOTHING)
    detected, safe = _worse(device.lambda_dd), _worse(device.lambda_s)
    if doubts.sff >= 1:
        return undetected, safe
    odds = doubts.sff / (1 - doubts.sff)
    undetected = max(undetected, detected / odds if odds else _EARNS_NOTHING)
    return undetected, min(safe, max(odds * undetected - detected, 0.0))


def _worse_fields(device: Device, doubts: Doubts) -> dict[str, Any]:
    (undetected, safe), fields = _rates(device, doubts), dict[str, Any]()
    if undetected > _worse(device.lambda_du):
        fields["lambda_du"] = undetected
    if safe < _worse(device.lambda_s):
        fields["lambda_s"] = safe
    if doubts.sc < (device.sc or 4):
        fields["sc"] = doubts.sc
    if doubts.type_b and device.type != "B":
        fields["type"] = "B"
    return fields


def with_table_doubts(device: Device, doubts: Doubts) -> Device:
    """The very same object if they change nothing. Those of a tag add to those of its kind."""
    earlier = device.instead or Instead(Code.WORKSHEET, (), "")
    if all(text in earlier.reason for text in doubts.texts):
        return device
    if not (fields := _worse_fields(changed(device, **dict(earlier.fields)), doubts)):
        return device
    unknown = ", and so it earns nothing" if math.isinf(doubts.rate) else ""
    reason = f"the table of {device.label} is in doubt{unknown}: {'; '.join(doubts.texts)}"
    together = tuple((dict(earlier.fields) | fields).items())
    return changed(device, instead=Instead(Code.WORKSHEET, together, "; ".join(filter(None, (earlier.reason, reason)))))


def doubted_device(kind: DeviceType, doubts: Doubts) -> dict[str, Any]:
    return {"device": with_table_doubts(kind.device, doubts)}
