"""The verdict of a whole study, from those of its items."""

import pytest

import silcase

ITEMS = {
    "functions": "{mode: low demand, target: SIL 2, subsystems: [{name: s, pfd: %s}]}",
    "hazards": "{threats: [{name: t, rate: 1e-3 /year}], protection: {pfd: %s}}",
    "links": "{standard: EN 50159, target: SIL 4, crc_bits: 20, failure_rate: %s /h, accepted: {crc: Proper.}}",
}
PASSING = "functions: {P: {mode: low demand, target: SIL 1, subsystems: [{name: s, pfd: 0.05}]}}\n"
MODE = "fmeca: {X: {modes: [{id: m, failure: f%s}]}}\n"


@pytest.mark.parametrize("section", ITEMS)
@pytest.mark.parametrize(("figure", "passed"), [(5e-3, True), (5e-2, False)])
def test_a_failure_outweighs_an_open_verdict_and_that_outweighs_a_pass(check, section, figure, passed):
    text = f"{section}: {{X: {ITEMS[section] % figure}}}\n"
    assert check(text)["passed"] is passed
    assert check(text + MODE % "")["passed"] is (None if passed else False)


def test_items_with_no_requirement_do_not_withhold_the_pass(check):
    text = PASSING.replace("{P:", "{Q: {mode: low demand, subsystems: [{name: s, pfd: 0.5}]}, P:")
    assert check(text + "links: {L: {standard: EN 50159, crc_bits: 8, failure_rate: 1 /h}}")["passed"] is True


def test_a_failing_fmeca_fails_the_study(check):
    assert check(PASSING + MODE % ", occurrence: 6, detection: 6, severity: 6")["passed"] is False


def test_no_part_of_a_hazard_passes_while_a_question_withholds_its_verdict(load, tmp_path):
    """Meant per hour, the rate is 0.0175 a year, which misses the limit for the environment and the F-N line."""
    limits = "environment: {tolerable_frequency: 1e-4 /year}, societal: {people: 1, frequency: 1e-4 /year}"
    found = silcase.assess(load(f"hazards: {{H: {{{limits}, threats: [{{name: t, rate: 2e-6 FIT}}]}}}}"))
    hazard = silcase.to_json(found)["hazards"]["H"]
    assert (hazard["passed"], hazard["societal_passed"], hazard["harms"]["environment"]["passed"]) == (None,) * 3
    silcase.write_report(found, page := tmp_path / "report.html")
    assert ">PASS<" not in page.read_text("utf-8")
