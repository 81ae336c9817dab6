"""Small cases of real fleets whose right answer is plain to see."""

import pytest

from svrp_core.model.settings import with_settings
from tests.reference.builders import bare_problem, plain_problem
from tests.reference.solving import solved, stops_of


def cheapest(problem, **more):
    return solved(problem, objectives=["cost"], iterations=500, days=100, **more).best


def reasons(plan):
    return {customer.id: customer.reason for customer in plan.unserved}


def test_one_van_for_three_orders_serves_the_highest_priority():
    orders = ({"demand": 6, "priority": priority} for priority in (2, 1, 2.5))
    settings = {"model": "deterministic", "fleet": {"capacity": 10, "count": 1}}
    plan = cheapest(with_settings(bare_problem(*orders), settings))
    assert stops_of(plan) == [("3",)]
    assert reasons(plan) == {"1": "fleet full", "2": "fleet full"}


def test_an_order_above_every_capacity_takes_return_trips_or_is_too_heavy():
    returning, leaving = (
        cheapest(plain_problem({"demand": 106}, fleet={"capacity": 30}, rules={"when_short": rule}))
        for rule in ("return", "leave_short")
    )
    assert (stops_of(returning), returning.risk.mean) == ([("1",)], 4 * 20)
    assert reasons(leaving) == {"1": "too heavy for any vehicle"}


def test_a_window_out_of_reach_leaves_the_rest_planned():
    far = {"x": 673, "window_end": 400}
    plan = cheapest(plain_problem({}, far, {}, rules={"windows": "hard"}))
    assert reasons(plan) == {"2": "window can't be reached"}
    assert plan.risk.mean == 60


def test_a_soft_window_missed_by_a_minute_costs_one_minute():
    plan = cheapest(plain_problem({"x": 16, "window_end": 15}))
    assert (stops_of(plan), plan.risk.mean) == ([("1",)], 32 + 1)


def test_the_longest_route_as_an_objective_finds_the_even_split():
    problem = plain_problem(
        *[{"x": 10, "service_minutes": 10}] * 10, fleet={"count": 2, "capacity": 10}
    )
    plans = solved(problem, objectives=["cost", "longest_route"], days=100).plans
    assert sorted([len(route.stops) for route in plan.routes] for plan in plans) == [[5, 5], [10]]


def test_a_locked_start_holds_when_a_stop_is_added():
    """Stop 4 lies on the way to stop 1, and the shortest route would begin with it."""
    places = {"y": 10}, {"y": -10}, {"y": 10}, {"x": 5, "y": 5}
    earlier = cheapest(plain_problem(*places[:3], fleet={"count": 1}))
    lock = {"vehicle": "van-1", "stops": ["1", "2"], "keeps": "start"}
    problem = plain_problem(*places, fleet={"count": 1}, locks=[lock])
    assert stops_of(cheapest(problem, start=[earlier.bare()])) == [("1", "2", "3", "4")]


@pytest.mark.parametrize("limit", [{"capacity": 10}, {"volume_capacity": 3}])
def test_one_van_reloads_for_an_order_that_does_not_fit(limit):
    order = {"demand": 6, "volume": 2}
    plan = cheapest(plain_problem(order, order, fleet={"count": 1, "reloads": 1} | limit))
    [route] = plan.routes
    assert (route.reloads, plan.risk.mean) == (route.stops[1:], 20 + 40)


def test_locked_first_stops_get_the_reload_that_they_need():
    lock = {"vehicle": "van-1", "stops": ["1", "2"], "keeps": "start"}
    fleet = {"capacity": 10, "reloads": 1}
    [route] = cheapest(
        plain_problem({"demand": 6}, {"demand": 6}, fleet=fleet, locks=[lock])
    ).routes
    assert (route.stops, route.reloads) == (("1", "2"), ("2",))


def test_one_van_serves_three_full_orders_in_three_trips():
    orders = [{"demand": 6}] * 3
    [route] = cheapest(
        plain_problem(*orders, fleet={"capacity": 10, "count": 1, "reloads": 2})
    ).routes
    assert (len(route.stops), len(route.reloads)) == (3, 2)
