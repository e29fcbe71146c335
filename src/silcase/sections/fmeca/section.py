"""The `fmeca` section."""

from collections.abc import Iterable
from dataclasses import replace
from typing import TYPE_CHECKING, Any, ClassVar

from silcase.core.blocks import Block, Cell, Section, verdict
from silcase.core.findings import Finding
from silcase.methods.fmeca.analysis import FmecaAnalysis, rank_systems
from silcase.schema.place import Place
from silcase.sections.case import At
from silcase.sections.fmeca.data import fmeca_json
from silcase.sections.fmeca.doubts import FMECA_RULES
from silcase.sections.fmeca.model import FmecaItem
from silcase.sections.fmeca.reading import FmecaSpec, read_fmeca
from silcase.sections.fmeca.result import FmecaResult, assess_fmeca
from silcase.sections.fmeca.risks import risk_tables
from silcase.sections.fmeca.stages import critical_table
from silcase.sections.fmeca.view import fmeca_row, fmeca_section, fmeca_table, importance_table, reading
from silcase.sections.loading import Loading
from silcase.sections.section import AssessedSection
from silcase.sections.study import Results

if TYPE_CHECKING:
    from xlsxwriter import Workbook


class _Analyses(AssessedSection[FmecaItem, FmecaResult]):
    spec, rules = FmecaSpec, FMECA_RULES
    main_figures: ClassVar = {"max_rpn": "greatest RPN", "sum_rpn": "sum of RPNs"}
    restated, named = ("sheets",), ("modes",)

    def read(self, place: Place, loading: Loading) -> FmecaItem | None:
        return read_fmeca(place, loading.includes)

    def gaps_in_files(self, item: FmecaItem) -> Iterable[Finding]:
        return item.gaps

    def assess(self, item: FmecaItem, at: At) -> FmecaResult:
        return assess_fmeca(item)

    def _analyses(self, results: Results) -> dict[str, FmecaAnalysis]:
        return {name: result.analysis for name, result in results.of(self).items()}

    def data(self, result: FmecaResult) -> dict[str, Any]:
        return fmeca_json(result)

    def whole_data(self, results: Results) -> dict[str, Any]:
        ranking = rank_systems(self._analyses(results))
        return {
            "importance": [{"path": list(path), "high_modes": n, "greatest_rank": rank} for path, n, rank in ranking]
        }

    def verdict_row(self, result: FmecaResult) -> list[Cell]:
        return [verdict(result.passed), *fmeca_row(result)]

    def tables(self, results: Results) -> list[Block]:
        return [fmeca_table(results.of(self)), importance_table(rank_systems(self._analyses(results)))]

    def details(self, results: Results) -> list[Block]:
        blocks: list[Block] = []
        for name, result in results.of(self).items():
            critical = critical_table(result.analysis)
            blocks.append(replace(critical, title=f"FMECA {name}. {critical.title}"))
            blocks += [*risk_tables(result.analysis, most=10), reading(result.item.worksheet)]
        return blocks

    def view(self, name: str, results: Results) -> Section:
        return fmeca_section(name, results.of(self)[name])

    def add_sheets(self, results: Results, workbook: "Workbook") -> None:
        from silcase.sections.fmeca.export import add_fmeca_sheets

        add_fmeca_sheets(workbook, self._analyses(results))


FMECA = _Analyses("fmeca", "FMECA", "FMECA", "Analyses of failure modes, by name.")
