"""What happens at a customer: the window, the delivery, and return trips."""

import numpy as np
from numpy import float32

from svrp_core.simulation.kernel.arrays import (
    LATE_TOLERANCE,
    LEAVE_SHORT,
    LOAD_TOLERANCE,
    MISSES,
    PENALTY,
    STOCKOUTS,
    VISITS,
    Days,
    Floats,
    Itinerary,
    Network,
    Record,
    Scratch,
)
from svrp_core.simulation.kernel.compiling import as_int, inlined
from svrp_core.simulation.kernel.driving import (
    ONE,
    ZERO,
    advance_clock,
    apply_noise,
    block_width,
    draws,
    largest,
    load_leg,
)
from svrp_core.simulation.kernel.tracing import note_arrival, note_delivery, note_start
from svrp_core.simulation.kernel.volume import load_per_trip, narrow_load, widen_load

# Only rush hours tell one stop's return trips apart; past this many, the rest go as one stretch.
_MOST_TIMED_TRIPS = 32


@inlined
def serve(
    net: Network, days: Days, block: int, route: Itinerary, work: Scratch, position: int
) -> None:
    van, kind, width = work.van, net.kinds[route.kind], block_width(days, block)
    stop, tracing = as_int(route.stops[position]), len(work.trace) > 0
    place, demand, wait = net.places[stop], draws(days.demand, block, stop), route.waits[position]
    returns, bulky = net.rules.when_short != LEAVE_SHORT, net.rules.has_volume and place.bulk > 0
    if tracing:
        note_arrival(work, position, demand, width)
    if net.rules.has_windows or wait > 0:
        work.misses[position] += _meet_window(net, van, width, stop, demand, wait)
    if tracing:
        note_start(work, position, width)
    per_trip = load_per_trip(kind, place) if bulky else kind.capacity
    if bulky:
        narrow_load(van, width, place)
    if returns:
        trips = _deliver_in_full(net, days, block, van, stop, per_trip)
        rounds = min(trips, _MOST_TIMED_TRIPS if len(net.rush) else 1)
        for made in range(rounds):
            _line_up_trips(van, width, made, made == rounds - 1)
            _make_return_trips(net, days, block, van, kind, stop)
    else:
        _deliver_what_is_left(net, days, block, van, stop, per_trip)
    if bulky:
        widen_load(van, width, kind, place, returns)
    elif net.rules.has_volume and returns:
        for day in range(width):
            van.volume[day] = kind.volume_capacity if van.trips[day] > 0 else van.volume[day]
    if tracing:
        note_delivery(work, position, width, returns)


@inlined
def _meet_window(
    net: Network, van: Record, width: int, stop: int, demand: Floats, wait: float32
) -> float32:
    """Wait, then charge for starting early or late. Returns the number of days that do."""
    rules, place = net.rules, net.places[stop]
    opens, closes = float32(place.opens), float32(place.closes)
    not_before = ZERO if rules.serves_early else opens
    early_rate, late_rate = float32(rules.early_rate), float32(rules.late_rate)
    squared, missed_days = rules.squared, ZERO
    for day in range(width):
        visited = demand[day] >= 0
        start = max(van.clock[day] + wait, not_before)
        early, late = max(opens - start, ZERO), max(start - closes, ZERO)
        outside = early + late if visited else ZERO
        rate = early_rate if early > 0 else late_rate
        missed = ONE if outside > float32(LATE_TOLERANCE) else ZERO
        van.clock[day] = start if visited else van.clock[day]
        van.figures[PENALTY, day] += rate * outside * (outside if squared else ONE)
        van.figures[MISSES, day] += missed
        missed_days += missed
    return missed_days


@inlined
def _deliver_what_is_left(
    net: Network, days: Days, block: int, van: Record, stop: int, capacity: float
) -> None:
    demand, noise = draws(days.demand, block, stop), draws(days.service, block, stop)
    visit, per_unit = float32(net.places[stop].visit_minutes), float32(net.rules.minutes_per_unit)
    tolerance = float32(capacity * LOAD_TOLERANCE)
    for day in range(block_width(days, block)):
        visited = ONE if demand[day] >= 0 else ZERO
        wanted = max(demand[day], ZERO)
        given = min(wanted, van.load[day])
        short = ONE if wanted - given > tolerance else ZERO
        van.load[day] -= given
        van.shortfall[day] += short * (wanted - given)
        van.clock[day] += visited * (visit + per_unit * given) * noise[day]
        van.figures[STOCKOUTS, day] += short
        van.figures[VISITS, day] += visited


@inlined
def _deliver_in_full(
    net: Network, days: Days, block: int, van: Record, stop: int, per_trip: float
) -> int:
    """Put the return trips that this takes in `van.trips`, and give the most on any day."""
    demand, noise = draws(days.demand, block, stop), draws(days.service, block, stop)
    visit, per_unit = float32(net.places[stop].visit_minutes), float32(net.rules.minutes_per_unit)
    capacity, per_load = float32(per_trip), float32(1 / per_trip)
    tolerance = float32(capacity * LOAD_TOLERANCE)
    for day in range(block_width(days, block)):
        visited = ONE if demand[day] >= 0 else ZERO
        wanted = max(demand[day], ZERO)
        left = van.load[day] - wanted
        trips = np.ceil(max(-left - tolerance, ZERO) * per_load)
        van.trips[day] = trips
        van.load[day] = max(left + trips * capacity, ZERO)
        van.clock[day] += visited * (visit + per_unit * wanted) * noise[day]
        van.figures[STOCKOUTS, day] += min(trips, ONE)
        van.figures[VISITS, day] += visited
    return int(largest(van.trips, block_width(days, block)))


@inlined
def _line_up_trips(van: Record, width: int, made: int, all_the_rest: bool) -> None:
    for day in range(width):
        left = max(van.trips[day] - float32(made), ZERO)
        van.times[day] = left if all_the_rest else min(left, ONE)


@inlined
def _make_return_trips(
    net: Network, days: Days, block: int, van: Record, kind: Record, stop: int
) -> None:
    """Each trip drives out, refills, drives back and visits the customer again."""
    width, noise = block_width(days, block), draws(days.service, block, stop)
    refill, visit = float32(net.rules.refill_minutes), float32(net.places[stop].visit_minutes)
    load_leg(net, van, width, stop, kind.start)
    apply_noise(days, block, van, width, draws(days.out, block, stop))
    advance_clock(net, van, width)
    for day in range(width):
        van.clock[day] += van.times[day] * refill
    load_leg(net, van, width, kind.start, stop)
    apply_noise(days, block, van, width, draws(days.back, block, stop))
    advance_clock(net, van, width)
    for day in range(width):
        van.clock[day] += van.times[day] * visit * noise[day]
