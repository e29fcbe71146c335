"""Event trees in the JSON result."""

from typing import Any

from silcase.methods.trees.results import EventTreeFigures, SequenceResult
from silcase.sections.trees.data import bounds_json


def sequence_json(found: SequenceResult) -> dict[str, Any]:
    figures = {"probability": found.at_end.value, "average": found.mean.value, "rate": found.rate and found.rate.value}
    if found.at_end.value is not None and found.mean.value is not None:
        return figures
    return figures | bounds_json(found.limit, bounds=found.at_end, average_bounds=found.mean, rate_bounds=found.rate)


def event_tree_json(result: EventTreeFigures) -> dict[str, Any]:
    return {
        "rate": result.tree.rate,
        "sequences": {name: sequence_json(each) for name, each in result.sequences.items()},
    }
