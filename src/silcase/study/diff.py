"""What differs between two results, as data and as Markdown to paste into a change request."""

import math
import re
from collections.abc import Iterator
from dataclasses import asdict, dataclass
from typing import Any

from silcase.core.blocks import verdict
from silcase.core.errors import printable
from silcase.core.units import format_duration, format_number
from silcase.sections.section import AssessedSection, Result
from silcase.study.assessment import Assessment
from silcase.study.key_words import DURATIONS, in_words
from silcase.study.registry import assessed

_PROSE = {"advice", "fixes", "assumptions", "shortfalls", "warnings", "not_assessed"}
_VERDICT_KEYS = {"exists", "passed", "sil", "target_sil", "region", "societal_passed"}


@dataclass(frozen=True, slots=True)
class Difference:
    section: str
    item: str
    key: str
    """`exists` for an item that was added or removed."""
    old: Any
    new: Any
    worse: bool = False
    words: str = ""
    """The key as a reader would say it."""

    @property
    def question(self) -> str:
        """Its code, if it is about a question."""
        return self.key.removeprefix("questions.") if self.key.startswith("questions.") else ""


def _flat(
    section: AssessedSection[Any, Any], data: dict[str, Any], prefix: str = "", within: str = "", named: str = ""
) -> Iterator[tuple[tuple[str, str], Any]]:
    """Each key with its words. Under a key that is `named`, the keys are the study's own names."""
    for key, value in data.items():
        if not named and (key in _PROSE or key in section.restated):
            continue
        holds_names = not named and key in section.named
        inner = {each["id"]: each for each in value} if holds_names and isinstance(value, list) else value
        words = f"{in_words(named)} {key}" if named else in_words(key)
        if key == "questions" and not prefix:
            # An open question outweighs an accepted one of the same code.
            for each in sorted(value, key=lambda each: not each["accepted"]):
                state = f"accepted: {each['accepted']}" if each["accepted"] else "open"
                yield (f"questions.{each['code']}", f"question on {each['code'].replace('-', ' ')}"), state
        elif isinstance(inner, dict):
            above = within if holds_names else f"{within}{words}: "
            yield from _flat(section, inner, f"{prefix}{key}.", above, key if holds_names else "")
        elif not isinstance(inner, list):
            yield (prefix + key, within + words), inner


def _same(old: Any, new: Any) -> bool:
    if isinstance(old, float) and isinstance(new, float):
        return math.isclose(old, new, rel_tol=1e-9)
    return bool(old == new)


def _item_differences(
    section: AssessedSection[Any, Any], name: str, old: Result | None, new: Result | None
) -> Iterator[Difference]:
    before, after = (dict(_flat(section, section.data(each))) if each else {} for each in (old, new))
    keys, passed = list(before | after), ("passed", in_words("passed"))
    if old is None or new is None:
        yield Difference(section.key, name, "exists", old is not None, new is not None, words=in_words("exists"))
        keys = [passed, *(each for each in after if each[0].startswith("questions."))]
    if new and new.has_requirement and new.passed is None and not (old and old.has_requirement):
        # Its verdict is None before and after, but the study can no longer pass.
        yield Difference(section.key, name, "passed", None, None, True, "verdict on a new requirement")
    for key, words in keys:
        was, now = before.get((key, words)), after.get((key, words))
        if not _same(was, now):
            lost_pass = key == "passed" and (was is True or now is False)
            lost_level = key == "sil" and after.get(passed) is not True and (now or 0) < (was or 0)
            yield Difference(section.key, name, key, was, now, lost_pass or lost_level, words)


def differences(old: Assessment, new: Assessment) -> list[Difference]:
    """Worse: a pass is lost, a failure or an undecided requirement appears, or an item with no pass loses a SIL."""
    found: list[Difference] = []
    for section in new.sections:
        before, after = old.of(section), new.of(section)
        for name in {**before, **after}:
            if before.get(name) is not after.get(name):
                found += _item_differences(section, name, before.get(name), after.get(name))
    return found


def diff_json(found: list[Difference]) -> dict[str, Any]:
    changes = [{key: value for key, value in asdict(each).items() if key != "words"} for each in found]
    return {"worse": any(each.worse for each in found), "changes": changes}


def _escaped(text: str) -> str:
    return re.sub(r"([\\`*\[\]<>|&~$]|\b_|_\b)", r"\\\1", " ".join(printable(text).split()))


def shown(difference: Difference, value: Any) -> str:
    if difference.key.endswith("passed"):
        return verdict(value).text
    if isinstance(value, float) and difference.key.rpartition(".")[2] in DURATIONS:
        return format_duration(value)
    if isinstance(value, bool):
        return "yes" if value else "no"
    return "none" if value is None else format_number(value, 4) if isinstance(value, float) else str(value)


def _change(difference: Difference) -> str:
    old, new = difference.old, difference.new
    if difference.worse:
        return "**worse**"
    return f"{100 * (new / old - 1):+.3g} %" if isinstance(old, float) and isinstance(new, float) and old else ""


def _table(title: str, found: list[Difference]) -> list[str]:
    lines = ["", f"### {title}", "", "| Item | What | Before | After | Change |", "|---|---|---|---|---|"]
    nouns = {section.key: section.noun for section in assessed()}
    for each in found:
        item = f"{nouns[each.section]} {_escaped(each.item)}"
        texts = map(_escaped, (each.words, shown(each, each.old), shown(each, each.new)))
        lines.append(f"| {' | '.join((item, *texts, _change(each)))} |")
    return lines if found else []


def diff_markdown(found: list[Difference], old_name: str, new_name: str) -> str:
    lines = [f"## Effect of the change from {_escaped(old_name)} to {_escaped(new_name)}", ""]
    worse = len({(each.section, each.item) for each in found if each.worse})
    lines.append(
        f"**{worse} verdict(s) got worse.**" if worse else "No verdict got worse." if found else "Nothing moves."
    )
    asked = [each for each in found if each.question]
    lines += _table("Verdicts", [each for each in found if each.key in _VERDICT_KEYS])
    lines += _table("Questions", asked)
    lines += _table("Figures", [each for each in found if each.key not in _VERDICT_KEYS and each not in asked])
    return "\n".join(lines)
