"""The results of a whole study, and its verdict."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from functools import cached_property

from silcase.core.blocks import verdict
from silcase.core.findings import Finding, Key, sentences
from silcase.core.questions import Question
from silcase.sections.fmeca.result import FmecaResult
from silcase.sections.fmeca.section import FMECA
from silcase.sections.functions.result import FunctionResult
from silcase.sections.functions.section import FUNCTIONS
from silcase.sections.hazards.result import HazardResult
from silcase.sections.hazards.section import HAZARDS
from silcase.sections.links.result import LinkResult
from silcase.sections.links.section import LINKS
from silcase.sections.populations.result import PopulationResult
from silcase.sections.populations.section import POPULATIONS
from silcase.sections.section import Result
from silcase.sections.study import Results
from silcase.sections.trees.model import TreeResult
from silcase.sections.trees.section import TREES


@dataclass(frozen=True, repr=False)
class Assessment(Results):
    @cached_property
    def items(self) -> dict[Key, Result]:
        return {(each.key, name): result for each, found in self.sections.items() for name, result in found.items()}

    @property
    def functions(self) -> Mapping[str, FunctionResult]:
        return self.of(FUNCTIONS)

    @property
    def links(self) -> Mapping[str, LinkResult]:
        return self.of(LINKS)

    @property
    def hazards(self) -> Mapping[str, HazardResult]:
        return self.of(HAZARDS)

    @property
    def populations(self) -> Mapping[str, PopulationResult]:
        return self.of(POPULATIONS)

    @property
    def trees(self) -> Mapping[str, TreeResult]:
        return self.of(TREES)

    @property
    def fmeca(self) -> Mapping[str, FmecaResult]:
        return self.of(FMECA)

    @cached_property
    def verdicts(self) -> list[bool | None]:
        """One for each requirement that the study states."""
        return [
            result.passed for found in self.sections.values() for result in found.values() if result.has_requirement
        ]

    @property
    def passed(self) -> bool | None:
        """None if the study states no requirement, or if none fails and one could not be decided."""
        if False in self.verdicts:
            return False
        return True if self.verdicts and all(self.verdicts) else None

    @property
    def open_questions(self) -> list[tuple[Key, Question]]:
        """Each with the item whose verdict waits for it."""
        return [(key, each) for key, result in self.items.items() for each in result.questions if each.withholds]

    def _told(self, findings: Callable[[Result], Iterable[Finding]]) -> list[str]:
        nouns = self.study.nouns
        return [f"{nouns[key[0]]} {key[1]}: {each}" for key, result in self.items.items() for each in findings(result)]

    @property
    def warnings(self) -> list[str]:
        return [*self.study.warnings, *self._told(lambda result: result.warnings)]

    @property
    def not_assessed(self) -> list[str]:
        return [*self._told(lambda result: result.not_assessed), *sentences(self.study.gaps)]

    def __repr__(self) -> str:
        return f"<Assessment of {self.study.title!r}: {verdict(self.passed)}>"

    def _repr_html_(self) -> str:
        from silcase.render.html import fragment
        from silcase.study.summary import summary

        return fragment(summary(self))
