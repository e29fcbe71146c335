"""No doubt is lost because another subsystem states it, or because its device has a second one."""

import math

import pytest

import silcase

YEAR = 8760
IMPERFECT = {"test_coverage": "70 %", "mission": "20 years"}
HIDDEN_FOR = (0.7 * YEAR + 0.3 * 20 * YEAR) / 2


def compared(**keys):
    channels = [{"device": tag, "test_cycle": "1 s", "negation": "1 s"} for tag in "AB"]
    return {"mode": "continuous", "target": "SIL 4", "subsystems": [{"name": "cpus", "compared": channels, **keys}]}


@pytest.mark.parametrize(
    ("device", "own"),
    [
        pytest.param({"lambda_d": "5e-7 /h", "proof_test": "1 year"}, {}, id="λD alone"),
        pytest.param({"lambda_d": "5e-7 /h"}, {"proof_test": "1 year"}, id="λD alone, tested here"),
        pytest.param({"lambda_du": "5e-7 /h"}, {"proof_test": "1 year"}, id="the other states no interval"),
    ],
)
def test_compared_tags_heed_the_coverage_that_another_user_states(device, own):
    study = {
        "devices": {"cpu": device},
        "equipment": {tag: {"device": "cpu"} for tag in "AB"},
        "functions": {"F": compared(**own), "G": compared(**IMPERFECT)},
    }
    result = silcase.assess(silcase.load(study)).functions["F"]
    [question] = result.questions
    assert (result.passed, question.code) == (None, "maintenance")
    assert question.worse.value == pytest.approx(2 * 5e-7**2 * HIDDEN_FOR)  # EN 50129: 2·λ²·t


FEW_DATA = {"lambda_du": {"failures": 0, "time": "4e6 h", "confidence": "50 %"}, "lambda_dd": "2e-6 FIT"}
AT_70 = -math.log(0.3) / 4e6


@pytest.mark.parametrize(
    ("accepted", "target", "codes", "pfd"),
    [
        ({}, 1e-3, {"rates"}, AT_70 * YEAR / 2 + 2e-6 * 100),
        ({"unit": "It is in FIT."}, 1e-3, {"rates"}, AT_70 * YEAR / 2),
        ({}, 1.4e-3, {"rates", "unit"}, AT_70 * YEAR / 2 + 2e-6 * 100),
    ],
)
def test_a_device_keeps_the_doubts_of_both_its_unit_and_its_confidence(accepted, target, codes, pfd):
    device = FEW_DATA | {"proof_test": "1 year", "mttr": "100 h", "mrt": "0 h"}
    parts = [{"name": "valve", "device": "XV"}]
    function = {"mode": "low demand", "target": target, "accepted": accepted, "subsystems": parts}
    result = silcase.assess(silcase.load({"devices": {"XV": device}, "functions": {"F": function}})).functions["F"]
    assert (result.passed, {each.code for each in result.questions}) == (None, codes)
    assert max(each.worse.value for each in result.questions) == pytest.approx(pfd, rel=1e-3)


def test_an_unused_event_gets_the_outage_that_another_user_states_of_its_tag():
    events = {"a": {"probability": 1e-4}, "b": {"device": "A"}}
    study = {
        "devices": {"XV": {"lambda_du": "1e-8 /h", "proof_test": "1 year", "mttr": "0 h"}},
        "equipment": {"A": {"device": "XV"}},
        "trees": {"t": {"gates": {"top": {"or": ["a"]}}, "events": events}},
        "functions": {
            "F": {"mode": "low demand", "target": "SIL 3", "subsystems": [{"name": "s", "tree": "t"}]},
            "G": {"mode": "low demand", "subsystems": [{"name": "s", "device": "A", "test_duration": "48 h"}]},
        },
    }
    result = silcase.assess(silcase.load(study)).functions["F"]
    assert (result.passed, {each.code for each in result.questions}) == (None, {"maintenance", "unused-event"})
    assert result.questions[0].worse.value == pytest.approx(1e-4 + 1e-8 * YEAR / 2 + 48 / YEAR, rel=1e-2)
