"""A route on nominal times, which is where hard rules apply."""

from svrp_core.model.travel import NO_ROAD
from svrp_core.simulation.kernel.arrays import (
    ANY_KIND,
    LOAD_TOLERANCE,
    NEVER,
    NOT_PINNED,
    TIME_TOLERANCE,
    Itinerary,
    Network,
    Records,
)
from svrp_core.simulation.kernel.borrowing import borrow
from svrp_core.simulation.kernel.compiling import compiled, inlined, inner

OVERLOADED, MISSES_WINDOW, TOO_LONG, ROADLESS, BEFORE_OPENING = 1, 2, 4, 8, 16
TOO_MANY_RELOADS, BREAKS_LOCK = 32, 64
_ROOM = 1 + LOAD_TOLERANCE / 2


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
    return _time_faults(net, route) | _load_faults(net, route) | _lock_faults(net, route)


@inlined
def _time_faults(net: Network, route: Itinerary) -> int:
    rules, kind = net.rules, net.kinds[route.kind]
    here, clock, break_due = kind.start, route.departure, route.departure + kind.break_after
    broken = BEFORE_OPENING if clock < net.places[kind.start].opens - TIME_TOLERANCE else 0
    for position in range(len(route.stops) + int(kind.homeward)):
        at_end = position == len(route.stops)
        stop = kind.end if at_end else route.stops[position]
        place = net.places[stop]
        if max(net.distance[here, stop], net.duration[here, stop]) >= NO_ROAD:
            broken |= ROADLESS
        clock = arrival_after(net.rush, clock, float(net.duration[here, stop]))
        if stop >= rules.depots:
            clock += route.waits[position]
            clock = clock if rules.serves_early else max(clock, place.opens)
        if rules.hard_windows and clock > place.closes + TIME_TOLERANCE:
            broken |= MISSES_WINDOW
        if not at_end:
            clock += place.service
            if clock >= break_due and (kind.homeward or position < len(route.stops) - 1):
                clock, break_due = clock + kind.break_minutes, NEVER
        here = stop
    return broken | (TOO_LONG if clock - route.departure > kind.route_limit + TIME_TOLERANCE else 0)


@inlined
def _load_faults(net: Network, route: Itinerary) -> int:
    kind, reloads, load, volume, fullest = net.kinds[route.kind], 0, 0.0, 0.0, 0.0
    for stop in route.stops:
        if stop < net.rules.depots:
            reloads, load, volume = reloads + 1, 0.0, 0.0
        load += net.places[stop].planned_load
        volume += net.places[stop].planned_load * net.places[stop].bulk
        fullest = max(fullest, load - kind.load_limit * _ROOM, volume - kind.volume_limit * _ROOM)
    return (OVERLOADED if fullest > 0 else 0) | (TOO_MANY_RELOADS if reloads > kind.reloads else 0)


@inlined
def _lock_faults(net: Network, route: Itinerary) -> int:
    kind, pinned, kept = net.kinds[route.kind], 0, True
    for stop in route.stops:
        place = net.places[stop]
        kept &= (place.only_kind == ANY_KIND) | (place.only_kind == route.kind)
        if place.rank != NOT_PINNED:
            kept &= place.rank == pinned
            pinned += 1
        elif stop >= net.rules.depots:
            kept &= pinned >= kind.prefix and not kind.closed
    return 0 if kept and pinned == kind.pinned else BREAKS_LOCK


@compiled
def check_route(net: Network, route: Itinerary) -> int:
    return broken_rules(borrow(net), route)
