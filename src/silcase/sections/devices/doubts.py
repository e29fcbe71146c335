"""A device on the worse reading of the table that it comes from."""

import math
from typing import Any

from silcase.core.copies import changed
from silcase.core.questions import Code
from silcase.core.units import Doubted, PerHour
from silcase.formats.tables.doubts import Doubts
from silcase.methods.hardware.model import Device
from silcase.sections.devices.model import DeviceType

_EARNS_NOTHING: PerHour = 1.0


def _worse(rate: float | None) -> float:
    return rate.worse if isinstance(rate, Doubted) else rate or 0.0


def _rates(device: Device, doubts: Doubts) -> tuple[PerHour, PerHour]:
    """λDU and λS. A lower SFF is first put down to the safe failures, on which no PFD depends."""
    undetected = max(_worse(device.lambda_du), doubts.undetected) + min(doubts.rate, _EARNS_NOTHING)
    detected, safe = _worse(device.lambda_dd), _worse(device.lambda_s)
    if doubts.sff >= 1:
        return undetected, safe
    odds = doubts.sff / (1 - doubts.sff)
    undetected = max(undetected, detected / odds if odds else _EARNS_NOTHING)
    return undetected, min(safe, max(odds * undetected - detected, 0.0))


def with_table_doubts(device: Device, doubts: Doubts) -> Device:
    """A rate holds one doubt, so one that it has already becomes a part of this."""
    undetected, safe = _rates(device, doubts)
    earlier = [device.lambda_du.reason] if isinstance(device.lambda_du, Doubted) else []
    is_inherited = all(text in "".join(earlier) for text in doubts.texts)
    if is_inherited or (undetected, safe) == (_worse(device.lambda_du), _worse(device.lambda_s)):
        return device
    unknown = ", and so it earns nothing" if math.isinf(doubts.rate) else ""
    reason = "; ".join([*earlier, f"the table of {device.label} is in doubt{unknown}: {'; '.join(doubts.texts)}"])
    return changed(
        device,
        lambda_du=Doubted.of(device.lambda_du, undetected, Code.WORKSHEET, reason),
        lambda_dd=Doubted.of(device.lambda_dd, _worse(device.lambda_dd), Code.WORKSHEET, reason),
        lambda_s=device.lambda_s and Doubted.of(device.lambda_s, safe, Code.WORKSHEET, reason),
    )


def doubted_device(kind: DeviceType, doubts: Doubts) -> dict[str, Any]:
    return {"device": with_table_doubts(kind.device, doubts)}
