"""A link's CRC and the lengths that it covers, from the link's own keys and from its protocol."""

import math
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import partial
from itertools import product
from typing import Annotated, NamedTuple

from pydantic import Discriminator, Field, Tag

from silcase.core.errors import InputError, invalid
from silcase.core.units import format_number
from silcase.methods.crc.catalogue import look_up
from silcase.methods.crc.check import MAX_COMPOSITE_WIDTH, Check, compose, in_other_bit_orders
from silcase.methods.crc.lengths import length_range, lengthened
from silcase.methods.crc.limits import MAX_WIDTH, STANDARD_MAX_BER, check_length, check_max_ber
from silcase.methods.crc.notation import Notation, Reading, read_beside, read_polynomial
from silcase.methods.links.fieldbus import Code
from silcase.methods.links.layout import Layout
from silcase.methods.links.protocols import Format, Protocol
from silcase.schema.fields import Bits, Keys, Probability, Several, choice, scalar, shape_of, whole
from silcase.schema.place import Place
from silcase.sections.links.model import Written

_MOST_READINGS = 16
_SAME_ORDER = "the CRCs are taken to read the bits of each byte in the same order, but one may be reflected"

PolynomialText = Annotated[str, scalar(str, "CRC-32C")]


class PolynomialSpec(Keys):
    polynomial: PolynomialText
    """The polynomial in hex, or its name."""
    notation: Annotated[Notation, choice({notation.value: notation for notation in Notation})] | None = None
    """How the hex is written."""
    width: Annotated[int, whole(1, MAX_WIDTH, 16)] | None = None
    """Number of check bits."""
    also: Annotated[Several[PolynomialText], Field(max_length=MAX_COMPOSITE_WIDTH)] | None = None
    """Further CRCs over the same data, which take its bits in the same order."""
    keep: Annotated[int, whole(1, MAX_WIDTH, 16)] | None = None
    """If the CRC is truncated, how many of its highest-order check bits are sent."""


Crc = Annotated[
    Annotated[PolynomialText, Tag("<text>")] | Annotated[PolynomialSpec, Tag("<keys>")],
    Discriminator(lambda value: "<keys>" if shape_of(value) == "<keys>" else "<text>"),
]


class RangeSpec(Keys):
    first: Bits = Field(alias="from", description="The shortest length.")
    last: Bits = Field(alias="to", description="The longest length.")
    step: Bits = 1
    """The distance between lengths. By default 1 bit, or 1 byte for the data of a protocol."""


Lengths = Annotated[
    Annotated[Several[Bits], Field(min_length=1), Tag("<list>")] | Annotated[RangeSpec, Tag("<keys>")],
    Discriminator(lambda value: "<keys>" if shape_of(value) == "<keys>" else "<list>"),
]


class FrameSpec(Keys):
    crc: Crc | None = None
    """The CRC: a catalogue name, an expression, or hex with both end terms."""
    length: Lengths | None = None
    """All that enters the CRC, sent or not, with the CRC; or a list or a range of all the lengths in use."""
    data_length: Lengths | None = None
    """In place of the length: the safety data, and any header but a protocol's, a sequence number or an address."""
    max_ber: Probability = STANDARD_MAX_BER
    """Highest bit error rate. A value below 1e-2 needs notes with the reason."""


@dataclass(frozen=True, slots=True)
class Frame:
    code: Code
    written: Written
    layouts: tuple[Layout, ...] = ()
    crcs: int = 1


class _CheckRead(NamedTuple):
    """As it is read, as it may have been meant, and that doubt in words."""

    check: Check
    others: tuple[Check, ...] = ()
    doubt: str = ""


def _check(crc: str | PolynomialSpec) -> _CheckRead:
    if isinstance(crc, str):
        return _CheckRead(*read_polynomial(crc))
    readings: list[Reading] = [read_polynomial(crc.polynomial, crc.notation, crc.width)]
    readings += [read_beside(text, crc.polynomial, crc.notation, crc.width) for text in crc.also or ()]
    check = compose(readings[0].polynomial, [each.polynomial for each in readings[1:]], crc.keep)
    doubt, others = "; ".join(dict.fromkeys(each.doubt for each in readings if each.doubt)), []
    if math.prod(1 + len(each.others) for each in readings) > _MOST_READINGS:
        raise invalid(f"has too many readings: {doubt}", "give each CRC by its full name, or as an expression")
    for first, *also in product(*((each.polynomial, *each.others) for each in readings)):
        with suppress(InputError):  # A reading that makes no check was not meant.
            others.append(compose(first, also, crc.keep))
    # A name stands for a bit order too, which the catalogue does not hold.
    if crc.also and any(map(look_up, (crc.polynomial, *crc.also))):
        others += [mixed for each in others for mixed in in_other_bit_orders(each)]
        doubt = "; ".join(filter(None, (doubt, _SAME_ORDER)))
    return _CheckRead(check, tuple(others[1:]), doubt)


