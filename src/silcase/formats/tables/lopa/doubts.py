"""What a LOPA worksheet leaves open: credit that may not be due, and figures that are not read."""

import math
import re
from collections.abc import Iterator, Sequence

from silcase.core.units import HOURS_PER_YEAR, parse_rate
from silcase.formats.tables.doubts import STRUCK_THROUGH, UNKNOWN, Doubts
from silcase.formats.tables.lopa.columns import CONDITIONS, CREDITS, LAYERS, PATTERNS, chance_in
from silcase.formats.tables.lopa.descriptions import subject
from silcase.formats.tables.lopa.results import NAMES_A_CREDIT
from silcase.formats.tables.proposal import Proposal
from silcase.formats.tables.sheet import Row
from silcase.formats.tables.strays import is_per_item
from silcase.formats.tables.table import (
    DITTO,
    NOT_GIVEN,
    as_name,
    figure_in,
    folded,
    is_number,
)
from silcase.formats.tables.units import unit_in
from silcase.formats.tables.unread import Look

LOOK = Look(
    PATTERNS.headers,
    "scenarios",
    ("hazard", "threat"),
    ("frequency",),
    lambda texts, figures: len(texts) > 1 and len(figures) > 1 and any(0 < each < 1 for each in figures),
)

# In a header or a name, which are free text.
NOT_BUILT = (
    r"recommend|propos|planned|future|\bnew\b|to be installed|not installed|not credited|no credit"
    r"|\bno[nt]?[ -]?(?:an |valid |a valid )?ipls?\b|invalid|rejected|bypassed|out of service"
)
_NO_CREDIT = re.compile(
    rf"{NOT_BUILT}|needed|necessary|remaining|missing|upgrade|achieved|additional (?:rrf|pfd|risk)|\btime\b|set ?point"
    r"|common.(?:cause|mode)|\bccf\b|\bbeta\b|β|depend\w+ factor|(?:credit|derating|correction|adjustment) factor"
    r"|\bfinal (?:pfd|rrf)"
)
_IN_A_CASE = re.compile(r"(.+ (?:pfd|rrf)) ?[(,–-] ?(.+)")
_UNNAMED_CREDIT = re.compile(r"\W*(?:rrf|pfd ?(?:avg)?|risk reduction(?: factor)? \(rrf)\W*")
_SAFEGUARD = re.compile(r"(?:existing )?(?:safeguards?|ipls?)(?: description)?")
_ALTERNATIVE = re.compile(
    r"\b(?:generic|typical|default|reference|literature|best|worst|min|max|lower|upper)\W+(?:case )?(?:pfd|rrf)"
    r"|(?:pfd|rrf)\W+(?:generic|typical|default|min|max)\b|^(?:ipl|layer) unavailability"
)
_FREQUENCY = re.compile(
    r"^(?!.*(?:modif|reduc|factor|probab|\bpfd|\brrf|fraction|%))"
    r".*(?:freq|per (?:year|annum)|/ ?y|\brate\b|(?<!at )\brisk\b(?! area| zone)|likelihood (?:after|with|before))"
)
_SUCCESS = re.compile(
    r"^(?!.*(?:\bpfd|\brrf|fail)).*\b(?:effectiveness|success|availability|reliability|surviv|no[nt]?[ -]ignit)"
    r"|^(?!.*(?:\bpfd|\brrf|fail)).*\b(?:coverage|dc|(?<!not )absen[tc]\w*|unoccupied|unmanned|not present)\b"
    r"|^(?!.*(?:\bpfd|\brrf|fail|\bnot?\b|cannot|unable)).*\b(?:escap|evacuat)"
)
_TIME_OR_RATE = re.compile(
    r"[(\[] ?(?:1? ?/ ?)?(?:s|sec|min|h|hrs?|hours?|days?|weeks?|months?|y|yrs?|years?|fit) ?[)\]]"
    r"|λ|lambda|\b(?:interval|mttr|mtbf|t1)\b"
)
_IS_CHANCE = re.compile(r"\bpfd|\brrf")
_INSTRUMENTED = re.compile(r"\b(?:sis|esd|hipps)\b|instrumented")
_IGNITIONS = (re.compile(r"(?:immediate|direct|early)\b"), re.compile(r"\b(?:delayed|late)\b"))
_ALL_MODIFIERS = re.compile(r"^(?!.*(?:\d|ignition|enabl|time at risk|other|further))")
_NUMBERING = re.compile(r"^\d+(?:\.\d+)+\.? |^\d+[.)] ")
_SMALL = re.compile(r"\d(?:[.,]\d+)? ?(?:e|[x×] ?10\^?)-\d+|0[.,]00\d+")
_REFERENCE = re.compile(
    r"\W*(?:(?:same(?: consequences?| effects?)? as|see|refer|ditto|idem)\b"
    r"|as (?:per|above|before|for|in|previous)\b|as\b\D{0,15}\d|same(?: consequences?| effects?)?\W*$)"
)
_CONSEQUENCE = re.compile("consequence|impact event|top event")
_GRADE = re.compile(r"categ|class|level|sever|type|rank|\brating")
_HIGHEST_POWER = 12


