"""What a link's study leaves open: the order of its fields and bits, its header, and the tries of its receiver."""

import re
from dataclasses import replace

import numpy as np
import pytest

from silcase.methods.crc.polynomial import Polynomial
from silcase.methods.links.fieldbus import Code, Fieldbus, fieldbus_rates
from tests.calculator import assert_working_holds
from tests.methods.crc import slow
from tests.sections.links.one_link import study
from tests.support import near, with_fix

ALONE = "storing_elements: 0, masquerading_devices: 0"


def verdict(link):
    return link["passed"], [question["code"] for question in link["questions"]]


def weights(encode, data_bits):
    columns = slow.columns(encode, data_bits)
    return slow.weights_of_columns(columns, len(columns) - data_bits)[len(columns)]


@pytest.mark.parametrize("frame", ["data_length: 1 byte", "length: 56 bit"])
@pytest.mark.parametrize("polynomial", [0x103, 0x181, 0x107, 0x1C1])
def test_the_bound_covers_an_unsent_address_before_or_after_the_data(link, polynomial, frame):
    keys = "addressing: implicit, address_bits: 40, misrouted: 0 /h, messages: 1 /s, detected_errors: 1 /h"
    orders = (lambda bits: [0] * 40 + bits, lambda bits: bits + [0] * 40)
    sent = [weights(lambda bits, order=order: slow.remainder(order(bits), polynomial), 8) for order in orders]
    expected = max(map(slow.most_per_detected, [*sent, slow.weights_by_length(polynomial, 56)[56]]))
    found = link(f"crc: {{polynomial: {polynomial:#x}, notation: full}}, {frame}, {keys}")
    assert expected <= found["undetected_per_detected"] == near(expected, 1e-2)


def test_each_accepted_implicit_number_lets_as_many_corrupted_messages_pass_as_the_right_one():
    """At p = 1/2 every syndrome is as likely as any other: 4 of 256 pass, and 252 are detected."""
    link = Fieldbus(Code(Polynomial(0x107), (64,), 0.5), 100, sequence_bits=8, sequencing="implicit", window=4)
    assert fieldbus_rates(link, 1 / 256).terms["rr_i"] == near(100 * 4 / 256)
    limited = fieldbus_rates(replace(link, detected_errors=1), 1 / 256, 1 / 255)
    assert limited.terms["rr_i"] == near(4 / 252, 1e-2)
    assert_working_holds(limited.steps)
    assert fieldbus_rates(replace(link, sequencing="explicit"), 1 / 256).terms["rr_i"] == near(100 / 256)
    assert fieldbus_rates(replace(link, window=300, detected_errors=1), 0, 1 / 255).terms["rr_i"] == near(100)


def test_an_implicit_number_passes_only_with_a_window_that_is_known_and_narrow(check, link):
    keys = f"target: SIL 1, protocol: FSoE, data_length: 2 bytes, messages: 0.1 /h, {ALONE}"
    assert [link(keys + window)["passed"] for window in (", window: 1", "", ", window: 2")] == [True, None, False]
    text = study(keys + ", window: 2")
    (fix,) = (fix for fix in check(text)["links"]["L"]["fixes"] if fix["changes"][0]["path"][-1] == "window")
    assert check(with_fix(text, fix))["passed"] is True


@pytest.mark.parametrize(
    ("header", "passed"),
    [("", None), ("sequence_bits: 0,", None), ("address_bits: 8,", None), ("sequence_bits: 0, address_bits: 8,", True)],
)
def test_data_alone_gives_no_pass_until_the_header_is_known(link, header, passed):
    keys = f"target: SIL 1, crc: CRC-16/FSOE, data_length: 1 byte, addressing: explicit, messages: 1 /h, {ALONE}"
    assert link(f"{header} {keys}")["passed"] is passed


def test_the_assumptions_name_a_key_that_replaces_the_presets(link):
    found = link("protocol: E2E P1, data_length: 2 bytes, sequence_bits: 4, address_bits: 16, messages: 1 /h")
    assert [text for text in found["assumptions"] if "preset" in text] == [
        "The study's `sequence_bits: 4` takes the place of the preset's 3."
    ]


