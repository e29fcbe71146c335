"""Railway channels that compare their results."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from itertools import combinations
from typing import Annotated, Any, Self

from pydantic import Field

from silcase.core.blocks import Cell
from silcase.core.errors import listed, quoted
from silcase.core.questions import Code
from silcase.core.sil import Mode
from silcase.core.units import PLANT_LIFE, Hours, PerHour
from silcase.core.working import Calculation
from silcase.methods.hardware.compared import ComparedChannel, ComparedGroup, compared_hazard_rate, rate_under_test
from silcase.methods.hardware.model import MAX_UNLIKE_CHANNELS, Device, Maintenance
from silcase.methods.plant.groups import doubtful_names
from silcase.methods.trees.laws import Exponential
from silcase.schema.fields import Described, DeviceName, Duration, Keys
from silcase.schema.place import Place
from silcase.sections.devices.maintenance import compared_device, maintenance_keys
from silcase.sections.functions.kinds.channels import OfChannels
from silcase.sections.functions.kinds.kind import Context, Element, Form, Stage, Subsystem, Worse
from silcase.sections.functions.tree_builder import TreeBuilder


class ComparedSpec(Described):
    device: DeviceName
    """The channel's device. If it states λDU, those faults wait for its proof test."""
    test_cycle: Duration
    """Time between the tests that detect a fault."""
    negation: Duration
    """Time from detecting a fault to the safe state."""


class ComparedKeys(Keys):
    compared: Annotated[list[ComparedSpec], Field(min_length=1, max_length=MAX_UNLIKE_CHANNELS)] | None = None
    """Railway channels that compare their results, after EN 50129. Two of them are 1oo2 in IEC 61508's words."""


