"""The `fmeca` section."""

from dataclasses import replace
from functools import partial
from itertools import pairwise
from typing import Annotated

from pydantic import Field

from silcase.core.errors import InputError, invalid, quoted, worded
from silcase.core.units import parse_fraction, parse_integer, parse_number
from silcase.formats.tables.account import Account
from silcase.formats.tables.mapping import TableMapping, in_flow_style
from silcase.methods.fmeca.model import CATEGORIES, CAUSE_GROUPS, LEVELS, RATINGS, Action, FailureMode, Fmeca, Scales
from silcase.schema.accepted import Answered
from silcase.schema.fields import (
    Described,
    Fraction,
    Interval,
    Keys,
    Name,
    Probability,
    Rate,
    RateLimit,
    Several,
    Text,
    scalar,
    whole,
    words,
)
from silcase.schema.includes import Includes
from silcase.schema.place import Place
from silcase.schema.tables import MappingSpec
from silcase.sections.fmeca.model import FmecaItem


def _parse_probability(text: str) -> float | str:
    try:
        return text.upper() if text.upper() in LEVELS else parse_fraction(text)
    except InputError:
        raise invalid(
            f"{quoted(text)} is not a probability", "write a number from 0 to 1, or a level from A to E"
        ) from None


def _parse_positive(text: str) -> float:
    if (value := parse_number(text)) <= 0:
        raise invalid(f"{quoted(text)} is not above zero", "write a number above zero")
    return value


def _parse_classes(text: str) -> str:
    if not (letters := "".join(text.upper().split())) or letters.strip("LMH"):
        raise invalid(f"{quoted(text)} is not a row of the classes L, M and H", "write it like `LLMMH`")
    return letters


Rating = Annotated[int, whole(1, 10, 5)]
Positive = Annotated[float, scalar(_parse_positive, "2")]
Groups = Annotated[list[Annotated[str, words("A", "B", "C", "D")]], Field(min_length=4, max_length=4)]


class EffectsSpec(Keys):
    local: Text = ""
    """The effect on the component."""
    intermediate: Text = ""
    """The effect on the system."""
    final: Text = ""
    """The effect on the whole."""


class ActionSpec(Keys):
    text: Text = ""
    """What is done."""
    occurrence: Rating | None = None
    """Occurrence after the action. A rating that is left out stays as it was."""
    detection: Rating | None = None
    """Detection after the action."""
    severity: Rating | None = None
    """Severity after the action."""


class _ModeKeys(Keys):
    id: Name
    """A short name, by which a hazard can refer to the mode."""
    component: Text = ""
    """The component that fails."""
    function: Text = ""
    """Its function that is lost."""
    failure: Name
    """How it fails."""
    occurrence: Rating | None = None
    """From 1 (very rare) to 10."""
    detection: Rating | None = None
    """From 1 (certain to be found) to 10."""
    severity: Rating | None = None
    """From 1 (unnoticed) to 10 (endangers people)."""
    action: ActionSpec | None = None
    """A corrective action."""
    effects: EffectsSpec = Field(default_factory=EffectsSpec)
    """What follows, at three levels."""
    sign: Text = ""
    """How the failure shows itself."""
    detected_by: Text = ""
    """The means of detection."""
    cause: Text = ""
    """Why it fails."""
    cause_group: Text = ""
    """user, software, hardware, network, or a group of your own."""
    rate: Rate | None = None
    """The failure rate, which gives the occurrence."""
    mode_ratio: Fraction = 1.0
    """α: the share of that rate which belongs to this mode. By default all."""
    effect_probability: Probability = 1.0
    """β: the chance that the mode has its effect, for the criticality number. By default 1."""
    category: Annotated[str, words(*CATEGORIES)] | None = None
    """Severity category for the matrix, from I (catastrophic) to IV (minor)."""
    probability: Annotated[float | str, scalar(_parse_probability, "0.005")] | None = None
    """Probability over the operating time, or its level from A (frequent) to E."""


class ModeSpec(Described, _ModeKeys):
    """One way in which a component fails."""


class ThresholdsSpec(Keys):
    middle: Positive = 60
    """A rank above this is middle. By default 60."""
    high: Positive = 125
    """A rank above this is high. By default 125."""


class MeaningsSpec(Keys):
    occurrence: list[Text] = Field(default_factory=list)
    """What each occurrence rating stands for, from 1."""
    detection: list[Text] = Field(default_factory=list)
    """What each detection rating stands for, from 1."""
    severity: list[Text] = Field(default_factory=list)
    """What each severity rating stands for, from 1."""


