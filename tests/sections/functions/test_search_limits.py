"""What bounds the search for an interval, a coverage or a fix: other items, worse readings and the ends of a ladder."""

import pytest

import silcase
from silcase.core.errors import LimitError
from silcase.sections.functions.kinds.voted import subsystem as voted
from tests.support import with_fix

MONTH, YEAR = 730, 8760
PLAIN = "lambda_du: 1e-6 /h, proof_test: 1 month"


def study(device=PLAIN, parts="device: d", keys="target: SIL 2", others="", more="", mode="low demand"):
    return f"""
devices:
  d: {{mttr: 0 h, {device}}}
  e: {{lambda_du: 100 FIT, mttr: 0 h, proof_test: 1 year}}
  monthly: {{lambda_du: 100 FIT, mttr: 0 h, proof_test: 1 month}}
functions: {{F: {{mode: {mode}, subsystems: [{{name: s, {parts}}}], {keys}}}, {others}}}
{more}
"""


def other(name, *devices):
    parts = ", ".join(f"{{name: {name}{place}, device: {each}}}" for place, each in enumerate(devices))
    return f"{name}: {{mode: low demand, subsystems: [{parts}]}},"


def hazard(name, tolerable, *layers):
    barriers = ", ".join(each if ":" in each else f"{{function: {each}}}" for each in layers)
    threat = f"{{name: cause, rate: 0.1 /year, barriers: [{barriers}]}}"
    return f"{name}: {{model: frequency, tolerable_risk: {tolerable:.6e} /year, threats: [{threat}]}}"


@pytest.fixture
def function(load):
    return lambda *arguments, **keys: silcase.assess(load(study(*arguments, **keys))).functions["F"]


def advice(found):
    return " | ".join(each.text for each in found.advice)


@pytest.mark.parametrize(
    ("parts", "loop", "factor"),
    [
        ("device: d", (), 1),
        ("device: d}, {name: t, pfd: 1e-12", (), 1),
        ("device: d", ("{name: BPCS loop, pfd: 0.01}",), 0.1),
    ],
    ids=["alone", "beside a constant part", "on a worse reading"],
)
def test_the_longest_interval_stops_below_one_that_falls_on_the_tests_of_another_layer(function, parts, loop, factor):
    """Beside yearly tests, T months count as T + gcd(T, 12)²/36. So 15 count as 15.25, but 12 as 16."""
    tolerable = factor * 0.1 * 15.5 * (1e-7 * MONTH / 2) * (1e-7 * YEAR / 2)
    more = f"hazards: {{{hazard('H', tolerable, 'F', 'G', *loop)}, {hazard('lax', 1e-3, 'F', 'J')}}}"
    others = other("G", "e") + other("J", *["monthly"] * 3)
    found = function("lambda_du: 100 FIT, proof_test: 1 month", parts, "target: SIL 1", others, more)
    assert found.longest_proof_test == 11 * MONTH


@pytest.mark.parametrize(("layers", "lowest"), [(("F", "G"), None), (("F", "J"), 0.0), (("F",), 0.0)])
def test_no_coverage_is_given_only_where_one_hazard_rests_on_a_tag_through_two_functions(function, layers, lowest):
    more = f"equipment: {{A: {{device: e}}, B: {{device: e}}}}\nhazards: {{{hazard('H', 0.01, *layers)}}}"
    found = function(parts="device: A", keys="", others=other("G", "A", "B") + other("J", "monthly"), more=more)
    assert found.lowest_test_coverage == lowest


@pytest.mark.parametrize("percent", [1, 50])
def test_the_markov_method_finds_the_lowest_coverage(function, percent):
    """λ·(c·1 year + (1 − c)·20 years)/2 meets the target at half a per cent less."""
    share = (percent - 0.5) / 100
    target = 1e-8 * YEAR * (share + 20 * (1 - share)) / 2
    found = function("lambda_du: 10 FIT, proof_test: 1 year", keys=f"method: markov, target: {target:.6e}")
    assert found.lowest_test_coverage == percent / 100


