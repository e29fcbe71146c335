"""What each kind of subsystem gives beside its plain figure: its limits, its renewal and its worse readings."""

import math

import pytest

import silcase
from tests.support import near

X = 1e-7 * 8760
DEVICES = """
devices:
  d: &d {lambda_du: 100 FIT, mttr: 0 h, proof_test: 1 year}
  e: *d
  seen: {<<: *d, lambda_dd: 200 FIT}
  weak: {<<: *d, lambda_du: 400 FIT}
  rated: {<<: *d, lambda_dd: 200 FIT, lambda_s: 100 FIT, type: B, sc: 2}
  cyclic: {lambda_d: 1e-5 /h}
  other: {lambda_d: 1e-5 /h}
  hiding: {lambda_du: 100 FIT, lambda_dd: 0 FIT}
  unsure: {<<: *d, lambda_du: {min: 0 FIT, max: 200 FIT}}
equipment: {A: &t {device: d}, B: *t, C: *t, R: &r {device: rated}, S: *r, U: &u {device: seen}, V: *u}
"""


def text(part, mode="low demand", keys="", more="", others=""):
    return f"{DEVICES}{more}\nfunctions: {{F: {{{keys} mode: {mode}, subsystems: [{{name: s, {part}}}]}}, {others}}}"


@pytest.fixture
def function(load):
    return lambda *arguments, **keys: silcase.assess(load(text(*arguments, **keys))).functions["F"]


@pytest.fixture
def worse(function):
    """The questions that arise where the figure only just meets its target."""

    def asked(part, mode="low demand", keys="", **more):
        target = f"{function(part, mode, keys, **more).figure * 1.0001:.8e} {'' if mode == 'low demand' else '/h'}"
        found = function(part, mode, f"{keys} target: {target},", **more)
        assert found.passed is (None if found.questions else True)
        return {each.code: each.worse.value for each in found.questions}

    return asked


def compared(*devices, cycle="2 h"):
    return f"compared: [{', '.join(f'{{device: {each}, test_cycle: {cycle}, negation: 1 h}}' for each in devices)}]"


def tree(events, gate="or", keys=""):
    names = ", ".join("abc"[: len(events)])
    laws = ", ".join(f"{name}: {{{law}}}" for name, law in zip("abc", events, strict=False))
    return f"trees: {{t: {{{keys} gates: {{g: {{{gate}: [{names}]}}}}, events: {{{laws}}}}}}}"


def graph(restores="{}", states="up, worn, down", more=""):
    moves = f"{{from: up, to: worn, rate: 1e-6 /h}}, {{from: worn, to: down, time: 1e6 h}} {more}"
    return f"markov: {{states: [{states}], dangerous: down, transitions: [{moves}], restores: {restores}}}"


@pytest.mark.parametrize(
    ("part", "pfh"),
    [
        ("voting: 1oo1", 1e-6),
        ("voting: 2oo2", 2e-6),
        ("voting: 1oo2, beta: 0, proof_test: 1000 h", 1e-9),
        ("voting: 2oo3, beta: 2 %, beta_model: pds, proof_test: 1000 h", 4e-8 + 3 * 0.96**2 * 1e-9),
    ],
)
def test_voted_pfh_figures_are_hidden_rates(function, part, pfh):
    assert function(f"pfh: 1e-6 /h, {part}", "high demand").pfh == near(pfh)


