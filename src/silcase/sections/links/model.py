"""A link after loading."""

from dataclasses import dataclass, field

from silcase.core.about import About
from silcase.core.questions import Answers, Code
from silcase.methods.crc.check import Check
from silcase.methods.links.fieldbus import Fieldbus
from silcase.methods.links.protocols import Format
from silcase.methods.links.railway import Transmission


@dataclass(frozen=True, slots=True)
class Written:
    """How the study gives the CRC and its lengths."""

    overhead: int = 0
    """What is added to its `data_length`. It is 0 if the study gives `length`."""
    least_data: int = 1
    """The bits of data that the frame needs."""
    other_checks: tuple[Check, ...] = ()
    """What else its `crc` may stand for."""
    doubt: str = ""
    """That in words."""
    shorter_format: Format | None = None
    """The protocol's format for short data, if the link has a wider CRC and may have such data."""


@dataclass(frozen=True, slots=True)
class Link:
    model: Fieldbus | Transmission
    target_sil: int | None = None
    about: About = field(default_factory=About)
    replaces: str | None = None
    accepted: Answers = field(default_factory=dict)
    written: Written = Written()
    read_worse: frozenset[Code] = frozenset()
    """Open points whose worse reading is known only once each is worked out."""

    @property
    def other_checks(self) -> tuple[Check, ...]:
        shorter = self._shorter_format
        return (*self.written.other_checks, *([shorter.polynomial] if shorter else []))

    @property
    def crc_doubt(self) -> str:
        """The `other_checks` in words."""
        if not (shorter := self._shorter_format):
            return self.written.doubt
        holds = "the frame holds" if self.written.overhead else "with no `data_length`, the frame may hold"
        text = f"{holds} {shorter} of data, whose CRC is {shorter.polynomial}"
        return "; ".join(filter(None, (self.written.doubt, text)))

    @property
    def _shorter_format(self) -> Format | None:
        """A length may count copies of the data, unsent fields and the link's own wider fields, and none is data."""
        if not (shorter := self.written.shorter_format) or not isinstance(model := self.model, Fieldbus):
            return None
        beside_wire = model.header_bits - (shorter.layout.header_bits - shorter.layout.unsent_bits)
        return shorter if model.code.lengths[0] <= 8 * shorter.wire_bytes + beside_wire else None

    @property
    def uncounted_bits(self) -> int:
        """What its `length` may leave out: the fields that are not sent, or all but the data if they do not fit."""
        if not isinstance(model := self.model, Fieldbus) or self.written.overhead:
            return 0
        return model.empty_frame if model.code.lengths[0] < model.empty_frame - model.unsent_bits else model.unsent_bits

    @property
    def on_open_network(self) -> bool:
        return isinstance(self.model, Transmission) and self.model.open_network
