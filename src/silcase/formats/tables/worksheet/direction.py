"""Notices a scale on which 1 is the worst rating. The gravest modes would then get the lowest ranks."""

import math
import re
from typing import Any

from silcase.formats.tables.reading import Reading
from silcase.formats.tables.sheet import Row
from silcase.formats.tables.table import Column, folded, is_number
from silcase.formats.tables.worksheet.cells import rating_in
from silcase.methods.fmeca.model import RATINGS

_WORST = {
    "severity": r"catastrophic|hazardous(?: without warning)?|fatal(?:ity)?|(?:most|very) severe|worst",
    "occurrence": r"(?:very )?frequent|inevitable",
    "detection": r"undetectable|not detectable|(?:almost )?impossible to detect|cannot be detected|no detection",
}
"""Words such as `high` and `certain` are left out: they are the best on a scale of detection."""
_HIGH, _LOW = r"(?:very |extremely )?high|critical|severe|major|serious", r"(?:very |extremely )?low"
_RARE = r"(?:almost |very )?(?:impossible|remote|unlikely)"
_ENDS = {
    "severity": (_HIGH, f"{_LOW}|minor|negligible|marginal"),
    "occurrence": (_HIGH, f"{_LOW}|{_RARE}|rare|improbable"),
    "detection": (f"{_RARE}|none", r"(?:almost )?certain"),
}
"""The words for the bad and the good end that are plain in a rating's own cells and header."""
_EASE_OF_DETECTION = re.compile(r"(?<!un)(?<!non.)detectab|(?:likelihood|probability|chance|ease) of detect")


def _says_so(words: str, text: str) -> bool:
    """As `1 - Catastrophic`, `Catastrophic (1)` and `Severity: 1 = catastrophic, 10 = none` do."""
    return (
        re.search(rf"(?<![\w.,–-])1 ?[-–—=:(] ?(?:{words})\b|^(?:{words}) ?[-–—=:(] ?1\)?$", folded(text)) is not None
    )


def _is_labelled_in_reverse(name: str, column: Column) -> bool:
    """Whether 1 has a bad label, or any rating with a bad label is below one with a good label."""
    bad, good = _ENDS[name]
    if name == "detection" and _EASE_OF_DETECTION.search(folded(column.title)):
        bad, good = f"{bad}|{_LOW}", f"{good}|{_HIGH}"
    bad, texts = f"{_WORST[name]}|{bad}", {folded(value) for value in set(column.values)}

    def labelled(words: str) -> list[int]:
        return [
            rating
            for text in texts
            if re.fullmatch(rf"[\W\d]*(?:{words})[\W\d]*", text) and (rating := rating_in(text))
        ]

    is_crossed = min(labelled(bad), default=math.inf) < max(labelled(good), default=0)
    return is_crossed or any(_says_so(bad, text) for text in (column.title, *texts))


def _is_step(words: str, row: Row) -> bool:
    is_first = [cell for cell in row.cells if is_number(cell)] == ["1"]
    return any(_says_so(words, cell) or (is_first and re.fullmatch(words, folded(cell))) for cell in row.cells if cell)


def tell_of_reversed_scales(reading: Reading[Any]) -> None:
    """By the labels in the cells and the headers, or by a legend anywhere in the file."""
    modes = set()
    for each in reading.used:
        left_out = {number for number, _ in each.left_out}
        modes |= {(each.table.sheet.name, row.number) for row in each.table.body if row.number not in left_out}
    asides = [row for sheet in reading.sheets for row in sheet.rows if (sheet.name, row.number) not in modes]
    asides = [row for row in asides if any("1" in cell for cell in row.cells)]
    for name in (name for name in RATINGS if name not in reading.mapping.values):
        in_legend = any(_is_step(_WORST[name], row) for row in asides)
        for each in (each for each in reading.used if name in each.columns):
            # A legend may be that of the categories, which do run from 1 as the gravest.
            by_legend = in_legend and each.columns.keys().isdisjoint(("category", "probability"))
            if by_legend or _is_labelled_in_reverse(name, each.columns[name]):
                each.warn(
                    f"1 seems to be the worst {name}, and is read as the best: restate the values", hides=math.inf
                )
