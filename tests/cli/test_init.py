import json

import pytest

from silcase.study.starters import STARTERS


@pytest.mark.parametrize("template", STARTERS)
def test_a_template_passes_and_is_never_written_over_a_file(template, run, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    assert run("init", template)[0] == 0
    assert json.loads(run("check", "study.yaml", "--json")[1])["passed"] is True
    (tmp_path / "study.yaml").write_text("mine")
    status, _, error = run("init", template)
    assert (status, "exists already" in error) == (2, True)
    assert (tmp_path / "study.yaml").read_text() == "mine"
