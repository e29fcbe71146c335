"""Limits, cancelling, and what the engine needs of its surroundings."""

import random
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest

from silcase.core.errors import LimitError
from silcase.methods.trees.engine import race
from silcase.methods.trees.engine.budget import MemoryLimitError
from silcase.methods.trees.engine.diagram import compile_logic
from silcase.methods.trees.engine.table import Table
from silcase.methods.trees.model import Gate, Limits

VOTE = """
import sys
import numpy as np
from silcase.methods.trees.engine.compiler import RUNNER
from silcase.methods.trees.engine.diagram import compile_logic
from silcase.methods.trees.model import Gate, Limits
RUNNER.patience = {patience}
diagram = compile_logic(dict(top=Gate("atleast", tuple("abc"), 2)), "top", dict(), Limits(), lambda: None)
print(diagram.probability(np.full((1, 3), 0.5))[0], "llvmlite" in sys.modules, "numba" in sys.modules)
"""
OUT_OF_MEMORY = """
from pathlib import Path
from silcase.core.errors import LimitError
from silcase.methods.trees.engine.diagram import compile_logic
from silcase.methods.trees.model import Limits
from tests.methods.trees.engine.test_limits import tangle
try:
    compile_logic(tangle(), "top", {}, Limits(memory_bytes=3e8), lambda: None)
except LimitError as error:
    print(error, Path("/proc/self/status").read_text().split("VmHWM:")[1].split()[0])
"""


def tangle():
    """Random triples of events, for which no order of variables is good."""
    generator = random.Random(1)
    gates = {f"g{n}": Gate("and", tuple(f"e{e}" for e in generator.sample(range(200), 3))) for n in range(600)}
    return gates | {"top": Gate("or", tuple(gates))}


def output_of(script):
    command, root = [sys.executable, "-c", script], Path(__file__).parents[4]
    return subprocess.check_output(command, text=True, cwd=root).strip()


def test_the_time_limit_is_named():
    with pytest.raises(LimitError, match=r"time limit of 0\.2 s"):
        compile_logic(tangle(), "top", {}, Limits(seconds=0.2), lambda: None)


@pytest.mark.skipif(sys.platform != "linux", reason="reads /proc")
def test_the_process_stays_under_the_memory_limit():
    message, _, peak_kilobytes = output_of(OUT_OF_MEMORY).rpartition(" ")
    assert message == "the memory limit of 0.3 GB was reached"
    assert 2e8 < int(peak_kilobytes) * 1024 < 3e8


def test_a_tick_can_cancel():
    ticks = iter(range(10))

    def tick():
        if next(ticks, None) is None:
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        compile_logic(tangle(), "top", {}, Limits(), tick)


def test_orders_that_do_not_fit_together_are_tried_alone(monkeypatch):
    advance, turns = Table.advance, []

    def crowded(table, work):
        turns.append(work)
        if len(turns) in (3, 4):
            raise MemoryLimitError
        return advance(table, work)

    monkeypatch.setattr(Table, "advance", crowded)
    monkeypatch.setattr(race, "FIRST_WORK", 1)
    vote = {"top": Gate("atleast", tuple(f"e{n}" for n in range(15)), 8)}
    diagram = compile_logic(vote, "top", {}, Limits(), lambda: None)
    assert len(turns) > 4
    assert diagram.probability(np.full((1, 15), 0.5))[0] == 0.5


def test_a_small_tree_loads_no_compiler():
    assert output_of(VOTE.format(patience="RUNNER.patience")) == "0.5 False False"


def test_kernels_that_were_compiled_once_run_without_numba():
    output_of(VOTE.format(patience=0))
    assert output_of(VOTE.format(patience=0)) == "0.5 True False"
