"""The open point of a hazard that comes from a worksheet, or takes a rate from one."""

from dataclasses import replace

from silcase.core.units import HOURS_PER_YEAR, PerHour
from silcase.sections.hazards.model import Hazard, Threat

_UNREAD_RATE: PerHour = 0.5 / HOURS_PER_YEAR
"""Far above what a scenario comes to behind its layers, and still no reason to doubt the demand mode."""


def with_unread_rows(hazard: Hazard) -> tuple[str, Hazard] | None:
    doubts = hazard.table_doubts
    if not doubts.rate and doubts.tolerable_risk >= hazard.tolerable_risk and doubts.people == 1:
        return None
    text = "; ".join(doubts.texts)
    threats = tuple(replace(each, people=max(each.people, doubts.people)) for each in hazard.threats)
    worse = replace(hazard, threats=threats, tolerable_risk=min(hazard.tolerable_risk, doubts.tolerable_risk))
    if not doubts.rate:
        return text, worse
    unread = Threat("what is in doubt", _UNREAD_RATE, people=max(each.people for each in threats))
    text += ". That is taken as a threat with no barrier, once in two years"
    return text, replace(worse, threats=(*threats, unread))
