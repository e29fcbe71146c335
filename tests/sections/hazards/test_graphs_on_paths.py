"""A Markov graph is solved with the other layers by its own curve."""

import math

import pytest

from tests.sections.hazards.paths import X, threat, trip
from tests.support import near

MISSES = """proof_test: 1 year, mission: 20 years, markov: {states: [up, found, missed], dangerous: [found, missed],
  transitions: [{from: up, to: found, rate: 6e-9 /h}, {from: up, to: missed, rate: 4e-9 /h}], restores: {found: up}}"""
AGEING = "trees: {t: {gates: {g: {or: [a]}}, events: {a: {rate: 4e-9 /h}}, mission_time: 20 years}}"
# In units of X/10 the graph is 0.6·u + 0.4·t, where t runs to 20 and u is its fractional part.
UU, UT, TT = 1 / 3, 1 / 3 + 9.5 / 2, 400 / 3


@pytest.mark.parametrize(
    ("other", "mean_product"),
    [
        (MISSES, 0.36 * UU + 0.48 * UT + 0.16 * TT),
        ("device: d, test_coverage: 60 %, mission: 20 years", 0.36 * UU + 0.48 * UT + 0.16 * TT),
        ("tree: t", 0.24 * UT + 0.16 * TT),
        ("device: e", 6 * UU + 4 * UT),
    ],
)
def test_what_the_tests_of_a_graph_miss_grows_with_the_other_layers(hazard, other, mean_product):
    functions = {"F": trip(f"name: pump, {MISSES}"), "G": trip(f"name: damper, {other}")}
    found = hazard(threat("FG"), d="lambda_du: 10 FIT", more=AGEING, **functions)
    assert found.risk == near(0.1 * mean_product * (X / 10) ** 2, 2e-3)


def test_a_graph_that_levels_off_between_its_tests_counts_by_that_shape(hazard):
    """Use reveals a fault three times a year, so q = X/3·(1 − e^(−3u)). The other layer is X·u."""
    arrows = "[{from: up, to: stuck, rate: 1e-7 /h}, {from: stuck, to: up, rate: 3 /year}]"
    graph = f"markov: {{states: [up, stuck], dangerous: stuck, transitions: {arrows}, restores: {{stuck: up}}}}"
    found = hazard(threat("FG"), F=trip(f"name: pump, proof_test: 1 year, {graph}"), G=trip("PT-1"))
    assert found.risk == near(0.1 * X**2 / 3 * (1 / 2 - (1 - 4 * math.exp(-3)) / 9), 2e-3)


@pytest.mark.parametrize("test", ["", "proof_test: 1 year,"])
def test_a_fault_that_only_a_trip_would_end_grows_for_the_life_of_the_plant(hazard, test):
    arrows = "[{from: up, to: stuck, rate: 4e-9 /h}, {from: stuck, to: tripped, rate: 1e-3 /h}]"
    restores = ", restores: {tripped: up}" if test else ""
    graph = f"markov: {{states: [up, stuck, tripped], dangerous: stuck, transitions: {arrows}{restores}}}"
    pump = trip(f"name: pump, {test or 'mission: 20 years,'} {graph}")
    found = hazard(threat("FG"), more=AGEING, F=pump, G=trip("tree: t"))
    assert found.risk == near(0.1 * 0.16 * TT * (X / 10) ** 2, 2e-3)
