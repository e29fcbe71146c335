"""Proposes the columns of an FMEDA, and tells from the numbers whether a rate is the part's or the mode's."""

import re
from contextlib import suppress
from math import isclose

from silcase.core.errors import InputError
from silcase.core.units import number_of, tidy
from silcase.formats.tables.answers import NO, YES
from silcase.formats.tables.patterns import Patterns, take_one
from silcase.formats.tables.proposal import Proposal
from silcase.formats.tables.table import Column
from silcase.formats.tables.units import unit_in

SORTED_RATES = ("lambda_du", "lambda_dd", "lambda_s", "lambda_sd", "lambda_su")
"""Of a sheet that has already divided each mode's rate."""
JUDGEMENTS = ("effect", "dangerous", "violates_goal")
FLAGS = ("dangerous", "violates_goal", "second_fault", "safety_related", "detected")
SHARES = ("mode_ratio", "dc", "latent_coverage")
RATES = ("part_rate", "mode_rate", *SORTED_RATES)
FIELDS = ("part", "failure", "quantity", "effect", *RATES, *SHARES, *FLAGS)

EFFECTS = {
    word: effect
    for effect, words in {
        "safe": "safe, s, sd, su, safe detected, safe undetected, fail safe, sicher",
        "dangerous": "dangerous, d, unsafe, fail dangerous, gefährlich",
        "detected": "dd, dangerous detected",
        "undetected": "du, dangerous undetected",
        "no effect": "no effect, ne, none, no part, not safety related, don't care",
    }.items()
    for word in words.split(", ")
}

_RATE = r"(?:\brate\b|\bfits?\b|lambda|fpmh)"
_COVERAGE = r"(?:coverage|\bdcd?\b|\bk ?(?:dc|fmc))"
_LATENT = r"(?:latent|\bmpf|\blf\b|(?:multi|multiple|dual).?point)"
BY_TEST = re.compile(
    r"proof.?test|(?:periodic|manual|annual|functional) test|partial.?(?:valve )?stroke|\bp(?:tc|v?st)\b"
)
"""What only such a test finds stays hidden until then, and so is undetected."""
_BY_HAND = re.compile(
    r"inspection|\brounds\b|\b(?:manual check|annual|yearly)|(?<!self.)(?<!auto.)(?<!auto)calibration$"
)
_AT_START = re.compile(
    r"start.?up|\b(?:power|switch|key|ignition).?(?:on|up)\b(?!.?reset)|\bboot|\binit(?:iali[sz]ation)?\b|\b[lp]bist"
    r"|\bpost\b(?![ -](?!and|or|test)\w)|driv\w+.cycle|off.?line"
)
_ALSO_IN_OPERATION = re.compile(r"(?:and|[&+,/]|then) (?:\w+ )?(?:contin|cyclic|periodic|run.?time|on.?line)")
_FIRST_IN_OPERATION = re.compile(r"(?:contin|cyclic|periodic|run.?time|on.?line).* (?:and|[&+]) ")
PATTERNS = Patterns(
    {
        "latent_coverage": rf"{_COVERAGE}.*{_LATENT}|{_LATENT}.*{_COVERAGE}",
        "safe_coverage": rf"^(?!.*danger)(?=.*\bsafe\b(?! state)).*{_COVERAGE}|^dc ?s\W*%\W*$|^dc s$",
        "dc": _COVERAGE,
        "second_fault": rf"{_LATENT}|in combination|second fault",
        "violates_goal": r"violat|single.?point|\bspf\b",
        "safety_related": r"safety.?(?:related|relevant)",
        "lambda_du": r"^(?:lambda |l)?du\b|dangerous,? undetected|residual|lambda (?:spf|rf)\b",
        "lambda_dd": r"^(?:lambda |l)?dd\b|dangerous,? detected",
        "lambda_sd": r"^(?:lambda |l)?sd\b|safe,? detected",
        "lambda_su": r"^(?:lambda |l)?su\b|safe,? undetected",
        "lambda_s": rf"^lambda s\b|^safe\b.*{_RATE}|^lambda safe",
        "other": rf"(?:{_LATENT}|dangerous|no effect).*{_RATE}|lambda (?:d|ne|mpf|dangerous)\b",
        "mode_ratio": r"distribution|\bratio\b|\bfmd\b|\bshare\b|^(?:alpha|α)|mode (?:\(?%|percent|fraction|prob)",
        "mode_rate": rf"(?:\bmode|\bfm\b).*{_RATE}|{_RATE}.*(?:\bmode|\bfm\b)",
        "part_rate": rf"(?:part|component|base).*{_RATE}|{_RATE}.*(?:part|component)",
        "rate": _RATE,
        "quantity": r"\b(?:qty|quantity|pcs|pieces|anzahl)\b|^(?:count|amount|(?:number|no\.?) of|n$)",
        "dangerous": r"^(?:is )?dangerous\W*(?:1/0|y/n|yes/no)?\W*$",
        "detected": r"^(?:is )?detect(?:ed|able)\b",
        "effect": r"effect|class|categor|safe ?/ ?dangerous|dangerous ?/ ?safe|\btype\b|^s ?/ ?d$",
        "failure": r"\bmode\b|^failure$|^fault$",
        "part": r"part|component|designator|^ref|element|^item|^block|^name$",
    },
    key="failure",
    suffice=lambda fields: len(fields) > 2 and any(name in fields for name in ("rate", *RATES)),
)


