"""When tests happen: the calendar that several periodic tests share, cut into phases."""

import math
from collections.abc import Collection, Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache
from typing import NamedTuple

from silcase.core.errors import LimitError
from silcase.core.units import Hours

MAX_PHASES = 20_000
_TICKS_PER_HOUR = 3_600_000
_MOST_LEFT_OUT = 0.005


class Routine(NamedTuple):
    """A test, then each rarer test that does its work too. A rarer test restarts the count of the others."""

    intervals: tuple[Hours, ...]
    offset: Hours = 0.0

    @property
    def ticks(self) -> list[int]:
        return [max(1, _ticks(interval)) for interval in self.intervals]

    def outlasts(self, other: "Routine") -> bool:
        """Whether the other is known to test whenever this one does.

        >>> Routine((4, 20)).outlasts(Routine((2,))), Routine((3,)).outlasts(Routine((2,)))
        (True, False)
        """
        own, others = self.ticks, other.ticks
        while own and others and own[-1] == others[-1]:
            del own[-1], others[-1]
        even = (all(each % step == 0 for each in own + others[place:]) for place, step in enumerate(others))
        return self.offset == other.offset and (not own or any(even))


@dataclass(frozen=True)
class Calendar:
    phases: tuple[tuple[Hours, frozenset[int]], ...]
    """Each phase's length, and the routines that test at its end."""
    rounded: bool
    """Whether intervals were rounded up, to make the calendar repeat."""

    @cached_property
    def durations(self) -> list[Hours]:
        """Each different length of a phase."""
        return list(dict.fromkeys(duration for duration, _ in self.phases))

    @cached_property
    def pattern(self) -> tuple[tuple[int, frozenset[int]], ...]:
        """The phases, each with the index of its length. Calendars that differ only in their times share it."""
        index = {duration: place for place, duration in enumerate(self.durations)}
        return tuple((index[duration], tested) for duration, tested in self.phases)


def _ticks(hours: Hours) -> int:
    return round(hours * _TICKS_PER_HOUR)


def _times(intervals: Sequence[int], span: int) -> list[int]:
    """The test times in (0, span]."""
    *inner, interval = intervals
    times = []
    for start in range(0, span, interval):
        length = min(interval, span - start)
        times += [start + time for time in _times(inner, length)] if inner else [start + length]
    return times


@lru_cache(maxsize=4096)
def calendar(routines: tuple[Routine, ...]) -> Calendar:
    """One whole cycle. Intervals with no short common multiple are rounded up, which errs on the safe side.

    >>> [(hours, sorted(tested)) for hours, tested in calendar((Routine((2,)), Routine((3,)))).phases]
    [(2.0, [0]), (1.0, [1]), (1.0, [0]), (2.0, [0, 1])]
    """
    stated = [routine.ticks for routine in routines]
    shortest = min(intervals[-1] for intervals in stated)
    for grid in (1, *(shortest // parts for parts in (120, 24, 12, 4, 1) if shortest % parts == 0)):
        nested = [[*intervals[:-1], -(-intervals[-1] // grid) * grid] for intervals in stated]
        cycle = math.lcm(*(intervals[-1] for intervals in nested))
        if max(cycle / min(intervals) for intervals in nested) <= MAX_PHASES:
            break
    else:
        raise LimitError(f"the tests repeat only after more than the limit of {MAX_PHASES:,} of them")
    tests: dict[int, set[int]] = {}
    for index, (routine, intervals) in enumerate(zip(routines, nested, strict=True)):
        for time in _times(intervals, cycle):
            tests.setdefault((time + _ticks(routine.offset)) % cycle or cycle, set()).add(index)
    times = sorted(tests)
    starts = [times[-1] - cycle, *times[:-1]]
    phases = [
        ((time - start) / _TICKS_PER_HOUR, frozenset(tests[time])) for start, time in zip(starts, times, strict=True)
    ]
    return Calendar(tuple(phases), nested != stated)


def long_run(least: Hours, cycles: Collection[Hours], shortest: Hours) -> Hours:
    """A time over which an average misses next to nothing of any test's cycle. It is `least`, plus the rarest's cycles.

    An end that falls r after a test of interval T leaves out the share r·(T − r)/(T·end) of its mean age, which is at
    most T/(4·end). The `shortest` interval of any test limits the work.

    >>> long_run(6, [2, 3], 2), long_run(41, [30, 41], 30)
    (6, 451)
    """

    def left_out(end: Hours) -> float:
        return max(end % each * (1 - end % each / each) / end for each in cycles)

    more = min(1 / (4 * _MOST_LEFT_OUT), (MAX_PHASES * shortest - least) / max(cycles))
    ends = [least + count * max(cycles) for count in range(max(int(more), 0) + 1)]
    return min(ends, key=lambda end: max(left_out(end), _MOST_LEFT_OUT))
