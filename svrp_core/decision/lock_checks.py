"""Which of a problem's locks a plan doesn't keep."""

from svrp_core.model.locks import Lock
from svrp_core.model.plan import Plan
from svrp_core.model.problem import Problem
from svrp_core.simulation.vehicles import locked_vehicles


def broken_locks(problem: Problem, plan: Plan) -> list[Lock]:
    """A stop that the plan leaves out is reported as unserved, and not here."""
    served = {stop for route in plan.routes for stop in route.stops}
    routes = {route.vehicle: route.stops for route in plan.routes}
    leading = {v.name: len(served & set(v.pinned[: v.prefix])) for v in locked_vehicles(problem)}

    def is_kept(lock: Lock) -> bool:
        held = [stop for stop in dict.fromkeys(lock.stops) if stop in served]
        stops, first = routes.get(lock.vehicle, ()), leading.get(lock.vehicle, 0)
        if lock.keeps == "vehicle" or not held:
            return set(held) <= set(stops)
        if lock.keeps == "route" and len(stops) > first:
            return False
        within = stops[:first] if lock.keeps == "start" else stops
        return [stop for stop in within if stop in held] == held

    return [lock for lock in problem.locks if not is_kept(lock)]
