"""What a copy of a table must carry along. It has no file behind it to raise the question `worksheet` again."""

from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any

from silcase.core.findings import Key
from silcase.core.units import Doubted
from silcase.formats.tables.account import Account
from silcase.formats.tables.entries import Entries, Entry
from silcase.formats.yaml.nodes import Node
from silcase.methods.fmeca.model import FailureMode
from silcase.schema.includes import Includes
from silcase.schema.place import Place
from silcase.sections.devices.doubts import with_table_doubts
from silcase.sections.devices.reading import read_device

OpenPoints = Mapping[Key, tuple[str, ...]]
"""The items of a table that are in doubt, each with its doubts in words."""


def _is_in_doubt(entry: Entry, devices: Mapping[str, dict[str, Any]]) -> bool:
    """A table notes every SFF that it states, though one is a doubt only if the rates give more."""
    if not entry.doubts:
        return False
    name = entry.keys.get("device", entry.name)
    if entry.doubts.rate or name not in devices or entry.section == "hazards":
        return True
    kind = read_device(name, Place(Node({name: devices[name]}), "", []) / name, Includes(Path()))
    return not kind or with_table_doubts(kind.device, entry.doubts) is not kind.device


def open_points(entries: Entries, known: Mapping[str, Any] | None = None) -> OpenPoints:
    """`known` are the study's own devices, which a tag may name."""
    devices = {**(known or {}), **{each.name: each.keys for each in entries if each.section == "devices"}}
    return {(each.section, each.name): each.doubts.texts for each in entries if _is_in_doubt(each, devices)}


def in_words(points: OpenPoints) -> list[str]:
    return list(dict.fromkeys(text for texts in points.values() for text in texts))


def check_prefix(file: str) -> str:
    return f"{file}, check "


def checks(modes: Iterable[FailureMode], account: Account) -> list[FailureMode]:
    """Each doubt about a worksheet as a mode with no rank, which leaves the verdict open until it is removed."""
    doubts = [*account.suspects, *[mode.rate.reason for mode in modes if isinstance(mode.rate, Doubted)][:1]]
    return [FailureMode(f"{check_prefix(account.file)}{place}", text) for place, text in enumerate(doubts, 1)]
