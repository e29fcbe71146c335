import os
import subprocess
import sys

import pytest

from tests.support import EXAMPLES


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
