"""The `hazards` section."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Annotated, Any, NamedTuple

from pydantic import Discriminator, Field
from pydantic import Tag as UnionTag

from silcase.core.about import About
from silcase.core.errors import quoted
from silcase.core.questions import Code
from silcase.core.units import Doubted, parse_failure_rate
from silcase.formats.tables.doubts import UNKNOWN, Doubts, together
from silcase.methods.fmeca.model import FailureMode
from silcase.methods.risk.individual import Model
from silcase.schema.accepted import Answered
from silcase.schema.field_data import Counted, origin_of, plain_or_keys, rate_of
from silcase.schema.fields import (
    Described,
    FunctionName,
    Interval,
    Name,
    PopulationName,
    Probability,
    Rate,
    Several,
    TagName,
    TreeName,
    scalar,
    whole,
    words,
)
from silcase.schema.place import Place
from silcase.sections.equipment.model import Tag
from silcase.sections.fmeca.model import FmecaItem
from silcase.sections.functions.model import SafetyFunction
from silcase.sections.hazards.credit import with_channel_held
from silcase.sections.hazards.model import HARMS, ChannelProtection, Harm, Hazard, Kind, Layer, Threat
from silcase.sections.populations.criteria import CriteriaSpec, People, YearlyLimit
from silcase.sections.populations.model import Population
from silcase.sections.trees.model import TreeItem, tree_with_figures
from silcase.sections.trees.reading import Trees

Functions = Mapping[str, SafetyFunction | None]
Analyses = Mapping[str, FmecaItem | None]

Populations = Mapping[str, Population | None]


class Known(NamedTuple):
    """What a hazard may refer to."""

    functions: Functions
    analyses: Analyses
    trees: Trees
    tags: Mapping[str, Tag | None]
    populations: Populations


class BarrierSpec(Described):
    name: Name | None = None
    """What the barrier is."""
    pfd: Probability | None = None
    """Probability that it fails on demand."""
    function: FunctionName | None = None
    """A low-demand function of this study, in place of a PFD."""
    tree: TreeName | None = None
    """A tree of this study, whose time average takes the place of a PFD."""
    kind: Annotated[Kind, words("bpcs", "alarm", "other")] | None = None
    """A layer in the control system (bpcs), or an operator's answer to an alarm, earns 0.1 at best."""


class ConditionSpec(Described):
    name: Name
    """What must also be true for harm to follow, such as ignition."""
    probability: Probability
    """Probability that it is."""
    also_for: Several[Annotated[str, words(*HARMS)]] = Field(default_factory=list)
    """The other harms that need it too. By default it counts only for people."""


class ThreatSpec(Described):
    name: Name
    """The initiating event."""
    rate: (
        Annotated[
            Annotated[float, scalar(parse_failure_rate, "0.1 /year"), UnionTag("<text>")] | Counted,
            Discriminator(plain_or_keys),
        ]
        | None
    ) = None
    """How often it happens."""
    mode: Name | None = None
    """A failure mode that has a rate, as FMECA_ID.MODE_ID, in place of the rate."""
    kind: Annotated[Kind, words("bpcs", "other")] | None = None
    """A failure of the control system (bpcs) counts at 1e-5 /h or more, and leaves room for one barrier in it."""
    fails: Several[TagName] = Field(default_factory=list)
    """The tags that are failed when it happens, such as the transmitter that caused it."""
    barriers: list[BarrierSpec] = Field(default_factory=list)
    """Independent layers that each stop this threat."""
    conditions: list[ConditionSpec] = Field(default_factory=list)
    """Enabling conditions and conditional modifiers."""
    presence: Probability = 1.0
    """Probability that the person is there. By default 1."""
    fatality: Probability = 1.0
    """Probability that a person who is there dies. By default 1."""
    people: People = 1.0
    """Deaths in one such accident. By default 1."""
    occupancy: Probability | None = None
    """Probability that an accident finds and kills that many people. By default presence times fatality."""


class ProtectionSpec(Described):
    function: FunctionName | None = None
    """A function of this study, which inherits the requirement."""
    pfd: Probability | None = None
    """A given probability of failure on demand."""
    kind: Annotated[Kind, words("bpcs", "alarm", "other")] | None = None
    """As for a barrier."""
    rate: Rate | None = None
    """Failure rate of one channel of the protection."""
    channels: Annotated[int, whole(1, 2, 2)] = 1
    """With a rate: one channel, or two that are compared."""
    detection: Interval | None = None
    """With two channels: the time to detect that one has failed."""


class HarmSpec(Described):
    tolerable_frequency: YearlyLimit
    """How often this harm may happen at most."""


class HazardSpec(Described, Answered, CriteriaSpec):
    """A way in which people can be killed, and what stands against it."""

    population: Several[PopulationName] = Field(default_factory=list)
    """The people on whom its risk adds to that of other hazards. It takes their tolerable risk by default."""
    model: Annotated[Model, words("frequency", "probability")] = "frequency"
    """Whether a threat counts by its rate, as in LOPA, or by its probability in a year."""
    threats: Annotated[list[ThreatSpec], Field(min_length=1)]
    """The causes."""
    protection: ProtectionSpec | None = None
    """The last layer, common to all threats, whose required integrity is sought."""
    environment: HarmSpec | None = None
    """A limit on how often it may harm the environment."""
    assets: HarmSpec | None = None
    """A limit on how often it may damage the plant or stop production."""


def _names(name: str | None, item: SafetyFunction | TreeItem | None) -> dict[str, Any]:
    parts = item.subsystems if isinstance(item, SafetyFunction) else ()
    made_of = tuple(name for part in parts for name in (part.name, *(each.name for each in part.devices)))
    return {"aliases": (name, item.about.title), "made_of": made_of} if name and item else {}


