"""`silcase tree`"""

from functools import partial
from pathlib import Path
from typing import Annotated

import typer

from silcase.cli.crc_options import Cluster
from silcase.cli.options import (
    AsJson,
    MaxMemory,
    MaxTime,
    Precision,
    ReportPath,
    option,
    progress_bar,
    show,
    tree_limits,
)
from silcase.core.blocks import Document
from silcase.core.errors import LimitError
from silcase.core.units import parse_duration
from silcase.render.output import check_report_path


def tree(
    files: Annotated[list[Path], typer.Argument(metavar="MODEL.xml...", help="The Open-PSA files of one model.")],
    mission_time: Annotated[str, typer.Option(metavar="TIME", help="The mission's length.")] = "8760 h",
    probability_only: Annotated[
        bool, typer.Option("--probability-only", help="Skip cut sets and importances.")
    ] = False,
    each: Annotated[bool, typer.Option("--each", help="Take each file as a model of its own.")] = False,
    max_memory: MaxMemory = None,
    max_time: MaxTime = None,
    precision: Precision = None,
    cluster: Cluster = None,
    as_json: AsJson = False,
    report: ReportPath = None,
) -> None:
    """Solve the fault trees and event trees of an Open-PSA model."""
    from silcase.methods.trees.engine.spreading import open_crew
    from silcase.methods.trees.results import RAISE_THE_LIMITS
    from silcase.study.model_files import ModelFiles, model_json

    if report:
        check_report_path(report, files)
    with option("--mission-time"):
        mission = parse_duration(mission_time)
    limits = tree_limits(max_memory, max_time, precision)
    with progress_bar() as progress, open_crew(cluster, limits.memory_bytes) as crew:
        models = ModelFiles(files, mission, each=each, crew=crew)
        if report:
            check_report_path(report, list(models.checksums))
        found = models.solve(limits, progress, crew, probability_only=probability_only)

    def document() -> Document:
        from silcase.study.tree_model import model_document

        title = ", ".join(file.name for file in files[:4]) + ", …" * (len(files) > 4)
        checksums = [(path.name, checksum) for path, checksum in models.checksums.items()]
        return model_document(title, found, checksums, whole=bool(report))

    show(partial(model_json, found), document, as_json, report)
    if found.unfinished:
        hint = RAISE_THE_LIMITS + ("" if precision else ", or accept bounds with --precision")
        raise LimitError("\n".join([*found.unfinished, f"  hint: {hint}"]))
