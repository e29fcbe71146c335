"""An open point is asked even where another one, or a small change of wording, stands in front of it."""

import pytest

import silcase


def assessed(**study):
    return silcase.assess(silcase.load(study))


def codes(result):
    return result.passed, {each.code for each in result.questions}


def test_a_function_behind_one_of_doubtful_mode_may_be_in_high_demand_too():
    # As written G lets 0.37 demands a year through. In high demand it has no SIL, and lets five through.
    devices = {name: {"lambda_du": "2e-5 /h", "mttr": "1 h", "proof_test": "1 month"} for name in "GF"}
    functions = {name: {"mode": "low demand", "subsystems": [{"name": name, "device": name}]} for name in "GF"}
    functions["F"]["target"] = "SIL 2"
    threat = {"name": "t", "rate": "50 /year", "presence": 0.01, "barriers": [{"function": "G"}, {"function": "F"}]}
    found = assessed(
        devices=devices, functions=functions, hazards={"H": {"tolerable_risk": "1e-3 /year", "threats": [threat]}}
    )
    assert codes(found.functions["F"]) == (None, {"demand-mode"})
    assert found.hazards["H"].passed is None


def test_a_start_up_state_does_not_hide_the_credit_for_time_spent_tripped():
    # Tripped for half of the time, its PFD is half of λT/2 = 1.3e-2.
    arrows = [("start", "ok", "1 /h"), ("ok", "bad", "3e-6 /h"), ("ok", "trip", "1e-3 /h"), ("trip", "ok", "1e-3 /h")]
    graph = {
        "states": ["start", "ok", "trip", "bad"],
        "transitions": [{"from": source, "to": target, "rate": rate} for source, target, rate in arrows],
        "dangerous": ["bad"],
        "restores": {"bad": "start"},
    }
    part = {"name": "s", "markov": graph, "proof_test": "1 year"}
    found = assessed(functions={"F": {"mode": "low demand", "target": "SIL 2", "subsystems": [part]}})
    assert codes(found.functions["F"]) == (None, {"restart"})


def test_a_stored_rank_is_also_read_on_the_short_scale(tmp_path):
    rows = [f"m{index},leak {index},2,2,3,12,fix,{rank}" for index, rank in enumerate((12, 12, 12, 12, 100))]
    (tmp_path / "w.csv").write_text(
        "\n".join(["ID,Failure mode,Severity,Occurrence,Detection,RPN,Action,New RPN", *rows])
    )
    assert codes(silcase.read_worksheet(tmp_path / "w.csv")) == (None, {"scale", "worksheet"})


def test_a_bit_error_rate_just_above_the_default_settles_nothing():
    link = {"standard": "EN 50159", "crc": "0x11021", "length": "24 bit", "target": "SIL 4", "failure_rate": "1e-4 /h"}
    found = [codes(assessed(links={"L": link | {"max_ber": rate}}).links["L"]) for rate in (0.01, 0.011, 0.5)]
    assert found == [(None, {"crc"}), (None, {"crc"}), (False, set())]


THREE_COMPARED = """
devices: {{a: &d {{{rates}}}, b: *d}}
functions:
  X: {{mode: continuous, target: {target}, accepted: {{{answers}}}, subsystems: [{{name: s, compared: [
      {{device: a, test_cycle: 2 h, negation: 0 s}}, &b {{device: b, test_cycle: 2 h, negation: 0 s}}, *b]}}]}}
"""
TWO_BOARDS, ALL_AGREE = "shared-device: Two boards.", "majority: All must agree."


@pytest.mark.parametrize(
    ("rates", "target", "answers", "worse"),
    [
        # Each of three pairs fails at 2·λ²·t.
        ("lambda_d: 1e-4 /h", "SIL 4", TWO_BOARDS, {"majority": 6e-8}),
        # One item with two of the three votes decides alone.
        ("lambda_d: 1e-4 /h", "SIL 2", "", {"shared-device": 1e-4, "majority": 1e-4}),
        # 3·λ³·(T/2)² is 5.755e-11, and tests on one day add a third.
        (
            "lambda_du: 1e-6 /h, mttr: 0 h, proof_test: 1 year",
            "6e-11 /h",
            f"{TWO_BOARDS}, {ALL_AGREE}",
            {"test-timing": 4 / 3 * 5.755e-11},
        ),
    ],
)
def test_channels_that_may_be_one_item_hide_no_other_point(check, rates, target, answers, worse):
    found = check(THREE_COMPARED.format(rates=rates, target=target, answers=answers))["functions"]["X"]
    asked = {each["code"]: each["worse"] for each in found["questions"] if not each["accepted"]}
    assert (found["passed"], asked) == (None, pytest.approx(worse, rel=1e-3, abs=0))


