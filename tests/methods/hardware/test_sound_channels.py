"""Groups with channels that never fail, and groups that are solved together with one that cannot be."""

import pytest

from silcase.core.errors import LimitError
from silcase.methods.hardware import chain
from silcase.methods.hardware.markov import group_figures
from silcase.methods.hardware.model import Channel, Device, Maintenance, VotedGroup, parse_voting
from tests.support import near

YEAR = 8760


def channel(lambda_du=0.0, lambda_dd=0.0, mttr=0.0):
    return Channel((Device("d", lambda_du, lambda_dd, Maintenance(YEAR, mttr, 0.0)),))


@pytest.mark.parametrize(
    ("failing", "on_detected", "on_demand", "expected"),
    [
        (channel(1e-8), "continue", True, 1e-8 * YEAR / 2),
        (channel(1e-8), "continue", False, 1e-8),
        (channel(0.0, 1e-8, 8.0), "continue", True, 1e-8 * 8 / 2),
        (channel(0.0, 1e-8, 8.0), "trip", False, 0.0),
    ],
)
def test_a_common_cause_spares_channels_that_cannot_fail_in_that_way(failing, on_detected, on_demand, expected):
    """With two sound channels, 3oo4 is 1oo2 of the others, and with β = 1 those fail as one. Either repair ends it."""
    channels = (failing,) * 2 + (channel(),) * 2
    group = VotedGroup(parse_voting("3oo4"), channels, 1.0, 1.0, on_detected, cause_in_worst=True)
    assert group_figures([group], on_demand)[0].value == near(expected, 1e-4)


def test_a_model_that_is_too_much_work_leaves_the_figures_of_the_others(monkeypatch):
    monkeypatch.setattr(chain, "_MOST_DENSE_STATES", 2)
    monkeypatch.setattr(chain, "_MOST_SPARSE_WORK", 0)
    single, pair = (VotedGroup(parse_voting(f"1oo{n}"), (channel(1e-8),) * n) for n in (1, 2))
    before, stopped, after = group_figures([single, pair, single], on_demand=True)
    assert isinstance(stopped, LimitError)
    assert before.value == after.value == near(1e-8 * YEAR / 2, 1e-4)
