"""What the kinds that are made of channels have in common."""

from collections import Counter
from collections.abc import Iterable, Sequence
from typing import Self

from silcase.core.errors import listed
from silcase.core.units import Hours
from silcase.methods.hardware.model import Device
from silcase.sections.functions.kinds.kind import Claims, Subsystem
from silcase.sections.functions.kinds.supplier import Supplied
from silcase.sections.trees.doubts import shared_draws, with_mean_of_power


class OfChannels(Subsystem):
    """Its fault tolerance and its other limits follow from its devices, and are not claimed."""

    @property
    def proof_tests(self) -> list[Hours]:
        return [device.maintenance.proof_test for device in self.devices if device.maintenance]

    @property
    def renewal(self) -> Hours | None:
        upkeeps = [device.maintenance for device in self.devices]
        return max(upkeep.renewal for upkeep in filter(None, upkeeps)) if all(upkeeps) else None

    @property
    def sff(self) -> float:
        return min(device.sff for device in self.devices)

    @property
    def capabilities(self) -> list[tuple[str, int | None]]:
        return [(device.label, device.sc) for device in self.devices]

    @property
    def response_times(self) -> tuple[Hours, bool]:
        least, stated = super().response_times
        return least, stated or all(device.response_time is not None for device in self.devices)

    def with_test_onsets(self) -> tuple[Subsystem, ...]:
        if self.most_faults == 1:
            return super().with_test_onsets()
        sound = Claims(hft=2, sff=1.0, type="A", sc=4)
        name, rate = f"the tests of {self.name}", self.rate_of_test_onsets
        return self, Supplied(None, rate, self.renewal, name=name, claims=sound, response_time=0.0)

    def with_shared_draws(self, channels: Iterable[Sequence[Device]]) -> tuple[str, Self] | None:
        """With each uncertain rate that several channels have raised to the mean of its power."""
        if self.most_faults == 1 or not any(device.spreads for device in self.devices):
            return None
        uses = Counter(device.name for channel in channels for device in channel)
        uncertain = [device for device in self.devices if device.spreads and uses[device.name] > 1]
        powers = {each.name: min(uses[each.name], self.most_faults) for each in uncertain}
        worse = self.with_devices(
            lambda each: with_mean_of_power(each, powers[each.name]) if each.name in powers else each
        )
        return (shared_draws(list(powers)), worse) if powers else None

    def sharing(self, names: Iterable[str]) -> str:
        return f"more than one channel of {self.name} names {listed(list(names))}"
