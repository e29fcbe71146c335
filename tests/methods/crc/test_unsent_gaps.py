"""Checks with bits that enter the CRC without being sent, against long division."""

import math

import pytest

from silcase.methods.crc.analysis import analyse, undetected_per_detected
from silcase.methods.crc.check import Combinations, Unsent, compose, only_grows, with_unsent
from silcase.methods.crc.columns import columns_of
from silcase.methods.crc.effort import stand_in
from silcase.methods.crc.polynomial import Polynomial
from tests.methods.crc import slow
from tests.support import near

BEHIND_HEADER, BEFORE_END = (Unsent(5, 3, from_start=True),), (Unsent(5, 3),)
CRC_8, CRC_32 = Polynomial(0x107), Polynomial(0x104C11DB7)


def columns(polynomial, data, gaps, keep=None):
    """Each gap is the bits that are sent ahead of it, and its size."""

    def encode(bits):
        for ahead, size in reversed(gaps):
            bits = bits[:ahead] + [0] * size + bits[ahead:]
        return slow.remainder(bits, polynomial)[:keep]

    return slow.columns(encode, data)


def weights(found, width=8):
    return slow.weights_of_columns(found, width)[len(found)]


@pytest.mark.parametrize("polynomial", [0x107, 0x1D5, 0x10E])
@pytest.mark.parametrize(
    ("unsent", "gaps"),
    [
        (BEHIND_HEADER, [(3, 5)]),
        (BEFORE_END, [(9, 5)]),
        ((Unsent(2, 7), Unsent(5, 3)), [(5, 2), (9, 5)]),
        ((Unsent(5, 12),), []),
        ((Unsent(5, 13),), []),
        ((), []),
    ],
)
def test_the_columns_leave_out_the_unsent_bits(polynomial, unsent, gaps):
    expected = columns(polynomial, 12, gaps)
    assert columns_of(with_unsent(Polynomial(polynomial), unsent), 20).tolist() == expected
    combined = columns_of(Combinations(Polynomial(polynomial), 8, unsent), 20).tolist()
    assert weights(combined).tolist() == weights(expected).tolist()


@pytest.mark.parametrize(
    ("check", "grows"),
    [(CRC_8, True), (Polynomial(0x10E), False), (compose(CRC_8, keep=6), False), (compose(CRC_8, [CRC_8]), False)],
)
def test_behind_a_header_only_a_whole_odd_crc_keeps_its_codewords_as_it_grows(check, grows):
    found = [only_grows(with_unsent(check, unsent)) for unsent in ((), BEFORE_END, BEHIND_HEADER)]
    assert found == [True, True, grows]


@pytest.mark.parametrize(("width", "counted"), [(32, 32), (33, 32), (64, 32), (65, None)])
def test_a_wide_crc_with_a_gap_is_counted_by_32_combinations(width, counted):
    check = with_unsent(Polynomial(2**width + 7), BEFORE_END)
    found = stand_in(check, range(100, 1000))
    assert (found and found.width, found == check) == (counted, width == 32)


@pytest.mark.parametrize(("sizes", "is_counted"), [(64, True), (65, False)])
def test_a_code_that_changes_with_its_length_is_counted_only_at_few_lengths(sizes, is_counted):
    check = with_unsent(compose(CRC_32, keep=28), BEHIND_HEADER)
    assert stand_in(check, range(40, 40 + sizes)) == (check if is_counted else None)


def test_such_a_code_is_evaluated_at_every_length():
    check, sizes = with_unsent(compose(CRC_8, keep=6), BEHIND_HEADER), range(4, 24)
    assert len(analyse(check, [size + 6 for size in sizes], cache=False).evaluated) == len(sizes)


@pytest.mark.parametrize(
    ("unsent", "sizes"),
    [
        (BEFORE_END, (11, 12)),
        (BEFORE_END, (13,)),
        (BEFORE_END, (11, 12, 13)),
        (BEHIND_HEADER, (17, 18, 19)),
        (BEHIND_HEADER, (18, 19, 20)),
    ],
)
def test_a_check_earns_nothing_if_it_misses_a_single_error_at_any_length(unsent, sizes):
    """This one does from 13 bits of data, but behind a header not at 18 to 20."""
    gaps = [[(3 if unsent == BEHIND_HEADER else size - 3, 5)] for size in sizes]
    codes = [weights(columns(0x11D, size, gap, 4), 4) for size, gap in zip(sizes, gaps, strict=True)]
    check = with_unsent(compose(Polynomial(0x11D), keep=4), unsent)
    expected = math.inf if any(code[1] for code in codes) else max(map(slow.most_per_detected, codes))
    assert undetected_per_detected(check, [size + 4 for size in sizes], cache=False) == near(expected, 1e-2)


@pytest.mark.parametrize(
    ("gap", "text"),
    [((5, 3), " with 5 unsent bits before the last 11"), ((5, 3, True), " with 5 unsent bits after the first 3")],
)
def test_the_name_of_a_check_tells_where_its_gap_is(gap, text):
    assert str(with_unsent(CRC_8, (Unsent(*gap),))) == f"0x107{text}"
    assert str(Combinations(CRC_8, 4, (Unsent(*gap),))) == f"4 combinations of 0x107{text}"


@pytest.mark.parametrize("sizes", [range(20, 30), range(20, 60)])
def test_few_lengths_are_all_evaluated_and_many_are_bounded_as_closely(sizes):
    found = analyse(with_unsent(CRC_8, BEFORE_END), [size + 8 for size in sizes], cache=False)
    codes = slow.weights_of_columns(columns(0x107, sizes[-1], [(sizes[-1] - 3, 5)]), 8)
    worst = max(math.exp(slow.log_peak(codes[size + 8], 1e-3, 1e-2)) for size in sizes)
    assert worst <= found.worst.bound == near(worst, 1e-2)
    assert (len(found.evaluated) == len(sizes)) is (len(sizes) <= 16)
