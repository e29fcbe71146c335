"""Reads each section when it is first needed, and an item again only if something that it was read from changed."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any, TypeVar

from silcase.core.errors import InputError
from silcase.core.findings import Finding, Key
from silcase.schema.includes import Includes, SourceFile
from silcase.schema.place import Place
from silcase.sections.section import Item, StudySection

T = TypeVar("T")
_ABSENT = object()
"""Not None, which is what a faulty item is."""


@dataclass(slots=True)
class _Read:
    """An item, with all that it was read from."""

    data: Any
    item: Any = None
    looked_up: list[tuple[StudySection[Any], str, Any]] = field(default_factory=list)
    listed: list[tuple[StudySection[Any], list[str]]] = field(default_factory=list)
    files: Sequence[SourceFile] = ()


Memory = dict[Key, _Read]
"""What earlier loadings of a study have read."""


class _Watched(Mapping[str, T]):
    """The items of a section, which note each use of them."""

    def __init__(self, section: StudySection[Any], items: Mapping[str, T], read: _Read) -> None:
        self._section, self._items, self._read = section, items, read

    def __getitem__(self, name: str) -> T:
        self._read.looked_up.append((self._section, name, self._items.get(name, _ABSENT)))
        return self._items[name]

    def __contains__(self, name: object) -> bool:
        self._read.looked_up.append((self._section, str(name), self._items.get(str(name), _ABSENT)))
        return name in self._items

    def __iter__(self) -> Iterator[str]:
        self._read.listed.append((self._section, list(self._items)))
        return iter(self._items)

    def __len__(self) -> int:
        return len(self._items)


class Loading:
    def __init__(self, top: Place, includes: Includes, memory: Memory | None = None) -> None:
        self.includes = includes
        self.warnings: list[str] = []
        self.gaps: list[Finding] = []
        self._top, self._memory = top, memory
        self._sections: dict[StudySection[Any], Mapping[str, Any]] = {}
        self._reading: _Read | None = None

    def of(self, section: StudySection[Item]) -> Mapping[str, Item | None]:
        """Its items by name. A faulty one is None."""
        items = self._items(section)
        return items if self._reading is None else _Watched(section, items, self._reading)

    def _items(self, section: StudySection[Item]) -> Mapping[str, Item | None]:
        if section not in self._sections:
            outer, self._reading = self._reading, None
            readings, self.includes.readings = self.includes.readings, []
            self._sections[section] = section.read_all(self._top, self)
            self._reading, self.includes.readings = outer, readings
        return self._sections[section]

    def item(self, section: StudySection[Item], place: Place) -> Item | None:
        """The item at this place: the very same object as before, if nothing that it was read from has changed."""
        if self._memory is None:
            return section.read(place, self)
        key, data = (section.key, str(place.path[-1])), place.data
        if not (read := self._memory.get(key)) or not self._still_holds(read, data):
            faults, self.includes.readings = len(place.problems), []
            read = self._reading = _Read(data)
            read.item, read.files, self._reading = section.read(place, self), (*self.includes.readings,), None
            if read.item is not None and len(place.problems) == faults:
                self._memory[key] = read
            else:
                self._memory.pop(key, None)
        item: Item | None = read.item
        return item

    def again(self) -> "Loading":
        """With each section read before its users. Otherwise an item fails by the faults of one that it sets off."""
        fresh = Loading(Place(self._top.root, self._top.file, []), self.includes, self._memory)
        for section in self._sections:
            fresh.of(section)
        return fresh

    def read_from(self, key: Key) -> list[Key] | None:
        """The items that were looked up for this one, or None if it is not remembered as sound."""
        if not (read := (self._memory or {}).get(key)):
            return None
        return [(section.key, name) for section, name, item in read.looked_up if item is not _ABSENT]

    def completed(self, key: Key, item: Any, fields: Mapping[str, Any]) -> Any:
        """The item with these fields: again the very same object as before, if it and they are unchanged."""
        if self._memory is None:
            return replace(item, **fields)
        key = (f"{key[0]} completed", key[1])
        if not (read := self._memory.get(key)) or read.data[0] is not item or read.data[1] != fields:
            read = self._memory[key] = _Read((item, fields), replace(item, **fields))
        return read.item

    def _still_holds(self, read: _Read, data: Any) -> bool:
        # Equal mappings may differ in their order, which results keep.
        if read.data is not data and repr(read.data) != repr(data):
            return False
        read.data = data
        for section, name, item in read.looked_up:
            if self._items(section).get(name, _ABSENT) is not item:
                return False
        if read.listed and any(list(self._items(section)) != names for section, names in read.listed):
            return False
        return not read.files or all(map(self._is_unchanged, read.files))

    def _is_unchanged(self, file: SourceFile) -> bool:
        try:
            self.includes.read(file.name)
        except InputError:
            return False
        return self.includes.files[file.name] == file
