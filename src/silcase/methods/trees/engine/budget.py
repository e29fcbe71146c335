"""The time and the memory that one tree may use."""

import mmap
import time
import weakref
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any, TypeVar

import numpy as np
from numpy.typing import DTypeLike, NDArray

from silcase.core.errors import LimitError
from silcase.methods.trees.model import Limits

Item = TypeVar("Item")
Array = NDArray[Any]

CHECK_SECONDS = 0.02
SPARE_BYTES = 16e6
"""For what Python may allocate between two checks."""
FILL_STRIDE = 1 << 23
_RAN_OUT = "the computer's memory ran out before the memory limit was reached"


class MemoryLimitError(LimitError):
    """Another way to do the work may still fit."""


def resident_bytes() -> int:
    """The memory of the whole process, or 0 where the system does not tell."""
    try:
        return int(Path("/proc/self/statm").read_bytes().split()[1]) * mmap.PAGESIZE
    except OSError:
        return 0


class Budget:
    def __init__(self, limits: Limits, tick: Callable[[], None]) -> None:
        self.limits, self._tick = limits, tick
        self.restart_clock()
        self._next_check = 0.0
        self._arrays: weakref.WeakValueDictionary[int, Array] = weakref.WeakValueDictionary()

    def restart_clock(self) -> None:
        self._deadline = time.monotonic() + self.limits.seconds

    @contextmanager
    def clock_stopped(self) -> Iterator[None]:
        start = time.monotonic()
        yield
        self._deadline += time.monotonic() - start

    @property
    def free_bytes(self) -> float:
        used = resident_bytes() or sum(array.nbytes for array in self._arrays.values())
        return self.limits.memory_bytes - SPARE_BYTES - used

    def memory_error(self) -> MemoryLimitError:
        return MemoryLimitError(f"the memory limit of {self.limits.memory_bytes / 1e9:g} GB was reached")

    def reserve(self, size: float) -> None:
        """Raise unless there is room for `size` more bytes."""
        if size > self.free_bytes:
            raise self.memory_error()

    def check(self) -> None:
        """Tick, and raise if a limit is reached. Cheap enough to call in any loop."""
        if (now := time.monotonic()) >= self._next_check:
            self._next_check = now + CHECK_SECONDS
            self._tick()
            if now >= self._deadline:
                raise LimitError(f"the time limit of {self.limits.seconds:g} s was reached")
            self.reserve(0)

    def watch(self, items: Iterable[Item]) -> Iterator[Item]:
        for item in items:
            self.check()
            yield item

    def zeros(self, length: int, kind: DTypeLike = np.int32) -> Array:
        size = length * np.dtype(kind).itemsize
        if size < SPARE_BYTES / 100:
            return np.zeros(length, kind)
        self.reserve(size)
        try:
            array = np.empty(length, kind)
        except MemoryError:
            raise MemoryLimitError(_RAN_OUT) from None
        self._arrays[id(array)] = array
        # Writing to every page makes the system count it now.
        for start in self.watch(range(0, length, FILL_STRIDE)):
            array[start : start + FILL_STRIDE] = 0
        return array

    def resized(self, array: Array, length: int) -> Array:
        """An array cut short or filled up with zeros, in place. No view of it may be used afterwards."""
        if length > len(array):
            self.reserve((length - len(array)) * array.itemsize)
        self._arrays.pop(id(array), None)  # NumPy does not resize an array that has a weak reference.
        try:
            array.resize(length, refcheck=False)
        except MemoryError:
            raise MemoryLimitError(_RAN_OUT) from None
        self._arrays[id(array)] = array
        return array
