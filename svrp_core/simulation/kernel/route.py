"""One route on one block of days. The day is always the innermost loop, so it vectorises."""

from typing import Any

import numpy as np
from numpy import float32

from svrp_core.simulation.kernel.arrays import (
    BLOCK,
    COST,
    DISTANCE,
    DRIVING,
    DURATION,
    LATE_TOLERANCE,
    LEAVE_SHORT,
    LOAD_TOLERANCE,
    MISSES,
    OVERTIME,
    PAY,
    PENALTY,
    STOCKOUTS,
    VEHICLES,
    VISITS,
    Days,
    Floats,
    Itinerary,
    Network,
    Record,
    Scratch,
)
from svrp_core.simulation.kernel.borrowing import borrow
from svrp_core.simulation.kernel.compiling import inlined, inner, pasted
from svrp_core.simulation.kernel.driving import (
    ONE,
    ZERO,
    advance_clock,
    apply_gamma_to_one_leg,
    apply_noise,
    draws,
    largest,
    load_leg,
    load_scattered_leg,
)
from svrp_core.simulation.kernel.tracing import (
    note_arrival,
    note_delivery,
    note_refills,
    note_return,
    note_start,
)

# Only rush hours tell one stop's return trips apart; past this many, the rest go as one stretch.
_MOST_TIMED_TRIPS = 32


@inlined
def block_count(days: Days) -> int:
    return (days.total + BLOCK - 1) // BLOCK


@inlined
def block_width(days: Days, block: int) -> int:
    return min(BLOCK, days.total - block * BLOCK)


@pasted
def simulate_block(net: Network, days: Days, block: int, route: Itinerary, work: Scratch) -> None:
    """Drive a route that has stops, and leave each day's figures in `work.van.figures`."""
    _simulate_block(borrow(net), borrow(days), np.int64(block), route, borrow(work))


@inner
def _simulate_block(net: Network, days: Days, block: Any, route: Itinerary, work: Scratch) -> None:
    van, kind, width = work.van, net.kinds[route.kind], block_width(days, block)
    tracing = len(work.trace) > 0
    _leave_depot(van, width, kind, route.departure)
    here, common_distance = kind.start, 0.0
    for position in range(len(route.stops)):
        stop = np.int64(route.stops[position])
        demand = draws(days.demand, block, stop)
        refills = _count_refills(van, width, demand, route.refill_below[position], kind)
        if tracing:
            note_refills(work, position, width, refills > 0)
        if refills:
            _refill_on_the_way(net, days, block, van, kind, here)
        noise = draws(days.arrive, block, stop)
        if refills or net.rules.skips:
            _drive_on_days_with_order(net, days, block, van, stop, noise)
        else:
            common_distance += _drive_on_all_days(net, days, block, van, here, stop, noise)
        if tracing:
            note_arrival(work, position, demand, width)
        if net.rules.has_windows or route.waits[position] > 0:
            wait = route.waits[position]
            work.misses[position] += _meet_window(net, van, width, stop, demand, wait)
        if tracing:
            note_start(work, position, width)
        if net.rules.when_short == LEAVE_SHORT:
            _deliver_what_is_left(net, days, block, van, kind, stop)
        else:
            trips = _deliver_in_full(net, days, block, van, kind, stop)
            rounds = min(trips, _MOST_TIMED_TRIPS if len(net.rush) else 1)
            for made in range(rounds):
                _line_up_trips(van, width, made, made == rounds - 1)
                _make_return_trips(net, days, block, van, kind, stop)
        if tracing:
            note_delivery(work, position, width, net.rules.when_short != LEAVE_SHORT)
        here = stop
    common_distance += _drive_home(net, days, block, van, kind, here)
    if tracing:
        note_return(work, len(route.stops), width)
    _settle(net, van, width, route, common_distance)


@inlined
def _leave_depot(van: Record, width: int, kind: Record, departure: float) -> None:
    capacity, start = float32(kind.capacity), np.uint32(kind.start)
    for day in range(width):
        van.clock[day] = departure
        van.load[day] = capacity
        van.at[day] = start
        van.shortfall[day] = 0
        van.figures[DISTANCE, day] = van.figures[DRIVING, day] = van.figures[PENALTY, day] = 0
        van.figures[MISSES, day] = van.figures[STOCKOUTS, day] = van.figures[VISITS, day] = 0


@inlined
def _count_refills(van: Record, width: int, demand: Floats, below: float, kind: Record) -> int:
    """Mark in `van.times` the days that go by the depot first. A full vehicle never does."""
    if below <= 0:
        return 0
    threshold = float32(min(below, kind.capacity * (1 - LOAD_TOLERANCE)))
    refills = ZERO
    for day in range(width):
        van.times[day] = ONE if (van.load[day] < threshold) & (demand[day] >= 0) else ZERO
        refills += van.times[day]
    return int(refills)


