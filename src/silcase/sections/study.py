"""A study after loading, and its results, as any section may see them."""

from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from silcase.core.about import About
from silcase.core.blocks import Reference
from silcase.core.findings import Finding, Key
from silcase.schema.includes import SourceFile, included_path
from silcase.sections.section import AssessedSection, Found, Item, StudySection


@dataclass(frozen=True, slots=True)
class Edition:
    revision: str = ""
    date: str = ""
    author: str = ""
    approval: str = ""
    scope: str = ""
    references: tuple[str, ...] = ()
    revisions: tuple[tuple[str, str, str, str], ...] = ()
    """Each with its date, its author and what it changed."""


@dataclass(frozen=True, slots=True, repr=False)
class Study:
    """Every value is checked, every reference resolved, and all is in hours."""

    about: About
    edition: Edition
    files: tuple[SourceFile, ...]
    """The study's own file first."""
    sections: Mapping[StudySection[Any], Mapping[str, Any]]
    warnings: tuple[str, ...] = ()
    gaps: tuple[Finding, ...] = ()
    """What its files hold that is not assessed."""

    def of(self, section: StudySection[Item]) -> Mapping[str, Item]:
        return self.sections.get(section, {})

    def reference(self, key: Key) -> Reference:
        """An item with its kind, such as `hazard rupture`."""
        return Reference(f"{self.nouns[key[0]]} {key[1]}", key)

    @property
    def nouns(self) -> dict[str, str]:
        return {section.key: section.noun for section in self.sections}

    @property
    def title(self) -> str:
        return self.about.title or self.files[0].name

    def paths(self, folder: Path) -> list[Path]:
        """Its files, if it lies in `folder`."""
        return [included_path(folder, file.name) for file in self.files]

    def __repr__(self) -> str:
        counts = ", ".join(f"{section.key}: {len(items)}" for section, items in self.sections.items() if items)
        return f"<Study {self.title!r}, {counts}>"


@dataclass(frozen=True, repr=False)
class Results:
    study: Study
    sections: Mapping[AssessedSection[Any, Any], Mapping[str, Any]]

    def of(self, section: AssessedSection[Any, Found]) -> Mapping[str, Found]:
        return self.sections.get(section, {})
