"""The engine against truth tables and closed forms."""

import math
from collections import Counter

import numpy as np
import pytest
from hypothesis import given, settings

from silcase.trees.engine import forest, race, table
from silcase.trees.engine.bounds import probability_bounds
from silcase.trees.engine.compiler import RUNNER
from silcase.trees.engine.diagram import compile_logic
from silcase.trees.model import Limits, Logic
from tests.trees import slow


def compiled(gates, top="top"):
    return compile_logic(gates, top, slow.HOUSES, Limits(), lambda: None)


def close(value, tolerance=1e-12):
    return pytest.approx(float(value), rel=tolerance, abs=0)


@pytest.fixture(params=["interpreted", "compiled", "cramped"])
def _each_way(request, monkeypatch):
    """`cramped` makes small trees collect garbage, pause and race as large ones do."""
    monkeypatch.setattr(RUNNER, "patience", 0 if request.param == "compiled" else math.inf)
    monkeypatch.setattr(RUNNER, "_compiling", request.param == "compiled")
    if request.param == "cramped":
        monkeypatch.setattr(type(RUNNER), "steps", 3)
        monkeypatch.setattr(table, "FIRST_NODES", 2)
        monkeypatch.setattr(table, "ROOMY_NODES", 0)
        monkeypatch.setattr(forest, "SMALL_MODULE", 2)
        monkeypatch.setattr(race, "FIRST_WORK", 2)


@pytest.mark.usefixtures("_each_way")
@settings(max_examples=150)
@given(slow.trees())
def test_probabilities_agree_with_the_truth_table(tree):
    gates, top, q = tree
    diagram = compiled(gates, top)
    assert set(diagram.events) == q.keys() & set(Logic(gates, {}).below(top))
    states = slow.failing_states(gates, top, diagram.events)
    rows = [{name: q[name] for name in diagram.events}, dict.fromkeys(diagram.events, 0.25)]
    array = np.array([list(row.values()) for row in rows])
    assert list(diagram.probability(array)) == [close(slow.probability(states, row)) for row in rows]
    failed, working, birnbaum = diagram.sensitivities(array)
    for time, row in enumerate(rows):
        for event, name in enumerate(diagram.events):
            high, low = (slow.probability(states, row | {name: value}) for value in (1, 0))
            assert (failed[time, event], working[time, event]) == (close(high), close(low))
            if any(gate.kind in ("not", "xor") for gate in gates.values()):
                # What a failure causes and what it prevents may really cancel.
                assert birnbaum[time, event] == pytest.approx(float(high - low), rel=1e-9, abs=1e-14 * float(high))
            else:
                assert birnbaum[time, event] == close(high - low, 1e-9)


@pytest.mark.usefixtures("_each_way")
@settings(max_examples=400)
@given(slow.trees())
def test_cut_sets_agree_with_the_truth_table(tree):
    gates, top, q = tree
    diagram = compiled(gates, top)
    sets = slow.minimal(slow.failing_states(gates, top, diagram.events))
    expected = {tuple(sorted(names)): math.prod(q[name] for name in names) for names in sets}
    row = np.array([q[name] for name in diagram.events])
    found = diagram.cut_sets(row, 1000)
    assert found.by_order == Counter(map(len, sets))
    assert found.single_points == tuple(sorted(names[0] for names in expected if len(names) == 1))
    assert dict(found.most_likely) == {names: close(value) for names, value in expected.items()}
    likeliest = sorted(expected.values(), reverse=True)[:2]
    assert [value for _, value in diagram.cut_sets(row, 2).most_likely] == list(map(close, likeliest))


@settings(max_examples=300)
@given(slow.trees())
def test_bounds_enclose_the_truth_table(tree):
    gates, top, q = tree
    lower, upper = probability_bounds(gates, top, slow.HOUSES, q)
    assert 0 <= lower <= slow.probability(slow.failing_states(gates, top, list(q)), q) <= upper <= 1
