import shutil
import socket

import numpy as np
import pytest
import requests

from svrp_core.formats.loading import LoadOptions, load_problem
from svrp_core.formats.sources import Upload
from svrp_core.model.base import InputError
from svrp_core.model.problem import Problem
from svrp_core.model.search_settings import SearchSettings
from svrp_core.model.travel import NO_ROAD, great_circle_km
from svrp_core.roads.osrm import road_geometry, road_notes, with_road_matrices
from svrp_core.solver import solve
from svrp_core.views.maps.drawing import plan_map
from tests.roads.servers import ISLAND, corner, osrm_routed, prepare_map, problem_at

STEP_KM = 0.222
TOWN = problem_at(corner(0, 0), east=corner(0, 4), across=corner(3, 4))


def legs(problem):
    return problem.travel.legs(problem.places, on_globe=True)


def scattered(count, south_west, north_east):
    points = np.random.default_rng(1).uniform(south_west, north_east, (count, 2)).round(6).tolist()
    return problem_at(points[0], **{f"c{n}": point for n, point in enumerate(points[1:])})


@pytest.fixture
def dead_url():
    with socket.socket() as held:  # bound but not listening, so nobody else can answer there
        held.bind(("127.0.0.1", 0))
        yield f"http://127.0.0.1:{held.getsockname()[1]}"


def test_legs_follow_the_streets_in_km_and_minutes(grid):
    problem = with_road_matrices(TOWN, grid)
    km, minutes = legs(problem)
    assert problem.travel.matrices.source == "osrm"
    assert km[0, 2] == pytest.approx(7 * STEP_KM, rel=0.01)  # 3 up and 4 across, not 5
    assert km[0, 1] == pytest.approx(4 * STEP_KM, rel=0.01)
    assert km[1, 0] == pytest.approx(6 * STEP_KM, rel=0.01)  # round the one-way street
    assert 60 * km[0, 1] / minutes[0, 1] == pytest.approx(25, abs=1)  # the profile's town speed
    assert road_notes(problem, grid) == []


def test_a_leg_is_drawn_along_its_streets(grid, monkeypatch):
    monkeypatch.setenv("SVRP_OSRM", grid)
    line = np.array(road_geometry(with_road_matrices(TOWN, grid))("east", "D"))
    assert line[[0, -1]] == pytest.approx(np.array([corner(0, 4), corner(0, 0)]))
    assert great_circle_km(line[:-1], line[1:]).sum() == pytest.approx(6 * STEP_KM, rel=0.01)
    assert road_geometry(TOWN) is None


def test_blocks_add_up_to_the_table_that_an_unlimited_server_gives(grid, grid_map):
    problem = scattered(130, corner(0, 0), corner(5, 5))  # past the server's 10,000 cells
    km, _ = legs(with_road_matrices(problem, grid))
    coordinates = ";".join(f"{place.lon},{place.lat}" for place in problem.places)
    with osrm_routed(grid_map, "--max-table-size", "1000") as url:
        whole = requests.get(f"{url}/table/v1/driving/{coordinates}?annotations=distance").json()
    points = np.array([(place.lat, place.lon) for place in problem.places])
    expected = np.maximum(
        np.array(whole["distances"]) / 1000, great_circle_km(points[:, None], points)
    )
    assert km == pytest.approx(expected, abs=1e-4)


def test_a_server_with_a_small_limit_is_asked_in_smaller_blocks(grid, grid_map):
    problem = scattered(23, corner(0, 0), corner(5, 5))
    with osrm_routed(grid_map, "--max-table-size", "7") as url:
        small = with_road_matrices(problem, url)
    assert small == with_road_matrices(problem, grid)


def test_what_was_fetched_outlives_the_server_and_the_rest_is_an_error(grid_map, monkeypatch):
    with osrm_routed(grid_map) as url:
        monkeypatch.setenv("SVRP_OSRM", url)
        fetched = with_road_matrices(TOWN, url)
        line = road_geometry(fetched)("D", "east")
    assert with_road_matrices(TOWN, url) == fetched
    assert road_geometry(fetched)("D", "east") == line
    with pytest.raises(InputError, match="doesn't answer"):
        road_geometry(fetched)("D", "across")
    with pytest.raises(InputError, match="doesn't answer"):
        with_road_matrices(TOWN, url, refresh=True)


def test_a_cache_that_cannot_be_used_only_costs_time(grid, tmp_path, monkeypatch):
    monkeypatch.setenv("SVRP_HOME", str(tmp_path))
    (tmp_path / "roads-cache.sqlite").write_text("damaged " * 100)
    assert legs(with_road_matrices(TOWN, grid))[0][0, 1] == pytest.approx(4 * STEP_KM, rel=0.01)


def test_a_place_that_no_road_reaches_is_named_and_never_driven_to(grid, monkeypatch):
    monkeypatch.setenv("SVRP_OSRM", grid)
    problem = with_road_matrices(problem_at(corner(1, 1), a=corner(2, 2), isle=ISLAND), grid)
    for matrix in legs(problem):
        assert (matrix >= NO_ROAD).tolist() == [[0, 0, 1], [0, 0, 1], [1, 1, 0]]
    [note] = road_notes(problem, grid)
    assert "No road leads from a depot to 'isle' and back" in note
    assert road_geometry(problem)("D", "isle") is None


