"""A voted group in the report."""

from functools import lru_cache
from itertools import groupby
from typing import TYPE_CHECKING

from silcase.core.blocks import Block, Note, Paragraph, Section, Table, percent
from silcase.core.copies import changed
from silcase.core.sil import Mode
from silcase.core.units import format_number
from silcase.methods.hardware.model import VotedGroup
from silcase.methods.plant.groups import Group, Series
from silcase.sections.functions.kinds.kind import Figures, Stage
from silcase.sections.functions.kinds.markov_view import drawing, method_note, transition_table

if TYPE_CHECKING:
    from silcase.methods.hardware.group_chain import ModelShape

_RATES = Note(
    "Each λ is a rate at which one channel fails on its own, each μ one of repair, and each c one of a common cause."
)
_PILED = Note("A channel that is marked + also holds the faults that are tested more often.")
_NOTABLE_GAP = 1.2
_MOST_STATES_LISTED = 10
_MOST_CHANNELS_DRAWN, _MOST_IN_SERIES = 5, 4


_SYMBOLS = Note(
    "λDU, λDD and λS are the dangerous undetected, dangerous detected and safe failure rates, and β and βD the shares "
    "of λDU and λDD that strike all channels at once. T is the test interval, MTTR the time to restore after a "
    "detected failure, and MRT the time to repair after a test, all in hours."
)


def method_gap(group: VotedGroup, figures: Figures, mode: Mode) -> str:
    """Why the two methods differ, if they do by more than 20 %."""
    simplified, markov = figures.figure_by("simplified"), figures.figure_by("markov")
    if not simplified or not markov:
        return ""
    if max(markov / simplified, simplified / markov) <= _NOTABLE_GAP:
        return ""
    if markov > simplified and not mode.on_demand and group.on_detected == "continue":
        cause = "the equations assume a trip on a detected failure, and here the process runs on"
    elif markov > simplified and not mode.on_demand and any(device.lambda_dd for device in group.devices):
        cause = "the equations omit an undetected failure that is followed by a detected one (Omeiri, Innal, Liu)"
    elif markov < simplified and group.staggered:
        cause = "the equations give no credit for staggered tests"
    elif markov < simplified and figures.calculations["simplified"].warnings:
        cause = "the equations let λ·T grow without limit, and a channel can fail only once"
    elif markov < simplified and mode.on_demand and group.on_detected == "trip":
        cause = "the equations count repair time during which the process is shut down"
    else:
        cause = "the equations blend all test and repair times into one mean, and the model follows each"
    return f"The Markov model gives {format_number(markov / simplified)} times the simplified equations: {cause}."


@lru_cache(maxsize=256)
def _model(shape: "ModelShape", mode: Mode) -> Section:
    sketch = shape.sketch()
    shown = drawing(sketch) or [transition_table(sketch, sketch.transitions)]
    piled = [_PILED] if any("+" in state for state in sketch.states) else []
    return Section("Markov model", [*shown, _RATES, *piled, method_note(mode)], repeats=True)


def group_blocks(group: VotedGroup, figures: Figures, mode: Mode) -> list[Block]:
    blocks: list[Block] = [_SYMBOLS] if "simplified" in figures.calculations else []
    blocks.append(Paragraph(method_gap(group, figures, mode)))
    if "markov" not in figures.calculations:
        return blocks
    from silcase.methods.hardware.group_chain import group_model

    if len((model := group_model(group)).space.states) > _MOST_STATES_LISTED:
        return [*blocks, method_note(mode)]
    shape = model.shape
    rates = (f"{symbol} = {format_number(rate, 4)}" for symbol, rate in zip(shape.symbols, model.rates, strict=True))
    return [*blocks, _model(shape, mode), Paragraph(f"Its rates per hour: {', '.join(rates)}")]


def _series_text(series: Series) -> str:
    return " + ".join(f"({group_text(each)})" if isinstance(each, Group) else each.label for each in series)


def group_text(group: Group) -> str:
    return f"{group.voting} of {', '.join(dict.fromkeys(map(_series_text, group.channels)))}"


def inner_groups(whole: Group) -> Table:
    rows = {group_text(each): (each.beta, each.beta_d) for each in list(whole.groups)[1:]}
    return Table(
        "The groups within", ["Group", "β", "βD"], [[text, *map(percent, betas)] for text, betas in rows.items()]
    )


def _drawn(series: Series) -> list[str | Stage]:
    if len(series) > _MOST_IN_SERIES:
        return [_series_text(series)]
    return [group_stage(each) if isinstance(each, Group) else each.label for each in series]


def group_stage(group: Group) -> Stage:
    channels = list(map(_drawn, group.channels))
    if len(channels) > _MOST_CHANNELS_DRAWN:
        kinds = group.with_devices(lambda device: changed(device, tag="")).channels
        channels = [[f"{len(list(same))} × {text}"] for text, same in groupby(map(_series_text, kinds))]
    return Stage(channels, str(group.voting) if group.voting.channels > 1 else "")
