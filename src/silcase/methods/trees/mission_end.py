"""Other readings of an event whose mission may be no time between renewals, such as 24 h of running after a demand."""

from collections.abc import Callable
from dataclasses import replace

from silcase.core.units import Hours
from silcase.methods.trees.computed import PROBABILITY, Computed, Time
from silcase.methods.trees.imperfect_test import ImperfectTest
from silcase.methods.trees.laws import Exponential, Law, Share
from silcase.methods.trees.periodic import AnyOf, Clock, Clocked, FailedAtStart, Held, PeriodicTest, Weibull, ages

_LAWS = ("exp", "exponential", "GLM", "Weibull")
_BRIEF_REPAIR = 0.005
"""As a share of the mission. A start from new lowers the average of a repaired event by that same share."""


def _follows_time(law: Computed) -> bool:
    """A step may be a test that is written out, as in mod(t, T) or t − T·floor(t/T)."""
    return law.operation in (PROBABILITY, "add", "mul") or not law.has_steps


def _by_parts(change: Callable[[Hours, Law], Law], time: Hours, law: Law) -> Law:
    """Each part is changed, given that time on its own clock."""
    match law:
        case Clocked(clock=clock):
            return replace(law, law=change(clock.start + clock.speed * time, law.law)) if ages(law) else law
        case Share():
            return replace(law, law=change(time, law.law))
        case AnyOf():
            return AnyOf(tuple(change(time, each) for each in law.laws))
        case Computed() if _follows_time(law):
            parts = (each if isinstance(each, float) else change(time, each) for each in law.arguments)
            return replace(law, arguments=tuple(parts))
    return law


def held_at(time: Hours, law: Law) -> Law:
    """Each part of the law that is never repaired keeps its value at that time. Tests and repairs go on."""
    match law:
        case Exponential(repair_rate=0) | FailedAtStart(law=Exponential(repair_rate=0)) | Weibull() | Time():
            return Held(law, Clock(0.0, time))
        case PeriodicTest(repair_rate=0):
            return held_at(time, Exponential(law.failure_rate))
    return _by_parts(held_at, time, law)


def already_in_service(mission: Hours, law: Law) -> Law:
    """A staggered test gets one cycle behind it, and an event with a slow repair starts at its long-run value."""
    match law:
        case PeriodicTest() | ImperfectTest() if 0 < law.first < law.interval:
            return Clocked(law, Clock(start=law.interval))
        case Exponential() if law.failure_rate and 0 < law.repair_rate * mission * _BRIEF_REPAIR < 1:
            return replace(law, is_settled=True)
        case FailedAtStart() if isinstance(settled := already_in_service(mission, law.law), Exponential):
            return replace(law, law=settled)
    return _by_parts(already_in_service, mission, law)


def may_be_a_mean(law: Law) -> bool:
    """Whether the mission time stands outside every law and test, as in (λ·t)² or 1 − (1 − e^−λt)/(λ·t).

    Half of a law may be one too.
    """
    match law:
        case Share():
            return law.share == 0.5 and held_at(0.0, law) != law
        case Computed():
            return _follows_time(law) and law.operation not in _LAWS and any(map(may_be_a_mean, law.parts))
    return isinstance(law, Time)
