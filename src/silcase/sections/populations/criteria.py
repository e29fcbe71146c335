"""The keys that say how much risk people may bear, from one hazard or from all."""

from typing import Annotated

from silcase.core.errors import invalid, quoted
from silcase.core.questions import Code
from silcase.core.units import HOURS_PER_YEAR, Doubted, PerYear, number_of, parse_number, parse_rate
from silcase.methods.risk.individual import TOLERABLE_RISK
from silcase.methods.risk.societal import LimitLine
from silcase.schema.fields import Described, Keys, above_zero, scalar, words

_HIGHEST_PLAUSIBLE_LIMIT: PerYear = 1e-3


def _parse_people(text: str) -> float:
    if (people := parse_number(text)) < 1:
        raise invalid(f"{quoted(text)} is less than one person", "write 1 or more; a chance of death is `fatality`")
    return people


def _parse_slope(text: str) -> float:
    if not -5 <= (slope := parse_number(text)) <= 0:
        raise invalid(f"{quoted(text)} is not a slope from -5 to 0", "a limit line falls: write `-1` or `-2`")
    return slope


def _parse_limit(text: str) -> PerYear:
    """One that is beyond any criterion in use may be a yearly figure with the wrong unit."""
    yearly, written = above_zero(parse_rate)(text) * HOURS_PER_YEAR, number_of(text)
    if yearly > _HIGHEST_PLAUSIBLE_LIMIT and yearly > 1.01 * written and written < 1:
        return Doubted.of(yearly, written, Code.UNIT, f"the limit {quoted(text)} may have been meant per year")
    return yearly


YearlyLimit = Annotated[float, scalar(_parse_limit, "1e-5 /year")]
People = Annotated[float, scalar(_parse_people, "10")]


class SocietalSpec(Described):
    people: People
    """A death toll on the limit line."""
    frequency: YearlyLimit
    """The highest tolerable frequency of accidents with that many deaths or more."""
    slope: Annotated[float, scalar(_parse_slope, "-1")] = -1.0
    """The line's slope on logarithmic axes. By default -1."""


class CriteriaSpec(Keys):
    exposed: Annotated[str, words(*TOLERABLE_RISK)] = "public"
    """Who is at risk. It sets the default tolerable risk: 1e-5 a year for the public, 1e-4 for staff."""
    tolerable_risk: YearlyLimit | None = None
    """Highest tolerable risk of death for one person."""
    societal: SocietalSpec | None = None
    """A limit line for the F-N curve."""

    @property
    def tolerable(self) -> tuple[PerYear, str]:
        """With where it comes from."""
        if self.tolerable_risk:
            return self.tolerable_risk, "as stated"
        return TOLERABLE_RISK[self.exposed], f"the default for {self.exposed} exposure"

    @property
    def stated_exposure(self) -> str:
        return self.exposed if self.given("exposed") else ""

    @property
    def line(self) -> LimitLine | None:
        return LimitLine(each.people, each.frequency, each.slope) if (each := self.societal) else None
