"""The fields that enter a protocol's CRC, and the code that is left when only the bits that are sent can be wrong."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import product
from typing import NamedTuple

from silcase.methods.crc.check import Check, Unsent, with_unsent
from silcase.methods.crc.lengths import lengthened

_DIVIDING_RATES = [0.5 * 0.97**step for step in range(500)]


class Field(NamedTuple):
    name: str
    bits: int
    sent: bool = True


@dataclass(frozen=True, slots=True)
class Layout:
    """The fields around the data, in the order in which they enter the CRC."""

    before: tuple[Field, ...] = ()
    after: tuple[Field, ...] = ()

    @property
    def header_bits(self) -> int:
        return sum(field.bits for field in self.before + self.after)

    @property
    def unsent_bits(self) -> int:
        return sum(field.bits for field in self.unsent)

    @property
    def unsent(self) -> list[Field]:
        return [field for field in self.before + self.after if not field.sent]

    def as_sent(self, check: Check, data_bits: Sequence[int]) -> Iterator[tuple[Check, Sequence[int]]]:
        """The checks and lengths of the bits on the wire, for data of these sizes.

        A field that is not sent cannot be wrong, but it moves the others apart. The CRC then has other weights than at
        any plain length.

        >>> from silcase.methods.crc.polynomial import Polynomial
        >>> layout = Layout((Field("key", 64, sent=False),), (Field("ID", 16, sent=False),))
        >>> [(str(check), lengths) for check, lengths in layout.as_sent(Polynomial(0x107), (8, 16))]
        [('0x107 with 16 unsent bits before the last 8', (16, 24))]
        """
        overhead = self.header_bits - self.unsent_bits + check.width
        # Places count from the end, so only what is unsent ahead of the data moves with its size.
        gaps, moves = self._unsent(0), self._unsent(1) != self._unsent(2)
        if moves and len(gaps) == 1:
            behind_header = Unsent(gaps[0].bits, overhead - check.width - gaps[0].sent, from_start=True)
            yield with_unsent(check, (behind_header,)), lengthened(data_bits, overhead)
            return
        for sizes in [(size,) for size in data_bits] if moves else [data_bits]:
            yield with_unsent(check, self._unsent(sizes[0])), lengthened(sizes, overhead)

    def _unsent(self, data_bits: int) -> tuple[Unsent, ...]:
        """Those ahead of all that is sent only change the initial value."""
        fields = (*self.before, Field("data", data_bits), *self.after)
        return tuple(
            Unsent(field.bits, sum(later.bits for later in fields[place:] if later.sent))
            for place, field in enumerate(fields)
            if not field.sent and any(earlier.sent for earlier in fields[:place])
        )


def usual_layouts(sent_bits: int, unsent: Sequence[Field]) -> Iterator[Layout]:
    """For a frame whose order is not known: each unsent field enters the CRC first, as a seed does, or last.

    It may also stand between the data and the fields that are sent, whichever of those comes first.
    """
    header = Field("header", sent_bits)
    for firsts in product((True, False), repeat=len(unsent)):
        before = [field for field, is_first in zip(unsent, firsts, strict=True) if is_first]
        yield Layout((*before, header), tuple(field for field in unsent if field not in before))
    if sent_bits:
        yield Layout((header, *unsent))
        yield Layout(after=(*unsent, header))


def without_unsent(whole_residual: float, unsent_bits: int, max_ber: float) -> float:
    """R ≤ R_whole / (1−p)^u, wherever the u unsent bits stand, for p up to `max_ber`.

    Each pattern that passes is a codeword of the whole length too, in which those bits happen to be right.

    >>> f"{without_unsent(1e-10, 32, 1e-2):.2e}"
    '1.38e-10'
    """
    return min(1.0, whole_residual / (1 - max_ber) ** unsent_bits)


@dataclass(frozen=True, slots=True)
class Anywhere:
    """Bounds for unsent fields in any places, from those of the whole length. Each field is in one piece."""

    unsent: Sequence[Field]
    shortest: int
    """The whole length of the shortest message."""
    burst: int
    """Every error within so many successive bits is detected."""

    def residual(self, whole_residual: float, max_ber: float) -> float:
        """A bound on R for p up to `max_ber`."""
        return min(without_unsent(whole_residual, self._bits, max_ber), self._at_any_rate(whole_residual))

    def per_detected(self, whole_per_detected: float) -> float:
        """A bound on Q = C/(1 − C). All n bits are corrupted at most n/(n − u) times as often as those sent.

        >>> f"{Anywhere([Field('address', 16, sent=False)], 1024, burst=32).per_detected(2**-32):.1e}"
        '5.9e-10'
        """
        whole_share = 1 / (1 + 1 / whole_per_detected)
        share = self._at_any_rate(whole_share * self.shortest / (self.shortest - self._bits))
        return share / (1 - share) if share < 1 else math.inf

    @property
    def _bits(self) -> int:
        return sum(field.bits for field in self.unsent)

    def _at_any_rate(self, whole: float) -> float:
        """`without_unsent` serves up to some rate, and `_above` from there. Any such rate gives a bound."""
        return min(max(without_unsent(whole, self._bits, p), self._above(p)) for p in _DIVIDING_RATES)

    def _above(self, p: float) -> float:
        """R ≤ C ≤ ((1 + (1−2p)^m)/2)^b / (1 − (1−p)^n) for n bits sent, which falls as p or n rises.

        They hold m runs of b successive bits, each with independent columns, and Hölder's inequality joins those.
        A field breaks at most one run, and none breaks the check bits.
        """
        sent = self.shortest - self._bits
        runs = max(1, sent // max(self.burst, 1) - len(self.unsent))
        return ((1 + (1 - 2 * p) ** runs) / 2) ** self.burst / -math.expm1(sent * math.log1p(-p))
