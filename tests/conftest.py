import pytest
from hypothesis import HealthCheck, settings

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
