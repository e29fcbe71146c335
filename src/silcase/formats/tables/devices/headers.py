"""What a header of a device table says: which key its column holds, and in what unit."""

import re
import unicodedata
from collections.abc import Collection, Sequence
from dataclasses import replace
from difflib import get_close_matches
from functools import lru_cache

from silcase.core.units import tidy
from silcase.formats.tables.table import NOT_GIVEN, Headers
from silcase.formats.tables.units import PARTS, Quantity, is_unit, read_unit

DANGEROUS_RATES = ("lambda_du", "lambda_dd", "lambda_d")
RATES = (*DANGEROUS_RATES, "lambda_s", "lambda_sd", "lambda_su")
_DURATIONS = (
    *("proof_test", "mttr", "mrt", "mission", "partial_test.interval"),
    *("test_duration", "diagnostic_interval", "useful_life", "response_time"),
)
QUANTITIES: dict[str, Quantity] = {
    **dict.fromkeys(RATES, "rate"),
    **dict.fromkeys(_DURATIONS, "duration"),
    **dict.fromkeys(("dc", "test_coverage", "partial_test.coverage"), "fraction"),
}
REMARKS = ("title", "source", "notes", "make", "model")
TAG_HEADERS = (
    *("tag", "tag no", "tag nos", "tag number", "tag numbers", "tag name", "tag id"),
    *("device tag", "instrument tag", "equipment tag"),
)
NAME_HEADERS = (
    *(*TAG_HEADERS, "name", "device name", "device", "id", "device id"),
    *("component", "equipment", "element", "item", "model", "product"),
)
"""Where a table has several, the first of these names the devices."""
KIND_HEADERS = ("device", "device name", "device id", "device kind", "kind")
"""In a table of equipment, the device of a tag."""
MODEL_HEADERS = ("model", "model no", "model number", "product")

_LONGEST_HEADER = 200
_PARTIAL = ("partial test", "partial stroke", "partial stroke test", "pst", "pvst")


def _rate_spellings(letters: str, words: str) -> list[str]:
    symbols = [f"lambda {letters}", f"l {letters}", *([letters] if len(letters) > 1 else [])]
    phrases = [f"{words} {noun}" for noun in ("", "failures", "failure rate", "rate")]
    return [*symbols, *phrases, *(f"failure rate {each}" for each in (*symbols, words))]


_SPELLINGS: dict[str, Sequence[str]] = {
    "name": NAME_HEADERS,
    "lambda_du": _rate_spellings("du", "dangerous undetected"),
    "lambda_dd": _rate_spellings("dd", "dangerous detected"),
    "lambda_d": _rate_spellings("d", "dangerous"),
    "lambda_s": _rate_spellings("s", "safe"),
    "lambda_sd": _rate_spellings("sd", "safe detected"),
    "lambda_su": _rate_spellings("su", "safe undetected"),
    "dc": ("dc", "dcd", "diagnostic coverage", "diag coverage"),
    "type": ("type", "device type", "element type", "component type"),
    "sc": ("sc", "systematic capability", "sil capability"),
    "proof_test": ("proof test", "proof test interval", "proof test period", "test interval", "t1", "ti", "pti"),
    "mttr": ("mttr", "mean time to restoration", "mean time to restore", "mean time to repair"),
    "mrt": ("mrt", "mean repair time"),
    "test_coverage": ("test coverage", "proof test coverage", "ptc", "cpt"),
    "mission": ("mission", "mission time"),
    "partial_test.interval": [f"{test} interval" for test in _PARTIAL],
    "partial_test.coverage": [f"{test} coverage" for test in _PARTIAL],
    "test_duration": ("test duration", "proof test duration"),
    "diagnostic_interval": ("diagnostic interval", "diagnostic test interval", "dti"),
    "useful_life": ("useful life", "useful lifetime", "service life"),
    "response_time": ("response time", "reaction time", "stroke time"),
    "make": ("make", "maker", "manufacturer", "vendor", "supplier"),
    "model": ("model no", "model number"),
    "title": ("title", "description"),
    "source": ("source", "data source", "reference"),
    "notes": ("notes", "note", "remarks", "remark", "comments", "comment"),
}
_PART_OF_A_HEADER = re.compile(r"(?:(?:un)?detected|interval|coverage|duration)\b", re.IGNORECASE)
_NOT_NEEDED = re.compile(
    r"#|service$|(?:fail.?)?safe (?:state|position)$|(?:pfd|pfh|sff|hft|mtbf|mttf|beta|β|dcs\b)"
    r"|(?:lambda[ _]?)?(?:total|tot|no effect|ne|no part|annunciation|au|ad|residual)\b(?!.*(?:danger|safe))"
)
_KEY_WORDS = re.compile(
    r"lambda|danger|detect|coverage|interval|proof|\bmission|partial|diagnos|repair|restor|systematic|failure rate"
    r"|(?<![a-z])(?:l?[ds][ud]|dc|sc|t[12i]|pt[ci]|mttr|mrt|pv?st|fits?|safe|test)(?![a-z])"
)