def test_two_barriers_that_may_be_one_are_still_at_their_worst_with_the_protection(check):
    """As one barrier, the risk is δ·(λT/2)·λ·1 year·4/3, with δ = 1 − e^−0.1, less terms of higher order."""
    found = check("""
        devices: {d: &d {lambda_du: 1000 FIT, mttr: 0 h, proof_test: 1 year}, e: *d}
        functions:
          F: &f {mode: low demand, subsystems: [{name: s, device: d}]}
          G: *f
          P: {mode: high demand, subsystems: [{name: u, device: e}]}
        hazards:
          H: {tolerable_risk: 4.3e-6 /year, protection: {function: P},
              threats: [{name: cause, rate: 0.1 /year, barriers: [{function: F}, {function: G}]}]}
    """)["hazards"]["H"]
    worse = pytest.approx(0.09516 * 8760e-6**2 / 2 * 4 / 3, rel=0.01)
    assert {each["code"]: each["worse"] for each in found["questions"]} == {
        "shared-device": worse,
        "test-timing": worse,
    }


def test_a_name_that_may_be_one_item_in_a_group_may_still_be_a_tag_of_another_layer(check):
    """If SV-1 is the one solenoid of both valves, it alone defeats both layers: the risk is about δ·λT/2."""
    found = check("""
        devices:
          SOV: &d {lambda_du: 500 FIT, mttr: 0 h, proof_test: 1 year}
          XVA: {<<: *d, lambda_du: 1000 FIT}
          XVB: {<<: *d, lambda_du: 1200 FIT}
        equipment: {SV-1: {device: SOV}}
        functions:
          F: {mode: low demand, subsystems: [{name: vent, device: SV-1}]}
          G: {mode: low demand, subsystems: [{name: feed, voting: 1oo2, beta: 5 %, channels: [[SOV, XVA], [SOV, XVB]]}]}
        hazards:
          H: {tolerable_risk: 1e-4 /year, protection: {function: G},
              threats: [{name: cause, rate: 0.1 /year, barriers: [{function: F}]}]}
    """)["hazards"]["H"]
    worse = {each["code"]: each["worse"] for each in found["questions"]}
    assert (found["passed"], worse) == (None, {"shared-device": pytest.approx(0.1 * 5e-7 * 8760 / 2, rel=0.02)})


@pytest.mark.parametrize(("code", "second"), [("majority", "c"), ("shared-device", "b")])
def test_a_reading_with_fewer_channels_does_not_lower_the_bound_on_a_hazard(check, code, second):
    """The cause defeats the protection. Three channels peak at 4 times their mean, which adds 2·4/5, and two 2·3/4."""
    other = "majority" if code == "shared-device" else "shared-device"
    found = check(f"""
        devices: {{a: &d {{lambda_du: 1000 FIT, mttr: 0 h, proof_test: 1 year}}, b: *d, c: *d, e: *d}}
        equipment: {{K-1: {{device: a}}}}
        functions:
          F: {{mode: low demand, subsystems: [{{name: s, device: e}}]}}
          P: {{mode: high demand, accepted: {{{other}: It holds.}}, subsystems: [{{name: u, compared: [
               &c {{device: K-1, test_cycle: 1 s, negation: 1 s}},
               {{<<: *c, device: b}}, {{<<: *c, device: {second}}}]}}]}}
        hazards:
          H: {{tolerable_risk: {0.1 * 8760e-6 / 2 * 1.55} /year, protection: {{function: P}},
              threats: [{{name: cause, rate: 0.1 /year, fails: [K-1], barriers: [{{function: F}}]}}]}}
    """)["hazards"]["H"]
    worse = {each["code"]: each["worse"] for each in found["questions"]}
    assert worse["test-timing"] == pytest.approx(0.1 * 8760e-6 / 2 * 1.6, rel=0.01)
