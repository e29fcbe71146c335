"""A rate from the field, and what its margin may not earn."""

import math

from scipy.stats import chi2

from silcase.methods.hardware.field_data import FieldData
from silcase.methods.hardware.fmeda import Fmeda, PartMode
from tests.support import near


def test_a_rate_from_the_field_has_a_confidence_of_70_per_cent_by_default(check):
    text = """
    devices: {d: {lambda_du: {failures: 0, time: 1e6 h}}}
    functions: {F: {mode: continuous, subsystems: [{name: s, device: d}]}}
    """
    assert check(text)["functions"]["F"]["pfh"] == near(-math.log(0.3) / 1e6)


def test_the_margin_is_all_of_the_rate_beyond_what_was_seen():
    assert FieldData(3, 1e6, 0.7).unseen_share == near(1 - 6 / chi2.ppf(0.7, 8))


def test_an_fmeda_with_no_dangerous_mode_has_no_coverage():
    found = Fmeda((PartMode("K1", "open", 6e-8, "safe"),))
    assert (found.dc, found.sff, found.spfm) == (None, 1, None)
