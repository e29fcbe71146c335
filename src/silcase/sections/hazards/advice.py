"""What would bring a hazard within its limits."""

from collections.abc import Collection, Iterator
from dataclasses import replace
from functools import partial

from silcase.core.copies import changed
from silcase.core.errors import listed
from silcase.core.findings import Advice, Key
from silcase.core.sil import sil_name
from silcase.core.units import format_number
from silcase.methods.hardware.model import Device
from silcase.sections.case import Case, unanswered
from silcase.sections.functions.model import SafetyFunction
from silcase.sections.functions.section import FUNCTIONS
from silcase.sections.hazards.credit import BEST_CREDIT, limit_of_last
from silcase.sections.hazards.model import Hazard, Layer
from silcase.sections.hazards.result import HazardResult
from silcase.sections.hazards.view import shared_on
from silcase.sections.search import first_that_passes

_STEP = 0.9
"""The first step keeps the rounded figure on the safe side."""


def _with_layer(hazard: Hazard, pfd: float) -> Hazard:
    layer = Layer("\0added", pfd)
    return replace(hazard, threats=tuple(replace(each, barriers=(*each.barriers, layer)) for each in hazard.threats))


def _with_own(tags: Collection[str], device: Device) -> Device:
    return changed(device, tag=f"another {device.tag}") if device.tag in tags else device


def _separations(result: HazardResult, case: Case, key: Key) -> Iterator[Advice]:
    """It names no change to the study, since the new items need tags."""
    shared = list(dict.fromkeys(tag for threat in result.threats for tag in shared_on(threat.path)))
    for name in reversed(result.hazard.functions):
        function: SafetyFunction = case.items[FUNCTIONS.key, name]
        own = [tag for tag in shared if tag in function.tags]
        for tags in [*([tag] for tag in own), *([own] if len(own) > 1 else [])]:
            parts = tuple(part.with_tags(partial(_with_own, tags)) for part in function.subsystems)
            if case.varied((FUNCTIONS.key, name), changed(function, subsystems=parts)).passes(key):
                yield Advice(f"give function {name} equipment of its own in place of {listed(tags)}")
                return


def advise_hazard(name: str, result: HazardResult, case: Case) -> HazardResult:
    if not result.shortfalls:
        return result
    key, ladder = ("hazards", name), []
    pfd = _STEP / result.excess
    while pfd >= BEST_CREDIT:
        ladder.append(float(f"{pfd:.1e}"))
        pfd *= _STEP

    def enough(pfd: float) -> bool:
        return case.varied(key, _with_layer(case.items[key], pfd)).passes(key)

    advice = list(_separations(result, case, key))
    if found := first_that_passes(ladder, enough, 0):
        text = (
            f"add an independent layer against every initiating event, with a PFD of {format_number(found, 2)} or less"
        )
        is_plain = result.societal_passed is not False and result.risk == result.lopa_risk
        can_improve = result.hazard.protection and not limit_of_last(result.hazard)
        if is_plain and can_improve and result.required_sil and not unanswered(case.points(key)):
            text += f", or bring the protection to {sil_name(result.required_sil)} and its required figure"
        advice.append(Advice(text))
    return replace(result, advice=tuple(advice) or (Advice("no single added layer can be shown to be enough"),))
