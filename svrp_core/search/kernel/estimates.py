"""A shortlist of places for a customer, ranked without simulating."""

import math

import numpy as np

from svrp_core.model.travel import NO_ROAD
from svrp_core.search.kernel.state import BY_ESTIMATE, NOWHERE, Search
from svrp_core.search.kernel.tours import (
    duration_estimate,
    empty_slot,
    fits,
    has_spare_vehicle,
    leg_variance,
    pick,
    service_start,
    trip_fits,
)
from svrp_core.simulation.kernel.arrays import (
    ANY_KIND,
    LEAVE_SHORT,
    NEVER,
    TIME_TOLERANCE,
    Record,
    Records,
)
from svrp_core.simulation.kernel.bell import chance_above_zero, expected_above_zero
from svrp_core.simulation.kernel.compiling import as_int, inlined, inner
from svrp_core.simulation.kernel.driving import ZERO
from svrp_core.simulation.kernel.nominal import arrival_after


@inner
def shortlist(s: Search, customer: int, blink: float, only_new_tour: bool) -> None:
    """Fill `s.options` from nearby tours, or all if none of those will do, and from new tours.

    Each position is overlooked with the chance `blink`, which varies what recreating gives.
    """
    s.tally.options = 0
    s.tally.stamp += 1
    s.seen[NOWHERE + 1] = s.tally.stamp
    must_look_on = s.tally.dearest >= NEVER / 2
    for everywhere in (False, True):
        gathered = 0 if only_new_tour else _gather_slots(s, customer, everywhere)
        for index in range(gathered):
            _scan_tour(s, as_int(s.gathered[index]), customer, blink)
        if s.tally.options or (gathered and not must_look_on):
            break
    kinds = len(s.net.kinds)
    # A forced tour gets a random kind, as a large vehicle never pays for its first stop alone.
    first = pick(kinds) if only_new_tour else 0
    for kind in range(first, first + 1 if only_new_tour else kinds):
        if has_spare_vehicle(s, kind) and _new_tour_bound(s, kind, customer) < _cutoff(s):
            _scan_tour(s, empty_slot(s, kind), customer, 0.0)


@inlined
def _gather_slots(s: Search, customer: int, everywhere: bool) -> int:
    """Tours not yet tried that have room. Branches here would be unpredictable, so none is used."""
    gathered, seen, stamp, slot_of = s.gathered, s.seen, s.tally.stamp, s.slot_of
    count, nearby = 0, s.tactics.nearby
    if everywhere:
        for slot in range(s.tally.slots):
            gathered[count] = slot
            count += seen[slot + 1] != stamp
    elif nearby:
        near, touched = s.near[customer], s.touched
        for source in range(1, nearby + s.tally.touched):
            slot = slot_of[np.uint32(near[source])] if source < nearby else touched[source - nearby]
            gathered[count] = slot
            count += seen[np.uint32(slot + 1)] != stamp
            seen[np.uint32(slot + 1)] = stamp
    place, tours, kinds, kept = s.net.places[customer], s.now.tours, s.net.kinds, 0
    longest = s.now.stops.shape[1] - 2
    for index in range(count):
        gathered[kept] = gathered[index]
        tour = tours[np.uint32(gathered[index])]
        has_room = (tour.length > 0) & (tour.length < longest)
        kept += has_room & _may_take(kinds, tour.kind, place, tour.load)
    return kept


@inlined
def _may_take(kinds: Records, kind: int, place: Record, load: float) -> bool:
    allowed = (place.only_kind == ANY_KIND) | (place.only_kind == kind)
    vehicle = kinds[np.uint32(kind)]
    return bool(allowed & (vehicle.closed == 0) & fits(vehicle, load + place.planned_load))


@inlined
def _new_tour_bound(s: Search, kind: int, customer: int) -> float:
    vehicle, rates, place = s.net.kinds[kind], s.rates[kind], s.net.places[customer]
    if not _may_take(s.net.kinds, kind, place, 0.0):
        return NEVER
    home = vehicle.homeward * s.net.distance[customer, vehicle.end]
    return float(
        rates.vehicle + place.presence * rates.detour * (s.inward[customer, vehicle.start] + home)
    )


