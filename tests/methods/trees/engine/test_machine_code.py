"""Whatever has happened to the cache of compiled kernels, the result is the same."""

import compileall
import errno
import os
import random
import shutil
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from types import SimpleNamespace

import numpy as np
import platformdirs
import pytest

import silcase
from silcase.methods.trees.engine import budget, translation
from silcase.methods.trees.engine.budget import Budget
from silcase.methods.trees.engine.compiler import Runner
from silcase.methods.trees.model import Limits

ADDEND = 0x12345678
KERNELS = """
ADDEND = {}
def more(number):
    return number + ADDEND
def add(numbers):
    numbers[len(numbers) - 1] = more(numbers[len(numbers) - 1])
"""
DAMAGE = {
    "empty": lambda content: b"",
    "truncated": lambda content: content[: len(content) // 2],
    "garbage": lambda content: random.Random(1).randbytes(len(content)),
    # This file still loads, and its machine code adds another number.
    "changed code": lambda content: content.replace(ADDEND.to_bytes(4, "little"), b"\x01\x02\x03\x04"),
}


def loaded(parent, addend=ADDEND):
    names = {"__name__": "__main__", "__file__": str(parent / "kernels.py")}
    exec(compile(KERNELS.format(addend), names["__file__"], "exec"), names)
    return names["add"]


@pytest.fixture
def folder(tmp_path, monkeypatch):
    monkeypatch.setattr(platformdirs, "user_cache_path", lambda *_, **__: tmp_path / "home")
    return tmp_path / "__pycache__"


@pytest.fixture
def start(tmp_path, folder, monkeypatch):
    """Run a kernel as a new process would. Gives its result, and whether it came from the cache."""
    source, translate, translated = tmp_path / "kernels.py", translation.translate, []
    monkeypatch.setattr(translation, "translate", lambda *given: translated.append(1) or translate(*given))

    def run(addend=ADDEND, argument=1, on_disk=None, free_bytes=1e9):
        source.write_text(KERNELS.format(on_disk or addend))
        numbers, runner = np.array([0, argument]), Runner(0)
        translated.clear()
        monkeypatch.setattr(Budget, "free_bytes", free_bytes)
        runner._compiling = True
        runner.call(Budget(Limits(), lambda: None), loaded(tmp_path, addend), numbers)
        return numbers[1], not translated

    return run


def files(folder):
    found = [path for path in folder.rglob("*") if path.is_file()]
    assert found
    return found


def test_each_type_of_argument_is_compiled_once(start):
    results = [start(argument=argument) for argument in (1, 0.5, 1, 0.5)]
    assert results == [(ADDEND + 1, False), (ADDEND + 0.5, False), (ADDEND + 1, True), (ADDEND + 0.5, True)]


def test_a_changed_source_is_compiled_again(start):
    start()
    assert start(addend=2) == (3, False)


def test_a_process_that_outlives_an_upgrade_leaves_no_old_code_for_the_new_release(start):
    start(addend=2, on_disk=5)
    assert start(addend=5) == (6, False)


def test_a_package_with_only_bytecode_compiles_its_kernels(tmp_path):
    package = tmp_path / "silcase"
    shutil.copytree(silcase.__path__[0], package, ignore=shutil.ignore_patterns("__pycache__"))
    engine = package / "methods/trees/engine"
    compileall.compile_dir(engine, ddir=str(tmp_path / "build"), legacy=True, quiet=1)
    for source in engine.glob("*.py"):
        source.unlink()
    script = """
import numpy as np
from silcase.methods.trees.engine import budget, compiler, truncation_kernels
compiler.RUNNER._compiling = True
nodes, odds, chance = np.array([0] * 8 + [1]), np.array([0.75, 0.25]), np.array([0.0, 1, 0, 0, 0, 0])
compiler.RUNNER.sweep(budget.Budget(budget.Limits(), lambda: None), truncation_kernels.weigh, 3, nodes, odds, chance)
print(*chance[4:])
"""
    environment = os.environ | {"PYTHONPATH": str(tmp_path)}
    assert subprocess.check_output([sys.executable, "-c", script], env=environment, text=True) == "0.25 0.75\n"
    assert len(list(engine.glob("__pycache__/*.kernel"))) == 1
    assert not (tmp_path / "build").exists()


@pytest.mark.parametrize("damage", DAMAGE)
def test_a_damaged_file_is_compiled_again_and_replaced(start, folder, damage):
    start()
    sound = {path: path.read_bytes() for path in files(folder)}
    for path, content in sound.items():
        path.write_bytes(DAMAGE[damage](content))
    if all(path.read_bytes() == content for path, content in sound.items()):
        pytest.skip("this processor's code does not hold the number in one piece")
    assert [start(), start()] == [(ADDEND + 1, False), (ADDEND + 1, True)]


def test_a_file_that_can_be_neither_read_nor_replaced_only_costs_time(start, folder):
    start()
    for path in files(folder):
        path.unlink()
        path.mkdir()
    assert start() == (ADDEND + 1, False)


def test_the_users_cache_serves_where_the_packages_cannot_be_written(start, folder):
    folder.touch()
    assert [start(), start()] == [(ADDEND + 1, False), (ADDEND + 1, True)]


def test_kernels_compile_where_no_cache_can_be_written(start, folder, tmp_path):
    folder.touch()
    (tmp_path / "home").touch()
    assert [start(), start()] == [(ADDEND + 1, False)] * 2


def test_code_for_another_processor_is_not_run(start, monkeypatch):
    start()
    monkeypatch.setenv("SILCASE_CPU", "generic")
    assert start() == (ADDEND + 1, False)


def test_a_kernel_is_interpreted_where_there_is_no_room_to_compile_it(start, folder):
    assert start(free_bytes=1e6)[0] == ADDEND + 1
    assert not folder.exists()


def test_a_limit_too_tight_for_compiling_still_lets_kernels_load(monkeypatch, tmp_path, start):
    start()
    monkeypatch.setattr(Budget, "free_bytes", 120e6)  # About what --max-memory 200MB leaves.
    runner, numbers, add = Runner(0), np.zeros(2, np.int64), loaded(tmp_path)
    for _ in range(2):
        runner.call(Budget(Limits(), lambda: None), add, numbers)
    assert numbers[1] == 2 * ADDEND
    assert runner._entries


def test_compiling_does_not_count_towards_the_time_limit(monkeypatch, tmp_path, folder):
    now, translate = [0], translation.translate
    monkeypatch.setattr(budget, "time", SimpleNamespace(monotonic=lambda: sum(now)))
    monkeypatch.setattr(translation, "translate", lambda *given: now.append(60) or translate(*given))
    runner, numbers, add = Runner(0), np.zeros(1, np.int64), loaded(tmp_path)
    runner._compiling, limited = True, Budget(Limits(seconds=1), lambda: None)
    for _ in range(2):
        runner.call(limited, add, numbers)
    assert (numbers[0], sum(now)) == (2 * ADDEND, 60)


def test_threads_compile_a_kernel_once(monkeypatch, tmp_path, folder):
    translated, translate = [], translation.translate
    monkeypatch.setattr(translation, "translate", lambda *given: translated.append(1) or translate(*given))
    runner, rows, add = Runner(0), np.zeros((4, 1), np.int64), loaded(tmp_path)
    runner._compiling = True
    with ThreadPoolExecutor(4) as threads:
        list(threads.map(lambda row: runner.call(Budget(Limits(), lambda: None), add, row), rows))
    assert (rows.ravel().tolist(), len(translated)) == ([ADDEND] * 4, 1)


def test_an_array_with_gaps_is_refused():
    runner = Runner(0)
    runner._compiling = True
    with pytest.raises(ValueError, match="not flat"):
        runner.call(Budget(Limits(), lambda: None), files, np.zeros(4)[::2])


def test_a_full_disk_only_costs_time(start, monkeypatch):
    def refuse(descriptor):
        raise OSError(errno.ENOSPC, "No space left on device")

    monkeypatch.setattr("os.fsync", refuse)
    assert [start(), start()] == [(ADDEND + 1, False)] * 2
