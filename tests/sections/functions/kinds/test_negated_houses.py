"""A negated house event only chooses a configuration, so the tree still gives a PFH."""

import pytest

from tests.support import near


def cooling(bypass, running="{not: [bypass]}", b="{rate: 3e-6 /h, proof_test: 1 year}"):
    return f"""
    trees:
      cooling:
        gates:
          top: {{or: [normal, bypassed]}}
          normal: {{and: [running, b]}}
          running: {running}
          bypassed: {{and: [bypass, a]}}
        events: {{bypass: {{house: {bypass}}}, a: {{rate: 2e-6 /h, proof_test: 1 year}}, b: {b}}}
    functions:
      f: {{mode: high demand, target: SIL 1, subsystems: [{{name: all, tree: cooling}}]}}
    """


@pytest.mark.parametrize(("bypass", "rate"), [("true", 2e-6), ("false", 3e-6)])
def test_the_pfh_is_the_rate_of_the_chosen_branch(check, bypass, rate):
    found = check(cooling(bypass))["functions"]["f"]
    assert (found["pfh"], found["passed"]) == (near(rate, 1e-6), True)


def test_an_event_with_no_rate_is_refused_only_where_the_switch_lets_it_through(check, errors):
    assert check(cooling("true", b="{probability: 0.1}"))["functions"]["f"]["pfh"] == near(2e-6, 1e-6)
    assert "events with no rate" in errors(cooling("false", b="{probability: 0.1}"))


@pytest.mark.parametrize("running", ["{not: [a]}", "{xor: [bypass, a]}"])
def test_a_negated_basic_event_still_gives_no_pfh(errors, running):
    assert "has a negation" in errors(cooling("false", running))
