"""Notices an action that the worksheet itself declines, puts off or gives up, and that would still earn a pass."""

import re
from collections.abc import Sequence
from dataclasses import replace
from math import inf, prod
from typing import Any

from silcase.formats.tables.proposal import Proposal
from silcase.formats.tables.reading import Reading
from silcase.formats.tables.sheet import Row
from silcase.formats.tables.table import Column, folded, is_number
from silcase.formats.tables.worksheet.cells import NOT_RATED
from silcase.formats.tables.worksheet.columns import is_export
from silcase.formats.tables.worksheet.spans import spanned_rows
from silcase.formats.tables.worksheet.stakes import failing_rank
from silcase.methods.fmeca.analysis import analyse_fmeca
from silcase.methods.fmeca.model import LEVELS, RATINGS, FailureMode, Fmeca, Scales
from silcase.methods.fmeca.ratings import occurrence_of

_STATUS = re.compile(
    r"\b(?:status|progress|decision|disposition)\b|^(?!.*\b(?:safe|operat\w+|fail\w*|fault|output) state).*\bstate\b"
)
_UNDECIDED = (
    r"(?:decision|approval) (?:is )?(?:pending|outstanding)|(?:pending|awaiting) (?:\w+ )?(?:decision|approval)"
)
_GIVEN_UP = re.compile(
    r"(?<!auto[- ])(?<!automatic )reject(?!s \w| (?:station|bin|gate))|cancel|discard|declin|withdrawn|abandon|dropped"
    rf"|verworfen|abgelehnt|risk accepted|accept(?:ed)? risk|obsolete|{_UNDECIDED}|^failed$"
    r"|not (?:to be )?(?:implemented|approved|accepted|adopted|feasible|pursued|done|effective|required|needed|funded)"
    r"|\b(?:no|without) (?:action(?!s? (?:outstanding|open|remain))|budget|funding)|won.?t |will not "
    r"|\bhold\b|\bdefer|postpon|suspend|shelved|parked|paused|ineffective|zurückgestellt"
)
_TAKEN = re.compile(r"(?:action|measure)s? (?:taken|implemented)")
_APPROVAL = re.compile(
    r"^(?!.*\brisk).*\b(?:approved|accepted|adopted|agreed|implemented|in place|done|completed?|effective)\b"
)
_VERIFICATION = re.compile(r"\b(?:verif|validat|effectiveness)")
_FAILED = re.compile(r"^(?:fail(?:ed)?|nok|not ok|not passed|(?:not |in)effective)(?:$|[,;.:]| [-–—(])")
_OF_ONE_KIND = re.compile(r"\b(?:prevent|detect|correct)\w* actions?$")
_NO = re.compile(r"^(?:no?|not yet|false|nein|[✗✘❌])(?:$|[,;.(]| [-–—(])")
_SAYS_WHAT_IS_DONE = re.compile(r"action|measure|mitigation|recommend|control|safeguard|barrier|protection")
_ABOUT_ACTIONS = re.compile(r"action|measure|mitigation|remark|comment|\bnotes?\b")
_STARTS = r"(?:^|[-–—,.:;(] ?)(?:(?:the )?action )?(?:was |is )?"
_ENDS = r"(?=$| ?[-–—,.:;()]| (?:by|as|because|due|on|at|in)\b)"
_SAID_TO_BE_GIVEN_UP = re.compile(
    rf"{_STARTS}(?:rejected|cancell?ed|declined|withdrawn|abandoned|verworfen|abgelehnt"
    rf"|not (?:to be )?(?:implemented|approved|adopted|feasible|pursued|done|funded)"
    rf"|dropped(?= due| because)|{_UNDECIDED}"
    rf"|(?:put )?on[- ]hold|deferred|postponed|suspended|shelved|(?:not |in)effective)"
    rf"(?:{_ENDS}| (?:to|until|till|pending|for)\b)"
)
"""In free text. To reject parts, or to lock away rejected ones, is an action."""
_DECLINED = re.compile(
    r"^\W*(?:none\b|no (?:\w+ ){0,2}(?:actions?|measures?|mitigation|recommendations?)\b"
    r"|not (?:needed|required|necessary|applicable)\b|tb[acd]\b|n/a\b"
    rf"|(?:(?:residual )?risk (?:is )?)?accept(?:ed|able|(?: the)?(?: risk)?){_ENDS})"
)
_DENIALS = ((_APPROVAL, _NO), (_TAKEN, _DECLINED), (_TAKEN, _NO), (_STATUS, _GIVEN_UP), (_VERIFICATION, _FAILED))
"""The words of a header, and those of a cell below it."""


