"""A subsystem that is known only by its supplier's figure."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Any, Self

from silcase.core.blocks import Cell, number
from silcase.core.copies import changed
from silcase.core.questions import Code
from silcase.core.sil import Mode
from silcase.core.units import HOURS_PER_YEAR, Hours, PerHour, format_number, format_percent
from silcase.core.working import Calculation, Step
from silcase.methods.hardware.model import Channel, Device, Maintenance, VotedGroup, Voting
from silcase.methods.hardware.simplified_working import simplified
from silcase.schema.fields import Keys, Probability, Rate
from silcase.schema.place import Place
from silcase.sections.functions.kinds.kind import CLAIM_KEYS, SAWTOOTH, Context, Form, Ladder, Stage, Subsystem, Worse
from silcase.sections.functions.kinds.voted.beta import read_betas
from silcase.sections.readings import UndecidableError

_TRUST = "A supplier's figure is taken as given: its test interval and conditions of use must hold here."
_HIDDEN = "Where suppliers' figures are voted, each is that of one channel whose failures all stay hidden until a test."
_MOST_DRAWN = 5


class SupplierKeys(Keys):
    pfd: Probability | None = None
    """A supplier's PFD for the subsystem, or with `voting` for one channel, in place of devices."""
    pfh: Rate | None = None
    """A supplier's PFH for the subsystem, or with `voting` for one channel, in place of devices."""


@dataclass(frozen=True)
class Supplied(Subsystem):
    pfd: float | None
    pfh: PerHour | None
    proof_test: Hours | None
    voting: Voting | None = None
    """If it is set, the figure is that of one channel."""
    beta: float = 0.0

    @classmethod
    def form(cls) -> Form:
        takes = ("proof_test", "voting", "beta", "beta_model", *CLAIM_KEYS)
        return Form("supplier's figure", SupplierKeys, ("pfd", "pfh"), takes, "beside a supplier's figure")

    @classmethod
    def read(cls, spec: Any, place: Place, context: Context, **common: Any) -> Self | None:
        mode, voting = context.mode, spec.voting
        if not spec.given(wanted := mode.measure.lower()):
            hint = f"give the supplier's {mode.measure}, or change `mode`"
            (place / spec.given("pfd", "pfh")[0]).fault(f"a {mode} function needs `{wanted}`", hint, at_key=True)
            return None
        part = cls(spec.pfd, spec.pfh, spec.proof_test, **common)
        if not voting or voting.channels == 1:
            place.refuse(spec, ["beta", "beta_model"], "for one channel")
            # A stated fault tolerance may lie within the one channel.
            return replace(part, claims=replace(part.claims, hft=part.hft or 0)) if voting else part
        place.refuse(spec, ["hft"], "beside `voting`, from which it follows")
        if voting.diagnostic_switchover:
            (place / "voting").fault("1oo2D needs the rate of detected failures", "give a `device`, or write `1oo2`")
        if voting.fault_tolerance and not mode.on_demand:
            place.need(spec, "proof_test", reason="a failed channel stays hidden until then")
        beta = read_betas(spec, voting, place, spec.role).at(voting)["beta"]
        return replace(part, voting=voting, beta=beta, claims=replace(part.claims, hft=voting.fault_tolerance))

    def calculate(self, mode: Mode) -> Calculation:
        given: float = getattr(self, mode.measure.lower())
        if not self.voting:
            return Calculation(given, "supplier's figure", assumptions=(_TRUST,))
        # The interval cancels out of a PFD.
        interval = self.proof_test or HOURS_PER_YEAR
        rate = Step("λDU", "{PFH}", {"PFH": given}, given, "/h", "of one channel")
        if mode.on_demand:
            rate = Step("λDU", "2·{PFD}/{T}", {"PFD": given, "T": interval}, 2 * given / interval, "/h", rate.meaning)
        channel = Channel((Device(self.name, rate.result, 0.0, Maintenance(interval, 0.0, 0.0)),))
        group = VotedGroup(self.voting, (channel,) * self.voting.channels, self.beta, self.beta, "trip")
        found = simplified(group, mode.on_demand)
        return found._replace(working=lambda: [rate, *found.steps], assumptions=(_TRUST, _HIDDEN))

    def least_figure(self, mode: Mode) -> float:
        return 0.0 if self.voting else self.calculate(mode).value

    def peak_to_mean(self, mean: float) -> float:
        """With r hidden faults needed, it peaks at r + 1 times its mean."""
        return SAWTOOTH + (self.hft or 0) if self.varies else 1.0

    @property
    def structure(self) -> str:
        return f"{self.voting} of a supplier's figure" if self.voting else super().structure

    @property
    def stage(self) -> Stage | None:
        if not self.voting:
            return None
        count, box = self.voting.channels, self.form().title
        return Stage([[box]] * count if count <= _MOST_DRAWN else [[f"{count} × {box}"]], str(self.voting))

    @property
    def proof_tests(self) -> list[Hours]:
        return [self.proof_test] if self.proof_test else []

    @property
    def renewal(self) -> Hours | None:
        return self.proof_test

    def worse(self, code: Code) -> Worse:
        return None

    def by_rate(self) -> Subsystem:
        if self.pfh is not None:
            if self.voting and self.hft and self.proof_test is None:
                raise UndecidableError(f"{self.name} gives no PFH without its `proof_test`")
            return self
        if self.pfd is None or self.proof_test is None:
            raise UndecidableError(f"{self.name} gives no PFH")
        # With r hidden faults needed, PFD = (λT)^r/(r + 1) and PFH = (λT)^r/T.
        return replace(self, pfh=((0 if self.voting else self.hft or 0) + 2) * self.pfd / self.proof_test)

    def fixes(self, mode: Mode) -> Iterator[Ladder]:
        key = mode.measure.lower()
        given = getattr(self, key)

        def advice(value: float) -> tuple[str, dict[str, Any]]:
            text = f"{format_number(value)} {mode.unit}".strip()
            return f"use equipment for {self.name} with a {mode.measure} of {text} or less", {self.name: {key: text}}

        def bought(value: Any) -> list[Subsystem]:
            return [changed(self, **{key: value})]

        if given:
            top = math.floor(math.log10(given))
            values = [
                float(f"{digits}e{power}") for power in range(top - 1, top - 5, -1) for digits in range(99, 9, -1)
            ]
            yield Ladder([value for value in values if value < given], bought, advice, bought)

    def facts(self) -> list[tuple[str, Cell]]:
        channel = [("PFD of a channel", number(self.pfd)), ("PFH of a channel", number(self.pfh, "/h"))]
        voted = [*channel, ("β", format_percent(self.beta))] if self.voting else []
        return [*voted, self.test_fact(), *self.claimed_facts()]
