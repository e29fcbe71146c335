"""Where a worksheet says that its scales end: in a header, in a note, or in a legend."""

import re
from collections.abc import Iterable, Iterator, Sequence
from itertools import pairwise, takewhile

from silcase.formats.tables.proposal import Proposal
from silcase.formats.tables.sheet import Row
from silcase.formats.tables.worksheet.cells import whole_number
from silcase.formats.tables.worksheet.vocabulary import names_legend, ratings_mentioned
from silcase.methods.fmeca.model import RATINGS

Top = tuple[str, int]
"""A rating, and the end of its scale."""

_TO = r" ?(?:[-–—~…]|to|through|bis|à|\.{2,3}) ?"
_RANGE = re.compile(rf"(?<![\w.])[01]{_TO}(\d+)\b")
_STEP = r"(?<![\w.])(10|\d)(?![\w%]|[.,]\d)"
_LABEL = r"(?= ?[-–—=:(] ?[^\W\d]| (?:is |being |very )?(?:low|high|best|worst))"
_STEPS = re.compile(rf"{_STEP}(?: ?\([^()]*\))?{_TO}{_STEP}|{_STEP}{_LABEL}")
_POINTS = re.compile(r"\b(\d)[- ](?:point|level|step) (?:\w+ )?scale|\b(?:rat|scor)\w+ (?:are )?out of (\d)\b")
_NAME = re.compile(r"\b(?:severity|occurrence|likelihood|probability|detect(?:ion|ability)|[sod](?= ?[:=(]| [01]\b))")
_OF_SCALES = re.compile(rf"\b(?:scales?|rat(?:ings?|ed)|scor(?:es?|ed|ing)|rank(?:s|ed|ings?)|skala)\b|{_NAME.pattern}")
_BY_INITIAL = {"s": "severity", "o": "occurrence", "l": "occurrence", "p": "occurrence", "d": "detection"}
_FEWEST_STEPS, _LONGEST_HEADING = 3, 40


def tops_in_headers(proposal: Proposal) -> Iterator[Top]:
    for name in (name for name in RATINGS if name in proposal.columns):
        title = proposal.columns[name].title
        if tops := [*map(int, _RANGE.findall(title))] or [top for _, top in tops_in_note(f"scale {title.lower()}")]:
            yield name, max(tops)


def tops_in_note(text: str) -> Iterator[Top]:
    """Steps belong to the ratings that are named before them, or else to all.

    >>> list(tops_in_note("severity 1-10, detection from 1 (sure) to 4 (none)"))
    [('severity', 10), ('detection', 4)]
    >>> {top for _, top in tops_in_note("ratings: 1-3 low, 4-6 medium, 7-10 high")}
    {10}
    """
    if not _OF_SCALES.search(text):
        return
    yield from ((name, int(a or b)) for a, b in _POINTS.findall(text) for name in RATINGS)
    starts = [0, *(found.start() for found in _NAME.finditer(text)), len(text)]
    names: list[str] = []
    for piece in (text[start:end] for start, end in pairwise(starts)):
        names += [_BY_INITIAL[piece[0]]] if _NAME.match(piece) else []
        # `From 4 to 1` tells of an improvement.
        found = ([int(step) for step in each if step] for each in _STEPS.findall(piece))
        if steps := [step for each in found if each == sorted(each) for step in each]:
            if min(steps) <= 1 and max(steps) >= _FEWEST_STEPS:
                yield from ((name, max(steps)) for name in names or RATINGS)
            names = []


def tops_in_legend(rows: Sequence[Row], sheet_name: str) -> Iterator[Top]:
    """Rows that count from 1, or down to it, under a heading that names a rating, and are not continued by a band."""
    for place, (heading, first) in enumerate(pairwise(rows)):
        for index, title in enumerate(heading.cells):
            may_head = title[:1].isalpha() and len(title) <= _LONGEST_HEADING and first.cell(index)[:1].isdecimal()
            if may_head and (_OF_SCALES.search(title.lower()) or names_legend(title)):
                below = (row.cell(index) for row in rows[place + 1 : place + 12])
                steps = [whole_number(cell) or 0 for cell in takewhile(lambda cell: cell[:1].isdecimal(), below)]
                if len(steps) >= _FEWEST_STEPS and sorted(steps) == [*range(1, len(steps) + 1)]:
                    yield from ((name, len(steps)) for name in _named([title], heading.cells, [sheet_name]))


def _named(*places: Iterable[str]) -> Iterable[str]:
    """The ratings that the nearest place names, or else all."""
    found = ({name for text in texts for name in ratings_mentioned(text)} for texts in places)
    return next(filter(None, found), RATINGS)