@pytest.mark.parametrize(
    ("part", "mode", "words"),
    [
        ("pfh: 1e-6 /h", "low demand", "needs `pfd`"),
        ("pfd: 1e-3, beta: 5 %", "low demand", "for one channel"),
        ("pfd: 1e-3, voting: 1oo1, beta: 5 %", "low demand", "for one channel"),
        ("pfd: 1e-3, voting: 1oo2D, beta: 5 %", "low demand", "1oo2D needs"),
        ("pfh: 1e-6 /h, voting: 1oo2, beta: 5 %", "high demand", "proof_test"),
        ("voting: 1oo2, device: d", "low demand", "no `beta`"),
        ("voting: 1oo2, device: d, beta: {x: 201, y: 0}", "low demand", "not a score"),
        ("voting: 1oo2, device: d, beta: {x: 0, y: 201}", "low demand", "not a score"),
        ("voting: 1oo2, device: d, beta: {x: -0.5, y: 0}", "low demand", "not a score"),
        ("voting: 1oo2, device: d, beta: {x: 0, y: 0, z: 2.1}", "low demand", "not a score"),
        ("voting: 1oo2, beta: 0, staggered: true, channels: [d, {device: e}]", "low demand", "hold groups"),
        (compared("cyclic", "other"), "low demand", "needs a PFD"),
        (compared("A", "B", "A"), "continuous", "is one item"),
        (compared("cyclic", "absent"), "continuous", "absent"),
        ("compared: [{device: cyclic, test_cycle: 0 s, negation: 0 s}]", "continuous", "in no time"),
        (graph("{down: up}"), "low demand", "between proof tests"),
        (graph(), "low demand", "nothing leads back"),
        (graph(states="down, up, worn") + ", mission: 1 year", "low demand", "holds the first state"),
        (graph(states="up, worn, down, up") + ", mission: 1 year", "low demand", "once"),
        (graph().replace("1e-6 /h", "0 /h") + ", mission: 1 year", "low demand", "no transitions lead"),
        (graph(more=", {from: up, to: up, rate: 1 /h}") + ", mission: 1 year", "low demand", "to itself"),
        (graph(more=", {from: up, to: lost, rate: 1 /h}") + ", mission: 1 year", "low demand", "lost"),
        (graph().replace("dangerous: down", "dangerous: lost") + ", mission: 1 year", "low demand", "no state"),
        (graph("{down: lost}") + ", proof_test: 1 year", "low demand", "no state"),
        (graph("{down: up, worn: down}") + ", proof_test: 1 year", "low demand", "may not turn"),
        (graph("{down: up}") + ", proof_test: 2 years, mission: 1 year", "low demand", "shorter than"),
        ("tree: t", "high demand", "no rate"),
    ],
)
def test_a_subsystem_that_could_give_a_false_figure_is_refused(errors, part, mode, words):
    assert words in errors(text(part, mode, more=tree(["probability: 0.1"])))


@pytest.mark.parametrize(
    ("part", "renewal"),
    [
        (graph("{worn: up, down: up}") + ", proof_test: 1 year, mission: 9 years", 8760),
        (graph("{worn: up, down: up}") + ", proof_test: 1 year, mission: 1 year", 8760),
        (graph("{down: up}") + ", proof_test: 1 year, mission: 9 years", 9 * 8760),
        (graph("{worn: up, down: worn}") + ", proof_test: 1 year, mission: 9 years", 9 * 8760),
        (graph("{down: up}") + ", proof_test: 1 year", None),
    ],
)
def test_a_test_renews_a_graph_only_if_it_restores_every_state(function, part, renewal):
    assert function(part, "high demand").function.renewal == renewal


def test_a_mean_time_is_the_inverse_of_a_rate(function):
    assert function(graph() + ", mission: 1000 h").pfd == near(1e-6 / 6, 1e-3)


@pytest.mark.parametrize(("hft", "passed"), [(1, True), (2, None)])
def test_a_graph_may_claim_a_fault_for_each_degraded_state(function, hft, passed):
    part = graph() + f", mission: 1000 h, hft: {hft}"
    assert function(part, keys=f"route: 61511, target: SIL {hft + 2},").passed is passed


def test_the_longest_interval_of_a_graph_ends_at_its_mission(function):
    part = graph("{worn: up, down: up}") + ", proof_test: 1 year, mission: 3 years"
    assert function(part, keys="target: SIL 1,").longest_proof_test == 3 * 8760


