"""The highest level that a subsystem's fault tolerance allows, by the routes of [IEC61508-2] and [IEC61511]."""

from bisect import bisect_right
from typing import Literal

from silcase.sil import Mode, settled

Route = Literal["1H", "2H", "61511"]
ElementType = Literal["A", "B"]

_SFF_EDGES = (0.6, 0.9, 0.99)
# For each band of the safe failure fraction, the level at a fault tolerance of 0, 1 and 2.
_ROUTE_1H = {
    "A": ((1, 2, 3), (2, 3, 4), (3, 4, 4), (3, 4, 4)),
    "B": ((0, 1, 2), (1, 2, 3), (2, 3, 4), (3, 4, 4)),
}


def highest_sil(route: Route, mode: Mode, hft: int, kind: ElementType | None, sff: float | None) -> int | None:
    """None if route 1H lacks the element's type or its safe failure fraction.

    >>> highest_sil("1H", Mode.LOW_DEMAND, 0, "B", 0.857), highest_sil("61511", Mode.LOW_DEMAND, 0, None, None)
    (1, 2)
    """
    if route != "1H":
        return (2 if mode.on_demand else 1, 3, 4)[min(hft, 2)]
    if kind is None or sff is None:
        return None
    return _ROUTE_1H[kind][bisect_right(_SFF_EDGES, settled(sff))][min(hft, 2)]
