"""The verdict of an FMECA."""

from dataclasses import dataclass

from silcase.assessment.advice import Advice
from silcase.fmeca.analysis import FmecaResult, analyse_fmeca
from silcase.study.model import FmecaItem


@dataclass(frozen=True, slots=True)
class FmecaVerdict:
    item: FmecaItem
    analysis: FmecaResult
    advice: tuple[Advice, ...] = ()

    @property
    def passed(self) -> bool | None:
        return self.analysis.passed

    @property
    def shortfalls(self) -> list[str]:
        return self.analysis.shortfalls

    @property
    def warnings(self) -> tuple[str, ...]:
        return (*(self.item.worksheet.warnings if self.item.worksheet else ()), *self.analysis.warnings)

    @property
    def not_assessed(self) -> tuple[str, ...]:
        return self.analysis.not_assessed


def assess_fmeca(item: FmecaItem) -> FmecaVerdict:
    return FmecaVerdict(item, analyse_fmeca(item.fmeca))
