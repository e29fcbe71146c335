"""Tags, nested groups and the keys of safety manuals. Each expected figure is the first term of its closed form."""

import pytest

from tests.support import near, with_fix

X = 1e-7 * 8760
PLANT = """
devices:
  d: {lambda_du: 100 FIT, lambda_s: 1000 FIT, type: A, sc: 3, mttr: 0 h, proof_test: 1 year DEVICE}
equipment: {A: &t {device: d}, B: *t, C: *t, D: *t}
functions: {F: {KEYS subsystems: [{name: s, PART}]}}
"""


def text(part, keys="mode: low demand,", device=""):
    return PLANT.replace("PART", part).replace("KEYS", keys).replace("DEVICE", device and f", {device}")


def function(check, *arguments, **keys):
    return check(text(*arguments, **keys))["functions"]["F"]


@pytest.mark.parametrize(
    ("part", "pfd", "pfh", "hft"),
    [
        ("voting: 1oo2, beta: 0, channels: [[A, B], [A, C]]", X / 2, 1e-7, 0),
        ("voting: 2oo3, beta: 0, channels: [A, A, B]", X / 2, 1e-7, 0),
        ("voting: 1oo2, beta: 0, channels: [{voting: 2oo2, device: d}, A]", 2 * X**2 / 3, 2e-7 * X, 1),
        ("voting: 1oo2, beta: 0, channels: [{voting: 1oo2, device: d, beta: 0}, A]", X**3 / 4, 1e-7 * X**2, 2),
        ("voting: 1oo2, beta: 0, channels: [{voting: 1oo2, device: d, beta: 0.2}, A]", 0.2 * X**2 / 3, 0.2e-7 * X, 2),
        ("voting: 2oo2, beta: 0.5, channels: [&g {voting: 1oo2, device: d, beta: 0}, *g]", X / 4, 0.5e-7, 1),
        ("beta: 0.5, channels: [[&g {voting: 1oo2, device: d, beta: 0}, *g]]", X / 2, 1e-7, 1),
        # A nested 2oo2 counts with both its channels in the common cause, and a 1oo2 with one.
        ("voting: 1oo2, beta: 0.5, channels: [&g {voting: 2oo2, device: d}, *g]", X / 2, 1e-7, 1),
        ("voting: 1oo2, beta: 0.5, channels: [&g {voting: 1oo2, device: d, beta: 0}, *g]", X / 4, 0.5e-7, 3),
    ],
)
def test_a_nested_group_has_the_figures_of_its_cut_sets(check, part, pfd, pfh, hft):
    low, high = (function(check, part, f"mode: {mode} demand,") for mode in ("low", "high"))
    assert (low["pfd"], high["pfh"], low["subsystems"]["s"]["hft"]) == (near(pfd, 0.01), near(pfh, 0.01), hft)


def test_a_flat_group_of_tags_keeps_the_figures_of_its_device(check):
    tagged, plain = (
        function(check, f"voting: 2oo3, beta: 5 %, {each}") for each in ("channels: [A, B, C]", "device: d")
    )
    assert (tagged["methods"], tagged["spurious_rate"]) == (plain["methods"], plain["spurious_rate"])


def test_twin_solenoids_trip_spuriously_only_together(check):
    """Of two channels in 1oo2, one trips at λS. The other needs both of a 2oo2, which is β·λS."""
    found = function(check, "voting: 1oo2, beta: 0, channels: [{voting: 2oo2, device: d, beta: 10 %}, A]")
    assert found["spurious_rate"] == near(1.1e-6, 0.01)


def test_a_subsystem_has_the_level_that_it_alone_allows(check):
    parts = "device: A}, {name: pair, voting: 1oo2, device: d, beta: 0}, {name: poor, pfd: 0.02"
    found = function(check, parts, "mode: low demand, route: 2H,")["subsystems"]
    assert [each["sil"] for each in found.values()] == [2, 3, 1]


def test_suppliers_figures_vote_as_channels_with_hidden_failures(check):
    found = function(check, "pfd: 1e-3, voting: 1oo2, beta: 5 %")
    assert (found["pfd"], found["subsystems"]["s"]["hft"]) == (near(5e-5 + 4 / 3 * 0.95e-3**2), 1)


