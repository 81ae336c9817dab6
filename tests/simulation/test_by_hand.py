"""Days whose figures can be worked out on paper. Customer n stands 10·n from the depot."""

import numpy as np
import pytest

from svrp_core.model.plan import Plan, Route
from svrp_core.model.problem import Problem
from svrp_core.model.settings import with_settings
from svrp_core.simulation.hard_rules import broken_rules
from svrp_core.simulation.simulator import Simulator
from svrp_core.simulation.traces import trace
from tests.reference.builders import PLAIN, first_day, plain_problem, plan_of, simulated
from tests.reference.slow_simulator import drive_plan


def test_the_route_simulation_example_of_cheong_tan_liu_and_xu():
    """Section III.E: capacity 15, legs of one unit. The text gives no orders for 1 and 6."""
    demands = {"2": 6, "3": 2, "5": 9, "4": 13, "1": 4, "6": 5}
    problem = Problem.parse(
        {
            "depots": [{"id": "0"}],
            "customers": [{"id": id_, "demand": d, "demand_std": 0} for id_, d in demands.items()],
            "travel": {"matrices": {"ids": ["0", *demands], "distances": np.ones((7, 7))}},
        }
    )
    problem = with_settings(problem, {"model": "cheong", "fleet": {"capacity": 15, "shift": 80}})
    simulator = Simulator(problem)
    plan, days = simulator.complete(plan_of(demands)), simulator.days(2, seed=0)

    [route] = trace(simulator, plan, days)
    assert route.load_left[:, 0].tolist() == [9, 7, 13, 0, 11, 6]
    assert route.trips[:, 0].tolist() == [0, 0, 1, 0, 0, 0]
    assert route.refilled[:, 0].tolist() == [0, 0, 0, 0, 1, 0]
    [slow] = drive_plan(problem, plan, next(iter(days))[1], 0)
    assert "".join(target for _, target in slow.legs) == "2350540160"

    day = first_day(problem, plan)
    assert day["distance"] == 10
    assert day["stockouts"] == 1
    # Ten legs, seven visits and two refills. 80 units are 8 hours at 10; 2 more hours pay 20.
    assert day["longest_route"] == 10 + 7 * 10 + 2 * 10
    assert day["pay"] == pytest.approx(120)
    assert day["cost"] == pytest.approx(130)


@pytest.mark.parametrize(
    ("when_short", "distance", "stockouts", "cost"),
    [
        ("return", 80, 1, 80),  # arrives empty at 2, and goes back from there
        ("refill_when_empty", 60, 0, 60),
        ("refill_early", 60, 0, 60),
        ("leave_short", 40, 1, 40 + 4 * 50),
    ],
)
def test_a_vehicle_that_is_exactly_empty(when_short, distance, stockouts, cost):
    problem = plain_problem(
        {"demand": 10}, {"demand": 4}, fleet={"capacity": 10}, rules={"when_short": when_short}
    )
    day = first_day(problem, plan_of([1, 2]))
    assert (day["distance"], day["stockouts"], day["cost"]) == (distance, stockouts, cost)


@pytest.mark.parametrize(("demand", "trips"), [(0, 0), (10, 0), (10.01, 1), (30, 2), (31, 3)])
def test_an_order_above_capacity_takes_as_many_trips_as_it_needs(demand, trips):
    day = first_day(plain_problem({"demand": demand}, fleet={"capacity": 10}), plan_of([1]))
    assert (day["distance"], day["stockouts"]) == (20 + 20 * trips, min(trips, 1))


def test_tenths_that_fill_a_vehicle_exactly_are_no_stockout():
    problem = plain_problem(*[{"demand": 0.1}] * 70, fleet={"capacity": 7})
    plan = plan_of(range(1, 71))
    assert first_day(problem, plan)["stockouts"] == 0
    assert broken_rules(Simulator(problem), plan) == ()


@pytest.mark.parametrize(
    ("when_early", "shape", "penalty", "on_time", "minutes"),
    [
        ("wait", "linear", 3 * 15, 0.5, 60),  # waits until 30, and reaches 2 at 40
        ("wait", "squared", 3 * 15**2, 0.5, 60),
        ("serve", "linear", 2 * 20, 0.5, 40),  # serves 1 at 10, and reaches 2 at 20
        ("serve", "squared", 2 * 20**2, 0.5, 40),
    ],
)
def test_windows(when_early, shape, penalty, on_time, minutes):
    problem = plain_problem(
        {"window_start": 30},
        {"window_end": 25},
        rules={"when_early": when_early},
        costs={"window_shape": shape, "early_per_minute": 2, "late_per_minute": 3},
    )
    day = first_day(problem, plan_of([1, 2]))
    assert (day["window_penalty"], day["on_time"]) == (penalty, on_time)
    assert day["longest_route"] == minutes