def test_a_pass_on_named_crcs_must_survive_one_of_them_being_reflected(link):
    def encode(bits):
        reflected = np.reshape(bits, (-1, 8))[:, ::-1].ravel().tolist()
        return slow.remainder(bits, 0x107) + slow.remainder(reflected, 0x131)

    keys = f"target: SIL 1, length: 48 bit, addressing: explicit, messages: 10 /h, {ALONE}"
    named = link("crc: {polynomial: CRC-8/SMBUS, also: CRC-8/MAXIM-DOW}, " + keys)
    assert verdict(named) == (None, ["polynomial"])
    worse = sum(words * 0.01**i * 0.99 ** (48 - i) for i, words in enumerate(weights(encode, 32)) if i)
    assert named["questions"][0]["worse"] == near(10 * worse)
    assert verdict(link("crc: {polynomial: x^8+x^2+x+1, also: x^8+x^5+x^4+1}, " + keys)) == (True, [])


def test_a_pass_on_opensafety_must_survive_the_other_polynomial_of_its_stack(link):
    keys = f"target: SIL 1, protocol: openSAFETY slim, data_length: 9 bytes, messages: 0.5 /h, {ALONE}"
    assert verdict(link(keys)) == (None, ["polynomial"])
    assert verdict(link(keys + ", crc: 0x15935")) == (True, [])


@pytest.mark.parametrize(
    ("protocol", "data", "length"),
    [
        ("openSAFETY", 4, 8 * ((4 + 4 + 1) + (5 + 4 + 1))),  # Both sub-frames.
        ("openSAFETY", 8, 8 * ((4 + 8 + 1) + (5 + 8 + 1))),
        ("openSAFETY, sequencing: implicit, sequence_bits: 24", 8, 24 + 32 + 64 + 8),
        ("openSAFETY, address_bits: 128", 8, 128 + 22 + 64 + 8),
        ("CIP Safety, misrouted: 0 /h", 2, 64 + 8 + 16 + 16 + 8),  # With the time stamp.
        ("CIP Safety, misrouted: 0 /h", 2, 64 + 8 * (2 + 12)),  # Multicast: `base_length` in Wireshark's dissector.
    ],
)
def test_a_length_that_holds_more_than_the_data_does_not_earn_the_wider_crc(link, protocol, data, length):
    """At p = 1/2 a CRC misses about 2^−r: 4e-7 /h with 8 bits, and 1.5e-9 /h with 16. SIL 1 allows 1e-7 /h."""
    keys = (
        f"target: SIL 1, protocol: {protocol}, max_ber: 0.5, messages: 1 /h, other_measures: 1e-4, window: 1, {ALONE}"
    )
    assert link(f"{keys}, data_length: {data} bytes")["passed"] is False
    assert verdict(link(f"{keys}, length: {length} bit")) == (None, ["polynomial"])
    assert verdict(link(f"{keys}, length: 400 bit")) == (True, [])


@pytest.mark.parametrize(
    ("frame", "expected"),
    [
        ("openSAFETY, crc: 0x1baad, data_length: 8 bytes", (None, ["polynomial"])),
        ("openSAFETY, crc: CRC-16/OPENSAFETY-A, length: [9 bytes, 26 bytes]", (None, ["polynomial"])),
        ("CIP Safety, misrouted: 0 /h, crc: 0x1080f, data_length: 2 bytes", (None, ["polynomial"])),
        ("openSAFETY, crc: 0x1baad, data_length: 9 bytes", (True, [])),
        ("openSAFETY, crc: 0x1baad, length: 15 bytes", (True, [])),
        ("CIP Safety, misrouted: 0 /h, crc: {polynomial: 0x137, also: 0x13b}, data_length: 2 bytes", (True, [])),
    ],
)
def test_naming_the_crc_of_longer_data_does_not_earn_it_for_short_data(link, frame, expected):
    """At p = 1/2 a CRC misses about 2^−r: 4e-7 /h with 8 bits, and 1.5e-9 /h with 16. SIL 1 allows 1e-7 /h."""
    keys = f"target: SIL 1, max_ber: 0.5, messages: 1 /h, other_measures: 1e-4, window: 1, {ALONE}"
    assert verdict(link(f"{keys}, protocol: {frame}")) == expected


