"""The longest mission of a path's trees need not be the worst for its layers together."""

from tests.sections.hazards.paths import X, threat, trip
from tests.support import near

STAGGERED = """<opsa-mef><define-fault-tree name="plant">
<define-gate name="a"><or><basic-event name="diesel"/><basic-event name="pump"/></or></define-gate></define-fault-tree>
<define-fault-tree name="other">
<define-gate name="b"><or><basic-event name="diesel"/><basic-event name="fan"/></or></define-gate></define-fault-tree>
<model-data><define-basic-event name="diesel"><periodic-test><float value="1e-7"/><float value="8760"/>
<float value="4380"/><system-mission-time/></periodic-test></define-basic-event>
<define-basic-event name="pump"><float value="1e-5"/></define-basic-event>
<define-basic-event name="fan"><float value="1e-5"/></define-basic-event></model-data></opsa-mef>"""


def test_an_event_that_two_trees_share_counts_over_their_stated_mission(hazard, tmp_path):
    """Tested after half a year and a year later, its mean age is (1/8 + 1/2)/1.5 years. Over two years it is less."""
    (model := tmp_path / "model.xml").write_text(STAGGERED)
    trees = ", ".join(f"{top}: {{file: {model.name}, top: {top}, mission_time: 18 months}}" for top in "ab")
    found = hazard(threat("{tree: a}, {tree: b}"), more=f"trees: {{{trees}}}")
    assert found.risk == near(0.1 * X * 5 / 12, 1e-3)


def test_a_tree_that_is_renewed_when_a_trip_is_tested_stays_so_beside_a_longer_mission(hazard):
    """Over four years the tree is 4X·u and the pair (4X·u)². The mean of u³ is 1/4."""
    trees = """trees:
      a: {gates: {g: {or: [disc]}}, events: {disc: {rate: 1e-7 /h}}, mission_time: 4 years}
      b: {gates: {g: {or: [dike]}}, events: {dike: {probability: 0.1}}, mission_time: 5 years}"""
    pair = trip("voting: 1oo2, beta: 0, channels: [PT-1, PT-2], proof_test: 4 years")
    found = hazard(threat("{tree: a}, {tree: b}, {function: F}"), d="lambda_du: 1000 FIT", more=trees, F=pair)
    assert found.risk == near(0.1 * 0.1 * 4 * X * (40 * X) ** 2 / 4, 0.04)
