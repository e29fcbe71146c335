"""Without a preset the order of a frame is not known, so its figures must cover each place of an unsent field."""

import math

import pytest

from silcase.methods.crc.analysis import dual_weights, undetected_per_detected
from silcase.methods.crc.check import Combinations, Unsent, compose, with_unsent
from silcase.methods.crc.polynomial import Polynomial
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
