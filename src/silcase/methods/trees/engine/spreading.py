"""Where the independent parts of a calculation run. Each part is a pure function, so the place changes no figure."""

import os
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, contextmanager, suppress
from functools import partial
from multiprocessing import active_children, parent_process
from typing import Any, TypeVar

from silcase.methods.crc.workers import Workers, open_workers, usable_cores
from silcase.methods.trees.laws import Constant
from silcase.methods.trees.model import FaultTree, Gate, Logic

Item = TypeVar("Item")
Found = TypeVar("Found")
Tick = Callable[[], None]


def _leave_if_orphaned() -> None:
    if (parent := parent_process()) and not parent.is_alive():
        os._exit(1)


def _run(job: Callable[[Item, Tick], Found], numbered: tuple[int, Item]) -> Found:
    return job(numbered[1], _leave_if_orphaned)


def _load_kernels(_: int, tick: Tick) -> None:
    from silcase.methods.trees.analysis import analyse_tree
    from silcase.methods.trees.engine.compiler import RUNNER

    RUNNER.patience = 0
    logic = Logic({"top": Gate("and", ("a", "b"))}, dict.fromkeys("ab", Constant(0.5)))
    analyse_tree(FaultTree(logic, "top"), tick=tick, probability_only=True)


class Crew:
    """Worker processes, which start when they are first needed, or the workers of a cluster."""

    def __init__(self, start: Callable[[], Workers], *, remote: bool, most: int | None = None) -> None:
        self._start, self.remote, self._most = start, remote, most
        self._workers = start() if remote else None

    def each(
        self, job: Callable[[Item, Tick], Found], items: Sequence[Item], tick: Tick
    ) -> Iterator[tuple[int, Found]]:
        """The index of each item with its result, as they finish. `tick` is called often, and may raise to cancel."""
        self._workers = self._workers or self._start()
        finished = self._workers.map_unordered(partial(_run, job), enumerate(items), tick, in_flight=self._most)
        return ((index, found) for (index, _), found in finished)

    def map(self, job: Callable[[Item, Tick], Found], items: Sequence[Item], tick: Tick) -> list[Found]:
        found = dict(self.each(job, items, tick))
        return [found[index] for index in range(len(items))]

    def get_ready_during(self, work: Callable[[], Found]) -> Found:
        """Two processes start and load their kernels, which takes about as long as reading a large model."""
        with ThreadPoolExecutor(1) as thread:
            working = thread.submit(work)

            def stop_at_a_fault() -> None:
                if working.done():
                    working.result()

            self.map(_load_kernels, range(2), stop_at_a_fault)
            return working.result()


def _fitting(memory_bytes: float) -> int:
    """How many workers can reach their memory limit together on this computer."""
    with suppress(AttributeError, ValueError, OSError):
        return int(os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGE_SIZE") // memory_bytes)
    return usable_cores()


@contextmanager
def open_crew(address: str | None, memory_bytes: float) -> Iterator[Crew | None]:
    """None where there is no cluster, and no core or memory for a second process."""
    fitting = _fitting(memory_bytes)
    if address is None and min(usable_cores(), fitting) < 2:
        yield None
        return
    others: set[Any] = set(active_children())
    with ExitStack() as stack:
        most = fitting if address is None and fitting < usable_cores() else None
        start = partial(stack.enter_context, open_workers(address, processes=True))
        try:
            yield Crew(start, remote=address is not None, most=most)
        finally:
            # After a cancel or a limit, the pool would otherwise wait until each tree had reached its own limit.
            for worker in set(active_children()) - others:
                worker.terminate()