@inner
def _scan_tour(s: Search, slot: int, customer: int, blink: float) -> None:
    tour, stops, legs = s.now.tours[slot], s.now.stops[slot], s.now.legs[slot]
    place, inward, outward = s.net.places[customer], s.inward[customer], s.net.distance[customer]
    per_distance = place.presence * s.rates[tour.kind].distance
    base = 0.0 if tour.length else s.rates[tour.kind].vehicle
    if s.tactics.scoring != BY_ESTIMATE:
        base += _shortage_change(s, slot, customer)
    first, last = tour.first_free, tour.length + 1
    if s.net.rules.has_windows:
        first, last = _timely_positions(s, slot, place, _cutoff(s) - base)
    open_end = -1 if s.net.kinds[tour.kind].homeward else tour.length + 1
    longest_detour = _longest_detour(s, tour, place, _cutoff(s) - base)
    for position in range(first, last + 1):
        before, after = np.uint32(stops[position - 1]), np.uint32(stops[position])
        detour = (
            inward[before] + (ZERO if position == open_end else outward[after]) - legs[position]
        )
        if detour >= longest_detour:
            continue
        estimate = base + per_distance * detour
        if s.tactics.timed:
            estimate += _time_change(s, slot, position, customer)
        if estimate < _cutoff(s) and np.random.random() >= blink:
            _add_option(s, estimate, slot, position)
            longest_detour = _longest_detour(s, tour, place, _cutoff(s) - base)


@inlined
def _longest_detour(s: Search, tour: Record, place: Record, budget: float) -> np.float32:
    """That could still cost less than `budget`, by two lower bounds on its cost."""
    rates = s.rates[tour.kind]
    longest = budget / (place.presence * rates.detour + 1e-30)
    if rates.duration:
        paid = s.tactics.presence * rates.duration * (place.service - tour.duration + tour.busy)
        rate = min(place.presence, s.tactics.presence) * rates.paid_detour
        longest = min(longest, (budget - paid) / (rate + 1e-30))
    return np.float32(min(max(longest, -NO_ROAD), NO_ROAD / 2))


@inlined
def _timely_positions(s: Search, slot: int, place: Record, budget: float) -> tuple[int, int]:
    """Outside these, lateness alone costs more than `budget`, or breaks a hard window."""
    rules, tour, visits = s.net.rules, s.now.tours[slot], s.now.visits[slot]
    late = max(budget, 0.0) / (place.presence * s.rates[tour.kind].late + 1e-30)
    late = TIME_TOLERANCE if rules.hard_windows else math.sqrt(late) if rules.squared else late
    first, last = tour.first_free, tour.length + 1
    done = service_start(rules, place, 0.0) + place.service
    while first <= last and visits[first].latest + late < done:
        first += 1
    while first <= last and visits[last - 1].leave > place.closes + late:
        last -= 1
    return first, last


@inlined
def _cutoff(s: Search) -> float:
    full = s.tally.options == s.tally.most_options
    return float(s.options[s.tally.options - 1].estimate if full else s.tally.dearest)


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
    kind = net.kinds[tour.kind]
    volume = after.trip_volume + place.planned_load * place.bulk
    if s.tactics.by_trip and not trip_fits(kind, after.trip_load + place.planned_load, volume):
        return NEVER
    same = s.tactics.time_is_distance
    origin, target = s.now.stops[slot, position - 1], s.now.stops[slot, position]
    leg_in = s.tactics.pace * (
        s.inward[customer, origin] if same else net.duration[origin, customer]
    )
    leg_out = s.tactics.pace * net.duration[customer, target]
    leg_out *= kind.homeward if position > tour.length else 1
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
    if added >= NO_ROAD / 2 or duration > kind.route_limit + TIME_TOLERANCE / 4:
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
