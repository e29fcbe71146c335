"""The open points of a safety function."""

import math
import operator
import re
from collections.abc import Mapping
from dataclasses import replace
from functools import partial

from silcase.core.errors import listed
from silcase.core.questions import Code
from silcase.core.sil import Mode, Target, at_most
from silcase.core.units import Hours
from silcase.methods.hardware.architecture import has_diagnostics_for_2h
from silcase.methods.links.fieldbus import Fieldbus
from silcase.methods.links.railway import Transmission
from silcase.sections.functions.betas_elsewhere import with_greater_betas
from silcase.sections.functions.diagnostics import slow_devices, wait_for_diagnostics
from silcase.sections.functions.kinds.kind import Subsystem
from silcase.sections.functions.model import SafetyFunction
from silcase.sections.functions.upkeep_elsewhere import with_worst_upkeep
from silcase.sections.links.model import Link
from silcase.sections.readings import NUMBER_RULES, Rule, both, doubted, read
from silcase.sections.trees.doubts import outlived

_OF_SUBSYSTEMS = (
    Code.UNUSED_EVENT,
    Code.UNCERTAIN_RATE,
    Code.MISSION,
    Code.USEFUL_LIFE,
    Code.SWITCHOVER,
    Code.RESTART,
    Code.COMMON_CAUSE,
    Code.MODEL_FILE,
    Code.CREDIT,
    Code.SHARED_DEVICE,
    Code.MAJORITY,
    Code.TEST_TIMING,
)
"""The codes that a kind of subsystem may raise."""
_LOGIC = re.compile("logic|solver|controller|(?<![a-z])(?:plc|cpu)", re.IGNORECASE)


def _each_subsystem(code: Code, function: SafetyFunction) -> tuple[str, SafetyFunction] | None:
    if not any(found := [part.worse(code) for part in function.subsystems]):
        return None
    pairs = zip(function.subsystems, found, strict=True)
    parts = tuple(each for part, worse in pairs for each in (worse[1] if worse else (part,)))
    return "; ".join(dict.fromkeys(worse[0] for worse in found if worse)), replace(function, subsystems=parts)


def _method(function: SafetyFunction) -> tuple[str, SafetyFunction] | None:
    if function.method != "simplified" or not any(part.follows_method for part in function.subsystems):
        return None
    return "only the simplified equations are used, which can be too low", replace(function, method="worst")


def _confidence(function: SafetyFunction) -> tuple[str, SafetyFunction] | None:
    """Route 2H asks for 90 % confidence [IEC61508-2]. The mean of a power is no such bound, so both apply."""
    if function.route != "2H":
        return None
    parts = tuple(part.at_90_percent() for part in function.subsystems)
    if all(map(operator.is_, parts, function.subsystems)):
        return None
    return "route 2H asks for the 90th percentile of each uncertain rate", replace(function, subsystems=parts)


def _programmable(function: SafetyFunction) -> tuple[str, SafetyFunction] | None:
    """[IEC61511] asks of a programmable device the coverage that route 2H asks of type B."""

    if function.route != "61511":
        return None

    def is_doubted(part: Subsystem) -> bool:
        is_logic = part.role == "logic" if part.role else any(map(_LOGIC.search, (part.name, *part.item_names)))
        elements = part.elements(function.mode) if is_logic else ()
        return any(each.type == "B" and not has_diagnostics_for_2h(each.best_coverage) for each in elements)

    if not (names := [part.name for part in function.subsystems if is_doubted(part)]):
        return None
    parts = tuple(replace(part, route="2H") if part.name in names else part for part in function.subsystems)
    text = f"{listed(names)} may be programmable, and then allows no SIL below a diagnostic coverage of 60 %"
    return text, replace(function, subsystems=parts)


def _useful_life(function: SafetyFunction) -> tuple[str, SafetyFunction] | None:
    if not (text := outlived(device for part in function.subsystems for device in part.devices)):
        return None
    return text, replace(function, unknown_because="the study gives no rates for worn-out equipment")


def _diagnostics(function: SafetyFunction) -> tuple[str, SafetyFunction] | None:
    """One cause can defeat a redundant group too, and a demand may then come before the trip does."""
    found = [slow_devices(function, part) and part.hft and part.without_trip() for part in function.subsystems]
    if not (names := [part.name for part in found if isinstance(part, Subsystem)]):
        return None
    pairs = zip(found, function.subsystems, strict=True)
    parts = tuple(worse if isinstance(worse, Subsystem) else part for worse, part in pairs)
    # The PFH equations take a trip for granted.
    worse = replace(function, subsystems=parts, method="markov" if function.method == "markov" else "worst")
    return f"a demand may come before the diagnostics of {listed(names)} do", worse


