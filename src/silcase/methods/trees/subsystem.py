"""A fault tree in service, as a subsystem or a barrier."""

from __future__ import annotations

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import TYPE_CHECKING

from silcase.core.findings import Finding
from silcase.core.units import HOURS_PER_YEAR, PLANT_LIFE, Hours, format_duration
from silcase.core.working import Calculation
from silcase.methods.hardware.model import Device, rate_while_working
from silcase.methods.hardware.schedule import long_run
from silcase.methods.trees.common_cause import expand
from silcase.methods.trees.laws import Constant, Exponential, Law, Tested, can_occur, is_constant
from silcase.methods.trees.model import FaultTree, Logic
from silcase.methods.trees.outages import added_at_peak
from silcase.methods.trees.periodic import AnyOf, ages, cycle, followed_for, has_constant_part, intervals
from silcase.methods.trees.redundancy import bits, cut_set_partners, partners

if TYPE_CHECKING:
    from silcase.methods.trees.solved import Solved

_MOST_CYCLES = 20


def whole_cycles(logic: Logic, least: Hours = HOURS_PER_YEAR) -> Hours:
    """The shortest time from `least` on at which all tests fall together, or else at which the rarest test falls."""
    cycles = set(filter(None, map(cycle, logic.events.values())))
    if not cycles:
        return least
    first = max(math.ceil(least / max(cycles) - 1e-9), 1)
    ends = [count * max(cycles) for count in range(first, first + _MOST_CYCLES)]
    return next((end for end in ends if all(abs(math.remainder(end, t)) < 1e-9 * end for t in cycles)), ends[0])


def _not_used_up(logic: Logic, mission: Hours, top_failed: float) -> Logic:
    """What has failed cannot fail again, which must not count in its favour.

    Dividing by the top event's availability sees to that, except for an event that stays failed while a constant
    probability keeps the top event away. Its part of the PFH is divided by its own availability, where that is less.
    """
    from silcase.methods.trees.averaging import course

    rated = [name for name, law in logic.events.items() if law.failure_rate and ages(law)]
    enabling = [name for name, law in logic.events.items() if not law.failure_rate or has_constant_part(law)]
    if not rated or not enabling:
        return logic

    def raised(law: Law) -> Law:
        rate = rate_while_working(law.failure_rate * (1 - top_failed), course(law.at, [law], mission).average)
        return AnyOf((law, Constant(0.0, rate - law.failure_rate))) if rate > law.failure_rate else law

    beside = zip(rated, partners(logic, [*rated, *enabling]), strict=False)
    laws = {name: logic.events[name] for name, others in beside if others >> len(rated)}
    higher = {law: raised(law) for law in set(laws.values())}
    return replace(logic, events={**logic.events, **{name: higher[law] for name, law in laws.items()}})


@dataclass(frozen=True, slots=True, eq=False)
class LooseEnds:
    """The events and gates that are no gate's input, and neither are the top nor lie above it."""

    names: tuple[str, ...]
    logic: Logic
    """All that the study wrote for the tree."""


