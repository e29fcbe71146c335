"""Groups within groups against their closed forms. A channel in braces is a group of one, so the whole is nested."""

import json
import math

import numpy as np
import pytest

import silcase
from silcase.methods.hardware.model import Device, Maintenance, Voting
from silcase.methods.plant.averages import mean_chance
from silcase.methods.plant.cut_sets import likeliest_cut_sets
from silcase.methods.plant.groups import Group
from silcase.methods.plant.nested import formula_of
from tests.support import near

RATE, YEAR = 1e-8, 8760
X = RATE * YEAR
PAIR = "voting: 1oo2, beta: 0, channels: [a, {device: b}]"


@pytest.fixture
def solved(load):
    def function(part, mode="low demand", keys="", **devices):
        usual = {"lambda_du": "10 FIT", "lambda_s": "0 FIT", "mttr": "0 h", "proof_test": "1 year"}
        kinds = {name: usual | devices.get("every", {}) | devices.get(name, {}) for name in "abc"}
        text = f"""
        devices: {json.dumps(kinds)}
        equipment: {{A: {{device: a}}, B: {{device: b}}, C: {{device: c}}}}
        functions: {{F: {{{keys} mode: {mode}, subsystems: [{{name: s, {part}}}]}}}}
        """
        return silcase.assess(load(text)).functions["F"]

    return function


@pytest.mark.parametrize(("first", "second"), [(8760, 4380), (17520, 26280), (5110, 8760), (1000, 8760)])
def test_two_channels_meet_their_tests_together_as_their_common_divisor_says(solved, first, second):
    found = solved(PAIR, a={"proof_test": f"{first} h"}, b={"proof_test": f"{second} h"})
    exact = RATE**2 * (first * second / 4 + math.gcd(first, second) ** 2 / 12)
    assert found.pfd == near(exact, 4e-4 if second != 8760 or first != 1000 else 0.01)


def test_tests_that_never_fall_together_give_the_product_of_their_means(solved):
    found = solved(PAIR, a={"proof_test": "50000 h"}, b={"proof_test": "77777 h"})
    assert found.pfd == near(RATE**2 * 50_000 * 77_777 / 4, 5e-3)


def test_each_share_of_a_rate_ages_since_the_test_that_finds_it(solved):
    keys = {"test_coverage": 0.9, "mission": "10 years", "partial_test": {"interval": "3 months", "coverage": 0.6}}
    assert solved("channels: [{device: a}]", a=keys).pfd == near(X / 2 * (0.6 / 4 + 0.3 + 0.1 * 10), 2e-4)


def test_repairs_add_their_share_of_the_time(solved):
    keys = {"lambda_du": "1e-5 /h", "lambda_dd": "1e-3 /h", "mttr": "100 h", "mrt": "2000 h"}
    working = -math.expm1(-0.0876) / 0.0876 / (1 + 0.02 + 0.1)
    assert solved("channels: [{device: a}]", a=keys).pfd == near(1 - working, 1e-6)


def test_the_pfh_of_one_channel_is_its_rate_however_often_it_is_failed(solved):
    assert solved("channels: [{device: a}]", "high demand", a={"lambda_du": "1e-4 /h"}).pfh == near(1e-4, 1e-6)


@pytest.mark.parametrize(("on_detected", "both_detected"), [("trip", 0), ("continue", 1)])
def test_two_detected_failures_count_only_where_they_trip_nothing(solved, on_detected, both_detected):
    found = solved(f"{PAIR}, on_detected: {on_detected}", "high demand", every={"lambda_dd": "1e-6 /h", "mttr": "50 h"})
    hidden, shown = X / 2 + RATE * 50, 1e-6 * 50
    assert found.pfh == near(2 * (hidden * (RATE + 1e-6) + shown * (RATE + both_detected * 1e-6)), 1e-3)


