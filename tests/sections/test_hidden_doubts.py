"""Which worse readings hide another point, and how many points are tried apart."""

import pytest

from silcase.core.questions import Code
from silcase.sections.readings import deciding, doubts_of

A, B, C, D = Code.UNIT, Code.RATES, Code.MISSION, Code.CREDIT


def rule(code, hides):
    """An item is the set of its open points."""
    return lambda item: (f"about {code}", item - {code, hides}) if code in item else None


@pytest.mark.parametrize(("hides", "hiding"), [({}, set()), ({A: B}, {A}), ({B: C}, {B}), ({A: B, C: D}, {A, C})])
def test_a_point_that_another_hides_is_still_found_and_the_other_is_known(hides, hiding):
    rules = {code: rule(code, hides.get(code)) for code in (A, B, C, D)}
    assert doubts_of(rules, {A, B, C, D}) == ({code: f"about {code}" for code in rules}, hiding)


@pytest.mark.parametrize(("count", "asked"), [(6, 1), (7, 7)])
def test_up_to_six_points_are_tried_apart_and_more_are_all_asked(count, asked):
    groups = [frozenset({number}) for number in range(count)]
    assert deciding(groups, lambda reading: 0 not in reading) == groups[:asked]
