"""What a subsystem says of a tag's maintenance, also where its own formula has no use for it."""

from dataclasses import replace

import pytest

from silcase.core.about import About
from silcase.methods.hardware.model import Device, Maintenance
from silcase.sections.devices.maintenance import DeviceType, compared_device, maintained
from silcase.sections.functions.upkeep_elsewhere import at_worst, worst_upkeeps

YEAR = 8760.0
SPLIT = Device("d", 1e-7, 1e-6, tag="A")
TOTAL = Device("d", 1e-6, tag="A", only_total_stated=True)


def kind(device, **keys):
    return DeviceType(device, keys, About())


@pytest.mark.parametrize(
    ("keys", "expected"),
    [
        ({"mrt": 5.0}, Maintenance(YEAR, 0, 5)),
        ({"mrt": 5.0, "diagnostic_interval": 2.0}, Maintenance(YEAR, 2, 5)),
        ({"test_coverage": 0.7}, Maintenance(YEAR, 0, 0, 0.7, 20 * YEAR)),
    ],
)
def test_each_key_that_an_unused_upkeep_leaves_out_is_at_its_best(keys, expected):
    assert maintained(kind(SPLIT, proof_test=YEAR), keys, needed=False).unused_upkeep == expected


def test_only_a_tag_keeps_an_unused_upkeep_and_only_if_its_subsystem_says_something():
    untagged = maintained(kind(replace(SPLIT, tag="")), {"mrt": 5.0}, needed=False)
    assert (untagged.unused_upkeep, maintained(kind(SPLIT), {}, needed=False).unused_upkeep) == (None, None)


def test_outside_a_comparison_no_cyclic_test_finds_a_total_rate():
    assert not maintained(kind(TOTAL, proof_test=YEAR, mttr=8.0), {}, needed=True).only_total_stated


@pytest.mark.parametrize(("keys", "mttr"), [({}, 8), ({"diagnostic_interval": 2.0}, 10)])
def test_the_mttr_of_a_compared_channel_includes_its_diagnostic_interval(keys, mttr):
    assert compared_device(kind(SPLIT, proof_test=YEAR, mttr=8.0), keys).maintenance == Maintenance(YEAR, mttr, 8)


@pytest.mark.parametrize(("device", "keys"), [(SPLIT, {"test_coverage": 1.0}), (TOTAL, {"test_duration": 8.0})])
def test_no_coverage_is_assumed_where_it_is_stated_or_the_tests_count_only_for_their_duration(device, keys):
    assert compared_device(kind(device, proof_test=YEAR), keys).maintenance.coverage_stated


def test_the_tests_of_a_total_rate_count_only_with_a_duration():
    assert compared_device(kind(TOTAL, proof_test=YEAR), {}).maintenance is None


def worst(*devices):
    return worst_upkeeps({"A": [(None, each) for each in devices]})


def test_the_worst_repair_waits_for_the_slowest_diagnostics_of_any_user():
    repaired = replace(SPLIT, maintenance=Maintenance(YEAR, 8, 8))
    assert worst(repaired, replace(SPLIT, diagnostic_interval=24.0))["A"].mttr == 8 + 24


@pytest.mark.parametrize("device", [TOTAL, replace(SPLIT, diagnostic_interval=2.0)])
def test_a_tag_whose_users_all_say_the_same_has_no_worse_upkeep(device):
    known = worst(device, device)
    assert at_worst(known, device) is device
    assert known["A"].mttr == 0