def _is_no_frequency(header: str) -> bool:
    return re.search(r"\b(?:pfd|rrf|life(?:time)?)\b", folded(header)) is not None


def _named_by(proposal: Proposal, name: str) -> str:
    """The header of the texts that name a layer. Under a bare `PFD` they are those just before it."""
    column = proposal.columns[name]
    if named := proposal.columns.get(f"{name}_name"):
        return folded(named.title)
    before = (each for each in proposal.table.columns if each.index == column.index - 1 and not subject(column))
    return "".join(folded(each.title) for each in before if not each.mostly(is_number))


def _may_be_no_layer(proposal: Proposal, name: str) -> bool:
    """A column headed only RRF or PFD, beside layers that have names or after the limit, is usually the result."""
    columns = proposal.columns
    if _NO_CREDIT.search(title := folded(columns[name].title)) or re.search(NOT_BUILT, _named_by(proposal, name)):
        return True
    if _ALTERNATIVE.search(title):
        return sum(each in columns for each in LAYERS) > 1
    if not _UNNAMED_CREDIT.fullmatch(title) or f"{name}_name" in columns:
        return False
    titles = (folded(columns[each].title) for each in LAYERS if each in columns)
    places = (columns[each].index for each in ("tolerable_risk", "mitigated_frequency") if each in columns)
    results = [index for index in places if columns["frequency"].index < index < columns[name].index]
    # A limit beside the consequence may be followed by the safeguards, and then the PFD is theirs.
    between = (c for c in proposal.table.filled if max(results, default=0) < c.index < columns[name].index)
    is_late = results and not any(_SAFEGUARD.fullmatch(folded(c.title)) and not c.mostly(is_number) for c in between)
    return bool(is_late) or not all(map(_UNNAMED_CREDIT.fullmatch, titles))


def _no_factors(proposal: Proposal) -> dict[str, str]:
    """The credits that may be no further factor of the product, each with what it may be instead."""
    columns = {name: proposal.columns[name] for name in CREDITS if name in proposal.columns}
    titles = {name: folded(column.title) for name, column in columns.items()}
    found = {name: "a frequency" for name, title in titles.items() if _FREQUENCY.search(title)}
    found |= {name: "the chance of success" for name, title in titles.items() if _SUCCESS.search(title)}
    timed = (name for name, title in titles.items() if _TIME_OR_RATE.search(title) and not _IS_CHANCE.search(title))
    found = dict.fromkeys(timed, "a time or a rate") | found
    first: dict[str, str] = {}
    for name, column in columns.items():
        # Several columns that are all headed `IPL PFD` are as many layers.
        other = first.setdefault(own := subject(column), name)
        if own and other != name and (re.search(r"\d", own) or titles[other] != titles[name]):
            found[name] = "the same credit again"
        # So is `PSV PFD (fouling)` beside `PSV PFD (clean)`, but not `IPL PFD (dike)` beside `IPL PFD (alarm)`.
        case = _IN_A_CASE.fullmatch(titles[name])
        alike = {title for title in titles.values() if case and title.startswith(case[1])}
        if case and len(alike) > 1 and not NAMES_A_CREDIT.search(case[2]):
            found[name] = "the same credit again"
    early, late = ([name for name in CONDITIONS if each.search(titles.get(name, ""))] for each in _IGNITIONS)
    if early and late and early != late:
        found[late[0]] = f"an alternative to column {columns[early[0]]}"
    modifiers = [name for name in columns if name not in LAYERS]
    for name in filter(modifiers.__contains__, CONDITIONS):
        if _ALL_MODIFIERS.match(titles[name]) and _is_product(proposal, name, modifiers):
            found[name] = "the product of the other modifiers"
    return {name: text for name, text in found.items() if name not in proposal.settled}


def _is_product(proposal: Proposal, name: str, among: Sequence[str]) -> bool:
    def chance(row: Row, field: str) -> float:
        return chance_in(proposal.cell(row, field))

    others = [each for each in among if each != name]
    return len(others) > 1 and all(
        math.isclose(math.prod(chance(row, each) for each in others), chance(row, name), rel_tol=0.1)
        for row in proposal.table.sample
        if proposal.cell(row, name)
    )


def _limits_in_text(proposal: Proposal) -> Iterator[tuple[Row, float]]:
    """Such as `Tolerable frequency: 1e-6` in the title block, or in a note below."""
    notes = {number for number, _ in proposal.left_out}
    for row in (*proposal.table.above, *(row for row in proposal.table.body if row.number in notes)):
        if any(PATTERNS.field_of(cell) == "tolerable_risk" for cell in row.cells):
            found = (figure_in(each) for each in _SMALL.findall(folded(" ".join(row.cells)).replace("−", "-")))
            yield from ((row, limit) for limit in found if limit)


