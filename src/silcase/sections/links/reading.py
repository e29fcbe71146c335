"""The `links` section."""

from collections.abc import Mapping
from dataclasses import replace
from functools import partial
from typing import Annotated

from pydantic import Field

from silcase.core.units import parse_failure_rate, parse_fraction, parse_rate
from silcase.methods.crc.lengths import lengthened
from silcase.methods.crc.limits import check_longest
from silcase.methods.links.fieldbus import DEFAULT_FAULT_RATE, Fieldbus
from silcase.methods.links.protocols import FROM_PROTOCOL, PROTOCOLS, Carriage, Protocol, find_protocol
from silcase.methods.links.railway import Equipment, Transmission
from silcase.schema.accepted import Answered
from silcase.schema.fields import (
    Count,
    Described,
    Duration,
    Interval,
    Keys,
    LinkName,
    Name,
    PositiveCount,
    PositiveRate,
    Probability,
    Rate,
    above_zero,
    choice,
    scalar,
    whole,
    words,
)
from silcase.schema.place import REMOVE_IT, Place
from silcase.sections.links.frame import FrameSpec, read_frame
from silcase.sections.links.model import Link, Written

_PROTOCOL_NAMES = [protocol.name for protocol in PROTOCOLS]


class EquipmentSpec(Described):
    name: Name
    """What the equipment is."""
    mtbf: Interval | None = None
    """Mean time between its failures."""
    failure_rate: PositiveRate | None = None
    """Its failure rate, in place of the MTBF."""
    count: PositiveCount = 1
    """How many of it the chain holds."""


class _MethodSpec(Keys):
    standard: Annotated[str, words("IEC 61784-3", "EN 50159")] = "IEC 61784-3"
    """The method by which the link is judged."""
    target: Annotated[int, choice({f"SIL {sil}": sil for sil in (1, 2, 3, 4)})] | None = None
    """A level that the link must allow, apart from any function that uses it."""
    replaces: LinkName | None = None
    """Another link, which the report sets beside this one."""


class _FieldbusSpec(Keys):
    protocol: (
        Annotated[Protocol, scalar(find_protocol, "OPC UA Safety", examples=_PROTOCOL_NAMES, choices=_PROTOCOL_NAMES)]
        | None
    ) = None
    """A protocol by name. It fills in the CRC, the frame, the sequence number and the address."""
    messages: Annotated[float, scalar(above_zero(parse_rate), "10 /s")] | None = None
    """Safety messages that one receiver checks."""
    detected_errors: Annotated[float, scalar(above_zero(parse_failure_rate), "1 /h")] | None = None
    """The rate of detected errors above which the receiver trips."""
    other_measures: Annotated[float, scalar(above_zero(parse_fraction), "1")] = 1.0
    """Probability that an error also passes the protocol's other integrity measures (RP_FSCP)."""
    sequence_bits: Annotated[int, whole(0, 256, 32)] | None = None
    """Bits in the sequence number."""
    sequencing: Annotated[Carriage, words("explicit", "implicit")] = "explicit"
    """Explicit if the sequence number is sent in the message, implicit if it only enters the CRC."""
    window: PositiveCount | None = None
    """Sequence numbers that the receiver accepts, which is the number of errors that it tolerates."""
    storing_elements: Count | None = None
    """Switches, routers and other elements that can store a message and send it later."""
    stale_rate: PositiveRate = DEFAULT_FAULT_RATE
    """Rate at which one storing element sends old messages. By default 1e-3 /h."""
    address_bits: Annotated[int, whole(0, 256, 16)] | None = None
    """Bits in the address or connection code."""
    addressing: Annotated[Carriage, words("explicit", "implicit")] | None = None
    """Explicit if the address is sent in the message, implicit if it only enters the CRC."""
    misrouted: Rate | None = None
    """Rate of misrouted messages, for implicit addressing."""
    masquerading_devices: Count | None = None
    """Other devices that can send on the channel."""
    masquerade_rate: PositiveRate = DEFAULT_FAULT_RATE
    """Rate at which one of them sends a message that poses as a safety message. By default 1e-3 /h."""
    connections: PositiveCount = 1
    """Connections of this kind that one safety function relies on."""


