"""Which results of a faulty study can stand: those that no mending of its faulty items could change."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from difflib import get_close_matches
from functools import cache, cached_property
from typing import Any, NamedTuple

from silcase.core.errors import Problem
from silcase.core.findings import Key
from silcase.schema.fields import key_name
from silcase.sections.devices.section import DEVICES
from silcase.sections.equipment.section import EQUIPMENT
from silcase.sections.functions.section import FUNCTIONS
from silcase.sections.functions.users import Demanding
from silcase.sections.hazards.section import HAZARDS
from silcase.sections.loading import Loading
from silcase.sections.names import by_key
from silcase.sections.populations.section import POPULATIONS
from silcase.sections.section import AssessedSection
from silcase.sections.trees.section import TREES
from silcase.study.assessment import Assessment
from silcase.study.registry import SECTIONS
from silcase.web.shapes import Path, locate, references

Causes = dict[Key, Key]
"""Items, each with a faulty one that it waits for."""

_CONCERNED = {EQUIPMENT.key: (FUNCTIONS.key, HAZARDS.key), DEVICES.key: (HAZARDS.key,)}
"""The sections that take what others state of a tag, or of a device. Only a hazard asks if a device is one item."""


class Unfinished(NamedTuple):
    left_out: Causes
    """The faulty items, and those that were read from one."""
    withheld: Causes
    """Those, and all whose result one of them could change."""


@dataclass(frozen=True, repr=False)
class Standing(Assessment):
    """The results that stand. With an item unfinished, the study as a whole cannot pass."""

    @cached_property
    def verdicts(self) -> list[bool | None]:
        return [*super().verdicts, None]


def standing(assessment: Assessment, withheld: Causes) -> Standing:
    sections = {
        section: {name: result for name, result in results.items() if (section.key, name) not in withheld}
        for section, results in assessment.sections.items()
    }
    return Standing(assessment.study, sections)


def _spread(causes: Causes, reaches: Callable[[Key], Iterable[Key]]) -> Causes:
    found, waiting = dict(causes), list(causes)
    for key in waiting:
        for other in (each for each in reaches(key) if each not in found):
            found[other] = found[key]
            waiting.append(other)
    return found


def _texts(data: Any) -> Iterator[str]:
    if isinstance(data, dict | list):
        for part in (*data, *data.values()) if isinstance(data, dict) else data:
            yield from _texts(part)
    elif data:
        yield data


class _Web:
    """How the items of a study name each other."""

    def __init__(self, data: dict[str, Any], loading: Loading, faulty: Iterable[Key]) -> None:
        self._data = data
        self.items = {section.key: loading.of(section) for section in SECTIONS}
        self.uses = {
            (key, name): loading.read_from((key, name)) or [] for key, items in self.items.items() for name in items
        }
        for key in self.uses:
            self.uses[key] += [(section, name) for _, section, name in references(*locate(data, key)[1:])]
        self.users: dict[Key, list[Key]] = {}
        for key, used in ((key, used) for key, uses in self.uses.items() for used in uses):
            self.users.setdefault(used, []).append(key)
        self._faulty = set(faulty)
        self._above = cache(lambda key: _spread({key: key}, lambda each: self.users.get(each, ())))

    def _meant(self, section: str, path: Path) -> set[Key]:
        """A faulty item may have a name under a misspelt key, or a misspelt name."""
        names, (_, shape, data) = self.items[section], locate(self._data, path)
        wanted = {name for _, each, name in references(shape, data) if each == section}
        unknown = (name for name in wanted if not any(name in items for items in self.items.values()))
        near = (each for name in unknown for each in get_close_matches(name, names, cutoff=0.5))
        folded = {text.casefold() for text in (*_texts(data), *near)}
        return {(section, name) for name in names if name.casefold() in folded}

    def answering_to(self, key: Key) -> list[Key]:
        """The functions that take a target or a number of demands from this item."""
        if not any(each.key == key[0] and isinstance(each, Demanding) for each in SECTIONS):
            return []
        sections = [each.key for each in SECTIONS if isinstance(each, AssessedSection) and each.answers_to_users]
        meant = (each for section in sections if key in self._faulty for each in sorted(self._meant(section, key)))
        return [each for each in (*self.uses[key], *meant) if each[0] in sections and each in self.uses]

    def sharing_hardware(self, left_out: Causes) -> Causes:
        """What a function or a tree states of its hardware, such as a common cause, counts wherever that is used.

        Its text cannot be trusted to tell what it will state, so one name in common is enough.
        """
        found = Causes()
        for key in (each for each in left_out if each[0] in (FUNCTIONS.key, TREES.key)):
            for section, concerned in _CONCERNED.items():
                users = (user for named in self._meant(section, key) for user in self._above(named))
                found |= dict.fromkeys((user for user in users if user[0] in concerned), left_out[key])
            names = by_key(*_texts(locate(self._data, key)[2])).keys()
            for name, tree in self.items[TREES.key].items():
                if tree and not names.isdisjoint(by_key(*tree.tree.logic.events)):
                    found |= dict.fromkeys(self.users.get((TREES.key, name), ()), left_out[key])
        return found


def unfinished(data: dict[str, Any], problems: Sequence[Problem], loading: Loading) -> Unfinished | None:
    """None if a fault lies outside the items, and so may concern any."""
    items: Mapping[str, Mapping[str, Any]] = {section.key: loading.of(section) for section in SECTIONS}
    faulty = [(key_name(str(each.path[0])), str(each.path[1])) for each in problems if len(each.path) > 1]
    if not faulty or len(faulty) < len(problems) or not {(k, n) for k in items for n in items[k]}.issuperset(faulty):
        return None
    web = _Web(data, loading, faulty)
    left_out = _spread({key: key for key in faulty}, lambda key: web.users.get(key, ()))
    unread = {key: faulty[0] for key in web.uses if loading.read_from(key) is None}
    left_out = _spread(unread | left_out, lambda key: web.users.get(key, ()))
    withheld = _spread(
        web.sharing_hardware(left_out) | left_out, lambda key: (*web.users.get(key, ()), *web.answering_to(key))
    )
    # Whatever is unfinished may yet turn out to threaten anybody.
    populations = {(POPULATIONS.key, name): faulty[0] for name in items[POPULATIONS.key]}
    return Unfinished(left_out, populations | withheld)
