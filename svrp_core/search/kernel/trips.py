"""Planned reloads. A tour holds one as a stop at its depot, which splits it into trips."""

import numpy as np

from svrp_core.search.kernel.state import Search
from svrp_core.search.kernel.tours import count_tour, pick, refresh
from svrp_core.simulation.kernel.compiling import as_int, inlined, inner

_DROP_CHANCE = 0.25
_ADD_CHANCE = 0.5


@inner
def rearrange_trips(s: Search, slot: int) -> None:
    """On a ruined tour: perhaps join two trips, and perhaps split one or open an empty one."""
    tour, stops, depots = s.now.tours[slot], s.now.stops[slot], s.net.rules.depots
    kind = s.net.kinds[tour.kind]
    _drop_empty_trips(s, slot)
    refresh(s, slot)
    if kind.closed or tour.length == 0:
        return
    if tour.reloads and np.random.random() < _DROP_CHANCE:
        position = _some_position(s, slot)
        while position <= tour.length and stops[position] >= depots:
            position += 1
        if position <= tour.length and _trips_fit_together(s, slot, position):
            for later in range(position, tour.length):
                stops[later] = stops[later + 1]
            tour.length -= 1
            tour.reloads -= 1
    if _may_reload(s, slot) and np.random.random() < _ADD_CHANCE:
        draw = np.random.random()
        at_an_end = tour.length + 1 if draw < 0.3 else min(tour.first_free, tour.length + 1)
        _add_reload(s, slot, at_an_end if draw < 0.6 else _some_position(s, slot))


@inner
def offer_another_trip(s: Search, slot: int) -> None:
    """End a touched tour with an empty trip, for the customers who are still to be placed."""
    tour = s.now.tours[slot]
    if _may_reload(s, slot) and s.now.stops[slot, tour.length] >= s.net.rules.depots:
        _add_reload(s, slot, tour.length + 1)
        refresh(s, slot)


@inlined
def _may_reload(s: Search, slot: int) -> bool:
    tour = s.now.tours[slot]
    has_room = tour.length < s.now.stops.shape[1] - 3
    return bool(has_room and tour.reloads < s.net.kinds[tour.kind].reloads)


@inlined
def _add_reload(s: Search, slot: int, position: int) -> None:
    tour, stops = s.now.tours[slot], s.now.stops[slot]
    for later in range(tour.length, position - 1, -1):
        stops[later + 1] = stops[later]
    stops[position] = s.net.kinds[tour.kind].start
    tour.length += 1


@inner
def close_empty_trips(s: Search) -> bool:
    """Says whether there were any."""
    closed = False
    for index in range(s.tally.touched):
        slot = as_int(s.touched[index])
        if _drop_empty_trips(s, slot):
            refresh(s, slot)
            closed = True
    return closed


@inlined
def _some_position(s: Search, slot: int) -> int:
    tour = s.now.tours[slot]
    first = min(tour.first_free, tour.length + 1)
    return int(first + pick(tour.length + 2 - first))


@inlined
def _trips_fit_together(s: Search, slot: int, reload: int) -> bool:
    before, after = s.now.visits[slot, reload], s.now.visits[slot, reload + 1]
    kind = s.net.kinds[s.now.tours[slot].kind]
    return bool(
        before.trip_load + after.trip_load <= kind.load_limit
        and before.trip_volume + after.trip_volume <= kind.volume_limit
    )


@inner
def _drop_empty_trips(s: Search, slot: int) -> bool:
    tour, stops, depots = s.now.tours[slot], s.now.stops[slot], s.net.rules.depots
    length, kept = tour.length, 0
    for position in range(1, length + 1):
        if stops[position] >= depots or (kept > 0 and stops[kept] >= depots):
            kept += 1
            stops[kept] = stops[position]
    count_tour(s, slot, -1)
    tour.length = kept - (kept > 0 and stops[kept] < depots)
    count_tour(s, slot, 1)
    return bool(tour.length < length)