@pytest.mark.parametrize(
    ("device", "parts", "keys", "longest"),
    [
        (PLAIN, "device: d", "method: simplified, target: 4.38e-3", YEAR),
        ("lambda_du: 1 FIT, proof_test: 1 year", "device: d", "method: markov, target: SIL 2", 30 * YEAR),
        # With β = 10 %, x = λT gives 0.05·x + 0.27·x², which reaches 1e-3 at 24.9 months.
        (PLAIN, "voting: 1oo2, device: d, beta: 0.1 %", "target: SIL 3", 24 * MONTH),
        # 0.005·x + 0.243·x³ reaches 1e-4 at 26.9 months.
        (PLAIN, "voting: 1oo3, device: d, beta: 1 %", "target: SIL 4", 26 * MONTH),
    ],
    ids=["exactly at the target", "the first rung", "on the worse reading", "at SIL 4"],
)
def test_the_longest_interval(function, device, parts, keys, longest):
    assert function(device, parts, keys).longest_proof_test == longest


def test_a_tag_limits_the_interval_of_the_subsystems_beside_it(function):
    more = "equipment: {A: {device: e, longest_test_interval: 2 years}}"
    assert function(parts="device: monthly}, {name: t, device: A", more=more).longest_proof_test == 2 * YEAR


def test_no_interval_is_given_where_a_hazard_needs_a_shorter_one_than_a_day(function):
    """Its own target allows 100 h, and the hazard 10 h."""
    more = f"hazards: {{{hazard('H', 0.1 * 5e-4, 'F')}}}"
    found = function("lambda_du: 1e-4 /h, proof_test: 1 h", keys="target: 5e-3", more=more)
    assert (found.passed, found.longest_proof_test) == (True, None)


@pytest.mark.parametrize("method", ["worst", "markov"])
def test_the_longest_interval_is_one_at_which_the_markov_model_can_be_solved(function, monkeypatch, method):
    solved = voted._markov_figures

    def up_to_a_year(groups, on_demand):
        def is_large(group):
            return group.devices[0].lambda_dd and group.devices[0].upkeep.proof_test > YEAR

        pairs = zip(groups, solved(groups, on_demand), strict=True)
        return [LimitError("too many states") if is_large(group) else figure for group, figure in pairs]

    monkeypatch.setattr(voted, "_markov_figures", up_to_a_year)
    parts = "voting: 1oo2, beta: 0, device: d}, {name: t, device: monthly"
    found = function(f"{PLAIN}, lambda_dd: 1 FIT", parts, f"method: {method}, target: SIL 1", mode="high demand")
    assert found.longest_proof_test == YEAR


def test_advice_may_test_again_soon_after_a_long_test_ends(function):
    """The outages add 100 h·λ = 1e-3. The common cause adds 8.4e-5 at one week, and twice that at two."""
    device = "lambda_du: 1e-5 /h, proof_test: 1 year, test_duration: 100 h"
    found = function(device, "voting: 1oo2, beta: 10 %, device: d", "target: 1.1e-3")
    assert "proof-test s every 7 days" in advice(found)


def test_advice_keeps_above_the_rarest_partial_test(load):
    """Two months would do."""
    text = """
    devices:
      a: &a {lambda_du: 1e-6 /h, mttr: 0 h, proof_test: 1 year, partial_test: {interval: 1 month, coverage: 1 %}}
      b: {<<: *a, partial_test: {interval: 3 months, coverage: 1 %}}
    functions: {F: {mode: low demand, target: 1.5e-3, subsystems: [{name: s, channels: [[a, b]]}]}}
    """
    assert "proof-test" not in advice(silcase.assess(load(text)).functions["F"])


@pytest.mark.parametrize(
    ("parts", "keys", "more"),
    [
        ("device: d", "method: markov,", ""),
        ("tree: t", "", "trees: {t: {gates: {g: {or: [a]}}, events: {a: {device: d}}}}"),
    ],
)
def test_no_interval_is_advised_where_a_day_is_too_long(function, parts, keys, more):
    found = function("lambda_du: 1e-4 /h, proof_test: 1 month", parts, f"{keys} target: 1.05e-3", more=more)
    assert (found.passed, "proof-test" in advice(found)) == (False, False)


