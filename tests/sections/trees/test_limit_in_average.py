"""A limit that is reached while a tree is averaged over time loses no result."""

import json
from math import exp

import pytest

from silcase.core.errors import LimitError
from silcase.methods.trees import solved
from silcase.methods.trees.engine.bounds import Enclosure
from silcase.methods.trees.engine.diagram import Diagram

RATE, INTERVAL = 1e-4, 730
X = RATE * INTERVAL
PFD = 1 - 2 * (1 - exp(-X)) / X + (1 - exp(-2 * X)) / (2 * X)
PFH = (1 - exp(-X)) ** 2 / INTERVAL / (1 - PFD)
PAIR = """
format: 1
trees:
  pair:
    gates: {top: {and: [a, b]}}
    events: {a: &valve {rate: 1e-4 /h, proof_test: 730 h}, b: *valve}
    accepted: {common-cause: They are diverse.}
"""


def out_of_time(*_):
    raise LimitError("the time limit was reached")


@pytest.fixture
def checked(run, tmp_path, monkeypatch):
    monkeypatch.setattr(solved, "course", out_of_time)
    monkeypatch.setattr(solved, "PRECISION_AT_A_LIMIT", 0.015)

    def check(text, *options):
        (path := tmp_path / "study.yaml").write_text(PAIR + text)
        status, output, _ = run("check", path, "--json", *options)
        return status, json.loads(output)

    return check


def function(mode, target):
    return f"functions: {{f: {{mode: {mode}, target: {target}, subsystems: [{{name: s, tree: pair}}]}}}}"


@pytest.mark.parametrize(("margin", "status", "passed"), [(1.02, 0, True), (1.00001, 3, None), (0.98, 1, False)])
@pytest.mark.parametrize(
    ("mode", "key", "exact", "unit"), [("low demand", "pfd", PFD, ""), ("high demand", "pfh", PFH, " /h")]
)
def test_a_function_is_decided_if_both_bounds_agree(checked, margin, status, passed, mode, key, exact, unit):
    found, result = checked(function(mode, f"{margin * exact:.8e}{unit}"))
    assert (found, result["passed"]) == (status, passed)
    assert exact < result["functions"]["f"][key] < 1.02 * exact
    assert any("upper bound" in text for text in result["warnings"])
    tree = result["trees"]["pair"]
    assert tree["average"] is None
    assert tree["average_bounds"]["lower"] < PFD < tree["average_bounds"]["upper"]
    assert tree["probability"] == pytest.approx((1 - exp(-X)) ** 2)


@pytest.mark.parametrize(("margin", "status", "passed"), [(1.02, 0, True), (1.00001, 3, None), (0.98, 1, False)])
def test_so_is_a_hazard_behind_a_barrier(checked, tmp_path, margin, status, passed):
    threats = "[{name: t, rate: 0.1 /year, barriers: [{tree: pair}]}]"
    hazards = f"hazards: {{h: {{tolerable_risk: {0.1 * margin * PFD:.8e} /year, threats: {threats}}}}}"
    found, result = checked(hazards, "--report", tmp_path / "r.html")
    assert (found, result["passed"]) == (status, passed)


def test_a_diagram_that_cannot_be_evaluated_at_all_gives_way_to_bounds(checked, monkeypatch):
    monkeypatch.setattr(Diagram, "probabilities", out_of_time)
    status, result = checked(function("low demand", "SIL 2"))
    assert (status, result["passed"]) == (0, True)
    assert PFD < result["functions"]["f"]["pfd"] < 1.02 * PFD


@pytest.mark.parametrize("mode", ["low demand", "high demand"])
def test_with_no_bounds_either_there_is_no_verdict_and_the_rest_is_reported(checked, monkeypatch, mode):
    monkeypatch.setattr(Diagram, "probabilities", out_of_time)
    monkeypatch.setattr(Enclosure, "__init__", out_of_time)
    other = ", g: {mode: low demand, target: SIL 1, subsystems: [{name: s, pfd: 0.01}]}}"
    status, result = checked(function(mode, "SIL 1").removesuffix("}") + other)
    assert (status, result["functions"]["f"]["passed"], result["functions"]["g"]["passed"]) == (3, None, True)


def test_an_event_that_is_tested_too_often_to_follow_counts_from_nothing_to_its_peak(check):
    """Its mean is λT/2 = 5e-5 and its peak twice that, beside a constant 1e-3."""
    events = "{a: {rate: 1e-4 /h, proof_test: 1 h}, b: {probability: 1e-3}}"
    found = check(f"trees: {{t: {{gates: {{g: {{or: [a, b]}}}}, events: {events}, mission_time: 20 years}}}}")
    bounds = found["trees"]["t"]["average_bounds"]
    assert bounds == {"lower": pytest.approx(1e-3), "upper": pytest.approx(1e-3 + 0.999 * 1e-4)}
