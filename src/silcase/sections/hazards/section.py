"""The `hazards` section."""

from collections.abc import Callable, Iterable, Mapping
from contextlib import suppress
from dataclasses import replace
from typing import Any, ClassVar

from silcase.core.blocks import Block, Cell, Section, verdict
from silcase.core.errors import LimitError
from silcase.core.findings import Key
from silcase.core.questions import Code
from silcase.core.sil import Target
from silcase.core.units import HOURS_PER_YEAR, Doubted, PerHour, PerYear
from silcase.methods.hardware.model import Device
from silcase.methods.planning.sketch import Node
from silcase.methods.plant.sketching import PlantSketch
from silcase.schema.place import Place
from silcase.sections.case import Answered, At, Case, unanswered
from silcase.sections.equipment.section import EQUIPMENT
from silcase.sections.fmeca.section import FMECA
from silcase.sections.functions.section import FUNCTIONS
from silcase.sections.functions.upkeep_elsewhere import worst_upkeeps
from silcase.sections.functions.users import Demanding
from silcase.sections.hazards import planning
from silcase.sections.hazards.advice import advise_hazard
from silcase.sections.hazards.assessing import assess_hazard
from silcase.sections.hazards.credit import with_trees_solved
from silcase.sections.hazards.dependence import demands_on
from silcase.sections.hazards.doubts import DEFENCE_RULES, HAZARD_RULES
from silcase.sections.hazards.layers import Defences
from silcase.sections.hazards.model import Hazard
from silcase.sections.hazards.reading import HazardSpec, Known, read_hazard
from silcase.sections.hazards.result import HazardResult
from silcase.sections.hazards.solutions import Solutions
from silcase.sections.hazards.stated_causes import StatedCauses
from silcase.sections.hazards.view import (
    hazard_data,
    hazard_row,
    hazard_section,
    hazard_table,
    together_table,
    worksheet,
)
from silcase.sections.included import with_tables
from silcase.sections.loading import Loading
from silcase.sections.planned import Planned
from silcase.sections.populations.judged import SketchedBurden
from silcase.sections.populations.model import Burden, Threatening
from silcase.sections.populations.section import POPULATIONS
from silcase.sections.readings import AS_WRITTEN, UndecidableError, read
from silcase.sections.section import AssessedSection, Sections, uses_of_tags
from silcase.sections.study import Results
from silcase.sections.trees.section import TREES


def _defences(hazard: Hazard, at: At) -> Defences:
    functions = {name: at.result(FUNCTIONS, name) for name in hazard.functions}
    solutions = at.case.shared(Solutions)
    return Defences(with_trees_solved(hazard, functions, solutions.trees), functions, solutions)


def _on_reading(at: At) -> Defences:
    return _defences(at.case.as_read(at.key, at.reading), at)


def _worse(defences: Defences, at: At) -> Defences:
    """A point that shows only on this reading, as with a protection in high demand, counts as a part of it."""
    unlisted = DEFENCE_RULES.keys() - at.case.own_doubts(at.key).keys() if at.reading else ()
    return read(DEFENCE_RULES, defences, at.codes.union(unlisted))[0]


