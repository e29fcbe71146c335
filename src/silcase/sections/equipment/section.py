"""The `equipment` section. A tag has no result of its own."""

import re
from collections.abc import Iterator, Mapping

from silcase.core.blocks import Section
from silcase.core.errors import quoted
from silcase.schema.place import Place
from silcase.sections.devices.doubts import doubted_device
from silcase.sections.devices.model import Devices, DeviceType
from silcase.sections.devices.section import DEVICES
from silcase.sections.equipment.listing import equipment_section
from silcase.sections.equipment.model import Tag
from silcase.sections.equipment.reading import TagSpec, read_tag
from silcase.sections.included import with_tables
from silcase.sections.loading import Loading
from silcase.sections.section import StudySection
from silcase.sections.study import Study

_PIECE = re.compile(r"\d+|[^\W\d_]+|[^\w\s-]")


class _Equipment(StudySection[Tag]):
    spec = TagSpec

    def read(self, place: Place, loading: Loading) -> Tag | None:
        return read_tag(str(place.path[-1]), place, loading.of(DEVICES))

    def read_all(self, top: Place, loading: Loading) -> Mapping[str, Tag | None]:
        tags = with_tables(self, top, loading, ("equipment",), defining="device", doubted=doubted_device)
        spelled: dict[tuple[str, ...], str] = {}
        for name in tags:
            if (first := spelled.setdefault(tuple(_PIECE.findall(name.casefold())) or (name,), name)) != name:
                message = f"the tag {quoted(name)} reads like {quoted(first)}, and would count as a second item"
                (top / self.key / name).fault(message, "keep one spelling, or tell the two apart", at_key=True)
        return tags

    def listing(self, study: Study) -> list[Section]:
        return [equipment_section(tags, study)] if (tags := study.of(self)) else []


EQUIPMENT = _Equipment("equipment", "tag", "Equipment", "Physical items, by their tags.")


class DevicesAndTags(Mapping[str, DeviceType | None]):
    """A tag may stand wherever one device may."""

    def __init__(self, loading: Loading) -> None:
        self._devices: Devices = loading.of(DEVICES)
        self._tags = loading.of(EQUIPMENT)

    def __getitem__(self, name: str) -> DeviceType | None:
        return self._tags.get(name) if name in self._tags else self._devices[name]

    def __contains__(self, name: object) -> bool:
        return name in self._tags or name in self._devices

    def __iter__(self) -> Iterator[str]:
        return iter([*self._tags, *self._devices])

    def __len__(self) -> int:
        return len(self._tags) + len(self._devices)

    def refer(self, name: str, place: Place) -> DeviceType | None:
        return place.refer(name, self, "device or tag" if self._tags else "device")
