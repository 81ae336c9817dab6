"""A good departure, planned waits and refill levels for a route, from means and variances."""

import math

from svrp_core.simulation.kernel.arrays import (
    LOAD_TOLERANCE,
    NEVER,
    REFILL_EARLY,
    REFILL_WHEN_EMPTY,
    Itinerary,
    Network,
    Record,
    Scratch,
)
from svrp_core.simulation.kernel.bell import REACH, chance_above_zero, expected_above_zero
from svrp_core.simulation.kernel.borrowing import borrow
from svrp_core.simulation.kernel.compiling import compiled, inlined, inner, pasted
from svrp_core.simulation.kernel.nominal import arrival_after, broken_rules

USUAL_MARGIN = 2.0  # standard deviations kept between an arrival and the end of its window
_WAIT_PRECISION = 0.2  # minutes


@inner
def set_timetable(
    net: Network, route: Itinerary, margin: float, delay: float, work: Scratch
) -> float:
    """Fill the route's waits and refill levels in place, and return its departure.

    `delay` asks to leave that much later than avoiding waits needs, as far as the margin allows.
    """
    rules, kind = net.rules, net.kinds[route.kind]
    departure = net.places[kind.start].opens
    _set_refill_levels(net, route)
    for position in range(len(route.stops)):
        route.waits[position] = 0
    if rules.has_windows and rules.serves_early:
        _estimate_arrivals(net, route, work)
        _set_waits(net, route, margin, work)
        if rules.free_departure and len(route.stops):
            departure += route.waits[0]
            route.waits[0] = 0
    elif rules.free_departure and (rules.has_windows or len(net.rush) > 0):
        earliest_end = _estimate_arrivals(net, route, work)
        departure = max(departure, _departure(net, route, earliest_end, margin, delay, work))
    return float(departure)


@inner
def set_lawful_timetable(
    net: Network, route: Itinerary, margin: float, delay: float, work: Scratch
) -> tuple[float, bool]:
    """As `set_timetable`, giving up the margin where it breaks a hard rule. Says if all hold."""
    for share in (1.0, 0.0):
        departure = set_timetable(net, route, share * margin, share * delay, work)
        if broken_rules(net, leaving_at(route, departure)) == 0:
            return departure, True
    for position in range(len(route.stops)):
        route.waits[position] = 0
    opening = net.places[net.kinds[route.kind].start].opens
    return opening, broken_rules(net, leaving_at(route, opening)) == 0


@compiled
def usual_departure(net: Network, route: Itinerary, work: Scratch) -> float:
    """Python's way to `set_lawful_timetable`, which also fills the waits and refill levels."""
    return set_lawful_timetable(borrow(net), route, USUAL_MARGIN, 0.0, borrow(work))[0]


@pasted
def leaving_at(route: Itinerary, departure: float) -> Itinerary:
    return Itinerary(route.kind, departure, route.stops, route.waits, route.refill_below)


@inlined
def _estimate_arrivals(net: Network, route: Itinerary, work: Scratch) -> float:
    """Fill each stop's mean and std of arrival without waits. Returns the earliest mean end."""
    rules, kind = net.rules, net.kinds[route.kind]
    here, clock = kind.start, net.places[kind.start].opens
    waited = driving = variance = 0.0
    break_due = clock + kind.break_after
    for position in range(len(route.stops) + 1):
        at_end = position == len(route.stops)
        stop = kind.end if at_end else route.stops[position]
        place = net.places[stop]
        leg = rules.pace * net.duration[here, stop] * (kind.homeward if at_end else 1)
        leg = arrival_after(net.rush, clock, leg) - clock
        driving += leg
        variance += leg * (rules.leg_variance * leg + rules.leg_variance_per_minute)
        clock += leg
        work.slots[position].mean = clock - waited
        work.slots[position].std = math.sqrt(variance + rules.traffic_variance * driving**2)
        if not at_end:
            waited += max(place.opens - clock, 0.0)
            start, stay = max(clock, place.opens), place.service
            if start + stay - waited >= break_due:
                stay, break_due = stay + kind.break_minutes, NEVER
            clock, work.slots[position].stay = start + stay, stay
            variance += rules.service_variance * place.service**2
            variance += rules.minutes_per_unit**2 * place.load_variance
        here = stop
    return float(clock)


