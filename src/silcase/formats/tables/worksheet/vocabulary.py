"""What a header means by its words alone. Whether the cells below it agree is judged in `columns`."""

import re
import unicodedata
from difflib import get_close_matches
from functools import lru_cache
from typing import NamedTuple

from silcase.formats.tables.table import Headers
from silcase.formats.tables.worksheet import words as worksheet_words
from silcase.methods.fmeca.model import RATINGS

SCORES = (*RATINGS, "rpn")
LETTER = "letter"
EXACT, PARTIAL, NEAR, LOOSE = 3, 2, 1, 0

_LONGEST_HEADER, _LONGEST_EXACT = 200, 60
_ENDING = re.compile(r"(?<=...)(?:s|ов|ів|ого|[ыи]х|[аеиоуыьюяіє]{1,2})$")
_LEAD_IN = re.compile(r"^(?:\(\w\)\s*|\d{1,2} ?[-–.)] ?|[\u3040-\u9fff\uac00-\ud7af][\u3040-\u9fff\uac00-\ud7af\s/]*)+")
"""A column's number or letter, or the Chinese, Japanese or Korean half of a header in two languages."""
_EAST_ASIAN = re.compile(r"[\u3040-\u9fff\uac00-\ud7af]")
_EAST_ASIAN_AFTER = re.compile("|".join(worksheet_words.EAST_ASIAN_AFTER.split()))
_EAST_ASIAN_TERMS = {field: re.compile("|".join(terms.split())) for field, terms in worksheet_words.EAST_ASIAN.items()}
_MOST_OTHER_CHARACTERS = 8
_SUBSCRIPTED = re.compile(r"^([SOD]|RPN)([ir])$")
_NO_HEADER = re.compile(r"(?i:FM[-_. ]?\d[-.\d]*)|\([a-z]\)")
"""The ID of a mode, or the mark of a column."""
_LABELLED = re.compile(r"[^:]+: ?\w")
_ALIKE = {"о": "o", "nd": "d"}


class Meaning(NamedTuple):
    field: str
    strength: int
    after: bool = False
    letter: str = ""


def words(text: str) -> list[str]:
    """A header's words with no case, accents, digits, plural endings or Cyrillic case endings.

    >>> words("FailureEffect(s) 2")
    ['failure', 'effect']
    """
    text = re.sub(r"(?<=[a-z]{2})(?=[A-Z])|(?<=\w)\((?:e?s|e?n)\)", " ", text)
    text = re.sub(r"^(?:p(?=SEV|OCC|DET|RPN)|(?i:re[sv]\.? (?=sev|occ|det|rpn)|res\.? (?=[sod]$)))", "post ", text)
    text = _SUBSCRIPTED.sub(lambda found: f"{found[1]} {'initial' if found[2] == 'i' else 'revised'}", text)
    plain = "".join(c for c in unicodedata.normalize("NFKD", text) if not unicodedata.combining(c))
    found = re.findall(r"[^\W\d_]+", plain.casefold().replace("ł", "l"))
    if len(found) > 2 and all(len(word) == 1 for word in found):  # Set upright, one letter a line.
        found = ["".join(found)]
    return [_ENDING.sub("", word) if len(word) > 3 else _ALIKE.get(word, word) for word in found]


_FILLERS = frozenset(words(worksheet_words.FILLERS))
_OF_A_FAILURE = frozenset(words(worksheet_words.OF_A_FAILURE))
_OF_A_RATING = frozenset(words(worksheet_words.OF_A_RATING))
_BEFORE = frozenset(words(worksheet_words.BEFORE))
_AFTER = frozenset(words(worksheet_words.AFTER))
_OF_A_SECOND_SET = frozenset(words(worksheet_words.OF_A_SECOND_SET))
_LEGEND = frozenset(words(worksheet_words.LEGEND))
_SUMMARY = frozenset(words(worksheet_words.SUMMARY))
_BETA = frozenset(words("β beta b ß"))
_LETTERS = frozenset("".join(worksheet_words.LETTER_SETS))


def _consonants(key: str) -> str:
    return re.sub("[aeiou]", "", key)


