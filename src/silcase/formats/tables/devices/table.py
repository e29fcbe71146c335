"""A supplier's table gives devices, and an instrument list gives tags with their devices."""

import re
from collections.abc import Iterator
from dataclasses import replace
from typing import Any

from silcase.core.errors import Position, invalid, quoted
from silcase.formats.tables.devices.columns import heading_of, propose_devices, propose_equipment
from silcase.formats.tables.devices.doubts import (
    doubt_blanks,
    doubt_notes,
    doubt_other_tables,
    doubt_qualifiers,
    doubt_rows,
    doubt_tests_per_time,
)
from silcase.formats.tables.devices.headers import (
    DEVICE_HEADERS,
    EQUIPMENT_HEADERS,
    FIELDS,
    QUANTITIES,
    RATES,
    REMARKS,
    looks_like_key,
)
from silcase.formats.tables.devices.stated import StatedFigures
from silcase.formats.tables.doubts import Doubts, together
from silcase.formats.tables.entries import MAX_ENTRIES, Entries, Entry, with_doubts
from silcase.formats.tables.notes import doubt_notes_on_rates
from silcase.formats.tables.proposal import Proposal
from silcase.formats.tables.reading import Reading, TableKind
from silcase.formats.tables.sheet import Row, is_error
from silcase.formats.tables.table import as_name
from silcase.formats.tables.units import PARSERS, Figures, Unit

UNNAMED_KIND = "kind of "
"""With the first of its tags, the name of a device that has none."""
_OF_A_KIND = (*RATES, "dc", "type", "sc")
_BOUND = re.compile(r"[<≤]=? ?")
_SAFE_AT_THEIR_BOUND = ("response_time", "diagnostic_interval", "test_duration")

Cells = dict[str, str]


def _figures(proposal: Proposal, name: str) -> Figures:
    heading = heading_of(proposal.columns[name])
    is_own = heading.key == name and heading.unit is not None
    return Figures(proposal, name, QUANTITIES[name], heading.unit if is_own else None)


def _cells(proposal: Proposal, row: Row, figures: dict[str, Figures]) -> Cells:
    found = {}
    for name, column in proposal.columns.items():
        text = proposal.restated(name, row.cell(column.index)) if name == "name" else proposal.cell(row, name)
        if name in _SAFE_AT_THEIR_BOUND and _BOUND.match(text):
            read = proposal.parsed(row, name, _BOUND.sub("", text), figures[name].written)
        elif name in figures:
            read = figures[name].text(row)
        elif name in REMARKS and is_error(read := text):
            proposal.warn(f"column {column} holds an error, which is kept as its text")
        else:
            read = proposal.parsed(row, name, text, str)
        if read:
            found[name] = read
    return found


def _rows(proposal: Proposal, *, needs_figures: bool) -> Iterator[tuple[Row, Cells]]:
    """The rows that give an entry, each with its cells as a study would hold them."""
    figures = {name: _figures(proposal, name) for name in proposal.columns if name in QUANTITIES}
    if proposal.faults:
        return
    proposal.warn_of_unused_columns()
    units = [figures[name].unit for name in RATES if name in figures]
    stated = StatedFigures(proposal, units[0] if units else Unit())
    idle = [row for row in proposal.table.above if looks_like_key(" ".join(row.cells))]
    for row in proposal.table.filled_rows():
        if proposal.cell(row, "name").lower().rstrip(":") in ("total", "totals", "sum"):
            idle.append(row)
        elif not proposal.is_shifted(row):
            faults, cells = len(proposal.faults), _cells(proposal, row, figures)
            if len(proposal.faults) > faults:
                continue
            if cells.keys() <= {"name", *REMARKS} and (needs_figures or not cells.keys() >= {"name", "model"}):
                idle.append(row)
            elif "name" in cells:
                for name in filter(figures.__contains__, ("lambda_du", "lambda_d")):
                    figures[name].doubt_if_rounded_away(row, cells["name"])
                stated.compare(row, cells)
                yield row, cells
            else:
                proposal.fault("this row has values but no name", "name the device, or remove it", row)
    for row in idle:
        proposal.left_out += [] if row in proposal.table.above else [(row.number, "it is no device")]
        proposal.warn("what is no device is not used", row, f" ({quoted(next(filter(None, row.cells)), 40)})")
    doubt_notes_on_rates(proposal, units)


def _product(cells: Cells) -> str:
    return " ".join(filter(None, (cells.get("make"), cells.get("model"))))


def _keys(cells: Cells) -> dict[str, Any]:
    keys: dict[str, Any] = {}
    for name, text in cells.items():
        outer, _, inner = name.partition(".")
        if inner:
            keys.setdefault(outer, {})[inner] = text
        elif name not in ("name", "make", "model"):
            keys[name] = text
    return keys


def _begin(reading: Reading[Entries]) -> None:
    if sum(len(each.table.body) for each in reading.used) > MAX_ENTRIES:
        raise invalid(f"is past the limit of {MAX_ENTRIES:,} rows", "keep only those in use", Position(reading.file))
    for sheet in reading.sheets:
        if sheet.rows and not reading.mapping.sheet and (reason := reading.why_unused(sheet)):
            reading.warnings[sheet.about(f"not read, as {reason}")] = 0


