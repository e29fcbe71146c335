"""The columns of a check matrix: for each bit of a message, the check bits that it alone would upset.

The last bit that is sent comes first, so a longer message only adds columns. For a gap behind a header, see
`only_grows`.
"""

import hashlib
from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from silcase.methods.crc import gf2
from silcase.methods.crc.check import Combinations, Composite, Countable, Unsent, polynomials_of
from silcase.methods.crc.polynomial import Polynomial

Columns = NDArray[np.uint64]

_PIECE = 2**18


def columns_of(check: Countable, length: int) -> Columns:
    """
    >>> columns_of(Polynomial(0b1011), 7).tolist()
    [1, 2, 4, 3, 6, 7, 5]
    """
    if isinstance(check, Combinations):
        return _map_in_place(_whole_crc(check.polynomial, check.unsent, length), _combinations(check))
    if not isinstance(check, Composite):
        return powers_of_x(check.value, length)
    columns = np.zeros(length, dtype=np.uint64)
    columns[: check.width] = [1 << bit for bit in range(check.width)]
    data = columns[check.width :]
    unsent = _places([(bits, len(data) - sent if from_start else sent) for bits, sent, from_start in check.unsent])
    for place, polynomial in enumerate(polynomials_of(check)):
        kept = polynomial.width if place else check.keep
        remainders = _remainders(polynomial, len(data) + len(unsent), is_reflected=place == check.reflected)
        if unsent:
            remainders = np.delete(remainders, [bit for bit in unsent if bit < len(remainders)])[: len(data)]
        remainders >>= np.uint64(polynomial.width - kept)
        data <<= np.uint64(kept)
        data |= remainders
        del remainders  # At 4 MiB of data, the next ones would not fit beside these.
    return columns


def _places(gaps: Sequence[tuple[int, int]]) -> list[int]:
    """Of the unsent bits, counted from the end. Each gap is its bits, and the bits that are sent after it."""
    places: list[int] = []
    for bits, following in reversed(gaps):
        places += range(following + len(places), following + len(places) + bits)
    return places


def _whole_crc(polynomial: Polynomial, unsent: Sequence[Unsent], length: int) -> Columns:
    """A gap behind a header keeps its place if the message is read backwards, with the reciprocal polynomial."""
    value, gaps = polynomial.value, [(gap.bits, gap.sent + polynomial.width) for gap in unsent]
    if unsent and unsent[0].from_start:
        if polynomial.zero_bits:
            gaps = [(unsent[0].bits, length - unsent[0].sent)]
        else:
            value, gaps = int(f"{value:b}"[::-1], 2), [(unsent[0].bits, unsent[0].sent)]
    places = _places(gaps)
    powers = powers_of_x(value, length + len(places))
    return np.delete(powers, [place for place in places if place < len(powers)])[:length] if places else powers


def _remainders(polynomial: Polynomial, bits: int, *, is_reflected: bool) -> Columns:
    """Of each of so many bits of data, which end with a whole byte."""
    remainders = powers_of_x(polynomial.value, polynomial.width + bits + -bits % 8)[polynomial.width :]
    return (remainders.reshape(-1, 8)[:, ::-1].ravel() if is_reflected else remainders)[:bits]


def powers_of_x(polynomial: int, length: int) -> Columns:
    """x^i modulo a polynomial of up to 64 bits, for i below `length`."""
    powers, known = np.ones(length, dtype=np.uint64), 1
    while known < length:
        step = gf2.power_mod(gf2.X, known, polynomial)
        following = powers[known : 2 * known]
        following[:] = powers[: len(following)]
        _map_in_place(following, [gf2.divide(step << bit, polynomial)[1] for bit in range(gf2.degree(polynomial))])
        known *= 2
    return powers


def all_sums(columns: Columns) -> Columns:
    """The sum of each subset, in the order of the binary numbers."""
    sums = np.zeros(1, dtype=np.uint64)
    for column in columns:
        sums = np.concatenate([sums, sums ^ column])
    return sums


def _map_in_place(words: Columns, images: Sequence[int]) -> Columns:
    """Apply the linear map that takes bit i to `images[i]`."""
    tables = [all_sums(np.array(images[bit : bit + 8], dtype=np.uint64)) for bit in range(0, len(images), 8)]
    for start in range(0, len(words), _PIECE):
        piece = words[start : start + _PIECE]
        octets = piece.astype("<u8").view(np.uint8)
        piece[:] = 0
        for place, table in enumerate(tables):
            piece ^= table.take(octets[place::8])
    return words


def _combinations(check: Combinations) -> list[int]:
    """The low check bits stay, so that the sums are independent. Each other one is added to about half of them."""
    return [
        1 << bit if bit < check.width else int.from_bytes(hashlib.sha256(bytes([bit])).digest()) % 2**check.width
        for bit in range(check.polynomial.width)
    ]
