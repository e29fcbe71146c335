"""Channels that vote M out of N."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from functools import lru_cache
from itertools import compress
from typing import TYPE_CHECKING, Any, Self

from silcase.core.blocks import Block, Cell
from silcase.core.copies import changed
from silcase.core.errors import LimitError, quoted
from silcase.core.questions import Code
from silcase.core.sil import Mode
from silcase.core.working import Calculation, Step
from silcase.methods.hardware.model import MAX_UNLIKE_CHANNELS, Channel, Device, VotedGroup, Voting, lumped
from silcase.methods.hardware.simplified import Terms
from silcase.methods.hardware.simplified_working import simplified
from silcase.methods.hardware.spurious import spurious_trip_rate
from silcase.methods.plant.events import shares_an_item
from silcase.methods.plant.groups import MAX_DEVICES, Group, devices_in
from silcase.methods.plant.nested import fault_tolerance
from silcase.schema.place import Place
from silcase.sections.case import Case
from silcase.sections.functions.kinds.kind import (
    SAWTOOTH,
    Context,
    Figures,
    Ladder,
    Matches,
    Method,
    Subsystem,
    Worse,
)
from silcase.sections.functions.kinds.voted.beta import scaled
from silcase.sections.functions.kinds.voted.fixes import add_redundancy, cover_more, separate_channels
from silcase.sections.functions.kinds.voted.grouped import Grouped
from silcase.sections.functions.kinds.voted.nested import Nested, with_names_as_items
from silcase.sections.functions.kinds.voted.reading import read_group
from silcase.sections.functions.kinds.voted.view import group_blocks, group_text
from silcase.sections.functions.tree_builder import TreeBuilder

if TYPE_CHECKING:
    from silcase.methods.hardware.markov import Curve


@lru_cache(maxsize=256)
def _large_model(group: VotedGroup, on_demand: bool) -> Calculation | LimitError:
    from silcase.methods.hardware.markov import group_figures

    return group_figures([group], on_demand)[0]


def _markov_figures(groups: Sequence[VotedGroup], on_demand: bool) -> list[Calculation | LimitError]:
    """Small models are quickest solved together. Large ones are remembered, as a plant repeats its designs."""
    from silcase.methods.hardware.markov import group_figures

    small = [
        group.voting.channels < 3 or (group.voting.channels < 7 and len(group.kinds) == 1 and not group.staggered)
        for group in groups
    ]
    solved = iter(group_figures(list(compress(groups, small)), on_demand))
    return [
        next(solved) if is_small else _large_model(each, on_demand)
        for each, is_small in zip(groups, small, strict=True)
    ]


def _lumped(channels: Iterable[Iterable[Any]]) -> tuple[Channel, ...]:
    """Without their tags, so that items of one kind make like channels."""
    return lumped(
        Channel(tuple([changed(each, tag="") if each.tag else each for each in series])) for series in channels
    )


def _too_unlike(channels: Sequence[Channel]) -> bool:
    return len(channels) > MAX_UNLIKE_CHANNELS and len(set(map(id, channels))) > 1


@dataclass(frozen=True)
class Voted(Grouped):
    group: VotedGroup
    lists_channels: bool = False
    """Whether the study wrote `channels`, which a change of voting must then rewrite."""
    channel_tags: tuple[tuple[str, ...], ...] = ()
    """Those of the first channels' devices, which the group itself does not know."""
    unscaled_beta: float = 0.0
    """As in a `Group`."""

    follows_method = True

    @classmethod
    def read(cls, spec: Any, place: Place, context: Context, **common: Any) -> Subsystem | None:
        if not (found := read_group(spec, place, context)):
            return None
        (group, betas), listed = found, spec.channels is not None
        if listed and (len(list(group.groups)) > 1 or (group.voting.fault_tolerance and shares_an_item(group))):
            place.refuse(spec, ["staggered"], "where channels hold groups or share a tag")
            if len(list(group.devices)) <= MAX_DEVICES:
                return Nested(group, betas, fault_tolerance(group), **common)
            (place / "channels").fault(f"is past the limit of {MAX_DEVICES} devices", "split the group")
            return None
        channels = _lumped(group.channels) if listed else _lumped(group.channels[:1]) * group.voting.channels
        if _too_unlike(channels):
            (place / "channels").fault(f"is past the limit of {MAX_UNLIKE_CHANNELS} unlike channels", "split the group")
        shared = group.beta, group.beta_d, group.on_detected, spec.staggered, group.switchover, group.on_detected_stated
        tags = tuple(tuple(each.tag for each in devices_in(s)) for s in group.channels) if group.tags else ()
        return cls(VotedGroup(group.voting, channels, *shared), betas, listed, tags, **common)

    def _tagged(self) -> tuple[Group, tuple[Device, ...]]:
        """Kept beside what it was made from, since a changed copy carries it along."""
        group, known = self.group, self.__dict__.get("_known")
        if known is None or known[0] is not group or known[1] is not self.channel_tags:
            channels = [channel.devices for channel in group.channels]
            for place, tags in enumerate(self.channel_tags):
                channels[place] = tuple([changed(d, tag=tag) for d, tag in zip(channels[place], tags, strict=True)])
            shared = group.on_detected, group.switchover, group.on_detected_stated, group.cause_in_worst
            factor = self.betas.factor(group.voting)
            written = Group(group.voting, tuple(channels), group.beta, group.beta_d, *shared, factor)
            written = changed(written, unscaled_beta=self.unscaled_beta) if self.unscaled_beta else written
            devices = tuple({each.label: each for series in channels for each in series}.values())
            known = self.__dict__["_known"] = group, self.channel_tags, written, devices
        return known[2], known[3]

    @property
    def written(self) -> Group:
        return self._tagged()[0]

    def calculate(self, mode: Mode) -> Calculation:
        return simplified(self.group, mode.on_demand)

    def least_figure(self, mode: Mode) -> Any:
        terms = Terms(self.group, mode.on_demand)
        total: Any = terms.total()
        return min(total, terms.ceiling) if isinstance(total, float | int) else total.clip(None, terms.ceiling)

    @classmethod
    def figures_of(cls, parts: Sequence[Self], mode: Mode, method: Method, case: Case) -> list[Figures | LimitError]:
        # Maintenance may be absent only where N·λDU is the PFH, which the Markov figure cannot exceed.
        modelled = [method != "simplified" and part.is_tested for part in parts]
        groups = [part.group for part in compress(parts, modelled)]
        solved = iter(_markov_figures(groups, mode.on_demand) if groups else ())
        return [
            part._figures(mode, method, next(solved) if has else None)
            for part, has in zip(parts, modelled, strict=True)
        ]

    def _figures(self, mode: Mode, method: Method, markov: Calculation | LimitError | None) -> Figures | LimitError:
        if method == "markov":
            if isinstance(markov, Calculation):
                return Figures(self, {"markov": markov}, markov.value)
            return LimitError(f"subsystem {quoted(self.name)}: {markov}; split the group")
        first = self.calculate(mode)
        if isinstance(markov, Calculation):
            return Figures(self, {"simplified": first, "markov": markov}, max(first.value, markov.value))
        # The PFH equations omit what detected failures add [Omeiri].
        omits = any(device.lambda_dd for device in self.devices) and bool(
            self.hft or self.group.on_detected == "continue"
        )
        return Figures(
            self, {"simplified": first}, first.value, str(markov or ""), bool(markov) and omits and not mode.on_demand
        )

    @property
    def devices(self) -> tuple[Device, ...]:
        if self.channel_tags:
            return self._tagged()[1]
        devices = self.group.devices
        return devices if len(devices) == 1 else tuple({each.label: each for each in devices}.values())

    @property
    def tags(self) -> list[str]:
        return [tag for tags in self.channel_tags for tag in tags if tag]

    def with_devices(self, change: Callable[[Device], Device]) -> Self:
        return changed(self, group=self.group.with_devices(change))

    def with_tags(self, change: Callable[[Device], Device]) -> Self:
        if not self.channel_tags and all(change(each) is each for each in self.devices):
            return self
        written = self.written.with_devices(change).channels
        if _too_unlike(channels := _lumped(written)):
            raise LimitError(
                f"subsystem {quoted(self.name)} is past the limit of {MAX_UNLIKE_CHANNELS} unlike channels"
            )
        tags = tuple(tuple(device.tag for device in devices_in(series)) for series in written)
        return changed(self.having(channels=channels), channel_tags=tags)

    def with_betas(self, change: Callable[[Group], Group]) -> Self:
        group = change(self.written)
        return self.having(beta=group.beta, beta_d=group.beta_d)

    @property
    def is_tested(self) -> bool:
        return all(device.maintenance for device in self.group.devices)

    @property
    def hft(self) -> int:
        return self.group.voting.fault_tolerance

    @property
    def spurious(self) -> Step | None:
        return spurious_trip_rate(self.group)

    def fixes(self, mode: Mode) -> Iterable[Ladder]:
        return (add_redundancy(self), cover_more(self), separate_channels(self)) if self.is_tested else ()

    def worse(self, code: Code) -> Worse:
        return _RULES[code](self) if code in _RULES else None

    def peak_to_mean(self, mean: float) -> float:
        """A term in which r channels fail one after another peaks at r + 1 times its mean."""
        terms = Terms(self.group, on_demand=True)
        whole = min(terms.total(), 1.0)
        return SAWTOOTH + (self.hft and self.hft * min(terms.independent() / whole, 1.0)) if whole else 1.0

    def figure_without(self, failed: Matches) -> float:
        """The β share of such failures takes the whole group."""
        group = self.group
        pairs = zip(group.channels, self.written.channels, strict=True)
        sound = tuple(each for each, named in pairs if not any(failed(device.label) for device in devices_in(named)))
        if len(sound) == len(group.channels):
            return 1.0
        sound = sound or (group.channels[1:] if len(group.kinds) == 1 and not self.channel_tags else ())
        if len(sound) < group.voting.needed:
            return 1.0
        rest = self.having(voting=Voting(group.voting.needed, len(sound)), channels=sound)
        return self.written.share_taking_all + rest.calculate(Mode.LOW_DEMAND).value

    def has_curve(self, figures: Figures) -> bool:
        return "markov" in figures.calculations

    @classmethod
    def curves_of(cls, parts: Sequence[Self], points: int) -> Sequence[Curve]:
        from silcase.methods.hardware.markov import group_curves

        return group_curves([part.group for part in parts], points)

    @property
    def structure(self) -> str:
        return group_text(self.written)

    def facts(self) -> list[tuple[str, Cell]]:
        return [*super().facts(), ("Tests", "staggered" if self.group.staggered else "")]

    def blocks(self, figures: Figures, mode: Mode) -> list[Block]:
        return group_blocks(self.group, figures, mode)

    def exported(self, builder: TreeBuilder, name: str, figure: Callable[[], float]) -> str:
        if self.group.staggered:
            builder.notes.append("Staggered tests are not credited: all channels are tested at once.")
        return super().exported(builder, name, figure)


