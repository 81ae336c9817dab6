"""What each kind of file holds, as another program reads it."""

import csv
import io
import json
import zipfile
from xml.etree import ElementTree

import pytest
import vrplib
from python_calamine import CalamineWorkbook

from svrp_core.exports import KINDS, export_bytes
from svrp_core.exports.saving import save
from svrp_core.model.base import InputError
from svrp_core.model.fleet import VehicleKind
from svrp_core.model.places import Customer, Depot
from svrp_core.model.plan import Plan, Route
from svrp_core.model.problem import Problem
from svrp_core.model.travel import Matrices
from svrp_core.model.uncertainty import TravelTime, Uncertainty
from tests.exports.results import HOSTILE, TRUCK, plan_of, result_of

GPX = {"": "http://www.topografix.com/GPX/1/1"}


def exported(result, extension):
    return export_bytes(result, result.best, extension)


def csv_records(result):
    return list(csv.DictReader(io.StringIO(exported(result, "csv").decode("utf-8-sig"))))


def workbook(result):
    return CalamineWorkbook.from_filelike(io.BytesIO(exported(result, "xlsx")))


@pytest.fixture(scope="module")
def by_hand():
    """Legs of exactly 30, 40 and 50 minutes, and 5 minutes at each stop."""
    problem = Problem(
        depots=[Depot(id="0", x=0, y=0, window_start=480)],
        customers=[Customer(id="2", x=30, y=0), Customer(id="1", x=30, y=40, window_end=550)],
        uncertainty=Uncertainty(travel=TravelTime(distribution="fixed")),
    )
    return result_of(problem, Plan(routes=[Route(departure=480, stops=["2", "1"])]))


def test_csv_times_and_chances(by_hand):
    rows = csv_records(by_hand)
    assert [row["arrival_p50"] for row in rows] == ["08:00", "08:30", "09:15", "10:10"]
    assert [row["chance_late"] for row in rows] == ["", "0", "1", ""]


def test_workbook_times_are_times_and_its_summary_has_the_cost(by_hand):
    book = workbook(by_hand)
    header, *rows = book.get_sheet_by_name("Route 1").to_python()
    arrivals = [row[header.index("Usual arrival")] for row in rows]
    assert [round(time.total_seconds() / 60) for time in arrivals] == [480, 510, 555, 610]
    summary = {row[0]: row[1] for row in book.get_sheet_by_name("Summary").to_python()}
    # The vehicle, 120 km at 0.4, 130 minutes at 24 an hour, and 5 minutes late.
    assert summary["Average cost (€)"] == pytest.approx(40 + 48 + 52 + 5)


def test_no_csv_cell_is_a_formula(hostile):
    texts = [
        row[key] for row in csv_records(hostile) for key in ("vehicle", "id", "name", "address")
    ]
    assert "'=1+1" in texts
    assert not [text for text in texts if text.startswith(("=", "+", "-", "@"))]


def test_workbook_text_stays_text(hostile):
    book = workbook(hostile)
    assert book.sheet_names == ["Summary", "Route 1", "Route 2", "Route 3", "Not served"]
    cells = {cell for row in book.get_sheet_by_name("Route 1").to_python() for cell in row}
    assert cells >= {*HOSTILE, "007", f"{TRUCK}-1"}
    with zipfile.ZipFile(io.BytesIO(exported(hostile, "xlsx"))) as archive:
        sheets = b"".join(archive.read(name) for name in archive.namelist() if "sheets/" in name)
    assert b"<f>" not in sheets
    assert b"<hyperlink" not in sheets


@pytest.mark.parametrize("name", ["<r>&<</r>", "bell\x07", "{=1+1}"])
def test_text_that_xml_or_the_writer_would_act_on(hostile, name):
    customer = hostile.problem.customers[0].replace(name=name)
    result = result_of(hostile.problem.replace(customers=[customer]), plan_of([customer.id]))
    assert workbook(result).get_sheet_by_name("Route 1").to_python()[2][4].strip() == name
    assert len(ElementTree.fromstring(exported(result, "gpx")).findall("wpt", GPX)) == 1


def test_geojson_has_longitude_first(hostile):
    features = json.loads(exported(hostile, "geojson"))["features"]
    lines = [f for f in features if f["geometry"]["type"] == "LineString"]
    points = {f["properties"]["id"]: f for f in features if f["geometry"]["type"] == "Point"}
    assert points.keys() == {place.id for place in hostile.problem.places}
    assert points["=1+1"]["geometry"]["coordinates"] == [-70.7, -33.9]
    assert points["=1+1"]["properties"]["name"] == "=1+1"
    assert points["@left"]["properties"]["reason"] == "fleet full"
    path = ["0", *hostile.best.routes[0].stops, "D"]
    assert lines[0]["geometry"]["coordinates"] == [
        points[p]["geometry"]["coordinates"] for p in path
    ]


def test_gpx_has_a_route_for_each_vehicle(hostile):
    routes = ElementTree.fromstring(exported(hostile, "gpx")).findall("rte", GPX)
    assert [r.findtext("name", "", GPX) for r in routes] == [f"{TRUCK}-1", "van-2", "van-1"]
    points = routes[1].findall("rtept", GPX)
    names = [point.findtext("name", "", GPX) for point in points]
    assert names == ["=Main", f"1. {HOSTILE[0]}", f"2. {HOSTILE[1]}", "=Main"]
    assert points[1].attrib == {"lat": "-33.9000000", "lon": "-70.7000000"}


def test_vrplib_reads_the_sol(by_hand, tmp_path):
    (tmp_path / "plan.sol").write_bytes(exported(by_hand, "sol"))
    assert vrplib.read_solution(tmp_path / "plan.sol") == {"routes": [[2, 1]], "cost": 145}


def test_sol_numbers_customers_whose_ids_are_text(hostile, tmp_path):
    (tmp_path / "plan.sol").write_bytes(exported(hostile, "sol"))
    routes = vrplib.read_solution(tmp_path / "plan.sol")["routes"]
    assert routes == [[1, 2], [7, 6, 5, 4, 3], [], list(range(8, 19))]


@pytest.mark.parametrize("extension", ["gpx", ".GeoJSON"])
def test_map_formats_need_the_globe(planar, extension):
    with pytest.raises(InputError, match=r"needs latitudes and longitudes.* x and y"):
        exported(planar, extension)


def test_sol_needs_counts_to_tell_kinds_apart(by_hand):
    problem = by_hand.problem.replace(fleet=[VehicleKind(), VehicleKind(name="truck")])
    with pytest.raises(InputError, match="'van' has no count"):
        exported(result_of(problem, by_hand.best), "sol")


@pytest.mark.parametrize("extension", KINDS)
def test_a_plan_without_routes(hostile, extension):
    data = exported(result_of(hostile.problem, plan_of()), extension)
    assert extension in ("xlsx", "gpx", "sol") or b"not in the plan" in data
    assert data


def test_a_problem_with_only_a_matrix(by_hand):
    matrices = Matrices(ids=["0", "a"], distances=[[0, 30], [45, 0]])
    problem = by_hand.problem.replace(
        depots=[Depot(id="0")], customers=[Customer(id="a")], travel={"matrices": matrices}
    )
    result = result_of(problem, plan_of(["a"]))
    assert csv_records(result)[-1]["arrival_p50"] == "09:20"
    assert b"09:20" in exported(result, "html")


def test_saving_replaces_a_file_and_leaves_no_draft(tmp_path):
    file = tmp_path / "plan.csv"
    file.write_bytes(b"old")
    save(file, b"new")
    assert file.read_bytes() == b"new"
    assert list(tmp_path.iterdir()) == [file]
