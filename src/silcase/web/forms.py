"""A form for any part of a study, made from the schema, the data and the faults in it."""

import hashlib
import json
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any, Literal

from silcase.errors import Problem
from silcase.study.fields import key_name
from silcase.web import wording
from silcase.web.shapes import Path, Shape, entries, locate

ROWS_ON_A_PAGE = 50


def field_id(path: Path) -> str:
    return "f" + hashlib.sha256(json.dumps(path).encode()).hexdigest()[:12]


@dataclass(slots=True)
class Field:
    kind: Literal["value", "values", "group", "absent", "collection", "table", "unknown"]
    path: Path
    label: str
    shape: Shape
    value: str = ""
    options: Sequence[str] = ()
    children: "list[Field]" = field(default_factory=list)
    problems: list[Problem] = field(default_factory=list)
    extra: bool = False
    """Hidden until the user asks for all fields."""
    removable: bool = False
    named: bool = False
    """Whether its label is a name that the user chose."""
    noun: str = ""
    """What one of its items is called."""
    first: int = 0
    total: int = 0
    """The index of the first item shown, and how many there are."""

    @property
    def id(self) -> str:
        return field_id(self.path)

    @property
    def has_extras(self) -> bool:
        return any(child.extra for child in self.children)


def _comparable(path: Path) -> Path:
    return tuple(key_name(step) if isinstance(step, str) else step for step in path)


class FormBuilder:
    def __init__(self, data: dict[str, Any], problems: Sequence[Problem], first: int = 0, opened: int = -1) -> None:
        """`first` is where long lists start, and `opened` the row of a table that shows all its fields."""
        self._data, self._problems, self._first, self._opened = data, problems, first, opened
        self._by_path: dict[Path, Field] = {}
        self._faulty = {_comparable(each.path[:end]) for each in problems for end in range(len(each.path) + 1)}

    def form(self, path: Path) -> Field:
        path, shape, data = locate(self._data, path)
        form = self._field(path, "", shape, data or {})
        for problem in self._problems:
            starts = (_comparable(problem.path[:end]) for end in range(len(problem.path), len(path) - 1, -1))
            nearest = next((self._by_path[start] for start in starts if start in self._by_path), None)
            if nearest and nearest.path:
                nearest.problems.append(problem)
        return form

    def _field(self, path: Path, label: str, shape: Shape, data: Any, only: Sequence[str] = ()) -> Field:
        shape = shape.as_written(data)
        if path and path[-1] == "notes" and isinstance(data, list):
            data = "\n".join(map(str, data))
        fits = {"value": str, "list": str | list}.get(shape.kind, dict)
        made = self._by_path[_comparable(path)] = Field("unknown", path, label, shape)
        if data and not isinstance(data, fits):
            made.value = json.dumps(data, ensure_ascii=False)[:200]
        elif shape.kind == "value":
            made.kind, made.value = "value", data or ""
            known = locate(self._data, (shape.refers,))[2] if shape.refers else None
            made.options = list(known) if isinstance(known, dict) else shape.choices
        elif shape.kind == "keys" and data is None:
            made.kind = "absent"
        elif shape.kind == "keys":
            made.kind, made.children = "group", self._keys(path, shape, data or {}, only)
        elif shape.item:
            self._items(made, shape.item, data)
        return made

    def _keys(self, path: Path, shape: Shape, data: dict[str, Any], only: Sequence[str]) -> list[Field]:
        spelled = {key_name(key): key for key in data}
        main = list(only) or wording.main_keys(shape.name, list(shape.keys), data)
        children = []
        for key in only or dict.fromkeys([*main, *shape.keys, *spelled]):
            if not path and (key in wording.SECTIONS or key == "format"):
                continue
            at, value = (*path, spelled.get(key, key)), data.get(spelled.get(key, key))
            child = self._field(at, wording.label(key), shape.keys.get(key, Shape("value")), value)
            child.kind = child.kind if key in shape.keys else "unknown"
            child.extra = key not in main and value is None and _comparable(at) not in self._faulty
            child.removable = key not in shape.required and value is not None
            children.append(child)
        # Single values come first, so that they share rows.
        return (
            children
            if only
            else sorted(children, key=lambda each: each.shape.kind != "value" and each.kind != "values")
        )

    def _items(self, made: Field, item: Shape, data: Any) -> None:
        parts, named = entries(made.shape, data), made.shape.kind == "names"
        made.noun = wording.singular(key_name(str(made.path[-1])))
        if not named and item.kind != "keys":
            # One more, empty, in which to type the next.
            made.kind = "values"
            made.children = [
                self._field((*made.path, index), f"{made.label} {int(index) + 1}", item, part)
                for index, part in [*parts, (len(parts), None)]
            ]
            return
        columns = wording.TABLES.get(item.name, ())
        made.kind, made.total = "table" if columns else "collection", len(parts)
        made.first = self._first if ROWS_ON_A_PAGE < len(parts) > self._first else 0
        for step, part in parts[made.first : made.first + ROWS_ON_A_PAGE]:
            label = step if isinstance(step, str) else f"{made.noun.capitalize()} {step + 1}"
            part = part or ({} if item.kind == "keys" else None)
            child = self._field((*made.path, step), label, item, part, () if step == self._opened else columns)
            child.removable, child.named = True, named
            made.children.append(child)
