"""A shutdown that can turn dangerous, however seldom, must not thin out the figure of a Markov graph."""

import pytest

from tests.support import near


def computer(more, negation="12 h", mission="mission: 25 years"):
    """Two compared channels. While they run, their hazard rate is 2·λ²·negation."""
    return f"""
    functions:
      f:
        mode: continuous
        target: 1e-9 /h
        subsystems:
          - name: computer
            {mission}
            markov:
              states: [ok, faulty, shutdown, latent, hazard]
              dangerous: hazard
              transitions: [
                {{from: ok, to: faulty, rate: 2e-5 /h}}, {{from: faulty, to: shutdown, time: {negation}}},
                {{from: faulty, to: hazard, rate: 1e-5 /h}}, {{from: latent, to: hazard, rate: 1e-9 /h}}, {more}]
    """


LEAK = "{from: shutdown, to: hazard, rate: 1e-11 /h}"


@pytest.mark.parametrize(
    "study",
    [
        computer(LEAK),
        computer("{from: shutdown, to: latent, rate: 1e-7 /h}"),
        computer(LEAK + ", {from: hazard, to: ok, time: 24 h}", mission=""),
        computer(LEAK + ", {from: shutdown, to: ok, time: 20 years}"),
    ],
    ids=["never repaired", "by two faults", "in the long run", "slowly repaired"],
)
def test_time_in_a_shutdown_that_seldom_fails_earns_no_pass(check, study):
    found = check(study)["functions"]["f"]
    assert found["pfh"] < 1e-9 < 2 * 1e-5**2 * 12
    assert found["passed"] is None
    assert "restart" in [each["code"] for each in found["questions"]]


def test_a_sound_computer_with_such_a_shutdown_passes(check):
    found = check(computer(LEAK + ", {from: shutdown, to: ok, time: 30 days}", "1 h"))["functions"]["f"]
    assert found["passed"]
    assert found["pfh"] == near(2 * 1e-5**2 * 1, 0.02)
