import pytest

from svrp_core.decision.editing import move_stop, nearest_routes, spare_vehicles, with_moves
from svrp_core.model.base import InputError
from svrp_core.simulation.simulator import Simulator
from tests.reference.builders import plain_problem, plan_of

SQUARE = plain_problem({"x": 10, "y": 0}, {"x": 10, "y": 10}, {"x": 0, "y": 10}, fleet={"count": 3})


def moved(plan, stop, vehicle, position, problem=SQUARE):
    simulator = Simulator(problem)
    plan = simulator.complete(plan)
    return with_moves(plan, [move_stop(simulator, plan, stop, vehicle, position, seed=0)])


def stops_of(plan):
    return {route.vehicle: "".join(route.stops) for route in plan.routes}


@pytest.mark.parametrize(
    ("stop", "vehicle", "position", "expected"),
    [
        ("2", "van-1", None, {"van-1": "123"}),  # the corner between the other two
        ("2", "van-1", 0, {"van-1": "213"}),
        ("1", "van-1", 1, {"van-1": "31", "van-2": "2"}),
        ("3", "van-3", None, {"van-1": "1", "van-2": "2", "van-3": "3"}),
    ],
)
def test_moves(stop, vehicle, position, expected):
    assert stops_of(moved(plan_of([1, 3], [2]), stop, vehicle, position)) == expected


def test_an_unserved_customer_can_be_added():
    plan = moved(plan_of([1, 3]), "2", "van-1", None)
    assert (stops_of(plan), plan.unserved) == ({"van-1": "123"}, ())


@pytest.mark.parametrize(("position", "fault"), [(0, "already there"), (2, "places 1 to 2")])
def test_a_move_that_makes_no_sense_says_so(position, fault):
    with pytest.raises(InputError, match=fault):
        moved(plan_of([1, 3], [2]), "1", "van-1", position)


def test_a_route_leaves_earlier_when_its_new_stop_needs_that():
    problem = plain_problem({"window_start": 200}, {"window_end": 40})
    [route] = moved(plan_of([1], departure=190), "2", "van-1", 0, problem).routes
    assert route.departure <= 20


def test_the_nearest_other_route_is_offered_first():
    routes = nearest_routes(Simulator(SQUARE), plan_of([1], [3], [2]), "1")
    assert [route.stops for route in routes] == [("2",), ("3",), ("1",)]


def test_spare_vehicles_keep_to_the_fleet():
    complete = Simulator(SQUARE).complete
    assert spare_vehicles(SQUARE, complete(plan_of([1, 2], [3]))) == ["van-3"]
    assert spare_vehicles(SQUARE, complete(plan_of([1], [2], [3]))) == []
    assert spare_vehicles(SQUARE, plan_of([1], vehicle="van-2")) == ["van-1"]
