"""The events of a plant as terms in the test intervals of its tags."""

from collections.abc import Hashable, Mapping, Sequence

from silcase.core.units import HOURS_PER_YEAR, Hours
from silcase.methods.hardware.model import Device
from silcase.methods.planning.sketch import PRODUCT, SUM, Node, Sketch, Term
from silcase.methods.plant.diagram import Diagram, diagram_of, onsets_of
from silcase.methods.plant.events import Event, Formula
from silcase.methods.plant.groups import Group, channel_rates
from silcase.methods.trees.laws import Constant, Tested
from silcase.methods.trees.periodic import Charted, Growing


class PlantSketch(Sketch):
    def __init__(self, intervals: Sequence[Hours], variables: Mapping[str, int]) -> None:
        """`variables` gives the place of each tag's interval."""
        super().__init__(intervals)
        self.variables = variables
        self.remembered: dict[Hashable, Node] = {}
        """For figures that several others use."""

    def hidden_time(self, device: Device, rate: float = 1.0, fixed: float = 0.0) -> Node:
        """rate·(T/2 + MRT) + fixed, where only the share that the proof test alone finds follows its interval."""
        if not (upkeep := device.maintenance):
            return self.constant(fixed + rate * HOURS_PER_YEAR)
        today = fixed + rate * (upkeep.effective_interval / 2 + upkeep.mrt)
        if device.tag not in self.variables:
            return self.constant(today)
        slope = rate * (upkeep.test_coverage - (upkeep.partial_test.coverage if upkeep.partial_test else 0.0)) / 2
        return self.term(Term(self.variables[device.tag], max(today - slope * upkeep.proof_test, 0.0), slope))

    def _slowest(self, group: Group) -> Node:
        channels = (channel_rates(series, detected=False) for series in group.channels)
        totals = ((sum(rate for rate, _ in shares), shares) for shares in channels)
        return self.largest(
            self.total([self.hidden_time(device, rate / total) for rate, device in shares])
            for total, shares in totals
            if total
        )

    def _chance(self, event: Event) -> Node:
        law, device = event.law, event.device
        if event.role == "outage" and device and device.tag in self.variables:
            return self.term(Term(self.variables[device.tag], 0.0, 0.0, device.upkeep.test_duration))
        if isinstance(law, Tested):
            own, shown = law.device, law.device.lambda_dd * law.device.upkeep.mttr
            if event.group and own.lambda_du:
                return self.total([self.scaled(self._slowest(event.group), own.lambda_du), self.constant(shown)])
            return self.hidden_time(own, own.lambda_du, shown)
        if isinstance(law, Constant | Growing | Charted):
            return self.constant(law.probability if isinstance(law, Constant) else law.mean)
        return self.constant(min(law.failure_rate * HOURS_PER_YEAR, 1.0))

    def _roots(self, diagram: Diagram, events: Sequence[Event]) -> list[Node]:
        """Failures are rare, so the chance that an event is absent is taken as 1."""
        found, chances = [self.zero, self.one], list(map(self._chance, events))
        for event, without, having in diagram.nodes:
            with_it = self.join(PRODUCT, chances[event], found[having])
            found.append(found[having] if chances[event] == self.one else self.join(SUM, found[without], with_it))
        return [found[root] for root in diagram.roots]

    def chance(self, formula: Formula, events: Sequence[Event]) -> Node:
        return self._roots(diagram_of(formula), events)[0]

    def rate(self, formula: Formula, events: Sequence[Event], tripping: frozenset[int]) -> Node:
        critical = self._roots(onsets_of(formula, len(events), tripping), events)
        return self.total(self.scaled(node, each.law.failure_rate) for node, each in zip(critical, events, strict=True))

    def in_step(self, figure: float, devices: Sequence[Device]) -> Node:
        """For a figure whose structure is unknown: it grows as the devices' own figures do."""
        whole = self.total([self.hidden_time(each, each.lambda_du) for each in devices if each.maintenance])
        return self.scaled(whole, figure / self.today[whole]) if self.today[whole] else self.constant(figure)
