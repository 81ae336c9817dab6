"""The methods' one way to the shared simulator."""

import numpy as np

from svrp_core.methods.kernel.draft import END, Draft, route_end
from svrp_core.methods.kernel.rules import plain_departure, prompt_departure
from svrp_core.simulation.kernel.arrays import (
    BLOCK,
    COST,
    DURATION,
    FIGURES,
    LOAD_TOLERANCE,
    REFILL_WHEN_EMPTY,
    Days,
    Doubles,
    Floats,
    Ints,
    Itinerary,
    Network,
)
from svrp_core.simulation.kernel.borrowing import borrow
from svrp_core.simulation.kernel.compiling import compiled, inlined, inner, pasted
from svrp_core.simulation.kernel.driving import block_count, block_width
from svrp_core.simulation.kernel.entry import simulate_block
from svrp_core.simulation.kernel.nominal import broken_rules
from svrp_core.simulation.kernel.timetable import USUAL_MARGIN, leaving_at, set_lawful_timetable


@pasted
def _itinerary(draft: Draft, stops: Ints, departure: float) -> Itinerary:
    count = len(stops)
    return Itinerary(0, departure, stops, draft.waits[:count], draft.refill_below[:count])


@inner
def _set_timetable(net: Network, draft: Draft, stops: Ints) -> float:
    """Fill the draft's waits and refill levels, and return the departure."""
    route = _itinerary(draft, stops, 0.0)
    if net.rules.serves_early and not draft.state.plans_waits:
        departure, lawful = _wait_only_at_depot(net, route)
    else:
        departure, lawful = set_lawful_timetable(net, route, USUAL_MARGIN, 0.0, draft.work)
    if lawful:
        return departure
    route.waits[0] = 0
    return plain_departure(net, stops[0])


@inlined
def _wait_only_at_depot(net: Network, route: Itinerary) -> tuple[float, bool]:
    """Oyola's timetable: the first stop is reached as it opens, on mean travel times."""
    kind = net.kinds[0]
    refills = net.rules.when_short == REFILL_WHEN_EMPTY
    for position in range(len(route.stops)):
        route.waits[position] = 0
        route.refill_below[position] = kind.capacity * LOAD_TOLERANCE if refills else 0.0
    departure = prompt_departure(net, route.stops[0], net.rules.pace)
    if not net.rules.free_departure:
        route.waits[0] = departure - net.places[kind.start].opens
        departure = net.places[kind.start].opens
    return departure, broken_rules(net, leaving_at(route, departure)) == 0


@compiled
def timetable(net: Network, draft: Draft, stops: Ints) -> float:
    net, draft = borrow(net), borrow(draft)
    return _set_timetable(net, draft, stops)


@inner
def drive(
    net: Network, days: Days, draft: Draft, stops: Ints, means: Doubles, daily: Doubles
) -> None:
    """Put a route's mean figures in `means`.

    Unless it is empty, `daily` gathers each day's cost and longest route in its two rows.
    """
    for row in range(FIGURES):
        means[row] = 0
    if len(stops) == 0:
        return
    route = _itinerary(draft, stops, _set_timetable(net, draft, stops))
    figures = draft.work.van.figures
    for block in range(block_count(days)):
        width, offset = block_width(days, block), block * BLOCK
        simulate_block(net, days, block, route, draft.work)
        for row in range(FIGURES):
            total = 0.0
            for day in range(width):
                total += figures[row, day]
            means[row] += total / days.total
        if daily.size:
            for day in range(width):
                daily[0, offset + day] += figures[COST, day]
                daily[1, offset + day] = max(daily[1, offset + day], figures[DURATION, day])


@compiled
def score_plans(
    net: Network,
    days: Days,
    draft: Draft,
    plans: Ints,
    means: Doubles,
    daily: Doubles,
    route_costs: Floats,
) -> None:
    """Add up `means[plan, figure]` and `daily[plan]`, and note each route's mean cost."""
    net, days, draft = borrow(net), borrow(days), borrow(draft)
    own = np.empty(FIGURES)
    for plan in range(len(plans)):
        genes, first, route = plans[plan], 0, 0
        while genes[first] != END:
            end = route_end(genes, first)
            drive(net, days, draft, genes[first:end], own, daily[plan])
            for row in range(FIGURES):
                means[plan, row] += own[row]
            route_costs[plan, route] = own[COST]
            first, route = end + 1, route + 1
