"""The operators of Cheong, Tan, Liu and Xu's MOEA (their sections III.B to III.F)."""

import numpy as np
from numpy.random import Generator
from numpy.typing import NDArray

from svrp_core.methods.kernel.draft import (
    END,
    Draft,
    below,
    count_routes,
    empty_route,
    insert_stops,
    nth_route,
    random_route,
    read_genes,
    remove_stops,
    route_end,
    shuffle,
    stops_of,
)
from svrp_core.methods.kernel.moves import Move, cut_route, make_move, random_segment
from svrp_core.methods.kernel.rules import is_lawful, write_lawful_genes
from svrp_core.simulation.kernel.arrays import NEVER, Doubles, Floats, Ints, Network
from svrp_core.simulation.kernel.borrowing import borrow
from svrp_core.simulation.kernel.compiling import compiled, inlined, inner

PARTIAL_SWAP, MERGE_SHORTEST, SPLIT_LONGEST = range(3)
SHORTEST_PATH, WHICH_DIRECTION = range(2)
MOST_SWAPS = 2  # in a partial swap; the paper says only "a number of"


@compiled
def exchange_routes(
    net: Network, draft: Draft, children: Ints, donors: Ints, donor_costs: Floats, rng: Generator
) -> None:
    """Each child gains its donor's best route, and loses those customers elsewhere."""
    net, draft = borrow(net), borrow(draft)
    for child in range(len(children)):
        gift = nth_route(donors[child], _best_route(donors[child], donor_costs[child]))
        if count_routes(donors[child]) == 1:  # its only route would replace the whole child
            position, length = random_segment(len(gift), rng)
            gift = gift[position : position + length]
        read_genes(draft, children[child])
        remove_stops(draft, gift)
        insert_stops(draft, empty_route(draft), 0, gift)
        write_lawful_genes(net, draft, children[child])


@compiled
def mutate(
    net: Network,
    draft: Draft,
    plans: Ints,
    modes: Ints,
    route_costs: Floats,
    shuffle_rate: float,
    rng: Generator,
) -> None:
    """The multi-mode mutation. Only merging and splitting read the costs."""
    net, draft = borrow(net), borrow(draft)
    for plan in range(len(plans)):
        read_genes(draft, plans[plan])
        costs = route_costs[plan, : draft.state.rows]
        if modes[plan] == SPLIT_LONGEST:
            _split_longest(draft, costs, rng)
        elif modes[plan] == MERGE_SHORTEST and len(costs) > 1:
            _merge_shortest(draft, costs)
        elif modes[plan] == PARTIAL_SWAP and len(costs) > 1:
            _partial_swap(draft, rng)
        for route in range(draft.state.rows):
            if rng.random() < shuffle_rate:
                shuffle(stops_of(draft, route), rng)
        write_lawful_genes(net, draft, plans[plan])


@compiled
def reroute(net: Network, draft: Draft, plans: Ints, searches: Ints) -> None:
    """Rebuild each route by its plan's search, unless the new route would break a rule."""
    net, draft = borrow(net), borrow(draft)
    for plan in range(len(plans)):
        genes, first = plans[plan], 0
        while genes[first] != END:
            stops = genes[first : route_end(genes, first)]
            rebuilt = draft.pieces[0, : len(stops)]
            for position in range(len(stops)):
                rebuilt[position] = stops[len(stops) - 1 - position]
            if searches[plan] == SHORTEST_PATH:
                _order_by_shortest_path(net, rebuilt)
            if is_lawful(net, draft, rebuilt):
                for position in range(len(stops)):
                    stops[position] = rebuilt[position]
            first += len(stops) + 1


@compiled
def count_dominators(losses: Doubles) -> NDArray[np.int64]:
    """Fonseca's rank less one, from `losses[objective, plan]` with four objectives."""
    first, second, third, fourth = losses[0], losses[1], losses[2], losses[3]
    counts = np.empty(len(first), np.int64)
    for plan in range(len(first)):
        a, b, c, d, count = first[plan], second[plan], third[plan], fourth[plan], 0
        for rival in range(len(first)):
            no_worse = (first[rival] <= a) & (second[rival] <= b)
            no_worse &= (third[rival] <= c) & (fourth[rival] <= d)
            better = (first[rival] < a) | (second[rival] < b)
            better |= (third[rival] < c) | (fourth[rival] < d)
            count += no_worse & better
        counts[plan] = count
    return counts


@inner
def _best_route(genes: Ints, costs: Floats) -> int:
    """The route with the least cost for each stop."""
    best, least, first, route = 0, NEVER, 0, 0
    while genes[first] != END:
        end = route_end(genes, first)
        if costs[route] / (end - first) < least:
            best, least = route, costs[route] / (end - first)
        first, route = end + 1, route + 1
    return best


@inlined
def _partial_swap(draft: Draft, rng: Generator) -> None:
    for _ in range(1 + below(rng, MOST_SWAPS)):
        route = random_route(draft, rng, -1)
        other = random_route(draft, rng, route)
        position, length = random_segment(draft.routes[route].size, rng)
        to_position, to_length = random_segment(draft.routes[other].size, rng)
        make_move(draft, Move(route, position, length, other, to_position, to_length))


@inlined
def _merge_shortest(draft: Draft, costs: Floats) -> None:
    shortest, second = (0, 1) if costs[0] <= costs[1] else (1, 0)
    for route in range(2, len(costs)):
        if costs[route] < costs[shortest]:
            shortest, second = route, shortest
        elif costs[route] < costs[second]:
            second = route
    sizes = draft.routes[second].size, draft.routes[shortest].size
    make_move(draft, Move(second, 0, sizes[0], shortest, sizes[1], 0))


@inlined
def _split_longest(draft: Draft, costs: Floats, rng: Generator) -> None:
    longest = 0
    for route in range(1, len(costs)):
        if costs[route] > costs[longest]:
            longest = route
    if draft.routes[longest].size > 1:
        cut_route(draft, longest, 1 + below(rng, draft.routes[longest].size - 1))


@inner
def _order_by_shortest_path(net: Network, stops: Ints) -> None:
    """The farthest stop first and the nearest last; both ends then grow by nearest neighbours."""
    depot, front, back = net.kinds[0].start, 0, len(stops) - 1
    _pick(net.distance[depot], -1.0, stops, front, back, front)
    if back > 0:
        _pick(net.distance[depot], 1.0, stops, front + 1, back, back)
    while back - front > 2:
        _pick(net.distance[stops[front]], 1.0, stops, front + 1, back - 1, front + 1)
        _pick(net.distance[stops[back]], 1.0, stops, front + 2, back - 1, back - 1)
        front, back = front + 1, back - 1


@inlined
def _pick(distances: Floats, sign: float, stops: Ints, first: int, last: int, place: int) -> None:
    """Bring to `place` the stop, from `first` to `last`, with the least signed distance."""
    best = first
    for position in range(first + 1, last + 1):
        if sign * distances[stops[position]] < sign * distances[stops[best]]:
            best = position
    stops[place], stops[best] = stops[best], stops[place]
