"""What a high-demand protection meets: long repairs, and barriers that depend on each other."""

import math

import pytest

import silcase
from silcase.core.questions import Code
from silcase.methods.risk.high_demand import Exposure
from silcase.methods.risk.individual import Scenario
from silcase.sections.hazards.doubts import DEFENCE_RULES
from silcase.sections.hazards.down_time import long_down_time
from tests.calculator import assert_working_holds
from tests.sections.hazards.paths import X, threat, trip
from tests.support import near

HIGH, LAST = "mode: high demand", "protection: {function: P},"


@pytest.mark.parametrize(
    ("subsystems", "hours"),
    [([["quick"]], 0), ([["slow", "quick"]], 72), ([["quick"], ["slow"]], 72), ([["hidden"]], 0), ([["just"]], 12.1)],
)
def test_the_slowest_repair_of_a_detected_failure_counts_if_it_outlasts_half_the_interval(subsystems, hours):
    repairs = {"quick": 8, "just": 12.1, "slow": 72, "hidden": 100}
    rates = {"lambda_du": "20 FIT", "lambda_dd": "900 FIT", "proof_test": "1 day"}
    devices = {name: {**rates, "mttr": f"{each} h"} for name, each in repairs.items()}
    devices["hidden"]["lambda_dd"] = "0 FIT"
    parts = [{"name": each[0], "channels": [each], "on_detected": "continue"} for each in subsystems]
    study = silcase.load({"devices": devices, "functions": {"P": {"mode": "high demand", "subsystems": parts}}})
    assert long_down_time(silcase.assess(study).functions["P"]) == near(hours)


@pytest.mark.parametrize("demands", [1e-4, 10, 1000])
def test_the_working_for_a_long_down_time_gives_the_chance_of_a_demand_within_it(demands):
    steps = Exposure(Scenario("threat", demands / 8760), 24, down_time=72).steps(1, 0.01)
    assert (steps[2].values, steps[2].result) == (near({"δD": demands * 72 / 8760}), near(met_within(72, demands)))
    assert_working_holds(steps)


def met_within(hours, demands):
    return -math.expm1(-demands * hours / 8760)


def test_the_plain_product_leaves_out_that_the_barriers_are_tested_together(hazard):
    found = hazard(threat("FG"), keys=LAST, F=trip("PT-1"), G=trip("PT-2"), P=trip("XV-1", keys=HIGH))
    by_paper = -math.expm1(-0.1) * (X / 2) ** 2 * X
    assert (found.threats[0].lopa_risk, found.risk) == near((by_paper, by_paper * 4 / 3), 2e-3)


def test_the_plain_product_counts_frequent_demands_by_the_failures_that_they_meet(hazard):
    """With so many demands each failure is met, however the barriers depend on each other."""
    found = hazard(threat("FG", rate="1e5 /h"), keys=LAST, F=trip("PT-1"), G=trip("PT-2"), P=trip("XV-1", keys=HIGH))
    assert found.threats[0].lopa_risk == near(X * (1 - 1 / (1e5 * 8760 * (X / 2) ** 2)), 2e-3)


@pytest.mark.parametrize(("first", "chance"), [("{function: G}", X**2 / 3), ("{name: d, pfd: 0.1}", 0.1 * X / 2)])
def test_an_item_in_two_barriers_is_tested_together_with_the_protection(readings, first, chance):
    """The two then fail as the one item does, and its sawtooth meets that of the protection with a factor of 4/3."""
    functions = {"F": trip("d"), "G": trip("d"), "P": trip("XV-2", keys=HIGH)}
    risk, asked = readings(threat(f"{first}, {{function: F}}"), keys=LAST, **functions)
    assert max(asked.values()) / risk == near(4 / 3 * X / 2 / chance, 0.01)


def test_two_layers_share_the_draw_of_only_the_wider_of_two_uncertain_rates(readings):
    """The mean square of a rate that is uniform from 0 is 4/3 of its squared mean."""
    rates = {"d": "lambda_du: {min: 0 FIT, max: 2000 FIT}", "e": "lambda_du: {min: 500 FIT, max: 1500 FIT}"}
    risk, asked = readings(threat("FG"), **rates, F=trip("PT-1", "XV-1"), G=trip("PT-2", "XV-2"))
    assert asked == {"uncertain-rate": near(risk * 4 / 3, 0.01)}


@pytest.mark.parametrize(
    ("keys", "asks"), [("", False), ("presence: 0.1,", True), ("occupancy: 0.1,", True), ("fatality: 0.1,", False)]
)
def test_a_demand_may_go_unnoticed_only_if_somebody_is_not_always_there(hazard, keys, asks):
    found = hazard(threat("", keys), keys=LAST, P=trip("XV-1", keys=HIGH))
    assert bool(DEFENCE_RULES[Code.UNNOTICED_DEMAND](found.defences)) is asks
