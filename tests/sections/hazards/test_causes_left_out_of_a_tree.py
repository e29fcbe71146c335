"""A tree in service repeats events whose common cause is stated elsewhere. All figures are illustrative."""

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


@pytest.mark.parametrize(("other", "more"), [(CAUSE, ""), ("", IN_A_FUNCTION.partition("functions:")[0])])
@pytest.mark.parametrize(("target", "expected"), [("1.9e-3", (None, ["common-cause"])), ("2.2e-3", (True, []))])
def test_so_must_the_pass_of_a_function(check, other, more, target, expected):
    """The pair alone gives 1e-4, and its cause 20 % of 0.01."""
    logic = f"gates: {{top: {{and: [PT-101, PT-102]}}}}, events: {{PT-101: {CONSTANT}, PT-102: {CONSTANT}}}"
    voted = IN_A_FUNCTION.partition("functions: {")[2].strip()[:-1] if more else ""
    found = check(f"""{more}
trees: {{other: {{{logic}{other}}}, own: {{{logic}}}}}
functions: {{G: {{mode: low demand, target: {target}, subsystems: [{{name: s, tree: own}}]}}, {voted}}}
""")["functions"]["G"]
    assert (found["passed"], [each["code"] for each in found["questions"]]) == expected


def test_no_longest_interval_lengthens_a_cause_that_strikes_barriers_by_name(check):
    barriers = "[{name: trip on PT-101, pfd: 0.01}, {name: vent on PT-102, pfd: 0.02}]"
    threat = f"{{name: surge, rate: 0.1 /year, barriers: {barriers}}}"
    hazard = f"hazards: {{H: {{tolerable_risk: 6e-4 /year, threats: [{threat}]}}}}"
    result = check(IN_A_FUNCTION.replace("low demand,", "low demand, target: SIL 1,") + hazard)
    assert result["passed"] is True
    assert result["functions"]["F"]["longest_proof_test"] is None


@pytest.mark.parametrize("step", [1, -1])
@pytest.mark.parametrize("laws", [("probability: 0.001", "probability: 0.1"), ("rate: 2e-7 /h", "rate: 2e-5 /h")])
def test_the_cause_of_unlike_events_is_a_share_of_the_likelier(check, laws, step):
    """Over a year, λT/2 makes those rates about 0.001 and 0.08. The cause is 20 % of the greater."""
    gates, (first, second) = "gates: {top: {and: [PT-101, PT-102]}}", laws[::step]
    found = check(f"""
trees:
  other: {{{gates}, events: {{PT-101: {CONSTANT}, PT-102: {CONSTANT}}}{CAUSE}}}
  barrier: {{{gates}, mission_time: 1 year, events: {{PT-101: {{{first}}}, PT-102: {{{second}}}}}}}
hazards:
  H: {{tolerable_risk: 1e-4 /year, threats: [{{name: surge, rate: 0.1 /year, barriers: [{{tree: barrier}}]}}]}}
""")["hazards"]["H"]
    assert [each["worse"] > 0.1 * 0.2 * 0.08 for each in found["questions"]] == [True]
