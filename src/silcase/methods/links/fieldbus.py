"""The residual error rate of a safety protocol, by the method of [IEC61784-3] edition 4 as given in [Rogov]."""

import math
from bisect import bisect_right
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace

from silcase.core.findings import Finding
from silcase.core.units import Hours, PerHour, format_number
from silcase.core.working import Step, sum_of
from silcase.methods.crc.bursts import longest_burst
from silcase.methods.crc.check import Check
from silcase.methods.crc.lengths import lengthened
from silcase.methods.links.layout import Anywhere, Field, Layout, usual_layouts
from silcase.methods.links.protocols import FROM_PROTOCOL, Carriage, Protocol

DEFAULT_FAULT_RATE: PerHour = 1e-3
TERMS = {"rr_i": "integrity", "rr_t": "timeliness", "rr_a": "authenticity", "rr_m": "masquerade"}


@dataclass(frozen=True, slots=True)
class Code:
    """A CRC as a link uses it. Lengths are in bits, with the CRC."""

    check: Check
    lengths: Sequence[int]
    max_ber: float = 1e-2


@dataclass(frozen=True, slots=True)
class Fieldbus:
    """What is None is unknown, and leaves the terms that need it not assessed."""

    code: Code
    messages: PerHour
    other_measures: float = 1.0
    sequence_bits: int | None = None
    window: int | None = None
    storing_elements: int | None = None
    address_bits: int | None = None
    addressing: Carriage | None = None
    misrouted: PerHour | None = None
    masquerading_devices: int | None = None
    connections: int = 1
    stale_rate: PerHour = DEFAULT_FAULT_RATE
    masquerade_rate: PerHour = DEFAULT_FAULT_RATE
    sequencing: Carriage = "explicit"
    detected_errors: PerHour | None = None
    """The rate of detected errors above which the receiver trips."""
    protocol: Protocol | None = None
    layouts: tuple[Layout, ...] = ()
    """Those of the protocol's CRCs. The lengths of `code` count all the fields of the first, sent or not."""
    crcs: int = 1
    """How many CRCs one message carries, each over a piece of its data."""
    header_from_keys: bool = False
    """Whether the lengths are sums of the data, the sequence number, the address and the CRC."""

    @property
    def sent_bits(self) -> int:
        """Of the sequence number and the address."""
        sequence = self.sequence_bits if self.sequencing == "explicit" else 0
        address = self.address_bits if self.addressing != "implicit" else 0
        return (sequence or 0) + (address or 0)

    @property
    def header_bits(self) -> int:
        """All that is known to enter the CRC beside the data."""
        if self.layouts:
            return max(self.layouts[0].header_bits, self.sent_bits)
        return (self.sequence_bits or 0) + (self.address_bits or 0)

    @property
    def unsent_bits(self) -> int:
        return self.layouts[0].unsent_bits if self.layouts else self.header_bits - self.sent_bits

    @property
    def empty_frame(self) -> int:
        """The length of a message with no data."""
        return self.header_bits + self.code.check.width

    @property
    def implicit_bits(self) -> int:
        """The most bits of an unsent field that the check is sure to tell apart. For a CRC this is its width."""
        return longest_burst(self.code.check, self.code.lengths[-1])

    @property
    def further_tries(self) -> int:
        """With how many other sequence numbers the receiver tries a message that fails its CRC."""
        return (self.window or 1) - 1 if self.sequencing == "implicit" else 0

    @property
    def tolerated_delay(self) -> Hours:
        """How much longer the receiver may act on old data without tripping: w − 1 lost messages, or as many ticks.

        A receiver that trips only above a rate of detected errors carries on after at least one rejected message.
        """
        cycle, skipped = 1 / self.messages if self.messages else math.inf, (self.window or 1) - 1
        step = self.protocol.tick if self.protocol and self.protocol.tick else cycle
        return max(skipped * step if skipped else 0.0, cycle if self.detected_errors else 0.0)

    @property
    def unplaced(self) -> list[Field]:
        """The unsent bits of the sequence number and the address that no preset gives a place."""
        placed = {field.name: field.bits for field in self._as_preset()._implicit_fields()} if self.protocol else {}
        further = ((name, bits - placed.get(name, 0)) for name, bits, _ in self._implicit_fields())
        return [Field(f"further bits of the {name}", bits, sent=False) for name, bits in further if bits > 0]

    def with_room_for_keys(self) -> "Fieldbus":
        """A sequence number or an address with more bits than the preset's lengthens its header by as many."""
        more = self.sent_bits - self._as_preset().sent_bits
        further = [Field("further bits of the sequence number or the address", more)] if more > 0 else []
        layouts = (replace(each, before=(*self.unplaced, *each.before, *further)) for each in self.layouts)
        return replace(self, layouts=tuple(layouts))

    def codes_as_sent(self) -> Iterator[Code]:
        """The code without the bits that cannot be wrong, which is often better but can be worse."""
        for layout in self._orders if self.unsent_bits and (data := self._data_sizes) else ():
            for sent, sent_lengths in layout.as_sent(self.code.check, data):
                yield Code(sent, sent_lengths, self.code.max_ber)

    def in_any_order(self) -> Iterator[tuple[Code, Anywhere]]:
        """The whole code of each CRC, and the bounds that follow from it wherever its unsent fields stand."""
        for layout in (self.layouts or self._orders[:1]) if (data := self._data_sizes) else ():
            whole = replace(self.code, lengths=lengthened(data, layout.header_bits + self.code.check.width))
            yield whole, Anywhere(layout.unsent, whole.lengths[0], longest_burst(whole.check, whole.lengths[-1]))

    @property
    def _orders(self) -> tuple[Layout, ...]:
        return self.layouts or tuple(usual_layouts(self.sent_bits, self._implicit_fields()))

    @property
    def _data_sizes(self) -> Sequence[int]:
        lengths, overhead = self.code.lengths, self._orders[0].header_bits + self.code.check.width
        return lengthened(lengths[bisect_right(lengths, overhead) :], -overhead)

    def _as_preset(self) -> "Fieldbus":
        given = {key: value for key in FROM_PROTOCOL if (value := getattr(self.protocol, key, None)) is not None}
        return replace(self, **given)

    def _implicit_fields(self) -> list[Field]:
        fields = (
            ("sequence number", self.sequence_bits, self.sequencing),
            ("address", self.address_bits, self.addressing),
        )
        return [Field(name, bits, sent=False) for name, bits, carriage in fields if bits and carriage == "implicit"]


