"""The edges of the risk formulas."""

import math

import pytest

import silcase
from silcase.methods.risk.credit_limits import best_credits
from silcase.methods.risk.high_demand import Exposure, required_pfh, share_met_by_a_demand
from silcase.methods.risk.individual import Scenario, required_with_dependence
from silcase.methods.risk.societal import LimitLine
from tests.support import near


def test_the_series_for_few_demands_keeps_every_digit():
    x = 9e-4
    assert share_met_by_a_demand(x) == near(sum((-x) ** n / math.factorial(n + 1) for n in range(1, 9)) * -1, 1e-10)


@pytest.mark.parametrize(
    ("defeated", "pfh"), [(0, 1e-3 / 8760), (4e-4, (1e-3 - 8e-4) / (1 - 4e-4) / 8760), (5.01e-4, 0)]
)
def test_no_pfh_makes_up_for_a_protection_that_is_defeated_too_often(defeated, pfh):
    exposure = Exposure(Scenario("t", rate=2 / 8760), None, defeated)
    assert required_pfh(1e-3, [exposure]).result == near(pfh)


def test_the_required_pfh_follows_each_bend_of_the_risk():
    """The rare threat adds its whole 0.005 a year from F = 0.01 to about 1. The frequent one adds F/100."""
    rare, frequent = Scenario("a", rate=0.01 / 8760, presence=0.5), Scenario("b", rate=1.0, presence=0.01)
    exposures = [Exposure(rare, None), Exposure(frequent, None)]
    assert required_pfh(0.01, exposures).result == near(0.5 / 8760)
    assert required_pfh(0.04, exposures).result == near(0.04 / (0.01 - 0.5 * math.expm1(-0.01)) / 8760)


@pytest.mark.parametrize(
    ("cause", "barriers", "credits"),
    [
        (None, ["bpcs", "alarm", "bpcs", "bpcs", "alarm", "other"], [0.1, 0.1, 0.1, 1, 0.1, 0]),
        ("bpcs", [None, "bpcs", "bpcs"], [0, 0.1, 1]),
    ],
)
def test_the_control_system_counts_twice_at_most(cause, barriers, credits):
    assert best_credits(cause, barriers) == credits


def test_a_dependent_protection_must_improve_by_the_excess_of_the_risk():
    assert [required_with_dependence(1e-5, risk, 0.01).result for risk in (4e-5, 1e-8)] == near([2.5e-3, 1])


def test_the_risk_to_one_person_is_a_point_of_the_fn_curve():
    assert LimitLine(10, 1e-6).worst_point([(10, 5e-7)], 5e-5) == near((1, 5e-5, 1e-5))


@pytest.mark.parametrize(
    ("rate", "region", "required"),
    [
        (0, "negligible", 1),
        (0.99e-6, "negligible", 1),
        (1e-6, "tolerable", 1),
        (1e-4, "tolerable", 1),
        (1.01e-4, "intolerable", 1 / 1.01),
    ],
)
def test_the_risk_to_staff_is_negligible_below_1e_6_and_tolerable_up_to_1e_4(load, rate, region, required):
    text = f"hazards: {{H: {{exposed: staff, threats: [{{name: t, rate: 1 /year, presence: {rate}}}]}}}}"
    found = silcase.assess(load(text)).hazards["H"]
    assert (found.region, found.required_pfd) == (region, near(required))
