"""The parts of a study into which a table can be imported."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from math import prod
from typing import Any

from silcase.core.blocks import Block, Cell, Paragraph, Table, number
from silcase.core.errors import invalid
from silcase.core.units import parse_duration, parse_integer
from silcase.formats.tables.account import Account
from silcase.formats.tables.entries import Entries, by_section
from silcase.formats.tables.fmeda.table import FMEDA_TABLE, FmedaSheet
from silcase.formats.tables.kinds import ENTRY_TABLES
from silcase.formats.tables.reading import TableKind
from silcase.formats.tables.worksheet.reader import Modes, worksheet_kind
from silcase.formats.yaml.nodes import Node
from silcase.methods.fmeca.model import Scales
from silcase.schema.place import Place
from silcase.sections.devices.fmeda import RATES, fmeda_blocks, fmeda_note
from silcase.sections.fmeca.reading import read_scales
from silcase.study.copies import open_points
from silcase.web.changes import Data
from silcase.web.importing.merging import Merge, items_of, merge_items, merge_modes, with_own_kinds
from silcase.web.shapes import locate
from silcase.web.wording import label

MOST_SHOWN = 50
_OF_THE_SCALES = ("scales", "thresholds", "severity_weights", "matrix", "risk_matrix")
_RATINGS = ("severity", "occurrence", "detection")

Preview = tuple[Merge, list[Block]]


@dataclass(frozen=True, slots=True)
class Target:
    label: str
    section: str
    named: str
    """What the name is of, if the table fills one item."""
    kind: Callable[[Data, str], TableKind[Any]]
    preview: Callable[[Data, str, Any, Account, str], Preview]
    """From the study, the name, what was read, how it was read, and the reason given for its doubts."""


def _worksheet_kind(data: Data, name: str) -> TableKind[Modes]:
    """What a worksheet leaves open depends on the scales by which it will be judged."""
    keys = {key: held for key in _OF_THE_SCALES if (held := locate(data, ("fmeca", name, key))[2])}
    stated = locate(data, ("fmeca", name, "scales", "maximum"))[2]
    scales = read_scales(Place(Node({name: keys}), "", []) / name)
    time = locate(data, ("fmeca", name, "operating_time"))[2]
    hours = parse_duration(str(time)) if time else None
    return worksheet_kind(scales or Scales(maximum=parse_integer(str(stated or 10), 2, 10)), hours)


def _first(rows: list[Any], what: str) -> str:
    return f"The {what} {MOST_SHOWN} of {len(rows):,}" if len(rows) > MOST_SHOWN else ""


def _modes(data: Data, name: str, modes: Modes, account: Account, _: str) -> Preview:
    merge = merge_modes(data, name, modes, account)

    def product(keys: Data, before: Data) -> int:
        ratings = [str(keys.get(key) or before.get(key) or "") for key in _RATINGS]
        return prod(int(each) for each in ratings if each.isdecimal()) if all(ratings[:2]) else 0

    ordered = sorted(merge.rows, key=lambda row: -product(row[1], {}))
    rows: list[list[Cell]] = []
    for mode, keys, state in ordered[:MOST_SHOWN]:
        action = keys["action"] if isinstance(keys.get("action"), dict) else {}
        after = product(action, keys) if action.keys() & set(_RATINGS) else 0
        texts = [str(keys.get(key, "")) for key in ("component", "failure", *_RATINGS)]
        rows.append([mode, *texts, number(product(keys, {}) or None) or "unrated", number(after or None), state])
    headers = ["ID", "Component", "Failure mode", "S", "O", "D", "Product", "After action", "In the study"]
    return merge, [Table(_first(ordered, "highest"), headers, rows)]


def _written(value: Any) -> str:
    if isinstance(value, list):
        return "\n".join(map(_written, value))
    if not isinstance(value, dict):
        return str(value)
    parts = (f"{key} {_written(part)}".removeprefix("name ").replace("\n", "; ") for key, part in value.items())
    return ", ".join(parts)


def _entries(data: Data, _: str, entries: Entries, account: Account, reason: str) -> Preview:
    entries = with_own_kinds(entries, data)
    sections = by_section(entries, account.file)
    # The file of an FMEDA is not at hand here, so its rates cannot be compared.
    known = {name: keys for name, keys in items_of(data, "devices").items() if "fmeda" not in (keys or ())}
    merge = merge_items(data, sections, account, open_points(entries, known), reason)
    blocks: list[Block] = []
    remaining = iter(merge.rows)
    for section, items in sections.items():
        own = [next(remaining) for _ in items]
        keys = [key for key in dict.fromkeys(key for _, item, _ in own for key in item) if key != "source"]
        rows = [[name, *(_written(item.get(key, "")) for key in keys), state] for name, item, state in own[:MOST_SHOWN]]
        blocks.append(Table(_first(own, "first"), [section.capitalize(), *map(label, keys), "In the study"], rows))
    return merge, blocks


def _fmeda(data: Data, name: str, sheet: FmedaSheet, account: Account, reason: str) -> Preview:
    if sheet.doubt:
        raise invalid(sheet.doubt, "correct the unit in the file")
    keys = {key: f"{getattr(sheet.fmeda, key):.10g} /h" for key in RATES} | {
        "source": fmeda_note(account.file, sheet.fmeda)
    }
    points = {("devices", name): sheet.doubts_beside(lambda key: locate(data, ("devices", name, key))[2]).texts}
    # Its columns are those of parts, and take no key of the device away.
    merge = merge_items(data, {"devices": {name: keys}}, Account(account.file, (), (), {}), points, reason)
    merge.absent.clear()
    return merge, [Paragraph(f"These become the rates of device {name}."), *fmeda_blocks(sheet.fmeda, MOST_SHOWN)]


def _entry_kind(section: str, *_: object) -> TableKind[Entries]:
    return ENTRY_TABLES[section]


TARGETS = {
    "fmeca": Target("Failure modes: an FMEA or FMECA worksheet", "fmeca", "FMECA", _worksheet_kind, _modes),
    "devices": Target("Devices: a table of failure rates", "devices", "", partial(_entry_kind, "devices"), _entries),
    "equipment": Target("Equipment: an instrument list", "equipment", "", partial(_entry_kind, "equipment"), _entries),
    "hazards": Target("Hazards: a LOPA worksheet", "hazards", "", partial(_entry_kind, "hazards"), _entries),
    "fmeda": Target("One device: its FMEDA", "devices", "device", lambda *_: FMEDA_TABLE, _fmeda),
}
