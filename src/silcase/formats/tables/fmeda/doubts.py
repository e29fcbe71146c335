"""What an FMEDA leaves open: figures that are not read, and modes that may not belong to it."""

import re
from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

from silcase.core.units import PerHour, tidy
from silcase.formats.tables.answers import NO
from silcase.formats.tables.doubts import Doubts
from silcase.formats.tables.fmeda.columns import JUDGEMENTS, PATTERNS, RATES, SORTED_RATES, effect_in, is_off_line
from silcase.formats.tables.notes import notes_of
from silcase.formats.tables.proposal import Proposal
from silcase.formats.tables.sheet import Row
from silcase.formats.tables.table import NOT_GIVEN, Column, as_name, figure_in, folded, qualified_figure_in
from silcase.formats.tables.units import Unit, rate_under, unit_in
from silcase.formats.tables.unread import Look
from silcase.methods.hardware.fmeda import Fmeda, PartMode

_DESIGNATOR = re.compile(r"[a-z]{1,4}\d+")
_LEADING_DESIGNATOR = re.compile(r"(?!SIL)[A-Z]{1,3}\d{1,4}[A-Za-z]?\b")
_RUN = re.compile(r"([A-Z]{1,3})(\d{1,4})(?: ?(?:[-–…]|\.{2,3}|to) ?(?:\1)(\d{1,4}))?")
_TIMES = re.compile(r"\([x×] ?(\d+)\)|\((\d+) ?(?:[x×]|off|pcs)\)|^(\d+) ?[x×] (?=[^\W\d]{2})|(?<=\D) [x×] ?(\d+)$")
_OF_OTHER_PARTS = re.compile(r"mechanism|diagnos|detect|effect|affect|safety|requirement|test|\bpins?\b|\bnets?\b")
_SAFE_SHARE = r"safe(?: faults?)?(?: fraction| share| portion)?"
DIVIDES = re.compile(rf"^(?!.*detect)(?:.*\b(?:dangerous|unsafe)\b|(?:λ|lambda)[ _]?d\b|\W*{_SAFE_SHARE}\W*$)")
TEST_COVERAGE = re.compile(r"^(?=.*proof.?test).*(?:cover|detect|reveal|\bf[io]u?nd|testable)|\bptc\b")
_TOTAL_LABEL = re.compile(r"^(?:total|overall|sum of|σ) ?")
_NO_RESULT = re.compile(r"target|limit|budget|requir|allow|max")
_SFF = re.compile(r"(?:(?:total|overall) )?(?:sff|safe failure fraction)(?:\W+sff)?\W*")
_AGREEMENT, _SFF_ROUNDING = 0.05, 0.005


class ModesOfRow(NamedTuple):
    proposal: Proposal
    row: Row
    modes: Sequence[PartMode]
    whole: PerHour = 0.0
    """The rate of its part with all its modes, if that is known."""


def _may_be_mode(texts: Sequence[str], figures: Sequence[float]) -> bool:
    has_share = len(figures) > 1 and (len(texts) > 2 or any(0 < each < 1 for each in figures))
    return len(texts) > 1 and (has_share or any(len(text) > 1 and effect_in(text) for text in texts[1:]))


LOOK = Look(PATTERNS.headers, "an FMEDA", ("part", "failure"), RATES, _may_be_mode)


def designator(name: str) -> str:
    """That with which a part's name begins, if any."""
    return found[0] if (found := _LEADING_DESIGNATOR.match(name)) else ""


def times_in(name: str) -> int:
    """The count in a name such as `Relay (8x)`, or else 1."""
    return max(1, int(max(found.groups("")))) if (found := _TIMES.search(name)) else 1


def parts_named(name: str) -> int:
    """How many parts a name lists or counts.

    >>> [parts_named(name) for name in ("R1, R2", "R1-R8, C3", "K1 relay", "U1 LM317", "R1-2")]
    [2, 9, 1, 1, 1]
    """
    runs = [_RUN.fullmatch(each.strip()) for each in re.split(r"[,;/&+\n]|\band\b", name)]
    return max(times_in(name), sum(abs(int(run[3] or run[2]) - int(run[2])) + 1 for run in runs if run))


def listing_columns(proposal: Proposal) -> list[Column]:
    """The unused columns in which a cell such as `K1-K8` may list the parts of its row."""
    return [each for each in proposal.spare() if not _OF_OTHER_PARTS.search(folded(each.title))]


