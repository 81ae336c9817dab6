"""Early refills, against return trips and against every policy that there is."""

from functools import cache
from itertools import product

import pytest
from scipy.stats import poisson

from benchmarks.checker import Checker
from benchmarks.restocking import expected_distance
from svrp_core.model.settings import with_settings
from svrp_core.simulation.simulator import Simulator
from tests.reference.builders import agrees, plan_of, random_problem, simulated

EARLY = {"when_short": "refill_early"}


def best_policy_distance(problem, route):
    """Free to decide at each stop for each load, not only by a threshold."""
    roads, capacity = Checker(problem), int(problem.fleet[0].capacity)
    depot, *stops, _ = roads.path(route)

    def length(origin, target):
        return roads.leg(origin, target)[0]

    @cache
    def on_arrival(position, load):
        stop, total = stops[position], 0
        for order, chance in enumerate(poisson.pmf(range(60), stop.demand)):
            left, trips = load - order, 0
            while left < 0:
                left, trips = left + capacity, trips + 1
            total += chance * (2 * trips * length(stop, depot) + on_leaving(position, left))
        return total

    @cache
    def on_leaving(position, load):
        here = stops[position]
        if position == len(stops) - 1:
            return length(here, depot)
        stop = stops[position + 1]
        return min(
            length(here, stop) + on_arrival(position + 1, load),
            length(here, depot) + length(depot, stop) + on_arrival(position + 1, capacity),
        )

    return length(depot, stops[0]) + on_arrival(0, capacity)


@pytest.mark.parametrize("seed", range(8))
def test_the_levels_match_the_best_of_all_policies(seed):
    problem = random_problem(6, seed, capacity=23, model="poisson", rules=EARLY)
    plan = Simulator(problem).complete(plan_of(range(1, 7)))
    best, ours = best_policy_distance(problem, plan.routes[0]), expected_distance(problem, plan)
    assert ours == pytest.approx(best, rel=2e-4)  # the levels come from sampled orders
    assert ours < expected_distance(problem, plan, early_refills=False)


def test_no_other_levels_do_better():
    problem = random_problem(3, capacity=11, model="poisson", rules=EARLY)
    ours = expected_distance(problem, Simulator(problem).complete(plan_of([1, 2, 3])))
    others = [
        expected_distance(problem, plan_of([1, 2, 3], refill_below=(0, *levels)))
        for levels in product(range(12), repeat=2)
    ]
    assert ours == pytest.approx(min(others), rel=1e-4)


def test_the_simulator_follows_given_levels_at_their_exact_cost():
    problem = random_problem(5, capacity=19, model="poisson", rules=EARLY)
    plan = plan_of(range(1, 6), refill_below=(0, 8, 0.5, 19, 4))
    assert agrees(simulated(problem, plan, 40_000)["cost"], expected_distance(problem, plan))


@pytest.mark.parametrize("seed", range(4))
@pytest.mark.parametrize(
    "changes",
    [
        {},
        {"costs": {"late_per_minute": 20}, "fleet": {"shift": 120}},
        {"uncertainty": {"demand": {"shared_spread": 0.4}}},
        {"uncertainty": {"demand": {"order_probability": 0.6}}},
    ],
)
def test_early_refills_are_never_worse_than_return_trips_on_fresh_days(seed, changes):
    returning = random_problem(6, seed, capacity=42, windows=True, **changes)
    plan = Simulator(returning).complete(plan_of(range(1, 7)))
    early, late = (
        simulated(problem, plan, 10_000)["cost"]
        for problem in (with_settings(returning, {"rules": EARLY}), returning)
    )
    assert early.mean() <= late.mean() or agrees(early - late, 0)


def test_a_route_that_cannot_run_short_never_refills():
    problem = random_problem(4, capacity=500, rules=EARLY)
    [route] = Simulator(problem).complete(plan_of(range(1, 5))).routes
    assert not any(route.refill_below)
