"""The cheapest plan of a tiny problem, by trying every route and every way to combine them."""

from functools import cache
from itertools import combinations, permutations

from benchmarks.checker import Checker
from svrp_core.model.plan import Plan, Route
from svrp_core.simulation.kernel.nominal import check_route
from svrp_core.simulation.packing import new_itinerary
from svrp_core.simulation.simulator import Simulator

_BATCH = 500


def cheapest_plan(problem, days=1024):
    """Leaves out as little priority as can be, at the least mean cost on `days` days.

    Vehicles leave at the opening, plan no waits and refill only when the rules force them.
    """
    simulator = Simulator(problem)
    routes = _cheapest_routes(simulator, days if simulator.sampler.is_random else 1)

    worth = _priorities(problem)

    @cache
    def best(left, spare):
        """The priority left out, the cost, and the routes."""
        if not left:
            return 0, 0.0, ()
        first = min(left)
        unserved, cost, chosen = best(left - {first}, spare)
        options = [(unserved + worth[problem.places[first].id], cost, chosen)]
        for (kind, stops), (own_cost, route) in routes.items():
            if spare[kind] and first in stops and stops <= left:
                fewer = tuple(count - (index == kind) for index, count in enumerate(spare))
                unserved, cost, chosen = best(left - stops, fewer)
                options.append((unserved, cost + own_cost, (*chosen, route)))
        return min(options, key=lambda option: option[:2])

    customers = frozenset(range(len(problem.depots), len(problem.places)))
    locked = [vehicle.kind for vehicle in simulator.packer.locked.values()]
    free = [
        kind.count - locked.count(index) if kind.count else len(customers)
        for index, kind in enumerate(problem.fleet)
    ]
    *_, chosen = best(customers, (*free, *[1] * len(locked)))
    return simulator.complete(Plan(routes=simulator.packer.routes(chosen)))


def with_possible_locks(problem):
    """Without the locks that the solver refuses: a fixed order that breaks a rule by itself."""
    checker = Checker(problem)

    def is_possible(lock):
        stops = [stop for stop in lock.stops if stop in checker.customers]
        reloads = (cuts for n in range(len(stops)) for cuts in combinations(stops[1:], n))
        routes = (Route(vehicle=lock.vehicle, stops=stops, reloads=cuts) for cuts in reloads)
        return lock.keeps == "vehicle" or not stops or not all(map(checker.route_faults, routes))

    return problem.replace(locks=list(filter(is_possible, problem.locks)))


def priority_left_out(problem, plan):
    return sum(_priorities(problem)[customer.id] for customer in plan.unserved)


def _priorities(problem):
    """A locked stop counts for more than all the others together."""
    locked = {stop for lock in problem.locks for stop in lock.stops}
    others = sum(c.priority for c in problem.customers if c.id not in locked)
    return {c.id: c.priority + others * (c.id in locked) for c in problem.customers}


def _paths(customers, depot, most_reloads):
    """Every order of every set of customers, with every choice of reloads between them."""
    for length in range(1, len(customers) + 1):
        gaps = range(1, length)
        choices = [cuts for n in range(most_reloads + 1) for cuts in combinations(gaps, n)]
        for stops in permutations(customers, length):
            for cuts in choices:
                path = list(stops)
                for cut in reversed(cuts):
                    path.insert(cut, depot)
                yield path


def _cheapest_routes(simulator, count):
    """For each kind and set of customers, the best order that keeps the hard rules."""
    problem, days = simulator.problem, simulator.days(count, seed=99)
    customers, lawful = range(len(problem.depots), len(problem.places)), []
    for index, kind in enumerate(simulator.packer.fleet):
        depot = problem.depots_of(kind)[0]
        opening = problem.opening(problem.depots[depot])
        for path in _paths(customers, depot, kind.reloads):
            route = new_itinerary(index, path, opening)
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
            served = frozenset(route.stops.tolist()).intersection(customers)
            key, cost = (route.kind, served), outcome.cost.mean()
            if key not in cheapest or cost < cheapest[key][0]:
                cheapest[key] = cost, route
    return cheapest
