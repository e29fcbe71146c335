"""A kind of equipment after loading."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from silcase.core.about import About
from silcase.core.findings import Finding
from silcase.core.questions import Answers
from silcase.formats.tables.doubts import Doubts
from silcase.methods.hardware.model import Device


@dataclass(frozen=True, slots=True)
class DeviceType:
    """A device before a subsystem has had its say on maintenance."""

    device: Device
    maintenance: dict[str, Any]
    about: About
    warnings: tuple[str, ...] = ()
    accepted: Answers = field(default_factory=dict)
    table_doubts: Doubts = field(default_factory=Doubts)
    """What the table that lists it leaves open. The rates of `device` carry the worse reading."""
    gaps: tuple[Finding, ...] = ()


Devices = Mapping[str, DeviceType | None]