@pytest.mark.parametrize(
    ("part", "pfd"),
    [
        ("device: A", X / 2 + 8 / 8760),
        # While one is out, the other has been failed with its mean chance, or the common cause has struck.
        ("voting: 1oo2, device: d, beta: 0", X**2 / 3 + 2 * 8 / 8760 * X / 2),
        ("voting: 2oo2, device: d", X + 2 * 8 / 8760),
    ],
)
def test_channels_are_out_for_their_tests_one_at_a_time(check, part, pfd):
    assert function(check, part, device="test_duration: 8 h")["pfd"] == near(pfd, 0.01)


@pytest.mark.parametrize(
    ("keys", "demands", "counts"),
    [
        ("mode: high demand,", None, False),
        ("mode: high demand,", "0.6 /h", True),
        ("mode: high demand,", "0.61 /h", False),
        ("mode: continuous,", "0.01 /h", False),
        ("mode: continuous, process_safety_time: 71 s,", None, True),
        ("mode: continuous, process_safety_time: 70 s,", None, False),
    ],
)
def test_diagnostics_count_only_if_they_come_in_time(check, keys, demands, counts):
    study = text("device: A", keys, "lambda_dd: 900 FIT, diagnostic_interval: 1 min, response_time: 10 s")
    hazard = f"hazards: {{H: {{protection: {{function: F}}, threats: [{{name: t, rate: {demands}}}]}}}}"
    assert check(study + hazard * bool(demands))["functions"]["F"]["pfh"] == near(1e-7 if counts else 1e-6, 0.01)


def test_the_diagnostic_interval_adds_to_the_down_time(check):
    assert function(check, "device: A", device="lambda_dd: 1e-5 /h, diagnostic_interval: 1 day")["pfd"] == near(
        X / 2 + 24e-5
    )


@pytest.mark.parametrize(
    ("limit", "last", "passed"), [(16, "response_time: 5 s,", True), (15, "response_time: 5 s,", False), (99, "", None)]
)
def test_the_slowest_channels_must_respond_within_the_process_safety_time(check, limit, last, passed):
    part = f"voting: 1oo2, beta: 0, channels: [[A, B], C]}}, {{name: valve, {last} pfd: 1e-3"
    keys = f"mode: low demand, target: SIL 1, process_safety_time: {limit} s,"
    found = function(check, part, keys, "response_time: 5 s")
    assert (found["passed"], found["response_time"]) == (passed, near(15 / 3600) if last else None)


def test_scores_and_the_factor_for_the_voting_give_beta(check):
    part = "voting: 2oo3, device: d, beta: {x: 30, y: 25}, beta_model: pds, role: "
    for role, beta in (("sensor", 0.1), ("logic", 0.04)):
        assert function(check, part + role)["pfd"] == near(beta * X / 2 + ((1 - beta) * X) ** 2, 1e-3)


def test_a_tag_is_advised_a_second_channel_of_its_kind(check):
    study = text("device: A", "mode: low demand, target: 2e-4,")
    fix = next(each for each in check(study)["functions"]["F"]["fixes"] if "1oo2" in each["text"])
    assert check(with_fix(study, fix))["passed"] is True


def test_no_lower_beta_is_advised_while_another_function_states_the_higher(check):
    pair = "voting: 1oo2, beta: 50 %, channels: [A, B]"
    alone = text(pair, "mode: low demand, target: 2e-4,")
    beside = alone.replace("functions: {", f"functions: {{G: {{mode: low demand, subsystems: [{{name: s, {pair}}}]}}, ")
    advice = [" ".join(check(each)["functions"]["F"]["advice"]) for each in (alone, beside)]
    assert ["lower β" in each for each in advice] == [True, False]


def test_a_shared_item_is_advised_to_be_doubled(check):
    found = function(check, "voting: 1oo2, beta: 1 %, channels: [[A, B], [A, C]]", "mode: low demand, target: 2e-4,")
    assert any("in place of A" in each for each in found["advice"])