def _key(found: set[str]) -> str:
    return " ".join(sorted(found - _FILLERS))


_FIELD_OF = {
    _key(set(words(phrase))): field
    for field, phrases in worksheet_words.HEADERS.items()
    for phrase in phrases.split(",")
}
_WITHOUT_VOWELS = {
    _consonants(key): field for key, field in _FIELD_OF.items() if field in RATINGS and len(_consonants(key)) > 4
}
"""As in `Liklhd`."""
_RPN = frozenset(key for key, field in _FIELD_OF.items() if field == "rpn")
_NOT_THE_COLUMN = frozenset(words("prevention date owner responsible status taken id no number code analysis type"))
_FAILURE_MODE = [set(key.split()) for key, field in _FIELD_OF.items() if field == "failure" and " " in key]
_KEYWORDS = ("detected_by", "cause", "final_effect", "action", "function", "component")


def _east_asian(text: str) -> Meaning | None:
    own, after = _EAST_ASIAN_AFTER.subn("", "".join(_EAST_ASIAN.findall(text)))
    for field, terms in _EAST_ASIAN_TERMS.items():
        rest, count = terms.subn("", own)
        if count and len(rest) <= _MOST_OTHER_CHARACTERS:
            is_after = bool(after) or not _AFTER.isdisjoint(words(text))
            return Meaning(field, PARTIAL if rest else EXACT, is_after and field in SCORES)
    return None


def _look_up(text: str, *, misspelt: bool = False) -> Meaning | None:
    if _NO_HEADER.fullmatch(text):
        return None
    if not text.isascii() and _EAST_ASIAN.search(text):
        found_there = _east_asian(text)
        return found_there if found_there and (misspelt or found_there.strength == EXACT) else None
    found = set(words(text))
    if field := _FIELD_OF.get(_key(found)):
        return Meaning(field, EXACT)
    if _FIELD_OF.get(_key(found - _BETA)) == "effect_probability":
        return Meaning("effect_probability", EXACT)  # Its words would also make an occurrence.
    after = bool(found & _AFTER) or text.endswith(("'", "′", "’"))
    bare = found - _AFTER - _BEFORE - (_OF_A_SECOND_SET if found & (_AFTER | _BEFORE) else set())
    if len(letters := bare - _OF_A_RATING) == 1 and letters <= _LETTERS:
        return Meaning(LETTER, EXACT, after, letters.pop())
    named = {word for word in bare if len(word) > 1} - _OF_A_FAILURE
    score = _FIELD_OF.get(_key(named - _OF_A_RATING))
    if not score and len(synonyms := {_FIELD_OF.get(word) for word in named - _OF_A_RATING - _FILLERS}) == 1:
        score = synonyms.pop()  # As in `Prob. of occurrence`.
    if score in (*SCORES, "category"):
        return Meaning(score, EXACT, after)
    field = _FIELD_OF.get(_key(found - _OF_A_FAILURE))
    if field and field not in ("component", "number", "risk"):
        return Meaning(field, EXACT)
    for key in (_key(bare), _key(named - _OF_A_RATING)) if misspelt else ():
        if short := _WITHOUT_VOWELS.get(_consonants(key)):
            return Meaning(short, NEAR, after)
        alike = (known for known in _FIELD_OF if known[:1] == key[:1] and known.count(" ") == key.count(" "))
        if len(key) > 4 and (near := get_close_matches(key, list(alike), n=1, cutoff=0.82)):
            return Meaning(_FIELD_OF[near[0]], NEAR, after and _FIELD_OF[near[0]] in SCORES)
    return None


@lru_cache(maxsize=8192)
def exact_meaning(text: str) -> Meaning | None:
    if text.casefold() in ("#", "№", "n°", "l.p.", "l.p"):
        return Meaning("number", EXACT)
    return _look_up(text) if len(text) <= _LONGEST_HEADER else None


