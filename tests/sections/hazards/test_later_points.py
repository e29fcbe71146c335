"""An open point of a hazard may show only once one of its functions is taken for high demand."""

import pytest

STUDY = """
devices:
  a: {{lambda_du: 1000 FIT, mttr: 0 h, proof_test: 1 month}}
  b: {{lambda_du: 90 FIT, mttr: 0 h, proof_test: 1 month}}
functions:
  A: {{mode: low demand, subsystems: [{{name: first, device: a}}]}}
  B: {{mode: {mode}, subsystems: [{{name: last, device: b}}]}}
hazards:
  H:
    tolerable_risk: {tolerable!r} /year
    threats: [{{name: t, rate: 0.1 /year, barriers: [{{function: A}}]}}]
    protection: {{function: B}}
  other: {{tolerable_risk: 1e-3 /year, threats: [{{name: t, rate: 2 /year}}], protection: {{function: B}}}}
"""


@pytest.mark.parametrize("mode", ["low demand", "high demand"])
@pytest.mark.parametrize(("margin", "passed"), [(1.3, None), (1.35, True)])
def test_the_timing_of_tests_counts_in_high_demand_whether_that_is_stated_or_not(check, mode, margin, passed):
    """The paper's form is (1 − exp(−f)) · λT/2 · F, and two single channels with one test day give 4/3 of that."""
    risk = 0.09516 * 1000e-9 * 730 / 2 * 90e-9 * 8760
    assert check(STUDY.format(mode=mode, tolerable=margin * risk))["hazards"]["H"]["passed"] is passed


@pytest.mark.parametrize("model", ["frequency", "probability"])
@pytest.mark.parametrize(("limit", "passed"), [(4.3e-3, None), (4.5e-3, True)])
def test_another_harm_counts_by_its_frequency_on_every_reading_whatever_the_model(check, model, limit, passed):
    """A channel that is never renewed has a PFD of λ · 20 years/2 = 8.76e-4, and is demanded five times a year."""
    found = check(f"""
        hazards:
          H:
            model: {model}
            environment: {{tolerable_frequency: {limit} /year}}
            protection: {{rate: 1e-8 /h}}
            threats: [{{name: t, rate: 5 /year, presence: 0.001}}]
    """)
    assert found["passed"] is passed
