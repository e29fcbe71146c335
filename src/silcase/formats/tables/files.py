"""Sheets from CSV files, Markdown and workbooks, told apart by their content."""

import io
import json
import subprocess
import sys
from collections.abc import Callable
from typing import Any

from silcase.core.errors import Position, invalid
from silcase.formats.tables.delimited import decode_table, read_delimited
from silcase.formats.tables.markdown import is_markdown, read_markdown
from silcase.formats.tables.sheet import Merge, Row, Sheet
from silcase.formats.text import decode

_WORKBOOK_MARKS = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")
_MOST_SECONDS = 120


class _NoAnswerError(Exception):
    """The reader's process died or hung, for which the file may or may not be to blame."""


def read_sheets(
    content: bytes, file: str, is_header: Callable[[str], bool] = lambda _: False, encoding: str = ""
) -> list[Sheet]:
    """Every sheet of a file. `is_header` knows the expected headers, which settle a code page and a separator."""
    if content.startswith(_WORKBOOK_MARKS):
        return _read_workbook(content, file)
    decoded = decode(content, file, encoding) if encoding else decode_table(content, file, is_header)
    text = decoded.text.lstrip("\ufeff").rstrip("\x1a")
    if is_markdown(text, file):
        return read_markdown(text, file, decoded.encoding)
    return [read_delimited(text, decoded.encoding, file, is_header)]


def _ask_reader(content: bytes) -> dict[str, Any]:
    # On a damaged file calamine may abort its process, which no `except` can catch. So it gets one of its own.
    command = [sys.executable, "-P", "-m", "silcase.formats.tables.workbook.reader"]
    try:
        done = subprocess.run(command, input=content, capture_output=True, timeout=_MOST_SECONDS, check=True)
        answer: dict[str, Any] = json.loads(done.stdout)
    except subprocess.CalledProcessError as error:
        lines = error.stderr.decode(errors="replace").strip().splitlines()
        raise _NoAnswerError(lines[-1] if lines else f"it ended with status {error.returncode}") from error
    except subprocess.TimeoutExpired as error:
        raise _NoAnswerError(f"it gave no answer in {_MOST_SECONDS} s") from error
    except ValueError as error:
        raise _NoAnswerError("its answer cannot be read") from error
    return answer


def _require_working_reader(file: str) -> None:
    """A failure is the file's fault only if the same reader can read a workbook that is known to be sound."""
    from xlsxwriter import Workbook

    sound = io.BytesIO()
    with Workbook(sound, {"in_memory": True}) as book:
        book.add_worksheet().write(0, 0, "sound")
    try:
        if "fault" in _ask_reader(sound.getvalue()):
            raise _broken_reader(file, "it refuses even a sound workbook")
    except (_NoAnswerError, OSError) as error:
        raise _broken_reader(file, error) from error


def _broken_reader(file: str, reason: object) -> RuntimeError:
    return RuntimeError(
        f"{file} was not read, because the process that reads workbooks does not work here ({reason}). "
        "Check the installation and any limit on memory, or save the table as CSV"
    )


def _read_workbook(content: bytes, file: str) -> list[Sheet]:
    try:
        answer = _ask_reader(content)
    except OSError as error:
        raise _broken_reader(file, error) from error
    except _NoAnswerError:
        answer = {
            "fault": "is damaged, or spans more cells than the limit allows",
            "hint": "copy the table alone into a new workbook, or save it as CSV",
        }
    if "fault" in answer:
        _require_working_reader(file)
        raise invalid(answer["fault"], answer["hint"], Position(file))
    return [
        Sheet(
            sheet["name"],
            tuple(Row(number, tuple(cells)) for number, cells in sheet["rows"]),
            tuple(Merge(*merge) for merge in sheet["merged"]),
            sheet["hidden"],
            struck=frozenset(map(tuple, sheet["struck"])),
            comments=tuple(sheet["comments"]),
            hidden_columns=frozenset(sheet["hidden_columns"]),
        )
        for sheet in answer["sheets"]
    ]