def test_a_plan_leaves_out_the_island_and_is_mapped_along_the_streets(grid, monkeypatch):
    monkeypatch.setenv("SVRP_OSRM", grid)
    problem = with_road_matrices(problem_at(corner(0, 0), east=corner(0, 4), isle=ISLAND), grid)
    plan = solve(problem, SearchSettings(iterations=100, workers=1, days=200)).best
    assert [unserved.id for unserved in plan.unserved] == ["isle"]
    assert plan.metrics["distance"].mean == pytest.approx((4 + 6) * STEP_KM, rel=0.01)
    # The way back must use the next street north, where no stop stands.
    assert f"{corner(1, 0)[0]:g}" in plan_map(problem, plan).get_root().render()


def test_pairs_that_no_road_joins_are_named(grid):
    problem = problem_at(corner(1, 1), isle=(ISLAND[0] + 0.001, ISLAND[1]))
    ferry = {"id": "ferry", "lat": ISLAND[0], "lon": ISLAND[1]}
    problem = with_road_matrices(problem.replace(depots=[*problem.depots, ferry]), grid)
    [note] = road_notes(problem, grid)
    assert "from 'D' to 'isle'" in note


def test_places_far_from_a_road_are_named_and_not_free_to_drive_between(grid):
    problem = problem_at(corner(1, 1), farm=corner(9, 5), barn=corner(12, 5))
    problem = with_road_matrices(problem, grid)
    km, minutes = legs(problem)
    assert "'farm' (0.9 km), 'barn' (1.5 km)" in road_notes(problem, grid)[0]
    assert km[1, 2] == pytest.approx(3 * STEP_KM, rel=0.01)  # both snap to one corner
    assert minutes[1, 2] == pytest.approx(km[1, 2] * 60 / 40)


def test_a_place_off_the_map_is_refused(grid):
    with pytest.raises(InputError, match=r"no road near 'swapped' \(1,4\d\d\.\d km\)"):
        with_road_matrices(problem_at(corner(1, 1), swapped=corner(2, 2)[::-1]), grid)


def test_a_server_that_is_down_is_an_error_that_hides_the_password(dead_url):
    with pytest.raises(InputError) as error:
        with_road_matrices(TOWN, dead_url.replace("//", "//planner:secret@"))
    assert f"The OSRM server at {dead_url} doesn't answer" in str(error.value)


def test_another_kind_of_server_is_an_error(stand_in):
    with pytest.raises(InputError, match="didn't answer as OSRM does"):
        with_road_matrices(TOWN, stand_in.url)


@pytest.mark.parametrize("url", ["127.0.0.1:5000", "http://", "http://127.0.0.1:port", " "])
def test_a_misspelt_address_is_refused_before_any_request(url):
    with pytest.raises(InputError, match="is not a server's address"):
        with_road_matrices(TOWN, url)


def test_planar_problems_have_no_roads(grid):
    places = {"depots": [{"id": "D", "x": 0, "y": 0}], "customers": [{"id": "a", "x": 1, "y": 1}]}
    with pytest.raises(InputError, match="latitude and longitude"):
        with_road_matrices(Problem.parse(places), grid)


def test_loading_uses_the_flag_or_the_variable_and_never_falls_back(grid, dead_url, monkeypatch):
    table = Upload("town.csv", b"id,type,lat,lon\nD,depot,0.5,10\na,customer,0.506,10.008\n")
    monkeypatch.delenv("SVRP_OSRM", raising=False)
    assert load_problem(table).problem.travel.matrices is None
    monkeypatch.setenv("SVRP_OSRM", dead_url)
    with pytest.raises(InputError, match="doesn't answer"):
        load_problem(table)
    km, _ = legs(load_problem(table, LoadOptions(osrm=grid)).problem)
    assert km[0, 1] == pytest.approx(7 * STEP_KM, rel=0.01)


def test_monaco_matrices_agree_with_its_drawn_roads(public_data, tmp_path, monkeypatch):
    source = shutil.copyfile(public_data / "osm" / "monaco.osm.pbf", tmp_path / "monaco.osm.pbf")
    with osrm_routed(prepare_map(source)) as url:
        monkeypatch.setenv("SVRP_OSRM", url)
        problem = with_road_matrices(scattered(120, (43.731, 7.413), (43.742, 7.424)), url)
        km, minutes = legs(problem)
        geometry, ids = road_geometry(problem), [place.id for place in problem.places]
        roads = [np.array(geometry(ids[row], ids[row + 100])[1:-1]) for row in range(20)]
    drawn = np.array([great_circle_km(road[:-1], road[1:]).sum() for road in roads])
    assert np.median(np.abs(drawn / np.diagonal(km, 100) - 1)) < 0.01
    assert (km + np.eye(120) > 0).all()
    assert np.abs(km - km.T).max() > 0.5  # one-way streets
    assert 15 < 60 * km.sum() / minutes.sum() < 60
