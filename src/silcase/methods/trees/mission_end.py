"""Events that count with their value at the mission's end, such as a pump that must run for 24 h after a demand."""

from dataclasses import replace

from silcase.core.units import Hours
from silcase.methods.trees.computed import PROBABILITY, Computed, Time
from silcase.methods.trees.laws import Exponential, Law, Share
from silcase.methods.trees.periodic import AnyOf, Clock, Clocked, FailedAtStart, Held, PeriodicTest, Weibull, ages

_LAWS = ("exp", "exponential", "GLM", "Weibull")


def _follows_time(law: Computed) -> bool:
    """A step may be a test that is written out, as in mod(t, T) or t − T·floor(t/T)."""
    return law.operation in (PROBABILITY, "add", "mul") or not law.has_steps


def held_at(time: Hours, law: Law) -> Law:
    """Each part of the law that is never repaired keeps its value at that time. Tests and repairs go on."""
    if not ages(law):
        return law
    match law:
        case Exponential(repair_rate=0) | FailedAtStart(law=Exponential(repair_rate=0)) | Weibull() | Time():
            return Held(law, Clock(0.0, time))
        case PeriodicTest(repair_rate=0):
            return held_at(time, Exponential(law.failure_rate))
        case Clocked(clock=clock):
            return replace(law, law=held_at(clock.start + clock.speed * time, law.law))
        case Share():
            return replace(law, law=held_at(time, law.law))
        case AnyOf():
            return AnyOf(tuple(held_at(time, each) for each in law.laws))
        case Computed() if _follows_time(law):
            parts = (each if isinstance(each, float) else held_at(time, each) for each in law.arguments)
            return replace(law, arguments=tuple(parts))
    return law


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