@dataclass(frozen=True)
class Compared(OfChannels):
    group: ComparedGroup
    twice: tuple[ComparedChannel, ...] = ()
    """On a worse reading, the items that stood in two of three or more channels."""

    @classmethod
    def form(cls) -> Form:
        takes = ("proof_test", "test_coverage", "mission", "spurious_rate")
        return Form("compared channels", ComparedKeys, ("compared",), takes, "for compared channels")

    @classmethod
    def read(cls, spec: Any, place: Place, context: Context, **common: Any) -> Self | None:
        place /= "compared"
        if context.mode.on_demand:
            hint = "use `mode: continuous`, or describe the channels with `voting`"
            place.fault("gives a hazard rate, and a low demand function needs a PFD", hint, at_key=True)
        channels: list[ComparedChannel] = []
        for index, channel in enumerate(spec.compared):
            if not channel.test_cycle + channel.negation:
                (place / index).fault("finds and negates a fault in no time", "give a test_cycle above zero")
            if kind := context.devices.refer(channel.device, place / index / "device"):
                device = compared_device(kind, maintenance_keys(spec))
                if device.tag and any(each.device.tag == device.tag for each in channels):
                    hint = "give each channel its own tag, and list what they share as a subsystem of its own"
                    (place / index / "device").fault(f"{quoted(device.tag)} is one item, in two channels", hint)
                channels.append(ComparedChannel(device, channel.test_cycle, channel.negation, channel.about.remarks))
        return cls(ComparedGroup(tuple(channels)), **common) if len(channels) == len(spec.compared) else None

    def _having(self, **fields: Any) -> tuple[Self]:
        return (replace(self, group=replace(self.group, **fields)),)

    def calculate(self, mode: Mode) -> Calculation:
        return compared_hazard_rate(self.group)

    @property
    def devices(self) -> tuple[Device, ...]:
        return self.group.devices

    def with_devices(self, change: Callable[[Device], Device]) -> Self:
        return replace(self, group=self.group.with_devices(change))

    @property
    def redundant_pairs(self) -> list[frozenset[str]]:
        return list(map(frozenset, combinations(self.tags, 2)))

    def with_common_cause(self, pair: frozenset[str], beta: float, beta_d: float) -> Self | None:
        group = replace(self.group, beta=max(beta, self.group.beta), beta_d=max(beta_d, self.group.beta_d))
        return replace(self, group=group) if pair in self.redundant_pairs and group != self.group else None

    @property
    def _untested(self) -> list[str]:
        """The devices whose hidden faults no test finds."""
        hiding = (each.device for each in self.group.channels if each.has_hidden_faults)
        return list(dict.fromkeys(device.label for device in hiding if not device.maintenance))

    @property
    def is_tested(self) -> bool:
        """An interval that is written here would also reach a channel that has none, which a trial cannot follow."""
        return super().is_tested and not self._untested

    @property
    def renewal(self) -> Hours | None:
        """Of a device with λD alone, the study does not say what a proof test finds."""
        return None if any(each.only_total_stated for each in self.devices) else super().renewal

    @property
    def rate_of_test_onsets(self) -> PerHour:
        return rate_under_test(self.group)

    @property
    def hft(self) -> int:
        return self.group.fault_tolerance

    def elements(self, mode: Mode) -> list[Element]:
        """Safe rates say nothing of the comparison, which is what makes a fault safe, so only a `type` counts."""
        return [Element(each.type, each.sff if each.type else None, each.diagnostic_coverage) for each in self.devices]

    def _mission(self) -> Worse:
        if not (names := self._untested):
            return None

        def never_tested(device: Device) -> Device:
            # Signalling equipment often serves for longer than a process plant does.
            return replace(device, maintenance=Maintenance(max(device.in_service, PLANT_LIFE), 0.0, 0.0))

        worse = self.with_devices(lambda device: never_tested(device) if device.label in names else device)
        return f"the cyclic test misses the undetected faults of {listed(names)}, with no proof test", (worse,)

    def worse(self, code: Code) -> Worse:
        channels = self.group.channels
        devices, many = [[each.device] for each in channels], len(channels) > 2
        match code:
            case Code.UNCERTAIN_RATE if found := self.with_shared_draws(devices):
                return found[0], found[1:]
            case Code.MISSION:
                return self._mission()
            case Code.SHARED_DEVICE if shared := doubtful_names(devices):
                slowest = {each.device.label: each for each in sorted(channels, key=lambda each: each.down_time)}
                [merged] = self._having(channels=tuple(slowest.values()))
                twice = tuple(slowest[name] for name in shared if many)
                return self.sharing(shared), (replace(merged, twice=twice),)
            case Code.MAJORITY if many or self.twice:
                text = f"all the channels of {self.name} are taken to have to agree"
                # One item with two votes outvotes the rest by itself.
                alone = sorted(self.twice, key=lambda each: each.device.lambda_d)[-1:]
                return text, self._having(channels=tuple(alone)) if alone else self._having(by_majority=True)
            case Code.TEST_TIMING if many and sum(each.waits_for_a_test for each in channels) > 1:
                text = f"the formula takes the tests of {self.name} to fall at unrelated times"
                return text, self._having(tested_together=True)
        return None

    def by_rate(self) -> Subsystem:
        return self

    @property
    def structure(self) -> str:
        return "compared: " + ", ".join(channel.device.label for channel in self.group.channels)

    @property
    def stage(self) -> Stage:
        return Stage([[channel.device.label] for channel in self.group.channels], "=" if self.hft else "")

    def facts(self) -> list[tuple[str, Cell]]:
        return [(f"Channel {index}", channel.remarks) for index, channel in enumerate(self.group.channels, 1)]

    def exported(self, builder: TreeBuilder, name: str, figure: Callable[[], float]) -> str:
        builder.notes.append("Compared channels fail independently, and their mean down time is a repair time.")
        laws = (Exponential(channel.device.lambda_d, 1 / channel.down_time) for channel in self.group.channels)
        events = [builder.event(f"{name} channel {place}", law) for place, law in enumerate(laws, 1)]
        return builder.gate(name, "and", events)
