"""Builds one BDD in several variable orders by turns, and keeps the first to finish."""

import math
from collections.abc import Iterable
from contextlib import suppress

from silcase.core.errors import LimitError
from silcase.methods.trees.engine.budget import MemoryLimitError
from silcase.methods.trees.engine.program import Program
from silcase.methods.trees.engine.table import Table

FIRST_WORK = 15_000
GROWTH = 1.3
"""Of the work that is done by the end of each lap."""
LEAD = 7
"""The laps by which the likeliest winner is kept ahead, which gives it six times the work."""


class WorkLimitError(LimitError):
    """The caller has a cheaper way in hand. Unlike a time limit, this one is reached alike on every computer."""


class _Runner:
    def __init__(self, program: Program, ahead: int) -> None:
        self.program, self.table, self.ahead = program, program.start(), ahead
        self.progress: list[float] = []
        """At the end of each lap."""

    def finishes_by(self, lap: int, most: float) -> bool:
        while len(self.progress) <= lap:
            if self.table.advance(min(FIRST_WORK * GROWTH ** len(self.progress), most)):
                return True
            self.progress.append(self.table.progress)
        return False


def _by_turns(entrants: Iterable[tuple[Program, int]], most: float, field: list[_Runner]) -> _Runner:
    for entrant in entrants:
        field.append(runner := _Runner(*entrant))
        if runner.finishes_by(0, most):
            return runner
    lap = 0
    while all(each.table.work < most for each in field):
        # All programs build the same gates in turn, so equal work shows which gets furthest.
        leader = max(field, key=lambda each: each.progress[lap])
        lap += 1
        for runner in sorted(field, key=lambda each: -each.ahead):
            if runner.finishes_by(lap + (LEAD if runner is leader else runner.ahead), most):
                return runner
    raise WorkLimitError


def alone(program: Program, most: float = math.inf) -> tuple[Program, Table]:
    table = program.start()
    if not table.advance(most):
        raise WorkLimitError
    return program, table


def race(entrants: Iterable[tuple[Program, int]], most: float) -> tuple[Program, Table]:
    """Each program has its laps of head start. If they do not fit in memory together, each gets a try on its own."""
    field: list[_Runner] = []
    try:
        winner = _by_turns(entrants, most, field)
        return winner.program, winner.table
    except MemoryLimitError:
        if len(field) < 2:
            raise
    *leaders, last = [each.program for each in sorted(field, key=lambda each: -each.table.progress)]
    field.clear()
    for program in leaders:
        with suppress(MemoryLimitError):
            return alone(program, most)
    return alone(last, most)