@inlined
def _departure(
    net: Network, route: Itinerary, earliest_end: float, margin: float, delay: float, work: Scratch
) -> float:
    """Late enough not to stand waiting, unless that eats into some window's margin."""
    rules, kind = net.rules, net.kinds[route.kind]
    count, following = len(route.stops), kind.end
    must_return = rules.late_return or rules.hard_windows
    safe = (kind.closes if must_return else NEVER) - margin * work.slots[count].std
    unhurried = earliest_end
    for position in range(count - 1, -1, -1):
        stop = route.stops[position]
        place, slack = net.places[stop], margin * work.slots[position].std
        leg = rules.pace * net.duration[stop, following]
        leg *= kind.homeward if position == count - 1 else 1
        unhurried = arrival_after(net.rush, unhurried, -leg) - work.slots[position].stay
        safe = arrival_after(net.rush, safe, -leg) - work.slots[position].stay
        # Arriving well before a window opens helps nobody further on.
        safe = max(min(safe, place.closes - slack), place.opens - slack)
        following = stop
    leg = rules.pace * net.duration[kind.start, following]
    return min(
        arrival_after(net.rush, unhurried, -leg) + delay, arrival_after(net.rush, safe, -leg)
    )


@inlined
def _set_waits(net: Network, route: Itinerary, margin: float, work: Scratch) -> None:
    """The total wait so far can only grow, so this is isotonic regression: pool violators."""
    slots, widen = work.slots, margin / USUAL_MARGIN
    for last in range(len(route.stops)):
        first, low = last, 0.0
        opens = net.places[route.stops[last]].opens
        high = max(opens + REACH * widen * slots[last].std - slots[last].mean, 0.0)
        wait = _best_total_wait(net, route, first, last, low, high, widen, work)
        while first > 0 and wait < slots[first - 1].group_wait:
            low, high = wait, slots[first - 1].group_wait
            first = slots[first - 1].group_start
            wait = _best_total_wait(net, route, first, last, low, high, widen, work)
        slots[last].group_start, slots[last].group_wait = first, wait
    last = len(route.stops) - 1
    while last >= 0:
        first = slots[last].group_start
        route.waits[first] = slots[last].group_wait - (slots[first - 1].group_wait if first else 0)
        last = first - 1


@inlined
def _best_total_wait(
    net: Network,
    route: Itinerary,
    first: int,
    last: int,
    low: float,
    high: float,
    widen: float,
    work: Scratch,
) -> float:
    """Bisect for the least wait at which waiting longer stops paying, for a group of stops."""
    pay = net.kinds[route.kind].pay_per_minute
    paid = pay * ((last == len(route.stops) - 1) - (first == 0 and net.rules.free_departure))
    for _ in range(64):
        if high - low <= _WAIT_PRECISION:
            break
        wait, slope = (low + high) / 2, paid
        for position in range(first, last + 1):
            slot, place = work.slots[position], net.places[route.stops[position]]
            slope += _penalty_slope(net.rules, place, slot.mean + wait, widen * slot.std)
        low, high = (wait, high) if slope < 0 else (low, wait)
    return high if low > 0 else 0.0


@inlined
def _penalty_slope(rules: Record, place: Record, start: float, std: float) -> float:
    late = _tail(start - place.closes, std, rules.squared)
    early = _tail(place.opens - start, std, rules.squared)
    return float(rules.late_rate * late - rules.early_rate * early)


@inlined
def _tail(excess: float, std: float, squared: bool) -> float:
    """Slope of the expected penalty on `excess` plus noise."""
    return 2 * expected_above_zero(excess, std) if squared else chance_above_zero(excess, std)


@inlined
def _set_refill_levels(net: Network, route: Itinerary) -> None:
    kind, when_short = net.kinds[route.kind], net.rules.when_short
    when_empty = when_short == REFILL_WHEN_EMPTY and kind.capacity < NEVER
    level = kind.capacity * LOAD_TOLERANCE if when_empty else 0.0
    for position in range(len(route.stops)):
        if when_short == REFILL_EARLY and position > 0:
            level = _one_step_level(net, kind, route.stops[position - 1], route.stops[position])
        route.refill_below[position] = level if route.stops[position] >= net.rules.depots else 0


@inlined
def _one_step_level(net: Network, kind: Record, here: int, stop: int) -> float:
    """Refill when the chance of a return trip outweighs the detour, looking one stop ahead."""
    depot, place = kind.start, net.places[stop]
    detour = net.distance[here, depot] + net.distance[depot, stop] - net.distance[here, stop]
    trip = net.distance[stop, depot] + net.distance[depot, stop]
    chance = min(max(detour / (trip + 1e-9), 0.02), 0.98)
    quantile = math.log((1 - chance) / chance) / 1.7  # the logistic curve stands in for the normal
    return max(float(place.mean_load + quantile * math.sqrt(place.load_variance)), 0.0)
