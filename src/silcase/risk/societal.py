"""The risk to a group: the F-N curve and its limit line."""

from collections.abc import Sequence
from dataclasses import dataclass

from silcase.units import PerYear


@dataclass(frozen=True, slots=True)
class LimitLine:
    """A straight line on logarithmic axes, through `frequency` at `people`."""

    people: float
    frequency: PerYear
    slope: float = -1.0

    def at(self, people: float) -> PerYear:
        return float(self.frequency * (people / self.people) ** self.slope)


def fn_curve(accidents: Sequence[tuple[float, PerYear]]) -> tuple[tuple[float, PerYear], ...]:
    """For each death toll N that occurs, the frequency of accidents with N or more deaths.

    >>> fn_curve([(1, 0.5), (12, 0.25)])
    ((1, 0.75), (12, 0.25))
    """
    tolls = sorted({people for people, _ in accidents})
    return tuple((toll, sum(frequency for people, frequency in accidents if people >= toll)) for toll in tolls)
