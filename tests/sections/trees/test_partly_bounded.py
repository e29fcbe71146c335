"""One tree that has only bounds is not hidden by others that are exact."""

from types import SimpleNamespace

import pytest

from silcase.sections.trees.solving import SolvedTrees


@pytest.mark.parametrize("is_exact", [True, False])
def test_lower_bounds_are_tried_unless_every_tree_is_exact(is_exact):
    trees = SolvedTrees(SimpleNamespace(tell=None, settings=SimpleNamespace(limits=None)))
    for name, exact in (("small", True), ("large", is_exact)):
        trees._diagrams[name] = SimpleNamespace(is_exact=exact, has_bounded_averages=False)
    assert (trees.at_lower_bounds() is None) is is_exact
