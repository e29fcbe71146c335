"""What would make a failing function pass."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial
from typing import Any

from silcase.core.errors import listed
from silcase.core.findings import NO_SINGLE_CHANGE, Advice, Change
from silcase.core.units import Hours, format_duration
from silcase.methods.security import EVIDENCE_NEEDED, Protection
from silcase.sections.case import At
from silcase.sections.functions.kinds.kind import Ladder, Subsystem
from silcase.sections.functions.result import FunctionResult
from silcase.sections.functions.trials import Search, Trials
from silcase.sections.links.advice import link_fixes
from silcase.sections.search import first_that_passes


class Adviser(Trials):
    def __init__(self, at: At, result: FunctionResult) -> None:
        super().__init__(at, result, [at.key, *at.case.passing_on(at.key)])
        self.searches = [Search(self, ladder) for ladder in self._ladders()]

    def _test_more_often(self, parts: Sequence[Subsystem]) -> Ladder:
        """A subsystem's interval replaces those of all its devices, so it is never set above the shortest of them."""

        def shortened(hours: Hours) -> list[Subsystem]:
            return [part for part in parts if hours <= min(part.proof_tests) and hours < max(part.proof_tests)]

        def advice(hours: Hours) -> tuple[str, dict[str, Any]]:
            text, names = format_duration(hours), [part.name for part in shortened(hours)]
            return f"proof-test {listed(names)} every {text}", {name: {"proof_test": text} for name in names}

        rungs = self.intervals(parts, below=max(hours for part in parts for hours in part.proof_tests))
        return Ladder(
            rungs,
            lambda hours: [part.maintained(proof_test=hours) for part in shortened(hours)],
            advice,
            lambda hours: [part.maintained(proof_test=hours.clip(max=min(part.proof_tests))) for part in parts],
            guess=partial(self.first_interval_in_reach, parts, rungs),
        )

    def _could_suffice(self, part: Subsystem) -> bool:
        """False if the other subsystems alone miss the target."""
        others = sum(result.figure for name, result in self.result.subsystems.items() if name != part.name)
        return self.result.target is not None and self.result.target.admits(others, self.function.mode)

    def _ladders(self) -> Iterator[Ladder]:
        parts = sorted(self.function.subsystems, key=lambda part: -self.result.subsystems[part.name].figure)
        for part in filter(self._could_suffice, parts):
            if part.takes_one_interval:
                yield self._test_more_often([part])
            yield from part.fixes(self.function.mode)
        if len(tested := [part for part in parts if part.takes_one_interval]) > 1:
            yield self._test_more_often(tested)

    def _climbed(self) -> Iterator[Advice]:
        places = {part.name: (*self.key, "subsystems", index) for index, part in enumerate(self.function.subsystems)}
        for search in self.searches:
            if (rung := search.found()) is not None:
                text, keys = search.ladder.advice(rung)
                yield Advice(text, tuple(Change((*places[n], k), v) for n, own in keys.items() for k, v in own.items()))

    def _secure(self) -> Iterator[Advice]:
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
                    yield Advice(text, tuple(Change((*self.key, "security", k), v) for k, v in values.items()))
                    break

    def _certify(self) -> Iterator[Advice]:
        """It names no change to the study: a capability belongs to a device wherever that is used."""
        present = self.result.limits["systematic"].sil

        def raised(least: int, part: Subsystem) -> Subsystem:
            claims = replace(part.claims, sc=part.claims.sc and max(part.claims.sc, least))
            return replace(part, claims=claims).with_devices(lambda d: replace(d, sc=d.sc and max(d.sc, least)))

        ladder = range(present + 1, 5) if present else ()
        if sc := first_that_passes(
            ladder, lambda sc: self.passes(self.having(map(partial(raised, sc), self.function.subsystems)))
        ):
            yield Advice(f"use only equipment with a systematic capability of {sc} or more")

    def _hurry(self) -> Advice:
        times = {part.name: part.response_times[0] for part in self.function.subsystems}
        slowest, limit = max(times, key=times.__getitem__), format_duration(self.function.process_safety_time or 0.0)
        return Advice(f"bring the response below {limit}: {slowest} alone takes {format_duration(times[slowest])}")

    def advised(self) -> FunctionResult:
        if self.result.is_too_slow:
            return replace(self.result, advice=(self._hurry(),))
        of_links = (fix for name in self.function.links for fix in link_fixes(name, self.case, self.key))
        fixes = {fix.text: fix for fix in (*self._secure(), *self._certify(), *self._climbed(), *of_links)}
        return replace(self.result, advice=tuple(fixes.values()) or (NO_SINGLE_CHANGE,))
