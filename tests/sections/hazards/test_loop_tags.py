"""The instruments of one loop share its measured variable and its number."""

import pytest

import silcase

RATE, ALARM = 0.1, 0.1
PFD = 1e-6 * 8760 / 2
"""Of one item, as λT/2."""


def hazard(sensors, *, threat="overfill", valve="XV-900", barriers=(), fails=(), **sections):
    """It is tolerable if the trip is independent of the threat and of each barrier."""
    vote = {"voting": "1oo2", "channels": sensors, "beta": "5 %"} if len(sensors) > 1 else {"device": sensors[0]}
    trip = {"mode": "low demand", "subsystems": [{"name": "sensor", **vote}, {"name": "inlet", "device": valve}]}
    cause = {"name": threat, "rate": f"{RATE} /year", "barriers": list(barriers), "fails": list(fails)}
    limit = f"{3 * PFD * RATE * ALARM ** len(barriers)} /year"
    study = {
        "devices": {"item": {"lambda_du": "1e-6 /h", "proof_test": "1 year", "mttr": "0 h"}},
        "equipment": {tag: {"device": "item"} for tag in (*sensors, valve, *fails)},
        "functions": {"trip": trip, **sections.pop("functions", {})},
        "hazards": {"H": {"tolerable_risk": limit, "threats": [cause], "protection": {"function": "trip"}}},
    }
    return silcase.to_json(silcase.assess(silcase.load(study | sections)))["hazards"]["H"]


def worse(found):
    return {each["code"]: each["worse"] for each in found["questions"]}["shared-device"]


@pytest.mark.parametrize(
    ("threat", "sensors", "valve"),
    [
        ("LIC-101 fails", ["LIT-101"], "XV-900"),
        ("LIC-101 fails", ["LT-101A", "LT-101B"], "XV-900"),
        ("LIC-101A fails", ["LT-101"], "XV-900"),
        ("LIRC-101 fails", ["LT-101"], "XV-900"),
        ("TIC-101 fails", ["TE-101"], "XV-900"),
        ("21LIC0101 fails", ["21LT0101"], "XV-900"),
        ("LIC-10-101 fails", ["LT-10-101"], "XV-900"),
        ("LIC-101 fails", ["LT-102"], "LV-101"),
        ("LIC-101 fails", ["LT-102"], "LCV-101"),
    ],
)
def test_a_loop_that_fails_may_leave_its_trip_with_no_credit(threat, sensors, valve):
    assert worse(hazard(sensors, threat=threat, valve=valve)) == pytest.approx(RATE)


@pytest.mark.parametrize(
    ("threat", "sensor", "valve"),
    [
        ("LIC-101 fails", "LT-102", "XV-101"),
        ("LIC-101 fails", "LZT-101", "XV-900"),
        ("LIC-101 fails", "PIT-101", "PV-101"),
        ("LIC-10-101 fails", "LT-10-102", "XV-900"),
        ("LT-101A fails", "LT-101B", "XV-900"),
        ("LV-101 sticks", "LT-101", "XV-900"),
    ],
)
def test_other_items_raise_no_question(threat, sensor, valve):
    assert hazard([sensor], threat=threat, valve=valve)["passed"] is True


def test_the_tag_that_a_threat_fails_settles_the_sensor_but_not_the_valve():
    assert hazard(["LT-101B"], threat="LIC-101 fails", fails=["LT-101A"])["passed"] is True
    assert hazard(["LT-101B"], threat="LIC-101 fails", fails=["LT-101A"], valve="LV-101")["passed"] is None


@pytest.mark.parametrize("sensor", ["LT-101", "LIT-101"])
@pytest.mark.parametrize("barrier", [{"name": "LAH-101", "pfd": ALARM}, {"tree": "answer"}, {"function": "answer"}])
def test_an_alarm_may_fail_whenever_the_trips_transmitter_does(barrier, sensor):
    tree = {"gates": {"top": {"or": ["LAH-101 is silent"]}}, "events": {"LAH-101 is silent": {"probability": ALARM}}}
    function = {"title": "LAH-101", "mode": "low demand", "subsystems": [{"name": "operator", "pfd": ALARM}]}
    found = hazard([sensor], barriers=[barrier], trees={"answer": tree}, functions={"answer": function})
    assert worse(found) >= 0.99 * RATE * PFD


@pytest.mark.parametrize(("sensor", "valve"), [("LT-101", "XV-900"), ("LT-102", "LV-101")])
def test_a_controller_that_a_threat_fails_names_its_loop(sensor, valve):
    assert worse(hazard([sensor], fails=["LIC-101"], valve=valve)) == pytest.approx(RATE)


@pytest.mark.parametrize("area", ["", "10-"])
def test_a_failed_sensor_settles_which_one_the_controller_reads(area):
    fails = [f"{area}LIC-101", f"{area}LT-101A"]
    assert hazard([f"{area}LT-101B"], threat=f"{area}LIC-101 fails", fails=fails)["passed"] is True


@pytest.mark.parametrize(
    ("names", "passed"),
    [
        (("LIC-101", "LAH-101"), None),
        (("LT-101 alarm", "LT-101 trip"), None),
        (("LIC-101", "LAH-102"), True),
        (("SIF-1.1", "SIF-1.2"), True),
    ],
)
def test_two_functions_may_share_the_instrument_in_their_names(names, passed):
    functions = {
        name: {"mode": "low demand", "subsystems": [{"name": part, "pfd": ALARM}]}
        for name, part in zip(names, ("first", "second"), strict=True)
    }
    found = hazard(["LT-900"], barriers=[{"function": name} for name in names], functions=functions)
    assert found["passed"] is passed


@pytest.mark.parametrize(("held", "passed"), [(["LAH-101"], None), (["LAH-101", "LT-101A"], True)])
def test_an_alarm_with_a_tag_names_its_sensor_unless_the_layer_holds_it(held, passed):
    answer = {"mode": "low demand", "subsystems": [{"name": tag, "device": tag} for tag in held]}
    equipment = {tag: {"device": "item"} for tag in (*held, "LT-101", "XV-900")}
    found = hazard(["LT-101"], barriers=[{"function": "answer"}], functions={"answer": answer}, equipment=equipment)
    assert found["passed"] is passed
    assert passed or worse(found) >= 0.99 * RATE * PFD
