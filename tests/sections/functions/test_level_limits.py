"""The level that each criterion allows, and the figures that follow from a function's own."""

import pytest

import silcase
from tests.support import near

FIELDBUS = "crc: CRC-8/SMBUS, length: 16 bit, addressing: explicit, masquerading_devices: 0, messages: 1e-9 /h"
LINKS = f"""
links:
  bus: {{{FIELDBUS}, sequence_bits: 1, window: 1, storing_elements: 1, stale_rate: 4e-9 /h}}
  rail: {{standard: EN 50159, network: closed, crc_bits: 1, failure_rate: 4e-9 /h, accepted: {{crc: It holds.}}}}
"""
"""Each has a rate of 2e-9 /h: SIL 2 by the 1 % rule, and SIL 4 on the THR bands."""


@pytest.fixture
def function(load):
    def assessed(*parts, keys="", mode="low demand", more=""):
        subsystems = ", ".join(f"{{name: s{place}, {each}}}" for place, each in enumerate(parts))
        text = f"{more}\nfunctions: {{F: {{{keys} mode: {mode}, subsystems: [{subsystems}]}}}}"
        return silcase.assess(load(text)).functions["F"]

    return assessed


def test_the_weakest_subsystem_sets_the_architectural_limit(function):
    found = function("pfd: 1e-6, hft: 0, sff: 95 %, type: A", "pfd: 1e-6, hft: 0, sff: 70 %, type: B")
    assert (found.sil, found.limited_by, found.limits["architecture"].gap) == (1, "architecture", None)
    assert [found.level_of(part) for part in found.subsystems.values()] == [3, 1]


@pytest.mark.parametrize(
    ("route", "claims", "level", "assessed"),
    [
        ("1H", "hft: 0, sff: 70 %, type: B", 1, True),
        ("1H", "hft: 0, sff: 70 %", 2, False),
        ("1H", "hft: 0, type: B", 3, False),
        ("1H", "hft: 1, type: B", None, False),
        ("1H", "hft: 1, sff: 95 %", 4, False),
        ("1H", "sff: 50 %, type: B", 2, False),
        ("1H", "sff: 95 %, type: B", None, False),
        ("2H", "hft: 1, type: A", 3, True),
        ("2H", "hft: 1, type: B", 3, False),
        ("2H", "hft: 1, type: B, sff: 50 %", 0, True),
        ("61511", "hft: 0", 2, True),
        ("61511", "hft: 2", 4, True),
        ("61511", "type: A", None, False),
    ],
)
def test_missing_data_counts_at_its_best_and_is_listed(function, route, claims, level, assessed):
    limit = function(f"pfd: 1e-6, {claims}", keys=f"route: {route},").limits["architecture"]
    assert (limit.sil, limit.gap is None) == (level, assessed)


def test_a_subsystem_alone_allows_the_least_of_its_figure_and_its_capability(function):
    found = function("pfd: 2e-3, sc: 3", "pfd: 1e-6, sc: 3", "pfd: 1e-6")
    assert [found.level_of(part) for part in found.subsystems.values()] == [2, 3, 4]
    assert (found.sil, found.limited_by, found.sil_without_security) == (2, "probability", 2)


@pytest.mark.parametrize(
    ("claims", "keys", "needed"),
    [
        ("type: B, sff: 70 %", "target: SIL 1,", 0),
        ("type: B, sff: 70 %", "target: SIL 2,", 1),
        ("type: B, sff: 70 %", "target: SIL 3,", 2),
        ("type: B, sff: 70 %", "target: SIL 4,", None),
        ("type: B", "target: SIL 3,", 0),
        ("type: B, sff: 70 %", "target: SIL 2, security: {category: II, level: low},", 2),
        ("type: B, sff: 50 %", "target: 0.5, security: {category: II, level: low},", 0),
        ("type: B, sff: 70 %", "", None),
    ],
)
def test_the_required_fault_tolerance_is_the_least_that_allows_the_target(function, claims, keys, needed):
    found = function(f"pfd: 1e-6, {claims}", keys=keys)
    assert found.required_hft(found.subsystems["s0"]) == needed


def test_the_weakest_device_of_a_channel_sets_the_required_fault_tolerance(function):
    rates = "lambda_du: 3 FIT, lambda_s: 7 FIT, mttr: 0 h, proof_test: 1 year"
    devices = f"devices: {{a: {{type: A, {rates}}}, b: {{type: B, {rates}}}}}"
    found = function("voting: 1oo1, channels: [[a, b]]", keys="target: SIL 2,", more=devices)
    assert found.required_hft(found.subsystems["s0"]) == 1


