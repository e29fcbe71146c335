"""`silcase fmeca`"""

import hashlib
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Annotated

import typer

from silcase.cli.options import AsJson, ReportPath, show, tell
from silcase.cli.table_options import Columns, Encoding, RateUnit, Rows, SheetName, Units, Values, mapping_of
from silcase.render.output import check_report_path, save


def fmeca(
    file: Annotated[Path, typer.Argument(metavar="SHEET", help="A worksheet: CSV, xlsx, xls, ods or Markdown.")],
    sheet: SheetName = None,
    rows: Rows = None,
    column: Columns = None,
    value: Values = None,
    unit: Units = None,
    rate_unit: RateUnit = None,
    encoding: Encoding = None,
    as_json: AsJson = False,
    report: ReportPath = None,
) -> None:
    """Rank the failure modes of a worksheet."""
    from silcase.core.about import About
    from silcase.formats.tables.worksheet.reader import read_worksheet
    from silcase.formats.text import read_bytes
    from silcase.library import assess
    from silcase.methods.fmeca.model import Fmeca
    from silcase.sections.fmeca.data import fmeca_json
    from silcase.sections.fmeca.model import FmecaItem
    from silcase.sections.fmeca.result import FmecaResult
    from silcase.sections.fmeca.section import FMECA
    from silcase.sections.fmeca.view import worksheet_document
    from silcase.sections.study import Edition, Study

    export = report if report and report.suffix.lower() == ".xlsx" else None
    if report:
        check_report_path(report, [file])
    content = read_bytes(file)
    mapping = mapping_of(sheet, rows, column, value, unit, rate_unit, encoding)
    modes, account = read_worksheet(content, str(file), mapping)

    def assessed(item: FmecaItem) -> FmecaResult:
        return assess(Study(About(), Edition(), (), {FMECA: {file.stem: item}})).fmeca[file.stem]

    result = assessed(FmecaItem(Fmeca(modes), account))
    page = None if export else report
    if export:
        from silcase.sections.fmeca.export import fmeca_workbook
        from silcase.study.copies import checks

        doubts = checks(modes, replace(account, file=file.name))
        copied = assessed(FmecaItem(Fmeca((*modes, *doubts)))) if doubts else result
        save(export, fmeca_workbook({file.stem: copied.analysis}))
    document = partial(worksheet_document, file.name, hashlib.sha256(content).hexdigest(), result, stages=bool(page))
    show(partial(fmeca_json, result), document, as_json, page)
    if as_json:
        tell("\n".join(account.lines()))
    if export:
        tell(f"Worksheet written to {export}")
