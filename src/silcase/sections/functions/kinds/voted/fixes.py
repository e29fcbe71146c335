"""The changes to a voted group that advice tries."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

from silcase.core.copies import changed
from silcase.core.errors import listed
from silcase.core.units import format_percent
from silcase.methods.hardware.beta import voting_factor
from silcase.methods.hardware.model import Device, Voting
from silcase.methods.plant.events import shares_an_item
from silcase.methods.plant.groups import devices_in
from silcase.sections.functions.kinds.kind import Ladder
from silcase.sections.functions.kinds.voted.beta import Betas
from silcase.sections.trees.doubts import ASSUMED_BETA

if TYPE_CHECKING:
    from silcase.sections.functions.kinds.voted.grouped import Grouped
    from silcase.sections.functions.kinds.voted.nested import Nested
    from silcase.sections.functions.kinds.voted.subsystem import Voted

_BETAS = (0.2, 0.15, 0.1, 0.05, 0.04, 0.03, 0.02, 0.01, 0.005)
_MOST_CHANNELS_ADVISED = 6


def _fewer_needed(voting: Voting) -> list[Voting]:
    return [Voting(voting.needed - 1, voting.channels)] if voting.needed > 1 else []


def _betas_for_redundancy(part: Grouped) -> tuple[Betas, dict[str, Any], str]:
    """With the keys to write and the words for them."""
    if part.group.voting.fault_tolerance or part.betas.beta:
        return part.betas, {}, ""
    text = format_percent(ASSUMED_BETA)
    assumed = part.betas._replace(beta=ASSUMED_BETA, beta_d=ASSUMED_BETA)
    return assumed, {"beta": text, "beta_d": text}, f", taking β as {text}"


def _votable(part: Grouped, votings: list[Voting]) -> list[Voting]:
    """`switchover` is a key of 1oo2D alone, and advice sets keys but removes none."""
    return [each for each in votings if voting_factor(part.betas.model, each) and part.group.switchover is None]


def add_redundancy(part: Voted) -> Ladder:
    group, (betas, keys, taking) = part.group, _betas_for_redundancy(part)
    needed, count, votings = group.voting.needed, group.voting.channels, _fewer_needed(group.voting)
    if len(group.kinds) == 1:
        votings += [Voting(needed, more) for more in (count + 1, count + 2) if more <= _MOST_CHANNELS_ADVISED]

    def voted(voting: Voting) -> Voted:
        channels = group.channels + group.channels[:1] * (voting.channels - count)
        found = part.having(voting=voting, channels=channels, **betas.at(voting))
        return changed(found, lists_channels=True) if part.channel_tags else found

    def advice(voting: Voting) -> tuple[str, dict[str, Any]]:
        written: dict[str, Any] = {"voting": str(voting)} | keys
        if (found := voted(voting)).lists_channels:
            written["channels"] = [[device.label for device in devices_in(each)] for each in found.written.channels]
        if part.channel_tags and not part.lists_channels:
            written["device"] = None
        return f"vote {part.name} {voting}{taking}", {part.name: written}

    # A channel is added by the name of its kind, which would not bring along what a tag sets otherwise.
    votings = [each for each in votings if each.channels == count or not any(d.unlike_its_kind for d in part.devices)]
    # With redundancy, channels that share a tag would no longer be a flat group.
    votings = [] if shares_an_item(part.written) else votings
    return Ladder(_votable(part, votings), lambda voting: [voted(voting)], advice, moves_only_figure=False)


def revote(part: Nested) -> Ladder:
    betas, keys, taking = _betas_for_redundancy(part)
    return Ladder(
        _votable(part, _fewer_needed(part.group.voting)),
        lambda voting: [
            part.restructured(changed(part.group, voting=voting, factor=betas.factor(voting), **betas.at(voting)))
        ],
        lambda voting: (f"vote {part.name} {voting}{taking}", {part.name: {"voting": str(voting)} | keys}),
        moves_only_figure=False,
    )


def unshare(part: Nested) -> Ladder:
    """It names no change to the study, since the new items need tags."""
    shared = [tag for tag, count in Counter(part.group.tags).items() if count > 1]

    def apart(tags: Sequence[str]) -> list[Nested]:
        seen = Counter[str]()

        def own(device: Device) -> Device:
            seen[device.tag] += 1
            return (
                changed(device, tag=f"{device.tag} ({seen[device.tag]})")
                if device.tag in tags and seen[device.tag] > 1
                else device
            )

        return [part.restructured(part.group.with_devices(own))]

    return Ladder(
        [*([tag] for tag in shared), *([shared] if len(shared) > 1 else [])],
        apart,
        lambda tags: (f"give each channel of {part.name} an item of its own in place of {listed(tags)}", {}),
        moves_only_figure=False,
    )


def cover_more(part: Grouped) -> Ladder:
    """The subsystem's coverage replaces those of all its devices, and must lower none of them."""
    coverages = [device.upkeep.test_coverage for device in part.devices]
    percents = range(1 if all(device.upkeep.mission for device in part.devices) else 100, 101)

    def covered(share: Any) -> list[Grouped]:
        return [part.maintained(test_coverage=share)]

    def advice(share: float) -> tuple[str, dict[str, Any]]:
        text = format_percent(share)
        return f"raise the proof-test coverage of {part.name} to {text}", {part.name: {"test_coverage": text}}

    shares = [n / 100 for n in percents if n / 100 > min(coverages) and n / 100 >= max(coverages)]
    return Ladder(shares, covered, advice, covered)


def separate_channels(part: Grouped) -> Ladder:
    stated, voting = part.betas, part.group.voting

    def advice(beta: float) -> tuple[str, dict[str, Any]]:
        keys = {"beta": format_percent(beta), "beta_d": repr(min(beta, stated.beta_d))}
        return f"lower β of {part.name} to {format_percent(beta)}, by separation or diversity", {part.name: keys}

    def separated(beta: Any, beta_d: Any) -> list[Grouped]:
        return [part.having(**stated._replace(beta=beta, beta_d=beta_d, may_lack_factor=False).at(voting))]

    return Ladder(
        [beta for beta in _BETAS if beta < stated.beta] if voting.fault_tolerance else (),
        lambda beta: separated(beta, min(beta, stated.beta_d)),
        advice,
        lambda betas: separated(betas, betas.clip(max=stated.beta_d)),
    )
