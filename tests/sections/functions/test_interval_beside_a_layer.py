"""A shorter interval can be the worse one, where its tests fall on those of another layer."""

import pytest

import silcase
from tests.sections.hazards.paths import study, threat, trip

MONTH = 730


@pytest.mark.parametrize(("months", "allowed"), [(18, 23.5), (24, 31.5), (36, 43.5)])
def test_a_constant_part_does_not_hide_the_interval_at_which_two_layers_peak_together(load, months, allowed):
    """Beside tests every U months, T months count as T + gcd(T, U)²/(3·U). So U itself counts as 4/3·U."""
    tolerable = 0.1 * (1e-7 * MONTH / 2) ** 2 * months * allowed
    text = study(
        threat("FG"),
        keys=f"tolerable_risk: {tolerable:.6e} /year,",
        F=trip("device: d, proof_test: 1 month", "pfd: 1e-12", keys="mode: low demand, target: SIL 1"),
        G=trip(f"device: e, proof_test: {months} months"),
    )
    assert silcase.assess(load(text)).functions["F"].longest_proof_test == (months - 1) * MONTH
