"""A channel that is out for its test, and an event that is used up. The expected values are closed forms."""

import math
from dataclasses import replace

import pytest

from silcase.core.errors import LimitError
from silcase.methods.hardware.model import Device, Maintenance
from silcase.methods.trees import laws, solved
from silcase.methods.trees.analysis import solve
from silcase.methods.trees.averaging import Course
from silcase.methods.trees.laws import Constant, Exponential, Outage, Share
from silcase.methods.trees.model import FaultTree, Gate, Limits, Logic
from silcase.methods.trees.outages import added_at_peak
from silcase.methods.trees.periodic import FailedAtStart
from silcase.methods.trees.subsystem import TreeModel
from tests.support import near

T, X = 1000.0, 1e-5


def device(outage=0.0, rate=X / T):
    return laws.Tested(Device("d", rate, 0.0, Maintenance(T, 0, 0, test_duration=outage * T)))


def model(*events, kind="and"):
    named = dict(zip("abc", events, strict=False))
    tree = FaultTree(Logic({"top": Gate(kind, tuple(named))}, named), "top", T)
    return TreeModel("t", tree, solved=solve(tree, Limits(), lambda: None))


def out_of_time(*_):
    raise LimitError("the time limit was reached")


@pytest.mark.parametrize(
    ("events", "added"),
    [
        ((device(), device(rate=2 * X / T)), 0.0),
        ((Outage(0.01), device()), 0.01 * 0.99 * X / 2),
        ((Outage(0.01), Exponential(X / T)), 0.01 * 0.99 * X / 2),
        ((device(0.01, 1e-20), device()), 0.01 * 0.99 * X / 2),
        ((device(0.99, 1e-20), device()), 0.99 * 0.01 * X / 2),
        ((Share(device(0.1, 1e-20), 0.1), device()), 0.01 * 0.99 * X / 2),
        ((Outage(0.01), Constant(0.1)), 0.0),
        ((device(0.01), device(0.01)), 0.0),
        ((Share(device(0.01), 0.5), device(0.01), Constant(0.1)), 0.0),
    ],
)
def test_an_outage_meets_unlike_events_at_their_peak_and_like_ones_at_their_mean(events, added):
    assert added_at_peak(model(*events).diagram, T) == near(added, 1e-4)


def test_an_outage_in_series_adds_nothing_more():
    assert added_at_peak(model(Outage(0.01), device(), kind="or").diagram, T) == 0


def test_the_mean_and_the_peak_with_each_event_failed():
    found = model(device(), device(rate=2 * X / T)).diagram.with_each_failed(["a", "b"], T)
    assert found == {
        "a": Course(near(X, 1e-4), near(2 * X, 1e-4), ()),
        "b": Course(near(X / 2, 1e-4), near(X, 1e-4), ()),
    }


@pytest.mark.parametrize(("favourable", "added"), [(True, 0.0), (False, 0.01 * X)])
@pytest.mark.parametrize("is_enclosed", [False, True])
def test_with_only_bounds_an_outage_adds_from_nothing_to_the_whole_peak(monkeypatch, is_enclosed, favourable, added):
    diagram = model(Outage(0.01), device()).diagram
    if is_enclosed:
        diagram = diagram.enclosed(T, "")
    else:
        monkeypatch.setattr(solved, "course", out_of_time)
        monkeypatch.setattr(solved, "PRECISION_AT_A_LIMIT", 0.1)
    assert added_at_peak(replace(diagram, favourable=favourable), T) == near(added, 1e-3)


def test_an_outage_that_alone_meets_a_limit_adds_the_whole_peak(monkeypatch):
    def failing_without_the_outage(figure, events, mission):
        return exact(figure, events, mission) if Outage(0.01) in events else out_of_time()

    exact, diagram = solved.course, model(Outage(0.01), device()).diagram
    monkeypatch.setattr(solved, "averages", out_of_time)
    assert added_at_peak(diagram, T) == near(0.01 * 0.99 * X / 2, 1e-4)
    monkeypatch.setattr(solved, "course", failing_without_the_outage)
    monkeypatch.setattr(solved, "PRECISION_AT_A_LIMIT", 0.1)
    assert added_at_peak(diagram, T) == near(0.01 * X, 1e-3)


@pytest.mark.parametrize(
    ("events", "pfd"),
    [((Outage(0.01), device()), 0.01 * X * 0.995), ((Constant(1.0),), 1.0), ((device(2.0), device(2.0, 1e-9)), 1.0)],
)
def test_the_figure_of_a_tree_holds_what_its_outages_add_and_is_at_most_one(events, pfd):
    assert model(*events).figure(on_demand=True).value == near(pfd, 1e-4)


def test_an_event_that_no_test_ends_keeps_its_rate_beside_a_probability():
    assert model(Exponential(5 / T), Constant(0.2)).figure(on_demand=False).value == near(5 / T * 0.2, 1e-6)


def test_so_does_one_that_may_be_failed_at_the_start():
    """Its rate λ·(1 − q) meets the other's γ, and the other hardly ever fails by its own rate."""
    found = model(Exponential(5 / T), FailedAtStart(0.2, Exponential(1e-15))).figure(on_demand=False)
    assert found.value == near(5 / T * 0.2, 1e-6)


FAILED = 1 + math.expm1(-1)
"""The mean of 1 − e^(−t/T) over T."""


@pytest.mark.parametrize(
    ("events", "at_the_end", "mean"),
    [
        ((device(rate=1 / T), Constant(0.2)), 0.2 * (1 - 1 / math.e), 0.2 * FAILED),
        ((Exponential(1 / T),) * 2, (1 - 1 / math.e) ** 2, 2 * FAILED - 1 - math.expm1(-2) / 2),
    ],
)
def test_other_events_count_only_by_the_availability_of_the_top_event(events, at_the_end, mean):
    assert model(*events).figure(on_demand=False).value == near(at_the_end / T / (1 - mean), 1e-6)


def test_an_upper_bound_with_outages_is_at_most_one():
    certain = model(Outage(0.5), Exponential(1.0), kind="or")
    assert replace(certain, solved=certain.diagram.enclosed(T, "")).figure(on_demand=True).value == 1
