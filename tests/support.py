"""What many tests need: the examples, and a comparison that is safe for tiny numbers."""

import json
from functools import reduce
from operator import getitem
from pathlib import Path

import pytest
import yaml

import silcase

ROOT = Path(__file__).parent.parent
EXAMPLES = ROOT / "examples"


def near(expected, tolerance=1e-9):
    """pytest's own default would call any two figures below 1e-12 equal."""
    return pytest.approx(expected, rel=tolerance, abs=0)


def example(name):
    return silcase.assess(silcase.load(EXAMPLES / f"{name}.yaml"))


def with_fix(text, fix):
    """A study's text after the changes of one entry of `fixes`, with every alias written out."""
    study = json.loads(json.dumps(yaml.safe_load(text)))
    for change in fix["changes"]:
        *parents, key = change["path"]
        reduce(getitem, parents, study)[key] = change["value"]
    study.pop("format", None)
    return yaml.safe_dump(study, sort_keys=False)
