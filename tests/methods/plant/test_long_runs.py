"""Tests that fall together only after a thousand years and more. Times are in months."""

import pytest

from tests.methods.plant.test_drifting_tests import figure, means


@pytest.mark.parametrize(("first", "second"), [(130, 157), (200, 157), (300, 119)])
def test_the_figure_is_within_a_fifth_of_a_percent_of_the_long_run_or_above_it(first, second):
    assert figure(first, second) > 0.998 * means(first, second, first * second)[first * second]