@pytest.mark.parametrize(
    ("part", "asked"),
    [
        (compared("cyclic", "other"), {}),
        (compared("cyclic", "cyclic"), {}),
        (compared("cyclic", "cyclic", "cyclic"), {"majority": 3 * 4e-10, "test-timing": 3 * 4e-10}),
        (compared("hiding", "cyclic"), {"mission": 1e-12 * (87600 + 2)}),
        (compared("unsure", "unsure"), {"uncertain-rate": 4 / 3 * 1e-7 * X}),
    ],
)
def test_compared_channels_have_their_worse_readings(worse, part, asked):
    assert worse(part, "continuous") == {code: near(value, 2e-3) for code, value in asked.items()}


def test_two_compared_channels_that_name_one_device_may_be_the_slower_of_them(function):
    part = compared("cyclic", "other", "other").replace("2 h", "10 h", 2).replace("10 h", "2 h", 1)
    found = function(part, "continuous", "accepted: {majority: All agree.}, target: 1e-10 /h,")
    assert {each.code: each.worse.value for each in found.questions}["shared-device"] == near(1e-10 * (2 + 6))


@pytest.mark.parametrize(
    ("devices", "asked"),
    [(("A", "B", "C"), True), (("A", "B", "cyclic"), True), (("A", "other", "cyclic"), True), (("A", "B"), False)],
)
def test_three_compared_channels_may_wait_for_the_same_tests(worse, devices, asked):
    assert ("test-timing" in worse(compared(*devices), "continuous")) == asked


def test_a_compared_channel_is_checked_no_sooner_than_its_diagnostics_run(load):
    study = text(compared("cyclic", "other"), "continuous").replace("1e-5 /h}", "1e-5 /h, diagnostic_interval: 6 h}")
    assert silcase.assess(load(study)).functions["F"].pfh == near(2 * 1e-10 * (6 / 2 + 1))


def test_compared_channels_earn_a_safe_failure_fraction_only_with_a_type(function):
    """Type B, with 75 % and one fault tolerated."""
    assert function(compared("R", "S"), "continuous").limits["architecture"].sil == 2
    assert function(compared("A", "B"), "continuous").limits["architecture"].sil is None


@pytest.mark.parametrize(
    ("events", "gate", "claims", "hft", "sff", "level"),
    [
        (["device: R"], "or", "hft: 1, sff: 99 %, type: A", 0, 0.75, 1),
        (["device: R", "device: A"], "and", "hft: 2, sff: 70 %, type: B", 1, 0.7, 2),
        (["device: R", "device: A"], "and", "hft: 0, sff: 99 %, type: A", 0, 0.75, 1),
        (["device: R", "device: A"], "and", "sc: 4", None, None, 2),
    ],
)
def test_the_claims_of_a_tree_are_lowered_to_what_it_shows(function, events, gate, claims, hft, sff, level):
    found = function(f"tree: t, {claims}", more=tree(events, gate))
    part = found.subsystems["s"].subsystem
    assert (part.hft, part.sff) == (hft, sff and near(sff))
    assert (found.limits["architecture"].sil, found.limits["systematic"].sil) == (level, 2)


def test_a_subsystems_interval_replaces_that_of_its_trees_events(function):
    assert function("tree: t, proof_test: 2 years", more=tree(["device: d"])).pfd == near(X, 1e-3)


def test_each_test_of_a_trees_device_may_count_as_a_failure(worse):
    more = tree(["device: d, test_duration: 1 h", "device: e"])
    assert worse("tree: t", "high demand", more=more)["bypass"] == near(2e-7 + 1 / 8760, 1e-3)


@pytest.mark.parametrize(("keys", "sff_level"), [("", 1), (", on_detected: continue", 0)])
def test_a_detected_failure_that_trips_nothing_is_not_safe(function, keys, sff_level):
    assert function(f"device: rated {keys}", "high demand").limits["architecture"].sil == sff_level
    assert function(f"device: rated {keys}").limits["architecture"].sil == 1
    assert function(f"device: rated, voting: 1oo2, beta: 0 {keys}", "high demand").limits["architecture"].sil == 2