def is_off_line(text: str) -> bool:
    """Whether a test runs only by hand, or only when the device starts, which it may not do for years.

    >>> [is_off_line(text) for text in ("power-on self-test", "crc at start-up and cyclic", "power-on reset")]
    [True, False, False]
    """
    is_repeated = _ALSO_IN_OPERATION.search(text) or _FIRST_IN_OPERATION.search(text)
    return bool(BY_TEST.search(text) or ((_AT_START.search(text) or _BY_HAND.search(text)) and not is_repeated))


def effect_in(text: str) -> str | None:
    return EFFECTS.get(re.sub(r"[\s_,-]+", " ", tidy(text).rstrip(".")).removesuffix(" failure"))


def _number(text: str) -> float | None:
    with suppress(InputError):
        return number_of(text)
    return None


def _fits(name: str, column: Column) -> bool:
    if name == "second_fault" and not re.search("mechanism|means|measure", column.title.lower()):
        # To pass over it would hide latent faults, so an odd mark is a fault.
        return not any(_number(value) not in (None, 0, 1) for value in column.values) and not unit_in(
            "rate", column.title
        )
    if name in FLAGS:
        return not column.values or column.mostly(lambda value: value.casefold() in YES | NO)
    if name == "safe_coverage":
        return True
    if name == "effect":
        return any(map(effect_in, column.values))
    is_numeric = column.mostly(lambda value: _number(value) is not None or value.startswith("#"))
    return is_numeric != (name in ("failure", "part"))


def _whose(proposal: Proposal, column: Column) -> str:
    """A part's rate is the same for all its modes. That of a mode follows its share."""
    parts: list[list[tuple[float | None, float | None]]] = []
    last = ""
    for row in proposal.table.filled_rows():
        if (name := proposal.cell(row, "part") or last) != last or not parts:
            parts.append([])
        last = name
        if proposal.cell(row, "failure") or "failure" not in proposal.columns:
            parts[-1].append((_number(row.cell(column.index)), _number(proposal.cell(row, "mode_ratio"))))
    several = [modes for modes in parts if len(modes) > 1]
    of_part = all(rate in (None, modes[0][0]) for modes in several for rate, _ in modes)
    if "mode_ratio" not in proposal.columns:
        return "" if several and of_part else "mode_rate"
    if not several and {share for modes in parts for _, share in modes} in ({1}, {100}):
        return "part_rate"  # Each part has one mode, so the two are the same.
    wholes = [[rate / share if rate and share else 0 for rate, share in modes if share != 0] for modes in several]
    of_mode = all(whole and isclose(whole, each[0], rel_tol=0.05) for each in wholes for whole in each)
    return "" if of_part == of_mode else "part_rate" if of_part else "mode_rate"


