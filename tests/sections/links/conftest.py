import pytest

from tests.sections.links.one_link import study


@pytest.fixture
def link(check):
    return lambda keys: check(study(keys))["links"]["L"]
