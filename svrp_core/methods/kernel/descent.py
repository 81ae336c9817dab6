"""Oyola's local searches, which weigh each objective's change as a share of its value."""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from svrp_core.methods.kernel.draft import Draft, locate, stops_of
from svrp_core.methods.kernel.moves import Move, make_move, try_move
from svrp_core.methods.kernel.neighbourhoods import (
    MUTATION,
    REHOUSING,
    TWO_OPT,
    list_moves,
    listed_move,
)
from svrp_core.methods.kernel.rules import is_lawful, write_lawful_genes
from svrp_core.methods.kernel.scoring import drive
from svrp_core.simulation.kernel.arrays import FIGURES, NEVER, Days, Doubles, Floats, Ints, Network
from svrp_core.simulation.kernel.borrowing import borrow
from svrp_core.simulation.kernel.compiling import compiled, inlined, inner, pasted

_LEAST_GAIN = 1e-6  # share of an objective
_TINY = 1e-3  # keeps shares finite where an objective reaches zero


class Scales(NamedTuple):
    """What moves are weighed with."""

    rows: Ints  # the figures that stand for the objectives; they add up over routes
    weights: Doubles  # [figure]: one over the plan's total, for those in `rows`
    means: Doubles  # [route, figure]
    reach: Floats  # [stop]: how far a move may take it
    longest: int  # of Or-opt's segments
    moves: NDArray[np.int64]  # room for a list of moves
    average_day: Days
    no_days: Doubles


def new_scales(draft: Draft, rows: Ints, reach: Floats, longest: int, average_day: Days) -> Scales:
    routes = len(draft.routes)
    moves = np.zeros((2 * routes * longest, len(Move._fields)), np.int64)
    means = np.zeros((routes, FIGURES))
    return Scales(
        rows, np.zeros(FIGURES), means, reach, longest, moves, average_day, np.zeros((0, 0))
    )


@compiled
def improve(
    net: Network,
    days: Days,
    draft: Draft,
    scales: Scales,
    orphans: Ints,
    mutated: Ints,
    neighbourhoods: Ints,
    genes: Ints,
) -> None:
    """Work on the open plan, and write it to `genes`.

    Each orphan makes its best move to another route, and each mutated stop its best Or-opt move,
    for better or worse. Then the awake stops descend through the neighbourhoods.
    """
    net, days, draft, scales = borrow(net), borrow(days), borrow(draft), borrow(scales)
    for route in range(draft.state.rows):
        _score(net, days, draft, scales, route)
    _set_weights(draft, scales)
    for stop in orphans:
        draft.stops[stop].marked = True
    for stop in orphans:
        _move_stop(net, days, draft, scales, stop, REHOUSING)
        draft.stops[stop].marked = False
    for stop in mutated:
        _move_stop(net, days, draft, scales, stop, MUTATION)
    _set_weights(draft, scales)  # they stay fixed from here, so the descent can't cycle
    stop = _next_awake(draft, np.int32(0))
    while stop and not draft.halt[0]:
        draft.stops[stop].awake = False
        for neighbourhood in neighbourhoods:
            if _move_stop(net, days, draft, scales, stop, neighbourhood):
                break
        stop = _next_awake(draft, stop)
    write_lawful_genes(net, draft, genes)


@inner
def _move_stop(
    net: Network, days: Days, draft: Draft, scales: Scales, stop: Any, neighbourhood: Any
) -> bool:
    """Rehousing and mutation make their best move, 2-opt its best gain, and VNS its first gain."""
    is_forced = neighbourhood in (REHOUSING, MUTATION)
    takes_first = not is_forced and neighbourhood != TWO_OPT
    bound = NEVER if is_forced else -_LEAST_GAIN
    reach = NEVER if neighbourhood == REHOUSING else scales.reach[stop]
    # Penalties are convex, so a move that fails on the average day would fail on real ones too.
    screens, best = days.total > 1 and not net.rules.skips, -1
    for index in range(
        list_moves(net, draft, stop, neighbourhood, reach, scales.longest, scales.moves)
    ):
        move = listed_move(scales.moves, index)
        if screens and _change(net, scales.average_day, draft, scales, move, bound) >= bound:
            continue
        change = _change(net, days, draft, scales, move, bound)
        if change < bound:
            best, bound = index, change
            if takes_first:
                break
    if best >= 0:
        move = listed_move(scales.moves, best)
        make_move(draft, move)
        for route in (move.route, move.to_route):
            locate(draft, route)
            _score(net, days, draft, scales, route)
    return best >= 0


@inner
def _change(
    net: Network, days: Days, draft: Draft, scales: Scales, move: Move, bound: float
) -> float:
    """The sum of the objectives' relative changes, or NEVER once it can't be below `bound`."""
    trial, to_trial = try_move(draft, move)
    change = -_weight(scales, move.route)
    if trial != to_trial:
        change -= _weight(scales, move.to_route)
    for route in range(to_trial, trial + 1):
        if change >= bound or not is_lawful(net, draft, stops_of(draft, route)):
            return NEVER
        _score(net, days, draft, scales, route)
        change += _weight(scales, route)
    return change


@pasted
def _score(net: Network, days: Days, draft: Draft, scales: Scales, route: int) -> None:
    drive(net, days, draft, stops_of(draft, route), scales.means[route], scales.no_days)


@inlined
def _weight(scales: Scales, route: int) -> float:
    weight = 0.0
    for row in scales.rows:
        weight += scales.weights[row] * scales.means[route, row]
    return weight


@inlined
def _set_weights(draft: Draft, scales: Scales) -> None:
    for row in scales.rows:
        total = _TINY
        for route in range(draft.state.rows):
            total += scales.means[route, row]
        scales.weights[row] = 1 / total


@inlined
def _next_awake(draft: Draft, stop: np.int32) -> np.int32:
    """The first awake stop from this one on, going round; 0 when all are asleep."""
    for step in range(len(draft.stops)):
        other = (stop + step) % len(draft.stops)
        if draft.stops[other].awake:
            return np.int32(other)
    return np.int32(0)
