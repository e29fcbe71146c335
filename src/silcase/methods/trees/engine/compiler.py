"""Runs kernels: as plain Python while the work is small, and as machine code once that pays.

A kernel takes flat arrays and integers, does a bounded number of steps, and keeps its state and its results in the
arrays. It uses no negative index, and calls only functions of its own file.
"""

import struct
import sys
import time
from collections.abc import Callable

import numpy as np

from silcase.methods.trees.engine.budget import Array, Budget

Kernel = Callable[..., None]

PATIENCE = 0.1
"""In seconds. Loading LLVM takes about as long."""
INTERPRETED_STEPS = 5_000
COMPILED_STEPS = 400_000
COMPILER_BYTES = 170e6
"""What LLVM and Numba need to load and compile. Under a tighter limit, kernels stay interpreted."""
NUMBA_BYTES, KERNEL_BYTES = 110e6, 30e6
"""Numba's part of that, and what it needs for one more kernel."""


class Runner:
    def __init__(self, patience: float) -> None:
        self.patience = patience
        """The seconds of interpreting that are left before LLVM is loaded."""
        self._compiling = False
        self._entries: dict[tuple[Kernel, tuple[str, ...]], Callable[[bytes], None]] = {}

    @property
    def steps(self) -> int:
        """As many as take a few hundredths of a second."""
        return COMPILED_STEPS if self._compiling else INTERPRETED_STEPS

    def _entry(self, budget: Budget, kernel: Kernel, kinds: tuple[str, ...]) -> Callable[[bytes], None]:
        if (kernel, kinds) not in self._entries:
            from silcase.methods.trees.engine.machine_code import MachineCode

            code = MachineCode(kernel, kinds)
            if not (entry := code.stored()):
                budget.reserve(KERNEL_BYTES if "numba" in sys.modules else NUMBA_BYTES)
                entry = code.compiled()
            self._entries[kernel, kinds] = entry
        return self._entries[kernel, kinds]

    def _run_compiled(self, budget: Budget, kernel: Kernel, arguments: tuple[Array | int, ...]) -> None:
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
        self._entry(budget, kernel, tuple(kinds))(struct.pack(f"{len(row)}q", *row))

    def call(self, budget: Budget, kernel: Kernel, *arguments: Array | int) -> None:
        budget.check()
        if self._compiling:
            self._run_compiled(budget, kernel, arguments)
            return
        start = time.process_time()
        # A memoryview gives Python's own numbers, which are faster than NumPy's and do not overflow.
        kernel(*(item.data if isinstance(item, np.ndarray) else item for item in arguments))
        self.patience -= time.process_time() - start
        if self.patience <= 0:
            self._compiling, self.patience = budget.free_bytes > COMPILER_BYTES, PATIENCE

    def sweep(self, budget: Budget, kernel: Kernel, count: int, *arguments: Array | int, each: int = 1) -> None:
        """Call `kernel(start, stop, *arguments)` on slices that cover `range(count)`, at `each` steps for one."""
        start = 0
        while start < count:
            stop = min(count, start + max(self.steps // max(each, 1), 1))
            self.call(budget, kernel, start, stop, *arguments)
            start = stop


RUNNER = Runner(PATIENCE)
