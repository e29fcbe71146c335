import textwrap

import pytest
from hypothesis import HealthCheck, settings

import silcase
from silcase.cli import main

settings.register_profile(
    "seeded", derandomize=True, deadline=None, database=None, suppress_health_check=list(HealthCheck)
)
settings.load_profile("seeded")


@pytest.fixture(autouse=True, scope="session")
def private_cache(tmp_path_factory):
    """Keep the tests away from the user's own cache of results."""
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("SILCASE_CACHE", str(tmp_path_factory.mktemp("cache")))
        yield


@pytest.fixture
def load(tmp_path):
    """Load a study from its text. The format line is added, so the text starts on line 2."""

    def load_text(text):
        path = tmp_path / "study.yaml"
        path.write_text("format: 1\n" + textwrap.dedent(text).lstrip("\n"), encoding="utf-8")
        return silcase.load(path)

    return load_text


@pytest.fixture
def check(load):
    """The JSON result of a study's text."""
    return lambda text: silcase.to_json(silcase.assess(load(text)))


@pytest.fixture
def errors(load):
    """The error message of a study's text."""

    def message(text):
        with pytest.raises(silcase.InputError) as caught:
            load(text)
        return str(caught.value)

    return message


@pytest.fixture
def run(capsys):
    """Run the command line in this process, and give its exit status, output and error output."""

    def run_command(*arguments):
        with pytest.raises(SystemExit) as stop:
            main([str(argument) for argument in arguments])
        return stop.value.code, *capsys.readouterr()

    return run_command
