"""Proposes the columns of a LOPA worksheet. A column earns credit only by its header, or by the user's word."""

import re
from contextlib import suppress

from silcase.core.errors import InputError
from silcase.core.units import is_bare_number, number_of, parse_fraction
from silcase.formats.tables.lopa.descriptions import belongs_to
from silcase.formats.tables.patterns import Patterns, take_one
from silcase.formats.tables.proposal import BY_HEADER, Proposal
from silcase.formats.tables.strays import is_grade
from silcase.formats.tables.table import Column

LAYERS = tuple(f"layer_{number}" for number in range(1, 9))
CONDITIONS = tuple(f"condition_{number}" for number in range(1, 5))
CREDITS = (*LAYERS, *CONDITIONS, "presence", "fatality")
_SINGLE = (
    *("hazard", "threat", "frequency", "presence", "fatality", "people"),
    *("tolerable_risk", "function", "mitigated_frequency", "notes"),
)
FIELDS = (*_SINGLE, *(name + suffix for name in (*LAYERS, *CONDITIONS) for suffix in ("", "_name")))

_TEXTS = ("hazard", "threat", "function", "notes", "scenario")
HOW_OFTEN = r"(?:freq|likelihood|\brate\b|per year|/ ?y)"
PATTERNS = Patterns(
    {
        "tolerable_risk": r"tolera|\btmel\b|acceptable|criteri|target (?:freq|likel|risk|mitig)",
        "function": r"^(?:sif|safety (?:instrumented )?function)(?: tag| id| no\.?| name)?$",
        # The PFD of the function that is sought is a requirement, and no credit.
        "other": r"unmitigated|requir|total|overall|combined|\bgap\b|target|\bsi[fl]\b|severity|"
        r"number of ipl|non.?ipl|\bsum\b|product",
        "mitigated_frequency": rf"intermediate|mitigated|\bmel\b|\biel\b|"
        rf"(?:residual|resulting|consequence) {HOW_OFTEN}",
        "presence": r"presence|occupan|personnel",
        "people": r"(?:number|no\.?) of (?:people|fatalities|deaths)|^people$",
        "fatality": r"fatal|vulnerab",
        "condition": r"enabl|conditional|modifier|ignition|time at risk|^cm ?\d|^ec ?\d? (?:prob|factor)",
        "layer": r"\bipl|layer|barrier|safeguard|bpcs|alarm|relief|\bp[sr]v\b|mitigation|process design|\bpfd\b|"
        r"dike|bund|operator|\brrf\b",
        "frequency": rf"{HOW_OFTEN}|\bief\b",
        "threat": r"cause|initiat|threat",
        "hazard": r"consequence|impact event|hazard|top event",
        "scenario": r"scenario",
        "notes": r"^(?:notes?|remarks?|comments?)$",
    },
    key="threat",
    suffice=lambda fields: "threat" in fields and ("frequency" in fields or len(fields) > 2),
)


def is_figure(text: str) -> bool:
    with suppress(InputError):
        number_of(text)
        return sum(len(word) > 4 and word.isalpha() for word in text.split()) < 2
    return text.startswith("#")


def _holds_figures(column: Column) -> bool:
    """Many layers are marked `none` in most rows."""
    return any(map(is_figure, column.values)) and column.mostly(lambda v: is_figure(v) or v.lower() in ("none", "no"))


def gives_reduction(column: Column) -> bool:
    title = column.title.lower()
    return "pfd" not in title and ("rrf" in title or "reduction" in title)


def _fits(name: str, column: Column) -> bool:
    if name in ("tolerable_risk", "people"):  # To pass over these would be lenient, so an odd cell is a fault.
        return any(re.search(r"\d", value) for value in column.values)
    if name in _TEXTS:
        return not column.mostly(is_bare_number)
    return name in ("layer", "condition", "other") or _holds_figures(column)


def _take_series(proposal: Proposal, names: tuple[str, ...], found: list[Column]) -> None:
    """A column of text names the entries of the figures that its header speaks of, or else of those just after it."""
    figures = list(filter(_holds_figures, found))
    texts: dict[int, Column] = {}
    for text in (column for column in found if column not in figures):
        index = own.index if (own := belongs_to(text, figures)) else text.index + 1
        if index not in texts or text.index == index - 1:
            texts[index] = text
    free = [name for name in names if name not in proposal.columns]
    for name, column in zip(free, figures, strict=False):
        # To leave out one of them by its field must not hand its column to the next.
        if name in proposal.settled:
            continue
        proposal.take(name, column, BY_HEADER)
        if column.index in texts and proposal.lacks(f"{name}_name"):
            proposal.take(f"{name}_name", texts[column.index], "it stands beside the figures")


def chance_in(text: str) -> float:
    with suppress(InputError):
        return parse_fraction(text)
    return 1.0


def propose_lopa(proposal: Proposal) -> None:
    found, columns = PATTERNS.sorted_out(proposal, _fits), proposal.columns
    found.setdefault("hazard", found.get("scenario", []))
    if frequencies := [column for column in found.get("frequency", []) if not is_grade(column)]:
        found["frequency"] = frequencies
    for name in _SINGLE:
        take_one(proposal, name, found.get(name, []), matters=name not in (*_TEXTS, "mitigated_frequency"))
    proposal.drop_if_uncalculated("mitigated_frequency")
    layers = found.get("layer", [])
    # A risk reduction factor beside a PFD is the same credit again.
    has_pfd = any("pfd" in column.title.lower() for column in layers)
    _take_series(proposal, LAYERS, [column for column in layers if not (has_pfd and gives_reduction(column))])
    _take_series(proposal, CONDITIONS, found.get("condition", []))
    if missing := [name for name in ("hazard", "threat", "frequency") if name not in columns]:
        spare = [column for column in proposal.free if column.values]
        texts = [column for column in spare if not _holds_figures(column)]
        figures = [column for column in spare if column.index and _holds_figures(column)]
        guess = {
            name: next(iter(figures), None) if name == "frequency" else texts.pop(0) if texts else None
            for name in missing
        }
        proposal.unused = "" if proposal.table.known else "it is no LOPA worksheet"
        proposal.ask(f"no column clearly holds the {' or the '.join(missing)}", **guess)
