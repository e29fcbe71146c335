"""On a worse reading, a link has the rate that it would have if the study said so."""

import math

import pytest

import silcase
from silcase.sections.links.doubts import LINK_RULES
from tests.support import near

ALONE = "addressing: explicit, window: 1, storing_elements: 0, masquerading_devices: 0"
IMPLICIT = "sequencing: implicit, sequence_bits: 8"
RAILWAY = "standard: EN 50159, network: closed"


@pytest.fixture
def link(load):
    return lambda keys: silcase.assess(load(f"links: {{L: {{{keys}}}}}")).links["L"]


@pytest.fixture
def worse(link):
    """The residual error probability on each worse reading, where the link as written only just reaches SIL 1."""

    def asked(keys):
        messages = 0.9999e-7 / link(f"{ALONE}, {keys}, messages: 1 /h").rate
        found = link(f"{ALONE}, {keys}, messages: {messages:.12e} /h, target: SIL 1")
        return {each.code: each.worse.value / messages for each in found.questions if not each.accepted}

    return asked


@pytest.fixture
def residual(link):
    return lambda keys: link(f"{ALONE}, {keys}, messages: 1 /h").rate


def parity(length, ber=0.01):
    """The chance of an even number of errors, other than none."""
    return (1 + (1 - 2 * ber) ** length) / 2 - (1 - ber) ** length


@pytest.mark.parametrize(
    ("keys", "length"),
    [
        (f"length: 16 bit, {IMPLICIT}", 24),
        (f"length: [9 bit, 16 bit], {IMPLICIT}", 24),
        ("length: 8 bit, sequence_bits: 8", 17),
        ("length: 9 bit, sequence_bits: 8", None),
        (f"data_length: 16 bit, {IMPLICIT}", None),
    ],
)
def test_a_length_may_leave_out_what_is_not_sent_or_does_not_fit(worse, keys, length):
    assert worse(f"crc: x + 1, {keys}, accepted: {{field-order: It enters first.}}") == (
        {"frame": near(parity(length), 1e-3)} if length else {}
    )


def test_a_link_as_written_has_the_length_that_it_states(residual):
    assert residual(f"crc: x + 1, length: 16 bit, {IMPLICIT}") == near(parity(16), 1e-3)


@pytest.mark.parametrize(
    "size", ["length: 64 bit", "data_length: 48 bit, sequence_bits: 4, address_bits: 4", "length: [11 bit, 64 bit]"]
)
def test_a_polynomial_that_reads_two_ways_may_be_the_worse_of_them(worse, residual, size):
    """The catalogue also knows 0x175 as CRC-10/GSM, which is two bits wider and poor at this length."""
    written, other = (residual(f"crc: {each}, {size}") for each in ("x^8+x^6+x^5+x^4+x^2+1", "CRC-10/GSM"))
    assert residual(f"crc: 0x175, {size}") == near(written)
    assert worse(f"crc: 0x175, {size}") == {"polynomial": near(other)}


def test_on_can_any_two_wrong_bits_of_the_longest_stuffed_frame_may_pass(worse):
    asked = worse("crc: CRC-15/CAN, length: [32 bit, 40 bit]")
    assert asked == {"bit-stuffing": near(math.comb(50, 2) * 1e-4)}


@pytest.mark.parametrize(
    ("ber", "asked"), [("1e-2", True), ("0.495", True), ("0.5", False), ("9e-3, notes: It is fibre.", True)]
)
def test_failed_railway_equipment_may_corrupt_bits_at_any_rate(link, ber, asked):
    found = link(f"{RAILWAY}, failure_rate: 1e-6 /h, crc: x + 1, length: 8 bit, max_ber: {ber}")
    point = LINK_RULES["crc"](found.link)
    assert (point and point[1].model.code.max_ber) == (0.5 if asked else None)


def test_a_link_with_no_target_has_a_level_and_no_shortfall(link):
    found = link(f"{RAILWAY}, crc_bits: 1, failure_rate: 1e-4 /h")
    assert (found.sil, found.passed, found.largest_term) == (0, None, "")
    assert link(f"{RAILWAY}, crc_bits: 1, failure_rate: 1e-6 /h").sil == 2


@pytest.mark.parametrize(("stale", "term"), [("1e-9", "integrity"), ("0.5", "timeliness")])
def test_the_largest_term_is_among_those_that_are_known(link, stale, term):
    keys = f"sequence_bits: 1, window: 1, storing_elements: 1, stale_rate: {stale} /h"
    assert link(f"crc: x + 1, length: 8 bit, messages: 1 /h, {keys}").largest_term == term


def test_an_unsent_address_counts_with_the_burst_that_the_longest_message_still_detects(check):
    """A truncated CRC detects shorter bursts in a longer message."""
    crc = "crc: {polynomial: CRC-32, keep: 16}, addressing: implicit, address_bits: 24, misrouted: 1 /h, messages: 1 /h"

    def authenticity(lengths):
        return check(f"links: {{L: {{{crc}, length: {lengths}}}}}")["links"]["L"]["rr_a"]

    assert authenticity("[48 bit, 272 bit]") == authenticity("272 bit") > authenticity("48 bit")
