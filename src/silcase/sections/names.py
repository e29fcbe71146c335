"""When two names may mean one item."""

import re
from collections.abc import Mapping
from functools import lru_cache

_PIECE = re.compile(r"\d+|[^\W\d_]+")


_MOST_PIECES_OF_A_TAG = 6


_INSTRUMENT = re.compile(
    r"(?<![^\W_])(?!SIL|EAL)"
    r"(?:[A-Z]{1,4}[ACEFHILSTVY](?:-\d+|[ _]?\d{3,5})[A-Z]?|[a-z]{1,3}[acefhilstvy]-\d{3,5}[a-z]?)(?![^\W_])"
)
"""Vessels and tanks are left out: many layers may well name the one that they protect."""
_ON_A_TRANSMITTER = re.compile(
    r"(?<![^\W_])(PD|[AFLPT])(?:I?CA?|I?A[HL]?|IT?)(?:-|[ _]?(?=\d{3}))(\d+[A-Z]?)(?![^\W_])"
)
"""A controller, an alarm or an indicator. One with HH or LL is left out, as it belongs to a trip."""
_ABBREVIATION = re.compile(r"\b[A-Z]{2,}\b(?![ _-]?\d)")
_WHAT_FAILS = re.compile(
    r"^(?:the |an? )?(.+?) (?:is |has )?(?:fail|fault|stick|stuck|freez|frozen|drift|malfunction)"
    r"|failure of (?:the |an? )?(.+)",
    re.IGNORECASE,
)


@lru_cache(maxsize=65536)
def key(name: str) -> str:
    """A name without its letter case and its separators."""
    return "".join(_PIECE.findall(name.casefold())) or name


def _transmitters_behind(text: str) -> list[str]:
    """By the usual tags, the instruments of one loop share its measured variable and its number.

    >>> _transmitters_behind("LIC-101 fails, PAH 205B, PSV-101, LAHH-101")
    ['LT-101', 'PT-205B']
    """
    return [f"{variable}T-{number}" for variable, number in _ON_A_TRANSMITTER.findall(text)]


@lru_cache(maxsize=8192)
def mentioned(text: str) -> frozenset[str]:
    """The keys of the stretches of a text that may name an item: those with letters and digits, and abbreviations.

    >>> sorted(mentioned("PT-101 of BPCS"))
    ['101of', '101ofbpcs', 'bpcs', 'pt101', 'pt101of', 'pt101ofbpcs']
    """
    pieces = _PIECE.findall(text.casefold())
    sizes = range(2, _MOST_PIECES_OF_A_TAG + 1)
    stretches = {"".join(pieces[start : start + size]) for start in range(len(pieces)) for size in sizes}
    tags = (each for each in stretches if not each.isalpha() and not each.isdigit())
    return frozenset([*tags, *map(key, _ABBREVIATION.findall(text) + _transmitters_behind(text))])


def said_to_fail(text: str) -> list[str]:
    """
    >>> said_to_fail("The level transmitter fails low")
    ['leveltransmitter']
    """
    found = _WHAT_FAILS.search(text)
    return [key(found[1] or found[2])] if found else []


@lru_cache(maxsize=65536)
def by_key(*names: str) -> Mapping[str, str]:
    """The names, and the tags of instruments within them."""
    return {key(each): each for name in names if name for each in (*_INSTRUMENT.findall(name), name)}


@lru_cache(maxsize=8192)
def instruments_in(text: str) -> Mapping[str, str]:
    return by_key(*_transmitters_behind(text), *_INSTRUMENT.findall(text))
