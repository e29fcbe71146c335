"""Tables from CSV files and workbooks, told apart by their content."""

import json
import subprocess
import sys
from collections.abc import Callable

from silcase.errors import Position, invalid
from silcase.formats.delimited import read_delimited
from silcase.formats.sheet import Merge, Row, Sheet

__all__ = ["Merge", "Row", "Sheet", "read_tables"]

_WORKBOOK_MARKS = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")
_MOST_SECONDS = 120


def read_tables(content: bytes, file: str, *, vocabulary: Callable[[str], bool] | None = None) -> list[Sheet]:
    """Every sheet of a file. `vocabulary` knows the expected headers, which settle a code page and a separator."""
    if content.startswith(_WORKBOOK_MARKS):
        return _read_workbook(content, file)
    return [read_delimited(content, file, vocabulary or (lambda _: False))]


def _read_workbook(content: bytes, file: str) -> list[Sheet]:
    # On a damaged file calamine may abort its process, which no `except` can catch. So it gets one of its own.
    command = [sys.executable, "-P", "-m", "silcase.formats.workbook"]
    try:
        done = subprocess.run(command, input=content, capture_output=True, timeout=_MOST_SECONDS, check=True)
    except (subprocess.CalledProcessError, subprocess.TimeoutExpired):
        raise invalid(
            "is damaged, or spans more cells than the limit allows",
            "copy the table alone into a new workbook, or save it as CSV",
            Position(file),
        ) from None
    answer = json.loads(done.stdout)
    if "fault" in answer:
        raise invalid(answer["fault"], answer["hint"], Position(file))
    return [
        Sheet(
            sheet["name"],
            tuple(Row(number, tuple(cells)) for number, cells in sheet["rows"]),
            tuple(Merge(*merge) for merge in sheet["merged"]),
            sheet["hidden"],
        )
        for sheet in answer["sheets"]
    ]
