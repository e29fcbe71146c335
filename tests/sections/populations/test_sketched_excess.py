"""What a test plan takes for the greatest ratio of a population's figures to their limits."""

from types import SimpleNamespace

import pytest

from silcase.methods.planning.sketch import Sketch
from silcase.methods.risk.societal import LimitLine
from silcase.sections.populations.judged import SketchedBurden, sketched_excess
from tests.support import near


@pytest.mark.parametrize(
    ("line", "accidents", "excess"),
    [
        (None, [], 0.3),
        (LimitLine(1, 1e-3), [], 0.3),
        (LimitLine(1, 1e-6), [], 3),
        (LimitLine(1, 1e-3), [(10, 2e-4), (100, 1e-5)], (2e-4 + 1e-5) / 1e-4),
        (LimitLine(1, 1e-3), [(10, 2e-5), (100, 2e-5)], 2e-5 / 1e-5),
    ],
)
def test_the_risk_and_each_step_of_the_curve_meet_their_own_limits(line, accidents, excess):
    sketch = Sketch([])
    burden = SketchedBurden(sketch.constant(3e-6), [(people, sketch.constant(rate)) for people, rate in accidents])
    found = sketched_excess(SimpleNamespace(tolerable_risk=1e-5, societal=line), [burden], sketch)
    assert sketch.today[found] == near(excess)
