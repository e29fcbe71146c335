import math

import pytest
from hypothesis import given
from hypothesis import strategies as st

from tests.support import example, near

FUNCTION = "functions:\n  F: {mode: %s, subsystems: [{name: s, %s}], security: {category: III, eal: %d}}\n"


def hazard(threat, protection="{function: F}", name="H"):
    return f"  {name}: {{threats: [{{name: t, {threat}}}], protection: {protection}}}\n"


def study(*hazards, figure="pfd: 2e-4", mode="low demand", eal=5):
    return FUNCTION % (mode, figure, eal) + "hazards:\n" + "".join(hazards)


def test_the_metro_door_gives_the_figures_of_belov():
    hazards = example("metro-door").hazards
    one, two = hazards["one-channel"], hazards["two-channels"]
    assert (one.required_pfd, one.protection_pfd, two.protection_pfd) == near((4.29e-5, 0.27, 5.4e-8), 3e-3)
    assert (one.required_sil, one.passed, two.passed) == (4, False, True)


def test_a_function_inherits_its_strictest_requirement(check):
    result = check(study(hazard("rate: 1e-3 /year"), hazard("rate: 0.1 /year", name="G")))["functions"]["F"]
    assert (result["target_sil"], result["target_pfd"], result["passed"]) == (3, near(1e-4), False)


def test_security_holds_the_credit_to_the_best_edge_of_the_level_left(check):
    result = check(study(hazard("rate: 0.02 /year"), eal=3))
    assert (result["hazards"]["H"]["protection_pfd"], result["hazards"]["H"]["passed"]) == (1e-3, False)


def test_no_function_passes_a_demand_beyond_sil_4(check):
    result = check(study(hazard("rate: 2 /year"), figure="pfd: 1e-9"))
    assert (result["hazards"]["H"]["required_sil"], result["functions"]["F"]["passed"]) == (None, False)
    assert "no single function" in str(result["warnings"])
    assert "2 times a year" in str(result["warnings"])


def test_a_high_demand_protection_counts_each_failure_that_a_demand_meets(check):
    """With no time to renewal g = 1, so the risk is PFH·8760·presence."""
    result = check(study(hazard("rate: 3 /year, presence: 0.1"), figure="pfh: 5e-9 /h", mode="high demand"))
    assert result["hazards"]["H"]["risk"] == near(0.1 * 5e-9 * 8760)
    assert result["functions"]["F"]["target_pfh"] == near(1e-5 / 0.1 / 8760)
    asked = [(each["code"], each["worse"]) for each in result["hazards"]["H"]["questions"]]
    assert (result["passed"], asked) == (None, [("unnoticed-demand", near(5e-9 * 8760))])


@pytest.mark.parametrize(("years", "paper_is_worse"), [(1, True), (20, False)])
def test_a_high_demand_protection_takes_the_worse_of_two_forms(check, years, paper_is_worse):
    figure = f"pfh: 5e-9 /h, proof_test: {years} years"
    result = check(study(hazard("rate: 0.5 /year, presence: 0.1"), figure=figure, mode="high demand"))
    by_belov, met = 1 - math.exp(-0.5), 1 - (1 - math.exp(-0.5 * years)) / (0.5 * years)
    assert (by_belov > met) is paper_is_worse
    assert result["hazards"]["H"]["risk"] == near(max(by_belov, met) * 5e-9 * 8760 * 0.1)


def test_no_single_layer_is_credited_with_better_than_sil_4(check):
    result = check(study(hazard("rate: 1 /year, barriers: [{name: b, pfd: 1e-9}]", "{pfd: 0}")))
    assert result["hazards"]["H"]["risk"] == near(1e-5 * 1e-5)


def test_a_function_on_one_path_twice_is_credited_once(check):
    result = check(study(hazard("rate: 0.1 /year, barriers: [{function: F}]")))
    assert result["hazards"]["H"]["risk"] == near(0.1 * 2e-4)
    assert "credited twice" in result["warnings"][0]


