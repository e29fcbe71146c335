"""A rate that is given as the failures seen in a time."""

from typing import Annotated, Any

from pydantic import AfterValidator, Discriminator, Tag

from silcase.core.errors import invalid, quoted
from silcase.core.questions import Code
from silcase.core.units import Doubted, PerHour, format_number, format_percent, parse_fraction
from silcase.methods.hardware.field_data import USUAL_CONFIDENCE, FieldData
from silcase.schema.fields import Count, Duration, Keys, Rate, scalar


def _parse_confidence(text: str) -> float:
    if not 0.5 <= (confidence := parse_fraction(text)) < 1:
        raise invalid(f"{quoted(text)} is not a confidence from 50 % to below 100 %", "write `70 %` or `90 %`")
    return confidence


class FieldDataSpec(Keys):
    failures: Count | None = None
    """Field data: how many such failures were seen."""
    time: Duration | None = None
    """The time in service, summed over all items."""
    confidence: Annotated[float, scalar(_parse_confidence, "70 %")] = USUAL_CONFIDENCE
    """The rate is the upper bound at this confidence. By default 70 %."""

    def field_data(self) -> FieldData:
        if self.failures is None or not self.time:
            raise invalid("the field data is incomplete", "give `failures`, and a `time` in service above zero")
        return FieldData(self.failures, self.time, self.confidence)


def plain_or_keys(value: Any) -> str:
    return "<keys>" if isinstance(value, dict) else "<text>"


def _complete(spec: FieldDataSpec) -> FieldDataSpec:
    spec.field_data()
    return spec


Counted = Annotated[FieldDataSpec, AfterValidator(_complete), Tag("<keys>")]
ObservedRate = Annotated[Annotated[Rate, Tag("<text>")] | Counted, Discriminator(plain_or_keys)]


def rate_of(stated: float | FieldDataSpec) -> PerHour:
    """[IEC61508-2] asks of field data a confidence of 70 % or more, so a lower one leaves the rate in doubt."""
    if not isinstance(stated, FieldDataSpec):
        return stated
    if (data := stated.field_data()).confidence >= USUAL_CONFIDENCE:
        return data.rate
    reason = f"field data is taken at a confidence of {format_percent(data.confidence)}, which is below the usual 70 %"
    return Doubted.of(data.rate, data.upper_bound(USUAL_CONFIDENCE), Code.RATES, reason)


def origin_of(stated: object, what: str = "The rate") -> str:
    """A sentence for the report, if the value is field data."""
    if not isinstance(stated, FieldDataSpec) or stated.failures is None:
        return ""
    data = stated.field_data()
    seen = f"{data.failures} failure{'' if data.failures == 1 else 's'} in {format_number(data.time, 4)} h"
    return f"{what} is χ²({format_percent(data.confidence)}, {2 * data.failures + 2})/2T, from {seen}."
