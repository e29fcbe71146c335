"""What the style of a cell adds to its number: a percentage, a unit, or a line through it."""

import re
from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress
from typing import NamedTuple

from silcase.core.errors import InputError
from silcase.core.units import parse_duration, parse_rate

_BUILT_IN = {9: "0%", 10: "0.00%"}
_TOKEN = re.compile(r'"(?P<quoted>[^"]*)"|\\(?P<escaped>.)|\[[^]]*]|[_*].|general|e[+-]|.', re.IGNORECASE | re.DOTALL)
_DIGITS = ("0", "#", "?", "general")
_SHOWN_FIGURE = re.compile(r"[-+]?\d(?:[\d.,'’\s]*\d)?(?:E[-+]?\d+)?")


class Font(NamedTuple):
    raised: bool = False
    struck: bool = False


class Style(NamedTuple):
    is_percentage: bool = False
    """Whether it shows a hundred times the number that the cell holds."""
    unit: str = ""
    struck: bool = False

    def shown(self, number: float) -> str:
        """With all its digits, however few the format shows."""
        return f"{100 * number:.13g}%" if self.is_percentage else f"{number:.15g} {self.unit}".strip()


def _as_unit(text: str) -> str:
    """Other texts, such as a currency, leave the number as it is."""
    text = text.replace("(s)", "").strip("()[]* ")
    for parse in (parse_duration, parse_rate):
        with suppress(InputError):
            parse(f"1 {text}")
            return text
    return "%" if text == "%" else ""


def unit_shown(text: str) -> str:
    """The unit in a number as a spreadsheet has formatted it.

    >>> [unit_shown(text) for text in ("1,5 years", "2.0E-07 /h", "1 200 €")]
    ['years', '/h', '']
    """
    figure = _SHOWN_FIGURE.match(text)
    return _as_unit(text[figure.end() :]) if figure else ""


def _style_of(code: str) -> Style:
    r"""A code may have a section for each range of numbers. If their units differ, no reader will take the cell.

    >>> [_style_of(code)[:2] for code in ("0.0%", r"0\ \h", '0"%"', '[<2]0" months";0" years"')]
    [(True, ''), (False, 'h'), (False, '%'), (False, 'months or years')]
    """
    endings, is_percentage = [""], False
    for token in _TOKEN.finditer(code):
        is_percentage |= token[0] == "%"
        if token[0] == ";":
            endings.append("")
        elif token[0].lower() in _DIGITS:
            endings[-1] = ""
        elif len(token[0]) == 1 or token.lastgroup:
            endings[-1] += token[token.lastgroup or 0]
    units = {unit.lower().removesuffix("s"): unit for unit in map(_as_unit, endings) if unit}
    return Style(is_percentage, "" if is_percentage else " or ".join(units.values()))


def notable_styles(
    used: Iterable[tuple[int, int]], codes: Mapping[int, str], fonts: Sequence[Font]
) -> dict[int, Style]:
    """Those that change how a cell is read, by their numbers. `used` gives the format and the font of each style."""
    formats = {number: _style_of(code) for number, code in {**_BUILT_IN, **codes}.items()}
    struck = {number for number, font in enumerate(fonts) if font.struck}
    styles = (formats.get(number, Style())._replace(struck=font in struck) for number, font in used)
    return {number: style for number, style in enumerate(styles) if any(style)}
