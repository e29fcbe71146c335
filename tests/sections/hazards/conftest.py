import pytest

import silcase
from tests.sections.hazards.paths import study


@pytest.fixture
def hazard(load):
    return lambda *threats, **keys: silcase.assess(load(study(*threats, **keys))).hazards["H"]


@pytest.fixture
def readings(hazard):
    """The risk as written, and the questions that arise where it is only just tolerable."""

    def found(*threats, keys="", **more):
        risk = hazard(*threats, keys=f"{keys} tolerable_risk: 1 /year,", **more).risk
        tight = hazard(*threats, keys=f"{keys} tolerable_risk: {risk * 1.0001:.8e} /year,", **more)
        assert tight.passed is (True if all(each.accepted for each in tight.questions) else None)
        return risk, {each.code: each.worse.value for each in tight.questions if not each.accepted}

    return found
