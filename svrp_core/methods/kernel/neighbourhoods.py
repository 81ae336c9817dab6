"""The moves that Oyola's local searches try, listed for one stop at a time."""

import numpy as np
from numpy.random import Generator
from numpy.typing import NDArray

from svrp_core.methods.kernel.draft import (
    END,
    Draft,
    below,
    empty_route,
    insert_stop,
    insert_stops,
    locate,
    read_genes,
    remove_stops,
    stops_of,
)
from svrp_core.methods.kernel.moves import Move, make_move, reversal
from svrp_core.methods.kernel.rules import move_is_lawful
from svrp_core.simulation.kernel.arrays import Ints, Network
from svrp_core.simulation.kernel.borrowing import borrow
from svrp_core.simulation.kernel.compiling import compiled, inlined, inner

# As numpy numbers, since numba compiles a function again for each plain constant passed to it.
NEIGHBOURHOODS = np.arange(7, dtype=np.int32)
INSERT_WITHIN, SWAP_WITHIN, SWAP_BETWEEN, OR_OPT, TWO_OPT, MUTATION, REHOUSING = NEIGHBOURHOODS
_SHAKE_TRIES = 20

MoveList = NDArray[np.int64]  # a Move in each row


@inner
def list_moves(
    net: Network,
    draft: Draft,
    stop: int,
    neighbourhood: int,
    reach: float,
    longest: int,
    moves: MoveList,
) -> int:
    """Write the moves as rows of `moves`, and count them.

    Insertions and swaps must take the stop next to, or in place of, one within `reach`.
    """
    own, count = draft.stops[stop], 0
    within = neighbourhood in (INSERT_WITHIN, SWAP_WITHIN)
    if neighbourhood == TWO_OPT:
        return _list_reversals(draft, stop, moves)
    for route in range(draft.state.rows):
        if draft.routes[route].size == 0 or (within and route != own.route):
            continue
        if draft.stops[draft.path[route, 1]].marked:  # an orphan is no home for another
            continue
        if neighbourhood == SWAP_WITHIN or (neighbourhood == SWAP_BETWEEN and route != own.route):
            count = _list_swaps(net, draft, stop, route, reach, moves, count)
        elif neighbourhood != SWAP_BETWEEN:
            most = longest if neighbourhood in (OR_OPT, MUTATION) else 1
            for length in range(1, min(most, draft.routes[own.route].size - own.position) + 1):
                count = _list_insertions(net, draft, stop, length, route, reach, moves, count)
    return count


@inlined
def listed_move(moves: MoveList, index: int) -> Move:
    row = moves[index]
    return Move(row[0], row[1], row[2], row[3], row[4], row[5])


@inlined
def _note(moves: MoveList, count: int, move: Move) -> int:
    for field in range(6):
        moves[count, field] = move[field]
    return count + 1


@inlined
def _list_reversals(draft: Draft, stop: int, moves: MoveList) -> int:
    own, count = draft.stops[stop], 0
    stops = stops_of(draft, own.route)
    for position in range(len(stops)):
        # A stop that is still awake will list this pair in its own turn.
        if position != own.position and not draft.stops[stops[position]].awake:
            first, length = min(position, own.position), abs(position - own.position) + 1
            count = _note(moves, count, reversal(own.route, first, length))
    return count


@inlined
def _list_swaps(
    net: Network, draft: Draft, stop: int, route: int, reach: float, moves: MoveList, count: int
) -> int:
    own, stops = draft.stops[stop], stops_of(draft, route)
    for position in range(len(stops)):
        if stops[position] != stop and net.distance[stop, stops[position]] <= reach:
            count = _note(moves, count, Move(own.route, own.position, 1, route, position, 1))
    return count


@inlined
def _list_insertions(
    net: Network,
    draft: Draft,
    stop: int,
    length: int,
    route: int,
    reach: float,
    moves: MoveList,
    count: int,
) -> int:
    own, path = draft.stops[stop], draft.path[route]
    for gap in range(draft.routes[route].size + 1):
        stays = route == own.route and own.position <= gap <= own.position + length
        nearest = min(net.distance[stop, path[gap]], net.distance[stop, path[gap + 1]])
        if nearest <= reach and not stays:
            count = _note(moves, count, Move(own.route, own.position, length, route, gap, 0))
    return count


@compiled
def open_plan(draft: Draft, genes: Ints, awake: bool) -> None:
    """Load a plan for local search, with all its stops awake or asleep."""
    draft = borrow(draft)
    read_genes(draft, genes)
    _locate_all(draft)
    for stop in genes:
        draft.stops[stop].awake = awake and stop != END


@compiled
def open_child(draft: Draft, genes: Ints) -> None:
    """Load a plan over its open parent. The stops whose neighbours differ wake up."""
    draft = borrow(draft)
    read_genes(draft, genes)
    _locate_all(draft)


@compiled
def replace_route(draft: Draft, replaced: int, gift: Ints, orphans: Ints) -> int:
    """The route-based crossover of Potvin and Bengio (1996): `gift` replaces a route.

    Its customers that the gift lacks get a route each, and are listed in `orphans` and counted.
    """
    draft = borrow(draft)
    remove_stops(draft, gift)
    count = draft.routes[replaced].size
    for position in range(count):
        orphans[position] = stops_of(draft, replaced)[position]
    remove_stops(draft, orphans[:count])
    insert_stops(draft, replaced, 0, gift)
    for stop in orphans[:count]:
        insert_stop(draft, empty_route(draft), 0, stop)
    _locate_all(draft)
    return int(count)


@compiled
def shake(net: Network, draft: Draft, customers: Ints, rng: Generator) -> None:
    """A random lawful swap between two routes, if one turns up soon."""
    net, draft = borrow(net), borrow(draft)
    for _ in range(_SHAKE_TRIES):
        one = draft.stops[customers[below(rng, len(customers))]]
        two = draft.stops[customers[below(rng, len(customers))]]
        move = Move(one.route, one.position, 1, two.route, two.position, 1)
        if one.route != two.route and move_is_lawful(net, draft, move):
            make_move(draft, move)
            _locate_all(draft)
            return


@inner
def _locate_all(draft: Draft) -> None:
    for route in range(draft.state.rows):
        locate(draft, route)
