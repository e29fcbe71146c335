"""A name may show a control loop or an alarm whose `kind` was left out."""

from dataclasses import replace

from silcase.core.errors import listed
from silcase.methods.risk.credit_limits import best_credits, kind_in
from silcase.sections.hazards.credit import limit_of_last, limits_by_kind, with_channel_held
from silcase.sections.hazards.model import Hazard, Layer, Threat


def _as_named(layer: Layer) -> Layer:
    """An alarm that the control system raises is one of that system's layers too."""
    named = "bpcs" if "bpcs" in map(kind_in, layer.made_of) else kind_in(" ".join(layer.names))
    return replace(layer, kind=named) if named and layer.kind in (None, "alarm") else layer


def _threat_as_named(threat: Threat, last: Layer | None) -> Threat:
    """An operator's answer to an alarm is often written as a condition. Those count last, as other harms lack them."""
    is_loop = kind_in(" ".join(threat.names)) == "bpcs"
    kind, barriers = threat.kind or ("bpcs" if is_loop else None), tuple(map(_as_named, threat.barriers))
    before = [*barriers, last] if last else barriers
    limits = best_credits(kind, [each.counted_kind for each in (*before, *map(_as_named, threat.conditions))])
    conditions = tuple(
        replace(each, probability=least) if least > (each.probability or 0.0) else each
        for each, least in zip(threat.conditions, limits[len(before) :], strict=True)
    )
    return replace(threat, kind=kind, barriers=barriers, conditions=conditions)


def _held_on_path(written: Threat, named: Threat) -> list[str]:
    limits = zip(written.barriers, limits_by_kind(written), limits_by_kind(named), strict=True)
    return [
        *([written.name] if named.counted_rate > written.counted_rate else []),
        *(each.name for each, old, new in limits if new > max(old, each.probability or 0.0)),
        *(old.name for old, new in zip(written.conditions, named.conditions, strict=True) if new is not old),
    ]


def with_kinds_as_named(hazard: Hazard) -> tuple[str, Hazard] | None:
    """All at once: layers that each keep to their own limit may still be too many in the control system."""
    last = hazard.last_layer and _as_named(hazard.last_layer)
    protection = replace(hazard.protection, kind=last.kind) if hazard.protection and last else None
    threats = tuple(_threat_as_named(each, last) for each in hazard.threats)
    worse = replace(hazard, threats=threats, protection=protection)
    names = [name for pair in zip(hazard.threats, threats, strict=True) for name in _held_on_path(*pair)]
    if last and limit_of_last(worse) > max(limit_of_last(hazard), last.probability or 0.0):
        names.append(last.name)
    if not names:
        return None
    held = listed(list(dict.fromkeys(names)))
    text = f"by the names on its path, {held} claims more than the control system or an alarm may"
    return text, with_channel_held(worse)
