"""The highest RPN that a worksheet allows: by a note, a header, a column or a legend of classes."""

import re
from collections.abc import Iterator, Sequence

from silcase.core.units import tidy
from silcase.formats.tables.proposal import Proposal
from silcase.formats.tables.sheet import Row

_LIMIT = r"(?:threshold|limit|cut-?off|acceptable|allowed|allowable|critical)"
_NAMED_LIMIT = re.compile(
    rf"(?:\brpn\W+(?:action )?{_LIMIT}|{_LIMIT}(?! \(rpn)\W+(?:for |of )?rpn)\D{{0,15}}(\d{{2,3}})\b"
)
_ABOVE = r"\brpns?(?: values?| is)? ?(?:(>=|≥)|>|above|over|(?:greater|higher) than|exceed\w*) ?(\d{2,3})\b"
_DUTY = (
    r"(?:must|shall|mandatory|(?<!no action )(?<!not )(?<!no action is )(?:requir|need)"
    r"|unacceptable|not acceptable|critical)"
)
_RULES = (
    re.compile(rf"{_ABOVE}[^\d;]{{0,40}}?{_DUTY}"),
    re.compile(rf"{_DUTY}[^\d;.]{{0,40}}?{_ABOVE}"),
    re.compile(
        r"\brpns?(?: values?)? (?:must|shall) (?:(?:be |stay |remain )(?:(below|under|less than|<(?!=))|<=|≤|at most)"
        r"|not exceed) ?(\d{2,3})\b"
    ),
)
"""Each gives whether the figure itself is too high, and the figure."""
_BAND = re.compile(r"(\d{2,3}) ?(?:(?:-|to) ?\d+|\+)")


def limits_in_note(text: str) -> Iterator[int]:
    """The highest RPN that each of its rules allows.

    >>> [*limits_in_note("action is required if rpn >= 100"), *limits_in_note("rpn must not exceed 80")]
    [99, 80]
    """
    if "rpn" in text:
        yield from map(int, _NAMED_LIMIT.findall(text))
        yield from (int(limit) - bool(includes) for rule in _RULES for includes, limit in rule.findall(text))


def limits_in_legend(rows: Sequence[Row]) -> Iterator[int]:
    """Under the heading RPN, a row such as `101-1000, Unacceptable`."""
    index = None
    for row in rows:
        if index is not None and (band := tidy(row.cell(index))):
            band = f">= {found[1]}" if (found := _BAND.fullmatch(band)) else band
            rest = " ".join(cell for place, cell in enumerate(row.cells) if cell and place != index)
            yield from limits_in_note(tidy(f"rpn {band} {rest[:200]}")) if band[0] in ">≥" else ()
        headings = (place for place, cell in enumerate(row.cells) if cell[:3].lower() == "rpn")
        index = next(headings, index)


def limits_in_columns(proposal: Proposal) -> Iterator[int]:
    of_limits = proposal.spare(re.compile(_LIMIT))
    for column in proposal.table.columns:
        for value in ("", *set(column.values if column in of_limits else ())):
            yield from limits_in_note(tidy(f"{column.title} {value}"))
