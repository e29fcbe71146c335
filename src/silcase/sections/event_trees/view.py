"""An event tree in the report."""

from collections.abc import Mapping
from dataclasses import replace

from silcase.core.blocks import (
    Block,
    Cell,
    Facts,
    Items,
    Reference,
    Section,
    Table,
    Working,
    number,
)
from silcase.core.units import format_duration
from silcase.core.working import Step
from silcase.methods.trees.results import EventTreeFigures, SequenceResult
from silcase.sections.event_trees.figures import event_tree_figures
from silcase.sections.event_trees.model import EventTreeItem
from silcase.sections.trees.view import event_text, figure_cell, input_blocks
from silcase.sections.views import about_facts, heading


def _cells(found: SequenceResult) -> list[Cell]:
    average = "" if found.mean == found.at_end else figure_cell(None, found.mean)
    return [figure_cell(None, found.at_end), average, figure_cell(None, found.rate, 4)]


def sequence_table(results: Mapping[str, EventTreeFigures]) -> Table:
    rows: list[list[Cell]] = [
        [Reference(name, ("event_trees", name)), sequence, *_cells(found)]
        for name, result in results.items()
        for sequence, found in result.sequences.items()
    ]
    return Table("Event trees", ["Event tree", "Sequence", "Probability", "Average", "Rate /h"], rows)


def consequence_table(results: Mapping[str, SequenceResult]) -> Table:
    rows = [[name, *_cells(found)] for name, found in results.items()]
    return Table("Consequences", ["Consequence", "Probability", "Average", "Rate /h"], rows)


def event_tree_section(name: str, item: EventTreeItem, result: EventTreeFigures) -> Section:
    tree = result.tree
    timed = any(found.mean != found.at_end for found in result.sequences.values())
    barriers: list[list[Cell]] = [
        [barrier, Reference(f"tree {source}", ("trees", source)) if source else event_text(tree.logic, barrier)]
        for barrier, source in item.barriers.items()
    ]
    facts: list[tuple[str, Cell]] = [
        ("Initiating event", tree.initiator),
        ("Its rate", number(tree.rate, "/h", 4)),
        ("Mission", format_duration(tree.mission_time) if timed else ""),
    ]
    rates = [
        Step("rate", "{f}·{P}", {"f": tree.rate, "P": found.mean.upper}, found.rate.upper, "/h", sequence)
        for sequence, found in result.sequences.items()
        if tree.rate is not None and found.rate and found.rate.value is not None
    ]
    assumptions = ["Events of one name are one event, in whichever barrier they stand."]
    assumptions += ["A probability is that at the mission's end. A rate is the initiator's times the average."] * timed
    if len(tree.paths) > len(result.sequences):
        assumptions.append("A sequence occurs if any of its paths does, so paths that overlap count once.")
    if any(each.value is None for each in result.path_probabilities):
        assumptions.append("A figure with ≤, or with two ends, is a proven bound.")
    blocks: list[Block] = [
        Facts([*facts, *about_facts(item.about).rows]),
        Items("Warnings", [*result.unfinished, *result.warnings], "caution"),
        *event_tree_figures(result),
        Table("Barriers", ["Barrier", "Fails by"], barriers),
        *([] if item.barriers else input_blocks(tree.logic, {})),
        replace(sequence_table({name: result}), title="Sequences"),
        Working("The rate of each sequence, with f the initiator's rate and P the average probability", rates),
        Items("Sources and notes", [f"{key}: {text}" for key, text in item.remarks.items()]),
        Items("Assumptions", assumptions),
    ]
    return Section(heading("Event tree", name, item.about), blocks, ("event_trees", name))
