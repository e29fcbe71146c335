"""Builds one BDD in several variable orders by turns, and keeps the first to finish."""

from collections.abc import Iterable
from typing import Protocol, TypeVar

from silcase.trees.engine.table import Table

FIRST_WORK = 50_000


class HasTable(Protocol):
    table: Table


Entrant = TypeVar("Entrant", bound=HasTable)


def race(entrants: Iterable[Entrant]) -> Entrant:
    field = []
    for entrant in entrants:
        if entrant.table.advance(FIRST_WORK):
            return entrant
        field.append(entrant)
    work = FIRST_WORK
    while True:
        work *= 2
        for entrant in field:
            if entrant.table.advance(work):
                return entrant
