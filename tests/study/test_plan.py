"""The test plan. The best plan is found here by trying every combination on closed forms."""

import json
import math
from itertools import product

import numpy as np
import openpyxl
import pytest

import silcase
from silcase.methods.planning import branching
from silcase.methods.planning.relaxation import Relaxed
from tests.support import near

MONTH = 730
RATES = {"PT-1": 300e-9, "PT-2": 450e-9, "XV-1": 1200e-9, "XV-2": 900e-9}


def study(rest, **keys):
    """`keys` are further ones for a tag, by its name without the hyphen."""
    devices = "".join(
        f"  kind {tag}: {{lambda_du: {rate} /h, mttr: 0 h, proof_test: 1 year}}\n" for tag, rate in RATES.items()
    )
    tags = "".join(f"  {tag}: {{device: kind {tag}, {keys.get(tag.replace('-', ''), '')}}}  # {tag}\n" for tag in RATES)
    return f"devices:\n{devices}equipment:\n{tags.replace(', }', '}')}{rest}"


def function(*parts, keys=""):
    subsystems = [f"{{name: s{n}, {each if ':' in each else f'device: {each}'}}}" for n, each in enumerate(parts)]
    return f"{{mode: low demand, {keys} subsystems: [{', '.join(subsystems)}]}}"


ONE_TRIP = f"functions: {{F: {function('PT-1', 'XV-1', keys='target: 5e-3,')}}}"


def months(plan):
    return {tag: hours / MONTH for tag, hours in plan.intervals.items()}


def mean(tag, months):
    return RATES[tag] * months * MONTH / 2


def together(one, first, other, second):
    """The mean of the product of two sawtooths that start on one day."""
    return mean(one, first) * mean(other, second) * (1 + math.gcd(first, second) ** 2 / (3 * first * second))


def cheapest(costs, holds, longest):
    combinations = product(*(range(1, each + 1) for each in longest))
    return min(sum(12 * c / m for c, m in zip(costs, each, strict=True)) for each in combinations if holds(*each))


def cost_of(plan, costs):
    return sum(12 * cost / months(plan)[tag] for tag, cost in costs.items())


@pytest.mark.parametrize("cost", [1, 3, 20, 0.1])
def test_two_trips_that_share_a_valve_get_the_cheapest_whole_months(load, cost):
    trips = f"F: {function('PT-1', 'XV-1', keys='target: 5e-3,')}, G: {function('PT-2', 'XV-1', keys='target: 7e-3,')}"
    plan = silcase.plan(load(study(f"functions: {{{trips}}}", XV1=f"test_cost: {cost}")))

    def holds(first, second, valve):
        return mean("PT-1", first) + mean("XV-1", valve) <= 5e-3 and mean("PT-2", second) + mean("XV-1", valve) <= 7e-3

    best = cheapest([1, 1, cost], holds, [46, 43, 12])
    assert plan.passed
    assert best * 0.999 <= cost_of(plan, {"PT-1": 1, "PT-2": 1, "XV-1": cost}) <= best * 1.02
    assert 0.85 * plan.cost_per_year < plan.least_cost <= best + 1


@pytest.mark.parametrize(("limit", "cost"), [(2e-6, 1), (4e-6, 5), (1e-5, 1)])
def test_layers_of_a_hazard_are_planned_with_the_days_on_which_their_tests_meet(load, limit, cost):
    threat = "{name: t, rate: 0.1 /year, barriers: [{function: F}, {function: G}]}"
    rest = f"functions: {{F: {function('PT-1', 'XV-1')}, G: {function('XV-2')}}}\n"
    rest += f"hazards: {{H: {{tolerable_risk: {limit} /year, threats: [{threat}]}}}}"
    plan = silcase.plan(load(study(rest, XV1=f"test_cost: {cost}")))

    def holds(sensor, valve, other):
        return 0.1 * (together("PT-1", sensor, "XV-2", other) + together("XV-1", valve, "XV-2", other)) <= limit * 1.02

    assert plan.passed
    assert holds(*(round(months(plan)[tag]) for tag in ("PT-1", "XV-1", "XV-2")))
    best = cheapest([1, cost, 1], holds, [50, 30, 45])
    assert cost_of(plan, {"PT-1": 1, "XV-1": cost, "XV-2": 1}) <= best * 1.02


