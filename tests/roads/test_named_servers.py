"""Only whoever starts Leeway names its servers. No file and no redirect names another."""

import json

import pytest

from svrp_core.exports import export_bytes
from svrp_core.formats.loading import LoadOptions, load_problem
from svrp_core.formats.results import read_result, result_bytes
from svrp_core.formats.sources import Upload
from svrp_core.model.base import InputError
from svrp_core.roads.geocoding import geocode
from svrp_core.roads.osrm import with_road_matrices
from tests.exports.results import plan_of, result_of
from tests.roads.servers import corner, problem_at, running_stand_in

TOWN = problem_at(corner(0, 0), shop=corner(0, 4))
TABLE = Upload("town.csv", b"id,type,lat,lon\nD,depot,0.5,10\na,customer,0.506,10.008\n")


@pytest.fixture
def unnamed(monkeypatch):
    """A server that the environment doesn't name. The test fails if it is asked anything."""
    monkeypatch.delenv("SVRP_OSRM", raising=False)
    with running_stand_in() as server:
        yield server.url
    assert server.asked == []


def test_the_geocoder_is_not_redirected(stand_in, unnamed):
    stand_in.redirect_to = unnamed
    with pytest.raises(InputError, match="no usable answer"):
        geocode({"D": "1 Dock Road"})
    assert stand_in.asked == ["1 Dock Road"]


def test_osrm_is_not_redirected(stand_in, unnamed):
    stand_in.redirect_to = unnamed
    with pytest.raises(InputError, match="HTTP status 307"):
        with_road_matrices(TOWN, stand_in.url)


def test_an_address_that_is_a_url_is_only_looked_up(stand_in, unnamed):
    assert geocode({"a": unnamed})["a"].doubt == "not found"
    assert stand_in.asked == [unnamed]


@pytest.mark.parametrize(
    "line",
    [
        'input.osrm = "{}"',
        'input.geocode = "{}"',
        'input.settings = "{}"',
        'input.distances = "{}"',
        'travel.osrm = "{}"',
        'travel.matrices.source = "{}"',
        'tiles = "{}"',
    ],
)
def test_settings_name_no_server(unnamed, line, tmp_path):
    file = tmp_path / "settings.toml"
    file.write_text(line.format(unnamed))
    for settings in (file, Upload(file.name, file.read_bytes())):
        with pytest.raises(InputError):
            load_problem(TABLE, LoadOptions(settings=settings))


@pytest.mark.parametrize("field", ["osrm", "url", "tiles"])
def test_a_saved_problem_has_no_field_for_a_server(unnamed, field):
    saved = {"format": 1, "problem": TOWN.model_dump(mode="json") | {"travel": {field: unnamed}}}
    with pytest.raises(InputError, match=f"travel.{field} is not a known name"):
        load_problem(Upload("saved.json", json.dumps(saved).encode()))


def test_a_result_on_roads_is_drawn_straight_where_no_server_is_named(unnamed):
    matrices = {"ids": ["D", "shop"], "distances": [[0, 1], [1, 0]], "source": "osrm"}
    problem = TOWN.replace(name=unnamed, story=unnamed, travel={"matrices": matrices})
    file = Upload(unnamed, result_bytes(result_of(problem, plan_of(["shop"]))))
    assert load_problem(file).problem == problem
    result = read_result(file)
    route = json.loads(export_bytes(result, result.best, "geojson"))["features"][0]
    assert not route["properties"]["follows_roads"]
