"""Without a preset the order of a frame is not known, so its figures must cover each place of an unsent field."""

import math

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from silcase.methods.crc.analysis import analyse, dual_weights, undetected_per_detected
from silcase.methods.crc.bursts import longest_burst
from silcase.methods.crc.check import Combinations, Unsent, compose, with_unsent
from silcase.methods.crc.polynomial import Polynomial
from silcase.methods.links.layout import Anywhere, Field
from tests.methods.crc import slow
from tests.support import near

IMPLICIT = "addressing: implicit, misrouted: 0 /h, window: 1, storing_elements: 0, masquerading_devices: 0"


def columns(polynomial, ahead, unsent, behind, keep=None):
    def encode(bits):
        return slow.remainder(bits[:ahead] + [0] * unsent + bits[ahead:], polynomial)[:keep]

    return slow.columns(encode, ahead + behind)


def weights(polynomial, ahead, unsent, behind, keep=None):
    found = columns(polynomial, ahead, unsent, behind, keep)
    return slow.weights_of_columns(found, len(found) - ahead - behind)[len(found)]


def test_an_unsent_address_behind_the_header_can_fail_a_link(link):
    keys = f"target: SIL 1, crc: CRC-16/ARC, data_length: 1 byte, sequence_bits: 8, address_bits: 8, {IMPLICIT}"
    found = link(keys + ", messages: 100 /s, detected_errors: 4e-4 /h")
    expected = slow.most_per_detected(weights(0x18005, 8, 8, 8))
    assert expected <= found["undetected_per_detected"] == near(expected, 1e-2)
    assert found["passed"] is False


@pytest.mark.parametrize(("header", "sizes"), [(3, range(9, 10)), (9, range(3, 4)), (5, range(1, 20))])
@pytest.mark.parametrize(("polynomial", "keep"), [(0x1D, None), (0x45, None), (0x2E, None), (0x107, 6)])
def test_the_bounds_cover_every_order_of_the_header_the_data_and_the_unsent_field(
    link, polynomial, keep, header, sizes
):
    crc = f"crc: {{polynomial: {polynomial:#x}, notation: full{f', keep: {keep}' if keep else ''}}}"
    frame = f"data_length: {{from: {sizes[0]} bit, to: {sizes[-1]} bit}}, sequence_bits: {header}, address_bits: 6"
    found = link(f"{crc}, {frame}, {IMPLICIT}, messages: 1 /s, detected_errors: 1 /h, max_ber: 0.1")
    codes = [
        weights(polynomial, ahead, 6, header + size - ahead, keep)
        for size in sizes
        for ahead in (0, header, size, header + size)
    ]
    assert found["residual_probability"] >= max(math.exp(slow.log_peak(code, 1e-3, 0.1)) for code in codes)
    if not any(code[1] for code in codes):
        assert found["undetected_per_detected"] >= max(map(slow.most_per_detected, codes))


@pytest.mark.parametrize("polynomial", [0x107, 0x11D, 0x10E])
@pytest.mark.parametrize(("gap", "ahead"), [(Unsent(7, 3, from_start=True), 3), (Unsent(7, 3), 9)])
def test_all_combinations_of_the_check_bits_have_the_weights_of_the_frame(polynomial, gap, ahead):
    counted = dual_weights(Combinations(Polynomial(polynomial), 8, (gap,)), 20, cache=False).code_weights()
    assert [next(counted) for _ in range(21)] == weights(polynomial, ahead, 7, 12 - ahead).tolist()


def test_a_wide_crc_is_bounded_with_the_unsent_field_after_the_data(link):
    """This polynomial divides x^48 + 1. With 8 unsent bits, each bit of data is then repeated by one check bit."""
    keys = "crc: x^40+x^32+x^24+x^16+x^8+1, data_length: 1 byte, sequence_bits: 0, address_bits: 8"
    found = link(f"{keys}, {IMPLICIT}, messages: 1 /s, detected_errors: 1 /h")

    def residual(p):
        return ((1 - p) ** 2 + p**2) ** 8 * (1 - p) ** 32 - (1 - p) ** 48

    assert residual(0.01) <= found["residual_probability"] == near(residual(0.01), 1e-2)
    ratios = [residual(p) / (1 - (1 - p) ** 48 - residual(p)) for p in (0.02, 0.03, 0.04)]
    assert found["undetected_per_detected"] >= max(ratios)


