"""A tag that no other tag backs up has no common cause that a tested event of its tree could stand for."""

import silcase

YEARLY = {"rate": "200 FIT", "proof_test": "1 year"}


def test_its_interval_grows_beside_a_tested_event():
    gates = {"top": {"or": ["both", "c"]}, "both": {"and": ["a", "b"]}}
    events = {"a": {"device": "XV-1"}, "b": {"probability": 0.01}, "c": YEARLY}
    study = {
        "devices": {"valve": {"lambda_du": "2000 FIT", "mttr": "0 h", "proof_test": "1 year"}},
        "equipment": {"XV-1": {"device": "valve"}},
        "trees": {"t": {"gates": gates, "events": events}},
        "functions": {"f": {"mode": "low demand", "target": "SIL 2", "subsystems": [{"name": "s", "tree": "t"}]}},
    }
    assert silcase.plan(silcase.load(study)).intervals["XV-1"] > 8760
