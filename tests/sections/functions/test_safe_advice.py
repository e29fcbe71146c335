"""Advice, the longest test interval and the lowest coverage keep all that rests on a function."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from silcase.core.units import parse_duration
from tests.support import with_fix

PLANT = """
devices:
  a: {{lambda_du: {a} FIT, mttr: 8 h, proof_test: {first} months}}
  b: {{lambda_du: {b} FIT, lambda_dd: 20000 FIT, mttr: 8 h, proof_test: {second} months}}
functions:
  F:
    mode: low demand
    target: SIL 2
    subsystems:
      - {{name: one, device: a {keys}}}
      - {{name: two, device: b, voting: 1oo2D, beta: 5 % {keys}}}
      - {{name: bought, pfd: 1e-4, proof_test: 1 year}}
hazards:
  H:
    tolerable_risk: 1e-2 /year
    societal: {{people: 10, frequency: {line} /year}}
    threats: [{{name: t, rate: 0.01 /year, people: 10, barriers: [{{function: F}}]}}]
"""


def plant(keys="", a=200, b=500, first=12, second=12, line=3e-5):
    return PLANT.format(**locals())


@settings(max_examples=20)
@given(st.integers(300, 3000), st.integers(3000, 20000), st.sampled_from([3, 12, 60]), st.sampled_from([12, 60]))
def test_advice_passes_lengthens_no_interval_and_raises_no_question(check, a, b, first, second):
    text = plant(a=a, b=b, first=first, second=second, line=1)
    failing = check(text)["functions"]["F"]
    assert bool(failing["advice"]) is (failing["passed"] is False)
    for fix in failing["fixes"]:
        assert check(with_fix(text, fix))["passed"] is True
        for change in fix["changes"]:
            if change["path"][-1] == "proof_test":
                assert parse_duration(change["value"]) < (first, second)[change["path"][-2]] * 730


def test_the_longest_interval_keeps_the_fn_line_and_names_its_equipment(check):
    found = check(plant())["functions"]["F"]
    months = round(found["longest_proof_test"] / 730)
    assert found["longest_proof_test_covers"] == ["one", "two"]
    assert check(plant(f", proof_test: {months} months"))["passed"] is True
    longer = check(plant(f", proof_test: {months + 1} months"))
    assert (longer["functions"]["F"]["passed"], bool(longer["hazards"]["H"]["passed"])) == (True, False)


@pytest.mark.parametrize("line", [3e-5, 1])
def test_the_lowest_coverage_is_the_least_that_passes_over_20_years(check, line):
    found = check(plant(line=line))["functions"]["F"]
    percent = round(100 * found["lowest_test_coverage"])
    assert any(f"a coverage of {percent} % or more" in text for text in found["assumptions"])
    for less, passes in ((0, True), (1, False)):
        assert (
            bool(check(plant(f", test_coverage: {percent - less} %, mission: 20 years", line=line))["passed"]) is passes
        )


def test_a_stated_coverage_is_no_assumption(check):
    found = check(plant(", test_coverage: 100 %"))["functions"]["F"]
    assert found["lowest_test_coverage"] is None
    assert not any("find every fault" in text for text in found["assumptions"])


def test_the_layer_that_is_advised_for_a_hazard_is_enough(check):
    text = plant(line=1e-6)
    (advice,) = check(text)["hazards"]["H"]["advice"]
    pfd = advice.split("PFD of ")[1].split()[0]
    assert check(text.replace("{function: F}", f"{{function: F}}, {{name: new, pfd: {pfd}}}"))["passed"] is True


def test_a_lower_beta_is_not_advised_for_tags_that_another_subsystem_votes_too(check):
    """Each subsystem has a PFD of about β·λT/2 = 4.4e-4, so a β of 1 % in one would seem to be enough."""
    pair = "voting: 1oo2, beta: 10 %, channels: [PT-1, PT-2]"
    study = f"""
    devices: {{d: {{lambda_du: 1000 FIT, mttr: 0 h, proof_test: 1 year}}}}
    equipment: {{PT-1: {{device: d}}, PT-2: {{device: d}}}}
    functions: {{F: {{mode: low demand, target: 7e-4, subsystems: [{{name: a, {pair}}}, {{name: b, {pair}}}]}}}}
    """
    fixes = check(study)["functions"]["F"]["fixes"]
    assert [check(with_fix(study, fix))["functions"]["F"]["passed"] for fix in fixes] == [True] * max(len(fixes), 1)


@pytest.mark.parametrize(("beta", "target", "is_voted"), [("2 %", "5e-4", False), ("10 %", "SIL 3", True)])
def test_no_advice_assumes_a_beta_that_costs_another_function_its_pass(check, beta, target, is_voted):
    """G has a PFD of about 8.8e-3·β + 1e-4, so it misses 5e-4 with the 10 % that a new vote of F would state."""
    pair = "name: s, channels: [PT-1, PT-2]"
    study = f"""
    devices: {{d: {{lambda_du: 2000 FIT, mttr: 0 h, proof_test: 1 year}}}}
    equipment: {{PT-1: {{device: d}}, PT-2: {{device: d}}}}
    functions:
      F: {{mode: low demand, target: SIL 2, subsystems: [{{{pair}, voting: 2oo2}}]}}
      G: {{mode: low demand, target: {target}, subsystems: [{{{pair}, voting: 1oo2, beta: {beta}}}]}}
    """
    found = check(study)["functions"]["F"]
    assert any("vote" in each for each in found["advice"]) is is_voted
    assert {check(with_fix(study, fix))["passed"] for fix in found["fixes"]} == {True}


@pytest.mark.parametrize("last", ["{function: B}", "{pfd: 4e-3}"])
def test_no_advice_states_a_cause_for_names_that_a_path_takes_as_independent(check, last):
    """With β = 10 % the risk would be 0.1 · 0.1 · 4.4e-3 a year."""
    barrier = "{function: A}" if "function" in last else "{name: relief, pfd: 0.01}"
    text = f"""
        devices: {{XA: &valve {{lambda_du: 1000 FIT, proof_test: 1 year, mttr: 8 h}}, XB: *valve}}
        functions:
          A: {{mode: low demand, subsystems: [{{name: v, device: XA}}]}}
          B: {{mode: low demand, subsystems: [{{name: v, device: XB}}]}}
          G: {{mode: low demand, target: SIL 3, subsystems: [{{name: v, voting: 2oo2, channels: [XA, XB]}}]}}
        hazards: {{H: {{threats: [{{name: t, rate: 0.1 /year, barriers: [{barrier}]}}], protection: {last}}}}}
    """
    failing = check(text)["functions"]["G"]
    assert any("1oo2" in each for each in failing["advice"]) is ("pfd" in last)
    for fix in failing["fixes"]:
        assert check(with_fix(text, fix))["hazards"]["H"]["passed"] is True
