"""Proposes the columns of a table of devices. A header that may be a key is asked about, and never passed over."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from silcase.core.errors import quoted
from silcase.formats.tables.answers import qualifier
from silcase.formats.tables.devices.headers import (
    DANGEROUS_RATES,
    KIND_HEADERS,
    MODEL_HEADERS,
    NAME_HEADERS,
    QUANTITIES,
    RATES,
    REMARKS,
    looks_like_key,
    nearest_key,
    split_header,
    squashed,
)
from silcase.formats.tables.proposal import BY_HEADER, Proposal
from silcase.formats.tables.sheet import error_cell, is_error
from silcase.formats.tables.table import Column, is_number
from silcase.formats.tables.units import Unit, is_unit, parts_of, read_unit, unit_within

_TEXTS = ("name", *REMARKS)
_OTHER_TESTS = r"partial|\bpv?st\b"
# Under these titles the same words mean something else.
_CHANGED_BY = {
    "proof_test": f"{_OTHER_TESTS}|diagnos",
    "test_coverage": f"{_OTHER_TESTS}|diagnos",
    "test_duration": f"{_OTHER_TESTS}|diagnos",
    "dc": rf"{_OTHER_TESTS}|\bsafe\b",
}
_RENAME = "name it as a key, such as `lambda_du (FIT)` or `proof_test (h)`, or start it with `#` to leave it out"
_ELEMENT_TYPE = re.compile(r"(?:type ?)?[AB]\b", re.IGNORECASE)


class Heading(NamedTuple):
    """What the texts over one column say."""

    own: str
    key: str = ""
    units: Sequence[str] = ()
    """The texts that may hold its unit."""

    @property
    def unit(self) -> Unit | None:
        """None if they hold anything else."""
        return read_unit(QUANTITIES.get(self.key), *self.units)


def heading_of(column: Column) -> Heading:
    """A header has up to three parts: the title of a group, the key, and the unit."""
    titles = list(column.titles) or [""]
    below = titles.pop() if len(titles) > 1 and (is_unit(titles[-1]) or not parts_of(titles[-1])) else ""
    if len(titles) > 1 and titles[-1].lower().rstrip(":") in ("unit", "units"):
        titles.pop()
    own, group = titles[-1], " ".join(titles[:-1])
    key, rest = split_header(own)
    if not group or own.startswith("#"):
        return Heading(own, key, (rest, below))
    joint, after = split_header(f"{group} {own}")
    if not key and (bare_group := re.sub(r"[(\[].*", "", group[:200]).strip()) != group:
        joint, after = split_header(f"{bare_group} {own}")
    reaches_own = len(after) < len(own) or not (key or column.borrowed)
    if joint and joint not in _TEXTS and reaches_own and (not key or len(after) <= len(rest)):
        key, rest = joint, after
    elif re.search(_CHANGED_BY.get(key, "(?!)"), group, re.IGNORECASE):
        return Heading(own)
    # A unit of time that strayed to the next column could turn years into hours.
    of_group = unit_within(QUANTITIES.get(key), group) if key in RATES or not column.borrowed else ""
    return Heading(own, key, (rest, of_group, below))


def _take_first(proposal: Proposal, name: str, spellings: Sequence[str]) -> None:
    spelt = {squashed(heading_of(column).own): column for column in reversed(proposal.free)}
    if proposal.lacks(name) and (found := [spelt[each] for each in map(squashed, spellings) if each in spelt]):
        proposal.take(name, found[0], BY_HEADER)


def _has_error(proposal: Proposal, column: Column, heading: Heading) -> bool:
    """An error starts with `#`, but must not leave its column out as that mark does."""
    errors = [title for title in column.titles if is_error(title) and title not in column.borrowed]
    if not errors or (heading.key in _TEXTS and not is_error(heading.own)):
        return False
    cells = ((row, index) for row in proposal.table.header for index in range(column.index, -1, -1))
    row, index = next((row, index) for row, index in cells if row.cell(index) == errors[0])
    (problem,) = error_cell(errors[0], row.number, index).problems
    proposal.fault(problem.message, "write the header again, or delete its column", row)
    return True


def _take(proposal: Proposal, column: Column, key: str) -> None:
    if proposal.lacks(key):
        proposal.take(key, column, BY_HEADER)
    elif key not in (*_TEXTS, *proposal.settled):
        message = f"column {column} gives {key}, and so does column {proposal.columns[key]}"
        guess = proposal.guess(**{key: proposal.columns[key]})
        proposal.fault(message, "remove one, or start its header with `#` to leave it out", guess=guess)


def _is_judged_in_words(proposal: Proposal, column: Column) -> bool:
    """A status or a yes is the value of no key, and has doubts of its own."""
    return not any(re.search(r"\d", text) for text in column.values) and bool(qualifier(proposal.table, column))


def _consider(proposal: Proposal, column: Column) -> None:
    own, key, units = heading = heading_of(column)
    if _has_error(proposal, column, heading) or key in proposal.settled:
        return
    if key == "type" and not any(map(_ELEMENT_TYPE.match, column.values)):
        return  # Such as `Transmitter`.
    if key in _TEXTS and not units[0].strip(") ]"):
        if key != "name":
            _take(proposal, column, key)
    elif key and key not in _TEXTS and heading.unit:
        _take(proposal, column, key)
    elif key and key not in _TEXTS and (key in QUANTITIES or re.match(r"\W|$", units[0])):
        parts = quoted(", ".join(part for text in units for part in parts_of(text)))
        message = f"column {column} looks like {key}, but {parts} is not one clear unit of it"
        has_figures = column.mostly(lambda value: value[0].isdigit())
        is_only = has_figures and sum(heading_of(other).key == key for other in proposal.table.filled) == 1
        proposal.fault(
            message, _RENAME, guess=proposal.guess(**{key: column}) if is_only else proposal.leave_out(column)
        )
    elif looks_like_key(own) and not _is_judged_in_words(proposal, column):
        near = nearest_key(own)
        is_free = (
            near and proposal.lacks(near) and all(heading_of(other).key != near for other in proposal.table.filled)
        )
        guess = proposal.guess(**{near: column}) if is_free else proposal.leave_out(column)
        proposal.fault(f"column {column} looks like a key of a device, but it is not clear which", _RENAME, guess=guess)


def _propose(proposal: Proposal, needed: Sequence[str]) -> None:
    _take_first(proposal, "model", MODEL_HEADERS)
    for column in proposal.free:
        if column in proposal.table.filled:
            _consider(proposal, column)
    free = [column for column in proposal.free if column.values]
    if "name" not in proposal.columns:
        texts = (column for column in free if not column.mostly(is_number))
        guess = proposal.guess(name=next(texts, None))
        proposal.fault("no column names the devices", "put their names under `Name` or `Tag`", guess=guess)
    if proposal.columns.keys().isdisjoint(needed) and not (proposal.table.known and proposal.faults):
        proposal.unused = "no header names a dangerous rate" + (" or a device" if "device" in needed else "")
        figures = [column for column in free if column.mostly(is_number) and column.index]
        guess = proposal.guess(lambda_du=figures[0]) if figures else proposal.guess(device=free[-1] if free else None)
        hint = "write a header such as `Name, lambda_du (FIT), proof_test (h), mttr (h)`, or name the columns"
        proposal.fault(
            f"holds no devices: {proposal.unused}", hint, guess=guess if figures or len(needed) > 3 else None
        )


def propose_devices(proposal: Proposal) -> None:
    _take_first(proposal, "name", NAME_HEADERS)
    _propose(proposal, DANGEROUS_RATES)


def propose_equipment(proposal: Proposal) -> None:
    _take_first(proposal, "name", [name for name in NAME_HEADERS if name not in (*KIND_HEADERS, *MODEL_HEADERS)])
    _take_first(proposal, "device", KIND_HEADERS)
    _propose(proposal, (*DANGEROUS_RATES, "device", "model"))
