"""How many faults defeat a subsystem, and whether one interval may be advised for it."""

import pytest

import silcase
from silcase.core.sil import Mode
from silcase.sections.functions.limits import required_tolerance
from silcase.sections.functions.section import FUNCTIONS
from silcase.sections.functions.tree_builder import TreeBuilder
from tests.sections.hazards.paths import study, threat, trip
from tests.support import near


@pytest.fixture
def part(load):
    def loaded(keys, gates="g: {or: [a]}", events="a: {device: d}", **devices):
        more = f"trees: {{t: {{gates: {{{gates}}}, events: {{{events}}}}}}}" * ("tree" in keys)
        return load(study(threat("F"), more=more, F=trip(keys), **devices)).sections[FUNCTIONS]["F"].subsystems[0]

    return loaded


@pytest.mark.parametrize(
    ("first", "second", "takes_one"),
    [
        ("device: d", "rate: 1 FIT, proof_test: 59 months", True),
        ("device: d", "rate: 1 FIT, proof_test: 5 years", False),
        ("rate: 1 FIT, proof_test: 1 year", "rate: 1 FIT, proof_test: 5 years", False),
        ("rate: 1 FIT, proof_test: 5 years", "rate: 2 FIT, proof_test: 5 years", True),
        ("device: d", "device: e, proof_test: 10 years", True),
        ("probability: 0.1", "probability: 0.2", False),
    ],
)
def test_a_tree_takes_one_interval_unless_a_bare_rate_waits_five_years_and_others_less(part, first, second, takes_one):
    assert part("tree: t", "g: {or: [a, b]}", f"a: {{{first}}}, b: {{{second}}}").takes_one_interval is takes_one


@pytest.mark.parametrize(
    ("gates", "devices", "faults", "power"),
    [
        ("g: {or: [a, b, c]}", "ddd", 1, 1),
        ("g: {atleast: 2, of: [a, b, c]}", "ddd", 2, 2),
        ("g: {and: [a, b, c]}", "dde", 3, 2),
        ("g: {and: [a, b, c]}", "de-", 2, 1),
        ("g: {or: [a, h]}, h: {and: [b, c]}", "dee", 2, 1),
        ("g: {and: [a, b, c]}", "---", 1, 1),
    ],
)
def test_a_rate_stands_in_a_tree_to_the_power_of_its_redundant_uses(part, gates, devices, faults, power):
    laws = ("probability: 0.1" if each == "-" else f"device: {each}" for each in devices)
    found = part("tree: t", gates, ", ".join(f"{name}: {{{law}}}" for name, law in zip("abc", laws, strict=True)))
    assert (found.most_faults, found.power_of(part("d").devices[0])) == (faults, power)


@pytest.mark.parametrize(("claim", "faults"), [("", 1), (", hft: 0", 1), (", hft: 1", 2)])
def test_one_fault_more_than_its_tolerance_defeats_a_suppliers_subsystem(part, claim, faults):
    assert part(f"pfd: 1e-3{claim}").most_faults == faults


@pytest.mark.parametrize(("gate", "hft"), [("and", 1), ("or", 0)])
def test_a_claimed_tolerance_falls_only_to_a_single_point_before_the_tree_is_solved(part, gate, hft):
    assert part("tree: t, hft: 1", f"g: {{{gate}: [a, b]}}", "a: {device: d}, b: {device: e}").hft == hft


def test_tests_begin_at_most_as_often_as_the_shortest_outage_allows(part):
    """Channels that never fail are out for 1 + 4 h of a year."""
    out = {name: f"lambda_du: 1e-15 /h, test_duration: {hours} h" for name, hours in (("d", 1), ("e", 4))}
    assert part("voting: 2oo2, channels: [d, e]", **out).rate_of_test_onsets == near(5 / 8760, 1e-3)


def test_with_no_redundancy_each_test_counts_once_however_long_it_lasts(part):
    out = {name: f"lambda_du: 1e-15 /h, test_duration: {hours} h" for name, hours in (("d", 1), ("e", 4))}
    found = part("voting: 2oo2, channels: [d, e]", **out).with_test_onsets()
    assert sum(each.calculate(Mode.HIGH_DEMAND).value for each in found) == near(2 / 8760, 1e-3)


def test_a_missing_safe_failure_fraction_is_taken_at_its_best(load):
    """Type B with no fault tolerance needs 99 % for SIL 3: table 3 of IEC 61508-2."""
    text = study(threat("F"), F=trip("pfd: 5e-4, type: B, hft: 0", keys="mode: low demand, target: SIL 3"))
    found = silcase.assess(load(text)).functions["F"]
    assert (found.passed, required_tolerance(found.function.subsystems[0], found.function, 3)) == (True, 0)


def test_a_device_is_one_event_of_a_tree_with_its_detected_and_undetected_failures(part):
    builder = TreeBuilder(Mode.LOW_DEMAND)
    draft = part("d", d="lambda_du: 100 FIT, lambda_dd: 900 FIT").failure(builder, 1.0, "s")
    builder._of_draft(draft, "top")
    assert len(builder.events) == 1


def test_a_tree_that_claims_no_tolerance_has_none_stated(part):
    assert part("tree: t").hft is None


def test_a_shorter_interval_is_advised_once_for_a_single_subsystem(check):
    found = check(study(threat("F"), F=trip("d", keys="mode: low demand, target: 3e-4")))["functions"]["F"]
    assert sum("proof-test" in each["text"] for each in found["fixes"]) == 1
