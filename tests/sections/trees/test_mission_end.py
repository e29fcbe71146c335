"""An event that may be meant at the mission's end does not pass on its average. Expected values are closed forms."""

from math import expm1

import pytest

from tests.sections.trees.test_file_readings import IN_YEARS, TIME, alone, call, event, gate, judged
from tests.support import near

__all__ = ["judged"]

RUNNING = call("exponential", 6e-4, TIME)


def asked(item):
    return {each["code"]: each["worse"] for each in item["questions"]}


@pytest.mark.parametrize(
    ("law", "hours", "at_the_end"),
    [
        (RUNNING, 24, -expm1(-0.0144)),
        (call("exponential", 2e-5, TIME), 720, -expm1(-0.0144)),
        (call("GLM", 2e-3, 5e-4, 0, TIME), 24, 2e-3 - 0.998 * expm1(-0.012)),
        (call("Weibull", 200, 2, 0, TIME), 24, -expm1(-0.0144)),
        (call("exponential", 2.4e-3, call("div", TIME, 4)), 24, -expm1(-0.0144)),
        (call("add", 2e-3, call("exponential", 5e-4, TIME)), 24, 2e-3 - expm1(-0.012)),
    ],
)
def test_a_failure_to_run_counts_at_the_end_of_a_short_mission(judged, law, hours, at_the_end):
    assert asked(judged(alone(law), f"mission_time: {hours} h")) == {"mission": near(at_the_end, 1e-6)}
    assert judged(alone(law), f"mission_time: {hours} h, accepted: {{mission: It is renewed so often.}}")["passed"]


def test_nothing_is_asked_if_the_end_value_passes_too(judged):
    assert judged(alone(call("exponential", 4e-4, TIME)), "mission_time: 24 h")["passed"]


def test_a_repaired_event_is_not_new_at_each_demand(judged):
    found = judged(alone(call("GLM", 0, 2e-4, 0.01, TIME)), "mission_time: 24 h")
    assert asked(found) == {"mission": near(2e-4 / (2e-4 + 0.01), 1e-3)}


def test_nor_is_one_whose_first_test_is_out_of_step(judged):
    found = judged(alone(call("periodic-test", 3e-6, 8760, 4380, TIME)), "mission_time: 24 h")
    assert asked(found) == {"mission": near(3e-6 * 8760 / 2, 0.04)}


@pytest.mark.parametrize(
    "law", [call("periodic-test", 3e-6, 8760, 4380, TIME), call("periodic-test", 0.02628, 1, 0.5, IN_YEARS)]
)
def test_a_staggered_test_does_not_halve_the_interval_in_a_mission_of_one_cycle(judged, law):
    assert asked(judged(alone(law), "mission_time: 1 year")) == {"mission": near(3e-6 * 8760 / 2, 0.01)}


@pytest.mark.parametrize(("interval", "years"), [(4380, 1), (2190, 1), (8760, 2), (8760, 3)])
def test_nor_does_it_shorten_the_first_and_last_of_several_cycles(judged, interval, years):
    law = call("periodic-test", 0.022 / interval, interval, interval / 2, TIME)
    assert asked(judged(alone(law), f"mission_time: {years} years")) == {"mission": near(0.022 / 2, 0.01)}


@pytest.mark.parametrize("at_start", [0, 1e-9])
def test_an_event_with_a_slow_repair_is_not_new_every_year(judged, at_start):
    body = alone(call("GLM", at_start, 1.5e-5, 1 / 720, TIME))
    assert asked(judged(body, "mission_time: 1 year")) == {"mission": near(0.0108 / 1.0108, 1e-6)}
    assert judged(body, "mission_time: 1 year, accepted: {mission: It is renewed every year.}")["passed"]


def test_a_common_cause_with_an_event_that_is_never_repaired_still_grows_from_new(judged):
    laws = event("a", call("GLM", 0, 1e-6, 1 / 720, TIME)) + event("b", call("exponential", 1e-6, TIME))
    assert judged(gate("top", "and", "a", "b") + laws, "mission_time: 1 year")["passed"]  # 0.1·λt/2 = 4.4e-4


def test_a_test_that_is_written_out_goes_on(judged):
    found = judged(alone(call("mul", 1e-3, call("mod", call("add", TIME, 0.1), 24))), "mission_time: 2 h")
    assert asked(found) == {"mission": near(1e-3 * 24 / 2, 0.01)}


def test_a_pfh_keeps_the_rates_of_events_at_their_end(judged):
    body = gate("top", "and", "a", "b") + event("a", RUNNING) + event("b", call("exponential", 5e-5, TIME))
    assert asked(judged(body, "mission_time: 24 h", "continuous")) == {"mission": near(2 * 6e-4 * 5e-5 * 24, 0.02)}


def test_like_events_at_their_end_may_have_a_common_cause(judged):
    law, q = call("exponential", 2.9e-3, TIME), 2.9e-3 * 24
    found = judged(gate("top", "and", "a", "b") + event("a", law) + event("b", law), "mission_time: 24 h")
    assert asked(found) == dict.fromkeys(["mission", "common-cause"], near(0.1 * q + (0.9 * q) ** 2, 0.04))


def test_an_event_that_two_barriers_need_for_different_times_still_counts_once(check):
    one, two = (
        f"gates: {{top: {{or: [pump]}}}}, events: {{pump: {{rate: 1e-3 /h}}}}, mission_time: {t} h" for t in (24, 30)
    )
    threats = "[{name: leak, rate: 0.1 /year, barriers: [{tree: one}, {tree: two}]}]"
    hazards = f"hazards: {{h: {{tolerable_risk: 2e-3 /year, threats: {threats}}}}}"
    found = check(f"trees: {{one: {{{one}}}, two: {{{two}}}}}\n{hazards}")["hazards"]["h"]
    assert asked(found)["mission"] >= 0.1 * -expm1(-0.024) * (1 - 1e-9)


X, EXPOSURE = 3e-6 * 8760, call("mul", 3e-6, TIME)


@pytest.mark.parametrize(
    ("law", "mean"),
    [
        (call("pow", call("mul", 1.4e-5, TIME), 2), (1.4e-5 * 8760) ** 2),
        (call("mul", 1.4e-5, 1.4e-5, TIME, TIME), (1.4e-5 * 8760) ** 2),
        (call("div", call("pow", call("mul", 4.2e-5, TIME), 3), 4), (4.2e-5 * 8760) ** 3 / 4),
        (call("sub", 1, call("div", call("exponential", 3e-6, TIME), EXPOSURE)), 1 + expm1(-X) / X),
        (call("div", call("mul", X, TIME), 17520), X / 2),
        (call("div", call("exponential", 3e-6, TIME), 2), -expm1(-X) / 2),
        (call("add", call("mul", 1.5e-6, TIME), call("mul", 1e-6, call("mod", TIME, 730))), X / 2 + 365e-6),
    ],
)
def test_a_mean_that_is_written_with_the_mission_time_is_not_averaged_again(judged, law, mean):
    assert asked(judged(alone(law), "mission_time: 1 year")) == {"model-file": near(mean, 1e-6)}


@pytest.mark.parametrize(
    "law",
    [
        call("pow", call("exponential", 1.4e-5, TIME), 2),
        call("sub", 1, call("exp", call("neg", call("pow", call("mul", 1.4e-5, TIME), 2)))),
    ],
)
def test_a_formula_of_laws_is_no_mean(judged, law):
    assert judged(alone(law), "mission_time: 1 year")["passed"]
