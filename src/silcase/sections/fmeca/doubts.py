"""The open points of an FMECA."""

from dataclasses import replace
from typing import Any, TypeVar

from silcase.core.questions import Code
from silcase.formats.tables.worksheet.short_scale import SHORT_SCALE, may_run_to_five
from silcase.methods.fmeca.model import RATINGS, Action, FailureMode
from silcase.sections.fmeca.model import FmecaItem
from silcase.sections.readings import NUMBER_RULES, Rule

_Rated = TypeVar("_Rated", FailureMode, Action)


def _doubled(rated: _Rated) -> _Rated:
    ratings: dict[str, Any] = {name: min(2 * value, 10) for name in RATINGS if (value := getattr(rated, name))}
    return replace(rated, **ratings)


def _scale(item: FmecaItem) -> tuple[str, FmecaItem] | None:
    fmeca = item.fmeca
    if fmeca.scales.maximum_stated or fmeca.scales.risk_matrix or not may_run_to_five(fmeca.modes):
        return None
    modes = tuple(replace(_doubled(mode), action=mode.action and _doubled(mode.action)) for mode in fmeca.modes)
    text = "no rating is above 5, so the scale may run from 1 to 5, and the thresholds be meant for one to 10"
    suspected = tuple(2 ** len(RATINGS) * rank for rank in item.suspected_ranks)
    # A weight may be meant for the severity as it is written, or as it is doubled.
    scales = fmeca.scales
    moved = {2 * each: max(scales.weight(each), scales.weight(2 * each)) for each in range(1, SHORT_SCALE + 1)}
    scales = replace(scales, severity_weights={**scales.severity_weights, **moved})
    return text, replace(item, fmeca=replace(fmeca, modes=modes, scales=scales), suspected_ranks=suspected)


def _worksheet(item: FmecaItem) -> tuple[str, FmecaItem] | None:
    if not item.worksheet or not (suspects := item.worksheet.suspects):
        return None
    return "; ".join(suspects), replace(item, suspected_ranks=tuple(suspects.values()))


FMECA_RULES: dict[Code, Rule[FmecaItem]] = {**NUMBER_RULES, Code.WORKSHEET: _worksheet, Code.SCALE: _scale}
