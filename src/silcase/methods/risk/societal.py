"""The risk to a group: the F-N curve and its limit line."""

from collections.abc import Sequence
from dataclasses import dataclass

from silcase.core.sil import settled
from silcase.core.units import PerYear
from silcase.core.working import Step, numbered, sum_of_products


@dataclass(frozen=True, slots=True)
class LimitLine:
    """A straight line on logarithmic axes, through `frequency` at `people`."""

    people: float
    frequency: PerYear
    slope: float = -1.0

    def at(self, people: float) -> PerYear:
        """F(N) = frequency · (N/people)^slope

        >>> LimitLine(people=10, frequency=1e-4).at(20)
        5e-05
        """
        return float(self.frequency * (people / self.people) ** self.slope)

    def worst_point(self, curve: Sequence[tuple[float, PerYear]], fatal: PerYear) -> tuple[float, PerYear, PerYear]:
        """Where the curve stands highest against the line: the deaths, their frequency and its limit.

        `fatal` is how often anybody dies, which a low occupancy may leave out of the curve.

        >>> LimitLine(people=10, frequency=1e-6).worst_point([(10, 5e-7)], fatal=5e-5)[:2]
        (1.0, 5e-05)
        """
        points = ((people, frequency, self.at(people)) for people, frequency in (*curve, (1.0, fatal)))
        return max(points, key=lambda point: settled(point[1] / point[2]))


def fn_curve(accidents: Sequence[tuple[float, PerYear]]) -> tuple[tuple[float, PerYear], ...]:
    """For each death toll N that occurs, the frequency of accidents with N or more deaths.

    >>> fn_curve([(1, 0.5), (12, 0.25)])
    ((1, 0.75), (12, 0.25))
    """
    tolls = sorted({people for people, _ in accidents})
    return tuple((toll, sum(frequency for people, frequency in accidents if people >= toll)) for toll in tolls)


def loss_of_life(accidents: Sequence[tuple[float, PerYear]]) -> Step:
    """The expected deaths in a year: Σ people · risk.

    >>> loss_of_life([(1, 0.5), (12, 0.25)]).result
    3.5
    """
    tolls, risks = (
        numbered("people", (toll for toll, _ in accidents)),
        numbered("risk", (risk for _, risk in accidents)),
    )
    total = sum(toll * risk for toll, risk in accidents)
    meaning = "loss of life, from the risk of each initiating event"
    return Step("loss", sum_of_products(tolls, risks), tolls | risks, total, "/year", meaning)
