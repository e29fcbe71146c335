"""A supplier's PFD or PFH is compared with the rates beside it. The figures are worked by hand from IEC 61508-6."""

import pytest

from tests.support import near

TRIP = "functions: {X: {mode: low demand, target: SIL 2, method: worst, subsystems: [{name: s, device: PT}]}}"
RATES, PT = "Tag;λDU (FIT);MTTR (h);T1 (years)", "PT;300;8;1"
DOWN = 8760 / 2 + 8


@pytest.fixture
def function(tmp_path, check):
    def of(header, row, key="device_files", mapping=""):
        (tmp_path / "a.csv").write_text(f"{header}\n{row}\n", encoding="utf-8")
        return check(f"{key}: [{{file: a.csv{mapping}}}]\n{TRIP}")["functions"]["X"]

    return of


@pytest.mark.parametrize("key", ["device_files", "equipment_files"])
@pytest.mark.parametrize(
    ("header", "cell", "implied"),
    [
        ("PFH (1/h)", "3e-6", 3e-6),
        ("PFHd", "3,0E-06", 3e-6),
        ("PFH (FIT)", "3000", 3e-6),
        ("PFH", "3000", 3e-6),
        ("PFH", "3000 FIT", 3e-6),
        ("PFH (×10⁻⁶)", "3", 3e-6),
        ("PFDavg", "1.3e-2", 1.3e-2 / DOWN),
        ("Supplier PFD (%)", "1.3", 1.3e-2 / DOWN),
        ("PFD (x 1e-3)", "13", 1.3e-2 / DOWN),
        ("PFDavg (T1 = 6 months, MTTR = 8 h)", "6.5e-3", 6.5e-3 / (2190 + 8)),
        ("PFD 1oo1 @ 5 years", "6.5e-2", 6.5e-2 / (21900 + 8)),
    ],
)
def test_a_higher_stated_figure_is_read_as_the_rate_that_it_implies(function, key, header, cell, implied):
    found = function(f"{RATES};{header}", f"{PT};{cell}", key)
    assert (found["passed"], found["pfd"]) == (None, near(300e-9 * DOWN, 0.01))
    assert [(each["code"], each["worse"]) for each in found["questions"]] == [("worksheet", near(implied * DOWN, 0.01))]


@pytest.mark.parametrize(
    ("header", "row"),
    [
        # 2,270 FIT give 9.96e-3, so any higher rate would miss SIL 2.
        (f"{RATES};PFH", "PT;2270;8;1;2.3e-6"),
        (f"{RATES};PFD", "PT;2270;8;1;1.0e-2"),
        (f"{RATES};PFD (T1 = 10 years)", "PT;2270;8;1;9.9e-2"),
        (f"{RATES};PFD", "PT;2270;8;1;< 0.1"),
        (f"{RATES};Target PFD", f"{PT};0.1"),
        (f"{RATES};SIF PFD", f"{PT};0.05"),
        # 1e-6 · (0.9 · 4380 + 0.1 · 43800 + 8) = 8.33e-3
        (f"{RATES};PTC (%);Mission time (years);PFD", "PT;1000;8;1;90;10;8.33e-3"),
        # 1e-6 · 4480 + 4.9e-5 · 100 = 9.38e-3
        ("Tag;λD (FIT);DC (%);MTTR (h);T1 (years);PFD", "PT;50000;98;100;1;9.38e-3"),
    ],
)
def test_a_figure_that_agrees_or_is_not_the_devices_asks_nothing(function, header, row):
    assert function(header, row)["passed"]


def test_a_small_excess_keeps_the_pass_and_an_unused_column_is_settled(function):
    assert function(f"{RATES};PFH", f"{PT};6e-7")["passed"]
    assert function(f"{RATES};PFH", f"{PT};6e-6", mapping=", columns: {unused: PFH}")["passed"]