@dataclass(frozen=True, slots=True)
class FieldbusRates:
    """`terms` are for one connection. `rate` is for all, and only a lower bound if a term is missing."""

    rate: PerHour
    residual_probability: float
    undetected_per_detected: float | None
    """None if detected errors are not limited, or if the CRC earns nothing from that."""
    terms: dict[str, PerHour | None]
    steps: tuple[Step, ...]
    assumptions: tuple[str, ...]
    not_assessed: tuple[Finding, ...]


def _other_number(link: Fieldbus) -> Step | None:
    """The chance that a corrupted message fits another implicit sequence number that the receiver accepts.

    The Hamming distance is no help here, since the difference between the numbers stands in for wrong bits.
    """
    if not link.further_tries:
        return None
    values = {"w": link.further_tries + 1, "b": link.implicit_bits}
    chance = min(1.0, link.further_tries * 2.0**-link.implicit_bits)
    return Step("X", "min(1, ({w} − 1)·2^−{b})", values, chance, "", "a corrupted message fits another accepted number")


def _integrity(link: Fieldbus, residual: float, per_detected: float | None, other_number: Step | None) -> Step:
    """RR_I = R · ν · RP_FSCP, equation 2 of [Rogov]; or Q · detected errors · RP_FSCP, where that is less.

    Whatever its bit error rate, a message is at most Q times as likely to pass corrupted as to be rejected. A message
    with several CRCs passes corrupted only if one of its pieces does, and is rejected if any is. Of those that
    would be rejected, a share X passes under another sequence number.
    """
    missed, ratio, values, x = "{R}", "{Q}", {"R": residual, "ν": link.messages}, 0.0
    if other_number:
        missed, ratio, x = "({R} + {X})", "({Q} + {X})/(1 − {X})", other_number.result
        values["X"] = x
    formula, rate = missed + "·{ν}", (residual + x) * link.messages
    if link.detected_errors is not None and per_detected is not None and x < 1:
        formula = "min(" + formula + ", " + ratio + "·{ν_D})"
        values |= {"Q": per_detected, "ν_D": link.detected_errors}
        rate = min(rate, (per_detected + x) / (1 - x) * link.detected_errors)
    if link.crcs > 1:
        formula, values = formula + "·{CRCs}", values | {"CRCs": link.crcs}
    rate *= link.crcs * link.other_measures
    meaning = "integrity: a corrupted message passes the CRC"
    return Step("RR_I", formula + "·{RP}", values | {"RP": link.other_measures}, rate, "/h", meaning)


