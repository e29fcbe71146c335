"""The fields that enter a protocol's CRC, and the code that is left when only the bits that are sent can be wrong."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import product
from typing import NamedTuple

from silcase.methods.crc.check import Check, Unsent, with_unsent
from silcase.methods.crc.lengths import lengthened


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
        return sum(field.bits for field in self.before + self.after if not field.sent)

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
