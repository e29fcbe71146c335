"""How the worse readings of several open points combine."""

import pytest

from silcase.core.questions import Code
from silcase.sections.readings import Point, both, deciding, with_and_without


def doubled(number):
    return "doubled", 2 * number


def raised(number):
    return "raised", number + 1


def settled(number):
    return None


@pytest.mark.parametrize(
    ("first", "second", "worse"),
    [
        (doubled, raised, ("doubled; raised", 11)),
        (doubled, settled, ("doubled", 10)),
        (settled, raised, ("raised", 6)),
        (settled, settled, None),
    ],
)
def test_the_second_point_of_a_code_applies_on_top_of_the_first(first, second, worse):
    assert both(first, second)(5) == worse


def test_a_point_that_can_lower_a_figure_is_also_left_out_alone_and_with_its_like():
    unit, cause, restart = (Point("functions", "F", code) for code in (Code.UNIT, Code.COMMON_CAUSE, Code.RESTART))
    forms = [{unit, cause, restart}, {unit}, {unit, cause}, {unit, restart}]
    assert set(with_and_without(frozenset(forms[0]), lambda _: False)) == set(map(frozenset, forms))


def test_only_the_points_of_a_least_set_that_overturns_the_pass_decide():
    a, b, c, d = groups = [frozenset(name) for name in "abcd"]
    assert deciding(groups, lambda reading: not (reading >= d or reading >= a | c)) == [d, a, c]
    assert deciding(groups, lambda reading: reading != a | b | c | d) == groups
    assert deciding(groups, lambda reading: True) == []


def test_of_very_many_points_all_are_asked():
    groups = [frozenset([number]) for number in range(12)]
    assert deciding(groups, lambda reading: 0 not in reading) == groups
