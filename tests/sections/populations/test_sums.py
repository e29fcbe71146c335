"""What a population's sum must hold. All rates are illustrative."""

import pytest

from tests.support import near


@pytest.mark.parametrize(("limit", "passed"), [(1.59e-4, False), (1.61e-4, True)])
@pytest.mark.parametrize("section", ["hazards", "populations"])
def test_each_threat_kills_somebody_as_often_as_the_greater_of_its_two_figures_says(check, section, limit, passed):
    """Every fire kills the operator, and every leak kills one of the crew: 2 · 8e-5 fatal accidents a year."""
    line = f"exposed: staff, societal: {{people: 1, frequency: {limit} /year}}"
    found = check(f"""
        populations: {{X: {{{line}}}}}
        hazards:
          X:
            <<: {{{line}}}
            population: X
            threats:
              - {{name: fire, rate: 8e-5 /year, people: 5, occupancy: 0.1}}
              - {{name: leak, rate: 8e-5 /year, presence: 0.1, occupancy: 1}}
    """)
    assert found[section]["X"]["passed"] is passed


def test_the_f_n_curve_must_hold_in_high_demand_even_where_the_risk_is_lower_there(check):
    """In high demand the large accident comes with the chance of its threat in a year times λ·8760."""
    crew = check("""
        devices: {d: {lambda_du: 50 FIT, mttr: 8 h, proof_test: 3 months}}
        functions: {F: {mode: low demand, subsystems: [{name: s, device: d}]}}
        populations: {crew: {exposed: staff, societal: {people: 10, frequency: 1.5e-5 /year}}}
        hazards:
          H:
            population: crew
            protection: {function: F}
            threats:
              - {name: small, rate: 20 /year, presence: 0.04, occupancy: 0.04}
              - {name: large, rate: 0.05 /year, people: 10}
    """)["populations"]["crew"]
    assert crew["passed"] is None
    assert [(each["code"], each["worse"]) for each in crew["questions"]] == [
        ("demand-mode", near(0.04877 * 50e-9 * 8760, 1e-2))
    ]


@pytest.mark.parametrize(
    ("population", "hazard", "passed"),
    [
        ("exposed: staff", "exposed: staff, tolerable_risk: 1e-4 /year", None),
        ("exposed: staff", "tolerable_risk: 1e-4 /year", None),
        ("tolerable_risk: 1e-4 /year", "exposed: staff", None),
        ("tolerable_risk: 1.7e-4 /year", "exposed: staff", True),
        ("exposed: public, tolerable_risk: 1e-4 /year", "exposed: staff", True),
    ],
)
def test_a_hazard_that_names_no_population_may_add_to_any_of_its_kind(check, population, hazard, passed):
    threats = "threats: [{name: t, rate: 8e-5 /year}]"
    found = check(f"""
        populations: {{P: {{{population}}}}}
        hazards: {{A: {{population: P, {threats}}}, B: {{{hazard}, {threats}}}}}
    """)
    assert (found["populations"]["P"]["risk"], found["passed"]) == (near(8e-5), passed)


def test_such_a_hazard_brings_its_own_open_points(check):
    """With 10 people in every accident, the curve is at 1.1e-5 a year."""
    found = check("""
        populations: {P: {societal: {people: 10, frequency: 1e-5 /year}}}
        hazards:
          A: {population: P, threats: [{name: t, rate: 1e-3 /year, barriers: [{name: b, pfd: 1e-3}], people: 10}]}
          B: {threats: [{name: t, rate: 1e-5 /year, people: 10, presence: 0.1}]}
    """)
    asked = {each["code"]: each["worse"] for each in found["populations"]["P"]["questions"]}
    assert asked == near({"population": 1.1e-5, "occupancy": 1.1e-5})


@pytest.mark.parametrize(
    ("keys", "other", "wanted"),
    [
        ("occupancy: 0.5", "exposed: staff", "its hazards by a factor of 2.1;"),
        ("", "exposed: staff", "its hazards by a factor of 4.1, or by 2.1 if every open point is settled as written;"),
        ("occupancy: 0.5", "", "and of those that name no population by a factor of 3.1, or by 2.1 if"),
    ],
)
def test_the_advised_factor_is_enough_on_every_reading(check, keys, other, wanted):
    """Against a line at 1e-4 a year, A adds 4.05e-4 times its occupancy, and B 1e-4."""
    found = check(f"""
        populations:
          P: {{exposed: public, tolerable_risk: 1e-3 /year, societal: {{people: 10, frequency: 1e-4 /year}}}}
        hazards:
          A: {{population: P, threats: [{{name: t, rate: 4.05e-4 /year, people: 10, presence: 0.5, {keys}}}]}}
          B: {{threats: [{{name: t, rate: 1e-4 /year, people: 10}}], {other}}}
    """)
    [advice] = found["populations"]["P"]["advice"]
    assert wanted in advice
