"""A part that is met as written is in doubt if any reading misses it."""

from types import SimpleNamespace

import pytest

from silcase.study.asking import parts_in_doubt


@pytest.mark.parametrize(("other_mode", "doubted"), [(True, set()), (False, {"societal"})])
def test_a_part_must_be_met_in_both_modes_of_its_protection(other_mode, doubted):
    results = [SimpleNamespace(is_complete=True, parts={"societal": met}) for met in (True, other_mode)]
    case = SimpleNamespace(results=lambda _: results, worse_results=lambda _: results)
    assert parts_in_doubt(case, ("hazards", "H")) == doubted
