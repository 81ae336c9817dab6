"""The search's routes as a plan, with why it leaves a customer out and what would help."""

from collections.abc import Sequence
from functools import reduce
from operator import and_

from svrp_core.model.plan import FLEET_FULL, Plan, Route, Unserved
from svrp_core.model.problem import Problem
from svrp_core.simulation.kernel import nominal
from svrp_core.simulation.kernel.arrays import ANY_KIND, Itinerary
from svrp_core.simulation.kernel.entry import new_scratch
from svrp_core.simulation.kernel.timetable import usual_departure
from svrp_core.simulation.packing import new_itinerary
from svrp_core.simulation.simulator import Simulator

_REASONS = {
    nominal.ROADLESS: ("no road", "Check its location and its cells in the matrices."),
    nominal.OVERLOADED: (
        "too heavy for any vehicle",
        "Split the order, add a larger vehicle, or allow return trips.",
    ),
    nominal.MISSES_WINDOW: (
        "window can't be reached",
        "Widen the window, open the depot for longer, or make windows soft.",
    ),
    nominal.TOO_LONG: ("too far for the route limit", "Raise the limit, or add a nearer depot."),
}
_NO_VEHICLE = (FLEET_FULL, "Add a vehicle, or give the customer a higher priority.")
_VEHICLE_FULL = (FLEET_FULL, "It is locked to a vehicle that has no room. Unlock some stops.")


def plan_of(simulator: Simulator, routes: Sequence[Itinerary]) -> Plan:
    """Routes in order of departure, and a reason for each customer that none serves."""
    served = {stop for route in routes for stop in route.stops.tolist()}
    customers = range(len(simulator.problem.depots), len(simulator.packer.ids))
    ordered = sorted(routes, key=lambda route: (route.kind, route.departure, route.stops[0]))
    named = simulator.packer.routes(ordered)
    return Plan(
        routes=tuple(sorted(named, key=lambda route: _fleet_order(simulator.problem, route))),
        unserved=tuple(explain(simulator, place) for place in customers if place not in served),
    )


def _fleet_order(problem: Problem, route: Route) -> tuple[int, int]:
    return problem.kind_of(route.vehicle), int(route.vehicle.rpartition("-")[2])


def explain(simulator: Simulator, place: int) -> Unserved:
    """Judged by the route that would serve this customer alone, with each kind of vehicle."""
    net, faults = simulator.network, []
    only_kind = net.places[place]["only_kind"]
    for kind in range(len(simulator.problem.fleet)) if only_kind == ANY_KIND else [only_kind]:
        alone = new_itinerary(kind, [place])
        departure = usual_departure(net, alone, new_scratch(1))
        faults.append(
            nominal.check_route(net, alone._replace(departure=departure)) & ~nominal.BREAKS_LOCK
        )
    decisive = reduce(and_, faults) or min(faults)
    no_room = _NO_VEHICLE if only_kind == ANY_KIND else _VEHICLE_FULL
    reason, remedy = next((why for bit, why in _REASONS.items() if decisive & bit), no_room)
    return Unserved(id=simulator.packer.ids[place], reason=reason, remedy=remedy)
