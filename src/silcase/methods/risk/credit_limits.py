"""What a LOPA may claim for the basic process control system (BPCS) and for alarms [IEC61511]."""

import re
from collections.abc import Sequence
from functools import lru_cache
from typing import Literal

from silcase.core.units import PerHour

LEAST_BPCS_RATE: PerHour = 1e-5
BEST_PFD = 0.1
"""Of a layer in the control system, and of an operator's answer to an alarm."""
_MOST_BPCS_ON_A_PATH = 2
_CONTROL_SYSTEM = re.compile(r"\b(?:bpcs|dcs|basic process control|distributed control|control loops?)\b")


@lru_cache(maxsize=8192)
def kind_in(text: str) -> Literal["bpcs", "alarm"] | None:
    """What the name of a cause or a layer shows it to be.

    >>> kind_in("DCS_trip2"), kind_in("High-level alarms"), kind_in("relief valve")
    ('bpcs', 'alarm', None)
    """
    words = re.sub(r"[\W\d_]+", " ", text.casefold())
    return "bpcs" if _CONTROL_SYSTEM.search(words) else "alarm" if "alarm" in words else None


def best_credits(cause: str | None, barriers: Sequence[str | None]) -> list[float]:
    """For each barrier, by its kind and those before it, the lowest PFD that it may claim.

    >>> best_credits("bpcs", ["bpcs", "alarm", "bpcs", None])
    [0.1, 0.1, 1.0, 0.0]
    """
    used, credits = int(cause == "bpcs"), []
    for kind in barriers:
        used += kind == "bpcs"
        spent = kind == "bpcs" and used > _MOST_BPCS_ON_A_PATH
        credits.append(1.0 if spent else BEST_PFD if kind in ("bpcs", "alarm") else 0.0)
    return credits
