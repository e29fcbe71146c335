"""What a table of devices or tags leaves open: figures that it holds for one, and that are not read."""

import re
from collections.abc import Iterator
from dataclasses import replace
from typing import Any

from silcase.core.errors import quoted
from silcase.formats.tables.answers import denies, only_sorts, qualifier, question_of
from silcase.formats.tables.devices.headers import QUANTITIES, RATES, REMARKS
from silcase.formats.tables.doubts import STRUCK_THROUGH, UNKNOWN, Doubts
from silcase.formats.tables.notes import MULTIPLIES, notes_of
from silcase.formats.tables.proposal import Proposal
from silcase.formats.tables.reading import Reading
from silcase.formats.tables.sheet import Row
from silcase.formats.tables.strays import doubt_stray_figures
from silcase.formats.tables.table import NOT_GIVEN, Column, as_name, figure_in, folded

_TIMES = {
    "useful_life": re.compile(r"\blife|lebensdauer|gebrauchsdauer"),
    "mission": re.compile(r"overhaul|replace|renew"),
    "proof_test": re.compile(r"period|frequency|inspect|turnaround|prüf|^pt\b"),
    "response_time": re.compile(r"(?:clos|open|travel|trip|switch|strok)\w* time|delay"),
}
_OF_TIME = re.compile(r"\b(?:m?s|sec|seconds?|min|minutes?|h|hrs?|hours?|days?|weeks?|months?|y|yrs?|years?|a|jahre)\b")
_PER_TIME = re.compile(rf"(?:\bper |(?:\b1|[(\[]|tests?|frequency) ?/ ?){_OF_TIME.pattern}")
_CAPABILITY = re.compile(r"^(?=.*\bsil\b).*(?:max|cert|capab|up to|suitab|rating|claim)")
_OF_A_LOOP = re.compile(r"target|requir|\bloop|\bsif\b|function|application|service|[2-9]oo|oo[2-9]|hft\W*[12]")
_LEVEL = re.compile(rf"^(?!.*(?:{_OF_A_LOOP.pattern})).*\bsil\b")
_LEVELS = re.compile(r"\b(?:sil|sc) ?-?([1-3])\b", re.IGNORECASE)
_CERTIFICATE = re.compile("cert|approv|capab")
_UNDERSTOOD = re.compile(
    r"\bsil\b|pf[dh]|\brrf\b|^(?:dcs|mtbf|mttf ?s?|qty|quantity)\b(?!\W*du?\b|.*danger)|spurious|\bstr\b|\broute\b"
    r"|^(?:λ|lambda)?[ _]?(?:total|tot|no effect|ne|no part|annunciation|au|ad)\b"
)
"""Columns that are compared with the rates, or that say nothing of a dangerous failure."""
_ELEMENT = re.compile(r"type|class|complex|architect|element|\btyp\b")
_TYPE_B = re.compile(r"(?!.*thermocouple).*\btype?[ -]?B\b", re.IGNORECASE)
_UNDER_TYPE = re.compile(rf"{_TYPE_B.pattern}|B(?: \(.*)?$|.*\(B\)|complex$", re.IGNORECASE)
_UP_TO = re.compile(r"^(?:[<≤]=? ?|[\d.,]+ ?%? ?(?:[-–…]|to|\.{2,3}) ?<? ?(?=[1-9]\d|0[.,]))")
_SFF = re.compile(r"^(?:sff|safe failure fraction)\b")
_REMARK = re.compile("note|remark|comment|restrict|constraint|limitation|condition|assum")
_OF_THE_BUILD = re.compile(
    r"\b(?:ex ?[a-z]{0,2}|atex|iecex|intrinsic\w*|hazardous area|hart|smart|display|indicat\w+|spares?|stock|nace"
    r"|sce|critical|certif\w+|prior use|proven in use|ordered|delivered|heat.?trac\w+|insulat\w+|seals?|manifold"
    r"|thermowell|fire.?(?:safe|proof\w*)|sunshade|vendor|skid|data.?sheet|procurement|hook.?up|obsolete"
    r"|loop.?powered|surge|lightning)\b"
    r"|^(?:in )?(?:si[sf]|is|i\.s\.|safety.related)$"
)
_OF_ITS_STATE = re.compile(rf"{_REMARK.pattern}|^(?:operat\w+ )?mode$")
_A_FACILITY = re.compile(r"(?:bypass|override|mos) (?:switch|facility)(?: fitted| provided| available)?")
_PARTIAL_TEST = re.compile(r"pv?st|partial stroke(?: test(?:ing)?)?")
_IN_DESIGN = re.compile(r"new|planned|proposed|future|design|ordered|purchased|delivered|commissioned|if[acdr]")
_ROUNDING = 0.005
_LONGEST_REMARK = 500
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
    "sc": re.compile(
        r"\b(?:sc|systematic capability)\b\D{0,20}[1-3]\b|\bsc[1-3]\b"
        r"|(?:up to|suitable for|certified(?: to| for)?|max\w*\.?) sil ?[1-3]\b|\bsil ?[1-3] capable"
    ),
    "test_coverage": re.compile(
        rf"(?:(?<!stroke )(?<!partial )(?<!diagnostic )test coverage|\bptc\b)\D{{0,30}}{_BELOW_ALL}"
    ),
    "useful_life": re.compile(r"(?:useful|service) life\D{0,30}\d"),
    "longest_test_interval": re.compile(
        r"max\w*\.? (?:proof.?)?test interval|test interval\D{0,30}(?:max|not exceed|at most)|tested at least"
    ),
}