def test_a_low_bit_error_rate_of_the_channel_does_not_settle_that_of_failed_equipment(link):
    keys = "standard: EN 50159, target: SIL 4, crc: CRC-16/ARC, length: 32 bit, failure_rate: 3e-4 /h, network: closed"
    assert verdict(link(keys + ", max_ber: 1e-6, notes: Measured on the fibre.")) == (None, ["crc"])
    assert link(keys + ", max_ber: 0.5")["passed"] is False


@pytest.mark.parametrize(("allowed", "is_advised"), [("200 ms", False), ("200 s", False), ("300 s", True)])
def test_no_advice_sends_messages_too_seldom_for_the_process_safety_time(check, allowed, is_advised):
    """The link passes at 20 messages an hour, which come 180 s apart."""
    keys = f"protocol: PROFIsafe, data_length: 12 bytes, messages: 100 /s, window: 1, misrouted: 0 /h, {ALONE}"
    response = "50 ms" if allowed == "200 ms" else "60 s"
    function = f"mode: high demand, process_safety_time: {allowed}, links: [L]"
    parts = f"subsystems: [{{name: curtain, pfh: 1e-8 /h, response_time: {response}}}]"
    result = check(study("target: SIL 2, " + keys) + f"functions:\n  F: {{target: SIL 2, {function}, {parts}}}\n")
    for item in (result["links"]["L"], result["functions"]["F"]):
        assert any("can wait 180 s" in fix["text"] for fix in item["fixes"]) is is_advised
        assert any("messages" in fix["text"] for fix in item["fixes"]) is is_advised


@pytest.mark.parametrize(
    ("keys", "wait"),
    [
        ("protocol: E2E P4, window: 1", lambda cycle: cycle),
        ("protocol: E2E P4, window: 5", lambda cycle: 5 * cycle),
        ("protocol: E2E P4, window: 5, connections: 2", lambda cycle: 5 * cycle),
        ("protocol: CIP Safety extended, misrouted: 0 /h, window: 10001", lambda cycle: cycle + 1.28),
    ],
)
def test_advice_names_the_wait_with_the_lost_messages_that_the_window_tolerates(link, keys, wait):
    """At p = 1/2 the CRC misses about 2^−r, which needs fewer messages. A tick of CIP Safety is 128 µs."""
    keys += ", messages: 100 /s"
    found = link(f"{keys}, target: SIL 1, max_ber: 0.5, other_measures: 1e-2, data_length: 1 byte, {ALONE}")
    advice = r"at most (\S+) messages /(s|h), if a demand can wait (\S+) s for the next( on each connection)?$"
    (said,) = filter(None, (re.search(advice, fix["text"]) for fix in found["fixes"]))
    assert float(said[3]) == near(wait({"s": 1, "h": 3600}[said[2]] / float(said[1])), 1e-3)
    assert bool(said[4]) is ("connections" in keys)


def test_advice_counts_the_wait_on_every_link_of_a_function(check):
    """Twenty messages an hour come 180 s apart. That fits into 300 s, but not after a wait of 150 s on another link."""
    keys = f"protocol: PROFIsafe, data_length: 12 bytes, window: 1, misrouted: 0 /h, {ALONE}"
    other = f"  M: {{{keys}, messages: 24 /h, other_measures: 1e-3}}\n"
    function = "mode: high demand, process_safety_time: 300 s, links: [L, M]"
    functions = f"functions:\n  F: {{target: SIL 2, {function}, subsystems: [{{name: curtain, pfh: 1e-8 /h}}]}}\n"
    result = check(study(f"target: SIL 2, messages: 100 /s, {keys}") + other + functions)
    assert not any("messages" in fix["text"] for fix in result["links"]["L"]["fixes"])


@pytest.mark.parametrize("time", ["", "process_safety_time: 1 s,"])
def test_a_shorter_frame_is_advised_whether_or_not_a_process_safety_time_is_stated(check, time):
    """The length of a frame does not change the wait for it."""
    text = study(f"protocol: E2E P4, data_length: 64 bytes, messages: 100 /s, window: 1, {ALONE}")
    parts = "subsystems: [{name: all, pfh: 1e-8 /h, response_time: 60 ms}]"
    text += f"functions:\n  F: {{mode: high demand, target: SIL 2, {time} links: [L], {parts}}}\n"
    (fix,) = (fix for fix in check(text)["functions"]["F"]["fixes"] if "keep the data" in fix["text"])
    assert check(with_fix(text, fix))["functions"]["F"]["passed"] is True