def test_too_many_sizes_of_a_truncated_crc_earn_nothing_from_a_limit_on_detected_errors():
    check = with_unsent(compose(Polynomial(0x104C11DB7), keep=28), (Unsent(8, 8, from_start=True),))
    assert undetected_per_detected(check, range(40, 400)) == math.inf


def test_a_frame_with_no_data_does_not_hide_the_others_as_they_are_sent(link):
    keys = f"crc: CRC-16/ARC, length: [32 bit, 40 bit], sequence_bits: 8, address_bits: 8, {IMPLICIT}"
    found = link(keys + ", messages: 1 /s, detected_errors: 1 /h")
    assert found["undetected_per_detected"] >= slow.most_per_detected(weights(0x18005, 8, 8, 8))


@pytest.mark.parametrize(
    ("keys", "place"),
    [
        ("crc: 0x1080f, sequence_bits: 0, address_bits: 16", (0x1080F, 8, 16, 24)),
        ("protocol: E2E P5, crc: 0x139b7, address_bits: 32", (0x139B7, 40, 32, 0)),
    ],
)
def test_a_link_does_not_pass_if_it_fails_with_its_unsent_field_in_a_place_that_is_not_tried(link, keys, place):
    messages = 1.01e-7 / math.exp(slow.log_peak(weights(*place), 1e-3, 1e-2))
    found = link(f"target: SIL 1, {keys}, data_length: 4 bytes, {IMPLICIT}, messages: {messages:.6g} /h")
    assert found["passed"] is not True


def test_the_order_is_asked_only_within_the_margin_of_its_bound_and_has_an_answer_of_its_own(link):
    keys = f"target: SIL 1, crc: 0x1080f, length: 64 bit, sequence_bits: 0, address_bits: 16, {IMPLICIT}"
    most = 1e-7 / math.exp(slow.log_peak(weights(0x1080F, 0, 0, 48), 1e-3, 1e-2)) * 0.99**16

    def asked(share):
        found = link(f"{keys}, messages: {share * most:.6g} /h, accepted: {{frame: The length counts the address.}}")
        return [each["code"] for each in found["questions"] if not each["accepted"]]

    assert (asked(0.99), asked(1.01)) == ([], ["field-order"])


def test_a_limit_on_detected_errors_is_held_to_the_bound_for_any_place(link):
    keys = f"target: SIL 1, crc: 0x1080f, data_length: 64 bytes, sequence_bits: 8, address_bits: 16, {IMPLICIT}"
    keys += ", messages: 100 /s, detected_errors: %.6g /h"
    most = 1e-7 / link(keys % 1)["undetected_per_detected"]
    assert [link(keys % (share * most))["passed"] for share in (0.25, 0.99, 1.01)] == [True, None, False]


@settings(max_examples=40, deadline=None)
@given(slow.polynomials(6), st.integers(2, 40), st.lists(st.integers(1, 10), min_size=1, max_size=2), st.data())
def test_the_bounds_for_any_place_cover_each_place(polynomial, sent, fields, data):
    check = Polynomial(polynomial)
    whole = check.width + sent + sum(fields)
    left = columns(polynomial, 0, 0, sent + sum(fields))
    for bits in fields:
        place = check.width + data.draw(st.integers(0, sent))
        del left[place : place + bits]
    code = slow.weights_of_columns(left, check.width)[len(left)]
    anywhere = Anywhere([Field("", bits, sent=False) for bits in fields], whole, longest_burst(check, whole))
    for max_ber in (0.01, 0.5):
        bound = anywhere.residual(analyse(check, [whole], max_ber, cache=False).worst.bound, max_ber)
        assert bound >= math.exp(slow.log_peak(code, 1e-3, max_ber))
    ratio = anywhere.per_detected(undetected_per_detected(check, [whole], cache=False))
    assert ratio == math.inf or ratio >= slow.most_per_detected(code)
