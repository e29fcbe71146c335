"""What is asked where a pass holds only on the favourable reading of a study."""

import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from enum import StrEnum

from silcase.core.findings import Key


class Code(StrEnum):
    """In the order in which their worse readings are applied."""

    UNIT = "unit"
    RATES = "rates"
    MAINTENANCE = "maintenance"
    UNCERTAIN_RATE = "uncertain-rate"
    MISSION = "mission"
    USEFUL_LIFE = "useful-life"
    SWITCHOVER = "switchover"
    DIAGNOSTICS = "diagnostics"
    BYPASS = "bypass"
    SUPPLY = "supply"
    MESSAGE_RATE = "message-rate"
    OUTAGE = "outage"
    METHOD = "method"
    RESTART = "restart"
    UNUSED_EVENT = "unused-event"
    COMMON_CAUSE = "common-cause"
    SHARED_DEVICE = "shared-device"
    MAJORITY = "majority"
    TEST_TIMING = "test-timing"
    CREDIT = "credit"
    CRC = "crc"
    POLYNOMIAL = "polynomial"
    FRAME = "frame"
    FIELD_ORDER = "field-order"
    WINDOW = "window"
    BIT_STUFFING = "bit-stuffing"
    OCCUPANCY = "occupancy"
    POPULATION = "population"
    FREQUENT_THREAT = "frequent-threat"
    UNNOTICED_DEMAND = "unnoticed-demand"
    SCALE = "scale"
    MODEL_FILE = "model-file"
    WORKSHEET = "worksheet"
    DEMAND_MODE = "demand-mode"


_WORDING: dict[Code, tuple[str, str]] = {
    Code.UNIT: ("If so", "Write it in the unit that was meant"),
    Code.RATES: ("With the higher rate", "State rates that agree, or a `confidence` of 70 %"),
    Code.MAINTENANCE: ("With the worst that is stated", "State it once, on the tag"),
    Code.UNCERTAIN_RATE: ("With that rate", "Narrow the distribution"),
    Code.MISSION: (
        "Over 20 years, or on the worse reading of a stated mission",
        "State a tree's time between renewals as its `mission_time`, or a `proof_test` in a function",
    ),
    Code.USEFUL_LIFE: ("If its rates no longer hold", "Replace it within its `useful_life`"),
    Code.DIAGNOSTICS: ("If they trip nothing in time", "State a `process_safety_time` that leaves time for them"),
    Code.BYPASS: ("If each such test counts as a failure", "Remove `test_duration` if the process stops for the test"),
    Code.SUPPLY: ("If the supply can fail unseen", "Add it as a subsystem with `role: support`"),
    Code.MESSAGE_RATE: ("If a demand must wait for a message", "State the real rate of `messages`, and the `window`"),
    Code.OUTAGE: ("If the critical failures of the link defeat it", "Shorten the link's `outage`"),
    Code.SWITCHOVER: ("If it works in 98 % of cases", "State `switchover`"),
    Code.METHOD: ("By the Markov model", "Use `method: worst`"),
    Code.RESTART: ("If that time earns nothing", "Lead those transitions straight to the first state"),
    Code.UNUSED_EVENT: ("If that alone can cause the top event", "Put it under a gate, or delete it"),
    Code.COMMON_CAUSE: ("With that common cause, at 10 % if no β is stated", "State it in the layers themselves"),
    Code.SHARED_DEVICE: (
        "If that is one item",
        "Give each item a tag under `equipment`, and list what a threat `fails`",
    ),
    Code.MAJORITY: ("If two can outvote the rest", "For a majority vote, use `voting`"),
    Code.TEST_TIMING: ("If they are tested at the same time", "Gain that margin, or test them at different times"),
    Code.CREDIT: ("Held to that level", "Claim no more than that"),
    Code.CRC: ("With the most errors that it may then miss", "State `crc`, `length` and `max_ber: 0.5`"),
    Code.POLYNOMIAL: (
        "With the worst of them",
        "Write the polynomial as an expression (with a preset, give `data_length` and the CRC for that size)",
    ),
    Code.FRAME: ("If the length leaves them out", "Give `data_length` in place of `length`"),
    Code.FIELD_ORDER: ("With a bound that holds for any place", "Gain that margin"),
    Code.WINDOW: ("If a few wrong bits can stand in for another number", "Accept only the next, with `window: 1`"),
    Code.BIT_STUFFING: ("If two wrong bits can pass", "Rely on the CRC of a safety layer above CAN"),
    Code.OCCUPANCY: ("If every accident kills that many people", "State the threat's `occupancy`"),
    Code.POPULATION: ("If that risk adds to theirs", "Give each hazard its `population`"),
    Code.FREQUENT_THREAT: ("With the layers applied first", "Use `model: frequency`"),
    Code.UNNOTICED_DEMAND: ("If the failure stays until a person is there", "Gain that margin"),
    Code.SCALE: ("If so", "State `maximum` under `scales`"),
    Code.MODEL_FILE: ("If the tree cannot be relied on", "State those values plainly in the file"),
    Code.WORKSHEET: ("If that counts", "Correct the worksheet, or name its sheet and columns"),
    Code.DEMAND_MODE: ("Judged as high demand", "Use `mode: high demand`"),
}
"""For each code, its worse reading and what settles it."""


@dataclass(frozen=True, slots=True)
class Instead:
    """The fields that its holder has on a worse reading. Holders that differ in them are not alike."""

    code: Code
    fields: tuple[tuple[str, object], ...]
    reason: str = field(compare=False)


@dataclass(frozen=True, slots=True)
class Outcome:
    """The figure that is judged, and the sentence for it."""

    measure: str
    value: float | None
    text: str


@dataclass(frozen=True, slots=True)
class Question:
    code: Code
    point: str
    worse: Outcome
    """With all the item's open points read in their worse way."""
    accepted: str | None = None
    withholds: bool = False
    """Whether the item has no verdict because of it. If not, a verdict that rests on the item has none."""
    with_others: bool = False
    owner: Key | None = None
    """The section and name of the item that has the point, if only one has."""

    @property
    def doubt(self) -> str:
        """Without what would settle it."""
        others = ", and with the other open points" if self.with_others else ""
        return f"{self.point} {_WORDING[self.code][0]}{others}, {self.worse.text}."

    @property
    def for_readers(self) -> str:
        """With quotation marks for the backticks that set off what the study says."""
        return re.sub(r"`([^`]*)`", r"“\1”", self.doubt)

    @property
    def text(self) -> str:
        remedy = f" {_WORDING[self.code][1]}, or give your reason there under `accepted: {{{self.code}: …}}`."
        return self.doubt if self.accepted else self.doubt + remedy


def is_withheld(questions: Iterable[Question]) -> bool:
    return any(question.withholds for question in questions)


Answers = Mapping[str, str]
"""For the code of each question that is accepted, the reason."""
