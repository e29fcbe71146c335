"""A high-demand protection stays failed until its test, or until a demand comes while somebody is there."""

import math

import pytest

import silcase

FAILURES, DEMANDS = 1e-7 * 8760, 20


def assessed(limit, presence, **keys):
    trip = {"mode": "high demand", "subsystems": [{"name": "level", "pfh": "1e-7 /h", "proof_test": "1 year"}]}
    threat = {"name": "tank fills", "rate": f"{DEMANDS} /year", "presence": presence, "fatality": 0.01}
    hazard = {"environment": {"tolerable_frequency": f"{limit} /year"}, "threats": [threat], **keys}
    study = {"functions": {"trip": trip}, "hazards": {"H": {**hazard, "protection": {"function": "trip"}}}}
    return silcase.assess(silcase.load(study))


def spills(presence):
    """δ times the mean of the chance that it is failed, F·(1 − exp(−pδt))/(pδ), over the year between tests."""
    seen = presence * DEMANDS
    return DEMANDS * FAILURES * ((1 + math.expm1(-seen) / seen) / seen if seen else 0.5)


@pytest.mark.parametrize("presence", [0, 0.02, 0.5])
def test_each_unnoticed_demand_harms_the_environment_again(presence):
    found = assessed(0.99 * spills(presence), presence)
    assert found.hazards["H"].passed is None
    assert found.functions["trip"].passed is None
    assert assessed(1.01 * spills(presence), presence).passed is True


def test_an_answer_says_how_the_first_spill_is_noticed():
    assert assessed(FAILURES, 0.02, accepted={"unnoticed-demand": "The bund has a leak alarm."}).passed is True


def test_the_user_is_not_told_to_move_presence_to_where_it_would_multiply_occupancy():
    found = silcase.to_json(assessed(FAILURES, 0.02))["hazards"]["H"]
    assert [each["code"] for each in found["questions"]] == ["unnoticed-demand"]
    assert "condition" not in str(found["questions"])
