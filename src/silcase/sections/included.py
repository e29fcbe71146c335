"""Items from the tables that a study names, checked as if the study held them."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import replace
from functools import lru_cache, partial
from typing import TYPE_CHECKING, Any

from pydantic import ValidationError

from silcase.core.errors import Problem, quoted
from silcase.formats.tables.account import Account
from silcase.formats.tables.doubts import Doubts
from silcase.formats.tables.mapping import TableMapping, as_keys
from silcase.formats.yaml.nodes import Node
from silcase.schema.fields import key_name
from silcase.schema.place import Place
from silcase.schema.tables import TableFileSpec
from silcase.sections.loading import Loading
from silcase.sections.section import Item, StudySection

if TYPE_CHECKING:
    from silcase.formats.tables.entries import Entries, Entry
    from silcase.formats.tables.proposal import Fault

TABLE_KEYS = {"devices": "device_files", "equipment": "equipment_files", "hazards": "hazard_files"}
"""For a section, the key that names its tables."""


class _Incomplete(dict[str, Any]):
    """The items when a table could not be read. Any name may have been in it, so none is reported as unknown."""

    def __contains__(self, name: object) -> bool:
        return True


@lru_cache(maxsize=8)
def _parsed(content: bytes, path: str, kind: str, name: str, mapping: TableMapping) -> "tuple[Entries, Account]":
    from silcase.formats.tables.kinds import ENTRY_TABLES
    from silcase.formats.tables.reading import read_table

    return read_table(content, path, ENTRY_TABLES[kind], mapping, as_keys(name))


def _read(spec: TableFileSpec, kind: str, loading: Loading) -> "tuple[Entries, Account]":
    entries, account = _parsed(*loading.includes.read(spec.file), kind, spec.file, spec.mapping)
    loading.gaps += account.unread.gaps(spec.file, spec.checked)
    return entries, account


def _tables(top: Place, kind: str, loading: Loading) -> "Iterator[tuple[Place, str, tuple[Entries, Account] | None]]":
    given = (top / TABLE_KEYS[kind]).data or []
    files = given if isinstance(given, list) else [given]
    for index, file in enumerate(files):
        place = top / TABLE_KEYS[kind] / index
        try:
            spec = TableFileSpec.model_validate(file if isinstance(file, dict) else {"file": file})
        except ValidationError:
            yield place, "", None  # The schema of the study's top level reports it.
            continue
        if file in files[:index]:
            place.fault(f"{quoted(spec.file)} is repeated", "name each file once")
        else:
            yield place, spec.file, place.attempt(partial(_read, spec, kind, loading))


def _item(
    section: StudySection[Item], entry: "Entry", file: str, overlay: Place | None, loading: Loading
) -> "tuple[Item | None, list[Fault]]":
    """A fault in what the study lays over the row is recorded there."""
    added = {key_name(key): value for key, value in overlay.data.items()} if overlay else {}
    place = Place(Node({entry.name: entry.cited(file) | added}), file, []) / entry.name
    item, faults = loading.item(section, place), []
    for problem in place.problems:
        if overlay and problem.path[1:2] and problem.path[1] in added:
            at = Place(overlay.root, overlay.file, overlay.problems, (*overlay.path, *problem.path[1:]))
            at.fault(problem.message, problem.hint)
        else:
            faults.append(entry.fault(problem.message, problem.hint, ".".join(map(str, problem.path[1:])) or "name"))
    return item, faults


def _told(faults: "list[Fault]", file: str) -> list[Problem]:
    from silcase.formats.tables.refusal import grouped

    return grouped(faults, file)


def with_tables(
    section: StudySection[Item],
    top: Place,
    loading: Loading,
    kinds: tuple[str, ...],
    defining: str = "",
    doubted: Callable[[Item, Doubts], Mapping[str, Any]] = lambda *_: {},
) -> Mapping[str, Item | None]:
    """A section's own items, and those that tables of these `kinds` give it.

    An item of the study that lacks the `defining` key adds its keys to the row of the same name. What its table leaves
    open becomes its `table_doubts`, and `doubted` gives any other fields that this changes.
    """
    tables = [(kind, *table) for kind in kinds for table in _tables(top, kind, loading)]
    is_whole = all(table for *_, table in tables)
    rows = {entry.name for *_, table in tables if table for entry in table[0] if entry.section == section.key}
    items: dict[str, Item | None] = {}
    overlays = {}
    for name, place in (top / section.key).items():
        may_overlay = defining and (name in rows or not is_whole) and isinstance(place.data, dict)
        if may_overlay and (place / defining).data is None:
            overlays[name] = place
        else:
            items[name] = loading.item(section, place)
    homes = dict.fromkeys(items, f"the study's `{section.key}`")
    for kind, place, file, table in tables:
        if not table:
            continue
        faults = []
        loading.warnings += [f"{file}: {warning}" for warning in table[1].warnings if kind == section.key]
        for entry in (each for each in table[0] if each.section == section.key):
            if entry.name in homes:
                message = f"the {section.noun} {quoted(entry.name)} is also defined in {homes[entry.name]}"
                faults.append(entry.fault(message, "rename or remove one of them", "name"))
                continue
            item, own = _item(section, entry, file, overlays.get(entry.name), loading)
            if item and entry.doubts:
                named = replace(entry.doubts, texts=tuple(f"{file}: {text}" for text in entry.doubts.texts))
                fields = {"table_doubts": named, **doubted(item, named)}
                item = loading.completed((TABLE_KEYS[section.key], entry.name), item, fields)
            items[entry.name] = item
            homes[entry.name] = f"{file}, {entry.where}"
            faults += own
        place.record(_told(faults, file) if faults else ())
    return items if is_whole else _Incomplete(items)
