"""The cheapest plan of a tiny problem, by trying every route and every way to combine them."""

from functools import cache
from itertools import permutations

from svrp_core.model.plan import Plan
from svrp_core.simulation.kernel.nominal import check_route
from svrp_core.simulation.packing import new_itinerary
from svrp_core.simulation.simulator import Simulator

_BATCH = 500


def cheapest_plan(problem, days=1024):
    """Serves as many customers as can be served, at the least mean cost on `days` days.

    Vehicles leave at the opening, plan no waits and refill only when the rules force them.
    """
    simulator = Simulator(problem)
    routes = _cheapest_routes(simulator, days if simulator.sampler.is_random else 1)

    @cache
    def best(left, spare):
        """The number of customers left out, the cost, and the routes."""
        if not left:
            return 0, 0.0, ()
        first = min(left)
        unserved, cost, chosen = best(left - {first}, spare)
        options = [(unserved + 1, cost, chosen)]
        for (kind, stops), (own_cost, route) in routes.items():
            if spare[kind] and first in stops and stops <= left:
                fewer = tuple(count - (index == kind) for index, count in enumerate(spare))
                unserved, cost, chosen = best(left - stops, fewer)
                options.append((unserved, cost + own_cost, (*chosen, route)))
        return min(options, key=lambda option: option[:2])

    customers = frozenset(range(len(problem.depots), len(problem.places)))
    *_, chosen = best(customers, tuple(kind.count or len(customers) for kind in problem.fleet))
    return simulator.complete(Plan(routes=simulator.packer.routes(chosen)))


def _cheapest_routes(simulator, count):
    """For each kind and set of customers, the best order that keeps the hard rules."""
    problem, days = simulator.problem, simulator.days(count, seed=99)
    customers, lawful = range(len(problem.depots), len(problem.places)), []
    for index, kind in enumerate(problem.fleet):
        opening = problem.opening(problem.depots[problem.depots_of(kind)[0]])
        for length in range(1, len(customers) + 1):
            for stops in permutations(customers, length):
                route = new_itinerary(index, stops, opening)
                if problem.rules.when_short == "refill_when_empty":
                    route.refill_below[:] = 2e-6 * (kind.capacity or 0)
                if not check_route(simulator.network, route):
                    lawful.append(route)
    cheapest = {}
    for first in range(0, len(lawful), _BATCH):
        batch = lawful[first : first + _BATCH]
        for route, outcome in zip(
            batch, simulator.run_packed([[r] for r in batch], days), strict=True
        ):
            key, cost = (route.kind, frozenset(route.stops.tolist())), outcome.cost.mean()
            if key not in cheapest or cost < cheapest[key][0]:
                cheapest[key] = cost, route
    return cheapest