@dataclass(frozen=True, eq=False)
class TreeModel:
    name: str
    tree: FaultTree
    proof_test: Hours | None = None
    solved: Solved | None = None
    """Set by the assessment, which solves each tree once however often it is used."""
    warnings: tuple[Finding, ...] = ()
    tolerance: int | None = None
    """The faults that its cut sets let it survive. It is set with `solved`."""
    mission_stated: bool = False
    loose: LooseEnds | None = None
    guesses: tuple[str, ...] = ()
    """What its file left open, and was read in the favourable way."""
    written_mission: Hours = 0.0
    """The mission that its file was written for, if it tells."""
    other_missions: tuple[Hours, ...] = ()
    """Those that a worse reading has replaced. A figure can also fall with the mission, so they are still tried."""
    accepted: Mapping[str, str] = field(default_factory=dict)
    written_laws: Mapping[str, Law] = field(default_factory=dict)
    """Those of its events before any reading or trial."""

    @property
    def mission(self) -> Hours:
        """Its mission, lengthened to whole cycles of its tests."""
        return whole_cycles(self.tree.logic, max(self.tree.mission_time, self.proof_test or 0))

    @property
    def long_runs(self) -> tuple[Hours, ...]:
        """Tests that seldom fall together leave some cycle unfinished at the mission's end, which would flatter it.

        They also drift apart, so a long run can be better than a plant's life. An event that is never repaired ties
        the tree to its mission.
        """
        laws = self.tree.logic.events.values()
        lasting = (law for law in laws if not (isinstance(law, Exponential) and law.repair_rate))
        if any(map(ages, lasting)) or not (cycles := set(filter(None, map(cycle, laws)))):
            return ()
        end = long_run(self.mission, cycles, min(each for law in laws for each in intervals(law)))
        return min(end, max(cycles) * math.ceil(PLANT_LIFE / max(cycles))), end

    @property
    def ageing(self) -> list[str]:
        """The events that no test ends, which grow likelier for as long as the mission lasts."""
        return [name for name, law in self.tree.logic.events.items() if ages(law)]

    @property
    def renewal(self) -> Hours | None:
        """The longest time for which a failure can stay hidden."""
        return (
            self.mission
            if self.ageing
            else max(filter(None, map(cycle, self.tree.logic.events.values())), default=None)
        )

    @property
    def fixed_causes(self) -> dict[str, str]:
        """For each tested event, a constant probability that may be its common cause with a backup.

        Such a cause stands in for both events, so it is in no cut set with either. It holds only for the tests as they
        are written. Events of one group have their cause there.
        """
        logic = self.tree.logic
        certain = logic.certain
        fixed = [name for name, law in logic.events.items() if is_constant(law) and name not in certain]
        if not fixed or not (
            tested := [name for name in logic.redundant if isinstance(logic.events.get(name), Tested)]
        ):
            return {}
        backups = cut_set_partners(logic, self.tree.top, [*tested, *fixed]) or partners(logic, tested)
        homes = {member: place for place, group in enumerate(logic.common_causes) for member in group.members}
        found = {}
        for name, own in zip(tested, backups, strict=False):
            for other in bits(own % (1 << len(tested))):
                apart = ~((own | backups[other]) >> len(tested)) % (1 << len(fixed))
                if apart and homes.get(name, name) != homes.get(tested[other]):
                    found[name] = fixed[next(bits(apart))]
        return found

    @property
    def rateless(self) -> list[str]:
        return [name for name, law in self.tree.logic.events.items() if not law.failure_rate and can_occur(law)]

    @property
    def without_a_bounded_rate(self) -> list[str]:
        return [name for name, law in self.tree.logic.events.items() if not math.isfinite(law.failure_rate)]

    @property
    def gives_a_rate(self) -> bool:
        """Whether a PFH can be taken from it."""
        if self.tree.logic.has_negation or self.without_a_bounded_rate:
            return False
        return not self.tree.logic.occurs(self.tree.top, self.rateless)

    @property
    def failing_on_demand(self) -> list[str]:
        """The events with both a rate and a constant probability, if the top event can occur with no rate by them."""
        logic = self.tree.logic
        names = [name for name, law in logic.events.items() if law.failure_rate and has_constant_part(law)]
        return names if names and logic.occurs(self.tree.top, [*names, *self.rateless]) else []

    @property
    def devices(self) -> tuple[Device, ...]:
        return tuple(dict.fromkeys(law.device for law in self.tree.logic.events.values() if isinstance(law, Tested)))

    @property
    def held_devices(self) -> tuple[Device, ...]:
        """Also those of its loose ends."""
        loose = self.loose.logic.events.values() if self.loose else ()
        return tuple(dict.fromkeys([*self.devices, *(law.device for law in loose if isinstance(law, Tested))]))

    @property
    def diagram(self) -> Solved:
        if self.solved is None:
            raise ValueError(f"tree {self.name} has not been solved")
        return self.solved

    def with_devices(self, change: Callable[[Device], Device]) -> TreeModel:
        """Its loose ends follow, since a worse reading joins them to the tree."""

        def changed(logic: Logic) -> Logic:
            laws = logic.events.items()
            return replace(logic, events={n: Tested(change(x.device)) if isinstance(x, Tested) else x for n, x in laws})

        loose = self.loose and replace(self.loose, logic=changed(self.loose.logic))
        return replace(self, tree=replace(self.tree, logic=changed(self.tree.logic)), loose=loose)

    @cached_property
    def peak_to_mean(self) -> float:
        """Tests that seldom fall together reach their highest peak only in the long run."""
        solved = self.diagram.with_laws(self.tree.logic)
        courses = map(solved.unavailability, {self.mission, *self.long_runs})
        return max(each.maximum / each.average if each.average else 1.0 for each in courses)

    def figure(self, on_demand: bool) -> Calculation:
        """The time average of the top event's probability, or the rate at which it begins while it is absent.

        A mission that ends between tests would flatter it, so whole cycles of tests are tried too and the worse counts.
        """
        logic, stated = self.tree.logic, self.tree.mission_time

        def over(mission: Hours) -> tuple[float, bool]:
            """With whether a limit cut an average short."""
            events = {name: followed_for(mission, law) for name, law in logic.events.items()}
            solved = self.diagram.with_laws(expand(replace(logic, events=events), by_rate=True))
            failed = solved.unavailability(mission)
            if on_demand:
                return min(failed.average + added_at_peak(solved, mission), 1.0), bool(failed.limit)
            begins = solved.with_laws(_not_used_up(solved.logic, mission, failed.average)).frequency(mission)
            return rate_while_working(begins.average, failed.average), bool(failed.limit or begins.limit)

        (value, is_cut_short), mission = max(
            (over(time), time) for time in {stated, self.mission, *self.long_runs, *self.other_missions}
        )
        assumptions = [f"Tree {self.name} is averaged over {format_duration(mission)}, and is as new after that time."]
        if not on_demand:
            assumptions.append(
                "A tree's PFH is the mean of Σ Birnbaum·λ·(1 − q), over its mean availability. "
                "Detected failures count too: no trip is credited."
            )
        warnings = self.warnings
        if is_cut_short or not self.diagram.is_exact:
            wording = "tree {tree} is too large to solve exactly, so it counts with a proven upper bound"
            warnings += (Finding("bounded", wording, tree=self.name),)
            assumptions.append(f"Tree {self.name} counts with a proven upper bound.")
        return Calculation(value, "fault tree", tuple, tuple(assumptions), warnings)
