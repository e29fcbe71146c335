"""`silcase table`"""

from enum import StrEnum
from pathlib import Path
from typing import Annotated

import typer

from silcase.cli.options import AsJson, print_json, tell
from silcase.cli.table_options import Columns, Encoding, RateUnit, Rows, SheetName, Units, Values, mapping_of
from silcase.core.errors import printable

_UNSETTLED = "unsettled"
"""A study knows no such key, so a pasted item cannot pass with its doubts unread."""


class Kind(StrEnum):
    DEVICES = "devices"
    EQUIPMENT = "equipment"
    HAZARDS = "hazards"


def table(
    kind: Annotated[Kind, typer.Argument(metavar="KIND", help="devices, equipment, or hazards for a LOPA worksheet.")],
    file: Annotated[Path, typer.Argument(metavar="SHEET", help="A CSV file, a workbook or a Markdown text.")],
    sheet: SheetName = None,
    rows: Rows = None,
    column: Columns = None,
    value: Values = None,
    unit: Units = None,
    rate_unit: RateUnit = None,
    encoding: Encoding = None,
    as_json: AsJson = False,
) -> None:
    """Print the devices, tags or hazards of a table, as a study would hold them."""
    from silcase.formats.tables.entries import by_section
    from silcase.formats.tables.kinds import ENTRY_TABLES
    from silcase.formats.tables.mapping import as_command, in_flow_style
    from silcase.formats.tables.reading import read_table
    from silcase.formats.text import read_bytes
    from silcase.sections.included import TABLE_KEYS
    from silcase.study.copies import in_words, open_points

    mapping, spell = (
        mapping_of(sheet, rows, column, value, unit, rate_unit, encoding),
        as_command(f"table {kind}", str(file)),
    )
    entries, account = read_table(read_bytes(file), str(file), ENTRY_TABLES[kind], mapping, spell)
    sections, points = by_section(entries, file.name), open_points(entries)
    for (section, name), doubts in points.items():
        sections[section][name] = {_UNSETTLED: "; ".join(doubts)} | sections[section][name]
    if as_json:
        print_json(sections)
    else:
        for section, items in sections.items():
            lines = (f"  {in_flow_style({name: keys})[1:-1]}" for name, keys in items.items())
            print(printable("\n".join([f"{section}:", *lines])))
    warnings = dict.fromkeys([*account.warnings, *in_words(points)])
    tell("\n".join([*account.lines(), *(f"warning: {text}" for text in warnings)]))
    if points:
        tell(
            f"{len(points):,} item(s) have the key `{_UNSETTLED}`, which a study refuses, since it could overturn a "
            f"pass. Settle each point and delete the key, or name the file under `{TABLE_KEYS[kind]}` instead."
        )
