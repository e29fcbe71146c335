import math
from dataclasses import replace

import pytest

from silcase import LimitError
from silcase.hardware import chain
from silcase.hardware.markov import chain_of, markov_figure
from silcase.hardware.model import Channel, Device, Maintenance, MarkovGraph, PartialTest, VotedGroup, parse_voting
from tests.hardware.simulation import simulate
from tests.support import near

PLAIN = Device("plain", 1e-3, 2e-3, Maintenance(400, 30, 20))
SLOW = Device("slow", 5e-4, 1e-3, Maintenance(600, 50, 50))
STROKED = Device("stroked", 1e-3, 1e-3, Maintenance(400, 30, 20, 0.8, 1600, PartialTest(100, 0.5)))


def group(voting, *devices, **options):
    voting = parse_voting(voting)
    channels = tuple(Channel((device,)) for device in devices)
    return VotedGroup(voting, channels * (voting.channels // len(channels)), **options)


def perfect(rate, interval=8760):
    return Device("d", rate, 0, Maintenance(interval, 0, 0))


@pytest.mark.parametrize(
    "model",
    [
        group("1oo2", PLAIN, beta=0.1, beta_d=0.05),
        group("2oo2", PLAIN, on_detected="trip"),
        group("2oo3", PLAIN, beta=0.1, beta_d=0.2, on_detected="trip"),
        group("6oo8", PLAIN, beta=0.05),
        group("1oo2", PLAIN, SLOW, beta=0.1, beta_d=0.1),
        group("2oo3", STROKED, beta=0.2, beta_d=0.1),
        group("2oo3", PLAIN, beta=0.1, staggered=True),
    ],
    ids=lambda model: str(model.voting),
)
def test_an_event_by_event_simulation_agrees(model):
    pfd, pfh = simulate(model, hours=2.4e7 / model.voting.channels, seed=1)
    assert markov_figure(model, True).value == near(pfd, 0.035)
    assert markov_figure(model, False).value == near(pfh, 0.035)


@pytest.mark.parametrize("channels", range(1, 9))
def test_tiny_figures_keep_their_digits(channels):
    # The mean of (1 − e^(−λt))^N, to second order in λT.
    x = 1e-9 * 8760
    expected = x**channels * (1 / (channels + 1) - channels * x / (2 * (channels + 2)))
    assert markov_figure(group(f"1oo{channels}", perfect(1e-9)), True).value == near(expected, 1e-7)


def test_a_stiff_model_keeps_its_digits():
    device = Device("d", 0, 1e-3, Maintenance(87600, 1 / 3600, 0))
    assert markov_figure(group("1oo2", device), True).value == near((1e-3 / (1e-3 + 3600)) ** 2, 1e-7)


def test_staggering_two_channels_gives_five_eighths():
    assert markov_figure(group("1oo2", perfect(1e-9), staggered=True), True).value == near(5 / 24 * 8.76e-6**2, 1e-4)


@pytest.mark.parametrize(("dc", "printed"), [(0.6, 1.299e-7), (0.99, 3.295e-9)])
def test_the_pfh_of_2oo3_is_the_markov_value_in_omeiri_table_4(dc, printed):
    device = Device("d", 5e-6 * (1 - dc), 5e-6 * dc, Maintenance(4380, 8, 8))
    assert markov_figure(group("2oo3", device, on_detected="trip"), False).value == near(printed, 0.02)


def test_a_failure_that_is_repaired_at_once_still_counts_in_a_pfh():
    device = Device("d", 0, 1e-6, Maintenance(8760, 0, 0))
    assert markov_figure(group("1oo1", device), False).value == near(1e-6)


def test_the_sparse_solver_agrees_with_the_dense_one(monkeypatch):
    model = chain_of(group("2oo3", STROKED, beta=0.1))
    dense = chain.mean_figure(model, True)
    monkeypatch.setattr(chain, "_MOST_DENSE_STATES", 0)
    assert chain.mean_figure(model, True) == near(dense, 1e-8)


def test_intervals_with_no_common_multiple_are_rounded_up():
    result = markov_figure(group("2oo2", perfect(1e-7), perfect(1e-7, 8761.234567)), True)
    assert 1 <= result.value / (1e-7 * (8760 + 8761.234567) / 2) < 1.01
    assert "rounded up" in result.assumptions[-1]


def test_a_model_past_the_limit_is_refused():
    with pytest.raises(LimitError, match="states"):
        markov_figure(group("1oo12", STROKED, staggered=True), True)


def test_a_graph_gives_the_closed_forms_of_a_tested_and_of_a_repaired_unit():
    tested = MarkovGraph(("up", "down"), (("up", "down", 1e-4),), frozenset({"down"}), (("down", "up"),), 8760)
    assert markov_figure(tested, True).value == near(1 - (1 - math.exp(-0.876)) / 0.876)
    repaired = replace(tested, transitions=(("up", "down", 1e-7), ("down", "up", 1e-6)), restores=(), proof_test=None)
    assert markov_figure(repaired, True).value == near(1 / 11, 1e-6)
    # It fails at λ·10/11, and is available for 10/11 of the time.
    assert markov_figure(repaired, False).value == near(1e-7, 1e-6)
