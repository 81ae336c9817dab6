"""Homberger and Gehring's mutation, as Scheffermann, Bender and Cardeneo use it.

An instruction names each customer twice. Its entries 2c and 2c + 1 both stand for customer c, so
that an instruction is a permutation.
"""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from svrp_core.methods.kernel.draft import Draft, remove_stop, stops_of
from svrp_core.methods.kernel.insertion import (
    eliminate_route,
    insert_cheapest,
    read_and_refresh,
    refresh,
    shortest_route,
)
from svrp_core.methods.kernel.rules import lawful_length, write_lawful_genes
from svrp_core.simulation.kernel.arrays import Days, Floats, Ints, Network
from svrp_core.simulation.kernel.borrowing import borrow
from svrp_core.simulation.kernel.compiling import compiled, inlined, inner
from svrp_core.simulation.kernel.driving import apply_noise, draws


@compiled
def cross_instructions(firsts: Ints, seconds: Ints, kept: NDArray[np.bool_]) -> None:
    """Davis's uniform order-based crossover, written over `firsts`.

    Entries stay where `kept` is set; the others take the order that they have in the second.
    """
    for child in range(len(firsts)):
        first, largest = firsts[child], 0
        for entry in first:
            largest = max(largest, entry)
        stays = np.empty(largest + 1, np.bool_)
        for index in range(len(first)):
            stays[first[index]] = kept[child, index]
        index = 0
        for entry in seconds[child]:
            if not stays[entry]:
                while kept[child, index]:
                    index += 1
                first[index] = entry
                index += 1


@compiled
def follow_instructions(
    net: Network,
    lawful: Network,
    draft: Draft,
    plans: Ints,
    instructions: Ints,
    eliminates: NDArray[np.bool_],
) -> None:
    """Mutate each plan under `net`'s rules and times. The results keep `lawful`'s rules."""
    net, lawful, draft = borrow(net), borrow(lawful), borrow(draft)
    for plan in range(len(plans)):
        if draft.halt[0]:
            break
        read_and_refresh(net, draft, plans[plan])
        for entry in instructions[plan]:
            _remove_or_reinsert(net, draft, np.int32(entry // 2))
        if eliminates[plan]:
            eliminate_route(net, draft, shortest_route(draft))
        _repair(net, draft)
        write_lawful_genes(lawful, draft, plans[plan])


@inlined
def _remove_or_reinsert(net: Network, draft: Draft, stop: Any) -> None:
    own = draft.stops[stop]
    own.marked = not own.marked
    if own.marked:
        remove_stop(draft, own.route, own.position)
        refresh(net, draft, own.route)
    else:
        insert_cheapest(net, draft, stop)


@inner
def _repair(net: Network, draft: Draft) -> None:
    """Reinsert the stops that spoil a route. With delayed legs, even a removal can spoil one."""
    for route in range(draft.state.rows):
        for _ in range(draft.routes[route].size):
            stops = stops_of(draft, route)
            length = lawful_length(net, draft, stops)
            if length == len(stops):
                break
            stop = stops[length]
            remove_stop(draft, route, length)
            refresh(net, draft, route)
            insert_cheapest(net, draft, stop)


@compiled
def delay_legs(net: Network, day: Days, draft: Draft, duration: Floats) -> None:
    """Fill in each leg's minutes on one day, before rush hours, and never below nominal."""
    net, day, draft = borrow(net), borrow(day), borrow(draft)
    van, depots = draft.work.van, net.rules.depots
    van.times[0] = 1
    for origin in range(len(duration)):
        for target in range(len(duration)):
            noise = draws(day.home, 0, origin) if target < depots else draws(day.arrive, 0, target)
            van.leg[0] = net.duration[origin, target]
            apply_noise(day, 0, van, 1, noise)
            duration[origin, target] = max(van.leg[0], net.duration[origin, target])
