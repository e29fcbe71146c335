"""A tree that is renewed as often as a trip is tested ages in step with it. All figures are illustrative."""

import pytest

from tests.support import near


@pytest.mark.parametrize(("life", "longest"), [(720, 900), (168, 200), (730, 900)])
def test_that_holds_however_short_its_mission(check, life, longest):
    """The disc and both channels rise with the same age, so the mean is the product of their end values over 4."""
    found = check(f"""
devices: {{d: {{lambda_du: {0.01 / life} /h, mttr: 0 h, proof_test: {life} h}}}}
trees:
  disc: {{gates: {{g: {{or: [e]}}}}, events: {{e: {{rate: {0.001 / life} /h}}}}, mission_time: {life} h}}
  dike: {{gates: {{g: {{or: [f]}}}}, events: {{f: {{probability: 0.1}}}}, mission_time: {longest} h}}
functions: {{F: {{mode: low demand, subsystems: [{{name: s, voting: 1oo2, beta: 0, device: d}}]}}}}
hazards: {{H: {{threats: [{{name: t, rate: 0.1 /year, barriers: [{{tree: disc}}, {{tree: dike}}, {{function: F}}]}}]}}}}
""")["hazards"]["H"]
    assert found["risk"] == near(0.1 * 0.1 * 0.001 * 0.01**2 / 4, 0.02)
