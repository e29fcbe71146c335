"""Runs the sections of a study, and after an edit only the items that it can have touched."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any, NamedTuple

from silcase.core.findings import Key
from silcase.sections.case import Case, Settings
from silcase.sections.section import AssessedSection, Result
from silcase.sections.study import Study
from silcase.study.asking import Asked, asked_of, harmless_doubts, parts_in_doubt, questions_of
from silcase.study.assessment import Assessment
from silcase.study.undecided import undecided


class Run(NamedTuple):
    """An assessment, with what a later one of a changed study can take over."""

    assessment: Assessment
    case: Case
    asked: Asked


def _touched(case: Case, earlier: Run) -> set[Key]:
    """The items whose figures, target, questions or advice a change can have moved."""
    changed, cases = case.take_over(earlier.case), (case, earlier.case)
    reached, waiting, advised = set(changed), list(changed), set[Key]()
    for key in waiting:
        near = {used for each in cases for used in each.uses(key)}
        users = {user for each in cases for user in each.users(key)}
        if key in changed or near or case.sections[key[0]].answers_to_users:
            near |= users
        else:
            # Its figures stay. But advice may change it, and must then keep the passes of all its users.
            advised |= {user for user in users - changed if earlier.assessment.items[user].advice}
        waiting += near - reached
        reached |= near
    return (reached | advised) & case.items.keys()


def _as_written(case: Case, names: Mapping[AssessedSection[Any, Any], list[str]]) -> dict[Key, Result]:
    """Sections that others rest on come first, so that those find their work done."""
    written: dict[Key, Result] = {}
    count = sum(map(len, names.values()))
    for section in sorted(names, key=lambda each: (each.leads, each.answers_to_users)):
        section.prepare(case, names[section])
        for key in ((section.key, name) for name in names[section]):
            case.done = len(written) / count
            written[key] = case.results(key)[0]
    return written


def run(study: Study, settings: Settings, earlier: Run | None = None, *, advise: bool = True) -> Run:
    case = Case(study, settings)
    wanted = _touched(case, earlier) if earlier else case.items.keys()
    names = {each: [n for n in study.of(each) if (each.key, n) in wanted] for each in case.sections.values()}
    written = _as_written(case, names)
    asked = {
        key: found
        for key, found in (earlier.asked if earlier else {}).items()
        if key in case.items and key not in wanted
    }
    asked |= {key: found for key in written if (found := list(asked_of(case, key)))}
    for key, questions in questions_of(case, written, asked).items():
        if (doubts := tuple(harmless_doubts(case, key, questions))) or questions:
            written[key] = replace(written[key], questions=questions, warnings=(*written[key].warnings, *doubts))
    for key, result in written.items():
        if result.passed is False and (parts := parts_in_doubt(case, key)):
            written[key] = replace(result, parts_in_doubt=parts)
    written |= undecided(study, case, written)
    results = {}
    for section in names:
        fresh: Mapping[str, Result] = {name: written[section.key, name] for name in names[section]}
        fresh = section.advise(case, fresh) if advise else fresh
        kept = {**earlier.assessment.of(section), **fresh} if earlier else fresh
        results[section] = {name: kept[name] for name in study.of(section)}
    return Run(Assessment(study, results), case, asked)