def _finished(entries: Entries, reading: Reading[Entries], *, of_tags: bool) -> Entries:
    for proposal in reading.used:
        rows = [(each.row, each.name) for each in entries if each.proposal is proposal]
        doubt_rows(proposal, rows, of_tags=of_tags)
        doubt_qualifiers(proposal, rows)
        doubt_tests_per_time(proposal, rows)
        doubt_blanks(proposal, rows)
        doubt_notes(proposal)
    doubt_other_tables(reading, {each.name: each.proposal for each in entries})
    return with_doubts(entries, reading)


def _devices(reading: Reading[Entries]) -> Entries | None:
    _begin(reading)
    entries = []
    for proposal in reading.used:
        for row, cells in _rows(proposal, needs_figures=True):
            title = {"title": product} if (product := _product(cells)) else {}
            entries.append(Entry("devices", cells["name"], title | _keys(cells), proposal, row))
    return _finished(entries, reading, of_tags=False) or None


def _meant(keys: Cells) -> tuple[tuple[str, float | str], ...]:
    """The figures of a device, however they are written."""
    return tuple(
        (key, PARSERS[QUANTITIES[key]](keys[key]) if key in QUANTITIES else as_name(keys[key]))
        for key in _OF_A_KIND
        if key in keys
    )


def _kind(proposal: Proposal, row: Row, cells: Cells, kinds: dict[object, Entry]) -> Entry:
    """Tags of one model are of one kind, and so are those with no model and the same figures: they may fail alike."""
    own = {key: cells[key] for key in _OF_A_KIND if key in cells}
    name = cells.get("device") or ("model" in cells and _product(cells))
    fresh = Entry("devices", name or UNNAMED_KIND + cells["name"], own, proposal, row)
    if (first := kinds.setdefault(as_name(name) if name else _meant(own), fresh)) is not fresh and _meant(
        first.keys
    ) != _meant(own):
        message = f"{quoted(name)} has other figures here than in {first.where}"
        guess = proposal.guess(**dict.fromkeys(["device"] if "device" in cells else ["model"]))
        proposal.fault(message, "give each variant its own name in a column `Device`", row, guess=guess)
    return first


def _equipment(reading: Reading[Entries]) -> Entries | None:
    _begin(reading)
    rows = [(each, *found) for each in reading.used for found in _rows(each, needs_figures=False)]
    kinds: dict[object, Entry] = {}
    rated = [None if cells.keys().isdisjoint(RATES) else _kind(each, row, cells, kinds) for each, row, cells in rows]
    tags = []
    for (proposal, row, cells), rated_kind in zip(rows, rated, strict=True):
        named = cells.get("device") or (_product(cells) if "model" in cells else "")
        kind = rated_kind or kinds.get(as_name(named))
        device = kind.name if kind else named
        has_rates = not proposal.columns.keys().isdisjoint(RATES)
        if not kind and (not device or (has_rates and "device" not in cells)):
            # An instrument list also holds what serves no safety function. A use of such a tag is an error.
            proposal.left_out.append((row.number, "it has neither rates nor a device"))
            proposal.warn("tags with neither rates nor a device are not used", row)
            continue
        known = _meant(kind.keys) if kind else ()
        if stray := next((key for key, figure in _meant(cells) if (key, figure) not in known), None):
            hint, guess = "give it beside the rates of the device", proposal.guess(**{stray: None})
            proposal.fault(f"{quoted(cells[stray])} belongs to a device, and not to a tag", hint, row, stray, guess)
        own = {key: text for key, text in cells.items() if key not in _OF_A_KIND}
        tags.append(Entry("equipment", cells["name"], _keys(own) | {"device": device}, proposal, row))
    tags = _finished(tags, reading, of_tags=True)
    # A device is in doubt if every row that gives its rates is. One tag is enough to doubt its `sc` or `type`.
    of_rows = {(each.proposal, each.row.number): each.doubts for each in tags}
    pairs = zip(rows, rated, strict=True)
    sound = {kind.name for (each, row, _), kind in pairs if kind and not of_rows[each, row.number]}
    shared: dict[str, dict[tuple[int, bool], Doubts]] = {}
    for tag in (each for each in tags if each.doubts.type_b or each.doubts.sc < Doubts().sc):
        worst = Doubts(tag.doubts.texts, sc=tag.doubts.sc, type_b=tag.doubts.type_b)
        shared.setdefault(tag.keys["device"], {}).setdefault((worst.sc, worst.type_b), worst)
    devices = []
    for each in kinds.values():
        first = [] if each.name in sound else [of_rows[each.proposal, each.row.number]]
        devices.append(replace(each, doubts=together([*first, *shared.get(each.name, {}).values()])))
    return [*devices, *tags] if tags else None


DEVICE_TABLE = TableKind("devices", FIELDS, DEVICE_HEADERS, propose_devices, _devices)
EQUIPMENT_TABLE = TableKind("tags", (*FIELDS, "device"), EQUIPMENT_HEADERS, propose_equipment, _equipment)
