import numpy as np
import pytest

from svrp_core.decision.replay import Leg, day_at_rank, replay
from svrp_core.decision.risk import cvar
from svrp_core.decision.risk_sources import main_routes, risk_sources
from svrp_core.decision.stops import plan_figures
from svrp_core.simulation.simulator import Simulator
from svrp_core.simulation.traces import trace
from tests.reference.builders import plain_problem, plan_of, random_problem, simulated

# A leg of 10 minutes takes from 5 to 15.
UNIFORM_LEGS = {"travel": {"distribution": "uniform", "spread": 0.5 / 3**0.5}}
UNIFORM_ORDERS = {"demand": {"distribution": "uniform", "spread": 0}}


def traced(problem, plan, days=2):
    simulator = Simulator(problem)
    return simulator, trace(simulator, plan, simulator.days(days, 0))


def test_arrival_band_and_lateness_count_only_days_with_an_order():
    customer = {"demand": 1, "window_end": 13, "order_probability": 0.5}
    problem = plain_problem(customer, {"order_probability": 0}, uncertainty=UNIFORM_LEGS)
    [route] = plan_figures(Simulator(problem), plan_of([1, 2]), 20_000, seed=0)
    first, never = route.stops
    assert first.arrival == pytest.approx((5.5, 10, 14.5), abs=0.15)
    assert first.late == pytest.approx(0.2, abs=0.015)
    assert route.late == pytest.approx(0.1, abs=0.01)
    assert (never.arrival, never.late) == (None, 0)


def test_serving_early_is_not_late():
    problem = plain_problem({"window_start": 60, "window_end": 90}, rules={"when_early": "serve"})
    [route] = plan_figures(Simulator(problem), plan_of([1]), 10, seed=0)
    assert (route.stops[0].early, route.stops[0].late) == (1, 0)


def test_load_against_capacity():
    second = {"demand": 4, "demand_std": 4 / 3**0.5}  # from 0 to 8
    problem = plain_problem(
        {"demand": 4}, second, fleet={"capacity": 10}, uncertainty=UNIFORM_ORDERS
    )
    [route] = plan_figures(Simulator(problem), plan_of([1, 2]), 20_000, seed=0)
    assert route.load == pytest.approx((4.4, 8, 11.6), abs=0.1)
    assert [stop.short for stop in route.stops] == pytest.approx([0, 0.25], abs=0.01)
    assert route.capacity == 10


def test_a_replay_draws_the_return_trip_and_skips_who_did_not_order():
    customers = [{"demand": 6}, {"order_probability": 0}, {"demand": 6, "window_end": 25}]
    simulator, traces = traced(
        plain_problem(*customers, fleet={"capacity": 10}), plan_of([1, 2, 3])
    )
    [day] = replay(simulator, traces, 0)
    assert [(v.id, v.trips, v.late_minutes) for v in day.visits] == [("1", 0, 0), ("3", 1, 5)]
    assert [(leg.origin, leg.target, leg.extra, round(leg.arrives)) for leg in day.legs] == [
        ("0", "1", False, 10),
        ("1", "3", False, 30),
        ("3", "0", True, 60),
        ("0", "3", True, 90),
        ("3", "0", False, 120),
    ]


def test_a_replay_goes_by_the_depot_to_refill():
    settings = {"fleet": {"capacity": 10}, "rules": {"when_short": "refill_when_empty"}}
    simulator, traces = traced(
        plain_problem({"demand": 10}, {"demand": 1}, **settings), plan_of([1, 2])
    )
    [day] = replay(simulator, traces, 0)
    assert [Leg(leg.origin, leg.target, leg.extra) for leg in day.legs[1:3]] == [
        Leg("1", "0", extra=True),
        Leg("0", "2", extra=True),
    ]


def test_the_worst_day_is_the_one_that_a_result_reports():
    problem, plan = random_problem(8, windows=True), plan_of([1, 2, 3, 4], [5, 6, 7, 8])
    simulator, traces = traced(problem, plan, 1501)
    costs = simulated(problem, plan, 1501)["cost"]
    for rank, cost in ((1, costs.max()), (0.5, np.median(costs))):
        days = replay(simulator, traces, day_at_rank(traces, rank))
        assert sum(day.cost for day in days) == pytest.approx(cost, rel=1e-5)


@pytest.mark.parametrize("when_short", ["return", "leave_short"])
def test_risk_is_traced_to_the_stop_that_runs_short(when_short):
    problem = plain_problem(
        {"demand": 1},
        {"demand": 4},
        {"demand": 4, "demand_std": 2},
        fleet={"capacity": 10},
        uncertainty=UNIFORM_ORDERS,
        rules={"when_short": when_short},
    )
    plan = plan_of([1], [2, 3])
    routes, stops = risk_sources(*traced(problem, plan, 4000))
    costs = simulated(problem, plan, 4000)["cost"]
    assert [route.vehicle for route in main_routes(routes)] == ["van-2"]
    assert sum(route.extra.mean for route in routes) == pytest.approx(
        cvar(costs) - costs.mean(), rel=1e-4
    )
    assert [(stop.id, stop.short[1]) for stop in stops] == [("3", 1)]
    assert stops[0].extra.mean == pytest.approx(routes[0].extra.mean, rel=1e-4)


def test_a_certain_plan_has_no_risk():
    routes, stops = risk_sources(*traced(plain_problem({"window_end": 1}), plan_of([1]), 100))
    assert (main_routes(routes), stops) == ([], [])
