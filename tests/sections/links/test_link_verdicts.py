"""Links on the THR bands and under the 1 % rule. The rates are illustrative."""

import pytest

from tests.support import near


def railway(rate, keys=""):
    """A link with this rate of undetected errors: 2^-10 of its failures."""
    return f"{{standard: EN 50159, crc_bits: 10, failure_rate: {rate * 1024} /h, accepted: {{crc: Proper.}}{keys}}}"


def fieldbus(rate, keys=", addressing: explicit, masquerading_devices: 0"):
    """A link whose rate is all from stale messages: 2^-10 of them. Its corrupted messages are too rare to count."""
    stale = f"sequence_bits: 10, window: 1, storing_elements: 1, stale_rate: {rate * 1024} /h"
    return f"{{crc: 0x107, length: 16 bit, messages: 1e-15 /h, {stale}{keys}}}"


@pytest.mark.parametrize(
    ("rate", "target", "level", "passed"),
    [(9e-8, 3, 3, True), (1e-7, 3, 2, False), (9e-9, 3, 4, True), (1e-5, 1, 0, False), (9e-8, None, 3, None)],
)
def test_a_railway_link_passes_from_the_thr_band_of_its_target(check, rate, target, level, passed):
    result = check(f"links: {{L: {railway(rate, f', target: SIL {target}' if target else '')}}}")
    assert (result["links"]["L"]["sil"], result["links"]["L"]["passed"], result["passed"]) == (level, passed, passed)


@pytest.mark.parametrize(("rate", "level", "passed"), [(9e-10, None, None), (2e-9, None, False), (2e-7, 0, False)])
def test_a_link_with_a_missing_term_has_a_level_only_if_it_is_none(check, rate, level, passed):
    found = check(f"links: {{L: {fieldbus(rate, ', target: SIL 3')}}}")["links"]["L"]
    assert (found["sil"], found["passed"]) == (level, passed)


@pytest.mark.parametrize(
    ("links", "level"),
    [
        ([fieldbus(6e-10)], 3),
        ([fieldbus(6e-10), fieldbus(6e-10)], 2),
        ([railway(6e-8), railway(6e-8)], 2),
        ([fieldbus(6e-10), railway(6e-9)], 3),
        ([fieldbus(6e-11), railway(6e-7)], 2),
    ],
)
def test_links_are_summed_within_each_rule_and_the_lower_level_counts(check, links, level):
    named = dict(zip("AB", links, strict=False))
    function = f"{{mode: continuous, links: [{', '.join(named)}], subsystems: [{{name: s, pfh: 0 /h}}]}}"
    result = check(f"links: {{{', '.join(map(': '.join, named.items()))}}}\nfunctions: {{F: {function}}}")
    assert result["functions"]["F"]["sil_by"]["communication"] == level
    assert "whole rate" not in str(result["not_assessed"])


def test_a_missing_term_of_a_link_withholds_the_pass_of_the_hazard_too(check):
    result = check(f"""
        links: {{L: {fieldbus(1e-11, "")}}}
        functions: {{F: {{mode: low demand, links: L, subsystems: [{{name: s, pfd: 2e-3, proof_test: 1 year}}]}}}}
        hazards: {{H: {{threats: [{{name: t, rate: 1e-3 /year}}], protection: {{function: F}}}}}}
    """)
    assert (result["hazards"]["H"]["passed"], result["functions"]["F"]["passed"]) == (None, None)
    assert "the whole figure of function F" in str(result["not_assessed"])


@pytest.mark.parametrize(("network", "warned"), [("open", True), ("closed", False)])
def test_an_open_link_that_no_function_uses_is_warned_of(check, network, warned):
    assert ("attacker" in str(check(f"links: {{L: {railway(1e-8, f', network: {network}')}}}")["warnings"])) is warned


def test_the_doubt_about_a_crc_reaches_the_function_and_stands_on_the_link_too(check):
    """Of 12 bits, two thirds count on the worse reading."""
    result = check("""
        links: {L: {standard: EN 50159, crc_bits: 12, failure_rate: 1e-4 /h, network: closed}}
        functions: {F: {mode: continuous, target: SIL 3, links: L, subsystems: [{name: s, pfh: 1e-8 /h}]}}
    """)
    assert [each["worse"] for each in result["functions"]["F"]["questions"]] == near([1e-8 + 1e-4 / 256])
    assert [each["worse"] for each in result["links"]["L"]["questions"]] == near([1e-4 / 256])
    assert result["passed"] is None


@pytest.mark.parametrize(
    ("connections", "subsystems", "allowed", "passed"),
    [
        (1, 3, 250, True),
        (2, 3, 250, None),
        (2, 1, 200, None),
        (20, 3, 300, True),
        (20, 4, 400, None),
        (2, 4, 400, True),
    ],
)
def test_a_demand_may_wait_for_a_message_on_each_connection_in_series(check, connections, subsystems, allowed, passed):
    """Each connection may add 100 ms, and each subsystem takes 30 ms."""
    keys = "crc: 0x107, length: 16 bit, addressing: explicit, storing_elements: 0, masquerading_devices: 0"
    link = f"links: {{L: {{{keys}, other_measures: 1e-12, window: 1, messages: 10 /s, connections: {connections}}}}}\n"
    parts = ", ".join(f"{{name: s{each}, pfh: 1e-8 /h, response_time: 30 ms}}" for each in range(subsystems))
    function = f"mode: high demand, target: SIL 1, process_safety_time: {allowed} ms, links: L, subsystems: [{parts}]"
    assert check(link + f"functions: {{F: {{{function}}}}}")["functions"]["F"]["passed"] is passed


@pytest.mark.parametrize(
    ("keys", "late"),
    [
        ("protocol: E2E P4, window: 1", 30 + 100),
        ("protocol: E2E P4, window: 5", 30 + 100 + 4 * 100),
        ("protocol: OPC UA Safety, window: 1, detected_errors: 1 /h", 30 + 100 + 100),  # One is rejected.
        ("protocol: E2E P4, window: 5, detected_errors: 1 /h", 30 + 100 + 4 * 100),
        ("protocol: E2E P4, window: 5, connections: 2", 30 + 2 * 100 + 4 * 100),
        ("protocol: CIP Safety, misrouted: 0 /h, window: 1001", 30 + 100 + 128),  # Wireshark: a tick is 128 µs.
    ],
)
def test_a_demand_may_wait_out_the_lost_messages_that_the_receiver_tolerates(check, keys, late):
    """Messages come 100 ms apart, and the function takes 30 ms."""
    keys += ", data_length: 1 byte, storing_elements: 0, masquerading_devices: 0, other_measures: 1e-12"
    for allowed, codes in ((late - 1, ["message-rate"]), (late + 1, [])):
        function = f"mode: high demand, target: SIL 1, process_safety_time: {allowed} ms, links: L"
        function += ", subsystems: [{name: all, pfh: 1e-8 /h, response_time: 30 ms}]"
        found = check(f"links: {{L: {{{keys}, messages: 10 /s}}}}\nfunctions: {{F: {{{function}}}}}")["functions"]["F"]
        assert [question["code"] for question in found["questions"]] == codes
        assert found["passed"] is (None if codes else True)
