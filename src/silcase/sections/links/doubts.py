"""The open points of a link."""

from dataclasses import replace

from silcase.core.questions import Code
from silcase.methods.links.fieldbus import Fieldbus
from silcase.methods.links.railway import Transmission
from silcase.methods.links.stuffing import is_stuffed
from silcase.sections.links.model import Link
from silcase.sections.readings import NUMBER_RULES, Rule


def _crc(link: Link) -> tuple[str, Link] | None:
    if not isinstance(model := link.model, Transmission):
        return None
    if model.code:
        # The link's notes settle nothing here: a rate that is measured on the channel is not that of failed equipment.
        if model.code.max_ber >= 0.5:
            return None
        worse = replace(link, model=replace(model, code=replace(model.code, max_ber=0.5)))
        return f"failed equipment is taken to corrupt at most one bit in {1 / model.code.max_ber:.3g}", worse
    text = f"the CRC is known only by its width, and is taken to miss one error in 2^{model.crc_bits}"
    return text, replace(link, model=replace(model, may_be_improper=True))


def _read_worse(link: Link, code: Code) -> Link:
    return replace(link, read_worse=link.read_worse | {code})


def _polynomial(link: Link) -> tuple[str, Link] | None:
    return (link.crc_doubt, _read_worse(link, Code.POLYNOMIAL)) if link.other_checks else None


def _frame(link: Link) -> tuple[str, Link] | None:
    if not isinstance(model := link.model, Fieldbus) or not (bits := link.uncounted_bits):
        return None
    text = f"{bits} bits enter the CRC without being sent"
    if bits > model.unsent_bits:
        text = f"a message of {model.code.lengths[0]} bits cannot hold its header and CRC, which take {bits}"
    return text, _read_worse(link, Code.FRAME)


def _field_order(link: Link) -> tuple[str, Link] | None:
    if not isinstance(model := link.model, Fieldbus) or not (bits := sum(field.bits for field in model.unplaced)):
        return None
    tried = "first" if model.protocol else "first, last or next to the data"
    text = f"{bits} bits that are not sent are taken to enter the CRC {tried}, but may stand elsewhere"
    return text, _read_worse(link, Code.FIELD_ORDER)


def _window(link: Link) -> tuple[str, Link] | None:
    if not isinstance(model := link.model, Fieldbus) or not model.further_tries:
        return None
    text = "the receiver tries the CRC with several sequence numbers, and each further try is taken to pass at random"
    return text, _read_worse(link, Code.WINDOW)


def _bit_stuffing(link: Link) -> tuple[str, Link] | None:
    if not (code := link.model.code) or not is_stuffed(code.check):
        return None
    return "on CAN, bit stuffing can cut the CRC's Hamming distance to 2", _read_worse(link, Code.BIT_STUFFING)


LINK_RULES: dict[Code, Rule[Link]] = {
    **NUMBER_RULES,
    Code.CRC: _crc,
    Code.POLYNOMIAL: _polynomial,
    Code.FRAME: _frame,
    Code.FIELD_ORDER: _field_order,
    Code.WINDOW: _window,
    Code.BIT_STUFFING: _bit_stuffing,
}