def _bypass(function: SafetyFunction) -> tuple[str, SafetyFunction] | None:
    """A PFH counts failures and not the time spent failed, so it has no term for the start of a test."""
    if function.mode.on_demand:
        return None
    tested = (part for part in function.subsystems if any(d.maintenance and d.maintenance.outage for d in part.devices))
    if not (names := [part.name for part in tested]):
        return None
    parts = (part.with_test_onsets() if part.name in names else (part,) for part in function.subsystems)
    text = f"nothing may stand in for a channel of {listed(names)} during its test"
    return text, replace(function, subsystems=tuple(each for found in parts for each in found))


def _supply(function: SafetyFunction) -> tuple[str, SafetyFunction] | None:
    if function.requirements.to_trip != "energise" or any(part.role == "support" for part in function.subsystems):
        return None
    text = "it needs power to trip, and no subsystem stands for its supply"
    return text, replace(function, unknown_because="the study gives no rate for the supply")


def _waits(function: SafetyFunction, links: Mapping[str, Link]) -> dict[str, Hours]:
    """For the next message, on each link that states their rate.

    Its connections may lie in series: into the logic and out of it, or from each subsystem to the next.
    """
    hops = max(2, len(function.subsystems) - 1)
    buses = {name: link.model for name, link in links.items() if isinstance(link.model, Fieldbus)}
    return {
        name: min(bus.connections, hops) / bus.messages if bus.messages else math.inf for name, bus in buses.items()
    }


def _is_too_late(function: SafetyFunction, delay: Hours) -> bool:
    allowed = function.process_safety_time
    return allowed is not None and at_most(allowed, delay + function.response_times[0])


def slow_messages(function: SafetyFunction, links: Mapping[str, Link]) -> dict[Code, str]:
    """A low rate of messages lowers the residual error, and a stated response time may leave out the wait for one.

    One connection at a time is taken to lose as many messages as its receiver tolerates, which may be any number if
    the link states no `window`.
    """
    if not (waits := _waits(function, links)):
        return {}
    wait = sum(waits.values()) + wait_for_diagnostics(function)
    text = f"the messages of {listed(list(waits))} come too seldom for the process safety time"
    if _is_too_late(function, wait):
        return {Code.MESSAGE_RATE: text}
    buses = {name: link.model for name, link in links.items() if isinstance(link.model, Fieldbus)}
    if _is_too_late(function, wait + max(bus.tolerated_delay for bus in buses.values())):
        return {Code.MESSAGE_RATE: f"{text}, if they are as late as `window` or `detected_errors` allows"}
    if function.process_safety_time and (unstated := [name for name, bus in buses.items() if bus.window is None]):
        return {Code.MESSAGE_RATE: f"no `window` says how many messages {listed(unstated)} may lose without a trip"}
    return {}


def out_for_too_long(function: SafetyFunction, links: Mapping[str, Link]) -> list[str]:
    """The railway links whose dangerous state can outlast the process safety time.

    If that time is not given, a demand that falls into the outage of a low-demand function may be lost.
    """
    wait = sum(_waits(function, links).values())
    cannot_wait = function.mode.on_demand and function.process_safety_time is None
    return [
        name
        for name, link in links.items()
        if isinstance(model := link.model, Transmission)
        and model.outage
        and model.critical_rate
        and (cannot_wait or _is_too_late(function, wait + model.outage))
    ]


def long_outages(function: SafetyFunction, links: Mapping[str, Link]) -> dict[Code, str]:
    if not (names := out_for_too_long(function, links)):
        return {}
    if function.process_safety_time is None:
        return {Code.OUTAGE: f"no `process_safety_time` shows that a demand can wait out an outage of {listed(names)}"}
    return {Code.OUTAGE: f"an outage of {listed(names)} leaves too little of the process safety time"}


FUNCTION_RULES: dict[Code, Rule[SafetyFunction]] = {
    **NUMBER_RULES,
    Code.MAINTENANCE: with_worst_upkeep,
    **{code: partial(_each_subsystem, code) for code in _OF_SUBSYSTEMS},
    Code.UNCERTAIN_RATE: both(partial(_each_subsystem, Code.UNCERTAIN_RATE), _confidence),
    Code.COMMON_CAUSE: both(
        partial(doubted, Code.COMMON_CAUSE), both(with_greater_betas, partial(_each_subsystem, Code.COMMON_CAUSE))
    ),
    Code.CREDIT: both(partial(_each_subsystem, Code.CREDIT), _programmable),
    Code.USEFUL_LIFE: both(partial(_each_subsystem, Code.USEFUL_LIFE), _useful_life),
    Code.DIAGNOSTICS: _diagnostics,
    Code.BYPASS: _bypass,
    Code.SUPPLY: _supply,
    Code.METHOD: _method,
}


def in_high_demand(function: SafetyFunction) -> SafetyFunction:
    """The same equipment, which must reach the same level by its PFH."""
    twin = replace(
        function,
        mode=Mode.HIGH_DEMAND,
        subsystems=tuple(part.by_rate() for part in function.subsystems),
        target=Target(function.target.sil) if function.target else None,
        method="markov" if function.method == "markov" else "worst",
    )
    return read(FUNCTION_RULES, twin, (Code.DIAGNOSTICS, Code.BYPASS))[0]
