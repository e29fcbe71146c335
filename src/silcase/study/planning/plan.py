"""From a study to its test plan."""

import math
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

from silcase.core.errors import Position, invalid
from silcase.core.findings import Key
from silcase.core.units import HOURS_PER_YEAR, Hours
from silcase.methods.plant.sketching import PlantSketch
from silcase.sections.case import At, Case, Settings
from silcase.sections.equipment.section import EQUIPMENT
from silcase.sections.planned import Planned
from silcase.sections.section import Uses, uses_of_tags
from silcase.sections.study import Study
from silcase.sections.trees.section import TREES
from silcase.study.assessment import Assessment
from silcase.study.planning.choices import Scope, beside_a_written_cause, scope_of, tied
from silcase.study.planning.judge import StudyJudge, often_demanded, prepare, retested
from silcase.study.running import run


class Entry(NamedTuple):
    today: Hours
    interval: Hours
    cost: float
    """Of one test."""
    note: str = ""


@dataclass(frozen=True, repr=False)
class Plan:
    entries: Mapping[str, Entry]
    """For each tag that has a proof test."""
    least_cost: float
    """A year, for any plan that passes, by the first-order model."""
    confirmation: Assessment
    """Of the study with these intervals, without advice."""

    @property
    def intervals(self) -> dict[str, Hours]:
        return {tag: each.interval for tag, each in self.entries.items()}

    @property
    def changes(self) -> dict[str, Hours]:
        return {tag: each.interval for tag, each in self.entries.items() if each.interval != each.today}

    @property
    def cost_per_year(self) -> float:
        return math.fsum(each.cost * HOURS_PER_YEAR / each.interval for each in self.entries.values())

    @property
    def cost_today(self) -> float:
        return math.fsum(each.cost * HOURS_PER_YEAR / each.today for each in self.entries.values())

    @property
    def passed(self) -> bool | None:
        return self.confirmation.passed

    def __repr__(self) -> str:
        return f"<Plan for {len(self.entries)} tags: {self.cost_per_year:.4g} a year, against {self.cost_today:.4g}>"


def _safest(scope: Scope, uses: Uses, tag: str) -> Hours:
    """The interval at which it is down for the least time."""
    device = uses[tag][0][1]
    duration = max(each.upkeep.test_duration for _, each in uses[tag] if each.maintenance)
    return (
        min(scope.options, key=lambda each: device.lambda_du * each / 2 + duration / each)
        if duration
        else scope.options[0]
    )


def _within_reach(
    judge: StudyJudge, required: Sequence[Key], safest: Sequence[Hours], today: Sequence[Hours]
) -> set[Key]:
    """The requirements that pass today, or with their tags at their best."""
    found = set(filter(judge.passes, required))
    missed = [key for key in required if key not in found]
    variables = {variable for key in missed for variable in judge.moving.get(key, ())}
    judge.take({variable: safest[variable] for variable in variables})
    found.update(filter(judge.passes, missed))
    judge.take({variable: today[variable] for variable in variables})
    return found


def _hold_back(
    scopes: dict[str, Scope],
    variables: Sequence[Sequence[str]],
    uses: Uses,
    case: Case,
    required: Sequence[Key],
    wanted: set[Key],
) -> None:
    """No interval grows where nothing can show that to be safe."""
    unmet = set(required) - wanted
    for tags in variables:
        scope = scopes[tags[0]]
        reached = [(key, case.figures_on(key)) for key in dict.fromkeys(key for tag in tags for key, _ in uses[tag])]
        is_free = not any(wanted.intersection(above) for _, above in reached)
        if missed := [each for _, above in reached for each in above if each in unmet]:
            reason = f"{case.sections[missed[0][0]].noun} {missed[0][1]}, which no tests make pass"
            scope = scope.no_longer_than_today(reason, exactly=is_free)
        elif idle := [key for key, above in reached if wanted.isdisjoint(above)]:
            reason = f"{case.sections[idle[0][0]].noun} {idle[0][1]}, which has no requirement"
            scope = scope.no_longer_than_today(reason, exactly=is_free)
        scopes |= dict.fromkeys(tags, scope)


