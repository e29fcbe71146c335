"""How far the exact method reaches."""

import math
from collections.abc import Sequence

from silcase.methods.crc.check import MAX_COMPOSITE_WIDTH, Check, Combinations, Composite, Countable, only_grows
from silcase.methods.crc.limits import MAX_WIDTH
from silcase.methods.crc.polynomial import Polynomial

ALWAYS_EXACT_WIDTH = 32
ENUMERATED_DATA_BITS = 20
"""A data word this short has few enough codewords to list, however wide the CRC is."""
LONGEST_WINDOW = 2**23
"""Beyond this length the tables of the sliding window take too much memory, and the transform takes its place."""
_WINDOWS_PER_CORE = 2**39
_RANGE_EVALUATIONS = 64
"""About as many lengths as the proof for a long range evaluates."""


def most_evaluated(check: Check) -> float:
    """The lengths of a range after which its bound may be loose. Only a plain CRC has a proof that needs few."""
    if isinstance(check, Polynomial):
        return math.inf
    return _RANGE_EVALUATIONS if check.width > 24 else 8 * _RANGE_EVALUATIONS


def stand_in(check: Check, lengths: Sequence[int]) -> Countable | None:
    """The check itself, or a narrower one that passes all that it passes. None if unsent bits put both out of reach."""
    if not isinstance(check, Composite):
        return check
    if check.width > MAX_WIDTH or (not only_grows(check) and len(lengths) > most_evaluated(check)):
        return None
    is_wide = check.width > MAX_COMPOSITE_WIDTH
    return Combinations(check.polynomial, MAX_COMPOSITE_WIDTH, check.unsent) if is_wide else check


def obstacle(check: Check, lengths: Sequence[int], cores: int) -> str:
    """Why counting the dual weights at these sorted lengths is too much work, or nothing if it is not.

    >>> obstacle(Polynomial(0x10004820009), [512], cores=2)
    ''
    """
    if not isinstance(check, Polynomial) or check.width <= ALWAYS_EXACT_WIDTH:
        return ""
    if lengths[-1] > LONGEST_WINDOW:
        return f"above {ALWAYS_EXACT_WIDTH} check bits, an exact result is limited to {LONGEST_WINDOW} bits of length"
    counted = sum(length - check.width > ENUMERATED_DATA_BITS for length in lengths[-_RANGE_EVALUATIONS:])
    # A factor x^k costs nothing, and a factor x+1 halves the work.
    odd = check.odd_part
    exponent = odd.bit_length() - 1 - (odd.bit_count() % 2 == 0)
    cores = max(cores, 2)
    if counted << exponent <= _WINDOWS_PER_CORE * cores:
        return ""
    where = "one length" if counted == 1 else f"each of about {counted} lengths"
    return (
        f"an exact result needs 2^{exponent} dual codewords counted at {where}, "
        f"and the limit is 2^{_WINDOWS_PER_CORE.bit_length() - 1} in all for each of {cores} cores"
    )