@pytest.mark.parametrize(("second", "met"), [("10 FIT", X / 2 + X / 2), ("30 FIT", 3 * X + X)])
def test_a_channel_under_test_meets_a_like_one_at_its_mean_and_any_other_at_its_peak(solved, second, met):
    found = solved(PAIR, every={"test_duration": "10 h"}, b={"lambda_du": second})
    assert found.pfd == near(int(second[:2]) / 10 * X**2 / 3 + 10 / YEAR * met, 0.012)


@pytest.mark.parametrize(("second", "hours"), [("1 year", 30), ("6 months", 10 + 2 * 30)])
def test_devices_in_series_that_share_an_interval_are_out_together_for_the_longest_test(solved, second, hours):
    devices = {"a": {"test_duration": "10 h"}, "b": {"test_duration": "30 h", "proof_test": second}}
    found = solved("channels: [[a, b, {device: c}]]", every={"lambda_du": "1e-15 /h"}, **devices)
    assert found.pfd == near(hours / YEAR, 1e-6)


def test_a_tag_in_two_channels_is_out_only_once(solved):
    found = solved("voting: 1oo2, beta: 0, channels: [A, {device: A}]", a={"test_duration": "10 h"})
    assert found.pfd == near(X / 2 + 10 / YEAR, 1e-3)


def test_only_direct_members_give_up_the_share_of_the_common_cause(solved):
    found = solved(PAIR.replace("beta: 0", "beta: 1 %"), every={"lambda_du": "1e-6 /h", "proof_test": "1000 h"})
    assert found.pfd == near(0.01 * 1e-3 / 2 + 0.99 * 1e-6 / 3, 1e-4)


def test_members_of_a_group_keep_one_less_beta_of_each_kind_of_rate(solved):
    """The common cause acts for the time of the channels. Twins of rates this high show the rest."""
    part = "channels: [{voting: 1oo2, device: a, beta: 0, beta_d: 20 %}]"
    found = solved(part, a={"lambda_du": "0 FIT", "lambda_dd": "1e-2 /h", "mttr": "100 h"})
    common, own = 0.2 / 1.2, 0.8 / 1.8
    assert found.pfd == near(common + (1 - common) * own**2)


@pytest.mark.parametrize(
    ("slow", "hours"),
    [
        ({"proof_test": "3 years"}, 1.5 * YEAR),
        ({"mrt": "1000 h", "proof_test": "7300 h"}, 4650),
        ({"mrt": "700 h", "proof_test": "7300 h"}, 4380),
    ],
)
@pytest.mark.parametrize("rates", [("1 FIT", "4 FIT"), ("4 FIT", "1 FIT")])
def test_a_common_cause_has_the_geometric_mean_and_lasts_as_in_the_slowest_channel(solved, slow, hours, rates):
    found = solved(PAIR.replace("beta: 0", "beta: 50 %"), a={"lambda_du": rates[0]}, b={"lambda_du": rates[1], **slow})
    assert found.pfd == near(0.5 * 2e-9 * hours, 1e-3)


def test_a_detected_common_cause_lasts_for_the_longest_repair(solved):
    devices = {
        "a": {"lambda_dd": "40 FIT", "mttr": "10 h"},
        "b": {"lambda_dd": "10 FIT", "mttr": "30 h", "proof_test": "1 h"},
    }
    found = solved(PAIR + ", beta_d: 50 %", every={"lambda_du": "0 FIT", "mrt": "0 h"}, **devices)
    assert found.pfd == near(0.5 * 20e-9 * 30, 1e-4)


def test_the_devices_of_a_channel_weigh_in_its_time_by_their_rates(solved):
    """The first channel is failed for (9·1 + 1·6)/10 = 1.5 years/2, and so the second is the slower."""
    devices = {
        "a": {"lambda_du": "9 FIT"},
        "c": {"lambda_du": "1 FIT", "proof_test": "6 years"},
        "b": {"proof_test": "2 years"},
    }
    assert solved("voting: 1oo2, beta: 50 %, channels: [[a, c], {device: b}]", **devices).pfd == near(0.5 * X, 1e-3)


