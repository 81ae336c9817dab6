"""Editing tours, keeping their summaries up to date, and undoing an iteration."""

import math

import numpy as np

from svrp_core.model.travel import NO_ROAD
from svrp_core.search.kernel.state import NOW, NOWHERE, SAVED, Search, Tours
from svrp_core.search.kernel.values import copy_days, longest_value
from svrp_core.simulation.kernel.arrays import (
    LOAD_TOLERANCE,
    NEVER,
    NOT_PINNED,
    TIME_TOLERANCE,
    Ints,
    Network,
    Record,
)
from svrp_core.simulation.kernel.bell import expected_above_zero
from svrp_core.simulation.kernel.compiling import inlined, inner
from svrp_core.simulation.kernel.nominal import arrival_after
from svrp_core.simulation.kernel.timetable import USUAL_MARGIN


@inlined
def pick(count: int) -> int:
    return int(np.random.random() * count)


@inlined
def fits(kind: Record, load: float) -> bool:
    return bool(load <= kind.load_limit * (1 + LOAD_TOLERANCE / 4))


@inlined
def trip_fits(kind: Record, load: float, volume: float) -> bool:
    return fits(kind, load) and bool(volume <= kind.volume_limit * (1 + LOAD_TOLERANCE / 4))


@inlined
def touch(s: Search, slot: int) -> None:
    """Call before changing a tour, so that it can be put back."""
    if not s.notes[slot].touched:
        s.notes[slot].touched = True
        s.touched[s.tally.touched] = slot
        s.tally.touched += 1
        _copy_tour(s.now, s.saved, slot, s.tactics)


@inner
def undo(s: Search) -> None:
    for index in range(s.tally.removed):
        s.slot_of[s.removed[index]] = NOWHERE
    for index in range(s.tally.touched):
        slot = s.touched[index]
        count_tour(s, slot, -1)
        _copy_tour(s.saved, s.now, slot, s.tactics)
        count_tour(s, slot, 1)
        claim_stops(s, slot)
    if s.tactics.risky:
        copy_days(s.total[SAVED], s.total[NOW])
        s.tally.screened_risk = s.tally.saved_risk


@inlined
def begin_iteration(s: Search) -> None:
    for index in range(s.tally.touched):
        s.notes[s.touched[index]].touched = False
    s.tally.touched = s.tally.removed = 0
    s.tally.change = s.tally.unserved_change = s.tally.pressure_change = 0.0
    if s.tactics.risky:
        copy_days(s.total[NOW], s.total[SAVED])
        s.tally.saved_risk = s.tally.screened_risk


@inner
def _copy_tour(source: Tours, target: Tours, slot: int, tactics: Record) -> None:
    target.tours[slot] = source.tours[slot]
    positions = source.tours[slot].length + 2
    stops, legs, visits = source.stops[slot], source.legs[slot], source.visits[slot]
    their_stops, their_legs, their_visits = (
        target.stops[slot],
        target.legs[slot],
        target.visits[slot],
    )
    for position in range(positions):
        their_stops[position], their_legs[position] = stops[position], legs[position]
    if tactics.timed:
        for position in range(positions):
            their_visits[position] = visits[position]
    if tactics.risky:
        copy_days(source.costs[slot], target.costs[slot])


@inlined
def count_tour(s: Search, slot: int, step: int) -> None:
    """Enter a tour in the fleet's counts, or with -1 take it out. Empty ones don't count."""
    if s.now.tours[slot].length:
        s.used[s.now.tours[slot].kind] += step
        s.tally.tours += step


@inlined
def claim_stops(s: Search, slot: int) -> None:
    for position in range(1, s.now.tours[slot].length + 1):
        s.slot_of[s.now.stops[slot, position]] = slot


@inlined
def position_of(s: Search, customer: int) -> int:
    slot, position = s.slot_of[customer], 1
    while s.now.stops[slot, position] != customer:
        position += 1
    return position


@inlined
def has_spare_vehicle(s: Search, kind: int) -> bool:
    return bool(s.used[kind] < s.net.kinds[kind].count and s.tally.tours < s.goal.most_tours)


