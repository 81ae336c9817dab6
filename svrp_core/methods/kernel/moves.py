"""One kind of move covers insertion, swap, Or-opt, 2-opt, and merging and splitting routes."""

from typing import NamedTuple

from numpy.random import Generator

from svrp_core.methods.kernel.draft import (
    Draft,
    below,
    clear_route,
    empty_route,
    insert_stops,
    splice,
    stops_of,
)
from svrp_core.simulation.kernel.compiling import inlined, inner


class Move(NamedTuple):
    """Two segments that don't overlap change places. An empty one is the gap before a position."""

    route: int
    position: int
    length: int
    to_route: int
    to_position: int
    to_length: int


@inlined
def reversal(route: int, position: int, length: int) -> Move:
    """A segment that changes places with itself turns round."""
    return Move(route, position, length, route, position, length)


@inner
def make_move(draft: Draft, move: Move) -> None:
    path, to_path = draft.path[move.route], draft.path[move.to_route]
    route, to_route = draft.routes[move.route], draft.routes[move.to_route]
    piece, to_piece = draft.pieces[0, : move.length], draft.pieces[1, : move.to_length]
    for index in range(move.length):
        piece[index] = path[1 + move.position + index]
    for index in range(move.to_length):
        to_piece[index] = to_path[1 + move.to_position + index]
    if move.route == move.to_route and move.position == move.to_position and move.to_length:
        for index in range(move.length):
            path[move.position + move.length - index] = piece[index]
    elif move.to_position > move.position:  # within a route, the later segment must go first
        splice(to_path, to_route, move.to_position, move.to_length, piece)
        splice(path, route, move.position, move.length, to_piece)
    else:
        splice(path, route, move.position, move.length, to_piece)
        splice(to_path, to_route, move.to_position, move.to_length, piece)


@inlined
def try_move(draft: Draft, move: Move) -> tuple[int, int]:
    """Make the move on copies of its routes, and return the copies' rows."""
    trial = to_trial = len(draft.routes) - 1
    copy_route(draft, move.route, trial)
    if move.to_route != move.route:
        to_trial -= 1
        copy_route(draft, move.to_route, to_trial)
    make_move(
        draft, Move(trial, move.position, move.length, to_trial, move.to_position, move.to_length)
    )
    return trial, to_trial


@inlined
def cut_route(draft: Draft, route: int, position: int) -> int:
    """Give the stops from `position` on a route of their own, and return it."""
    tail = empty_route(draft)
    make_move(draft, Move(route, position, draft.routes[route].size - position, tail, 0, 0))
    return tail


@inlined
def copy_route(draft: Draft, route: int, copy: int) -> None:
    clear_route(draft, copy)
    insert_stops(draft, copy, 0, stops_of(draft, route))


@inlined
def random_segment(size: int, rng: Generator) -> tuple[int, int]:
    """The position and length of the stops between two random ones, both included."""
    one, other = below(rng, size), below(rng, size)
    return min(one, other), abs(one - other) + 1
