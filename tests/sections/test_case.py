"""Whose answer counts for an open point, and what a case forgets when an item changes."""

import pytest

import silcase
from silcase.sections.case import Case, Settings
from tests.support import near

ANSWER = "accepted: {unit: It is meant.},"
F, G, H, J = ("functions", "F"), ("functions", "G"), ("hazards", "H"), ("hazards", "J")


def study(rate="1e-6 FIT", threat="0.1 /year", **keys):
    """F is the barrier of both hazards, and G their protection. If F's rate was meant per hour, all but F fail."""
    f, g, h, j = (keys.get(name, "") for name in "FGHJ")
    threats = f"threats: [{{name: t, rate: {threat}, barriers: [{{function: F}}]}}]"
    hazard = f"tolerable_risk: 1e-6 /year, protection: {{function: G}}, {threats}"
    return f"""
    devices: {{d: {{lambda_du: {rate}, mttr: 0 h, proof_test: 1 year}}}}
    functions:
      F: {{{f} mode: low demand, subsystems: [{{name: s, device: d}}]}}
      G: {{{g} mode: low demand, subsystems: [{{name: last, pfd: 0.01}}]}}
    hazards: {{H: {{{h} {hazard}}}, J: {{{j} {hazard}}}}}
    """


@pytest.mark.parametrize(
    ("answering", "passing"), [("", ""), ("F", "GHJ"), ("G", "G"), ("H", "H"), ("J", "J"), ("HJ", "GHJ")]
)
def test_an_answer_holds_for_what_rests_on_its_owner_or_else_for_its_own_verdict(load, answering, passing):
    result = silcase.assess(load(study(**dict.fromkeys(answering, ANSWER))))
    assert {name for (_, name), each in result.items.items() if each.passed} == set(passing)
    assert False not in result.verdicts


def test_a_hazard_moves_the_target_of_its_protection_and_no_figure_of_it(load):
    case = Case(load(study()), Settings())
    assert (case.figures_on(F), case.resting_on(F), case.figures_on(H)) == ([F, H, J], [F, H, J, G], [H])
    assert (case.setting_target(G), case.setting_target(F)) == ([H, J], [])


def test_a_changed_item_reaches_all_that_rests_on_it_and_can_be_undone(load):
    case, other = (Case(load(study(rate)), Settings()) for rate in ("100 FIT", "1000 FIT"))
    before, after = near(0.1 * 4.38e-4 * 0.01, 1e-3), near(0.1 * 4.38e-3 * 0.01, 1e-3)
    assert (case.result(H).risk, case.passes(H)) == (before, True)
    trial = case.varied(F, other.items[F])
    assert (trial.result(H).risk, trial.keeps(F, [H, J]), case.result(H).risk) == (after, False, before)
    assert (case.passing_on(F), trial.passing_on(F)) == ([H, J, G], [])
    undo = case.change({F: other.items[F]})
    assert (case.result(H).risk, case.result(J).risk) == (after, after)
    undo()
    assert (case.result(H).risk, case.varied(G, case.items[G]).result(H).risk) == (before, before)


def test_a_later_case_keeps_only_what_rests_on_no_changed_item(load):
    written = load(study("100 FIT"))
    earlier, later, worse = (
        Case(written, Settings()),
        Case(written, Settings()),
        Case(load(study("1000 FIT")), Settings()),
    )
    kept = earlier.result(G), earlier.result(H)
    later.change({F: worse.items[F]})
    assert later.take_over(earlier) == {F}
    assert later.result(G) is kept[0]
    assert later.result(H).risk == near(0.1 * 4.38e-3 * 0.01, 1e-3)


def test_a_trial_must_keep_every_pass_on_every_reading(load):
    case, doubtful = (Case(load(study(rate, H=ANSWER)), Settings()) for rate in ("100 FIT", "1e-6 FIT"))
    trial = case.varied(F, doubtful.items[F])
    assert [trial.keeps(F, wanted) for wanted in ([H], [H, J], [F, H])] == [True, False, False]


def test_a_trial_may_not_leave_a_later_layer_in_doubt_as_to_its_mode(load):
    def case(pfd):
        text = study("100 FIT", "10 /year", F="accepted: {demand-mode: It is tested often.},")
        text = text.replace("device: d}]", f"pfd: {pfd}}}]").replace("1e-6 /year", "1 /year")
        return Case(load(text), Settings())

    written = case(0.01)
    assert [written.varied(F, case(pfd).items[F]).keeps(F, []) for pfd in (0.04, 0.06)] == [True, False]