def test_every_rate_adds_to_the_cost():
    rates = {"cost_per_vehicle": 40, "cost_per_km": 0.5, "cost_per_driving_hour": 6}
    problem = plain_problem(
        {"x": 45, "demand": 10},
        depot={"window_end": 100},
        fleet=rates | {"shift": 60, "pay_per_hour": 24, "overtime_per_hour": 36},
        uncertainty={"service": {"minutes": 10, "minutes_per_unit": 2}},
    )
    day = first_day(problem, plan_of([1]))  # 90 minutes' driving and 30 of service
    assert (day["travel_time"], day["overtime"], day["window_penalty"]) == (90, 60, 20)
    assert day["pay"] == pytest.approx(24 + 36)
    assert day["cost"] == pytest.approx(40 + 45 + 9 + 60 + 20)


def test_a_leg_that_runs_into_a_rush_hour_slows_down_from_there():
    rush = {"travel": {"rush_hours": [{"start": 4, "end": 20, "speed": 0.5}]}}
    simulator = Simulator(plain_problem({}, uncertainty=rush))
    [route] = trace(simulator, plan_of([1]), simulator.days(2, 0))
    # Out: 4 at full speed and 6 at half. Home: 2 at half speed until minute 20, then 8.
    assert (route.arrival[0, 0], route.back[0]) == pytest.approx((16, 28))


def test_a_route_without_orders_stays_home_and_still_costs_its_vehicle():
    problem = plain_problem({"order_probability": 0.5}, fleet={"cost_per_vehicle": 7})
    days = simulated(problem, plan_of([1]), 200)
    assert set(zip(days["distance"], days["cost"], strict=True)) == {(0, 7), (20, 27)}
    assert set(days["on_time"]) == set(days["vehicles"]) == {1}


def test_kinds_refill_where_they_start_and_finish_where_they_end():
    problem = Problem.parse(
        {
            "depots": [{"id": "A", "x": 0, "y": 0}, {"id": "B", "x": 100, "y": 0}],
            "customers": [{"id": "1", "x": 70, "y": 0, "demand": 8}],
            "fleet": [
                {"name": "van", "capacity": 5, "depot": "B", "end_depot": "A"},
                {"name": "truck", "capacity": 9},
            ],
        }
    )
    problem = with_settings(problem, PLAIN)
    assert first_day(problem, plan_of([1], vehicle="van-1"))["distance"] == 30 + 60 + 70
    assert first_day(problem, plan_of([1], vehicle="truck-1"))["distance"] == 140


def test_matrices_are_read_from_row_to_column_by_id():
    matrices = {"ids": ["2", "0", "1"], "distances": [[0, 1, 2], [4, 0, 8], [16, 32, 0]]}
    problem = plain_problem({}, {}, travel={"matrices": matrices})
    assert first_day(problem, plan_of([1, 2]))["distance"] == 8 + 16 + 1
    assert first_day(problem, plan_of([2, 1]))["distance"] == 4 + 2 + 32


def test_completing_a_plan_names_vehicles_and_lists_who_is_left_out():
    simulator = Simulator(plain_problem({}, {}, {}))
    plan = simulator.complete(Plan(routes=(Route(stops=()), Route(stops=("3", "1")))))
    assert [(route.vehicle, route.departure) for route in plan.routes] == [("van-1", 0)]
    assert [unserved.id for unserved in plan.unserved] == ["2"]
    assert simulator.complete(plan) == plan


def test_a_free_departure_neither_waits_for_hours_nor_cuts_it_fine():
    problem = plain_problem(
        {"x": 60, "window_start": 600, "window_end": 640},
        rules={"departure": "free"},
        uncertainty={"travel": {"distribution": "lognormal", "spread": 0.2}},
    )
    days = simulated(problem, plan_of([1]), 2000)
    assert days["longest_route"].mean() < 120 + 15
    assert days["on_time"].mean() > 0.97
