"""A LOPA's own results are no inputs. Multiplied out, each doubted sheet misses its limit."""

import pytest

from tests.support import near

TOP = "Consequence,Initiating event,"


@pytest.fixture
def lopa(tmp_path, check):
    def of(header, cells, mapping="", above=""):
        (tmp_path / "a.csv").write_text(f"{above}{TOP}{header}\nFire,overfill,{cells}", "utf-8")
        return check(f"hazard_files: [{{file: a.csv, columns: {{{mapping}}}}}]")

    return of


@pytest.mark.parametrize("header", ["Unmitigated frequency (/yr)", "Initiating event probability"])
def test_a_frequency_after_the_layers_may_hold_them_already(lopa, header):
    sheet = f"{header},IPL 1 PFD,IPL 2 PFD,Final frequency (/yr),TMEL (/yr)", "0.1 /yr,0.1,0.1,1e-3,2e-5"
    assert (lopa(*sheet)["passed"], lopa(*sheet, "frequency: C")["passed"]) == (None, False)


@pytest.mark.parametrize(
    ("header", "cells", "result"),
    [
        ("Dike,Relief valve,Existing RRF,TMEL", "0.1,0.01,1000,1e-5", "F"),
        ("Dike,Relief valve,TMEL,RRF shortfall", "0.1,0.01,6e-6,20", "G"),
        ("Dike RRF,Relief valve RRF,TMEL,Extra RRF", "10,100,6e-6,20", "G"),
        ("TMEL,Dike RRF,Relief valve RRF,RRF deficit", "5e-6,10,100,20", "G"),
        ("RRF provided,Dike RRF,Relief valve RRF,TMEL", "1000,10,100,1e-5", "D"),
        ("Dike,Relief valve,Ignition,Cumulative PFD,TMEL", "0.1,0.01,0.5,5e-4,1e-5", "G"),
        ("Dike,Relief valve,SIF PFD,Net PFD,TMEL", "0.1,0.01,0.02,2e-5,1e-5", "G"),
        ("PFD of all IPLs,Dike,Relief valve,TMEL", "1e-3,0.1,0.01,1e-5", "D"),
        ("Relief valve PFD,Relief valve credit,TMEL", "0.01,0.01,2e-5", "E"),
    ],
)
def test_a_result_is_not_credited_as_a_layer(lopa, header, cells, result):
    sheet = f"Frequency (/yr),{header}", f"0.1,{cells}"
    assert (lopa(*sheet)["passed"], lopa(*sheet, f"unused: {result}")["passed"]) == (None, False)


def test_the_title_of_the_layers_may_reach_over_the_mitigated_frequency(lopa):
    sheet = "Frequency (/yr),Dike,Relief valve,MEF,TMEL", "0.1,0.1,0.01,1e-4,1e-5"
    assert lopa(*sheet, above=",,,Protection layers,,,\n")["passed"] is None


@pytest.mark.parametrize(
    ("header", "cells"),
    [
        ("Frequency per hose (/yr),Total frequency (/yr),Dike,Relief valve,TMEL", "1e-3,0.02,0.1,0.1,2e-5"),
        ("Frequency (/yr),Dike,Relief valve,Total PFD,TMEL", "0.1,0.1,0.01,0.1,2e-4"),
    ],
)
def test_a_result_that_is_worse_than_the_columns_give_withholds_a_pass(lopa, header, cells):
    assert lopa(header, cells)["passed"] is None


@pytest.mark.parametrize(
    ("header", "cells"),
    [
        ("Dike,Rupture disc PFD,TMEL", "0.1,0.01,2e-4"),
        ("Dike,Check valve PFD,TMEL", "0.1,0.1,2e-3"),
        ("TMEL,Dike,Check valve PFD", "2e-3,0.1,0.1"),
        ("IPL name,IPL PFD,IPL name,IPL PFD,TMEL", "wall,0.1,vent,0.1,2e-3"),
        ("Dike RRF,Vent RRF,Check valve RRF,TMEL", "10,100,10,2e-5"),
        ("Dike RRF,Check valve RRF,TMEL", "10,10,2e-3"),
        ("Ignition,Unmitigated frequency (/yr),Dike,Relief valve,Total PFD,TMEL", "0.5,0.05,0.1,0.01,1e-3,1e-4"),
        ("Dike,Relief valve,Total IPL RRF,TMEL,Required RRF", "0.1,0.01,1000,2e-4,0.5"),
    ],
)
def test_plain_layers_and_results_that_agree_raise_nothing(lopa, header, cells):
    assert lopa(f"Frequency (/yr),{header}", f"0.1,{cells}")["passed"] is True


@pytest.mark.parametrize(("cell", "risk"), [("90", 1e-3), ("100", 1e-2)])
def test_a_reduction_in_percent_is_no_factor(lopa, cell, risk):
    assert lopa("Frequency (/yr),IPL risk reduction (%)", f"0.01,{cell}")["hazards"]["Fire"]["risk"] == near(risk)
