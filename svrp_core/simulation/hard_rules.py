"""Which hard rules a plan breaks, in words."""

from collections import Counter

from svrp_core.model.plan import Plan
from svrp_core.simulation.kernel import nominal
from svrp_core.simulation.simulator import Simulator

_FAULTS = {
    nominal.OVERLOADED: "is loaded above its capacity",
    nominal.MISSES_WINDOW: "misses a window even on nominal times",
    nominal.TOO_LONG: "is longer than the route limit",
    nominal.ROADLESS: "has a leg with no road",
    nominal.BEFORE_OPENING: "leaves before the depot opens",
    nominal.TOO_MANY_RELOADS: "reloads more often than its vehicle may",
    nominal.BREAKS_LOCK: "doesn't keep to the locks",
}


def broken_rules(simulator: Simulator, plan: Plan) -> tuple[str, ...]:
    itineraries = simulator.pack(plan)
    faults = []
    for name, route in zip(_route_names(plan), itineraries, strict=True):
        broken = nominal.check_route(simulator.network, route)
        faults += [f"{name} {fault}." for bit, fault in _FAULTS.items() if broken & bit]
    for kind, used in Counter(simulator.packer.fleet[r.kind] for r in itineraries).items():
        if kind.count and used > kind.count:
            faults.append(f"The plan uses {used} of {kind.name!r}, and there are {kind.count}.")
    return tuple(faults)


def _route_names(plan: Plan) -> list[str]:
    return [
        f"The route of {route.vehicle}" if route.vehicle else f"Route {number}"
        for number, route in enumerate(plan.routes, 1)
        if route.stops
    ]