@pytest.mark.parametrize(("first", "second"), [("1 FIT", "4 FIT"), ("4 FIT", "1 FIT")])
def test_a_tag_that_also_serves_alone_keeps_at_least_its_whole_rate(solved, first, second):
    """The common cause is 1 FIT. The tag gives up no more than that, nor more than half of its own."""
    part = "channels: [[A, {voting: 1oo2, beta: 50 %, channels: [A, B]}]]"
    found = solved(part, a={"lambda_du": first}, b={"lambda_du": second})
    assert found.pfd == near({"1 FIT": 1.5e-9, "4 FIT": 4e-9}[first] * YEAR / 2, 1e-4)


@pytest.mark.parametrize("betas", [(10, 40), (40, 10)])
def test_two_groups_of_the_same_tags_have_the_worse_cause_once(solved, betas):
    groups = ", ".join(f"{{voting: 1oo2, beta: {each} %, channels: [A, B]}}" for each in betas)
    assert solved(f"channels: [[{groups}]]").pfd == near(0.4 * X / 2, 1e-3)


def test_the_cause_of_a_group_with_no_redundancy_counts_only_where_its_tags_serve_again(solved):
    both = "{voting: 2oo2, beta: 40 %, channels: [A, B]}"
    assert solved(f"channels: [{both}]").pfd == near(X, 1e-3)
    assert solved(f"voting: 1oo2, beta: 0, channels: [[{both}], C]").pfd == near(2 * X**2 / 3, 1e-3)
    again = f"voting: 1oo3, beta: 0, channels: [{both}, A, B]"
    assert solved(again).pfd == near(0.4 * X / 2, 1e-3)


def test_a_failed_switchover_adds_to_a_nested_1oo2d(solved):
    part, keys = (
        PAIR.replace("1oo2", "1oo2D") + ", switchover: 90 %",
        {"lambda_du": "0 FIT", "lambda_dd": "10 FIT", "mttr": "8 h"},
    )
    assert solved(part, "high demand", every=keys).pfh == near(2 * 0.1 * RATE, 1e-4)
    assert solved(part, every=keys).pfd == near(2 * 0.1 * RATE * 8, 1e-4)
    found = solved(PAIR.replace("1oo2", "1oo2D"), "high demand", "target: 1e-10 /h,", every=keys)
    assert [(each.code, each.worse.value) for each in found.questions] == [("switchover", near(2 * 0.02 * RATE, 1e-4))]


@pytest.mark.parametrize(
    ("part", "rate"),
    [
        (PAIR, 2e-6),
        (PAIR + ", on_detected: trip", 2 * 3e-6),
        (PAIR.replace("1oo2", "2oo2"), 2 * 1e-6**2 * 10),
        (PAIR.replace("1oo2", "1oo2D") + ", switchover: 1", 2 * 1e-6**2 * 10),
        ("voting: 2oo3, beta: 0, channels: [a, b, {device: c}]", 6 * 1e-6**2 * 10),
        ("voting: 2oo3, beta: 10 %, channels: [a, b, {device: c}]", 1e-7),
    ],
)
def test_a_nested_group_trips_when_as_many_channels_do_as_it_needs(solved, part, rate):
    keys = {"lambda_s": "1e-6 /h", "lambda_dd": "2e-6 /h", "mttr": "10 h", "test_duration": "50 h"}
    assert solved(part, every=keys).spurious_rate == near(rate, 1e-3)


def test_one_device_with_no_safe_rate_leaves_spurious_trips_unknown(solved):
    assert solved(PAIR, b={"lambda_s": None}).spurious_rate is None
    assert solved(PAIR, b={"lambda_s": "1 FIT"}).spurious_rate == near(1e-9, 1e-6)


def test_a_nested_group_responds_in_the_time_of_its_slowest_channel(solved):
    part = "voting: 1oo2, beta: 0, channels: [[a, {voting: 2oo2, channels: [a, b]}], c]"
    times = {name: {"response_time": f"{hours} h"} for name, hours in zip("abc", (2, 3, 4), strict=True)}
    assert solved(part, **times).response_time == 5
    assert solved(part, **times | {"c": {}}).function.response_times == (5, False)
    assert solved(part + ", response_time: 4 h", **times | {"a": {}, "c": {}}).response_time == 4


