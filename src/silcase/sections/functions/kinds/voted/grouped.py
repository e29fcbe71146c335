"""What flat and nested groups have in common."""

from __future__ import annotations

from abc import abstractmethod
from collections.abc import Callable, Collection, Iterable
from dataclasses import dataclass
from typing import Any, Self

from silcase.core.blocks import Cell, percent
from silcase.core.copies import changed
from silcase.core.sil import Mode
from silcase.core.units import Hours, format_number, format_percent
from silcase.methods.hardware.model import VotedGroup
from silcase.methods.plant.events import Draft
from silcase.methods.plant.groups import Group
from silcase.sections.devices.maintenance import MAINTENANCE_KEYS
from silcase.sections.functions.kinds.channels import OfChannels
from silcase.sections.functions.kinds.kind import Element, Form, Matches, Stage, Subsystem, Worse
from silcase.sections.functions.kinds.voted.beta import Betas
from silcase.sections.functions.kinds.voted.reading import VotedKeys
from silcase.sections.functions.kinds.voted.view import group_stage
from silcase.sections.functions.tree_builder import TreeBuilder

_ASSUMED_SWITCHOVER = 0.98


@dataclass(frozen=True)
class Grouped(OfChannels):
    group: Group | VotedGroup
    betas: Betas

    has_structure = True

    @classmethod
    def form(cls) -> Form:
        return Form("voted group", VotedKeys, ("device", "channels"), MAINTENANCE_KEYS, "for voted channels")

    @property
    @abstractmethod
    def written(self) -> Group:
        """With every channel and every tag."""

    def having(self, **fields: Any) -> Self:
        return changed(self, group=changed(self.group, **fields))

    @property
    def groups(self) -> Iterable[Group]:
        return self.written.groups

    @abstractmethod
    def with_betas(self, change: Callable[[Group], Group]) -> Self:
        """With the β and βD that the change gives to each of its groups."""

    @property
    def redundant_pairs(self) -> set[frozenset[str]]:
        """Also in a group with no redundancy, which advice may vote otherwise."""
        return {pair for group in self.groups for pair in group.tags_apart} if len(self.tags) > 1 else set()

    def with_common_cause(self, pair: frozenset[str], beta: float, beta_d: float) -> Self | None:
        def is_below(group: Group) -> bool:
            own, own_d = group.betas_of_two
            is_lower = own < beta or (own_d < beta_d and any(each.lambda_dd for each in group.devices))
            return is_lower and bool(group.voting.fault_tolerance) and pair in group.tags_apart

        def raised(group: Group) -> Group:
            if not is_below(group):
                return group
            hidden, shown = (min(each * group.factor, 1.0) for each in (beta, beta_d))
            return changed(group, beta=max(group.beta, hidden), beta_d=max(group.beta_d, shown))

        return self.with_betas(raised) if any(map(is_below, self.groups)) else None

    @property
    def chance_by_devices(self) -> float:
        return self.calculate(Mode.LOW_DEMAND).value

    def is_defeated_by(self, tags: Collection[str]) -> bool:
        return self.written.is_defeated_by(tags)

    def failure(self, builder: TreeBuilder, figure: float, *name: object) -> Draft:
        return builder.plant.add(self.written, *name)

    @property
    def response_times(self) -> tuple[Hours, bool]:
        slowest, whole = self.written.response_times
        return max(slowest, self.response_time or 0.0), whole or self.response_time is not None

    def elements(self, mode: Mode) -> list[Element]:
        devices = self.devices
        if not mode.on_demand and self.group.on_detected == "continue" and not self.hft:
            # Nothing acts on a detected failure here, so it is as dangerous as any other.
            devices = tuple(changed(each, lambda_du=each.lambda_d, lambda_dd=0.0) for each in devices)
        return [Element(each.type, each.sff if each.is_rated else None, each.diagnostic_coverage) for each in devices]

    def by_rate(self) -> Subsystem:
        return self if self.group.on_detected_stated else self.having(on_detected="trip")

    def without_trip(self) -> Self | None:
        return self.having(on_detected="continue") if self.group.on_detected == "trip" else None

    def with_failing_switchover(self) -> Worse:
        if not self.group.voting.diagnostic_switchover or self.group.switchover is not None:
            return None
        return f"the switchover of {self.name} is taken never to fail", (self.having(switchover=_ASSUMED_SWITCHOVER),)

    def weakest_channels(self) -> str:
        return f"a common cause of the weakest channels of {self.name} defeats it, and the others lower its rate"

    def chance_of(self, item: Matches) -> float:
        named = (each for each in self.written.devices if item(each.label) or item(each.name))
        return sum(min(device.time_failed + device.upkeep.outage, 1.0) for device in named)

    @property
    def stage(self) -> Stage:
        return group_stage(self.written)

    def facts(self) -> list[tuple[str, Cell]]:
        group, model, redundant = self.group, self.betas.model, self.group.voting.fault_tolerance
        factor = format_number(self.betas.factor(group.voting))
        by_voting = "none" if model == "none" else f"{factor} by the {model.upper()} table, included above"
        return [
            ("β and βD", f"{format_percent(group.beta)} and {format_percent(group.beta_d)}" if redundant else ""),
            ("From the scores", self.betas.origin),
            ("Factor on β for the voting", by_voting if redundant and group.voting.channels > 2 else ""),
            ("Switchover K", percent(group.switchover)),
        ]

    def exported(self, builder: TreeBuilder, name: str, figure: Callable[[], float]) -> str:
        group, notes = self.written, builder.notes
        if any(each.voting.fault_tolerance and each.beta and len(set(each.channels)) > 1 for each in group.groups):
            notes.append("A common cause of unlike channels lasts as long as in the slowest to be restored.")
        if group.on_detected == "trip" and any(device.lambda_dd for device in self.devices):
            notes.append("A trip on detected failures is not credited: they count until they are repaired.")
        if not self.is_tested:
            notes.append("A device with no proof test fails at its λDU, and is not repaired.")
        if any(device.maintenance and device.maintenance.outage for device in self.devices):
            notes.append("Channels are out for their tests independently, not one at a time.")
        if group.voting.diagnostic_switchover:
            failing = "A failed switchover is one event with its figure."
            notes.append("1oo2D is taken as 1oo2." if group.switchover is None else failing)
        return builder.named(name, builder.plant.add(group, name))
