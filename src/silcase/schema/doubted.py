"""Finds the doubted numbers and fields anywhere within an item, and puts their worse values in their place."""

import operator
from collections.abc import Callable, Iterable
from dataclasses import replace
from functools import cache
from typing import Any, TypeVar, cast

from pydantic import BaseModel

from silcase.core.questions import Instead
from silcase.core.units import Doubted
from silcase.methods.trees.subsystem import TreeModel

T = TypeVar("T")

_PLAIN = frozenset((str, float, int, bool, type(None)))
_NO_INPUTS = {"about", "security_about", "accepted", "solved", "gates", "labels", "written_laws", "worksheet"}
_NO_INPUTS |= {
    "spreads",
    "maintenance",
    "overridden",
    "voting",
    "claims",
    "target",
    "name",
    "mode",
    "betas",
    "requirements",
    "worst_upkeeps",
    "channel_tags",
}
"""Fields that hold no doubted number and are large or many, or that must stay as written."""


@cache
def _fields(kind: Any) -> tuple[str, ...]:
    names = kind.model_fields if issubclass(kind, BaseModel) else getattr(kind, "__dataclass_fields__", ())
    return tuple(name for name in names if name not in _NO_INPUTS)


@cache
def _values(kind: Any) -> Callable[[Any], Iterable[Any]]:
    names = _fields(kind)
    return operator.attrgetter(*names) if len(names) > 1 else lambda whole: [getattr(whole, name) for name in names]


def _keys(whole: Any, code: str) -> Iterable[Any]:
    if isinstance(whole, tuple | dict):
        return range(len(whole)) if isinstance(whole, tuple) else whole
    return () if isinstance(whole, TreeModel) and code in whole.accepted else _fields(whole.__class__)


def doubts_in(item: object, code: str) -> list[Doubted | Instead]:
    found: list[Doubted | Instead] = []
    waiting: list[Any] = [item]
    kind: Any
    for whole in waiting:
        if (kind := type(whole)) in _PLAIN:
            continue
        if kind is tuple or kind is dict:
            waiting += whole if kind is tuple else whole.values()
        elif kind is Doubted or kind is Instead:
            found += [whole] if whole.code == code else []
            waiting += [whole.beside] if kind is Doubted else []
        elif kind is not TreeModel or code not in whole.accepted:
            waiting += _values(kind)(whole)
    return found


def doubted_numbers(item: object, code: str) -> list[Doubted]:
    return [each for each in doubts_in(item, code) if isinstance(each, Doubted)]


def _parts(whole: Any, code: str) -> Iterable[tuple[Any, Any]]:
    return [(key, whole[key] if isinstance(whole, tuple | dict) else getattr(whole, key)) for key in _keys(whole, code)]


def with_worse_numbers(item: T, code: str) -> T:
    """What holds no number that is doubted under `code` stays the very same object."""
    if isinstance(item, Doubted):
        doubt = item.beside if item.beside is not None and item.beside.code == code else item
        return cast(T, doubt.worse) if doubt.code == code else item
    changed: dict[Any, Any] = {}
    for key, part in _parts(item, code):
        if isinstance(part, Instead):
            changed |= {key: None, **dict(part.fields)} if part.code == code else {}
        elif type(part) not in _PLAIN and (new := with_worse_numbers(part, code)) is not part:
            changed[key] = new
    if not changed:
        return item
    if isinstance(item, tuple):
        return cast(T, tuple(changed.get(index, part) for index, part in enumerate(item)))
    if isinstance(item, dict):
        return cast(T, item | changed)
    if isinstance(item, BaseModel):
        return item.model_copy(update=changed)
    return cast(T, replace(cast(Any, item), **changed))