def test_one_interval_is_advised_for_a_tree_and_a_group_together(function):
    """(1e-5 + 1e-7)·T/2 stays below 1e-3 up to 198 h."""
    more = "trees: {t: {gates: {g: {or: [a]}}, events: {a: {device: e}}}}"
    found = function(
        "lambda_du: 1e-5 /h, proof_test: 1 year", "device: d}, {name: t, tree: t", "target: SIL 3", more=more
    )
    assert "proof-test s, t every 7 days" in advice(found)


def test_the_voting_that_is_advised_meets_the_architecture_too(check):
    """A type A device with no safe failures needs a fault tolerance of 2 for SIL 3, whatever its figure."""
    text = study(
        "lambda_du: 10 FIT, proof_test: 1 year, type: A", "voting: 1oo2, beta: 1 %, device: d", "target: SIL 3"
    )
    [fix] = check(text)["functions"]["F"]["fixes"]
    assert "vote s 1oo3" in fix["text"]
    assert check(with_fix(text, fix))["functions"]["F"]["passed"]


def test_the_markov_method_advises_a_voting_that_the_equations_would_refuse(function):
    """With λT = 0.5, 1oo2 has a PFD of 0.058, and 0.083 by the equations."""
    device = f"lambda_du: {0.5 / YEAR:.6e} /h, proof_test: 1 year"
    assert "vote s 1oo2" in advice(function(device, "device: d", "method: markov, target: 0.08"))


def test_a_lower_beta_is_advised_with_the_factor_for_the_voting(function):
    """2oo3 gives (λT)² + 2·β·λT/2, with λT = 7.3e-4: below 8e-6 from β = 1 %."""
    parts = "voting: 2oo3, device: d, beta: 10 %, beta_model: pds"
    assert "lower β of s to 1 %" in advice(function(parts=parts, keys="target: 1.1e-5"))


@pytest.mark.parametrize(("target", "is_advised"), [(1.1e-5, True), (9e-6, False)])
def test_a_better_supplier_is_sought_over_three_further_decades(function, target, is_advised):
    assert ("use equipment" in advice(function(parts="pfd: 5e-2", keys=f"target: {target:.1e}"))) is is_advised


def test_no_coverage_is_advised_for_a_tag_that_another_subsystem_tests_less_well(function):
    more = "equipment: {A: {device: d}, B: {device: e}}"
    parts = "device: A}, {name: t, voting: 1oo2, beta: 0, channels: [A, B]"
    found = function(f"{PLAIN}, test_coverage: 60 %, mission: 20 years", parts, more=more)
    assert (found.passed, "coverage of s" in advice(found)) == (False, False)


def test_no_interval_makes_up_for_diagnostics_that_come_too_late(function):
    device = "lambda_du: 100 FIT, lambda_dd: 5e-6 /h, diagnostic_interval: 1 day, proof_test: 1 year"
    found = function(device, mode="continuous")
    assert (found.passed, "proof-test" in advice(found)) == (False, False)


def test_the_capability_that_is_advised_reaches_the_target(function):
    assert "capability of 3 or more" in advice(function(f"{PLAIN}, sc: 1", keys="target: SIL 3"))


@pytest.mark.parametrize(
    ("parts", "covers"),
    [
        ("voting: 1oo2, beta: 10 %, channels: [e, monthly]", ()),
        ("voting: 1oo4, beta: 10 %, channels: [d, d, e, monthly]", ()),
        ("voting: 1oo2, beta: 10 %, channels: [e, monthly]}, {name: t, device: e", ("t",)),
        ("voting: 1oo2, beta: 10 %, channels: [e, monthly]}, {name: t, channels: [[d, d2]]", ("t",)),
        ("device: A}, {name: t, device: d", ("t",)),
    ],
)
def test_the_longest_interval_leaves_out_a_group_whose_cause_or_tag_reaches_a_path(load, parts, covers):
    more = f"equipment: {{A: {{device: d2}}}}\nhazards: {{{hazard('H', 1e-3, 'G', 'J')}}}"
    text = study(parts=parts, others=other("G", "e", "A") + other("J", "monthly"), more=more)
    text = text.replace("  e:", "  d2: {lambda_du: 1 FIT, mttr: 0 h, proof_test: 1 year}\n  e:")
    assert silcase.assess(load(text)).functions["F"].interval_covers == covers