def _preset_check(protocol: Protocol, form: Format) -> _CheckRead:
    if not form.other_polynomial:
        return _CheckRead(form.polynomial)
    doubt = f"the CRC of {protocol.name} is taken as {form.polynomial}, but devices may use {form.other_polynomial}"
    return _CheckRead(form.polynomial, (form.other_polynomial,), doubt)


def _sizes(given: list[int] | RangeSpec, step: int) -> Sequence[int]:
    if isinstance(given, list):
        return tuple(sorted(set(given)))
    return length_range(given.first, given.last, given.step if given.given("step") else step)


def _format_of_length(protocol: Protocol, lengths: Sequence[int], has_crc: bool) -> Format:
    """The study's own length wins, unless it leaves the CRC open."""
    for each in protocol.formats:
        overhead = each.layout.header_bits + each.polynomial.width
        if each.holds(lengths[0] - overhead) and each.holds(lengths[-1] - overhead):
            return each
    if len(protocol.formats) > 1 and not has_crc:
        raise invalid(f"fits no single frame of {protocol.name}", "give `data_length` instead, or give `crc` too")
    return protocol.formats[0]


def _plain_frame(spec: FrameSpec, sizes: Sequence[int], crc: _CheckRead) -> Frame:
    overhead = 0 if spec.length else crc.check.width
    for size in (sizes[0], sizes[-1]):
        check_length(crc.check, size + overhead)
    code = Code(crc.check, lengthened(sizes, overhead), spec.max_ber)
    return Frame(code, Written(overhead, other_checks=crc.others, doubt=crc.doubt))


def _frame(spec: FrameSpec, crc: _CheckRead | None, protocol: Protocol | None) -> Frame:
    given = spec.length or spec.data_length
    sizes = _sizes(given, 8 if protocol and not spec.length else 1) if given else ()
    if not protocol:
        assert crc is not None
        return _plain_frame(spec, sizes, crc)
    sizes = sizes or protocol.all_sizes or ()
    if not spec.length and any(size % 8 for size in (*sizes[:2], *(sizes[-1:] if isinstance(sizes, range) else sizes))):
        raise invalid(f"is not in whole bytes, as the data of {protocol.name} is", "round it up to bytes")
    form = _format_of_length(protocol, sizes, crc is not None) if spec.length else protocol.format_for(sizes)
    layouts, crcs = [form.layout], 1
    if pieces := protocol.pieces:
        # A length does not tell how many pieces there are, so it is taken to be the most.
        crcs = math.ceil((8 * (form.most_bytes or 0) if spec.length else sizes[-1]) / pieces.bits)
        layouts += [pieces.layout] if crcs > 1 else []
        sizes = sizes if spec.length else tuple(sorted({min(size, pieces.bits) for size in sizes}))
    frame = _plain_frame(spec, sizes, crc or _preset_check(protocol, form))
    # The study vouches for the wider CRC by the size of its data, or by a length together with its own `crc`.
    is_vouched = form != protocol.formats[0] and bool(crc or not spec.length)
    shorter = None if is_vouched else protocol.format_short_of(frame.code.check)
    written = replace(frame.written, least_data=8 * form.least_bytes, shorter_format=shorter)
    return Frame(frame.code, written, tuple(layouts), crcs)


def read_frame(spec: FrameSpec, place: Place, *, has_notes: bool, protocol: Protocol | None = None) -> Frame | None:
    """To a `data_length` this adds only the CRC. The header is the caller's to add."""
    (place / "max_ber").attempt(partial(check_max_ber, spec.max_ber))
    if 0 < spec.max_ber < STANDARD_MAX_BER and not has_notes:
        (place / "max_ber").fault(
            f"{format_number(spec.max_ber)} is below the standard's 1e-2, with no reason given",
            "say in the link's `notes` how the lower bit error rate is assured",
        )
    key = "data_length" if spec.data_length or (protocol and not spec.length) else "length"
    needed = [] if protocol and protocol.all_sizes else [key]
    if not place.need(spec, *([] if protocol else ["crc"]), *needed):
        return None
    if spec.length and spec.data_length:
        place.one_of(spec, "length", "data_length")
        return None
    crc = (place / "crc").attempt(partial(_check, spec.crc)) if spec.crc is not None else None
    if spec.crc is not None and not crc:
        return None
    return (place / key).attempt(partial(_frame, spec, crc, protocol))