def test_two_functions_that_share_a_device_are_warned_of_where_no_pass_depends_on_it(check):
    result = check("""
        devices: {XV: {lambda_du: 1e-6 /h, mttr: 8 h, proof_test: 1 year}}
        functions: {A: &f {mode: low demand, subsystems: [{name: s, device: XV}]}, B: *f}
        hazards: {H: {threats: [{name: t, rate: 1e-4 /year, barriers: [{function: A}]}], protection: {function: B}}}
    """)
    assert result["passed"] is True
    assert "XV is credited twice" in result["warnings"][0]


def test_the_fn_curve_sums_the_larger_accidents(check):
    result = check("""
        hazards:
          H:
            threats: [{name: a, rate: 4e-6 /year, people: 2}, {name: b, rate: 1e-6 /year, people: 20}]
            societal: {people: 10, frequency: 3.9e-6 /year, slope: -2}
    """)["hazards"]["H"]
    assert [point["frequency"] for point in result["fn_curve"]] == near([5e-6, 1e-6])
    assert (result["loss_of_life"], result["region"], result["passed"]) == (near(2.8e-5), "tolerable", False)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (study(hazard("rate: 1 /year", "{function: G}")), "study.yaml:5:"),
        (study(hazard("rate: 1 /year, presence: 1.5")), "`1.5` is not a fraction"),
        (study(hazard("rate: 1 /year", "{rate: 1 FIT, channels: 2}")), "`detection` is missing"),
        (study(hazard("rate: 1 /year", "{pfd: 0.1, function: F}")), "cannot stand beside"),
        (study(hazard("rate: 1 /year, barriers: [{function: F}]"), figure="pfh: 1 FIT", mode="continuous"), "no PFD"),
    ],
)
def test_a_faulty_hazard_is_refused_with_its_cause(errors, text, cause):
    assert cause in errors(text)


WHOLE = """
devices: {{d: {{lambda_du: {du} /h, mttr: 8 h, proof_test: {interval} h}}}}
links: {{net: {{standard: EN 50159, crc_bits: 16, failure_rate: {link} /h}}}}
functions:
  F: {{mode: {mode}, links: net, security: {{category: III, eal: {eal}}}, subsystems: [{{name: s, {part}}}]}}
hazards:
  H:
    model: {model}
    tolerable_risk: {tolerable} /year
    societal: {{people: 10, frequency: 1e-5 /year}}
    threats:
      - {{name: t, rate: {rate} /year, barriers: [{{name: b, pfd: {barrier}}}], presence: {presence}, people: {people}}}
    protection: {{function: F}}
"""
LADDERS = {
    "du": [1e-9, 1e-8, 1e-7, 1e-6],
    "interval": [100, 1000, 10000],
    "link": [1e-6, 1e-4, 1e-2],
    "eal": [5, 3, 1],
    "tolerable": [1e-4, 1e-5, 1e-7],
    "rate": [1e-3, 0.1, 5],
    "barrier": [0, 0.01, 0.1, 1],
    "presence": [0.1, 1],
    "people": [1, 30],
}


@given(
    st.fixed_dictionaries({key: st.integers(0, len(ladder) - 2) for key, ladder in LADDERS.items()}),
    st.sets(st.sampled_from(sorted(LADDERS)), min_size=1),
    st.sampled_from(["frequency", "probability"]),
    st.sampled_from(["low demand", "high demand"]),
    st.sampled_from(["device: d", "device: d, voting: 1oo2, beta: 5 %"]),
)
def test_worsening_any_input_never_improves_a_verdict(check, rungs, worsened, model, mode, part):
    def assessed(moved):
        values = {key: LADDERS[key][rung + (key in moved)] for key, rung in rungs.items()}
        result = check(WHOLE.format(model=model, mode=mode, part=part, **values))
        return result["hazards"]["H"], result["functions"]["F"]

    (hazard_before, function_before), (hazard_after, function_after) = assessed(()), assessed(worsened)
    assert hazard_after["risk"] >= hazard_before["risk"]
    rank = [False, None, True].index
    assert rank(hazard_after["passed"]) <= rank(hazard_before["passed"])
    assert rank(function_after["passed"]) <= rank(function_before["passed"])
    assert function_after["sil"] <= function_before["sil"]
    assert function_after["target_sil"] >= function_before["target_sil"]
