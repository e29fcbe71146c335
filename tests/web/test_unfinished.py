"""An unfinished item withholds every result that it could change, and none that has nothing in common with it."""

import pytest

from tests.web.using import act, shown

SOUND = "mttr: 8 h, proof_test: 1 year"
PLANT = f"""format: 1
devices:
  pt: {{lambda_du: 90 FIT, {SOUND}}}
  xv: {{lambda_du: 90 FIT, {SOUND}}}
equipment: {{A: {{device: pt}}, B: {{device: pt}}}}
populations: {{staff: {{exposed: staff}}}}
functions:
  last: {{mode: low demand, target: SIL 1, subsystems: [{{name: s, device: xv}}]}}
  first: {{mode: low demand, target: SIL 1, subsystems: [{{name: s, pfd: 1e-2}}]}}
  pair: {{mode: low demand, target: SIL 1, subsystems: [{{name: s, voting: 1oo2, channels: [A, B], beta: 2 %}}]}}
  same pair: {{mode: low demand, target: SIL 1, subsystems: [{{name: s, voting: 1oo2, channels: [A, B], beta: 2 %}}]}}
  alone: {{mode: low demand, target: SIL 1, subsystems: [&given {{name: s, pfd: 1e-2}}]}}
  copied: {{mode: low demand, target: SIL 1, subsystems: [*given]}}
hazards:
  H:
    population: staff
    threats: [{{name: t, rate: 0.01 /year, barriers: [{{function: first}}]}}]
    protection: {{function: last}}
  G: {{population: staff, threats: [{{name: t, rate: 0.02 /year, presence: 1e-4}}]}}
"""
EVERY = {"last", "first", "pair", "same pair", "alone", "copied", "H", "G", "staff"}
PATH_OF_H = {"H", "first", "last"}


def passing(bench):
    if bench.computation:
        bench.computation.wait(60)
    return {name for (_, name), result in bench.results.items.items() if result.passed} if bench.results else set()


@pytest.mark.parametrize(
    ("old", "new", "withheld"),
    [
        ("devices:", "devices:\n  new: {}", set()),
        ("hazards:", "hazards:\n  new: {}", set()),
        ("xv: {lambda_du: 90 FIT", "xv: {lambda_du: 90", PATH_OF_H),
        ("rate: 0.01 /year", "rate: often", PATH_OF_H),
        ("protection: {function: last}", "protecton: {function: last}", PATH_OF_H),
        ("protection: {function: last}", "protection: {function: lasst}", PATH_OF_H),
        ("{exposed: staff}", "{exposed: who}", PATH_OF_H | {"G"}),
        ("&given {name: s, pfd: 1e-2}", "&given {name: s, pfd: few}", {"alone", "copied"}),
        ("beta: 2 %}]}\n  alone", "beta: much}]}\n  alone", {"pair", "same pair"}),
        ("same pair: {mode: low demand", "same pair: {mode: seldom", {"pair", "same pair"}),
        ("hazards:", "trees: {t: {events: {a: {device: A}, b: {device: B}}}}\nhazards:", {"pair", "same pair"}),
        ("hazards:", "hazrds:", EVERY),
        ("  G: {", "  H: {", EVERY),
        ("devices:", "device_files: missing.csv\ndevices:", EVERY),
    ],
)
def test_a_fault_withholds_what_it_could_change_and_every_population(bench_of, old, new, withheld):
    bench = bench_of(PLANT.replace(old, new))
    assert passing(bench) == EVERY - withheld - {"staff"}
    assert (bench.assessment, bench.results and bench.results.passed) == (None, None)
    assert "PASS:" not in shown(bench)


def test_a_waiting_item_says_for_what_and_passes_again_once_that_is_mended(bench_of):
    bench = bench_of(PLANT)
    assert passing(bench) == EVERY
    act(bench, "set", ("devices", "xv", "lambda_du"), "90")
    assert "first" not in passing(bench)
    assert ">Device xv</a> is finished" in shown(bench, "functions", "first")
    act(bench, "undo")
    assert passing(bench) == EVERY


@pytest.mark.parametrize(
    ("keys", "waits"), [("channels: [A, B]", True), ("device: A, mtr: 9 h", True), ("device: B", False)]
)
def test_a_hazard_waits_for_a_common_cause_or_an_upkeep_of_even_one_of_its_tags(bench_of, keys, waits):
    text = PLANT.replace("device: xv", "device: A").replace(
        "hazards:", f"  new: {{subsystems: [{{{keys}}}]}}\nhazards:"
    )
    assert ("H" not in passing(bench_of(text))) == waits


NAMES = f"""format: 1
devices: {{PT-1: &d {{lambda_du: 100 FIT, {SOUND}}}, PT-2: *d, XV: *d}}
functions:
  F: {{mode: low demand, subsystems: [{{name: s, device: PT-1}}]}}
  G: {{mode: low demand, subsystems: [{{name: s, device: PT-2}}]}}
  K: {{mode: low demand, subsystems: [{{name: s, voting: 1oo2, beta: 0.1, channels: [PT-1, PT-2]}}]}}
  apart: {{mode: low demand, target: SIL 1, subsystems: [{{name: s, device: XV}}]}}
hazards:
  H: {{tolerable_risk: 1e-6 /year, protection: {{function: G}}, threats: [{{name: %s, rate: %s}}]}}
"""


@pytest.mark.parametrize("threat", [("t, barriers: [{function: F}]", "0.5 /year"), ("PT-1 fails low", "1e-3 /year")])
@pytest.mark.parametrize(
    ("path", "value"),
    [(("mode",), "seldom"), (("subsystems", 0, "beta"), ""), (("subsystems", 0, "channels", 1, 0), "PT2")],
)
def test_a_hazard_waits_for_a_common_cause_between_plain_names(bench_of, threat, path, value):
    bench = bench_of(NAMES % threat)
    assert "H" not in passing(bench)
    act(bench, "set", ("functions", "K", *path), value)
    assert bench.problems
    assert passing(bench) == {"apart"}
