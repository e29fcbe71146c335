"""A diagnostic earns its coverage only if it exists, is in use, and runs by itself while the device works."""

import re
from collections.abc import Iterator, Sequence

from silcase.formats.tables.answers import NO, Qualifier, denies, only_sorts, qualifier, question_of
from silcase.formats.tables.doubts import Doubts
from silcase.formats.tables.fmeda.columns import FLAGS, PATTERNS, is_off_line
from silcase.formats.tables.fmeda.doubts import ModesOfRow
from silcase.formats.tables.proposal import Proposal
from silcase.formats.tables.table import DITTO, NOT_GIVEN, Column, folded

_MECHANISM = re.compile(
    r"(?<!failure )mechanism|^(?:diagnos\w+|detection|sm)(?: measures?| methods?| means| tests?| description| name)?"
    r"(?:\(s\))?$|detection (?:method|means)|(?:means|method) of|detected by$|how detected|safety measure"
    r"|diagnos\w+ (?:implemented|in place|available|used)"
)
_WHETHER_DIAGNOSED = re.compile(r"(?:safety )?mechanism|diagnos\w+|detection|sm")
_NAMES_NONE = re.compile(
    r"^(?:none|no(?: diagnostics?| detection)?|n/a|[-–—])\W*$|planned|proposed|not implemented|\btb[dc]\b"
)
"""The name of a mechanism is free text, so it cannot be held to a list of sound ones."""
_TIMING = re.compile(
    r"^(?:(?:diagnos\w+|sm|mechanism|test|execution) )+(?:interval|frequency|timing|period|schedule)\b"
    r"|^(?:execution|executed|when\b.*|periodicity|timing)$"
)
_ON_LINE = re.compile(r"contin|cyclic|periodic|run.?time|on.?line|real.?time|permanent|always|\bscan|^\W*\d")
_UNDETECTED = re.compile(r"(?:un|not )detect(?:ed|able)")
_NOT_ACHIEVED = re.compile(r"target|\bmax|achievable|requir|planned|desired|undetected|\b(?:1|100 ?%?) ?- ?dc\b")
_BY_OTHER_MEANS = re.compile(r"\b(?:tests?|testing|t1|years?|operators?|maintenance|manual\w*|visual\w*|demand)\b")
_BY_ITSELF = re.compile(r"diagnos|\bdcd?\b|self|auto|built.?in|mechanism|on.?line|contin|cyclic|run.?time|pulse")
_OF_LATENT_FAULTS = re.compile(r"latent|\bmpf|\blf\b|(?:multi|multiple|dual).?point")
_OF_A_DIAGNOSTIC = re.compile(
    r"\b(?:sm|mechanisms?|diagnos\w+|dc|enabled|implemented|used|activ\w+|status|fault (?:injection|simulation))\b"
)
_SORTS_PARTS = re.compile(
    r"^(?:sm[dt]|wetted(?: part)?|wear(?:ing)? part|spare(?: part)?|rohs|aec.?q\d*|permanent|transient"
    r"|(?:sm )?(?:implemented )?in (?:hw|sw|hardware|software)|external leak(?:age)?)$"
)


def _is_denied(mechanism: str) -> bool:
    clauses = re.split(r" ?[(,;] ?| [–-] ", mechanism)
    return mechanism in NO or bool(_NAMES_NONE.search(mechanism)) or any(map(denies, clauses))


def _may_be_no_diagnostic(proposal: Proposal) -> Iterator[Column]:
    """In a table of devices, `Test coverage` is that of the proof test."""
    for name in sorted({"dc", "detected"}.intersection(proposal.columns) - proposal.settled):
        title = folded(proposal.columns[name].title)
        if _BY_OTHER_MEANS.search(title) and not _BY_ITSELF.search(title):
            yield proposal.columns[name]


def _qualifiers(proposal: Proposal, columns: Sequence[Column]) -> Iterator[Qualifier]:
    for column in columns:
        field, question = PATTERNS.field_of(column.title), question_of(column)
        # These have rules of their own.
        if field in FLAGS or field in proposal.settled or is_off_line(question) or only_sorts(question, _SORTS_PARTS):
            continue
        if found := qualifier(proposal.table, column):
            is_named = _WHETHER_DIAGNOSED.fullmatch(question)
            yield from () if is_named else (found,)


def doubt_diagnostics(proposal: Proposal, rows: Sequence[ModesOfRow]) -> float:
    """Gives the rate that counts as detected or safe, and that the sheet's own words put in doubt."""
    spare = [each for each in proposal.spare() if not _OF_LATENT_FAULTS.search(folded(each.title))]
    # Of several with one header, the first is for the single faults. A second is for the latent ones.
    spare = list({folded(each.title): each for each in reversed(spare)}.values())[::-1]
    mechanisms = [each for each in spare if _MECHANISM.search(question_of(each))]
    timings = [each for each in spare if _TIMING.search(folded(each.title))]
    coverage = proposal.columns.get("dc") if "dc" not in proposal.settled else None
    unachieved = [coverage] if coverage and _NOT_ACHIEVED.search(folded(coverage.title)) else []
    unachieved += _may_be_no_diagnostic(proposal)
    qualifiers, disputed = list(_qualifiers(proposal, spare)), 0.0
    texts = dict.fromkeys((*mechanisms, *timings), "")
    for read in rows:
        for column in texts:
            texts[column] = texts[column] if (text := folded(read.row.cell(column.index))) in DITTO else text
        names = [each for each in mechanisms if texts[each]]
        denials = [each for each in names[:1] if _is_denied(texts[each])]
        denials += [each for each in (*names, *timings) if is_off_line(texts[each])]
        denials += [each for each in timings if texts[each] not in NOT_GIVEN and not _ON_LINE.search(texts[each])]
        denials += [each for each in spare if _UNDETECTED.fullmatch(folded(read.row.cell(each.index)))]
        detected = sum(mode.rate - mode.undetected for mode in read.modes if mode.effect == "dangerous")
        doubts = [(detected, f"column {each} may deny the diagnostic coverage") for each in denials + unachieved]
        for each in (each for each in qualifiers if read.row.number in each.objections):
            is_narrow = _OF_A_DIAGNOSTIC.search(question_of(each.column)) or not read.row.cell(each.column.index)
            doubts.append((detected if is_narrow else sum(m.rate - m.undetected for m in read.modes), each.doubt))
        rate, text = max(doubts, key=lambda each: each[0], default=(0.0, ""))
        if rate:
            proposal.doubt(text, read.row, Doubts(rate=rate))
            disputed += rate
    return disputed
