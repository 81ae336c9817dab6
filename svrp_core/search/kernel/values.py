"""From simulated days to the one number that the search makes small."""

import math

from numpy import float32

from svrp_core.simulation.kernel.arrays import (
    DURATION,
    STOCKOUTS,
    Floats,
    Itinerary,
    Network,
    Record,
    Scratch,
)
from svrp_core.simulation.kernel.compiling import inlined, inner
from svrp_core.simulation.kernel.driving import ONE, ZERO

LONGEST_POWER = 8


@inner
def mean_value(goal: Record, van: Record, width: int) -> float:
    """Of the route that was just simulated, without risk and targets."""
    value = 0.0
    for row in range(DURATION):
        if goal.weights[row]:
            total = ZERO
            for day in range(width):
                total += van.figures[row, day]
            value += goal.weights[row] * total
    if goal.longest_weight:
        for day in range(width):
            value += longest_value(goal, van.figures[DURATION, day])
    return value / width


@inlined
def longest_value(goal: Record, minutes: float) -> float:
    """A maximum over routes is no sum, but a sum of high powers moves much as it does."""
    ratio = min(minutes / goal.longest_minutes, 10.0)
    return float(goal.longest_weight * goal.longest_minutes * ratio**LONGEST_POWER / LONGEST_POWER)


@inlined
def short_days(van: Record, width: int) -> float:
    days = ZERO
    for day in range(width):
        days += min(van.figures[STOCKOUTS, day], ONE)
    return float(days)


@inlined
def clear_misses(work: Scratch, route: Itinerary) -> None:
    for position in range(len(route.stops)):
        work.misses[position] = 0


@inlined
def target_excess(
    net: Network, goal: Record, route: Itinerary, work: Scratch, short: float, days: int
) -> float:
    """By how much a route's shares of bad days pass the targets, from `work.misses`."""
    excess = max(short / days - goal.most_short, 0.0)
    for position in range(len(route.stops)):
        visits = max(days * net.places[route.stops[position]].presence, 1.0)
        excess += max(work.misses[position] / visits - goal.most_missed, 0.0)
    return float(excess)


@inner
def risk_value(goal: Record, costs: Floats) -> float:
    """Of a plan's cost on each day. The tail is Rockafellar and Uryasev's bound on CVaR."""
    days, origin = len(costs), costs[0]
    total = squares = tail = ZERO
    for day in range(days):
        total += costs[day] - origin
    mean = origin + total / float32(days)
    for day in range(days):
        squares += (costs[day] - mean) * (costs[day] - mean)
    std = math.sqrt(squares / days)
    if not goal.tail_weight:
        return float(goal.std_weight * std)
    edge = mean + float32(goal.tail_score * std)
    for day in range(days):
        tail += max(costs[day] - edge, ZERO)
    excess = goal.tail_score * std + tail / (goal.tail_share * days)
    return float(goal.std_weight * std + goal.tail_weight * excess)


@inner
def copy_days(source: Floats, target: Floats) -> None:
    for day in range(min(len(source), len(target))):
        target[day] = source[day]


@inner
def exchange_days(total: Floats, added: Floats, taken: Floats, into: Floats) -> None:
    for day in range(len(into)):
        into[day] = total[day] + (added[day] - taken[day])
