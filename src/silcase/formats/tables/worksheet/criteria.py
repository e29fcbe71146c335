"""What a worksheet says of its own scales and limits. They are not applied, but a pass must hold by them too."""

import re
from collections.abc import Collection, Iterable, Iterator, Sequence
from math import inf, prod
from typing import Any

from silcase.core.units import Hours, tidy
from silcase.formats.tables.notes import notes_of
from silcase.formats.tables.proposal import Proposal
from silcase.formats.tables.reading import Reading
from silcase.formats.tables.table import folded
from silcase.formats.tables.worksheet.cells import rating_in
from silcase.formats.tables.worksheet.columns import is_export
from silcase.formats.tables.worksheet.criticality import tell_of_worse_groups
from silcase.formats.tables.worksheet.effects import tell_of_graver_effects
from silcase.formats.tables.worksheet.fields import AFTER
from silcase.formats.tables.worksheet.frequencies import tell_of_higher_occurrences
from silcase.formats.tables.worksheet.joining import Part
from silcase.formats.tables.worksheet.rates import Rated, tell_of_higher_rates
from silcase.formats.tables.worksheet.roles import looks_rated
from silcase.formats.tables.worksheet.short_scale import SHORT_SCALE, may_run_to_five
from silcase.formats.tables.worksheet.spans import carried_down, spanned_rows
from silcase.formats.tables.worksheet.stakes import Stakes, failing_rank, final_ratings, stretched, with_severity
from silcase.formats.tables.worksheet.stated_limits import limits_in_columns, limits_in_legend, limits_in_note
from silcase.formats.tables.worksheet.stated_scales import Top, tops_in_headers, tops_in_legend, tops_in_note
from silcase.formats.tables.worksheet.vocabulary import mentions_after, mentions_before, names_legend, ratings_mentioned
from silcase.methods.fmeca.model import RATINGS, Scales

_LONGEST_NOTE = 2000
_KIND_OF_HARM = re.compile(r"(?:safety|health|hse|people|personnel|environment(?:al)?)(?: impact| consequences?)?")
_ACCEPTANCE = re.compile(r"\b(?:acceptab|tolerab)")
_PRIORITY = re.compile(r"\bap\b|\baction priority")
_UNACCEPTABLE = re.compile(r"(?:unacceptable|intolerable|not acceptable)\W*$", re.IGNORECASE)
_NO = re.compile(rf"no?$|{_UNACCEPTABLE.pattern}", re.IGNORECASE)


def _tell_of_shorter_scales(stakes: Stakes, rated: Rated) -> None:
    message = "the worksheet says that its ratings end below 10, and the thresholds may be meant for a scale to 10"
    for row, mode in rated:
        if rank := failing_rank(stretched(mode, stakes.tops), stakes.scales):
            stakes.proposal.warn(message, row, hides=rank)


def _tell_of_graver_severities(stakes: Stakes, rated: Rated) -> None:
    """Of a mode's severities, such as for the plant and for the user, the highest counts [AIAG-VDA]."""
    for column in stakes.proposal.spare(name="severity", even_if_taken=True):
        is_of_a_time = mentions_after(column.title) or mentions_before(column.title)
        is_severity = ratings_mentioned(column.title) == {"severity"} or _KIND_OF_HARM.fullmatch(folded(column.title))
        if is_severity and looks_rated(column) and not is_of_a_time:
            for row, mode, text in carried_down(rated, column, lambda mode: (mode.component, mode.failure)):
                other, final = rating_in(text), final_ratings(mode, stakes.scales)
                if mode.severity and other > mode.severity == final["severity"]:
                    message = f"column {column} is not used, and gives a higher severity"
                    stakes.tell(message, row, mode, with_severity, other)


def _tell_of_stricter_limits(stakes: Stakes, rated: Rated) -> None:
    message = f"a note allows no RPN above {stakes.limit}, and that limit is not applied"
    for row, mode in rated if stakes.limit < inf else ():
        if prod(final_ratings(mode, stakes.scales).values()) > stakes.limit:
            stakes.proposal.warn(message, row, hides=inf)


def _tell_of_other_doubts(stakes: Stakes, stretch: float) -> None:
    """What is in doubt for another reason must meet the worksheet's criteria too."""
    most = max((hides for _, hides in stakes.proposal.warnings if hides <= stakes.scales.high), default=0)
    if most > stakes.limit or most * stretch > stakes.scales.high:
        stakes.proposal.warn("what is in doubt may be high by the worksheet's own scales or limit", hides=inf)


def _tell_of_own_verdicts(proposal: Proposal, rated: Rated) -> None:
    """A verdict to the left of a mode's ratings after the action is that from before it."""
    asked = proposal.spare(_ACCEPTANCE)
    start = min((proposal.columns[name].index for name in AFTER if name in proposal.columns), default=inf)
    for column in proposal.spare():
        words = _NO if column in asked else _UNACCEPTABLE
        for row, mode in (each for each in rated if words.match(each[0].cell(column.index))):
            is_rated_again = any(getattr(mode.action, name, None) for name in RATINGS)
            is_overtaken = any(row.cell(later.index) for later in asked if later.index > column.index)
            if not is_overtaken and not (is_rated_again and column.index < start):
                proposal.warn(f"by column {column} the risk is not acceptable", row, hides=inf)


