"""Figures under no header are harmless only as the running numbers of the first column."""

import pytest

from silcase.formats.tables.strays import _is_harmless
from silcase.formats.tables.table import Column


@pytest.mark.parametrize(("index", "titles", "harmless"), [(0, (), True), (1, (), False), (0, ("Extra",), False)])
def test_only_the_first_column_needs_no_header(index, titles, harmless):
    assert _is_harmless(Column(index, titles)) is harmless