def test_a_population_is_kept_where_each_of_its_hazards_alone_would_allow_more(load):
    hazards = ", ".join(
        f"H{name}: {{population: crew, threats: [{{name: t, rate: 0.01 /year, barriers: [{{function: {name}}}]}}]}}"
        for name in "FG"
    )
    rest = f"functions: {{F: {function('XV-1')}, G: {function('XV-2')}}}\npopulations: {{crew: {{exposed: staff}}}}\n"
    plan = silcase.plan(load(study(f"{rest}hazards: {{{hazards}}}")))
    best = cheapest([1, 1], lambda a, b: 0.01 * (mean("XV-1", a) + mean("XV-2", b)) <= 1e-4, [30, 30])
    assert (plan.passed, cost_of(plan, {"XV-1": 1, "XV-2": 1})) == (True, near(best, 0.02))


@pytest.mark.parametrize(
    ("keys", "valve", "sensor"),
    [
        ("test_intervals: [3 months, 9 months, 3 years]", 9, 9),
        ("longest_test_interval: 4 months", 4, 29),
        ("test_intervals: 10 weeks", 1680 / MONTH, 36),
        ("mission: 5 months, proof_test: 5 months", 5, 25),
    ],
)
def test_a_tag_keeps_to_the_intervals_that_it_allows(load, keys, valve, sensor):
    """The sensor gets what is left: (5e-3 − λ·T/2 of the valve)/(λ/2)."""
    found = months(silcase.plan(load(study(ONE_TRIP, XV1=keys))))
    assert (found["XV-1"], found["PT-1"]) == (near(valve), sensor)


def test_a_long_outage_makes_tests_rarer_and_not_more_frequent(load):
    """λ·T/2 + 24 h/T ≤ 3.9e-3 holds only from 12 to 23 months."""
    rest = f"functions: {{F: {function('PT-1', keys='target: 3.9e-3,')}}}"
    plan = silcase.plan(load(study(rest, PT1="test_duration: 24 h, proof_test: 2 months")))
    longest = max(m for m in range(1, 99) if mean("PT-1", m) + 24 / (m * MONTH) <= 3.9e-3)
    assert (plan.passed, months(plan)["PT-1"]) == (True, longest)


def test_no_interval_grows_where_no_requirement_shows_that_to_be_safe(load):
    rest = f"F: {function('PT-1', 'XV-1', keys='target: SIL 1,')}, G: {function('PT-2', 'XV-1')}"
    plan = silcase.plan(load(study(f"functions: {{{rest}}}")))
    assert months(plan) == {"PT-1": 240, "PT-2": 12, "XV-1": 12, "XV-2": 12}


def test_what_no_test_can_fix_fails_the_plan_and_keeps_its_intervals(run, tmp_path):
    rest = f"F: {function('PT-1', keys='target: 1e-6,')}, G: {function('PT-2', keys='target: 5e-3,')}"
    (path := tmp_path / "s.yaml").write_text("format: 1\n" + study(f"functions: {{{rest}}}"))
    status, printed, _ = run("plan", path, "--json")
    found = json.loads(printed)
    assert (status, found["passed"], found["not_passed"]) == (1, False, ["functions.F"])
    assert (found["intervals"]["PT-1"], found["intervals"]["PT-2"]) == (12 * MONTH, 30 * MONTH)


def test_a_plan_raises_no_question_that_withholds_a_pass(load):
    """Past 2 months, 1000 · λT/2 would demand G more than once a year."""
    rest = f"functions: {{F: {function('XV-1', keys='accepted: {demand-mode: So it is.},')}, "
    rest += f"G: {function('pfd: 1e-3', keys='target: SIL 2,')}}}\n"
    rest += "hazards: {H: {tolerable_risk: 0.5 /year, protection: {function: G}, "
    rest += "threats: [{name: t, rate: 1000 /year, barriers: [{function: F}]}]}}"
    plan = silcase.plan(load(study(rest, XV1="proof_test: 1 month")))
    assert (plan.passed, months(plan)["XV-1"]) == (True, 2)


def test_tags_in_a_tree_are_planned_and_those_of_one_common_cause_stay_alike(load):
    tree = "gates: {top: {or: [s, both]}, both: {and: [a, b]}}, common_causes: {c: {members: [a, b], beta: 0.1}}, "
    tree += "events: {s: {device: PT-1}, a: {device: XV-1}, b: {device: XV-3}}"
    text = study(f"  XV-3: {{device: kind XV-1, test_cost: 9}}\ntrees: {{t: {{{tree}}}}}\n")
    plan = silcase.plan(load(f"{text}functions: {{F: {function('tree: t', keys='target: 2e-3,')}}}"))
    assert plan.passed
    assert months(plan)["XV-1"] == months(plan)["XV-3"] > months(plan)["PT-1"]


