"""From a file to a `Study`, or to an error that holds every fault in the file."""

import hashlib
import json
from collections.abc import Collection, Mapping
from datetime import date
from numbers import Number
from os import PathLike
from pathlib import Path
from typing import Any, TypeVar

from silcase.core.errors import InputError, Position, Problem, invalid
from silcase.core.findings import Key
from silcase.formats.text import Decoded, decode
from silcase.formats.yaml.nodes import Node
from silcase.formats.yaml.tree import MAX_DEPTH, parse_yaml, too_many_problems
from silcase.schema.fields import MAX_KEYS, key_name
from silcase.schema.includes import Includes, SourceFile
from silcase.schema.place import Place, TooManyProblemsError
from silcase.sections.loading import Loading
from silcase.sections.section import Sections
from silcase.sections.study import Edition, Study
from silcase.study.registry import SECTIONS, as_shown, assessed
from silcase.study.schema import HeadSpec, head_spec, parse_format

T = TypeVar("T")


def _sound(items: Mapping[str, T | None]) -> dict[str, T]:
    return {name: item for name, item in items.items() if item is not None}


def _in_file_order(problems: list[Problem], file: str) -> list[Problem]:
    """Each fault once, however many aliases lead to it."""
    distinct: dict[tuple[Position, str, str], Problem] = {}
    for problem in problems:
        position = problem.position or Position(file)
        # In a workbook only the key tells the sheets apart, and in plain data the places.
        key = problem.key if position.file != file or not position.line else ""
        distinct.setdefault((position, problem.message, key), problem)
    order = sorted(distinct, key=lambda key: (key[0].file != file, key[0].file, key[0].line, key[0].column))
    return [distinct[key] for key in order]


def _read_head(top: Place) -> HeadSpec | None:
    """The top-level keys. The sections are left empty here, to be read item by item."""
    if not isinstance(top.data, dict):
        fault = "is not a study: it has no keys" if top.data else "is empty"
        raise invalid(fault, "a study starts with `format: 1`; `silcase init` writes one", Position(top.file))
    if len(top.data) > MAX_KEYS:
        raise invalid(
            f"has {len(top.data):,} sections, far more than are known", "check the indentation", Position(top.file)
        )
    version = top / "format"
    if isinstance(version.data, str) and not version.attempt(lambda: parse_format(version.data)):
        raise InputError(top.problems[-1])
    sections = [section.key for section in SECTIONS]
    return top.read(head_spec(), {key: {} if key_name(key) in sections else value for key, value in top.data.items()})


def read_study(top: Place, own: SourceFile, loading: Loading) -> Study:
    """Raises `InputError` with the faults that are recorded at `top`, if there are any."""
    try:
        head, sections = _read_head(top), {section: loading.of(section) for section in as_shown()}
    except TooManyProblemsError:
        raise InputError(*_in_file_order(top.problems, top.file), too_many_problems(top.file)) from None
    if not top.problems and not any(sections[section] for section in assessed()):
        top.fault("the study has nothing to assess", "add a function, a link, a hazard, a tree or an FMECA")
    if top.problems or head is None:
        raise InputError(*_in_file_order(top.problems, top.file))
    return _joined(head, sections, own, loading)


def read_study_without(left_out: Collection[Key], top: Place, own: SourceFile, loading: Loading) -> Study | None:
    """What remains of a faulty study. It must keep no item that was read from one of those left out."""
    head = _read_head(Place(top.root, top.file, []))
    sections = {
        section: {name: item for name, item in loading.of(section).items() if (section.key, name) not in left_out}
        for section in as_shown()
    }
    return _joined(head, sections, own, loading) if head else None


def _joined(head: HeadSpec, sections: Sections, own: SourceFile, loading: Loading) -> Study:
    sound = {section: _sound(items) for section, items in sections.items()}
    for section, found in [(section, section.from_others(sound)) for section in sound]:
        for name, fields in found.items():
            sound[section][name] = loading.completed((section.key, name), sound[section][name], fields)
    remarks = [text for section, items in sound.items() for each in items.items() for text in section.remarks(*each)]
    history = tuple((each.revision, each.date, each.author, each.change) for each in head.revisions)
    edition = Edition(head.revision, head.date, head.author, head.approval, head.scope, tuple(head.references), history)
    gaps = [gap for section, items in sound.items() for each in items.values() for gap in section.gaps_in_files(each)]
    files, warnings = (own, *loading.includes.files.values()), (*loading.warnings, *remarks)
    return Study(head.about, edition, files, sound, warnings, tuple(dict.fromkeys([*loading.gaps, *gaps])))


def encoding_warnings(decoded: Decoded, path: Path) -> list[str]:
    return (
        [f"{path.name} is not UTF-8, and was read as {decoded.encoding}: check its letters"] if decoded.guessed else []
    )


def load_bytes(content: bytes, path: Path) -> Study:
    """Load a study as if `content` were saved at `path`."""
    decoded = decode(content, str(path))
    root, problems = parse_yaml(decoded.text, str(path))
    top = Place(root, str(path), problems)
    loading = Loading(top, Includes(path.parent))
    loading.warnings += encoding_warnings(decoded, path)
    return read_study(top, SourceFile(path.name, hashlib.sha256(content).hexdigest()), loading)


def _as_text(value: object, key: str = "", depth: int = 0) -> Any:
    """Plain data as the YAML reader would give it, in which every value is text."""
    if depth > MAX_DEPTH:
        raise invalid(f"nesting is past the limit of {MAX_DEPTH} levels", "check for data that holds itself")
    if isinstance(value, Mapping):
        entries = {str(name).strip(): _as_text(part, f"{key}.{name}", depth + 1) for name, part in value.items()}
        if len(entries) < len(value):
            raise invalid("has two keys that read alike", "rename or remove one of them", key=key[1:])
        return entries
    if isinstance(value, list | tuple | range):
        return [_as_text(part, f"{key}[{index}]", depth + 1) for index, part in enumerate(value)]
    if value is None or isinstance(value, str | Number | PathLike | date):
        return value if value is None else str(value).strip()
    raise invalid(
        f"has a {type(value).__name__} where a value belongs", "give text, a number, a list or a dict", key=key[1:]
    )


def load_data(data: Mapping[str, object]) -> Study:
    """With no `format` it is of format 1, and the files that it names lie in the working folder."""
    text = _as_text(data if any(key_name(str(key)) == "format" for key in data) else {"format": 1, **data})
    top, own = Place(Node(text), "data", []), SourceFile("data", hashlib.sha256(json.dumps(text).encode()).hexdigest())
    return read_study(top, own, Loading(top, Includes(Path())))
