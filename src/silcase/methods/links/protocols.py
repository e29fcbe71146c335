"""Safety protocols by name: the CRC, the frame, the counter and the address, as public sources give them."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Literal, NamedTuple

from silcase.core.errors import invalid, quoted
from silcase.core.units import Hours, tidy
from silcase.methods.crc.check import Check
from silcase.methods.crc.polynomial import Polynomial
from silcase.methods.links.layout import Field, Layout

Carriage = Literal["explicit", "implicit"]
"""Whether a field is sent, or only enters the CRC."""
FROM_PROTOCOL = ("sequence_bits", "sequencing", "address_bits", "addressing")
"""The keys of a link that a preset fills in, beside its frame."""


@dataclass(frozen=True, slots=True)
class Format:
    """A frame for some sizes of data."""

    polynomial: Polynomial
    layout: Layout
    least_bytes: int = 1
    most_bytes: int | None = None
    """None if no source gave a limit."""
    other_polynomial: Polynomial | None = None
    """Where the sources disagree."""
    wire_bytes: int = 0
    """Its longest frame with all copies, further CRCs and time correction, if longer data has another CRC."""

    def holds(self, data_bits: int) -> bool:
        return 8 * self.least_bytes <= data_bits <= 8 * (self.most_bytes or data_bits)

    def __str__(self) -> str:
        least, most = self.least_bytes, self.most_bytes
        return f"{least} to {most} bytes" if most else f"{least} or more bytes"


class Pieces(NamedTuple):
    """Data that is cut into pieces of so many bits, each with a CRC. Those after the first have their own layout."""

    bits: int
    layout: Layout


@dataclass(frozen=True, slots=True, kw_only=True)
class Protocol:
    name: str
    formats: tuple[Format, ...]
    sequence_bits: int | None
    sequencing: Carriage = "explicit"
    address_bits: int
    addressing: Carriage = "explicit"
    source: str
    left_out: tuple[str, ...]
    also_named: tuple[str, ...] = ()
    pieces: Pieces | None = None
    tick: Hours | None = None
    """The unit of a time stamp that stands for the sequence number."""

    @property
    def all_sizes(self) -> Sequence[int] | None:
        """Of the data in bits, if there is one format and it has a limit."""
        first, *others = self.formats
        return None if others or not first.most_bytes else range(8 * first.least_bytes, 8 * first.most_bytes + 1, 8)

    def format_short_of(self, check: Check) -> Format | None:
        """The format for short data, if the check is a plain CRC as wide as that for longer data."""
        first, *longer = self.formats
        is_wider = isinstance(check, Polynomial) and any(each.polynomial.width == check.width for each in longer)
        return first if is_wider else None

    def format_for(self, data_bits: Sequence[int]) -> Format:
        """The one format that holds all these sizes, which are in rising order."""
        for each in self.formats:
            if each.holds(data_bits[0]) and each.holds(data_bits[-1]):
                return each
        sizes = " or ".join(map(str, self.formats))
        ends = " to ".join(f"{bits / 8:.10g}" for bits in dict.fromkeys((data_bits[0], data_bits[-1])))
        spans = all(any(each.holds(bits) for each in self.formats) for bits in (data_bits[0], data_bits[-1]))
        raise invalid(
            f"the preset {self.name} is for {sizes} of data, not {ends}",
            "each has its own CRC, so write a link for each"
            if spans
            else "for another frame, remove `protocol` and give its `crc`, its counter and its address",
        )


def _unsent(name: str, bits: int) -> Field:
    return Field(name, bits, sent=False)


_OPC_UA = Protocol(
    name="OPC UA Safety",
    formats=(
        Format(
            Polynomial(0x1F4ACFB13),
            Layout(
                (Field("MonitoringNumber", 32), Field("SafetyConsumerID", 32), Field("SPDU_ID", 96), Field("flags", 8))
            ),
            most_bytes=1500,
        ),
    ),
    sequence_bits=32,
    address_bits=96,
    source="OPC 10000-15, versions 1.04 and 1.05",
    left_out=(
        "The limit on detected errors is a setting of the consumer. Give a SafetyErrorIntervalLimit of 6, 60 or 600 "
        "minutes as `detected_errors` of 10, 1 or 0.1 /h.",
        "The SPDU_ID is the address. The SafetyConsumerID gets no credit.",
    ),
    also_named=("OPC Safety", "OPC 10000-15"),
)

_PROFISAFE = Protocol(
    name="PROFIsafe V2.4",
    formats=(
        Format(
            Polynomial(0x15D6DCB),
            Layout((Field("control or status byte", 8),), (_unsent("consecutive number", 24), _unsent("zeros", 8))),
            most_bytes=12,
        ),
    ),
    sequence_bits=24,
    sequencing="implicit",
    address_bits=16,
    addressing="implicit",
    source="the open-source host seb711/profisafe, and manuals of devices",
    left_out=(
        "This is the CRC of 24 bits. That of 32 bits, for longer data and in V2.6, has no preset.",
        "The monitor of corrupted messages gets no credit, unless its limit is given as `detected_errors`.",
        "The codename enters the CRC through a signature of 16 bits, and counts as no more. The toggle bit gets no "
        "credit.",
    ),
    also_named=("PROFIsafe", "PROFIsafe V2", "PROFIsafe 2.4"),
)

_FSOE_HEADER = (Field("connection ID", 16), _unsent("sequence number", 16), Field("command", 8))
_FSOE_ZEROS = (_unsent("zeros", 24),)
_FSOE = Protocol(
    name="FSoE",
    formats=(Format(Polynomial(0x139B7), Layout(_FSOE_HEADER, _FSOE_ZEROS), most_bytes=126),),
    pieces=Pieces(16, Layout((*_FSOE_HEADER, _unsent("index", 16)), _FSOE_ZEROS)),
    sequence_bits=16,
    sequencing="implicit",
    address_bits=16,
    source="annex A.1 of ETG.5100, as an open-source stack reproduces it",
    left_out=(
        "Every two bytes of data have a CRC, and the errors of all are added. After the first, an index of 16 unsent "
        "bits comes before the data.",
        "The chaining of each CRC to that of the message before gets no credit, and nor does the check of the command "
        "and the connection ID against their known values.",
    ),
    also_named=("Safety over EtherCAT", "FailSafe over EtherCAT"),
)

_CIP_IDENTITY, _CIP_MODE = _unsent("producer's identity", 64), Field("mode byte", 8)
_CIP_TIME = (
    "The time stamp stands for the sequence number: as `window`, give the number of its ticks that are accepted. "
    "The messages that coordinate the clocks are not analysed."
)
_CIP_BASE = Protocol(
    name="CIP Safety base format",
    formats=(
        Format(Polynomial(0x137), Layout((_CIP_IDENTITY, _CIP_MODE)), most_bytes=2, wire_bytes=14),
        Format(Polynomial(0x1080F), Layout((_CIP_IDENTITY, _CIP_MODE)), least_bytes=3),
    ),
    sequence_bits=16,
    address_bits=64,
    addressing="implicit",
    tick=128e-6 / 3600,
    source="Wireshark's dissector for CIP Safety",
    left_out=(
        "This is the base format. For CRC-S5, write `CIP Safety extended format`.",
        "Only CRC-S1, or CRC-S3 from 3 bytes, is analysed, over the whole mode byte. The second CRC and the inverted "
        "copy of the data get no credit.",
        "The time stamp has a CRC of its own. Errors in it alone leave the data right, and are not counted.",
        _CIP_TIME,
    ),
    also_named=("CIP Safety", "CIP Safety base"),
)
_CIP_EXTENDED = replace(
    _CIP_BASE,
    name="CIP Safety extended format",
    formats=(
        Format(
            Polynomial(0x15D6DCB),
            Layout((_CIP_IDENTITY, _unsent("rollover count", 16), _CIP_MODE), (Field("time stamp", 16),)),
        ),
    ),
    left_out=(
        "Only CRC-S5 is analysed, over the whole mode byte. From 3 bytes it covers the inverted copy, which the "
        "receiver must compare with the data. That comparison, CRC-S3 and the rollover count get no credit.",
        _CIP_TIME,
    ),
    also_named=("CIP Safety extended", "CIP Safety CRC-S5"),
)

_SUB_FRAME = Layout((Field("address", 10), Field("frame ID", 6), Field("length", 8), Field("consecutive time", 8)))
_OPENSAFETY = Protocol(
    name="openSAFETY",
    formats=(
        Format(Polynomial(0x12F), _SUB_FRAME, 1, 8, wire_bytes=27),
        Format(Polynomial(0x1755B), _SUB_FRAME, 9, 254, Polynomial(0x1BAAD)),
    ),
    sequence_bits=None,
    address_bits=10,
    source="the openSAFETY stack, and Cook's catalogue of CRCs",
    left_out=(
        "Only the first sub-frame is analysed. The second one's copy of the data, its CRC and the domain number get no "
        "credit.",
        "The consecutive time is split between the sub-frames: give the bits that you rely on as `sequence_bits`.",
        "The stack's checksum tool uses 0x1baad from 9 bytes of data. If your devices do, give it as `crc`.",
    ),
)
_OPENSAFETY_SLIM = replace(
    _OPENSAFETY,
    name="openSAFETY slim",
    formats=(_OPENSAFETY.formats[0], Format(Polynomial(0x15935), _SUB_FRAME, 9, 254, Polynomial(0x1AC9A))),
    left_out=(*_OPENSAFETY.left_out[:2], "The stack's checksum tool uses 0x1ac9a for 16 bits."),
)


def _e2e(number: int, polynomial: int, layout: Layout, counter_bits: int, *left_out: str) -> Protocol:
    data_id = next(field for field in layout.before + layout.after if field.name == "data ID")
    return Protocol(
        name=f"AUTOSAR E2E P{number}",
        formats=(Format(Polynomial(polynomial), layout),),
        sequence_bits=counter_bits,
        address_bits=data_id.bits,
        addressing="explicit" if data_id.sent else "implicit",
        source="the open-source library autosar-e2e",
        left_out=(
            *left_out,
            "As `window`, give the greatest step of the counter that is accepted.",
            "The profile's own limit on the length is not checked.",
            "The state machine above the profile, and the CRC of the bus below it, get no credit.",
        ),
        also_named=tuple(f"{start} {number}" for start in ("E2E P", "AUTOSAR P", "AUTOSAR E2E", "E2E")),
    )


_E2E_NIBBLE = "The counter shares a byte with the data, so `data_length` includes that byte."
_E2E_LENGTH = "The length field gets no credit."
_E2E_PROFILES = (
    _e2e(
        *(1, 0x11D, Layout((_unsent("data ID", 16),)), 3, _E2E_NIBBLE),
        "The counter has 15 values, so it counts as 3 bits. In every mode the data ID counts as the CRC's 8 bits.",
    ),
    _e2e(2, 0x12F, Layout(after=(_unsent("data ID", 8),)), 4, _E2E_NIBBLE, "The list of data IDs counts as one ID."),
    _e2e(4, 0x1F4ACFB13, Layout((Field("length", 16), Field("counter", 16), Field("data ID", 32))), 16, _E2E_LENGTH),
    _e2e(5, 0x11021, Layout((Field("counter", 8),), (_unsent("data ID", 16),)), 8),
    _e2e(6, 0x11021, Layout((Field("length", 16), Field("counter", 8)), (_unsent("data ID", 16),)), 8, _E2E_LENGTH),
    _e2e(
        *(7, 0x142F0E1EBA9EA3693, Layout((Field("length", 32), Field("counter", 32), Field("data ID", 32))), 32),
        _E2E_LENGTH,
    ),
)

_CAN = Protocol(
    name="CAN",
    formats=(
        Format(Polynomial(0xC599), Layout((Field("start", 1), Field("identifier", 11), Field("control", 7))), 1, 8),
    ),
    sequence_bits=0,
    address_bits=11,
    source="CAN in Automation, on the CRC in CAN frames",
    left_out=(
        "This is the classical frame with an identifier of 11 bits. It is no safety protocol, and has no counter.",
        "An identifier of 29 bits comes with two more control bits, so give that frame's `length`.",
        "Stuff bits are not counted, and the checks of form and stuffing get no credit.",
    ),
    also_named=("CAN CC", "Classical CAN", "CAN 2.0A"),
)

PROTOCOLS = (_OPC_UA, _PROFISAFE, _FSOE, _CIP_BASE, _CIP_EXTENDED, _OPENSAFETY, _OPENSAFETY_SLIM, *_E2E_PROFILES, _CAN)


def _spelling(name: str) -> str:
    """Letter case, punctuation, and the ways to write a profile's number are set aside."""
    return re.sub(r"(?<=[a-z])0(?=\d$)", "", re.sub(r"[\s/_-]", "", tidy(name)).replace("profile", "p"))


_BY_NAME = {_spelling(name): protocol for protocol in PROTOCOLS for name in (protocol.name, *protocol.also_named)}


def find_protocol(name: str) -> Protocol:
    """
    >>> find_protocol("AUTOSAR E2E Profile 04").name
    'AUTOSAR E2E P4'
    """
    if found := _BY_NAME.get(_spelling(name)):
        return found
    # The nearest spelling may be another profile or version, with another CRC, so none is singled out.
    known = ", ".join(protocol.name for protocol in PROTOCOLS)
    raise invalid(f"{quoted(name)} is not a known protocol", f"give its `crc` and `length`. These are known: {known}")