@pytest.mark.parametrize(
    ("times", "level", "passed", "margin"),
    [
        (("1 s", "8 s"), 4, True, 5),
        (("2 s", "8 s"), 0, False, None),
        (("1 s", "null"), None, None, 5),
        (("11 s", "null"), 0, False, None),
        (("null", "null"), None, True, 5),
    ],
)
def test_a_function_must_respond_within_the_process_safety_time(function, times, level, passed, margin):
    parts = [f"pfd: 1e-5, response_time: {time}" for time in times]
    found = function(*parts, keys="target: SIL 4, process_safety_time: 10 s,")
    assert (found.limits["response"].sil, found.passed, found.is_too_slow) == (level, passed, level == 0)
    assert found.margin == (margin and near(margin))
    assert found.response_time == (None if "null" in times else near(sum(int(each[:-2]) for each in times) / 3600))


def test_without_a_process_safety_time_no_response_time_is_missed(function):
    assert function("pfd: 1e-5, response_time: 1 s", "pfd: 1e-5", keys="target: SIL 2,").passed is True


def test_a_function_that_is_too_slow_fails_without_a_target(function):
    found = function("pfd: 1e-5, response_time: 11 s", keys="process_safety_time: 10 s,")
    assert (found.has_requirement, found.passed, found.allowance) == (True, False, 0)


@pytest.mark.parametrize(("links", "level"), [("[bus]", 2), ("[rail]", 4), ("[bus, rail]", 2)])
def test_each_link_is_judged_by_its_own_rule_and_the_worst_counts(function, links, level):
    found = function("pfh: 1e-9 /h", keys=f"target: SIL 3, links: {links},", mode="continuous", more=LINKS)
    limit = found.limits["communication"]
    assert (limit.sil, limit.gap, found.passed) == (level, None, level > 2)


def test_a_link_has_its_share_of_the_figure_by_either_method(function):
    found = function("pfh: 6e-9 /h", keys="links: [rail],", mode="continuous", more=LINKS)
    assert [found.figure, found.figure_by("simplified"), found.figure_by("markov")] == near([8e-9] * 3)
    assert (found.share(found.links_figure), found.share(6e-9)) == near((0.25, 0.75))
    assert (found.pfd, found.risk_reduction) == (None, None)
    assert "75 % of it comes from s0" in str(found.limits["probability"].reason)


def test_a_link_adds_its_rate_over_half_the_longest_interval_to_a_pfd(function):
    parts = "pfd: 1e-5, proof_test: 100 h", "pfd: 1e-5, proof_test: 10000 h"
    found = function(*parts, keys="links: [rail],", more=LINKS)
    assert (found.pfd, found.pfh, found.risk_reduction) == (near(3e-5), None, near(1 / 3e-5))


def test_spurious_trips_add_up_and_change_no_verdict(function):
    parts = "pfd: 1e-5, spurious_rate: 1e-5 /h", "pfd: 1e-5, spurious_rate: 3e-5 /h"
    for most, warned in (("3.9e-5", 1), ("4.1e-5", 0)):
        found = function(*parts, keys=f"target: SIL 2, requirements: {{tolerable_spurious_rate: {most} /h}},")
        assert (found.spurious_rate, found.spurious_mttf) == near((4e-5, 25000))
        assert (found.passed, len(found.warnings), found.unknown) == (True, warned, [])
    found = function(parts[0], "pfd: 1e-5", keys="requirements: {tolerable_spurious_rate: 1e-6 /h},")
    assert (found.spurious_rate, found.spurious_mttf, len(found.unknown), found.warnings) == (None, None, 1, ())


@pytest.mark.parametrize(
    ("parts", "keys", "allowance"),
    [
        (["pfd: 2e-3"], "target: SIL 4,", 1e-4),
        (["pfd: 2e-3, sc: 2"], "target: SIL 3,", 0),
        (["pfd: 2e-3, sc: 3"], "target: SIL 3,", 1e-3),
        (["pfd: 2e-3, hft: 0", "pfd: 1e-5"], "target: SIL 4,", 0),
        (["pfd: 2e-3"], "target: SIL 2, security: {category: II, level: low},", 1e-3),
        (["pfd: 2e-3"], "target: SIL 4, security: {category: II, level: low},", 0),
        (["pfd: 2e-3"], "target: 0.5, security: {category: II, level: low},", 0.5),
    ],
)
def test_no_figure_is_enough_where_another_limit_stops_the_function(function, parts, keys, allowance):
    assert function(*parts, keys=keys).allowance == allowance


def test_security_limits_a_function_only_where_it_costs_a_level(function):
    lost = function("pfd: 2e-4", keys="target: SIL 3, security: {category: II, level: low},")
    kept = function("pfd: 2e-3", keys="target: SIL 3, security: {category: II, level: high},")
    assert (lost.sil, lost.sil_without_security, lost.limited_by, lost.passed) == (2, 3, "security", False)
    assert (kept.sil, kept.limited_by, kept.passed) == (2, "probability", False)
    assert [each.code for each in (*lost.shortfalls, *kept.shortfalls)] == ["security", "probability"]


def test_a_capability_below_the_target_fails_a_good_figure_whatever_its_security(function):
    found = function("pfd: 2e-5, sc: 3", "pfd: 2e-5, sc: 2", keys="target: SIL 3, security: {category: I},")
    assert (found.sil, found.passed, [each.code for each in found.shortfalls]) == (2, False, ["systematic"])