@inlined
def _refill_on_the_way(
    net: Network, days: Days, block: int, van: Record, kind: Record, here: int
) -> None:
    width = block_width(days, block)
    if not net.rules.skips:
        for day in range(width):
            van.at[day] = here
    load_scattered_leg(net, van, width, kind.start)
    apply_noise(days, block, van, width, draws(days.home, block, here))
    advance_clock(net, van, width)
    minutes, capacity = float32(net.rules.refill_minutes), float32(kind.capacity)
    for day in range(width):
        van.clock[day] += van.times[day] * minutes
        van.load[day] = capacity if van.times[day] > 0 else van.load[day]


@inlined
def _drive_on_all_days(
    net: Network, days: Days, block: int, van: Record, origin: int, target: int, noise: Floats
) -> float:
    """Returns the distance, which is added up in double precision as all days share it."""
    width, minutes = block_width(days, block), net.duration[origin, target]
    if days.gamma.size:
        apply_gamma_to_one_leg(days, block, van, width, minutes, noise)
    else:
        for day in range(width):
            van.leg[day] = minutes * noise[day]
    advance_clock(net, van, width)
    return float(net.distance[origin, target])


@inlined
def _drive_on_days_with_order(
    net: Network, days: Days, block: int, van: Record, stop: int, noise: Floats
) -> None:
    width, demand = block_width(days, block), draws(days.demand, block, stop)
    for day in range(width):
        van.times[day] = ONE if demand[day] >= 0 else ZERO
    load_scattered_leg(net, van, width, stop)
    apply_noise(days, block, van, width, noise)
    advance_clock(net, van, width)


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
    net: Network, days: Days, block: int, van: Record, kind: Record, stop: int
) -> None:
    demand, noise = draws(days.demand, block, stop), draws(days.service, block, stop)
    visit, per_unit = float32(net.places[stop].visit_minutes), float32(net.rules.minutes_per_unit)
    tolerance = float32(kind.capacity * LOAD_TOLERANCE)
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
    net: Network, days: Days, block: int, van: Record, kind: Record, stop: int
) -> int:
    """Put the return trips that this takes in `van.trips`, and give the most on any day."""
    demand, noise = draws(days.demand, block, stop), draws(days.service, block, stop)
    visit, per_unit = float32(net.places[stop].visit_minutes), float32(net.rules.minutes_per_unit)
    capacity, per_load = float32(kind.capacity), float32(1 / kind.capacity)
    tolerance = float32(kind.capacity * LOAD_TOLERANCE)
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


@inlined
def _drive_home(
    net: Network, days: Days, block: int, van: Record, kind: Record, last: int
) -> float:
    """On a day without any order the vehicle stays where it is."""
    width, noise = block_width(days, block), draws(days.home, block, last)
    if not net.rules.skips:
        return _drive_on_all_days(net, days, block, van, last, kind.end, noise)
    for day in range(width):
        van.times[day] = min(van.figures[VISITS, day], ONE)
    load_scattered_leg(net, van, width, kind.end)
    apply_noise(days, block, van, width, noise)
    advance_clock(net, van, width)
    return 0.0


@inlined
def _settle(net: Network, van: Record, width: int, route: Itinerary, distance: float) -> None:
    rules, kind = net.rules, net.kinds[route.kind]
    departure, shift, squared = float32(route.departure), float32(kind.shift), rules.squared
    closes = float32(net.places[kind.end].closes)
    late_rate = float32(rules.late_rate if rules.late_return else 0)
    for day in range(width):
        duration = max(van.clock[day] - departure, ZERO)
        overtime = max(duration - shift, ZERO)
        late = max(van.clock[day] - closes, ZERO) * min(van.figures[VISITS, day], ONE)
        pay = float32(kind.pay_per_minute) * (duration - overtime)
        pay += float32(kind.overtime_per_minute) * overtime
        van.figures[DISTANCE, day] += float32(distance)
        van.figures[PENALTY, day] += late_rate * late * (late if squared else ONE)
        van.figures[DURATION, day] = duration
        van.figures[OVERTIME, day] = overtime
        van.figures[PAY, day] = pay
        van.figures[VEHICLES, day] = ONE
        van.figures[COST, day] = (
            float32(kind.per_vehicle)
            + float32(kind.per_distance) * van.figures[DISTANCE, day]
            + float32(kind.per_driving_minute) * van.figures[DRIVING, day]
            + float32(rules.short_rate) * van.shortfall[day]
            + van.figures[PENALTY, day]
            + pay
        )
