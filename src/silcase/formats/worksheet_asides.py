"""Rows that speak about a worksheet and are no failure mode: help text, totals, signatures and legends."""

import re
from collections.abc import Mapping

from silcase.fmeca.model import RATINGS
from silcase.formats.sheet import MAX_COLUMNS, Row
from silcase.formats.worksheet_cells import is_number, whole_number
from silcase.formats.worksheet_vocabulary import exact_meaning, names_legend

_SUMMARY = re.compile(
    r"(?:(?:sub|grand )?totals?|sum|summe|gesamt|average|mean|max(?:imum)?|moyenne|suma|razem|итого|всего|разом|всього)"
    r"(?: rpn| risk)?:?$|(?:prepared|approved|reviewed|checked) by\b|(?:notes?|date|signature) ?:"
    r"|(?:total rpn|rpn (?:threshold|limit|total))\b|page \d+ of \d+$",
    re.IGNORECASE,
)
_INSTRUCTION = re.compile(
    r"(?:describe|enter|list|identify|state|specify|insert) (?:the|an?|all|each|how|what|potential)\b|in what ways?\b"
    r"|(?:the )?(?:manner|ways?) in which\b"
    r"|(?:name|description) of the (?:failure|process|item|part|component)(?: mode| step)?$"
    r"|(?:how|what) (?:can|could|might|is|are)\b|e\.g\.|(?:example|exemple|beispiel|ejemplo|exemplo|przykład|пример"
    r"|приклад)(?::|$)|(?:décri(?:re|vez)|beschreiben|describ(?:a|ir)|descrev(?:a|er)|opisz|опишите|укажите|опишіть) ",
    re.IGNORECASE,
)
_OF_A_SCALE = frozenset(("rating", "rank", "ranking", "score", "level", "value", "description"))
_COLUMN_MARK = re.compile(r"\(?\d+\)?|\(\w\)")
_RANGE = re.compile(r"\b1 ?(?:-|–|to|\.\.\.?|…) ?(?:5|10)\b|\b1 ?[-–=:]\D+(?:5|10) ?[-–=:]")


def is_help(own: Mapping[str, str], maximum: int) -> bool:
    """Whether a row right under the header explains the columns. `own` holds its cells by field."""
    if len(own) > 3 and all(map(_COLUMN_MARK.fullmatch, own.values())) and "failure" in own:
        return True
    texts = [text for name, text in own.items() if name not in ("remarks", "action")]
    hints = sum(text.endswith("?") and " " in text for text in texts)
    hints += sum(bool(_INSTRUCTION.match(text)) for text in texts)
    ratings = [own.get(name, "") for name in RATINGS]
    hints += all(text == str(maximum) for text in ratings)
    ranges = sum(bool(_RANGE.search(text)) and whole_number(text) is None for text in ratings)
    return hints > 1 or ranges > 1 or bool(_INSTRUCTION.match(own.get("failure", "")))


def is_summary(text: str) -> bool:
    return _SUMMARY.match(text) is not None


def heads_a_scale(row: Row) -> bool:
    """Whether a row is the header of a table of ratings, such as `Severity, Description, Rating`."""
    cells = [cell for cell in row.cells[:MAX_COLUMNS] if cell]
    if len(cells) < 2 or any(map(is_number, cells)):
        return False
    about = [cell for cell in cells if cell.casefold() in _OF_A_SCALE or names_legend(cell)]
    ratings = [cell for cell in cells if (found := exact_meaning(cell)) and found.field in RATINGS]
    return bool(about and ratings) and 2 * (len(about) + len(ratings)) > len(cells)
