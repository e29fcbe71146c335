"""The requests that change the draft or the file."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Literal

from pydantic import BaseModel, NonNegativeInt

from silcase.assessment.advice import Advice
from silcase.assessment.study import Assessment
from silcase.errors import invalid, listed, quoted
from silcase.formats.worksheet import read_worksheet
from silcase.formats.yaml_edit import Set, Shared, SharedValueError, edit_yaml
from silcase.report.sections.fmeca_summary import reading
from silcase.study.starters import starter_text
from silcase.units import parse_integer
from silcase.web import changes
from silcase.web.addresses import page_of
from silcase.web.draft import ConflictError
from silcase.web.forms import ROWS_ON_A_PAGE, field_id
from silcase.web.shapes import Path, locate
from silcase.web.workbench import Workbench


class Action(BaseModel):
    do: Literal[
        "set", "add", "remove", "rename", "copy", "try", "start", "undo", "redo", "save", "reload", "cancel", "compute"
    ]
    revision: int
    path: tuple[NonNegativeInt | str, ...] = ()
    value: str = ""
    shared: Shared = "ask"


@dataclass(frozen=True, slots=True)
class Outcome:
    message: str = ""
    refused: bool = False
    go: str = ""
    """A page to turn to."""
    focus: str = ""
    """The id of a part of the form to put the cursor in."""
    shared_with: str = ""
    """If not empty, nothing was changed: the user must say whether these places should change too."""


def fixes(assessment: Assessment) -> list[tuple[Path, Advice]]:
    """Every piece of advice that is a change to the study, with the item that it is for."""
    found = [(("functions", name), result.advice) for name, result in assessment.functions.items()]
    found += [(("links", name), result.advice) for name, result in assessment.links.items()]
    return [(item, each) for item, advice in found for each in advice if each.changes]


def _data(bench: Workbench) -> changes.Data:
    if bench.data is None:
        raise invalid("The file cannot be shown in forms.", "mend it in a text editor first")
    return bench.data


def _apply(bench: Workbench, edits: changes.Edits, shared: Shared) -> None:
    bench.draft.change(edit_yaml(bench.draft.text, changes.with_format(_data(bench), edits), shared))
    bench.recompute()


def _try(bench: Workbench, action: Action) -> Outcome:
    offered = fixes(bench.assessment) if bench.assessment else []
    if not (advice := next((each for item, each in offered if (item, each.text) == (action.path, action.value)), None)):
        raise invalid("That advice no longer applies.")
    _apply(bench, [Set(locate(_data(bench), change.path)[0], change.value) for change in advice.changes], "here")
    return Outcome(f"Trying: {advice.text}. Save keeps it, and Undo takes it back.")


def _edit(bench: Workbench, action: Action) -> Outcome:
    data, path, value = _data(bench), action.path, action.value.strip()
    outcome, shared = Outcome(), action.shared
    match action.do:
        case "set":
            edits = changes.set_value(data, path, value)
        case "remove":
            edits = changes.remove(data, path)
            outcome = Outcome("Removed. Undo brings it back.", go="/" if len(path) == 2 else "")
        case "rename":
            edits = changes.rename(data, path, value)
            if len(path) == 2:
                outcome, shared = Outcome(go=page_of((path[0], value))), "everywhere"
        case _:
            edits, new = changes.copy(data, path) if action.do == "copy" else changes.add(data, path, value)
            row = new[-1] if isinstance(new[-1], int) else 0
            later = f"&first={row - row % ROWS_ON_A_PAGE}" if row >= ROWS_ON_A_PAGE else ""
            outcome = Outcome(go=page_of(new) + later if len(new) == 2 or later else "", focus=field_id(new))
    try:
        _apply(bench, edits, shared)
    except SharedValueError as error:
        return Outcome(shared_with=listed([" › ".join(map(_step_text, other)) for other in error.others]))
    return outcome


def _step_text(step: str | int) -> str:
    return step if isinstance(step, str) else str(step + 1)


def _save(bench: Workbench) -> Outcome:
    name = bench.draft.path.name
    if not bench.draft.unsaved:
        return Outcome("There is nothing to save.")
    try:
        bench.save()
    except ConflictError as error:
        kept = f"That version is untouched, and yours is kept as {error.copy.name}."
        return Outcome(f"Not saved: {name} was changed by another program. {kept}", refused=True)
    return Outcome(f"Saved {name}{', with its errors' * bool(bench.problems)}.")


def _check_current(bench: Workbench, revision: int) -> None:
    if revision != bench.draft.revision:
        raise invalid("The study was changed elsewhere, so this was not done.", "the page now shows it as it is")


def perform(bench: Workbench, action: Action) -> Outcome:
    if action.do == "cancel":
        if bench.computation:
            bench.computation.cancel()
        return Outcome()
    _check_current(bench, action.revision)
    match action.do:
        case "save":
            return _save(bench)
        case "try":
            return _try(bench, action)
        case "reload":
            copy = bench.draft.reload()
            bench.recompute(from_file=True)
            return Outcome(f"Your unsaved version is kept as {copy.name}." if copy else "")
        case "undo":
            bench.draft.undo()
        case "redo":
            bench.draft.redo()
        case "start":
            bench.draft.change(starter_text(action.value))
        case "compute":
            pass
        case _:
            return _edit(bench, action)
    bench.recompute()
    return Outcome()


def import_worksheet(bench: Workbench, content: bytes, given: Mapping[str, str]) -> Outcome:
    """The modes become part of the study, so the upload needs no place on the disk."""
    _check_current(bench, parse_integer(given.get("revision", ""), 0, 10**12))
    name, columns = given.get("name", ""), {}
    for pair in filter(str.strip, given.get("columns", "").split(";")):
        field, _, header = map(str.strip, pair.partition("="))
        if not header:
            raise invalid(f"{quoted(pair)} names no column.", "write it like `severity=G; cause=Root cause`")
        columns[field] = header
    maximum = parse_integer(str(locate(_data(bench), ("fmeca", name, "scales", "maximum"))[2] or 10), 2, 10)
    file, sheet = given.get("file", "the worksheet"), given.get("sheet", "").strip() or None
    worksheet = read_worksheet(content, file, sheet=sheet, columns=columns, maximum=maximum)
    _apply(bench, changes.append_modes(_data(bench), name, worksheet.modes), "here")
    how = [*reading(worksheet).items, *worksheet.warnings]
    return Outcome("\n".join([f"Imported {len(worksheet.modes)} failure modes from {file}.", *how]))
