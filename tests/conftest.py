from pathlib import Path

import pytest

PUBLIC_DATA = Path(__file__).parents[2] / "shared" / "data"


@pytest.fixture(scope="session")
def public_data():
    """Public benchmark files, which are not part of the project."""
    if not PUBLIC_DATA.is_dir():
        pytest.skip(f"no public benchmark files in {PUBLIC_DATA}")
    return PUBLIC_DATA


@pytest.fixture(autouse=True)
def _own_home(tmp_path, monkeypatch):
    monkeypatch.setenv("SVRP_HOME", str(tmp_path / "svrp-home"))
