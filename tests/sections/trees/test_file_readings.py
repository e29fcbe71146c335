"""No pass rests on the favourable reading of an Open-PSA file."""

from math import exp, sqrt

import pytest

from silcase.core.errors import InputError
from tests.support import near

TIME = "<system-mission-time/>"
FALSE, TRUE = '<bool value="false"/>', '<bool value="true"/>'


def term(given):
    if not isinstance(given, str):
        return f'<float value="{given}"/>'
    return given if given.startswith("<") else f'<parameter name="{given}"/>'


def call(tag, *arguments):
    return f"<{tag}>{''.join(map(term, arguments))}</{tag}>"


def parameter(name, value, unit):
    return f'<define-parameter name="{name}" unit="{unit}">{term(value)}</define-parameter>'


def event(name, law=None):
    return f'<define-basic-event name="{name}">{"" if law is None else term(law)}</define-basic-event>'


def gate(name, kind, *inputs):
    formula = call(kind, *(f'<event name="{each}"/>' for each in inputs))
    return f'<define-gate name="{name}">{formula}</define-gate>'


def alone(law):
    return gate("top", "or", "a") + event("a", law)


@pytest.fixture
def judged(check, tmp_path):
    """The result of a SIL 2 function that is the tree, with the codes of its questions and the tree's own result."""

    def judge(body, keys="", mode="low demand", beside=""):
        tree = f'<define-fault-tree name="tree">{body}</define-fault-tree>'
        (tmp_path / "model.xml").write_text(f"<opsa-mef>{tree}{beside}</opsa-mef>")
        result = check(f"""
            trees: {{t: {{file: model.xml, {keys}}}}}
            functions: {{f: {{mode: {mode}, target: SIL 2, subsystems: [{{name: s, tree: t}}]}}}}
        """)
        found = result["functions"]["f"]
        return {**found, "asked": [each["code"] for each in found["questions"]], "tree": result["trees"]["t"]}

    return judge


PER_YEAR, PER_HOUR = parameter("rate", 0.005, "years-1"), parameter("rate", 5e-7, "hours-1")
IN_YEARS = call("div", TIME, 8760)


@pytest.mark.parametrize(
    ("law", "rate"),
    [
        (call("div", call("mul", "rate", 180), 365, 2), PER_YEAR),
        (call("div", call("mul", "rate", 120), 12, 2), PER_YEAR),
        (call("add", call("div", call("mul", "rate", 180), 730), 1e-4), PER_YEAR),
        (call("exponential", call("div", "rate", 365), 180), PER_YEAR),
        (call("exponential", call("div", "rate", 8000), TIME), PER_YEAR),
        (call("exponential", "rate", call("div", TIME, 1e4)), PER_YEAR),
        (call("exponential", "own", TIME), PER_YEAR + parameter("own", call("div", "rate", 8000), "hours-1")),
        (call("exponential", call("max", call("div", "rate", 8000), 1e-9), TIME), PER_YEAR),
        (
            call("periodic-test", call("div", "rate", 8000), "test", "test", TIME),
            PER_YEAR + parameter("test", 1, "years"),
        ),
        (call("div", call("mul", "rate", 8760), 2e9), parameter("rate", 500, "fit")),
        (call("Weibull", "life", 2, 0, IN_YEARS), parameter("life", 4e5, "hours")),
        (call("Weibull", call("mul", "life", 8000), 2, 0, TIME), parameter("life", 50, "years")),
        (call("periodic-test", "rate", 1, 1, TIME), PER_YEAR),
        (call("GLM", 0, "rate", 4, TIME), PER_YEAR),
        ("rate", PER_HOUR),
        (call("mul", "rate", 0.1), parameter("rate", 500, "fit")),
        (call("periodic-test", "rate", 1, 1, IN_YEARS), PER_HOUR),
        (call("exponential", call("div", "rate", 8760), TIME), PER_HOUR),
        (call("exponential", call("mul", "rate", 1e-9), TIME), PER_HOUR),
        (call("mul", "rate", IN_YEARS), PER_HOUR),
        (call("sub", 1, call("exp", call("neg", call("mul", "rate", IN_YEARS)))), PER_HOUR),
        (call("exponential", "rate", TIME), parameter("rate", call("mul", 5e-7, 1.5), "years-1")),
        (call("exponential", call("mul", "rate", 1e-9), TIME), parameter("rate", 5e-7, "fit")),
        (call("periodic-test", "rate", 8000, 8000, 8760), PER_HOUR),
    ],
)
def test_units_that_suggest_a_higher_probability_are_a_question(judged, law, rate):
    result = judged(alone(law) + rate, "mission_time: 1 year")
    assert (result["passed"], result["asked"]) == (None, ["model-file"])
    assert judged(alone(law) + rate, "mission_time: 1 year, accepted: {model-file: It is meant.}")["passed"]


