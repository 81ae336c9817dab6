"""Reloads, open routes, breaks and volume in every export, and in plans that are read."""

import csv
import io
import json
import re

import pytest

from svrp_core.exports import export_bytes
from svrp_core.formats.plans import read_plan
from svrp_core.formats.results import read_result, result_bytes
from svrp_core.formats.sources import MOST_FILE_BYTES, Upload
from svrp_core.model.base import InputError
from svrp_core.model.fleet import VehicleKind
from svrp_core.model.locks import Lock
from svrp_core.model.places import Customer, Depot
from svrp_core.model.plan import Plan, Route, Unserved
from svrp_core.model.problem import Problem
from tests.exports.results import result_of

NAMES = ("Amber", "Birch", "Cedar", "Twin", "Twin", "Fir")
PROBLEM = Problem(
    depots=[Depot(id="D", name="Main", lat=52, lon=4), Depot(id="E", lat=52.01, lon=4)],
    customers=[
        Customer(
            id=str(n), name=name, lat=52, lon=4 + n / 1e3, demand=4, volume=1.5, service_minutes=60
        )
        for n, name in enumerate(NAMES, 1)
    ],
    fleet=[
        VehicleKind(count=1, capacity=14, volume_capacity=6, reloads=1, break_after=90),
        VehicleKind(name="hired", count=2, depot="E", ends_at_last_stop=True),
    ],
)
PLAN = Plan(
    routes=[
        Route(vehicle="van-1", departure=480, stops=["3", "1", "2", "4"], reloads=["4"]),
        Route(vehicle="hired-1", departure=480, stops=["5"]),
    ],
    unserved=[Unserved(id="6", reason="fleet full", remedy="Add a vehicle.")],
)


@pytest.fixture(scope="module")
def export():
    result = result_of(PROBLEM, PLAN)
    return lambda extension: export_bytes(result, result.best, extension)


def read(data, problem=PROBLEM):
    data = data.encode() if isinstance(data, str) else data
    routes = read_plan(Upload("plan", data), problem).routes
    return [(route.vehicle, "".join(route.stops), "".join(route.reloads)) for route in routes]


@pytest.mark.parametrize("extension", ["xlsx", "csv", "sol", "json"])
def test_reloads_read_back(export, extension):
    assert read(export(extension)) == [("van-1", "3124", "4"), ("hired-1", "5", "")]


def test_the_table_and_its_rows_in_any_order(export):
    header, *lines = export("csv").decode().splitlines()
    assert read("\n".join([header, *reversed(lines)])) == read(export("csv"))
    rows = list(csv.DictReader(io.StringIO(export("csv").decode())))
    assert "".join(row["id"] for row in rows) == "D312D4DE56"
    assert (rows[4]["type"], rows[4]["stop"], rows[1]["volume"]) == ("reload", "3.5", "1.5")
    assert [(r["id"], r["break_minutes"]) for r in rows if r["break_minutes"]] == [("1", "30")]


def test_sheets_and_maps(export):
    assert export("sol").startswith(b"Route #1: 3 1 2 0 4\nRoute #2: 5\n")
    page = " ".join(
        re.sub("<[^>]+>", "", export("html").decode().partition('"route-1"')[2]).split()
    )
    assert (page.count("Reload at Main"), page.count("Back at")) == (1, 1)
    for words in (
        "4 stops in 2 trips",
        "for 6 a trip",
        "at 09:30 or later",
        "ends at the last stop",
    ):
        assert words in page
    van, hired, *points = json.loads(export("geojson"))["features"]
    assert [len(line["geometry"]["coordinates"]) for line in (van, hired)] == [7, 2]
    assert [point["properties"]["type"] for point in points].count("reload") == 1
    gpx = export("gpx").decode()
    assert gpx.count("<rtept") == 9
    for words in ("Reload: Main", "Not served: Fir", "fleet full. Add a vehicle.", "break of 30"):
        assert words in gpx


def test_a_sol_file_keeps_a_locked_vehicles_number():
    lock = Lock(vehicle="van-3", stops=["1"])
    problem = PROBLEM.replace(fleet=[VehicleKind()], locks=[lock])
    routes = [Route(vehicle="van-3", stops=["1"]), Route(vehicle="van-1", stops=["2"])]
    result = result_of(problem, Plan(routes=routes))
    text = export_bytes(result, result.best, "sol")
    assert read(text, problem) == [("van-1", "2", ""), ("van-3", "1", "")]


@pytest.mark.parametrize(
    "text",
    [
        "Van,Customer\nVan 1,Main\nVan 1,cedar\nVan 1,Main\nVan 1,Amber\nVan 1,Main",
        "Vehicle;Order;Store name\nvan1;3;Amber\nvan1;2;depot\nvan1;1;Cedar",
        "Truck,Drop,Customer No,Name\nvan-1,1,3,x\nvan-1,2,D,\nvan-1,3,,Amber\nvan-1,,D,",
        "vehicle,stop\nvan-1,3\nvan-1,reload\nvan-1,1",
        "vehicle,stop,type,id\nvan-1,1.5,reload,D\nvan-1,1.5,customer,3\nvan-1,2,customer,1",
    ],
)
def test_a_planners_own_table(text):
    assert read(text) == [("van-1", "31", "1")]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("van,id\nvan-1,1\nvan-1,E\nvan-1,2", "row 3: .*depot 'E'.*Use 'D'"),
        ("van,stop,id\nvan-1,1,1\nvan-1,,D\nvan-1,2,2", "row 3, column stop: the cell is empty"),
        ("van,name\nvan-1,Twin", "row 2.*the name of '4', '5'"),
        ("van,stop,whom\nvan-1,1,3", "holds no plan.*'whom'"),
        ('{"routes": [],\n"x": "zu groß"}'.encode("cp1252"), "row 2 is not UTF-8"),
    ],
)
def test_faults(text, message):
    with pytest.raises(InputError, match=message):
        read(text)


def test_a_result_may_be_larger_than_a_table(planar, tmp_path):
    file = tmp_path / "large.json"
    file.write_bytes(result_bytes(planar) + b" " * MOST_FILE_BYTES)
    assert read_result(file) == planar
