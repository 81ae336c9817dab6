"""Map exports against a real OSRM server on a made-up grid of streets."""

import json
from xml.etree import ElementTree

import numpy as np
import pytest

from svrp_core.exports import export_bytes
from svrp_core.model.travel import great_circle_km
from svrp_core.roads.osrm import with_road_matrices
from tests.exports.results import plan_of, result_of
from tests.roads.servers import corner, osrm_routed, prepare_map, problem_at, write_grid


def route_line(result):
    route = json.loads(export_bytes(result, result.best, "geojson"))["features"][0]
    return np.array(route["geometry"]["coordinates"])[:, ::-1], route["properties"]["follows_roads"]


def test_lines_follow_the_roads_while_a_server_is_named(tmp_path, monkeypatch):
    problem = problem_at(corner(1, 1), shop=corner(3, 3))
    with osrm_routed(prepare_map(write_grid(tmp_path / "grid.osm"))) as url:
        result = result_of(with_road_matrices(problem, url), plan_of(["shop"]))
        monkeypatch.setenv("SVRP_OSRM", url)
        line, follows_roads = route_line(result)
        gpx = ElementTree.fromstring(export_bytes(result, result.best, "gpx"))
    assert follows_roads
    driven = result.best.figure("distance")
    assert great_circle_km(line[:-1], line[1:]).sum() == pytest.approx(driven, rel=0.01)
    assert len(gpx.findall("{*}trk/{*}trkseg/{*}trkpt")) == len(line)

    monkeypatch.delenv("SVRP_OSRM")
    line, follows_roads = route_line(result)
    assert (len(line), follows_roads) == (3, False)
