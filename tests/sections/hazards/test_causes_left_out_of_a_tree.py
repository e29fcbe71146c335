"""A barrier's tree repeats events whose common cause is stated off the path. All figures are illustrative."""

import pytest

CONSTANT, TESTED = "{probability: 0.01}", "{rate: 2000 FIT, proof_test: 1 year}"
CAUSE = ", common_causes: {pair: {members: [PT-101, PT-102], beta: 20 %}}"
IN_A_FUNCTION = """
devices: {transmitter: {lambda_du: 2000 FIT, proof_test: 1 year, mttr: 0 h}}
equipment: {PT-101: {device: transmitter}, PT-102: {device: transmitter}}
functions: {F: {mode: low demand, subsystems: [{name: pair, voting: 1oo2, beta: 20 %, channels: [PT-101, PT-102]}]}}
"""


def verdict(check, tolerable, law=CONSTANT, own="", other=CAUSE, more="", gate="and"):
    events = f"events: {{PT-101: {law}, PT-102: {law}}}"
    found = check(f"""{more}
trees:
  other: {{gates: {{top: {{and: [PT-101, PT-102]}}}}, {events}{other}}}
  barrier: {{gates: {{top: {{{gate}: [PT-101, PT-102]}}}}, {events}{own}}}
hazards:
  H: {{tolerable_risk: {tolerable!r} /year, threats: [{{name: surge, rate: 0.1 /year, barriers: [{{tree: barrier}}]}}]}}
""")["hazards"]["H"]
    return found["passed"], [each["code"] for each in found["questions"]]


@pytest.mark.parametrize("elsewhere", [{}, {"other": "", "more": IN_A_FUNCTION}])
@pytest.mark.parametrize(("law", "chance"), [(CONSTANT, 0.01), (TESTED, 2000e-9 * 8760 / 2)])
def test_the_pass_must_survive_that_cause(check, law, chance, elsewhere):
    """The common cause alone gives β·q."""
    risk = 0.1 * 0.2 * chance
    assert verdict(check, 0.99 * risk, law, **elsewhere) == (None, ["common-cause"])
    assert verdict(check, 1.1 * risk, law, **elsewhere) == (True, [])


def test_a_tree_that_states_the_cause_gets_it_once(check):
    assert verdict(check, 0.1 * (0.002 + 0.008**2), own=CAUSE) == (True, [])


def test_events_in_series_get_none(check):
    assert verdict(check, 0.1 * 0.02, gate="or") == (True, [])
