"""What must fit into the process safety time: the response, the messages, the diagnostics and an outage."""

import pytest

BUS = (
    "crc: 0x107, length: 16 bit, addressing: explicit, storing_elements: 0, masquerading_devices: 0,"
    " other_measures: 1e-14, messages: 1 /s, window: 1"
)
RAILWAY = "standard: EN 50159, network: closed, crc_bits: 48, failure_rate: 1e-4 /h, outage: 2 s"


def device(detected="1 FIT", interval=""):
    return f"lambda_du: 1 FIT, lambda_dd: {detected}" + f", diagnostic_interval: {interval}" * bool(interval)


@pytest.fixture
def asked(check):
    def codes(allowed, devices, connections=1, links="L", bus=BUS):
        """The response takes 1 s."""
        kinds = ", ".join(f"d{n}: {{{each}, response_time: {int(not n)} s}}" for n, each in enumerate(devices))
        parts = ", ".join(f"{{name: s{n}, device: d{n}}}" for n in range(len(devices)))
        time = f"process_safety_time: {allowed} s," if allowed else ""
        found = check(f"""
            devices: {{{kinds}}}
            links: {{L: {{{bus}, connections: {connections}}}{f", R: {{{RAILWAY}}}" * ("R" in links)}}}
            functions: {{F: {{mode: continuous, target: SIL 1, {time} links: [{links}], subsystems: [{parts}]}}}}
        """)["functions"]["F"]
        assert found["passed"] is not False
        return [each["code"] for each in found["questions"]]

    return codes


@pytest.mark.parametrize(
    ("devices", "connections", "needed"),
    [
        ([device()], 1, 2),
        ([device()], 9, 3),
        ([device()] * 4, 9, 4),
        ([device(interval="0.2 s"), device(interval="0.7 s")], 1, 2.7),
        ([device("0 FIT", "0.7 s"), device(interval="1 h")], 1, 2),
    ],
)
def test_each_connection_in_series_and_the_slowest_credited_diagnostics_add_to_the_wait(
    asked, devices, connections, needed
):
    assert [asked(needed + more, devices, connections) for more in (-0.1, 0.1)] == [["message-rate"], []]


@pytest.mark.parametrize(("allowed", "codes"), [(2.5, ["message-rate"]), (None, [])])
def test_a_link_with_no_window_may_lose_messages(asked, allowed, codes):
    """The response and the next message take 2 s, and one lost message makes that 3 s."""
    assert asked(allowed, [device()], bus=BUS.removesuffix(", window: 1")) == codes


@pytest.mark.parametrize(("allowed", "codes"), [(3.9, ["outage"]), (4.1, []), (None, [])])
def test_an_outage_adds_to_the_wait_for_messages_if_a_time_is_stated(asked, allowed, codes):
    assert asked(allowed, [device()], links="L, R") == codes


@pytest.mark.parametrize(("allowed", "pfh"), [(2.9, 1.01e-7), (3.1, 1e-9)])
def test_diagnostics_earn_credit_if_they_leave_time_for_the_response(check, allowed, pfh):
    found = check(f"""
        devices: {{d: {{{device("100 FIT", "2 s")}, response_time: 1 s}}}}
        functions: {{F: {{mode: continuous, process_safety_time: {allowed} s, subsystems: [{{name: s, device: d}}]}}}}
    """)
    assert found["functions"]["F"]["pfh"] == pytest.approx(pfh, rel=1e-3, abs=0)


def test_slow_diagnostics_of_a_single_channel_leave_those_of_a_pair_their_credit(check):
    """The single channel adds λD, and the pair β·λDU and little else."""
    parts = "{name: s, device: d}, {name: pair, voting: 1oo2, beta: 10 %, device: d}"
    found = check(f"""
        devices: {{d: {{{device("100 FIT", "1 h")}, mttr: 8 h, proof_test: 1 year}}}}
        functions: {{F: {{mode: continuous, method: simplified, subsystems: [{parts}]}}}}
    """)
    assert found["functions"]["F"]["pfh"] == pytest.approx(1.011e-7, rel=1e-3, abs=0)


def test_an_outage_that_is_answered_does_not_return_with_another_open_point(check):
    """The rate at a confidence of 70 % is 1.2e-7 /h. The outage would add 1e-4 /h."""
    keys = "mode: continuous, target: SIL 2, process_safety_time: 1.5 s, accepted: {outage: It stops the train.}"
    found = check(f"""
        devices: {{d: {{lambda_du: {{failures: 0, time: 1e7 h, confidence: 60 %}}, response_time: 1 s}}}}
        links: {{R: {{{RAILWAY}}}}}
        functions: {{F: {{{keys}, links: [R], subsystems: [{{name: s, device: d}}]}}}}
    """)
    assert found["functions"]["F"]["passed"] is True
