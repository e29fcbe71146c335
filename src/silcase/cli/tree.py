"""`silcase tree`"""

import hashlib
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from silcase.cli.options import AsJson, MaxMemory, MaxTime, ReportPath, option, progress_bar, show, tree_limits
from silcase.errors import LimitError, Position, invalid, quoted
from silcase.report.output import check_report_path
from silcase.units import parse_duration
from silcase.version import __version__

if TYPE_CHECKING:
    from silcase.report.blocks import Document
    from silcase.trees.results import EventTreeResult, TreeLimitError, TreeResult

_ROWS_ON_A_TERMINAL = 10


@dataclass(slots=True)
class _Found:
    trees: "dict[str, TreeResult]" = field(default_factory=dict)
    unfinished: "dict[str, TreeLimitError]" = field(default_factory=dict)
    event_trees: "dict[str, EventTreeResult]" = field(default_factory=dict)
    warnings: list[str] = field(default_factory=list)
    checksums: list[tuple[str, str]] = field(default_factory=list)

    def json(self) -> dict[str, Any]:
        from silcase.report.json_trees import event_tree_json, tree_json, unfinished_json

        trees = {name: tree_json(result) for name, result in self.trees.items()}
        return {
            "version": __version__,
            "warnings": self.warnings,
            "trees": trees | {name: unfinished_json(error) for name, error in self.unfinished.items()},
            "event_trees": {name: event_tree_json(result) for name, result in self.event_trees.items()},
        }

    def document(self, title: str, whole: bool) -> "Document":
        from silcase.report.blocks import Block, Document, Items, Record
        from silcase.report.sections import tree
        from silcase.study.model import EventTreeItem, TreeItem

        front: list[Block] = [
            Items("Not finished", [f"{name}: {error}" for name, error in self.unfinished.items()], "bad"),
            tree.tree_table(self.trees),
            tree.sequence_table(self.event_trees),
            Items("Warnings", self.warnings, "caution"),
        ]
        if not whole:
            for name, result in self.trees.items():
                front.append(tree.likeliest_table(result, f"The likeliest cut sets of {name}", _ROWS_ON_A_TERMINAL))
                front.append(tree.importance_table(result, f"The most important events of {name}", _ROWS_ON_A_TERMINAL))
            return Document(title, front, [])
        sections = [tree.tree_section(name, TreeItem(each.tree), each) for name, each in self.trees.items()]
        sections += [tree.event_tree_section(name, EventTreeItem(e.tree), e) for name, e in self.event_trees.items()]
        return Document(title, front, sections, Record(self.checksums))


def tree(
    files: Annotated[list[Path], typer.Argument(metavar="MODEL.xml...", help="The Open-PSA files of one model.")],
    mission_time: Annotated[str, typer.Option(metavar="TIME", help="The mission's length.")] = "8760 h",
    probability_only: Annotated[
        bool, typer.Option("--probability-only", help="Skip cut sets and importances.")
    ] = False,
    each: Annotated[bool, typer.Option("--each", help="Take each file as a model of its own.")] = False,
    max_memory: MaxMemory = None,
    max_time: MaxTime = None,
    as_json: AsJson = False,
    report: ReportPath = None,
) -> None:
    """Solve the fault trees and event trees of an Open-PSA model."""
    from silcase.formats.openpsa import read_openpsa
    from silcase.formats.text import read_bytes
    from silcase.trees.analysis import analyse_tree
    from silcase.trees.event_trees import analyse_event_tree
    from silcase.trees.results import RAISE_THE_LIMITS, TreeLimitError

    if report:
        check_report_path(report, files)
    with option("--mission-time"):
        mission = parse_duration(mission_time)
    limits, found = tree_limits(max_memory, max_time), _Found()
    models = {f"{file}:": [file] for file in files} if each else {"": files}
    with progress_bar() as progress:
        for done, (prefix, paths) in enumerate(models.items()):
            contents = {path: read_bytes(path) for path in paths}
            found.checksums += [(path.name, hashlib.sha256(content).hexdigest()) for path, content in contents.items()]
            model = read_openpsa([(content, str(path)) for path, content in contents.items()], mission)
            if not model.trees and not model.event_trees:
                raise invalid("holds no tree to solve", "define a gate or an event tree", Position(str(paths[0])))
            found.warnings += model.warnings
            for name, faults in model.trees.items():
                tick = partial(progress, f"Solving {prefix}{name}", done / len(models))
                try:
                    found.trees[prefix + name] = analyse_tree(faults, limits, tick, probability_only=probability_only)
                except TreeLimitError as error:
                    found.unfinished[prefix + name] = error.with_traceback(None)
            for name, events in model.event_trees.items():
                result = analyse_event_tree(events, limits, partial(progress, f"Solving {name}", done / len(models)))
                found.event_trees[prefix + name] = result
                found.warnings += [f"event tree {name}: {text}" for text in result.warnings]
    title = ", ".join(file.name for file in files[:4]) + ", …" * (len(files) > 4)
    show(found.json, partial(found.document, title, bool(report)), as_json, report)
    if found.unfinished:
        reasons = (f"tree {quoted(name)}: {error}" for name, error in found.unfinished.items())
        raise LimitError("\n".join([*reasons, f"  hint: {RAISE_THE_LIMITS}"]))
