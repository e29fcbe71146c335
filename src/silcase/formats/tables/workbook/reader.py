"""The process that reads a workbook from standard input and writes its sheets as JSON. `tables` starts it."""

import io
import json
import sys
from contextlib import suppress

from python_calamine import CalamineWorkbook, PasswordError, SheetTypeEnum, SheetVisibleEnum

from silcase.core.errors import InputError, invalid
from silcase.formats.tables.sheet import MAX_CELLS, Merge
from silcase.formats.tables.workbook.findings import Survey, check_extent, protected, too_many_cells
from silcase.formats.tables.workbook.survey import survey, with_errors_as_text
from silcase.formats.tables.workbook.xls import survey_xls

_MOST_MEMORY = 900_000_000
_MOST_CHARACTERS = 100_000_000


def _text(value: object) -> str:
    if isinstance(value, float):
        return f"{value:.15g}"
    return str(value).strip()


def _open(content: bytes) -> tuple[CalamineWorkbook, dict[str, Survey]]:
    if content.startswith(b"PK"):
        surveys = survey(content)
        return CalamineWorkbook.from_filelike(io.BytesIO(with_errors_as_text(content))), surveys
    book = CalamineWorkbook.from_filelike(io.BytesIO(content))
    return book, dict(zip(book.sheet_names, survey_xls(content), strict=True))


def _sheets(content: bytes) -> list[dict[str, object]]:
    if not content.startswith(b"PK") and "EncryptedPackage".encode("utf-16-le") in content:
        raise protected()
    book, surveys = _open(content)
    sheets: list[dict[str, object]] = []
    cells = characters = 0
    for about in book.sheets_metadata:
        if about.typ != SheetTypeEnum.WorkSheet:
            continue
        sheet, found = book.get_sheet_by_name(about.name), surveys.get(about.name, Survey())
        bottom, right = sheet.end or (0, 0)
        check_extent(bottom + 1, right + 1)
        cells += (bottom + 1) * (right + 1)
        if cells > MAX_CELLS:
            raise too_many_cells()
        values = sheet.to_python(skip_empty_area=False)
        for (number, column), style in found.styles.items():
            with suppress(IndexError):
                figure = values[number - 1][column]
                if isinstance(figure, int | float) and not isinstance(figure, bool):
                    values[number - 1][column] = style.shown(figure)
        grid = {number: list(map(_text, row)) for number, row in enumerate(values, 1)}
        del values
        characters += sum(sum(map(len, row)) for row in grid.values())
        if characters > _MOST_CHARACTERS:
            raise invalid(f"holds more than the limit of {_MOST_CHARACTERS} characters", "split the file")
        for (number, column), text in (found.texts | found.errors).items():
            row = grid.setdefault(number, [])
            row += [""] * (column + 1 - len(row))
            row[column] = text
        merged = [Merge(first[0] + 1, first[1], last[0] + 1, last[1]) for first, last in sheet.merged_cell_ranges or ()]
        sheets.append(
            {
                "name": about.name,
                "rows": [(number, row) for number, row in sorted(grid.items()) if any(row)],
                "merged": merged + found.merged,
                "hidden": about.visible != SheetVisibleEnum.Visible,
                "struck": found.struck,
                "comments": found.comments,
                "hidden_columns": sorted(found.hidden_columns),
            }
        )
    return sheets


def _answer(content: bytes) -> dict[str, object]:
    try:
        return {"sheets": _sheets(content)}
    except InputError as error:
        refusal = error
    except PasswordError:
        refusal = protected()
    except MemoryError:
        refusal = too_many_cells()
    except Exception:
        refusal = invalid(
            "is damaged, or is no xlsx, xlsb, xls or ods workbook", "open it and save it again as xlsx or CSV"
        )
    return {"fault": refusal.problems[0].message, "hint": refusal.problems[0].hint}


if __name__ == "__main__":
    if sys.platform != "win32":
        import resource

        with suppress(ValueError, OSError):
            resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
            resource.setrlimit(resource.RLIMIT_AS, (_MOST_MEMORY, _MOST_MEMORY))
    sys.stdout.write(json.dumps(_answer(sys.stdin.buffer.read())))