@pytest.mark.parametrize(
    ("old", "new", "line", "words"),
    [
        ("PART", "device: E", 5, "no device or tag named `E`"),
        ("PART", "voting: 1oo2, beta: 0, device: A", 5, "is one item"),
        ("PART", "voting: 1oo2, beta: 0, channels: [A, {voting: 1oo1}]", 5, "the group is empty"),
        ("PART", "voting: 1oo2, beta: 0, channels: [A, {channels: []}]", 5, "channels"),
        ("PART", "voting: 1oo2, beta: 0, channels: [A, {voting: 1oo2, device: d}]", 5, "has no `beta`"),
        ("PART", "voting: 2oo6, beta: 0, beta_model: iec, device: d", 5, "no factor for 2oo6"),
        ("D: *t", "d: *t", 4, "also the name of a device"),
        ("D: *t", "D-1: *t, d1: *t", 4, "reads like `D-1`"),
        ("D: *t", "D: {device: e}", 4, "no device named `e`"),
    ],
)
def test_a_fault_in_the_plant_is_told_with_its_line(errors, old, new, line, words):
    message = errors(text("PART").replace(old, new).replace("PART", "device: A"))
    assert f"study.yaml:{line}:" in message
    assert words in message


def worse(found):
    return {each["code"]: each["worse"] for each in found["questions"]}


@pytest.mark.parametrize("second", ["B", "{device: B}"])
def test_a_test_may_take_out_the_only_working_channel(check, second):
    """Each of the two tests of a year finds the other channel failed with the chance λT/2."""
    part = f"voting: 1oo2, beta: 0, channels: [A, {second}]"
    found = function(check, part, "mode: continuous, target: SIL 3,", "test_duration: 8 h")
    assert worse(found) == {"bypass": near(2 * X / 2 / 8760, 0.01)}


def test_nothing_trips_before_the_diagnostics_have_run(check):
    device = "lambda_dd: 5e-6 /h, diagnostic_interval: 1 month"
    found = function(check, "device: A, on_detected: trip", "mode: low demand, method: markov,", device)
    assert found["pfd"] == near(X / 2 + 5e-6 * 365, 0.01)


def test_an_uncertain_rate_counts_by_its_square_in_a_pair_behind_a_single_point(check):
    """For a uniform rate from 0, E[λ²] is 4/3 of the square of the mean."""
    study = text("channels: [[A, {voting: 1oo2, device: e, beta: 0}]]", "mode: low demand, target: 3.2e-3,")
    other = "  e: {lambda_du: {min: 0 FIT, max: 2e-5 /h}, type: A, lambda_s: 1e-4 /h, mttr: 0 h, proof_test: 1 year}\n"
    found = check(study.replace("devices:\n", f"devices:\n{other}"))["functions"]["F"]
    assert worse(found) == {"uncertain-rate": near(X / 2 + 4 / 3 * (100 * X) ** 2 / 3, 0.08)}


def test_a_vote_of_channels_with_and_without_diagnostics_has_a_worse_reading(check):
    """The two with diagnostics have a common cause of βD·λDD, for their MTTR."""
    study = text("voting: 2oo3, beta: 10 %, channels: [e, e2, A]", "mode: low demand, target: 5e-5,")
    other = "  e: &e {lambda_du: 100 FIT, lambda_dd: 1e-5 /h, type: A, mttr: 20 h, proof_test: 1 year}\n  e2: *e\n"
    found = check(study.replace("devices:\n", f"devices:\n{other}").replace("sc: 3", "sc: 4"))["functions"]["F"]
    assert worse(found) == {"common-cause": near(0.1 * X / 2 + 0.1 * 2e-4, 0.03)}


def test_the_longest_interval_keeps_to_what_a_tag_allows(check):
    study = text("device: A", "mode: low demand, target: SIL 1,").replace(
        "{device: d}", "{device: d, longest_test_interval: 2 years}"
    )
    assert check(study)["functions"]["F"]["longest_proof_test"] == 17520


@pytest.mark.parametrize("keys", ["mission: 20 years", "proof_test: 20 years"])
def test_a_useful_life_counts_where_no_formula_needs_the_tests(check, keys):
    part = "{mode: high demand, target: SIL 1, subsystems: [{name: s, device: d}]}"
    study = f"devices: {{d: {{lambda_du: 100 FIT, useful_life: 8 years, {keys}}}}}\nfunctions: {{F: {part}}}"
    assert worse(check(study)["functions"]["F"]) == {"useful-life": None}


