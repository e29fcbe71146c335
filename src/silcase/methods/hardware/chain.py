"""Solves a multi-phase Markov chain: transitions at constant rates, with jumps at the times of tests.

Every sum here has only non-negative terms, so even the smallest probability keeps its relative accuracy.
"""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from silcase.core.errors import LimitError
from silcase.core.units import Hours

Vector = NDArray[np.float64]
Indices = NDArray[np.intp]
Advance = Callable[[Vector], Vector]
"""Moves the state probabilities through a phase. A last entry gathers the integral of the reward."""

_MOST_DENSE_STATES = 1500
_MOST_SPARSE_WORK = 1.2e10
_TAYLOR_TERMS = 8
_SETTLED = 1e-9


@dataclass(frozen=True, slots=True, eq=False)
class Chain:
    """It starts in state 0, and repeats its phases for ever. After each, state i jumps to state jump[i].

    It may stand for several chains of one shape: then the rates have a row for each, and a duration may be an array.
    """

    sources: Indices
    targets: Indices
    rates: Vector
    dangerous: Vector
    """1 for each dangerous state, and 0 for the others."""
    entry_rates: Vector
    """From each state, the rate of dangerous failure."""
    phases: Sequence[tuple[Hours | Vector, Indices]]

    @property
    def size(self) -> int:
        return len(self.dangerous)


def sums_by_index(indices: Indices, weights: Vector, size: int) -> Vector:
    """For each row of weights, their sums by index."""
    rows = len(weights)
    spread = (indices + size * np.arange(rows)[:, None]).ravel()
    return np.bincount(spread, weights.ravel(), rows * size).reshape(rows, size).astype(float, copy=False)


def _exponentials(base: Vector, squarings: int) -> Vector:
    n, identity = base.shape[1] - 1, np.eye(base.shape[1])
    step = identity + base / _TAYLOR_TERMS
    for term in range(_TAYLOR_TERMS - 1, 0, -1):
        step = base @ step
        step /= term
        step += identity
    for squaring in range(squarings):
        # Rows that sum to exactly 1 stop rounding errors from doubling with each squaring.
        if squaring % 8 == 0:
            step[:, n, n] = 1
            step[:, :n] /= step[:, :n, :n].sum(axis=2, keepdims=True)
        step = step @ step
    return step


def _dense_step(chain: Chain, reward: Vector, durations: Vector) -> Advance:
    """exp(Q·t) = (e^(−qh) · exp((Q + qI)·h))^(2^s), where Q + qI has no negative entry.

    Each chain has its own s, so that its figure does not depend on those that it is solved with.
    """
    n, rates = chain.size, np.atleast_2d(chain.rates)
    leaving = sums_by_index(chain.sources, rates, n)
    fastest = leaving.max(axis=1, keepdims=True)
    squarings = np.maximum(6, np.ceil(np.log2(np.maximum(16 * fastest[:, 0] * durations, 1))))
    h = (durations / 2**squarings)[:, None]
    shifted = sums_by_index(chain.sources * (n + 1) + chain.targets, rates * h, (n + 1) ** 2)
    shifted[:, : n * (n + 2) : n + 2] += (fastest - leaving) * h
    shifted[:, -1:] = fastest * h
    shifted[:, n : n * (n + 1) : n + 1] = reward * h
    step = shifted.reshape(-1, n + 1, n + 1)
    for count in set(squarings.tolist()):
        step[squarings == count] = _exponentials(step[squarings == count], int(count))
    return lambda states: np.asarray((states[:, None] @ step)[:, 0])


def _sparse_step(chain: Chain, reward: Vector, duration: Hours, period: Hours) -> Advance:
    """Uniformisation of one chain: it moves at the events of one Poisson process, of the fastest state's rate."""
    from scipy import sparse, stats

    n, rates, reward = chain.size, chain.rates.ravel(), reward.ravel()
    leaving = np.bincount(chain.sources, rates, n)
    fastest = max(float(leaving.max()), 1 / period)
    if (len(rates) + n) * fastest * period > _MOST_SPARSE_WORK:
        raise LimitError(f"a Markov model of {n:,} states with such short repairs is past the limit of work")
    move = sparse.csr_array((rates / fastest, (chain.targets, chain.sources)), shape=(n, n))
    move += sparse.diags_array((fastest - leaving) / fastest)
    events = np.arange(int(fastest * duration + 10 * math.sqrt(fastest * duration)) + 40)
    exactly, more = stats.poisson.pmf(events, fastest * duration), stats.poisson.sf(events, fastest * duration)

    def advance(states: Vector) -> Vector:
        now, result = states[0, :n], np.zeros(n + 1)
        result[n] = states[0, n]
        for weight, tail in zip(exactly, more, strict=True):
            if weight > 1e-30:
                result[:n] += weight * now
            result[n] += tail / fastest * now.dot(reward)
            now = move @ now
        return result[None]

    return advance