class ScalesSpec(Keys):
    maximum: Annotated[int, whole(2, 10, 5)] = 10
    """The highest rating. Another than 10 needs its own thresholds."""
    occurrence: list[RateLimit] | None = None
    """The rate at the upper edge of each occurrence rating but the last."""
    probability: Annotated[list[Probability], Field(min_length=4, max_length=4)] | None = None
    """The lower edges of the levels A to D."""
    meanings: MeaningsSpec = Field(default_factory=MeaningsSpec)
    """Words for the ratings, which the report prints."""


class MatrixSpec(Keys):
    a: Groups
    """The groups of categories I to IV at level A."""
    b: Groups
    """At level B."""
    c: Groups
    """At level C."""
    d: Groups
    """At level D."""
    e: Groups
    """At level E."""


class _AnalysisKeys(Keys):
    path: Several[Name] = Field(default_factory=list)
    """Its place in the hierarchy: class, system, subsystem."""
    components: dict[str, Several[Name]] = Field(default_factory=dict)
    """Each component with its functions."""
    modes: Annotated[list[ModeSpec], Field(min_length=1)] | None = None
    """The failure modes."""
    sheet: Name | None = None
    """A worksheet file that holds the modes instead."""
    sheet_name: Name | None = None
    """The one sheet of that file to read. By default all filled ones."""
    thresholds: ThresholdsSpec = Field(default_factory=ThresholdsSpec)
    """The ranks that part low from middle and middle from high."""
    severity_weights: dict[str, Positive] = Field(default_factory=dict)
    """A factor on the rank for each severity. By default 1."""
    operating_time: Interval | None = None
    """The time over which rates give probabilities and criticality numbers."""
    scales: ScalesSpec = Field(default_factory=ScalesSpec)
    """Scales of your own."""
    matrix: MatrixSpec | None = None
    """A criticality matrix of your own."""
    risk_matrix: dict[str, Annotated[str, scalar(_parse_classes, "LLMMH")]] = Field(default_factory=dict)
    """For modes with no detection: for each severity from 1, the class L, M or H at each likelihood from 1."""


class FmecaSpec(MappingSpec, _AnalysisKeys, Described, Answered):
    """A failure mode, effects and criticality analysis of one subsystem."""


def _risk_matrix(spec: FmecaSpec, place: Place) -> dict[int, str]:
    rows = [spec.risk_matrix.get(str(severity), "") for severity in range(1, len(spec.risk_matrix) + 1)]
    if rows:
        place.refuse(spec, ["thresholds", "severity_weights"], "beside `risk_matrix`")
    if len(set(map(len, rows))) > 1 or "" in rows:
        (place / "risk_matrix").fault(
            "must give each severity from 1 as many classes", "write it like `{1: LLM, 2: LMH}`"
        )
    elif any(list(line) != sorted(line, key="LMH".index) for line in (*rows, *zip(*rows, strict=True))):
        hint = "start each row at likelihood 1, and let severity 1 be the mildest"
        (place / "risk_matrix").fault("has a class that falls as the severity or the likelihood rises", hint)
    return dict(enumerate(rows, 1))


def _scales(spec: FmecaSpec, place: Place) -> Scales:
    own, limits, default = spec.scales, spec.thresholds, Scales()
    if own.maximum != default.maximum and not spec.risk_matrix:
        (place / "thresholds").need(
            limits, "middle", "high", reason=f"the defaults do not suit ratings to {own.maximum}"
        )
    if limits.middle > limits.high:
        (place / "thresholds").fault(f"middle, {limits.middle:g}, is above high, {limits.high:g}", "swap them")
    edges = own.occurrence
    if edges is not None and (len(edges) != own.maximum - 1 or any(low >= high for low, high in pairwise(edges))):
        (place / "scales" / "occurrence").fault(f"must list {own.maximum - 1} rising rates", "give one for each edge")
    if own.probability and any(high <= low for high, low in pairwise(own.probability)):
        (place / "scales" / "probability").fault(
            "must list falling probabilities",
            worded(
                "write it like `[0.2, 0.1, 0.01, 0.001]`",
                in_forms="give one value in each field, like 0.2, 0.1, 0.01, 0.001",
            ),
        )
    weights = {
        (place / "severity_weights" / key).attempt(partial(parse_integer, key, 1, own.maximum)) or 0: weight
        for key, weight in spec.severity_weights.items()
    }
    return Scales(
        limits.middle,
        limits.high,
        weights,
        own.maximum,
        tuple(own.occurrence or default.occurrence_edges),
        tuple(own.probability or default.probability_edges),
        {level: "".join(getattr(spec.matrix, level.lower())) for level in LEVELS} if spec.matrix else default.matrix,
        {rating: tuple(getattr(own.meanings, rating)) for rating in own.meanings.given(*RATINGS)},
        bool(own.given("maximum")),
        _risk_matrix(spec, place),
    )


