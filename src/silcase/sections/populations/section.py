"""The `populations` section."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from typing import Any, ClassVar

from silcase.core.about import About
from silcase.core.blocks import Block, Cell, Section, verdict
from silcase.core.errors import listed
from silcase.core.findings import Advice, Key
from silcase.core.questions import Code
from silcase.core.units import format_bound
from silcase.methods.hardware.model import Device
from silcase.methods.planning.sketch import Node
from silcase.methods.plant.sketching import PlantSketch
from silcase.schema.accepted import Answered
from silcase.schema.fields import Described
from silcase.schema.place import Place
from silcase.sections.case import At, Case
from silcase.sections.loading import Loading
from silcase.sections.planned import Planned
from silcase.sections.populations.criteria import CriteriaSpec
from silcase.sections.populations.judged import sketched_excess
from silcase.sections.populations.model import Population, Threatening
from silcase.sections.populations.result import PopulationResult, summed
from silcase.sections.populations.view import population_section, population_table, risk_data, risk_row
from silcase.sections.readings import NUMBER_RULES, Rule
from silcase.sections.section import AssessedSection, Sections
from silcase.sections.study import Results


class PopulationSpec(Described, Answered, CriteriaSpec):
    """People on whom the risks of several hazards add up. Each hazard names its population."""


def _advised(result: PopulationResult, at: At) -> PopulationResult:
    """The factor is enough on every reading, or the advice says that it is not."""
    if not result.shortfalls:
        return result
    worse: list[PopulationResult] = at.case.worse_results(at.key)
    worst = max([result, *worse], key=lambda each: each.excess)
    greatest = [name for (_, name), _ in sorted(worst.burdens.items(), key=lambda each: -each[1].risk)]
    factor, as_written = format_bound(worst.excess, 2), format_bound(result.excess, 2)
    strays = " and of those that name no population" if len(worst.burdens) > len(result.burdens) else ""
    text = f"lower the risk of each of its hazards{strays} by a factor of {factor}"
    if not worse or not all(each.is_complete for each in worse):
        text += ", and settle what the study leaves open about them"
    elif factor != as_written:
        text += f", or by {as_written} if every open point is settled as written"
    return replace(result, advice=(Advice(f"{text}; the greatest come from {listed(greatest, 3)}"),))


def _members(population: Population, at: At) -> list[tuple[Threatening, At]]:
    found = ((at.case.sections[key[0]], At(at.case, key, at.reading)) for key in population.members)
    return [(section, each) for section, each in found if isinstance(section, Threatening)]


def _with_possible_members(population: Population) -> tuple[str, Population] | None:
    if not (possible := population.possible_members):
        return None
    text = f"the sum leaves out {listed([name for _, name in possible], 3)}, for which no population is named"
    return text, replace(population, members=(*population.members, *possible), possible_members=())


_RULES: dict[Code, Rule[Population]] = {**NUMBER_RULES, Code.POPULATION: _with_possible_members}


class _Populations(AssessedSection[Population, PopulationResult], Planned):
    spec, rules = PopulationSpec, _RULES
    main_figures: ClassVar = {"risk": "risk /year"}
    restated = ("fn_curve", "hazards")

    def read(self, place: Place, loading: Loading) -> Population | None:
        if not (spec := place.read(PopulationSpec)):
            return None
        remarks = spec.societal.about if spec.societal else About()
        return Population(*spec.tolerable, spec.line, spec.about, remarks, spec.accepted, spec.stated_exposure)

    def from_others(self, sections: Sections) -> Mapping[str, Mapping[str, Any]]:
        threatening = [
            ((section.key, name), section.populations_of(item), section.exposed_by(item))
            for section, items in sections.items()
            if sections[self] and isinstance(section, Threatening)
            for name, item in items.items()
        ]
        strays = {key: exposed for key, named, exposed in threatening if not named}
        return {
            name: {
                "members": tuple(key for key, named, _ in threatening if name in named),
                "strays": tuple(key[1] for key in strays),
                "possible_members": tuple(
                    key for key, exposed in strays.items() if not item.exposed or exposed in ("", item.exposed)
                ),
            }
            for name, item in sections[self].items()
        }

    def rests_on(self, item: Population) -> tuple[Key, ...]:
        return *item.members, *item.possible_members

    def assess(self, item: Population, at: At) -> PopulationResult:
        return summed(item, {each.key: section.burden(each) for section, each in _members(item, at)})

    def retested(self, item: Population, change: Callable[[Device], Device]) -> Population:
        return item

    def load(self, result: PopulationResult) -> float:
        return result.excess

    def sketch(self, at: At, sketch: PlantSketch) -> Node:
        item = at.case.items[at.key]
        return sketched_excess(
            item, [section.sketched_burden(each, sketch) for section, each in _members(item, at)], sketch
        )

    def advise(self, case: Case, results: Mapping[str, PopulationResult]) -> Mapping[str, PopulationResult]:
        return {name: _advised(result, At(case, (self.key, name))) for name, result in results.items()}

    def data(self, result: PopulationResult) -> dict[str, Any]:
        hazards = {name: each.risk for (_, name), each in result.burdens.items()}
        return {"tolerable_risk": result.population.tolerable_risk, **risk_data(result), "hazards": hazards}

    def verdict_row(self, result: PopulationResult) -> list[Cell]:
        greatest = max(result.burdens, key=lambda key: result.burdens[key].risk, default=None)
        return [verdict(result.passed), *risk_row(result, f"hazard: {greatest[1]}" if greatest else "")]

    def tables(self, results: Results) -> list[Block]:
        return [population_table(results.of(self))]

    def view(self, name: str, results: Results) -> Section:
        return population_section(name, results.of(self)[name], results.study)


POPULATIONS = _Populations("populations", "population", "Populations", "People at risk, by name.", leads=True)
