"""When two names may mean one item."""

import re
from collections.abc import Collection, Iterable, Iterator, Mapping
from functools import lru_cache
from itertools import product

_PIECE = re.compile(r"\d+|[^\W\d_]+")


_MOST_PIECES_OF_A_TAG = 6


_NUMBER = r"\d{1,2}-\d{3,5}|\d+"
"""It may start with that of the plant's area, as in PT-10-101."""
_INSTRUMENT = re.compile(
    r"(?<![^\W_])(?!SIL|EAL)"
    rf"(?:[A-Z]{{1,4}}[ACEFHILSTVY](?:-(?:{_NUMBER})|[ _]?\d{{3,5}})[A-Z]?"
    r"|[a-z]{1,3}[acefhilstvy]-\d{3,5}[a-z]?)(?![^\W_])"
)
"""Vessels and tanks are left out: many layers may well name the one that they protect."""
_IN_A_LOOP = re.compile(
    r"(?<![^\W_])(\d*(?:PD|DP|[AFLPSTW]))(I?T|C?V|(?=[IRCA])I?R?C?(?:A[HL]?)?)"
    rf"(?:-|[ _]?(?=\d{{3}}))({_NUMBER})([A-Z]?)(?![^\W_])"
)
"""A transmitter, control valve, controller, alarm or indicator. One with HH or LL belongs to a trip instead."""
_SENSOR, _VALVE = ("T", "IT", "E"), ("V", "CV")
_CHANNELS = ("", "A", "B", "C")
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


def _loop_items(text: str) -> Iterator[list[str]]:
    """For each sensor and valve on which an instrument in the text relies, the tags that it may have.

    By the usual tags, the instruments of one loop share its measured variable and its number. The usual one is first.

    >>> [tags[0] for tags in _loop_items("LIC-101 fails, PAH 205B, PSV-101, LAHH-101, 21FCV3001")]
    ['LT-101', 'LV-101', 'PT-205B', '21FV-3001']
    """
    for variable, role, number, channel in _IN_A_LOOP.findall(text):
        kinds = [_VALVE] if "V" in role else [_SENSOR, _VALVE] if "C" in role else [_SENSOR]
        channels = (channel, "") if channel else _CHANNELS
        for letters in kinds:
            yield [f"{variable}{each}-{number}{end}" for end, each in product(channels, letters)]


def _open_items(text: str, known: Collection[str]) -> Iterator[list[str]]:
    return (tags for tags in _loop_items(text) if not any(key(each) in known for each in tags))


def in_loops(text: str, known: Collection[str] = ()) -> set[str]:
    """The keys of those tags. Where one of them is `known` to be meant, the other tags of that item are no guess.

    >>> sorted(in_loops("LIC-101A", known=["lit101a"]))
    ['lcv101', 'lcv101a', 'lv101', 'lv101a']
    """
    return {key(each) for tags in _open_items(text, known) for each in tags}


def missing_from_loops(tags: Collection[str]) -> Mapping[str, str]:
    """The usual tags of the sensors and valves on which these instruments rely, and which are not among them.

    >>> list(missing_from_loops(["LIC-101", "LIT-101"]).values())
    ['LV-101']
    """
    return by_key(*(each[0] for each in _open_items("; ".join(tags), by_key(*tags))))


@lru_cache(maxsize=8192)
def mentioned(text: str, known: tuple[str, ...] = ()) -> frozenset[str]:
    """The keys of what a text may name: its stretches with letters and digits, its abbreviations and its loops' items.

    >>> sorted(mentioned("XV-101 of BPCS"))
    ['101of', '101ofbpcs', 'bpcs', 'xv101', 'xv101of', 'xv101ofbpcs']
    """
    pieces = _PIECE.findall(text.casefold())
    sizes = range(2, _MOST_PIECES_OF_A_TAG + 1)
    stretches = {"".join(pieces[start : start + size]) for start in range(len(pieces)) for size in sizes}
    tags = (each for each in stretches if not each.isalpha() and not each.isdigit())
    return frozenset([*tags, *map(key, _ABBREVIATION.findall(text)), *instruments_in(text), *in_loops(text, known)])


def keys_in(texts: Iterable[str]) -> set[str]:
    """Of each text as a whole, and of what it may name."""
    return {each for text in texts if text for each in (key(text), *mentioned(text))}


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
    return by_key(*(tags[0] for tags in _loop_items(text)), *_INSTRUMENT.findall(text))
