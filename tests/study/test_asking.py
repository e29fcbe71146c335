"""Where a question stands, and which figure it gives."""

import silcase
from tests.support import near


def study(target, first="2e-6 FIT", second="1 FIT", keys=""):
    return f"""
    devices: {{a: {{lambda_du: {first}}}, b: {{lambda_du: {second}}}}}
    functions:
      F: {{{keys} mode: high demand, target: {target}, subsystems: [{{name: s, device: a}}, {{name: t, device: b}}]}}
    """


def test_a_question_names_the_item_that_has_the_point(load):
    (question,) = silcase.assess(load(study("SIL 2"))).functions["F"].questions
    assert (question.owner, question.withholds, question.with_others) == (("functions", "F"), True, False)
    assert question.worse.value == near(2e-6 + 1e-9)


def test_a_point_that_no_pass_depends_on_is_only_a_warning(check):
    passing, asked = check(study("SIL 1")), check(study("SIL 2"))
    answered = check(study("SIL 1", keys="accepted: {unit: It is meant.},"))
    assert (passing["passed"], passing["functions"]["F"]["questions"], len(passing["warnings"])) == (True, [], 1)
    assert asked["warnings"] == answered["warnings"] == []


def test_a_failure_as_written_gets_no_question(check):
    found = check(study("SIL 2", second="2000 FIT"))["functions"]["F"]
    assert (found["passed"], found["questions"]) == (False, [])


def test_a_question_also_stands_on_its_owner_but_withholds_no_verdict_there(load):
    """The worse reading gives 4.4e-3, which is still SIL 2. The hazard allows 2e-3."""
    text = """
    devices: {a: {lambda_du: 1e-6 FIT, mttr: 0 h, proof_test: 1 year}}
    functions:
      F: {mode: low demand, target: SIL 2, subsystems: [{name: s, device: a}]}
    hazards:
      H: {tolerable_risk: 2e-4 /year, threats: [{name: t, rate: 0.1 /year, barriers: [{function: F}]}]}
    """
    result = silcase.assess(load(text))
    (own,), (above,) = result.functions["F"].questions, result.hazards["H"].questions
    assert (result.functions["F"].passed, result.hazards["H"].passed, result.passed) == (True, None, None)
    assert (own.code, own.withholds, own.with_others, above.owner) == ("unit", False, False, ("functions", "F"))
    assert (own.worse.value, above.worse.value) == (near(4.38e-3), near(4.38e-4))
    assert [key for key, _ in result.open_questions] == [("hazards", "H")]


def test_an_item_whose_own_verdict_waits_is_asked_only_once(check):
    text = """
    devices: {a: {lambda_du: 1e-6 FIT, mttr: 0 h, proof_test: 1 year}}
    functions:
      F: {mode: low demand, subsystems: [{name: s, device: a}]}
    hazards:
      H: {tolerable_risk: 2e-4 /year, protection: {function: F}, threats: [{name: t, rate: 0.1 /year}]}
    """
    assert [each["code"] for each in check(text)["functions"]["F"]["questions"]] == ["unit"]


def test_an_owner_that_is_asked_about_one_point_still_shows_another_that_a_hazard_waits_for(check):
    """The trip needs a supply for its own target. The hazard is also lost if the rate was meant per hour."""
    text = """
    devices: {a: {lambda_du: 1e-6 FIT, mttr: 0 h, proof_test: 1 year}}
    functions:
      F: {mode: low demand, target: SIL 2, requirements: {to_trip: energise}, subsystems: [{name: s, device: a}]}
    hazards:
      H: {tolerable_risk: 2e-4 /year, threats: [{name: t, rate: 0.1 /year, barriers: [{function: F}]}]}
    """
    assert [each["code"] for each in check(text)["functions"]["F"]["questions"]] == ["supply", "unit"]
