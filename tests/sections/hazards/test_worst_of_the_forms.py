"""Where a hazard is worked out in several ways, the worst of them counts."""

from types import SimpleNamespace

import pytest

from silcase.sections.hazards.section import HAZARDS
from tests.sections.hazards.paths import X, study, threat, trip
from tests.support import near


def test_a_layer_that_the_cause_fails_leaves_the_others_tested_together(readings):
    _, asked = readings(threat("FGJ", name="d fails"), F=trip("d"), G=trip("XV-1"), J=trip("XV-2"))
    assert asked == {"shared-device": near(0.1 * X**2 / 3, 5e-3)}


def test_an_item_in_two_layers_is_tested_together_with_a_third_and_the_protection(readings):
    """As written three layers give X³/4. Two items beside a third sawtooth give X²/2, and the bound is 16/15 of it."""
    functions = {"F": trip("d"), "G": trip("d"), "J": trip("XV-1"), "P": trip("XV-2", keys="mode: high demand")}
    risk, asked = readings(threat("FGJ"), keys="protection: {function: P},", **functions)
    assert 2 / X <= max(asked.values()) / risk <= 1.08 * 2 / X


@pytest.mark.parametrize(("rate", "codes"), [(9, []), (11, ["demand-mode"])])
def test_the_common_cause_of_a_named_item_lets_its_share_of_demands_through(check, rate, codes):
    """In 10 % of the failures of d, e has failed too, and with it both barriers."""
    functions = {
        "F": trip("voting: 1oo2, beta: 10 %, channels: [d, e]"),
        "G": trip("e"),
        "P": trip("name: last, pfd: 5e-3, pfh: 2e-6 /h", keys="mode: low demand, target: SIL 2"),
    }
    cause = threat("FG", name="d fails", rate=f"{rate} /year")
    found = check(study(cause, keys="protection: {function: P}, tolerable_risk: 1 /year,", **functions))
    assert [each["code"] for each in found["functions"]["P"]["questions"] if each["code"] == "demand-mode"] == codes


def test_a_population_bears_the_worse_of_both_modes_in_each_figure(monkeypatch):
    low = SimpleNamespace(risk=3, accidents=[(10, 1)], fatal_accidents=4, complete=True)
    high = SimpleNamespace(risk=2, accidents=[(10, 5)], fatal_accidents=6, complete=False)
    monkeypatch.setattr(type(HAZARDS), "judged", lambda *_: [low, high])
    assert HAZARDS.burden(None) == (3, [(10, 5)], 6, False)
