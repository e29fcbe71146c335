"""A study after loading: every value checked, every reference resolved, all in hours."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from silcase.hardware.model import SupplierFigure, VotedGroup
from silcase.links.fieldbus import Fieldbus
from silcase.security import Security
from silcase.sil import Mode, Target
from silcase.units import Hours


@dataclass(frozen=True, slots=True)
class About:
    title: str = ""
    source: str = ""
    notes: str = ""


@dataclass(frozen=True, slots=True)
class Link:
    model: Fieldbus
    target_sil: int | None = None
    about: About = field(default_factory=About)


@dataclass(frozen=True, slots=True)
class Subsystem:
    name: str
    model: VotedGroup | SupplierFigure
    role: str = ""
    about: About = field(default_factory=About)

    @property
    def proof_tests(self) -> list[Hours]:
        if isinstance(self.model, SupplierFigure):
            return [self.model.proof_test] if self.model.proof_test else []
        return [device.maintenance.proof_test for device in self.model.devices if device.maintenance]


@dataclass(frozen=True, slots=True)
class SafetyFunction:
    mode: Mode
    subsystems: tuple[Subsystem, ...]
    target: Target | None = None
    links: tuple[str, ...] = ()
    security: Security | None = None
    about: About = field(default_factory=About)
    security_about: About = field(default_factory=About)

    @property
    def longest_proof_test(self) -> Hours | None:
        return max((interval for subsystem in self.subsystems for interval in subsystem.proof_tests), default=None)


@dataclass(frozen=True, slots=True)
class SourceFile:
    """A file that the study was read from, named as the study names it."""

    name: str
    sha256: str


@dataclass(frozen=True, slots=True)
class Study:
    about: About
    files: tuple[SourceFile, ...]
    """The study's own file first."""
    devices: Mapping[str, About]
    links: Mapping[str, Link]
    functions: Mapping[str, SafetyFunction]
    warnings: tuple[str, ...] = ()

    @property
    def title(self) -> str:
        return self.about.title or self.files[0].name
