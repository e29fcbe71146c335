"""Notices an action that the worksheet itself declines or gives up, and that would still earn a pass."""

import re
from dataclasses import replace
from math import inf, prod

from silcase.formats.tables.proposal import Proposal
from silcase.formats.tables.sheet import Row
from silcase.formats.tables.table import Column, folded, is_number
from silcase.formats.tables.worksheet.cells import NOT_RATED
from silcase.formats.tables.worksheet.columns import is_export
from silcase.methods.fmeca.analysis import analyse_fmeca
from silcase.methods.fmeca.model import LEVELS, RATINGS, FailureMode, Fmeca, Scales
from silcase.methods.fmeca.ratings import occurrence_of

_STATUS = re.compile(r"\b(?:status|state|decision|disposition)\b")
_GIVEN_UP = re.compile(
    r"reject|cancel|discard|declin|withdrawn|abandon|dropped|verworfen|abgelehnt|risk accepted|accept(?:ed)? risk"
    r"|not (?:to be )?(?:implemented|approved|accepted|adopted|feasible|pursued)|\bno action|won.?t |will not "
)
_TAKEN = re.compile(r"(?:action|measure)s? (?:taken|implemented)")
_APPROVAL = re.compile(r"^(?!.*\brisk).*\b(?:approved|accepted|adopted|agreed)\b")
_NO = re.compile(r"^no?$")
_SAYS_WHAT_IS_DONE = re.compile(r"action|measure|mitigation|recommend|control|safeguard|barrier|protection")
_ABOUT_ACTIONS = re.compile(r"action|measure|mitigation|remark|comment|\bnotes?\b")
_ENDS = r"(?=$| ?[-–—,.:;()]| (?:by|as|because|due|on|at|in)\b)"
_SAID_TO_BE_GIVEN_UP = re.compile(
    r"(?:^|[-–—,.:;(] ?)(?:(?:the )?action )?(?:was |is )?"
    rf"(?:rejected|cancell?ed|declined|withdrawn|abandoned|not (?:to be )?implemented|verworfen|abgelehnt){_ENDS}"
)
"""In free text. To reject parts, or to lock away rejected ones, is an action."""
_DECLINED = re.compile(
    r"^\W*(?:none\b|no (?:\w+ ){0,2}(?:actions?|measures?|mitigation)\b|not (?:needed|required)\b|tb[acd]\b"
    rf"|(?:(?:residual )?risk (?:is )?)?accept(?:ed|able|(?: the)?(?: risk)?){_ENDS})"
)


class Actions:
    """Looks at the action of each mode of one table."""

    def __init__(self, proposal: Proposal, scales: Scales) -> None:
        self.proposal, self.scales = proposal, scales
        own = [proposal.columns[name] for name in ("action", "remarks") if name in proposal.columns]
        self.denials = [(column, _SAID_TO_BE_GIVEN_UP) for column in (*own, *proposal.spare(_ABOUT_ACTIONS))]
        for title, denial in ((_APPROVAL, _NO), (_TAKEN, _DECLINED), (_STATUS, _GIVEN_UP)):
            self.denials += [(column, denial) for column in proposal.spare(title)]
        last = max((proposal.columns[name].index for name in RATINGS if name in proposal.columns), default=0)
        later = (column for column in proposal.table.columns if column.index > last and not column.mostly(is_number))
        self.reasons = [column for column in later if _SAYS_WHAT_IS_DONE.search(folded(column.title))]
        """The columns that may tell why a rating is lower. A control among the first ratings is in them already."""
        self.asks_for_reasons = "action" in proposal.columns and not is_export(proposal.table)

    def _denied_by(self, row: Row, text: str) -> Column | None:
        if _DECLINED.match(folded(text)):
            return self.proposal.columns["action"]
        if self.asks_for_reasons and all(
            t.lower() in NOT_RATED for t in (text, *(row.cell(c.index) for c in self.reasons))
        ):
            return self.proposal.columns["action"]
        return next((c for c, words in self.denials if words.search(folded(row.cell(c.index)))), None)

    def _at_stake(self, mode: FailureMode) -> float:
        """What counts without the action. The operating time is not known here, so a rate may give any level."""
        bare = replace(mode, action=None, probability=mode.probability if mode.rate is None else LEVELS[0])
        if mode.category and analyse_fmeca(Fmeca((bare,), scales=self.scales)).unanswered_in_group_a:
            return inf
        before = {name: getattr(mode, name) or self.scales.maximum for name in RATINGS}
        if mode.mode_rate is not None:
            before["occurrence"] = max(mode.occurrence or 0, occurrence_of(mode.mode_rate, self.scales))
        is_lowered = any((getattr(mode.action, name) or rating) < rating for name, rating in before.items())
        return prod(before.values()) if is_lowered else 0

    def look_at(self, row: Row, mode: FailureMode) -> None:
        column = self._denied_by(row, mode.action.text) if mode.action and mode.has_action else None
        if column and (most := self._at_stake(mode)):
            message = f"by column {column} an action is missing or was given up, and it still counts"
            self.proposal.warn(message, row, hides=most)
