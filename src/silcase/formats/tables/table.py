"""A table within a sheet, and the words by which a kind of table is known."""

import re
import unicodedata
from collections.abc import Callable, Collection, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property

from silcase.core.errors import InputError
from silcase.core.units import is_bare_number, number_of, parse_fraction, parse_rate, tidy
from silcase.formats.tables.sheet import UNCALCULATED, Row, Sheet, column_letter

NOT_GIVEN = frozenset(("", "-", "--", "---", "–", "—", "n/a", "n.a.", "n.a", "na"))
DITTO = frozenset(('"', "''", "〃", "”", "„", "»", '-"-', "-//-", "↑", "^", "ditto", "dito", "dto.", "idem", "same",
    "do.", "-do-", "as above", "same as above", "see above", "s.o.", "j.w.", "jw.", "то же", "те саме"))  # fmt: skip
_NUMBER = re.compile(r"[+-]?[\d.,]*\d(?:[eE][+-]?\d+)?(?: ?%)?")
_QUALIFIER = re.compile(r"^(?:[<>≤≥~≈x×]=?|ca\.|approx\.?) ?| ?[x×]$")
_AMONG_WORDS = re.compile(r"(?<![\w.,^])(?:10\^-?\d+|\d+(?:[.,]\d+)*(?: ?(?:e|[x×*·] ?10\^?)[+-]?\d+)?)(?: ?%)?")
_THOUSANDS = re.compile(r"[1-9]\d{0,2},\d{3}")
"""Where a figure is read, this is refused as ambiguous. In a doubt it counts as the greater."""
_LABELLED_SHARE = re.compile(r"[^\W\d]+ ?\(([^()]+%)\)|([^()]+%) ?\([^\W\d]+\)")


def is_number(text: str) -> bool:
    return _NUMBER.fullmatch(text) is not None


def figure_in(text: str) -> float | None:
    """The number in a cell that is a number, a share or a rate. A date or a text that starts with one has none.

    >>> [figure_in(text) for text in ("2", "50 %", "0.1 /year", "2024-03-04", "2 pumps")]
    [2.0, 0.5, 0.1, None, None]
    """
    if text[:1].isdigit() or text[:1] == ".":
        with suppress(InputError):
            if text.endswith("%"):
                return parse_fraction(text)
            if is_bare_number(text) or parse_rate(text) >= 0:
                return number_of(text)
    return None


def qualified_figure_in(text: str) -> float | None:
    """Also one that is written as a bound, an estimate, a multiplier or a grade. It only serves for doubts.

    >>> [qualified_figure_in(text) for text in ("2", "< 1e-5", "x8", "8×", "ca. 50 %", "Low (60%)", "X8")]
    [2.0, 1e-05, 8.0, 8.0, 0.5, 0.6, None]
    """
    labelled = _LABELLED_SHARE.fullmatch(text)
    bare = _QUALIFIER.sub("", labelled[1] or labelled[2] if labelled else text)
    return figure_in(bare.replace(",", "") if _THOUSANDS.fullmatch(bare) else bare)


def figures_among(text: str) -> list[str]:
    """The numbers above zero that stand in a text, each as it is written. They only serve for doubts.

    >>> [figures_among(text) for text in ("RRF 10-100", "< 2.5E-02*", "10⁻² to 10⁻³", "K1")]
    [['10', '100'], ['2.5e-02'], ['10^-2', '10^-3'], []]
    """
    return list(filter(figure_in, _AMONG_WORDS.findall(tidy(text))))


def count_in(text: str) -> float:
    """The greatest number in a cell of a column of counts, however it is worded.

    >>> [count_in(text) for text in ("40 hoses", "X8", "2-3", "1e-3", "none")]
    [40.0, 8.0, 3.0, 0.001, 0.0]
    """
    if (figure := qualified_figure_in(text)) is not None:
        return figure
    return max((float(each.replace(",", ".")) for each in re.findall(r"\d+(?:[.,]\d+)?", text)), default=0.0)


def folded(text: str) -> str:
    """Texts that differ only in letter case, spacing and typography are the same."""
    return " ".join((text if text.isascii() else unicodedata.normalize("NFKC", text)).casefold().split())


def as_name(text: str) -> str:
    """The same for a name, whose words may also end in a stray point.

    >>> as_name("ACME.  P3.0")
    'acme p3.0'
    """
    return " ".join(word.rstrip(".,") for word in folded(text).split())


@dataclass(frozen=True, slots=True)
class Headers:
    field_of: Callable[[str], str]
    """The field that a header seems to name, or nothing."""
    is_exact: Callable[[str], bool]
    """Whether a text is a known header word for word, and so hardly an entry."""
    suffice: Callable[[Collection[str]], bool]
    """Whether a row with these fields heads a table of this kind."""
    key: str
    """The field that says what a row is about."""
    stands_over: Callable[[str], bool]
    """Whether a text may be a title over some headers."""
    stands_under: Callable[[str], bool]
    """Whether a text may belong to the header above it, as a unit does."""
    has_asides: bool = False
    """Whether headings, page marks and legends stand among the rows, so that only those with figures are sampled."""


@dataclass(frozen=True, slots=True, eq=False)
class Column:
    index: int
    titles: tuple[str, ...]
    """The texts over it, from the top down."""
    values: tuple[str, ...] = ()
    """What it holds in the table's sample."""
    borrowed: tuple[str, ...] = ()
    """The titles that stand further left, with no merge to show how far they reach."""

    @property
    def letter(self) -> str:
        return column_letter(self.index)

    @property
    def title(self) -> str:
        return " ".join(" ".join(self.titles).split())

    @property
    def is_uncalculated(self) -> bool:
        return set(self.values) == {UNCALCULATED}

    def mostly(self, test: Callable[[str], object]) -> bool:
        return bool(self.values) and 2 * sum(bool(test(value)) for value in self.values) >= len(self.values)

    def __str__(self) -> str:
        return f"{self.letter} ({self.title[:80] or 'no header'})"


@dataclass(frozen=True, eq=False)
class Table:
    sheet: Sheet
    above: Sequence[Row]
    """Its title block."""
    header: Sequence[Row]
    body: Sequence[Row]
    columns: Sequence[Column]
    sample: Sequence[Row]
    """The rows by which its columns are judged."""
    known: bool
    """Whether it was found by its headers, and not only by its shape."""
    outside: Sequence[Row] = ()
    """The rows that a stated range cuts off."""

    @property
    def line(self) -> int:
        return next((row.number for row in (*self.header, *self.body[:1])), 0)

    @cached_property
    def width(self) -> int:
        return max(len(row.cells) for row in self.header or self.body)

    @cached_property
    def filled(self) -> list[Column]:
        """The columns that hold anything, in the sample or beyond it."""
        return [each for each in self.columns if each.values or any(row.cell(each.index) for row in self.body)]

    def lent(self) -> dict[int, dict[int, str]]:
        """By row and column, the text of a cell that is merged down over it."""
        rows = {row.number: row for row in self.body} if self.sheet.merged else {}
        lent: dict[int, dict[int, str]] = {}
        for merge in self.sheet.merged:
            if merge.top in rows and (text := rows[merge.top].cell(merge.left)):
                for number in range(merge.top + 1, min(merge.bottom, self.body[-1].number) + 1):
                    lent.setdefault(number, {})[merge.left] = text
        return lent

    def filled_rows(self) -> Iterator[Row]:
        """The body, with a merged cell in each row that it covers."""
        lent = self.lent()
        for row in self.body:
            if own := lent.get(row.number):
                row = Row(row.number, tuple(own.get(index, cell) for index, cell in enumerate(row.cells)))
            yield row
