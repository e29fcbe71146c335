"""Edits one after another: work out the data that each asks for, rewrite the text to match, and read it back."""

import json
from collections.abc import Sequence
from typing import Any

from silcase.errors import InputError, invalid
from silcase.formats.yaml_edit.edits import Edit, plan
from silcase.formats.yaml_edit.rewriter import rewrite
from silcase.formats.yaml_edit.sharing import Shared, wanted_data
from silcase.formats.yaml_edit.source import Source
from silcase.formats.yaml_edit.spans import FILE
from silcase.formats.yaml_tree import parse_yaml


def edit_yaml(text: str, edits: Sequence[Edit], shared: Shared = "ask") -> str:
    r"""The text after the edits, each of which sees the result of those before it.

    `shared` says what an edit inside an anchored node does to the node's other users: "ask" raises SharedValueError,
    "everywhere" lets them follow, and "here" keeps them as they were.

    >>> from silcase.formats.yaml_edit import Set
    >>> edit_yaml("mttr: 8 h  # one shift\n", [Set(("mttr",), "12 h")])
    'mttr: 12 h  # one shift\n'
    """
    source: Source | None = Source(text)
    expected = None
    as_json = source is not None and source.is_json
    for edit in edits:
        source = source or _read_again(text, expected)
        if change := plan(source.root, edit):
            expected = wanted_data(source.root, change, shared)
            text, source = rewrite(source, change, expected), None
    if source is None and not _reads_as(text, expected, as_json):
        raise _refusal()
    return text


def _read_again(text: str, expected: Any) -> Source:
    try:
        source = Source(text)
    except InputError:
        raise _refusal() from None
    if (source.root.data or None) != (expected or None):
        raise _refusal()
    return source


def _reads_as(text: str, expected: Any, as_json: bool) -> bool:
    """The last word goes to the reader that loads studies, which shares no code with the editor's own."""
    try:
        root, problems = parse_yaml(text, FILE)
        if as_json:
            json.loads(text.lstrip("\ufeff").replace("\xa0", " ").rstrip("\x1a"))
    except ValueError:
        return False
    return not problems and root.data == (expected or None)


def _refusal() -> InputError:
    return invalid("this change cannot be written into the file safely", "make this change in a text editor")
