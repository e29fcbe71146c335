import pytest


@pytest.fixture
def passed(tmp_path, check):
    """The verdict of a study that reads these rows from a.csv."""

    def of(study, *rows):
        (tmp_path / "a.csv").write_text("\n".join(rows), "utf-8")
        return check(study)["passed"]

    return of