def _if_so(key: str, text: str) -> Doubts:
    """What it comes to if that text gives the key."""
    if key == "sc" and (levels := _LEVELS.findall(text) or re.findall("[1-4]", text)):
        return Doubts(sc=int(min(levels)))
    return Doubts(type_b=True) if key == "type" else UNKNOWN


def _unused_keys(proposal: Proposal, *, of_tags: bool) -> Iterator[tuple[Column, re.Pattern[str], str]]:
    """Each column that may hold a key under another name, with the cells that would count, and the key."""
    for key, words in _TIMES.items():
        for column in proposal.spare(words, key):
            if any(_OF_TIME.search(text.lower()) for text in (column.title, *column.values[:20])):
                yield column, re.compile(r"\W*\d"), key
    # In an instrument list a bare SIL is the loop's.
    levels = proposal.spare(_CAPABILITY if of_tags else _LEVEL, "sc", even_if_taken=not of_tags)
    for column in proposal.spare(name="sc", even_if_taken=True):
        if column in levels:
            yield column, re.compile(r"\D*[1-3]"), "sc"
        elif not _OF_A_LOOP.search(title := folded(column.title)) and (not of_tags or _CERTIFICATE.search(title)):
            yield column, re.compile(rf".*{_LEVELS.pattern}", re.IGNORECASE), "sc"
    for column in proposal.spare(name="type"):
        yield column, _UNDER_TYPE if _ELEMENT.search(folded(column.title)) else _TYPE_B, "type"


def _doubt_remarks(proposal: Proposal, row: Row, name: str, columns: list[Column]) -> None:
    """A text on an entry's own row may give a key that the row leaves out."""
    texts = {column: folded(text) for column in columns if (text := row.cell(column.index)[:_LONGEST_REMARK])}
    for key, words in _IN_A_NOTE.items() if texts else ():
        for column, text in texts.items() if key not in proposal.settled and not proposal.cell(row, key) else ():
            if (found := words.search(text)) and (key != "type" or _TYPE_B.match(text.replace(":", ""))):
                proposal.doubt(f"column {column} is not used, and may be the {key}", row, _if_so(key, found[0]), name)


