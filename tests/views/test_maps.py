import json
import re

import numpy as np
import pytest

from svrp_core.model.problem import Problem
from svrp_core.model.travel import NO_ROAD
from svrp_core.views.maps.drawing import customer_map, plan_map
from svrp_core.views.maps.layout import positions, scaled_layout
from tests.reference.builders import plain_problem, plan_of


def on_globe(*points, **fields):
    depot, *customers = ({"id": str(n), "lat": a, "lon": b} for n, (a, b) in enumerate(points))
    return Problem.parse({"depots": [depot], "customers": customers, **fields})


def scene_of(drawn):
    return json.loads(re.search(r"\)\(map_\w+, (\{.*\})\);", drawn.get_root().render())[1])


def apart(points):
    return np.linalg.norm(points[:, None] - points, axis=2)


@pytest.mark.parametrize("count", [2, 3, 500])
def test_scaling_recovers_a_plane(count):
    distances = apart(np.random.default_rng(0).uniform(0, 100, (count, 2)))
    assert apart(scaled_layout(distances)) == pytest.approx(distances, abs=1e-4)


def test_scaling_takes_missing_roads_and_places_in_one_spot():
    distances = np.array([[0, 3, NO_ROAD], [3, 0, 4], [NO_ROAD, NO_ROAD, 0]])
    assert apart(scaled_layout(distances)).max() == pytest.approx(4)
    assert not scaled_layout(np.zeros((3, 3))).any()


def test_a_layout_from_matrices_says_so():
    matrices = {"ids": ["0", "1"], "distances": [[0, 1], [2, 0]]}
    places = {"depots": [{"id": "0"}], "customers": [{"id": "1"}]}
    problem = Problem.parse(places | {"travel": {"matrices": matrices}})
    assert "laid out by their distances" in scene_of(customer_map(problem))["note"]


def test_no_leg_circles_the_globe():
    assert positions(on_globe((-17, 179.9), (-17, -179.9)))[:, 1] == pytest.approx([179.9, 180.1])


def test_tiles_are_all_that_is_fetched_and_can_be_moved_or_turned_off(monkeypatch):
    problem = on_globe((52, 4), (52.1, 4.1))
    monkeypatch.delenv("SVRP_TILES", raising=False)
    page = customer_map(problem).get_root().render()
    assert not re.search(r'<(script|link)[^>]+(src|href)="http', page)
    assert "openstreetmap" in scene_of(customer_map(problem))["tiles"]["url"]
    assert scene_of(plan_map(problem, plan_of([1]), tiles=False))["tiles"] is None
    assert scene_of(customer_map(plain_problem({})))["tiles"] is None
    monkeypatch.setenv("SVRP_TILES", "/tiles/{z}/{x}/{y}.png")
    assert scene_of(customer_map(problem))["tiles"]["url"] == "/tiles/{z}/{x}/{y}.png"
    monkeypatch.setenv("SVRP_TILES", "off")
    assert scene_of(customer_map(problem))["tiles"] is None


@pytest.mark.parametrize("name", ["</script><b>", "{{7*7}}", "{% raw %}", "${x}`", '\\"{', "Żabka"])
def test_names_reach_the_script_unchanged(name):
    scene = scene_of(plan_map(plain_problem({"name": name}, {}), plan_of([1], vehicle=name)))
    served, left_out = scene["stops"]
    assert served["text"] == f"{name}\nStop 1 of {name}"
    assert "Not served" in left_out["text"]


def test_without_its_road_server_a_map_has_straight_lines_and_says_why(monkeypatch):
    monkeypatch.delenv("SVRP_OSRM", raising=False)
    matrices = {"ids": ["0", "1"], "distances": [[0, 1], [2, 0]], "source": "osrm"}
    problem = on_globe((52, 4), (52.1, 4.1), travel={"matrices": matrices})
    scene = scene_of(plan_map(problem, plan_of([1])))
    assert [len(leg["points"]) for leg in scene["routes"][0]["legs"]] == [2, 2]
    assert "No OSRM server is named" in scene["note"]
