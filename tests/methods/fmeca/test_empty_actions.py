import pytest

from silcase.methods.fmeca.model import Action, FailureMode


@pytest.mark.parametrize(("before", "after", "counts"), [(5, 4, True), (5, 5, False), (5, 6, False), (None, 4, True)])
def test_an_action_with_no_words_counts_only_if_it_lowers_a_rating_or_gives_a_new_one(before, after, counts):
    assert FailureMode("1", "sticks", occurrence=before, action=Action("none", after)).has_action is counts