@inner
def empty_slot(s: Search, kind: int) -> int:
    """An empty tour of this kind. Its slot may be handed out again until it gets a stop."""
    slot = 0
    while s.now.tours[slot].length:
        slot += 1
    s.tally.slots = max(s.tally.slots, slot + 1)
    tour = s.now.tours[slot]
    tour.kind, tour.margin, tour.delay = kind, USUAL_MARGIN, 0.0
    refresh(s, slot)
    return slot


@inner
def insert_stop(s: Search, slot: int, position: int, customer: int) -> None:
    touch(s, slot)
    count_tour(s, slot, -1)
    tour, stops = s.now.tours[slot], s.now.stops[slot]
    for later in range(tour.length, position - 1, -1):
        stops[later + 1] = stops[later]
    stops[position] = customer
    tour.length += 1
    count_tour(s, slot, 1)
    s.slot_of[customer] = slot
    refresh(s, slot)


@inner
def remove_stops(s: Search, slot: int, first: int, count: int) -> None:
    """Reloads and pinned stops stay. The caller refreshes the tour."""
    touch(s, slot)
    count_tour(s, slot, -1)
    tour, stops, kept = s.now.tours[slot], s.now.stops[slot], first
    for position in range(first, first + count):
        stop = stops[position]
        if stop < s.net.rules.depots or s.net.places[stop].rank != NOT_PINNED:
            stops[kept] = stop
            kept += 1
        else:
            s.removed[s.tally.removed] = stop
            s.tally.removed += 1
            s.slot_of[stop] = NOWHERE
    gone = first + count - kept
    tour.length -= gone
    for position in range(kept, tour.length + 1):
        stops[position] = stops[position + gone]
    count_tour(s, slot, 1)


@inner
def refresh(s: Search, slot: int) -> None:
    """Work out a tour's summary from its kind and stops."""
    net, tour, stops = s.net, s.now.tours[slot], s.now.stops[slot]
    kind = net.kinds[tour.kind]
    stops[0], stops[tour.length + 1] = kind.start, kind.end
    if s.tactics.reloading:
        _use_own_depot(net, stops, tour.length, kind.start)
    distances, places, legs = net.distance, net.places, s.now.legs[slot]
    distance = load = mean_load = load_variance = 0.0
    for position in range(1, tour.length + 1):
        here, stop = np.uint32(stops[position - 1]), np.uint32(stops[position])
        legs[position] = distances[here, stop]
        distance += legs[position]
        load += places[stop].planned_load
        mean_load += places[stop].mean_load
        load_variance += places[stop].load_variance
    drives_home = kind.homeward * (tour.length > 0)
    legs[tour.length + 1] = drives_home * distances[stops[tour.length], kind.end]
    tour.distance, tour.load = distance + legs[tour.length + 1], load
    tour.mean_load, tour.load_variance = mean_load, load_variance
    tour.first_free = kind.prefix + 1
    tour.lawful = _refresh_trips(net, s.now, slot) if s.tactics.by_trip else fits(kind, load)
    tour.lawful &= tour.distance < NO_ROAD
    if s.tactics.timed:
        _refresh_times(net, s.now, slot, s.tactics.pace)
        tour.estimate = duration_estimate(s, tour, tour.duration)


@inlined
def _use_own_depot(net: Network, stops: Ints, length: int, depot: int) -> None:
    """A swapped tail may bring reloads from another depot."""
    for position in range(1, length + 1):
        stops[position] = depot if stops[position] < net.rules.depots else stops[position]


@inner
def _refresh_trips(net: Network, now: Tours, slot: int) -> bool:
    """Give each leg its trip's load and volume, and say whether every trip fits."""
    tour, stops, visits = now.tours[slot], now.stops[slot], now.visits[slot]
    kind, first, trips, customers = net.kinds[tour.kind], 1, 0, 0
    load = volume = 0.0
    lawful, whole_load = True, tour.load
    for position in range(1, tour.length + 2):
        place = net.places[stops[position]]
        load += place.planned_load
        volume += place.planned_load * place.bulk
        if stops[position] >= net.rules.depots:
            customers += 1
            tour.first_free = position + 1 if customers == kind.prefix else tour.first_free
            continue
        for leg in range(first, position + 1):
            visits[leg].trip_load, visits[leg].trip_volume = load, volume
        lawful &= trip_fits(kind, load, volume)
        tour.load = min(tour.load, load)
        first, trips, load, volume = position + 1, trips + 1, 0.0, 0.0
    share = tour.load / max(whole_load, 1e-30) if trips > 1 else 1.0
    tour.mean_load *= share
    tour.load_variance *= share
    tour.reloads = trips - 1
    return bool(lawful and tour.reloads <= kind.reloads)


