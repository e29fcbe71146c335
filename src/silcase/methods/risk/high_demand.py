"""The risk behind a protection that is known by its rate of failing, and the rate that it must keep to."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

from silcase.core.units import HOURS_PER_YEAR, Hours, PerYear
from silcase.core.working import Step, product_of
from silcase.methods.risk.individual import Scenario, scenario_risk

_ANY_RATE: PerYear = HOURS_PER_YEAR
"""One failure an hour stands for no requirement."""
_HARDLY_EVER = 1e-12
"""Stands for a share of 0, where a formula has only a limit."""


def share_met_by_a_demand(demands: float) -> float:
    """g(x) = 1 − (1 − e^−x)/x: the share of hidden failures that a demand meets, with x demands between renewals.

    >>> f"{share_met_by_a_demand(4):.4f}", f"{share_met_by_a_demand(1e-9):.1e}"
    ('0.7546', '5.0e-10')
    """
    return demands / 2 - demands**2 / 6 + demands**3 / 24 if demands < 1e-3 else 1 + math.expm1(-demands) / demands


@dataclass(frozen=True, slots=True)
class Exposure:
    """One threat. With F failures of the protection a year, its risk is max(P·F, min(δ, F·g)·e).

    P·F is the frequency form of [Belov], which holds only for a protection that is renewed within two years and a
    threat that is rare before its barriers. The other form counts the failures that a demand finds.
    """

    scenario: Scenario
    renewal: Hours | None
    defeated: float = 0.0
    """The chance that the threat itself, or a failure that diagnostics have yet to find, has defeated the protection.

    No PFH can make up for it.
    """
    down_time: Hours = 0.0
    """The mean duration D of failures, if that is more than half the time to renewal.

    However their durations are spread, a demand meets at most 1 − exp(−δD) of them, by Jensen's inequality.
    """
    noticed: float = 1.0
    """The share p of demands that reveal a failure. With the others, g(pδT)/p demands meet each failure."""

    @property
    def by_paper(self) -> float:
        return scenario_risk(self.scenario, "probability").result

    @property
    def harm(self) -> float:
        return self.scenario.presence * self.scenario.fatality

    @property
    def met(self) -> float:
        noticed = max(self.noticed, _HARDLY_EVER)
        revealing = noticed * self.scenario.demands
        if self.renewal is None:
            return 1.0 / noticed
        if self.down_time:
            return -math.expm1(-revealing * self.down_time / HOURS_PER_YEAR) / noticed
        return share_met_by_a_demand(revealing * self.renewal / HOURS_PER_YEAR) / noticed

    def risk(self, failures: PerYear) -> PerYear:
        usual = max(self.by_paper * failures, min(self.scenario.demands, failures * self.met) * self.harm)
        return self.defeated * self.scenario.demands * self.harm + (1 - self.defeated) * usual

    def steps(self, index: int, failures: PerYear) -> list[Step]:
        """The last is the risk."""
        scenario, paper = self.scenario, scenario_risk(self.scenario, "probability")
        factors = {"f": scenario.rate * HOURS_PER_YEAR} | scenario.layers
        steps = [
            Step(f"P{index}", paper.formula, paper.values, paper.result, "", f"{scenario.name}, within a year"),
            Step(f"δ{index}", product_of(factors), factors, scenario.demands, "/year", "demands on the protection"),
        ]
        if self.renewal is not None and (count := scenario.demands * self.down_time / HOURS_PER_YEAR):
            formula = "{δD}" if count < 1e-5 else "1 − exp(−{δD})"
            meaning = f"failures that a demand meets, where they last for {self.down_time:g} h on average"
            steps.append(Step(f"g{index}", formula, {"δD": count}, self.met, "", meaning))
        elif self.renewal is not None and (count := scenario.demands * self.renewal / HOURS_PER_YEAR):
            # For few demands the closed form loses its digits.
            formula = "{δT}/2" if count < 1e-5 else "1 − (1 − exp(−{δT}))/{δT}"
            meaning = f"failures that a demand meets before the renewal, which comes every {self.renewal:g} h"
            steps.append(Step(f"g{index}", formula, {"δT": count}, self.met, "", meaning))
        values = {"P": paper.result, "F": failures, "δ": scenario.demands, "g": self.met}
        values |= {"presence": scenario.presence, "fatality": scenario.fatality}
        formula = "max({P}·{F}, min({δ}, {F}·{g})·{presence}·{fatality})"
        if self.defeated:
            values["defeated"] = self.defeated
            formula = f"{{defeated}}·{{δ}}·{{presence}}·{{fatality}} + (1 − {{defeated}})·{formula}"
        return [*steps, Step(f"risk{index}", formula, values, self.risk(failures), "/year", scenario.name)]


def required_pfh(tolerable: PerYear, exposures: Sequence[Exposure]) -> Step:
    """The rate at which the summed risk, a broken line in that rate, reaches the tolerable one.

    >>> frequent = Exposure(Scenario("overspeed", rate=1.0, presence=0.1), renewal=None)
    >>> f"{required_pfh(8.76e-5, [frequent]).result:.1e}"
    '1.0e-07'
    """
    if math.fsum(each.risk(0.0) for each in exposures) > tolerable:
        return Step(
            "THR",
            "0",
            {},
            0.0,
            "/h",
            "required PFH: none is enough, since the protection is too often defeated already",
        )
    bends = {each.scenario.demands / each.met for each in exposures if each.met}
    bends |= {each.scenario.demands * each.harm / each.by_paper for each in exposures if each.by_paper}
    rates = sorted({0.0, _ANY_RATE, *(bend for bend in bends if bend < _ANY_RATE)})
    for low, high in pairwise(rates):
        at_low, at_high = (math.fsum(each.risk(rate) for each in exposures) for rate in (low, high))
        if at_high > tolerable:
            slope = (at_high - at_low) / (high - low)
            fixed = at_low - slope * low
            values = {"tolerable": tolerable, "exposure": slope} | ({"fixed": fixed} if low or fixed else {})
            formula = "({tolerable} − {fixed})/({exposure}·8760)" if low or fixed else "{tolerable}/({exposure}·8760)"
            meaning = "required PFH; the exposure is the risk that one more failure a year adds"
            return Step("THR", formula, values, (low + (tolerable - at_low) / slope) / HOURS_PER_YEAR, "/h", meaning)
    return Step("THR", "1", {}, 1.0, "/h", "required PFH: any rate will do")
