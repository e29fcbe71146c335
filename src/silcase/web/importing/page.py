"""The import page: the grid of a sheet with its mapping coloured in, and the result beside what is still unclear."""

from typing import Any, NamedTuple

from silcase.core.errors import listed
from silcase.formats.tables.mapping import TableMapping
from silcase.formats.tables.proposal import Proposal
from silcase.formats.tables.sheet import Sheet, column_letter
from silcase.render.html import environment
from silcase.render.markup import Markup
from silcase.web.addresses import page_of
from silcase.web.importing.attempt import Attempt
from silcase.web.importing.targets import TARGETS
from silcase.web.messages import marked, prose
from silcase.web.workbench import Workbench

_TOP_ROWS, _LAST_ROWS, _NOTED_ROWS, _COLUMNS, _TEXTS, _LONGEST_CELL = 40, 5, 60, 80, 30, 120


class _Line(NamedTuple):
    number: int
    cells: list[tuple[str, str]]
    """Each with its style."""
    state: str
    note: str
    follows_gap: bool


def _style(field: str) -> str:
    if field.endswith("_after") or field == "action":
        return "after"
    is_text = field.endswith(("_name", "_effect")) or field in _TEXT_FIELDS
    return "key" if field in ("failure", "name", "threat") else "text" if is_text else "figure"


_TEXT_FIELDS = (
    *("id", "system", "subsystem", "component", "function", "sign", "detected_by", "cause", "cause_group", "remarks"),
    *("title", "source", "notes", "make", "model", "device", "part", "hazard"),
)


def _lines(sheet: Sheet, proposals: list[Proposal], width: int) -> list[_Line]:
    """The top and the end of the sheet, and the rows between of which there is something to say."""
    states: dict[int, tuple[str, str, dict[int, str]]] = {}
    faulty: dict[int, set[int]] = {}
    for each in (each for each in proposals if not each.unused):
        styles = {column.index: _style(name) for name, column in each.columns.items()}
        states |= {row.number: ("header", "header", styles) for row in each.table.header}
        states |= {row.number: ("read", "", styles) for row in each.table.body}
        states |= {number: ("left", reason, {}) for number, reason in each.left_out}
        for fault in each.faults:
            if (place := fault.problem.position) and states.get(place.line, ("",))[0] in ("read", "fault"):
                states[place.line] = "fault", fault.problem.message, styles
                faulty.setdefault(place.line, set()).add(place.column - 1)
    noted = sorted((number for number, (state, *_) in states.items() if state != "read"), key=lambda n: n not in faulty)
    shown = {*noted[:_NOTED_ROWS], *(row.number for row in (*sheet.rows[:_TOP_ROWS], *sheet.rows[-_LAST_ROWS:]))}
    lines = []
    for order, row in enumerate(sheet.rows):
        if row.number in shown:
            state, note, styles = states.get(row.number, ("left", "not read", {}))
            styles = styles | dict.fromkeys(faulty.get(row.number, ()), "wrong")
            cells = [(row.cell(index)[:_LONGEST_CELL], styles.get(index, "")) for index in range(width)]
            lines.append(_Line(row.number, cells, state, note, order > 0 and sheet.rows[order - 1].number not in shown))
    return lines


def _grid(attempt: Attempt, sheet: Sheet) -> dict[str, Any]:
    proposals = attempt.proposals
    ends = (index + 1 for row in sheet.rows[:2000] for index, cell in enumerate(row.cells[:_COLUMNS]) if cell)
    width, first = max(ends, default=0), next((each for each in proposals if not each.unused), None)
    taken = {c.index: (name, _style(name), first.evidence[name]) for name, c in first.columns.items()} if first else {}
    columns = [(column_letter(index), *taken.get(index, ("", "", ""))) for index in range(width)]
    return {"columns": columns, "lines": _lines(sheet, proposals, width), "can_map": bool(proposals)}


def _words(attempt: Attempt) -> list[tuple[str, str, str, str]]:
    """Each field and text, with what the user has said that it stands for, and the guess."""
    stated, unexplained = attempt.mapping.values, attempt.unexplained
    return [
        (name, text, stated.get(name, {}).get(text, ""), unexplained.get(name, {}).get(text, ""))
        for name in sorted({*stated, *unexplained})
        for text in sorted({*stated.get(name, ()), *unexplained.get(name, ())})[:_TEXTS]
    ]


def _said(guess: TableMapping, mapping: TableMapping) -> list[str]:
    """What a guess adds to the mapping."""
    said = [
        f"{key.replace('_', ' ')} {value}"
        for key, value in guess.data.items()
        if isinstance(value, str) and value != getattr(mapping, key)
    ]
    said += [f"{name} = column {header}" for name, header in guess.columns.items() - mapping.columns.items()]
    said += [f"{name} in {unit}" for name, unit in guess.units.items() - mapping.units.items()]
    for name, own in guess.values.items():
        said += [f"{name} “{text}” = {new}" for text, new in own.items() if text not in mapping.values.get(name, ())]
    return sorted(said)


def attempt_html(attempt: Attempt) -> str:
    reading, sheet, guess = attempt.reading, attempt.sheet, attempt.guess
    lacking = [name for fault in (reading.faults if reading else ()) if fault.guess for name in fault.guess.units]
    doubts = attempt.merge.doubts if attempt.merge else []
    account = reading.account if reading and attempt.merge else None
    warnings = dict(account.warnings) if account else {}
    if account and (places := account.unread.places):
        warnings[f"the text in {listed(places)} gives no figure: read it now, as the study cannot ask later"] = 0
    context = {
        "attempt": attempt,
        "sheet": sheet,
        "sheets": [(each, reading.why_unused(each)) for each in reading.sheets] if reading else [],
        "grid": _grid(attempt, sheet) if sheet else None,
        "words": _words(attempt),
        "units": dict.fromkeys(lacking, "") | dict(attempt.mapping.units),
        "guess": listed(_said(guess, attempt.mapping), 12) if guess else "",
        "warnings": {text: hides for text, hides in warnings.items() if text not in doubts},
        "result": Markup(page_of, prose).blocks(attempt.blocks, 3),
    }
    return environment("silcase.web").get_template("attempt.html").render(context, marked=marked, listed=listed)


def import_html(bench: Workbench, into: str, name: str, token: str) -> str:
    names = {key: bench.names(target.section) for key, target in TARGETS.items() if target.named}
    back = page_of((TARGETS[into].section, name)) if name in names.get(into, ()) else "/"
    context = {"file": bench.draft.path.name, "targets": TARGETS, "into": into, "name": name, "names": names}
    return environment("silcase.web").get_template("import.html").render(context, back=back, token=token)