@pytest.mark.parametrize(
    ("beta", "hidden", "shown"),
    [
        ("beta: 20 %", 0.2, 0.2),
        ("beta: 20 %, beta_d: 0", 0.2, 0),
        ("beta: 0, beta_d: 30 %", 0, 0.3),
        ("beta: {x: 30, y: 25}", 0.05, 0.05),
        ("beta: {x: 30, y: 10, z: 2}", 0.1, 0.02),
        ("beta: {x: 200, y: 200}, beta_d: 30 %", 0.01, 0.3),
        ("beta: {x: 0, y: 0}, role: logic", 0.05, 0.05),
        ("beta: 20 %, beta_d: 10 %, beta_model: iec", 0.3, 0.15),
        ("beta: 60 %, beta_model: pds", 1, 1),
    ],
)
def test_beta_and_beta_d_follow_from_their_keys(function, beta, hidden, shown):
    group = function(f"device: rated, voting: 2oo3, {beta}").subsystems["s"].subsystem.group
    assert (group.beta, group.beta_d) == near((hidden, shown))


@pytest.mark.parametrize(
    ("beta", "meant"),
    [
        ("0.248 %", 0.248),
        ("0.25 %", None),
        ("0.001", None),
        ("0 %", None),
        ("0.1 %, beta_model: iec", 0.15),
        ("0.2 %, beta_model: pds", 0.4),
    ],
)
def test_a_tiny_beta_in_per_cent_may_have_been_meant_as_a_fraction(worse, beta, meant):
    asked = worse(f"device: d, voting: 2oo3, beta: {beta}")
    assert asked == ({"unit": near(meant * X / 2 + ((1 - meant) * X) ** 2, 1e-3)} if meant else {})


@pytest.mark.parametrize(
    ("own", "elsewhere", "pfd"),
    [
        ("voting: 1oo2, beta: 2 %, channels: [A, B]", "beta: 20 %, channels: [A, B]", 0.2 * X / 2),
        ("voting: 1oo2, beta: 2 %, channels: [A, {device: B}]", "beta: 20 %, channels: [A, B]", 0.2 * X / 2),
        ("voting: 2oo3, beta: 2 %, beta_model: pds, channels: [A, B, C]", "beta: 20 %, channels: [A, B]", 0.4 * X / 2),
        ("voting: 2oo3, beta: 2 %, beta_model: pds, channels: [A, B, C]", "beta: 60 %, channels: [A, B]", X / 2),
        ("voting: 2oo3, beta: 15 %, beta_model: pds, channels: [A, B, C]", "beta: 20 %, channels: [A, B]", 0.4 * X / 2),
        ("voting: 1oo2, beta: 20 %, channels: [A, B]", "beta: 2 %, beta_d: 50 %, channels: [A, B]", None),
        ("voting: 1oo2, beta: 2 %, channels: [[A, B], [C, d]]", "beta: 20 %, channels: [A, B]", None),
        ("voting: 1oo2, beta: 2 %, channels: [A, B]", "beta: 20 %, channels: [A, C]", None),
    ],
)
def test_two_tags_may_have_the_greater_beta_of_another_group(worse, own, elsewhere, pfd):
    others = f"G: {{mode: low demand, subsystems: [{{name: s, voting: 1oo2, {elsewhere}}}]}}"
    assert worse(own, others=others) == ({"common-cause": near(pfd, 5e-3)} if pfd else {})


def test_two_tags_with_diagnostics_may_have_the_greater_beta_d_of_another_group(worse):
    others = "G: {mode: low demand, subsystems: [{name: s, voting: 1oo2, beta: 0, beta_d: 50 %, channels: [U, V]}]}"
    part = "voting: 1oo2, beta: 10 %, channels: [U, V], on_detected: continue, mttr: 1 h"
    assert worse(part, "high demand", others=others)["common-cause"] == near(0.1e-7 + 0.5 * 2e-7, 0.01)


def test_two_tags_of_a_tree_may_have_the_greater_of_both_betas_of_another_group(worse):
    others = "G: {mode: low demand, subsystems: [{name: s, voting: 1oo2, beta: 20 %, beta_d: 40 %, channels: [A, B]}]}"
    more = tree(["device: A", "device: B"], "and", "common_causes: {c: {members: [a, b], beta: 1 %}},")
    assert worse("tree: t", more=more, others=others) == {"common-cause": near(0.4 * X / 2, 5e-3)}


