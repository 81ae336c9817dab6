"""Whole routes on all days: timetables, summaries for the pool, and polishing."""

import numpy as np

from svrp_core.search.kernel.values import (
    clear_misses,
    copy_days,
    exchange_days,
    mean_value,
    risk_value,
    short_days,
    target_excess,
)
from svrp_core.simulation.kernel.arrays import (
    BLOCK,
    COST,
    NEVER,
    VISITS,
    Days,
    Doubles,
    Floats,
    Itinerary,
    Network,
    Record,
    Routes,
    Scratch,
)
from svrp_core.simulation.kernel.borrowing import borrow
from svrp_core.simulation.kernel.compiling import compiled, inlined, inner
from svrp_core.simulation.kernel.driving import ZERO, block_count, block_width
from svrp_core.simulation.kernel.entry import simulate_block
from svrp_core.simulation.kernel.nominal import broken_rules
from svrp_core.simulation.kernel.plans import itinerary
from svrp_core.simulation.kernel.timetable import set_lawful_timetable

# Columns of a summary: the means of the figures, then these, then one for each shared factor.
TARGET_EXCESS, OWN_VARIANCE, FIRST_FACTOR = VISITS, VISITS + 1, VISITS + 2

_STEPS = (32.0, 16.0, 8.0, 4.0, 2.0, 1.0)  # minutes, by which polishing moves a time
_MOST_MOVES = 3  # by one step in one direction


@compiled
def set_timetables(net: Network, routes: Routes, timing: Doubles, work: Scratch) -> np.ndarray:
    """From each route's margin and delay. Returns which routes keep the hard rules."""
    lawful = np.zeros(len(routes.kind), np.bool_)
    for index in range(len(routes.kind)):
        margin, delay = timing[index, 0], timing[index, 1]
        route = itinerary(routes, index)
        routes.departure[index], lawful[index] = set_lawful_timetable(
            borrow(net), route, margin, delay, borrow(work)
        )
    return lawful


@inner
def _run_route(
    net: Network,
    days: Days,
    goal: Record,
    route: Itinerary,
    work: Scratch,
    costs: Floats,
    summary: Doubles,
) -> float:
    """Fill each day's cost and the first columns of a summary. Returns the value without risk."""
    van, value, short = work.van, 0.0, 0.0
    clear_misses(work, route)
    for row in range(VISITS):
        summary[row] = 0
    for block in range(block_count(days)):
        width = block_width(days, block)
        simulate_block(net, days, block, route, work)
        value += mean_value(goal, van, width) * width / days.total
        short += short_days(van, width)
        for row in range(VISITS):
            total = ZERO
            for day in range(width):
                total += van.figures[row, day]
            summary[row] += total / days.total
        copy_days(van.figures[COST], costs[block * BLOCK : block * BLOCK + width])
    summary[TARGET_EXCESS] = target_excess(net, goal, route, work, short, days.total)
    return float(value + goal.target_weight * summary[TARGET_EXCESS])


@compiled
def summarise(
    net: Network, days: Days, goal: Record, routes: Routes, factors: Floats, work: Scratch
) -> Doubles:
    """A row for each route. `factors[factor, day]` are orthonormal and have no mean."""
    net, days, work = borrow(net), borrow(days), borrow(work)
    summaries = np.zeros((len(routes.kind), FIRST_FACTOR + len(factors)))
    costs = np.zeros(days.total, np.float32)
    for index in range(len(routes.kind)):
        summary = summaries[index]
        _run_route(net, days, goal, itinerary(routes, index), work, costs, summary)
        mean = np.float32(summary[COST])
        for day in range(days.total):
            costs[day] -= mean
        variance = _mean_product(costs, costs)
        for factor in range(len(factors)):
            summary[FIRST_FACTOR + factor] = _mean_product(costs, factors[factor])
            variance -= summary[FIRST_FACTOR + factor] ** 2
        summary[OWN_VARIANCE] = max(variance, 0.0)
    return summaries


@inlined
def _mean_product(one: Floats, other: Floats) -> float:
    total = ZERO
    for day in range(len(one)):
        total += one[day] * other[day]
    return float(total / len(one))


@compiled
def polish(net: Network, days: Days, goal: Record, routes: Routes, work: Scratch) -> None:
    """Move each departure and planned wait in shrinking steps, while the simulated value falls."""
    net, days, work = borrow(net), borrow(days), borrow(work)
    count, rules = len(routes.kind), net.rules
    costs = np.zeros((count + 1, days.total), np.float32)
    total, trial_total = np.zeros(days.total, np.float32), np.zeros(days.total, np.float32)
    values, summary = np.zeros(count), np.zeros(FIRST_FACTOR)
    for index in range(count):
        route = itinerary(routes, index)
        values[index] = _run_route(net, days, goal, route, work, costs[index], summary)
        exchange_days(total, costs[index], costs[count], trial_total)
        copy_days(trial_total, total)
    risk = risk_value(goal, total)
    for index in range(count):
        stops = routes.first[index + 1] - routes.first[index]
        times = 1 + 2 * stops if rules.serves_early else 1
        for step in _STEPS:
            for move in range(0 if rules.free_departure else 2, 2 * times):
                minutes = (-step if move % 2 else step) / (4 if move > 1 else 1)
                for _ in range(_MOST_MOVES):
                    if not _shift(net, routes, index, move // 2, minutes):
                        break
                    route, value = itinerary(routes, index), NEVER
                    if broken_rules(net, route) == 0:
                        value = _run_route(net, days, goal, route, work, costs[count], summary)
                    exchange_days(total, costs[count], costs[index], trial_total)
                    trial_risk = risk_value(goal, trial_total)
                    if value + trial_risk >= values[index] * (1 - 1e-5) + risk:
                        _shift(net, routes, index, move // 2, -minutes)
                        break
                    values[index], risk = value, trial_risk
                    copy_days(trial_total, total)
                    copy_days(costs[count], costs[index])


@inlined
def _shift(net: Network, routes: Routes, index: int, time: int, minutes: float) -> bool:
    """Time 0 is the departure. Then come each stop with all after it, and that stop alone."""
    if time == 0:
        opening = net.places[net.kinds[routes.kind[index]].start].opens
        possible = routes.departure[index] + minutes >= opening
        routes.departure[index] += minutes if possible else 0.0
        return bool(possible)
    stop, alone = routes.first[index] + (time - 1) // 2, time % 2 == 0
    if routes.waits[stop] + minutes < -1e-3:
        return False
    if alone:
        if stop + 1 == routes.first[index + 1] or routes.waits[stop + 1] - minutes < -1e-3:
            return False
        routes.waits[stop + 1] = max(routes.waits[stop + 1] - minutes, 0.0)
    routes.waits[stop] = max(routes.waits[stop] + minutes, 0.0)
    return True
