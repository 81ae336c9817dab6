"""A shortlist of places for a customer, ranked without simulating."""

import math

import numpy as np

from svrp_core.search.kernel.state import BY_ESTIMATE, NOWHERE, Search
from svrp_core.search.kernel.tours import (
    duration_estimate,
    empty_slot,
    fits,
    has_spare_vehicle,
    leg_variance,
    service_start,
)
from svrp_core.simulation.kernel.arrays import LEAVE_SHORT, NEVER, TIME_TOLERANCE, Record
from svrp_core.simulation.kernel.bell import chance_above_zero, expected_above_zero
from svrp_core.simulation.kernel.compiling import inner, inlined
from svrp_core.simulation.kernel.nominal import NO_ROAD, arrival_after


@inner
def shortlist(s: Search, customer: int, blink: float, only_new_tour: bool) -> None:
    """Fill `s.options` from nearby tours, or all if none has room, and from new tours.

    Each position is overlooked with the chance `blink`, which varies what recreating gives.
    """
    s.tally.options = 0
    s.tally.stamp += 1
    for everywhere in (False, True):
        if only_new_tour or s.tally.options:
            break
        for index in range(_gather_slots(s, customer, everywhere)):
            _scan_tour(s, np.int64(s.gathered[index]), customer, blink)
    for kind in range(len(s.net.kinds)):
        if has_spare_vehicle(s, kind) and _new_tour_bound(s, kind, customer) < _cutoff(s):
            _scan_tour(s, empty_slot(s, kind), customer, 0.0)


@inlined
def _gather_slots(s: Search, customer: int, everywhere: bool) -> int:
    count, load = 0, s.net.places[customer].planned_load
    nearby = 0 if everywhere else s.tactics.nearby
    sources = s.tally.slots if everywhere else nearby + s.tally.touched * (nearby > 0)
    for source in range(sources):
        if everywhere:
            slot = source
        elif source < nearby:
            slot = s.slot_of[np.uint32(s.near[customer, source])]
        else:
            slot = s.touched[source - nearby]
        if slot == NOWHERE or s.notes[slot].seen == s.tally.stamp:
            continue
        s.notes[slot].seen = s.tally.stamp
        tour = s.now.tours[slot]
        has_room = 0 < tour.length < s.now.stops.shape[1] - 2
        s.gathered[count] = slot
        count += has_room & fits(s.net.kinds[tour.kind], tour.load + load)
    return count


@inlined
def _new_tour_bound(s: Search, kind: int, customer: int) -> float:
    vehicle, rates, place = s.net.kinds[kind], s.rates[kind], s.net.places[customer]
    if not fits(vehicle, place.planned_load):
        return NEVER
    distance = s.inward[customer, vehicle.start] + s.net.distance[customer, vehicle.end]
    return float(rates.vehicle + place.presence * rates.detour * distance)


@inner
def _scan_tour(s: Search, slot: int, customer: int, blink: float) -> None:
    tour, stops, legs = s.now.tours[slot], s.now.stops[slot], s.now.legs[slot]
    rates, presence = s.rates[tour.kind], s.net.places[customer].presence
    inward, outward = s.inward[customer], s.net.distance[customer]
    base = 0.0 if tour.length else rates.vehicle
    if s.tactics.scoring != BY_ESTIMATE:
        base += _shortage_change(s, slot, customer)
    least_rate = presence * rates.detour + 1e-30
    longest_detour = (_cutoff(s) - base) / least_rate
    for position in range(1, tour.length + 2):
        before, after = np.uint32(stops[position - 1]), np.uint32(stops[position])
        detour = inward[before] + outward[after] - legs[position]
        if detour >= longest_detour or detour >= NO_ROAD / 2:
            continue
        estimate = base + presence * rates.distance * detour
        if s.tactics.timed:
            estimate += _time_change(s, slot, position, customer)
        if estimate < _cutoff(s) and np.random.random() >= blink:
            _add_option(s, estimate, slot, position)
            longest_detour = (_cutoff(s) - base) / least_rate


@inlined
def _cutoff(s: Search) -> float:
    full = s.tally.options == s.tally.most_options
    return float(s.options[s.tally.options - 1].estimate if full else NEVER / 2)


@inlined
def _add_option(s: Search, estimate: float, slot: int, position: int) -> None:
    s.tally.options = min(s.tally.options + 1, s.tally.most_options)
    rank = s.tally.options - 1
    while rank > 0 and s.options[rank - 1].estimate > estimate:
        s.options[rank] = s.options[rank - 1]
        rank -= 1
    option = s.options[rank]
    option.estimate, option.slot, option.position = estimate, slot, position
    option.kind = s.now.tours[slot].kind