@inner
def _refresh_times(net: Network, now: Tours, slot: int, pace: float) -> None:
    rules, tour, stops, visits = net.rules, now.tours[slot], now.stops[slot], now.visits[slot]
    kind, last = net.kinds[tour.kind], tour.length + 1
    opening = clock = net.places[kind.start].opens
    busy = driving = variance = all_variance = 0.0
    latest_departure, lawful, break_after = NEVER, True, kind.break_after
    visits[0].leave, visits[0].busy, visits[0].variance = clock, 0.0, 0.0
    for position in range(1, last + 1):
        here, stop = np.uint32(stops[position - 1]), np.uint32(stops[position])
        place, visit = net.places[stop], visits[position]
        at_end = position == last
        leg = pace * net.duration[here, stop] * (kind.homeward * (last > 1) if at_end else 1)
        arrival = arrival_after(net.rush, clock, leg)
        start = arrival if at_end else service_start(rules, place, arrival)
        closes, stay = (kind.closes, 0.0) if at_end else (place.closes, place.service)
        binding = stop >= rules.depots or rules.hard_windows or (at_end and rules.late_return)
        visit.minutes = arrival - clock
        visit.latest = max(closes, start) if binding else NEVER
        lawful &= not rules.hard_windows or start <= closes + TIME_TOLERANCE / 2
        latest_departure = min(latest_departure, visit.latest - busy - visit.minutes)
        added = leg_variance(rules, visit.minutes) + rules.service_variance * stay**2
        all_variance += added
        variance = 0.0 if (start - arrival) ** 2 > variance + added else variance + added
        driving += visit.minutes
        if busy + visit.minutes + stay >= break_after and position < last - 1 + kind.homeward:
            stay, break_after = stay + kind.break_minutes, NEVER
        busy += visit.minutes + stay
        clock = start + stay
        visit.leave, visit.busy, visit.variance = clock, busy, variance
    if rules.has_windows:
        for position in range(last - 1, 0, -1):
            before, visit, after = visits[position - 1], visits[position], visits[position + 1]
            leg = after.minutes
            if len(net.rush) and leg > 0:
                leg = pace * net.duration[stops[position], stops[position + 1]]
            stay = visit.busy - before.busy - visit.minutes
            visit.latest = min(visit.latest, arrival_after(net.rush, after.latest, -leg) - stay)
    tour.driving, tour.busy, tour.end = driving, busy, clock
    tour.latest_departure = max(latest_departure, opening) if rules.free_departure else opening
    tour.duration = max(clock - tour.latest_departure, busy)
    tour.duration_std = math.sqrt(all_variance + rules.traffic_variance * driving**2)
    lawful &= len(net.rush) > 0 or tour.duration <= kind.route_limit + TIME_TOLERANCE / 2
    # Where a break falls depends on the departure, so the timetable has the last word on that.
    tour.lawful &= (lawful or kind.break_minutes > 0) and driving < NO_ROAD


@inlined
def service_start(rules: Record, place: Record, arrival: float) -> float:
    """Planned waits do much as waiting does, unless hard windows leave no room for them."""
    return arrival if rules.serves_early and rules.hard_windows else max(arrival, place.opens)


@inlined
def leg_variance(rules: Record, minutes: float) -> float:
    return float(minutes * (rules.leg_variance * minutes + rules.leg_variance_per_minute))


@inlined
def duration_estimate(s: Search, tour: Record, duration: float) -> float:
    rates, minutes = s.rates[tour.kind], duration * s.tactics.presence
    overtime = expected_above_zero(minutes - s.net.kinds[tour.kind].shift, tour.duration_std)
    value = rates.duration * minutes + rates.overtime * overtime
    return float(value + longest_value(s.goal, minutes) if s.goal.longest_weight else value)


@inlined
def room_left(s: Search, allowed: float) -> float:
    """What the routes may still get dearer by, given who was served and left out."""
    return float(allowed - s.tally.unserved_change - s.tally.pressure_change)
