"""A route on nominal times, which is where hard rules apply."""

from svrp_core.simulation.kernel.arrays import (
    LOAD_TOLERANCE,
    NEVER,
    TIME_TOLERANCE,
    Itinerary,
    Network,
    Records,
)
from svrp_core.simulation.kernel.borrowing import borrow
from svrp_core.simulation.kernel.compiling import compiled, inlined, inner

OVERLOADED, MISSES_WINDOW, TOO_LONG, ROADLESS, BEFORE_OPENING = 1, 2, 4, 8, 16
NO_ROAD = 1e9


@inlined
def arrival_after(rush: Records, leaving: float, minutes: float) -> float:
    """When a leg of `minutes` at usual speed ends. Negative minutes give when it must start."""
    if leaving >= NEVER / 2:
        return leaving
    progress = leaving + minutes
    for period in rush:
        if period.start >= leaving:
            break
        progress += (period.speed - 1) * min(leaving - period.start, period.length)
    arrival = progress
    for period in rush:
        if period.progress >= progress:
            break
        inside = min(progress - period.progress, period.length * period.speed)
        arrival += (1 / period.speed - 1) * inside
    return arrival


@inner
def broken_rules(net: Network, route: Itinerary) -> int:
    """The hard rules that a route breaks, as bits; 0 when it keeps them all."""
    rules, kind = net.rules, net.kinds[route.kind]
    here, clock, load, broken = kind.start, route.departure, 0.0, 0
    for position in range(len(route.stops) + 1):
        at_end = position == len(route.stops)
        stop = kind.end if at_end else route.stops[position]
        place = net.places[stop]
        if max(net.distance[here, stop], net.duration[here, stop]) >= NO_ROAD:
            broken |= ROADLESS
        clock = arrival_after(net.rush, clock, float(net.duration[here, stop]))
        if not at_end:
            clock += route.waits[position]
            clock = clock if rules.serves_early else max(clock, place.opens)
        if rules.hard_windows and clock > place.closes + TIME_TOLERANCE:
            broken |= MISSES_WINDOW
        clock += place.service
        load += place.planned_load
        here = stop
    if route.departure < net.places[kind.start].opens - TIME_TOLERANCE:
        broken |= BEFORE_OPENING
    if load > kind.load_limit * (1 + LOAD_TOLERANCE / 2):
        broken |= OVERLOADED
    if clock - route.departure > kind.route_limit + TIME_TOLERANCE:
        broken |= TOO_LONG
    return broken


@compiled
def check_route(net: Network, route: Itinerary) -> int:
    return broken_rules(borrow(net), route)