def doubt_rows(proposal: Proposal, rows: list[tuple[Row, str]], *, of_tags: bool) -> None:
    """Each row comes with the name of its entry."""
    unused, fractions = list(_unused_keys(proposal, of_tags=of_tags)), proposal.spare(_SFF)
    understood = [*proposal.spare(_UNDERSTOOD), *fractions, *(column for column, _, key in unused if key in _TIMES)]
    doubt_stray_figures(proposal, rows, lambda column, _: column in understood)
    remarks = [column for name, column in proposal.columns.items() if name in ("title", "notes")]
    remarks += proposal.spare(_REMARK)
    for row, name in rows:
        _doubt_remarks(proposal, row, name, remarks)
        for column, counts, key in unused:
            if counts.match(text := row.cell(column.index)):
                proposal.doubt(f"column {column} is not used, and may be the {key}", row, _if_so(key, text), name)
        for column in fractions:
            figure, is_band = _UP_TO.subn("", row.cell(column.index))
            if share := figure_in(figure):
                # Nothing is wrong with the table unless the rates give more, so this is no warning.
                margin = -_ROUNDING / 100 if is_band else _ROUNDING
                stated = Doubts(sff=(share / 100 if share > 1 else share) + margin)
                proposal.note_doubt(f"column {column} states a lower SFF than the rates give", row, stated, name)
        if proposal.struck(row).difference(REMARKS):
            proposal.doubt(STRUCK_THROUGH, row, about=name)


def _claims_no_detection(proposal: Proposal, row: Row) -> bool:
    return figure_in(proposal.cell(row, "lambda_dd")) == 0 and not proposal.cell(row, "partial_test.interval")


def doubt_qualifiers(proposal: Proposal, rows: list[tuple[Row, str]]) -> None:
    """The rates may hold only if such a column affirms them. An instrument that is still to be bought has them too."""
    notes = None if "notes" in proposal.settled else proposal.columns.get("notes")
    for column in filter(None, (*proposal.spare(), notes)):
        question = question_of(column)
        if only_sorts(question, _OF_THE_BUILD) or _A_FACILITY.fullmatch(question):
            continue
        found = None if column is notes else qualifier(proposal.table, column)
        for row, name in rows:
            text = folded(row.cell(column.index)[:_LONGEST_REMARK])
            if text in NOT_GIVEN or (_PARTIAL_TEST.fullmatch(question) and _claims_no_detection(proposal, row)):
                continue
            if found and row.number in found.objections and not _IN_DESIGN.fullmatch(text):
                proposal.doubt(found.doubt, row, about=name)
            elif not found and _OF_ITS_STATE.search(question) and (denies(text) or MULTIPLIES.search(text)):
                proposal.doubt(f"column {column} may say that it does not work as its rates assume", row, about=name)


def doubt_tests_per_time(proposal: Proposal, rows: list[tuple[Row, str]]) -> None:
    """0.25 tests a year are one in four years, and are read as one in a quarter of a year. From 1 up that is safe."""
    for key in ("proof_test", "partial_test.interval"):
        column = proposal.columns.get(key)
        if column and key not in proposal.mapping.units and _PER_TIME.search(folded(column.title)):
            for row, name in rows:
                if 0 < (figure_in(proposal.cell(row, key)) or 0) < 1:
                    proposal.doubt(f"column {column} is read as an interval, and may count the tests", row, about=name)


def doubt_blanks(proposal: Proposal, rows: list[tuple[Row, str]]) -> None:
    """A blank may mean "as above", as it does where merged cells were saved as CSV. A dash does not."""
    for key in filter(proposal.columns.__contains__, _RESTRICTS):
        column, above = proposal.columns[key], ""
        for row, name in rows:
            if row.cell(column.index):
                above = proposal.cell(row, key)
            elif _RESTRICTS[key].match(folded(above)) and _is_lenient(proposal, row, key):
                message = f"a blank in column {column} may mean as above, and is read as not given"
                proposal.doubt(message, row, _if_so(key, above), name)


def _is_lenient(proposal: Proposal, row: Row, key: str) -> bool:
    """Only a row with rates can give a type. Only one without has a device whose proof test would stand in."""
    has_rates = any(proposal.cell(row, name) for name in RATES)
    return {"type": has_rates, "sc": has_rates, "proof_test": not has_rates}.get(key, True)


def keys_in_notes(proposal: Proposal) -> Iterator[tuple[Row, str, Doubts]]:
    """Such as `Proof test coverage: 70 %` in the title block."""
    for row, text in notes_of(proposal):
        for key, words in _IN_A_NOTE.items():
            if found := words.search(text):
                yield row, key, replace(_if_so(key, found[0]), texts=(f"a note gives a {key}, which is not used",))


def doubt_notes(proposal: Proposal) -> None:
    for row, key, worst in keys_in_notes(proposal):
        if proposal.lacks(key):
            proposal.doubt(worst.texts[0], row, worst)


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