def test_a_tag_counts_in_a_tree_whose_gates_leave_it_out(load):
    """On the worse reading it alone defeats F, beside a constant of 1e-3."""
    tree = "trees: {t: {gates: {g: {or: [a]}}, events: {a: {probability: 1e-3}, s: {device: PT-1}}}}\n"
    rest = f"F: {function('tree: t', keys='target: 5e-3,')}, G: {function('PT-1', keys='target: SIL 1,')}"
    plan = silcase.plan(load(study(f"{tree}functions: {{{rest}}}")))
    assert (plan.passed, months(plan)["PT-1"]) == (True, 36)


def test_an_interval_that_a_subsystem_sets_is_left_alone(load):
    rest = f"functions: {{F: {function('PT-1', 'device: XV-1, proof_test: 3 months', keys='target: 5e-3,')}}}"
    plan = silcase.plan(load(study(rest)))
    assert (months(plan)["PT-1"], "XV-1" in plan.changes) == (33, False)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16"])
def test_a_written_plan_passes_and_changes_only_the_lines_of_its_tags(run, tmp_path, encoding):
    text = "format: 1\n" + study(ONE_TRIP, XV1="Proof Test: 2 years, test_intervals: [7 months, 2 years]")
    (path := tmp_path / "s.yaml").write_text(text, encoding)
    assert run("check", path)[0] == 1
    assert run("plan", path, "--write", "--report", tmp_path / "plan.xlsx")[0] == 0
    assert run("check", path)[0] == 0
    assert [line for line in path.read_text(encoding).splitlines() if line not in text.splitlines()] == [
        "  PT-1: {device: kind PT-1, proof_test: 17 months}  # PT-1",
        "  XV-1: {device: kind XV-1, Proof Test: 7 months, test_intervals: [7 months, 2 years]}  # XV-1",
    ]
    rows = [
        row for sheet in openpyxl.load_workbook(tmp_path / "plan.xlsx") for row in sheet.iter_rows(values_only=True)
    ]
    assert ("XV-1", "kind XV-1", 24, 7) in [row[:4] for row in rows]


def test_a_study_with_no_tags_is_told_how_to_get_a_plan(run, tmp_path):
    (path := tmp_path / "s.yaml").write_text(f"format: 1\nfunctions: {{F: {function('pfd: 1e-3')}}}")
    status, _, told = run("plan", path)
    assert (status, "`equipment`" in told) == (2, True)


def test_a_bound_below_zero_splits_no_interval_that_is_at_its_longest(monkeypatch):
    def unsettled(circuit, factors, costs, bounds, start):
        assert all(bounds[0] <= bounds[1])
        return Relaxed(bounds[1] * (1 + 1e-15), start.prices, -1.0)

    monkeypatch.setattr(branching, "relaxed", unsettled)
    options, one = [np.array([MONTH, 2.0 * MONTH])], np.ones(1)
    assert branching.best_branch(None, one, one, options, Relaxed(one, one, 0.0), 8).bounds[1] == [2 * MONTH]


@pytest.mark.parametrize("line_on", ["hazard", "population"])
def test_a_barrier_is_not_left_to_put_a_trip_in_high_demand_where_another_hazard_cannot_bear_that(load, line_on):
    """The trip is demanded 0.1 + 5·PFD times a year. That is 1 where 1 − (1 − e^−λT)/λT = 0.18, at 112 months."""
    line = "societal: {people: 10, frequency: 3e-5 /year}"
    of_hazard, of_town = (line, "") if line_on == "hazard" else ("", line)
    plan = silcase.plan(
        load(f"""
            devices:
              relief valve: {{lambda_du: 5000 FIT, mttr: 0 h, proof_test: 1 year}}
              valve: {{lambda_du: 100 FIT, mttr: 0 h, proof_test: 6 months}}
            equipment: {{PSV-1: {{device: relief valve}}, XV-2: {{device: valve, test_intervals: [6 months]}}}}
            trees: {{relief: {{gates: {{top: {{or: [stuck]}}}}, events: {{stuck: {{device: PSV-1}}}}}}}}
            functions: {{trip: {function("XV-2")}}}
            populations: {{town: {{exposed: public, tolerable_risk: 1e-4 /year, {of_town}}}}}
            hazards:
              A:
                exposed: staff
                protection: {{function: trip}}
                threats: [{{name: surge, rate: 5 /year, presence: 0.001, barriers: [{{tree: relief}}]}}]
              B:
                population: town
                protection: {{function: trip}}
                threats: [{{name: blockage, rate: 0.1 /year, people: 10}}]
                {of_hazard}
        """)
    )
    assert plan.passed
    assert 100 <= months(plan)["PSV-1"] <= 112
