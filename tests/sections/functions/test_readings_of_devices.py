"""Worse readings that follow from what a device states."""

import pytest

import silcase
from silcase.core.questions import Code
from silcase.sections.functions.doubts import FUNCTION_RULES
from tests.support import near

YEARLY = {"mttr": "0 h", "proof_test": "1 year"}


def assessed(device, part, **keys):
    function = {"subsystems": [{"name": "s", "device": "d", **part}], **keys}
    study = silcase.load({"devices": {"d": device | YEARLY}, "functions": {"F": function}})
    return silcase.assess(study).functions["F"]


@pytest.mark.parametrize(("method", "worse"), [("markov", "markov"), ("simplified", "worst")])
def test_slow_diagnostics_are_never_left_to_the_equations_alone(method, worse):
    device = {"lambda_du": "10 FIT", "lambda_dd": "9000 FIT", "diagnostic_interval": "1 day"}
    found = assessed(device, {"voting": "1oo2", "beta": "10 %"}, mode="continuous", method=method)
    assert FUNCTION_RULES[Code.DIAGNOSTICS](found.function)[1].method == worse


def test_a_detected_rate_that_would_exceed_the_total_if_meant_per_hour_counts_as_undetected():
    found = assessed({"lambda_d": "100 FIT", "lambda_dd": "2e-6 FIT"}, {}, mode="low demand", target="SIL 3")
    assert {each.code: each.worse.value for each in found.questions} == {"unit": near(2.1e-6 * 8760 / 2, 0.01)}
