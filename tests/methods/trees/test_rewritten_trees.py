"""Trees that are joined, or freed of the events that could keep their top event away."""

from silcase.methods.trees.joint import conjunction
from silcase.methods.trees.laws import Constant, Exponential, Share
from silcase.methods.trees.model import FaultTree, Gate, Logic
from silcase.methods.trees.negation import prevented_by_none
from silcase.methods.trees.subsystem import TreeModel
from tests.methods.trees.test_subsystem import every


def test_an_xor_above_such_an_event_becomes_an_or_and_an_and_stays():
    gates = {"top": Gate("and", ("one", "c")), "one": Gate("xor", ("a", "b"))}
    found = prevented_by_none(Logic(gates, {}), ["a"]).gates
    assert (found["one"], found["top"]) == (Gate("or", ("a", "b")), gates["top"])


def test_events_of_one_name_that_are_different_shares_of_a_law_stay_apart():
    laws = [Share(Exponential(1e-6), share) for share in (0.2, 0.5)]
    trees = [FaultTree(Logic({"top": Gate("or", ("a",))}, {"a": law}), "top") for law in laws]
    assert list(conjunction(trees).logic.events.values()) == laws


def test_a_constant_in_series_is_no_common_cause_of_a_tested_event_and_another_constant():
    gates = {"top": Gate("or", ("both", "q")), "both": Gate("and", ("a", "p"))}
    events = {"a": every(8760), "p": Constant(0.1), "q": Constant(0.01)}
    assert TreeModel("t", FaultTree(Logic(gates, events), "top")).fixed_causes == {}