@pytest.mark.parametrize(
    ("law", "rate"),
    [
        (call("exponential", call("mul", "rate", call("div", 200, 365)), TIME), PER_YEAR),
        (call("exponential", call("mul", "rate", call("div", 2000, 8760)), TIME), PER_YEAR),
        (call("exponential", call("div", "rate", 365), call("div", TIME, 24)), PER_YEAR),
        (call("exponential", call("mul", "rate", call("sub", 1, 0.999)), TIME), parameter("rate", 500, "fit")),
        (call("div", call("mul", "rate", 8760), 17520), PER_YEAR),
        (call("Weibull", "life", 2, 0, IN_YEARS), parameter("life", 50, "years")),
        (call("periodic-test", "rate", 8760, 8760, TIME), PER_YEAR),
        (call("periodic-test", "rate", 1, 1, IN_YEARS), PER_YEAR),
        (call("periodic-test", "rate", "test", "test", IN_YEARS), PER_HOUR + parameter("test", 1, "years")),
        (call("periodic-test", call("mul", "rate", 8760), 1, 1, IN_YEARS), PER_HOUR),
        (call("GLM", 0, "rate", 0.125, TIME), PER_YEAR),
        (call("add", call("mul", "rate", 8), call("mul", "rate", 4380)), PER_HOUR),
        (call("div", "rate", call("add", "rate", 0.125)), PER_HOUR),
        (call("exponential", call("mul", "rate", call("div", 2000, 8760)), TIME), PER_HOUR),
        (call("exponential", call("mul", "rate", 1e-9), TIME), parameter("rate", 500, "fit")),
    ],
)
def test_units_that_agree_are_none(judged, law, rate):
    assert judged(alone(law) + rate, "mission_time: 1 year")["passed"]


@pytest.mark.parametrize("keys", ["", "mission_time: 1 year"])
def test_the_repair_after_the_last_test_counts(judged, keys):
    result = judged(alone(call("periodic-test", 2.2e-6, 1 / 720, 8760, 8760, TIME)), keys)
    assert (result["passed"], result["pfd"]) == (False, near(2.2e-6 * (4380 + 720), 0.02))


@pytest.mark.parametrize("coverage", [1, 0.9])
def test_so_does_its_outage(judged, coverage):
    law = call("periodic-test", 2e-6, 2e-6, 1 / 8, 8760, 8760, 0, 48, FALSE, coverage, 0, TIME)
    result = judged(alone(law), "mission_time: 1 year")
    assert (result["passed"], result["pfd"]) == (False, near(2e-6 * 4380 + 48 / 8760, 0.02))


def test_the_default_mission_is_whole_cycles_of_the_tests(judged):
    tree, x = judged(alone(call("periodic-test", 1e-6, 43800, 43800, TIME)))["tree"], 0.0438
    assert (tree["mission_time"], tree["average"]) == (43800, near(1 - (1 - exp(-x)) / x, 1e-6))


def test_a_mission_beyond_20_years_that_the_file_notes_is_a_question(judged):
    noted = '<attributes><attribute name="mission-time" value="350400"/></attributes>'
    body = alone(call("exponential", 1e-7, TIME))
    assert judged(body)["passed"]
    assert judged(noted + body)["asked"] == ["mission"]


def test_a_falling_weibull_rate_starts_over_with_its_clock(judged):
    result = judged(alone(call("Weibull", 1e9, 0.5, 0, call("mod", TIME, 730))), mode="high demand")
    assert (result["passed"], result["pfh"]) == (False, near(sqrt(730 / 1e9) / 730, 1e-3))


def test_a_pfh_does_not_drop_the_chance_of_failing_on_demand(judged):
    law, keys = call("GLM", 0.05, 1e-8, 0, TIME), "mission_time: 1 year"
    assert judged(alone(law), keys, "high demand")["asked"] == ["model-file"]
    behind_a_rate = gate("top", "and", "a", "b") + event("a", law) + event("b", call("exponential", 1e-6, TIME))
    assert judged(behind_a_rate, keys, "high demand")["passed"]


@pytest.mark.parametrize("probability", [0.1, None])
def test_a_gate_that_hangs_loose_in_the_same_fault_tree_is_a_question(judged, probability):
    valves = gate("valves", "or", "b") + event("b", probability)
    assert judged(alone(1e-3) + valves, "top: top")["asked"] == ["unused-event"]
    other = f'<define-fault-tree name="other">{valves}</define-fault-tree>'
    assert judged(alone(1e-3), "top: top", beside=other)["passed"]
    assert judged(alone(1e-3) + gate("above", "or", "top", "b") + event("b", probability), "top: top")["passed"]


