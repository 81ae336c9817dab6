"""Editing tours, keeping their summaries up to date, and undoing an iteration."""

import math

import numpy as np

from svrp_core.search.kernel.state import NOW, NOWHERE, SAVED, Search, Tours
from svrp_core.search.kernel.values import copy_days, longest_value
from svrp_core.simulation.kernel.arrays import (
    LOAD_TOLERANCE,
    NEVER,
    TIME_TOLERANCE,
    Network,
    Record,
)
from svrp_core.simulation.kernel.bell import expected_above_zero
from svrp_core.simulation.kernel.compiling import inlined, inner
from svrp_core.simulation.kernel.nominal import NO_ROAD, arrival_after
from svrp_core.simulation.kernel.timetable import USUAL_MARGIN


@inlined
def pick(count: int) -> int:
    return int(np.random.random() * count)


@inlined
def fits(kind: Record, load: float) -> bool:
    return bool(load <= kind.load_limit * (1 + LOAD_TOLERANCE / 4))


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
    s.tally.change = s.tally.unserved_change = 0.0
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
    """The caller refreshes the tour."""
    touch(s, slot)
    count_tour(s, slot, -1)
    tour, stops = s.now.tours[slot], s.now.stops[slot]
    for position in range(first, first + count):
        s.removed[s.tally.removed] = stops[position]
        s.tally.removed += 1
        s.slot_of[stops[position]] = NOWHERE
    tour.length -= count
    for position in range(first, tour.length + 1):
        stops[position] = stops[position + count]
    count_tour(s, slot, 1)


@inner
def refresh(s: Search, slot: int) -> None:
    """Work out a tour's summary from its kind and stops."""
    net, tour, stops = s.net, s.now.tours[slot], s.now.stops[slot]
    kind = net.kinds[tour.kind]
    stops[0], stops[tour.length + 1] = kind.start, kind.end
    distance = load = mean_load = load_variance = 0.0
    for position in range(1, tour.length + 2):
        here, stop = np.uint32(stops[position - 1]), np.uint32(stops[position])
        leg = net.distance[here, stop] if tour.length else np.float32(0)
        s.now.legs[slot, position] = leg
        distance += leg
        load += net.places[stop].planned_load
        mean_load += net.places[stop].mean_load
        load_variance += net.places[stop].load_variance
    tour.distance, tour.load = distance, load
    tour.mean_load, tour.load_variance = mean_load, load_variance
    tour.lawful = distance < NO_ROAD and fits(kind, load)
    if s.tactics.timed:
        _refresh_times(net, s.now, slot, s.tactics.pace)
        tour.estimate = duration_estimate(s, tour, tour.duration)


@inner
def _refresh_times(net: Network, now: Tours, slot: int, pace: float) -> None:
    rules, tour, stops, visits = net.rules, now.tours[slot], now.stops[slot], now.visits[slot]
    kind, last = net.kinds[tour.kind], tour.length + 1
    opening = clock = net.places[kind.start].opens
    busy = driving = variance = all_variance = 0.0
    latest_departure, lawful = NEVER, True
    visits[0].leave, visits[0].busy, visits[0].variance = clock, 0.0, 0.0
    for position in range(1, last + 1):
        here, stop = np.uint32(stops[position - 1]), np.uint32(stops[position])
        place, visit = net.places[stop], visits[position]
        leg = pace * net.duration[here, stop] if tour.length else 0.0
        arrival = arrival_after(net.rush, clock, leg)
        start = service_start(rules, place, arrival) if position < last else arrival
        binding = position < last or rules.late_return or rules.hard_windows
        visit.minutes = arrival - clock
        visit.latest = max(place.closes, start) if binding else NEVER
        lawful &= not rules.hard_windows or start <= place.closes + TIME_TOLERANCE / 2
        latest_departure = min(latest_departure, visit.latest - busy - visit.minutes)
        added = leg_variance(rules, visit.minutes) + rules.service_variance * place.service**2
        all_variance += added
        variance = 0.0 if (start - arrival) ** 2 > variance + added else variance + added
        driving += visit.minutes
        busy += visit.minutes + place.service
        clock = start + place.service
        visit.leave, visit.busy, visit.variance = clock, busy, variance
    if rules.has_windows:
        for position in range(last - 1, 0, -1):
            stop, following = np.uint32(stops[position]), np.uint32(stops[position + 1])
            leg = pace * net.duration[stop, following]
            leave = arrival_after(net.rush, visits[position + 1].latest, -leg)
            visits[position].latest = min(visits[position].latest, leave - net.places[stop].service)
    tour.driving, tour.busy, tour.end = driving, busy, clock
    tour.latest_departure = max(latest_departure, opening) if rules.free_departure else opening
    tour.duration = max(clock - tour.latest_departure, busy)
    tour.duration_std = math.sqrt(all_variance + rules.traffic_variance * driving**2)
    tour.lawful &= lawful and driving < NO_ROAD
    tour.lawful &= len(net.rush) > 0 or tour.duration <= kind.route_limit + TIME_TOLERANCE / 2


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
