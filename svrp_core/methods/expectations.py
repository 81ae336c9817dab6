"""Oyola's last way of scoring: by closed form where the problem has it, else on many days."""

from functools import lru_cache

import numpy as np

from svrp_core.methods.population import Population
from svrp_core.methods.workshop import Workshop, routes_of
from svrp_core.simulation.exact import formula_for, gamma_cost
from svrp_core.simulation.kernel.arrays import BLOCK, COST, PENALTY, Doubles, Ints, Itinerary

_REMEMBERED_ROUTES = 200_000


class Expectations:
    def __init__(self, shop: Workshop, day_count: int) -> None:
        self._shop, problem = shop, shop.simulator.problem
        # The formula knows nothing of running short.
        fits = problem.rules.load_limit != "none"
        self.is_exact = fits and formula_for(problem, shop.net) is gamma_cost
        self.days = shop.new_days(min(day_count, BLOCK) if self.is_exact else day_count)
        self._remembered_cost = lru_cache(_REMEMBERED_ROUTES)(self._cost_of_stops)

    def route_cost(self, route: Itinerary) -> float:
        simulator = self._shop.simulator
        if self.is_exact:
            return gamma_cost(simulator.problem, simulator.network, route)
        return float(simulator.run_packed([[route]], self.days)[0].cost.mean())

    def score(self, genes: Ints) -> Population:
        plans = self._shop.score(genes, self.days)
        if not self.is_exact:
            return plans
        for plan, figures in zip(genes, plans.figures, strict=True):
            cost = sum(self._remembered_cost(stops.tobytes()) for stops in routes_of(plan))
            set_exact_cost(figures, cost)
        return self._shop.population(genes, plans.figures, plans.route_costs)

    def _cost_of_stops(self, packed: bytes) -> float:
        [route] = self._shop.itineraries(np.append(np.frombuffer(packed, np.int32), np.int32(0)))
        return self.route_cost(route)


def set_exact_cost(figures: Doubles, cost: float) -> None:
    """Where the formula holds, the window penalty is the only part of the cost that is random."""
    certain = np.float32(figures[COST] - figures[PENALTY])
    figures[COST], figures[PENALTY] = cost, max(cost - float(certain), 0)
