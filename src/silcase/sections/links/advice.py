"""What would bring a link within its budget."""

import math
from bisect import bisect_left
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from typing import Any

from silcase.core import questions
from silcase.core.findings import NO_SINGLE_CHANGE, Advice, Change, Key
from silcase.core.units import format_duration, format_number, parse_rate
from silcase.methods.crc.lengths import lengthened
from silcase.methods.crc.limits import MAX_LENGTH
from silcase.methods.links.fieldbus import Code, Fieldbus
from silcase.sections.case import Case
from silcase.sections.links.model import Link
from silcase.sections.links.result import OPEN_NETWORK, LinkResult
from silcase.sections.search import first_that_passes

_WIDEST_FOR_FRAME_SEARCH = 32
"""Each trial of a wider CRC would take up to a minute."""
_MOST_SEQUENCE_BITS = 128
_ERROR_LIMITS = ("10 /h", "1 /h", "0.1 /h")
"""Those that OPC UA Safety offers."""


def _message_rates(current: float) -> list[str]:
    """Falling rates of two digits, down to one message an hour."""
    per_second = [
        f"{format_number(digits * 10.0**power)} /s" for power in range(6, -2, -1) for digits in range(99, 9, -1)
    ]
    per_hour = [f"{digits * 10**power} /h" for power in (2, 1, 0) for digits in range(99, 9, -1)]
    per_hour = [text for text in per_hour if parse_rate(text) < 3600] + [f"{count} /h" for count in range(9, 0, -1)]
    return [text for text in per_second + per_hour if parse_rate(text) < current]


def _cut_at(code: Code, longest: int) -> Sequence[int]:
    if isinstance(code.lengths, range) and longest in code.lengths:
        return range(code.lengths.start, longest + 1, code.lengths.step)
    return (*(length for length in code.lengths if length < longest), longest)


def _written(lengths: Sequence[int]) -> Any:
    if isinstance(lengths, range):
        return {"from": f"{lengths[0]} bit", "to": f"{lengths[-1]} bit", "step": f"{lengths.step} bit"}
    return f"{lengths[0]} bit" if len(lengths) == 1 else [f"{length} bit" for length in lengths]


def _longest_frame(link: Link, model: Fieldbus, passes: Callable[..., bool]) -> int | None:
    code = model.code
    if code.check.width > _WIDEST_FOR_FRAME_SEARCH or model.crcs > 1 or not passes(other_measures=0):
        return None
    bytewise = 8 if model.protocol else math.gcd(8, *code.lengths[:2], code.lengths[-1])
    step = code.lengths.step if isinstance(code.lengths, range) else bytewise
    shorter = range(code.lengths[-1] - step, model.empty_frame + link.written.least_data - 1, -step)

    def cut_passes(bits: int) -> bool:
        return passes(code=replace(code, lengths=_cut_at(code, bits)))

    # Single lengths are quick to try, and no frame that fails alone can pass among others.
    if not (alone := first_that_passes(shorter, lambda bits: passes(code=replace(code, lengths=(bits,))))):
        return None
    return alone if cut_passes(alone) else first_that_passes(shorter[shorter.index(alone) :], cut_passes)


def link_fixes(name: str, case: Case, failing: Key) -> Iterator[Advice]:
    """The highest rates of messages and of detected errors, the longest frame and the fewest sequence bits.

    Each of them alone fixes an item. So may a window of one, for a sequence number that is not sent.
    """
    key, link = ("links", name), case.items["links", name]
    if not isinstance(model := link.model, Fieldbus):
        return
    wanted = [failing, *case.passing_on(key)]

    def varied(**changed: Any) -> Case:
        return case.varied(key, replace(link, model=replace(model, **changed)))

    def passes(**changed: Any) -> bool:
        return varied(**changed).keeps(key, wanted)

    def is_too_seldom(rate: str) -> bool:
        """For any user, even one that fails anyway, or whose answer was given for the rate as it is now."""
        trial = varied(messages=parse_rate(rate))
        return any(questions.Code.MESSAGE_RATE in trial.own_doubts(user) for user in case.users(key))

    def advice(text: str, key: str, value: Any) -> Advice:
        return Advice(f"on link {name}, {text}", (Change(("links", name, key), value),))

    rates = _message_rates(model.messages)
    del rates[bisect_left(rates, True, key=is_too_seldom) :]
    if rate := first_that_passes(rates, lambda text: passes(messages=parse_rate(text))):
        most, slower = rate.replace(" /", " messages /"), replace(model, messages=parse_rate(rate))
        wait = format_duration(1 / slower.messages + slower.tolerated_delay)
        where = " on each connection" if model.connections > 1 else ""
        yield advice(f"send at most {most}, if a demand can wait {wait} for the next{where}", "messages", rate)

    if model.detected_errors or model.protocol:
        limits = [text for text in _ERROR_LIMITS if parse_rate(text) < (model.detected_errors or math.inf)]
        if limit := first_that_passes(limits, lambda text: passes(detected_errors=parse_rate(text))):
            yield advice(f"have the receiver trip if detected errors exceed {limit}", "detected_errors", limit)

    if model.further_tries and passes(window=1):
        yield advice("have the receiver accept only the next sequence number", "window", 1)

    if longest := _longest_frame(link, model, passes):
        lengths = _written(lengthened(_cut_at(model.code, longest), -link.written.overhead))
        if link.written.overhead:
            yield advice(f"keep the data to {longest - link.written.overhead} bits", "data_length", lengths)
        else:
            yield advice(f"keep frames to {longest} bits with the CRC", "length", lengths)

    # A named protocol's counter is not the user's to change.
    if (current := model.sequence_bits) is not None and not model.protocol:
        grows = bool(link.written.overhead)

        def counter_passes(bits: int) -> bool:
            lengths = lengthened(model.code.lengths, bits - current if grows else 0)
            return passes(sequence_bits=bits, code=replace(model.code, lengths=lengths))

        lengths = model.code.lengths
        room = MAX_LENGTH - lengths[-1] if grows else lengths[0] - model.empty_frame - link.written.least_data
        wider = range(current + 1, min(_MOST_SEQUENCE_BITS, current + room) + 1)
        # A longer frame can be worse, so the search goes by the counter alone.
        bits = first_that_passes(wider, lambda bits: passes(sequence_bits=bits))
        if bits and counter_passes(bits):
            frame = "" if grows else ", in a frame of the same length"
            yield advice(f"use a sequence number of {bits} bits{frame}", "sequence_bits", bits)


def advise_link(name: str, result: LinkResult, case: Case) -> LinkResult:
    # A link that some function uses is warned of there, where its security is known.
    if result.link.on_open_network and not case.users(("links", name)):
        result = replace(result, warnings=(*result.warnings, OPEN_NETWORK))
    if result.passed is not False:
        return result
    fixes = tuple(link_fixes(name, case, ("links", name)))
    return replace(result, advice=fixes or (NO_SINGLE_CHANGE,))
