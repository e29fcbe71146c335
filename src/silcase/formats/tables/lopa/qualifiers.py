"""The columns in which a LOPA worksheet judges its own credits, or the risk that is left."""

import re
from collections.abc import Collection, Iterator, Sequence

from silcase.core.units import HOURS_PER_YEAR
from silcase.formats.tables.answers import Qualifier, answer_in, denies, only_sorts, qualifier, question_of
from silcase.formats.tables.doubts import UNKNOWN, Doubts
from silcase.formats.tables.lopa.columns import CREDITS, LAYERS
from silcase.formats.tables.lopa.descriptions import subject
from silcase.formats.tables.lopa.doubts import NOT_BUILT
from silcase.formats.tables.lopa.unused import Read
from silcase.formats.tables.proposal import Proposal
from silcase.formats.tables.table import NOT_GIVEN, Column, as_name, folded

_SORTS_SCENARIOS = re.compile(
    r"^(?:(?:safety|people|env(?:ironment(?:al)?)?|assets?|financial|commercial|reputation|o(?:n|ff).?site|public)"
    r"(?: impact| consequences?| effects?| harm)?|[sea]|mah|(?:human|operator) error|changed since .*"
    r"|(?:carried|transferred) to (?:the )?srs"
    r"|major accident(?: hazard)?|lopa(?: required| needed)?|(?:ipl \d )?(?:sce|safety.critical(?: element)?))$"
)
_NAMES_A_LAYER = re.compile(
    r"(?:bpcs|alarms?|sis|sif|p[sr]v|relief(?: valve| device)?|dike|bund|other|(?:ipl|layer) ?\d|enabling \w+)(?: pfd)?"
)
_OF_AN_ACTION = re.compile(r"\bactions?\b(?<!operator action)|recommend")
_UNDER_WAY = re.compile(r"open|in progress|ongoing|pending|not started")
_ON_A_CREDIT = re.compile(r"independ|valid|credit|justif|audit|(?:ipl|layer|safeguard|barrier)\W*\d* (?:type|class)")
_CLAUSE = re.compile(r"[.;] ")
_NOT_TAKEN = re.compile(r"\bnot? (?:credit|claim|taken|counted)")
_CARRIED_OUT = re.compile(r"closed|completed?|done|implemented")
_JUST_BELOW = 0.99


def _is_of_an_action(proposal: Proposal, column: Column) -> bool:
    """By its header, or as a bare `Status` that follows the recommendations."""
    if (question := question_of(column)) != "status":
        return bool(_OF_AN_ACTION.search(question))
    last = max(each.index for name, each in proposal.columns.items() if name in (*CREDITS, "frequency"))
    return any(last < c.index < column.index and _OF_AN_ACTION.search(folded(c.title)) for c in proposal.table.columns)


def _judged(proposal: Proposal, column: Column) -> tuple[list[str], list[str]]:
    """The credits that it may judge, and those of them for which a blank is no answer either.

    A header that is repeated for each layer stands on the same side of each. One that is not may speak of all.
    """
    places = {name: proposal.columns[name].index for name in CREDITS if name in proposal.columns}
    layers = sorted((name for name in places if name in LAYERS), key=places.__getitem__) or list(places)
    left = [name for name in layers if places[name] < column.index][-1:]
    right = [name for name in layers if places[name] > column.index][:1]
    asked = re.sub(r"\d", "", question := question_of(column))
    twins = [each.index for each in proposal.table.columns if re.sub(r"\d", "", question_of(each)) == asked]
    subjects = {name: subject(proposal.columns[name]) for name in places}
    words = re.sub(r"\W", "", question)
    if named := [name for name, own in subjects.items() if own not in ("", "ipl") and words.startswith(own)]:
        return named, named
    if re.match(r"(?:ipl|layer|barrier|safeguard)\d", words) and any(
        re.search(r"\d", own) for own in subjects.values()
    ):
        return [], []  # That layer has no figures.
    if layers and len(twins) > 1:
        before, after = twins[0] < places[layers[0]], twins[-1] > places[layers[-1]]
        own = left + right if before == after else right if before else left
        spans = {name: sorted((places[name], column.index)) for name in own}
        own = [name for name, (low, high) in spans.items() if not any(low < each < high for each in twins)]
        return own, own
    return list(places), left or right


