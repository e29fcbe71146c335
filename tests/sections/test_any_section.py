"""What holds for every section."""

from copy import copy

import silcase
from silcase.sections.functions.section import FUNCTIONS
from silcase.sections.trees.section import TREES


def test_a_section_equals_its_copy_and_no_other():
    assert [each == FUNCTIONS for each in (copy(FUNCTIONS), TREES)] == [True, False]


def test_a_result_that_only_informs_is_no_pass(load):
    assert silcase.assess(load("trees: {t: {gates: {g: {or: [a]}}, events: {a: {probability: 0.1}}}}")).passed is None
