"""Links with a named protocol, a limit on detected errors, or a frame that can be read in more than one way."""

import math

import pytest

from tests.methods.crc import slow
from tests.sections.links.one_link import study
from tests.support import near, with_fix

ALONE = "window: 1, storing_elements: 0, masquerading_devices: 0"


def asked(link):
    return [question["code"] for question in link["questions"]]


def test_opc_ua_safety_reaches_the_figure_of_its_specification(link):
    """OPC 10000-15, 9.3: under 4e-10 /h with one detected error an hour. At p = 1/2 one error in 2^32 passes."""
    keys = f"target: SIL 3, protocol: OPC UA Safety, data_length: 7 bytes, messages: 100 /s, {ALONE}"
    found = link(keys + ", detected_errors: 1 /h")
    assert 2**-32 < found["rr_i"] == found["undetected_per_detected"] < 4e-10
    assert (found["passed"], found["crc"]["worst"]["length"]) == (True, 256)
    assert "OPC 10000-15" in found["protocol"]["source"]


def test_the_limit_on_detected_errors_holds_at_any_bit_error_rate(link):
    """x^8+1 is at its worst near p = 0.05, far above this `max_ber`."""
    keys = "crc: XOR-8, length: 24 bit, messages: 1e9 /h, max_ber: 1e-4, notes: Shielded., other_measures: 0.5"
    expected = slow.most_per_detected(slow.weights_by_length(0x101, 24)[24])
    assert 1.5 * expected <= link(keys + ", detected_errors: 3 /h")["rr_i"] == near(1.5 * expected, 1e-3)


def test_a_limit_on_detected_errors_never_makes_a_link_worse(link):
    keys = "crc: 0x107, length: 24 bit, messages: 1 /h"
    assert link(keys + ", detected_errors: 10 /h")["rr_i"] == link(keys)["rr_i"]


def test_the_keys_of_the_study_win_over_the_preset(link):
    keys = "protocol: E2E P4, crc: 0x107, data_length: 2 bytes, sequence_bits: 4, window: 1, storing_elements: 1"
    found = link(keys + ", messages: 1 /h")
    assert (found["crc"]["polynomial"], found["crc"]["worst"]["length"]) == ("0x107", 64 + 16 + 8)
    assert found["rr_t"] == near(1e-3 / 16)


@pytest.mark.parametrize(
    ("keys", "length"),
    [
        ("protocol: E2E P5, sequence_bits: 16", 16 + 64 + 16 + 16),
        ("protocol: openSAFETY, sequence_bits: 16", 32 + 64 + 8),
        ("protocol: CAN, address_bits: 29", 1 + 29 + 7 + 64 + 15),
    ],
)
def test_a_field_that_is_wider_than_the_presets_lengthens_the_frame(link, keys, length):
    assert link(keys + ", data_length: 8 bytes, messages: 1 /h")["crc"]["worst"]["length"] == length


def test_a_preset_takes_the_frame_as_sent_where_that_is_worse(link):
    """x^8+x+1 is worse at 24 bits than at 88, so the 64 bits that are never wrong would flatter it."""
    found = link("protocol: CIP Safety, crc: 0x103, data_length: 1 byte, max_ber: 0.5, messages: 1 /h")
    sent, whole = (math.exp(slow.log_peak(slow.weights_by_length(0x103, n)[n], 1e-3, 0.5)) for n in (24, 88))
    assert found["residual_probability"] >= sent > 1.1 * whole


def test_fsoe_adds_the_errors_of_all_its_crcs(link):
    one, three = (link(f"protocol: FSoE, data_length: {size} bytes, messages: 1 /h") for size in (2, 6))
    assert three["rr_i"] == near(3 * one["rr_i"])
    # The 56 bits on the wire would have a distance of 6 if they followed each other in the CRC.
    assert one["crc"]["hamming_distance"] == 4


def test_without_a_protocol_the_counter_and_the_address_are_added_to_the_data(link):
    keys = "crc: 0x107, data_length: 2 bytes, sequence_bits: 4, sequencing: implicit, address_bits: 12, messages: 1 /h"
    assert link(keys)["crc"]["worst"]["length"] == 16 + 4 + 12 + 8


