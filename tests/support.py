"""What many tests need: the examples, and a comparison that is safe for tiny numbers."""

from pathlib import Path

import pytest

import silcase

ROOT = Path(__file__).parent.parent
EXAMPLES = ROOT / "examples"


def near(expected, tolerance=1e-9):
    """pytest's own default would call any two figures below 1e-12 equal."""
    return pytest.approx(expected, rel=tolerance, abs=0)


def example(name):
    return silcase.assess(silcase.load(EXAMPLES / f"{name}.yaml"))
