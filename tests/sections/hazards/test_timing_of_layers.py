"""When the layers of a path are renewed, and how their peaks meet."""

import pytest

from silcase.sections.hazards.together import met_by
from tests.sections.hazards.paths import threat, trip
from tests.support import near

HIGH, LAST = "mode: high demand", "protection: {function: P},"
DIKE = "b: {gates: {g: {or: [dike]}}, events: {dike: {probability: 0.1}}, mission_time: %s h}"
FIXED = "trees: {%s}" % (DIKE % 8760)
BOUGHT = "name: bought, pfh: 1e-8 /h"


@pytest.mark.parametrize(
    ("stated", "cycle", "life"), [(35040, 43800, 35040), (26280, 17520, 35040), (730, 730, 730)], ids=str
)
def test_a_tree_is_renewed_with_a_trip_by_its_stated_mission_or_by_whole_cycles(hazard, stated, cycle, life):
    """Over that life the tree is 0.001·u and the pair (0.01·u)². The mean of u³ is 1/4."""
    events = f"disc: {{rate: {0.001 / life} /h}}, pin: {{device: e, proof_test: {cycle} h}}"
    tree = f"a: {{gates: {{g: {{or: [disc, pin]}}}}, events: {{{events}}}, mission_time: {stated} h}}"
    pair = trip(f"voting: 1oo2, beta: 0, channels: [PT-1, PT-2], proof_test: {life} h")
    layers, trees = threat("{tree: a}, {tree: b}, {function: F}"), f"trees: {{{tree}, {DIKE % (1.25 * life)}}}"
    found = hazard(layers, d=f"lambda_du: {0.01 / life} /h", e="lambda_du: 1e-12 /h", more=trees, F=pair)
    assert found.risk == near(0.1 * 0.1 * 0.001 * 0.01**2 / 4, 0.02)


def test_a_struck_protection_is_renewed_by_the_rarest_test_of_its_tags(hazard):
    last = trip("PT-1", "device: PT-2, proof_test: 4 years", BOUGHT, keys=HIGH)
    (path,) = hazard(threat("", "fails: [PT-1],"), keys=LAST, P=last).defences.paths
    assert path.protection.renewal == 4 * 8760


def test_a_barrier_with_an_untested_part_has_no_renewal(hazard):
    (path,) = hazard(threat("F"), F=trip("PT-1", "name: bought, pfd: 0.01")).defences.paths
    assert path.barriers[0].renewal is None


def test_a_constant_has_no_peak_and_does_not_flatten_the_sawtooth_beside_it(hazard):
    found = hazard(threat("{tree: b}, {function: F}"), more=FIXED, F=trip("PT-1", "name: bought, pfd: 0.01"))
    assert [each.sharpest_peak for each in found.defences.paths[0].barriers] == near([1, 2], 1e-3)


@pytest.mark.parametrize(("part", "factor"), [("XV-1", 4 / 3), (BOUGHT, 1)])
def test_a_tested_barrier_beside_a_constant_one_peaks_with_the_protection_if_that_is_tested(hazard, part, factor):
    """The mean of u² is 4/3 of the squared mean of u."""
    layers = threat("{tree: b}, {function: F}")
    defences = hazard(layers, keys=LAST, more=FIXED, F=trip("PT-1"), P=trip(part, keys=HIGH)).defences
    (path,) = defences.paths
    assert met_by(path.protection, path.barriers, (), defences) == near(factor, 1e-3)
