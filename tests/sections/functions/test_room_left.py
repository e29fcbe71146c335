"""The longest test interval and the lowest coverage that keep a pass, and the layer that would gain one."""

import re

import pytest

MONTH = 730


def room(check, rate="100 FIT", upkeep="", target="SIL 3", more=""):
    device = f"devices: {{d: {{lambda_du: {rate}, mttr: 0 h, proof_test: 1 year{upkeep}}}}}"
    function = f"functions: {{F: {{mode: low demand, target: {target}, subsystems: [{{name: s, device: d}}]}}}}"
    return check(f"{device}\n{function}\n{more}")["functions"]["F"]


@pytest.mark.parametrize(
    ("rate", "upkeep", "months"),
    [
        ("100 FIT", "", 27),
        ("46 FIT", "", 59),
        ("45 FIT", "", 60),
        ("40 FIT", "", 66),
        ("1 FIT", "", 360),
        ("1 FIT", ", mission: 10 years", 120),
    ],
)
def test_the_longest_interval_is_the_last_step_below_twice_the_pfd_over_the_rate(check, rate, upkeep, months):
    found = room(check, rate, upkeep)
    assert (found["longest_proof_test"], found["longest_proof_test_covers"]) == (months * MONTH, ["s"])


def test_the_longest_interval_keeps_the_hazard_that_has_the_function_as_a_barrier(check):
    """The hazard needs a PFD of 5e-4, so T ≤ 10,000 h."""
    hazard = "hazards: {H: {threats: [{name: t, rate: 0.02 /year, barriers: [{function: F}]}]}}"
    assert room(check, more=hazard)["longest_proof_test"] == 13 * MONTH


@pytest.mark.parametrize(
    ("rate", "upkeep", "coverage"),
    [("100 FIT", "", 0.94), ("100 FIT", ", mission: 10 years", 0.86), ("10 FIT", "", 0), ("228 FIT", "", 1)],
)
def test_the_lowest_coverage_keeps_the_pfd_below_its_edge(check, rate, upkeep, coverage):
    """λ·(c·T + (1 − c)·mission)/2 < 1e-3, with a mission of 20 years if none is stated."""
    assert room(check, rate, upkeep)["lowest_test_coverage"] == coverage


def test_a_failing_function_has_no_room(check):
    found = room(check, target="SIL 4")
    assert (found["longest_proof_test"], found["lowest_test_coverage"]) == (None, None)


@pytest.mark.parametrize(
    ("keys", "needed"), [("exposed: public", 0.01), ("societal: {people: 1, frequency: 1e-10 /h}", 8.76e-4)]
)
def test_the_advised_layer_is_just_enough_for_the_stricter_limit(check, keys, needed):
    (advice,) = check(f"hazards: {{H: {{{keys}, threats: [{{name: t, rate: 1e-3 /year}}]}}}}")["hazards"]["H"]["advice"]
    assert 0.85 * needed < float(re.search(r"PFD of (\S+)", advice)[1]) <= needed


def before_another(check, rate, keys, last, accepted=""):
    """F, with 100 FIT and SIL 1 for its target, is a barrier before the protection G."""
    return check(f"""
        devices: {{d: {{lambda_du: 100 FIT, mttr: 0 h, proof_test: 1 year}}}}
        functions:
          F: {{{accepted} mode: low demand, target: SIL 1, subsystems: [{{name: s, device: d}}]}}
          G: {{mode: low demand, subsystems: [{{name: last, {last}}}]}}
        hazards:
          H: {{{keys}, protection: {{function: G}},
              threats: [{{name: t, rate: {rate} /year, barriers: [{{function: F}}]}}]}}
    """)["functions"]["F"]


def test_every_interval_below_the_longest_passes_too(check):
    """0.1 · λT/2 · 0.01 ≤ 1e-6 allows 27 months. But at 24 the yearly tests of G fall on its own, which adds 1/6."""
    found = before_another(check, 0.1, "tolerable_risk: 1e-6 /year", "pfd: 0.01, proof_test: 1 year")
    assert found["longest_proof_test"] == 23 * MONTH


def test_the_longest_interval_keeps_a_later_function_in_low_demand(check):
    """2000 · λT/2 ≤ 1, so T ≤ 10,000 h. G would pass in high demand too."""
    accepted = "accepted: {demand-mode: It is so.},"
    found = before_another(check, 2000, "tolerable_risk: 0.5 /year", "pfd: 1e-3, proof_test: 1 year", accepted)
    assert found["longest_proof_test"] == 13 * MONTH


def test_the_lowest_coverage_keeps_the_pass_of_the_protection_where_the_hazard_fails(check):
    """The F-N line fails. G passes while 0.5 · PFD · 0.02 ≤ 1e-5, which is a PFD of 1e-3."""
    found = before_another(check, 0.5, "societal: {people: 1, frequency: 1e-12 /h}", "pfd: 0.02")
    assert found["lowest_test_coverage"] == 0.94


TWO_TAGS = """
devices: {{d: {{lambda_du: {rate} FIT, mttr: 0 h, proof_test: 1 year}}}}
equipment: {{A: {{device: d {first}}}, B: {{device: d {second}}}}}
functions: {{F: {{mode: low demand, target: {target}, subsystems: [{{name: a, device: A}}, {{name: b, device: B}}]}}}}
"""


def test_the_limit_of_one_tag_bounds_the_interval_of_all(check):
    text = TWO_TAGS.format(rate=1, first=", longest_test_interval: 2 years", second="", target="SIL 3")
    assert check(text)["functions"]["F"]["longest_proof_test"] == 24 * MONTH


def test_no_interval_is_advised_that_is_shorter_than_any_partial_test(check):
    """Tests every 4 months would reach 2.5e-4, and those every 6 months do not."""
    partial = ", partial_test: {{interval: {} months, coverage: 1 %}}".format
    found = check(TWO_TAGS.format(rate=80, first=partial(1), second=partial(6), target=2.5e-4))["functions"]["F"]
    moved = [change for fix in found["fixes"] for change in fix["changes"] if change["path"][-1] == "proof_test"]
    assert (found["passed"], moved) == (False, [])


@pytest.mark.parametrize("hours", [336, 168, 24])
def test_the_shortest_intervals_are_two_weeks_one_week_and_a_day(check, hours):
    """The function is tested daily, and its target is just above λT/2 at that interval."""
    text = TWO_TAGS.format(
        rate=10000, first=", proof_test: 24 h", second=", proof_test: 24 h", target=1.001e-5 * hours
    ).replace("low demand,", "low demand, method: simplified, accepted: {method: It is so.},")
    assert check(text)["functions"]["F"]["longest_proof_test"] == hours
