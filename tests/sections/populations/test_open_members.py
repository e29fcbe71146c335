"""Hazards that leave something open, in the verdict and the advice of a population."""

from types import SimpleNamespace

import pytest

import silcase
from silcase.sections.populations.section import _advised


def test_one_line_among_the_populations_puts_the_occupancy_of_a_stray_hazard_in_doubt(check):
    """With 10 people in every accident, the curve is at 1.1e-5 a year."""
    found = check("""
        populations: {P: {societal: {people: 10, frequency: 1e-5 /year}}, Q: {exposed: staff}}
        hazards:
          A: {population: P, threats: [{name: t, rate: 1e-3 /year, barriers: [{name: b, pfd: 1e-3}], people: 10}]}
          B: {threats: [{name: t, rate: 1e-5 /year, people: 10, presence: 0.1}]}
    """)
    assert found["populations"]["P"]["passed"] is None


@pytest.mark.parametrize(("complete", "is_open"), [([True], False), ([True, False], True), ([], True)])
def test_the_advice_names_the_greatest_first_and_says_if_a_reading_has_no_figure(load, complete, is_open):
    text = """
        populations: {P: {tolerable_risk: 1e-4 /year}}
        hazards:
          A: {population: P, threats: [{name: t, rate: 1e-3 /year}]}
          B: {population: P, threats: [{name: t, rate: 2e-3 /year}]}
    """
    result = silcase.assess(load(text)).populations["P"]
    worse = [SimpleNamespace(excess=0, is_complete=each) for each in complete]
    [advice] = _advised(result, SimpleNamespace(key=None, case=SimpleNamespace(worse_results=lambda _: worse))).advice
    assert ("settle what the study leaves open" in advice.text) is is_open
    assert advice.text.index("B") < advice.text.index("A")