def _exceeds(proposal: Proposal, column: Column, base: Column) -> bool:
    """As a rate does that has been adjusted for stress, beside the base rate."""
    for row in proposal.table.sample:
        own, count = _number(row.cell(base.index)), _number(proposal.cell(row, "quantity"))
        if own and (_number(row.cell(column.index)) or 0) > 1.05 * own * (count or 1):
            return True
    return False


def _take_rate(proposal: Proposal, found: list[Column]) -> None:
    """`found` are headed only as a rate."""
    if taken := [name for name in ("part_rate", "mode_rate") if name in proposal.columns]:
        base = proposal.columns[taken[0]]
        if proposal.settled.isdisjoint(taken) and (higher := [c for c in found if _exceeds(proposal, c, base)]):
            message = f"column {higher[0]} holds higher rates than column {base}"
            proposal.ask(message, **{_whose(proposal, higher[0]) or taken[0]: higher[0]})
        return
    if not found or not proposal.lacks("mode_rate"):
        return
    # A named column settles the others, so the guess must not be a base rate beside an adjusted one.
    found = sorted(found, key=lambda base: sum(_exceeds(proposal, each, base) for each in found))
    whose = _whose(proposal, found[0])
    if whose and len(found) == 1 and proposal.lacks(whose):
        proposal.take(whose, found[0], "its header, and how its numbers run within each part")
    else:
        likely = whose or (
            "part_rate" if "mode_ratio" in proposal.columns and proposal.lacks("part_rate") else "mode_rate"
        )
        proposal.ask(f"column {found[0]} may hold the rate of the part or that of the mode", **{likely: found[0]})


def propose_fmeda(proposal: Proposal) -> None:
    found, columns = PATTERNS.sorted_out(proposal, _fits), proposal.columns
    for name in ("dc", "detected"):
        found[name] = [column for column in found.get(name, []) if not is_off_line(tidy(column.title))]
    for name in FIELDS:
        take_one(proposal, name, found.get(name, []), matters=name not in ("part", "failure"))
    _take_rate(proposal, found.get("rate", []))
    if columns.keys() >= {"part_rate", "mode_ratio"}:
        proposal.drop_if_uncalculated("mode_rate")
    if not columns.keys().isdisjoint(JUDGEMENTS) and not columns.keys().isdisjoint(("part_rate", "mode_rate")):
        proposal.drop_if_uncalculated("lambda_du")
    spare = [column for column in proposal.free if column.values]
    has_rates = proposal.faults or not columns.keys().isdisjoint(("part_rate", "mode_rate", "lambda_du"))
    if not has_rates:
        proposal.unused = "no header names a failure rate"
        proposal.ask(proposal.unused, mode_rate=next((c for c in spare if c.index and _fits("rate", c)), None))
    elif columns.keys().isdisjoint((*JUDGEMENTS, "lambda_du")) and proposal.lacks("effect"):
        # A list of parts with their rates may stand beside the analysis.
        proposal.unused = "" if "failure" in columns else "it has neither failure modes nor effects"
        texts = [column for column in spare if _fits("effect", column)]
        proposal.ask("no column clearly says which modes are dangerous", effect=texts[0] if texts else None)
    is_plain = "part_rate" in columns and not columns.keys().isdisjoint(JUDGEMENTS)
    quantity = None if is_plain or "quantity" in proposal.settled else columns.get("quantity")
    if quantity and set(quantity.values) - {"1"}:
        proposal.ask("the rate of a mode may already count the quantity", quantity=quantity)
