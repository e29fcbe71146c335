"""Channels that are out of service for their tests, in a tree whose average a verdict rests on."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import replace
from typing import TYPE_CHECKING

from silcase.core.units import Hours
from silcase.methods.trees.laws import Constant, Law, Outage, Share, Tested, is_constant

if TYPE_CHECKING:
    from silcase.methods.trees.solved import Solved

_MOST_ONE_BY_ONE = 24
"""One pass for all channels takes one point in time after another, so it pays only for many channels."""


def _time_out(law: Law) -> float:
    match law:
        case Outage():
            return law.probability
        case Tested():
            return min(law.device.upkeep.outage, 1.0)
        case Share():
            return law.share * _time_out(law.law)
    return 0.0


def _take_turns(laws: Iterable[Law]) -> bool:
    """Of like channels, the first to be tested meets the others at their peak and the last meets them as new."""
    whole = (law.law if isinstance(law, Share) else law for law in laws if _time_out(law) or not is_constant(law))
    kinds = {(law.device.lambda_du, law.device.maintenance) if isinstance(law, Tested) else None for law in whole}
    return len(kinds) == 1 and None not in kinds


def added_at_peak(solved: Solved, mission: Hours) -> float:
    """What the average lacks if each channel is taken out just before the others are tested, and not at any time.

    It is Σ duration/T · (the peak less the mean of what that channel's absence adds to the top event).
    """
    logic = solved.logic
    if not (outages := {n: share for n, law in logic.events.items() if (share := _time_out(law))}):
        return 0.0
    if _take_turns(logic.events.values()):
        return 0.0
    usual, added = solved.unavailability(mission), 0.0
    known = {} if usual.limit or len(outages) <= _MOST_ONE_BY_ONE else solved.with_each_failed(outages, mission)
    for name, share in outages.items():
        if not (out := known.get(name)):
            without = replace(solved, logic=replace(logic, events={**logic.events, name: Constant(1.0)}))
            out = without.unavailability(mission)
        if solved.is_exact and not (usual.limit or out.limit):
            added += share * max((out.maximum - usual.maximum) - (out.average - usual.average), 0.0)
        elif not solved.favourable:
            added += share * out.maximum
    return added