def _at_stake(mode: FailureMode, scales: Scales) -> float:
    """What counts without the action. The operating time is not known here, so a rate may give any level."""
    bare = replace(mode, action=None, probability=mode.probability if mode.rate is None else LEVELS[0])
    if mode.category and analyse_fmeca(Fmeca((bare,), scales=scales)).unanswered_in_group_a:
        return inf
    if scales.risk_matrix and mode.severity and (mode.occurrence or mode.rate):
        return failing_rank(bare, scales)
    before = {name: getattr(mode, name) or scales.maximum for name in RATINGS}
    if mode.mode_rate is not None:
        before["occurrence"] = max(mode.occurrence or 0, occurrence_of(mode.mode_rate, scales))
    is_lowered = any((getattr(mode.action, name) or rating) < rating for name, rating in before.items())
    return prod(before.values()) if is_lowered else 0


class Actions:
    """Looks at the action of each mode of one table."""

    def __init__(self, proposal: Proposal, scales: Scales) -> None:
        self.proposal, self.scales = proposal, scales
        own = [proposal.columns[name] for name in ("action", "remarks") if name in proposal.columns]
        self.denials = [(column, _SAID_TO_BE_GIVEN_UP) for column in (*own, *proposal.spare(_ABOUT_ACTIONS))]
        for title, denial in _DENIALS:
            self.denials += [(column, denial) for column in proposal.spare(title)]
        last = max((proposal.columns[name].index for name in RATINGS if name in proposal.columns), default=0)
        later = (column for column in proposal.table.columns if column.index > last and not column.mostly(is_number))
        self.reasons = [column for column in later if _SAYS_WHAT_IS_DONE.search(folded(column.title))]
        """The columns that may tell why a rating is lower. A control among the first ratings is in them already."""
        self.rows = spanned_rows(proposal.table)
        self.telling = sorted({column.index for column in (*self.reasons, *(each for each, _ in self.denials))})
        self._denials: dict[tuple[str, ...], Column | None] = {}
        self.given_up: set[str] = set()
        """The texts of the actions that may not count."""
        self.asks_for_reasons = "action" in proposal.columns and not is_export(proposal.table)
        first = proposal.columns.get("action")
        self.others = [column for column in proposal.spare(_OF_ONE_KIND) if first and column.index == first.index + 1]

    def text_of(self, row: Row, text: str) -> str:
        """A form may have one column for a preventive action and the next for a detection action [AIAG-VDA]."""
        texts = (text, *(self.rows[row.number].cell(column.index) for column in self.others))
        return next(
            (each for each in texts if each.lower() not in NOT_RATED and not _DECLINED.match(folded(each))), text
        )

    def _denied_by(self, row: Row, text: str) -> Column | None:
        if _DECLINED.match(folded(text)):
            return self.proposal.columns["action"]
        if self.asks_for_reasons and all(
            t.lower() in NOT_RATED for t in (text, *(row.cell(c.index) for c in self.reasons))
        ):
            return self.proposal.columns["action"]
        return next((c for c, words in self.denials if words.search(folded(row.cell(c.index)))), None)

    def look_at(self, row: Row, mode: FailureMode) -> None:
        if not mode.action:
            return
        row = self.rows[row.number]
        if (said := (mode.action.text, *map(row.cell, self.telling))) not in self._denials:
            self._denials[said] = self._denied_by(row, mode.action.text)
        if not (column := self._denials[said]):
            return
        self.given_up.add(mode.action.text)
        if mode.has_action and (most := _at_stake(mode, self.scales)):
            message = f"by column {column} an action is missing, put off or given up, and it still counts"
            self.proposal.warn(message, row, hides=most)


def tell_of_logged_actions(reading: Reading[Any], modes: Sequence[FailureMode], scales: Scales) -> set[str]:
    """A list of actions on another sheet names each by its text, or by the ID of its mode if that is no bare number.

    Returns the texts of those that are given up.
    """
    given_up: set[str] = set()
    rated = {id(each.table.sheet) for each in reading.used if not each.columns.keys().isdisjoint(RATINGS)}
    logs = [sheet for sheet in reading.chosen if id(sheet) not in rated]
    named: dict[str, list[FailureMode]] = {}
    for mode in modes if logs else ():
        for name in (mode.id, mode.action.text) if mode.action else ():
            named.setdefault(folded(name), []).extend([mode] if name and not is_number(name) else [])
    for sheet, row in ((log, row) for log in logs for row in log.rows):
        cells = [folded(cell) for cell in row.cells if cell]
        if any(map(_SAID_TO_BE_GIVEN_UP.match, cells)):
            meant = [mode for cell in cells for mode in named.get(cell, ())]
            given_up.update(mode.action.text for mode in meant if mode.action)
            if most := max((_at_stake(mode, scales) for mode in meant), default=0):
                message = f"by row {row.number} an action is put off or given up, and it still counts"
                reading.warnings[sheet.about(message)] = most
    return given_up
