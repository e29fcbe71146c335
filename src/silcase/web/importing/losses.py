"""Where an import would leave an item better than the study and the table together show it."""

import re
from collections.abc import Collection, Iterator
from typing import Any

from silcase.core.errors import quoted
from silcase.formats.tables.table import as_name
from silcase.schema.fields import key_name
from silcase.web.changes import Data

_RESTRICTIONS = ("sc", "test_coverage", "mission", "test_duration", "useful_life", "response_time")
"""Without one of these keys an item still has figures, and they may be better."""
_OF_THE_PRODUCT = ("type", "sc", "test_coverage", "useful_life", "response_time")
_HARMLESS = frozenset(("title", "notes", "source", "barriers", "conditions", "presence", "fatality"))
"""Words and credits. A threat that loses them is no better."""
_ROW = re.compile(r" \(row \d+\)")


def spelled(held: Any) -> Data:
    return {key_name(key): value for key, value in held.items()} if isinstance(held, dict) else {}


def _paired(old: Any, new: Any) -> Iterator[tuple[Data, Data]]:
    """Each entry of the old list with the next new one of its name, or with nothing."""

    def name(entry: Data) -> str:
        return as_name(_ROW.sub("", str(entry.get("name", ""))))

    named: dict[str, list[Data]] = {}
    for entry in new or ():
        named.setdefault(name(entry), []).append(entry)
    for entry in map(spelled, old if isinstance(old, list) else [old] if old else ()):
        yield entry, alike.pop(0) if (alike := named.get(name(entry))) else {}


def _lost_with_the_threats(old: Data, read: Data) -> Iterator[str]:
    for threat, new in _paired(old.get("threats"), read["threats"]):
        what = f"threat {quoted(str(threat.get('name', '')))}"
        if not new:
            yield what
            continue
        for own, other in ((threat, new), *_paired(threat.get("barriers"), new.get("barriers"))):
            of = what if own is threat else f"a barrier of {what}"
            yield from (f"`{key}` of {of}" for key in own if other and key not in other and key not in _HARMLESS)


def losses(name: str, old: Data, read: Data, dropped: Collection[str]) -> Iterator[str]:
    """`old` are the keys of an item in the study, of which `dropped` go, and `read` are those of the table."""
    if lost := [key for key in _RESTRICTIONS if key in old and key in dropped and key not in read]:
        yield f"a blank cell takes away the {' and the '.join(lost)} that the study gives {name}"
    if "threats" in read and (lost := list(dict.fromkeys(_lost_with_the_threats(old, read)))):
        yield f"the table takes away the {' and the '.join(lost)} that the study gives {name}"
    # With no column of titles, a device's title is its make and model.
    titles = {as_name(str(keys["title"])) for keys in (old, read) if keys.get("title")}
    is_another = "model" in dropped and "title" not in dropped and len(titles) > 1
    if is_another and (kept := [key for key in _OF_THE_PRODUCT if key in old and key not in (*dropped, *read)]):
        yield f"{name} may be another make or model, and keeps the {' and the '.join(kept)} of the old one"
