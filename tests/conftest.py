import os
from pathlib import Path
from typing import NamedTuple

import pytest
from platformdirs import user_cache_path

from svrp_core.cli import main

PUBLIC_DATA = Path(__file__).parents[2] / "shared" / "data"


def pytest_configure():
    """Tests follow none of the developer's settings, and share one cache of compiled code."""
    cache = os.getenv("SVRP_CACHE") or str(user_cache_path("svrp", appauthor=False))
    for name in [name for name in os.environ if name.startswith(("SVRP_", "STREAMLIT_"))]:
        del os.environ[name]
    os.environ["SVRP_CACHE"] = cache


@pytest.fixture(scope="session")
def public_data():
    """Public benchmark files, which are not part of the project."""
    if not PUBLIC_DATA.is_dir():
        pytest.skip(f"no public benchmark files in {PUBLIC_DATA}")
    return PUBLIC_DATA


@pytest.fixture(scope="session", autouse=True)
def _home_of_shared_fixtures(tmp_path_factory):
    os.environ["SVRP_HOME"] = str(tmp_path_factory.mktemp("svrp-home"))


@pytest.fixture(autouse=True)
def _own_home(tmp_path, monkeypatch):
    monkeypatch.setenv("SVRP_HOME", str(tmp_path / "svrp-home"))


class Ended(NamedTuple):
    status: int
    out: str
    err: str


@pytest.fixture
def svrp(capsys, tmp_path, monkeypatch):
    """Call it with a command's words. It runs in this process, in an empty folder."""
    monkeypatch.chdir(tmp_path)

    def run(*words, status=0):
        ended = Ended(main([str(word) for word in words]), *capsys.readouterr())
        assert ended.status == status, ended.err
        return ended

    return run
