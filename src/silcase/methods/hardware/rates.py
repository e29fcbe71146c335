"""The dangerous rates of a device, from the figures that its supplier gives."""

import math

from silcase.core.units import PerHour


def from_any_two(
    du: PerHour | None, dd: PerHour | None, d: PerHour | None, dc: float | None
) -> tuple[PerHour, PerHour] | None:
    """λDU and λDD, by λD = λDU + λDD and DC = λDD/λD [IEC61508-2]. None if these figures leave them open.

    >>> from_any_two(None, None, 4.0, 0.75), from_any_two(1.0, None, None, 0.75), from_any_two(None, 3.0, None, None)
    ((1.0, 3.0), (1.0, 3.0), None)
    """
    if du is not None:
        if dd is not None:
            return du, dd
        if d is not None:
            return du, d - du
        return None if dc == 1 else (du, du * (dc or 0) / (1 - (dc or 0)))
    if d is not None:
        # A difference of rounded rates can hide the small undetected one, so the larger reading counts.
        undetected = d * (1 - (dc or 0)) if dd is None else max(d - dd, d * (1 - dc) if dc is not None else -math.inf)
        return undetected, d - undetected
    return (dd * (1 - dc) / dc, dd) if dd is not None and dc else None