def test_so_is_a_loose_event_beside_an_event_tree(judged):
    beside = """<define-initiating-event name="start" event-tree="after"/><define-event-tree name="after">
        <define-sequence name="end"/><initial-state><collect-formula><event name="b"/></collect-formula>
        <sequence name="end"/></initial-state></define-event-tree>"""
    body = alone(1e-3) + event("b", 0.1)
    assert judged(body, beside=beside)["passed"]
    assert judged(body + event("c", 0.1), beside=beside)["asked"] == ["unused-event"]


def in_full(first):
    return call("periodic-test", 2e-5, 2e-5, 1 / 8, 8760, first, 0, 1, TRUE, 1, 0, TIME)


@pytest.mark.parametrize(
    ("one", "other", "mode"),
    [
        (call("periodic-test", 3e-5, 8760, 8760, TIME), call("periodic-test", 3e-5, 2190, 2190, TIME), "low demand"),
        (in_full(8760), in_full(4380), "low demand"),
        (
            *(call("periodic-test", 0.2, 0.2, 1000, 1, first, 0, 1e-4, FALSE, 1, 0, IN_YEARS) for first in (1, 0.5)),
            "low demand",
        ),
        (*(call("add", 1e-3, in_full(first)) for first in (8760, 4380)), "low demand"),
        (*(call("mul", 2.5e-5, call("mod", TIME, test)) for test in (8760, 2190)), "low demand"),
        (*(call("Weibull", 6e4, 2, 0, call("add", TIME, age)) for age in (0, 17520)), "low demand"),
        (call("GLM", 0, 1e-4, 1 / 8, TIME), call("GLM", 0, 1e-4, 1 / 24, TIME), "high demand"),
    ],
)
def test_events_of_one_rate_are_alike_however_they_are_maintained(judged, one, other, mode):
    body = gate("top", "and", "a", "b") + event("a", one) + event("b", other)
    assert judged(body, "mission_time: 2 years", mode)["asked"] == ["common-cause"]


@pytest.mark.parametrize(("gamma", "asked"), [(0.2, ["model-file"]), (1e-4, [])])
def test_a_chance_of_failing_on_demand_is_not_repaired_away(judged, gamma, asked):
    """As written its average is γ/(μ·mission) + λ/μ, which is at most 2.4e-4."""
    found = judged(alone(call("GLM", gamma, 1e-6, 0.1, TIME)), "mission_time: 1 year")
    assert (found["asked"], bool(found["passed"])) == (asked, not asked)


@pytest.mark.parametrize(
    "protection",
    [
        call("GLM", 0.02, 1e-10, 0, TIME),
        call("sub", 1, call("mul", 0.98, call("sub", 1, call("periodic-test", 1e-10, 8760, 8760, TIME)))),
    ],
)
def test_an_initiating_event_keeps_its_whole_rate_beside_a_chance_that_is_part_of_a_law(judged, protection):
    body = gate("top", "and", "a", "b") + event("a", call("exponential", 1e-4, TIME)) + event("b", protection)
    found = judged(body, "mission_time: 20 years", "continuous")
    assert (found["pfh"], found["passed"]) == (near(1e-4 * 0.02, 1e-3), False)


def test_like_events_that_begin_to_wear_after_the_first_year_are_alike(judged):
    """Over 20 years each is failed for 7.0 % of the time, both for 0.95 %, and with a β of 10 % for 1.5 %."""
    law = call("Weibull", 3.15e5, 2, 17520, TIME)
    found = judged(gate("top", "and", "a", "b") + event("a", law) + event("b", law))
    assert sorted(found["asked"]) == ["common-cause", "mission"]


def test_a_longer_mission_does_not_hide_a_common_cause(judged):
    """10 % of the mean rate, 1/√(scale·mission), is 1.3e-6 /h over one year and 2.9e-7 /h over 20."""
    law = call("Weibull", 7e5, 0.5, 0, TIME)
    body = gate("top", "and", "a", "b", "c", "d", "e") + "".join(event(name, law) for name in "abcde")
    assert judged(body, "accepted: {common-cause: They are unlike.}", "continuous")["passed"]
    assert "common-cause" in judged(body, mode="continuous")["asked"]


AGES = [call("mod", TIME, 8760), call("mod", call("add", TIME, 4380), 8760), call("mod", TIME, 4380)]


