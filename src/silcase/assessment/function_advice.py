"""What would make a failing function pass, and how much room a passing one has."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import partial
from typing import Any, TypeVar

from silcase.assessment.advice import NO_SINGLE_CHANGE, Advice, Change, first_that_passes
from silcase.assessment.function_result import FunctionResult
from silcase.assessment.functions import assess_function
from silcase.assessment.link_advice import link_fixes
from silcase.assessment.links import CrcResults, LinkResult
from silcase.errors import LimitError, listed
from silcase.hardware.model import Device, MarkovGraph, SupplierFigure, VotedGroup, Voting
from silcase.security import EVIDENCE_NEEDED, Protection
from silcase.study.model import SafetyFunction, Subsystem
from silcase.trees.subsystem import TreeModel
from silcase.units import HOURS_PER_MONTH, Hours, format_duration, format_number, format_percent

T = TypeVar("T")

_INTERVALS: tuple[Hours, ...] = (
    *(HOURS_PER_MONTH * months for months in (*range(360, 60, -6), *range(60, 0, -1))),
    336,
    168,
    24,
)
"""From 30 years down to a day, in the steps by which tests are planned."""
_BETAS = (0.2, 0.15, 0.1, 0.05, 0.04, 0.03, 0.02, 0.01, 0.005)
_ASSUMED_BETA = 0.1
_MOST_CHANNELS_ADVISED = 6


def _maintained(subsystem: Subsystem, **changed: Any) -> Subsystem:
    if isinstance(subsystem.model, MarkovGraph):
        return replace(subsystem, model=replace(subsystem.model, **changed))

    def device_with(device: Device) -> Device:
        return replace(device, maintenance=replace(device.upkeep, **changed))

    return subsystem.with_devices(device_with)


def _is_tested(subsystem: Subsystem) -> bool:
    if isinstance(subsystem.model, MarkovGraph):
        return subsystem.model.proof_test is not None
    if isinstance(subsystem.model, TreeModel):
        return bool(subsystem.devices)
    return isinstance(subsystem.model, VotedGroup) and all(device.maintenance for device in subsystem.devices)


def _intervals(subsystems: Sequence[Subsystem]) -> list[Hours]:
    """The proof-test intervals that lie between the partial tests and the missions, the longest first."""
    upkeeps = [device.upkeep for part in subsystems for device in part.devices]
    missions = [upkeep.mission for upkeep in upkeeps] + [getattr(part.model, "mission", None) for part in subsystems]
    longest = min(filter(None, missions), default=_INTERVALS[0])
    shortest = max((upkeep.partial_test.interval for upkeep in upkeeps if upkeep.partial_test), default=0)
    return [interval for interval in _INTERVALS if shortest <= interval <= longest]


class _Adviser:
    def __init__(self, name: str, result: FunctionResult, links: Mapping[str, LinkResult]) -> None:
        self.name, self.result, self.links, self.function = name, result, links, result.function

    def passes(self, function: SafetyFunction, links: Mapping[str, LinkResult] | None = None) -> bool:
        with suppress(LimitError):
            trial = assess_function(function, links or self.links, self.result)
            return replace(trial, target=self.result.target).passed is True
        return False

    def having(self, *changed: Subsystem) -> SafetyFunction:
        by_name = {part.name: part for part in changed}
        return replace(
            self.function, subsystems=tuple(by_name.get(part.name, part) for part in self.function.subsystems)
        )

    def least(self, ladder: Sequence[T], vary: Callable[[T], SafetyFunction], guess: int | None = None) -> T | None:
        if self.function.method == "worst":
            # The worse of two methods fails wherever the cheaper one does, so that one narrows the search.
            rung = first_that_passes(ladder, lambda rung: self.passes(replace(vary(rung), method="simplified")), guess)
            if rung is None or self.passes(vary(rung)):
                return rung
            ladder, guess = ladder[ladder.index(rung) + 1 :], 0
        return first_that_passes(ladder, lambda rung: self.passes(vary(rung)), guess)

    def changes(self, subsystem: Subsystem, **values: Any) -> tuple[Change, ...]:
        path = ("functions", self.name, "subsystems", self.function.subsystems.index(subsystem))
        return tuple(Change((*path, key), value) for key, value in values.items())

    def longest_interval(self, parts: Sequence[Subsystem], below: Hours = float("inf")) -> Hours | None:
        ladder = [interval for interval in _intervals(parts) if interval < below]
        # A figure grows about in step with its interval, which tells where to start looking.
        figures = [self.result.subsystems[part.name].figure for part in parts]
        slope = sum(figure / max(part.proof_tests) for figure, part in zip(figures, parts, strict=True))
        room = self.result.allowance - (self.result.figure - sum(figures))
        guess = sum(slope * interval > room for interval in ladder)
        return self.least(
            ladder, lambda hours: self.having(*(_maintained(part, proof_test=hours) for part in parts)), guess
        )

    def test_more_often(self, parts: Sequence[Subsystem]) -> Iterator[Advice]:
        if interval := self.longest_interval(parts, max(hours for part in parts for hours in part.proof_tests)):
            text = format_duration(interval)
            changes = tuple(change for part in parts for change in self.changes(part, proof_test=text))
            yield Advice(f"proof-test {listed([part.name for part in parts])} every {text}", changes)

    def test_more_fully(self, part: Subsystem) -> Iterator[Advice]:
        upkeeps = [device.upkeep for device in part.devices]
        floor = max(upkeep.partial_test.coverage if upkeep.partial_test else 0 for upkeep in upkeeps)
        present, missions = min(upkeep.test_coverage for upkeep in upkeeps), all(upkeep.mission for upkeep in upkeeps)
        ladder = [n / 100 for n in range(1 if missions else 100, 101) if n / 100 > present and n / 100 >= floor]
        if coverage := self.least(ladder, lambda share: self.having(_maintained(part, test_coverage=share))):
            text = format_percent(coverage)
            yield Advice(
                f"raise the proof-test coverage of {part.name} to {text}", self.changes(part, test_coverage=text)
            )

    def separate_channels(self, part: Subsystem, group: VotedGroup) -> Iterator[Advice]:
        def varied(beta: float) -> SafetyFunction:
            return self.having(replace(part, model=replace(group, beta=beta, beta_d=min(beta, group.beta_d))))

        if group.voting.fault_tolerance and (beta := self.least([b for b in _BETAS if b < group.beta], varied)):
            values = {"beta": format_percent(beta), "beta_d": repr(min(beta, group.beta_d))}
            text = f"lower β of {part.name} to {format_percent(beta)}, by separation or diversity"
            yield Advice(text, self.changes(part, **values))

    def add_redundancy(self, part: Subsystem, group: VotedGroup) -> Iterator[Advice]:
        needed, count = group.voting.needed, group.voting.channels
        ladder = [Voting(needed - 1, count)] * (needed > 1)
        if len(group.kinds) == 1:
            ladder += [Voting(needed, more) for more in (count + 1, count + 2) if more <= _MOST_CHANNELS_ADVISED]
        assumed = not group.voting.fault_tolerance and not group.beta
        for voting in ladder:
            channels = group.channels + group.channels[:1] * (voting.channels - count)
            varied = replace(group, voting=voting, channels=channels)
            varied = replace(varied, beta=_ASSUMED_BETA, beta_d=_ASSUMED_BETA) if assumed else varied
            if self.passes(self.having(replace(part, model=varied))):
                values: dict[str, Any] = {"voting": str(voting)}
                values |= dict.fromkeys(["beta", "beta_d"], format_percent(_ASSUMED_BETA)) if assumed else {}
                if part.lists_channels:
                    values["channels"] = [[device.name for device in channel.devices] for channel in channels]
                text = f"vote {part.name} {voting}" + f", taking β as {format_percent(_ASSUMED_BETA)}" * assumed
                yield Advice(text, self.changes(part, **values))
                return

    def buy_better(self, part: Subsystem, given: SupplierFigure) -> Iterator[Advice]:
        mode, top = self.function.mode, int(f"{given.value:e}".split("e")[1])
        ladder = [float(f"{digits}e{power}") for power in range(top - 1, top - 5, -1) for digits in range(99, 9, -1)]
        ladder = [value for value in ladder if value < given.value]
        if value := self.least(ladder, lambda value: self.having(replace(part, model=replace(given, value=value)))):
            text = f"{format_number(value)} {mode.unit}".strip()
            changes = self.changes(part, **{mode.measure.lower(): text})
            yield Advice(f"use equipment for {part.name} with a {mode.measure} of {text} or less", changes)

    def secure(self) -> Iterator[Advice]:
        if not (security := self.function.security) or not self.result.security or not self.result.security.levels_lost:
            return
        stated = [kind for kind in (*EVIDENCE_NEEDED, "level") if getattr(security, kind) is not None]
        # The weakest evidence counts, so all that is stated must rise together.
        for kinds in [stated] if stated else [["eal"], ["rings"]]:
            for level in (Protection.MEDIUM, Protection.HIGH):
                least = {kind: level if kind == "level" else EVIDENCE_NEEDED[kind][level - 1] for kind in kinds}
                raised: dict[str, Any] = {k: v for k, v in least.items() if (getattr(security, k) or 0) < v}
                if self.passes(replace(self.function, security=replace(security, **raised))):
                    values = {kind: level.name.lower() if kind == "level" else value for kind, value in raised.items()}
                    words = {"eal": "EAL {}", "rings": "{} rings", "sl": "SL {}", "level": "level {}"}
                    text = "raise security to " + " and ".join(words[k].format(v) for k, v in values.items())
                    yield Advice(
                        text, tuple(Change(("functions", self.name, "security", k), v) for k, v in values.items())
                    )
                    break

    def certify(self) -> Iterator[Advice]:
        """It names no change to the study: a capability belongs to a device wherever that is used."""
        present = self.result.limits["systematic"].sil

        def raised(least: int, part: Subsystem) -> Subsystem:
            claims = replace(part.claims, sc=part.claims.sc and max(part.claims.sc, least))
            return replace(part, claims=claims).with_devices(lambda d: replace(d, sc=d.sc and max(d.sc, least)))

        ladder = range(present + 1, 5) if present else ()
        if sc := self.least(ladder, lambda sc: self.having(*map(partial(raised, sc), self.function.subsystems))):
            yield Advice(f"use only equipment with a systematic capability of {sc} or more")

    def could_suffice(self, part: Subsystem) -> bool:
        """False if the other subsystems alone miss the target."""
        others = sum(result.figure for name, result in self.result.subsystems.items() if name != part.name)
        return self.result.target is not None and self.result.target.admits(others, self.function.mode)

    def fixes(self, crcs: CrcResults) -> Iterator[Advice]:
        yield from self.secure()
        yield from self.certify()
        parts = sorted(self.function.subsystems, key=lambda part: -self.result.subsystems[part.name].figure)
        for part in filter(self.could_suffice, parts):
            if isinstance(part.model, SupplierFigure) and part.model.value:
                yield from self.buy_better(part, part.model)
            if _is_tested(part):
                yield from self.test_more_often([part])
            if _is_tested(part) and isinstance(part.model, VotedGroup):
                yield from self.add_redundancy(part, part.model)
                yield from self.test_more_fully(part)
                yield from self.separate_channels(part, part.model)
        if len(tested := [part for part in parts if _is_tested(part)]) > 1:
            yield from self.test_more_often(tested)
        for name in self.function.links:

            def enough(changed: LinkResult, name: str = name) -> bool:
                return self.passes(self.function, {**self.links, name: changed})

            yield from link_fixes(name, self.links[name], crcs, enough)


def advise_function(
    name: str, result: FunctionResult, links: Mapping[str, LinkResult], crcs: CrcResults
) -> FunctionResult:
    adviser = _Adviser(name, result, links)
    if result.passed is False:
        return replace(result, advice=tuple(adviser.fixes(crcs)) or (NO_SINGLE_CHANGE,))
    if result.passed and (tested := [part for part in result.function.subsystems if _is_tested(part)]):
        return replace(result, longest_proof_test=adviser.longest_interval(tested))
    return result
