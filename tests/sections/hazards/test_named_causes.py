"""A threat names an item that has no tag. The pass must hold if that item has failed. All rates are illustrative."""

import pytest

LT = 8760e-6
"""λ·T of 1000 FIT and a year."""
STUDY = """
devices: {{PT-101: &d {{lambda_du: 1000 FIT, mttr: 0 h, proof_test: 1 year}}, PT-102: *d, TT-103: *d}}
functions:
  A: {{mode: low demand, subsystems: [{{name: pair, voting: 1oo2, beta: {beta}, channels: [PT-101, PT-102]}}]}}
  B: {{mode: {mode}, subsystems: [{{name: single, device: {last}}}]}}
hazards:
  H:
    {answer}
    tolerable_risk: {tolerable!r} /year
    threats: [{{name: PT-101 fails low, rate: 0.01 /year, barriers: [{{function: A}}]}}]
    protection: {{function: B}}
"""


def verdict(check, tolerable, beta=0.1, last="PT-102", mode="low demand", answer=""):
    text = STUDY.format(tolerable=tolerable, beta=beta, last=last, mode=mode, answer=answer)
    found = check(text)["hazards"]["H"]
    return found["passed"], [each["code"] for each in found["questions"] if not each["accepted"]]


@pytest.mark.parametrize("mode", ["low demand", "high demand"])
def test_the_common_cause_of_a_named_item_takes_its_twin_in_another_layer(check, mode):
    """In the share β of the failures of PT-101, PT-102 has failed too, and with it both layers."""
    assert verdict(check, 0.99 * 0.01 * 0.1, mode=mode) == (None, ["shared-device"])
    assert verdict(check, 1.2 * 0.01 * (0.1 + LT), mode=mode) == (True, [])


def test_one_answer_settles_that(check):
    assert verdict(check, 1e-6, answer="accepted: {shared-device: Three transmitters.}") == (True, [])


def test_the_channel_that_the_cause_leaves_is_tested_with_the_other_layer(check):
    """Two single channels with one test day fail together with (λT)²/3."""
    risk = 0.01 * LT**2 / 3
    assert verdict(check, 0.98 * risk, beta=0, last="TT-103") == (None, ["shared-device"])
    assert verdict(check, 1.2 * risk, beta=0, last="TT-103") == (True, [])
