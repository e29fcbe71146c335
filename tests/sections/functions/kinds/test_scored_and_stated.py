"""A β from scores in a vote, and the fault tolerance of a supplier's single channel."""

import pytest

from silcase.core.units import Doubted
from silcase.methods.hardware.model import parse_voting
from silcase.sections.functions.kinds.voted.beta import Betas
from tests.support import near


@pytest.mark.parametrize(
    ("voting", "worse"), [("1oo2", None), ("1oo3", None), ("2oo3", 0.075), ("3oo4", 0.0875), ("2oo6", None)]
)
def test_a_beta_from_scores_is_doubted_where_the_factor_for_the_vote_would_raise_it(voting, worse):
    """The factors are those of IEC 61508-6 table D.5."""
    beta = Betas(0.05, 0.02, may_lack_factor=True).at(parse_voting(voting))["beta"]
    assert (beta, beta.worse if isinstance(beta, Doubted) else None) == (0.05, worse and near(worse))
    assert not isinstance(Betas(0.05, 0.02).at(parse_voting(voting))["beta"], Doubted)


@pytest.mark.parametrize(("hft", "level"), [("", 2), ("hft: 1,", 3)])
def test_one_channel_of_a_supplier_tolerates_no_fault_unless_that_is_stated(check, hft, level):
    part = f"{{name: s, voting: 1oo1, {hft} pfd: 1e-5, type: A, sff: 70 %}}"
    found = check(f"functions: {{F: {{mode: low demand, subsystems: [{part}]}}}}")["functions"]["F"]
    assert found["sil_by"]["architecture"] == level
