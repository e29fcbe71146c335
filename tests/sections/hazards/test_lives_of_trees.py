"""A tree that ages is as new after its own mission, although another on the path has a longer one."""

import pytest

from tests.sections.hazards.paths import X, threat, trip
from tests.support import near

TREES = """trees:
  a: {gates: {g: {or: [disc]}}, events: {disc: {rate: 1e-7 /h}}, mission_time: 4 years}
  b: {gates: {g: {or: [dike]}}, events: {dike: {probability: 0.1}}, mission_time: 5 years}"""
PAIR = "voting: 1oo2, beta: 0, channels: [PT-1, PT-2], proof_test: 4 years"


@pytest.mark.parametrize("first", ["{tree: a}", "{function: G}"])
def test_it_is_renewed_with_the_tests_of_a_trip_as_a_barrier_and_in_a_function_alike(hazard, first):
    """Over four years the tree is 4X·u and the pair (40X·u)². The mean of u³ is 1/4."""
    layers = threat(f"{first}, {{tree: b}}, {{function: F}}")
    found = hazard(layers, d="lambda_du: 1000 FIT", more=TREES, F=trip(PAIR), G=trip("tree: a"))
    assert found.risk == near(0.1 * 0.1 * 4 * X * (40 * X) ** 2 / 4, 0.04)
