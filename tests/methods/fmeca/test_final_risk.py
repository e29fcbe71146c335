"""The risk class that a two-factor mode ends with."""

import pytest

from silcase.methods.fmeca.analysis import ModeResult


@pytest.mark.parametrize(("after", "final"), [(None, "before"), ("after", "after")])
def test_it_is_that_after_the_action_if_there_is_one(after, final):
    assert ModeResult(*[None] * 8, risk="before", risk_after=after).final_risk == final
