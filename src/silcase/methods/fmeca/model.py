"""Failure modes, and the scales by which they are judged. What is None or empty was not given."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field

from silcase.core.units import Hours, PerHour

RATINGS = ("occurrence", "detection", "severity")
CATEGORIES = ("I", "II", "III", "IV")
"""Severity categories, the gravest first."""
LEVELS = ("A", "B", "C", "D", "E")
"""Probability levels, the most likely first."""
CAUSE_GROUPS = ("user", "software", "hardware", "network")

# Table 3 of [Shcherbak] prints C for level A in category III, milder than the rarer level below it. A is used.
MATRIX = {"A": "AAAC", "B": "AABC", "C": "ABBD", "D": "ABBD", "E": "BCCD"}

_NO_ACTION = re.compile(
    r"\W*(no|none|nil|n/?a|t\.?b\.?[acd]|to ?do|open|not (applicable|needed|required)|keine|brak|нет|aucune?"
    r"|(no|none)(( \w+){0,2} (actions?|measures?|mitigation))?(( is| are)? (needed|required|necessary|planned|taken))?"
    r"|to be (decided|defined|determined)|((residual )?risk (is )?)?accept(ed|able|( the)? risk)?)?\W*",
    re.IGNORECASE,
)


@dataclass(frozen=True, slots=True)
class Action:
    """A rating that is left out stays as it was."""

    text: str = ""
    occurrence: int | None = None
    detection: int | None = None
    severity: int | None = None


@dataclass(frozen=True, slots=True)
class FailureMode:
    id: str
    failure: str
    component: str = ""
    function: str = ""
    local_effect: str = ""
    intermediate_effect: str = ""
    final_effect: str = ""
    sign: str = ""
    detected_by: str = ""
    cause: str = ""
    cause_group: str = ""
    occurrence: int | None = None
    detection: int | None = None
    severity: int | None = None
    rate: PerHour | None = None
    mode_ratio: float = 1.0
    """α: the share of `rate` that belongs to this mode."""
    effect_probability: float = 1.0
    """β: the chance that the mode has the effect by which it is classed."""
    category: str | None = None
    probability: float | str | None = None
    """Over the operating time, or one of LEVELS."""
    action: Action | None = None
    remarks: str = ""

    @property
    def has_action(self) -> bool:
        """A placeholder is none, and nor are ratings that only repeat those before it."""
        if not (action := self.action):
            return False
        pairs = ((getattr(action, name), getattr(self, name)) for name in RATINGS)
        return any(new and (not old or new < old) for new, old in pairs) or not _NO_ACTION.fullmatch(action.text)

    @property
    def mode_rate(self) -> PerHour | None:
        return None if self.rate is None else self.rate * self.mode_ratio


@dataclass(frozen=True, slots=True)
class Scales:
    middle: float = 60
    high: float = 125
    """A weighted rank above a threshold is in its class."""
    severity_weights: Mapping[int, float] = field(default_factory=dict)
    maximum: int = 10
    occurrence_edges: tuple[PerHour, ...] = (2e-7, 8e-6, 2e-5, 8e-5, 2e-4, 8e-4, 2e-3, 5e-3, 2e-2)
    """The upper edge of each rating but the last."""
    probability_edges: tuple[float, ...] = (0.2, 0.1, 0.01, 0.001)
    """The lower edges of levels A to D."""
    matrix: Mapping[str, str] = field(default_factory=lambda: MATRIX)
    """For each level, the groups of categories I to IV."""
    meanings: Mapping[str, tuple[str, ...]] = field(default_factory=dict)
    """For any of RATINGS, what each value from 1 stands for."""
    maximum_stated: bool = field(default=False, compare=False)
    risk_matrix: Mapping[int, str] = field(default_factory=dict)
    """For each severity from 1, the class L, M or H at each likelihood from 1. It takes the place of the ranks."""

    def weight(self, severity: int) -> float:
        return self.severity_weights.get(severity, 1.0)

    @property
    def has_action_priority(self) -> bool:
        """Its table is for ratings from 1 to 10."""
        return self.maximum == 10


@dataclass(frozen=True, slots=True)
class Fmeca:
    modes: tuple[FailureMode, ...]
    path: tuple[str, ...] = ()
    """Class, system and subsystem."""
    components: Mapping[str, tuple[str, ...]] = field(default_factory=dict)
    """Each declared component with its functions. If empty, the modes alone name them."""
    scales: Scales = field(default_factory=Scales)
    operating_time: Hours | None = None
