"""Ratings that show by themselves that their scale may end at 5."""

from collections.abc import Iterable

from silcase.methods.fmeca.model import RATINGS, FailureMode

SHORT_SCALE, _FEWEST_MODES = 5, 5


def may_run_to_five(modes: Iterable[FailureMode]) -> bool:
    highest = [most for mode in modes if (most := max(getattr(mode, name) or 0 for name in RATINGS))]
    return len(highest) >= _FEWEST_MODES and max(highest) <= SHORT_SCALE
