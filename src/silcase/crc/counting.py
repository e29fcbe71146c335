"""Counts the dual weights of a CRC on this machine."""

import os
from collections.abc import Callable, Iterable
from concurrent.futures import FIRST_COMPLETED, Future, ThreadPoolExecutor, wait
from itertools import islice

import numpy as np
from numpy.typing import NDArray

from silcase.crc import gf2
from silcase.crc.dual import DualWeights
from silcase.crc.jobs import JOB_WINDOWS, Job, plan
from silcase.crc.polynomial import Polynomial
from silcase.crc.walsh import count_by_transform

Counts = NDArray[np.int64]
Tally = tuple[NDArray[np.intp], Counts]

_TRANSFORM_WIDTH = 20
"""Up to this width, the transform ends before the kernel would be compiled."""
_MEMORY_BYTES = 300e6
_REPORT_SECONDS = 0.05


def count_dual_weights(
    polynomial: Polynomial, length: int, report: Callable[[float], None] = lambda done: None
) -> DualWeights:
    """The exact dual weights. `report` is told the fraction done, on this thread, and may raise to cancel."""
    # A factor x^k gives k check bits that are always zero, so the dual code takes every value there.
    zeros = gf2.degree(polynomial.value & -polynomial.value)
    odd, shortened = polynomial.value >> zeros, length - zeros
    if odd == 1:
        counts = np.ones(1, dtype=np.int64)
    elif gf2.degree(odd) <= _TRANSFORM_WIDTH:
        counts = count_by_transform(odd, shortened)
    else:
        counts = count_by_sliding(odd, shortened, report)
    for _ in range(zeros):
        counts = np.append(counts, 0) + np.append(0, counts)
    weights = np.flatnonzero(counts)
    return DualWeights(polynomial, length, tuple(zip(weights.tolist(), counts[weights].tolist(), strict=True)))


def count_by_sliding(polynomial: int, length: int, report: Callable[[float], None] = lambda done: None) -> Counts:
    """The number of dual codewords of each weight for an odd polynomial, on all usable cores."""
    words = 1 << gf2.degree(polynomial)
    threads = min(usable_cores(), max(1, int(_MEMORY_BYTES // _job_bytes(length))))
    counts = constant_words(polynomial, length)
    counted = 0

    def collect(job: Job, tally: Tally) -> None:
        nonlocal counted
        add_tally(counts, job, tally)
        counted += job.windows * (2 if job.mirrored else 1)

    jobs = plan(polynomial, length, min(JOB_WINDOWS, max(2**24, words // (16 * threads))))
    _run_all(jobs, threads, collect, lambda: report(counted / words))
    return counts


def constant_words(polynomial: int, length: int) -> Counts:
    """The counts that no job covers: all zeros, and all ones if x+1 divides the polynomial."""
    counts = np.zeros(length + 1, dtype=np.int64)
    counts[0] = 1
    counts[length] = polynomial.bit_count() % 2 == 0
    return counts


def add_tally(counts: Counts, job: Job, tally: Tally) -> None:
    """Add the result of `window.run(job)` to the counts."""
    weights, words = tally
    counts[weights] += words
    if job.mirrored:
        counts[job.length - weights] += words


def usable_cores() -> int:
    affinity = getattr(os, "sched_getaffinity", None)
    return len(affinity(0)) if affinity else os.cpu_count() or 1


def _job_bytes(length: int) -> float:
    """A generous estimate of the memory that one running job holds."""
    return 8e6 + 64 * length


def _run_all(
    jobs: Iterable[Job], threads: int, collect: Callable[[Job, Tally], None], tick: Callable[[], None]
) -> None:
    from silcase.crc.window import run  # LLVM is loaded only for a wide polynomial.

    waiting = iter(jobs)
    running: dict[Future[Tally], Job] = {}
    pool = ThreadPoolExecutor(threads, thread_name_prefix="silcase-crc")
    try:
        while True:
            tick()
            running |= {pool.submit(run, job): job for job in islice(waiting, 2 * threads - len(running))}
            if not running:
                return
            for future in wait(running, _REPORT_SECONDS, FIRST_COMPLETED).done:
                collect(running.pop(future), future.result())
    finally:
        pool.shutdown(wait=False, cancel_futures=True)
