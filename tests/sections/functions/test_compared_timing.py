"""The formula for compared channels takes their tests to fall at unrelated times."""

import pytest

import silcase
from silcase.core.questions import Code


def subsystem(*channels, **devices):
    function = {"mode": "continuous", "subsystems": [{"name": "s", "compared": list(channels)}]}
    study = silcase.load({"devices": devices, "functions": {"F": function}})
    return silcase.assess(study).functions["F"].function.subsystems[0]


def channel(device, cycle="1 h"):
    return {"device": device, "test_cycle": cycle, "negation": "1 s"}


@pytest.mark.parametrize(("waiting", "asks"), [(1, False), (2, True), (3, True)])
def test_three_channels_can_be_tested_together_only_if_two_of_them_wait_for_tests(waiting, asks):
    channels = [channel("d", "1 h" if n < waiting else "0 s") for n in range(3)]
    assert bool(subsystem(*channels, d={"lambda_d": "1e-6 /h"}).worse(Code.TEST_TIMING)) is asks


def test_one_channel_with_only_a_total_rate_leaves_the_renewal_unknown():
    tests = {"proof_test": "1 year", "test_duration": "1 h"}
    devices = {"total": {"lambda_d": "1e-6 /h", **tests}, "split": {"lambda_du": "1e-6 /h", **tests}}
    assert subsystem(channel("split"), channel("split"), **devices).renewal == 8760
    assert subsystem(channel("total"), channel("split"), **devices).renewal is None
