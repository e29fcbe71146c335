"""Turns a kernel in LLVM's assembly language into machine code for the processor at hand."""

import ctypes
import os
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any

import llvmlite.binding as llvm
import numpy as np
from numpy.typing import NDArray

_TYPES = {"p": ctypes.c_void_p, "i": ctypes.c_int64}


def load_kernel(file: str, function: str, arguments: str, prelude: str = "") -> Callable[..., None]:
    """A function that runs without the interpreter's lock.

    `arguments` has a p for each pointer and an i for each integer. `prelude` goes before the file's text.
    """
    engine = _compile(file, prelude, processor())
    return ctypes.CFUNCTYPE(None, *(_TYPES[letter] for letter in arguments))(engine.get_function_address(function))


def aligned_zeros(size: int) -> NDArray[np.uint8]:
    """Bytes that start on a cache line, so that no vector straddles two."""
    padded = np.zeros(size + 63, dtype=np.uint8)
    skip = -padded.ctypes.data % 64
    return padded[skip : skip + size]


def processor() -> tuple[str, str]:
    """Its name in LLVM, and its features. SILCASE_CPU may name another than the one at hand."""
    return (named, "") if (named := os.environ.get("SILCASE_CPU")) else (llvm.get_host_cpu_name(), _host_features())


def target_machine(name: str, features: str) -> Any:
    """An engine takes it over, so each needs one of its own."""
    llvm.initialize_native_target()
    llvm.initialize_native_asmprinter()
    target = llvm.Target.from_triple(llvm.get_process_triple())
    return target.create_target_machine(cpu=name, features=features, jit=True)


@cache
def _compile(file: str, prelude: str, target: tuple[str, str]) -> Any:
    """The engine, which must stay alive because it owns the code."""
    machine = target_machine(*target)
    module = llvm.parse_assembly(prelude + Path(__file__).with_name(file).read_text(encoding="utf-8"))
    module.triple, module.data_layout = llvm.get_process_triple(), str(machine.target_data)
    module.verify()
    passes = llvm.create_new_module_pass_manager()
    passes.add_always_inliner_pass()
    passes.run(module, llvm.create_pass_builder(machine, llvm.create_pipeline_tuning_options()))
    engine = llvm.create_mcjit_compiler(module, machine)
    engine.finalize_object()
    return engine


def _host_features() -> str:
    try:
        return str(llvm.get_host_cpu_features().flatten())
    except RuntimeError:  # LLVM cannot list them on every system; the processor's name then decides.
        return ""
