"""A hazard on the worse reading of its names, of its worksheet, and of what is said of its items elsewhere."""

from dataclasses import replace

import pytest

from silcase.formats.tables.doubts import Doubts
from silcase.sections.hazards.named_kinds import with_kinds_as_named
from silcase.sections.hazards.worksheet_doubt import with_unread_rows
from tests.sections.hazards.paths import X, threat, trip
from tests.support import near

RELIEF = "{name: relief, pfd: 0.1}"


@pytest.mark.parametrize(
    ("cause", "keys", "risk"),
    [
        (threat(name="BPCS loop fails", rate="0.01 /year"), "", 1e-5 * 8760),
        (threat(name="BPCS loop fails"), "", None),
        (threat("{name: BPCS loop, pfd: 0.01}"), "", 0.01),
        (threat("{name: BPCS loop, pfd: 0.1}"), "", None),
        (threat("{name: BPCS loop, function: F}"), "", 0.01),
        (threat("{name: BPCS loop, kind: bpcs, pfd: 0.01}"), "", None),
        (threat(keys="conditions: [{name: alarm is missed, probability: 0}],"), "", 0.01),
        (threat(keys="conditions: [{name: alarm is missed, probability: 0.1}],"), "", None),
        (threat(), "protection: {title: BPCS loop, pfd: 0.01},", 0.01),
        (threat(), "protection: {title: BPCS loop, pfd: 0.1},", None),
        (threat(), "protection: {title: BPCS loop, function: F},", 0.01),
        (threat(), "protection: {title: BPCS loop, kind: bpcs, pfd: 0.01},", None),
    ],
)
def test_a_name_is_a_doubt_only_where_its_kind_would_allow_less(hazard, readings, cause, keys, risk):
    functions = {"F": trip("PT-1")}
    found = hazard(cause, keys=f"{keys} tolerable_risk: 5e-3 /year,", **functions)
    assert bool(with_kinds_as_named(found.hazard)) is bool(risk)
    if risk and found.risk:
        assert readings(cause, keys=keys, **functions)[1] == {"credit": near(risk)}


def test_layers_go_by_the_function_or_the_title_that_they_name(hazard):
    lasts = [f"protection: {{{each}}}," for each in ("function: P", "title: vent, pfd: 0.1", "pfd: 0.1")]
    found = [hazard(threat("F"), keys=each, F=trip("PT-1"), P=trip("PT-2")).hazard for each in lasts]
    assert [each.protection.name for each in found] == ["P", "vent", "protection"]
    assert found[0].threats[0].barriers[0].name == "F"


@pytest.mark.parametrize(
    ("doubts", "limit", "added"),
    [({"tolerable_risk": 1e-6}, 1e-6, []), ({"rate": 1e-9}, 1e-5, [(near(0.5 / 8760), 7)])],
)
def test_a_doubted_worksheet_gives_the_stricter_limit_or_one_more_threat(hazard, doubts, limit, added):
    written = hazard(threat(RELIEF), threat(RELIEF, "people: 7,", "other")).hazard
    _, worse = with_unread_rows(replace(written, table_doubts=Doubts(("a row",), **doubts)))
    assert (worse.tolerable_risk, [(each.rate, each.people) for each in worse.threats[2:]]) == (near(limit), added)
    assert with_unread_rows(replace(written, table_doubts=Doubts(tolerable_risk=written.tolerable_risk))) is None


def pair(first, second, beta, name="s"):
    return f"name: {name}, voting: 1oo2, beta: {beta} %, channels: [{first}, {second}]"


@pytest.mark.parametrize(
    ("barriers", "stating", "causes"),
    [
        ("FG", {"K": [pair("PT-1", "PT-2", 2)], "L": [pair("PT-1", "PT-2", 10)]}, [("PT-1", "PT-2", 0.1, False)]),
        (
            "FGJ",
            {"K": [pair("PT-1", "PT-2", 2), pair("PT-1", "PT-3", 5, "t")]},
            [("PT-1", "PT-2", 0.02, False), ("PT-1", "PT-3", 0.05, False)],
        ),
        ("FK", {"K": [pair("PT-1", "PT-2", 2)]}, []),
        ("DE", {"K": [pair("d", "e", 2)]}, [("d", "e", 0.02, False)]),
        ("DEK", {"K": [pair("d", "e", 2)]}, [("d", "e", 0.02, True)]),
        ("FG", {"K": [pair("PT-1", "PT-2", 2), pair("d", "e", 2, "t")]}, [("PT-1", "PT-2", 0.02, False)]),
    ],
)
def test_each_set_of_items_on_a_path_has_the_worst_cause_that_is_stated_for_it(hazard, barriers, stating, causes):
    single = {"F": "PT-1", "G": "PT-2", "J": "PT-3", "D": "d", "E": "e"}
    functions = {name: trip(single[name]) for name in barriers if name in single}
    found = hazard(threat(barriers), **functions, **{name: trip(*parts) for name, parts in stating.items()}).hazard
    assert sorted((*each.tags, each.group.beta, each.on_path) for each in found.stated_causes) == causes


def test_a_barrier_tree_hears_of_worse_maintenance_beside_a_hazard_with_no_tree(check):
    text = """
    devices: {d: {lambda_du: 100 FIT, mttr: 0 h, proof_test: 1 year}}
    equipment: {A: {device: d}}
    trees: {t: {gates: {g: {or: [a]}}, events: {a: {device: A}}}}
    functions: {F: {mode: low demand, subsystems: [{name: s, device: A, mttr: 1 year}]}}
    hazards:
      H: {tolerable_risk: 5e-5 /year, threats: [{name: cause, rate: 0.1 /year, barriers: [{tree: t}]}]}
      other: {threats: [{name: cause, rate: 1e-6 /year}]}
    """
    assert [each["code"] for each in check(text)["hazards"]["H"]["questions"]] == ["maintenance"]


@pytest.mark.parametrize(("barrier", "is_advised"), [(RELIEF, True), ("{name: BPCS loop, pfd: 0.05}", False)])
def test_a_better_protection_is_advised_only_where_no_point_is_open(hazard, barrier, is_advised):
    [advice] = hazard(threat(barrier), keys="protection: {pfd: 0.1},").advice
    assert ("bring the protection" in advice.text) is is_advised


def test_a_cause_that_is_stated_off_the_path_leaves_the_risk_as_it_is_written(hazard):
    found = hazard(threat("FG"), F=trip("PT-1"), G=trip("PT-2"), K=trip(pair("PT-1", "PT-2", 10)))
    assert found.risk == near(0.1 * X**2 / 3, 1e-3)