def _barrier(spec: BarrierSpec, place: Place, functions: Functions, trees: Trees) -> Layer:
    if place.one_of(spec, "pfd", "function", "tree") == "pfd":
        place.need(spec, "name")
    function = (place / "function").refer(spec.function, functions, "function") if spec.function else None
    if function and not function.mode.on_demand:
        (place / "function").fault(
            f"{quoted(spec.function)} is a {function.mode} function, so it has no PFD to credit as a barrier",
            "make it the hazard's `protection`",
        )
    item = tree_with_figures(spec.tree, trees, place / "tree") if spec.tree else None
    tree = item.in_service(spec.tree) if spec.tree and item else None
    used = spec.function or spec.tree
    names = _names(used, function or item)
    return Layer(spec.name or used or "", spec.pfd, spec.function, spec.about, tree, spec.kind, **names)


def _failure_mode(reference: str, place: Place, analyses: Analyses) -> FailureMode | None:
    if any(item is None and reference.startswith(f"{name}.") for name, item in analyses.items()):
        return None
    modes = {f"{name}.{mode.id}": mode for name, item in analyses.items() if item for mode in item.fmeca.modes}
    mode = place.refer(reference, modes, "failure mode")
    if mode and mode.mode_rate is None:
        place.fault(f"failure mode {quoted(reference)} has no rate", "give the mode a `rate`")
    return mode


def _doubts_on_rates(threats: Sequence[ThreatSpec], analyses: Analyses) -> Doubts:
    """What is unknown about the worksheet of a threat's failure mode may be its rate."""
    used = (
        (name, analyses[name])
        for mode in filter(None, (each.mode for each in threats))
        for name in analyses
        if mode.startswith(f"{name}.")
    )
    return together(
        replace(UNKNOWN, texts=(f"FMECA {name}: {text}",))
        for name, item in used
        if item and item.worksheet and Code.WORKSHEET not in item.accepted
        for text, hides in item.worksheet.suspects.items()
        if math.isinf(hides)
    )


def _rate_of(mode: FailureMode) -> float:
    share = mode.mode_rate or 0.0
    if isinstance(rate := mode.rate, Doubted):
        return Doubted.of(share, rate.worse * mode.mode_ratio, rate.code, rate.reason)
    return share


def _condition(spec: ConditionSpec) -> Layer:
    return Layer(spec.name, spec.probability, None, spec.about, also_for=tuple(spec.also_for))


def _threat(spec: ThreatSpec, place: Place, known: Known) -> Threat:
    place.one_of(spec, "rate", "mode")
    origin = f"The rate is that of failure mode {spec.mode}." if spec.mode else origin_of(spec.rate)
    mode = _failure_mode(spec.mode, place / "mode", known.analyses) if spec.mode else None
    failed = [(place / "fails" / index).refer(tag, known.tags, "tag") for index, tag in enumerate(spec.fails)]
    return Threat(
        spec.name,
        _rate_of(mode) if mode else rate_of(spec.rate or 0.0),
        tuple(
            _barrier(barrier, place / "barriers" / index, known.functions, known.trees)
            for index, barrier in enumerate(spec.barriers)
        ),
        tuple(map(_condition, spec.conditions)),
        spec.presence,
        spec.fatality,
        spec.people,
        About(spec.title, spec.source, f"{spec.notes}\n{origin}".strip()),
        spec.occupancy,
        mode.component if mode else "",
        tuple(dict.fromkeys(spec.fails)),
        spec.kind,
        tuple(dict.fromkeys(each.device.name for each in failed if each)),
        mode.failure if mode else "",
    )


def _protection(spec: ProtectionSpec, place: Place, functions: Functions) -> Layer | ChannelProtection:
    place.one_of(spec, "function", "pfd", "rate")
    if spec.rate is None:
        place.refuse(spec, ["channels", "detection"], "without `rate`")
        function = (place / "function").refer(spec.function, functions, "function") if spec.function else None
        name, names = spec.function or spec.title or "protection", _names(spec.function, function)
        return Layer(name, spec.pfd, spec.function, spec.about, kind=spec.kind, **names)
    if spec.channels == 2:
        place.need(spec, "detection", reason="two compared channels need it")
    else:
        place.refuse(spec, ["detection"], "for one channel")
    return ChannelProtection(spec.rate, spec.detection, spec.about, kind=spec.kind)


def read_hazard(place: Place, known: Known) -> Hazard | None:
    if not (spec := place.read(HazardSpec)):
        return None
    (place / "threats").unique([threat.name for threat in spec.threats], "give each threat its own name", "name")
    named = (
        (name, (place / "population" / n).refer(name, known.populations, "population"))
        for n, name in enumerate(spec.population)
    )
    populations = {name: each for name, each in named if each}
    tolerable, criterion = spec.tolerable
    if populations and not spec.given("exposed", "tolerable_risk"):
        tolerable, name = min((each.tolerable_risk, name) for name, each in populations.items())
        criterion = f"that of population {name}"
    harms = ((name, getattr(spec, name)) for name in spec.given(*HARMS))
    hazard = Hazard(
        tuple(_threat(threat, place / "threats" / index, known) for index, threat in enumerate(spec.threats)),
        tolerable,
        criterion,
        spec.model,
        _protection(spec.protection, place / "protection", known.functions) if spec.protection else None,
        spec.line,
        spec.about,
        spec.societal.about if spec.societal else About(),
        spec.accepted,
        tuple(Harm(name, each.tolerable_frequency, each.about) for name, each in harms),
        tuple(populations),
        any(each.societal for each in populations.values()),
        exposed=spec.stated_exposure,
        table_doubts=_doubts_on_rates(spec.threats, known.analyses),
    )
    return with_channel_held(hazard)