def doubt_limits_in_text(proposal: Proposal) -> None:
    for row, limit in _limits_in_text(proposal) if proposal.lacks("tolerable_risk") else ():
        proposal.doubt("a tolerable frequency outside the columns is not used", row, Doubts(tolerable_risk=limit))


class RowDoubts:
    """Looks at each scenario of one table. `results` are the credits that it may have worked out from the others."""

    def __init__(self, proposal: Proposal, results: Sequence[str]) -> None:
        self.proposal = proposal
        self.open_layers = [name for name in LAYERS if name in proposal.columns and name not in proposal.settled]
        self.no_layers = [name for name in self.open_layers if _may_be_no_layer(proposal, name)]
        self.no_factors = dict.fromkeys(results, "a result of the other columns") | _no_factors(proposal)
        # Where no column names the consequences, a scenario's number may have been taken for its name.
        is_named = _CONSEQUENCE.search(folded(proposal.columns["hazard"].title))
        naming = _CONSEQUENCE if is_named else re.compile(f"{_CONSEQUENCE.pattern}|scenario|hazard")
        others = proposal.spare(naming, "hazard", even_if_taken=True)
        self.other_names = [c for c in others if not _GRADE.search(folded(c.title)) and not c.mostly(is_number)]
        self._is_per_item = is_per_item(proposal.columns["frequency"].title) and "frequency" not in proposal.settled
        limit = proposal.columns.get("tolerable_risk") if "tolerable_risk" not in proposal.settled else None
        self._odd_limit = (
            limit if limit and not unit_in("rate", limit.title) and _is_no_frequency(limit.title) else None
        )
        self._names_above: dict[str, str] = {}
        self._first_with: dict[tuple[str, str], str] = {}

    def _stands_for_function(self, row: Row, layer: str) -> bool:
        """A layer with a name of its own is told from the function by that name."""
        cell = self.proposal.cell
        return cell(row, "function").lower() not in ("", "none", "no") and not cell(row, f"{layer}_name")

    def _credits(self, row: Row, credited: Sequence[str]) -> Iterator[str]:
        proposal = self.proposal
        for name in filter(credited.__contains__, self.open_layers):
            if name in self.no_layers:
                yield f"column {proposal.columns[name]} is credited, but may be no layer that is in place"
            elif _INSTRUMENTED.search(folded(proposal.columns[name].title)) and self._stands_for_function(row, name):
                yield f"column {proposal.columns[name]} is credited, but may be the figure of the row's function"
        for name in filter(credited.__contains__, self.no_factors):
            yield f"column {proposal.columns[name]} is credited, but may be {self.no_factors[name]}"

    def _figures(self, tolerable: str | None) -> Iterator[tuple[str, Doubts]]:
        if self._is_per_item:
            yield f"column {self.proposal.columns['frequency']} may give the frequency of each item or length", UNKNOWN
        if tolerable and self._odd_limit:
            yield f"column {self._odd_limit} is read as a limit per year, and its header says otherwise", UNKNOWN
        if tolerable and (number := figure_in(tolerable) or 0) >= 1 and parse_rate(tolerable) * HOURS_PER_YEAR > 0.99:
            meant = Doubts(tolerable_risk=10**-number if number <= _HIGHEST_POWER else 1 / number)
            yield "a tolerable frequency of 1 a year or more may be a power of ten, or a number of years", meant

    def look_at(self, row: Row, hazard: str, credited: Sequence[str], tolerable: str | None) -> None:
        proposal = self.proposal
        for text in self._credits(row, credited):
            proposal.doubt(text, row, about=hazard)
        for text, worst in self._figures(tolerable):
            proposal.doubt(text, row, worst, about=hazard)
        # A scenario that is withdrawn as a whole only adds to the risk.
        if "threat" not in (struck := proposal.struck(row)) and struck & {*credited, "frequency", "function"}:
            proposal.doubt(STRUCK_THROUGH, row, about=hazard)
        if _REFERENCE.match(folded(hazard)):
            proposal.doubt("a consequence that refers to another is read as a hazard of its own", row)
        for column in self.other_names:
            if (text := row.cell(column.index)) and text.lower() not in DITTO:
                self._names_above[f"by column {column}"] = "" if text.lower() in NOT_GIVEN else as_name(text)
        for how, name in (self._names_above | {"but for their numbers": as_name(_NUMBERING.sub("", hazard))}).items():
            if name and as_name(first := self._first_with.setdefault((how, name), hazard)) != as_name(hazard):
                for each in (first, hazard):
                    proposal.doubt(f"{how}, several hazards are one and add up", None, about=each)
