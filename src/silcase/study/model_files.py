"""Open-PSA models by themselves, with no study around them."""

import hashlib
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from silcase.core.progress import Progress
from silcase.core.units import Hours
from silcase.formats.openpsa import Model, read_openpsa
from silcase.formats.text import read_bytes
from silcase.methods.trees.engine.spreading import Crew
from silcase.methods.trees.model import Limits
from silcase.methods.trees.results import ModelResults, TreeFigures
from silcase.sections.event_trees.data import event_tree_json, sequence_json
from silcase.sections.trees.data import tree_json
from silcase.version import __version__

_LARGE_BYTES = 500_000


class ModelFiles:
    def __init__(self, files: Sequence[Path], mission: Hours, *, each: bool, crew: Crew | None = None) -> None:
        """With `each`, every file is a model of its own, and the names of its trees start with the file's."""
        self.checksums: dict[Path, str] = {}
        groups = {f"{file}:": [file] for file in files} if each else {"": list(dict.fromkeys(files))}
        contents = {path: self._read(path) for path in files}

        def read() -> dict[str, Model]:
            return {
                prefix: read_openpsa([(contents[path], str(path)) for path in paths], mission, self._read)
                for prefix, paths in groups.items()
            }

        is_large = sum(map(len, contents.values())) > _LARGE_BYTES
        self._models = crew.get_ready_during(read) if crew and is_large and not crew.remote else read()

    def _read(self, path: Path) -> bytes:
        self.checksums[path] = hashlib.sha256(content := read_bytes(path)).hexdigest()
        return content

    def solve(self, limits: Limits, progress: Progress, crew: Crew | None, *, probability_only: bool) -> ModelResults:
        from silcase.methods.trees.whole_model import Tree, analyse_all, consequence, tops_of

        found, trees = ModelResults(), list[tuple[str, Tree]]()
        for prefix, model in self._models.items():
            found.warnings += model.warnings
            trees += [(prefix + name, tree) for name, tree in {**model.trees, **model.in_phases}.items()]
            for name, tree in model.event_trees.items():
                if tree.logic.unstated(*tops_of(tree)):
                    found.warnings.append(f"event tree {prefix}{name}: it is left out, as it lacks a probability")
                else:
                    trees.append((prefix + name, tree))
        solved = analyse_all(trees, limits, progress, crew, probability_only=probability_only)
        for (name, _), figures in zip(trees, solved, strict=True):
            if isinstance(figures, TreeFigures):
                found.trees[name], noun = figures, "tree"
            else:
                found.event_trees[name], noun = figures, "event tree"
            found.warnings += [f"{noun} {name}: {text}" for text in figures.warnings]
        for prefix, model in self._models.items():
            for name, outcomes in model.consequences.items():
                if result := consequence([(prefix + start, end) for start, end in outcomes], found.event_trees):
                    found.consequences[prefix + name] = result
                else:
                    found.warnings.append(f"consequence {prefix}{name}: its initiating events do not all give a rate")
        return found


def model_json(found: ModelResults) -> dict[str, Any]:
    """What `silcase tree --json` prints."""
    return {
        "version": __version__,
        "warnings": found.warnings,
        "trees": {name: tree_json(result) for name, result in found.trees.items()},
        "event_trees": {name: event_tree_json(result) for name, result in found.event_trees.items()},
        "consequences": {name: sequence_json(result) for name, result in found.consequences.items()},
    }
