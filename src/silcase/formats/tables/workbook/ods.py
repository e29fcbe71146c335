"""The errors, merges and formats in the content of an ods file."""

import re
from collections import defaultdict
from collections.abc import Iterable
from itertools import product
from xml.parsers import expat

from silcase.formats.tables.sheet import MAX_COLUMNS, Merge, is_error
from silcase.formats.tables.workbook.findings import UNKNOWN_ERROR, Survey, check_extent
from silcase.formats.tables.workbook.runs import Run
from silcase.formats.tables.workbook.styles import Style, unit_shown

_CELLS = ("table:table-cell", "table:covered-table-cell")
_COMMENTS = ("office:annotation", "draw:text-box", "draw:custom-shape", "draw:rect", "draw:ellipse", "draw:caption")


def survey_ods(xml: bytes) -> dict[str, Survey]:
    return _Walk().run(xml)


class _Walk:
    def __init__(self) -> None:
        self.sheets: dict[str, Survey] = defaultdict(Survey)
        self.name = ""
        self.first_row = self.last_row = self.left = self.column = self.width = 0
        self.shown: list[Run] = []
        self.spans = [""]
        """The styles of the parts of a text that are open."""
        self.marked_as_error = self.is_number = False
        self.in_comment = 0
        self.style = ""
        self.struck_styles: set[str] = set()
        self.raised_styles: set[str] = set()
        self.column_styles: list[str] = []

    def run(self, xml: bytes) -> dict[str, Survey]:
        parser = expat.ParserCreate()
        parser.buffer_text = True
        parser.StartElementHandler = self._enter
        parser.EndElementHandler = self._leave
        parser.CharacterDataHandler = self._text
        parser.Parse(xml, True)
        return self.sheets

    def _enter(self, tag: str, attributes: dict[str, str]) -> None:
        if tag == "table:table":
            self.name, self.last_row, self.width = attributes.get("table:name", ""), 0, 0
            self.column_styles = []
        elif tag == "table:table-column":
            count = min(int(attributes.get("table:number-columns-repeated", 1)), MAX_COLUMNS - len(self.column_styles))
            if attributes.get("table:visibility") == "collapse":
                self.sheets[self.name].hide(len(self.column_styles), len(self.column_styles) + count - 1)
            self.column_styles += [attributes.get("table:default-cell-style-name", "")] * count
        elif tag == "style:style":
            self.style = attributes.get("style:name", "")
        elif tag == "style:text-properties":
            self._text_style(attributes)
        elif tag == "text:span":
            self.spans.append(attributes.get("text:style-name", ""))
        elif tag in ("text:s", "text:p") and self.shown:
            self._text(" " if tag == "text:s" else "\n")
        elif tag == "table:table-row":
            self.first_row, self.column = self.last_row + 1, 0
            self.last_row += int(attributes.get("table:number-rows-repeated", 1))
        elif tag in _COMMENTS:
            self.in_comment += 1
        elif tag in _CELLS:
            self._cell(attributes)

    def _text_style(self, attributes: dict[str, str]) -> None:
        line = attributes.get("style:text-line-through-style") or attributes.get("style:text-line-through-type")
        if line not in (None, "none"):
            self.struck_styles.add(self.style)
        if re.match("super|[1-9]", attributes.get("style:text-position", "")):
            self.raised_styles.add(self.style)

    def _text(self, text: str) -> None:
        if not self.in_comment:
            self.shown.append(Run(text, self.spans[-1] in self.raised_styles, self.spans[-1] in self.struck_styles))
        elif text.strip():
            self.sheets[self.name].comments.append(text)

    def _leave(self, tag: str) -> None:
        if tag in _COMMENTS:
            self.in_comment -= 1
        elif tag == "text:span":
            self.spans.pop()
        elif tag in _CELLS:
            self._end_cell()

    def _end_cell(self) -> None:
        # Some programs store an error as the number 0, so that only the text shows it.
        if is_error(shown := "".join(run.text for run in self.shown).strip()) or self.marked_as_error:
            name = shown if is_error(shown) and shown.startswith("#") else UNKNOWN_ERROR
            self.sheets[self.name].errors |= dict.fromkeys(self._filled(), name)
        elif self.is_number and (unit := unit_shown(shown)):
            self._add_style(self._filled(), Style(unit=unit))
        elif any(run.raised or run.struck for run in self.shown):
            for place in self._filled():
                self.sheets[self.name].add_runs(place, self.shown)

    def _add_style(self, places: Iterable[tuple[int, int]], style: Style) -> None:
        for place in places if any(style) else ():
            self.sheets[self.name].add_style(place, style)

    def _filled(self) -> Iterable[tuple[int, int]]:
        """Every place of the present cell, which may be repeated down and across."""
        self.width = max(self.width, self.column)
        check_extent(self.last_row, self.width)
        return product(range(self.first_row, self.last_row + 1), range(self.left, self.column))

    def _cell(self, attributes: dict[str, str]) -> None:
        left = self.left = self.column
        self.column += int(attributes.get("table:number-columns-repeated", 1))
        kind = attributes.get("office:value-type")
        self.shown, self.marked_as_error = [], "error" in (kind, attributes.get("calcext:value-type"))
        self.is_number = kind == "float"
        if kind:
            places = self._filled()
            style = attributes.get("table:style-name") or "".join(self.column_styles[left : left + 1])
            self._add_style(places, Style(kind == "percentage", struck=style in self.struck_styles))
        down, across = (int(attributes.get(f"table:number-{way}-spanned", 1)) - 1 for way in ("rows", "columns"))
        if down or across:
            self.sheets[self.name].merged.append(Merge(self.first_row, left, self.first_row + down, left + across))
