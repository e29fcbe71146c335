"""What a table of devices or tags leaves open: figures that it holds for one, and that are not read."""

import re
from collections.abc import Iterator
from typing import Any

from silcase.core.errors import quoted
from silcase.formats.tables.devices.headers import QUANTITIES, RATES, REMARKS
from silcase.formats.tables.doubts import STRUCK_THROUGH, Doubts
from silcase.formats.tables.notes import notes_of
from silcase.formats.tables.proposal import Proposal
from silcase.formats.tables.reading import Reading
from silcase.formats.tables.sheet import Row
from silcase.formats.tables.table import as_name, figure_in, folded

_TIMES = {
    "useful_life": re.compile(r"\blife|lebensdauer|gebrauchsdauer"),
    "mission": re.compile(r"overhaul|replace|renew"),
    "proof_test": re.compile(r"period|frequency|inspect|turnaround|prüf|^pt\b"),
    "response_time": re.compile(r"(?:clos|open|travel|trip|switch|strok)\w* time|delay"),
}
_OF_TIME = re.compile(r"\b(?:m?s|sec|seconds?|min|minutes?|h|hrs?|hours?|days?|weeks?|months?|y|yrs?|years?|a|jahre)\b")
_CAPABILITY = re.compile(r"^(?=.*\bsil\b).*(?:max|cert|capab|up to|suitab|rating|claim)")
_LEVEL = re.compile(r"^sil(?: level)?$")
_ELEMENT = re.compile(r"type|class|complex|architect|\btyp\b")
_TYPE_B = re.compile(r"(?!.*thermocouple).*\btype?[ -]?B\b", re.IGNORECASE)
_UNDER_TYPE = re.compile(rf"{_TYPE_B.pattern}|B(?: \(.*)?$|.*\(B\)|complex$", re.IGNORECASE)
_UP_TO = re.compile(r"^(?:[<≤]=? ?|[\d.,]+ ?%? ?(?:[-–…]|to|\.{2,3}) ?<? ?(?=[1-9]\d|0[.,]))")
_SFF = re.compile(r"^(?:sff|safe failure fraction)\b")
_ROUNDING = 0.005
_RESTRICTS = {
    "type": re.compile(r"(?:type ?)?b\b"),
    "sc": re.compile(r"\D*[1-3]"),
    "test_coverage": re.compile(r"(?!(?:100|1)(?:[.,]0+)? ?%?$)\d"),
    "useful_life": re.compile(r"\d"),
    "proof_test": re.compile(r"\d"),
}
"""The keys that it may flatter an entry to leave out, each with the cells that would count against it."""
_BELOW_ALL = r"(?<![\d.,])(?:\d\d(?:[.,]\d+)? ?%|0[.,]\d)"
_IN_A_NOTE = {
    "type": re.compile(r"^(?!.*\btype:? a\b).*\btype:? b\b"),
    "sc": re.compile(r"\b(?:sc|systematic capability)\b\D{0,20}[1-3]\b|\bsc[1-3]\b"),
    "test_coverage": re.compile(
        rf"(?:(?<!stroke )(?<!partial )(?<!diagnostic )test coverage|\bptc\b)\D{{0,30}}{_BELOW_ALL}"
    ),
    "useful_life": re.compile(r"(?:useful|service) life\D{0,30}\d"),
}


def _unused_figures(proposal: Proposal, *, of_tags: bool) -> Iterator[tuple[int, re.Pattern[str], str]]:
    """The index of each column that may hold a key under another name, the cells that would count, and the words."""
    for key, words in _TIMES.items():
        for column in proposal.spare(words, key):
            if any(_OF_TIME.search(text.lower()) for text in (column.title, *column.values[:20])):
                yield column.index, re.compile(r"\W*\d"), f"column {column} is not used, and may be the {key}"
    # In an instrument list a bare SIL is the loop's.
    for column in proposal.spare(_CAPABILITY, "sc") + ([] if of_tags else proposal.spare(_LEVEL, "sc")):
        yield column.index, re.compile(r"\D*[1-3]"), f"column {column} is not used, and may be the sc"
    for column in proposal.spare(re.compile(""), "type"):
        counts = _UNDER_TYPE if _ELEMENT.search(folded(column.title)) else _TYPE_B
        yield column.index, counts, f"column {column} is not used, and may be the type"


def doubt_rows(proposal: Proposal, rows: list[tuple[Row, str]], *, of_tags: bool) -> None:
    """Each row comes with the name of its entry."""
    unused, fractions = list(_unused_figures(proposal, of_tags=of_tags)), proposal.spare(_SFF)
    for row, name in rows:
        for index, counts, text in unused:
            if counts.match(row.cell(index)):
                proposal.doubt(text, row, about=name)
        for column in fractions:
            figure, is_band = _UP_TO.subn("", row.cell(column.index))
            if share := figure_in(figure):
                # Nothing is wrong with the table unless the rates give more, so this is no warning.
                margin = -_ROUNDING / 100 if is_band else _ROUNDING
                stated = Doubts(sff=(share / 100 if share > 1 else share) + margin)
                proposal.note_doubt(f"column {column} states a lower SFF than the rates give", row, stated, name)
        if proposal.struck(row).difference(REMARKS):
            proposal.doubt(STRUCK_THROUGH, row, about=name)


def doubt_blanks(proposal: Proposal, rows: list[tuple[Row, str]]) -> None:
    """A blank may mean "as above", as it does where merged cells were saved as CSV. A dash does not."""
    for key in filter(proposal.columns.__contains__, _RESTRICTS):
        column, above = proposal.columns[key], ""
        for row, name in rows:
            if row.cell(column.index):
                above = proposal.cell(row, key)
            elif _RESTRICTS[key].match(folded(above)) and _is_lenient(proposal, row, key):
                proposal.doubt(
                    f"a blank in column {column} may mean as above, and is read as not given", row, about=name
                )


def _is_lenient(proposal: Proposal, row: Row, key: str) -> bool:
    """Only a row with rates can give a type. Only one without has a device whose proof test would stand in."""
    has_rates = any(proposal.cell(row, name) for name in RATES)
    return {"type": has_rates, "sc": has_rates, "proof_test": not has_rates}.get(key, True)


def doubt_notes(proposal: Proposal) -> None:
    """Such as `Proof test coverage: 70 %` in the title block, where no column gives it."""
    for row, text in notes_of(proposal):
        for key in filter(proposal.lacks, _IN_A_NOTE):
            if _IN_A_NOTE[key].search(text):
                proposal.doubt(f"a note gives a {key}, which is not used", row)


def doubt_other_tables(reading: Reading[Any], homes: dict[str, Proposal]) -> None:
    """A device that is not read cannot be used. But a table that is not read may say more of one that is."""
    names = {as_name(name): name for name in homes}
    for other in (each for each in reading.proposals if each.unused):
        keys = [key for key in other.columns if key in (*QUANTITIES, "sc", "type")]
        sheet = other.table.sheet.name
        text = f"{f'sheet {quoted(sheet)}' if sheet else 'another table'} is not read, and gives {', '.join(keys)}"
        for row in other.table.body if keys else ():
            if (name := names.get(as_name(other.cell(row, "name")))) and any(other.cell(row, key) for key in keys):
                homes[name].doubt(text, about=name)