class _Hazards(AssessedSection[Hazard, HazardResult], Demanding, Threatening, Planned):
    spec, rules = HazardSpec, HAZARD_RULES
    main_figures: ClassVar = {"required_sil": "required SIL", "risk": "risk /year"}
    restated, named = ("risk_reduction", "fn_curve", "lopa_risk"), ("threats",)

    def read(self, place: Place, loading: Loading) -> Hazard | None:
        known = loading.of(FUNCTIONS), loading.of(FMECA), loading.of(TREES)
        return read_hazard(place, Known(*known, loading.of(EQUIPMENT), loading.of(POPULATIONS)))

    def read_all(self, top: Place, loading: Loading) -> Mapping[str, Hazard | None]:
        return with_tables(self, top, loading, ("hazards",), defining="threats")

    def from_others(self, sections: Sections) -> Mapping[str, Mapping[str, Any]]:
        if not sections[self]:
            return {}
        stated = StatedCauses(sections[FUNCTIONS], sections[TREES])
        upkeeps = worst_upkeeps(uses_of_tags(sections)) if any(item.trees for item in sections[self].values()) else {}
        found, has_line = {}, any(each.societal for each in sections[POPULATIONS].values())
        for name, item in sections[self].items():
            tags = dict.fromkeys(each.tag for each in self.devices_in(item) if each.tag in upkeeps)
            fields = {
                "stated_causes": stated.of(item),
                "event_causes": stated.of_events(item),
                "worst_upkeeps": tuple((tag, upkeeps[tag]) for tag in tags),
                "may_count_for_a_line": has_line and not item.populations,
            }
            if any(fields.values()):
                found[name] = fields
        return found

    def rests_on(self, item: Hazard) -> list[Key]:
        return [*((FUNCTIONS.key, name) for name in item.functions), *((TREES.key, name) for name in item.trees)]

    def sets_target_of(self, item: Hazard) -> list[Key]:
        return [(FUNCTIONS.key, item.protecting_function)] if item.protecting_function else []

    def assess(self, item: Hazard, at: At) -> HazardResult:
        def assessed(defences: Defences) -> HazardResult:
            return assess_hazard(_worse(defences, at))

        result = assessed(stated := _defences(item, at))
        if (last := item.protecting_function) and (twin := stated.functions[last].in_high_demand):
            return replace(result, in_high_demand=assessed(replace(stated, functions={**stated.functions, last: twin})))
        return result

    def judged(self, at: At) -> list[HazardResult]:
        result = at.result(self, at.name)
        return [result, result.in_high_demand] if result.in_high_demand else [result]

    def joint_doubts(self, at: At) -> Mapping[Code, str]:
        found: dict[Code, str] = {}
        below: Answered = {}
        for used in at.case.uses(at.key):
            below |= at.case.points_below(used, at.case.own_doubts)
        # A worse reading can bring in an item that another layer shares, or part an event from its twin.
        for reading in dict.fromkeys([at.reading.union(below), at.reading | unanswered(below), at.reading, AS_WRITTEN]):
            with suppress(LimitError, UndecidableError):
                found |= read(DEFENCE_RULES, _on_reading(at._replace(reading=reading)), DEFENCE_RULES)[1]
        return found

    def requirements(self, at: At) -> list[Target]:
        return [result.requirement for result in self.judged(at)]

    def stated_demands(self, item: Hazard) -> dict[str, PerHour]:
        rates: dict[str, PerHour] = {}
        for threat in item.threats:
            rate = max(threat.counted_rate, threat.rate.worse if isinstance(threat.rate, Doubted) else 0.0)
            rates |= {name: rates.get(name, 0.0) + rate for name in item.functions_against(threat)}
        return rates

    def causes(self, item: Hazard) -> list[tuple[str, str]]:
        return [(name, threat.name) for threat in item.threats for name in item.functions_against(threat)]

    def populations_of(self, item: Hazard) -> tuple[str, ...]:
        return item.populations

    def exposed_by(self, item: Hazard) -> str:
        return item.exposed

    def burden(self, at: At) -> Burden:
        """With its protection in either mode. The one with the higher risk need not have the higher F-N curve."""
        modes = self.judged(at)
        return Burden(
            max(each.risk for each in modes),
            [max(of_threat) for of_threat in zip(*(each.accidents for each in modes), strict=True)],
            max(each.fatal_accidents for each in modes),
            all(each.complete for each in modes),
        )

    def sketched_burden(self, at: At, sketch: PlantSketch) -> SketchedBurden:
        return planning.sketched_burden(at.result(self, at.name), sketch)

    def devices_in(self, item: Hazard) -> Iterable[Device]:
        return planning.devices_in(item)

    def retested(self, item: Hazard, change: Callable[[Device], Device]) -> Hazard:
        return planning.retested(item, change)

    def load(self, result: HazardResult) -> float:
        return result.excess

    def sketch(self, at: At, sketch: PlantSketch) -> Node:
        return planning.sketched_load(at.result(self, at.name), sketch)

    def most_demands(self, at: At) -> PerYear:
        hazard: Hazard = at.case.as_read(at.key, at.reading)
        return sum(threat.counted_rate for threat in hazard.threats) * HOURS_PER_YEAR

    def demands_on(self, name: str, at: At) -> PerYear:
        return max(demands_on(name, form) for form in _worse(_on_reading(at), at).forms)

    def advise(self, case: Case, results: Mapping[str, HazardResult]) -> Mapping[str, HazardResult]:
        return {name: advise_hazard(name, result, case) for name, result in results.items()}

    def data(self, result: HazardResult) -> dict[str, Any]:
        return hazard_data(result)

    def verdict_row(self, result: HazardResult) -> list[Cell]:
        return [verdict(result.passed), *hazard_row(result)]

    def tables(self, results: Results) -> list[Block]:
        return [hazard_table(results.of(self), results.of(FUNCTIONS))]

    def details(self, results: Results) -> list[Block]:
        tables = (worksheet, together_table)
        return [table(name, result) for name, result in results.of(self).items() for table in tables]

    def view(self, name: str, results: Results) -> Section:
        return hazard_section(name, results.of(self)[name], results.of(FUNCTIONS))


HAZARDS = _Hazards("hazards", "hazard", "Hazards", "Hazards, by name.", leads=True)
