import pytest
from hypothesis import given
from hypothesis import strategies as st

from silcase.hardware.model import Channel, Device, Maintenance, PartialTest, VotedGroup, Voting, parse_voting
from silcase.hardware.simplified import simplified_pfd, simplified_pfh
from tests.support import near

YEARLY = Maintenance(8760, 0, 0)


def like(voting, device, beta=0.0, beta_d=0.0):
    voting = parse_voting(voting)
    return VotedGroup(voting, (Channel((device,)),) * voting.channels, beta, beta_d)


@pytest.mark.parametrize(
    ("voting", "factor", "power"),
    [("1oo1", 1 / 2, 1), ("2oo2", 1, 1), ("1oo2", 1 / 3, 2), ("2oo3", 1, 2), ("1oo3", 1 / 4, 3), ("2oo4", 1, 3)],
)
def test_without_repair_and_common_cause_the_pfd_is_the_textbook_power_of_lambda_t(voting, factor, power):
    assert simplified_pfd(like(voting, Device("d", 1e-6, 0, YEARLY))).value == near(factor * 8.76e-3**power)


@pytest.mark.parametrize(("dc", "printed"), [(0, 6.0e-3), (0.6, 2.0e-3), (0.9, 4.4e-4)])
def test_an_imperfect_proof_test_gives_table_b9_of_iec_61508_6(dc, printed):
    device = Device("d", 5e-6 * (1 - dc), 5e-6 * dc, Maintenance(8760, 8, 8, 0.9, 87600))
    assert float(f"{simplified_pfd(like('1oo2', device, 0.1, 0.05)).value:.1e}") == printed


def test_the_pfh_of_2oo3_is_the_formula_value_in_omeiri_table_4():
    device = Device("d", 2e-6, 3e-6, Maintenance(4380, 8, 8))
    assert simplified_pfh(like("2oo3", device)).value == near(5.304e-8, 1e-3)


def test_a_partial_test_takes_its_share_out_of_the_proof_test():
    upkeep = Maintenance(17520, 8, 8, 0.9, 87600, PartialTest(2190, 0.6))
    expected = 2e-6 * (0.6 * 1095 + 0.3 * 8760 + 0.1 * 43800 + 8)
    assert simplified_pfd(like("1oo1", Device("d", 2e-6, 0, upkeep))).value == near(expected)


def test_unlike_channels_multiply_and_share_the_geometric_mean():
    channels = tuple(Channel((Device("d", rate, 0, YEARLY),)) for rate in (1e-6, 4e-6))
    expected = 0.98**2 * 4e-12 * 8760**2 / 3 + 0.02 * 2e-6 * 4380
    assert simplified_pfd(VotedGroup(Voting(1, 2), channels, 0.02)).value == near(expected)


def test_devices_in_series_add_each_with_its_own_interval():
    series = Channel((Device("a", 1e-6, 1e-6, Maintenance(1000, 8, 4)), Device("b", 3e-6, 0, YEARLY)))
    assert simplified_pfd(VotedGroup(Voting(1, 1), (series,))).value == near(1e-6 * 504 + 8e-6 + 3e-6 * 4380)


@given(st.integers(1, 6), st.integers(0, 4), st.floats(0, 0.2))
def test_equal_channels_with_different_names_give_the_like_result(needed, spare, beta):
    voting, upkeep = Voting(needed, needed + spare), Maintenance(8760, 8, 24)
    unlike = tuple(Channel((Device(str(index), 1e-6, 2e-6, upkeep),)) for index in range(voting.channels))
    for figure in (simplified_pfd, simplified_pfh):
        expected = figure(like(str(voting), Device("d", 1e-6, 2e-6, upkeep), beta, beta)).value
        assert figure(VotedGroup(voting, unlike, beta, beta)).value == near(expected)


def test_beta_never_lowers_a_group_without_redundancy():
    assert simplified_pfd(like("2oo2", Device("d", 1e-6, 0, YEARLY), 0.2)).value == near(8.76e-3)


def test_a_pfd_is_capped_at_one_with_a_warning():
    result = simplified_pfd(like("1oo64", Device("d", 1e9, 0, YEARLY)))
    assert result.value == 1
    assert "λDU·T" in result.warnings[0]
