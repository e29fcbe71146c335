import pytest


@pytest.fixture
def asked(tmp_path, check):
    """The verdict of an FMECA that reads this table, and each question with its worse figure."""

    def of(table, keys=""):
        (tmp_path / "a.csv").write_text(table, encoding="utf-8")
        found = check(f"fmeca: {{X: {{sheet: a.csv, {keys}}}}}")["fmeca"]["X"]
        return found["passed"], [(each["code"], each["worse"]) for each in found["questions"]]

    return of


@pytest.fixture
def codes_asked(asked):
    def of(table, keys=""):
        passed, questions = asked(table, keys)
        return passed, [code for code, _ in questions]

    return of
