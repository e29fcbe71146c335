"""The linear checks that are analysed: a plain CRC, and those that are made from CRCs."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

from silcase.core.errors import invalid
from silcase.methods.crc.polynomial import Polynomial

MAX_COMPOSITE_WIDTH = 32


class Unsent(NamedTuple):
    """So many bits enter the CRC without being sent, and `sent` bits of data that are sent come after them."""

    bits: int
    sent: int
    from_start: bool = False
    """Whether those come before them instead, as a header does. Such a gap is the only one of its check."""


def _gaps_text(unsent: Sequence[Unsent], width: int) -> str:
    gaps = [
        f"{bits} unsent bits " + (f"after the first {sent}" if from_start else f"before the last {sent + width}")
        for bits, sent, from_start in unsent
    ]
    return f" with {' and '.join(gaps)}" if gaps else ""


@dataclass(frozen=True, slots=True)
class Composite:
    """The `keep` highest-order check bits of one CRC, and then whole CRCs over the same data."""

    polynomial: Polynomial
    keep: int
    also: tuple[Polynomial, ...] = ()
    unsent: tuple[Unsent, ...] = ()
    """In the order in which they enter the CRC. A length does not count them."""
    reflected: int | None = None
    """The place among the CRCs of one that takes the bits of each byte in the opposite order to the rest."""

    @property
    def width(self) -> int:
        return self.keep + sum(other.width for other in self.also)

    @property
    def is_truncated(self) -> bool:
        return self.keep < self.polynomial.width

    def __str__(self) -> str:
        first = f"{self.keep} bits of {self.polynomial}" if self.is_truncated else str(self.polynomial)
        crcs = [
            crc + " reflected" * (place == self.reflected) for place, crc in enumerate([first, *map(str, self.also)])
        ]
        return " and ".join(crcs) + _gaps_text(self.unsent, self.width)


@dataclass(frozen=True, slots=True)
class Combinations:
    """`width` fixed, pseudo-random sums of the check bits of an odd polynomial. They pass all that it passes."""

    polynomial: Polynomial
    width: int
    unsent: tuple[Unsent, ...] = ()

    def __str__(self) -> str:
        return f"{self.width} combinations of {self.polynomial}" + _gaps_text(self.unsent, self.polynomial.width)


Check = Polynomial | Composite
"""What a message can carry."""
Countable = Check | Combinations


def polynomials_of(check: Check) -> tuple[Polynomial, ...]:
    return (check,) if isinstance(check, Polynomial) else (check.polynomial, *check.also)


def with_unsent(check: Check, unsent: tuple[Unsent, ...]) -> Check:
    if not unsent:
        return check
    return replace(check if isinstance(check, Composite) else Composite(check, check.width), unsent=unsent)


def only_grows(check: Check) -> bool:
    """Whether a longer message keeps every codeword of a shorter one, which a proof over a range of lengths needs.

    A gap behind a header moves away from the check bits. Only a whole, odd CRC can then be read from the other end.
    """
    if not isinstance(check, Composite) or not any(gap.from_start for gap in check.unsent):
        return True
    return not (check.also or check.is_truncated or check.polynomial.zero_bits)


def in_other_bit_orders(check: Check) -> list[Check]:
    """With each of several CRCs reflected in turn. Reflecting them all would only reorder the bits.

    >>> [str(other) for other in in_other_bit_orders(compose(Polynomial(0x107), [Polynomial(0x131)]))]
    ['0x107 and 0x131 reflected']
    """
    if not isinstance(check, Composite) or not check.also:
        return []
    return [replace(check, reflected=place) for place in range(len(check.also) == 1, len(check.also) + 1)]


def compose(polynomial: Polynomial, also: Sequence[Polynomial] = (), keep: int | None = None) -> Check:
    """
    >>> str(compose(Polynomial(0x11021), [Polynomial(0x107)], keep=8))
    '8 bits of 0x11021 and 0x107'
    """
    if keep is not None and not 1 <= keep <= polynomial.width:
        raise invalid(
            f"{keep} bits cannot be kept of the {polynomial.width} of {polynomial}",
            f"keep from 1 to {polynomial.width} bits",
        )
    check = Composite(polynomial, keep or polynomial.width, tuple(also))
    if not also and not check.is_truncated:
        return polynomial
    if check.width > MAX_COMPOSITE_WIDTH:
        raise invalid(
            f"the check has {check.width} bits, above the limit of {MAX_COMPOSITE_WIDTH} for all but a plain CRC",
            "give only a part of it: the whole check misses no error that a part detects",
        )
    if (widest := max(each.width for each in polynomials_of(check))) > 64:
        raise invalid(f"a CRC of {widest} bits cannot be truncated: the limit is 64", "give it whole")
    return check
