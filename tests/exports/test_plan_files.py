"""Plans that other programs wrote, or that someone typed."""

import json

import pytest

from svrp_core.formats.loading import LoadOptions, load_problem
from svrp_core.formats.plans import read_plan
from svrp_core.formats.results import read_result, result_bytes
from svrp_core.formats.sources import Upload
from svrp_core.model.base import InputError
from svrp_core.model.fleet import VehicleKind
from svrp_core.model.places import Customer, Depot
from svrp_core.model.problem import Problem
from svrp_core.simulation.simulator import Simulator

PROBLEM = Problem(
    depots=[Depot(id="0", x=0, y=0)],
    customers=[Customer(id=str(number), x=number, y=1) for number in (4, 17, 9)],
)
MIXED = PROBLEM.replace(fleet=[VehicleKind(count=2), VehicleKind(name="truck", count=1)])


def read(text, problem=PROBLEM, name="plan", encoding="utf-8"):
    return read_plan(Upload(name, text.encode(encoding)), problem)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
@pytest.mark.parametrize(
    "text",
    [
        '{"routes": [{"stops": ["17", "4"]}, {"stops": ["9"]}]}',
        '{"routes": [{"stops": [17, 4], "load": 3, "waits": null}, [9]], "metrics": "wrong"}',
        '{"recommended": 1, "plans": [{"routes": []}, {"routes": [[17, 4], [9]]}]}',
        "Route #1: 17 4\nRoute #2: 9\nCost 12",
        "NAME: x\r\n\r\nroute 1 : 0 17\t4 0\r\nRoute #2:\r\nROUTE #3: 9 # last\r\n",
        "#\xa0Customers are numbered by their position in the input, from 1.\n"
        "Route #1: 2 1\nRoute #2: 3",
        "vehicle,id\na,17\nb,9\na,4",
        "Monday's plan\n\nRoute;Sequence;Customer\n2;1;9\n1;20;4\n1;10;17\n",
        "Truck\tStop No\tCustomer ID\na\t1\t17.0\na\t2\t4\nb\t1\t9\nTotal\t3",
    ],
)
def test_the_same_plan_in_many_forms(text, encoding):
    routes = read(text, encoding=encoding).routes
    assert [route.stops for route in routes] == [("17", "4"), ("9",)]


def test_a_departure_may_be_a_time_of_day():
    assert read("vehicle,id,departure\na,17,8:30\na,4,").routes[0].departure == 510


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "is empty"),
        ('{"routes": [{"stops": ["17"', "row 1, column 28: this is not valid JSON"),
        ("[1, 2]", "holds no plan"),
        ('{"routes": [{}]}', "route 1: stops is missing"),
        ('{"routes": [{"stops": ["17"], "wait": [1]}]}', "Did you mean waits"),
        ('{"routes": [{"stops": ["17"], "waits": [1, 2]}]}', "1 stops have 2 waits"),
        ('{"routes": [["17"], ["17"]]}', "visits '17' twice"),
        ('{"routes": [["5"]]}', "'5', not among the customers"),
        ('{"format": 2, "plans": []}', "format 2.*Update Leeway"),
        ('{"recommended": 3, "plans": [{}]}', "Count from 0"),
        ("Route #1: 17\nRoute #1: 4", "row 2: route 1 is repeated"),
        ("Route #1: 17\n4 9", "row 2 can't be read"),
        ("vehicle;id\na;4.000", "'4.000' is not among the customers"),
        ("id,x,y\n17,1,2", "holds no plan"),
        ("vehicle,id\na,17\n,4\nb,9", "row 3, column vehicle: the cell is empty"),
    ],
)
def test_a_fault_names_the_file_and_the_cause(text, message):
    with pytest.raises(InputError, match=f"^plan.*{message}"):
        read(text)


def test_sol_routes_belong_to_the_vehicles_of_their_number():
    routes = read("Route #1:\nRoute #2: 4\nRoute #3: 17 9", MIXED).routes
    assert [route.vehicle for route in routes] == ["van-2", "truck-1"]
    with pytest.raises(InputError, match=r"route 4 has no vehicle.*from 1 to 3"):
        read("Route #4: 4", MIXED)
    with pytest.raises(InputError, match="'van' has no count"):
        read("Route #1: 4", MIXED.replace(fleet=[VehicleKind(), MIXED.fleet[1]]))


def test_an_unknown_vehicle_of_a_mixed_fleet():
    with pytest.raises(InputError, match="plan: The fleet has no vehicle 'bike-1'"):
        read("vehicle,id\nbike-1,4", MIXED)


def test_the_published_solution_of_a_mixed_fleet_keeps_every_capacity(public_data):
    file = public_data / "formats/pyvrp/X115-HVRP.vrp"
    problem = load_problem(file, LoadOptions(model="deterministic")).problem
    plan = read_plan(file.with_suffix(".sol"), problem)
    assert {problem.kind_of(route.vehicle) for route in plan.routes} == {0, 1, 2}
    assert Simulator(problem).on_average_day(plan)["stockouts"] == 0


def test_a_result_reads_back_whole(hostile):
    assert read_result(Upload("r.json", result_bytes(hostile))) == hostile


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"format": 2, "new": 1}, "is from a newer Leeway: it has format 2.*Update Leeway"),
        ({"recommended": 7}, "is damaged"),
        ({"problem": None}, "is damaged"),
    ],
)
def test_a_newer_or_damaged_result_is_refused(planar, change, message):
    data = json.dumps(json.loads(result_bytes(planar)) | change).encode()
    with pytest.raises(InputError, match=f"r.json {message}"):
        read_result(Upload("r.json", data))
