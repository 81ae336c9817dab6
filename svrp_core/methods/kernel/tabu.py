"""Sörensen and Sevaux's two tabu searches, which shorten a plan on nominal values."""

import numpy as np

from svrp_core.methods.kernel.draft import Draft, write_genes
from svrp_core.methods.kernel.insertion import (
    detour,
    has_room,
    is_in_time,
    read_and_refresh,
    refresh,
)
from svrp_core.methods.kernel.moves import Move, make_move
from svrp_core.methods.kernel.rules import move_is_lawful
from svrp_core.simulation.kernel.arrays import NEVER, Ints, Network
from svrp_core.simulation.kernel.borrowing import borrow
from svrp_core.simulation.kernel.compiling import compiled, inlined, inner

_LEAST_GAIN = 1e-6


@compiled
def tabu_search(
    net: Network,
    draft: Draft,
    genes: Ints,
    customers: Ints,
    swaps: bool,
    tenure: int,
    patience: int,
) -> float:
    """Make the best allowed insertion or swap until `patience` moves bring no shorter plan.

    Leaves the shortest plan in `genes`, and returns the distance saved.
    """
    net, draft = borrow(net), borrow(draft)
    read_and_refresh(net, draft, genes)
    tabu = np.zeros((tenure, 2), np.int32)  # the latest moves' customers; an insertion has one
    change = best_change = 0.0
    moves = best_at = 0
    while moves - best_at < patience and not draft.halt[0]:
        if swaps:
            move, added = _best_swap(net, draft, customers, tabu)
        else:
            move, added = _best_insertion(net, draft, customers, tabu)
        if added >= NEVER:
            break
        if tenure:
            stop = draft.path[move.route, 1 + move.position]
            other = draft.path[move.to_route, 1 + move.to_position] if swaps else stop
            tabu[moves % tenure, 0], tabu[moves % tenure, 1] = stop, other
        make_move(draft, move)
        refresh(net, draft, move.route)
        refresh(net, draft, move.to_route)
        change, moves = change + added, moves + 1
        if change < best_change - _LEAST_GAIN:
            best_change, best_at = change, moves
            write_genes(draft, genes)
    return -best_change


@inner
def _best_insertion(net: Network, draft: Draft, customers: Ints, tabu: Ints) -> tuple[Move, float]:
    best, least = Move(0, 0, 0, 0, 0, 0), NEVER
    for stop in customers:
        if _is_tabu(tabu, stop, stop):
            continue
        own, load = draft.stops[stop], net.places[stop].planned_load
        saved = detour(net, own.before, stop, own.after)
        if draft.routes[own.route].size == 1:
            saved += net.distance[own.before, own.after]  # the vehicle stays at home
        for route in range(draft.state.rows):
            moves_out, size = route != own.route, draft.routes[route].size
            if size == 0 or (moves_out and not has_room(net, draft, route, load)):
                continue
            for position in range(size + 1):
                before, after = draft.path[route, position], draft.path[route, position + 1]
                added = detour(net, before, stop, after) - saved
                if added >= least or before == stop or after == stop:
                    continue
                move = Move(own.route, own.position, 1, route, position, 0)
                in_time = not moves_out or is_in_time(net, draft, before, stop, after)
                if in_time and move_is_lawful(net, draft, move):
                    best, least = move, added
    return best, least


@inner
def _best_swap(net: Network, draft: Draft, customers: Ints, tabu: Ints) -> tuple[Move, float]:
    best, least = Move(0, 0, 0, 0, 0, 0), NEVER
    for index in range(len(customers)):
        stop = customers[index]
        for other in customers[index + 1 :]:
            added = _swap_change(net, draft, stop, other)
            if added >= least or not _may_swap(net, draft, stop, other):
                continue
            one, two = draft.stops[stop], draft.stops[other]
            move = Move(one.route, one.position, 1, two.route, two.position, 1)
            if not _is_tabu(tabu, stop, other) and move_is_lawful(net, draft, move):
                best, least = move, added
    return best, least


@inlined
def _swap_change(net: Network, draft: Draft, stop: int, other: int) -> float:
    if draft.stops[other].after == stop:
        stop, other = other, stop
    one, two = draft.stops[stop], draft.stops[other]
    if one.after == other:
        return detour(net, other, stop, two.after) - detour(net, one.before, stop, other)
    added = detour(net, one.before, other, one.after) + detour(net, two.before, stop, two.after)
    return (
        added - detour(net, one.before, stop, one.after) - detour(net, two.before, other, two.after)
    )


@inlined
def _may_swap(net: Network, draft: Draft, stop: int, other: int) -> bool:
    """A quick test that most unlawful swaps between two routes fail."""
    one, two = draft.stops[stop], draft.stops[other]
    gained = net.places[other].planned_load - net.places[stop].planned_load
    return bool(one.route == two.route) or (
        has_room(net, draft, one.route, gained)
        and has_room(net, draft, two.route, -gained)
        and is_in_time(net, draft, one.before, other, one.after)
        and is_in_time(net, draft, two.before, stop, two.after)
    )


@inlined
def _is_tabu(tabu: Ints, stop: int, other: int) -> bool:
    found = False
    for entry in range(len(tabu)):
        found |= (tabu[entry, 0] == stop) & (tabu[entry, 1] == other)
    return found