class _RailwaySpec(Keys):
    crc_bits: Annotated[int, whole(1, 256, 32)] | None = None
    """EN 50159: bits in the safety code, if the polynomial and length are not given."""
    equipment: Annotated[list[EquipmentSpec], Field(min_length=1)] | None = None
    """EN 50159: the equipment that a message passes through."""
    failure_rate: PositiveRate | None = None
    """EN 50159: the failure rate of the whole chain, in place of its equipment."""
    outage: Duration | None = None
    """EN 50159: the longest time for which the link may be unavailable."""
    critical_share: Probability | None = None
    """EN 50159: the share of failures that are dangerous during an outage. By default all."""
    network: Annotated[str, words("open", "closed")] = "open"
    """EN 50159: whether others can reach the network. By default open."""


class LinkSpec(Described, Answered, _RailwaySpec, _FieldbusSpec, FrameSpec, _MethodSpec):
    """A safety protocol over a channel that is not trusted."""


def _fieldbus(spec: LinkSpec, place: Place) -> tuple[Fieldbus, Written] | None:
    place.refuse(spec, _RailwaySpec.model_fields, "without `standard: EN 50159`")
    keys = {key: getattr(spec.protocol, key) for key in FROM_PROTOCOL} if spec.protocol else {}
    keys |= {key: getattr(spec, key) for key in spec.given(*_FieldbusSpec.model_fields)}
    if keys.get("addressing") != "implicit":
        place.refuse(spec, ["misrouted"], "without `addressing: implicit`")
    elif not spec.protocol:
        place.need(spec, "misrouted", "address_bits", reason="implicit addressing needs it")
    if keys.get("sequence_bits") is None:
        place.refuse(spec, ["sequencing"], "without `sequence_bits`")
    frame = read_frame(spec, place, has_notes=bool(spec.notes), protocol=spec.protocol)
    if not place.need(spec, "messages") or not frame:
        return None
    model = Fieldbus(frame.code, layouts=frame.layouts, crcs=frame.crcs, **keys).with_room_for_keys()
    if spec.length:
        return model, frame.written
    code = replace(frame.code, lengths=lengthened(frame.code.lengths, model.header_bits))
    (place / "data_length").attempt(partial(check_longest, code.lengths[-1]))
    model = replace(model, code=code, header_from_keys=not spec.protocol)
    return model, replace(frame.written, overhead=model.empty_frame)


def _equipment(spec: EquipmentSpec, place: Place) -> Equipment:
    place.one_of(spec, "mtbf", "failure_rate")
    return Equipment(spec.name, spec.failure_rate or 1 / (spec.mtbf or 1), spec.count, spec.about.remarks)


def _transmission(spec: LinkSpec, place: Place) -> tuple[Transmission, Written] | None:
    place.refuse(spec, _FieldbusSpec.model_fields, "on an EN 50159 link")
    place.refuse(spec, ["data_length"], "on an EN 50159 link, whose header is not known")
    if spec.outage is None:
        place.refuse(spec, ["critical_share"], "without `outage`")
    place.one_of(spec, "equipment", "failure_rate")
    chain = [_equipment(item, place / "equipment" / index) for index, item in enumerate(spec.equipment or ())]
    chain += [Equipment("the whole chain", spec.failure_rate)] if spec.failure_rate else []
    frame = None
    if spec.given(*FrameSpec.model_fields):
        frame = read_frame(spec, place, has_notes=bool(spec.notes))
    else:
        place.need(spec, "crc_bits")
    code = frame.code if frame else None
    if code and spec.crc_bits not in (None, code.check.width):
        (place / "crc_bits").fault(f"{spec.crc_bits} is not the CRC's width of {code.check.width}", REMOVE_IT)
    bits = code.check.width if code else spec.crc_bits
    if not bits:
        return None
    model = Transmission(tuple(chain), bits, code, spec.outage, spec.critical_share, spec.network == "open")
    return model, frame.written if frame else Written()


def read_link(place: Place) -> Link | None:
    if not (spec := place.read(LinkSpec)):
        return None
    found = _transmission(spec, place) if spec.standard == "EN 50159" else _fieldbus(spec, place)
    return Link(found[0], spec.target, spec.about, spec.replaces, spec.accepted, found[1]) if found else None


def check_replacements(section: Place, links: Mapping[str, Link | None]) -> None:
    for name in links:
        chain = [name]
        while (link := links.get(chain[-1])) and link.replaces and len(set(chain)) == len(chain):
            (section / chain[-1] / "replaces").refer(link.replaces, links, "link")
            chain.append(link.replaces)
        if name in chain[1:]:
            (section / name / "replaces").fault(
                f"links replace each other in a loop: {' → '.join(chain)}", "remove one"
            )
