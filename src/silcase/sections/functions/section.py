"""The `functions` section."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import replace
from typing import Any, ClassVar, TypeVar

from silcase.core.blocks import Block, Cell, Section, verdict
from silcase.core.findings import Key
from silcase.core.questions import Code
from silcase.core.units import Hours
from silcase.methods.hardware.model import Device
from silcase.methods.planning.sketch import Node
from silcase.methods.plant.sketching import PlantSketch
from silcase.schema.fields import Keys
from silcase.schema.place import Place
from silcase.sections.case import At, Case
from silcase.sections.equipment.model import Tag
from silcase.sections.equipment.section import EQUIPMENT
from silcase.sections.functions import planning
from silcase.sections.functions.advice import Adviser
from silcase.sections.functions.assessing import assess_function
from silcase.sections.functions.betas_elsewhere import betas_elsewhere
from silcase.sections.functions.data import function_data
from silcase.sections.functions.doubts import FUNCTION_RULES, in_high_demand, long_outages, slow_messages
from silcase.sections.functions.figures import KnownFigures
from silcase.sections.functions.model import SafetyFunction
from silcase.sections.functions.reading import function_spec, read_function
from silcase.sections.functions.result import FunctionResult
from silcase.sections.functions.room import Room
from silcase.sections.functions.schedule import schedule_section
from silcase.sections.functions.specification import cause_and_effect, unstated
from silcase.sections.functions.upkeep_elsewhere import worst_upkeeps
from silcase.sections.functions.users import demand_doubts, demand_rates, demand_sources, held_to_users
from silcase.sections.functions.view import Timelines, function_row, function_section, function_table, perfect_tests
from silcase.sections.links.section import LINKS
from silcase.sections.loading import Loading
from silcase.sections.planned import Planned
from silcase.sections.readings import UndecidableError
from silcase.sections.section import AssessedSection, Sections, Uses, uses_of_tags
from silcase.sections.study import Results, Study
from silcase.sections.trees.section import TREES

_AT_ONCE = 500
"""So many functions have their figures computed together."""

T = TypeVar("T")


def _batches(items: Sequence[T], case: Case, task: str) -> Iterator[Sequence[T]]:
    for start in range(0, len(items), _AT_ONCE):
        case.settings.progress(task, start / len(items))
        yield items[start : start + _AT_ONCE]


def _shared_tags(functions: Mapping[str, SafetyFunction], uses: Uses) -> dict[str, frozenset[str]]:
    """For each function, its tags that another item holds too, unless that is a tree of its own."""
    users = {tag: {key for key, _ in each} for tag, each in uses.items()}
    found = {}
    for name, function in functions.items():
        itself = {(FUNCTIONS.key, name), *function.rests_on}
        if shared := frozenset(tag for tag in function.tags if not users[tag] <= itself):
            found[name] = shared
    return found


def _longest_intervals(function: SafetyFunction, tags: Mapping[str, Tag]) -> tuple[tuple[str, Hours], ...]:
    limits = (
        (name, tags[name].longest_test_interval or max(tags[name].test_intervals, default=0)) for name in function.tags
    )
    return tuple((name, longest) for name, longest in limits if longest)


def _with_uncertainty(function: SafetyFunction, result: FunctionResult, case: Case) -> FunctionResult:
    if not any(device.spreads for part in result.function.subsystems for device in part.devices):
        return result
    from silcase.sections.functions.uncertainty import uncertainty_of

    return replace(result, uncertainty=uncertainty_of(function, result, case))


class _Functions(AssessedSection[SafetyFunction, FunctionResult], Planned):
    rules, answers_to_users = FUNCTION_RULES, True
    main_figures: ClassVar = {"sil": "SIL", "target_sil": "target SIL", "pfd": "PFD", "pfh": "PFH /h"}
    restated, named = (
        ("share", "methods", "margin", "spurious_mttf", "tornado", "risk_reduction"),
        ("subsystems", "links"),
    )

    @property
    def spec(self) -> type[Keys]:
        return function_spec()

    def read(self, place: Place, loading: Loading) -> SafetyFunction | None:
        return read_function(place, loading)

    def from_others(self, sections: Sections) -> Mapping[str, Mapping[str, Any]]:
        functions: Mapping[str, SafetyFunction] = sections[self]
        found: dict[str, dict[str, Any]] = {}
        uses = uses_of_tags(sections) if sections[EQUIPMENT] else {}
        upkeeps = worst_upkeeps(uses)
        for name, rate in demand_rates(sections).items():
            devices = (device for part in functions[name].subsystems for device in part.devices)
            if any(upkeeps.get(each.tag, each).diagnostic_interval for each in devices):
                found[name] = {"demands": rate}
        for name, betas in betas_elsewhere(functions, sections[TREES]).items():
            found.setdefault(name, {})["betas_elsewhere"] = betas
        if not uses:
            return found
        for name, tags in _shared_tags(functions, uses).items():
            found.setdefault(name, {})["shared_tags"] = tags
        for name, function in functions.items():
            held = dict.fromkeys(device.tag for device in self.devices_in(function))
            if worst := tuple((tag, upkeeps[tag]) for tag in held if tag in upkeeps):
                found.setdefault(name, {})["worst_upkeeps"] = worst
            if longest := _longest_intervals(function, sections[EQUIPMENT]):
                found.setdefault(name, {})["longest_intervals"] = longest
        return found

    def rests_on(self, item: SafetyFunction) -> list[Key]:
        return item.rests_on

    def devices_in(self, item: SafetyFunction) -> list[Device]:
        return [device for part in item.subsystems for device in part.held_devices]

    def tested_alike(self, item: SafetyFunction) -> Iterator[list[str]]:
        return planning.tested_alike(item)

    def retested(self, item: SafetyFunction, change: Callable[[Device], Device]) -> SafetyFunction:
        return planning.retested(item, change)

    def load(self, result: FunctionResult) -> float:
        return planning.load(result)

    def sketch(self, at: At, sketch: PlantSketch) -> Node:
        return planning.sketched_load(at.name, at.result(self, at.name), sketch)

    def prepare(self, case: Case, names: Sequence[str]) -> None:
        for batch in _batches([case.items[self.key, name] for name in names], case, "Computing"):
            case.shared(KnownFigures).compute((part, function) for function in batch for part in function.subsystems)

    def assess(self, item: SafetyFunction, at: At) -> FunctionResult:
        if at.reading and Code.MESSAGE_RATE in at.codes:
            raise UndecidableError("it may act too late")
        result = assess_function(item, at)
        if not at.reading or Code.DEMAND_MODE not in at.codes:
            return result
        return replace(result, in_high_demand=assess_function(in_high_demand(item), at))

    def judged(self, at: At) -> list[FunctionResult]:
        return held_to_users(at.result(self, at.name), at)

    def joint_doubts(self, at: At) -> Mapping[Code, str]:
        function: SafetyFunction = at.case.items[at.key]
        links = {name: at.case.items[LINKS.key, name] for name in function.links}
        return slow_messages(function, links) | long_outages(function, links)

    def doubts_from_users(self, at: At) -> Mapping[Code, str]:
        return demand_doubts(at.case.items[at.key], at)

    def advise(self, case: Case, results: Mapping[str, FunctionResult]) -> Mapping[str, FunctionResult]:
        known, advised = case.shared(KnownFigures), dict[str, FunctionResult]()
        for batch in _batches(list(results.items()), case, "Trying changes"):
            with known.for_trials():
                tried = {
                    name: (Adviser if r.passed is False else Room)(At(case, (self.key, name)), r) for name, r in batch
                }
                searches = [search for each in tried.values() for search in each.searches]
                known.compute((part, search.trials.function) for search in searches for part in search.likeliest)
                for done, (name, each) in enumerate(tried.items(), len(advised)):
                    case.settings.progress("Trying changes", done / len(results))
                    advised[name] = _with_uncertainty(case.items[self.key, name], each.advised(), case)
        return advised

    def data(self, result: FunctionResult) -> dict[str, Any]:
        return function_data(result)

    def verdict_row(self, result: FunctionResult) -> list[Cell]:
        return [verdict(result.passed), *function_row(result)]

    def tables(self, results: Results) -> list[Block]:
        return [function_table(results.of(self))]

    def assumed(self, results: Results) -> list[str]:
        return perfect_tests(results.of(self))

    def unstated(self, results: Results) -> Mapping[str, tuple[str, ...]]:
        sources = demand_sources(results.study.sections)
        return {name: unstated(each.function, sources.get(name, ())) for name, each in results.of(self).items()}

    def view(self, name: str, results: Results) -> Section:
        causes = demand_sources(results.study.sections).get(name, ())
        return function_section(name, results.of(self)[name], results.study, Timelines(()), causes)

    def views(self, results: Results) -> list[Section]:
        timelines, sources = Timelines(results.of(self).values()), demand_sources(results.study.sections)
        return [
            function_section(name, result, results.study, timelines, sources.get(name, ()))
            for name, result in results.of(self).items()
        ]

    def listing(self, study: Study) -> list[Section]:
        return [cause_and_effect(study.of(self)), schedule_section(study)]


FUNCTIONS = _Functions("functions", "function", "Functions", "Safety functions, by name.")