def _search(
    case: Case, scopes: dict[str, Scope], uses: Uses, costs: Mapping[str, float], often: Collection[Key]
) -> tuple[dict[str, Hours], float]:
    """The intervals of the tags that have a choice, and the least that those may cost."""
    from silcase.methods.planning.circuit import Circuit
    from silcase.methods.planning.search import Choice, Search

    alike = (tags for key, item in case.items.items() for tags in case.sections[key[0]].tested_alike(item))
    if not (variables := tied(scopes, alike)):
        return {}, 0.0
    today = [scopes[tags[0]].today or 0.0 for tags in variables]
    judge = StudyJudge(case, uses, variables, today, often)
    prepare(case, case.items)
    required = [
        key
        for key in judge.moving
        if isinstance(case.sections[key[0]], Planned) and case.results(key)[0].has_requirement
    ]
    wanted = _within_reach(judge, required, [_safest(scopes[tags[0]], uses, tags[0]) for tags in variables], today)
    _hold_back(scopes, variables, uses, case, required, wanted)

    sketch = PlantSketch(today, {tag: place for place, tags in enumerate(variables) for tag in tags})
    sections = ((key, case.sections[key[0]]) for key in required if key in wanted)
    roots = {key: each.sketch(At(case, key), sketch) for key, each in sections if isinstance(each, Planned)}
    sketched = [key for key, root in roots.items() if not sketch.is_constant(root)]
    judge.want(sketched, [key for key, root in roots.items() if sketch.is_constant(root)])
    choices = [
        Choice(HOURS_PER_YEAR * sum(costs[tag] for tag in tags), scopes[tags[0]].options, interval)
        for tags, interval in zip(variables, today, strict=True)
    ]
    search = Search(Circuit(sketch, [roots[key] for key in sketched]), choices, judge)
    least = search.run(lambda done: case.settings.progress("Planning", done))
    return {tag: each for tags, each in zip(variables, search.intervals.tolist(), strict=True) for tag in tags}, least


def _with_intervals(study: Study, settings: Settings, intervals: Mapping[str, Hours]) -> Study:
    items = retested(case := Case(study, settings), case.items, intervals)
    sections = {
        section: {name: items.get((section.key, name), item) for name, item in found.items()}
        for section, found in study.sections.items()
        if section is not EQUIPMENT
    }
    return replace(study, sections={**study.sections, **sections})


def plan_tests(study: Study, settings: Settings) -> Plan:
    tags, case = study.of(EQUIPMENT), Case(study, settings)
    uses = uses_of_tags(study.sections)
    scopes = {name: scope_of(tag, uses.get(name, ())) for name, tag in tags.items()}
    for tag, reason in beside_a_written_cause(study.of(TREES)):
        scopes[tag] = scopes[tag].no_longer_than_today(reason)
    if not any(scope.today for scope in scopes.values()):
        hint = "list the items under `equipment`, and name those tags in the functions in place of their devices"
        raise invalid("has no tag with a proof test to plan", hint, Position(study.files[0].name))
    chosen, least = _search(
        case, scopes, uses, {name: tag.test_cost for name, tag in tags.items()}, often_demanded(study)
    )
    entries = {}
    for name, scope in scopes.items():
        if today := scope.today:
            interval = chosen.get(name, today)
            note = scope.note if not scope.options or interval == scope.options[-1] or tags[name].test_intervals else ""
            entries[name] = Entry(today, interval, tags[name].test_cost, note)
            least += 0.0 if name in chosen else tags[name].test_cost * HOURS_PER_YEAR / today
    plan = Plan(entries, least, run(_with_intervals(study, settings, chosen), settings, advise=False).assessment)
    return replace(plan, least_cost=min(least, plan.cost_per_year))
