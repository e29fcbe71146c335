import pytest

import silcase
from tests.support import example, near

LINK = "links: {net: {standard: EN 50159, %s}}\n"


def test_the_open_link_gives_the_figures_of_the_railway_paper():
    rates = example("line-block").links["vpn"].rates
    assert (rates.failure_rate, rates.mtbf) == near((1.03e-4, 9712), 1e-3)
    assert rates.rate == near(2**-32 / 9712, 1e-4)
    assert rates.dangerous_probability == near(2 / 3600 * 1e-3 / 9712, 1e-4)


def test_two_compared_channels_fail_at_the_product_of_their_rates_and_the_sum_of_their_times():
    part = example("line-block").functions["line-block"].subsystems["controller"]
    assert part.figure == near(1e-4 * 5e-5 * (6 + 32) / 3600)


@pytest.mark.parametrize(("length", "residual"), [(64, 2**-16), (512, 5.489e-4)])
def test_the_exact_residual_error_counts_only_where_it_is_worse(check, length, residual):
    link = check(LINK % f"crc: 0x14eab, length: {length} bit, failure_rate: 1e-4 /h")["links"]["net"]
    assert link["rate"] == near(1e-4 * residual, 1e-3)


def test_a_railway_link_is_judged_on_the_thr_bands_and_warns_of_attack(check):
    function = "functions: {F: {mode: continuous, target: SIL 4, links: net, subsystems: [{name: s, pfh: 0 /h}]}}"
    result = check(LINK % "crc_bits: 16, failure_rate: 1e-4 /h" + function)
    assert result["functions"]["F"]["sil_by"]["communication"] == 4
    assert "attacker" in result["warnings"][0]


@pytest.mark.parametrize(
    ("keys", "cause"),
    [
        ("crc_bits: 32", "needs one of `equipment`"),
        ("failure_rate: 1 FIT, crc: CRC-32", "`length` is missing"),
        ("failure_rate: 1 FIT, crc: CRC-32, length: 64 bit, crc_bits: 16", "not the CRC's width"),
        ("failure_rate: 1 FIT, crc_bits: 32, messages: 1 /s", "no meaning"),
        ("failure_rate: 1 FIT, crc_bits: 32, replaces: net", "loop"),
        ("failure_rate: 1 FIT, crc_bits: 32, replaces: cable", "no link named"),
    ],
)
def test_a_faulty_railway_link_is_refused_with_its_cause(errors, keys, cause):
    assert cause in errors(LINK % keys)


def over_an_outage(
    link="outage: 16 s, critical_share: 1e-3", function="mode: continuous, target: SIL 4", part="pfh: 0 /h"
):
    keys = f"{function}, process_safety_time: 3 s, links: net, subsystems: [{{name: s, response_time: 1 s, {part}}}]"
    return LINK % f"network: closed, crc_bits: 48, failure_rate: 1e-4 /h, {link}" + f"functions: {{F: {{{keys}}}}}\n"


@pytest.mark.parametrize(
    ("keys", "worse"),
    [
        ("outage: 16 s, critical_share: 1e-3", 1e-7),
        ("outage: 2 s", 1e-4),
        ("outage: 1.9 s", None),
        ("outage: 16 s, critical_share: 0", None),
        ("outage: 16 s, critical_share: 9e-5", None),
    ],
)
def test_critical_failures_may_defeat_a_function_that_cannot_wait_for_the_end_of_an_outage(load, keys, worse):
    found = silcase.assess(load(over_an_outage(keys))).functions["F"]
    assert {each.code: each.worse.value for each in found.questions} == ({"outage": near(worse, 1e-3)} if worse else {})
    assert found.passed is (None if worse else True)


@pytest.mark.parametrize(("outage", "passed"), [("9 h", True), ("11 h", None)])
def test_in_low_demand_an_outage_counts_for_as_long_as_it_lasts(check, outage, passed):
    """1e-4 /h for 10 h is the limit of SIL 3."""
    study = over_an_outage(f"outage: {outage}", "mode: low demand, target: SIL 3", "pfd: 1e-6, proof_test: 1 year")
    assert check(study)["functions"]["F"]["passed"] is passed


@pytest.mark.parametrize(("outage", "passed"), [("2 s", True), ("8 h", True), ("10 h", None)])
def test_in_low_demand_an_outage_counts_if_no_process_safety_time_is_given(check, outage, passed):
    """1e-4 /h for 9 h, beside a PFD of 1e-4, is the limit of SIL 3."""
    study = over_an_outage(f"outage: {outage}", "mode: low demand, target: SIL 3", "pfd: 1e-4, proof_test: 1 year")
    found = check(study.replace("process_safety_time: 3 s, ", ""))["functions"]["F"]
    assert (found["passed"], [each["code"] for each in found["questions"]]) == (passed, [] if passed else ["outage"])


def test_a_long_outage_carries_through_to_a_hazard(check):
    hazard = (
        "hazards: {H: {tolerable_risk: 1e-4 /year, threats: [{name: t, rate: 0.1 /year, barriers: [{function: F}]}]}}"
    )
    for outage, passed in (("9 h", True), ("11 h", None)):
        study = over_an_outage(f"outage: {outage}", "mode: low demand", "pfd: 1e-6, proof_test: 1 year")
        assert check(study + hazard)["hazards"]["H"]["passed"] is passed
