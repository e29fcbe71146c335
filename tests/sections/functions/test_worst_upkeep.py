"""Each user of a tag gets the worst of what any of them says, and nothing that none of them says."""

import pytest

from silcase.methods.hardware.model import Device, Maintenance, PartialTest
from silcase.sections.functions.upkeep_elsewhere import at_worst, worst_upkeeps

YEAR = 8760
UPKEEP = {"proof_test": YEAR, "mttr": 8, "mrt": 8}
UNTESTED = {"maintenance": None}
IMPERFECT = {"test_coverage": 0.9, "mission": 10 * YEAR}
PARTIAL = {"partial_test": PartialTest(730, 0.99)}


def device(keys):
    upkeep = {key: value for key, value in keys.items() if key in Maintenance.__dataclass_fields__}
    fields = {"lambda_dd": 1e-6, "maintenance": Maintenance(**UPKEEP | upkeep)}
    return Device("d", 1e-6, tag="A", **fields | {key: value for key, value in keys.items() if key not in upkeep})


@pytest.mark.parametrize(
    ("own", "others", "worse"),
    [
        ({}, [{}], None),
        (PARTIAL, [PARTIAL], None),
        (IMPERFECT, [IMPERFECT], None),
        ({}, [{"mttr": 24}], {"mttr": 24}),
        ({}, [{"proof_test": 10 * YEAR, "test_duration": 4}], {"test_duration": 4}),
        ({}, [IMPERFECT], IMPERFECT),
        (IMPERFECT, [{"mission": 20 * YEAR}], {"mission": 20 * YEAR}),
        ({"mission": 10 * YEAR}, [{"mission": 20 * YEAR}], None),
        ({"mission": 20 * YEAR}, [IMPERFECT], {"test_coverage": 0.9}),
        (IMPERFECT, [UNTESTED | {"in_service": 20 * YEAR}], {"mission": 20 * YEAR}),
        ({"useful_life": 5 * YEAR}, [{"mission": 6 * YEAR}], {"mission": 6 * YEAR}),
        ({"useful_life": 5 * YEAR}, [{}], None),
        ({}, [{"diagnostic_interval": 0.5, "mttr": 8.5}], {"diagnostic_interval": 0.5, "mttr": 8.5}),
        ({"diagnostic_interval": 2}, [{"diagnostic_interval": 2}], None),
        ({"lambda_dd": 0.0}, [{"diagnostic_interval": 2, "mttr": 10}], {"mttr": 10}),
        (UNTESTED, [{"mission": 6 * YEAR}], None),
        (UNTESTED | {"useful_life": 5 * YEAR}, [{"mission": 6 * YEAR}], {"in_service": 6 * YEAR}),
        (UNTESTED | {"useful_life": 5 * YEAR, "in_service": 6 * YEAR}, [{"mission": 6 * YEAR}], None),
    ],
    ids=str,
)
def test_a_user_changes_only_in_what_another_states_to_be_worse(own, others, worse):
    written = device(own)
    found = at_worst(worst_upkeeps({"A": [(None, each) for each in (written, *map(device, others))]}), written)
    expected = device(own | (worse or {}))
    assert (found, found.in_service, found is written) == (expected, expected.in_service, not worse)


def test_an_untested_user_gets_the_tests_that_keep_the_tag_out_longest():
    users = [device(each) for each in (UNTESTED, {"test_duration": 1}, {"proof_test": 730, "test_duration": 1})]
    found = at_worst(worst_upkeeps({"A": [(None, each) for each in users]}), users[0]).maintenance
    assert (found.proof_test, found.outage) == (730, pytest.approx(1 / 730 + 1 / YEAR))


def test_a_rare_but_long_test_keeps_its_length_beside_short_ones():
    users = [device(each) for each in ({"proof_test": 730}, {"test_duration": 24})]
    assert at_worst(worst_upkeeps({"A": [(None, each) for each in users]}), users[0]).upkeep.test_duration == 24
