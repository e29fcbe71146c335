"""Chances and shares that no test interval changes."""

import pytest

from silcase.methods.hardware.model import Device, Voting
from silcase.methods.plant.events import Event
from silcase.methods.plant.groups import Group
from silcase.methods.plant.sketching import PlantSketch
from silcase.methods.trees.laws import Constant
from silcase.methods.trees.periodic import Growing
from tests.support import near


@pytest.mark.parametrize("beta", [1.0, 1.5])
def test_a_common_cause_takes_at_most_all_the_failures_of_a_member(beta):
    assert Group(Voting(1, 2), ((Device("d", 1e-6),),) * 2, beta=beta).share_taking_all == 1


@pytest.mark.parametrize("law", [Constant(0.03), Growing(0.03, 2.0, 8760)])
def test_a_given_chance_enters_a_sketch_with_its_mean(law):
    sketch = PlantSketch([], {})
    node = sketch.chance(0, [Event(law, "given", ("relay",))])
    assert sketch.today[node] == near(0.03)
