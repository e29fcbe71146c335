"""The longest interval and the lowest coverage, where a closed form gives each."""

import math

import pytest

import silcase

MONTH = 730


@pytest.fixture
def function(load):
    def assessed(device, target="SIL 2", part="device: d", more="", keys=""):
        text = f"""
        devices:
          d: {{mttr: 0 h, {device}}}
          e: {{lambda_du: 100 FIT, mttr: 0 h, proof_test: 1 year, test_coverage: 1}}
        functions: {{F: {{{keys} mode: low demand, target: {target}, subsystems: [{{name: s, {part}}}]}}}}
        {more}
        """
        return silcase.assess(load(text)).functions["F"]

    return assessed


@pytest.mark.parametrize(
    ("allowed", "longest"),
    [
        (24.5, 24),
        (167, 24),
        (168.5, 168),
        (335, 168),
        (336.5, 336),
        (729, 336),
        (731, MONTH),
        (59.5 * MONTH, 59 * MONTH),
        (65.5 * MONTH, 60 * MONTH),
        (66.5 * MONTH, 66 * MONTH),
        (359 * MONTH, 354 * MONTH),
        (500 * MONTH, 360 * MONTH),
    ],
)
def test_the_intervals_are_a_day_weeks_months_and_then_half_years(function, allowed, longest):
    assert function(f"lambda_du: {0.02 / allowed:.8e} /h, proof_test: 1 h").longest_proof_test == longest


@pytest.mark.parametrize("method", ["worst", "markov"])
def test_the_other_subsystems_use_up_their_part_of_the_target(function, method):
    """1e-6·T/2 < 0.01 − 0.006 up to 10.96 months."""
    found = function(
        "lambda_du: 1e-6 /h, proof_test: 1 month", part="device: d}, {name: t, pfd: 0.006", keys=f"method: {method},"
    )
    assert (found.longest_proof_test, found.interval_covers) == (10 * MONTH, ("s",))


def test_no_interval_is_shorter_than_a_partial_test(function):
    partial = "lambda_du: 1e-6 /h, proof_test: 1 year, partial_test: {interval: 3 months, coverage: 50 %}"
    reached, missed = (" ".join(each.text for each in function(partial, target).advice) for target in (1.1e-3, 1.09e-3))
    assert ("every 3 months" in reached, "every" in missed) == (True, False)


@pytest.mark.parametrize(
    ("keys", "years"),
    [
        ("", 20),
        (", mission: 10 years", 10),
        (", useful_life: 8 years", 8),
        (", mission: 10 years, useful_life: 15 years", 10),
    ],
)
def test_the_lowest_coverage_leaves_the_rest_hidden_for_the_whole_life(function, keys, years):
    """λ·(c·T + (1 − c)·life)/2 may be 1e-3."""
    allowed = 2e-3 / (1e-7 * 8760)
    found = function(f"lambda_du: 100 FIT, proof_test: 1 year{keys}", "SIL 3")
    assert found.lowest_test_coverage == math.ceil(100 * (years - allowed) / (years - 1)) / 100


@pytest.mark.parametrize(("target", "lowest"), [("SIL 2", 0), ("4.39e-4", 1), ("5.3e-4", 0.99)])
def test_the_lowest_coverage_runs_from_none_to_all(function, target, lowest):
    assert function("lambda_du: 100 FIT, proof_test: 1 year", target).lowest_test_coverage == lowest


def test_a_stated_coverage_is_kept_while_the_others_are_lowered(function):
    """The other device keeps its 4.38e-4, which leaves 1e-3."""
    found = function("lambda_du: 100 FIT, proof_test: 1 year", "1.438e-3", "channels: [[d, e]]")
    assert found.lowest_test_coverage == 0.94
    assert function("lambda_du: 100 FIT, proof_test: 1 year", part="device: e").lowest_test_coverage is None


def test_a_failing_function_has_no_room(function):
    found = function("lambda_du: 100 FIT, proof_test: 1 year", "SIL 4")
    assert (found.longest_proof_test, found.interval_covers, found.lowest_test_coverage) == (None, (), None)


@pytest.mark.parametrize("other", ["device: e", "pfd: 4.38e-4, proof_test: 1 year"])
@pytest.mark.parametrize("allowed", [14.2, 15.5, 16.5, 25.5, 27.9, 38.5])
def test_every_interval_below_the_longest_keeps_the_hazard_too(load, other, allowed):
    """Tests every m and 12 months fail together as a lone test every m + gcd(m, 12)²/36 months would."""
    limit = 0.1 * 4.38e-4 * 1e-7 * allowed * MONTH / 2
    result = silcase.assess(
        load(f"""
        devices: {{d: &d {{lambda_du: 100 FIT, mttr: 0 h, proof_test: 1 month}}, e: {{<<: *d, proof_test: 1 year}}}}
        functions:
          F: {{mode: low demand, target: SIL 1, subsystems: [{{name: s, device: d}}]}}
          G: {{mode: low demand, subsystems: [{{name: t, {other}}}]}}
        hazards:
          H:
            tolerable_risk: {limit:.8e} /year
            threats: [{{name: c, rate: 0.1 /year, barriers: [{{function: F}}, {{function: G}}]}}]
        """)
    )
    first_to_fail = next(months for months in range(1, 60) if months + math.gcd(months, 12) ** 2 / 36 > allowed)
    assert result.functions["F"].longest_proof_test == (first_to_fail - 1) * MONTH
