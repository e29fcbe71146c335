"""What a table leaves open about an item that is read from it."""

import math
from collections.abc import Iterable
from dataclasses import dataclass


@dataclass(frozen=True, slots=True)
class Doubts:
    """In words, and as the worst that they could come to together. With no words there are none."""

    texts: tuple[str, ...] = ()
    rate: float = 0.0
    """Per hour, of the dangerous events that may have been passed over. It is infinite if that is unknown."""
    tolerable_risk: float = math.inf
    """Per year."""
    sff: float = 1.0
    undetected: float = 0.0
    """Per hour, the λDU that another figure of a device implies."""
    sc: int = 4
    type_b: bool = False
    people: int = 1
    """How many an accident may kill."""

    def __bool__(self) -> bool:
        return bool(self.texts)


UNKNOWN = Doubts(rate=math.inf)
STRUCK_THROUGH = "what is struck through is read as if it were not"


def together(doubts: Iterable[Doubts]) -> Doubts:
    """Rates add up, and of the limits the strictest counts.

    >>> together([Doubts(("a",), 1.0, sff=0.9), Doubts(("b",), 2.0)]) == Doubts(("a", "b"), 3.0, sff=0.9)
    True
    """
    found = [Doubts(), *doubts]
    return Doubts(
        tuple(dict.fromkeys(text for each in found for text in each.texts)),
        sum(each.rate for each in found),
        min(each.tolerable_risk for each in found),
        min(each.sff for each in found),
        max(each.undetected for each in found),
        min(each.sc for each in found),
        any(each.type_b for each in found),
        max(each.people for each in found),
    )
