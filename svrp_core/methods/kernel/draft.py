"""A plan while it is edited, and the compact form in which populations keep it.

A plan's *genes* list its routes one after the other, each ended by END, and are padded with END.
"""

from typing import Any, NamedTuple

import numpy as np
from numpy.random import Generator
from numpy.typing import NDArray

from svrp_core.simulation.kernel.arrays import (
    Floats,
    Ints,
    Network,
    Record,
    Records,
    Scratch,
    new_record,
)
from svrp_core.simulation.kernel.compiling import compiled, inlined, inner, pasted
from svrp_core.simulation.kernel.entry import new_scratch

END = 0  # place 0 is always a depot
_NONE, _ONE = np.arange(2)  # numba would compile `splice` again for each plain constant

ROUTE = np.dtype([("size", "i8"), ("load", "f8")])
STOP = np.dtype(
    [
        ("route", "i8"),
        ("position", "i8"),
        ("before", "i8"),
        ("after", "i8"),
        ("leaves", "f8"),  # at the earliest, on nominal times
        ("latest", "f8"),  # arrival that keeps all later hard windows
        ("awake", "?"),  # its neighbours changed since a local search last looked at it
        ("marked", "?"),
    ],
    align=True,
)
STATE = np.dtype(
    [
        ("rows", "i8"),  # routes in use; some may be empty
        ("start", "i8"),
        ("end", "i8"),
        ("plans_waits", "?"),  # False: a vehicle that may serve early waits only at the depot
    ],
    align=True,
)


class Draft(NamedTuple):
    path: Ints  # [route]: the start depot, the stops, the end depot. The last two are for trials
    routes: Records  # ROUTE
    stops: Records  # STOP, by place
    state: Record  # STATE
    pieces: Ints  # two rows for stops on their way to another place
    waits: Floats  # the timetable of the route that was last scored
    refill_below: Floats
    work: Scratch
    halt: NDArray[np.bool_]  # set from another thread when long loops should give up


def new_draft(net: Network) -> Draft:
    places, kind = len(net.places), net.kinds[0]
    return Draft(
        np.zeros((places + 4, 2 * places), np.int32),
        np.zeros(places + 4, ROUTE),
        np.zeros(places, STOP),
        new_record(STATE, start=kind["start"], end=kind["end"], plans_waits=True),
        np.zeros((2, places), np.int32),
        np.zeros(places, np.float32),
        np.zeros(places, np.float32),
        new_scratch(places),
        np.zeros(1, np.bool_),
    )


@pasted
def stops_of(draft: Draft, route: int) -> Ints:
    return draft.path[route, 1 : 1 + draft.routes[route].size]


@inlined
def below(rng: Generator, count: int) -> int:
    """A whole number from 0 to count - 1."""
    return min(int(rng.random() * count), count - 1)


@inlined
def clear_route(draft: Draft, route: int) -> None:
    draft.path[route, 0], draft.path[route, 1] = draft.state.start, draft.state.end
    draft.routes[route].size = 0
    draft.routes[route].load = 0.0


@inlined
def empty_route(draft: Draft) -> int:
    """A row without stops, which is added if there is none."""
    for route in range(draft.state.rows):
        if draft.routes[route].size == 0:
            return route
    clear_route(draft, draft.state.rows)
    draft.state.rows += 1
    return int(draft.state.rows - 1)


@inlined
def route_count(draft: Draft) -> int:
    count = 0
    for route in range(draft.state.rows):
        count += draft.routes[route].size > 0
    return count


@inlined
def random_route(draft: Draft, rng: Generator, avoided: int) -> int:
    """A route with stops, other than `avoided`. There must be one."""
    while True:
        route = below(rng, draft.state.rows)
        if route != avoided and draft.routes[route].size > 0:
            return route


@inner
def splice(path: Ints, route: Record, position: Any, dropped: Any, piece: Ints) -> None:
    """Put `piece` in the place of `dropped` stops. Nothing else changes a route's length."""
    shift, first = len(piece) - dropped, 1 + position + dropped
    if shift > 0:
        for index in range(route.size + 1, first - 1, -1):
            path[index + shift] = path[index]
    elif shift < 0:
        for index in range(first, route.size + 2):
            path[index + shift] = path[index]
    for index in range(len(piece)):
        path[1 + position + index] = piece[index]
    route.size += shift


@inlined
def insert_stops(draft: Draft, route: int, position: int, piece: Ints) -> None:
    splice(draft.path[route], draft.routes[route], np.int64(position), _NONE, piece)


@inlined
def insert_stop(draft: Draft, route: int, position: int, stop: int) -> None:
    draft.pieces[0, 0] = stop
    insert_stops(draft, route, position, draft.pieces[0, :1])


@inlined
def remove_stop(draft: Draft, route: int, position: int) -> None:
    splice(draft.path[route], draft.routes[route], position, _ONE, draft.pieces[0, :0])


@inner
def remove_stops(draft: Draft, unwanted: Ints) -> None:
    """Take these customers out, wherever they are."""
    for stop in unwanted:
        draft.stops[stop].marked = True
    for route in range(draft.state.rows):
        for position in range(draft.routes[route].size - 1, -1, -1):
            if draft.stops[draft.path[route, 1 + position]].marked:
                remove_stop(draft, route, position)
    for stop in unwanted:
        draft.stops[stop].marked = False


@inlined
def locate(draft: Draft, route: int) -> None:
    """Note where the route's stops are, and wake those with new neighbours."""
    path = draft.path[route]
    for position in range(draft.routes[route].size):
        stop = draft.stops[path[position + 1]]
        stop.awake |= stop.before != path[position] or stop.after != path[position + 2]
        stop.route, stop.position = route, position
        stop.before, stop.after = path[position], path[position + 2]


@inlined
def route_end(genes: Ints, first: int) -> int:
    while genes[first] != END:
        first += 1
    return first


@pasted
def nth_route(genes: Ints, route: int) -> Ints:
    first = 0
    for _ in range(route):
        first = route_end(genes, first) + 1
    return genes[first : route_end(genes, first)]


@inlined
def count_routes(genes: Ints) -> int:
    first = count = 0
    while genes[first] != END:
        first, count = route_end(genes, first) + 1, count + 1
    return count


@inner
def read_genes(draft: Draft, genes: Ints) -> None:
    first = route = 0
    while genes[first] != END:
        end = route_end(genes, first)
        clear_route(draft, route)
        insert_stops(draft, route, 0, genes[first:end])
        first, route = end + 1, route + 1
    draft.state.rows = route


@inner
def write_genes(draft: Draft, genes: Ints) -> None:
    for index in range(len(genes)):
        genes[index] = END
    index = 0
    for route in range(draft.state.rows):
        for stop in stops_of(draft, route):
            genes[index] = stop
            index += 1
        index += draft.routes[route].size > 0


@compiled
def shuffle(values: Ints, rng: Generator) -> None:
    for index in range(len(values) - 1, 0, -1):
        other = below(rng, index + 1)
        values[index], values[other] = values[other], values[index]