class _Solver:
    """Its states have a row for each chain."""

    def __init__(self, chain: Chain, reward: Vector) -> None:
        self.chain, self.reward, self.rows = chain, reward, len(np.atleast_2d(chain.rates))
        self.durations = np.empty((len(chain.phases), self.rows))
        for phase, (duration, _) in enumerate(chain.phases):
            self.durations[phase] = duration
        self.periods = np.array(list(map(math.fsum, self.durations.T.tolist())))
        self._steps: dict[bytes, Advance] = {}
        self._jumps: dict[int, Indices] = {}

    def step(self, durations: Vector) -> Advance:
        if (key := durations.tobytes()) not in self._steps:
            if self.chain.size <= _MOST_DENSE_STATES:
                self._steps[key] = _dense_step(self.chain, self.reward, durations)
            else:
                self._steps[key] = _sparse_step(self.chain, self.reward, durations[0], self.periods[0])
        return self._steps[key]

    def jump(self, states: Vector, targets: Indices) -> Vector:
        if id(targets) not in self._jumps:
            rows = states.shape[1] * np.arange(self.rows)[:, None]
            self._jumps[id(targets)] = (np.append(targets, self.chain.size) + rows).ravel()
        return np.asarray(
            np.bincount(self._jumps[id(targets)], states.ravel(), states.size).reshape(states.shape), float
        )

    def cycle(self, start: Vector) -> Vector:
        states = start.copy()
        states[:, -1] = 0
        for durations, (_, targets) in zip(self.durations, self.chain.phases, strict=True):
            states = self.jump(self.step(durations)(states), targets)
        return states

    def settle(self) -> Vector:
        """The states after a cycle that ends as it began, with that cycle's reward."""
        n = self.chain.size
        states, found, waiting = np.zeros((self.rows, n + 1)), np.zeros((self.rows, n + 1)), np.ones(self.rows, bool)
        states[:, 0] = 1
        dense = n <= _MOST_DENSE_STATES
        for _ in range(12 if dense else 100):
            states, before = self.cycle(states), states
            found[waiting] = states[waiting]
            waiting &= ~(abs(states - before) <= _SETTLED * states + 1e-40)[:, :n].all(axis=1)
            if not waiting.any():
                return found
        if not dense:
            raise LimitError(f"a Markov model of {n:,} states does not settle within the limit of 100 cycles")
        # It mixes slowly, so leap 2^60 cycles. Standing still half the time keeps a periodic chain from oscillating.
        starts = (np.tile(row, (self.rows, 1)) for row in np.eye(n + 1)[:n])
        leap = (np.stack([self.cycle(start)[:, :n] for start in starts], axis=1) + np.eye(n)) / 2
        for _ in range(60):
            leap = leap @ leap
            leap /= leap.sum(axis=2, keepdims=True)
        states[:, :n] = leap[:, 0]
        found[waiting] = self.cycle(states)[waiting]
        return found

    def highest_mean(self, start: Vector, life: Hours) -> Vector:
        """Of the reward until the end of a phase, from once to twice that life. 0 for a cycle that is no longer."""
        states, now, highest = start.copy(), np.zeros(self.rows), np.zeros(self.rows)
        states[:, -1] = 0
        for durations, (_, targets) in zip(self.durations, self.chain.phases, strict=True):
            if not (running := (self.periods > life) & (now < 2 * life)).any():
                break
            states, now = self.jump(self.step(durations)(states), targets), now + durations
            highest = np.maximum(highest, np.where(running & (now >= life), states[:, -1] / now, 0.0))
        return highest


def mean_figures(chain: Chain, on_demand: bool, life: Hours = math.inf) -> Vector:
    """Over a settled cycle, the time average of being in a dangerous state or else the mean rate of entering one.

    Tests that drift apart slowly still nearly coincide early in a long cycle, so its first `life` counts if worse.
    """
    solver = _Solver(chain, chain.dangerous if on_demand else chain.entry_rates)
    settled = solver.settle()
    means: Vector = np.maximum(settled[:, -1] / solver.periods, solver.highest_mean(settled, life))
    return np.minimum(means, 1.0) if on_demand else means


def highest_chances(chain: Chain) -> Vector:
    """For each state of one chain, its greatest probability at the middle or the end of a phase of a settled cycle."""
    solver = _Solver(chain, chain.dangerous)
    states, highest = solver.settle(), np.zeros(chain.size)
    for durations, (_, targets) in zip(solver.durations, chain.phases, strict=True):
        for _ in range(2):
            states = solver.step(durations / 2)(states)
            highest = np.maximum(highest, states[0, :-1])
        states = solver.jump(states, targets)
    return highest


def unavailabilities(chain: Chain, points: int) -> tuple[Vector, Vector]:
    """For each chain, at least `points` times through a settled cycle, and the chance of a dangerous state at each."""
    solver = _Solver(chain, chain.dangerous)
    states, parts = solver.settle(), max(1, math.ceil(points / len(chain.phases)))
    times, values, now = [], [], np.zeros(solver.rows)
    for durations, (_, targets) in zip(solver.durations, chain.phases, strict=True):
        # Repairs after a test are over long before the first regular point, so one comes sooner.
        step, soon = durations / parts, np.minimum(durations / parts / 4, 48)
        for span in (soon, step - soon, *[step] * (parts - 1), None):
            times.append(now)
            values.append(states[:, :-1] @ chain.dangerous)
            states, now = (
                (solver.jump(states, targets), now) if span is None else (solver.step(span)(states), now + span)
            )
    return np.array(times).T, np.array(values).T
