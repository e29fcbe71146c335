import json

import pytest

STUDY = "format: 1\nfunctions: {%s: {mode: low demand, target: SIL 2, subsystems: [{name: s, pfd: %s}]}}"


@pytest.mark.parametrize(
    ("old", "new", "status", "shown"),
    [
        (("F", 2e-3), ("F", 2e-3), 0, "Nothing moves."),
        (("F", 2e-3), ("F", 3e-3), 0, "| function F | PFD | 2e-3 | 3e-3 | +50 % |"),
        (("F", 2e-3), ("F", 2e-2), 1, "| function F | verdict | PASS | FAIL | **worse** |"),
        (("F", 2e-2), ("F", 2e-3), 0, "No verdict got worse."),
        (("F", 2e-3), ("a|b", 2e-3), 1, r"| function a\|b | in the study | no | yes |"),
    ],
)
def test_diff_shows_what_moves_and_fails_on_a_worse_verdict(run, tmp_path, old, new, status, shown):
    (tmp_path / "old.yaml").write_text(STUDY % old)
    (tmp_path / "new.yaml").write_text(STUDY % new)
    arguments = "diff", tmp_path / "old.yaml", tmp_path / "new.yaml"
    assert run(*arguments)[0] == status
    assert shown in run(*arguments)[1]
    assert json.loads(run(*arguments, "--json")[1])["worse"] == bool(status)


DOUBTED = "format: 1\ndevices: {d: {lambda_du: 2e-6 FIT}}\nfunctions:\n  F: %s\n"
SOUND = DOUBTED % "{mode: low demand, target: SIL 2, subsystems: [{name: s, pfd: 2e-3}]}"
UNTARGETED = SOUND + "  G: {mode: high demand, subsystems: [{name: s, device: d}]}"
UNDECIDED = UNTARGETED.replace("high demand", "high demand, target: SIL 2")


@pytest.mark.parametrize(
    ("old", "new", "status"),
    [(SOUND, UNDECIDED, 1), (UNTARGETED, UNDECIDED, 1), (SOUND, UNTARGETED, 0), (UNDECIDED, UNDECIDED, 0)],
    ids=["added", "given a target", "no requirement", "open before"],
)
def test_a_new_requirement_with_no_verdict_costs_the_study_its_pass(run, tmp_path, old, new, status):
    (tmp_path / "old.yaml").write_text(old)
    (tmp_path / "new.yaml").write_text(new)
    found, printed, _ = run("diff", tmp_path / "old.yaml", tmp_path / "new.yaml")
    assert (found, "question on unit" in printed) == (status, bool(status))
