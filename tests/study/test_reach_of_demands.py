"""A test plan must judge each item whose verdict an interval can move, also by the demands that it lets through."""

import pytest

from silcase.sections.case import Case, Settings
from silcase.study.planning.judge import often_demanded, verdicts_on

STUDY = """
functions:
  first: &f {{mode: low demand, subsystems: [{{name: s, pfd: 0.1}}]}}
  last: *f
  beside: *f
hazards:
  A: {{protection: {{function: last}}, threats: [{{name: t, rate: {rate} /year, barriers: [{{function: first}}]}}]}}
  B: {{protection: {{function: beside}}, threats: [{{name: t, rate: 1e-3 /year, barriers: [{{function: last}}]}}]}}
"""


@pytest.mark.parametrize(("rate", "often"), [(0.9, []), (1.1, ["first", "last"])])
def test_only_a_function_with_over_one_demand_a_year_can_have_its_mode_doubted(load, rate, often):
    assert sorted(name for _, name in often_demanded(load(STUDY.format(rate=rate)))) == often


@pytest.mark.parametrize(("often", "reached"), [((), "first A last"), (("last",), "first A last B beside")])
def test_such_a_function_passes_the_doubt_on_to_its_other_hazards(load, often, reached):
    case = Case(load(STUDY.format(rate=5)), Settings())
    found = verdicts_on(case, ("functions", "first"), [("functions", name) for name in often])
    assert sorted(name for _, name in found) == sorted(reached.split())
