"""IVEGA's operators, which move parts of routes."""

from numpy.random import Generator

from svrp_core.methods.kernel.draft import (
    Draft,
    below,
    count_routes,
    empty_route,
    insert_stops,
    nth_route,
    random_route,
    read_genes,
    remove_stops,
    route_count,
    stops_of,
)
from svrp_core.methods.kernel.moves import Move, make_move, random_segment, reversal
from svrp_core.methods.kernel.rules import write_lawful_genes
from svrp_core.simulation.kernel.arrays import NEVER, Ints, Network
from svrp_core.simulation.kernel.borrowing import borrow
from svrp_core.simulation.kernel.compiling import compiled, inlined

SWAP, INVERSION, INSERTION, DISPLACEMENT = range(4)


@compiled
def graft_subroutes(
    net: Network, draft: Draft, children: Ints, donors: Ints, rng: Generator
) -> None:
    """Each child takes a random part of a donor's route, behind the stop nearest to its head."""
    net, draft = borrow(net), borrow(draft)
    for child in range(len(children)):
        stops = nth_route(donors[child], below(rng, count_routes(donors[child])))
        position, length = random_segment(len(stops), rng)
        read_genes(draft, children[child])
        _graft(net, draft, stops[position : position + length])
        write_lawful_genes(net, draft, children[child])


@compiled
def mutate_subroutes(net: Network, draft: Draft, plans: Ints, modes: Ints, rng: Generator) -> None:
    net, draft = borrow(net), borrow(draft)
    for plan in range(len(plans)):
        read_genes(draft, plans[plan])
        make_move(draft, _random_move(draft, modes[plan], rng))
        write_lawful_genes(net, draft, plans[plan])


@inlined
def _graft(net: Network, draft: Draft, piece: Ints) -> None:
    remove_stops(draft, piece)
    best_route, best_position, least = empty_route(draft), 0, NEVER
    for route in range(draft.state.rows):
        stops = stops_of(draft, route)
        for position in range(len(stops)):
            if net.distance[stops[position], piece[0]] < least:
                best_route, best_position = route, position + 1
                least = net.distance[stops[position], piece[0]]
    insert_stops(draft, best_route, best_position, piece)


@inlined
def _random_move(draft: Draft, mode: int, rng: Generator) -> Move:
    route, to_route = random_route(draft, rng, -1), random_route(draft, rng, -1)
    position, length = random_segment(draft.routes[route].size, rng)
    if mode == INVERSION:
        return reversal(route, position, length)
    if mode != DISPLACEMENT:
        position, length = below(rng, draft.routes[route].size), 1
    if mode == SWAP:
        return Move(route, position, 1, to_route, below(rng, draft.routes[to_route].size), 1)
    if rng.random() * 2 * route_count(draft) < 1:
        return Move(route, position, length, empty_route(draft), 0, 0)
    gaps = draft.routes[to_route].size + 1 - (length if to_route == route else 0)
    gap = below(rng, gaps)
    if to_route == route and gap > position:
        gap += length
    return Move(route, position, length, to_route, gap, 0)
