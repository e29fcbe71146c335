"""Within a hazard or a population that fails, a part passes only if it does so on every reading."""

import pytest

import silcase

STUDY = """
functions:
  F: {{mode: low demand, {time} subsystems: [{{name: a, pfd: 0.05, response_time: 1 s}}, {{name: b, pfd: 0.05}}]}}
populations: {{P: {{tolerable_risk: 1e-9 /year, societal: &line {{people: 1, frequency: {limit} /year}}}}}}
hazards:
  H:
    {answer}
    population: P
    societal: *line
    environment: {{tolerable_frequency: {limit} /year}}
    threats: [{{name: t, rate: 2e-6 /year, barriers: [{{function: F}}]}}]
"""


@pytest.mark.parametrize(
    ("limit", "answer", "time", "verdict"),
    [
        (1e-7, "", "", False),
        (1e-4, "", "", None),
        (1e-2, "", "", True),
        (1e-4, "accepted: {unit: It is that rare.}", "", True),
        (1e-2, "", "process_safety_time: 2 s,", None),
    ],
)
def test_a_part_of_a_failure_must_survive_the_open_points(load, tmp_path, limit, answer, time, verdict):
    """The frequency is 2e-7 a year, or 1.75e-3 if the rate was meant per hour. F may also act too late."""
    found = silcase.assess(load(STUDY.format(limit=limit, answer=answer, time=time)))
    hazard, population = (silcase.to_json(found)[key][name] for key, name in (("hazards", "H"), ("populations", "P")))
    assert (hazard["passed"], population["passed"]) == (False, False)
    parts = hazard["societal_passed"], hazard["harms"]["environment"]["passed"], population["societal_passed"]
    assert parts == (verdict,) * 3
    silcase.write_report(found, page := tmp_path / "report.html")
    assert (">PASS<" in page.read_text("utf-8")) is bool(verdict)