def _tell_of_high_priorities(stakes: Stakes, rated: Rated) -> None:
    """The priority H calls for an action or a written reason, whatever the RPN [AIAG-VDA]."""
    for column in () if is_export(stakes.proposal.table) else stakes.proposal.spare(_PRIORITY):
        for row, mode in (each for each in rated if folded(each[0].cell(column.index)) in ("h", "high")):
            if not mode.has_action or (mode.action and mode.action.text in stakes.given_up):
                stakes.proposal.warn(f"by column {column} the priority is high, and there is no action", row, hides=inf)


def _notes_beside(proposal: Proposal) -> Iterator[str]:
    """Those of a legend that shares its rows with the modes."""
    for column in proposal.free:
        if not column.title or names_legend(column.title) or 2 * len(column.values) < len(proposal.table.sample):
            yield from (text[:_LONGEST_NOTE] for text in (column.title, *column.values))


def _read_asides(reading: Reading[Any]) -> tuple[list[int], list[Top], list[str]]:
    """The limits and the ends of scales that the notes and legends of the whole file state, and their own words."""
    written = [text for each in reading.used for text in _notes_beside(each)]
    notes = list(map(tidy, written))
    limits = [limit for each in reading.used for limit in limits_in_columns(each)]
    tops: list[Top] = []
    for sheet in reading.sheets:
        modes: set[int] = set()
        for each in (each for each in reading.used if each.table.sheet is sheet):
            modes |= {row.number for row in (*each.table.header, *each.table.body)} - dict(each.left_out).keys()
        rows = [row for row in sheet.rows if row.number not in modes]
        texts = (" ".join(filter(None, row.cells)) for row in rows)
        notes += (tidy(text[:_LONGEST_NOTE]) for text in (*texts, *sheet.prose))
        written += (text[:_LONGEST_NOTE] for text in (*("|".join(filter(None, r.cells)) for r in rows), *sheet.prose))
        limits += limits_in_legend(rows)
        tops += tops_in_legend(rows, sheet.name)
    for text in set(notes):
        limits += limits_in_note(text)
        tops += tops_in_note(text)
    return limits, tops, written


def _fitting(tops: Iterable[Top], parts: Sequence[Part]) -> list[Top]:
    """A scale is not the one in use if a rating is beyond it."""
    modes = [mode for part in parts for _, mode in part.modes]
    highest = {name: max((getattr(mode, name) or 0 for mode in modes), default=0) for name in RATINGS}
    return [(name, top) for name, top in tops if 0 < highest[name] <= top]


def _short_tops(part: Part, of_the_file: Sequence[Top]) -> dict[str, int]:
    """A header counts before the notes, and of these the shortest scale."""
    own = _fitting((top for _, text in notes_of(part.proposal) for top in tops_in_note(text)), [part])
    tops = dict(sorted((*own, *of_the_file), reverse=True)) | dict(tops_in_headers(part.proposal))
    return {name: top for name, top in tops.items() if 1 < top < 10}


def tell_of_own_criteria(
    reading: Reading[Any], parts: Sequence[Part], scales: Scales, time: Hours | None, given_up: Collection[str]
) -> None:
    """`parts` have been joined, so each mode has its action from whichever table gives it."""
    has_own_scale = scales.maximum_stated or scales.risk_matrix
    are_doubled = not has_own_scale and may_run_to_five(mode for part in parts for _, mode in part.modes)
    limits, tops, asides = _read_asides(reading)
    noted = _fitting(tops, parts)
    limit = min((each for each in limits if each < scales.high), default=inf)
    for part in parts:
        proposal, rows = part.proposal, spanned_rows(part.proposal.table)
        rated = [(rows[number], mode) for number, mode in part.modes]
        stated = {} if has_own_scale else _short_tops(part, noted)
        ends = dict.fromkeys(RATINGS if are_doubled else (), SHORT_SCALE) | stated
        stakes = Stakes(proposal, scales, limit, ends, time, given_up)
        # The question `scale` asks about a scale to 5.
        is_short = bool(stated) and not (are_doubled and min(stated.values()) >= SHORT_SCALE)
        _tell_of_other_doubts(stakes, prod(10 / top for top in stakes.tops.values()) if is_short else 1)
        _tell_of_shorter_scales(stakes, rated if is_short else ())
        _tell_of_graver_severities(stakes, rated)
        _tell_of_stricter_limits(stakes, rated)
        _tell_of_own_verdicts(proposal, rated)
        _tell_of_high_priorities(stakes, rated)
        tell_of_graver_effects(stakes, rated)
        tell_of_worse_groups(stakes, rated, asides)
        tell_of_higher_occurrences(stakes, rated)
        tell_of_higher_rates(proposal, rated)
