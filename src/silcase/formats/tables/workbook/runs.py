"""A cell whose text has several formats. Calamine joins the runs, so a raised digit would join the figure before it."""

import re
from collections.abc import Sequence
from itertools import groupby, pairwise
from typing import NamedTuple

from silcase.formats.tables.table import is_number
from silcase.formats.tables.workbook.styles import Font

_RAISED = str.maketrans("-−–+0123456789", "⁻⁻⁻⁺⁰¹²³⁴⁵⁶⁷⁸⁹")
_EXPONENT = re.compile(r"[-−–+]?\d+ *")
_FOOTNOTES = re.compile(r"\d[\d, ]*")
_FIGURE = re.compile(r"[-+]?[.,]?\d\S*(?:\s+\d\S*)*(?:\s+\S+){0,2}")
"""With its digits in groups, and its unit."""
_ENDS_IN_BASE = re.compile(r"(?:^|[\s(\[/×*·⋅]|(?<![a-z])x)10$", re.IGNORECASE)


class Run(NamedTuple):
    text: str
    raised: bool = False
    struck: bool = False


def marked_runs(text: bytes, changes: Sequence[tuple[int, int]], fonts: Sequence[Font]) -> list[Run]:
    """Of a text in UTF-16, with the places at which its font changes. Empty unless a run is raised or struck."""
    starts = [(0, Font()), *((2 * place, fonts[font]) for place, font in changes if font < len(fonts))]
    if not any(any(font) for _, font in starts):
        return []
    spans = pairwise([*starts, (len(text), Font())])
    return [Run(text[start:end].decode("utf-16-le", "replace"), *font) for (start, font), (end, _) in spans]


def as_shown(runs: Sequence[Run]) -> str:
    """Raised digits are a power after 10, and the mark of a footnote after any other figure.

    >>> [as_shown([Run(text), Run("3", raised=True)]) for text in ("2 x 10", "5.0E-06", "Tank, 10 m")]
    ['2 x 10³', '5.0E-06', 'Tank, 10 m3']
    """
    shown = ""
    for raised, alike in groupby(runs, lambda run: run.raised):
        text = "".join(run.text for run in alike)
        if raised and _EXPONENT.fullmatch(text) and _ENDS_IN_BASE.search(shown):
            shown += text.translate(_RAISED)
        elif not (raised and _FOOTNOTES.fullmatch(text) and is_number(shown.strip())):
            shown += text
    return shown.strip()


def is_struck(runs: Sequence[Run]) -> bool:
    """All of a text, or any part of a figure, as where the new digits stand beside the old ones."""
    marks = [run.struck for run in runs if run.text.strip()]
    return any(marks) and (all(marks) or _FIGURE.fullmatch("".join(run.text for run in runs).strip()) is not None)
