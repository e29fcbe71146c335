"""Tests that start together and drift apart slowly still nearly coincide throughout a plant's life."""

import numpy as np
import pytest

import silcase

MONTH, RATE = 730, 1e-6
VOTED = {"voting": "1oo2", "beta": 0, "channels": ["A", "B"]}
NESTED = {**VOTED, "channels": [{"voting": "1oo1", "device": "A"}, "B"]}


def study(part, first, second):
    events = {"a": {"device": "A"}, "b": {"device": "B"}}
    function = {"mode": "low demand", "target": "SIL 3", "method": "markov", "subsystems": [{"name": "s", **part}]}
    return silcase.load(
        {
            "devices": {"valve": {"lambda_du": f"{RATE} /h", "mttr": "0 h"}},
            "equipment": {
                "A": {"device": "valve", "proof_test": f"{first} months"},
                "B": {"device": "valve", "proof_test": f"{second} months"},
            },
            "trees": {"t": {"gates": {"top": {"and": ["a", "b"]}}, "events": events}},
            "functions": {"f": function},
        }
    )


def both_failed(first, second, months):
    """The time average by the midpoint rule, from a common start."""
    times = (np.arange(20 * months) + 0.5) / 20
    return np.prod([-np.expm1(-RATE * MONTH * (times % each)) for each in (first, second)], axis=0).mean()


@pytest.mark.parametrize("part", [VOTED, NESTED, {"tree": "t"}])
@pytest.mark.parametrize(("first", "second"), [(57, 60), (81, 40), (38, 40), (52, 60), (90, 120), (20, 21)])
def test_the_pfd_holds_for_the_first_20_years_and_for_ever(part, first, second):
    pfd = silcase.assess(study(part, first, second)).functions["f"].pfd
    assert pfd > 0.99 * max(both_failed(first, second, 240), both_failed(first, second, first * second))
    assert pfd < RATE**2 * MONTH**2 * first * second / 3
