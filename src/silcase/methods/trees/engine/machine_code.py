"""Kernels as machine code. It is kept on disk, so that later runs need not load Numba.

A cache that is damaged, or cannot be written, only costs time. Each file has a checksum, since damaged machine code may
crash or give a wrong figure.
"""

import ctypes
import hashlib
import pkgutil
import sys
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from functools import cache
from pathlib import Path
from types import FunctionType
from typing import Any

import llvmlite
import llvmlite.binding as llvm

from silcase.core.files import write_atomically
from silcase.methods.crc.compiler import processor, target_machine

Entry = Callable[[bytes], None]
"""Runs a kernel on a row of 64-bit integers, without the interpreter's lock."""

_ENTRY = "silcase_kernel"
_ENGINES: list[Any] = []
"""They own the code, and so must stay alive."""


def _folders(source: Path) -> Iterator[Path]:
    """Not SILCASE_CACHE, which may be shared with people who should not supply code."""
    from platformdirs import user_cache_path

    yield source.with_name("__pycache__")
    with suppress(RuntimeError):
        yield user_cache_path("silcase", appauthor=False) / "kernels"


@cache
def _translation() -> bytes | None:
    """Read and not imported, which would load Numba. The package may be zipped, or have only bytecode."""
    return pkgutil.get_data(__name__, "translation" + Path(__file__).suffix)


def _meaning(value: object) -> object:
    """A function as it is loaded, with all that it names. Its file may be absent, or of a release installed since."""
    if not isinstance(value, FunctionType):
        return value
    code = value.__code__
    named = [(name, _meaning(value.__globals__.get(name))) for name in code.co_names]
    return code.co_code, code.co_consts, value.__defaults__, named


class MachineCode:
    """Of one kernel, for these kinds of argument and this processor."""

    def __init__(self, kernel: Callable[..., None], kinds: Sequence[str]) -> None:
        self._kernel, self._kinds, self._source = kernel, kinds, Path(kernel.__globals__["__file__"])
        purpose = repr((self._source.stem, kinds, sys.implementation.cache_tag, llvm.get_process_triple(), processor()))
        self._name = f"{kernel.__name__}.{hashlib.sha256(purpose.encode()).hexdigest()[:16]}.kernel"
        self._origin = repr((self._name, _meaning(kernel), _translation(), llvmlite.__version__))

    def _checksum(self, code: bytes) -> bytes:
        """Code of another origin is stale."""
        return hashlib.sha256(self._origin.encode() + code).hexdigest().encode()

    def stored(self) -> Entry | None:
        for folder in _folders(self._source):
            with suppress(OSError):
                checksum, _, code = (folder / self._name).read_bytes().partition(b"\n")
                if checksum == self._checksum(code):
                    return _loaded(code)
        return None

    def _store(self, code: bytes) -> None:
        for folder in _folders(self._source):
            # RuntimeError is pathlib's word for a loop of links.
            with suppress(OSError, RuntimeError):
                folder.mkdir(parents=True, exist_ok=True)
                return write_atomically(folder / self._name, self._checksum(code) + b"\n" + code)
        return None

    def compiled(self) -> Entry:
        from silcase.methods.trees.engine.translation import translate

        text, entry = translate(self._kernel, self._kinds)
        module, machine = llvm.parse_assembly(text), target_machine(*processor())
        for each in (*module.functions, *module.global_variables):
            if not each.is_declaration and each.name != entry:
                each.linkage = "internal"
        module.get_function(entry).name = _ENTRY
        passes = llvm.create_pass_builder(machine, llvm.create_pipeline_tuning_options(speed_level=3))
        passes.getModulePassManager().run(module, passes)
        code: bytes = machine.emit_object(module)
        # Code that still calls on Numba, as a later release's might, serves only while Numba is loaded.
        needed = (each.name for each in (*module.functions, *module.global_variables) if each.is_declaration)
        if all(name.startswith("llvm.") for name in needed):
            self._store(code)
        return _loaded(code)


def _loaded(code: bytes) -> Entry:
    engine = llvm.create_mcjit_compiler(llvm.parse_assembly(""), target_machine(*processor()))
    engine.add_object_file(llvm.ObjectFileRef.from_data(code))
    engine.finalize_object()
    _ENGINES.append(engine)
    return ctypes.CFUNCTYPE(None, ctypes.c_char_p)(engine.get_function_address(_ENTRY))