def test_an_uncertain_rate_raises_the_pair_but_not_its_common_cause(worse):
    """The mean of the square of a uniform rate from 0 is 4/3 of the square of its mean."""
    asked = worse("device: unsure, voting: 1oo2, beta: 0.001")
    assert asked == {"uncertain-rate": near(0.001 * X / 2 + 4 / 3 * (0.999 * X) ** 2 / 3, 1e-3)}


@pytest.mark.parametrize(
    ("group", "pfd"),
    [
        ("voting: 1oo2, beta: 0, channels: [[d, d, A], [d, d, B]]", X),
        ("voting: 1oo2, beta: 0, channels: [[d, d, A], [d, B]]", X / 2),
        ("voting: 1oo2, beta: 0, channels: [[d, d, d, A], [d, d, B]]", X),
        ("voting: 1oo2, beta: 0, channels: [[d, e], [d, e]]", None),
        ("voting: 2oo2, channels: [[d, A], [d, B]]", None),
    ],
)
def test_the_first_device_of_a_name_may_be_the_first_of_every_other_channel(worse, group, pfd):
    assert worse(group) == ({"shared-device": near(pfd, 0.01)} if pfd else {})


@pytest.mark.parametrize(
    ("voting", "beta", "channels", "rate"),
    [
        ("2oo3", 0.5, "[d, e, weak]", 2),
        ("1oo3", 0.5, "[d, e, weak]", None),
        ("2oo3", 0, "[d, e, weak]", None),
        ("2oo3", 0.5, "[d, e, A]", None),
    ],
)
def test_the_weakest_channels_of_a_vote_may_have_the_common_cause(worse, voting, beta, channels, rate):
    asked = worse(f"voting: {voting}, beta: {beta}, channels: {channels}")
    assert asked.get("common-cause") == (rate and near(0.5 * rate * X / 2, 0.01))


def test_the_worse_method_counts_and_each_can_be_chosen(function):
    """The equations give λT/2, where the exact mean is 1 − (1 − e^−λT)/λT."""
    x, part = 100 * X, "device: d, proof_test: 100 years"
    figures = [function(part, keys=f"method: {each},").pfd for each in ("worst", "simplified", "markov")]
    assert figures == near([x / 2, x / 2, 1 + math.expm1(-x) / x], 1e-6)


@pytest.mark.parametrize(
    ("part", "target", "enough"),
    [
        ("pfd: 2e-3", "SIL 3", 9.9e-4),
        ("pfd: 9.95e-3", "9.92e-3", 9.9e-3),
        ("pfd: 2.5e-3", "2.35e-3", 2.3e-3),
        ("pfd: 2.5e-3", "1.05e-3", 1e-3),
        ("pfd: 0.5", "1.25e-4", 1.2e-4),
        ("pfd: 0.05, voting: 1oo2, beta: 0", "SIL 3", 0.027),
    ],
)
def test_the_advised_figure_of_a_supplier_is_the_greatest_of_two_digits_that_passes(check, part, target, enough):
    fixes = check(text(part, keys=f"target: {target},"))["functions"]["F"]["fixes"]
    assert [float(each["changes"][0]["value"]) for each in fixes if "use equipment" in each["text"]] == [enough]


def test_a_tree_responds_no_sooner_than_its_slowest_device(load):
    study = text("tree: t, response_time: 1 h", more=tree(["device: cyclic, proof_test: 1 year, mttr: 1 h"]))
    found = silcase.assess(load(study.replace("1e-5 /h}", "1e-5 /h, response_time: 3 h}"))).functions["F"]
    assert found.response_time == 3


def test_an_uncertain_detected_rate_leaves_the_common_cause_at_its_mean(load):
    """β·λ·MTTR, and 4/3 of the square of the rest."""
    study = """
    devices: {d: {lambda_du: 0 FIT, lambda_dd: {min: 0 /h, max: 2e-3 /h}, mttr: 10 h, proof_test: 1 year}}
    functions:
      F: {mode: low demand, target: 3e-4, subsystems: [{name: s, device: d, voting: 1oo2, beta: 1 %}]}
    """
    found = silcase.assess(load(study)).functions["F"]
    assert [each.worse.value for each in found.questions] == [near(1e-4 + 4 / 3 * 2 * 0.0099**2, 2e-3)]


