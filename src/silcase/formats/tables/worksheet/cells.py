"""Ratings and letters, as they are written in a worksheet's cells."""

import math
import re
from functools import lru_cache

from silcase.core.errors import invalid, quoted
from silcase.core.units import parse_fraction
from silcase.formats.tables.mapping import NOTHING
from silcase.methods.fmeca.model import CATEGORIES, LEVELS

NOT_RATED = frozenset(("", "-", "--", "---", "–", "—", "?", "??", "???", "/", "n/a", "n.a.", "n.a", "na", "tbd", "tbc",
    "tba", "t.b.d.", "none", "not applicable", "not rated", "n/d", "n.d.", "n/c", "sans objet", "k.a.", "entfällt",
    "no aplica", "não se aplica", "b.d.", "nie dotyczy", "н/д"))  # fmt: skip

# Only these may follow a number as closely as a month follows its day.
_GRADE = (
    r"(?:very |extremely |almost )?(?:high|low|medium|moderate|minor|major|critical|catastrophic|hazardous|serious"
    r"|severe|slight|negligible|marginal|remote|rare|unlikely|likely|possible|probable|occasional|frequent|certain"
    r"|impossible|none)\b"
)
_TENTHS = {
    word.strip(): tenths
    for tenths, listed in {
        1: "very low, negligible, improbable, 极低, 很低",
        3: "low, l, minor, remote, rare, unlikely, 低, 낮음, niedrig, gering, faible, bajo, baja, baixo, baixa, rendah",
        5: "medium, med, m, moderate, possible, occasional, 中, 중간, 보통, "
        "mittel, moyen, moyenne, medio, media, médio, média, sedang",
        8: "high, h, major, serious, likely, probable, 高, 높음, hoch, élevé, élevée, alto, alta, tinggi",
        10: "very high, critical, severe, catastrophic, frequent, certain, 极高, 很高",
    }.items()
    for word in listed.split(",")
}
"""Where words commonly stand on a scale to 10. They are only ever offered as a guess."""
_RATING = re.compile(
    r"'?(\d{1,6})(?:[.,]0{0,2})?(?:(?: [-–—] | ?[:=(（] ?)[^\W\d]\D*)?|[^\W\d]\D*\((\d{1,2})\)"
    r"|(\d{1,2}) (?:\(|[-–—] )(?!.*(?<![\w.,])(?:10|\d)(?![\w%]|[.,]\d)).*[^\W\d]{3}.*"
    r"|(\d{1,2}) [–—] [^\W\d]\D{15}.*"
    rf"|\(?(\d{{1,2}})[-–—.:)\s]{{1,3}}{_GRADE}[^\d(]*(?:\([^()]*\))?|{_GRADE}[-–—:=\s]{{1,3}}(\d{{1,2}})",
    re.IGNORECASE,
)
_DECORATION = re.compile(r"\*\*| ?[\u2600-\u27bf\u2b50\U0001f300-\U0001faff]\ufe0f? ?")
_LONGEST_RATING = 300
_SUFFIXED_CATEGORY = re.compile(r"([1-4])(?:SH?|R|SP|SR)")
"""ECSS-Q-ST-30-02 marks a safety hazard, redundancy or a single point of failure after the number."""
_LETTER = re.compile(r"(?:cat(?:egory)?\.? ?|class |level )?(\w+)(?: ?[-–:(]\D{4,}| \D{5,})?", re.IGNORECASE)
_CATEGORY_WORDS = {"CATASTROPHIC": "I", "CRITICAL": "II", "MARGINAL": "III", "MINOR": "IV", "NEGLIGIBLE": "IV"}
_LEVEL_WORDS = {"FREQUENT": "A", "PROBABLE": "B", "OCCASIONAL": "C", "REMOTE": "D", "IMPROBABLE": "E"}
_CYRILLIC_TWINS = str.maketrans("ІАЕ", "IAE")


def is_grade(text: str) -> bool:
    return text.casefold() in _TENTHS or re.fullmatch(_GRADE, text, re.IGNORECASE) is not None


@lru_cache(maxsize=4096)
def whole_number(text: str) -> int | None:
    """A rating, alone or with its label. A date such as `3-Apr` and a range are none.

    >>> [whole_number(text) for text in ("3,0", "8 - High", "Low (2)", "3-Apr", "3 - 4")]
    [3, 8, 2, None, None]
    """
    if re.fullmatch(r"\d(?:[.,]\d+)?[eE]\+?0{0,2}[0-3]", text):
        number = float(text.replace(",", "."))
        return int(number) if number.is_integer() else None
    match = _RATING.fullmatch(_DECORATION.sub("", text)) if len(text) <= _LONGEST_RATING else None
    return int(next(filter(None, match.groups()))) if match else None


def _letter(text: str) -> str:
    match = _LETTER.fullmatch(text)
    return match[1].upper().translate(_CYRILLIC_TWINS) if match else ""


def category_in(text: str) -> str | None:
    if suffixed := _SUFFIXED_CATEGORY.fullmatch(text):
        return CATEGORIES[int(suffixed[1]) - 1]
    return _letter(text) if _letter(text) in CATEGORIES else _CATEGORY_WORDS.get(text.upper())


def level_in(text: str) -> str | None:
    return _letter(text) if _letter(text) in LEVELS else _LEVEL_WORDS.get(text.upper())


def guessed_rating(text: str, maximum: int, *, of_detection: bool = False) -> str:
    """What a cell that is no rating most likely stands for: its highest number, or its word's place on the scale.

    >>> [guessed_rating(text, 10) for text in ("3-4", "0", "2.5", "High", "3-Apr", "see text")]
    ['4', '1', '3', '8', 'none', 'none']
    """
    if re.fullmatch(r"[A-Z<>~≤≥]? ?\d{1,2}(?:[.,]\d+)?(?: ?(?:[-–~/→]|->|to) ?\d{1,2})?[+*?]?", text):
        highest = max(float(number.replace(",", ".")) for number in re.findall(r"\d+(?:[.,]\d+)?", text))
        return str(min(max(math.ceil(highest), 1), maximum))
    if re.match(r"\d{1,2} [(–—-]", text):
        return str(max((n for n in map(int, re.findall(r"\b\d{1,2}\b", text)) if 0 < n <= maximum), default=NOTHING))
    # `High` may be the chance of detection, or the risk of missing the failure.
    tenths = None if of_detection else _TENTHS.get(re.sub(r"^\W+|\W+$", "", text.casefold()))
    return str(math.ceil(tenths * maximum / 10)) if tenths else NOTHING


def read_rating(text: str, maximum: int) -> int:
    rating = whole_number(text)
    if rating is None or not 1 <= rating <= maximum:
        hint = "correct the cell, say what it stands for, or name another column"
        raise invalid(f"{quoted(text)} is not a whole number from 1 to {maximum}", hint)
    return rating


def read_category(text: str) -> str:
    if (number := whole_number(text)) and number <= len(CATEGORIES):
        return CATEGORIES[number - 1]
    if category := category_in(text):
        return category
    raise invalid(f"{quoted(text)} is not a severity category", "write I, II, III or IV")


def read_probability(text: str) -> float | str:
    return level_in(text) or parse_fraction(text)


def rating_in(text: str) -> int:
    """A rating from 1 to 10, or 0."""
    return rating if (rating := whole_number(text) or 0) <= 10 else 0
