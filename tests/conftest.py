import pytest
from hypothesis import HealthCheck, settings

settings.register_profile(
    "seeded",
    derandomize=True,
    deadline=None,
    database=None,
    max_examples=60,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")


@pytest.fixture(autouse=True)
def private_configuration(tmp_path_factory, monkeypatch):
    """No test touches the user's own privacy secret."""
    monkeypatch.setenv("TRACKLOG_CONFIG_DIR", str(tmp_path_factory.mktemp("configuration")))
