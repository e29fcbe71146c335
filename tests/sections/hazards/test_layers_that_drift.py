"""Three layers whose tests seldom fall together. All rates are illustrative."""

import numpy as np
import pytest

RATE, MONTH = 1e-6, 730


@pytest.mark.parametrize(("intervals", "months"), [((36, 59, 71), 360), ((12, 26, 24), 240)])
def test_the_risk_holds_for_a_life_of_20_to_40_years(check, intervals, months):
    """Against the mean of three sawteeth, by the midpoint rule."""
    times = (np.arange(10 * months) + 0.5) / 10
    chance = np.prod([-np.expm1(-RATE * MONTH * (times % each)) for each in intervals], axis=0).mean()
    devices = {
        f"d{each}": {"lambda_du": f"{RATE} /h", "proof_test": f"{each} months", "mttr": "0 h"} for each in intervals
    }
    functions = {f"f{name}": {"mode": "low demand", "subsystems": [{"name": name, "device": name}]} for name in devices}
    threat = {"name": "surge", "rate": "1 /year", "barriers": [{"function": name} for name in functions]}
    found = check(f"devices: {devices}\nfunctions: {functions}\nhazards: {{H: {{threats: [{threat}]}}}}")
    assert found["hazards"]["H"]["risk"] > 0.99 * chance