def test_a_common_cause_of_undetected_failures_alone_may_lie_in_the_weakest_channels(load):
    part = "voting: 2oo3, beta: 50 %, beta_d: 0, channels: [d, e, weak]"
    found = silcase.assess(load(text(part, keys="target: 4e-4,"))).functions["F"]
    assert [each.worse.value for each in found.questions] == [near(0.5 * 2 * X / 2, 0.01)]


def test_the_shortest_test_sets_how_often_tests_may_begin_a_failure(load):
    """They add (1 h + 4 h)/T times the peak of the other channel, which lasts for 1 h at least."""
    study = """
    devices:
      a: &a {lambda_du: 100 FIT, mttr: 0 h, proof_test: 1 year, test_duration: 1 h, response_time: 1 s}
      b: {<<: *a, test_duration: 4 h}
    functions:
      F:
        mode: continuous
        target: SIL 4
        process_safety_time: 2 s
        subsystems: [{name: s, voting: 1oo2, beta: 0, channels: [a, b]}]
    """
    (question,) = silcase.assess(load(study)).functions["F"].questions
    assert question.worse.value == near(5 / 8760 * X, 0.01)
    assert silcase.assess(load(study.replace("SIL 4", "SIL 2"))).passed is True


def test_a_doubted_beta_has_the_factor_for_its_voting_as_written(function):
    assert function("device: d, voting: 2oo3, beta: 0.1 %, beta_model: pds").subsystems[
        "s"
    ].subsystem.group.beta == near(0.002)


def test_one_tag_with_diagnostics_beside_the_pair_is_enough_for_a_greater_beta_d(worse):
    others = "G: {mode: low demand, subsystems: [{name: s, voting: 1oo2, beta: 0, beta_d: 50 %, channels: [U, V]}]}"
    part = "voting: 1oo2, beta: 10 %, channels: [[U, A], [V, B]], on_detected: continue, mttr: 1 h"
    assert worse(part, "high demand", others=others)["common-cause"] == near(0.2e-7 + 0.5 * 2e-7, 0.01)


def test_a_vote_has_the_greater_beta_d_of_a_pair_times_its_own_factor(worse):
    others = "G: {mode: low demand, subsystems: [{name: s, voting: 1oo2, beta: 0, beta_d: 30 %, channels: [U, V]}]}"
    part = "voting: 2oo3, beta: 20 %, beta_model: pds, channels: [U, V, seen], on_detected: continue, mttr: 1 h"
    assert worse(part, "high demand", others=others)["common-cause"] == near(0.4e-7 + 0.6 * 2e-7, 0.01)


def test_the_common_cause_of_a_vote_is_not_lowered_for_one_of_its_uncertain_channels(worse):
    asked = worse(
        "voting: 2oo3, beta: 50 %, channels: [unsure, unsure, d]", keys="accepted: {shared-device: It is not.},"
    )
    assert asked["uncertain-rate"] > 0.5 * X / 2


def test_the_interval_of_a_tree_with_no_device_still_counts_for_a_link(function):
    link = "links: {L: {standard: EN 50159, network: closed, crc_bits: 1, failure_rate: 2e-7 /h}}\n"
    found = function("tree: t, proof_test: 1 year", keys="links: [L],", more=link + tree(["probability: 1e-3"]))
    assert found.pfd == near(1e-3 + X / 2)


def test_too_many_unlike_channels_or_devices_are_refused(errors):
    unlike = ", ".join(["d", "weak"] * 10)
    assert "unlike channels" in errors(text(f"voting: 1oo20, beta: 0, channels: [{unlike}]"))
    many = ", ".join(["{voting: 1oo15, beta: 0, device: d}"] * 14)
    assert "200 devices" in errors(text(f"voting: 1oo14, beta: 0, channels: [{many}]"))
