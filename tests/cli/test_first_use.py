import json
import os
import subprocess
import sys

import jsonschema
import pytest
import yaml

from silcase.links import fieldbus
from silcase.study.starters import STARTERS, starter_text
from silcase.validation.checks import Check
from tests.support import EXAMPLES


@pytest.mark.parametrize("template", STARTERS)
def test_a_template_passes_and_is_never_written_over_a_file(template, run, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    assert run("init", template)[0] == 0
    assert json.loads(run("check", "study.yaml", "--json")[1])["passed"] is True
    (tmp_path / "study.yaml").write_text("mine")
    status, _, error = run("init", template)
    assert (status, "exists already" in error) == (2, True)
    assert (tmp_path / "study.yaml").read_text() == "mine"


def test_the_schema_accepts_the_examples_and_refuses_a_misspelt_key(run):
    schema = json.loads(run("schema")[1])
    for text in [*map(starter_text, STARTERS), *(path.read_text("utf-8") for path in EXAMPLES.glob("*.yaml"))]:
        jsonschema.validate(json.loads(json.dumps(yaml.safe_load(text))), schema)
    with pytest.raises(jsonschema.ValidationError, match="prooftest"):
        jsonschema.validate({"format": 1, "devices": {"a": {"prooftest": "1 year"}}}, schema)


def test_the_published_examples_agree(run):
    status, output, _ = run("validate", "--json")
    checks = json.loads(output)["checks"]
    assert (status, [check["figure"] for check in checks if not check["agrees"]]) == (0, [])
    assert len({check["source"] for check in checks}) >= 5


def test_validation_fails_when_a_formula_is_wrong(run, monkeypatch):
    right = fieldbus.fieldbus_rates
    monkeypatch.setattr("silcase.assessment.links.fieldbus_rates", lambda link, residual: right(link, 0.9 * residual))
    status, output, _ = run("validate")
    assert (status, "DIFFERS" in output) == (1, True)


def test_a_figure_agrees_only_if_it_rounds_to_the_printed_one():
    assert [Check("", value, "4.6e-4").agrees for value in (4.54e-4, 4.56e-4, 4.64e-4, 4.66e-4, None)] == [
        False,
        True,
        True,
        False,
        False,
    ]


@pytest.mark.parametrize("encoding", ["ascii", "cp437", "cp1251"])
def test_a_console_that_is_not_utf8_shows_the_verdict_and_the_advice(encoding, tmp_path):
    environment = os.environ | {
        "PYTHONIOENCODING": encoding,
        "PYTHONUTF8": "0",
        "LC_ALL": "C",
        "PYTHONCOERCECLOCALE": "0",
    }

    def printed(*arguments):
        done = subprocess.run(
            [sys.executable, "-m", "silcase", *arguments], env=environment, capture_output=True, check=False
        )
        assert b"Traceback" not in done.stderr
        return done.stdout.decode(encoding)

    output = printed("check", EXAMPLES / "reactor-devices.yaml", "--report", tmp_path / "r.html")
    assert "-> proof-test" in output
    assert "\\u" not in output
    assert "Śliwiński" in (tmp_path / "r.html").read_text("utf-8")
    assert "Usage" in printed("tree", "--help")