@pytest.mark.parametrize(
    ("keys", "cause"),
    [
        ("protocol: PROFIsafe, data_length: 13 bytes", "1 to 12 bytes"),
        ("protocol: openSAFETY, data_length: [8 bytes, 9 bytes]", "a link for each"),
        ("protocol: openSAFETY, length: 112 bit", "no single frame"),
        ("protocol: openSAFETY", "`data_length` is missing"),
        ("protocol: FSoE, data_length: 12 bit", "whole bytes"),
        ("protocol: FSoE, data_length: 2 bytes, length: 96 bit", "cannot stand beside"),
        ("protocol: E2E P7, data_length: 4194500 bytes", "above the limit"),
        ("protocol: Profibus", "These are known"),
        ("crc: 0x107, length: 16 bit, sequencing: implicit", "without `sequence_bits`"),
        ("crc: 0x107, length: 16 bit, detected_errors: 0 /h", "detected_errors"),
        ("crc: {polynomial: CRC-8, also: CRC-8}, length: 99 bit", "too many readings"),
        ("crc: {polynomial: CRC-32, also: 0x107}, length: 99 bit", "40 bits"),
    ],
)
def test_a_frame_that_cannot_be_built_is_refused(errors, keys, cause):
    assert cause in errors(study(keys + ", messages: 1 /h"))


@pytest.mark.parametrize(
    ("keys", "code"),
    [
        ("crc: CRC-16/FSOE, length: 56 bit, sequence_bits: 40, sequencing: implicit, messages: 10 /h", "frame"),
        ("crc: CRC-16/FSOE, length: 32 bit, sequence_bits: 32, messages: 1000 /h", "frame"),
        ("protocol: CAN, data_length: 1 byte, messages: 1 /s, detected_errors: 1e-3 /h", "bit-stuffing"),
    ],
)
def test_a_pass_on_the_favourable_reading_alone_is_withheld(link, keys, code):
    keys = f"target: SIL 1, addressing: explicit, {ALONE}, {keys}"
    assert (link(keys)["passed"], asked(link(keys))) == (None, [code])
    assert link(f"{keys}, accepted: {{{code}: Checked.}}")["passed"] is True


def test_bare_hex_that_passes_on_every_reading_only_warns(check):
    result = check(
        study(f"target: SIL 1, crc: 0x175, length: 16 bit, messages: 0.01 /h, addressing: explicit, {ALONE}")
    )
    assert result["passed"] is True
    assert "CRC-10/GSM" in str(result["warnings"])


@pytest.mark.parametrize(
    ("keys", "fixed"),
    [
        ("protocol: E2E P5, data_length: 8 bytes, misrouted: 0 /h, messages: 0.3 /h", {"data_length"}),
        ("protocol: PROFIsafe, data_length: 2 bytes, misrouted: 0 /h, messages: 1000 /s", {"detected_errors"}),
        # With no data at all the frame would pass, but it has none to give up.
        ("crc: 0x107, length: 33 bit, sequence_bits: 24, addressing: explicit, messages: 0.04 /h", set()),
    ],
)
def test_each_fix_passes_and_none_cuts_into_the_header(check, keys, fixed):
    text = study(f"target: SIL 1, {ALONE}, {keys}")
    fixes = check(text)["links"]["L"]["fixes"]
    assert {fix["changes"][0]["path"][-1] for fix in fixes} - {"messages"} == fixed
    assert all(check(with_fix(text, fix))["passed"] is True for fix in fixes)


def test_a_longer_counter_lengthens_a_frame_that_is_given_by_its_data(check):
    keys = "crc: CRC-16/FSOE, data_length: 1 byte, sequence_bits: 4, addressing: explicit, messages: 1e-3 /h"
    text = study(f"target: SIL 1, address_bits: 8, window: 1, storing_elements: 1, masquerading_devices: 0, {keys}")
    (fix,) = check(text)["links"]["L"]["fixes"]
    # 1e-3 / 2^14 is the first to fall below 1e-7.
    assert fix["changes"][0]["value"] == 14
    assert check(with_fix(text, fix))["links"]["L"]["crc"]["worst"]["length"] == 8 + 8 + 14 + 16


def test_the_terminal_and_the_report_give_the_source_and_what_is_left_out(run, tmp_path):
    path, report = tmp_path / "study.yaml", tmp_path / "report.html"
    path.write_text("format: 1\n" + study("protocol: E2E P2, data_length: 7 bytes, messages: 1 /h"), "utf-8")
    printed = run("check", path, "--report", report)[1]
    for text in (printed, report.read_text("utf-8")):
        assert "autosar-e2e" in text
        assert "state machine" in text
