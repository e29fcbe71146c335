"""One plant with shared tags and nested groups. The expected figures come from direct integration over a year."""

from pathlib import Path

import pytest

import silcase
from tests.support import near


@pytest.fixture(scope="module")
def plant():
    return silcase.to_json(silcase.assess(silcase.load(Path(__file__).with_name("tagged-plant.yaml"))))


@pytest.mark.parametrize(
    ("name", "pfd", "part", "hft"),
    [
        ("one-solenoid", 2.923e-3, "valves", 0),
        ("groups-of-groups", 2.633e-5, "sensors", 3),
        ("twin-solenoids", 6.576e-4, "valves", 1),
    ],
)
def test_nested_groups_have_their_figure_and_fault_tolerance(plant, name, pfd, part, hft):
    found = plant["functions"][name]
    assert (found["pfd"], found["subsystems"][part]["hft"]) == (near(pfd, 0.03), hft)


def test_a_shared_solenoid_and_a_slow_valve_fail_their_functions(plant):
    shared, slow = (plant["functions"][name] for name in ("one-solenoid", "too-slow"))
    assert (shared["sil"], shared["subsystems"]["valves"]["sil"], shared["passed"]) == (2, 2, False)
    assert (slow["response_time"], slow["passed"]) == (near(13 / 3600), False)


@pytest.mark.parametrize(
    ("name", "risk"), [("same-valve", 5.249e-4), ("cause-is-the-sensor", 0.1), ("cause-is-one-of-two", 5.623e-3)]
)
def test_an_item_that_serves_twice_fails_the_hazard(plant, name, risk):
    assert (plant["hazards"][name]["risk"], plant["hazards"][name]["passed"]) == (near(risk, 0.03), False)


def test_valves_of_their_own_may_still_have_the_common_cause_that_another_function_states(plant):
    """It is 5 % of a channel's 1800 FIT, and adds 0.1·λT/2 to the risk."""
    found = plant["hazards"]["own-valves"]
    assert (found["risk"], found["passed"]) == (near(5.715e-6, 0.03), None)
    worse = {each["code"]: each["worse"] for each in found["questions"]}
    assert worse == {"common-cause": near(5.715e-6 + 0.1 * 90e-9 * 8760 / 2, 0.03)}
