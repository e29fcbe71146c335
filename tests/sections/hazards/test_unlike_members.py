"""Rules that tell apart the members of a group or a path, each in a study whose members differ."""

from tests.sections.hazards.paths import X, threat, trip
from tests.support import near


def test_the_common_cause_of_a_pair_with_no_redundancy_counts_once_one_member_serves_again(hazard):
    """F fails with either tag. G has PT-1 and one more, so it needs two failures, or its own common cause.

    With β = 100 % in F, PT-1 fails by that cause as well as by itself, and so twice as often.
    """
    pair, other = "voting: 2oo2, beta: 100 %, channels: [PT-1, PT-2]", "voting: 1oo2, beta: 0, channels: [PT-1, PT-3]"
    assert hazard(threat("FG"), F=trip(pair), G=trip(other)).risk == near(0.1 * 2 * X**2 / 3, 0.01)


def test_one_layer_that_the_cause_strikes_has_its_outage_at_its_mean(hazard):
    """With PT-1 failed, PT-2 is out for 24 h a year and hidden failures add λT/2."""
    pair = "voting: 1oo2, beta: 0, channels: [PT-1, PT-2], test_duration: 24 h"
    risk = hazard(threat("F", "fails: [PT-1],"), F=trip(pair)).risk
    assert risk == near(0.1 * (24 / 8760 + X / 2), 0.01)


NAMED = """
devices:
  PT-101: {{lambda_du: 100 FIT, mttr: 0 h, proof_test: 1 year}}
  {second}: {{lambda_du: 300 FIT, mttr: 0 h, proof_test: 1 year}}
functions: {{{functions}}}
hazards: {{H: {{tolerable_risk: {tolerable} /year, threats: [{threat}]}}}}
"""


def worse_risk(check, **keys):
    [question] = check(NAMED.format(**keys))["hazards"]["H"]["questions"]
    return question["worse"]


def test_a_threat_that_names_both_unlike_channels_defeats_their_group(check):
    """Of like channels, a name would stand for only one."""
    pair = trip("voting: 1oo2, beta: 0, channels: [PT-101, PT-102]")
    cause = threat("F", name="PT-101 and PT-102 freeze")
    assert worse_risk(check, second="PT-102", functions=f"F: {pair}", tolerable=1e-2, threat=cause) == near(0.1)
