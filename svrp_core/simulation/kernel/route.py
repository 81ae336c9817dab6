"""One route on one block of days. The day is always the innermost loop, so it vectorises."""

import numpy as np
from numpy import float32

from svrp_core.simulation.kernel.arrays import (
    COST,
    DISTANCE,
    DRIVING,
    DURATION,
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
from svrp_core.simulation.kernel.compiling import as_int, inlined, inner
from svrp_core.simulation.kernel.driving import (
    ONE,
    ZERO,
    advance_clock,
    apply_gamma_to_one_leg,
    apply_noise,
    block_width,
    draws,
    load_scattered_leg,
)
from svrp_core.simulation.kernel.serving import serve
from svrp_core.simulation.kernel.tracing import note_leaving, note_refills, note_return


@inner
def drive_route(net: Network, days: Days, block: int, route: Itinerary, work: Scratch) -> None:
    van, kind, width = work.van, net.kinds[route.kind], block_width(days, block)
    tracing = len(work.trace) > 0
    _leave_depot(net, van, width, kind, route.departure)
    here, common_distance = kind.start, 0.0
    for position in range(len(route.stops)):
        stop = as_int(route.stops[position])
        if stop < net.rules.depots:
            _reload(net, days, block, van, kind, here)
        else:
            common_distance += _drive_to_customer(net, days, block, route, work, position, here)
            serve(net, days, block, route, work, position)
        if kind.break_minutes and (kind.homeward or position < len(route.stops) - 1):
            _take_break(van, width, kind, route.departure)
        if tracing:
            note_leaving(work, position, width, kind.break_minutes > 0)
        here = stop
    if kind.homeward:
        common_distance += _drive_home(net, days, block, van, kind, here)
    if tracing:
        note_return(work, len(route.stops), width)
    _settle(net, van, width, route, common_distance)


@inlined
def _leave_depot(net: Network, van: Record, width: int, kind: Record, departure: float) -> None:
    capacity, start = float32(kind.capacity), np.uint32(kind.start)
    for day in range(width):
        van.clock[day] = departure
        van.load[day] = capacity
        van.at[day] = start
        van.shortfall[day] = 0
        van.figures[DISTANCE, day] = van.figures[DRIVING, day] = van.figures[PENALTY, day] = 0
        van.figures[MISSES, day] = van.figures[STOCKOUTS, day] = van.figures[VISITS, day] = 0
    if net.rules.has_volume or kind.break_minutes:
        for day in range(width):
            van.volume[day], van.rested[day] = kind.volume_capacity, 0


@inlined
def _drive_to_customer(
    net: Network, days: Days, block: int, route: Itinerary, work: Scratch, position: int, here: int
) -> float:
    van, kind, width = work.van, net.kinds[route.kind], block_width(days, block)
    stop = as_int(route.stops[position])
    demand, noise = draws(days.demand, block, stop), draws(days.arrive, block, stop)
    refills = _count_refills(van, width, demand, route.refill_below[position], kind)
    if len(work.trace):
        note_refills(work, position, width, refills > 0)
    if refills:
        _refill_on_the_way(net, days, block, van, kind, here)
    if refills or net.rules.skips:
        _drive_on_days_with_order(net, days, block, van, stop, noise)
        return 0.0
    return _drive_on_all_days(net, days, block, van, here, stop, noise)


@inlined
def _reload(net: Network, days: Days, block: int, van: Record, kind: Record, here: int) -> None:
    """A planned reload, which a vehicle that hasn't left the depot can do without."""
    for day in range(block_width(days, block)):
        van.times[day] = ONE if not net.rules.skips or van.at[day] != kind.start else ZERO
    _refill_on_the_way(net, days, block, van, kind, here)


@inlined
def _take_break(van: Record, width: int, kind: Record, departure: float) -> None:
    due, minutes = float32(departure + kind.break_after), float32(kind.break_minutes)
    for day in range(width):
        rested = ONE if van.clock[day] >= due else van.rested[day]
        van.clock[day] += (rested - van.rested[day]) * minutes
        van.rested[day] = rested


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


@inner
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
    minutes = float32(net.rules.refill_minutes)
    capacity, volume = float32(kind.capacity), float32(kind.volume_capacity)
    for day in range(width):
        van.clock[day] += van.times[day] * minutes
        van.load[day] = capacity if van.times[day] > 0 else van.load[day]
        van.volume[day] = volume if van.times[day] > 0 else van.volume[day]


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
    closes = float32(kind.closes)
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
