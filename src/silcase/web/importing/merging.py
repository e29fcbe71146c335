"""What an import does to the study. A row replaces the item of its ID, and what the table does not know stays."""

import math
from collections import Counter
from collections.abc import Collection, Mapping
from dataclasses import dataclass, field, fields, replace
from typing import Any

from silcase.core.errors import invalid
from silcase.core.units import Doubted, parse_rate
from silcase.formats.tables.account import Account
from silcase.formats.tables.devices.table import UNNAMED_KIND
from silcase.formats.tables.entries import Entries, Entry
from silcase.formats.tables.table import folded
from silcase.formats.tables.worksheet.rows import RowId
from silcase.formats.yaml.edit import Set
from silcase.methods.fmeca.model import RATINGS, FailureMode
from silcase.sections.devices.reading import RATE_KEYS
from silcase.study.copies import OpenPoints, check_prefix, checks, in_words
from silcase.web.changes import Data, Edits
from silcase.web.importing.losses import losses, spelled
from silcase.web.shapes import Path, locate

NEW, CHANGED, SAME, REPLACED = "new", "changed", "unchanged", "replaces another"
_MOST_SINGLE_EDITS = 40
"""Single edits keep the comments beside the other items, but each takes a pass over the text."""
_OF_THE_FIGURES = (*RATE_KEYS, "fmeda", "accepted")
_DOUBTED_UNITS = ("FIT", "/year", "/1e6 h")
_IN_DOUBT = "; imported although "
_KEY_OF = {
    **dict.fromkeys(("local_effect", "intermediate_effect", "final_effect"), "effects"),
    **{f"{rating}_after": "action" for rating in RATINGS},
    **dict.fromkeys(("system", "subsystem"), "component"),
    **dict.fromkeys(("partial_test.interval", "partial_test.coverage"), "partial_test"),
    "remarks": "notes",
}


@dataclass(slots=True)
class Merge:
    edits: Edits = field(default_factory=list)
    rows: list[tuple[str, Data, str]] = field(default_factory=list)
    """The name of each item of the table, its keys as they will be, and what becomes of it."""
    absent: list[str] = field(default_factory=list)
    """The study's items that the table lacks. They stay."""
    doubts: list[str] = field(default_factory=list)
    """What the table leaves open, and the study could not ask about. The edits need the user's reason."""

    @property
    def tally(self) -> str:
        return ", ".join(f"{count:,} {state}" for state, count in Counter(state for *_, state in self.rows).items())


def _keys_of(account: Account) -> set[str]:
    """Those for which the table has a column. A blank cell there takes the key away."""
    return {_KEY_OF.get(name, name) for sheet in account.sheets for name in sheet.columns}


def _rate_text(rate: float) -> str:
    """A rate in doubt keeps its number and its unit, so that a hazard that uses it still asks about them."""
    if isinstance(rate, Doubted):
        for text in (f"{rate.worse!r} {unit}" for unit in _DOUBTED_UNITS):
            if math.isclose(parse_rate(text), rate):
                return text
    return f"{rate!r} /h"


def _mode_data(mode: FailureMode) -> Data:
    stated: Data = {
        each.name: str(value) for each in fields(mode) if (value := getattr(mode, each.name)) != each.default
    }
    effects = {level: stated.pop(f"{level}_effect", "") for level in ("local", "intermediate", "final")}
    action = {each.name: getattr(mode.action, each.name) for each in fields(mode.action)} if mode.action else {}
    stated |= {
        "effects": {level: text for level, text in effects.items() if text},
        "action": {key: str(value) for key, value in action.items() if value},
        "rate": "" if mode.rate is None else _rate_text(mode.rate),
        "notes": stated.pop("remarks", ""),
    }
    unused = ("mode_ratio", "effect_probability") if mode.rate is None else ()
    return {key: value for key, value in stated.items() if value not in ("", {}) and key not in unused}


def _story(keys: Data) -> tuple[str, ...]:
    return tuple(folded(str(keys.get(key, ""))) for key in ("component", "failure", "cause"))


def _updated_mode(old: Data, new: Data, given: Collection[str]) -> tuple[Data, str]:
    """What was added belongs to that failure, an action or a rating to its cause, and later ratings to the first."""
    if _story(old)[1] != _story(new)[1]:
        return new, REPLACED
    # A ratio is a share of the rate beside which it was stated.
    stale = ("mode_ratio",) if "rate" in given and old.get("rate") != new.get("rate") else ()
    kept = {key: value for key, value in old.items() if key not in (*given, *stale)}
    is_rated_anew = any(old.get(key) != new.get(key) for key in (*RATINGS, "rate") if key in given)
    is_another = any(one and other and one != other for one, other in zip(_story(old), _story(new), strict=True))
    if is_another:
        kept = {key: value for key, value in kept.items() if key not in ("action", *RATINGS)}
    elif "action" in kept and is_rated_anew:
        kept["action"] = {key: value for key, value in spelled(kept["action"]).items() if key not in RATINGS}
    merged = {key: value for key in old | new if (value := new.get(key, kept.get(key)))}
    return merged, SAME if merged == old else CHANGED


def _edits(path: Path, before: Any, after: list[Data] | dict[str, Data], changed: list[Any]) -> Edits:
    if not before or len(changed) > _MOST_SINGLE_EDITS or len(after) < len(before):
        return [Set(path, after)]
    return [Set((*path, place), after[place]) for place in changed]


