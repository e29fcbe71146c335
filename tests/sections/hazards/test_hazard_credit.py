"""What a hazard credits to its layers, and what it asks of them. Each figure is the product written beside it."""

import math

import pytest

from tests.support import near


def hazard(threats, keys="exposed: public", **functions):
    listed = ", ".join(f"{{name: threat {'abc'[index]}, {each}}}" for index, each in enumerate(threats))
    written = ", ".join(f"{name}: {{{each}}}" for name, each in functions.items())
    return f"hazards: {{H: {{{keys}, threats: [{listed}]}}}}\n" + (f"functions: {{{written}}}\n" if written else "")


def low_demand(name, figure, keys=""):
    return f"mode: low demand, {keys} subsystems: [{{name: {name}, pfd: {figure}}}]"


def codes(item):
    return [each["code"] for each in item["questions"]]


def test_the_risk_is_the_sum_over_threats_of_the_product_of_their_factors(check):
    first = "rate: 0.2 /year, barriers: [{name: b, pfd: 0.1}], conditions: [{name: c, probability: 0.5}], fatality: 0.3"
    result = check(hazard([first, "rate: 0.01 /year, presence: 0.1"], "protection: {pfd: 2e-3}"))
    found = result["hazards"]["H"]
    assert [each["unprotected_risk"] for each in found["threats"].values()] == near([3e-3, 1e-3])
    assert [each["risk"] for each in found["threats"].values()] == near([6e-6, 2e-6])
    assert (found["required_pfd"], found["risk_reduction"], found["risk"]) == near((2.5e-3, 400, 8e-6))
    assert (found["required_sil"], found["required_pfh"], found["protection_pfd"]) == (2, None, 2e-3)
    assert (found["passed"], found["societal_passed"], result["not_assessed"], result["warnings"]) == (
        True,
        None,
        [],
        [],
    )


def test_with_no_protection_the_risk_is_the_unprotected_risk(check):
    found = check(hazard(["rate: 1e-3 /year"]))["hazards"]["H"]
    assert (found["risk"], found["protection_pfd"], found["passed"]) == (near(1e-3), None, False)


@pytest.mark.parametrize(("sc", "credit"), [(1, 1e-2), (2, 1e-3), (3, 1e-4), (4, 1e-5)])
def test_a_function_earns_no_more_than_the_best_edge_of_its_level(check, sc, credit):
    text = hazard(["rate: 0.1 /year, barriers: [{function: F}]"], F=low_demand("s", f"1e-7, sc: {sc}"))
    result = check(text)
    assert (result["hazards"]["H"]["risk"], result["functions"]["F"]["target_sil"]) == (near(0.1 * credit), None)


def test_a_function_that_is_two_barriers_of_one_threat_counts_once(check):
    result = check(hazard(["rate: 0.1 /year, barriers: [{function: F}, {function: F}]"], F=low_demand("s", 0.02)))
    assert result["hazards"]["H"]["risk"] == near(0.1 * 0.02)
    assert "counts only once" in str(result["warnings"])


@pytest.mark.parametrize(("pfd", "warned"), [(1e-5, False), (9.9e-6, True)])
def test_a_stated_pfd_beyond_sil_4_is_raised_with_a_warning(check, pfd, warned):
    result = check(hazard([f"rate: 0.1 /year, barriers: [{{name: b, pfd: {pfd}}}]"]))
    assert (result["hazards"]["H"]["risk"], bool(result["warnings"])) == (near(1e-6), warned)


def test_a_demand_beyond_sil_4_sets_a_target_that_leaves_no_margin(check):
    text = hazard(["rate: 0.5 /year"], "tolerable_risk: 1e-6 /year, protection: {function: F}", F=low_demand("s", 1e-7))
    found = check(text)["functions"]["F"]
    assert (found["target_sil"], found["target_pfd"], found["passed"], found["margin"]) == (4, near(2e-6), False, None)


@pytest.mark.parametrize(("rate", "level"), [(0.05, 3), (1e-6, 0)])
def test_a_protection_inherits_the_band_that_holds_the_required_pfd(check, rate, level):
    result = check(hazard([f"rate: {rate} /year"], "protection: {function: F}", F=low_demand("s", 1.5e-4)))
    assert (result["functions"]["F"]["target_sil"], result["passed"]) == (level, True)


def test_a_high_demand_protection_is_asked_for_the_band_of_its_pfh(check):
    function = "mode: high demand, subsystems: [{name: s, pfh: 2e-8 /h}]"
    keys = "protection: {function: F}, accepted: {unnoticed-demand: Each demand is logged.}"
    found = check(hazard(["rate: 3 /year, presence: 0.02"], keys, F=function))["hazards"]["H"]
    assert (found["required_pfh"], found["protection_pfd"]) == near((1e-5 / 0.02 / 8760, 2e-8 * 8760))
    assert (found["required_sil"], found["passed"]) == (3, True)