def _least_growth(before: VotedGroup, after: VotedGroup, *, detected: bool) -> float:
    """Over the channels, of that rate and of the chance of being failed by it. A device in series may not grow."""

    def sums(channel: Channel) -> tuple[float, float]:
        devices = [changed(each, **{"lambda_du" if detected else "lambda_dd": 0.0}) for each in channel.devices]
        return sum(each.lambda_d for each in devices), sum(each.time_failed for each in devices)

    pairs = zip(before.channels, after.channels, strict=True)
    return min((new / old for each in pairs for old, new in zip(*map(sums, each), strict=True) if old), default=1.0)


def _uncertain_rate(part: Voted) -> Worse:
    group = part.group
    if not (found := part.with_shared_draws(channel.devices for channel in group.channels)):
        return None
    # A common cause goes by the mean rate, so its term must not grow with the others.
    hidden, shown = (_least_growth(group, found[1].group, detected=each) for each in (False, True))
    worse = found[1].having(beta=scaled(group.beta, 1 / hidden), beta_d=scaled(group.beta_d, 1 / shown))
    return found[0], (changed(worse, unscaled_beta=group.beta),)


def _common_cause(part: Voted) -> Worse:
    group = part.group
    if group.voting.needed == 1 or not any(group.betas_in_effect):
        return None
    if len({(channel.lambda_du, channel.lambda_dd) for channel, _ in group.kinds}) == 1:
        return None
    return part.weakest_channels(), (part.having(cause_in_worst=True),)


def _shared_device(part: Voted) -> Worse:
    return with_names_as_items(part) if part.lists_channels and part.hft else None


_RULES: dict[Code, Callable[[Voted], Worse]] = {
    Code.UNCERTAIN_RATE: _uncertain_rate,
    Code.SWITCHOVER: Voted.with_failing_switchover,
    Code.COMMON_CAUSE: _common_cause,
    Code.SHARED_DEVICE: _shared_device,
}
