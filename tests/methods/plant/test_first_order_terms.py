"""The sketch on which a test plan is searched, against the first-order formulas, today and at twice the interval."""

import pytest

from silcase.methods.hardware.model import Device, Maintenance, PartialTest, Voting
from silcase.methods.planning.sketch import OPERATIONS, Join, Term
from silcase.methods.plant.events import Event
from silcase.methods.plant.groups import Group
from silcase.methods.plant.nested import formula_of
from silcase.methods.plant.sketching import PlantSketch
from silcase.methods.trees.laws import Constant, Exponential
from silcase.methods.trees.periodic import Growing
from tests.support import near

T, RATE = 1000, 1e-6


def device(tag="A", shown=0.0, mrt=0.0, **keys):
    return Device("d", RATE, shown, Maintenance(T, 10.0, mrt, **keys), tag=tag)


def values(build):
    sketch = PlantSketch([T, T], {"A": 0, "B": 1})

    def value(number, interval):
        if isinstance(node := sketch.nodes[number], Join):
            return OPERATIONS[node.operation](value(node.left, interval), value(node.right, interval))
        return node.at(interval) if isinstance(node, Term) else node

    top = build(sketch)
    return [value(top, interval) for interval in (T, 2 * T)]


IMPERFECT = {"test_coverage": 0.9, "mission": 1e4, "partial_test": PartialTest(100, 0.5)}


@pytest.mark.parametrize(
    ("members", "beta", "figure"),
    [
        ([device(shown=2e-6, mrt=8)], 0, lambda t: RATE * (t / 2 + 8) + 2e-6 * 10),
        ([device("C", test_duration=2)], 0, lambda t: RATE * T / 2 + 2 / T),
        ([device(**IMPERFECT)], 0, lambda t: RATE * (0.5 * 100 + 0.4 * t + 0.1 * 1e4) / 2),
        ([device(test_duration=2)], 0, lambda t: RATE * t / 2 + 2 / t),
        ([device(), device("B")], 0.1, lambda t: 0.1 * RATE * t / 2 + (0.9 * RATE * t / 2) ** 2),
    ],
)
def test_a_group_follows_the_intervals_of_its_tags(members, beta, figure):
    group = Group(Voting(1, len(members)), tuple((each,) for each in members), beta)
    assert values(lambda sketch: sketch.chance(*formula_of(group))) == near([figure(T), figure(2 * T)])


@pytest.mark.parametrize(
    ("law", "chance"),
    [(Constant(0.1), 0.1), (Growing(0.2, 2, T), 0.2), (Exponential(RATE), RATE * 8760), (Exponential(1.0), 1)],
)
def test_another_event_counts_by_its_mean_or_for_one_year(law, chance):
    assert values(lambda sketch: sketch.chance(0, [Event(law, "given", ())])) == near([chance] * 2)


def test_a_device_hides_a_fault_for_half_its_interval_or_for_a_year_if_it_has_none():
    assert values(lambda sketch: sketch.hidden_time(device(mrt=8))) == [T / 2 + 8, T + 8]
    assert values(lambda sketch: sketch.hidden_time(Device("d", RATE), 2, 5)) == [5 + 2 * 8760] * 2


def test_a_figure_of_unknown_structure_grows_in_step_with_its_devices():
    assert values(lambda sketch: sketch.in_step(0.01, [device()])) == near([0.01, 0.02])
