"""A mode of an FMEDA that says nothing of latent faults."""

import pytest

from silcase.methods.hardware.fmeda import PartMode


@pytest.mark.parametrize(("effect", "latent"), [("dangerous", 4 * 0.75), ("safe", 0)])
def test_all_its_detected_failures_are_latent_and_none_of_its_safe_ones(effect, latent):
    assert PartMode("K1", "welded", 4.0, effect, 0.75).latent == latent
