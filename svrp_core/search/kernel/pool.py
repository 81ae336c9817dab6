"""Remembering the tours of good plans, for recombination."""

import numpy as np

from svrp_core.search.kernel.state import Pool, Tours
from svrp_core.simulation.kernel.arrays import Ints, Record
from svrp_core.simulation.kernel.compiling import as_int, inlined, inner

_MIXER = np.uint64(0x9E3779B97F4A7C15)


@inlined
def _key(kind: int, stops: Ints) -> np.uint64:
    key = np.uint64(kind + 1)
    for stop in stops:
        key = (key ^ np.uint64(stop) << np.uint64(16)) * _MIXER
        key ^= key >> np.uint64(29)
    return key


@inlined
def tour_key(tours: Tours, slot: int) -> np.uint64:
    tour = tours.tours[slot]
    return _key(tour.kind, tours.stops[slot, 1 : tour.length + 1]) if tour.length else np.uint64(0)


@inner
def remember(pool: Pool, tally: Record, tours: Tours, slot: int, plan_value: float) -> None:
    """A full pool starts again: what came first was found when the search was hottest."""
    tour = tours.tours[slot]
    if tour.length == 0:
        return
    if tally.pooled == len(pool.entries) or tally.pooled_stops + tour.length > len(pool.stops):
        tally.pooled = tally.pooled_stops = 0
        for cell in range(len(pool.table)):
            pool.table[cell] = 0
    key, mask = tour_key(tours, slot), len(pool.table) - 1
    cell = as_int(key >> np.uint64(32)) & mask
    while pool.table[cell] and pool.entries[pool.table[cell] - 1].key != key:
        cell = (cell + 1) & mask
    if pool.table[cell]:
        entry = pool.entries[pool.table[cell] - 1]
        if plan_value >= entry.plan_value:
            return
    else:
        entry = pool.entries[tally.pooled]
        entry.key, entry.kind, entry.first, entry.length = (
            key,
            tour.kind,
            tally.pooled_stops,
            tour.length,
        )
        for position in range(tour.length):
            pool.stops[entry.first + position] = tours.stops[slot, position + 1]
        tally.pooled += 1
        tally.pooled_stops += tour.length
        pool.table[cell] = tally.pooled
    entry.plan_value, entry.margin, entry.delay = plan_value, tour.margin, tour.delay
