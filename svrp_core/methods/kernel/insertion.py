"""Inserting customers where they add the least distance and keep the hard rules."""

import numpy as np

from svrp_core.methods.kernel.draft import (
    Draft,
    empty_route,
    insert_stop,
    locate,
    read_genes,
    remove_stop,
    route_count,
    stops_of,
)
from svrp_core.methods.kernel.moves import copy_route
from svrp_core.methods.kernel.rules import is_lawful, write_lawful_genes
from svrp_core.model.travel import NO_ROAD
from svrp_core.simulation.kernel.arrays import LOAD_TOLERANCE, NEVER, Ints, Network
from svrp_core.simulation.kernel.borrowing import borrow
from svrp_core.simulation.kernel.compiling import as_int, compiled, inlined, inner
from svrp_core.simulation.kernel.nominal import arrival_after

NOWHERE = as_int(-1)  # numba would compile callees again for a plain constant


@inner
def refresh(net: Network, draft: Draft, route: int) -> None:
    """Work out what `has_room` and `is_in_time` read, after a route has changed."""
    path, size = draft.path[route], draft.routes[route].size
    clock, load = net.places[path[0]].opens, 0.0
    for index in range(1, size + 1):
        place, leg = net.places[path[index]], float(net.duration[path[index - 1], path[index]])
        clock = _service_start(net, path[index], arrival_after(net.rush, clock, leg))
        clock += place.service
        draft.stops[path[index]].leaves = clock
        load += place.planned_load
    draft.routes[route].load = load
    latest = net.places[path[size + 1]].closes
    for index in range(size, 0, -1):
        place, leg = net.places[path[index]], float(net.duration[path[index], path[index + 1]])
        latest = min(place.closes, arrival_after(net.rush, latest, -leg) - place.service)
        draft.stops[path[index]].latest = latest
    locate(draft, route)


@inner
def read_and_refresh(net: Network, draft: Draft, genes: Ints) -> None:
    read_genes(draft, genes)
    draft.stops[draft.state.start].leaves = net.places[draft.state.start].opens
    draft.stops[draft.state.end].latest = net.places[draft.state.end].closes
    for route in range(draft.state.rows):
        refresh(net, draft, route)


@inlined
def detour(net: Network, before: int, stop: int, after: int) -> float:
    """In double precision, so that a move and its undoing cancel exactly."""
    there = np.float64(net.distance[before, stop])
    return float(there + net.distance[stop, after] - net.distance[before, after])


@inlined
def has_room(net: Network, draft: Draft, route: int, load: float) -> bool:
    limit = net.kinds[0].load_limit * (1 + LOAD_TOLERANCE / 4)
    return bool(draft.routes[route].load + load <= limit)


@inlined
def is_in_time(net: Network, draft: Draft, before: int, stop: int, after: int) -> bool:
    """Whether all hard windows hold with `stop` between two places of a route."""
    if not net.rules.hard_windows:
        return True
    place, leg = net.places[stop], float(net.duration[before, stop])
    start = _service_start(net, stop, arrival_after(net.rush, draft.stops[before].leaves, leg))
    onwards = arrival_after(net.rush, start + place.service, float(net.duration[stop, after]))
    return bool(start <= place.closes and onwards <= draft.stops[after].latest)


@inlined
def cheapest_gap(
    net: Network, draft: Draft, route: int, stop: int, bound: float
) -> tuple[int, float]:
    """The lawful position in a route with the least detour below `bound`, or NOWHERE."""
    path, best = draft.path[route], NOWHERE
    if has_room(net, draft, route, net.places[stop].planned_load):
        for position in range(draft.routes[route].size + 1):
            before, after = path[position], path[position + 1]
            added = detour(net, before, stop, after)
            if (
                added < bound
                and is_in_time(net, draft, before, stop, after)
                and _keeps_route_limit(net, draft, route, position, stop)
            ):
                best, bound = position, added
    return best, bound


@inner
def insert_if_room(net: Network, draft: Draft, stop: int, avoided: int, bound: float) -> bool:
    """Insert at the cheapest lawful place in a route that has stops, if that beats `bound`."""
    best_route = best_position = NOWHERE
    for route in range(draft.state.rows):
        if route != avoided and draft.routes[route].size > 0:
            position, bound = cheapest_gap(net, draft, route, stop, bound)
            if position != NOWHERE:
                best_route, best_position = route, position
    if best_route != NOWHERE:
        insert_stop(draft, best_route, best_position, stop)
        refresh(net, draft, best_route)
    return best_route != NOWHERE


@inner
def insert_cheapest(net: Network, draft: Draft, stop: int) -> None:
    """A new route is opened where that is cheaper and a vehicle is free, or where nothing fits."""
    kind, bound = net.kinds[0], NO_ROAD / 2
    if kind.per_distance > 0 and route_count(draft) < kind.count:
        alone = net.distance[kind.start, stop] + net.distance[stop, kind.end]
        bound = min(bound, alone + kind.per_vehicle / kind.per_distance)
    if not insert_if_room(net, draft, stop, NOWHERE, bound):
        route = empty_route(draft)
        insert_stop(draft, route, 0, stop)
        refresh(net, draft, route)


@inlined
def shortest_route(draft: Draft) -> int:
    """The route with the fewest stops."""
    best, fewest = NOWHERE, len(draft.stops)
    for route in range(draft.state.rows):
        if 0 < draft.routes[route].size < fewest:
            best, fewest = route, draft.routes[route].size
    return best


@inner
def eliminate_route(net: Network, draft: Draft, route: int) -> None:
    """Move each stop of a route to another route, if one has room."""
    for position in range(draft.routes[route].size - 1, -1, -1):
        if insert_if_room(net, draft, draft.path[route, 1 + position], route, NO_ROAD / 2):
            remove_stop(draft, route, position)
    refresh(net, draft, route)


@compiled
def insert_all(net: Network, lawful: Network, draft: Draft, genes: Ints, customers: Ints) -> None:
    """Add customers to a plan one by one under `net`'s rules. The result keeps `lawful`'s."""
    net, lawful, draft = borrow(net), borrow(lawful), borrow(draft)
    read_and_refresh(net, draft, genes)
    for stop in customers:
        insert_cheapest(net, draft, stop)
    write_lawful_genes(lawful, draft, genes)


@compiled
def fit_fleet(net: Network, draft: Draft, genes: Ints, leaves_out: bool) -> None:
    """Eliminate short routes until the fleet suffices, perhaps leaving out what finds no room."""
    net, draft = borrow(net), borrow(draft)
    read_and_refresh(net, draft, genes)
    for _ in range(route_count(draft) - net.kinds[0].count):
        route = shortest_route(draft)
        eliminate_route(net, draft, route)
        if leaves_out:
            draft.routes[route].size = 0
    write_lawful_genes(net, draft, genes)


@inlined
def _service_start(net: Network, stop: int, arrival: float) -> float:
    return arrival if net.rules.serves_early else max(arrival, net.places[stop].opens)


@inner
def _keeps_route_limit(net: Network, draft: Draft, route: int, position: int, stop: int) -> bool:
    """The limit depends on departure and waits, so only driving the whole route can tell."""
    if net.kinds[0].route_limit >= NEVER:
        return True
    trial = len(draft.routes) - 1
    copy_route(draft, route, trial)
    insert_stop(draft, trial, position, stop)
    return is_lawful(net, draft, stops_of(draft, trial))
