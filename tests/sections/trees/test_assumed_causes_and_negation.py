"""An assumed common cause never lowers a figure: not through a negated event, nor through like events in series."""

import math
from itertools import product

import pytest
from hypothesis import given
from hypothesis import strategies as st

from silcase.methods.trees.model import Gate, Logic
from silcase.methods.trees.negation import prevented_by_none

X = 2e-6 * 8760
TESTED = "{rate: 2e-6 /h, proof_test: 1 year}"
PAIR = 0.1 * X / 2 + (0.9 * X) ** 2 / 3
"""Two channels with a β of 10 %, to first order."""


def worse_pfd(check, gates, events, target):
    tree = f"gates: {{{gates}}}, events: {{{', '.join(f'{name}: {TESTED}' for name in events)}}}"
    function = f"mode: low demand, target: {target}, subsystems: [{{name: s, tree: t}}]"
    found = check(f"trees: {{t: {{{tree}}}}}\nfunctions: {{f: {{{function}}}}}")["functions"]["f"]
    assert found["passed"] is None
    return next(each["worse"] for each in found["questions"] if each["code"] == "common-cause")


def test_a_negated_like_event_does_not_cancel_the_cause_of_a_pair(check):
    assert worse_pfd(check, "top: {and: [a, b, no-c]}, no-c: {not: [c]}", "abc", 5e-4) > PAIR


def test_a_negated_like_event_does_not_cancel_a_share_of_the_events_in_series(check):
    gates = "top: {and: [any, no-c]}, no-c: {not: [c]}, any: {or: [both, d, e]}, both: {and: [a, b]}"
    assert worse_pfd(check, gates, "abcde", 1.02 * X) > X + PAIR


@pytest.mark.parametrize("series", [1, 20])
def test_like_events_in_series_do_not_offset_a_cause_where_the_cut_sets_are_unknown(check, monkeypatch, series):
    monkeypatch.setattr("silcase.sections.trees.doubts.cut_set_partners", lambda *_: None)
    names = [f"s{number}" for number in range(series)]
    gates = f"top: {{and: [x, y]}}, x: {{or: [a, all]}}, y: {{or: [b, all]}}, all: {{or: {names}}}"

    def mean(rate):
        return 1 - (1 - math.exp(-rate * X)) / (rate * X)

    assert worse_pfd(check, gates, [*names, "a", "b"], mean(series) + 2e-4) > mean(series + 0.1)


def occurs(logic, name, failed):
    if not (gate := logic.gates.get(name)):
        return name in failed
    true = sum(occurs(logic, each, failed) for each in gate.inputs)
    kinds = {"and": true == len(gate.inputs), "or": true > 0, "not": not true, "xor": true % 2 == 1}
    return kinds.get(gate.kind, true >= gate.count)


@given(st.data())
def test_the_rewritten_tree_occurs_whenever_it_would_with_some_of_the_events_working(data):
    gates = {}
    for name in "ghijk":
        inputs = data.draw(st.lists(st.sampled_from([*"abcd", *gates]), min_size=1, max_size=3, unique=True))
        kind = data.draw(st.sampled_from(["and", "or", "not", "xor", "atleast"]))
        gates[name] = Gate(kind, tuple(inputs[:1] if kind == "not" else inputs), 2 if kind == "atleast" else 0)
    logic = Logic(gates, {})
    found = prevented_by_none(prevented_by_none(logic, ["a"]), ["a", "b"])
    for states in product([False, True], repeat=4):
        failed = {name for name, state in zip("abcd", states, strict=True) if state}
        if any(occurs(logic, "k", failed - set(working)) for working in ("", "a", "b", "ab")):
            assert occurs(found, "k", failed)
