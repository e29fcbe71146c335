"""The share of failures that have a common cause, as a study writes it."""

from typing import Annotated

from silcase.core.errors import quoted
from silcase.core.questions import Code
from silcase.core.units import Doubted, is_bare_number, parse_fraction
from silcase.schema.fields import scalar

_LEAST_PLAUSIBLE_BETA = 0.0025
"""Half of the least in [IEC61508-6] annex D."""


def _parse_beta(text: str) -> float:
    if 0 < (beta := parse_fraction(text)) < _LEAST_PLAUSIBLE_BETA and not is_bare_number(text):
        return Doubted.of(beta, 100 * beta, Code.UNIT, f"the β of {quoted(text)} may have been meant as a fraction")
    return beta


Beta = Annotated[float, scalar(_parse_beta, "2 %")]
