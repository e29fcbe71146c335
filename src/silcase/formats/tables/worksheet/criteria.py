"""What a worksheet says of its own scales and limits. They are not applied, but a pass must hold by them too."""

import re
from collections.abc import Iterator, Mapping, Sequence
from math import ceil, inf, prod

from silcase.formats.tables.notes import notes_of
from silcase.formats.tables.proposal import Proposal
from silcase.formats.tables.sheet import Row
from silcase.formats.tables.table import folded
from silcase.formats.tables.worksheet.cells import rating_in
from silcase.formats.tables.worksheet.fields import AFTER
from silcase.formats.tables.worksheet.joining import Part
from silcase.formats.tables.worksheet.rates import Rated, tell_of_higher_rates
from silcase.formats.tables.worksheet.roles import looks_rated
from silcase.formats.tables.worksheet.short_scale import SHORT_SCALE, may_run_to_five
from silcase.formats.tables.worksheet.vocabulary import mentions_after, mentions_before, ratings_mentioned
from silcase.methods.fmeca.model import RATINGS, FailureMode, Scales

_RANGE = re.compile(r"(?<![\w.])[01] ?(?:[-–—~…]|to|\.{2,3}) ?(\d+)\b")
_LIMIT = r"(?:threshold|limit|cut-?off|acceptable|allowed|allowable)"
_NAMED_LIMIT = re.compile(rf"(?:\brpn\W+(?:action )?{_LIMIT}|{_LIMIT}\W+(?:for |of )?rpn)\D{{0,15}}(\d{{2,3}})\b")
_RULE = re.compile(
    r"\brpns?(?: values?| is)? ?(?:(>=|≥)|>|above|over|(?:greater|higher) than|exceed\w*) ?(\d{2,3})\b"
    r"[^\d;]{0,40}?(?:must|shall|mandatory|(?<!no action )(?<!not )requir|unacceptable|not acceptable)"
)
_KIND_OF_HARM = re.compile(r"(?:safety|health|hse|people|personnel|environment(?:al)?)(?: impact| consequences?)?")
_ACCEPTANCE = re.compile(r"\b(?:acceptab|tolerab)")
_UNACCEPTABLE = re.compile(r"(?:unacceptable|intolerable|not acceptable)\W*$", re.IGNORECASE)
_NO = re.compile(rf"no?$|{_UNACCEPTABLE.pattern}", re.IGNORECASE)


def _final(mode: FailureMode) -> dict[str, int]:
    """Its ratings after any action."""
    return {name: rating for name in RATINGS if (rating := getattr(mode.action, name, None) or getattr(mode, name))}


def _tell_of_rank(proposal: Proposal, message: str, row: Row, ratings: Mapping[str, int], scales: Scales) -> None:
    """Only if the rank could be high. A rating that is missing may come from a rate."""
    rank = prod(ratings.get(name, scales.maximum) for name in RATINGS)
    if scales.risk_matrix or rank * max([1, *scales.severity_weights.values()]) > scales.high:
        proposal.warn(message, row, hides=rank)


def _tell_of_shorter_scales(proposal: Proposal, rated: Rated, scales: Scales, *, are_doubled: bool) -> None:
    ranges = {name: _RANGE.findall(proposal.columns[name].title) for name in RATINGS if name in proposal.columns}
    tops = {name: top for name, found in ranges.items() if 1 < (top := max(map(int, found), default=0)) < 10}
    if not tops or scales.maximum_stated or scales.risk_matrix:
        return
    if min(tops.values()) >= SHORT_SCALE and are_doubled:
        return  # The question `scale` asks this.
    message = "by their headers the ratings end below 10, and the thresholds may be meant for a scale to 10"
    for row, mode in (each for each in rated if each[1].detection):
        ratings = {name: min(ceil(10 * rating / tops.get(name, 10)), 10) for name, rating in _final(mode).items()}
        _tell_of_rank(proposal, message, row, ratings, scales)


def _tell_of_graver_severities(proposal: Proposal, rated: Rated, scales: Scales) -> None:
    """Of a mode's severities, such as for the plant and for the user, the highest counts [AIAG-VDA]."""
    for column in proposal.spare(name="severity", even_if_taken=True):
        is_of_a_time = mentions_after(column.title) or mentions_before(column.title)
        is_severity = ratings_mentioned(column.title) == {"severity"} or _KIND_OF_HARM.fullmatch(folded(column.title))
        if is_severity and looks_rated(column) and not is_of_a_time:
            for row, mode in rated:
                other, final = rating_in(row.cell(column.index)), _final(mode)
                if mode.severity and other > mode.severity == final["severity"]:
                    message = f"column {column} is not used, and gives a higher severity"
                    _tell_of_rank(proposal, message, row, final | {"severity": other}, scales)


def _limits(proposal: Proposal) -> Iterator[int]:
    """The highest RPN that each note allows."""
    for _, text in notes_of(proposal):
        yield from map(int, _NAMED_LIMIT.findall(text))
        yield from (int(limit) - bool(includes) for includes, limit in _RULE.findall(text))


def _tell_of_stricter_limits(proposal: Proposal, rated: Rated, scales: Scales) -> None:
    if (limit := min(_limits(proposal), default=inf)) < scales.high:
        for row in (row for row, mode in rated if prod(_final(mode).values()) > limit):
            proposal.warn(f"a note allows no RPN above {limit}, and that limit is not applied", row, hides=inf)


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


def tell_of_own_criteria(parts: Sequence[Part], scales: Scales) -> None:
    """`parts` have been joined, so each mode has its action from whichever table gives it."""
    are_doubled = may_run_to_five(mode for part in parts for _, mode in part.modes)
    for part in parts:
        proposal, rows = part.proposal, {row.number: row for row in part.proposal.table.body}
        rated = [(rows[number], mode) for number, mode in part.modes]
        _tell_of_shorter_scales(proposal, rated, scales, are_doubled=are_doubled)
        _tell_of_graver_severities(proposal, rated, scales)
        _tell_of_stricter_limits(proposal, rated, scales)
        _tell_of_own_verdicts(proposal, rated)
        tell_of_higher_rates(proposal, rated)