def test_one_beta_with_the_factors_of_two_votings_is_no_question(check):
    groups = [
        f"{each}, beta: 7 %, beta_model: pds"
        for each in ("voting: 1oo2, channels: [A, B]", "voting: 2oo3, channels: [A, B, C]")
    ]
    study = text(groups[0], "mode: low demand, target: 4e-5,").replace("sc: 3", "sc: 4")
    other = f"functions: {{G: {{mode: low demand, subsystems: [{{name: s, {groups[1]}}}]}}, "
    assert check(study.replace("functions: {", other))["passed"] is True


def beside(study, part):
    return study.replace("functions: {", f"functions: {{G: {{mode: low demand, subsystems: [{{name: s, {part}}}]}}, ")


@pytest.mark.parametrize(
    ("keys", "pfd"),
    [
        ("test_coverage: 70 %, mission: 20 years", (0.7 + 0.3 * 20) * X / 2),
        ("test_duration: 1 h, proof_test: 1 month", X / 2 + 1 / 730),
        ("mrt: 1 year", 1.5 * X),
    ],
)
def test_what_another_function_says_against_a_tag_is_a_question(check, keys, pfd):
    study = beside(text("device: A", "mode: low demand, target: SIL 3,"), f"device: A, {keys}")
    assert worse(check(study)["functions"]["F"]) == {"maintenance": near(pfd, 0.01)}


def test_no_advice_takes_a_shared_tag_out_of_service_more_often(check):
    alone = text("device: A", "mode: low demand, target: 4e-4,", "test_duration: 10 min")
    advice = [" ".join(check(each)["functions"]["F"]["advice"]) for each in (alone, beside(alone, "device: A"))]
    assert ["every" in each for each in advice] == [True, False]


def test_no_other_vote_is_advised_for_channels_that_hang_on_one_tag(check):
    found = function(check, "voting: 2oo2, channels: [[A, B], [A, C]]", "mode: low demand, target: 2e-4,")
    assert (found["passed"], [each for each in found["advice"] if "vote" in each]) == (False, [])


def test_no_longest_interval_is_offered_for_a_tree_that_another_function_uses(check):
    alone = (
        text("tree: t", "mode: low demand, target: SIL 1,")
        + "trees: {t: {gates: {g: {or: [a]}}, events: {a: {device: d}}}}"
    )
    found = [check(each)["functions"]["F"]["longest_proof_test"] for each in (alone, beside(alone, "tree: t"))]
    assert list(map(bool, found)) == [True, False]


def test_a_lower_coverage_of_a_partial_test_in_another_function_is_a_question(check):
    stroke = "partial_test: {{interval: 1 month, coverage: {} %}}"
    study = text("device: A", "mode: low demand, target: 2e-4,", stroke.format(70))
    found = check(beside(study, f"device: A, {stroke.format(30)}"))["functions"]["F"]
    assert worse(found) == {"maintenance": near((0.3 / 12 + 0.7) * X / 2, 0.01)}


@pytest.mark.parametrize("is_tested", [True, False])
@pytest.mark.parametrize(
    ("device", "keys", "codes", "pfh"),
    [
        ("lambda_dd: 2000 FIT", "diagnostic_interval: 1 month", [], 2.1e-6),
        ("", "test_duration: 8 h", ["bypass"], 1e-7 + 1 / 8760),
        ("useful_life: 10 years", "mission: 20 years", ["useful-life"], None),
        ("mission: 20 years", "useful_life: 10 years", ["useful-life"], None),
    ],
)
def test_it_holds_too_where_a_pfh_needs_no_tests(check, is_tested, device, keys, codes, pfh):
    study = text("device: A", "mode: high demand, target: SIL 2,", device)
    study = study if is_tested else study.replace(", proof_test: 1 year", "")
    assert check(study)["functions"]["F"]["passed"] is True
    found = check(beside(study, f"device: A, proof_test: 1 year, {keys}"))["functions"]["F"]
    assert worse(found) == dict.fromkeys(["maintenance", *codes], pfh and near(pfh, 0.01))
