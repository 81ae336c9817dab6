import pytest

from tests.roads.servers import geocoding_stand_in, osrm_routed, prepare_map, write_grid


@pytest.fixture(scope="session")
def grid_map(tmp_path_factory):
    return prepare_map(write_grid(tmp_path_factory.mktemp("grid") / "grid.osm"))


@pytest.fixture(scope="session")
def grid(grid_map):
    with osrm_routed(grid_map) as url:
        yield url


@pytest.fixture(autouse=True)
def stand_in(monkeypatch):
    with geocoding_stand_in(monkeypatch) as server:
        yield server
