"""The search for an order of variables, against its measure as that is defined."""

import math
import random

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from silcase.methods.trees.engine import narrowing
from silcase.methods.trees.engine.budget import Budget
from silcase.methods.trees.engine.compiler import RUNNER
from silcase.methods.trees.engine.diagram import compile_logic
from silcase.methods.trees.engine.narrowing import GROWTH, Narrowing
from silcase.methods.trees.model import Gate, Limits
from tests.support import near


def module(seed, variables=12, gates=8):
    """Random gates over the variables and earlier gates, under a root that takes whatever is left over."""
    draw, inputs = random.Random(seed), {}
    for gate in range(variables, variables + gates):
        inputs[gate] = draw.sample(range(gate), 3)
    used = {node for each in inputs.values() for node in each}
    inputs[variables + gates] = [node for node in range(variables + gates) if node not in used]
    return draw.sample(range(variables), variables), inputs


def strain(order, inputs):
    total = 0
    for count in range(1, len(order) + 1):
        known = set(order[:count])
        for gate, below in inputs.items():
            known |= {gate} if known.issuperset(below) else set()
        waiting = [(node, gate) for gate, below in inputs.items() if gate not in known for node in known & set(below)]
        total += GROWTH ** (1 + min(len({node for node, _ in waiting}), len({gate for _, gate in waiting})))
    return total


def search(order, inputs):
    return Narrowing(sorted(order), inputs, Budget(Limits(), lambda: None))


@settings(max_examples=30)
@given(st.integers(0, 10**6))
def test_the_measure_counts_what_is_open_at_each_place(seed):
    order, inputs = module(seed)
    found = search(order, inputs)
    assert found._tried(found._places(order), np.zeros(3, np.int32)) == near(strain(order, inputs))


@pytest.mark.parametrize("seed", range(3))
def test_a_better_order_is_found_and_is_the_same_in_python_and_as_machine_code(monkeypatch, seed):
    (order, inputs), found = module(seed), []
    monkeypatch.setattr(narrowing, "MOST_INPUTS_READ", 10_000)
    monkeypatch.setattr(RUNNER, "patience", math.inf)
    for compiling in (False, True):
        monkeypatch.setattr(RUNNER, "_compiling", compiling)
        found.append(search(order, inputs).best_from([order]))
    assert (found[0], sorted(found[0])) == (found[1], sorted(order))
    assert strain(found[0], inputs) < strain(order, inputs)


def test_a_row_of_neighbours_that_is_written_in_any_order_takes_little_work():
    """Two neighbours of 80 fail. Of the 2^80 states, the Fibonacci number F(82) have no such pair."""
    pairs = {f"g{n}": Gate("and", (f"e{n}", f"e{n + 1}")) for n in random.Random(1).sample(range(79), 79)}
    diagram = compile_logic(pairs | {"top": Gate("or", tuple(pairs))}, "top", {}, Limits(), lambda: None, work=1e5)
    fibonacci = ((1 + 5**0.5) / 2) ** 82 / 5**0.5
    assert 1 - diagram.probability(np.full((1, 80), 0.5))[0] == near(fibonacci / 2**80, 1e-6)
