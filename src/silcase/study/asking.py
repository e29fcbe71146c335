"""Finds the questions of each item: the open points on which a pass depends."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import partial

from silcase.core.errors import LimitError
from silcase.core.findings import Finding, Key
from silcase.core.questions import Code, Outcome, Question
from silcase.sections.case import Answered, Case, unanswered
from silcase.sections.readings import AS_WRITTEN, Reading, UndecidableError, deciding

Asked = Mapping[Key, Sequence[tuple[Reading, Question]]]

_WORTH_A_WARNING = (Code.UNIT, Code.METHOD, Code.SHARED_DEVICE, Code.SCALE, Code.DEMAND_MODE)


def _outcome(case: Case, key: Key, reading: Reading) -> Outcome:
    try:
        results = case.results(key, case.overturning(key, reading) or reading)
    except (UndecidableError, LimitError) as error:
        return Outcome(case.results(key)[0].outcome.measure, None, f"the figure is unknown: {error}")
    return next((result for result in reversed(results) if not result.passed), results[-1]).outcome


def _in_words(case: Case, group: Reading) -> str:
    return " ".join(
        f"In {case.sections[each.section].noun} {each.name}, {case.doubts(each[:2])[each.code]}."
        for each in sorted(group)
    )


def _groups(points: Answered) -> dict[Reading, tuple[Code, str | None]]:
    """One question covers all points of a code that have the same answer."""
    kinds = dict.fromkeys((point.code, reason) for point, reason in points.items())
    return {frozenset(p for p, reason in points.items() if (p.code, reason) == kind): kind for kind in kinds}


def asked_of(case: Case, key: Key) -> Iterator[tuple[Reading, Question]]:
    """The item's questions, each with the points that it covers."""
    if not (points := case.points(key)) or not case.survives(key, AS_WRITTEN):
        return
    groups, still_open, survives = _groups(points), unanswered(points), partial(case.survives, key)
    asked = deciding([group for group in groups if group <= still_open], survives)
    answered = [group for group in deciding(list(groups), survives) if not group <= still_open]
    for group in (*asked, *answered):
        (code, reason), reading = groups[group], still_open | group
        worse, owners = _outcome(case, key, reading), {point[:2] for point in group}
        owner = owners.pop() if len(owners) == 1 else None
        with_others = worse != _outcome(case, key, group)
        yield group, Question(code, _in_words(case, group), worse, reason, reason is None, with_others, owner)


def questions_of(case: Case, keys: Iterable[Key], asked: Asked) -> dict[Key, tuple[Question, ...]]:
    """A question also stands on the item that has the open point, where it can be answered for all at once."""
    questions = {key: [question for _, question in asked.get(key, ())] for key in keys}
    for point in sorted({p for found in asked.values() for group, each in found if each.withholds for p in group}):
        owner, own = point[:2], frozenset([point])
        if owner in questions and not any(each.code == point.code and not each.accepted for each in questions[owner]):
            questions[owner].append(Question(point.code, _in_words(case, own), _outcome(case, owner, own)))
    return {key: tuple(found) for key, found in questions.items()}


def parts_in_doubt(case: Case, key: Key) -> frozenset[str]:
    """Nothing is asked of an item that fails, so the parts of it that are met are tried here."""
    met = frozenset(name for name, is_met in case.results(key)[0].parts.items() if is_met)
    if not met or not (worse := case.worse_results(key)):
        return met
    return frozenset(name for name in met if not all(each.is_complete and each.parts[name] for each in worse))


def harmless_doubts(case: Case, key: Key, questions: tuple[Question, ...]) -> Iterator[Finding]:
    """Warnings for the open points that look like mistakes even where no pass depends on them."""
    accepted, asked = case.items[key].accepted, {question.code for question in questions}
    for code, text in case.doubts(key).items():
        if code in _WORTH_A_WARNING and code not in asked and code not in accepted:
            yield Finding(code, "{point}", point=text)
    # An item with no open points of its own passes its answers on to those that use it.
    answers = accepted if case.sections[key[0]].rules else ()
    if stale := tuple(code for code in answers if code not in {point.code for point in case.points(key)}):
        yield Finding(
            "stale-answer", "`accepted` answers {codes:all}, which is no open point here: remove it", codes=stale
        )
