"""The `devices` section. A device has no result of its own."""

from collections.abc import Iterable

from silcase.core.findings import Finding
from silcase.schema.place import Place
from silcase.sections.devices.doubts import doubted_device
from silcase.sections.devices.model import Devices, DeviceType
from silcase.sections.devices.reading import DeviceSpec, read_device
from silcase.sections.included import with_tables
from silcase.sections.loading import Loading
from silcase.sections.section import StudySection


class _Devices(StudySection[DeviceType]):
    spec = DeviceSpec

    def read(self, place: Place, loading: Loading) -> DeviceType | None:
        return read_device(str(place.path[-1]), place, loading.includes)

    def read_all(self, top: Place, loading: Loading) -> Devices:
        return with_tables(self, top, loading, ("devices", "equipment"), doubted=doubted_device)

    def remarks(self, name: str, item: DeviceType) -> Iterable[str]:
        return item.warnings

    def gaps_in_files(self, item: DeviceType) -> Iterable[Finding]:
        return item.gaps


DEVICES = _Devices("devices", "device", "Devices", "Kinds of equipment, by name.")
