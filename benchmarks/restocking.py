"""The exact mean distance under Poisson demand, by following the distribution of the load."""

from itertools import pairwise

import numpy as np
from scipy.stats import poisson

from benchmarks.checker import Checker
from svrp_core.model.plan import Plan, Route
from svrp_core.model.problem import Problem


def expected_distance(problem: Problem, plan: Plan, early_refills: bool = True) -> float:
    """With return trips, and with the plan's own refill levels unless those are turned off."""
    checker = Checker(problem)
    routes = [r if early_refills else r.replace(refill_below=()) for r in plan.routes]
    return checker.length(plan) + sum(_detours(checker, route) for route in routes)


def _detours(checker: Checker, route: Route) -> float:
    lot = checker.problem.uncertainty.demand.lot_size
    full = round((checker.kind(route).capacity or 0) / lot)
    path, loads = checker.path(route), np.arange(full + 1)
    chances = (loads == full).astype(float)
    depot, total = path[0], 0.0
    for position, (here, stop) in enumerate(pairwise(path[:-1])):
        from_depot = checker.leg(depot, stop)[0]
        level = route.refill_below[position] if route.refill_below else 0
        low = (loads * lot < level) & (loads < full)
        refilling = chances[low].sum()
        total += refilling * (checker.leg(here, depot)[0] + from_depot - checker.leg(here, stop)[0])
        chances[low] = 0
        chances[full] += refilling

        mean = checker.customers[stop.id].demand / lot
        orders = np.arange(int(mean + 12 * mean**0.5 + 20))
        left = loads[:, None] - orders
        trips = np.maximum(-(left // full), 0)
        joint = chances[:, None] * poisson.pmf(orders, mean)
        total += (joint * trips).sum() * (checker.leg(stop, depot)[0] + from_depot)
        chances = np.bincount((left + trips * full).ravel(), joint.ravel(), full + 1).astype(float)
    return float(total)
