"""Which tests find a fault no later than others, and how many faults the states of a graph can stand for."""

import pytest

from silcase.methods.hardware.graphs import most_tolerated_faults
from silcase.methods.hardware.group_chain import group_model
from silcase.methods.hardware.model import Channel, Device, Maintenance, MarkovGraph, VotedGroup, Voting
from silcase.methods.hardware.schedule import Routine


@pytest.mark.parametrize(
    ("one", "other", "outlasts"),
    [
        ((7,), (7,), True),
        ((20,), (3, 20), True),
        ((3, 20), (20,), False),
        ((6, 20), (3, 20), True),
        ((6, 20), (4, 20), False),
        ((14, 20), (3, 14, 20), True),
        ((12,), (5, 6), True),
        ((12,), (4, 10), False),
        ((12,), (4, 8), True),
        ((12, 18), (4,), False),
    ],
)
def test_a_fault_outlasts_another_whose_tests_fall_on_all_of_its_own(one, other, outlasts):
    assert Routine(one).outlasts(Routine(other)) is outlasts


@pytest.mark.parametrize(
    ("arrows", "most"),
    [("0x", 0), ("0a ax", 1), ("0a 0b ax bx", 1), ("0a ab bx", 2), ("0a ab ba bx", 2), ("0a 0b ac bc cx", 2)],
)
def test_a_graph_tolerates_one_fault_for_each_degraded_state_in_a_row(arrows, most):
    transitions = tuple((source, target, 1e-6) for source, target in arrows.split())
    graph = MarkovGraph(tuple(sorted(set(arrows) - {" "})), transitions, frozenset("x"))
    assert most_tolerated_faults(graph) == most


def test_no_interval_is_shorter_than_one_tick():
    assert Routine((1e-9, 1.0)).ticks == [1, 3_600_000]


@pytest.mark.parametrize("intervals", [(600, 100, 40), (300, 200, 70), (600, 300, 100)])
def test_the_most_rarely_tested_fault_outlives_all_other_tests_whatever_it_meets(intervals):
    devices = tuple(Device("d", 1e-6, 0.0, Maintenance(each, 0, 0)) for each in intervals)
    space = group_model(VotedGroup(Voting(1, 1), (Channel(devices),))).space
    moves = zip(space.sources, space.targets, space.rate_of, strict=True)
    struck = {source: target for source, target, rate in moves if rate == 0}
    tested = space.jump(frozenset({1, 2}))
    assert all(space.dangerous[tested[struck.get(state, state)]] for state in range(len(space.states)))
