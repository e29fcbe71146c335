"""Times, rates and shares that must survive when a function is read in another way."""

import silcase
from silcase.core.questions import Code
from silcase.methods.hardware.model import Device, Maintenance
from silcase.methods.trees import laws
from silcase.methods.trees.model import CommonCause, Gate, Logic
from silcase.schema.doubted import with_worse_numbers
from silcase.sections.functions.tree_builder import tagged_groups
from silcase.sections.functions.upkeep_elsewhere import worst_upkeeps
from tests.support import near


def assessed(device, part, **keys):
    function = {"subsystems": [{"name": "s", "device": "d", **part}], **keys}
    devices = {"d": device | {"mttr": "0 h", "proof_test": "1 year"}}
    return silcase.assess(silcase.load({"devices": devices, "functions": {"F": function}})).functions["F"]


def test_the_greatest_doubted_rate_counts_as_undetected_if_the_rates_contradict_per_hour():
    device = {"lambda_d": "100 FIT", "lambda_dd": "2e-6 FIT", "lambda_s": "3e-7 FIT"}
    (read,) = assessed(device, {}, mode="low demand").function.subsystems[0].devices
    assert with_worse_numbers(read.lambda_du, Code.UNIT) == near(1e-7 + 2e-6, 1e-6)


def test_the_onsets_of_tests_leave_the_response_time_as_it_is():
    device = {"lambda_du": "100 FIT", "test_duration": "8 h"}
    found = assessed(device, {"voting": "1oo2", "beta": "10 %", "response_time": "2 s"}, mode="high demand")
    parts = found.function.subsystems[0].with_test_onsets()
    assert [each.response_times[0] for each in parts] == near([2 / 3600, 0])


def test_the_longest_repair_of_a_tag_counts_where_no_user_states_a_diagnostic_interval():
    uses = [(f"function {mttr}", Device("d", 1e-7, 1e-6, Maintenance(8760, mttr, 0), tag="PT-1")) for mttr in (8, 72)]
    assert worst_upkeeps({"PT-1": uses})["PT-1"].mttr == 72


def test_the_tags_of_a_tree_lose_only_its_beta_to_their_common_cause():
    events = {tag: laws.Tested(Device("d", 1e-7, 0, Maintenance(8760, 0, 0), tag=tag)) for tag in "AB"}
    cause = CommonCause("both", ("A", "B"), "beta", (0.1,))
    (group,) = tagged_groups(Logic({"top": Gate("and", ("A", "B"))}, events, common_causes=(cause,)))
    assert (group.most_lost, *group.betas_of_two) == near((0.1, 0.1, 0.1))
