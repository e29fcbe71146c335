"""A worksheet also holds the results of its rows. One that is taken for an input gives the same credit twice."""

import math
import re
from collections.abc import Collection, Iterator
from itertools import product

from silcase.formats.tables.lopa.columns import CONDITIONS, CREDITS, LAYERS, gives_reduction
from silcase.formats.tables.proposal import Proposal
from silcase.formats.tables.sheet import Row
from silcase.formats.tables.table import Column, figure_in, folded

NAMES_A_CREDIT = re.compile(
    r"\d|bpcs|alarm|relief|\bp[sr]v\b|process design|dike|bund|operator|enabl|ignition|time at risk"
)
_NO_FREQUENCY = re.compile("pfd|rrf|probab")
_OF_THE_FUNCTION = re.compile(r"\bsi[fs]\b")
_ROUNDING = 0.1


def _chance(row: Row, column: Column) -> float:
    """A PFD or a risk reduction factor as the former, and 1 where the cell gives no credit."""
    figure = figure_in(row.cell(column.index)) or 1.0
    return min(figure, 1 / figure)


class Results:
    """Tells inputs from results by their places and their figures, as their headers may be anything."""

    def __init__(self, proposal: Proposal) -> None:
        self.proposal, self.columns = proposal, proposal.columns
        self.credits = {name: self.columns[name] for name in CREDITS if name in self.columns}
        self.layers = [column for name, column in self.credits.items() if name in LAYERS]
        self.doubted: list[str] = []
        """The credits that may be results."""
        for name in sorted(self.credits.keys() & {*LAYERS, *CONDITIONS}, key=lambda each: self.columns[each].index):
            is_named = name in proposal.settled or NAMES_A_CREDIT.search(folded(self.columns[name].title))
            if not is_named and (self._stands_apart(name) or self._is_worked_out(name)):
                self.doubted.append(name)

    def _stands_apart(self, name: str) -> bool:
        """A layer that the limit parts from the others, or the only risk reduction factor among probabilities."""
        column = self.columns[name]
        if name not in LAYERS or f"{name}_name" in self.columns or len(self.layers) < 2:
            return False
        first = min(each.index for each in self.layers)
        if "tolerable_risk" in self.columns and first < self.columns["tolerable_risk"].index < column.index:
            return True
        return gives_reduction(column) and not all(map(gives_reduction, self.layers))

    def _products(self, name: str) -> Iterator[list[Column]]:
        """Each set of columns that a sheet may have multiplied to get this one."""
        column = self.columns[name]
        inputs = [each for key, each in self.credits.items() if key != name and key not in self.doubted]
        frequency = [] if _NO_FREQUENCY.search(folded("".join(column.titles[-1:]))) else [self.columns["frequency"]]
        before = [each for each in inputs if each.index < column.index]
        # A result that stands between the layers can only be of those before it.
        is_between = {each.index < column.index for each in inputs if each in self.layers} == {True, False}
        for among in [before] if is_between else [before, inputs]:
            layers = [each for each in among if each in self.layers]
            groups = ([each for each in among if each not in layers], frequency, self.proposal.spare(_OF_THE_FUNCTION))
            for chosen in product(*(([], group) for group in groups)):
                if len(factors := [*layers, *(each for group in chosen for each in group)]) > 1:
                    yield factors

    def _figure(self, row: Row, column: Column) -> float:
        is_frequency = column is self.columns["frequency"]
        return (figure_in(row.cell(column.index)) or 0.0) if is_frequency else _chance(row, column)

    def _is_worked_out(self, name: str) -> bool:
        """Where the sheet stores the mitigated frequency, that shows by itself what it has credited."""
        proposal, column = self.proposal, self.columns[name]
        rows = [row for row in proposal.table.filled_rows() if _chance(row, column) < 1]
        rows = [row for row in rows if figure_in(proposal.cell(row, "frequency"))]
        if all(proposal.cell(row, "mitigated_frequency") for row in rows):
            return False

        def gives(factors: Collection[Column], row: Row, *, as_gap: bool) -> bool:
            figure = math.prod(self._figure(row, each) for each in factors)
            if as_gap:
                figure = (figure_in(proposal.cell(row, "tolerable_risk")) or 0.0) / figure if figure else 0.0
            return math.isclose(figure, _chance(row, column), rel_tol=_ROUNDING)

        others = [each for key, each in self.credits.items() if key != name and key not in self.doubted]
        trials = [(factors, False) for factors in self._products(name)]
        trials += [([self.columns["frequency"], *others], True)] if others and gives_reduction(column) else []
        return any(all(gives(factors, row, as_gap=as_gap) for row in rows) for factors, as_gap in trials)

    def doubts(self, credited: Collection[str]) -> Iterator[str]:
        frequency, start = self.columns["frequency"], self.columns["threat"].index
        is_late = any(start < self.columns[name].index < frequency.index for name in credited)
        if is_late and "frequency" not in self.proposal.settled:
            yield f"column {frequency} stands after credits, and may hold them already"
