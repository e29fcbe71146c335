"""The report on the trees of an Open-PSA model."""

from collections.abc import Sequence

from silcase.core.blocks import Block, Document, Items, Record
from silcase.methods.trees.results import ModelResults
from silcase.sections.event_trees.model import EventTreeItem
from silcase.sections.event_trees.view import consequence_table, event_tree_section, sequence_table
from silcase.sections.trees.model import TreeItem
from silcase.sections.trees.view import importance_table, likeliest_table, tree_section, tree_table

_ROWS_ON_A_TERMINAL = 10


def model_document(title: str, found: ModelResults, checksums: Sequence[tuple[str, str]], *, whole: bool) -> Document:
    """Unless it is `whole`, the first rows of each tree's tables take the place of its section."""
    front: list[Block] = [
        Items("Not finished", found.unfinished, "bad"),
        tree_table(found.trees),
        sequence_table(found.event_trees),
        consequence_table(found.consequences),
        Items("Warnings", found.warnings, "caution"),
    ]
    if not whole:
        for name, result in found.trees.items():
            front.append(likeliest_table(result, name, _ROWS_ON_A_TERMINAL))
            front.append(importance_table(result, f"The most important events of {name}", _ROWS_ON_A_TERMINAL))
        return Document(title, front, [])
    sections = [tree_section(name, TreeItem(each.tree), each) for name, each in found.trees.items()]
    sections += [event_tree_section(name, EventTreeItem(each.tree), each) for name, each in found.event_trees.items()]
    return Document(title, front, sections, Record(checksums))