def _timeliness(link: Fieldbus) -> Step | None:
    """RR_T = 2^−LT · w · storing elements · rate of stale messages from each, from the worked numbers of [Rogov].

    A number that is not sent only changes the check bits, so no more than b of its bits count: see `implicit_bits`.
    """
    meaning = "timeliness: a stored message carries an accepted sequence number"
    if link.storing_elements == 0:
        return Step("RR_T", "0", {}, 0.0, "/h", "timeliness: nothing on the link stores messages")
    if link.sequence_bits is None or link.window is None or link.storing_elements is None:
        return None
    values = {"LT": link.sequence_bits, "w": link.window, "stores": link.storing_elements, "R_T": link.stale_rate}
    exponent, bits = "{LT}", link.sequence_bits
    if link.sequencing == "implicit":
        exponent, bits, values = "min({LT}, {b})", min(bits, link.implicit_bits), values | {"b": link.implicit_bits}
    rate = 2.0**-bits * link.window * link.storing_elements * link.stale_rate
    return Step("RR_T", "2^−" + exponent + "·{w}·{stores}·{R_T}", values, rate, "/h", meaning)


def _authenticity(link: Fieldbus) -> Step | None:
    """RR_A = 2^−min(LA, b) · misrouted messages · RP_FSCP, or 0 where the address is sent in the message.

    An implicit address only changes the check bits, so one wrong address in 2^b gives the same CRC. [Rogov] does not
    give the implicit form: check it against [IEC61784-3]. If the sequence number is implicit too, the receiver tries
    each of the w that it accepts, and any of them can give that CRC.
    """
    if link.addressing == "explicit" and link.address_bits != 0:
        return Step("RR_A", "0", {}, 0.0, "/h", "authenticity: the address is sent, so RR_I already counts its errors")
    if link.addressing is None or link.address_bits is None or link.misrouted is None:
        return None
    values = {"LA": link.address_bits, "b": link.implicit_bits, "R_A": link.misrouted, "RP": link.other_measures}
    formula, share = "2^−min({LA}, {b})", 2.0 ** -min(link.address_bits, link.implicit_bits)
    if link.sequencing == "implicit":
        if link.window is None:
            return None
        formula, values, share = formula + "·{w}", values | {"w": link.window}, share * link.window
    meaning = "authenticity: a misrouted message is accepted"
    return Step("RR_A", formula + "·{R_A}·{RP}", values, share * link.misrouted * link.other_measures, "/h", meaning)


def _masquerade(link: Fieldbus) -> Step | None:
    """RR_M = 2^−LA · 2^−LT · w · 2^−r · devices · rate of masquerading messages from each.

    From the worked numbers of [Rogov], whose result leaves out w. It is kept, as the safer reading. Only bits that are
    sent count: no implicit address or sequence number, and no more than the shortest frame holds.
    """
    devices, width, frame = link.masquerading_devices, link.code.check.width, link.code.lengths[0]
    if devices == 0:
        return Step("RR_M", "0", {}, 0.0, "/h", "masquerade: no other device shares the link")
    if link.address_bits is None or link.sequence_bits is None or link.window is None or devices is None:
        return None
    address = 0 if link.addressing == "implicit" else link.address_bits
    sequence = 0 if link.sequencing == "implicit" else link.sequence_bits
    values = {"LA": address, "LT": sequence, "r": width, "n": frame, "w": link.window, "devices": devices}
    rate = 2.0 ** -min(address + sequence + width, frame) * link.window * devices * link.masquerade_rate
    formula = "2^−min({LA} + {LT} + {r}, {n})·{w}·{devices}·{R_M}"
    meaning = "masquerade: another message looks like a safe one, in the bits that are sent"
    return Step("RR_M", formula, values | {"R_M": link.masquerade_rate}, rate, "/h", meaning)