def parts_listed(text: str) -> int:
    """Of a cell that holds nothing but designators. Safety mechanisms and goals are numbered alike.

    >>> [parts_listed(text) for text in ("K1-K8", "R1, R2", "SM1, SM2", "R1, R2, if fitted")]
    [8, 2, 1, 1]
    """
    runs = [_RUN.fullmatch(each.strip()) for each in re.split("[,;]", text)]
    return parts_named(text) if all(run and run[1] not in ("SM", "SG", "SIL") for run in runs) else 1


def _dangerous_by(column: Column, read: ModesOfRow, unit: Unit) -> float:
    """The rate that a column of dangerous rates, or of dangerous or safe shares, makes dangerous in a row."""
    text, title = read.row.cell(column.index), folded(column.title)
    if not (figure := figure_in(text)):
        return 0.0
    if unit_in("rate", title) or re.search(r"λ|lambda|\brate", title):
        return rate_under(title, text, unit) or 0.0
    share = min(figure / 100 if figure > 1 else figure, 1.0)
    return sum(mode.rate for mode in read.modes) * (share if re.search("dangerous|unsafe", title) else 1 - share)


def doubt_unused_divisions(proposal: Proposal, rows: Sequence[ModesOfRow], unit: Unit) -> float:
    """A column such as `Dangerous (%)` may make more dangerous than the effects do. Gives the rate in dispute."""
    columns, disputed = proposal.spare(DIVIDES), 0.0
    for read in rows if columns else ():
        stated, column = max(((_dangerous_by(each, read, unit), each) for each in columns), key=lambda pair: pair[0])
        counted = sum(mode.rate for mode in read.modes if mode.effect == "dangerous")
        if stated > (1 + _AGREEMENT) * counted:
            message = f"column {column} is not used, and makes more of a mode dangerous"
            proposal.doubt(message, read.row, Doubts(rate=stated - counted))
            disputed += stated - counted
    return disputed


def doubt_other_effects(proposal: Proposal, rows: Sequence[ModesOfRow]) -> float:
    """A column that is known only by its cells may judge the modes for another use. Gives the rate in dispute."""
    spare, disputed = proposal.spare(name="effect", even_if_taken=True), 0.0
    columns = [each for each in spare if all(effect_in(text) or text.lower() in NOT_GIVEN for text in each.values)]
    for read in rows if columns else ():
        effects = {effect_in(read.row.cell(each.index)): each for each in columns}
        column = effects.get("undetected") or effects.get("dangerous")
        spared = (mode for mode in read.modes if "undetected" in effects or mode.effect != "dangerous")
        if column and (rate := sum(mode.rate - mode.undetected for mode in spared)):
            proposal.doubt(f"column {column} is not used, and gives a mode a worse effect", read.row, Doubts(rate=rate))
            disputed += rate
    return disputed


def doubt_worded_coverages(proposal: Proposal, rows: Sequence[ModesOfRow]) -> float:
    """An unused column may give less coverage than is credited. Gives the rate in dispute."""
    spare, disputed = proposal.spare(name="dc", even_if_taken=True), 0.0
    columns = [each for each in spare if gives_coverage(each) and not is_off_line(tidy(each.title))]
    for read in rows if columns else ():
        dangerous = [mode for mode in read.modes if mode.effect == "dangerous"]
        stated = [each for each in columns if read.row.cell(each.index).lower() not in NOT_GIVEN]
        if proposal.cell(read.row, "dc"):  # Words beside a figure only name it.
            stated = [each for each in stated if qualified_figure_in(read.row.cell(each.index)) is not None]
        if stated:
            column = min(stated, key=lambda each: _least_coverage(read.row.cell(each.index)))
            least = _least_coverage(read.row.cell(column.index))
            if missed := sum(mode.rate * (mode.coverage - least) for mode in dangerous if mode.coverage > least + 1e-9):
                message = f"column {column} is not used, and gives less coverage than is credited"
                proposal.doubt(message, read.row, Doubts(rate=missed))
                disputed += missed
    return disputed


def gives_coverage(column: Column) -> bool:
    field = PATTERNS.field_of(column.title)
    return field == "dc" or (field == "detected" and any("%" in text for text in (column.title, *column.values)))


def _least_coverage(text: str) -> float:
    """That which a text vouches for.

    >>> [_least_coverage(text) for text in ("Low (60 %)", "≥ 90%", "60-90 %", "< 60 %", "High")]
    [0.6, 0.9, 0.6, 0.0, 0.0]
    """
    if share := figure_in(text):
        return min(share / 100 if share > 1 else share, 1.0)
    numbers = [float(each.replace(",", ".")) for each in re.findall(r"\d+(?:[.,]\d+)?", text)]
    return min(*numbers, 100) / 100 if numbers and "%" in text and not re.search("[<≤]", text) else 0.0