@pytest.mark.parametrize(("second", "asked"), [("0.4", []), ("0.41", ["demand-mode"])])
def test_demands_are_summed_over_threats_after_the_barriers_before_the_function(check, second, asked):
    """6 a year · 0.1, and the second threat. What comes after the function stops no demand."""
    threats = [
        "rate: 6 /year, barriers: [{name: b, pfd: 0.1}, {function: F}, {name: c, pfd: 0.01}]",
        f"rate: {second} /year, barriers: [{{function: F}}], conditions: [{{name: d, probability: 0.01}}]",
        "rate: 5 /year, barriers: [{name: e, pfd: 1e-3}]",
    ]
    result = check(hazard(threats, "tolerable_risk: 0.1 /year", F=low_demand("s", 2e-3, "target: SIL 2,")))
    assert codes(result["functions"]["F"]) == asked


def test_a_barrier_that_is_demanded_too_often_earns_only_the_level_of_its_pfh(check):
    """A PFD of 2e-4 over 100 h is a PFH of 4e-6 /h. That is SIL 1, whose best edge is 1e-2."""
    function = low_demand("s", "2e-4, proof_test: 100 h")
    found = check(hazard(["rate: 2 /year, barriers: [{function: F}]"], "tolerable_risk: 1e-3 /year", F=function))
    (question,) = found["hazards"]["H"]["questions"]
    assert (question["code"], question["worse"]) == ("demand-mode", near(2 * 1e-2))


LINE = "societal: {people: 10, frequency: 1e-3 /year, slope: -1}, tolerable_risk: 0.01 /year"


@pytest.mark.parametrize(("few", "many", "passed"), [(4.9e-3, 1e-4, True), (5e-3, 1e-4, False), (1e-3, 1.01e-4, False)])
def test_the_fn_curve_may_touch_its_line_and_cross_it_nowhere(check, few, many, passed):
    """The line allows 5e-3 a year for 2 deaths, and 1e-4 for 100."""
    result = check(hazard([f"rate: {few} /year, people: 2", f"rate: {many} /year, people: 100"], LINE))
    found = result["hazards"]["H"]
    assert (found["societal_passed"], found["passed"], result["not_assessed"]) == (passed, passed, [])


def test_occupancy_replaces_presence_and_fatality_for_the_group_only(check):
    threat = "rate: 1e-3 /year, presence: 0.1, fatality: 0.5, people: 4, occupancy: 0.3"
    found = check(hazard([threat], LINE + ", protection: {pfd: 0.01}"))["hazards"]["H"]
    assert (found["risk"], found["fn_curve"][0]["frequency"], found["loss_of_life"]) == near((5e-7, 3e-6, 1.2e-5))


@pytest.mark.parametrize(("people", "listed"), [(1, False), (2, True)])
def test_several_deaths_with_no_limit_line_leave_the_societal_risk_not_assessed(check, people, listed):
    result = check(hazard(["rate: 2e-10 /h", f"rate: 2e-10 /h, people: {people}"]))
    assert ("societal" in str(result["not_assessed"]), result["passed"]) == (listed, True)


def test_a_frequent_threat_reaches_a_channel_at_most_once_in_its_year(check):
    """After its barrier the threat comes 0.5 times a year, and the channels fail with 2·P1·λ·t."""
    protection = "model: probability, protection: {rate: 1e-4 /h, channels: 2, detection: 1 h}"
    threat = "rate: 50 /year, barriers: [{name: b, pfd: 0.01}]"
    text = hazard([threat], protection).replace("threats:", "accepted: {mission: Renewed yearly.}, threats:")
    question = check(text)["hazards"]["H"]["questions"][0]
    assert question["worse"] == near((1 - math.exp(-0.5)) * 2 * (1 - math.exp(-0.876)) * 1e-4)


@pytest.mark.parametrize(("line", "measure", "worse"), [("1", "risk", 0.5e-4), ("1e-5", "risk", 0.5e-4)])
def test_an_intolerable_worse_reading_is_given_as_a_risk(check, line, measure, worse):
    keys = f"model: probability, societal: {{people: 1, frequency: {line} /year}}"
    (question,) = check(hazard(["rate: 50 /year, barriers: [{name: b, pfd: 1e-3}, {name: c, pfd: 1e-3}]"], keys))[
        "hazards"
    ]["H"]["questions"]
    assert (question["measure"], question["worse"]) == (measure, near(worse))


def test_the_figures_stay_those_of_low_demand_where_a_protection_is_demanded_too_often(check):
    function = low_demand("s", "2e-4, proof_test: 100 h")
    result = check(hazard(["rate: 2 /year"], "tolerable_risk: 1e-3 /year, protection: {function: F}", F=function))
    assert (result["hazards"]["H"]["risk"], result["functions"]["F"]["pfd"]) == near((4e-4, 2e-4))
    assert (codes(result["hazards"]["H"]), codes(result["functions"]["F"])) == (["demand-mode"], ["demand-mode"])
