"""A study that is sent to another process holds copies of the sections."""

from copy import copy

from silcase.sections.functions.section import FUNCTIONS
from silcase.sections.trees.section import TREES


def test_a_section_equals_its_copy_and_no_other():
    assert [each == FUNCTIONS for each in (copy(FUNCTIONS), TREES)] == [True, False]
