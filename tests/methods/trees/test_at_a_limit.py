"""What a solved tree gives, exactly and where a limit stops it. The expected values are closed forms."""

import math
from dataclasses import replace

import pytest

from silcase.core.errors import LimitError
from silcase.methods.trees import solved
from silcase.methods.trees.analysis import solve
from silcase.methods.trees.engine.bounds import Enclosure
from silcase.methods.trees.engine.diagram import Diagram
from silcase.methods.trees.laws import Constant, Exponential
from silcase.methods.trees.model import FaultTree, Gate, Limits, Logic
from tests.support import near

T = 1000.0
AGEING = Exponential(1 / T)
AT_THE_END, MEAN = 1 - 1 / math.e, 1 / math.e
BOTH = {"top": Gate("and", ("a", "b"))}
BUT_NOT = {"top": Gate("and", ("a", "n")), "n": Gate("not", ("b",))}


def tree(other=AGEING, gates=BOTH, **keys):
    return solve(FaultTree(Logic(gates, {"a": AGEING, "b": other}), "top", T), Limits(), lambda: None, **keys)


def out_of_time(*_):
    raise LimitError("out of time")


@pytest.fixture
def by_boxes(monkeypatch):
    monkeypatch.setattr(solved, "course", out_of_time)
    monkeypatch.setattr(solved, "PRECISION_AT_A_LIMIT", 0.2)


def test_the_exact_figures_of_an_ageing_event_beside_a_constant_one():
    found = tree(Constant(0.2))
    assert (found.unavailability(T).average, found.unavailability(T).limit) == (near(0.2 * MEAN), "")
    assert (found.probability(T), found.frequency(T).average) == near((0.2 * AT_THE_END, 0.2 * AT_THE_END / T))
    assert (found.unavailability(0).average, found.frequency(0).average) == (0, near(0.2 / T))


@pytest.mark.usefixtures("by_boxes")
@pytest.mark.parametrize(
    ("gates", "measure", "exact"),
    [
        (BOTH, "frequency", AT_THE_END**2 / T),
        (BOTH, "unavailability", 2 * MEAN - 1 - math.expm1(-2) / 2),
        (BUT_NOT, "unavailability", AT_THE_END**2 / 2),
    ],
)
def test_the_two_sides_hold_the_average_between_them(gates, measure, exact):
    lower, upper = (getattr(side, measure)(T) for side in tree(gates=gates).sides)
    assert lower.average < exact < upper.average < 1.21 * lower.average


@pytest.mark.usefixtures("by_boxes")
def test_an_upper_bound_on_a_frequency_holds_its_peak_between_two_times():
    """2λ·q·(1 − q) is λ/2 at q = 1/2, and next to nothing at both ends of the mission."""
    found = tree().frequency(30 * T)
    assert found.average >= 1 / (30 * T)
    assert found.maximum >= 0.5 / T


@pytest.mark.usefixtures("by_boxes")
def test_a_diagram_that_cannot_be_evaluated_gives_way_to_bounds_and_those_to_nothing(monkeypatch):
    monkeypatch.setattr(Diagram, "probabilities", out_of_time)
    assert tree(Constant(0.2)).unavailability(T).average == near(0.22 * MEAN, 0.1)
    monkeypatch.setattr(Diagram, "sensitivities", out_of_time)
    monkeypatch.setattr(Enclosure, "bounds", out_of_time)
    monkeypatch.setattr(Enclosure, "narrow", lambda *_: (None, ""))
    found = tree()
    assert [side.unavailability(T).average for side in found.sides] == [0, 1]
    assert [side.frequency(T).average for side in found.sides] == [0, 2 / T]


def test_a_mission_that_met_a_limit_is_not_tried_again(monkeypatch):
    found, exact = tree(), solved.course
    monkeypatch.setattr(solved, "course", out_of_time)
    monkeypatch.setattr(solved, "PRECISION_AT_A_LIMIT", 0.2)
    first = found.unavailability(T)
    monkeypatch.setattr(solved, "course", exact)
    assert (found.unavailability(T), first.limit) == (first, "out of time")


@pytest.mark.parametrize(("reason", "limit"), [("", "out of time"), ("too large", "too large")])
def test_with_no_bounds_a_probability_lies_between_0_and_1(monkeypatch, reason, limit):
    monkeypatch.setattr(Enclosure, "__init__", out_of_time)
    found = tree().enclosed(T, reason)
    assert ([side.probability(T) for side in found.sides], found.limit) == ([0, 1], limit)


@pytest.mark.parametrize(
    ("precision", "reason", "stopped", "limit", "seconds"),
    [
        (None, "too large", "", "too large", 75),
        (None, "", "out of time", "", 300),
        (0.1, "too large", "", "", 75),
        (0.1, "too large", "out of time", "too large", 75),
        (0.1, "", "out of time", "out of time", 300),
    ],
)
def test_bounds_that_reach_a_stated_precision_have_met_no_limit(
    monkeypatch, precision, reason, stopped, limit, seconds
):
    given = []
    monkeypatch.setattr(Enclosure, "narrow", lambda *arguments: (given.append(arguments[-1]), stopped))
    found = replace(tree(), limits=Limits(precision=precision)).enclosed(T, reason)
    assert (found.limit, given) == (limit, [seconds])


def test_an_event_that_was_fixed_must_stay_certain():
    found = tree(Constant(1.0), probability_only=True)
    for other in (Constant(1.0), Constant(0.5)):
        logic = Logic(BOTH, {"a": other, "b": Constant(1.0)})
        assert found.with_laws(logic).probability(T) == other.probability
    with pytest.raises(ValueError, match="house event"):
        found.with_laws(Logic(BOTH, {"a": AGEING, "b": Constant(0.5)}))
