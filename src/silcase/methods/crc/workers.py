"""Where independent jobs run: on this machine's cores, or on a Dask cluster."""

import gc
import os
import signal
import sys
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import FIRST_COMPLETED, BrokenExecutor, Executor, Future, ThreadPoolExecutor, wait
from contextlib import closing, contextmanager
from itertools import islice
from typing import TypeVar

from silcase.core.errors import LimitError

Item = TypeVar("Item")
Result = TypeVar("Result")

_TICK_SECONDS = 0.05
_RESTARTS = 3
_MOST_PROCESSES_ON_WINDOWS = 61
"""Python refuses a larger pool there, because Windows cannot wait on more handles at once."""


class Workers:
    """Runs `size` jobs at a time. A job may be run again if its worker dies, so it must be a pure function."""

    def __init__(
        self,
        start: Callable[[], Executor],
        size: int,
        *,
        remote: bool = False,
        watch: Callable[[], None] | None = None,
        deaths: type[Exception] = BrokenExecutor,
    ) -> None:
        self.size = size
        self.remote = remote
        self._start = start
        self._watch = watch
        self._deaths = deaths
        self._executor = start()

    def map_unordered(
        self,
        function: Callable[[Item], Result],
        items: Iterable[Item],
        tick: Callable[[], None] = lambda: None,
        *,
        in_flight: int | None = None,
    ) -> Iterator[tuple[Item, Result]]:
        """Each item once, with its result, as they finish. `tick` is called often, and may raise to cancel.

        Items are drawn only as there is room. Unless the workers are threads, all that is sent must pickle.
        """
        room = in_flight or self.size * (4 if self.remote else 2)
        waiting = iter(items)
        unsent: list[Item] = []
        running: dict[Future[Result], Item] = {}
        restarts = 0
        try:
            while True:
                tick()
                unsent += islice(waiting, room - len(running) - len(unsent))
                if not unsent and not running:
                    return
                try:
                    while unsent:
                        future = self._executor.submit(function, unsent[0])
                        running[future] = unsent.pop(0)
                    finished = wait(running, _TICK_SECONDS, FIRST_COMPLETED).done
                    if self._watch:
                        self._watch()
                    for future in finished:
                        if future.cancelled():
                            raise LimitError("the workers were shut down before the work was done")
                        result = future.result()
                        yield running.pop(future), result
                except self._deaths as error:
                    restarts += 1
                    if restarts > _RESTARTS:
                        raise LimitError("worker processes keep dying, perhaps for lack of memory") from error
                    unsent += running.values()
                    for future in running:
                        future.cancel()
                    running.clear()
                    self.close()
                    self._executor = self._start()
        finally:
            for future in running:
                future.cancel()

    def close(self, *, wait: bool = False) -> None:
        """Drop the jobs that have not started."""
        self._executor.shutdown(wait=wait, cancel_futures=True)


@contextmanager
def open_workers(address: str | None = None, *, processes: bool = False) -> Iterator[Workers]:
    """The Dask cluster whose scheduler is at `address`, or else all local cores, as threads or as processes.

    >>> with open_workers() as workers:
    ...     sorted(workers.map_unordered(abs, [-2, 1]))
    [(-2, 2), (1, 1)]
    """
    if address is None:
        cores = usable_cores()
        if processes and sys.platform == "win32":
            cores = min(cores, _MOST_PROCESSES_ON_WINDOWS)
        start = _process_pool if processes else _thread_pool
        with closing(Workers(lambda: start(cores), cores)) as workers:
            yield workers
            # Python prints a traceback if it ends while a pool of processes is still closing.
            workers.close(wait=processes)
    else:
        from silcase.methods.crc.cluster import Cluster

        with closing(Cluster(address)) as cluster:
            yield Workers(lambda: cluster, cluster.threads, remote=True, watch=cluster.watch, deaths=cluster.deaths)


def usable_cores() -> int:
    affinity = getattr(os, "sched_getaffinity", None)
    return len(affinity(0)) if affinity else os.cpu_count() or 1


def _thread_pool(size: int) -> Executor:
    return ThreadPoolExecutor(size, thread_name_prefix="silcase-crc")


def _process_pool(size: int) -> Executor:
    from concurrent.futures import ProcessPoolExecutor
    from multiprocessing import get_context

    return ProcessPoolExecutor(size, get_context("spawn"), _start_worker, gc.get_threshold())


def _start_worker(*thresholds: int) -> None:
    """It collects garbage as seldom as its parent does, and leaves interrupts to it."""
    gc.set_threshold(*thresholds)
    signal.signal(signal.SIGINT, signal.SIG_IGN)
