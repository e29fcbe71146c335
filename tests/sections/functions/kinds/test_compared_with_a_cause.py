"""A common cause that the study states for two tags strikes them as compared channels too."""

import pytest


def relays(beta, voted="K-1, K-2"):
    return f"""
    devices:
      relay: {{lambda_d: 2e-6 /h, dc: 90 %, proof_test: 1 year, mttr: 8 h}}
    equipment: {{K-1: &k {{device: relay}}, K-2: *k, K-3: *k}}
    functions:
      stop: {{mode: low demand, subsystems: [{{name: relays, voting: 1oo2, channels: [{voted}], beta: {beta}}}]}}
      hold:
        mode: continuous
        target: SIL 4
        subsystems:
          - name: relays
            compared: [&c {{device: K-1, test_cycle: 1 s, negation: 1 s}}, {{<<: *c, device: K-2}}]
    """


@pytest.mark.parametrize(
    ("study", "passed"),
    [(relays(0.1), None), (relays(0.0033), None), (relays(0.0032), True), (relays(0.1, "K-1, K-3"), True)],
)
def test_compared_tags_pass_only_with_the_cause_that_another_group_states(check, study, passed):
    # λD·λDU·T = 3.5e-9, and β·λD fills the rest of 1e-8 at β = 0.325 %.
    assert check(study)["functions"]["hold"]["passed"] is passed
