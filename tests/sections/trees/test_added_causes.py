"""The common causes that a worse reading adds to a tree, by the tags or by the names of its events."""

from dataclasses import replace

import numpy as np
import pytest

from silcase.core.questions import Code
from silcase.methods.hardware.model import Device, Maintenance
from silcase.methods.trees import laws
from silcase.methods.trees.laws import Constant, Exponential
from silcase.methods.trees.model import CommonCause, FaultTree, Gate, Logic
from silcase.methods.trees.subsystem import TreeModel
from silcase.sections.trees.causes_by_name import causes_in, left_out, with_cause
from silcase.sections.trees.doubts import events_at_90_percent, with_cause_of_tags, worse_tree
from tests.support import near


def tagged(tag, rate=1e-6):
    return laws.Tested(Device("d", rate, 0, Maintenance(8760, 0, 0), tag=tag))


def tree(*channels, causes=None, **events):
    """All the channels must fail. Each is the letters of its events in series, which are their tags too."""
    gates = {f"channel {each}": Gate("or", tuple(each)) for each in channels}
    events = {name: tagged(name) for name in "".join(channels)} | events
    groups = tuple(CommonCause(names, tuple(names), "beta", (beta,)) for names, beta in (causes or {}).items())
    logic = Logic(gates | {"top": Gate("and", tuple(gates))}, events, common_causes=groups)
    return TreeModel("t", FaultTree(logic, "top"))


def causes(model):
    found = model.tree.logic.common_causes
    return {"".join(sorted(each.members)): (each.factors[0], each.in_series) for each in found}


def test_the_cause_of_tags_counts_for_each_member_of_the_longest_channel():
    assert causes(with_cause_of_tags(tree("abc", "d"), "abcd", 0.1)) == {"abcd": (0.1, 3)}
    assert causes(with_cause_of_tags(tree("a", "bcd"), "abcd", 0.1)) == {"abcd": (0.1, 3)}


def test_where_the_cut_sets_are_unknown_all_members_but_one_may_be_in_series(monkeypatch):
    monkeypatch.setattr("silcase.sections.trees.doubts.cut_set_partners", lambda *_: None)
    assert causes(with_cause_of_tags(tree("ab", "cd"), "abcd", 0.1)) == {"abcd": (0.1, 3)}


def test_the_members_of_an_added_cause_get_the_highest_rate():
    found = with_cause_of_tags(tree("a", "b", b=tagged("b", 5e-6)), "ab", 0.1)
    assert [law.failure_rate for law in found.tree.logic.events.values()] == [5e-6, 5e-6]


def test_a_cause_for_each_stage_covers_two_tags_only_if_the_lesser_beta_does():
    stages = tree("ab", "cd", causes={"ac": 0.05, "bd": 0.2})
    assert with_cause_of_tags(stages, "ad", 0.05) is None
    assert causes(with_cause_of_tags(stages, "ad", 0.1)) == {"abcd": (near(0.2), 2)}


def test_a_stage_does_not_cover_a_tag_that_is_in_no_group():
    assert causes(with_cause_of_tags(tree("ab", "cd", causes={"ac": 0.1}), "ad", 0.1)) == {"acd": (0.1, 2)}


def test_groups_that_each_strike_other_channels_do_not_cover_two_tags():
    apart = tree("a", "b", "c", "d", causes={"ab": 0.1, "cd": 0.1})
    assert causes(with_cause_of_tags(apart, "ad", 0.1)) == {"abcd": (0.1, 1)}


@pytest.mark.parametrize(
    ("b", "beta", "shares"), [(Constant(0.1), 0.2, [0.2]), (Constant(0.1), 0, []), (tagged("b"), 0.2, [])]
)
def test_a_cause_goes_by_name_only_if_it_has_a_share_and_none_of_its_members_has_a_tag(b, beta, shares):
    found = causes_in(tree("a", "b", causes={"ab": beta}, a=Constant(0.1), b=b))
    assert [each.share for each in found] == near(shares)


def test_a_tree_with_only_one_of_the_members_leaves_out_no_cause():
    model = tree("a", "b", a=Constant(0.1), b=Constant(0.1))
    assert (left_out(model, "ax", 0.1), left_out(model, "ab", 0.1)) == (None, (["a", "b"], 0.1))


@pytest.mark.parametrize(
    ("a", "b", "chance"),
    [(Constant(0.5), Constant(0.5), 0.2 * 0.5), (Exponential(1e-3, 0.1), Exponential(0.1, 0.1), 1 - 0.5**0.2)],
)
def test_an_added_cause_is_a_share_of_the_worst_members_rate_or_else_of_its_probability(a, b, chance):
    *_, cause = with_cause(tree("a", "b", a=a, b=b), "ab", 0.2).tree.logic.events.values()
    assert (cause.at(np.array([1e4]))[0], cause.common) == (near(chance), True)


def test_a_rate_is_raised_to_its_confidence_only_once():
    raised = events_at_90_percent(tree("a", a=Exponential(1e-6, to_90_percent=2)))
    assert events_at_90_percent(raised).tree.logic.events["a"].failure_rate == near(2e-6)


@pytest.mark.parametrize(("hours", "asks"), [(31 * 24, True), (31 * 24 + 1, False)])
def test_a_mission_of_up_to_a_month_may_be_a_time_to_run_after_a_demand(hours, asks):
    model = tree("a", a=Exponential(1e-6))
    model = replace(model, tree=replace(model.tree, mission_time=hours), mission_stated=True)
    assert bool(worse_tree(Code.MISSION, model)) is asks
