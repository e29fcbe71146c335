"""The working behind a figure, kept so that a reader can check it by hand."""

from collections.abc import Mapping
from dataclasses import dataclass

from silcase.units import format_number


@dataclass(frozen=True, slots=True)
class Step:
    """One formula. Its symbols stand in braces, so one text gives both the symbolic and the numeric form.

    >>> step = Step("PFD", "{λ}·{T}/2", {"λ": 1e-6, "T": 8760}, 4.38e-3)
    >>> step.symbolic, step.numeric
    ('λ·T/2', '1e-6 × 8760/2')
    """

    symbol: str
    formula: str
    values: Mapping[str, float]
    result: float
    unit: str = ""
    meaning: str = ""

    @property
    def symbolic(self) -> str:
        return self.formula.format_map({name: name for name in self.values})

    @property
    def numeric(self) -> str:
        numbers = {name: format_number(value, 5) for name, value in self.values.items()}
        # Beside decimal points, a centred dot is too easy to misread.
        return self.formula.format_map(numbers).replace("·", " × ")


@dataclass(frozen=True, slots=True)
class Calculation:
    """A figure with the method that gave it, its working, and what was taken for granted."""

    value: float
    method: str
    steps: tuple[Step, ...] = ()
    assumptions: tuple[str, ...] = ()
    warnings: tuple[str, ...] = ()
