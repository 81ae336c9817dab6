"""Service targets, departures, planned waits and refills."""

import numpy as np
import pytest

from benchmarks.restocking import expected_distance
from svrp_core.decision.scoring import score
from svrp_core.model.plan import Plan
from svrp_core.model.search_settings import Targets
from svrp_core.model.settings import with_settings
from svrp_core.simulation.simulator import Simulator
from tests.reference.builders import bare_problem, random_problem
from tests.reference.solving import solved, stops_of

CARELESS = random_problem(20, windows=True, costs={"late_per_minute": 0.1})


@pytest.mark.parametrize("wanted", [{"on_time": 0.95}, {"stockout": 0.02}])
def test_a_target_that_the_cheapest_plan_misses_is_met_on_fresh_days(wanted):
    simulator, targets = Simulator(CARELESS), Targets(**wanted)
    cheapest, kept = (
        score(simulator, solved(CARELESS, objectives=["cost"], targets=t).best, 10_000, 9, targets)
        for t in ({}, wanted)
    )
    assert [check.met for check in cheapest.targets + kept.targets] == [False, True]
    assert kept.risk.mean < 1.3 * cheapest.risk.mean


def test_a_target_out_of_reach_is_reported_with_the_closest_plan():
    """Customer 2 is on time on about half of the days at best, by being served first."""
    problem = bare_problem({"y": 2}, {"window_end": 20}, costs={"late_per_minute": 0})
    plan = solved(problem, targets={"on_time": 0.95}, iterations=500).best
    [check] = plan.targets
    assert (check.where, check.met) == ("2", False)
    assert check.share == pytest.approx(0.53, abs=0.04)
    assert stops_of(plan) == [("2", "1")]


@pytest.mark.parametrize("late_per_minute", [0.5, 10])
def test_a_departure_is_as_good_as_the_best_of_a_scan(late_per_minute):
    problem = bare_problem(
        {"x": 60, "window_start": 600, "window_end": 615},
        costs={"late_per_minute": late_per_minute},
    )
    [route] = solved(problem, objectives=["cost"], iterations=1000).best.routes
    assert 500 < route.departure < 555  # on average, 555 is the last moment that is in time
    simulator = Simulator(problem)
    routes = [route, *(route.replace(departure=time) for time in range(480, 580, 2))]
    outcomes = simulator.run([Plan(routes=(r,)) for r in routes], simulator.days(10_000, 9))
    ours, *others = (outcome.cost.mean() for outcome in outcomes)
    assert ours < 1.003 * min(others)


def test_no_planned_wait_gains_much_from_being_longer_or_shorter():
    problem = random_problem(8, windows=True, model="oyola-s3", fleet={"count": 3})
    plan, simulator = solved(problem, objectives=["cost"]).best, Simulator(problem)
    assert any(any(route.waits) for route in plan.routes)
    for route in plan.routes:
        own = score(simulator, Plan(routes=(route,)), 2, 0).exact_cost
        for change in np.vstack([sign * 2 * np.eye(len(route.stops)) for sign in (1, -1)]):
            moved = route.replace(waits=np.maximum(route.waits + change, 0).tolist())
            assert own < 1.005 * score(simulator, Plan(routes=(moved,)), 2, 0).exact_cost


def test_searching_with_early_refills_beats_searching_without():
    returning = random_problem(12, model="poisson", rules={"load_limit": "none"})
    early = with_settings(returning, {"rules": {"when_short": "refill_early"}})
    with_refills, without = (expected_distance(p, solved(p).best) for p in (early, returning))
    assert with_refills < without