@inlined
def _shortage_change(s: Search, slot: int, customer: int) -> float:
    """What running short more often adds. Return trips are priced at the nearer end."""
    tour, place = s.now.tours[slot], s.net.places[customer]
    kind, rates = s.net.kinds[tour.kind], s.rates[tour.kind]
    per_stockout, per_unit = rates.stockout, rates.shortfall
    if s.net.rules.when_short != LEAVE_SHORT:
        nearest = min(s.now.legs[slot, tour.length + 1], s.net.distance[customer, kind.start])
        per_stockout, per_unit = per_stockout + 2 * nearest * rates.detour, 0.0
    change = 0.0
    for added, sign in ((0.0, -1.0), (1.0, 1.0)):
        mean = tour.mean_load + added * place.mean_load
        variance = tour.load_variance + added * place.load_variance
        std = math.sqrt(variance + s.net.rules.busy_variance * mean * mean)
        chance = chance_above_zero(mean - kind.capacity, std)
        value = per_stockout * chance + per_unit * expected_above_zero(mean - kind.capacity, std)
        change += sign * (value + s.goal.target_weight * max(chance - s.goal.most_short, 0.0))
    return max(change, 0.0)


@inlined
def _time_change(s: Search, slot: int, position: int, customer: int) -> float:
    """What the added driving, working time and lateness cost; NEVER against a hard rule."""
    net, rules, tour = s.net, s.net.rules, s.now.tours[slot]
    place, rates = net.places[customer], s.rates[tour.kind]
    before, after = s.now.visits[slot, position - 1], s.now.visits[slot, position]
    if rules.hard_windows and before.leave > place.closes + TIME_TOLERANCE:
        return NEVER
    same = s.tactics.time_is_distance
    origin, target = s.now.stops[slot, position - 1], s.now.stops[slot, position]
    leg_in = s.tactics.pace * (
        s.inward[customer, origin] if same else net.duration[origin, customer]
    )
    leg_out = s.tactics.pace * net.duration[customer, target]
    arrival = arrival_after(net.rush, before.leave, leg_in)
    start = service_start(rules, place, arrival)
    next_arrival = arrival_after(net.rush, start + place.service, leg_out)
    if (
        rules.hard_windows
        and max(start - place.closes, next_arrival - after.latest) > TIME_TOLERANCE / 4
    ):
        return NEVER

    minutes_in, minutes_out = arrival - before.leave, next_arrival - start - place.service
    added = minutes_in + minutes_out - after.minutes
    busy = tour.busy + added + place.service
    busy_until_next = before.busy + minutes_in + place.service + minutes_out
    end = max(tour.end, next_arrival + busy - busy_until_next)
    departure = min(
        tour.latest_departure,
        max(place.closes, start) - before.busy - minutes_in,
        after.latest - busy_until_next,
    )
    duration = max(end - max(departure, s.now.visits[slot, 0].leave), busy)
    if added >= NO_ROAD / 2 or duration > net.kinds[tour.kind].route_limit + TIME_TOLERANCE / 4:
        return NEVER

    change = place.presence * rates.driving * added
    change += duration_estimate(s, tour, duration) - tour.estimate
    if rules.has_windows and s.tactics.scoring != BY_ESTIMATE:
        slower = rules.pace / s.tactics.pace - 1
        variance = before.variance + leg_variance(rules, minutes_in)
        late = max(arrival + slower * minutes_in, place.opens) - place.closes
        change += place.presence * _lateness(rules, rates, late, variance)
        variance = 0.0 if (start - arrival) ** 2 > variance else variance
        late = next_arrival + slower * minutes_out - after.latest
        pushed = _lateness(rules, rates, late, variance + leg_variance(rules, minutes_out))
        late = before.leave + (1 + slower) * after.minutes - after.latest
        pushed -= _lateness(
            rules, rates, late, before.variance + leg_variance(rules, after.minutes)
        )
        change += place.presence * max(pushed, 0.0)
    return float(change)


@inlined
def _lateness(rules: Record, rates: Record, mean: float, variance: float) -> float:
    if mean < 0 and mean * mean > 5 * variance:
        return 0.0
    std = math.sqrt(variance)
    late = expected_above_zero(mean, std)
    amount = late * (late + std) if rules.squared else late
    return float(rates.late * amount + rates.miss * chance_above_zero(mean, std) ** 2)
