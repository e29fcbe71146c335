"""The lengths that a range stands for."""

from collections.abc import Sequence

from silcase.errors import invalid


def length_range(first: int, last: int, step: int) -> Sequence[int]:
    """`last` is always among them, even off the step: leaving out the longest frame would flatter the result.

    >>> list(length_range(16, 32, 8)), list(length_range(16, 30, 8))
    ([16, 24, 32], [16, 24, 30])
    """
    if last < first:
        raise invalid(f"the range of lengths runs backwards, from {first} to {last} bits", "give the shortest first")
    lengths = range(first, last + 1, step)
    return lengths if lengths[-1] == last else (*lengths, last)
