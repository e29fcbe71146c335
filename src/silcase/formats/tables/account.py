"""How a table was read, for the user to check."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any

from silcase.core.errors import listed
from silcase.core.findings import Finding


@dataclass(frozen=True, slots=True)
class SheetUse:
    name: str
    columns: dict[str, str]
    """For each field, the column that gave it, such as `E (Severity)`."""
    evidence: dict[str, str]
    left_out: list[tuple[int, str]]
    """Each row that holds something and gives nothing, with the reason."""


@dataclass(frozen=True, slots=True)
class UnreadText:
    places: tuple[str, ...] = ()
    checksum: str = ""
    """It changes with that text and with the entry that it is about, but not with the value of a figure."""

    def gaps(self, file: str, checked: str) -> tuple[Finding, ...]:
        """`checked` is the checksum that the study gives."""
        if not self.places or checked.lower() == self.checksum:
            return ()
        state = "has changed since it was checked" if checked else "gives no figure"
        wording = "{file} has text that {state}, in {places} (state `checked: {checksum}` once you have read it)"
        places = "; ".join(self.places)
        return (Finding("unread-text", wording, file=file, places=places, state=state, checksum=self.checksum),)


@dataclass(frozen=True, slots=True)
class Account:
    """How a file was read."""

    file: str
    sheets: Sequence[SheetUse]
    unused_sheets: Sequence[tuple[str, str]]
    warnings: dict[str, float]
    """Each with the greatest figure that it could hide: 0 if none, and infinite if that is unknown."""
    unread: UnreadText = field(default_factory=UnreadText)

    @property
    def suspects(self) -> dict[str, float]:
        return {text: hides for text, hides in self.warnings.items() if hides}

    @property
    def data(self) -> list[dict[str, Any]]:
        return [
            {
                "name": sheet.name,
                "columns": sheet.columns,
                "evidence": sheet.evidence,
                "left_out": [{"row": row, "reason": reason} for row, reason in sheet.left_out],
            }
            for sheet in self.sheets
        ]

    def lines(self, *, every_row: bool = False) -> list[str]:
        """Which sheets and columns were used, and which rows were left out."""
        lines, named = [], ", ".join if every_row else listed
        for sheet in self.sheets:
            start = f"sheet {sheet.name}, " if sheet.name else ""
            lines.append(
                f"{start}columns: " + "; ".join(f"{name} = {column}" for name, column in sheet.columns.items())
            )
            rows: dict[str, list[str]] = {}
            for row, reason in sheet.left_out:
                rows.setdefault(reason, []).append(str(row))
            lines += [f"{start}left out row {named(numbers)}: {reason}" for reason, numbers in rows.items()]
            lines += [] if rows else [f"{start}no row was left out"]
        lines += [f"sheet {name} was not used: {reason}" for name, reason in self.unused_sheets]
        if self.unread.places:
            lines.append(f"text that gives no figure, for you to read: {'; '.join(self.unread.places)}")
        return lines
