"""Oyola's start plans: Solomon's (1987) sequential insertion, randomised."""

import numpy as np
from numpy.random import Generator

from svrp_core.methods.kernel.draft import (
    Draft,
    below,
    empty_route,
    insert_stop,
    route_count,
    write_genes,
)
from svrp_core.methods.kernel.insertion import NOWHERE, cheapest_gap, read_and_refresh, refresh
from svrp_core.model.travel import NO_ROAD
from svrp_core.simulation.kernel.arrays import NEVER, Doubles, Ints, Network
from svrp_core.simulation.kernel.borrowing import borrow
from svrp_core.simulation.kernel.compiling import compiled, inlined


@compiled
def build_routes(
    net: Network, draft: Draft, genes: Ints, waiting: Ints, choices: int, rng: Generator
) -> int:
    """Add routes for the `waiting` customers, one route at a time, and count the routes.

    Each step takes one of the `choices` customers that save most against a trip of their own.
    An empty route so begins with one of the farthest.
    """
    net, draft = borrow(net), borrow(draft)
    read_and_refresh(net, draft, genes)
    savings, gaps = np.empty(len(waiting)), np.empty(len(waiting), np.int32)
    route, left = empty_route(draft), len(waiting)
    while left:
        fitting = _rate_customers(net, draft, route, waiting[:left], savings, gaps)
        if fitting == 0:
            route = empty_route(draft)
            continue
        chosen = _nth_largest(savings[:left], below(rng, min(choices, fitting)))
        insert_stop(draft, route, gaps[chosen], waiting[chosen])
        refresh(net, draft, route)
        left -= 1
        waiting[chosen] = waiting[left]
    write_genes(draft, genes)
    return route_count(draft)


@inlined
def _rate_customers(
    net: Network, draft: Draft, route: int, waiting: Ints, savings: Doubles, gaps: Ints
) -> int:
    """Fill each customer's saving and best position, and count those that fit."""
    size, fitting = draft.routes[route].size, 0
    if size > 1 and draft.halt[0]:  # short routes finish the plan sooner
        return 0
    for index in range(len(waiting)):
        gap, added = 0, 0.0
        if size:
            gap, added = cheapest_gap(net, draft, route, waiting[index], NO_ROAD / 2)
        outward = net.distance[draft.state.start, waiting[index]]
        savings[index], gaps[index] = -NEVER if gap == NOWHERE else outward - added, gap
        fitting += gap != NOWHERE
    return fitting


@inlined
def _nth_largest(values: Doubles, rank: int) -> int:
    """Its index, counting ranks from 0. The values are spoiled."""
    best = 0
    for _ in range(rank + 1):
        for index in range(len(values)):
            if values[index] > values[best]:
                best = index
        values[best] = -NEVER
    return best
