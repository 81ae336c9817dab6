"""Whole plans and many blocks, on top of the route kernel."""

from svrp_core.simulation.kernel.arrays import (
    BLOCK,
    COST,
    DURATION,
    FIGURES,
    STOCKOUTS,
    TRACE_ROWS,
    Days,
    Doubles,
    Floats,
    Itinerary,
    Network,
    Routes,
    Scratch,
)
from svrp_core.simulation.kernel.compiling import as_int, compiled, pasted
from svrp_core.simulation.kernel.driving import block_count, block_width
from svrp_core.simulation.kernel.entry import simulate_block


@pasted
def itinerary(routes: Routes, index: int) -> Itinerary:
    first, end = routes.first[index], routes.first[index + 1]
    return Itinerary(
        as_int(routes.kind[index]),
        routes.departure[index],
        routes.stops[first:end],
        routes.waits[first:end],
        routes.refill_below[first:end],
    )


@compiled
def simulate_plan(
    net: Network,
    days: Days,
    routes: Routes,
    work: Scratch,
    figures: Doubles,
    misses: Doubles,
    short_days: Doubles,
) -> None:
    """Add up `figures[row, day]`, each stop's days outside its window, each route's days short."""
    for block in range(block_count(days)):
        width, offset = block_width(days, block), block * BLOCK
        for index in range(len(routes.kind)):
            route = itinerary(routes, index)
            for position in range(len(route.stops)):
                work.misses[position] = 0
            simulate_block(net, days, block, route, work)
            for position in range(len(route.stops)):
                misses[routes.first[index] + position] += work.misses[position]
            for day in range(width):
                short_days[index] += work.van.figures[STOCKOUTS, day] > 0
            for row in range(FIGURES):
                total, own = figures[row, offset : offset + width], work.van.figures[row]
                if row == DURATION:
                    for day in range(width):
                        total[day] = max(total[day], own[day])
                else:
                    for day in range(width):
                        total[day] += own[day]


@compiled
def trace_route(
    net: Network, days: Days, route: Itinerary, work: Scratch, trace: Floats, cost: Floats
) -> None:
    """Fill `trace[position, row, day]` and `cost[day]`. The last position is the return."""
    for block in range(block_count(days)):
        width, offset = block_width(days, block), block * BLOCK
        simulate_block(net, days, block, route, work)
        for day in range(width):
            cost[offset + day] = work.van.figures[COST, day]
        for position in range(len(route.stops) + 1):
            for row in range(TRACE_ROWS):
                for day in range(width):
                    trace[position, row, offset + day] = work.trace[position, row, day]
