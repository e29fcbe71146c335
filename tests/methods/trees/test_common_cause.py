from math import comb

import pytest

from silcase import LimitError
from silcase.methods.trees.common_cause import expand, shares
from silcase.methods.trees.laws import Constant, Share
from silcase.methods.trees.model import CommonCause, Gate, Logic
from tests.support import near

ALPHA_TOTAL = 0.9 + 2 * 0.05 + 3 * 0.03 + 4 * 0.02


@pytest.mark.parametrize(
    ("model", "factors", "expected"),
    [
        ("beta", (0.1,), {1: 0.9, 4: 0.1}),
        ("mgl", (0.1, 0.3, 0.4), {1: 0.9, 2: 0.1 * 0.7 / 3, 3: 0.1 * 0.3 * 0.6 / 3, 4: 0.1 * 0.3 * 0.4}),
        ("mgl", (0.1,), {1: 0.9, 2: 0.1 / 3}),
        (
            "alpha",
            (0.9, 0.05, 0.03, 0.02),
            {1: 0.9 / ALPHA_TOTAL, 2: 2 / 3 * 0.05 / ALPHA_TOTAL, 3: 0.03 / ALPHA_TOTAL, 4: 4 * 0.02 / ALPHA_TOTAL},
        ),
    ],
)
def test_the_shares_of_four_members_are_the_formulas_of_mosleh_and_add_up_to_one(model, factors, expected):
    found = shares(CommonCause("pumps", tuple("abcd"), model, factors))
    assert found == near(expected)
    assert sum(comb(3, size - 1) * share for size, share in found.items()) == near(1)


def test_only_the_beta_model_takes_more_than_ten_members():
    assert shares(CommonCause("g", tuple("abcdefghijk"), "beta", (0.25,))) == {1: 0.75, 11: 0.25}
    assert shares(CommonCause("g", tuple("abcdefghij"), "mgl", (0.9,))) == near({1: 0.1, 2: 0.1})
    with pytest.raises(LimitError, match="10 members"):
        shares(CommonCause("g", tuple("abcdefghijk"), "mgl", (0.1,)))


def test_a_member_fails_on_its_own_or_with_the_other():
    a, b = Constant(0.1), Constant(0.2)
    logic = expand(Logic({}, {"a": a, "b": b}, common_causes=(CommonCause("g", ("a", "b"), "beta", (0.25,)),)))
    assert logic.gates == {"a": Gate("or", ("[a]", "[a, b]")), "b": Gate("or", ("[b]", "[a, b]"))}
    assert logic.events == {"[a]": Share(a, 0.75), "[b]": Share(b, 0.75), "[a, b]": Share(b, 0.25, common=True)}
    assert expand(logic) is logic


def test_a_name_that_is_taken_keeps_its_own_meaning():
    events, group = dict.fromkeys(("a", "b", "[a]"), Constant(0.1)), CommonCause("g", ("a", "b"), "beta", (0.25,))
    logic = expand(Logic({"[b]": Gate("or", ("a",))}, events, {"[a, b]": True}, (group,)))
    assert set(logic.events) == {"[a]", "[a]′", "[b]′", "[a, b]′"}
