"""The tables in a Markdown text. They are split here, as a renderer drops the cells beyond the header's width."""

import html
import re
from collections.abc import Iterator
from dataclasses import replace

from silcase.core.errors import Position, invalid
from silcase.formats.tables.sheet import MAX_CELLS, MAX_ROWS, Row, Sheet

_RULE = r"[ \t>]*(?=[^\n]*\|)\|?[ \t]*:?-+:?[ \t]*(?:\|[ \t]*:?-+:?[ \t]*)*\|?[ \t]*\r?$"
_IS_RULE, _HAS_RULE = re.compile(_RULE), re.compile(f"^{_RULE}", re.MULTILINE)
_HEADING = re.compile(r" {0,3}#{1,6}[ \t]+(.*)")
_CELL, _CELL_WITH_CODE = re.compile(r"((?:\\.|[^|])*)\|"), re.compile(r"((?:\\.|`[^`]*`|[^|])*+)\|")
_BREAK = re.compile(r"<br ?/?>", re.IGNORECASE)
_LINK = re.compile(r"\[([^\[\]]*)\]\([^()]*\)")
_MARKS = re.compile(r"\*\*|`|</?(?:b|i|em|strong|span|font|sub|code|a|p|div|center)\b[^<>]*>|\\(?=[|*_#<>\[\]])")
_STRESSED = re.compile(r"(\*|__?)([^*_]+)\1")
_LABELLED = re.compile(r"(?:[-*+] +)?([^:：|]{1,40})[:：] *(.+)")
_WITH_ID = re.compile(r"([A-Za-z][A-Za-z-]{0,11}[_.]?\d[\w.-]*?)[\s:：.·—–-]*[\s:：]\s*(.+)")
_RATING = re.compile(r"\d{1,2}(?: [(—–-]\D*)?")
_FEWEST_LABELS = 3


def is_markdown(text: str, file: str) -> bool:
    return (
        file.lower().endswith((".md", ".markdown"))
        or _HAS_RULE.search(text[:1_000_000].replace("\r", "\n")) is not None
    )


def _plain(text: str) -> str:
    """Struck-out text keeps its marks, so that a withdrawn rating is not read as one."""
    plain = html.unescape(_MARKS.sub("", _LINK.sub(r"\1", _BREAK.sub("\n", text)))).strip()
    return found[2] if (found := _STRESSED.fullmatch(plain)) else plain


def _cells(line: str, width: int = 0) -> tuple[str, ...]:
    """A bar within code parts no cells, if the row then has the `width` of its header."""
    inner = line.strip().lstrip("> ").removeprefix("|")
    inner = inner if inner.endswith("|") and not inner.endswith("\\|") else f"{inner} |"
    cells = _CELL.findall(inner)
    if len(cells) > width > 0 and len(line) < 5000 and len(whole := _CELL_WITH_CODE.findall(inner)) == width:
        cells = whole
    return tuple(map(_plain, cells))


def _parted(title: str) -> tuple[str, str]:
    return (found[1], found[2]) if (found := _WITH_ID.fullmatch(title)) else ("", title)


def _cards(cards: list[tuple[int, str, dict[str, str]]]) -> Iterator[tuple[str, list[Row]]]:
    """Sections that each describe one item by the same labels are the rows of one table. One alone needs ratings."""
    groups: list[list[tuple[int, str, dict[str, str]]]] = []
    for card in cards:
        if len(card[2]) >= _FEWEST_LABELS:
            alike = (group for group in groups[-20:] if 2 * len(card[2].keys() & group[0][2].keys()) > len(card[2]))
            if not (group := next(alike, [])):
                groups.append(group)
            group.append(card)
    for group in groups:
        if len(group) > 1 or sum(map(bool, map(_RATING.fullmatch, group[0][2].values()))) > 1:
            labels = list(dict.fromkeys(label for _, _, own in group for label in own))
            rows = [Row(line, (*_parted(title), *(own.get(name, "") for name in labels))) for line, title, own in group]
            yield f"from {group[0][1]}", [Row(rows[0].number - 1, ("ID", "Heading", *labels)), *rows]


def read_markdown(text: str, file: str, encoding: str) -> list[Sheet]:
    """A sheet for each table. Its rows have the numbers of their lines."""
    lines = re.split(r"\r\n?|\n", text)
    if len(lines) > MAX_ROWS or text.count("|") > MAX_CELLS:
        raise invalid(f"has more than the limit of {MAX_CELLS} cells or {MAX_ROWS} rows", "split it", Position(file))
    tables: list[tuple[str, list[Row]]] = []
    cards: list[tuple[int, str, dict[str, str]]] = [(1, "", {})]
    rows: list[Row] = []
    prose: list[str] = []
    for number, (line, following) in enumerate(zip(lines, [*lines[1:], ""], strict=True), 1):
        _, title, labelled = cards[-1]
        if heading := _HEADING.fullmatch(line):
            cards.append((number, _plain(heading[1].rstrip("# ")), {}))
        elif "|" in line and _IS_RULE.match(following) and not _IS_RULE.match(line):
            tables.append((title, rows := [Row(number, _cells(line))]))
        elif line.lstrip().startswith("|") or ("|" in line and rows and rows[-1].number >= number - 2):
            # Rows that a blank line or a remark has parted from their table still belong to it.
            if not _IS_RULE.match(line) and any(cells := _cells(line, len(rows[0].cells) if rows else 0)):
                if not rows:
                    tables.append((title, rows := []))
                rows.append(Row(number, cells))
                if len(cells) == 2:
                    labelled.setdefault(cells[0], cells[1])
        elif len(line) < 2000:
            prose.append(_plain(line))
            parts = (_LABELLED.fullmatch(part.strip()) for part in _plain(line).split("|"))
            labelled |= {found[1].strip(): found[2] for found in parts if found and found[1].strip() not in labelled}
        else:
            prose.append(line)
    gathered = list(_cards(cards))
    starts = {row.number for _, own in gathered for row in own[1:]}
    titles = {title for line, title, _ in cards if line in starts}
    of_cards = [(title, own) for title, own in tables if title in titles and len(own[0].cells) == 2]
    tables = [(title, own) for title, own in tables if title not in titles or len(own[0].cells) != 2]
    comments = tuple(cell for _, own in of_cards for row in own for cell in row.cells)
    sheets = [Sheet(title, tuple(own), encoding=encoding, has_header=True) for title, own in (*tables, *gathered)]
    paragraphs = re.split(r"\n(?:\n+|(?=[-*+] ))", "\n".join(prose))
    notes = tuple(filter(None, (*(title for _, title, _ in cards), *paragraphs)))
    return [*(replace(first, prose=notes, comments=comments) for first in sheets[:1]), *sheets[1:]]
