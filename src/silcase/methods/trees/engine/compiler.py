"""Runs kernels: as plain Python while the work is small, and as machine code once that pays.

A kernel takes flat arrays and integers, does a bounded number of steps, and keeps its state and its results in the
arrays. It uses no negative index, and calls only functions of its own file.
"""

from __future__ import annotations

import struct
import sys
import threading
import time
from collections.abc import Callable
from typing import TYPE_CHECKING

import numpy as np

from silcase.methods.trees.engine.budget import Array, Budget

if TYPE_CHECKING:
    from silcase.methods.trees.engine.machine_code import Entry, MachineCode

Kernel = Callable[..., None]
_Key = tuple[Kernel, tuple[str, ...]]
"""A kernel with the kinds of its arguments."""

PATIENCE = 0.1
"""In seconds. Loading LLVM takes about as long."""
INTERPRETED_STEPS = 5_000
COMPILED_STEPS = 400_000
LLVM_BYTES = 100e6
"""What LLVM needs to load kernels, with room left to use them. Under a tighter limit, they stay interpreted."""
NUMBA_BYTES, KERNEL_BYTES = 130e6, 30e6
"""What Numba needs besides for its first kernel, and for each further one."""


class Runner:
    def __init__(self, patience: float) -> None:
        self.patience = patience
        """The seconds of interpreting that are left before LLVM is loaded."""
        self._compiling = False
        self._entries: dict[_Key, Entry] = {}
        self._waiting: dict[_Key, MachineCode] = {}
        """Kernels that are not in the cache, and are interpreted until there is room to compile them."""
        self._lock = threading.Lock()

    @property
    def steps(self) -> int:
        """As many as take a few hundredths of a second."""
        return COMPILED_STEPS if self._compiling and not self._waiting else INTERPRETED_STEPS

    def _prepare(self, budget: Budget, key: _Key) -> None:
        from silcase.methods.trees.engine.machine_code import MachineCode

        if key not in self._waiting:
            if entry := (code := MachineCode(*key)).stored():
                self._entries[key] = entry
                return
            self._waiting[key] = code
        if budget.free_bytes > (KERNEL_BYTES if "numba" in sys.modules else NUMBA_BYTES):
            self._entries[key] = self._waiting[key].compiled()
            del self._waiting[key]

    def _entry(self, budget: Budget, key: _Key) -> Entry | None:
        if key not in self._entries:
            # The first run should reach as far as later ones. Threads wait, rather than each compile the same kernel.
            with budget.clock_stopped(), self._lock:
                if key not in self._entries:
                    self._prepare(budget, key)
        return self._entries.get(key)

    def _ran_compiled(self, budget: Budget, kernel: Kernel, arguments: tuple[Array | int, ...]) -> bool:
        kinds, row = [], []
        for item in arguments:
            if not isinstance(item, np.ndarray):
                kinds.append("")
                row.append(item)
            elif item.ndim == 1 and item.flags.c_contiguous:
                kinds.append(item.dtype.str[1:])
                row += item.ctypes.data, len(item)
            else:
                raise ValueError(f"an array for the kernel {kernel.__name__} is not flat")
        if entry := self._entry(budget, (kernel, tuple(kinds))):
            entry(struct.pack(f"{len(row)}q", *row))
        return entry is not None

    def call(self, budget: Budget, kernel: Kernel, *arguments: Array | int) -> None:
        budget.check()
        if self._compiling and self._ran_compiled(budget, kernel, arguments):
            return
        start = time.process_time()
        # A memoryview gives Python's own numbers, which are faster than NumPy's and do not overflow.
        kernel(*(item.data if isinstance(item, np.ndarray) else item for item in arguments))
        self.patience -= time.process_time() - start
        if self.patience <= 0 and not self._compiling:
            self._compiling, self.patience = budget.free_bytes > LLVM_BYTES, PATIENCE

    def sweep(self, budget: Budget, kernel: Kernel, count: int, *arguments: Array | int, each: int = 1) -> None:
        """Call `kernel(start, stop, *arguments)` on slices that cover `range(count)`, at `each` steps for one."""
        start = 0
        while start < count:
            stop = min(count, start + max(self.steps // max(each, 1), 1))
            self.call(budget, kernel, start, stop, *arguments)
            start = stop


RUNNER = Runner(PATIENCE)