@pytest.mark.parametrize(("voting", "worst"), [("2oo3", 2e-8), ("3oo4", 2e-8), ("1oo3", None), ("3oo3", None)])
def test_the_weakest_channels_of_a_nested_vote_may_have_the_common_cause(solved, voting, worst):
    others = ", c, C" if voting == "3oo4" else ", c"
    part = f"voting: {voting}, beta: 50 %, channels: [a, {{device: b}}{others}]"
    devices = {"every": {"lambda_s": None}, "b": {"lambda_du": "40 FIT"}, "c": {"lambda_du": "1 FIT"}}
    target = f"target: {solved(part, **devices).pfd * 1.001:.6e},"
    asked = {each.code: each.worse.value for each in solved(part, keys=target, **devices).questions}
    assert asked.get("common-cause") == (worst and near(0.5 * worst * YEAR / 2, 5e-3))


def test_the_likeliest_cut_sets_are_minimal_and_come_in_the_order_of_their_figures():
    a, b, c = (
        Device(tag, rate, 0, Maintenance(YEAR, 0, 0), tag=tag)
        for tag, rate in zip("abc", (1e-8, 2e-8, 4e-8), strict=True)
    )
    formula, events = formula_of(Group(Voting(2, 3), ((a,), (b,), (c,))))
    found = likeliest_cut_sets(formula, events, mean_chance, 2)
    assert [({each.device.tag for each in cut.events}, cut.figure) for cut in found] == [
        ({"b", "c"}, near(8 * X**2 / 3, 1e-3)),
        ({"a", "c"}, near(4 * X**2 / 3, 1e-3)),
    ]
    formula, events = formula_of(Group(Voting(1, 2), ((a, b), (b, c))))
    assert [len(cut.events) for cut in likeliest_cut_sets(formula, events, mean_chance, 9)] == [1, 2]


def test_a_test_takes_out_only_a_channel_that_still_works(solved):
    found = solved("channels: [{device: a}]", a={"lambda_du": "1e-4 /h", "test_duration": "876 h"})
    assert found.pfd == near(1 + 0.9 * math.expm1(-0.876) / 0.876, 1e-6)


def test_like_channels_with_a_common_cause_still_take_turns(solved):
    group = "channels: [{voting: 1oo2, device: a, beta: 1 %}]"
    found = solved(group, a={"test_duration": "876 h"})
    assert found.pfd == near(0.01 * X / 2 + 2 * 0.1 * 0.99 * X / 2, 1e-3)


def test_a_tag_in_two_groups_gives_up_only_the_lesser_share_of_its_rate(solved):
    groups = ", ".join(f"{{voting: 1oo2, beta: {each} %, channels: [A, B]}}" for each in (10, 40))
    found = solved(f"channels: [[{groups}]]", every={"lambda_du": "1e-4 /h"})
    times = (np.arange(2000) + 0.5) / 2000 * 0.876
    assert found.pfd == near(1 - np.mean(np.exp(-0.4 * times) * (1 - np.expm1(-0.9 * times) ** 2)), 1e-6)


def test_a_device_with_no_response_time_adds_none(solved):
    assert solved(PAIR, a={"response_time": "0.5 h"}).function.response_times == (0.5, False)


def test_a_nested_vote_whose_channels_differ_only_in_detected_failures_has_weakest_channels(solved):
    devices = {"every": {"lambda_s": None, "lambda_dd": "1e-6 /h", "mttr": "100 h"}, "c": {"lambda_dd": "0 FIT"}}
    found = solved("voting: 2oo3, beta: 50 %, channels: [a, {device: b}, c]", keys="target: 3e-5,", **devices)
    assert [each.worse.value for each in found.questions] == [near(0.5 * (X / 2 + RATE * 100 + 1e-4), 2e-3)]
