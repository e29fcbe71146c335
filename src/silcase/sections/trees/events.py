"""The basic events of trees, and their common causes."""

from collections.abc import Mapping
from dataclasses import replace
from functools import partial
from typing import Annotated, Literal

from pydantic import Field

from silcase.core.copies import changed
from silcase.core.errors import quoted
from silcase.methods.hardware.model import Device, Maintenance
from silcase.methods.trees.common_cause import MAX_MEMBERS
from silcase.methods.trees.laws import Constant, Exponential, Law, Tested, Unstated
from silcase.methods.trees.model import CommonCause, Gate, Logic
from silcase.schema.beta import Beta
from silcase.schema.field_data import FieldDataSpec, ObservedRate, rate_of
from silcase.schema.fields import Described, DeviceName, Flag, Fraction, Keys, Name, Probability
from silcase.schema.place import Place
from silcase.sections.devices.maintenance import MAINTENANCE_KEYS, MaintenanceSpec, maintained, maintenance_keys
from silcase.sections.equipment.section import DevicesAndTags

EVENT_KINDS = ("probability", "rate", "device", "house")


class _KindSpec(Keys):
    probability: Probability | None = None
    """A constant probability."""
    rate: ObservedRate | None = None
    """A failure rate. With `mttr` the failure is repaired at once, and with `proof_test` it is hidden until a test."""
    device: DeviceName | None = None
    """A device or a tag of this study, with its tests and repairs."""
    house: Flag | None = None
    """A switch: the event is certain, or impossible."""


class EventSpec(Described, MaintenanceSpec, _KindSpec):
    """A basic event. Maintenance keys given here win over the device's. With no figures, a tree has only cut sets."""


class CommonCauseSpec(Described):
    """Like events that can fail together. Each member's own figure is its total."""

    members: Annotated[list[Name], Field(min_length=2)]
    """The events."""
    beta: Beta | None = None
    """The share of failures that strike all members."""
    mgl: Annotated[list[Beta], Field(min_length=1)] | None = None
    """The multiple Greek letters β, γ, δ, …: one fewer than there are members."""
    alpha: Annotated[list[Fraction], Field(min_length=2)] | None = None
    """The shares of failure events that strike 1, 2, … members: as many as there are members."""


def read_event(spec: EventSpec, place: Place, devices: DevicesAndTags) -> Law | bool | None:
    """The law of an event, or the state of a house event."""
    if not spec.given(*EVENT_KINDS, *MAINTENANCE_KEYS):
        return Unstated()
    kind = place.one_of(spec, *EVENT_KINDS)
    if kind == "device":
        found = devices.refer(spec.device or "", place / "device")
        device = place.attempt(partial(maintained, found, maintenance_keys(spec), needed=True)) if found else None
        return Tested(device) if device else None
    if kind == "rate" and spec.rate is not None:
        place.refuse(spec, set(MAINTENANCE_KEYS) - {"proof_test", "mttr"}, "beside `rate`: use a device")
        rate = rate_of(spec.rate)
        to_90 = (
            max(spec.rate.field_data().upper_bound(0.9) / rate, 1.0) if isinstance(spec.rate, FieldDataSpec) else 1.0
        )
        if spec.proof_test:
            repair = spec.mttr or 0.0
            return Tested(Device("", rate, 0.0, Maintenance(spec.proof_test, repair, repair), to_90_percent=to_90))
        if spec.mttr == 0:
            (place / "mttr").fault("is zero, so the event could never be present", "give a time above zero")
        return Exponential(rate, 1 / spec.mttr if spec.mttr else 0.0, to_90)
    if kind is None:
        return None
    place.refuse(spec, MAINTENANCE_KEYS, f"beside `{kind}`")
    return spec.house if spec.probability is None else Constant(spec.probability)


def _group(name: str, spec: CommonCauseSpec, place: Place) -> CommonCause | None:
    if not (key := place.one_of(spec, "beta", "mgl", "alpha")):
        return None
    model: Literal["beta", "mgl", "alpha"] = "mgl" if spec.mgl else "alpha" if spec.alpha else "beta"
    count, factors = len(spec.members), tuple(spec.mgl or spec.alpha or [spec.beta or 0.0])
    wanted = {"beta": 1, "mgl": count - 1, "alpha": count}[model]
    if len(factors) != wanted:
        (place / key).fault(f"has {len(factors)} factors for {count} members", f"give {wanted}")
    elif model == "alpha" and abs(sum(factors) - 1) > 0.005:
        (place / key).fault(f"sums to {sum(factors):g}", "give shares that sum to 1")
    elif model != "beta" and count > MAX_MEMBERS:
        (place / "members").fault(f"is past the limit of {MAX_MEMBERS} members", "use `beta`")
    return CommonCause(name, tuple(spec.members), model, factors)


def _untagged(law: Law | bool) -> Law | bool:
    return Tested(changed(law.device, tag="")) if isinstance(law, Tested) else law


def with_each_tag_once(logic: Logic, place: Place) -> Logic:
    """Events of one tag are one event. One of them stays, and the others become gates that lead to it."""
    grouped = {member for group in logic.common_causes for member in group.members}
    kept: dict[str, str] = {}
    aliases: dict[str, Gate] = {}
    for name in sorted(logic.events, key=lambda name: name not in grouped):
        law = logic.events[name]
        if (
            not isinstance(law, Tested)
            or not law.device.tag
            or (first := kept.setdefault(law.device.tag, name)) == name
        ):
            continue
        both = f"events {quoted(first)} and {quoted(name)} are both the item {quoted(law.device.tag)}"
        if law != logic.events[first]:
            place.fault(f"{both}, and are maintained differently", "set its maintenance keys on the tag")
        elif name in grouped:
            place.fault(f"{both}, and each is in a common-cause group", "list the item once")
        aliases[name] = Gate("or", (first,))
    events = {name: law for name, law in logic.events.items() if name not in aliases}
    return replace(logic, gates={**logic.gates, **aliases}, events=events) if aliases else logic


def read_common_causes(
    specs: Mapping[str, CommonCauseSpec], place: Place, events: Mapping[str, Law | bool | None]
) -> tuple[CommonCause, ...]:
    taken = set()
    for name, spec in specs.items():
        first = events.get(spec.members[0])
        for index, member in enumerate(spec.members):
            at = place / name / "members" / index
            law = at.refer(member, events, "event")
            if member in taken:
                at.fault(f"{quoted(member)} is in a common-cause group already", "list each event once")
            elif isinstance(law, bool):
                at.fault(f"{quoted(member)} is a house event", "list only events that can fail")
            elif law and first and _untagged(law) != _untagged(first):
                hint = "give all members one device or the same figures, or add the common cause as an event of its own"
                at.fault(f"{quoted(member)} is unlike {quoted(spec.members[0])}", hint)
            taken.add(member)
    return tuple(filter(None, (_group(name, spec, place / name) for name, spec in specs.items())))