def doubt_stated_sff(proposal: Proposal, whole: Fmeda) -> None:
    """A lower SFF than the modes give shows that the sheet counts them otherwise. Several are those of its blocks."""
    stated = [(row, figure_in(text)) for row, label, text in _labelled(proposal) if _SFF.fullmatch(tidy(label))]
    if len({share for _, share in stated}) == 1 and (share := stated[0][1]):
        most = (share / 100 if share > 1 else share) + _SFF_ROUNDING
        if most < (whole.sff or 0.0):
            proposal.doubt("a note states a lower SFF than the modes give", stated[0][0], Doubts(sff=most))


def doubt_test_coverage(proposal: Proposal, rows: Sequence[ModesOfRow]) -> None:
    """A device's proof test is perfect unless the study says otherwise, which such a column may contradict."""
    for column in proposal.spare(TEST_COVERAGE):
        for read in (each for each in rows if any(mode.undetected for mode in each.modes)):
            text = read.row.cell(column.index)
            if text.casefold() in NO or figure_in(text) not in (None, 1, 100):
                proposal.doubt(f"column {column} is not used, and may give the device a test_coverage", read.row)


def _labelled(proposal: Proposal) -> Iterator[tuple[Row, str, str]]:
    """Each text of a note, with the one that follows it."""
    for row, _ in notes_of(proposal):
        parts = [part.strip() for cell in row.cells for part in re.split("[:=]", cell) if part.strip()]
        yield from ((row, label, text) for label, text in pairwise(parts))


def totals_in_notes(proposal: Proposal) -> Iterator[tuple[Row, PerHour]]:
    """Each λDU that a title block or a summary states with its unit, such as `Total λDU (FIT): 600`."""
    for row, label, text in _labelled(proposal):
        name = _TOTAL_LABEL.sub("", tidy(label))
        is_total = PATTERNS.field_of(name) == "lambda_du" and not _NO_RESULT.search(name)
        if is_total and (total := rate_under(label, text, Unit())) is not None:
            yield row, total


def _worst_first(read: ModesOfRow) -> tuple[float, float]:
    return -sum(mode.undetected for mode in read.modes), sum(mode.rate for mode in read.modes)


def _merged_rates(rows: Sequence[ModesOfRow]) -> list[ModesOfRow]:
    """The rows in which the rate of the mode is a cell that is merged with the one above."""
    lent = {proposal: proposal.table.lent() for proposal in {read.proposal for read in rows}}

    def is_merged(proposal: Proposal, row: Row) -> bool:
        is_judged = not proposal.columns.keys().isdisjoint(JUDGEMENTS)
        own = ("mode_rate" if "mode_rate" in proposal.columns else "failure",) if is_judged else SORTED_RATES
        merged = lent[proposal].get(row.number, {})
        return any(proposal.columns[name].index in merged for name in own if name in proposal.columns)

    return [read for read in rows if is_merged(read.proposal, read.row)]


def doubt_idle_modes(rows: Sequence[ModesOfRow], whole: Fmeda) -> None:
    """A row that is struck through, or repeats another, can only raise λDU. But it may lend the device its SFF."""
    seen, idle = set(), []
    for read in sorted(rows, key=_worst_first):
        part, failure = as_name(read.modes[0].part), as_name(read.modes[0].failure)
        if (part, failure) in seen or read.proposal.struck(read.row) & {"part", "failure"}:
            idle.append(read)
        elif failure and _DESIGNATOR.fullmatch(part):  # Many parts may be called `Resistor`, but only one `R1`.
            seen.add((part, failure))
    left_out = {id(mode) for read in idle for mode in read.modes}
    for read in _merged_rates(rows):
        if flattering := {id(mode) for mode in read.modes if mode.undetected < mode.rate * (1 - (whole.sff or 0.0))}:
            idle += [] if flattering <= left_out else [read]
            left_out |= flattering
    sff = Fmeda(tuple(mode for mode in whole.modes if id(mode) not in left_out)).sff or 0.0
    if sff < (whole.sff or 0.0) - 1e-9:
        for read in sorted(idle, key=lambda read: read.row.number):
            read.proposal.doubt("modes that are repeated or struck through raise the SFF", read.row, Doubts(sff=sff))
