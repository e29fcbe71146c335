"""The cells and headers that have no room for a remark. Whatever is not known to be so may hold one."""

import re
from contextlib import suppress
from functools import lru_cache

from silcase.core.errors import InputError
from silcase.core.units import parse_duration, parse_fraction, parse_rate, tidy
from silcase.formats.tables.table import NOT_GIVEN, is_number

_FREE_TEXTS = ("notes", "remarks", "title", "source", "action", "sign", "detected_by")
_READ_IN_FULL = ("effect", "type", "sc")
"""Any text but a known one is refused there."""
_ONE_WORD = re.compile(r"[^\s()\[\]*?†;,\u0e00-\uffff]{1,30}")
"""Some scripts put no spaces between words."""
_HEADER_WORDS = re.compile(
    r"(?:(?:id|no(?=\W*$)|ref|tag|name|item|part|component|device|model|make|manufacturer|function|description|type|sc"
    r"|qty|quantity|remarks|notes|comments|source|failure|mode|rate|ratio|distribution|(?:local |final )?effect|cause"
    r"|(?:severity|occurrence|detection|rpn)(?: after)?|action|category|probability|threat|initiating|event|ief?"
    r"|(?:consequence|hazard)(?! rate| freq)|frequency|tolerable|risk|tmel|ipl|layer|psv|bpcs|alarm|pfd|rrf|ignition"
    r"|occupancy|presence|fatality|people|(?:λ|lambda|l)?[ds][du]?|λ|lambda|o|dc|diagnostic|coverage|dangerous|safe"
    r"|detected|undetected|proof test|test interval|interval|mttr|mrt|ptc|t1|ti|of|per(?= [hy])|in|fit|fpmh|h|hours?"
    r"|y|yr|years?|months?|[1-8])(?![^\W_])|[\s_.:/%()\[\]-])*+"
)


@lru_cache(maxsize=4096)
def is_figure(text: str) -> bool:
    """A number, with nothing but its unit."""
    if is_number(text):
        return True
    for parse in (parse_rate, parse_duration, parse_fraction) if text[:1].isdigit() else ():
        with suppress(InputError):
            parse(text)
            return True
    return False


def is_plain(field: str, text: str) -> bool:
    """Of a cell that is read. A layer's name may deny its credit in one word, as `None` does.

    >>> [is_plain("threat", text) for text in ("Leak", "Leak (each hose)")], is_plain("layer_1_name", "None")
    ([True, False], False)
    """
    if field in _FREE_TEXTS or field.endswith("_name"):
        return text.lower() in NOT_GIVEN and not field.endswith("_name")
    return field in _READ_IN_FULL or _ONE_WORD.fullmatch(text) is not None or is_figure(text)


def is_plain_header(text: str) -> bool:
    """A header is known by a telling word, and its other words may say anything.

    >>> [is_plain_header(text) for text in ("IPL 1 PFD", "λDU (FIT)", "PSV PFD once resized")]
    [True, True, False]
    """
    return _HEADER_WORDS.fullmatch(tidy(text)) is not None