def _doubt_verdict(proposal: Proposal, found: Qualifier, rows: Sequence[Read]) -> None:
    """If the figures fall short too, the two agree, and a function of the study may close the gap."""
    hazards: dict[str, list[Read]] = {}
    for read in rows:
        hazards.setdefault(as_name(read.hazard), []).append(read)
    scenarios, above = {read.row.number: read for read in rows}, None
    for row in proposal.table.body:
        # A row with no scenario may judge the sum of the hazard above it.
        if (above := scenarios.get(row.number, above)) and row.number in found.objections:
            own = hazards[as_name(above.hazard)]
            risk, limits = sum(each.mitigated for each in own), [each.tolerable for each in own if each.tolerable]
            if not limits or risk <= min(limits):
                worst = UNKNOWN if limits else Doubts(tolerable_risk=_JUST_BELOW * risk * HOURS_PER_YEAR)
                proposal.doubt(found.doubt, row, worst, about=above.hazard)


def _denied(proposal: Proposal, found: Qualifier, rows: Sequence[Read]) -> Iterator[Read]:
    column = found.column
    judged, nearest = _judged(proposal, column)
    is_of_action = _is_of_an_action(proposal, column)
    for read in (each for each in rows if each.row.number in found.objections):
        text = folded(read.row.cell(column.index))
        if is_of_action and (text in NOT_GIVEN or _UNDER_WAY.fullmatch(text) or question_of(column) != "status"):
            continue
        if found.harmless is None or not read.credits.keys().isdisjoint(nearest if text in NOT_GIVEN else judged):
            yield read


def _refuted(proposal: Proposal, column: Column, rows: Sequence[Read]) -> Iterator[Read]:
    """A name or a justification is free text, and counts against a credit only if it says so."""
    own = [name.removesuffix("_name") for name, each in proposal.columns.items() if each is column]
    judged: Collection[str] = own or _judged(proposal, column)[1]
    is_name = own or not re.search("justif|basis|source|comment|note", question_of(column))
    for read in rows:
        text = folded(read.row.cell(column.index))
        is_denied = answer_in(text) is False or text.startswith("not ") or (is_name and re.search(NOT_BUILT, text))
        if is_denied and not read.credits.keys().isdisjoint(judged):
            yield read


def _remarked(proposal: Proposal, column: Column, rows: Sequence[Read]) -> Iterator[Read]:
    """A remark may explain why a safeguard earns nothing. So it counts only of a credited layer, or of none by name."""
    if re.search(NOT_BUILT.replace("recommend|", ""), question_of(column)):
        return
    judged = _judged(proposal, column)[0]
    for read in rows:
        text = folded(read.row.cell(column.index))
        if not text or read.credits.keys().isdisjoint(judged):
            continue
        names = "|".join(filter(None, (re.escape(folded(proposal.cell(read.row, f"{n}_name"))) for n in read.credits)))
        layer = rf"(?:an? |the )?(?:new )?(?:{names or '(?!)'})\b"
        is_done = any(_CARRIED_OUT.fullmatch(folded(cell)) for cell in read.row.cells[column.index :])
        said = (re.sub(rf"^{layer}:? (?:is |are |was )?", "", each) for each in _CLAUSE.split(text))
        is_denied = any(denies(each) and not _NOT_TAKEN.search(each) for each in said)
        if is_denied or (not is_done and re.match(f"install {layer}", text)):
            yield read


def doubt_qualifiers(proposal: Proposal, rows: Sequence[Read]) -> None:
    names = [proposal.columns.get(f"{name}_name") for name in CREDITS if name not in proposal.settled]
    notes = None if "notes" in proposal.settled else proposal.columns.get("notes")
    for column in (*proposal.spare(), *filter(None, (*names, notes))):
        question = question_of(column)
        # A mark that a layer exists earns no credit by itself.
        is_mark = _NAMES_A_LAYER.fullmatch(question) or column is notes
        found = None if is_mark or only_sorts(question, _SORTS_SCENARIOS) else qualifier(proposal.table, column)
        if found and found.is_verdict:
            _doubt_verdict(proposal, found, rows)
        elif found:
            for read in _denied(proposal, found, rows):
                proposal.doubt(found.doubt, read.row, about=read.hazard)
        else:
            is_on_credit = column in names or _ON_A_CREDIT.search(question)
            for read in (_refuted if is_on_credit else _remarked)(proposal, column, rows):
                proposal.doubt(f"column {column} may deny the credit beside it", read.row, about=read.hazard)