def read_scales(place: Place) -> Scales | None:
    """Those of an analysis, whatever its modes are."""
    spec = place.read(FmecaSpec)
    return _scales(spec, place) if spec else None


def _check_references(spec: ModeSpec, place: Place, analysis: FmecaSpec) -> None:
    for ratings, at in ((spec, place), (spec.action, place / "action")):
        for key in ratings.given(*RATINGS) if ratings else ():
            (at / key).attempt(partial(parse_integer, str(getattr(ratings, key)), 1, analysis.scales.maximum))
    if spec.rate is None:
        place.refuse(spec, ["mode_ratio", "effect_probability"], "without `rate`")
    if analysis.components and spec.component:
        functions = (place / "component").refer(spec.component, analysis.components, "component")
        if functions and spec.function:
            (place / "function").refer(spec.function, dict.fromkeys(functions), f"function of {spec.component}")


def _mode(spec: ModeSpec) -> FailureMode:
    same = (set(FailureMode.__dataclass_fields__) & set(ModeSpec.model_fields)) - {"action"}
    mode = FailureMode(**{key: getattr(spec, key) for key in same})
    action, group = spec.action, spec.cause_group
    return replace(
        mode,
        local_effect=spec.effects.local,
        intermediate_effect=spec.effects.intermediate,
        final_effect=spec.effects.final,
        cause_group=group.lower() if group.lower() in CAUSE_GROUPS else group,
        action=Action(action.text, action.occurrence, action.detection, action.severity) if action else None,
        remarks=spec.about.remarks,
    )


def _worksheet(spec: FmecaSpec, scales: Scales, includes: Includes) -> tuple[tuple[FailureMode, ...], Account]:
    from silcase.formats.tables.worksheet.reader import read_worksheet

    def as_keys(mapping: TableMapping) -> str:
        keys = {"sheet_name" if key == "sheet" else key: value for key, value in mapping.data.items()}
        return in_flow_style({"sheet": spec.sheet, **keys})

    content, file = includes.read(spec.sheet or "")
    mapping = spec.mapping_of(spec.sheet_name)
    modes, account = read_worksheet(content, file, mapping, scales, as_keys, operating_time=spec.operating_time)
    return modes, replace(account, file=spec.sheet or "")


def read_fmeca(place: Place, includes: Includes) -> FmecaItem | None:
    if not (spec := place.read(FmecaSpec)) or not (source := place.one_of(spec, "modes", "sheet")):
        return None
    scales, worksheet = _scales(spec, place), None
    if source == "sheet":
        if not (read := (place / "sheet").attempt(partial(_worksheet, spec, scales, includes))):
            return None
        modes, worksheet = read
    else:
        place.refuse(spec, ["sheet_name", *MappingSpec.model_fields], "without `sheet`")
        (place / "modes").unique([mode.id for mode in spec.modes or ()], "give each mode its own id", "id")
        for index, mode in enumerate(spec.modes or ()):
            _check_references(mode, place / "modes" / index, spec)
        modes = tuple(map(_mode, spec.modes or ()))
    if scales.maximum != len(scales.occurrence_edges) + 1 and any(mode.rate is not None for mode in modes):
        (place / "scales").need(spec.scales, "occurrence", reason="a mode gives a rate, and the scale is your own")
    if scales.risk_matrix and (third := next((mode for mode in modes if mode.detection), None)):
        (place / "risk_matrix").fault(
            f"has no meaning, as mode {quoted(third.id)} has a detection", "remove one of them"
        )
    components = {name: tuple(functions) for name, functions in spec.components.items()}
    fmeca = Fmeca(modes, tuple(spec.path), components, scales, spec.operating_time)
    gaps = worksheet.unread.gaps(worksheet.file, spec.checked) if worksheet else ()
    return FmecaItem(fmeca, worksheet, spec.about, spec.accepted, gaps)
