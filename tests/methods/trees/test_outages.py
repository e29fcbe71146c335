"""Both ways of finding what tests add to a tree give the figure that is worked out by hand."""

import pytest

import silcase
from silcase.methods.trees import outages


@pytest.mark.parametrize("one_by_one", [0, 2])
def test_a_channel_under_test_meets_an_unlike_one_at_its_peak(monkeypatch, one_by_one):
    monkeypatch.setattr(outages, "_MOST_ONE_BY_ONE", one_by_one)
    upkeep = {"proof_test": "10000 h", "mttr": "0 h"}
    devices = {"a": {"lambda_du": "1e-8 /h", "test_duration": "10 h"} | upkeep, "b": {"lambda_du": "1e-7 /h"} | upkeep}
    tree = {"gates": {"top": {"and": ["a", "b"]}}, "events": {name: {"device": name} for name in devices}}
    function = {"mode": "low demand", "subsystems": [{"name": "s", "tree": "t"}]}
    study = silcase.load({"devices": devices, "trees": {"t": tree}, "functions": {"F": function}})
    # λa·λb·T²/3 + duration/T · λb·T
    assert silcase.assess(study).functions["F"].pfd == pytest.approx(1e-4 * 1e-3 / 3 + 1e-3 * 1e-3, rel=3e-3)
