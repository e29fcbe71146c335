"""A pass must survive every reading of the study: the open points, and which of them decide a verdict."""

from collections.abc import Callable, Collection, Mapping, Sequence
from functools import partial
from itertools import combinations
from typing import Any, NamedTuple, TypeVar

from silcase.core.questions import Code
from silcase.schema.doubted import doubts_in, with_worse_numbers

T = TypeVar("T")


Rule = Callable[[T], tuple[str, T] | None]
"""If an item has this open point: the words for it, and the item as it is on the worse reading."""


_MOST_TRIED_APART = 6


_TWO_WAY = (Code.COMMON_CAUSE, Code.RESTART, Code.SHARED_DEVICE, Code.MAJORITY)
"""A common cause lowers the figure of events in series, and a quicker restart that of some graphs. With fewer channels
a function peaks less sharply, and shares fewer names, which can lower the bound for a hazard."""


class Point(NamedTuple):
    """An open point, with the item that has it."""

    section: str
    name: str
    code: Code


Reading = frozenset[Point]
"""The points that are read in their worse way. All others are read as written."""


AS_WRITTEN: Reading = frozenset()


class UndecidableError(Exception):
    """A worse reading needs data that the study does not give."""


def read(rules: Mapping[Code, Rule[T]], item: T, codes: Collection[Code]) -> tuple[T, dict[Code, str]]:
    """The item with these codes read in their worse way, and the open points that were found."""
    found = {}
    for code, rule in rules.items():
        if code in codes and (worse := rule(item)):
            found[code], item = worse
    return item, found


class OpenPoints(NamedTuple):
    texts: dict[Code, str]
    hiding: frozenset[Code] = frozenset()
    """Those whose worse reading takes away what another point rests on, as two channels that become one do."""


def doubts_of(rules: Mapping[Code, Rule[T]], item: T) -> OpenPoints:
    """The open points of the item as it is written, and those that show only on the worse reading of others."""
    if not (together := read(rules, item, rules)[1]):
        return OpenPoints({})
    later = list(rules)[list(rules).index(next(iter(together))) + 1 :]
    alone = ((code, rules[code](item)) for code in later)
    hidden = {code: worse[0] for code, worse in alone if worse and worse[0] != together.get(code)}
    hiding = (
        code
        for code in together
        if any(read(rules, item, (code, each))[1].get(each) != text for each, text in hidden.items())
    )
    return OpenPoints(hidden | together, frozenset(hiding))


def both(first: Rule[T], second: Rule[T]) -> Rule[T]:
    """Two open points of one code."""

    def rule(item: T) -> tuple[str, T] | None:
        if not (one := first(item)):
            return second(item)
        other = second(one[1])
        return (f"{one[0]}; {other[0]}", other[1]) if other else one

    return rule


def with_and_without(reading: Reading, hides: Callable[[Point], bool]) -> list[Reading]:
    """The reading, and its forms without the points that can hide another, or can also lower a figure."""
    two_way = frozenset(point for point in reading if point.code in _TWO_WAY or hides(point))
    return list(dict.fromkeys([reading, reading - two_way, *(reading - {point} for point in sorted(two_way))]))


def deciding(groups: Sequence[Reading], survives: Callable[[Reading], bool]) -> list[Reading]:
    """The groups of points that belong to some least set that overturns the pass, those of the smallest sets first.

    >>> a, b, c = (frozenset({name}) for name in "abc")
    >>> deciding([a, b, c], lambda reading: not reading >= a | c) == [a, c]
    True
    """
    if survives(AS_WRITTEN.union(*groups)):
        return []
    if len(groups) > _MOST_TRIED_APART:
        return list(groups)
    least: list[tuple[Reading, ...]] = []
    for size in range(1, len(groups) + 1):
        for chosen in combinations(groups, size):
            if not any(set(known) <= set(chosen) for known in least) and not survives(AS_WRITTEN.union(*chosen)):
                least.append(chosen)
    return list(dict.fromkeys(group for chosen in least for group in chosen))


def doubted(code: Code, item: T) -> tuple[str, T] | None:
    reasons = dict.fromkeys(each.reason for each in doubts_in(item, code))
    return ("; ".join(reasons), with_worse_numbers(item, code)) if reasons else None


NUMBER_RULES: dict[Code, Rule[Any]] = {code: partial(doubted, code) for code in (Code.UNIT, Code.RATES, Code.WORKSHEET)}
"""Rates that may have been meant otherwise, in any kind of item."""
