"""Subsystems whose members differ in what they state."""

from tests.support import near

X = 1e-6 * 8760


def test_a_common_cause_keeps_its_rate_where_only_one_channel_has_the_uncertain_one(check):
    """With the mean of the rate's square for that of two channels, the independent term grows and no term shrinks."""
    found = check("""
        devices:
          d: {lambda_du: {min: 0 FIT, max: 2000 FIT}, mttr: 0 h, proof_test: 1 year}
          e: {lambda_du: 1000 FIT, mttr: 0 h, proof_test: 1 year}
        functions:
          F: {mode: low demand, target: 4.39e-4, accepted: {shared-device: Two of them.},
              subsystems: [{name: s, voting: 1oo3, beta: 10 %, channels: [d, d, e]}]}
    """)["functions"]["F"]
    [worse] = [each["worse"] for each in found["questions"] if not each["accepted"]]
    assert found["pfd"] == near(0.1 * X / 2, 0.01)
    assert found["pfd"] < worse <= 4 / 3 * found["pfd"]


def test_a_group_with_one_untested_device_has_no_longest_interval(check):
    found = check("""
        devices: {d: {lambda_du: 100 FIT, mttr: 0 h, proof_test: 1 year}, e: {lambda_du: 100 FIT}}
        functions: {F: {mode: high demand, target: SIL 1, subsystems: [{name: s, channels: [[d, e]]}]}}
    """)["functions"]["F"]
    assert (found["pfh"], found["passed"], found["longest_proof_test"]) == (near(2e-7), True, None)


def test_a_proof_test_is_refused_for_a_model_with_any_test_of_its_own(errors, tmp_path):
    law = '<float value="1e-6"/><float value="8760"/><float value="8760"/><system-mission-time/>'
    (tmp_path / "m.xml").write_text(
        '<opsa-mef><define-fault-tree name="t"><define-gate name="g"><or><basic-event name="a"/><basic-event name="b"/>'
        f'</or></define-gate><define-basic-event name="a"><periodic-test>{law}</periodic-test></define-basic-event>'
        '<define-basic-event name="b"><float value="1e-4"/></define-basic-event></define-fault-tree></opsa-mef>'
    )
    function = "{mode: low demand, subsystems: [{name: s, tree: t, proof_test: 1 month}]}"
    assert "cannot replace the tests" in errors(f"trees: {{t: {{file: m.xml}}}}\nfunctions: {{F: {function}}}")


def test_advice_on_beta_counts_the_factor_for_the_voting(check):
    """Half of β·λT/2 is 4.4e-5 at 2 %, and 6.6e-5 at 3 %."""
    part = "{name: s, device: d, voting: 1oo3, beta: 10 %, beta_model: iec}"
    found = check(f"""
        devices: {{d: {{lambda_du: 1000 FIT, mttr: 0 h, proof_test: 1 year}}}}
        functions: {{F: {{mode: low demand, target: 5e-5, subsystems: [{part}]}}}}
    """)["functions"]["F"]
    assert "lower β of s to 2 %" in " ".join(found["advice"])
