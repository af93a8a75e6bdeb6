import shlex
import shutil
import uuid

import pytest
from helpers import SAMPLES, straight
from hypothesis import HealthCheck, settings
from typer.testing import CliRunner

from tracklog.cli.app import app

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
    folder = tmp_path_factory.getbasetemp() / "configuration" / uuid.uuid4().hex
    folder.mkdir(parents=True)  # `mktemp` would list all earlier ones first
    monkeypatch.setenv("TRACKLOG_CONFIG_DIR", str(folder))


@pytest.fixture(autouse=True)
def private_cache(tmp_path_factory, monkeypatch):
    monkeypatch.setenv("TRACKLOG_CACHE_DIR", str(tmp_path_factory.getbasetemp() / "cache"))


@pytest.fixture
def cli(tmp_path, monkeypatch):
    """Runs the command line in an empty folder that has a copy of the samples."""
    shutil.copytree(SAMPLES, tmp_path / "sample_tracks")
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("COLUMNS", "80")

    def run(line, *more, status=0, **options):
        arguments = [*shlex.split(line), *map(str, more)]
        result = CliRunner().invoke(app, arguments, catch_exceptions=False, **options)
        assert result.exit_code == status, result.output
        return result

    return run


@pytest.fixture
def cruise():
    """6,000 m at 20 m/s."""
    return straight((300, 20))