def _not_assessed(link: Fieldbus, found: Mapping[str, Step | None]) -> Iterator[Finding]:
    """The terms that are left out, and RR_I if it is only a lower bound."""
    tried = ("window",) if link.sequencing == "implicit" else ()
    needs = {
        "rr_i": (*tried, *(("sequence_bits", "address_bits") if link.header_from_keys else ())),
        "rr_t": ("sequence_bits", "window", "storing_elements"),
        "rr_a": ("address_bits", "misrouted", *tried) if link.addressing else ("addressing",),
        "rr_m": ("address_bits", "sequence_bits", "window", "masquerading_devices"),
    }
    for term, step in found.items():
        keys = tuple(key for key in needs[term] if getattr(link, key) is None)
        if step is None and term == "rr_a" and link.addressing == "explicit":
            yield Finding("no-address", "authenticity errors (an explicit address needs address_bits above 0)")
        elif step is None or (keys and term == "rr_i"):
            yield Finding("missing-term", "{term} errors (give {keys:all})", term=TERMS[term], keys=keys)


def _assumptions(link: Fieldbus, found: Mapping[str, Step | None], *, is_limited: bool) -> Iterator[str]:
    yield (
        f"Bits are corrupted independently, at any rate up to {format_number(link.code.max_ber)}. "
        "R is a proven upper bound over those rates and over every length given."
    )
    if is_limited and link.detected_errors is not None:
        yield (
            "The receiver trips, and stays tripped until it is acknowledged, so that detected errors average at most "
            f"{format_number(link.detected_errors)} /h over all restarts. "
            "Q is a proven upper bound over every length given and every bit error rate up to 0.5."
        )
    if link.header_from_keys:
        yield "Nothing enters the CRC but the data, the sequence number and the address."
    if link.protocol:
        for key in FROM_PROTOCOL:
            if (preset := getattr(link.protocol, key)) not in (None, own := getattr(link, key)):
                yield f"The study's `{key}: {own}` takes the place of the preset's {preset}."
    if link.unsent_bits and not link.layouts:
        yield "A field that is not sent enters the CRC before or after the data, and not within it."
    elif link.unplaced:
        yield "The unsent bits that the preset does not have enter the CRC first."
    if link.further_tries:
        yield (
            "The receiver tries each sequence number that it accepts. "
            "Each further try is taken to pass at random: X is an estimate, not a proven bound."
        )
    if found["rr_t"] and link.storing_elements:
        yield f"Each storing element repeats old messages at {format_number(link.stale_rate)} /h."
    if found["rr_m"] and link.masquerading_devices:
        yield f"Each other device masquerades at {format_number(link.masquerade_rate)} /h."


def fieldbus_rates(link: Fieldbus, residual_probability: float, per_detected: float = math.inf) -> FieldbusRates:
    """λSC = RR_I + RR_T + RR_A + RR_M for each connection, equation 1 of [Rogov].

    `per_detected` is a bound on Q, the undetected errors for each detected one.

    >>> from silcase.methods.crc.polynomial import Polynomial
    >>> link = Fieldbus(Code(Polynomial(0x1F1922815), (128,)), messages=36000)
    >>> f"{fieldbus_rates(link, 1.33e-14).terms['rr_i']:.1e}"
    '4.8e-10'
    """
    credited = per_detected if link.detected_errors is not None and per_detected < math.inf else None
    other_number = _other_number(link)
    found = {
        "rr_i": _integrity(link, residual_probability, credited, other_number),
        "rr_t": _timeliness(link),
        "rr_a": _authenticity(link),
        "rr_m": _masquerade(link),
    }
    steps = [step for step in found.values() if step]
    values = {step.symbol: step.result for step in steps}
    rate = link.connections * sum(values.values())
    formula = "{m}·(" + sum_of(values) + ")"
    steps.append(Step("λ", formula, values | {"m": link.connections}, rate, "/h", "all m connections"))
    return FieldbusRates(
        rate,
        residual_probability,
        credited,
        {term: step.result if step else None for term, step in found.items()},
        tuple(filter(None, [other_number, *steps])),
        tuple(_assumptions(link, found, is_limited=credited is not None)),
        tuple(_not_assessed(link, found)),
    )
