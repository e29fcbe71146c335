"""The columns that say what a cause or a layer is. They may show its kind, or an instrument that two of them share."""

import re
from collections.abc import Collection, Mapping

from silcase.formats.tables.proposal import Proposal
from silcase.formats.tables.table import Column, folded, is_number

_DESCRIBES = r"descri\w+|names?|types?|kinds?|categor\w+|class|tags?|equipment|devices?|instruments?|details?"
_ANY_LAYER = r"(?:ipl|layer|barrier|safeguard)\W*\d*"
_DESCRIPTION = re.compile(rf"\b(?:{_DESCRIBES})\b|^(?:{_ANY_LAYER}|(?:initiating )?(?:cause|event))$")
_ASPECT = re.compile(rf"\b(?:{_DESCRIBES}|pfd ?(?:avg)?|rrf|credits?|probability|value|of|no)\b|\W")
_OF_A_CAUSE = re.compile(r"cause|initiat|threat|\bie\b")


def subject(column: Column) -> str:
    """What its header speaks of: `IPL 1 PFD` and `Type of IPL 1` have one subject, and a bare `Tag` has none."""
    return _ASPECT.sub("", folded(column.title))


def belongs_to(text: Column, figures: Collection[Column]) -> Column | None:
    """The one column of figures whose header has the same subject, if there is just one."""
    same = [each for each in figures if subject(each) == subject(text)] if subject(text) else []
    return same[0] if len(same) == 1 else None


def further_descriptions(proposal: Proposal, names: Collection[str]) -> Mapping[str, list[Column]]:
    """For the threat and these layers, the columns that describe them beside their names."""
    columns = proposal.columns
    layers = {columns[name]: name for name in names if name in columns}
    heads = layers | {columns[name]: name for name in ("hazard", "threat") if name in columns}
    found: dict[str, list[Column]] = {}
    for column in proposal.spare(_DESCRIPTION):
        if column.mostly(is_number):
            continue
        if _OF_A_CAUSE.search(folded(column.title)):
            owners = ["threat"]
        elif own := belongs_to(column, layers):
            owners = [layers[own]]
        else:
            owners = [heads[each] for each in _neighbours(column, heads, columns.values())]
        for name in owners:
            found.setdefault(name, []).append(column)
    found.pop("hazard", None)
    return found


def _neighbours(column: Column, heads: Collection[Column], used: Collection[Column]) -> list[Column]:
    """A header such as `Tag` follows a name, or else stands before the figure that it describes."""
    if subject(column) and not re.fullmatch(_ANY_LAYER, subject(column)):
        return []
    left = max((each for each in used if each.index < column.index), key=lambda each: each.index, default=None)
    right = min((each for each in heads if each.index > column.index), key=lambda each: each.index, default=None)
    if left in heads and left and (not right or not left.mostly(is_number)):
        return [left]
    return [right] if right else []