@pytest.mark.parametrize("other", AGES[1:])
@pytest.mark.parametrize(
    "law",
    [
        lambda age: call("exponential", 3e-5, age),
        lambda age: call("GLM", 0, 3e-5, 0, age),
        lambda age: call("Weibull", 1 / 3e-5, 1, 0, age),
        lambda age: call("min", 1, call("div", age, 1 / 3e-5)),
        lambda age: call("sub", 1, call("exp", call("neg", call("mul", 3e-5, age)))),
    ],
)
def test_like_events_whose_tests_are_written_out_by_mod_are_alike(judged, law, other):
    """With λT = 0.26, both are failed for under 5/24·(λT)² = 1.4 % of the time. A β of 10 % adds about λT/20."""
    body = gate("top", "and", "pair", "c") + gate("pair", "and", "a", "b") + event("c", 0.6)
    found = judged(body + event("a", law(AGES[0])) + event("b", law(other)), "mission_time: 2 years")
    assert found["asked"] == ["common-cause"]


@pytest.mark.parametrize(
    ("rate", "given"),
    [
        ("rate", parameter("rate", call("div", 0.1, 8760), "years-1")),
        ("rate", parameter("rate", call("div", 1, call("mul", 10, 365, 24)), "years-1")),
        (call("div", 1, "mtbf"), parameter("mtbf", call("mul", 10, 8760), "years")),
    ],
)
def test_a_parameter_in_years_that_converts_itself_to_hours_gives_no_pass(judged, rate, given):
    """0.1 a year with a yearly test has λT/2 = 0.05, which is SIL 1."""
    found = judged(alone(call("periodic-test", rate, 8760, 8760, TIME)) + given)
    assert found["asked"] == ["model-file"]


@pytest.mark.parametrize(("value", "rate"), [(call("div", call("mul", 0.02, 2190), 8760), 0.005), (1.14e-4, 1.14e-4)])
def test_a_rate_per_year_with_no_conversion_in_it_is_not_doubted(judged, value, rate):
    found = judged(alone(call("periodic-test", "rate", 8760, 8760, TIME)) + parameter("rate", value, "years-1"))
    assert found["asked"] == []
    assert found["pfd"] == pytest.approx(rate / 2, rel=0.01)


@pytest.mark.parametrize(
    "law",
    [
        call("exponential", "rate", call("mod", TIME, 5)),
        call("mul", "rate", call("add", call("div", 5, 2), "mttr")),
        call("div", call("mul", call("pow", "rate", 2), call("pow", 20, 2)), 3),
    ],
)
def test_a_short_time_with_no_unit_gives_no_pass_beside_a_rate_per_year(judged, law):
    """With the time in years, λT/2 and (λT)²/3 are both about 0.05, which is SIL 1."""
    found = judged(alone(law) + parameter("rate", 0.02, "years-1") + parameter("mttr", 8, "hours"))
    assert found["asked"] == ["model-file"]


@pytest.mark.parametrize(
    ("law", "hours"),
    [
        (call("mul", "rate", call("add", call("div", "test", 2), 8)), 4388),
        (call("mul", "rate", call("mod", TIME, 730)), 365),
        (call("mul", call("div", "rate", 8760), call("mod", TIME, 24)), 12),
    ],
)
def test_a_time_that_is_plainly_in_hours_is_not_doubted(judged, law, hours):
    found = judged(alone(law) + PER_YEAR + parameter("test", 8760, "hours"))
    assert found["asked"] == []
    assert found["pfd"] == pytest.approx(0.005 / 8760 * hours, rel=1e-3)


@pytest.mark.parametrize(
    "law",
    [
        call("div", call("mul", 3e-6, TIME), 2),
        call("mul", 3e-6, call("add", call("mul", 0.5, TIME), 8)),
        call("div", call("pow", call("mul", 2.3e-5, TIME), 2), 3),
    ],
)
def test_a_mean_over_the_mission_time_gives_no_pass_by_being_averaged_again(judged, law):
    """Over one year, λT/2 and (λT)²/3 are both about 0.013, which is SIL 1."""
    assert judged(alone(law), "mission_time: 1 year")["asked"] == ["model-file"]


@pytest.mark.parametrize(
    "law", [call("exponential", call("mul", 0.5, 2e-6), TIME), call("mul", 0.5, 2e-6, call("mod", TIME, 8760))]
)
def test_half_of_a_rate_is_no_mean(judged, law):
    found = judged(alone(law), "mission_time: 1 year")
    assert found["asked"] == []
    assert found["pfd"] == pytest.approx(1e-6 * 8760 / 2, rel=0.01)


def test_the_refusal_of_a_pfh_names_the_alignment(judged):
    running = '<define-phase name="running" time-fraction="0.9"/>'
    change = f'<set-basic-event name="a">{call("exponential", 2e-7, TIME)}</set-basic-event>'
    phases = f'{running}<define-phase name="service" time-fraction="0.1">{change}</define-phase>'
    alignment = f'<define-alignment name="year">{phases}</define-alignment>'
    with pytest.raises(InputError, match="the phases of an alignment"):
        judged(alone(call("exponential", 1e-7, TIME)), mode="continuous", beside=alignment)