@lru_cache(maxsize=8192)
def meaning(text: str) -> Meaning | None:
    """Also reads a header that is misspelt, in two languages, or followed by a unit or an explanation.

    >>> meaning("Severety").field, meaning("Occ. after action (1-10)").after, meaning("Self-test detect")
    ('severity', True, None)
    """
    if (exact := exact_meaning(text)) or len(text) > _LONGEST_HEADER:
        return exact
    if east_asian := _east_asian(text):
        return east_asian
    if (rest := _LEAD_IN.sub("", text)) and rest != text:
        return meaning(rest)
    first, *others = (part.strip() for part in re.split(r"[(（\[/\n=:：,]| [-–] ", text))
    if others and first.endswith("?") and not _look_up(first):
        first = others[0]
    if others and (part := _look_up(first, misspelt=True)):
        after = part.after or (part.field in (*SCORES, LETTER) and any(map(names_second_set, others)))
        return part._replace(strength=min(part.strength, PARTIAL), after=after)
    return _look_up(text, misspelt=True)


def loose_meaning(text: str) -> Meaning | None:
    """A column of text by one telling word. Never a rating."""
    found = set(words(text[:_LONGEST_HEADER]))
    if found & _NOT_THE_COLUMN:
        return None
    fields = {_FIELD_OF.get(word) for word in found}
    if any(pair <= found for pair in _FAILURE_MODE) and not fields & {"cause", "final_effect", "detection"}:
        return Meaning("failure", LOOSE)
    return next((Meaning(field, LOOSE) for field in _KEYWORDS if field in fields), None)


def ratings_mentioned(text: str) -> set[str]:
    """The ratings whose name is some word of a header. This alone is no proof: see `Detection time`."""
    return {_FIELD_OF.get(word, "") for word in words(text[:_LONGEST_HEADER])} & set(RATINGS)


def mentions_after(text: str) -> bool:
    return not _AFTER.isdisjoint(words(text[:_LONGEST_HEADER])) or _EAST_ASIAN_AFTER.search(text) is not None


def mentions_before(text: str) -> bool:
    return not _BEFORE.isdisjoint(words(text[:_LONGEST_HEADER]))


def names_summary(text: str) -> bool:
    """Whether a cell is a label such as `Average score` or `Total RPN`, with no other word as in `Total loss`."""
    found = set(words(text[:_LONGEST_HEADER]))
    return bool(found & _SUMMARY) and all(
        _FIELD_OF.get(word) in (*SCORES, "risk") for word in found - _SUMMARY - _OF_A_RATING - _FILLERS
    )


def names_second_set(text: str) -> bool:
    """Whether a heading such as `Action results` puts the ratings below it after the action."""
    found = set(words(text[:_LONGEST_HEADER]))
    only_that = found <= _AFTER | _OF_A_SECOND_SET | _OF_A_RATING | _FILLERS | _RPN
    optimises = not found.isdisjoint(("optimization", "optimisation", "optimierung"))
    return (bool(found & _AFTER) and only_that) or optimises or _EAST_ASIAN_AFTER.fullmatch(text) is not None


def _names_a_set(text: str) -> bool:
    """Whether a cell says only `Before` or `After`, as under a rating that heads both of its columns."""
    found = words(text[:_LONGEST_HEADER])
    return len(found) == 1 and found[0] in _BEFORE | _AFTER


def names_legend(text: str) -> bool:
    found = set(words(text[:_LONGEST_HEADER]))
    return bool(found & _LEGEND) and all(
        word in _LEGEND | _OF_A_RATING | _FILLERS or _FIELD_OF.get(word) in RATINGS for word in found
    )


def _field_of(text: str) -> str:
    if found := meaning(text):
        # `Subsystem: Fuel` belongs to the title block.
        is_filled_in = found.field == "component" and found.strength < EXACT and _LABELLED.match(text)
        return "" if is_filled_in else found.letter or found.field
    return "failure" if (loose := loose_meaning(text)) and loose.field == "failure" else ""


HEADERS = Headers(
    _field_of,
    is_exact=lambda text: len(text) < _LONGEST_EXACT and "\ufffd" not in text and exact_meaning(text) is not None,
    suffice=lambda fields: "failure" in fields or len(fields) > 2,
    key="failure",
    stands_over=names_second_set,
    stands_under=_names_a_set,
    has_asides=True,
)