def merge_modes(data: Data, name: str, modes: tuple[FailureMode, ...], account: Account) -> Merge:
    """A row with no ID is known by its component, failure and cause."""
    if locate(data, ("fmeca", name, "sheet"))[2]:
        raise invalid("This FMECA takes its modes from a file.", "empty its Sheet field first")
    path, _, held = locate(data, ("fmeca", name, "modes"))
    before = held if isinstance(held, list) else []
    old_checks = [each for each in before if str(spelled(each).get("id")).startswith(check_prefix(account.file))]
    after = [each for each in before if each not in old_checks]
    by_id = {str(spelled(each).get("id")): place for place, each in enumerate(after)}
    written = {mode.id for mode in modes if not isinstance(mode.id, RowId)}
    by_story: dict[tuple[str, ...], list[int]] = {}
    for old_id, place in by_id.items():
        by_story.setdefault(_story(spelled(after[place])), []).extend([] if old_id in written else [place])
    merge, given, untouched = Merge(), _keys_of(account), dict.fromkeys(by_id)
    for mode in (*modes, *checks(modes, account)):
        keys = _mode_data(mode)
        if isinstance(mode.id, RowId):
            if alike := by_story.get(_story(keys)):
                keys["id"] = str(spelled(after[alike.pop(0)]).get("id"))
            else:
                while keys["id"] in by_id or keys["id"] in written:
                    keys["id"] += "a"
        if keys["id"] in by_id:
            keys, state = _updated_mode(spelled(after[by_id[keys["id"]]]), keys, given)
            if state != SAME:
                after[by_id[keys["id"]]] = keys
        else:
            by_id[keys["id"]], state = len(after), NEW
            after.append(keys)
        untouched.pop(keys["id"], None)
        merge.rows.append((keys["id"], keys, state))
    # The modes that stay may come from another sheet of the file, and so may the doubts.
    asked = {_story(keys) for _, keys, _ in merge.rows}
    for check in map(spelled, old_checks if untouched else ()):
        if _story(check) not in asked:
            while check["id"] in by_id:
                check["id"] += "a"
            by_id[check["id"]], untouched[check["id"]] = len(after), None
            after.append(check)
    changed = [place for place, each in enumerate(after) if before[place : place + 1] != [each]]
    merge.edits, merge.absent = _edits(path, before, after, changed), list(untouched)
    return merge


def items_of(data: Data, section: str) -> Data:
    held = locate(data, (section,))[2]
    return held if isinstance(held, dict) else {}


def with_own_kinds(entries: Entries, data: Data) -> Entries:
    """A device that is only named after a tag must not give its rates to the tags that are not in the table."""
    listed = {each.name for each in entries if each.section == "equipment"}
    others = (keys for tag, keys in items_of(data, "equipment").items() if tag not in listed)
    in_use, devices = {str(spelled(keys).get("device")) for keys in others}, items_of(data, "devices")
    names: dict[str, str] = {}
    for kind in (
        each for each in entries if listed and each.section == "devices" and each.name.startswith(UNNAMED_KIND)
    ):
        name = kind.name
        while name in in_use and not kind.keys.items() <= spelled(devices.get(name)).items():
            name += "'"
        names[kind.name] = name

    def renamed(entry: Entry) -> Entry:
        if entry.section == "devices":
            return replace(entry, name=names.get(entry.name, entry.name))
        return replace(entry, keys=entry.keys | {"device": names.get(entry.keys["device"], entry.keys["device"])})

    return list(map(renamed, entries)) if names else entries


def _with_reason(keys: Data, doubts: tuple[str, ...], reason: str) -> Data:
    """Not under `accepted`, where it would also answer for other tables that the item rests on."""
    if not doubts:
        return keys
    return keys | {"source": f"{keys['source'].removesuffix('.')}{_IN_DOUBT}{'; '.join(doubts)}. Reason: {reason}"}


def _caveat(keys: Data) -> str:
    return str(keys.get("source") or "").partition(_IN_DOUBT)[2]


def merge_items(
    data: Data, sections: Mapping[str, Mapping[str, Data]], account: Account, points: OpenPoints, reason: str
) -> Merge:
    """A device's rates are replaced together, and with them the reasons that were given for the old ones."""
    merge, given = Merge(doubts=in_words(points)), _keys_of(account)
    for section, items in sections.items():
        path, _, held = locate(data, (section,))
        before = held if isinstance(held, dict) else {}
        after, changed = dict(before), []
        # The columns of an instrument list are partly the tag's and partly its device's.
        is_beside = section == "devices" and len(sections) > 1
        dropped = {*_OF_THE_FIGURES, *(given.intersection(("type", "sc")) if is_beside else given)}
        dropped |= {"protection"} if "function" in given else set()
        for name, read in items.items():
            old, doubts = spelled(before.get(name)), points.get((section, name), ())
            lost = tuple(losses(name, old, read, dropped))
            doubts += lost
            merge.doubts += lost
            keys = _with_reason(read, doubts, reason)
            compared = {*keys, *dropped} - {"source", "accepted"}
            if _caveat(old) == _caveat(keys) and all(old.get(key) == keys.get(key) for key in compared):
                merge.rows.append((name, old, SAME))
                continue
            after[name] = {key: value for key, value in old.items() if key in keys or key not in dropped} | keys
            merge.rows.append((name, after[name], CHANGED if name in before else NEW))
            changed.append(name)
        merge.edits += _edits(path, before, after, changed)
        merge.absent += [] if is_beside else [name for name in before if name not in items]
    return merge