def _plain(header: str) -> str:
    # Saved in a code page with no Greek, λ becomes a question mark.
    return re.sub(r"λ|\?(?=[ _]?[ds][ud]?\b)", "lambda", tidy(header[:_LONGEST_HEADER])).strip("*†:' ")


def squashed(header: str) -> str:
    return re.sub(r"[\s_.,:()\[\]{}-]", "", unicodedata.normalize("NFKC", header).lower())


_KEYS = {squashed(spelling): key for key, spellings in _SPELLINGS.items() for spelling in spellings}


def _leading_key(text: str) -> tuple[str, str]:
    """The key that the longest run of first words spells, and the rest of the text."""
    for word in reversed(list(re.finditer(r"[^\W_]+", text[:60]))):
        if key := _KEYS.get(squashed(text[: word.end()])):
            return key, text[word.end() :].lstrip("_.*† ")
    return "", text


@lru_cache(maxsize=4096)
def split_header(header: str) -> tuple[str, str]:
    """The key that a header starts with, if any, and what follows, which should be a unit.

    >>> split_header("Dangerous undetected (λDU) [FIT]"), split_header("T1, years")
    (('lambda_du', ') [fit]'), ('proof_test', ', years'))
    """
    key, rest = _leading_key(_plain(header))
    again, after = _leading_key(rest)
    return key, after if key and again == key else rest


def looks_like_key(header: str) -> bool:
    """Whether a header that was not understood may still be meant as a key, so that leaving it out could mislead."""
    text = _plain(header)
    if _NOT_NEEDED.match(text):
        return False
    return bool(_KEY_WORDS.search(text) or nearest_key(header))


def nearest_key(header: str) -> str:
    near = get_close_matches(squashed(PARTS.split(_plain(header))[0]), _KEYS, n=1, cutoff=0.75)
    return key if near and (key := _KEYS[near[0]]) in (*QUANTITIES, "type", "sc") else ""


def _field_of(text: str) -> str:
    key, rest = split_header(text)
    return key if key in QUANTITIES or not rest.strip(") ]") else ""


def _of_equipment(text: str) -> str:
    return "device" if squashed(text) in map(squashed, (*KIND_HEADERS, *MODEL_HEADERS)) else _field_of(text)


def _is_exact(text: str) -> bool:
    key, rest = split_header(text)
    return bool(key) and read_unit(QUANTITIES.get(key), rest) is not None


def _stands_under(text: str) -> bool:
    is_label = text.lower().rstrip(":") in ("unit", "units", "[-]", *NOT_GIVEN)
    return is_label or _PART_OF_A_HEADER.match(text) is not None or is_unit(text)


def _has_rates(fields: Collection[str]) -> bool:
    return any(rate in fields for rate in DANGEROUS_RATES)


FIELDS = tuple(_SPELLINGS)
DEVICE_HEADERS = Headers(_field_of, _is_exact, _has_rates, "name", lambda _: True, _stands_under)
EQUIPMENT_HEADERS = replace(
    DEVICE_HEADERS,
    field_of=_of_equipment,
    suffice=lambda fields: _has_rates(fields) or ("name" in fields and "device" in fields),
)
