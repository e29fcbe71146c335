"""A graph that starts up, runs, and may then degrade or trip."""

from silcase.methods.hardware.graphs import degraded_states, without_idle_time
from silcase.methods.hardware.model import MarkovGraph

ARROWS = (("start", "up", 1.0), ("up", "down", 1e-6), ("up", "tripped", 1e-4), ("tripped", "up", 0.1))
GRAPH = MarkovGraph(("start", "up", "tripped", "down"), (*ARROWS, ("down", "start", 0.1)), frozenset({"down"}))


def test_a_trip_after_the_start_up_returns_at_once_to_the_running_state():
    idle, graph = without_idle_time(GRAPH)
    assert (idle, [each for each in graph.transitions if each[1] == "start"]) == ({"tripped"}, [("down", "start", 0.1)])


def test_every_safe_state_that_can_fail_without_the_first_is_degraded():
    assert degraded_states(GRAPH) == {"up", "tripped"}


def test_a_start_up_may_take_several_steps():
    arrows = (("cold", "start", 1.0), *ARROWS, ("down", "cold", 0.1))
    assert without_idle_time(MarkovGraph(("cold", *GRAPH.states), arrows, GRAPH.dangerous))[0] == {"tripped"}
