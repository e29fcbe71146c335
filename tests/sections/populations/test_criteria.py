"""The limits on a risk to people, and the verdict on the sum of a population's hazards."""

import pytest

import silcase
from tests.support import near

LAX = "tolerable_risk: 1 /year, accepted: {unit: It is that rare.}"


def town(keys, *threats):
    hazards = ", ".join(
        f"H{n}: {{{LAX}, population: town, threats: [{{name: t, {each}}}]}}" for n, each in enumerate(threats)
    )
    return f"populations: {{town: {{{keys}}}}}\nhazards: {{{hazards}}}"


@pytest.fixture
def population(load):
    return lambda *arguments: silcase.assess(load(town(*arguments))).populations["town"]


@pytest.mark.parametrize(
    ("slope", "limit"), [("", 1e-5), (", slope: 0", 1e-4), (", slope: -2", 1e-6), (", slope: -5", 1e-9)]
)
def test_the_limit_line_falls_by_its_slope_from_the_stated_point(population, slope, limit):
    found = population(f"societal: {{people: 1, frequency: 1e-4 /year{slope}}}", "rate: 2e-6 /year, people: 10")
    assert (found.societal_excess, found.excess) == near((2e-6 / limit, max(2e-6 / limit, 0.2)))
    assert (found.loss_of_life, found.passed) == (near(2e-5), limit > 2e-6)


@pytest.mark.parametrize("keys", ["people: 0.99", "people: 1, slope: 0.01", "people: 1, slope: -5.01"])
def test_a_line_that_rises_or_starts_below_one_person_is_refused(errors, keys):
    assert "is " in errors(town(f"societal: {{frequency: 1e-4 /year, {keys}}}", "rate: 1e-6 /year"))


@pytest.mark.parametrize(
    ("limit", "passed"),
    [
        ("1.15e-7 /h", None),
        ("1.14e-7 /h", True),
        ("1e-2 /year", True),
        ("0.99 /h", True),
        ("1e-5 /month", True),
        ("1e-4 /month", None),
    ],
)
def test_a_lax_limit_in_another_unit_may_have_been_meant_per_year(population, limit, passed):
    assert population(f"tolerable_risk: {limit}", "rate: 1.1e-4 /year").passed is passed


def test_a_risk_may_equal_its_limits(population):
    found = population("societal: {people: 2, frequency: 1e-5 /year}", *["rate: 5e-6 /year, people: 2"] * 2)
    assert (found.individual_excess, found.societal_excess, found.passed) == (near(1), near(1), True)
    assert (found.outcome.measure, found.outcome.value) == ("risk", near(1e-5))


def test_a_curve_above_its_line_is_given_as_a_frequency_unless_the_risk_is_intolerable(population):
    line = "societal: {people: 10, frequency: 1e-6 /year}"
    found = population(line, "rate: 2e-6 /year, people: 10", "rate: 3e-6 /year")
    assert (found.passed, found.outcome.measure, found.outcome.value) == (False, "frequency", near(2e-6))
    found = population(line, "rate: 2e-6 /year, people: 10", "rate: 3e-5 /year")
    assert (found.passed, found.outcome.measure, found.outcome.value) == (False, "risk", near(3.2e-5))


@pytest.mark.parametrize(
    ("keys", "people", "gaps"),
    [("", 1, []), ("", 2, ["no-limit-line"]), ("societal: {people: 1, frequency: 1 /year}", 2, [])],
)
def test_one_accident_with_several_deaths_needs_a_limit_line(population, keys, people, gaps):
    found = population(keys, "rate: 1e-6 /year", f"rate: 1e-6 /year, people: {people}")
    assert ([each.code for each in found.not_assessed], found.excess) == (gaps, near(0.2))


def test_a_population_has_no_verdict_with_no_hazard_or_with_one_that_is_incomplete(load):
    text = town("", "rate: 1e-6 /year", "rate: 1e-6 /year, barriers: [{function: F}]").replace(
        "{town:", "{empty: {}, town:"
    )
    parts = "{name: a, pfd: 0.1, response_time: 1 s}, {name: b, pfd: 0.1}"
    function = f"\nfunctions: {{F: {{mode: low demand, process_safety_time: 2 s, subsystems: [{parts}]}}}}"
    found = silcase.assess(load(text + function)).populations
    assert {name: (each.passed, [gap.code for gap in each.not_assessed]) for name, each in found.items()} == {
        "empty": (None, ["no-hazard"]),
        "town": (None, ["partial-hazard"]),
    }
